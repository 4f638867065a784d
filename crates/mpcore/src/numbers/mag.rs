//! Non-negative numbers for error bounds, with directed rounding and no overflow.

use rug::{Float, float::Round};
use std::cmp::Ordering;

/// A non-negative number or infinity: a double's mantissa with a 64-bit exponent.
///
/// A `Mag` is an exact value. The operators `+`, `*` and `/` round up; the methods ending in
/// `_down` round down.
///
/// ```
/// use mpcore::Mag;
/// let tiny = Mag::pow2(-5000);
/// assert!(tiny * tiny > Mag::ZERO);
/// assert!(Mag::ONE + tiny > Mag::ONE);
/// assert!(Mag::ONE.sub_down(tiny) < Mag::ONE);
/// ```
#[doc(alias = "magnitude")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mag {
    exp: i64,
    /// The mantissa, which lies in `[1/2, 1)` unless the value is zero or infinite.
    man: f64,
}

/// The double `2^e`, for `e` within the normal range.
#[doc(hidden)]
pub fn two_to(e: i64) -> f64 {
    f64::from_bits(((e + 1023) as u64) << 52)
}

/// The `e` with `2^(e-1) <= x < 2^e`, for a positive normal `x`.
pub(crate) fn exponent_of(x: f64) -> i64 {
    (x.to_bits() >> 52) as i64 - 1022
}

/// Moves a positive normal double up or down by some units in the last place.
fn nudge(x: f64, places: i64) -> f64 {
    f64::from_bits(x.to_bits().wrapping_add_signed(places))
}

/// The exponent of infinity; that of zero is its negative. Proofs depend on no other value reaching it.
const FAR: i64 = 1 << 60;

/// Zero.
impl Default for Mag {
    fn default() -> Self {
        Self::ZERO
    }
}

/// Proofs depend on this: a mantissa times a power of two up to this size is a normal double.
pub(crate) const MAX_DOUBLE_EXPONENT: i64 = 1000;

/// Proofs depend on this: scaling by this many bits makes a subnormal double normal.
const RESCALE_BITS: i64 = 200;

/// Proofs depend on this: a term less than `2^-NEGLIGIBLE_BITS` times another is rounded up to that size, which
/// is still far below one unit in the last place.
const NEGLIGIBLE_BITS: i64 = 200;

/// Proofs depend on this: the four roundings in a hypotenuse, together with the rounding up of a negligible
/// term, amount to at most this many units in the last place.
const HYPOT_ULPS: i64 = 8;

/// The direction in which a bound is rounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    Down,
    Up,
}

impl Mag {
    /// Zero.
    pub const ZERO: Self = Self { exp: -FAR, man: 0.0 };
    /// One.
    pub const ONE: Self = Self { exp: 1, man: 0.5 };
    /// Infinity, which is the trivial upper bound.
    pub const INFINITY: Self = Self { exp: FAR, man: f64::INFINITY };

    /// `man * 2^exp`, for a positive normal `man`.
    #[inline]
    fn normal(man: f64, exp: i64) -> Self {
        let shift = exponent_of(man);
        Self { exp: exp + shift, man: man * two_to(-shift) }
    }

    /// Exactly `|x|`; infinity for a NaN.
    #[inline]
    pub fn new(x: f64) -> Self {
        match x.abs() {
            0.0 => Self::ZERO,
            x if !x.is_finite() => Self::INFINITY,
            x if x < 1.0 => Self::normal(x * two_to(RESCALE_BITS), -RESCALE_BITS),
            x => Self::normal(x * two_to(-RESCALE_BITS), RESCALE_BITS),
        }
    }

    /// Exactly `2^e`.
    #[inline]
    pub fn pow2(e: i64) -> Self {
        Self::ONE.shift(e)
    }

    /// `|x|`, rounded away from zero or towards it.
    pub(crate) fn of_float(x: &Float, rounding: Rounding) -> Self {
        let up = rounding == Rounding::Up;
        if !x.is_normal() {
            return if x.is_zero() || !up { Self::ZERO } else { Self::INFINITY };
        }
        let (man, exp) = x.to_f64_exp_round(if up { Round::AwayZero } else { Round::Zero });
        Self::normal(man.abs(), exp.into())
    }

