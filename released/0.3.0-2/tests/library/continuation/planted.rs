//! Seeded families of curves whose radii are known by construction, and change with a wrong path.

mod common;

use common::check;
use continuation::mpcore::rug::Rational;
use continuation::mpcore::{Ball, Gaussian};
use continuation::*;
use proptest::prelude::*;

const BITS: u32 = 400;

/// What is known of one branch.
struct Planted {
    /// Its value at the centre.
    value: Ball,
    cycle: u32,
    /// The points that stop it, as offsets from the centre.
    limits: Vec<(Gaussian, Kind)>,
}

fn ball(x: &Gaussian) -> Ball {
    Ball::exact(x, BITS)
}

fn one() -> Gaussian {
    Gaussian::real(1)
}

/// A rational point of the unit circle.
fn unit() -> impl Strategy<Value = Gaussian> {
    (1..6, -5..6).prop_map(|(re, im)| {
        let root = Gaussian::new(re, im);
        (&root * &root).scale(&root.norm().recip())
    })
}

fn tiny(digits: u32) -> Gaussian {
    Gaussian::real((1, 10)).pow(digits)
}

/// Three numbers near 1: one inside the unit circle, one outside, and one on either side.
fn near_one() -> impl Strategy<Value = [Gaussian; 3]> {
    let point = |sides: Vec<i32>| {
        (prop::sample::select(sides), 6..14, -5..6)
            .prop_map(|(side, re, im)| Gaussian::new((64 + side * re, 64), (im, 64)))
    };
    [point(vec![-1]), point(vec![1]), point(vec![-1, 1])]
}

/// A polynomial in `x` whose roots are harmless: many near 0, and some on both sides of `near`.
/// Returns its text and its value at 0.
fn decoys(ratios: &[Gaussian], x: &str, near: &Gaussian, many: u32) -> (String, Gaussian) {
    let mut text = format!("((2*{x}/({near}))^{many} - 1)");
    let mut value = Gaussian::real(-1);
    for ratio in ratios {
        let root = near * ratio;
        text += &format!("*({x} - ({root}))");
        value = &value * &-&root;
    }
    (format!("({text})"), value)
}

/// A small number with a positive real part, such that `|1 - c^2| < 1`.
fn small() -> impl Strategy<Value = Gaussian> {
    (7..12, -3..4).prop_map(|(re, im)| Gaussian::new((re, 40), (im, 40)))
}

/// A branch point `b`, the shift `c` of the root that ramifies there, and the ratios of three decoys.
#[derive(Debug)]
struct Parameters {
    b: Gaussian,
    c: Gaussian,
    ratios: [Gaussian; 3],
}

fn parameters() -> impl Strategy<Value = Parameters> {
    (unit(), small(), near_one()).prop_map(|(b, c, ratios)| Parameters { b, c, ratios })
}

fn assert_planted(curve: &str, centre: &Centre, planted: &[Planted]) {
    let parsed = curve.parse().unwrap();
    let budget = Budget::default();
    let set = singularities::locate(&parsed, centre, &budget).unwrap();
    let basis = newton_polygon::expand(&parsed, centre, &budget).unwrap();
    let radii = Certified::default().sweep(&set, &basis, &budget).unwrap();
    assert_eq!(radii.branches.len(), planted.len(), "{curve}");
    for branch in &radii.branches {
        let value = &basis.branches()[branch.label.index].head[0].coefficient;
        let wanted = planted.iter().find(|each| each.value.overlaps(value)).expect(curve);
        let circle = branch.radius.circle().expect(curve);
        assert!(branch.certified && circle.agree_to_digits.is_none(), "{curve}");
        assert_eq!(
            (branch.label.cycle, circle.limited_by.len()),
            (wanted.cycle, wanted.limits.len()),
            "{curve}"
        );
        for (point, kind) in &wanted.limits {
            let is_it = |limit: &Limit| {
                limit.kind == *kind
                    && set.offset(limit.index, BITS, &budget).unwrap().overlaps(&ball(point))
            };
            assert!(circle.limited_by.iter().any(is_it), "{curve}: {} at {point}", branch.label);
            assert!(circle.radius.overlaps(&ball(point).abs()), "{curve}");
        }
    }
}

/// With `t^m = x` and `y = sqrt(1 - t/b)`, the branches are `w = P(x) / (±y - c)`. Both ramify at
/// `t = b`, and the one with `+y` has a pole just before.
fn hidden_pole(parameters: Parameters, x: &str, m: u32, many: u32) -> (String, [Planted; 2]) {
    let Parameters { b, c, ratios } = parameters;
    let (p, at_centre) = decoys(&ratios, x, &b.pow(m), many);
    let curve = format!("{x}*w^{} = (({b})*(w^2 - ({p} + ({c})*w)^2))^{m}", 2 * m);
    let pole = &b * &(&one() - &c.pow(2));
    let branch = |y: i32, limit: (Gaussian, Kind)| Planted {
        value: &ball(&at_centre) / &ball(&(&Gaussian::real(y) - &c)),
        cycle: m,
        limits: vec![limit],
    };
    (curve, [branch(1, (pole.pow(m), Kind::Pole)), branch(-1, (b.pow(m), Kind::BranchPoint))])
}

