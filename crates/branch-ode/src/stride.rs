//! How long a step to take. All of it is tuning: the step test proves or refuses what is chosen here.

use crate::step::{Enclosure, Frame, Leg, Outset};
use crate::tube::Tube;
use mpcore::Mag;
use mpcore::rug::Rational;

/// What the variation of the slope may spend of the test's margin.
const VARIATION: f64 = 0.5;
/// What the bending may spend. It is kept small so that the next step finds the root alone in the
/// tube, and so that a checker with other roundings can prove the step again.
const BENDING: f64 = 0.15;
/// The share of the length that a tube's spare margin suggests which is then tried.
const CAUTION: f64 = 0.7;
/// The lengths tried before a step is given up.
const MAX_TRIES: u32 = 60;

fn is_comfortable(tube: &Tube) -> bool {
    tube.radius.is_finite()
        && tube.variation < Mag::new(VARIATION)
        && tube.bending < Mag::new(BENDING)
}

/// Roughly the longest step up to `most` that the known terms of the slope allow.
pub(crate) fn ideal<F: Frame>(outset: &Outset<F>, most: Mag) -> Mag {
    let unit = outset.frame.z_unit();
    outset.sizes.ideal(most.shift(-unit)).shift(unit)
}

/// The longest comfortable step found, from `length` down.
pub(crate) fn longest<'a, F: Frame>(
    outset: &'a Outset<F>,
    mut length: Mag,
) -> Option<Enclosure<'a, F>> {
    // By how many bits a step is too long, if the shares go as the first power left out.
    let excess = |tube: &Tube| {
        (tube.bending.log2() - BENDING.log2()).max(tube.variation.log2() - VARIATION.log2())
            / outset.sizes.terms() as f64
    };
    if length.is_zero() {
        return None;
    }
    let mut cut = 0.0;
    for tries in 1..MAX_TRIES {
        let found = outset.enclose(length);
        if is_comfortable(found.tube()) {
            // The majorants grow faster than that, so the last cut may have been too deep.
            let gain = CAUTION * (-excess(found.tube())).min(cut);
            let longer = (gain > 0.2).then(|| outset.enclose(length * Mag::exp2(gain)));
            return longer.filter(|longer| is_comfortable(longer.tube())).or(Some(found));
        }
        cut = (0.8 * excess(found.tube())).min(f64::from(tries * tries)) + 0.08;
        length = length * Mag::exp2(-cut);
    }
    None
}

/// The share of `leg` that a step from `since` gets to, with a disc of radius `length`. The rest of
/// the leg would take one of radius `left`.
pub(crate) fn until(leg: &Leg, since: &Rational, length: Mag, left: Mag) -> Option<Rational> {
    if length >= left {
        return Some(1.into());
    }
    // A few bits are enough, and the last step is never a sliver.
    let ahead = length.sub_down(leg.margin()).min(left.sub_down(leg.margin()) * Mag::new(0.75));
    let most = Some(ahead / leg.length()).filter(|most| !most.is_zero() && most.is_finite())?;
    let bits = (most.shift(7 - most.exponent()).to_f64() - 0.01) as u32;
    Some((Rational::from(bits) << (most.exponent() - 7) as i32) + since)
}
