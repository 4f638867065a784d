//! Seeded families of curves whose radii are known by construction, and change with a wrong path.

use continuation::mpcore::rug::Rational;
use continuation::mpcore::{Ball, Gaussian};
use continuation::*;
use fastrand::Rng;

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
fn unit(rng: &mut Rng) -> Gaussian {
    let root = Gaussian::new(rng.i32(1..6), rng.i32(-5..6));
    (&root * &root).scale(&root.norm().recip())
}

fn tiny(digits: u32) -> Gaussian {
    Gaussian::real((1, 10)).pow(digits)
}

/// A polynomial in `x` whose roots are harmless: many near 0, and some on both sides of `near`.
/// Returns its text and its value at 0.
fn decoys(rng: &mut Rng, x: &str, near: &Gaussian, many: u32) -> (String, Gaussian) {
    let mut text = format!("((2*{x}/({near}))^{many} - 1)");
    let mut value = Gaussian::real(-1);
    for side in [-1, 1, rng.i32(0..2) * 2 - 1] {
        let root = near * &Gaussian::new((64 + side * rng.i32(6..14), 64), (rng.i32(-5..6), 64));
        text += &format!("*({x} - ({root}))");
        value = &value * &-&root;
    }
    (format!("({text})"), value)
}

/// A small number with a positive real part, such that `|1 - c^2| < 1`.
fn small(rng: &mut Rng) -> Gaussian {
    Gaussian::new((rng.i32(7..12), 40), (rng.i32(-3..4), 40))
}

fn assert_planted(curve: &str, centre: &Centre, planted: &[Planted]) {
    let (parsed, budget) = (curve.parse().unwrap(), Budget::default());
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
fn hidden_pole(rng: &mut Rng, x: &str, m: u32, many: u32) -> (String, [Planted; 2]) {
    let (b, c) = (unit(rng), small(rng));
    let (p, at_centre) = decoys(rng, x, &b.pow(m), many);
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
    let mut rng = Rng::with_seed(21);
    for _ in 0..40 {
        let many = rng.u32(16..30);
        let (curve, planted) = hidden_pole(&mut rng, "z", 1, many);
        assert_planted(&curve, &Centre::default(), &planted);
    }
}

#[test]
fn the_same_at_ramified_centres() {
    let mut rng = Rng::with_seed(22);
    for k in 0..9 {
        let at = Gaussian::new((rng.i32(-9..9), 7), (rng.i32(-9..9), 3));
        let (x, centre) = match k % 3 {
            0 => ("z".into(), Centre::default()),
            1 => (format!("(z - ({at}))"), Centre::Point(at)),
            _ => ("(1/z)".into(), Centre::Infinity),
        };
        let (curve, planted) = hidden_pole(&mut rng, &x, 2 + k / 6, 4);
        assert_planted(&curve, &centre, &planted);
    }
}

/// `w = ±P(z) * sqrt(±y - c)` with `y = sqrt(1 - z/b)`: only `+y` meets the inner branch point.
#[test]
fn a_branch_point_on_some_sheets_behind_many_harmless_points() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..8 {
        let (b, c) = (unit(&mut rng), small(&mut rng));
        let (p, at_centre) = decoys(&mut rng, "z", &b, 16);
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
    }
}

/// `w^2 = (1 - z/a) / (1 - z/b)^k`, where `b` is as far as `a`, or all but.
#[test]
fn ties_and_near_ties() {
    let mut rng = Rng::with_seed(24);
    for round in 0..24 {
        let a = unit(&mut rng).scale(&Rational::from((rng.i32(1..30), 7)));
        let turn = std::iter::repeat_with(|| unit(&mut rng)).find(|turn| *turn != one()).unwrap();
        let side = round % 3 - 1;
        let b = &(&a * &turn) * &(&one() + &tiny(rng.u32(3..100)).scale(&side.into()));
        let k = rng.u32(1..3);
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
    }
}

/// `w = (1 - z/a) / (±y - c)` with `y = sqrt(1 - z/b)`: the sheets cross at `a`, a hair from `b`.
#[test]
fn crossings_beside_branch_points() {
    let mut rng = Rng::with_seed(25);
    for _ in 0..24 {
        let (b, c) = (unit(&mut rng), small(&mut rng));
        let a = &b * &(&one() + &(&unit(&mut rng) * &tiny(rng.u32(2..30))));
        let branch = |y: i32, limit: (Gaussian, Kind)| Planted {
            value: ball(&(&Gaussian::real(y) - &c)).inv(),
            cycle: 1,
            limits: vec![limit],
        };
        let pole = &b * &(&one() - &c.pow(2));
        let planted = [branch(1, (pole, Kind::Pole)), branch(-1, (b.clone(), Kind::BranchPoint))];
        let curve = format!("(1 - z/({a}) + ({c})*w)^2 = (1 - z/({b}))*w^2");
        assert_planted(&curve, &Centre::default(), &planted);
    }
}
