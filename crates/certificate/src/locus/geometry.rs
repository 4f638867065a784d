//! Comparisons of distances and directions that involve singular points.
//!
//! Every comparison is decided for the true values. The enclosures are narrowed until they decide
//! it, which is the only choice that the checker makes.

use super::{Interval, Location, Locus, Place, WHAT};
use crate::rejection::require;
use crate::tuning::{GUARD_BITS, ROUGH_BITS, SPARE_BITS};
use crate::{Rejection, Result};
use mpcore::{Ball, Gaussian, Mag};

impl Locus {
    /// Whether the real part of the number that `value` encloses at every precision is positive.
    pub(crate) fn is_positive(&self, value: impl Fn(u32) -> mpcore::Result<Ball>) -> Result<bool> {
        Ok(self.budget.climb(ROUGH_BITS, WHAT, |bits| Ok(has_positive_real_part(&value(bits)?)))?)
    }

    /// Whether `near` is nearer to `from` than `far` is, by more than `slack`.
    pub(crate) fn is_nearer(
        &self,
        from: Location,
        near: Location,
        far: Location,
        slack: Mag,
    ) -> Result<bool> {
        let rough = |to: Location| self.offset(to, from, ROUGH_BITS);
        if rough(near)?.upper() + slack < rough(far)?.lower() {
            return Ok(true);
        }
        self.is_positive(|bits| {
            let distance = |to: Location| {
                self.offset(to, from, bits).map(|x| x.with_bits(x.bits().max(bits)).abs())
            };
            Ok(&(&distance(far)? - &distance(near)?) - &Ball::from(slack))
        })
    }

    /// A rough upper bound on the distance from `place` to each of the corners.
    pub(crate) fn extent(&self, place: Place, corners: &[Gaussian]) -> Result<Mag> {
        let here = self.ball(Location::At(place), ROUGH_BITS)?;
        let distances =
            corners.iter().map(|z| Ball::exact(z, here.bits().max(GUARD_BITS)).farthest(&here));
        Ok(distances.fold(Mag::ZERO, Mag::max))
    }

    /// Whether the corners lie in a disc around `place` that, when its radius is increased by
    /// `slack`, contains no other singular point, nor the centre. The cost is linear in the number
    /// of points.
    pub(crate) fn is_isolated(
        &self,
        place: Place,
        corners: &[Gaussian],
        slack: Mag,
    ) -> Result<bool> {
        let here = Location::At(place);
        let radius = self.extent(place, corners)? + slack;
        let is_clear = |other: &Place| match (place, *other) {
            (Place::Centre, Place::Point(k)) => self.distances[k].lower > radius,
            (Place::Point(j), Place::Point(k)) => {
                let (a, b) = (self.distances[j], self.distances[k]);
                let gap = b.lower.sub_down(a.upper).max(a.lower.sub_down(b.upper));
                gap > radius || (self.disc(k) - self.disc(j)).lower() > radius
            }
            _ => false,
        };
        let others = self.points().map(Place::Point).chain([Place::Centre]);
        for other in others.filter(|other| *other != place && !is_clear(other)) {
            for corner in corners {
                if !self.is_nearer(here, Location::Exactly(corner), Location::At(other), slack)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The numbers of the `k`-th roots of a singular point of `divisor`, which is a curve `G` such
    /// that `G(z^k, w)` divides this one.
    ///
    /// All `k` roots are singular points of this curve, so they are in its list. When enclosures have
    /// excluded all but `k` points of the list, those that remain are the roots.
    pub(crate) fn roots_of(&self, divisor: &Self, point: usize, k: u32) -> Result<Vec<usize>> {
        let distance = divisor.offset_of(point, SPARE_BITS)?.abs();
        let may_be_as_far = |&candidate: &usize| {
            let Interval { lower, upper } = self.distance_bounds(candidate);
            Ball::from(lower).hull(&Ball::from(upper)).pow(k.into()).overlaps(&distance)
        };
        let mut left: Vec<usize> = self.points().filter(may_be_as_far).collect();
        self.budget.climb(SPARE_BITS, "which singular point limits a branch", |bits| {
            let image = divisor.offset_of(point, bits)?;
            for candidate in std::mem::take(&mut left) {
                let is_possible = self.offset_of(candidate, bits)?.pow(k.into()).overlaps(&image);
                left.extend(is_possible.then_some(candidate));
            }
            Ok((left.len() <= k as usize).then_some(()))
        })?;
        require(left.len() == k as usize, Rejection::Points("a point of a divisor")).map(|()| left)
    }

    /// Whether the polygon is closed and goes around `place` exactly once, anticlockwise on every side.
    pub(crate) fn winds_once(&self, place: Place, corners: &[Gaussian]) -> Result<bool> {
        if corners.first() != corners.last() || corners.windows(2).any(|side| side[0] == side[1]) {
            return Ok(false);
        }
        Ok(self.budget.climb(ROUGH_BITS, WHAT, |bits| {
            let ball = self.ball(Location::At(place), bits)?;
            let arm = |corner: &Gaussian| &Ball::exact(corner, ball.bits() + bits) - &ball;
            for side in corners.windows(2) {
                let sine = (&arm(&side[1]) * &arm(&side[0]).conj()).imaginary_part();
                match has_positive_real_part(&sine) {
                    Some(true) => {}
                    not_or_not_yet => return Ok(not_or_not_yet),
                }
            }
            // No side meets the ball, so its midpoint has the same winding number as the place.
            // That is the number of sides that cross its height upwards.
            let height = ball.to_gaussian().im;
            let rises = |side: &&[Gaussian]| side[0].im < height && height <= side[1].im;
            Ok(Some(corners.windows(2).filter(rises).count() == 1))
        })?)
    }
}

/// Whether the real part is positive, or `None` if the ball does not decide it.
fn has_positive_real_part(x: &Ball) -> Option<bool> {
    let x = x.real_part();
    (x.is_zero() || !x.may_be_zero()).then(|| *x.re() > 0)
}
