//! Complex balls in multiple precision.

mod functions;
mod horner;
mod text;

pub use text::Decimal;
#[cfg(feature = "schema")]
pub(crate) use text::Stored;

use crate::numbers::mag::Rounding::{Down, Up};
use crate::{Gaussian, Mag};
use rug::float::Round;
use rug::ops::AssignRound;
use rug::{Float, Integer, Rational};
use std::cell::RefCell;
use std::cmp::Ordering;

/// A closed disc of complex numbers: a midpoint in multiple precision and a radius.
///
/// One rule holds for every operation: **the output ball contains the true result for every
/// choice of inputs in the input balls.** A result has the precision of its more precise operand.
/// Where nothing can be said, as on dividing by a ball that contains zero, the radius is infinite.
///
/// ```
/// use mpcore::{Ball, Gaussian};
/// let third = Ball::exact(&Gaussian::real((1, 3)), 100);
/// let one = &third * &Ball::integer(3, 100);
/// assert!(one.contains(&Ball::integer(1, 100)));
/// assert!(one.accuracy() > 95);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    re: Float,
    im: Float,
    rad: Mag,
}

/// Proofs depend on this limit on the binary exponent of a midpoint. It is less than half of MPFR's range,
/// because MPFR's fused products do not report overflow or underflow.
const MAX_EXPONENT: i64 = 500_000_000;

/// The limit on the precision of a midpoint.
const MAX_BITS: u32 = 1 << 28;

/// Proofs depend on this: a dyadic number of at most this many bits can be shifted without leaving the range of
/// exponents.
const MAX_DYADIC_BITS: u32 = 1 << 24;

/// A bound on the error of the rounding to nearest that produced `x` with this ternary value. If `x` is out of
/// range it is set to zero, and the bound covers its former value.
#[inline]
fn rounding_error(x: &mut Float, ternary: Ordering) -> Mag {
    let error = match x.get_exp().map(i64::from) {
        None if x.is_zero() && ternary == Ordering::Equal => return Mag::ZERO,
        None if x.is_zero() => Mag::pow2(-MAX_EXPONENT),
        None => Mag::INFINITY,
        Some(exp) if exp.abs() > MAX_EXPONENT => Mag::pow2(exp + 1),
        Some(_) if ternary == Ordering::Equal => return Mag::ZERO,
        Some(exp) => return Mag::pow2(exp - i64::from(x.prec()) - 1),
    };
    x.assign_round(0, Round::Nearest);
    error
}

/// Rounds `value` to `bits` of precision, and returns it with a bound on the rounding error.
#[inline]
fn rounded<T>(bits: u32, value: T) -> (Float, Mag)
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    let (mut x, ternary) = Float::with_val_round(bits.clamp(2, MAX_BITS), value, Round::Nearest);
    let error = rounding_error(&mut x, ternary);
    (x, error)
}

impl Ball {
    /// The disc of radius `rad` around `re + im*I`.
    pub fn new(re: Float, im: Float, rad: Mag) -> Self {
        let bits = re.prec().max(im.prec());
        Self::of_parts(rounded(bits, re), rounded(bits, im), rad)
    }

    #[inline]
    fn of_parts(re: (Float, Mag), im: (Float, Mag), rad: Mag) -> Self {
        let rad = rad + re.1 + im.1;
        if rad.is_finite() {
            Self { re: re.0, im: im.0, rad }
        } else {
            Self::zero(re.0.prec()).widen(rad)
        }
    }

    /// Exactly zero.
    pub fn zero(bits: u32) -> Self {
        let zero = Float::new(bits.clamp(2, MAX_BITS));
        Self { re: zero.clone(), im: zero, rad: Mag::ZERO }
    }

    /// A ball around the integer `n`.
    pub fn integer(n: i64, bits: u32) -> Self {
        Self::of_parts(rounded(bits, n), rounded(bits, 0), Mag::ZERO)
    }

    /// A ball around `x`. Its radius is zero if `x` is representable with `bits` of precision.
    pub fn exact(x: &Gaussian, bits: u32) -> Self {
        let part = |x: &Rational| {
            // The corners of paths are dyadic, and need no division.
            let twos = x.denom().significant_bits() - 1;
            if !x.denom().is_power_of_two()
                || twos.max(x.numer().significant_bits()) > MAX_DYADIC_BITS
            {
                return rounded(bits, x);
            }
            let (numerator, error) = rounded(bits, x.numer());
            (numerator >> twos, error.shift(-i64::from(twos)))
        };
        Self::of_parts(part(&x.re), part(&x.im), Mag::ZERO)
    }

    /// A ball around the rational number `x`.
    #[doc(hidden)]
    pub fn real(x: impl Into<Rational>, bits: u32) -> Self {
        Self::exact(&Gaussian::real(x), bits)
    }

    /// A ball around `(re + im*I) * 2^exp`.
    pub fn dyadic(re: &Integer, im: &Integer, exp: i64, bits: u32) -> Self {
        Self::of_parts(rounded(bits, re), rounded(bits, im), Mag::ZERO).shift(exp)
    }

    /// The real part of the midpoint.
    pub fn re(&self) -> &Float {
        &self.re
    }

    /// The imaginary part of the midpoint.
    pub fn im(&self) -> &Float {
        &self.im
    }

    /// The radius.
    pub fn rad(&self) -> Mag {
        self.rad
    }

    /// The precision of the midpoint, in bits.
    pub fn bits(&self) -> u32 {
        self.re.prec()
    }

    /// The midpoint, as a ball of radius zero.
    pub fn mid(&self) -> Self {
        Self { rad: Mag::ZERO, ..self.clone() }
    }

