//! One straight line of a user's path: the singular points on it, and the pieces that pass them.

use crate::paths::arrival::LocalBasis;
use crate::paths::carrier::{Carrier, end, permutes};
use crate::paths::geometry::power_below;
use crate::tuning::{APPROACH_SHIFT, DOUBLE_BITS, ROUGH_BITS, paths::*};
use certificate::{Germ, Locus, Piece};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result, bits_for};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::cmp::Ordering;

/// The number of bits to which a singular point must agree with a line through these points to
/// count as lying on it.
pub(crate) fn incidence_bits(set: &SingularSet, points: &[&Gaussian]) -> u32 {
    MIN_INCIDENCE_BITS
        + INCIDENCE_BITS_PER_INPUT_BIT
            * (points.iter().map(|z| z.bits()).sum::<u32>() + set.curve().bits())
}

pub(crate) fn singular_corner(at: &Gaussian) -> Error {
    Error::Invalid(format!("the path turns at the singular point {at}: move that corner"))
}

/// The value of a branch at its own centre.
pub(crate) fn value_at_centre(
    basis: &Basis,
    index: usize,
    digits: u32,
    place: &str,
    budget: &Budget,
) -> Result<Ball> {
    match basis.branch(index)?.leading_exponent().cmp0() {
        Ordering::Less => Err(Error::Invalid(format!("the branch has a pole at {place}"))),
        Ordering::Greater => Ok(Ball::zero(DOUBLE_BITS)),
        Ordering::Equal => Ok(basis.enclosures(index, 1, digits, budget)?.coefficients[0].clone()),
    }
}

/// The number 1, at a precision too low to raise that of any result.
fn one() -> Ball {
    Ball::integer(1, 2)
}

/// The search's enclosure of the sheet, and the singular points that it has passed by detours.
pub(crate) struct TrackedSheet {
    pub sheet: Ball,
    pub passed: Vec<Ball>,
}

/// A straight line in the plane of `set`.
pub(crate) struct Line<'a> {
    pub set: &'a SingularSet,
    pub locus: &'a Locus,
    /// The number in `locus` of each point of `set`.
    pub numbers: &'a [usize],
    pub carrier: &'a Carrier<'a>,
    pub from: &'a Gaussian,
    pub to: &'a Gaussian,
    /// A bound on the distance of `from` from the requested line.
    pub margin: Mag,
}

/// A singular point that cannot be distinguished from a point of the line.
struct Incidence {
    index: usize,
    disc: Ball,
    /// How far along the line it is, from 0 to 1.
    share: Ball,
}

