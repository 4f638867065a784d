//! Series satisfy their curves, and the paper's worked examples give the printed results.

use newton_polygon::mpcore::rug::Integer;
use newton_polygon::mpcore::{Algebraic, Ball, Gaussian, Mag, Poly};
use newton_polygon::*;

const TEST_1: &str = "(z^14+3z^15)+(2z^15+2z^16)w+(3z^15-20z^16)w^2+(4z^15)w^3+(10z^5-z^6+2z^7)w^4+(8z^10)w^5+(9z^10)w^6+(20z)w^7+(3z)w^8+2w^9+5w^10";

fn basis_at(curve: &str, centre: &Centre) -> Basis {
    expand(&curve.parse().unwrap(), centre, &Budget::default()).unwrap()
}

fn basis(curve: &str) -> Basis {
    basis_at(curve, &Centre::default())
}

fn all_series(basis: &Basis, options: SeriesOptions) -> Vec<Series> {
    basis.series(&Vec::from_iter(0..basis.branches().len()), &options, &Budget::default()).unwrap()
}

fn texts(curve: &str, terms: usize) -> Vec<String> {
    let mut texts: Vec<String> = all_series(&basis(curve), SeriesOptions::new(terms))
        .iter()
        .map(|series| format!("{series:.4}"))
        .collect();
    texts.sort();
    texts
}

fn cycles(basis: &Basis) -> Vec<u32> {
    let mut cycles: Vec<u32> = basis.branches().iter().map(|branch| branch.cycle).collect();
    cycles.sort_unstable();
    cycles
}

/// The first coefficients of `f(centre + t^cycle, series)`, from the lowest power that can occur.
fn substitute(basis: &Basis, series: &Series, length: usize) -> Vec<Ball> {
    let (bits, n) = (600, basis.curve().degree() as i64);
    let (centre, lowest) = (
        basis.centre().approximate(bits, &Budget::default()).unwrap(),
        (n * series.first_power).min(0),
    );
    let (mut sum, mut power) = (vec![Ball::zero(bits); length], vec![Ball::integer(1, bits)]);
    for (i, row) in (0..).zip(basis.centre().plane(basis.curve()).rows()) {
        let mut row = row.to_balls(bits);
        Ball::taylor_shift(&mut row, &centre, usize::MAX);
        for (j, a) in (0..).zip(&row) {
            let start = (i * series.first_power + j * i64::from(series.cycle) - lowest) as usize;
            sum.iter_mut().skip(start).zip(&power).for_each(|(x, y)| x.add_product(a, y));
        }
        let mut next = vec![Ball::zero(bits); length];
        for (k, c) in series.coefficients.iter().enumerate() {
            next.iter_mut().skip(k).zip(&power).for_each(|(x, y)| x.add_product(c, y));
        }
        power = next;
    }
    sum
}

/// Asserts that every branch, and one conjugate of it, satisfies the curve to as many orders as it
/// has terms, with many digits.
fn assert_solves(basis: &Basis) {
    assert!(basis.is_proved());
    assert_eq!(cycles(basis).iter().sum::<u32>() as usize, basis.curve().degree());
    for series in all_series(basis, SeriesOptions::new(70).with_digits(40)) {
        assert!(
            series.coefficients.iter().all(|c| c.may_be_zero() || c.accuracy() > 130),
            "{}",
            basis.curve()
        );
        for sheet in [series.conjugate(1), series] {
            assert!(
                substitute(basis, &sheet, 70).iter().all(Ball::may_be_zero),
                "{}: {sheet}",
                basis.curve()
            );
        }
    }
}

#[test]
fn series_vanish_on_their_curves() {
    let nested = [
        "((w^3+z^2)^2+z^3*w^2)^2+z^7*w^3",
        "((w^2-2)^2-z^3)^2-z^7*(w+3)",
        "(w^2-2)^2-z^2*(z+1/10^30)",
        "((w^2-3*z)^2-2*z^5)^2-z^11*w",
    ];
    let plain = [
        TEST_1,
        "z^3*w^4+3*z^2*w^3+z*(8*z+3)*w^2-(20*z-1)*w+16*z-1",
        "w^3+2*I*z^3*w-z^7",
        "w*(w-z)*(w^2-2-z)",
        "w^2-2*(1-2*z)^2*(1-z)",
    ];
    for curve in nested.iter().chain(&plain) {
        assert_solves(&basis(curve));
        assert_solves(&basis_at(curve, &Centre::Infinity));
    }
}

#[test]
fn a_wrong_coefficient_does_not_vanish() {
    let basis = basis("w^3 - 2 - z*w");
    let mut series = all_series(&basis, SeriesOptions::new(20).with_digits(40)).remove(0);
    series.coefficients[19] = &series.coefficients[19] + &Ball::integer(1, 53).shift(-100);
    assert!(!substitute(&basis, &series, 20)[19].may_be_zero());
}

