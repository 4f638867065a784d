//! The complete list of the singular points.

mod geometry;

use crate::rejection::require;
use crate::tuning::{GUARD_BITS, ROUGH_BITS, SPARE_BITS};
use crate::{Rejection, Result};
use branch_ode::Surface;
use mpcore::binomial::resultant_powers;
use mpcore::{Ball, Budget, Centre, Curve, Gaussian, Isolation, Mag, Poly};
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// How an error message names this computation.
const WHAT: &str = "a comparison in the checker";

/// A curve and a centre, with a proved list of the roots of the resultant of `f` and `f_w`.
/// Away from those, every sheet is holomorphic and meets no other.
///
/// The points are numbered from 0, factor by factor. All of them lie in the centre's plane.
#[doc(alias = "discriminant_locus")]
pub struct Locus {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    surface: Surface,
    pub(crate) factors: Vec<(Isolation, usize)>,
    roots: Vec<RootIndex>,
    /// The number of the centre in the list, if it is an irrational singular point. A rational
    /// centre is never listed.
    centre_number: Option<usize>,
    pub(crate) centre_is_singular: bool,
    /// For each point, bounds on its distance from the centre.
    distances: Vec<Interval>,
    /// The discs that were narrowed, by point and precision.
    narrowed: Mutex<HashMap<(usize, u32), Ball>>,
    pub(crate) budget: Budget,
}

/// The factor of which a point is a root, and the index of its disc.
#[derive(Clone, Copy)]
struct RootIndex {
    factor: usize,
    disc: usize,
}

/// Bounds on a distance.
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    pub lower: Mag,
    pub upper: Mag,
}

/// A point that is known to any precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "algebraic_point")]
pub enum Place {
    /// The centre of a [`Locus`].
    Centre,
    /// The singular point with this number.
    Point(usize),
}

/// A place, or an exact point.
#[derive(Clone, Copy)]
pub(crate) enum Location<'a> {
    At(Place),
    Exactly(&'a Gaussian),
}

/// The centre, as a location.
pub(crate) const CENTRE: Location = Location::At(Place::Centre);

impl Locus {
    /// Checks that the resultant is a constant times the product of these factors, each raised to
    /// its multiplicity, and of a power of `z - centre` if the centre is rational. The budget also
    /// applies to all later checks.
    pub fn new(
        curve: &Curve,
        centre: &Centre,
        factors: Vec<(Isolation, usize)>,
        budget: &Budget,
    ) -> Result<Self> {
        centre.verify(budget)?;
        let plane = centre.plane(curve);
        let vanishes_at_centre = check_resultant(&plane, centre, &factors, budget)?;
        let count = |factor: usize| factors[factor].0.discs().len();
        let roots = (0..factors.len())
            .flat_map(|k| (0..count(k)).map(move |j| RootIndex { factor: k, disc: j }))
            .collect();
        let mut locus = Self {
            curve: curve.clone(),
            centre: centre.clone(),
            surface: Surface::new(&plane),
            factors,
            roots,
            centre_number: None,
            centre_is_singular: vanishes_at_centre,
            distances: Vec::new(),
            narrowed: Mutex::default(),
            budget: *budget,
        };
        locus.centre_number = locus.find_centre()?;
        locus.centre_is_singular |= locus.centre_number.is_some();
        let centre = locus.ball(CENTRE, GUARD_BITS)?;
        let bounds = |offset: Ball| Interval { lower: offset.lower(), upper: offset.upper() };
        locus.distances = (0..locus.roots.len()).map(|k| bounds(locus.disc(k) - &centre)).collect();
        Ok(locus)
    }

    /// Finds an irrational centre in the list. Among the roots of the factor that vanishes there,
    /// it is the only one whose disc can contain it.
    fn find_centre(&self) -> Result<Option<usize>> {
        let Centre::Root(centre) = &self.centre else { return Ok(None) };
        for (factor, (isolation, _)) in self.factors.iter().enumerate() {
            if centre.is_root_of(isolation.polynomial(), &self.budget)? {
                return Ok(Some(self.budget.climb(GUARD_BITS, WHAT, |bits| {
                    let centre = self.ball(CENTRE, bits)?;
                    let own = (0..self.roots.len()).filter(|&k| self.roots[k].factor == factor);
                    Ok(mpcore::only(own.filter(|&k| self.disc(k).overlaps(&centre))))
                })?));
            }
        }
        Ok(None)
    }

    /// The curve in the centre's plane. The checker accepts only steps that were proved on this
    /// surface.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The numbers of the singular points other than the centre.
    pub(crate) fn points(&self) -> impl Iterator<Item = usize> {
        (0..self.roots.len()).filter(|&k| self.centre_number != Some(k))
    }