impl Line<'_> {
    fn point(&self, share: &Gaussian) -> Gaussian {
        self.from + &(&(self.to - self.from) * share)
    }

    fn length(&self) -> Mag {
        Ball::exact(&(self.to - self.from), ROUGH_BITS).upper()
    }

    /// The end, in the user's plane.
    fn named_end(&self) -> Gaussian {
        let at_infinity = *self.set.centre() == Centre::Infinity;
        if at_infinity { self.to.inv().unwrap_or_default() } else { self.to.clone() }
    }

    /// The singular point at the end, if there is one.
    fn singular_end(&self) -> Option<usize> {
        let bits = incidence_bits(self.set, &[self.from, self.to]);
        self.set.points().iter().position(|point| {
            point.disc.farthest(&Ball::exact(self.to, point.disc.bits() + bits))
                < point.room.shift(-APPROACH_SHIFT)
                && self.set.factors()[point.factor].polynomial.eval(self.to).is_zero()
        })
    }

    /// Point `index`, if it is on the line.
    fn incidence(&self, index: usize) -> Result<Option<Incidence>> {
        let budget = self.carrier.budget;
        let enough = incidence_bits(self.set, &[self.from, self.to]);
        let mut disc = self.set.points()[index].disc.clone();
        let mut bits = ROUGH_BITS;
        loop {
            let blurred = |x: &Gaussian| {
                Ball::exact(x, disc.bits() + bits).widen(self.margin.shift(MARGIN_SHIFT))
            };
            let share = &(&disc - &blurred(self.from)) / &blurred(&(self.to - self.from));
            let rest = &one() - &share;
            let outside = |x: &Ball| *x.re() < 0 && !x.real_part().may_be_zero();
            if !share.imaginary_part().may_be_zero() || outside(&share) || outside(&rest) {
                return Ok(None);
            }
            if bits >= enough
                && share.accuracy() > SHARE_ACCURACY
                && rest.accuracy() > SHARE_ACCURACY
            {
                return Ok(Some(Incidence { index, disc, share }));
            }
            bits = budget.raise(bits, "whether a singular point lies on the path")?;
            disc = self.set.refine(index, bits, budget)?;
        }
    }

    /// The pieces from the start to `stop`, which lies beyond every singular point on the line
    /// except one at its end.
    fn pieces(
        &self,
        stop: &Gaussian,
        at_end: Option<usize>,
        tracked: &mut TrackedSheet,
    ) -> Result<Vec<Piece>> {
        let others =
            (0..self.set.points().len()).filter(|&k| self.from != self.to && Some(k) != at_end);
        let mut incidences: Vec<Incidence> =
            others.filter_map(|k| self.incidence(k).transpose()).collect::<Result<_>>()?;
        incidences.sort_by(|a, b| a.share.re().total_cmp(b.share.re()));
        let mut pieces = Vec::new();
        let mut here = self.from.clone();
        for incidence in incidences {
            let clear = (self.set.points()[incidence.index].room / self.length())
                .min(incidence.share.lower())
                .min((&one() - &incidence.share).lower());
            let middle = incidence.share.to_gaussian().re;
            let step = power_below(clear.shift(-APPROACH_SHIFT));
            let past = [
                self.point(&Gaussian::real(middle.clone() - &step)),
                self.point(&Gaussian::new(&middle, &step)),
                self.point(&Gaussian::real(middle + step)),
            ];
            pieces.push(self.straight(&here, &past[0], tracked)?);
            pieces.push(self.detour(&incidence, &past, tracked)?);
            [.., here] = past;
        }
        pieces.push(self.straight(&here, stop, tracked)?);
        Ok(pieces)
    }

    fn straight(
        &self,
        from: &Gaussian,
        to: &Gaussian,
        tracked: &mut TrackedSheet,
    ) -> Result<Piece> {
        let steps = self.carrier.prove(&[from.clone(), to.clone()], self.margin, &tracked.sheet)?;
        tracked.sheet = end(&steps).clone();
        Ok(Piece::Straight(steps))
    }

    fn detour(
        &self,
        incidence: &Incidence,
        route: &[Gaussian],
        tracked: &mut TrackedSheet,
    ) -> Result<Piece> {
        let named = self.set.measure(incidence.index, ROUGH_BITS, self.carrier.budget)?.0;
        let around = self.carrier.encircle(&incidence.disc, &route[0], &tracked.sheet)?;
        if permutes(&around) {
            return Err(Error::Invalid(format!(
                "the path runs through the branch point {named:.15}, so the value depends on the side: give a path that goes around it"
            )));
        }
        let past = self.carrier.carry(route, &tracked.sheet)?;
        tracked.sheet = end(&past).clone();
        tracked.passed.push(named);
        Ok(Piece::Detour { point: self.numbers[incidence.index], around, past })
    }

    /// The germ at the end of a line that is not the last.
    pub fn pass<'g>(&self, germ: Germ<'g>, tracked: &mut TrackedSheet) -> Result<Germ<'g>> {
        if self.singular_end().is_some() {
            return Err(singular_corner(&self.named_end()));
        }
        Ok(germ.follow(&self.pieces(self.to, None, tracked)?)?)
    }

    /// The value at the end of the last line.
    pub fn finish(&self, germ: Germ, tracked: &mut TrackedSheet, digits: u32) -> Result<Ball> {
        let budget = self.carrier.budget;
        let Some(index) = self.singular_end() else {
            let germ = self.pass(germ, tracked)?;
            return self.carrier.surface.refine(self.to, germ.value()?, bits_for(digits), budget);
        };
        let separation = self.set.points()[index].room;
        let back = power_below((separation / self.length()).min(Mag::ONE).shift(-APPROACH_SHIFT));
        let approach = self.point(&Gaussian::real(1 - back));
        let centre = Centre::Point(self.to.clone());
        let local = LocalBasis::new(self.locus, self.numbers[index], &centre, &approach, budget)?;
        let mut pieces = self.pieces(&local.z, Some(index), tracked)?;
        let arrival = local.arrival(&tracked.sheet, self.margin, budget)?;
        pieces.extend(arrival.narrowing.map(|step| Piece::Straight(vec![step])));
        germ.follow(&pieces)?.arrive(&arrival.anchor)?;
        value_at_centre(&local.basis, arrival.index, digits, &self.named_end().to_string(), budget)
    }
}