#[test]
fn a_pole_on_one_sheet_behind_many_harmless_points() {
    check(21, 40, (parameters(), 16..30u32), |(parameters, many)| {
        let (curve, planted) = hidden_pole(parameters, "z", 1, many);
        assert_planted(&curve, &Centre::default(), &planted);
    });
}

#[test]
fn the_same_at_ramified_centres() {
    for k in 0..9u32 {
        check(220 + u64::from(k), 1, (parameters(), -9..9, -9..9), |(parameters, re, im)| {
            let at = Gaussian::new((re, 7), (im, 3));
            let (x, centre) = match k % 3 {
                0 => ("z".into(), Centre::default()),
                1 => (format!("(z - ({at}))"), Centre::Point(at)),
                _ => ("(1/z)".into(), Centre::Infinity),
            };
            let (curve, planted) = hidden_pole(parameters, &x, 2 + k / 6, 4);
            assert_planted(&curve, &centre, &planted);
        });
    }
}

/// `w = ±P(z) * sqrt(±y - c)` with `y = sqrt(1 - z/b)`: only `+y` meets the inner branch point.
#[test]
fn a_branch_point_on_some_sheets_behind_many_harmless_points() {
    check(23, 8, parameters(), |Parameters { b, c, ratios }| {
        let (p, at_centre) = decoys(&ratios, "z", &b, 16);
        let inner = &b * &(&one() - &c.pow(2));
        let branch = |y: i32, sign: i32| Planted {
            value: &ball(&at_centre.scale(&sign.into()))
                * &ball(&(&Gaussian::real(y) - &c)).root(2),
            cycle: 1,
            limits: vec![(if y == 1 { inner.clone() } else { b.clone() }, Kind::BranchPoint)],
        };
        let planted = [branch(1, 1), branch(1, -1), branch(-1, 1), branch(-1, -1)];
        let curve = format!("(w^2 + ({c})*{p}^2)^2 = (1 - z/({b}))*{p}^4");
        assert_planted(&curve, &Centre::default(), &planted);
    });
}

/// `w^2 = (1 - z/a) / (1 - z/b)^k`, where `b` is as far as `a`, or all but.
#[test]
fn ties_and_near_ties() {
    for (seed, side) in [(240, -1), (241, 0), (242, 1)] {
        let turns = unit().prop_filter("a and b differ", |turn| *turn != one());
        check(
            seed,
            8,
            (unit(), 1..30, turns, 3..100u32, 1..3),
            |(direction, size, turn, digits, k)| {
                let a = direction.scale(&Rational::from((size, 7)));
                let b = &(&a * &turn) * &(&one() + &tiny(digits).scale(&side.into()));
                let at_b = (b.clone(), if k == 2 { Kind::Pole } else { Kind::BranchPoint });
                let limits = match side {
                    -1 => vec![at_b],
                    0 => vec![at_b, (a.clone(), Kind::BranchPoint)],
                    _ => vec![(a.clone(), Kind::BranchPoint)],
                };
                let planted = [1, -1].map(|w| Planted {
                    value: Ball::integer(w, 53),
                    cycle: 1,
                    limits: limits.clone(),
                });
                assert_planted(
                    &format!("w^2*(1 - z/({b}))^{k} = 1 - z/({a})"),
                    &Centre::default(),
                    &planted,
                );
            },
        );
    }
}

/// `w = (1 - z/a) / (±y - c)` with `y = sqrt(1 - z/b)`: the sheets cross at `a`, a hair from `b`.
#[test]
fn crossings_beside_branch_points() {
    check(25, 24, (unit(), small(), unit(), 2..30u32), |(b, c, direction, digits)| {
        let a = &b * &(&one() + &(&direction * &tiny(digits)));
        let branch = |y: i32, limit: (Gaussian, Kind)| Planted {
            value: ball(&(&Gaussian::real(y) - &c)).inv(),
            cycle: 1,
            limits: vec![limit],
        };
        let pole = &b * &(&one() - &c.pow(2));
        let planted = [branch(1, (pole, Kind::Pole)), branch(-1, (b.clone(), Kind::BranchPoint))];
        let curve = format!("(1 - z/({a}) + ({c})*w)^2 = (1 - z/({b}))*w^2");
        assert_planted(&curve, &Centre::default(), &planted);
    });
}

/// `w = ±sqrt((1 - z/a)*(1 - z/b)*(1 - z/c))`, with `b` a hair beyond `a`, and `c` before them on the real axis,
/// or behind.
#[test]
fn close_points_on_the_real_axis() {
    check(26, 12, (prop::sample::select(vec![-3, 2]), 8..30u32, 5..12), |(a, digits, eighths)| {
        let a = Gaussian::real(a);
        let b = &a * &(&one() + &tiny(digits));
        let c = a.scale(&Rational::from((2 * eighths + i32::from(eighths == 8), 16)));
        let nearest = if eighths < 8 { &c } else { &a };
        let planted = [1, -1].map(|w| Planted {
            value: Ball::integer(w, 53),
            cycle: 1,
            limits: vec![(nearest.clone(), Kind::BranchPoint)],
        });
        let curve = format!("w^2 = (1 - z/({a}))*(1 - z/({b}))*(1 - z/({c}))");
        assert_planted(&curve, &Centre::default(), &planted);
    });
}
