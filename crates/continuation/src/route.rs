//! Paths in the punctured disc around the centre, and loops around singular points.

use crate::precision::{GUARD_BITS, ROUGH_BITS};
use mpcore::rug::{Float, Rational};
use mpcore::{Ball, Budget, Gaussian, Mag, Poly, Result, Wide};
use singularities::SingularSet;
use std::f64::consts::{PI, TAU};

/// Tuning only: the bits below its scale that a corner keeps.
const CORNER_BITS: i64 = 34;
/// Tuning only: an irrational centre's stand-in is within `2^-80` of the least separation.
const STAND_IN_BITS: i64 = 80;
/// Tuning only: an approach point is `2^-2` of its singular point's separation from it.
pub(crate) const APPROACH_SHIFT: i64 = 2;
/// Tuning only: the least angle, in radians, between an approach point and the way to the centre.
const MIN_SKEW: f64 = 0.15;
/// Tuning only: the width of the range of those angles.
const SKEW_RANGE: f64 = 0.3;
/// Tuning only: multiples of the golden ratio spread evenly modulo 1.
const GOLDEN_FRACTION: f64 = 0.618034;
/// Tuning only: the widest angle, in radians, that a leg spans around the centre.
const MAX_LEG_ANGLE: f64 = 0.8;
/// Tuning only: the bits by which a corner is drawn towards the centre, so that rounding leaves it inside.
const INSET_BITS: f64 = 0.03;
/// Tuning only: the sideways offsets that are tried for a bend, as shares of the leg.
const BEND_OFFSETS: [(i32, i32); 6] = [(13, 64), (-13, 64), (7, 64), (-7, 64), (3, 64), (-3, 64)];
/// Tuning only: a leg grazes an obstacle that both its ends see within this angle, in radians.
const GRAZING_ANGLE: f64 = 0.02;
/// Tuning only: a way keeps to the real axis if it has to halve its distance to a point so often.
const AXIS_HALVINGS: i64 = 20;

/// A short exact point within `2^-30` of `x`, relatively.
pub(crate) fn dyadic(x: Wide) -> Gaussian {
    dyadic_centre(&x.to_ball(), x.abs())
}

pub(crate) fn to_wide(x: &Gaussian) -> Wide {
    Ball::exact(x, ROUGH_BITS).to_wide()
}

/// A distance as a ball.
pub(crate) fn length(x: Mag) -> Ball {
    Ball::new(x.to_float(), Mag::ZERO.to_float(), Mag::ZERO)
}

/// The largest power of two that is at most `x`, which is finite and not zero.
pub(crate) fn power_below(x: Mag) -> Rational {
    Rational::from(1) << (x.exponent() - 1) as i32
}

/// A short exact point within `2^-30 * scale` of the middle of `disc`.
pub(crate) fn dyadic_centre(disc: &Ball, scale: Mag) -> Gaussian {
    let unit = (scale.exponent() - CORNER_BITS).clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    let part =
        |x: &Float| Rational::from((x.clone() >> unit).to_integer().unwrap_or_default()) << unit;
    if scale.is_zero() {
        disc.to_gaussian()
    } else {
        Gaussian::new(part(disc.re()), part(disc.im()))
    }
}

/// The square through `start` around `centre`, anticlockwise and closed.
pub(crate) fn square(centre: &Gaussian, start: &Gaussian) -> Vec<Gaussian> {
    let arms = std::iter::successors(Some(start - centre), |arm| Some(arm * &Gaussian::new(0, 1)));
    arms.take(5).map(|arm| centre + &arm).collect()
}

/// The centre's plane, with an exact stand-in for the centre.
///
/// A singular point's *separation* is its distance to the nearest other one, or to the centre.
pub(crate) struct Frame<'a> {
    pub set: &'a SingularSet,
    /// The centre, or a point far nearer to it than any two singular points are to each other.
    pub centre: Gaussian,
}

impl<'a> Frame<'a> {
    pub fn new(set: &'a SingularSet, budget: &Budget) -> Result<Self> {
        let separation = set.points().iter().map(|point| point.room).min().unwrap_or(Mag::ONE);
        Ok(Self { set, centre: set.centre().stand_in(separation.shift(-STAND_IN_BITS), budget)?.0 })
    }

    pub fn offset(&self, z: &Gaussian) -> Wide {
        to_wide(&(z - &self.centre))
    }

    /// The direction of point `index` from the centre.
    pub fn angle(&self, index: usize) -> f64 {
        self.offset(&self.set.points()[index].disc.to_gaussian()).arg()
    }

    /// The point at `distance` from singular point `index`, `skew` radians off the way to the centre.
    pub fn beside(&self, index: usize, distance: Mag, skew: f64) -> Gaussian {
        let point = &self.set.points()[index];
        &dyadic_centre(&point.disc, point.room)
            - &dyadic(Wide::polar(distance, self.angle(index) + skew))
    }

