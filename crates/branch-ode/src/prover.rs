//! The rigorous tracker: it strings proved steps together, each as cheap as will do.
//!
//! A step is tried in doubles from the current chart. If rounding spoils it, a new chart is made
//! in multiple precision at the current point, which takes the cancellation out of the steps that
//! follow. If it is still far shorter than the sheet allows, as when two sheets run side by side,
//! it is taken wholly in multiple precision at a higher order.

use crate::model::newton;
use crate::step::{Enclosure, Fast, Fibre, Frame, Leg, Outset, Precise, Recentred, Scales, Step};
use crate::{Carried, Surface, Tracker, stride};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result};
use std::sync::Arc;

// The constants of this file are tuning: no proof depends on them.

/// The order of the steps in doubles.
const FAST_ORDER: usize = 10;
/// The steps after which a route is given up: it runs into a point where its sheet is singular.
const MAX_STEPS: usize = 400_000;
/// A sheet is taken not to reach over a disc once its steps have shrunk by this many bits.
const COVER_PATIENCE: i64 = 2;
/// In doubles, rounding may use `2^-FAST_SPARE` of the margin at the start of a step.
const FAST_SPARE: i64 = 12;
/// In multiple precision, this many bits and one more for each order.
const PRECISE_SPARE: i64 = 40;
/// Over a whole step in multiple precision, this many.
const STEP_SPARE: i64 = 10;
const WHAT: &str = "a step along a path";

/// Carries a sheet with every step enclosed over its whole length.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prover;

impl Prover {
    /// The steps that carry the root in `sheet` along `route`, each with this [margin](Leg::margin).
    /// A route that goes nowhere gets one step of no length.
    ///
    /// ```
    /// use branch_ode::{Prover, Surface, mpcore::{Ball, Budget, Gaussian, Mag}};
    /// let (surface, route) = (Surface::new(&"w^2 - z".parse()?), [1, 9].map(Gaussian::real));
    /// let steps = Prover.steps(&surface, &route, Mag::ZERO, &Ball::integer(-1, 53), &Budget::default())?;
    /// assert!(steps.windows(2).all(|pair| pair[1].isolates(pair[0].end())));
    /// assert!(steps[steps.len() - 1].end().contains(&Ball::integer(-3, 53)));
    /// # Ok::<(), branch_ode::mpcore::Error>(())
    /// ```
    pub fn steps(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        margin: Mag,
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Vec<Step>> {
        let mut walker = Walker::new(surface, sheet, budget);
        for ends in route.windows(2).filter(|ends| ends[0] != ends[1]) {
            // A leg that ends on a singular point would close in on it for ever.
            let depth = 4096 + 16 * (surface.curve().bits() + ends[1].bits());
            let leg = surface.leg(&ends[0], &ends[1], margin);
            if !walker.walk(&leg, budget.max_bits().min(depth).into())? {
                let to = Ball::exact(&ends[1], 64);
                return Err(Error::Undecided(
                    format!("the way to {to}, which seems to meet a singular point"),
                    Cause::Precision,
                ));
            }
        }
        match route.first() {
            Some(z) if walker.steps.is_empty() => Ok(vec![walker.stand(z)?]),
            _ => Ok(walker.steps),
        }
    }

    /// The steps that carry the root in `sheet` straight from `from` to the middle of `disc`, with a
    /// margin that covers the disc. `None` if that is not quickly done, which proves nothing.
    pub fn cover(
        &self,
        surface: &Surface,
        from: &Gaussian,
        sheet: &Ball,
        disc: &Ball,
        budget: &Budget,
    ) -> Result<Option<Vec<Step>>> {
        let leg = surface.leg(from, &disc.to_gaussian(), disc.rad());
        let mut walker = Walker::new(surface, sheet, budget);
        Ok((leg.from() != leg.to() && walker.walk(&leg, COVER_PATIENCE)?).then_some(walker.steps))
    }
}

impl Tracker for Prover {
    fn identity(&self) -> String {
        format!("prover {} {}", env!("SOURCE_HASH"), mpcore::SOURCE_HASH)
    }

    fn is_rigorous(&self) -> bool {
        true
    }

