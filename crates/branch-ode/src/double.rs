//! Rigorous balls in double precision. This module is part of the proof, and the proof depends on
//! every constant in it.
//!
//! The hardware rounds to nearest, with a relative error of at most `2^-53` unless the result
//! underflows. Every bound here is therefore inflated by a few such errors, and increased by
//! [`FLOOR`], which exceeds any underflow. An overflow gives an infinity or a NaN, which fails
//! every test.
//!
//! For midpoint-radius arithmetic see F. Johansson, *Arb: efficient arbitrary-precision
//! midpoint-radius interval arithmetic*, arXiv:1611.02831.

use crate::scalar::{Bound, Scalar};
use mpcore::{Mag, Wide};

/// An absolute error that exceeds any underflow. It is about `2^-500`, so its square is still a
/// normal number, and arithmetic near it stays fast.
pub(crate) const FLOOR: f64 = 1e-150;
/// `2^-52`, which is twice the relative error of one rounding.
const EPSILON: f64 = f64::EPSILON;
/// Compensates for the rounding of one sum or product of bounds, and for that of the multiplication
/// by this factor.
const BOUND_INFLATION: f64 = 1.0 + 2.0 * EPSILON;
/// Compensates for the roundings in a ball's modulus.
const MODULUS_INFLATION: f64 = 1.0 + 4.0 * EPSILON;
/// Compensates for the roundings in the radius of a multiply-add.
const RADIUS_INFLATION: f64 = 1.0 + 8.0 * EPSILON;
/// Bounds the rounding error of a complex product, relative to the 1-norms of its factors.
const PRODUCT_ERROR: f64 = 2.0 * EPSILON;
/// This many times [`EPSILON`] exceeds the relative error `2^-50` of a converted number.
const CONVERSION_EPSILONS: f64 = 5.0;

/// An upper bound.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UpperBound(pub f64);

impl std::ops::Add for UpperBound {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) * BOUND_INFLATION)
    }
}

impl std::ops::Mul for UpperBound {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 * BOUND_INFLATION + FLOOR)
    }
}

impl Bound for UpperBound {
    const ZERO: Self = Self(0.0);

    fn from_mag(x: Mag) -> Self {
        Self(x.to_f64())
    }

    fn to_mag(self) -> Mag {
        Mag::new(self.0)
    }

    fn count(n: usize) -> Self {
        Self(n as f64)
    }

    /// Each of the `n` non-negative terms passes through at most `n` roundings.
    #[inline]
    fn sum_of_products(pairs: impl ExactSizeIterator<Item = (Self, Self)>) -> Self {
        let inflation = 1.0 + (pairs.len() + 2) as f64 * EPSILON;
        Self((pairs.fold(0.0, |sum, (x, y)| sum + x.0 * y.0) + FLOOR) * inflation)
    }
}

/// A complex midpoint and a radius.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DoubleBall {
    pub re: f64,
    pub im: f64,
    pub rad: f64,
}

impl DoubleBall {
    /// The 1-norm of the midpoint. Up to one rounding, it is between 1 and 1.42 times the modulus.
    #[inline]
    fn one_norm(&self) -> f64 {
        self.re.abs() + self.im.abs()
    }

    /// The midpoint if its size is between `1e-300` and `1e300`, and otherwise zero.
    pub fn to_wide(self) -> Wide {
        Wide::new(self.re, self.im)
    }

    /// An enclosure of `x / 2^exp`, where `x` has a relative error of at most `2^-50`.
    pub fn from_wide(x: Wide, exp: i64) -> Self {
        let (re, im) = x.scaled(exp);
        Self { re, im, rad: (re.abs() + im.abs()) * CONVERSION_EPSILONS * EPSILON + FLOOR }
    }
}

impl Scalar for DoubleBall {
    type Bound = UpperBound;

    fn zero(&self) -> Self {
        Self::default()
    }

