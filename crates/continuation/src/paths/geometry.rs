//! Paths in the punctured disc around the centre, and loops around singular points.

use crate::tuning::{APPROACH_SHIFT, GUARD_BITS, ROUGH_BITS, STAND_IN_BITS, paths::*};
use mpcore::rug::{Float, Rational};
use mpcore::{Ball, Budget, Gaussian, Mag, Poly, Result, Wide};
use singularities::SingularSet;
use std::f64::consts::{PI, TAU};

/// A dyadic point with few bits whose relative distance from `x` is at most `2^-30`.
pub(crate) fn dyadic(x: Wide) -> Gaussian {
    dyadic_centre(&x.to_ball(), x.abs())
}

pub(crate) fn to_wide(x: &Gaussian) -> Wide {
    Ball::exact(x, ROUGH_BITS).to_wide()
}

/// The largest power of two that is at most `x`, which is finite and not zero.
pub(crate) fn power_below(x: Mag) -> Rational {
    Rational::from(1) << (x.exponent() - 1) as i32
}

/// A dyadic point with few bits within `2^-30 * scale` of the midpoint of `disc`.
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

/// The centre's plane, with an exact approximation to the centre.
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

    /// The point at `distance` from singular point `index`, at an angle of `skew` radians from the
    /// direction of the centre.
    pub fn beside(&self, index: usize, distance: Mag, skew: f64) -> Gaussian {
        let point = &self.set.points()[index];
        &dyadic_centre(&point.disc, point.room)
            - &dyadic(Wide::polar(distance, self.angle(index) + skew))
    }

    /// The point from which sheets approach singular point `index`. It is a quarter of that point's
    /// separation away from it, and at least a fifth of the separation inside its ring. The angle
    /// differs from point to point, so that no symmetry of the curve makes a path between two
    /// approach points hit a singular point.
    pub fn approach_point(&self, index: usize) -> Gaussian {
        let skew = MIN_SKEW + SKEW_RANGE * (index as f64 * GOLDEN_FRACTION).fract();
        self.beside(index, self.set.points()[index].room.shift(-APPROACH_SHIFT), skew)
    }

    /// A polyline from `from` to `to` that takes the shorter way around the centre, avoids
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

    /// A [route](Self::route) along the real axis to the approach point of a real singular point,
    /// if the distance to it has to be halved many times. On the axis, the real sheets of a real
    /// curve need only a quarter of the multiplications.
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
        // The axis passes through other real singular points, one of which may limit the branch.
        let inner = &self.set.points()[..self.set.rings()[point.ring - 1].points.end];
        let obstacles: Vec<Ball> = inner.iter().map(|point| point.disc.clone()).collect();
        let is_clear = |leg: &[Gaussian]| leg[0] != leg[1] && !grazes(&leg[0], &leg[1], &obstacles);
        route.windows(2).all(is_clear).then_some(route)
    }

    /// A vertex beside the segment, if the segment grazes an obstacle.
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

/// Whether the segment passes an obstacle at less than a fiftieth of the obstacle's distance from
/// its nearer end.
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
