//! Chooses the least expensive arithmetic, order and precision that are sufficient for each step.
//!
//! A step is first tried in doubles from the current chart. If rounding errors are too large, a
//! shared chart near the sheet is tried, and then a chart centred at the current point. Either
//! removes the cancellation from the steps that follow. If the step is still far shorter than the
//! sheet allows, as happens when two sheets stay close together, it is taken entirely in multiple
//! precision, at an order that grows with the number of digits to which the sheets agree.

use crate::newton::correct;
use crate::recentred::Recentred;
use crate::step::{
    Domain, Enclosure, Fast, Frame, Leg, Precise, Scales, ShiftedCurve, Step, StepStart,
};
use crate::{CONVERSION_BITS, Surface, step_size, tuning};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Error, Gaussian, Mag, Result};
use std::sync::Arc;

/// How an error describes what was left undecided.
const WHAT: &str = "a step along a path";

/// The state of the continuation of one sheet.
pub(crate) struct Stepper<'a> {
    surface: &'a Surface,
    budget: &'a Budget,
    /// An enclosure of the sheet at the start of the first step.
    first: &'a Ball,
    pub steps: Vec<Step>,
    /// A recentred chart. If there is none, the surface's own is used.
    recentred: Option<Arc<Recentred>>,
    scales: Scales,
    /// The ratio of the last step in doubles to its estimate, among the steps that nothing else
    /// limited.
    fraction_of_estimate: Mag,
    /// The first step that may be tried in doubles.
    next_fast_step: usize,
    /// The order and the precision of the next step in multiple precision.
    order: usize,
    bits: u32,
}

/// The remaining part of a segment.
struct Remainder<'a> {
    leg: &'a Arc<Leg>,
    since: Rational,
    /// The radius of the disc that would cover it.
    radius: Mag,
}

/// The outcome of the test of a step.
struct Attempt {
    /// `None` if the disc does not extend beyond the margin.
    step: Option<Step>,
    /// The radius of the disc, and the largest radius that the sheet appeared to allow.
    length: Mag,
    estimate: Mag,
}

impl<'a> Remainder<'a> {
    fn new(leg: &'a Arc<Leg>, since: Rational) -> Self {
        let radius = leg.disc_radius(&Ball::real(1 - since.clone(), CONVERSION_BITS));
        Self { leg, since, radius }
    }

    /// The step that an enclosure allows. On a segment of length zero, it covers as much of the
    /// margin as possible. Returns `None` if rounding has made its end too wide for the next step.
    fn attempt<F: Frame>(&self, found: &Enclosure<F>, estimate: Mag) -> Option<Attempt> {
        let length = found.length();
        let step = if self.leg.length().is_zero() {
            found.disc()
        } else {
            step_size::until(self.leg, &self.since, length, self.radius)
                .and_then(|until| found.step(until))
        };
        let is_accurate = |step: &Step| found.can_widen_to(step.end().rad());
        step.as_ref().is_none_or(is_accurate).then_some(Attempt { step, length, estimate })
    }
}

impl<'a> Stepper<'a> {
    pub fn new(surface: &'a Surface, sheet: &'a Ball, budget: &'a Budget) -> Self {
        Self {
            surface,
            budget,
            first: sheet,
            steps: Vec::new(),
            recentred: None,
            scales: Scales { z: Mag::ZERO, w: sheet.rad() },
            fraction_of_estimate: Mag::ONE,
            next_fast_step: 0,
            order: tuning::MIN_PRECISE_ORDER,
            bits: tuning::FIRST_BITS,
        }
    }

    /// An enclosure of the sheet at the current point.
    fn sheet(&self) -> &Ball {
        self.steps.last().map_or(self.first, Step::end)
    }

    /// A step of length zero, whose start is [pinned](Surface::pin).
    pub fn pin(&mut self, z: &Gaussian) -> Result<Step> {
        let leg = self.surface.leg(z, z, Mag::ZERO);
        let rest = Remainder::new(&leg, Rational::new());
        let first = self.first;
        let is_pinned = |step: &Step| step.pins(first);
        let fast = self.charted_start(&rest, 0).and_then(|at| at.enclose(Mag::ZERO).step(1.into()));
        if let Some(step) = fast.filter(is_pinned) {
            return Ok(step);
        }
        loop {
            let step = self.precise_start(&rest, Domain::Point)?.enclose(Mag::ZERO).step(1.into());
            match step.filter(is_pinned) {
                Some(step) => return Ok(step),
                None => self.bits = self.budget.raise(self.bits, WHAT)?,
            }
        }
    }

