//! The rigorous tracker: it strings proved steps together, each as cheap as will do.
//!
//! A step is tried in doubles from the current chart. If rounding spoils it, a new chart is made
//! in multiple precision at the current point, which takes the cancellation out of the steps that
//! follow. If it is still far shorter than the sheet allows, as when two sheets run side by side,
//! it is taken wholly in multiple precision at a higher order.

use crate::chart::{Chart, Scaled};
use crate::double::{Double, FLOOR};
use crate::model::{Model, newton, rows_at};
use crate::scalar::Scalar;
use crate::tube::{Sizes, Tube};
use crate::{Carried, Surface, Tracker};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result, Wide};

/// The order of the steps in doubles.
const FAST_ORDER: usize = 10;
/// The highest order in multiple precision.
const MAX_ORDER: usize = 2048;
/// The steps after which a route is given up: it runs into a point where its sheet is singular.
const MAX_STEPS: usize = 400_000;
const WHAT: &str = "a step along a path";

/// Carries a sheet with every step enclosed over its whole length.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prover;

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
        let mut walker = Walker::new(surface, sheet, budget);
        for leg in route.windows(2).filter(|leg| leg[0] != leg[1]) {
            // A leg that ends on a singular point would close in on it for ever.
            let patience = i64::from(
                budget.max_bits().min(4096 + 16 * (surface.curve().bits() + leg[1].bits())),
            );
            if !walker.walk(&leg[0], &leg[1], Mag::ZERO, patience)? {
                let to = Ball::exact(&leg[1], 64);
                return Err(Error::Undecided(
                    format!("the way to {to}, which seems to meet a singular point"),
                    Cause::Precision,
                ));
            }
        }
        Ok(Carried { value: walker.sheet, steps: walker.steps, bits: walker.bits })
    }

    fn covers(
        &self,
        surface: &Surface,
        from: &Gaussian,
        sheet: &Ball,
        disc: &Ball,
        budget: &Budget,
    ) -> Result<bool> {
        let to = disc.to_gaussian();
        Ok(to != *from && Walker::new(surface, sheet, budget).walk(from, &to, disc.rad(), 5)?)
    }
}

/// One sheet on its way.
pub(crate) struct Walker<'a> {
    surface: &'a Surface,
    budget: &'a Budget,
    /// A ball around the sheet at the current point.
    sheet: Ball,
    /// A chart of its own, and the exact `z` and `w` it is centred at. Else the surface's serves.
    chart: Option<(Chart, Gaussian, Ball)>,
    /// The sizes of the last step in `z` and in `w`.
    z_scale: Mag,
    w_scale: Mag,
    order: usize,
    /// The step before which a higher order is not tried again, since it did not pay.
    next_trial: usize,
    bits: u32,
    steps: usize,
}

/// A model at the start of a step, centred on the right sheet.
struct Start<T: Scalar> {
    prediction: Vec<T>,
    sizes: Sizes<T::Bound>,
    /// The tightest tube at the start.
    tight: Tube,
}

impl<T: Scalar> Start<T> {
    /// `Ok` if the one root near the model's centre is proved to be the only one within `known` of
    /// it, and rounding uses under `2^-spare` of the margin. `Err(true)` blames the rounding.
    fn new(
        model: &Model<T>,
        order: usize,
        known: Mag,
        spare: i64,
    ) -> std::result::Result<Self, bool> {
        let prediction = model.predict(order);
        let sizes = Sizes::new(model, &prediction);
        let tight = sizes.at_start(Mag::ZERO);
        if !tight.radius.is_finite() || tight.variation.max(tight.bending) > Mag::pow2(-spare) {
            return Err(true);
        }
        // With next to no variation to pay for, the bending may take 7/8.
        if sizes.at_start(known.max(tight.radius.shift(2))).bending >= Mag::new(0.85) {
            return Err(false);
        }
        Ok(Self { prediction, sizes, tight })
    }

    fn value_at(&self, t: &T) -> T {
        self.prediction.iter().rev().fold(t.zero(), |sum, c| {
            let mut next = c.clone();
            next.add_product(&sum, t);
            next
        })
    }
}

/// What is left of a leg: `share` times `direction`, and then a disc to cover.
struct Leg {
    direction: Gaussian,
    rough: Wide,
    /// At least the modulus of `direction`.
    length: Mag,
    share: Rational,
    margin: Mag,
}

impl Leg {
    fn left(&self) -> Mag {
        Ball::exact(&Gaussian::real(&self.share), 53).upper() * self.length + self.margin
    }

    /// The share that a proved step of this length may advance by; `None` for all the way.
    fn advance(&self, step: Mag, left: Mag) -> Option<Rational> {
        // A few bits are enough, and the last step is never a sliver.
        let most =
            step.min(left * Mag::new(0.75)).min(left.sub_down(self.margin.shift(1))) / self.length;
        let bits = (most.shift(7 - most.exponent()).to_f64() - 0.01).max(0.0) as u32;
        (step < left).then(|| {
            if most.is_zero() {
                Rational::new()
            } else {
                Rational::from(bits) << (most.exponent() - 7) as i32
            }
        })
    }
}

