//! Gaussian integers, for the kernels that need no rounding. This is part of the proof.

use crate::{Ball, Gaussian, Mag};
use rug::{Float, Integer, Rational};

/// A proof depends on this: a truncation to a double loses less than this share.
const TRUNCATION: f64 = 2.0 * f64::EPSILON;

/// A complex number with integers as parts.
#[derive(Clone, Debug, Default)]
pub struct GaussianInteger {
    /// The real part.
    pub re: Integer,
    /// The imaginary part.
    pub im: Integer,
}

impl GaussianInteger {
    /// From its parts.
    pub fn new(re: impl Into<Integer>, im: impl Into<Integer>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// A point within 1 of the midpoint of `x`.
    pub fn nearest(x: &Ball) -> Self {
        let part = |x: &Float| x.to_integer().expect("a midpoint is finite");
        Self::new(part(x.re()), part(x.im()))
    }

    /// `x` times a multiple of its denominator.
    pub fn scaled(x: &Gaussian, by: &Integer) -> Self {
        let part = |x: &Rational| Integer::from(by.div_exact_ref(x.denom())) * x.numer();
        Self::new(part(&x.re), part(&x.im))
    }

    /// The quotient by a positive integer.
    pub fn over(self, denominator: &Integer) -> Gaussian {
        let part = |x: Integer| match denominator {
            _ if *denominator == 1 || x.is_zero() => Rational::from(x),
            _ => Rational::from((x, denominator.clone())),
        };
        Gaussian { re: part(self.re), im: part(self.im) }
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// A ball around the product with `2^exponent`.
    pub fn to_ball(&self, exponent: i64, bits: u32) -> Ball {
        Ball::dyadic(&self.re, &self.im, exponent, bits)
    }

    /// At least the modulus, and at most about 1.42 times it.
    pub fn upper(&self) -> Mag {
        let part = |x: &Integer| {
            let (mantissa, exponent) = x.to_f64_exp();
            Mag::new(mantissa * (1.0 + TRUNCATION)).shift(exponent.into())
        };
        part(&self.re) + part(&self.im)
    }

    /// Adds `other`.
    #[inline]
    pub fn add(&mut self, other: &Self) {
        self.re += &other.re;
        self.im += &other.im;
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        self.re += &a.re * &b.re;
        self.re -= &a.im * &b.im;
        self.im += &a.re * &b.im;
        self.im += &a.im * &b.re;
    }

    /// The product.
    pub fn product(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    /// Multiplies by `2^exponent`, and rounds each part down.
    pub fn shift(&mut self, exponent: isize) {
        self.re <<= exponent;
        self.im <<= exponent;
    }
}
