//! Van Hoeij's knapsack, which finds lifted factors that belong to the same true factor. Proofs rest on this
//! module.
//!
//! For a true factor `g` of `f`, the polynomial `f g'/g` has short integer coefficients, and it is the sum of those
//! of the lifted factors of `g`. So the vector that has a 1 for each of these is short in a lattice made of the
//! leading bits of the coefficients. Reduction confines all short vectors to a sublattice. Two lifted factors
//! that have the same entry in each vector of its basis are in the same true factor.

use super::hensel::{Residues, coefficient};
use super::lattice::{Vector, dot, short_span};
use crate::tuning::{FEW_GROUPS, KNAPSACK_SPARE_BITS, MAX_KNAPSACK_COEFFICIENTS};
use crate::{Budget, Poly, Result};
use rug::Integer;

/// The number of leading bits of a coefficient that are used if there are `count` lifted factors.
fn leading_bits(count: usize) -> u32 {
    count as u32 + KNAPSACK_SPARE_BITS
}

/// The proof depends on this: the bits that the modulus needs beyond Mignotte's bound, for at most `count`
/// lifted factors. `f g'/g` is a sum of at most `degree` factors of `f` over the complex numbers.
pub(super) fn further_bits(degree: usize, count: usize) -> u32 {
    degree.ilog2() + 1 + leading_bits(count)
}

/// Multiplies together the lifted factors of `polynomial` that are proved to belong to the same true factor.
/// Their modulus must have the [further bits](further_bits).
pub(super) fn group(polynomial: &Poly, lifted: &mut Residues, budget: &Budget) -> Result<()> {
    let count = lifted.factors.len();
    let bits = leading_bits(count);
    let derivatives = lifted.logarithmic_derivatives(polynomial);
    // For a true factor, each coefficient contributes an entry below this bound: its own size, plus one half
    // for each rounding.
    let weight = count as u64 / 2 + 2;
    let unit = |i: usize| (0..count).map(|j| Integer::from(weight * u64::from(i == j))).collect();
    let mut basis: Vec<Vector> = (0..count).map(unit).collect();
    let mut groups = alike(&basis, count);
    for power in powers(polynomial.degree()).take(MAX_KNAPSACK_COEFFICIENTS) {
        let leading = |own: &Poly| lifted.leading_bits(coefficient(own, power), bits);
        let column: Vector = derivatives.iter().map(leading).collect();
        let width = basis[0].len();
        for vector in &mut basis {
            vector.push(dot(vector, &column) / weight);
        }
        basis.insert(0, [vec![Integer::new(); width], vec![Integer::from(1) << bits]].concat());
        basis = short_span(basis, weight * weight * (width as u64 + 1), budget)?;
        groups = alike(&basis, count);
        if groups.len() <= basis.len().max(FEW_GROUPS) && basis.len() < count {
            break;
        }
    }
    lifted.factors = groups.iter().map(|group| lifted.product(&1.into(), group)).collect();
    Ok(())
}

/// The exponents whose coefficients are informative, taken from both ends in turn.
fn powers(degree: usize) -> impl Iterator<Item = usize> {
    (0..degree - 1).map(move |k| if k % 2 == 0 { degree - 2 - k / 2 } else { k / 2 })
}

/// Partitions the first `count` coordinates into groups that have equal entries in every vector.
fn alike(vectors: &[Vector], count: usize) -> Vec<Vec<usize>> {
    let mut groups = Vec::<Vec<usize>>::new();
    for place in 0..count {
        let fits = |group: &&mut Vec<usize>| vectors.iter().all(|own| own[group[0]] == own[place]);
        match groups.iter_mut().find(fits) {
            Some(group) => group.push(place),
            None => groups.push(vec![place]),
        }
    }
    groups
}
