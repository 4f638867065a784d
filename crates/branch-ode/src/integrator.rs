//! The paper's tracker, which integrates `dw/dz = -f_z / f_w` numerically, without proof.
//!
//! The equation is that of D. C. Milioto, *An algorithm for determining the radii of convergence of
//! algebraic power series*, section 5.

use crate::model::{Model, rows_at};
use crate::newton::correct;
use crate::{Carried, DOUBLE_BITS, Surface, Tracker, step_size, tuning};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result};
use std::ops::RangeInclusive;

/// The least and the largest number of digits that can be requested.
const DIGITS: RangeInclusive<u32> = 4..=2000;
/// The number of digits by default.
const DEFAULT_DIGITS: u32 = 12;
/// How an error describes what was left undecided.
const WHAT: &str = "the integration along a path";

fn undecided() -> Error {
    Error::Undecided(WHAT.into(), Cause::Precision)
}

/// Taylor's method, with the step size, order and precision chosen from the accuracy that is
/// requested.
///
/// Each step starts from the root that Newton's method finds from the previous step's value.
/// Without this correction, an error made near a pole, where `f_w` is huge, would dominate the rest
/// of the path.
#[derive(Clone, Copy, Debug)]
pub struct Integrator {
    digits: u32,
}

impl Integrator {
    /// An integrator that keeps the error of each step below `10^-digits` times the distance to the
    /// next sheet.
    pub fn new(digits: u32) -> Self {
        Self { digits: digits.clamp(*DIGITS.start(), *DIGITS.end()) }
    }

    fn order(self) -> usize {
        self.digits as usize + tuning::INTEGRATOR_EXTRA_ORDER
    }

    /// Finds the root near `w` over `z`, at the least precision from `bits` upward that meets the
    /// tolerance.
    fn correct(
        self,
        surface: &Surface,
        z: &Gaussian,
        w: &Ball,
        bits: u32,
        budget: &Budget,
    ) -> Result<Corrected> {
        let terms = self.order() + 1;
        // A digit is about 10/3 bits.
        let goal = -(i64::from(self.digits) * 10 / 3);
        budget.climb(bits, WHAT, |bits| {
            budget.check(WHAT)?;
            let rows = rows_at(surface.curve(), &Ball::exact(z, bits), terms);
            let Some(root) = correct(&rows, w, bits, undecided)? else { return Ok(None) };
            let model = Model::centred_at(&rows, &root, terms);
            let tolerance = model.root_separation().unwrap_or(w.upper().max(Mag::ONE)).shift(goal);
            let noise = model.column(0)[0].rad() / model.column(1)[0].lower()
                + w.upper().shift(-i64::from(bits));
            let is_accurate = noise < tolerance.shift(-tuning::INTEGRATOR_GUARD_BITS);
            Ok(is_accurate.then_some(Corrected { root, model, tolerance, bits }))
        })
    }
}

/// The start of a step.
struct Corrected {
    root: Ball,
    /// The curve around the root.
    model: Model<Ball>,
    /// The error that the step may make.
    tolerance: Mag,
    bits: u32,
}

/// An integrator with twelve digits.
impl Default for Integrator {
    fn default() -> Self {
        Self::new(DEFAULT_DIGITS)
    }
}

impl Tracker for Integrator {
    fn identity(&self) -> String {
        let (own, core) = (env!("SOURCE_HASH"), mpcore::SOURCE_HASH);
        format!("integrator {own} {core} to {} digits", self.digits)
    }

    fn carry(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Carried> {
        let mut w = sheet.mid();
        let mut bits = tuning::FIRST_BITS;
        let mut steps = 0;
        for leg in route.windows(2).filter(|leg| leg[0] != leg[1]) {
            let direction = &leg[1] - &leg[0];
            let mut remaining = Rational::from(1);
            while remaining > 0 {
                steps += 1;
                if steps > tuning::MAX_INTEGRATOR_STEPS {
                    return Err(undecided());
                }
                let z = &leg[1] - &direction.scale(&remaining);
                let start = self.correct(surface, &z, &w, bits, budget)?;
                bits = start.bits;
                let taylor = start.model.predict(self.order());
                let length = step_size::within_tolerance(&taylor, start.tolerance)
                    / Ball::exact(&direction, DOUBLE_BITS).upper();
                let advance =
                    length.to_float().to_rational().filter(|advance| *advance < remaining);
                let advance = advance.unwrap_or_else(|| remaining.clone());
                let t = Ball::exact(&direction.scale(&advance), bits);
                w = (&start.root + &Ball::horner(&taylor, &t)).mid();
                remaining -= advance;
            }
        }
        Ok(Carried { value: w, steps, bits })
    }
}