/// A step's proved length, the longest that the sheet seemed to allow, and the share advanced.
struct Step {
    length: Mag,
    ideal: Mag,
    advance: Option<Rational>,
}

/// A [`Start`] in doubles, with its units and the `w` it is centred at, from the chart's own.
struct FastStart {
    start: Start<Double>,
    z_unit: i64,
    w_unit: i64,
    centre: Double,
}

impl<'a> Walker<'a> {
    pub fn new(surface: &'a Surface, sheet: &Ball, budget: &'a Budget) -> Self {
        let (z_scale, w_scale) = (Mag::ZERO, sheet.rad());
        Self {
            surface,
            budget,
            sheet: sheet.clone(),
            chart: None,
            z_scale,
            w_scale,
            order: FAST_ORDER,
            next_trial: 0,
            bits: 53,
            steps: 0,
        }
    }

    /// See [`Surface::pin`].
    pub fn pin(mut self, z: &Gaussian) -> Result<Ball> {
        // With so little bending the root is within a quarter of the tube, which leaves room to round.
        if let Some(FastStart { start, w_unit, centre, .. }) = self.fast_start(z, 0, Mag::ONE) {
            let pinned = self
                .absolute(Double { rad: start.tight.radius.shift(-1).to_f64(), ..centre }, w_unit);
            if pinned.rad() <= start.tight.radius.shift(w_unit).mul_down(Mag::new(0.75)) {
                return Ok(pinned);
            }
        }
        let (start, _, centre) = self.precise_start(z, 0)?;
        Ok(centre.widen(start.tight.radius))
    }

    /// Walks straight from `from` until one step covers the disc of radius `margin` around `to`.
    /// Gives up, with `false`, once a step has shrunk to `2^-patience` of the leg, and is still
    /// shrinking.
    fn walk(&mut self, from: &Gaussian, to: &Gaussian, margin: Mag, patience: i64) -> Result<bool> {
        let direction = to - from;
        let ball = Ball::exact(&direction, 64);
        let mut leg =
            Leg { direction, rough: ball.to_wide(), length: ball.upper(), share: 1.into(), margin };
        let (mut z, mut first, mut easy) = (from.clone(), None, 0);
        while self.steps < MAX_STEPS {
            self.budget.check(WHAT)?;
            self.steps += 1;
            let step = match self.fast_step(&z, &leg)? {
                Some(step) => step,
                None => self.precise_step(&z, &leg)?,
            };
            self.z_scale = step.length;
            let Some(advance) = step.advance else { return Ok(true) };
            if advance == 0 || step.ideal < first.get_or_insert(step.ideal).shift(-patience) {
                break;
            }
            leg.share -= advance;
            z = to - &leg.direction.scale(&leg.share);
            easy = if step.length.shift(1) > step.ideal { easy + 1 } else { 0 };
            if self.order > FAST_ORDER && easy > 3 {
                (self.order, easy) = (self.order / 2, 0);
            }
        }
        Ok(false)
    }

    fn absolute(&self, value: Double, w_unit: i64) -> Ball {
        let value = value
            .to_wide()
            .shift(w_unit)
            .to_ball()
            .widen((Mag::new(value.rad) + Mag::new(FLOOR)).shift(w_unit));
        let Some((_, _, origin)) = &self.chart else { return value };
        let depth = (origin.upper().exponent() - value.rad().exponent())
            .clamp(0, self.budget.max_bits().into());
        &value.with_bits(depth as u32 + 64) + origin
    }

    fn fast_start(&self, z: &Gaussian, order: usize, left: Mag) -> Option<FastStart> {
        let (chart, z, sheet) = match &self.chart {
            Some((chart, z0, w0)) => (chart, Ball::exact(&(z - z0), 64), &self.sheet - w0),
            None => (&self.surface.chart, Ball::exact(z, 64), self.sheet.clone()),
        };
        let (z, w) = (z.to_wide(), sheet.to_wide());
        let unit = |sizes: [Mag; 2], otherwise: Mag| {
            let size = sizes[0].max(sizes[1]);
            (if size.is_zero() { otherwise } else { size } * Mag::new(0.71)).exponent()
        };
        let (z_unit, w_unit) =
            (unit([z.abs(), self.z_scale.shift(1)], left), unit([w.abs(), self.w_scale], Mag::ONE));
        if !z.is_zero() && z.exponent() < z_unit - 400 || !sheet.rad().is_finite() {
            return None;
        }
        let Scaled { model, z_unit, w_unit, centre } =
            chart.model(z, w, z_unit, w_unit, self.z_scale);
        let known = (&sheet - &centre.to_wide().shift(w_unit).to_ball()).upper().shift(-w_unit);
        let start =
            Start::new(&model, order, known, 12).ok().filter(|_| centre.upper().0 < 1e100)?;
        Some(FastStart { start, z_unit, w_unit, centre })
    }

