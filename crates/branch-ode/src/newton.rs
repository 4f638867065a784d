//! The corrector: Newton's method on one fibre. It proves nothing.
//!
//! [`mpcore::refine_root`] starts from a disc that is known to isolate a root, and returns that disc if
//! it fails. A tracker has only a guess, and has to know whether more precision would help.

use mpcore::Ball;

/// Tuning only: the iterations allowed besides one for each doubling of the precision.
const SPARE_ITERATIONS: u32 = 24;
/// Tuning only: a derivative with fewer certain bits asks for more precision.
const MIN_SLOPE_ACCURACY: i64 = 40;
/// Tuning only: a value with fewer certain bits is mostly rounding, and ends the iteration.
const MIN_VALUE_ACCURACY: i64 = 3;
/// Tuning only: so does a correction that changes only this many last bits.
const LAST_BITS: i64 = 2;
/// Tuning only: an iterate that shrinks by this many bits at once is taken to tend to 0.
const COLLAPSE_BITS: i64 = 20;

/// How Newton's method ended.
pub(crate) enum Correction {
    /// Rounding stopped it at this point.
    Converged(Ball),
    /// Rounding hides the derivative.
    NeedsPrecision,
    /// It does not converge from this start.
    Diverged,
}

/// Newton's method at `t = 0` from the middle of `sheet`, until rounding stops it. It takes
/// `O(log bits)` iterations of `O(n)` operations, for the degree `n` in `w`.
pub(crate) fn correct(rows: &[Vec<Ball>], sheet: &Ball, bits: u32) -> Correction {
    let polynomial: &[Ball] = &rows.iter().map(|row| row[0].clone()).collect::<Vec<_>>();
    let derivative = Ball::derivative(polynomial);
    let mut x = sheet.with_bits(bits).mid();
    for _ in 0..SPARE_ITERATIONS + bits.ilog2() {
        let value = Ball::horner(polynomial, &x);
        let slope = Ball::horner(&derivative, &x);
        if slope.accuracy() < MIN_SLOPE_ACCURACY {
            let may_help = !slope.is_zero() && sheet.rad().is_finite();
            return if may_help { Correction::NeedsPrecision } else { Correction::Diverged };
        }
        let step = &value / &slope;
        let last_bits = x.upper().shift(LAST_BITS - i64::from(bits));
        if value.is_zero() || value.accuracy() < MIN_VALUE_ACCURACY || step.upper() < last_bits {
            // Real arithmetic is cheaper, so an imaginary part that is mere rounding is dropped.
            let is_real = polynomial.iter().all(|c| c.im().is_zero())
                && x.imaginary_part().upper() <= step.upper().max(last_bits);
            return Correction::Converged(if is_real { x.real_part() } else { x });
        }
        x = (&x - &step).mid();
        // Towards the root 0 rounding never stops it.
        if polynomial[0].may_be_zero() && x.upper() < step.upper().shift(-COLLAPSE_BITS) {
            x = Ball::zero(bits);
        }
    }
    Correction::Diverged
}