#[test]
fn irrational_singular_centres_are_proved() {
    let supertrees = "w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3";
    for curve in [
        supertrees,
        "w^5 + z^3*w^2 - w + z^2 + 1",
        "(z^5-z-1)*w^3 - w - 1",
        "w^2 - (z^5-2)^3*(w+z)",
    ] {
        for (part, _) in curve
            .parse::<Curve>()
            .unwrap()
            .resultant(&Budget::default())
            .unwrap()
            .squarefree_parts(&Budget::default())
            .unwrap()
        {
            let root = Algebraic::roots_of(&part, &Budget::default()).unwrap().pop().unwrap();
            assert_solves(&basis_at(curve, &Centre::Root(root)));
        }
    }
}

#[test]
fn a_coefficient_hidden_by_cancellation_is_not_dropped() {
    // At the cube root of 2 the fibre is (w - 1)^2 (w - 4), and another singular point is 1e-200
    // away.
    let polynomial = &Poly::from_integers(&[-2, 0, 0, 1]) * &Poly::from_integers(&[5, 1, 0, 1]);
    let roots = Algebraic::roots_of(&polynomial, &Budget::default()).unwrap();
    let root = roots.into_iter().find(|root| format!("{:.3}", root.disc()) == "1.26").unwrap();
    let basis = basis_at("w^3-6*w^2+9*w-4+10^200*(z^3-2)", &Centre::Root(root));
    let mut starts: Vec<_> =
        basis.branches().iter().map(|branch| (branch.cycle, branch.leading_term("x", 5))).collect();
    starts.sort();
    assert_eq!(starts, [(1, "4".into()), (2, "1".into())]);
}

#[test]
fn the_papers_polygon_has_four_sides_and_its_first_equation() {
    let basis = basis(TEST_1);
    let top = &basis.tree()[0].edges[0];
    assert_eq!((basis.tree()[0].edges.len(), cycles(&basis)), (4, vec![1, 2, 3, 4]));
    assert_eq!(
        (&top.segment.points[..], top.segment.intercept()),
        (&[(0, 14), (4, 5)][..], 14.into())
    );
    assert_eq!(top.characteristic, [1, 10].map(|c| Ball::integer(c, 64)));
}

#[test]
fn the_papers_other_examples() {
    assert_eq!(
        basis("(78+49z-46z^2)+(-2z)w+(91-34z-80z^2)w^2+(52z+47z^2)w^3").normal_exponent(),
        1
    );
    assert!(
        texts("97z^7+(100z^2+77z^3-77z^4+64z^5)w+(94-75z^2)w^2-54w^3", 1)
            .contains(&"-97/100*z^5 + O(z^6)".into())
    );
    assert_eq!(cycles(&basis("(w-1)*(w-2)^2*(w-3)^3*(w-4)^4-z")), [1, 2, 3, 4]);
    let recursive = basis("((w^3+z^2)^2+z^3*w^2)^2+z^7*w^3");
    assert_eq!(
        (cycles(&recursive), recursive.tree().iter().map(|node| node.depth).max()),
        (vec![6, 6], Some(2))
    );
}

#[test]
fn the_numerical_polygon_agrees_and_claims_no_proof() {
    let exact = basis("((w^2-2)^2-z^3)^2-z^7*(w+3)");
    let numeric = expand_numerically(
        exact.curve(),
        exact.centre(),
        exact.resultant_order(),
        128,
        &Budget::default(),
    )
    .unwrap();
    assert_eq!(cycles(&numeric), cycles(&exact));
    assert!(!numeric.is_proved() && !numeric.dropped().is_empty());
}

#[test]
fn series_that_end_have_no_error_term_and_the_others_have_the_right_one() {
    assert_eq!(texts("w*(w-z)*(w-1-z^3/2)", 6), ["0", "1 + 1/2*z^3", "z"]);
    assert_eq!(texts("w-1-z^7", 5), ["1 + O(z^5)"]);
    assert_eq!(texts("z*w^2-2", 3), ["1.414*z^(-1/2)"]);
    assert_eq!(texts("(w-z)^2+z^3*(1+z)", 4), ["z + I*z^(3/2) + 1/2*I*z^(5/2) + O(z^3)"]);
}

#[test]
fn thousands_of_terms_hold_the_closed_form() {
    let (basis, options) = (basis("z*w^3 - w + 1"), SeriesOptions::new(2000).with_digits(30));
    let series = |exactness| {
        basis
            .series(&[0], &options.with_exactness(exactness), &Budget::default())
            .unwrap()
            .remove(0)
    };
    let (exact, balls) =
        (series(Exactness::Always).exact.unwrap(), series(Exactness::Never).coefficients);
    for n in (0..2000).step_by(37).chain([1999]) {
        let expected = Gaussian::real(Integer::from(3 * n).binomial(n) / (2 * n + 1));
        assert_eq!(exact[n as usize], expected);
        assert!(
            balls[n as usize].overlaps(&Ball::exact(&expected, 6000))
                && balls[n as usize].accuracy() > 100
        );
    }
}