    /// A step in doubles; `None` if it has to be taken in multiple precision.
    fn fast_step(&mut self, z: &Gaussian, leg: &Leg) -> Result<Option<Step>> {
        if self.order > FAST_ORDER {
            return Ok(None);
        }
        let left = leg.left();
        let mut found = self.fast_start(z, FAST_ORDER, left);
        if found.is_none() {
            let (start, model, centre) = self.precise_start(z, 1)?;
            self.rechart(z, &model, centre.clone(), start.sizes.ideal(left));
            self.sheet = centre.widen(start.tight.radius);
            found = self.fast_start(z, FAST_ORDER, left);
        }
        let Some(FastStart { start, z_unit, w_unit, centre }) = found else {
            return Ok(None);
        };
        // A step may be no longer than its units suit; those then grow with it.
        let ideal = start.sizes.ideal(left.shift(-z_unit));
        let most = ideal.min(Mag::new(2.0));
        let good = |&(length, _): &(Mag, Tube)| length == most || length.shift(5) > ideal;
        let Some((length, tube)) = start.sizes.longest(most).filter(good) else { return Ok(None) };
        let advance = leg.advance(length.shift(z_unit), left);
        let share =
            Ball::exact(&Gaussian::real(advance.as_ref().unwrap_or(&leg.share)), 64).to_wide();
        let motion = start.value_at(&Double::from_wide(share * leg.rough, z_unit));
        let mut end = Double { rad: tube.radius.to_f64(), ..centre };
        end.add_product(&motion, &Double { re: 1.0, im: 0.0, rad: 0.0 });
        // Where sheets run side by side, the rounding of the motion may exceed their distance.
        if !(0.0..1e100).contains(&end.upper().0) || !tube.can_widen_to(Mag::new(end.rad)) {
            return Ok(None);
        }
        self.w_scale = Mag::new(motion.upper().0).shift(w_unit).max(self.w_scale.shift(-1));
        self.sheet = self.absolute(end, w_unit);
        Ok(Some(Step { length: length.shift(z_unit), ideal: ideal.shift(z_unit), advance }))
    }

    /// The model in multiple precision, at the least precision that leaves rounding no say.
    fn precise_start(
        &mut self,
        z: &Gaussian,
        order: usize,
    ) -> Result<(Start<Ball>, Model<Ball>, Ball)> {
        let (spare, terms) = (40 + order as i64, if order == 0 { 1 } else { usize::MAX });
        let lost = || {
            Error::Invalid(format!(
                "the value {} does not single out a sheet at {}",
                self.sheet,
                Ball::exact(z, 64)
            ))
        };
        let (found, bits) = self.budget.climb(self.bits.max(128), WHAT, |bits| {
            let rows = rows_at(self.surface.curve(), &Ball::exact(z, bits), terms);

            let Some(centre) = newton(&rows, &self.sheet, bits).ok_or_else(lost)? else {
                return Ok(None);
            };
            let model = Model::centred_at(&rows, &centre, usize::MAX);
            match Start::new(&model, order, (&self.sheet - &centre).upper(), spare) {
                Ok(start) => Ok(Some(((start, model, centre), bits))),
                Err(true) => Ok(None),
                Err(false) => Err(lost()),
            }
        })?;
        self.bits = bits;
        Ok(found)
    }

    fn rechart(&mut self, z: &Gaussian, model: &Model<Ball>, centre: Ball, z_scale: Mag) {
        let columns: Vec<&[Ball]> = model.coefficients.chunks(model.width).collect();
        self.w_scale = model.gap().unwrap_or(centre.upper()).shift(-1);
        self.z_scale = if self.z_scale.is_zero() { z_scale } else { z_scale.min(self.z_scale) };
        self.chart = Some((Chart::new(&columns), z.clone(), centre));
    }

    /// A step in multiple precision, doubling the order while that lengthens it enough.
    fn precise_step(&mut self, z: &Gaussian, leg: &Leg) -> Result<Step> {
        let (left, mut before) = (leg.left(), Mag::ZERO);
        self.order = self.order.max(2 * FAST_ORDER);
        loop {
            let (start, model, centre) = self.precise_start(z, self.order)?;
            let ideal = start.sizes.ideal(left);
            let Some((length, tube)) = start.sizes.longest(ideal) else {
                return Err(Error::Undecided(WHAT.into(), Cause::Precision));
            };
            if length.shift(3) < ideal
                && length > before.shift(1)
                && self.order < MAX_ORDER
                && self.steps >= self.next_trial
            {
                (self.order, before) = (2 * self.order, length);
                self.budget.check(WHAT)?;
                continue;
            }
            if length <= before.shift(1) {
                (self.order, self.next_trial) = (self.order / 2, self.steps + 16);
            }
            let advance = leg.advance(length, left);
            let t = Ball::exact(
                &leg.direction.scale(advance.as_ref().unwrap_or(&leg.share)),
                self.bits,
            );
            self.sheet = (&centre + &start.value_at(&t)).widen(tube.radius);
            self.rechart(z, &model, centre, length);
            return Ok(Step { length, ideal, advance });
        }
    }
}
