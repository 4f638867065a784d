//! The corrector: Newton's method on one fibre. It proves nothing.
//!
//! [`mpcore::refine_root`] starts from a disc that is known to isolate a root, and returns that
//! disc if it fails. A tracker has only an approximation, and needs to know whether more precision
//! would help.

use crate::tuning;
use mpcore::{Ball, Error, Result};

/// Newton's method at `t = 0`, from the midpoint of `sheet`, until rounding errors stop the
/// progress. It takes `O(log bits)` iterations of `O(n)` operations, for the degree `n` in `w`.
///
/// Returns `None` if the derivative is lost in rounding errors, and the error that `diverged` makes
/// if the iteration does not converge from this start.
pub(crate) fn correct(
    rows: &[Vec<Ball>],
    sheet: &Ball,
    bits: u32,
    diverged: impl Fn() -> Error,
) -> Result<Option<Ball>> {
    let polynomial: &[Ball] = &rows.iter().map(|row| row[0].clone()).collect::<Vec<_>>();
    let derivative = Ball::derivative(polynomial);
    let mut x = sheet.with_bits(bits).mid();
    for _ in 0..tuning::CORRECTOR_ITERATIONS + bits.ilog2() {
        let value = Ball::horner(polynomial, &x);
        let slope = Ball::horner(&derivative, &x);
        if slope.accuracy() < tuning::MIN_SLOPE_ACCURACY {
            let may_help = !slope.is_zero() && sheet.rad().is_finite();
            return if may_help { Ok(None) } else { Err(diverged()) };
        }
        let step = &value / &slope;
        let last_bits = x.upper().shift(tuning::CONVERGED_BITS - i64::from(bits));
        if value.is_zero()
            || value.accuracy() < tuning::MIN_VALUE_ACCURACY
            || step.upper() < last_bits
        {
            // Real arithmetic is faster, so an imaginary part that is only rounding error is
            // dropped.
            let is_real = polynomial.iter().all(|c| c.im().is_zero())
                && x.imaginary_part().upper() <= step.upper().max(last_bits);
            return Ok(Some(if is_real { x.real_part() } else { x }));
        }
        x = (&x - &step).mid();
        // Rounding errors never stop an iteration that converges to the root 0.
        if polynomial[0].may_be_zero() && x.upper() < step.upper().shift(-tuning::COLLAPSE_BITS) {
            x = Ball::zero(bits);
        }
    }
    Err(diverged())
}
