//! Vectors modulo a prime.

use super::Field;

/// The sum of the products of corresponding entries.
pub fn dot(field: Field, a: &[u64], b: &[u64]) -> u64 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
}

/// The product of a vector and a scalar.
pub fn scaled(field: Field, a: &[u64], factor: u64) -> Vec<u64> {
    a.iter().map(|&a| field.mul(a, factor)).collect()
}

/// Adds `factor * b` to the first entries of `sum`.
#[inline]
pub fn add_multiple(field: Field, sum: &mut [u64], factor: u64, b: &[u64]) {
    if factor != 0 {
        sum.iter_mut().zip(b).for_each(|(a, &b)| *a = field.add(*a, field.mul(factor, b)));
    }
}

/// The entrywise product.
pub fn product(field: Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    a.iter().zip(b).map(|(&a, &b)| field.mul(a, b)).collect()
}

/// Adds the entrywise product of `a` and `b` to `sum`.
pub fn add_product(field: Field, sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (sum, (&a, &b)) in sum.iter_mut().zip(a.iter().zip(b)) {
        *sum = field.add(*sum, field.mul(a, b));
    }
}

/// The reciprocal of each entry, or `None` if an entry is zero.
pub fn reciprocals(field: Field, a: &[u64]) -> Option<Vec<u64>> {
    let mut a = (!a.contains(&0)).then(|| a.to_vec())?;
    invert_all(&mut a, field.element(1), |a, b| field.mul(a, b), |a| field.inv(a));
    Some(a)
}

/// Inverts non-zero elements of any field in place, by Montgomery's trick: one inversion in all, and three products
/// for each element.
#[inline(always)]
pub(crate) fn invert_all<T: Copy>(
    values: &mut [T],
    one: T,
    mul: impl Fn(T, T) -> T,
    inv: impl Fn(T) -> T,
) {
    let mut products_before = Vec::with_capacity(values.len());
    let mut product = one;
    for &value in &*values {
        products_before.push(product);
        product = mul(product, value);
    }
    let mut inverse = inv(product);
    for (value, before) in values.iter_mut().zip(products_before).rev() {
        (*value, inverse) = (mul(inverse, before), mul(inverse, *value));
    }
}
