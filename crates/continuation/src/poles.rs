//! The Laurent series of a rational function at its poles. This is part of the proof.
//!
//! There is one sheet, so no path has to tell which series it arrives on. The resultant is the denominator, and
//! so its multiplicities, which the checker has confirmed, are the orders of the poles.

use mpcore::{Ball, Budget, Result};
use newton_polygon::Series;
use singularities::SingularSet;

/// Tuning only: the poles times the squared degree, from which on a local basis at each would be slow.
const LEAST_WORK: usize = 1 << 16;

/// Tuning only: the first working precision beyond the bits wanted.
const GUARD_BITS: u32 = 64;

/// Whether the curve is a rational function, and so large that so many of its poles are best expanded directly.
pub(crate) fn are_many(set: &SingularSet, poles: usize) -> bool {
    set.curve().degree() == 1 && poles * set.curve().z_degree().pow(2) >= LEAST_WORK
}

/// So many terms at the point `s` of this index, in powers of `1 - t/s` with `t` the local variable. The first
/// has `bits` certain bits. For the degree `d`, the order `k` and `n` terms it costs O((k + n)·(d + n)) products.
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
