//! The paper's tracker: plain integration of `dw/dz = -f_z / f_w`, with no proof.

use crate::model::{Model, newton, rows_at};
use crate::{Carried, Surface, Tracker};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result};

const MAX_STEPS: usize = 200_000;
const WHAT: &str = "the integration along a path";

/// Taylor's method, with its step, order and precision chosen from a goal of accuracy.
///
/// Each step starts from the root that Newton's method finds for the last one's value. Without that
/// an error made near a pole, where `f_w` is huge, would swamp the rest of the path.
#[derive(Clone, Copy, Debug)]
pub struct Integrator {
    digits: u32,
}

impl Integrator {
    /// Keeps the error of each step below `10^-digits` of the distance to the next sheet.
    pub fn new(digits: u32) -> Self {
        Self { digits: digits.clamp(4, 2000) }
    }
}

/// Twelve digits.
impl Default for Integrator {
    fn default() -> Self {
        Self::new(12)
    }
}

impl Tracker for Integrator {
    fn identity(&self) -> String {
        format!(
            "integrator {} {} to {} digits",
            env!("SOURCE_HASH"),
            mpcore::SOURCE_HASH,
            self.digits
        )
    }

    fn carry(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Carried> {
        let (order, goal) = (self.digits as usize + 4, -(i64::from(self.digits) * 10 / 3));
        let (mut w, mut bits, mut steps) = (sheet.mid(), 128, 0);
        for leg in route.windows(2).filter(|leg| leg[0] != leg[1]) {
            let (direction, mut share) = (&leg[1] - &leg[0], Rational::from(1));
            while share > 0 {
                steps += 1;
                if steps > MAX_STEPS {
                    return Err(Error::Undecided(WHAT.into(), Cause::Precision));
                }
                let z = &leg[1] - &direction.scale(&share);
                let (model, root, tolerance) = budget.climb(bits, WHAT, |trial| {
                    budget.check(WHAT)?;
                    let rows = rows_at(surface.curve(), &Ball::exact(&z, trial), order + 1);
                    let lost = || Error::Undecided(WHAT.into(), Cause::Precision);
                    let Some(root) = newton(&rows, &w, trial).ok_or_else(lost)? else {
                        return Ok(None);
                    };
                    let model = Model::centred_at(&rows, &root, order + 1);
                    let tolerance = model.gap().unwrap_or(w.upper().max(Mag::ONE)).shift(goal);
                    bits = trial;
                    let noise = model.column(0)[0].rad() / model.column(1)[0].lower()
                        + w.upper().shift(-i64::from(trial));
                    Ok((noise < tolerance.shift(-16)).then_some((model, root, tolerance)))
                })?;
                // The last terms estimate the error, and several are read in case some vanish.
                let taylor = model.predict(order);
                let allowed = (order - 3..=order)
                    .map(|j| (tolerance.log2() - taylor[j].upper().log2()) / j as f64);
                let length = Mag::exp2(allowed.fold(f64::INFINITY, f64::min))
                    / Ball::exact(&direction, 53).upper();
                let advance = length
                    .to_float()
                    .to_rational()
                    .filter(|advance| *advance < share)
                    .unwrap_or_else(|| share.clone());
                w = (&root
                    + &Ball::horner(&taylor, &Ball::exact(&direction.scale(&advance), bits)))
                    .mid();
                share -= advance;
            }
        }
        Ok(Carried { value: w, steps, bits })
    }
}
