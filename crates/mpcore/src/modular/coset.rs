//! Evaluation and interpolation on a coset of the roots of unity.

use super::Field;
use super::univariate::{euclid_until, monic, trimmed};

/// The points `radius * root^k`, for a root of unity whose order is the power of two `size`.
#[derive(Clone, Copy)]
pub struct Coset {
    pub field: Field,
    pub radius: u64,
    pub size: usize,
}

impl Coset {
    /// The monic denominator of a rational function with these values at the points, by Cauchy interpolation. The
    /// extended Euclidean algorithm runs until a numerator and a denominator satisfy `suffices`, and costs O(size²).
    pub fn denominator(
        self,
        values: Vec<u64>,
        suffices: impl Fn(&[u64], &[u64]) -> bool,
    ) -> Option<Vec<u64>> {
        let Self { field, radius, size } = self;
        let mut vanishing = vec![0; size + 1];
        vanishing[0] = field.neg(field.pow(radius, size as u64));
        vanishing[size] = field.element(1);
        let [_, cofactor] = euclid_until(field, vanishing, self.interpolate(values), suffices)?;
        Some(monic(field, &cofactor))
    }

    /// The values of a polynomial at the points, by a transform: O(n log n).
    pub fn values(self, polynomial: &[u64]) -> Vec<u64> {
        let Self { field, radius, size } = self;
        let mut values = vec![0; size];
        for (k, (&c, scale)) in polynomial.iter().zip(field.powers(radius)).enumerate() {
            values[k & (size - 1)] = field.add(values[k & (size - 1)], field.mul(c, scale));
        }
        field.transform(&mut values, field.root_of_unity(size));
        values
    }

    /// The polynomial with these values at the points, by an inverse transform: O(n log n).
    pub fn interpolate(self, mut values: Vec<u64>) -> Vec<u64> {
        let Self { field, radius, size } = self;
        field.transform(&mut values, field.inv(field.root_of_unity(size)));
        let step = field.inv(radius);
        let scales = crate::powers(field.inv(field.element(size as u64)), |&x| field.mul(x, step));
        values.iter_mut().zip(scales).for_each(|(value, scale)| *value = field.mul(*value, scale));
        trimmed(values)
    }
}