    /// The midpoint, exactly.
    pub fn to_gaussian(&self) -> Gaussian {
        Gaussian::new(
            self.re.to_rational().unwrap_or_default(),
            self.im.to_rational().unwrap_or_default(),
        )
    }

    /// This ball with its midpoint rounded or extended to `bits` of precision.
    pub fn with_bits(&self, bits: u32) -> Self {
        Self::of_parts(rounded(bits, &self.re), rounded(bits, &self.im), self.rad)
    }

    /// The ball with `extra` added to its radius.
    #[doc(alias = "add_error")]
    pub fn widen(self, extra: Mag) -> Self {
        Self { rad: self.rad + extra, ..self }
    }

    /// An upper bound on the modulus.
    pub fn upper(&self) -> Mag {
        Mag::of_float(&self.re, Up).hypot(Mag::of_float(&self.im, Up), Up) + self.rad
    }

    /// A lower bound on the modulus.
    pub fn lower(&self) -> Mag {
        Mag::of_float(&self.re, Down).hypot(Mag::of_float(&self.im, Down), Down).sub_down(self.rad)
    }

    /// Whether the ball is the single point zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero() && self.rad.is_zero()
    }

    /// Whether the ball may contain zero. `false` proves that it does not; `true` does not prove that the value
    /// is zero.
    pub fn may_be_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// Whether the balls may intersect. `false` proves that they are disjoint.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.measure(other, self.rad + other.rad, Self::may_be_zero)
    }

    /// Whether `other` is proved to lie inside this ball.
    pub fn contains(&self, other: &Self) -> bool {
        self.measure(other, other.rad, Self::upper) <= self.rad
    }

    /// An upper bound on the distance from any point of this ball to any of `other`.
    pub fn farthest(&self, other: &Self) -> Mag {
        self.measure(other, self.rad + other.rad, Self::upper)
    }

    /// Applies `read` to a ball around the difference of the midpoints, widened by `rad`. It does not allocate.
    fn measure<T>(&self, other: &Self, rad: Mag, read: fn(&Self) -> T) -> T {
        thread_local! {
            static DIFFERENCE: RefCell<Ball> = RefCell::new(Ball::zero(64));
        }
        DIFFERENCE.with_borrow_mut(|ball| {
            let re = ball.re.assign_round(&self.re - &other.re, Round::Nearest);
            let im = ball.im.assign_round(&self.im - &other.im, Round::Nearest);
            ball.rad = rad + rounding_error(&mut ball.re, re) + rounding_error(&mut ball.im, im);
            read(ball)
        })
    }

    /// The relative accuracy in bits: about `log2(modulus / radius)`, and `2^30` for an exact ball.
    pub fn accuracy(&self) -> i64 {
        const MOST: i64 = 1 << 30;
        if self.rad.is_zero() {
            MOST
        } else {
            (self.lower().exponent() - self.rad.exponent() - 1).clamp(-MOST, MOST)
        }
    }

    /// The product with `2^e`.
    pub fn shift(&self, e: i64) -> Self {
        let Ok(by) = i32::try_from(e) else {
            return Self::zero(self.bits()).widen(self.upper().shift(e));
        };
        Self::of_parts(
            rounded(self.bits(), &self.re << by),
            rounded(self.bits(), &self.im << by),
            self.rad.shift(e),
        )
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: -self.im.clone(), rad: self.rad }
    }

    /// The real part.
    pub fn real_part(&self) -> Self {
        Self { re: self.re.clone(), im: Float::new(self.bits()), rad: self.rad }
    }

    /// The imaginary part, as a real number.
    pub fn imaginary_part(&self) -> Self {
        Self { re: self.im.clone(), im: Float::new(self.bits()), rad: self.rad }
    }
}

/// The real number that a `Mag` stands for, as a ball of 53 bits.
impl From<Mag> for Ball {
    fn from(x: Mag) -> Self {
        Self::new(x.to_float(), Mag::ZERO.to_float(), Mag::ZERO)
    }
}

impl std::ops::Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        let bits = self.bits().max(other.bits());
        Ball::of_parts(
            rounded(bits, &self.re + &other.re),
            rounded(bits, &self.im + &other.im),
            self.rad + other.rad,
        )
    }
}

impl std::ops::Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        let bits = self.bits().max(other.bits());
        Ball::of_parts(
            rounded(bits, &self.re - &other.re),
            rounded(bits, &self.im - &other.im),
            self.rad + other.rad,
        )
    }
}

impl std::ops::Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { re: -self.re.clone(), im: -self.im.clone(), rad: self.rad }
    }
}

impl Ball {
    /// A bound on the distance between a product of points of the two balls and the product of their midpoints.
    #[inline]
    fn propagated_error(&self, other: &Self) -> Mag {
        let side = |a: &Self, b: &Self| if a.rad.is_zero() { Mag::ZERO } else { a.rad * b.upper() };
        side(self, other) + side(other, self)
    }
}

impl std::ops::Mul for &Ball {
    type Output = Ball;
    fn mul(self, b: Self) -> Ball {
        let bits = self.bits().max(b.bits());
        let re = rounded(bits, self.re.mul_sub_mul_ref(&b.re, &self.im, &b.im));
        let im = rounded(bits, self.re.mul_add_mul_ref(&b.im, &self.im, &b.re));
        Ball::of_parts(re, im, self.propagated_error(b))
    }
}

impl std::ops::Div for &Ball {
    type Output = Ball;
    fn div(self, other: Self) -> Ball {
        std::ops::Mul::mul(self, &other.with_bits(self.bits().max(other.bits())).inv())
    }
}
