//! The continuation of one sheet along a polyline, by the prover or by another tracker.

use crate::paths::geometry::{dyadic_centre, square, to_wide};
use crate::tuning::DOUBLE_BITS;
use branch_ode::{Prover, Step, Surface, Tracker};
use mpcore::{Ball, Budget, Gaussian, Mag, Result};
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

/// Continues sheets on a surface, and counts the work that this takes.
pub(crate) struct Carrier<'a> {
    pub surface: &'a Surface,
    /// `None` stands for the prover, whose steps the checker can read.
    tracker: Option<&'a dyn Tracker>,
    pub budget: &'a Budget,
    pub steps: AtomicUsize,
    pub bits: AtomicU32,
}

/// The value at the end of a non-empty list of steps.
pub(crate) fn end(steps: &[Step]) -> &Ball {
    steps[steps.len() - 1].end()
}

/// Whether a loop ends on another sheet than it starts on.
pub(crate) fn permutes(around: &[Step]) -> bool {
    !end(around).overlaps(around[0].start())
}

impl<'a> Carrier<'a> {
    pub fn new(surface: &'a Surface, tracker: Option<&'a dyn Tracker>, budget: &'a Budget) -> Self {
        Self { surface, tracker, budget, steps: 0.into(), bits: DOUBLE_BITS.into() }
    }

    fn tally(&self, steps: usize, bits: u32) {
        self.steps.fetch_add(steps, Relaxed);
        self.bits.fetch_max(bits, Relaxed);
    }

    /// The steps along `route`. Another tracker returns no steps, so a step of length zero is
    /// placed at each end.
    pub fn carry(&self, route: &[Gaussian], sheet: &Ball) -> Result<Vec<Step>> {
        let Some(tracker) = self.tracker else { return self.prove(route, Mag::ZERO, sheet) };
        let carried = tracker.carry(self.surface, route, sheet, self.budget)?;
        self.tally(carried.steps, carried.bits);
        Ok(vec![self.pin(&route[0], sheet)?, self.pin(&route[route.len() - 1], &carried.value)?])
    }

    /// The prover's steps along `route`, with this margin.
    pub fn prove(&self, route: &[Gaussian], margin: Mag, sheet: &Ball) -> Result<Vec<Step>> {
        let steps = Prover.steps(self.surface, route, margin, sheet, self.budget)?;
        self.tally(steps.len(), steps.iter().map(Step::bits).max().unwrap_or(0));
        Ok(steps)
    }

    /// A step of length zero that isolates the root. Two such steps that overlap lie on the same
    /// sheet.
    pub fn pin(&self, z: &Gaussian, sheet: &Ball) -> Result<Step> {
        let route = std::slice::from_ref(z);
        Ok(Prover.steps(self.surface, route, Mag::ZERO, sheet, self.budget)?.swap_remove(0))
    }

    /// A step of length zero that proves the sheet holomorphic on a disc of radius up to `most`
    /// around `z`, if that is quick to prove.
    pub fn disc(&self, z: &Gaussian, sheet: &Ball, most: Mag) -> Option<Step> {
        self.tracker
            .is_none()
            .then(|| Prover.quick_disc(self.surface, z, sheet, most, self.budget))?
    }

    /// The loop through `approach` around the point in `disc`. `approach` must be within a third of
    /// the point's separation, and at least a thousand radii away from the disc.
    pub fn encircle(&self, disc: &Ball, approach: &Gaussian, sheet: &Ball) -> Result<Vec<Step>> {
        let distance = to_wide(&(approach - &disc.to_gaussian())).abs();
        self.carry(&square(&dyadic_centre(disc, distance), approach), sheet)
    }

    /// Steps that prove the sheet holomorphic on the line from `from` and on all of `disc`, if that
    /// is quick to prove.
    pub fn cover(&self, from: &Gaussian, sheet: &Ball, disc: &Ball) -> Result<Option<Vec<Step>>> {
        match self.tracker {
            Some(tracker) => {
                Ok(tracker.covers(self.surface, from, sheet, disc, self.budget)?.then(Vec::new))
            }
            None => Prover.cover(self.surface, from, sheet, disc, self.budget),
        }
    }
}
