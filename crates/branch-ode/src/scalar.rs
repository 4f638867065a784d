//! The arithmetic that a step needs, as traits, so that one proof serves both doubles and multiple
//! precision. This module is part of the proof.

use mpcore::{Ball, Mag};
use std::ops::{Add, Mul};

/// A non-negative real whose sums and products round up.
pub(crate) trait Bound: Copy + Add<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;
    /// An upper bound on `x`.
    fn from_mag(x: Mag) -> Self;
    /// An upper bound on `self`.
    fn to_mag(self) -> Mag;
    /// An upper bound on the small integer `n`.
    fn count(n: usize) -> Self;

    /// An upper bound on the sum of the products.
    #[inline]
    fn sum_of_products(pairs: impl ExactSizeIterator<Item = (Self, Self)>) -> Self {
        pairs.fold(Self::ZERO, |sum, (x, y)| sum + x * y)
    }
}

/// A complex ball: the result of an operation contains every true result.
pub(crate) trait Scalar: Clone {
    type Bound: Bound;
    /// Exactly zero, at the precision of `self`.
    fn zero(&self) -> Self;
    /// An enclosure of the small integer `n`, at the precision of `self`.
    fn integer(&self, n: i64) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
    fn upper(&self) -> Self::Bound;

    /// The product with a small integer.
    fn times(&self, n: usize) -> Self {
        let mut product = self.zero();
        product.add_product(self, &self.integer(n as i64));
        product
    }

    /// Like `add_product`, but the radius of the result is meaningless.
    fn add_guess(&mut self, a: &Self, b: &Self) {
        self.add_product(a, b);
    }
    /// A point, of radius zero, near `-self / divisor`.
    fn minus_quotient(&self, divisor: &Self) -> Self;
}

impl Bound for Mag {
    const ZERO: Self = Self::ZERO;

    fn from_mag(x: Mag) -> Self {
        x
    }

    fn to_mag(self) -> Mag {
        self
    }

    fn count(n: usize) -> Self {
        Self::new(n as f64)
    }
}

impl Scalar for Ball {
    type Bound = Mag;

    fn zero(&self) -> Self {
        Self::zero(self.bits())
    }

    fn integer(&self, n: i64) -> Self {
        Self::integer(n, self.bits())
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        Self::add_product(self, a, b);
    }

    fn upper(&self) -> Mag {
        Self::upper(self)
    }

    fn minus_quotient(&self, divisor: &Self) -> Self {
        (&-self / divisor).mid()
    }
}
