//! The choice of the step size. No proof depends on this module, since the step test accepts or
//! rejects whatever is chosen here.

use crate::step::{Enclosure, Frame, Leg, Step, StepStart};
use crate::tube::Tube;
use crate::tuning;
use mpcore::rug::Rational;
use mpcore::{Ball, Mag};

fn is_acceptable(tube: &Tube) -> bool {
    tube.radius.is_finite()
        && tube.slope_error < Mag::new(tuning::MAX_SLOPE_ERROR)
        && tube.nonlinearity < Mag::new(tuning::MAX_NONLINEARITY)
}

/// An estimate of the longest step, up to `most`, that the known terms of the slope allow.
pub(crate) fn estimate<F: Frame>(start: &StepStart<F>, most: Mag) -> Mag {
    let unit = start.frame.z_unit();
    start.majorants.estimate_step(most.shift(-unit)).shift(unit)
}

/// An estimate of the longest step over which each of the last terms of `prediction` stays below
/// `tolerance`.
pub(crate) fn within_tolerance(prediction: &[Ball], tolerance: Mag) -> Mag {
    let allowed = tolerance.log2();
    least_of_last(prediction.len(), |j| (allowed - prediction[j].upper().log2()) / j as f64)
}

/// An estimate of the radius of convergence of a series, from the ratios of its last terms to its
/// earlier ones.
pub(crate) fn convergence(prediction: &[Ball]) -> Mag {
    let logs: Vec<f64> = prediction.iter().map(|c| c.upper().log2()).collect();
    let limit = |j: usize| {
        (1..=j / 2).map(|i| (logs[i] - logs[j]) / (j - i) as f64).fold(f64::NEG_INFINITY, f64::max)
    };
    least_of_last(prediction.len(), limit)
}

/// The least of the lengths that the last few of `terms` terms allow. `log2_length` gives the
/// binary logarithm of the length for each.
fn least_of_last(terms: usize, log2_length: impl Fn(usize) -> f64) -> Mag {
    let last = (1..terms).rev().take(tuning::LAST_TERMS).map(log2_length);
    Mag::exp2(last.filter(|log| log.is_finite()).fold(f64::INFINITY, f64::min))
}

/// The order for the next step in multiple precision, after a step of this `order` and `length`
/// where the sheet appeared to allow the length `estimate`.
pub(crate) fn next_order(order: usize, length: Mag, estimate: Mag) -> usize {
    let shared_bits = order as f64 * (estimate / length).log2();
    let best = (shared_bits / tuning::BEST_SHORTFALL_BITS).min(tuning::CHECKABLE_ORDER);
    let wanted = best.max(shared_bits / tuning::MAX_SHORTFALL_BITS) as usize;
    wanted.clamp(tuning::MIN_PRECISE_ORDER, (2 * order).min(Step::MAX_ORDER as usize))
}

/// The longest acceptable step that is found, up to `most`. The given fraction of `most` is tried
/// first.
pub(crate) fn longest<'a, F: Frame>(
    start: &'a StepStart<F>,
    most: Mag,
    first_fraction: Mag,
) -> Option<Enclosure<'a, F>> {
    // The bits by which a step is too long, assuming that the test's quantities grow like the first
    // omitted power.
    let excess = |tube: &Tube| {
        (tube.nonlinearity.log2() - tuning::MAX_NONLINEARITY.log2())
            .max(tube.slope_error.log2() - tuning::MAX_SLOPE_ERROR.log2())
            / start.majorants.terms() as f64
    };
    if most.is_zero() {
        return None;
    }
    let mut length = if first_fraction < Mag::ONE { most * first_fraction } else { most };
    let mut reduction = (most / length).log2();
    for tries in 1..tuning::MAX_LENGTH_TRIES {
        let found = start.enclose(length);
        if is_acceptable(found.tube()) {
            // The majorants grow faster than that power, so the last reduction may have been too
            // large.
            let gain = tuning::GROWTH_SAFETY * (-excess(found.tube())).min(reduction);
            let longer =
                (gain > tuning::MIN_GROWTH_BITS).then(|| start.enclose(length * Mag::exp2(gain)));
            return longer.filter(|longer| is_acceptable(longer.tube())).or(Some(found));
        }
        reduction = (tuning::REDUCTION_FRACTION * excess(found.tube()))
            .min(f64::from(tries * tries))
            + tuning::MIN_REDUCTION_BITS;
        length = length * Mag::exp2(-reduction);
    }
    None
}

/// The fraction of `leg` at which a step from `since` ends, if its disc has the radius `length`.
/// The rest of the segment would need a disc of radius `left`.
pub(crate) fn until(leg: &Leg, since: &Rational, length: Mag, left: Mag) -> Option<Rational> {
    if length >= left {
        return Some(1.into());
    }
    // The fraction needs only a few bits, and the last step is never left very short.
    let ahead = length
        .sub_down(leg.margin())
        .min(left.sub_down(leg.margin()) * Mag::new(tuning::MAX_FRACTION_OF_REST));
    let most = Some(ahead / leg.length()).filter(|most| !most.is_zero() && most.is_finite())?;
    let mantissa = (most.shift(tuning::FRACTION_BITS - most.exponent()).to_f64()
        - tuning::FRACTION_SLACK) as u32;
    Some((Rational::from(mantissa) << (most.exponent() - tuning::FRACTION_BITS) as i32) + since)
}
