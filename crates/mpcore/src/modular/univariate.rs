//! Dense polynomials modulo a prime. The coefficients start with the constant term, and the last is not zero.

use super::Field;
use super::vector::{add_multiple, scaled};

/// Drops the trailing zeros of a list of coefficients.
pub fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    while a.pop_if(|c| *c == 0).is_some() {}
    a
}

/// The value at `x`.
pub fn evaluate(field: Field, a: &[u64], x: u64) -> u64 {
    crate::horner(a, |value, &c| field.add(field.mul(value, x), c))
}

/// The derivative.
pub fn derivative(field: Field, a: &[u64]) -> Vec<u64> {
    (0..).zip(a).skip(1).map(|(k, &c)| field.mul(field.element(k), c)).collect()
}

/// The multiple whose leading coefficient is 1.
pub fn monic(field: Field, a: &[u64]) -> Vec<u64> {
    scaled(field, a, a.last().map_or(0, |&lead| field.inv(lead)))
}

/// The difference.
pub fn subtract(field: Field, mut a: Vec<u64>, b: &[u64]) -> Vec<u64> {
    a.resize(a.len().max(b.len()), 0);
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = field.sub(*a, b));
    trimmed(a)
}

/// The schoolbook product: O(m·n) products for degrees `m` and `n`.
pub fn multiply(field: Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len()];
    a.iter().enumerate().for_each(|(k, &c)| add_multiple(field, &mut product[k..], c, b));
    trimmed(product)
}

/// The quotient and remainder by `b`, which is not zero: O((m - n)·n) products.
pub fn divide(field: Field, mut a: Vec<u64>, b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let degree = b.len() - 1;
    let inverse = field.inv(b[degree]);
    let mut quotient = vec![0; a.len().saturating_sub(degree)];
    for (k, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = field.mul(a[k + degree], inverse);
        add_multiple(field, &mut a[k..], field.neg(*digit), b);
    }
    (quotient, trimmed(a))
}

/// A greatest common divisor, by Euclid's algorithm: O(m·n) products.
pub fn gcd(field: Field, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    while !b.is_empty() {
        let remainder = divide(field, a, &b).1;
        (a, b) = (b, remainder);
    }
    a
}

/// Runs the extended Euclidean algorithm on `modulus` and `residue` until a remainder and its cofactor satisfy
/// `suffices`, and returns them. The remainder is congruent to the cofactor times `residue`. It costs O(n²)
/// products.
pub(super) fn euclid_until(
    field: Field,
    modulus: Vec<u64>,
    residue: Vec<u64>,
    suffices: impl Fn(&[u64], &[u64]) -> bool,
) -> Option<[Vec<u64>; 2]> {
    let mut previous = (modulus, Vec::new());
    let mut remainder = residue;
    let mut cofactor = vec![field.element(1)];
    while !suffices(&remainder, &cofactor) {
        if remainder.is_empty() {
            return None;
        }
        let (quotient, next) = divide(field, previous.0, &remainder);
        let next_cofactor = subtract(field, previous.1, &multiply(field, &quotient, &cofactor));
        previous = (remainder, cofactor);
        (remainder, cofactor) = (next, next_cofactor);
    }
    Some([remainder, cofactor])
}

/// The inverse of `a` modulo `modulus`, if they are coprime.
pub fn inverse(field: Field, a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    let residue = divide(field, a.to_vec(), modulus).1;
    let [unit, cofactor] =
        euclid_until(field, modulus.to_vec(), residue, |remainder, _| remainder.len() == 1)?;
    Some(scaled(field, &cofactor, field.inv(unit[0])))
}
