//! In-place operations for inner loops: multiply-add, Horner's rule and Taylor shifts.

use super::{Ball, rounding_error};
use crate::Mag;
use crate::tuning::LEAST_SKIPPED_RUN;
use rug::Float;
use rug::float::Round::Nearest;
use rug::ops::{AddAssignRound, AssignRound};
use std::cell::RefCell;

thread_local! {
    static PRODUCT: RefCell<Ball> = RefCell::new(Ball::zero(64));
}

/// Calls `work` with a scratch ball of the given precision, whose storage is reused from call to call.
fn with_scratch<T>(bits: u32, work: impl FnOnce(&mut Ball) -> T) -> T {
    PRODUCT.with_borrow_mut(|scratch| {
        if scratch.bits() != bits {
            scratch.re.set_prec(bits);
            scratch.im.set_prec(bits);
        }
        work(scratch)
    })
}

impl Ball {
    /// Sets `self` to `a * b`, given a bound on the error that their radii cause.
    #[inline]
    fn set_product(&mut self, a: &Self, b: &Self, propagated: Mag) {
        let re = self.re.assign_round(a.re.mul_sub_mul_ref(&b.re, &a.im, &b.im), Nearest);
        let im = self.im.assign_round(a.re.mul_add_mul_ref(&b.im, &a.im, &b.re), Nearest);
        self.rad = propagated + rounding_error(&mut self.re, re) + rounding_error(&mut self.im, im);
    }

    #[inline]
    fn add_in_place(&mut self, other: &Self) {
        let add = |sum: &mut Float, term: &Float| {
            if term.is_zero() {
                return Mag::ZERO;
            }
            let ternary = sum.add_assign_round(term, Nearest);
            rounding_error(sum, ternary)
        };
        self.rad =
            self.rad + other.rad + add(&mut self.re, &other.re) + add(&mut self.im, &other.im);
    }

    /// The error that the radii cause in the product with `x`, given an upper bound on `|x|`.
    #[inline]
    fn propagated_error_by(&self, x: &Self, x_upper: Mag) -> Mag {
        self.rad * x_upper + if x.rad.is_zero() { Mag::ZERO } else { x.rad * self.upper() }
    }

    /// Adds `a * b` in place, at the precision of `self`.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        with_scratch(self.bits(), |product| {
            product.set_product(a, b, a.propagated_error(b));
            self.add_in_place(product);
        });
    }

    /// The value at `x` of the polynomial with these coefficients, constant term first, at the
    /// precision of `x` or of the last coefficient. Costs one ball product for each coefficient, and
    /// only a power of `x` for a long run of zeros.
    ///
    /// ```
    /// use mpcore::Ball;
    /// let p = [1, 0, 2].map(|c| Ball::integer(c, 64));
    /// assert_eq!(Ball::horner(&p, &Ball::integer(3, 64)), Ball::integer(19, 64));
    /// ```
    pub fn horner(coefficients: &[Self], x: &Self) -> Self {
        let bits = coefficients.last().map_or(0, Self::bits).max(x.bits());
        let mut sum = Self::zero(bits);
        let mut next = Self::zero(bits);
        let x_upper = x.upper();
        let mut rest = coefficients;
        while let Some((coefficient, lower)) = rest.split_last() {
            next.set_product(&sum, x, sum.propagated_error_by(x, x_upper));
            next.add_in_place(coefficient);
            std::mem::swap(&mut sum, &mut next);
            rest = lower;
            // Each run of zeros is measured once, from the coefficient above it.
            let zeros = || lower.iter().rev().take_while(|c| c.is_zero()).count();
            if let Some(run @ LEAST_SKIPPED_RUN..) = (!coefficient.is_zero()).then(zeros) {
                sum = &sum * &x.with_bits(bits).pow(run as i64);
                rest = &lower[..lower.len() - run];
            }
        }
        sum
    }

    /// The Taylor shift: turns the coefficients of `p(t)` into those of `p(x + t)`, each at its own precision.
    /// Only the first `wanted` coefficients are completed. The others then hold the quotient of `p` by
    /// `(z - x)^wanted`, and a proof depends on that. It repeats Horner's rule, and costs O(degree·wanted) ball
    /// products.
    ///
    /// ```
    /// use mpcore::Ball;
    /// let mut p = [0, 0, 1].map(|c| Ball::integer(c, 64));
    /// Ball::taylor_shift(&mut p, &Ball::integer(3, 64), 3);
    /// assert_eq!(p, [9, 6, 1].map(|c| Ball::integer(c, 64)));
    /// ```
    pub fn taylor_shift(coefficients: &mut [Self], x: &Self, wanted: usize) {
        let Some(last) = coefficients.iter().rposition(|c| !c.is_zero()).filter(|_| !x.is_zero())
        else {
            return;
        };
        let x_upper = x.upper();
        with_scratch(coefficients[last].bits(), |product| {
            for done in 0..last.min(wanted) {
                for k in (done..last).rev() {
                    product.set_product(
                        &coefficients[k + 1],
                        x,
                        coefficients[k + 1].propagated_error_by(x, x_upper),
                    );
                    coefficients[k].add_in_place(product);
                }
            }
        });
    }

    /// The coefficients of the derivative of a polynomial.
    pub fn derivative(coefficients: &[Self]) -> Vec<Self> {
        let term =
            |(k, c): (i64, &Self)| if c.is_zero() { c.clone() } else { c * &Self::integer(k, 32) };
        (1..).zip(coefficients.iter().skip(1)).map(term).collect()
    }
}