    fn carry(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Carried> {
        let steps = self.steps(surface, route, Mag::ZERO, sheet, budget)?;
        Ok(Carried {
            value: steps.last().map_or(sheet, Step::end).clone(),
            steps: steps.len(),
            bits: steps.iter().map(Step::bits).max().unwrap_or(53),
        })
    }

    fn covers(
        &self,
        surface: &Surface,
        from: &Gaussian,
        sheet: &Ball,
        disc: &Ball,
        budget: &Budget,
    ) -> Result<bool> {
        Ok(self.cover(surface, from, sheet, disc, budget)?.is_some())
    }
}

/// One sheet on its way.
pub(crate) struct Walker<'a> {
    surface: &'a Surface,
    budget: &'a Budget,
    /// A ball around the sheet where the first step starts.
    first: &'a Ball,
    steps: Vec<Step>,
    /// A chart of its own. Without one the surface's serves.
    recentred: Option<Recentred>,
    scales: Scales,
    order: usize,
    /// The step before which a higher order is not tried again, since it did not pay.
    next_trial: usize,
    bits: u32,
}

/// The rest of a leg.
struct Rest<'a> {
    leg: &'a Arc<Leg>,
    since: Rational,
    /// The radius of the disc that would cover it.
    left: Mag,
}

/// What came of a step's test.
struct Stride {
    /// `None` if the disc does not reach past the margin.
    step: Option<Step>,
    /// The radius of the disc, and the largest that the sheet seemed to allow.
    length: Mag,
    ideal: Mag,
}

impl<'a> Rest<'a> {
    fn new(leg: &'a Arc<Leg>, since: Rational) -> Self {
        let left = leg.reach(&Ball::exact(&Gaussian::real(1 - since.clone()), 64));
        Self { leg, since, left }
    }

    /// The step that an enclosure allows; `None` if rounding has left its end too wide for the next.
    fn stride<F: Frame>(&self, found: &Enclosure<F>, w_unit: i64, ideal: Mag) -> Option<Stride> {
        let until = stride::until(self.leg, &self.since, found.length(), self.left);
        let step = until.and_then(|until| found.step(until));
        let is_sharp = |step: &Step| found.tube().can_widen_to(step.end().rad().shift(-w_unit));
        step.as_ref().is_none_or(is_sharp).then_some(Stride { step, length: found.length(), ideal })
    }
}

impl<'a> Walker<'a> {
    pub fn new(surface: &'a Surface, sheet: &'a Ball, budget: &'a Budget) -> Self {
        Self {
            surface,
            budget,
            first: sheet,
            steps: Vec::new(),
            recentred: None,
            scales: Scales { z: Mag::ZERO, w: sheet.rad() },
            order: FAST_ORDER,
            next_trial: 0,
            bits: 128,
        }
    }

    /// A ball around the sheet at the current point.
    fn sheet(&self) -> &Ball {
        self.steps.last().map_or(self.first, Step::end)
    }

    /// A step of no length, whose start is [pinned](Surface::pin).
    pub fn stand(&mut self, z: &Gaussian) -> Result<Step> {
        let leg = self.surface.leg(z, z, Mag::ZERO);
        let rest = Rest::new(&leg, Rational::new());
        let first = self.first;
        let is_pinned = |step: &Step| step.pins(first);
        let fast = self.fast_outset(&rest, 0).and_then(|at| at.enclose(Mag::ZERO).step(1.into()));
        if let Some(step) = fast.filter(is_pinned) {
            return Ok(step);
        }
        loop {
            let step = self.precise_outset(&rest, 0)?.enclose(Mag::ZERO).step(1.into());
            match step.filter(is_pinned) {
                Some(step) => return Ok(step),
                None => self.bits = self.budget.raise(self.bits, WHAT)?,
            }
        }
    }

    /// Walks the leg. Gives up, with `false`, once the steps have shrunk to `2^-patience` of the first.
    fn walk(&mut self, leg: &Arc<Leg>, patience: i64) -> Result<bool> {
        let mut rest = Rest::new(leg, Rational::new());
        let mut first = None;
        let mut easy = 0;
        while self.steps.len() < MAX_STEPS {
            self.budget.check(WHAT)?;
            let Stride { step, length, ideal } = match self.fast_stride(&rest)? {
                Some(stride) => stride,
                None => self.precise_stride(&rest)?,
            };
            let Some(step) = step else { break };
            let until = step.until().clone();
            self.scales.z = length;
            self.steps.push(step);
            if until == 1 {
                return Ok(true);
            }
            if ideal < first.get_or_insert(ideal).shift(-patience) {
                break;
            }
            rest = Rest::new(leg, until);
            easy = if length.shift(1) > ideal { easy + 1 } else { 0 };
            if self.order > FAST_ORDER && easy > 3 {
                self.order /= 2;
                easy = 0;
            }
        }
        Ok(false)
    }

