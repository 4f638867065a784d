//! Gaussian integers, for the algorithms that need neither fractions nor rounding. Proofs rest on this module.

use crate::tuning::PARALLEL_PRODUCT_BITS;
use crate::{Ball, Gaussian, Mag, parallel};
use rug::{Float, Integer, Rational};

/// A proof depends on this bound on the relative error of truncating an integer to a double.
const TRUNCATION: f64 = 2.0 * f64::EPSILON;

/// A complex number whose real and imaginary parts are integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GaussianInteger {
    /// The real part.
    pub re: Integer,
    /// The imaginary part.
    pub im: Integer,
}

impl GaussianInteger {
    /// The number `re + im*I`.
    pub fn new(re: impl Into<Integer>, im: impl Into<Integer>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// A Gaussian integer within distance 1 of the midpoint of `x`.
    pub fn nearest(x: &Ball) -> Self {
        let part = |x: &Float| x.to_integer().expect("a midpoint is finite");
        Self::new(part(x.re()), part(x.im()))
    }

    /// The product of `x` and `by`, which must be a multiple of the denominator of `x`.
    pub fn scaled(x: &Gaussian, by: &Integer) -> Self {
        let part = |x: &Rational| match x.is_zero() || x.denom() == by {
            true => x.numer().clone(),
            false => Integer::from(by.div_exact_ref(x.denom())) * x.numer(),
        };
        Self::new(part(&x.re), part(&x.im))
    }

    /// The quotient by a positive integer, in lowest terms.
    pub fn over(self, denominator: &Integer) -> Gaussian {
        let part = |x: Integer| match *denominator == 1 || x.is_zero() {
            true => Rational::from(x),
            false => Rational::from((x, denominator.clone())),
        };
        Gaussian { re: part(self.re), im: part(self.im) }
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The length in bits of the longer part.
    pub fn bits(&self) -> u32 {
        self.re.significant_bits().max(self.im.significant_bits())
    }

    /// A ball around the product of this number and `2^exponent`.
    pub fn to_ball(&self, exponent: i64, bits: u32) -> Ball {
        Ball::dyadic(&self.re, &self.im, exponent, bits)
    }

    /// An upper bound on the modulus, which exceeds it by a factor of at most about 1.42.
    pub fn upper(&self) -> Mag {
        let part = |x: &Integer| {
            let (mantissa, exponent) = x.to_f64_exp();
            Mag::new(mantissa * (1.0 + TRUNCATION)).shift(exponent.into())
        };
        part(&self.re) + part(&self.im)
    }

    /// Adds `other` in place.
    #[inline]
    pub fn add(&mut self, other: &Self) {
        self.re += &other.re;
        self.im += &other.im;
    }

    /// Subtracts `other` in place.
    #[inline]
    pub fn sub(&mut self, other: &Self) {
        self.re -= &other.re;
        self.im -= &other.im;
    }

    /// Adds `a * b` in place.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        self.re += &a.re * &b.re;
        if !a.im.is_zero() || !b.im.is_zero() {
            self.re -= &a.im * &b.im;
            self.im += &a.re * &b.im;
            self.im += &a.im * &b.re;
        }
    }

    /// The product, by Karatsuba's identity. It takes at most three products of integers, or two for a square.
    pub fn product(&self, other: &Self) -> Self {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        if b.is_zero() || d.is_zero() {
            return Self::new(a * c, Integer::from(a * d) + b * c);
        }
        let is_long = self.bits().min(other.bits()) >= PARALLEL_PRODUCT_BITS;
        let sum = Integer::from(a + b);
        if std::ptr::eq(self, other) {
            let real = || sum * Integer::from(a - b);
            let (re, half) = parallel::join(is_long, real, || Integer::from(a * b));
            return Self::new(re, half << 1);
        }
        let squares = || parallel::join(is_long, || Integer::from(a * c), || Integer::from(b * d));
        let (cross, (ac, bd)) = parallel::join(is_long, || sum * Integer::from(c + d), squares);
        Self { im: cross - &ac - &bd, re: ac - bd }
    }

    /// The quotient by a non-zero `divisor`, if it is a Gaussian integer.
    pub(crate) fn divide(self, divisor: &Self) -> Option<Self> {
        if !divisor.im.is_zero() {
            let conjugate = Self::new(&divisor.re, -&divisor.im);
            let norm = Integer::from(divisor.re.square_ref()) + divisor.im.square_ref();
            return self.product(&conjugate).divide(&Self::new(norm, 0));
        }
        let part = |x: Integer| {
            let (quotient, remainder): (Integer, Integer) = x.div_rem_ref(&divisor.re).into();
            remainder.is_zero().then_some(quotient)
        };
        Some(Self { re: part(self.re)?, im: part(self.im)? })
    }

    /// Multiplies by `2^exponent`, and rounds each part down.
    pub fn shift(&mut self, exponent: isize) {
        self.re <<= exponent;
        self.im <<= exponent;
    }

    /// The non-zero real and imaginary parts of these numbers.
    pub fn parts<'a>(
        numbers: impl IntoIterator<Item = &'a mut Self>,
    ) -> impl Iterator<Item = &'a mut Integer> {
        numbers.into_iter().flat_map(|x| [&mut x.re, &mut x.im]).filter(|part| !part.is_zero())
    }

    /// Divides a denominator and its numerators by their greatest common integer factor. A denominator of zero
    /// leaves the numerators primitive.
    pub fn cancel<'a>(
        denominator: &mut Integer,
        numerators: impl IntoIterator<Item = &'a mut Self>,
    ) {
        let mut parts: Vec<&mut Integer> = Self::parts(numerators).collect();
        let mut common = denominator.clone();
        for part in &parts {
            if common != 1 && !part.is_divisible(&common) {
                common.gcd_mut(part);
            }
        }
        if common > 1 {
            parts.push(denominator);
            parts.into_iter().for_each(|part| part.div_exact_mut(&common));
        }
    }
}