    /// Like [`disc`](Self::disc), but works only in doubles from a shared chart, however small that
    /// makes the disc.
    pub fn quick_disc(&mut self, z: &Gaussian, most: Mag) -> Option<Step> {
        let leg = self.surface.leg(z, z, most);
        self.scales.z = most.shift(-2);
        let start =
            self.charted_start(&Remainder::new(&leg, Rational::new()), self.surface.fast_order)?;
        step_size::longest(&start, step_size::estimate(&start, most), Mag::ONE)?.disc()
    }

    /// A step of length zero at `z`, with the largest margin that is found, up to `most`.
    pub fn disc(&mut self, z: &Gaussian, most: Mag) -> Result<Option<Step>> {
        let leg = self.surface.leg(z, z, most);
        self.scales.z = most;
        Ok(self.attempt(&Remainder::new(&leg, Rational::new()))?.step)
    }

    fn attempt(&mut self, rest: &Remainder) -> Result<Attempt> {
        self.budget.check(WHAT)?;
        self.fast_step(rest)?.map_or_else(|| self.precise_step(rest), Ok)
    }

    /// Steps along a segment of non-zero length, and returns whether it reached the end. It stalls,
    /// as it does before a singular point, once the steps are too many or have shrunk to
    /// `2^-shrink_bits` times the first.
    pub fn follow(&mut self, leg: &Arc<Leg>, shrink_bits: i64) -> Result<bool> {
        let mut rest = Remainder::new(leg, Rational::new());
        let mut first = None;
        while self.steps.len() < tuning::MAX_STEPS {
            let Attempt { step, length, estimate } = self.attempt(&rest)?;
            let Some(step) = step else { break };
            let until = step.until().clone();
            self.scales.z = length;
            self.steps.push(step);
            if until == 1 {
                return Ok(true);
            }
            if estimate < first.get_or_insert(estimate).shift(-shrink_bits) {
                break;
            }
            rest = Remainder::new(leg, until);
        }
        Ok(false)
    }