    fn fast_outset<'s>(&'s self, rest: &Rest<'s>, order: usize) -> Option<Outset<'s, Fast<'s>>> {
        let (recentred, sheet) = (self.recentred.as_ref(), self.sheet());
        Outset::fast(self.surface, recentred, rest.leg, &rest.since, sheet, order, self.scales)
            .filter(|outset| {
                outset.tight.rounding < Mag::pow2(-FAST_SPARE) && outset.isolates(sheet)
            })
    }

    /// A step in doubles; `None` if it has to be taken in multiple precision.
    fn fast_stride(&mut self, rest: &Rest) -> Result<Option<Stride>> {
        if self.order > FAST_ORDER {
            return Ok(None);
        }
        let outset = match self.fast_outset(rest, FAST_ORDER) {
            Some(outset) => outset,
            None => {
                let precise = self.precise_outset(rest, 1)?;
                self.recentre(&precise, stride::ideal(&precise, rest.left));
                let Some(outset) = self.fast_outset(rest, FAST_ORDER) else { return Ok(None) };
                outset
            }
        };
        // A step may be no longer than its units suit; those then grow with it.
        let ideal = stride::ideal(&outset, rest.left);
        let most = ideal.min(Mag::pow2(outset.frame.z_unit() + 1));
        let stride = stride::longest(&outset, most)
            .filter(|found| found.length() == most || found.length().shift(5) > ideal)
            .and_then(|found| rest.stride(&found, outset.frame.w_unit(), ideal));
        if let Some(Stride { step: Some(step), .. }) = &stride {
            self.scales.w = step.end().farthest(step.start()).max(self.scales.w.shift(-1));
        }
        Ok(stride)
    }

    /// The start of a step in multiple precision, at the least precision that leaves rounding no say.
    fn precise_outset<'l>(&mut self, rest: &Rest<'l>, order: usize) -> Result<Outset<'l, Precise>> {
        let (sheet, spare) = (self.sheet(), PRECISE_SPARE + order as i64);
        let lost = || {
            let z = Ball::exact(&rest.leg.at(&rest.since), 64);
            Error::Invalid(format!("the value {sheet} does not single out a sheet at {z}"))
        };
        let (outset, bits) = self.budget.climb(self.bits, WHAT, |bits| {
            let fibre = Fibre::new(self.surface, rest.leg, rest.since.clone(), bits, order > 0)
                .ok_or_else(lost)?;
            let Some(centre) = newton(&fibre.rows, sheet, bits).ok_or_else(lost)? else {
                return Ok(None);
            };
            let is_sharp = |outset: &Outset<Precise>| {
                outset.tight.rounding < Mag::pow2(-spare)
                    && outset.isolates(
                        &outset.start().clone().widen(centre.upper().shift(8 - i64::from(bits))),
                    )
            };
            match fibre.outset(&centre, order).filter(is_sharp) {
                Some(outset) if !outset.isolates(sheet) => Err(lost()),
                outset => Ok(outset.map(|outset| (outset, bits))),
            }
        })?;
        self.bits = bits;
        Ok(outset)
    }

    fn recentre(&mut self, outset: &Outset<Precise>, length: Mag) {
        let (recentred, gap) = outset.recentred();
        let z = if self.scales.z.is_zero() { length } else { length.min(self.scales.z) };
        self.scales = Scales { z, w: gap.shift(-1) };
        self.recentred = Some(recentred);
    }

    /// A step in multiple precision. The precision doubles while rounding shortens the step, and the
    /// order while that lengthens it enough.
    fn precise_stride(&mut self, rest: &Rest) -> Result<Stride> {
        let mut before = Mag::ZERO;
        self.order = self.order.max(2 * FAST_ORDER);
        loop {
            self.budget.check(WHAT)?;
            let outset = self.precise_outset(rest, self.order)?;
            let ideal = stride::ideal(&outset, rest.left);
            let stride = stride::longest(&outset, ideal)
                .filter(|found| found.tube().rounding < Mag::pow2(-STEP_SPARE))
                .and_then(|found| rest.stride(&found, 0, ideal));
            let Some(stride) = stride else {
                self.bits = self.budget.raise(self.bits, WHAT)?;
                continue;
            };
            if stride.length <= before.shift(1) {
                self.order /= 2;
                self.next_trial = self.steps.len() + 16;
            } else if stride.length.shift(3) < ideal
                && 2 * self.order <= Step::MAX_ORDER as usize
                && self.steps.len() >= self.next_trial
            {
                self.order *= 2;
                before = stride.length;
                continue;
            }
            self.recentre(&outset, stride.length);
            return Ok(stride);
        }
    }
}
