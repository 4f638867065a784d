//! Radii change with the curve as they must. All curves come from fixed seeds.

mod common;

use common::check;
use continuation::mpcore::{Ball, Gaussian, parse_number};
use continuation::*;
use proptest::prelude::*;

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

/// Curves of degree 2 to 5 in `w`, with five terms. A third of them are complex.
fn curves() -> impl Strategy<Value = String> {
    (2..6u32, prop::bool::weighted(1.0 / 3.0)).prop_flat_map(|(n, is_complex)| {
        let term = move |powers: std::ops::Range<u32>| {
            (-4..5, -3..4, powers, 0..4).prop_map(move |(re, im, i, j)| {
                format!("({}+({})*I)*w^{i}*z^{j}", 2 * re + 1, i32::from(is_complex) * im)
            })
        };
        [term(n..n + 1), term(0..1), term(1..n), term(1..n)]
            .prop_map(|terms| format!("({}+z^4)", terms.join("+")))
    })
}

#[test]
fn scaling_z_divides_the_radii() {
    for (seed, c) in (10..).zip(["-3/7", "3+4*I", "10^25", "I/10^12", "1+I", "10^-350"]) {
        let size = Ball::exact(&parse_number(c).unwrap(), 200).abs();
        check(seed, 3, curves(), |curve| {
            let scaled = answer(&curve)
                .into_iter()
                .map(|(cycle, radius)| (cycle, radius.map(|radius| &radius / &size)));
            assert_same(scaled.collect(), &curve.replace('z', &format!("(({c})*z)")));
        });
    }
}

#[test]
fn adding_a_polynomial_to_w_or_conjugating_keeps_the_radii() {
    check(2, 14, (curves(), 0..14), |(curve, k)| {
        assert_same(answer(&curve), &curve.replace('w', &format!("(w + {k}/3 - z + I*z^2)")));
        assert_same(answer(&curve), &curve.replace('I', "(-I)"));
    });
}

#[test]
fn a_products_branches_keep_their_factors_radii() {
    check(3, 12, [curves(), curves()], |pair| {
        assert_same([answer(&pair[0]), answer(&pair[1])].concat(), &pair.join("*"));
    });
}

/// For `z = t - a t^k` and `w = b t + c`, the branch through `t = 0` stops at the critical values.
#[test]
fn inverse_functions_have_their_critical_value_as_radius() {
    for k in 2..9u32 {
        check(40 + u64::from(k), 1, (1..50, -3..3, 1..9, -9..9i32), |(re, im, b, c)| {
            // The critical point t = r gives the critical value r (k - 1) / k.
            let r = Gaussian::new((re, 7), im);
            let t = format!("((w - ({c}))/{b})");
            let curve: Curve = format!("z = {t} - {t}^{k}/({k}*({r})^{})", k - 1).parse().unwrap();
            let centre = Centre::default();
            let budget = Budget::default();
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
        });
    }
}

/// `z = t^d`, `w = t / (t - root)`: one cycle, stopped by its pole.
#[test]
fn a_parametrized_cycle_stops_at_its_nearest_pole() {
    for d in 1..7u32 {
        check(50 + u64::from(d), 1, (1..30, -2..3), |(re, im)| {
            let root = Gaussian::new((re, 11), im);
            // w = t / (t - root) gives t = root * w / (w - 1).
            let curve = format!("z*(w - 1)^{d} = (({root})*w)^{d}");
            assert_same(vec![(d, Some(Ball::exact(&root.pow(d), 300).abs()))], &curve);
        });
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
