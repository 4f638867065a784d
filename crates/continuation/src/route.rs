//! Paths in the punctured disc around the centre, and loops around singular points.

use mpcore::rug::{Float, Rational};
use mpcore::{Ball, Budget, Gaussian, Mag, Result, Wide};
use singularities::SingularSet;
use std::f64::consts::{PI, TAU};

/// A short exact point within `2^-30` of `x`, relatively.
pub(crate) fn exact(x: Wide) -> Gaussian {
    middle(&x.to_ball(), x.abs())
}

pub(crate) fn rough(x: &Gaussian) -> Wide {
    Ball::exact(x, 64).to_wide()
}

/// The largest power of two that is at most `x`, which is finite and not zero.
pub(crate) fn power_below(x: Mag) -> Rational {
    Rational::from(1) << (x.exponent() - 1) as i32
}

/// A short exact point within `2^-30 * scale` of the middle of `disc`.
pub(crate) fn middle(disc: &Ball, scale: Mag) -> Gaussian {
    let unit = (scale.exponent() - 34).clamp(i32::MIN.into(), i32::MAX.into()) as i32;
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
pub(crate) struct Frame<'a> {
    pub set: &'a SingularSet,
    /// The centre, or a point far nearer to it than any two singular points are to each other.
    pub centre: Gaussian,
}

impl<'a> Frame<'a> {
    pub fn new(set: &'a SingularSet, budget: &Budget) -> Result<Self> {
        let room = set.points().iter().map(|point| point.room).min().unwrap_or(Mag::ONE);
        Ok(Self { set, centre: set.centre().stand_in(room.shift(-80), budget)?.0 })
    }

    pub fn offset(&self, z: &Gaussian) -> Wide {
        rough(&(z - &self.centre))
    }

    /// The direction of point `index` from the centre.
    pub fn angle(&self, index: usize) -> f64 {
        self.offset(&self.set.points()[index].disc.to_gaussian()).arg()
    }

    /// The point at `distance` from singular point `index`, `skew` radians off the way to the centre.
    pub fn beside(&self, index: usize, distance: Mag, skew: f64) -> Gaussian {
        let point = &self.set.points()[index];
        &middle(&point.disc, point.room) - &exact(Wide::polar(distance, self.angle(index) + skew))
    }

    /// Where sheets land at point `index`: a quarter of its room from it, and at least a fifth of
    /// its room inside its ring. The skew differs from point to point, so that no symmetry of the
    /// curve puts a path between two ports through a singular point.
    pub fn port(&self, index: usize) -> Gaussian {
        let skew = 0.15 + 0.3 * (index as f64 * 0.618034).fract();
        self.beside(index, self.set.points()[index].room.shift(-2), skew)
    }

    /// A polyline from `from` to `to` that goes the short way around the centre, keeps clear of
    /// `obstacles` where it can, and is nowhere farther from the centre than its farther end.
    pub fn route(&self, from: &Gaussian, to: &Gaussian, obstacles: &[Ball]) -> Vec<Gaussian> {
        let (start, end) = (self.offset(from), self.offset(to));
        let turn = (end.arg() - start.arg() + PI).rem_euclid(TAU) - PI;
        let pieces = (turn.abs() / 0.8).ceil().max(1.0);
        let (inner, outer) = (start.abs().log2(), end.abs().log2());
        let corner = |k: usize| {
            let share = k as f64 / pieces;
            &self.centre
                + &exact(Wide::polar(
                    Mag::exp2(inner + share * (outer - inner) - 0.03),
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

    /// A vertex beside the leg, if the leg grazes an obstacle.
    fn bend(&self, from: &Gaussian, to: &Gaussian, obstacles: &[Ball]) -> Option<Gaussian> {
        if from == to || !grazes(from, to, obstacles) {
            return None;
        }
        let (leg, distance) = (to - from, |z: &Gaussian| (z - &self.centre).norm());
        let reach = distance(from).max(distance(to));
        let candidates =
            [13, -13, 7, -7, 3, -3].map(|side| from + &(&leg * &Gaussian::new((1, 2), (side, 64))));
        let inside = || candidates.iter().filter(|vertex| distance(vertex) < reach);
        inside()
            .find(|vertex| !grazes(from, vertex, obstacles) && !grazes(vertex, to, obstacles))
            .or(inside().next())
            .cloned()
    }
}

/// Whether the leg passes an obstacle at under a fiftieth of the distance to its nearer end.
fn grazes(from: &Gaussian, to: &Gaussian, obstacles: &[Ball]) -> bool {
    let (back, bits) = (rough(&(to - from)).inv(), 64 + from.bits().max(to.bits()));
    let (from, to) = (Ball::exact(from, bits), Ball::exact(to, bits));
    obstacles.iter().any(|obstacle| {
        let (ahead, behind) =
            ((obstacle - &from).to_wide() * back, (&to - obstacle).to_wide() * back);
        ahead.arg().abs() < 0.02 && behind.arg().abs() < 0.02
    })
}
