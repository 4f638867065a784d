//! Radii change with the curve as they must. All curves come from fixed seeds.

use continuation::mpcore::{Ball, Gaussian, parse_number};
use continuation::*;

/// Each branch's cycle and radius, `None` if infinite, in a fixed order.
fn answer(curve: &str) -> Vec<(u32, Option<Ball>)> {
    let radii = radii(&curve.parse().unwrap(), &Centre::default(), 30, &Budget::default()).unwrap();
    assert!(radii.is_complete() && radii.branches.iter().all(|branch| branch.certified), "{curve}");
    radii
        .branches
        .iter()
        .map(|branch| {
            (branch.label.cycle, branch.radius.circle().map(|circle| circle.radius.clone()))
        })
        .collect()
}

fn assert_same(mut expected: Vec<(u32, Option<Ball>)>, curve: &str) {
    for (cycle, radius) in answer(curve) {
        let same = |other: &(u32, Option<Ball>)| {
            other.0 == cycle
                && radius
                    .as_ref()
                    .zip(other.1.as_ref())
                    .map_or(radius == other.1, |(a, b)| a.overlaps(b))
        };
        expected.swap_remove(
            expected
                .iter()
                .position(same)
                .unwrap_or_else(|| panic!("{curve}: no match for {radius:?}")),
        );
    }
    assert!(expected.is_empty(), "{curve}");
}

fn random_curves(seed: u64, count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut curve = || {
        let (n, complex) = (rng.u32(2..6), i8::from(rng.u8(..3) == 0));
        let mut term = |power: Option<u32>| {
            let (re, im) = (2 * rng.i8(-4..5) + 1, complex * rng.i8(-3..4));
            format!(
                "({re}+({im})*I)*w^{}*z^{}",
                power.unwrap_or_else(|| rng.u32(1..n)),
                rng.u32(..4)
            )
        };
        format!("({}+{}+{}+{}+z^4)", term(Some(n)), term(Some(0)), term(None), term(None))
    };
    (0..count).map(|_| curve()).collect()
}

#[test]
fn scaling_z_divides_the_radii() {
    for (curve, c) in random_curves(1, 18)
        .iter()
        .zip(["-3/7", "3+4*I", "10^25", "I/10^12", "1+I", "10^-350"].iter().cycle())
    {
        let size = Ball::exact(&parse_number(c).unwrap(), 200).abs();
        let scaled = answer(curve)
            .into_iter()
            .map(|(cycle, radius)| (cycle, radius.map(|radius| &radius / &size)));
        assert_same(scaled.collect(), &curve.replace('z', &format!("(({c})*z)")));
    }
}

#[test]
fn adding_a_polynomial_to_w_or_conjugating_keeps_the_radii() {
    for (k, curve) in random_curves(2, 14).iter().enumerate() {
        assert_same(answer(curve), &curve.replace('w', &format!("(w + {k}/3 - z + I*z^2)")));
        assert_same(answer(curve), &curve.replace('I', "(-I)"));
    }
}

#[test]
fn a_products_branches_keep_their_factors_radii() {
    for pair in random_curves(3, 24).chunks(2) {
        assert_same([answer(&pair[0]), answer(&pair[1])].concat(), &pair.join("*"));
    }
}

/// For `z = t - a t^k` and `w = b t + c`, the branch through `t = 0` stops at the critical values.
#[test]
fn inverse_functions_have_their_critical_value_as_radius() {
    let mut rng = fastrand::Rng::with_seed(4);
    for k in 2..9 {
        // The critical point t = r gives the critical value r (k - 1) / k.
        let (r, b, c) =
            (Gaussian::new((rng.i32(1..50), 7), rng.i32(-3..3)), rng.i32(1..9), rng.i32(-9..9));
        let t = format!("((w - ({c}))/{b})");
        let curve: Curve = format!("z = {t} - {t}^{k}/({k}*({r})^{})", k - 1).parse().unwrap();
        let (centre, budget) = (Centre::default(), Budget::default());
        let basis = newton_polygon::expand(&curve, &centre, &budget).unwrap();
        let starts_at_c = |branch: &&BranchRadius| {
            let first = &basis.branches()[branch.label.index].head[0];
            if c == 0 {
                first.exponent > 0
            } else {
                first.exponent == 0 && first.coefficient.overlaps(&Ball::integer(c.into(), 53))
            }
        };
        let radii = radii(&curve, &centre, 40, &budget).unwrap();
        let circle = radii.branches.iter().find(starts_at_c).unwrap().radius.circle().unwrap();
        assert!(
            circle.radius.overlaps(&Ball::exact(&r.scale(&(k - 1, k).into()), 300).abs())
                && circle.radius.accuracy() > 130
        );
        assert_eq!(circle.limited_by.len(), k as usize - 1);
    }
}

/// `z = t^d`, `w = t / (t - root)`: one cycle, stopped by its pole.
#[test]
fn a_parametrized_cycle_stops_at_its_nearest_pole() {
    let mut rng = fastrand::Rng::with_seed(5);
    for d in 1..7 {
        let root = Gaussian::new((rng.i32(1..30), 11), rng.i32(-2..3));
        // w = t / (t - root) gives t = root * w / (w - 1).
        let curve = format!("z*(w - 1)^{d} = (({root})*w)^{d}");

        assert_same(vec![(d, Some(Ball::exact(&root.pow(d), 300).abs()))], &curve);
    }
}

#[test]
fn sheets_side_by_side_are_kept_apart() {
    let radius = |text: &str| (1, Some(Ball::exact(&parse_number(text).unwrap(), 200)));
    assert_same(
        ["1-10^-10", "1-10^-10", "1+10^-10", "1+10^-10"].map(radius).to_vec(),
        "(w^2-z-1)^2 = 10^-20",
    );
    // Here all three follow -z^2 for fifteen decades, and a tracker of fixed order would crawl.
    let far = (3, radius("10^15").1);
    assert_same(vec![far], "(w+z^2)^3 = z*(z+10^15)");
}

#[test]
fn a_spent_budget_leaves_settled_branches_and_a_lower_bound() {
    let curve = "(w^2 - 1 + 4*z)*((w-9)^2 - 1 + z)*((w-20)^2 - 1 - 10^-60 - z)".parse().unwrap();
    let radii =
        radii(&curve, &Centre::default(), 10, &Budget::default().with_max_bits(192)).unwrap();
    assert_eq!(radii.branches[0].radius.circle().unwrap().radius.to_string(), "0.25");
    let Radius::Undecided { at_least, .. } = &radii.branches[5].radius else {
        panic!("{:?}", radii.branches[5])
    };
    assert!((0.999..=1.0).contains(&at_least.to_f64()));
}
