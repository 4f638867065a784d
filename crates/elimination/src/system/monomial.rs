//! Monomials in the unknowns, in the graded reverse lexicographic order.

use std::cmp::Ordering;

/// The total degree, and the exponent of each unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Monomial {
    degree: u32,
    powers: Box<[u32]>,
}

impl FromIterator<u32> for Monomial {
    fn from_iter<I: IntoIterator<Item = u32>>(powers: I) -> Self {
        let powers: Box<[u32]> = powers.into_iter().collect();
        Self { degree: powers.iter().sum(), powers }
    }
}

impl Monomial {
    pub fn one(unknowns: usize) -> Self {
        std::iter::repeat_n(0, unknowns).collect()
    }

    pub fn degree(&self) -> u32 {
        self.degree
    }

    pub fn powers(&self) -> &[u32] {
        &self.powers
    }

    /// The product with one unknown.
    pub fn raised(&self, unknown: usize) -> Self {
        self.powers.iter().enumerate().map(|(k, power)| power + u32::from(k == unknown)).collect()
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.degree <= other.degree && self.powers.iter().zip(&other.powers).all(|(a, b)| a <= b)
    }

    pub fn times(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }

    /// The quotient by a monomial that divides this one.
    pub fn over(&self, divisor: &Self) -> Self {
        self.combine(divisor, |a, b| a - b)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.combine(other, u32::max)
    }

    fn combine(&self, other: &Self, rule: impl Fn(u32, u32) -> u32) -> Self {
        self.powers.iter().zip(&other.powers).map(|(&a, &b)| rule(a, b)).collect()
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let reversed = || other.powers.iter().rev().cmp(self.powers.iter().rev());
        self.degree.cmp(&other.degree).then_with(reversed)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