    fn fast_start<'l>(&self, rest: &Remainder<'l>, order: usize) -> Option<StepStart<'l, Fast>> {
        let recentred = self.recentred.as_ref();
        let sheet = self.sheet();
        StepStart::fast(self.surface, recentred, rest.leg, &rest.since, sheet, order, self.scales)
            .filter(|start| start.root().isolates(sheet))
    }

    /// The start of a step in doubles from the current chart. If that fails, it uses the chart of
    /// the widest suitable cell around the sheet, which becomes the current chart.
    fn charted_start<'l>(
        &mut self,
        rest: &Remainder<'l>,
        order: usize,
    ) -> Option<StepStart<'l, Fast>> {
        let surface = self.surface;
        self.fast_start(rest, order).or_else(|| {
            let z = Ball::exact(&rest.leg.at(&rest.since), CONVERSION_BITS).to_wide();
            surface.charts_around(z, self.sheet().to_wide()).find_map(|chart| {
                let is_new = self.recentred.as_ref().is_none_or(|old| !Arc::ptr_eq(old, &chart));
                self.recentred = Some(chart);
                is_new.then(|| self.fast_start(rest, order))?
            })
        })
    }

    /// A step in doubles, or `None` if it must be taken in multiple precision.
    fn fast_step(&mut self, rest: &Remainder) -> Result<Option<Attempt>> {
        if self.steps.len() < self.next_fast_step || self.order > tuning::MIN_PRECISE_ORDER {
            return Ok(None);
        }
        let mut start = self.charted_start(rest, self.surface.fast_order);
        if start.is_none() {
            let precise = self.precise_start(rest, Domain::Plane)?;
            self.recentre(&precise, step_size::estimate(&precise, rest.radius));
            start = self.fast_start(rest, self.surface.fast_order);
        }
        let Some(start) = start else { return Ok(None) };
        // A step may not be much longer than its unit. The units then grow with the steps.
        let by_slope = step_size::estimate(&start, Mag::INFINITY);
        let estimate = by_slope.min(rest.radius);
        let most = estimate.min(Mag::pow2(start.frame.z_unit() + 1));
        let first_fraction = self.fraction_of_estimate * by_slope / most;
        let attempt = step_size::longest(&start, most, first_fraction)
            .filter(|found| {
                found.length() == most
                    || found.length().shift(tuning::MAX_FAST_SHORTFALL_BITS) > estimate
            })
            .and_then(|found| rest.attempt(&found, estimate));
        if let Some(Attempt { step: Some(step), length, .. }) = &attempt {
            if by_slope.is_finite() && (*length < most || most == by_slope) {
                self.fraction_of_estimate = *length / by_slope;
            }
            self.scales.w = step.end().farthest(step.start()).max(self.scales.w.shift(-1));
        }
        Ok(attempt)
    }

    /// The start of a step in multiple precision, at the least precision at which rounding is
    /// negligible.
    fn precise_start<'l>(
        &mut self,
        rest: &Remainder<'l>,
        domain: Domain,
    ) -> Result<StepStart<'l, Precise>> {
        let sheet = self.sheet();
        let order = usize::from(domain == Domain::Plane);
        let lost = || {
            let z = Ball::exact(&rest.leg.at(&rest.since), CONVERSION_BITS);
            Error::Invalid(format!("the value {sheet} does not identify exactly one sheet at {z}"))
        };
        let (start, bits) = self.budget.climb(self.bits, WHAT, |bits| {
            let curve = ShiftedCurve::new(self.surface, rest.leg, rest.since.clone(), bits, domain)
                .ok_or_else(lost)?;
            let Some(centre) = correct(&curve.rows, sheet, bits, lost)? else { return Ok(None) };
            let is_accurate = |start: &StepStart<Precise>| {
                let last_bits =
                    centre.upper().shift(tuning::ISOLATION_GUARD_BITS - i64::from(bits));
                start.initial_tube.rounding < Mag::pow2(-tuning::START_ROUNDING_BITS)
                    && start.root().isolates(&start.root().ball.clone().widen(last_bits))
            };
            match curve.start(&centre, order).filter(is_accurate) {
                Some(start) if !start.root().isolates(sheet) => Err(lost()),
                start => Ok(start.map(|start| (start, bits))),
            }
        })?;
        self.bits = bits;
        Ok(start)
    }

    fn recentre(&mut self, start: &StepStart<Precise>, length: Mag) {
        let z = if self.scales.z.is_zero() { length } else { length.min(self.scales.z) };
        self.scales = Scales { z, w: start.root_separation().shift(-1) };
        self.recentred = Some(Arc::new(start.recentred()));
    }

    /// A step in multiple precision. The precision is doubled for as long as rounding shortens the
    /// step.
    fn precise_step(&mut self, rest: &Remainder) -> Result<Attempt> {
        loop {
            let start = self.precise_start(rest, Domain::Plane)?;
            let Some(attempt) = self.expanded_step(rest, &start)? else {
                self.bits = self.budget.raise(self.bits, WHAT)?;
                continue;
            };
            if start.initial_tube.rounding.shift(tuning::SURPLUS_BITS + i64::from(u64::BITS))
                < Mag::ONE
            {
                self.bits = tuning::FIRST_BITS.max(self.bits.saturating_sub(u64::BITS));
            }
            if self.steps.len() >= self.next_fast_step {
                self.next_fast_step = self.steps.len() + tuning::STEPS_BETWEEN_TRIES;
            }
            if self.steps.len() + 1 == self.next_fast_step
                && self.order == tuning::MIN_PRECISE_ORDER
            {
                self.recentre(&start, attempt.length);
            }
            return Ok(attempt);
        }
    }

    /// The step from `start`, whose order is raised for as long as that lengthens it enough.
    /// Returns `None` if more precision is needed.
    fn expanded_step(
        &mut self,
        rest: &Remainder,
        start: &StepStart<Precise>,
    ) -> Result<Option<Attempt>> {
        let mut before = Mag::ZERO;
        loop {
            self.budget.check(WHAT)?;
            let guess = start.predict(self.order);
            let tolerance = start.root_separation().shift(-tuning::LAST_TERM_BITS);
            let most = step_size::within_tolerance(&guess, tolerance).min(rest.radius);
            let Some(expanded) = start.expanded(&guess, most, self.budget) else { return Ok(None) };
            // Beyond `most`, the slope's terms reflect only the rounding of the prediction.
            let by_slope = Some(step_size::estimate(&expanded, Mag::INFINITY));
            let by_slope = by_slope.filter(|&estimate| estimate < most);
            let estimate = by_slope.unwrap_or_else(|| step_size::convergence(&guess).max(most));
            let attempt = step_size::longest(&expanded, estimate.min(most), Mag::ONE)
                .filter(|found| found.tube().rounding < Mag::pow2(-tuning::STEP_ROUNDING_BITS))
                .and_then(|found| rest.attempt(&found, estimate.min(rest.radius)));
            let Some(attempt) = attempt else { return Ok(None) };
            let order = self.order;
            if attempt.length < rest.radius
                && attempt.length > before * Mag::new(tuning::MIN_ORDER_GAIN)
            {
                self.order = step_size::next_order(order, attempt.length, estimate);
            }
            if 2 * self.order <= 3 * order {
                return Ok(Some(attempt));
            }
            before = attempt.length;
        }
    }
}
