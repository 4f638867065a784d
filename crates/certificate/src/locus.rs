//! The singular points, with none missed, and all the geometry that involves them.
//!
//! Every comparison here is of true values. The balls narrow until they decide it, which is the only
//! freedom that the checker has.

use crate::rejection::require;
use crate::{Rejection, Result};
use branch_ode::Surface;
use mpcore::{Ball, Budget, Centre, Curve, Gaussian, Isolation, Mag, Poly};
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// The first rung of every comparison, at which the discs are used as they are.
const ROUGH: u32 = 32;
/// The bits beyond a rung's with which exact numbers are converted.
const GUARD: u32 = 64;
const WHAT: &str = "a comparison in the checker";

/// A curve and a centre, with a proved list of the roots of the resultant of `f` and `f_w`.
/// Away from those, every sheet is holomorphic and meets no other.
///
/// The points are numbered from 0, factor by factor. All of them lie in the centre's plane.
pub struct Locus {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    surface: Surface,
    pub(crate) factors: Vec<(Isolation, usize)>,
    /// Each point's factor, and its place among that factor's discs.
    roots: Vec<(usize, usize)>,
    /// The listed point that is an irrational centre. A rational one is not listed.
    own_point: Option<usize>,
    pub(crate) centre_is_singular: bool,
    /// For each point, bounds on its distance from the centre.
    distances: Vec<(Mag, Mag)>,
    /// The discs that were narrowed, by point and precision.
    narrowed: Mutex<HashMap<(usize, u32), Ball>>,
    pub(crate) budget: Budget,
}

/// A point that is known to any precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The centre of a [`Locus`].
    Centre,
    /// Its singular point of this number.
    Point(usize),
}

/// A place, or an exact point.
#[derive(Clone, Copy)]
pub(crate) enum Spot<'a> {
    At(Place),
    Exactly(&'a Gaussian),
}

pub(crate) const CENTRE: Spot = Spot::At(Place::Centre);

impl Locus {
    /// Checks that the resultant is a constant times the product of these factors, each to its
    /// multiplicity, and a power of `z - centre` if that is rational. The budget is that of all
    /// later checks too.
    pub fn new(
        curve: &Curve,
        centre: &Centre,
        factors: Vec<(Isolation, usize)>,
        budget: &Budget,
    ) -> Result<Self> {
        centre.verify(budget)?;
        let plane = centre.plane(curve);
        let resultant = plane.resultant(budget)?;
        let mut rest = centre.exact().map_or(resultant.clone(), |c| resultant.without_root(&c));
        let vanishes_at_centre = rest.degree() < resultant.degree();
        for (isolation, multiplicity) in &factors {
            let factor = isolation.polynomial();
            require(
                factor.degree() > 0 && *multiplicity > 0,
                Rejection::Points("a factor is constant"),
            )?;
            for _ in 0..*multiplicity {
                budget.check(WHAT)?;
                rest = rest
                    .divide(factor)
                    .filter(|quotient| !quotient.is_zero())
                    .ok_or(Rejection::Points("a factor does not divide the resultant"))?;
            }
        }
        require(
            rest.degree() == 0 && !rest.is_zero(),
            Rejection::Points("the factors do not make up the resultant"),
        )?;
        let count = |factor: usize| factors[factor].0.discs().len();
        let roots = (0..factors.len()).flat_map(|k| (0..count(k)).map(move |j| (k, j))).collect();
        let mut locus = Self {
            curve: curve.clone(),
            centre: centre.clone(),
            surface: Surface::new(&plane),
            factors,
            roots,
            own_point: None,
            centre_is_singular: vanishes_at_centre,
            distances: Vec::new(),
            narrowed: Mutex::default(),
            budget: *budget,
        };
        locus.own_point = locus.find_centre()?;
        locus.centre_is_singular |= locus.own_point.is_some();
        let centre = locus.ball(CENTRE, GUARD)?;
        let bounds = |offset: Ball| (offset.lower(), offset.upper());
        locus.distances = (0..locus.roots.len()).map(|k| bounds(locus.disc(k) - &centre)).collect();
        Ok(locus)
    }

