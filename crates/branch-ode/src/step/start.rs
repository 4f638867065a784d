//! The step test in two phases: one root is isolated at the start, and is then enclosed over a
//! disc.

use super::frame::{Fast, Frame, Precise};
use super::{Isolated, Leg, Step};
use crate::chart::{Chart, ScaledModel};
use crate::expansion::Expansion;
use crate::model::{Model, rows_at};
use crate::recentred::Recentred;
use crate::scalar::Scalar;
use crate::tube::{Majorants, Tube};
use crate::{CONVERSION_BITS, MAX_UNIT_EXPONENT, Surface, tuning};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Gaussian, Mag};
use std::sync::Arc;

/// The proof of [`Chart::model`] needs a `z` that is zero or at least
/// `2^-400` times its unit.
const MAX_BITS_BELOW_UNIT: i64 = 400;

/// Where a [`ShiftedCurve`] is valid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Domain {
    /// Only at its own point, because the rows are truncated to their constant terms.
    Point,
    /// Everywhere, because the rows are complete.
    Plane,
}

/// The sizes of the last step, by which doubles are scaled. The proof is valid for any values.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    pub z: Mag,
    pub w: Mag,
}

/// The curve's rows as polynomials in the offset from a point of a segment.
pub(crate) struct ShiftedCurve<'a> {
    leg: &'a Arc<Leg>,
    since: Rational,
    z: Gaussian,
    pub rows: Vec<Vec<Ball>>,
    bits: u32,
    domain: Domain,
}

impl<'a> ShiftedCurve<'a> {
    /// Shifts the curve to the fraction `since` of `leg`. Returns `None` if the segment belongs to
    /// another surface.
    pub fn new(
        surface: &Surface,
        leg: &'a Arc<Leg>,
        since: Rational,
        bits: u32,
        domain: Domain,
    ) -> Option<Self> {
        leg.is_over(surface).then_some(())?;
        let z = leg.at(&since);
        let terms = match domain {
            Domain::Point => 1,
            Domain::Plane => usize::MAX,
        };
        let rows = rows_at(surface.curve(), &Ball::exact(&z, bits), terms);
        Some(Self { leg, since, z, rows, bits, domain })
    }

    /// The start of a step on the root near the midpoint of `near`.
    pub fn start(self, near: &Ball, order: usize) -> Option<StepStart<'a, Precise>> {
        let w = near.with_bits(self.bits).mid();
        let model = Model::centred_at(&self.rows, &w, usize::MAX);
        let prediction = model.predict(order);
        let majorants = Majorants::new(&model, &prediction);
        let frame = Precise { z: self.z, w, model: Arc::new(model) };
        let start = StepStart::new(self.leg, self.since, frame, prediction, majorants, self.bits)?;
        Some(StepStart { domain: self.domain, ..start })
    }
}

/// A model at the start of a step, in which one root near the centre is proved to be isolated.
pub(crate) struct StepStart<'a, F: Frame> {
    leg: &'a Arc<Leg>,
    since: Rational,
    pub frame: F,
    pub(super) prediction: Vec<F::Number>,
    pub majorants: Majorants<<F::Number as Scalar>::Bound>,
    /// The tightest tube at the start.
    pub initial_tube: Tube,
    root: Isolated,
    domain: Domain,
}

impl StepStart<'_, Precise> {
    /// This start with a tube around `guess`, a polynomial without constant term, that is tested on
    /// an [`Expansion`]. It is valid for discs of radius up to `length`.
    pub fn expanded(&self, guess: &[Ball], length: Mag, budget: &Budget) -> Option<Self> {
        (self.domain == Domain::Plane).then_some(())?;
        let bits = self.root.bits;
        let expansion = Expansion::new(&self.frame.model, guess, length, bits, budget)?;
        let majorants = Majorants::of_expansion(&expansion);
        let prediction = expansion.prediction.iter().map(|c| c.with_bits(bits)).collect();
        let (since, frame) = (self.since.clone(), self.frame.clone());
        Self::new(self.leg, since, frame, prediction, majorants, bits)
    }

    /// The sheet's Taylor polynomial, as an unproved prediction.
    pub fn predict(&self, order: usize) -> Vec<Ball> {
        self.frame.model.predict(order)
    }

    /// The model converted to doubles, for the steps that follow.
    pub fn recentred(&self) -> Recentred {
        let Precise { z, w, model } = self.frame.clone();
        assert!(self.domain == Domain::Plane, "a chart needs every power of t");
        let chart = Chart::new(&Vec::from_iter(model.coefficients.chunks(model.width)));
        Recentred { surface: self.leg.surface, chart, z, w, bits: self.root.bits }
    }

    /// An estimate of the distance to the nearest other sheet, or the modulus of this sheet if
    /// there is no other.
    pub fn root_separation(&self) -> Mag {
        self.frame.model.root_separation().unwrap_or(self.frame.w.upper())
    }
}