    /// Where sheets land at point `index`: a quarter of its separation from it, and at least a fifth of
    /// its separation inside its ring. The skew differs from point to point, so that no symmetry of the
    /// curve puts a path between two approach points through a singular point.
    pub fn approach_point(&self, index: usize) -> Gaussian {
        let skew = MIN_SKEW + SKEW_RANGE * (index as f64 * GOLDEN_FRACTION).fract();
        self.beside(index, self.set.points()[index].room.shift(-APPROACH_SHIFT), skew)
    }

    /// A polyline from `from` to `to` that goes the short way around the centre, keeps clear of
    /// `obstacles` where it can, and is nowhere farther from the centre than its farther end.
    pub fn route(&self, from: &Gaussian, to: &Gaussian, obstacles: &[Ball]) -> Vec<Gaussian> {
        let start = self.offset(from);
        let end = self.offset(to);
        let turn = (end.arg() - start.arg() + PI).rem_euclid(TAU) - PI;
        let pieces = (turn.abs() / MAX_LEG_ANGLE).ceil().max(1.0);
        let log_start = start.abs().log2();
        let log_end = end.abs().log2();
        let corner = |k: usize| {
            let share = k as f64 / pieces;
            &self.centre
                + &dyadic(Wide::polar(
                    Mag::exp2(log_start + share * (log_end - log_start) - INSET_BITS),
                    start.arg() + share * turn,
                ))
        };
        let mut route = vec![from.clone()];
        for next in (1..pieces as usize).map(corner).chain([to.clone()]) {
            route.extend(self.bend(&route[route.len() - 1], &next, obstacles));
            route.push(next);
        }
        route
    }

    /// A [route](Self::route) to the approach point of a real singular point, if that lies many halvings
    /// of the distance away. It closes in along the real axis, where the real sheets of a real curve take a
    /// quarter of the products.
    pub fn along_axis(&self, from: &Gaussian, index: usize) -> Option<Vec<Gaussian>> {
        let point = &self.set.points()[index];
        let place = point.disc.to_gaussian();
        let span = self.offset(&place).abs().min(to_wide(&(&place - from)).abs());
        let applies = point.room.shift(AXIS_HALVINGS) < span
            && point.disc.imaginary_part().may_be_zero()
            && self.centre.is_real()
            && self.set.curve().rows().iter().all(Poly::is_real);
        applies.then_some(())?;
        let on_axis =
            |far: Mag| Gaussian::real(self.beside(index, far.shift(-APPROACH_SHIFT), 0.0).re);
        let mut route = self.route(from, &on_axis(span), &[]);
        route.extend([on_axis(point.room), self.approach_point(index)]);
        // The axis runs right through other real points, of which one may stop the branch.
        let inner = &self.set.points()[..self.set.rings()[point.ring - 1].points.end];
        let obstacles: Vec<Ball> = inner.iter().map(|point| point.disc.clone()).collect();
        let is_clear = |leg: &[Gaussian]| leg[0] != leg[1] && !grazes(&leg[0], &leg[1], &obstacles);
        route.windows(2).all(is_clear).then_some(route)
    }

    /// A vertex beside the leg, if the leg grazes an obstacle.
    fn bend(&self, from: &Gaussian, to: &Gaussian, obstacles: &[Ball]) -> Option<Gaussian> {
        if from == to || !grazes(from, to, obstacles) {
            return None;
        }
        let leg = to - from;
        let distance = |z: &Gaussian| (z - &self.centre).norm();
        let outermost = distance(from).max(distance(to));
        let candidates = BEND_OFFSETS.map(|side| from + &(&leg * &Gaussian::new((1, 2), side)));
        let inside = || candidates.iter().filter(|vertex| distance(vertex) < outermost);
        inside()
            .find(|vertex| !grazes(from, vertex, obstacles) && !grazes(vertex, to, obstacles))
            .or(inside().next())
            .cloned()
    }
}

/// Whether the leg passes an obstacle at under a fiftieth of the distance to its nearer end.
fn grazes(from: &Gaussian, to: &Gaussian, obstacles: &[Ball]) -> bool {
    let back = to_wide(&(to - from)).inv();
    let bits = GUARD_BITS + from.bits().max(to.bits());
    let from = Ball::exact(from, bits);
    let to = Ball::exact(to, bits);
    obstacles.iter().any(|obstacle| {
        let ahead = (obstacle - &from).to_wide() * back;
        let behind = (&to - obstacle).to_wide() * back;
        ahead.arg().abs() < GRAZING_ANGLE && behind.arg().abs() < GRAZING_ANGLE
    })
}