    fn integer(&self, n: i64) -> Self {
        Self { re: n as f64, im: 0.0, rad: 0.0 }
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        let a_size = a.one_norm();
        let b_size = b.one_norm();
        // Each part undergoes three roundings relative to the size of the product, and one relative
        // to that of the sum.
        let spread = a.rad * (b_size + b.rad) + a_size * (b.rad + PRODUCT_ERROR * b_size);
        self.add_guess(a, b);
        self.rad = (self.rad + spread + EPSILON * self.one_norm() + FLOOR) * RADIUS_INFLATION;
    }

    #[inline]
    fn upper(&self) -> UpperBound {
        UpperBound(
            ((self.re * self.re + self.im * self.im).sqrt() + self.rad + FLOOR) * MODULUS_INFLATION,
        )
    }

    #[inline]
    fn add_guess(&mut self, a: &Self, b: &Self) {
        self.re += a.re * b.re - a.im * b.im;
        self.im += a.re * b.im + a.im * b.re;
    }

    #[inline]
    fn minus_quotient(&self, d: &Self) -> Self {
        let scale = -1.0 / (d.re * d.re + d.im * d.im);
        Self {
            re: (self.re * d.re + self.im * d.im) * scale,
            im: (self.im * d.re - self.re * d.im) * scale,
            rad: 0.0,
        }
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::seeded;
    use mpcore::{Ball, Gaussian, rug::Rational};
    use proptest::collection::vec;
    use proptest::prelude::*;

    pub fn to_ball(x: &DoubleBall) -> Ball {
        let part = |x: f64| Rational::from_f64(x).unwrap();
        Ball::exact(&Gaussian::new(part(x.re), part(x.im)), 4000).widen(Mag::new(x.rad))
    }

    fn exact(x: f64) -> Rational {
        Rational::from_f64(x).unwrap()
    }

    /// Three balls, with exponents from one range that is narrow, medium or wide.
    fn balls() -> impl Strategy<Value = [DoubleBall; 3]> {
        prop::sample::select(vec![1, 30, 480]).prop_flat_map(|range: i32| {
            let part = (-0.5..0.5, -range - range / 5..range).prop_map(|(x, e)| x * 2f64.powi(e));
            let ball = prop::array::uniform3(part).prop_map(|[re, im, rad]: [f64; 3]| DoubleBall {
                re,
                im,
                rad: (rad * 1e-15).abs(),
            });
            prop::array::uniform3(ball)
        })
    }

    #[test]
    fn a_sum_of_products_is_rounded_up() {
        let small = || 1e-8..1.05e-8;
        for length in (0..600).step_by(7) {
            proptest!(seeded(length as u64, 1), |(mut pairs in vec((small(), small()), length))| {
                // After a large first term, each small one is completely lost to rounding.
                if let Some(first) = pairs.first_mut() {
                    *first = (1.0, 1.0);
                }
                let sum: Rational = pairs.iter().map(|&(x, y)| exact(x) * exact(y)).sum();
                let bounds = pairs.iter().map(|&(x, y)| (UpperBound(x), UpperBound(y)));
                prop_assert!(exact(UpperBound::sum_of_products(bounds).0) >= sum);
            });
        }
    }

    proptest! {
        #![proptest_config(seeded(3, 3000))]

        #[test]
        fn double_balls_contain_the_exact_results([sum, a, b] in balls()) {
            let edge = |x: &DoubleBall| {
                &to_ball(x).mid() + &to_ball(&DoubleBall { re: x.rad, ..DoubleBall::default() })
            };
            let mut result = sum;
            result.add_product(&a, &b);
            let miss = &to_ball(&result).mid() - &(&edge(&sum) + &(&edge(&a) * &edge(&b)));
            prop_assert!(miss.to_gaussian().norm() <= exact(result.rad).square());
            prop_assert!(edge(&a).lower() <= a.upper().to_mag());
            let (x, y) = (a.one_norm(), b.one_norm());
            prop_assert!(exact((UpperBound(x) * UpperBound(y)).0) >= exact(x) * exact(y));
            prop_assert!(exact((UpperBound(x) + UpperBound(y)).0) >= exact(x) + exact(y));
        }
    }
}