impl<'a> StepStart<'a, Fast> {
    /// The start of a step in doubles, on the root near `sheet`. It uses the `recentred` chart if
    /// there is one, and otherwise the surface's own. Returns `None` if the test fails or if
    /// rounding errors would shorten the step.
    pub fn fast(
        surface: &Surface,
        recentred: Option<&Arc<Recentred>>,
        leg: &'a Arc<Leg>,
        since: &Rational,
        sheet: &Ball,
        order: usize,
        scales: Scales,
    ) -> Option<Self> {
        if !leg.is_over(surface) || recentred.is_some_and(|own| own.surface != leg.surface) {
            return None;
        }
        let z = leg.at(since);
        let (chart, z, w) = match recentred {
            Some(own) => (&own.chart, &z - &own.z, (sheet - &own.w).to_wide()),
            None => (&surface.chart, z, sheet.to_wide()),
        };
        let z = Ball::exact(&z, CONVERSION_BITS).to_wide();
        let unit = |sizes: [Mag; 3]| {
            let size = Some(sizes[0].max(sizes[1])).filter(|size| !size.is_zero());
            (size.unwrap_or(sizes[2]) * Mag::new(std::f64::consts::FRAC_1_SQRT_2)).exponent()
        };
        let whole = Some(leg.length() + leg.margin()).filter(|length| !length.is_zero());
        let z_unit = unit([z.abs(), scales.z.shift(1), whole.unwrap_or(Mag::ONE)]);
        let w_unit = unit([w.abs(), scales.w, Mag::ONE]);
        let in_range = |unit: i64| unit.abs() < MAX_UNIT_EXPONENT;
        if !in_range(z_unit)
            || !in_range(w_unit)
            || !z.is_zero() && z.exponent() < z_unit - MAX_BITS_BELOW_UNIT
        {
            return None;
        }
        let ScaledModel { model, z_unit, w_unit, centre } =
            chart.model(z, w, z_unit, w_unit, scales.z);
        let most_rounding = Mag::pow2(-tuning::FAST_ROUNDING_BITS);
        // A chart with too much cancellation is rejected before any series is computed.
        (model.least_rounding() < most_rounding).then_some(())?;
        let prediction = model.predict(order);
        let majorants = Majorants::new(&model, &prediction);
        let frame = Fast { z_unit, w_unit, centre, chart: recentred.cloned() };
        let bits =
            recentred.map_or(tuning::FAST_STEP_BITS, |own| own.bits + tuning::FAST_STEP_BITS);
        Self::new(leg, since.clone(), frame, prediction, majorants, bits)
            .filter(|start| start.initial_tube.rounding < most_rounding)
    }
}

impl<'a, F: Frame> StepStart<'a, F> {
    fn new(
        leg: &'a Arc<Leg>,
        since: Rational,
        frame: F,
        prediction: Vec<F::Number>,
        majorants: Majorants<<F::Number as Scalar>::Bound>,
        bits: u32,
    ) -> Option<Self> {
        let initial_tube = Some(majorants.at_start(Mag::ZERO)).filter(Tube::holds)?;
        // Concentric discs that each contain exactly one root all contain the same root.
        let isolation = majorants.isolation_radius().max(initial_tube.radius).shift(frame.w_unit());
        let ball = frame.w(&prediction[0].zero(), initial_tube.root_distance());
        let root = Isolated { ball, isolation, order: prediction.len() as u32 - 1, bits };
        let domain = Domain::Plane;
        Some(Self { leg, since, frame, prediction, majorants, initial_tube, root, domain })
    }

    pub fn root(&self) -> &Isolated {
        &self.root
    }

    /// Runs the test over the disc of radius `length` in `z`.
    pub fn enclose(&self, length: Mag) -> Enclosure<'_, F> {
        let tube = if length.is_zero() {
            self.initial_tube
        } else {
            self.majorants.over(length.shift(-self.frame.z_unit()))
        };
        Enclosure { origin: self, length, tube }
    }
}

/// The outcome of the test over one disc.
pub(crate) struct Enclosure<'a, F: Frame> {
    origin: &'a StepStart<'a, F>,
    length: Mag,
    tube: Tube,
}

impl<F: Frame> Enclosure<'_, F> {
    pub fn length(&self) -> Mag {
        self.length
    }

    pub fn tube(&self) -> &Tube {
        &self.tube
    }

    /// Whether the next step will still find the root isolated in a ball of this radius in `w`.
    pub fn can_widen_to(&self, radius: Mag) -> bool {
        let radius = radius.shift(-self.origin.frame.w_unit());
        radius <= self.tube.radius
            || radius.shift(tuning::WIDENING_BITS) * self.tube.nonlinearity < self.tube.radius
    }

    /// The step of length zero whose margin is this disc, if the test holds.
    pub fn disc(&self) -> Option<Step> {
        let StepStart { leg, since, root, domain, .. } = self.origin;
        (self.tube.holds() && *domain == Domain::Plane).then_some(())?;
        let (leg, end) = (Arc::new(leg.point(since, self.length)), root.ball.clone());
        Some(Step { leg, since: 0.into(), until: 1.into(), root: root.clone(), end })
    }

    /// The step up to this fraction of the segment, if the test holds and the disc extends that
    /// far.
    pub fn step(&self, until: Rational) -> Option<Step> {
        let StepStart { leg, since, frame, prediction, root, .. } = self.origin;
        let advance = Rational::from(&until - since);
        let rounded = Ball::real(&advance, CONVERSION_BITS);
        let is_modelled = self.origin.domain == Domain::Plane || self.length.is_zero();
        if !self.tube.holds() || !is_modelled || leg.disc_radius(&rounded) > self.length {
            return None;
        }
        let end = if self.length.is_zero() || leg.length().is_zero() {
            root.ball.clone()
        } else {
            let t = frame.t(leg, &advance, &rounded);
            let predicted = prediction.iter().rev().fold(t.zero(), |sum, c| {
                let mut next = c.clone();
                next.add_product(&sum, &t);
                next
            });
            frame.w(&predicted, self.tube.root_distance())
        };
        Some(Step { leg: Arc::clone(leg), since: since.clone(), until, root: root.clone(), end })
    }
}
