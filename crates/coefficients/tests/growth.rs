//! Asymptotic expansions converge at the stated rate, and the check distinguishes neighbouring
//! rings.

use coefficients::continuation::{self, Budget, Centre, Certified, Sweeper};
use coefficients::{Verdict, asymptotics, check};
use newton_polygon::{Basis, Exactness, SeriesOptions};
use singularities::SingularSet;

fn stages(curve: &str) -> (SingularSet, Basis, continuation::Radii) {
    let (curve, centre, budget) = (curve.parse().unwrap(), Centre::default(), Budget::default());
    let (set, basis) = (
        singularities::locate(&curve, &centre, &budget).unwrap(),
        newton_polygon::expand(&curve, &centre, &budget).unwrap(),
    );
    let radii = Certified::default().sweep(&set, &basis, &budget).unwrap();
    (set, basis, radii)
}

/// Asserts for every branch that the error, divided by the growth and the stated power of `n`, does
/// not increase as `n` doubles. For the lowest order it must not decrease either, so the stated
/// power is sharp.
fn assert_rate(curve: &str, leading_exponents: &[&str]) {
    let ((set, basis, radii), budget) = (stages(curve), Budget::default());
    let mut found = Vec::new();
    for branch in &radii.branches {
        let options = SeriesOptions::new(900).with_digits(40).with_exactness(Exactness::Never);
        let series = basis.series(&[branch.label.index], &options, &budget).unwrap().remove(0);
        for order in [1, 2, 5] {
            let expansion = asymptotics(&set, &basis, branch, order, 40, &budget).unwrap();
            let (promised, growth) = (
                expansion.error_exponent.clone().unwrap().to_f64(),
                expansion.parts[0].growth.upper().log2(),
            );
            let scaled_error = |n: u64| {
                let error = &series.coefficients[(n as i64 - series.first_power) as usize]
                    - &expansion.estimate(n).unwrap();
                error.lower().log2() - growth * n as f64 - promised * (n as f64).log2()
            };
            let [early, late] =
                [400, 800].map(|n| (n..n + 24).map(scaled_error).fold(-1e3, f64::max));
            assert!(
                expansion.proved && late < early + 0.15,
                "{curve}, {}, order {order}: {early} then {late}",
                branch.label
            );
            if order == 1 {
                assert!(late > early - 0.6, "{curve}, {}: {early} then {late}", branch.label);
                found.push(expansion.parts[0].powers[0].exponent.to_string());
            }
        }
    }
    found.sort();
    found.dedup();
    assert_eq!(found, leading_exponents, "{curve}");
}

#[test]
fn square_roots_and_other_exponents() {
    assert_rate("z*w^2 - w + 1", &["-3/2"]);
    assert_rate("w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3", &["-3/2", "-5/4"]);
    assert_rate("(1+z/3)*w^3 = (1-z)^2", &["-5/3"]);
    assert_rate("1 - 16*z + 18*z*w - 27*z^2*w^2 - w", &["-5/2"]);
}

#[test]
fn several_dominant_points_and_ramified_centres() {
    assert_rate("w^5 - w + z", &["-3/2"]);
    assert_rate("w^3 + 2*I*z*w - z^2", &["-3/2"]);
    assert_rate("(1-z)*w^3 = z*(2+z)", &["-2/3"]);
    assert_rate("w^2 = (1-z)^3*(1+z)", &["-3/2"]);
}

#[test]
fn dominant_poles() {
    assert_rate("(1-z)^6*w^2 = 4 + z", &["2"]);
    assert_rate("(1+z)^4*w^2 = z*(3-z)", &["1"]);
}

#[test]
fn periods_and_polynomials() {
    let expand = |curve: &str| {
        let (set, basis, radii) = stages(curve);
        asymptotics(&set, &basis, &radii.branches[0], 2, 10, &Budget::default()).unwrap()
    };
    assert_eq!(
        (expand("w^2 = 1 - 2*z^3").period(), expand("(1 - z + 3*z^2)*w = 1").period()),
        (Some(3), None)
    );
    let polynomial = expand("w = (1 + z)^5");
    assert!(polynomial.parts.is_empty() && polynomial.estimate(9).unwrap().is_zero());
}

#[test]
fn the_check_rejects_a_radius_that_is_one_ring_off() {
    let (set, basis, radii) = stages("(w^2 - 3 + z)*(w - 1) + (1 - z)*(5 - z)*z/7");
    let branch =
        radii.branches.iter().max_by_key(|branch| branch.radius.circle().unwrap().ring).unwrap();
    let circle = branch.radius.circle().unwrap();
    let claim = |ring: Option<usize>| {
        check(&set, &basis, branch.label.index, ring, 1024, &Budget::default()).unwrap()
    };
    let right = claim(Some(circle.ring));
    assert_eq!(right.verdict, Verdict::Confirmed);
    assert!((right.root_test.unwrap().log2() - circle.radius.upper().log2()).abs() < 0.05);
    for wrong in [Some(circle.ring - 1), Some(circle.ring + 1), None] {
        assert_eq!(claim(wrong).verdict, Verdict::Contradicted, "{wrong:?} for {}", circle.ring);
    }
}

#[test]
fn the_check_does_not_force_a_verdict() {
    let (set, basis, _) = stages("w^2 = (1 - z)*(1 + 10^-9 + z)");
    assert_eq!(
        check(&set, &basis, 0, Some(1), 256, &Budget::default()).unwrap().verdict,
        Verdict::Inconclusive
    );
}