    /// The listed point that is an irrational centre: of the factor that vanishes there, the only
    /// root whose disc it can be in.
    fn find_centre(&self) -> Result<Option<usize>> {
        let Centre::Root(centre) = &self.centre else { return Ok(None) };
        for (factor, (isolation, _)) in self.factors.iter().enumerate() {
            if centre.is_root_of(isolation.polynomial(), &self.budget)? {
                return Ok(Some(self.budget.climb(GUARD, WHAT, |bits| {
                    let centre = self.ball(CENTRE, bits)?;
                    let own = (0..self.roots.len()).filter(|&k| self.roots[k].0 == factor);
                    let mut near = own.filter(|&k| self.disc(k).overlaps(&centre));
                    Ok(near.next().filter(|_| near.next().is_none()))
                })?));
            }
        }
        Ok(None)
    }

    /// The curve in the centre's plane. Steps count only if they were taken over this surface.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The numbers of the singular points other than the centre.
    pub(crate) fn points(&self) -> impl Iterator<Item = usize> {
        (0..self.roots.len()).filter(|&k| self.own_point != Some(k))
    }

    pub(crate) fn point(&self, number: usize) -> Result<Place> {
        let exists = number < self.roots.len() && self.own_point != Some(number);
        require(exists, Rejection::Malformed("there is no such singular point"))?;
        Ok(Place::Point(number))
    }

    /// Bounds on a point's distance from the centre, which spare most comparisons.
    pub(crate) fn distance_bounds(&self, number: usize) -> (Mag, Mag) {
        self.distances[number]
    }

    pub(crate) fn factor(&self, number: usize) -> &Poly {
        self.factors[self.roots[number].0].0.polynomial()
    }

    pub(crate) fn disc(&self, number: usize) -> &Ball {
        let (factor, root) = self.roots[number];
        &self.factors[factor].0.discs()[root]
    }

    /// A place as people read it.
    pub(crate) fn name(&self, place: Place) -> String {
        self.ball(Spot::At(place), GUARD).map_or(format!("{place:?}"), |ball| ball.to_string())
    }

    /// A ball around the spot, which shrinks to it as `bits` grows.
    pub(crate) fn ball(&self, spot: Spot, bits: u32) -> mpcore::Result<Ball> {
        let working = bits.saturating_add(GUARD);
        match (spot, &self.centre) {
            (Spot::Exactly(z), _) => Ok(Ball::exact(z, working)),
            (Spot::At(Place::Point(k)), _) if bits <= ROUGH => Ok(self.disc(k).clone()),
            (Spot::At(Place::Point(k)), _) => self.narrow(k, bits),
            (_, Centre::Root(root)) if bits <= ROUGH => Ok(root.disc().clone()),
            (_, Centre::Root(root)) => root.approximate(bits, &self.budget),
            (_, centre) => centre.approximate(working, &self.budget),
        }
    }

    fn narrow(&self, number: usize, bits: u32) -> mpcore::Result<Ball> {
        let known = || self.narrowed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(ball) = known().get(&(number, bits)) {
            return Ok(ball.clone());
        }
        let ball = self.factor(number).narrow_root(self.disc(number), bits, &self.budget)?;
        known().insert((number, bits), ball.clone());
        Ok(ball)
    }

    /// A ball around `a - b`.
    pub(crate) fn offset(&self, a: Spot, b: Spot, bits: u32) -> mpcore::Result<Ball> {
        Ok(&self.ball(a, bits)? - &self.ball(b, bits)?)
    }

    /// A ball around `a - b`, which is not zero, with `accuracy` certain bits.
    pub(crate) fn sharp_offset(&self, a: Spot, b: Spot, accuracy: u32) -> Result<Ball> {
        Ok(self.budget.climb(accuracy.saturating_add(8).max(ROUGH), WHAT, |bits| {
            let offset = self.offset(a, b, bits)?;
            Ok((offset.accuracy() >= i64::from(accuracy))
                .then(|| offset.with_bits(offset.bits().max(bits))))
        })?)
    }

    /// A ball around a singular point minus the centre, with `bits` certain bits.
    pub fn offset_of(&self, point: usize, bits: u32) -> Result<Ball> {
        self.sharp_offset(Spot::At(self.point(point)?), CENTRE, bits)
    }

