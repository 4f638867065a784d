//! The Laurent series of a rational function at its poles. This is part of the proof.
//!
//! There is only one sheet, so no path is needed to identify the series. The resultant is the
//! denominator, so its multiplicities, which the checker has confirmed, are the orders of the
//! poles.

use crate::tuning::{GUARD_BITS, dominant::*};
use mpcore::{Ball, Budget, Result};
use newton_polygon::Series;
use singularities::SingularSet;

/// Whether the curve is a rational function that is so large that this many poles are best expanded
/// directly.
pub(crate) fn are_many(set: &SingularSet, poles: usize) -> bool {
    set.curve().degree() == 1 && poles * set.curve().z_degree().pow(2) >= LEAST_WORK
}

/// The first `terms` terms at the point `s` with this index, in powers of `1 - t/s`, where `t` is
/// the local variable. The leading term has `bits` certain bits. For degree `d`, a pole of order
/// `k` and `n` terms, this costs O((k + n)·(d + n)) products.
pub(crate) fn series(
    set: &SingularSet,
    index: usize,
    terms: usize,
    bits: u32,
    budget: &Budget,
) -> Result<Series> {
    let plane = set.centre().plane(set.curve());
    let order = set.get(index)?.1.multiplicity;
    let coefficients = budget.climb(bits + GUARD_BITS, "the series at a pole", |working| {
        let point = set.refine(index, working, budget)?.with_bits(working);
        let [above, below] = [(0, 0), (1, order)].map(|(row, skipped)| {
            let mut shifted = plane.rows()[row].to_balls(working);
            Ball::taylor_shift(&mut shifted, &point, skipped + terms);
            shifted.resize(skipped + terms, Ball::zero(working));
            shifted.split_off(skipped)
        });
        let scale = -&set.offset(index, working, budget)?;
        let scaled = |(power, c): (i64, Ball)| -&(&c * &scale.pow(power));
        let all = Vec::from_iter((-(order as i64)..).zip(quotient(above, &below)).map(scaled));
        Ok((all[0].accuracy() >= i64::from(bits)).then_some(all))
    })?;
    Ok(Series::laurent(set.as_centre(index, budget)?, -(order as i64), coefficients, bits))
}

/// The quotient of two power series of one length.
fn quotient(mut dividend: Vec<Ball>, divisor: &[Ball]) -> Vec<Ball> {
    let inverse = divisor[0].inv();
    for k in 0..dividend.len() {
        dividend[k] = &dividend[k] * &inverse;
        let negated = -&dividend[k];
        let later = dividend[k + 1..].iter_mut().zip(&divisor[1..]);
        later.for_each(|(term, c)| term.add_product(&negated, c));
    }
    dividend
}
