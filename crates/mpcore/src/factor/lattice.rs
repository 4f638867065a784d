//! The lattice reduction of Lenstra, Lenstra and Lovász, in integer arithmetic.
//!
//! It is the integral algorithm of de Weger, which keeps the Gram determinants `d_i` and the numbers
//! `d_j mu_ij`. So the lengths of the orthogonalised vectors are exact, and a proof can rest on them.

use crate::tuning::LOVASZ_CONSTANT;
use crate::{Budget, Result};
use rug::{Complete, Integer};

pub(super) type Vector = Vec<Integer>;

pub(super) fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    Integer::dot(a.iter().zip(b)).complete()
}

/// Independent vectors, of which the first few are orthogonalised.
struct Basis {
    vectors: Vec<Vector>,
    /// Entry `i` is the Gram determinant of the first `i` vectors.
    determinants: Vec<Integer>,
    /// For `j < i`, the coefficient `mu_ij` times the determinant of the first `j + 1` vectors.
    coefficients: Vec<Vector>,
}

/// An LLL-reduced basis of the lattice that these linearly independent vectors span.
pub fn reduce_lattice(vectors: Vec<Vec<Integer>>, budget: &Budget) -> Result<Vec<Vec<Integer>>> {
    Ok(Basis::reduced(vectors, budget)?.vectors)
}

/// A reduced basis of a sublattice that holds every vector whose squared length is at most `bound`. The
/// `vectors` have to be independent.
///
/// A lattice vector that involves the last basis vector is at least as long as the Gram-Schmidt
/// orthogonalisation of that basis vector.
pub(super) fn short_span(vectors: Vec<Vector>, bound: u64, budget: &Budget) -> Result<Vec<Vector>> {
    let mut basis = Basis::reduced(vectors, budget)?;
    let is_short = |d: &[Integer]| d[1] <= (&d[0] * bound).complete();
    let count = basis.determinants.windows(2).rposition(is_short).map_or(0, |last| last + 1);
    basis.vectors.truncate(count);
    Ok(basis.vectors)
}

impl Basis {
    fn reduced(vectors: Vec<Vector>, budget: &Budget) -> Result<Self> {
        let mut basis = Self { vectors, determinants: vec![1.into()], coefficients: Vec::new() };
        let mut k = 0;
        while k < basis.vectors.len() {
            budget.check("the reduction of a lattice")?;
            if k == basis.coefficients.len() {
                basis.orthogonalise_next();
            }
            if k > 0 && basis.swaps(k) {
                k -= 1;
            } else {
                (0..k).rev().for_each(|j| basis.shorten(k, j));
                k += 1;
            }
        }
        Ok(basis)
    }

    fn orthogonalise_next(&mut self) {
        let (k, d) = (self.coefficients.len(), &self.determinants);
        let mut own = Vector::new();
        for j in 0..=k {
            let other = self.coefficients.get(j).unwrap_or(&own);
            let project =
                |u: Integer, i: usize| (u * &d[i + 1] - &own[i] * &other[i]).div_exact(&d[i]);
            own.push((0..j).fold(dot(&self.vectors[k], &self.vectors[j]), project));
        }
        self.determinants.extend(own.pop());
        self.coefficients.push(own);
    }

    /// Size reduction: subtracts the nearest integer multiple of vector `j` from the later vector `k`.
    fn shorten(&mut self, k: usize, j: usize) {
        let (times, rest) =
            self.coefficients[k][j].div_rem_round_ref(&self.determinants[j + 1]).complete();
        if times.is_zero() {
            return;
        }
        for rows in [&mut self.vectors, &mut self.coefficients] {
            let (earlier, later) = rows.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(x, y)| *x -= &times * y);
        }
        self.coefficients[k][j] = rest;
    }

    /// Swaps vector `k` with the one before it, if that fails Lovász's condition.
    fn swaps(&mut self, k: usize) -> bool {
        self.shorten(k, k - 1);
        let (d, mu) = (&self.determinants, self.coefficients[k][k - 1].clone());
        let swapped = ((&d[k - 1] * &d[k + 1]).complete() + mu.square_ref()).div_exact(&d[k]);
        if (&swapped * LOVASZ_CONSTANT.1).complete() >= (&d[k] * LOVASZ_CONSTANT.0).complete() {
            return false;
        }
        self.vectors.swap(k - 1, k);
        self.coefficients.swap(k - 1, k);
        let moved = self.coefficients[k - 1].pop();
        self.coefficients[k].extend(moved);
        for row in &mut self.coefficients[k + 1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = ((&d[k + 1] * &row[k - 1]).complete() - &mu * &old).div_exact(&d[k]);
            row[k - 1] = (old * &swapped + &mu * &row[k]).div_exact(&d[k + 1]);
        }
        self.determinants[k] = swapped;
        true
    }
}
