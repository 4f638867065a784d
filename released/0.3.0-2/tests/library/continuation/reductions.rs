//! Radii that are found on a factor of the curve, or on the curve in a power of `z`.

mod common;

use common::check;
use continuation::mpcore::{Ball, Gaussian};
use continuation::newton_polygon::Basis;
use continuation::singularities::SingularSet;
use continuation::*;
use proptest::collection::vec;
use proptest::prelude::*;

const BITS: u32 = 1000;

fn stages(curve: &str, centre: &Centre, budget: &Budget) -> (SingularSet, Basis) {
    let curve = curve.parse().unwrap();
    let set = singularities::locate(&curve, centre, budget).unwrap();
    (set, newton_polygon::expand(&curve, centre, budget).unwrap())
}

fn ball(text: &str) -> Ball {
    Ball::exact(&text.parse::<Gaussian>().unwrap(), BITS)
}

/// All that is said of a branch, but for the digits.
fn verdict(branch: &BranchRadius) -> impl PartialEq + std::fmt::Debug {
    let circle = branch.radius.circle().map(|circle| {
        let limits: Vec<_> = circle.limited_by.iter().map(|each| (each.index, each.kind)).collect();
        (circle.ring, circle.agree_to_digits, circle.exact.clone(), limits)
    });
    (branch.label, branch.certified, matches!(branch.radius, Radius::Infinite), circle)
}

/// Compares the sweep with that of a certificate, which keeps to the whole curve. Returns whether its
/// steps were others.
fn assert_same_as_whole(curve: &str, centre: &Centre) -> bool {
    let budget = Budget::default();
    let (set, basis) = stages(curve, centre, &budget);
    let reduced = Certified::default().sweep(&set, &basis, &budget).unwrap();
    let whole = certify(&set, &basis, 15, &budget).unwrap().0;
    assert!(whole.is_complete() && reduced.branches.len() == whole.branches.len(), "{curve}");
    for (own, wanted) in reduced.branches.iter().zip(&whole.branches) {
        assert_eq!(verdict(own), verdict(wanted), "{curve}");
        let circles = own.radius.circle().zip(wanted.radius.circle());
        assert!(circles.is_none_or(|(a, b)| a.radius.overlaps(&b.radius)), "{curve}");
    }
    let table = |radii: &Radii| -> Vec<_> {
        radii.table.iter().map(|row| (row.point, row.continues.clone())).collect()
    };
    assert_eq!(table(&reduced), table(&whole), "{curve}");
    let labels: Vec<Label> = whole.branches.iter().skip(1).map(|branch| branch.label).collect();
    if !labels.is_empty() {
        let some = sweep_branches(&set, &basis, &labels, &budget).unwrap().branches;
        assert!(some.iter().map(verdict).eq(whole.branches[1..].iter().map(verdict)), "{curve}");
    }
    reduced.steps != whole.steps
}

/// A polynomial of this degree in `w`, and up to 2 in `Z`.
fn polynomial(degree: usize) -> impl Strategy<Value = String> {
    let coefficient = prop_oneof![1 => Just(0), 4 => -4..5];
    (vec(coefficient, 3 * degree), 0..2u32, -1..2).prop_map(move |(coefficients, pole, im)| {
        let term = |(k, c): (usize, &i32)| format!("+({c})*w^{}*Z^{}", k / 3, k % 3);
        let lower: String = coefficients.iter().enumerate().map(term).collect();
        format!("((1+({im})*I*Z)*Z^{pole}*w^{degree} + 5*Z{lower})")
    })
}

#[test]
fn close_factors_give_what_the_whole_curve_gives() {
    let centres = ["0", "inf", "1/3+I/2"];
    for (seed, centre) in (30..).zip(centres.map(|centre| centre.parse().unwrap())) {
        let reduced = std::cell::Cell::new(0);
        check(seed, 6, ((1..3usize).prop_flat_map(polynomial), 8..12), |(factor, digits)| {
            let moved = factor.replace('Z', &format!("(z + 10^-{digits})"));
            let curve = format!("{}*{moved}*(w + z - 7)", factor.replace('Z', "z"));
            reduced.set(reduced.get() + u32::from(assert_same_as_whole(&curve, &centre)));
        });
        assert!(reduced.get() >= 4, "only {} curves were split", reduced.get());
    }
}