#[test]
fn tiny_and_fading_coefficients_get_their_digits() {
    let tiny = all_series(&basis("(w - z/10^300)^2 = 2 + z^2"), SeriesOptions::new(3)).remove(0);
    assert!(tiny.coefficients[1].accuracy() > 50 && tiny.coefficients[1].upper() < Mag::pow2(-990));
    // The even part, 1/(3 - z), has a larger radius of convergence than the odd part.
    let fading = all_series(&basis("((3-z)*w - 1)^2 = 2*z*(1-z)*(3-z)^2"), SeriesOptions::new(600))
        .remove(0);
    assert!(
        fading.coefficients[598].overlaps(&Ball::integer(3, 200).pow(-300))
            && fading.coefficients[598].accuracy() > 50
    );
}

#[test]
fn a_centre_of_high_degree_is_proved_whichever_coefficients_vanish() {
    let p = "(z^25-z-1)";
    let mut polynomial = vec![0; 26];
    (polynomial[0], polynomial[1], polynomial[25]) = (-1, -1, 1);
    let roots = Algebraic::roots_of(&Poly::from_integers(&polynomial), &Budget::default()).unwrap();
    for (curve, wanted) in [
        (format!("w^2*(w+2) - {p}"), &[1, 2][..]),
        (format!("(w-1)^2*(w+z) - {p}"), &[1, 2]),
        (format!("(w-1)^2*(w+2) - {p}"), &[1, 2]),
        (format!("w*(w-z)^2 - {p}"), &[1, 2]),
        (format!("(w-z)^2*(w+2*z) - {p}"), &[1, 2]),
        (format!("w^3*(w^2+z) - {p}^2"), &[1, 1, 3]),
        (format!("{p}*w^3 + w + 1"), &[1, 2]),
    ] {
        let basis = basis_at(&curve, &Centre::Root(roots[3].clone()));
        assert!(basis.is_proved(), "{curve}");
        assert_eq!(cycles(&basis), wanted, "{curve}");
    }
}

#[test]
fn every_term_of_a_polynomial_branch_gets_its_digits() {
    let cases = [
        ("w-(3*z-1)*(z+1)", "-1 + 2*z + 3*z^2 +"),
        ("w^2-2*(1+z+z^3)^2", "1.414 + 1.414*z + 1.414*z^3 +"),
        ("w-(1+z)^5", "1 + 5*z + 10*z^2 + 10*z^3 + 5*z^4 + z^5 +"),
    ];
    for (curve, wanted) in cases {
        for terms in [8, 16, 40, 300] {
            let options = SeriesOptions::new(terms).with_exactness(Exactness::Never);
            let texts: Vec<String> = all_series(&basis(curve), options)
                .iter()
                .map(|each| format!("{each:.4}"))
                .collect();
            assert!(texts.iter().any(|text| text.starts_with(wanted)), "{terms}: {texts:?}");
        }
    }
}

#[test]
fn a_tiny_coefficient_of_the_first_polygon_is_not_overlooked() {
    // At two roots of p, 1000*z - 1 is about 10^-15.
    let curve = "(z^10-2*(1000*z-1)^2)*w^3+w^2+(1000*z-1)^20*w+1";
    let p = Poly::from_integers(&[-2, 4000, -2_000_000, 0, 0, 0, 0, 0, 0, 0, 1]);
    let roots = Algebraic::roots_of(&p, &Budget::default()).unwrap();
    let near = roots.into_iter().min_by_key(|root| root.disc().upper()).unwrap();
    assert_eq!(
        basis_at(curve, &Centre::Root(near)).tree()[0].support,
        [(0, 0), (1, 0), (2, 0), (3, 1)]
    );
}

#[test]
fn coefficients_past_the_range_of_balls_are_refused() {
    use newton_polygon::{Budget, Centre, Error, Exactness, SeriesOptions, expand};
    for curve in ["w*(1-10^19000*z)-1", "w*(10^19000-z)-1"] {
        let budget = Budget::default();
        let basis = expand(&curve.parse().unwrap(), &Centre::default(), &budget).unwrap();
        let first = |terms| {
            basis.series(&[0], &SeriesOptions::new(terms).with_exactness(Exactness::Never), &budget)
        };
        assert!(first(7900).unwrap()[0].coefficients.iter().all(|c| !c.may_be_zero()));
        assert!(matches!(first(8500), Err(Error::Limit(cause)) if cause.contains("about 79")));
    }
}