    /// Whether the real part of the number that `value` encloses at every precision is positive.
    pub(crate) fn is_positive(&self, value: impl Fn(u32) -> mpcore::Result<Ball>) -> Result<bool> {
        Ok(self.budget.climb(ROUGH, WHAT, |bits| Ok(sign(&value(bits)?)))?)
    }

    /// Whether `near` is nearer to `from` than `far` is, by more than `slack`.
    pub(crate) fn is_nearer(&self, from: Spot, near: Spot, far: Spot, slack: Mag) -> Result<bool> {
        let rough = |to: Spot| self.offset(to, from, ROUGH);
        if rough(near)?.upper() + slack < rough(far)?.lower() {
            return Ok(true);
        }
        self.is_positive(|bits| {
            let distance = |to: Spot| {
                self.offset(to, from, bits).map(|x| x.with_bits(x.bits().max(bits)).abs())
            };
            Ok(&(&distance(far)? - &distance(near)?) - &real(slack))
        })
    }

    /// A rough upper bound on the distance from `place` to each of the corners.
    pub(crate) fn extent(&self, place: Place, corners: &[Gaussian]) -> Result<Mag> {
        let here = self.ball(Spot::At(place), ROUGH)?;
        let distances =
            corners.iter().map(|z| Ball::exact(z, here.bits().max(GUARD)).farthest(&here));
        Ok(distances.fold(Mag::ZERO, Mag::max))
    }

    /// Whether some disc around `place` holds the corners, with `slack` to spare, and neither the
    /// centre nor a singular point other than `place` itself.
    pub(crate) fn is_alone(&self, place: Place, corners: &[Gaussian], slack: Mag) -> Result<bool> {
        let here = Spot::At(place);
        let radius = self.extent(place, corners)? + slack;
        let is_clear = |other: &Place| match (place, *other) {
            (Place::Centre, Place::Point(k)) => self.distances[k].0 > radius,
            (Place::Point(j), Place::Point(k)) => {
                let (a, b) = (self.distances[j], self.distances[k]);
                let gap = b.0.sub_down(a.1).max(a.0.sub_down(b.1));
                gap > radius || (self.disc(k) - self.disc(j)).lower() > radius
            }
            _ => false,
        };
        let others = self.points().map(Place::Point).chain([Place::Centre]);
        for other in others.filter(|other| *other != place && !is_clear(other)) {
            for corner in corners {
                if !self.is_nearer(here, Spot::Exactly(corner), Spot::At(other), slack)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether the polygon is closed and goes around `place` exactly once, anticlockwise on every side.
    pub(crate) fn winds_once(&self, place: Place, corners: &[Gaussian]) -> Result<bool> {
        if corners.first() != corners.last() || corners.windows(2).any(|side| side[0] == side[1]) {
            return Ok(false);
        }
        Ok(self.budget.climb(ROUGH, WHAT, |bits| {
            let ball = self.ball(Spot::At(place), bits)?;
            let arm = |corner: &Gaussian| &Ball::exact(corner, ball.bits() + bits) - &ball;
            for side in corners.windows(2) {
                match sign(&(&arm(&side[1]) * &arm(&side[0]).conj()).imaginary_part()) {
                    Some(true) => {}
                    not_or_not_yet => return Ok(not_or_not_yet),
                }
            }
            // No side meets the ball, so its midpoint is wound around as often as the place is: once
            // for each side that rises past it.
            let height = ball.to_gaussian().im;
            let rises = |side: &&[Gaussian]| side[0].im < height && height <= side[1].im;
            Ok(Some(corners.windows(2).filter(rises).count() == 1))
        })?)
    }
}

/// Whether the real part is positive, if the ball tells.
fn sign(x: &Ball) -> Option<bool> {
    let x = x.real_part();
    (x.is_zero() || !x.may_be_zero()).then(|| *x.re() > 0)
}

/// A ball around a bound.
pub(crate) fn real(x: Mag) -> Ball {
    Ball::new(x.to_float(), Mag::ZERO.to_float(), Mag::ZERO)
}
