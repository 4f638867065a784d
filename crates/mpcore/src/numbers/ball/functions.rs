//! Reciprocals, powers, roots and moduli of balls.

use super::{Ball, rounded};
use crate::Mag;
use crate::tuning::FEW_GUARD_BITS;
use rug::Float;

impl Ball {
    /// The reciprocal.
    pub fn inv(&self) -> Self {
        let bits = self.bits();
        let lower = self.lower();
        if lower.is_zero() {
            return Self::zero(bits).widen(Mag::INFINITY);
        }
        let norm = Float::with_val(bits, self.re.mul_add_mul_ref(&self.re, &self.im, &self.im));
        let guess = Self::new(
            rounded(bits, &self.re / &norm).0,
            -rounded(bits, &self.im / &norm).0,
            Mag::ZERO,
        )
        .mid();
        // |1/x - y| = |1 - x*y| / |x|, whatever y is.
        let residual = &(self * &guess) - &Self::integer(1, 2);
        guess.widen(residual.upper() / lower)
    }

    /// The `n`-th power, by repeated squaring. Costs O(log n) products.
    pub fn pow(&self, n: i64) -> Self {
        let power =
            crate::power(Self::integer(1, self.bits()), self, n.unsigned_abs(), |a, b| a * b);
        if n < 0 { power.inv() } else { power }
    }

    /// The modulus.
    pub fn abs(&self) -> Self {
        Self::of_parts(
            rounded(self.bits(), self.re.hypot_ref(&self.im)),
            rounded(self.bits(), 0),
            self.rad,
        )
    }

    /// An enclosure of an `n`-th root. For each point of the ball it contains the root nearest to the principal
    /// root of the midpoint. That is the point's principal root, unless the ball meets the negative real axis.
    ///
    /// ```
    /// use mpcore::Ball;
    /// assert!(Ball::integer(27, 64).root(3).contains(&Ball::integer(3, 64)));
    /// ```
    pub fn root(&self, n: u32) -> Self {
        if n <= 1 || self.is_zero() {
            return self.clone();
        }
        let bits = self.bits() + FEW_GUARD_BITS;
        let size = Float::with_val(bits, self.re.hypot_ref(&self.im)).root(n);
        let height =
            if self.im.is_zero() { Float::new(bits) } else { Float::with_val(bits, &self.im) };
        let (sin, cos) = (height.atan2(&self.re) / n).sin_cos(Float::new(bits));
        let guess = Self::new(cos * &size, sin * &size, Mag::ZERO);
        // A polynomial p of degree n has a root within n*|p(y)/p'(y)| of any y.
        let below = guess.pow(i64::from(n) - 1);
        let error = (&(&below * &guess) - self).upper() / below.lower();
        guess.widen(error).with_bits(self.bits())
    }

    /// The root of unity `exp(2*pi*I * k/n)`. An `n` of 0 is treated as 1.
    pub fn root_of_unity(k: i64, n: u32, bits: u32) -> Self {
        let k = Float::with_val(64, k);
        let n = n.max(1);
        Self::of_parts(rounded(bits, k.cos_u_ref(n)), rounded(bits, k.sin_u_ref(n)), Mag::ZERO)
    }

    /// A ball around the real number that was rounded to `x`, for example by one of MPFR's functions.
    ///
    /// ```
    /// use mpcore::{Ball, rug::Float};
    /// assert_eq!(Ball::around(Float::with_val(64, 1).exp()).to_string(), "2.718281828");
    /// ```
    pub fn around(x: Float) -> Self {
        let error = Mag::pow2(i64::from(x.get_exp().unwrap_or(0)) - i64::from(x.prec()));
        Self::new(x, Float::new(2), error)
    }

    /// A ball that contains both this ball and `other`.
    pub fn hull(&self, other: &Self) -> Self {
        let mid = self.mid();
        let rad = self.rad.max((other - &mid).upper());
        mid.widen(rad)
    }
}
