//! Square matrices of fractions, and their determinants.

use crate::determinant::determinant;
use crate::polynomial::{Polynomial, Variable};
use crate::tower::{Fraction, Tower};
use mpcore::{Gaussian, Result};
use std::collections::BTreeSet;

/// The rows of a square matrix.
pub(crate) type Matrix = Vec<Vec<Fraction>>;

pub(crate) fn diagonal(entries: &[Fraction]) -> Matrix {
    let row = |(k, entry): (usize, &Fraction)| {
        let mut row = vec![Fraction::default(); entries.len()];
        row[k] = entry.clone();
        row
    };
    entries.iter().enumerate().map(row).collect()
}

impl Tower<'_> {
    pub fn determinant(&self, matrix: &Matrix) -> Result<Fraction> {
        let mut below = Fraction::from(Polynomial::one());
        let mut rows = Vec::new();
        for row in matrix {
            let (numerators, denominator) = self.over_one_denominator(row)?;
            below =
                self.product(&below, &Fraction { numerator: Polynomial::one(), denominator })?;
            rows.push(numerators);
        }
        let whole = self.reduce(determinant(&self.without_surds(rows)?, self.budget)?)?;
        self.product(&whole.into(), &below)
    }

    /// Computes `det(matrix - value·I)`.
    pub fn characteristic(&self, matrix: &Matrix, value: &Fraction) -> Result<Fraction> {
        let mut shifted = matrix.clone();
        for (k, row) in shifted.iter_mut().enumerate() {
            row[k] = self.difference(&row[k], value)?;
        }
        self.determinant(&shifted)
    }

    /// A diagonally similar matrix with fewer surds (square roots of numbers), or the same matrix
    /// if none is found.
    ///
    /// Along a spanning tree of the non-zero entries, each row is scaled by the product of surds
    /// that removes the surds from its tree entry. This removes all the surds of an operator that
    /// is written in a normalised basis.
    fn without_surds(&self, matrix: Vec<Vec<Polynomial>>) -> Result<Vec<Vec<Polynomial>>> {
        let surds =
            self.radicals().filter(|own| own.degree == 2 && own.power.as_number().is_some());
        let surds: BTreeSet<Variable> = surds.map(|own| own.variable).collect();
        let count = |matrix: &[Vec<Polynomial>]| {
            let present: BTreeSet<Variable> =
                matrix.iter().flatten().flat_map(Polynomial::variables).collect();
            present.intersection(&surds).count()
        };
        if count(&matrix) == 0 {
            return Ok(matrix);
        }
        let monomial = |variables: &BTreeSet<Variable>| {
            variables.iter().fold(Polynomial::one(), |product, &own| product.shifted(own, 1))
        };
        let scales: Vec<Polynomial> = scales(&matrix, &surds).iter().map(monomial).collect();
        let inverse = |scale: &Polynomial| Ok(self.inverse(&scale.clone().into())?.numerator);
        let inverses: Vec<Polynomial> = scales.iter().map(inverse).collect::<Result<_>>()?;
        let scaled = |(row, scale): (&Vec<Polynomial>, &Polynomial)| {
            let entry = |(entry, inverse): (&Polynomial, &Polynomial)| match entry.is_zero() {
                true => Ok(Gaussian::default().into()),
                false => self.times(entry, &self.times(scale, inverse)?),
            };
            row.iter().zip(&inverses).map(entry).collect()
        };
        let similar: Vec<Vec<Polynomial>> =
            matrix.iter().zip(&scales).map(scaled).collect::<Result<_>>()?;
        Ok(if count(&similar) < count(&matrix) { similar } else { matrix })
    }
}

/// For each row, the surds whose product scales that row.
fn scales(matrix: &[Vec<Polynomial>], surds: &BTreeSet<Variable>) -> Vec<BTreeSet<Variable>> {
    let mut scales: Vec<Option<BTreeSet<Variable>>> = vec![None; matrix.len()];
    for start in 0..matrix.len() {
        let mut waiting = vec![(start, BTreeSet::new())];
        while let Some((i, scale)) = waiting.pop() {
            if scales[i].is_some() {
                continue;
            }
            for j in (0..matrix.len()).rev().filter(|&j| j != i && scales[j].is_none()) {
                let entry =
                    [&matrix[i][j], &matrix[j][i]].into_iter().find(|entry| !entry.is_zero());
                waiting.extend(entry.map(|entry| (j, &scale ^ &(&entry.variables() & surds))));
            }
            scales[i] = Some(scale);
        }
    }
    scales.into_iter().flatten().collect()
}