    /// This value as a `Float`. It is exact within the range of that type, and is rounded up outside it.
    pub fn to_float(self) -> Float {
        let mut x = Float::with_val(f64::MANTISSA_DIGITS, self.man);
        x <<= self.exp.clamp(i64::from(rug::float::exp_min()), i64::from(i32::MAX)) as i32;
        x
    }

    /// A double that is at least this value.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exp {
            _ if self.is_zero() => 0.0,
            exp if exp < -MAX_DOUBLE_EXPONENT => two_to(-MAX_DOUBLE_EXPONENT),
            exp if exp > MAX_DOUBLE_EXPONENT => f64::INFINITY,
            exp => self.man * two_to(exp),
        }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.man == 0.0
    }

    /// Whether this is less than infinity.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.exp < FAR
    }

    #[inline]
    fn is_special(self) -> bool {
        self.exp.abs() == FAR
    }

    /// The `e` with `2^(e-1) <= self < 2^e`; `-2^60` for zero and `2^60` for infinity.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exp
    }

    /// The logarithm to base 2, approximately.
    pub fn log2(self) -> f64 {
        self.man.log2() + self.exp as f64
    }

    /// Approximately `2^x`.
    pub fn exp2(x: f64) -> Self {
        if x.is_finite() {
            Self::new(x.fract().exp2()).shift(x as i64)
        } else {
            Self::new(x.exp2())
        }
    }

    /// Exactly `self * 2^e`, for a result between `2^(-2^58)` and `2^(2^58)`.
    #[inline]
    pub fn shift(self, e: i64) -> Self {
        if self.is_special() {
            return self;
        }
        Self { exp: self.exp.saturating_add(e).clamp(-FAR / 2, FAR / 2), ..self }
    }

    /// The `n`-th power, rounded up.
    pub fn pow(self, n: u64) -> Self {
        crate::power(Self::ONE, &self, n, |&a, &b| a * b)
    }

    /// `max(self - other, 0)`, rounded down.
    pub fn sub_down(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        if other.is_zero() || !self.is_finite() {
            return self;
        }
        let difference =
            self.man - other.man * two_to((other.exp - self.exp).max(-NEGLIGIBLE_BITS));
        Self::normal(nudge(difference, -1), self.exp)
    }

    /// The product, rounded down.
    pub fn mul_down(self, other: Self) -> Self {
        if self.is_special() || other.is_special() {
            return self * other;
        }
        Self::normal(nudge(self.man * other.man, -1), self.exp).shift(other.exp)
    }

    /// `sqrt(self^2 + other^2)`, rounded up or down.
    pub(crate) fn hypot(self, other: Self, rounding: Rounding) -> Self {
        let (small, large) = (self.min(other), self.max(other));
        if small.is_zero() || !large.is_finite() {
            return large;
        }
        let part = small.man * two_to((small.exp - large.exp).max(-NEGLIGIBLE_BITS));
        let places = if rounding == Rounding::Up { HYPOT_ULPS } else { -HYPOT_ULPS };
        Self::normal(nudge((large.man * large.man + part * part).sqrt(), places), large.exp)
    }
}

impl Eq for Mag {}

impl Ord for Mag {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.exp.cmp(&other.exp).then(self.man.total_cmp(&other.man))
    }
}

impl PartialOrd for Mag {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::ops::Add for Mag {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (small, large) = if self.exp < other.exp { (self, other) } else { (other, self) };
        if small.is_zero() || !large.is_finite() {
            return large;
        }
        Self::normal(
            nudge(large.man + small.man * two_to((small.exp - large.exp).max(-NEGLIGIBLE_BITS)), 1),
            large.exp,
        )
    }
}

/// Zero times infinity is zero, so that an exact zero stays exact.
impl std::ops::Mul for Mag {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_special() || other.is_special() {
            return if self.is_zero() || other.is_zero() { Self::ZERO } else { Self::INFINITY };
        }
        Self::normal(nudge(self.man * other.man, 1), self.exp).shift(other.exp)
    }
}

/// Division by zero gives infinity.
impl std::ops::Div for Mag {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if self.is_special() || other.is_special() {
            return if other.is_zero() || !self.is_finite() { Self::INFINITY } else { Self::ZERO };
        }
        Self::normal(nudge(self.man / other.man, 1), self.exp).shift(-other.exp)
    }
}

impl std::iter::Sum for Mag {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}
