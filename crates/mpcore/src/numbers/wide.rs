//! Approximate complex numbers that neither overflow nor underflow.

use crate::numbers::mag::{MAX_DOUBLE_EXPONENT, exponent_of, two_to};
use crate::{Ball, Mag};
use rug::Float;

/// The error bounds depend on this: if the absolute values of the two parts have a sum in this range, then a
/// normal double can scale them to about 1.
const NORMAL_RANGE: std::ops::Range<f64> = 1e-300..1e300;

/// A complex double with a separate 64-bit exponent. It carries no error bound: it is for
/// guesses, and for computations whose rounding error is bounded beforehand.
///
/// Every operation has a relative error, in modulus, below `2^-50`, except that a sum under
/// `2^-990` of its terms may be zero.
///
/// ```
/// use mpcore::Wide;
/// let big = Wide::new(3.0, 4.0).shift(10_000);
/// assert!(((big * big).abs().log2() - 20_000.0 - 25f64.log2()).abs() < 1e-9);
/// ```
#[doc(alias = "extended-exponent float")]
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    /// The larger part lies in `[1/2, 1)` in size, unless both are zero.
    re: f64,
    im: f64,
    exp: i64,
}

impl Ball {
    /// The midpoint, to a relative error below `2^-52`.
    pub fn to_wide(&self) -> Wide {
        Wide::of_floats(self.re(), self.im())
    }
}

impl Wide {
    /// Zero.
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exp: -(1 << 60) };

    /// The number `re + im*I`; zero if it is below `1e-300` or not below `1e300` in size.
    #[inline]
    pub fn new(re: f64, im: f64) -> Self {
        Self::normal(re, im, 0)
    }

    /// The number of modulus `modulus` and argument `angle`.
    pub fn polar(modulus: Mag, angle: f64) -> Self {
        let size = modulus.shift(-modulus.exponent()).to_f64();
        Self::normal(size * angle.cos(), size * angle.sin(), modulus.exponent())
    }

    #[inline]
    fn normal(re: f64, im: f64, exp: i64) -> Self {
        if !NORMAL_RANGE.contains(&(re.abs() + im.abs())) {
            return Self::ZERO;
        }
        let shift = exponent_of(re.abs().max(im.abs()));
        let scale = two_to(-shift);
        Self { re: re * scale, im: im * scale, exp: exp + shift }
    }

    /// The nearest value to `re + im*I`, part by part.
    pub(crate) fn of_floats(re: &Float, im: &Float) -> Self {
        let (re, re_exp) = re.to_f64_exp();
        let (im, im_exp) = im.to_f64_exp();
        Self::normal(re, 0.0, re_exp.into()) + Self::normal(0.0, im, im_exp.into())
    }

    /// This value as an exact ball of 53 bits.
    pub fn to_ball(self) -> Ball {
        let ball = Ball::new(
            Float::with_val(f64::MANTISSA_DIGITS, self.re),
            Float::with_val(f64::MANTISSA_DIGITS, self.im),
            Mag::ZERO,
        );
        if self.is_zero() { ball } else { ball.shift(self.exp) }
    }

    /// The parts of `self / 2^exp` as doubles: zero below `2^-1000`, infinite above `2^1000`.
    #[inline]
    pub fn scaled(self, exp: i64) -> (f64, f64) {
        match self.exp - exp {
            shift if shift < -MAX_DOUBLE_EXPONENT => (0.0, 0.0),
            shift if shift > MAX_DOUBLE_EXPONENT => (f64::INFINITY, f64::INFINITY),
            shift => (self.re * two_to(shift), self.im * two_to(shift)),
        }
    }

    /// The `e` with the larger part in `[2^(e-1), 2^e)`; `-2^60` for zero.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exp
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    /// Exactly `self * 2^e`.
    #[inline]
    pub fn shift(self, e: i64) -> Self {
        if self.is_zero() { self } else { Self { exp: self.exp + e, ..self } }
    }

    /// The modulus.
    #[inline]
    pub fn abs(self) -> Mag {
        Mag::new((self.re * self.re + self.im * self.im).sqrt()).shift(self.exp)
    }

    /// The argument, in `[-pi, pi]`.
    pub fn arg(self) -> f64 {
        (self.im + 0.0).atan2(self.re)
    }

    /// The reciprocal; zero for zero.
    #[inline]
    pub fn inv(self) -> Self {
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Self::normal(self.re * scale, -self.im * scale, -self.exp)
    }
}

impl std::ops::Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let exp = self.exp.max(other.exp);
        let (a, b) = (self.scaled(exp), other.scaled(exp));
        Self::normal(a.0 + b.0, a.1 + b.1, exp)
    }
}

impl std::ops::Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + Self { re: -other.re, im: -other.im, exp: other.exp }
    }
}

impl std::ops::Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, b: Self) -> Self {
        Self::normal(
            self.re * b.re - self.im * b.im,
            self.re * b.im + self.im * b.re,
            self.exp + b.exp,
        )
    }
}
