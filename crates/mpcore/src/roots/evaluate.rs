//! Evaluation of a polynomial: in [fixed point](super::fixed) where possible, and otherwise in ball arithmetic.

use super::fixed::{self, DIGIT_BITS, Packed, Sum};
use crate::tuning::LEAST_PACKED_DEGREE;
use crate::{Ball, Mag, Poly};
use std::sync::OnceLock;

/// One step of Newton's method from a point `x`, which leads to `x - correction`.
#[derive(Clone, Debug)]
pub struct NewtonStep {
    /// `p(x)`.
    pub residual: Ball,
    /// `p(x) / p'(x)`.
    pub correction: Ball,
}

impl NewtonStep {
    /// The step from `x`, given the coefficients of `p` and `p'`. Costs O(degree) ball operations.
    pub fn new(polynomial: &[Ball], derivative: &[Ball], x: &Ball) -> Self {
        let residual = Ball::horner(polynomial, x);
        let correction = &residual / &Ball::horner(derivative, x);
        Self { residual, correction }
    }

    /// A distance from `x` within which `p` has a root, if its degree is at most `degree`.
    ///
    /// `p'/p` is the sum of `1 / (x - root)`, so some term is at least its `degree`-th part. See
    /// `_acb_poly_root_inclusion` in FLINT's manual.
    pub fn inclusion_radius(&self, degree: usize) -> Mag {
        self.correction.upper() * Mag::new(degree as f64)
    }
}

/// A polynomial at one precision.
pub(crate) struct Evaluator<'a> {
    bits: u32,
    packed: Option<Packed>,
    /// The exact polynomial from which `balls` are computed, if they were not given.
    exact: Option<&'a Poly>,
    balls: OnceLock<Vec<Ball>>,
    derivative: OnceLock<Vec<Ball>>,
}

impl<'a> Evaluator<'a> {
    /// Prepares the polynomial with these coefficients for many evaluations.
    pub(super) fn of_balls(balls: Vec<Ball>, bits: u32) -> Self {
        Self { bits, packed: Packed::of_balls(&balls, bits), ..Self::unpacked(balls) }
    }

    /// Prepares a polynomial for a few evaluations, at the precision of its last coefficient.
    pub(super) fn unpacked(balls: Vec<Ball>) -> Self {
        let bits = balls.last().map_or(f64::MANTISSA_DIGITS, Ball::bits);
        Self { bits, packed: None, exact: None, balls: balls.into(), derivative: OnceLock::new() }
    }

    /// Prepares an exact polynomial for a few evaluations.
    pub fn of_poly(polynomial: &'a Poly, bits: u32) -> Self {
        let is_long = polynomial.degree() >= LEAST_PACKED_DEGREE;
        Self {
            bits,
            packed: is_long.then(|| Packed::of_poly(polynomial, bits)).flatten(),
            exact: Some(polynomial),
            balls: OnceLock::new(),
            derivative: OnceLock::new(),
        }
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    /// The number of coefficients.
    pub(super) fn length(&self) -> usize {
        self.exact.map_or_else(|| self.balls().len(), |exact| exact.coefficients().len())
    }

    pub fn balls(&self) -> &[Ball] {
        self.balls.get_or_init(|| self.exact.map_or(Vec::new(), |exact| exact.to_balls(self.bits)))
    }

    fn packed_for(&self, x: &Ball) -> Option<&Packed> {
        self.packed.as_ref().filter(|_| x.rad().is_zero() && !x.is_zero())
    }

    /// An estimate of the precision at which the value at `x` has an error below `tolerance`, if one is cheap
    /// to compute.
    pub(super) fn bits_needed(&self, x: &Ball, tolerance: Mag) -> Option<i64> {
        Some(self.packed_for(x)?.largest_term(x).exponent() - tolerance.exponent())
    }

    /// A ball around the value at `x`. No work is spent on a radius far below `tolerance`.
    pub(super) fn value(&self, x: &Ball, tolerance: Mag) -> Ball {
        match self.packed_for(x) {
            Some(packed) => packed.evaluate(Sum::Value, x, tolerance),
            None => Ball::horner(self.balls(), x),
        }
    }

    pub(super) fn newton_step(&self, x: &Ball) -> NewtonStep {
        let Some(packed) = self.packed_for(x) else {
            let derivative = self.derivative.get_or_init(|| Ball::derivative(self.balls()));
            return NewtonStep::new(self.balls(), derivative, x);
        };
        let residual = packed.evaluate(Sum::Value, x, Mag::ZERO);
        let correction = &(&residual * x) / &packed.evaluate(Sum::ScaledSlope, x, Mag::ZERO);
        NewtonStep { residual, correction }
    }

    /// An exact point that is cheap to evaluate at, and whose relative distance from the midpoint of `x` is at
    /// most about `2^-bits`. It is returned at the precision of this evaluator.
    pub(super) fn near(&self, x: &Ball, bits: i64) -> Ball {
        let x = x.mid();
        let digits = bits.clamp(0, self.bits.into()) / DIGIT_BITS + 1;
        let short = if self.packed.is_some() { fixed::round(&x, digits as u32) } else { x };
        short.with_bits(self.bits).mid()
    }
}