#[test]
fn a_curve_in_a_power_gives_what_the_whole_curve_gives() {
    for (seed, centre) in [(40, Centre::default()), (41, Centre::Infinity)] {
        let reduced = std::cell::Cell::new(0);
        check(seed, 12, ((4..6usize).prop_flat_map(polynomial), 2..6), |(curve, power)| {
            let curve = curve.replace('Z', &format!("(z^{power})"));
            reduced.set(reduced.get() + u32::from(assert_same_as_whole(&curve, &centre)));
        });
        assert!(reduced.get() >= 6, "only {} curves were deflated", reduced.get());
    }
}

/// The branches `±z/(1 ∓ 2*z)` are no functions of `z^2`: one has a pole at `1/2`, and the other at `-1/2`.
#[test]
fn branches_that_a_rotation_swaps_keep_their_own_points() {
    let curve = "((w*(1 - 4*z^2) - 2*z^2)^2 - z^2)*(w^3 - w*z^8 + 3*z^4 - 2)";
    let (set, basis) = stages(curve, &Centre::default(), &Budget::default());
    let radii = Certified::default().sweep(&set, &basis, &Budget::default()).unwrap();
    let mut poles = 0;
    for branch in &radii.branches {
        let first = &basis.branches()[branch.label.index].head[0];
        if first.exponent == 1 {
            let [limit] = &branch.radius.circle().unwrap().limited_by[..] else { panic!() };
            assert!(limit.kind == Kind::Pole && limit.point.overlaps(&first.coefficient.shift(-1)));
            poles += 1;
        }
    }
    assert_eq!(poles, 2);
}

/// `w = (1 - 8*z^3)^(1/4)`, beside `w = 2 + z^3/(1 - z^3/27)` and the points where they cross.
#[test]
fn a_limit_in_a_power_is_all_its_roots() {
    let curve = "(w^4 - 1 + 8*z^3)*((w - 2)*(1 - z^3/27) - z^3)";
    assert!(assert_same_as_whole(curve, &Centre::default()));
    let answer =
        radii(&curve.parse().unwrap(), &Centre::default(), 30, &Budget::default()).unwrap();
    let planted = [("1/8", Kind::BranchPoint); 4].into_iter().chain([("27", Kind::Pole)]);
    for (branch, (cube, kind)) in answer.branches.iter().zip(planted) {
        let limits = &branch.radius.circle().unwrap().limited_by;
        assert!(branch.certified && limits.len() == 3);
        assert!(
            limits.iter().all(|each| each.kind == kind && each.point.pow(3).overlaps(&ball(cube)))
        );
    }
}

/// The sheets are `±sqrt(z + 1 ± 10^-200)`, and rise in this order.
#[test]
fn sheets_that_share_200_digits_keep_their_own_radii() {
    let curve = "(w^2 - z - 1)^2 = 10^-400".parse().unwrap();
    let answer = radii(&curve, &Centre::default(), 250, &Budget::default()).unwrap();
    let (inner, outer) = ((1, ball("1 - 10^-200")), (2, ball("1 + 10^-200")));
    assert_eq!(answer.branches.len(), 4);
    for (branch, (ring, radius)) in answer.branches.iter().zip([&outer, &inner, &inner, &outer]) {
        let circle = branch.radius.circle().unwrap();
        assert!(branch.certified && circle.ring == *ring && circle.limited_by.len() == 1);
        assert!(circle.radius.overlaps(radius) && circle.radius.accuracy() > 800);
    }
}

/// In `z^2` the two nearest points need a few more bits than in `z`.
#[test]
fn what_a_part_leaves_undecided_is_tried_on_the_whole() {
    let curve = "(w-1)^3 = (1 - z^2/9)*(1 - (1 + 10^-20)*z^2/9)*(1 + (z/5)^16)".parse().unwrap();
    let budget = Budget::default().with_max_bits(160);
    let radius = ball("1 + 10^-20").root(2).inv();
    for branch in radii(&curve, &Centre::default(), 25, &budget).unwrap().branches {
        let circle = branch.radius.circle().unwrap();
        assert!(branch.certified && circle.radius.overlaps(&(&radius * &ball("3"))));
    }
}

/// The first ring is `10^-30` from the centre, and belongs to another factor than the cycle does.
#[test]
fn a_cycle_is_followed_around_an_irrational_centre_inside_another_factors_ring() {
    let curve = "(w^2 - z^2 - 2)*((w - 1)*(z^2 + 2 - 10^-30) - 1)*(w - 5)*(w - 5 - 10^-9)";
    let budget = Budget::default();
    let around_zero = stages("w^2 - z^2 - 2", &Centre::default(), &budget).0;
    for index in 0..2 {
        assert!(assert_same_as_whole(curve, &around_zero.as_centre(index, &budget).unwrap()));
    }
}