    pub(crate) fn point(&self, number: usize) -> Result<Place> {
        let exists = number < self.roots.len() && self.centre_number != Some(number);
        require(exists, Rejection::Malformed("there is no such singular point"))?;
        Ok(Place::Point(number))
    }

    /// Bounds on a point's distance from the centre. They decide most comparisons without
    /// refinement.
    pub(crate) fn distance_bounds(&self, number: usize) -> Interval {
        self.distances[number]
    }

    pub(crate) fn factor_index(&self, number: usize) -> usize {
        self.roots[number].factor
    }

    pub(crate) fn factor(&self, number: usize) -> &Poly {
        self.factors[self.roots[number].factor].0.polynomial()
    }

    pub(crate) fn disc(&self, number: usize) -> &Ball {
        let RootIndex { factor, disc } = self.roots[number];
        &self.factors[factor].0.discs()[disc]
    }

    /// A place as text for a message.
    pub(crate) fn name(&self, place: Place) -> String {
        self.ball(Location::At(place), GUARD_BITS)
            .map_or(format!("{place:?}"), |ball| ball.to_string())
    }

    /// An enclosure of the location, whose radius tends to zero as `bits` grows.
    pub(crate) fn ball(&self, location: Location, bits: u32) -> mpcore::Result<Ball> {
        let working = bits.saturating_add(GUARD_BITS);
        match (location, &self.centre) {
            (Location::Exactly(z), _) => Ok(Ball::exact(z, working)),
            (Location::At(Place::Point(k)), _) if bits <= ROUGH_BITS => Ok(self.disc(k).clone()),
            (Location::At(Place::Point(k)), _) => self.narrow(k, bits),
            (_, Centre::Root(root)) if bits <= ROUGH_BITS => Ok(root.disc().clone()),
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
    pub(crate) fn offset(&self, a: Location, b: Location, bits: u32) -> mpcore::Result<Ball> {
        Ok(&self.ball(a, bits)? - &self.ball(b, bits)?)
    }

    /// A ball around `a - b`, which is not zero, with `accuracy` certain bits.
    pub(crate) fn sharp_offset(&self, a: Location, b: Location, accuracy: u32) -> Result<Ball> {
        Ok(self.budget.climb(
            accuracy.saturating_add(SPARE_BITS).max(ROUGH_BITS),
            WHAT,
            |bits| {
                let offset = self.offset(a, b, bits)?;
                Ok((offset.accuracy() >= i64::from(accuracy))
                    .then(|| offset.with_bits(offset.bits().max(bits))))
            },
        )?)
    }

    /// A ball around a singular point minus the centre, with `bits` certain bits.
    pub fn offset_of(&self, point: usize, bits: u32) -> Result<Ball> {
        self.sharp_offset(Location::At(self.point(point)?), CENTRE, bits)
    }
}

/// Checks that the resultant is a constant times the factors, each to its multiplicity, and a power of
/// `z - centre` if that is rational. Returns whether that power is positive.
///
/// The resultant is known as a product of powers of coprime polynomials, of which there is usually just one. Each
/// factor is divided out of them exactly, as often as it goes.
fn check_resultant(
    plane: &Curve,
    centre: &Centre,
    factors: &[(Isolation, usize)],
    budget: &Budget,
) -> Result<bool> {
    let mut powers = resultant_powers(plane, budget)?;
    let mut vanishes_at_centre = false;
    for (base, _) in &mut powers {
        let rest = centre.exact().map_or(base.clone(), |c| base.without_root(&c));
        vanishes_at_centre |= rest.degree() < base.degree();
        *base = rest;
    }
    for (isolation, multiplicity) in factors {
        let factor = isolation.polynomial();
        let is_proper = factor.degree() > 0 && *multiplicity > 0;
        require(is_proper, Rejection::Points("a factor is constant"))?;
        let mut left = *multiplicity;
        for (base, exponent) in &mut powers {
            while left >= *exponent {
                budget.check(WHAT)?;
                let Some(quotient) = base.divide(factor).filter(|rest| !rest.is_zero()) else {
                    break;
                };
                *base = quotient;
                left -= *exponent;
            }
        }
        require(left == 0, Rejection::Points("a factor does not divide the resultant"))?;
    }
    let is_used_up = powers.iter().all(|(base, _)| base.degree() == 0 && !base.is_zero());
    require(is_used_up, Rejection::Points("the factors do not make up the resultant"))?;
    Ok(vanishes_at_centre)
}
