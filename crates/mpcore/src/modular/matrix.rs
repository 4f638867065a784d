//! Square matrices modulo a prime: determinants and characteristic polynomials, in O(n³) operations.

use super::Field;
use super::vector::{add_multiple, dot, scaled};

/// A dense square matrix.
#[derive(Clone)]
pub struct Matrix {
    field: Field,
    pub rows: Vec<Vec<u64>>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zero(field: Field, size: usize) -> Self {
        Self { field, rows: vec![vec![0; size]; size] }
    }

    /// The coefficients of `det(self + v * linear)`, from the constant one.
    pub fn pencil(mut self, linear: &Self) -> Vec<u64> {
        let field = self.field;
        let is_diagonal = |(i, row): (usize, &Vec<u64>)| {
            row.iter().enumerate().all(|(j, &x)| (x != 0) == (i == j))
        };
        if linear.rows.iter().flatten().all(|&x| x == 0) {
            return vec![self.eliminate(&mut vec![Vec::new(); linear.rows.len()])];
        } else if !linear.rows.iter().enumerate().all(is_diagonal) {
            return self.general_pencil(linear);
        }
        let mut lead = field.element(1);
        for (i, row) in self.rows.iter_mut().enumerate() {
            let scale = field.neg(field.inv(linear.rows[i][i]));
            row.iter_mut().for_each(|x| *x = field.mul(*x, scale));
            lead = field.mul(lead, linear.rows[i][i]);
        }
        scaled(field, &self.characteristic(), lead)
    }

    /// With `C = A + s·B` invertible, `det(A + v·B) = det C · det(1 + (v - s)·C⁻¹B)`. If `C` is
    /// singular for more values of `s` than the degree, the determinant is zero.
    fn general_pencil(&self, linear: &Self) -> Vec<u64> {
        let field = self.field;
        for shift in (0..=self.rows.len() as u64).map(|s| field.element(s)) {
            let mut shifted = self.clone();
            for (row, other) in shifted.rows.iter_mut().zip(&linear.rows) {
                add_multiple(field, row, shift, other);
            }
            let mut quotient = linear.clone();
            let lead = shifted.eliminate(&mut quotient.rows);
            if lead == 0 {
                continue;
            }
            quotient.rows.iter_mut().flatten().for_each(|x| *x = field.neg(*x));
            // Horner's rule in v - s, on the reversed characteristic polynomial.
            let mut sum = Vec::new();
            for c in quotient.characteristic() {
                let lower = sum.clone();
                sum.insert(0, field.mul(c, lead));
                add_multiple(field, &mut sum, field.neg(shift), &lower);
            }
            return sum;
        }
        Vec::new()
    }

    /// Returns the determinant, by Gauss-Jordan elimination. Unless it is zero, `right` is multiplied on the
    /// left by the inverse.
    fn eliminate(&mut self, right: &mut [Vec<u64>]) -> u64 {
        let Self { field, rows } = self;
        let mut determinant = field.element(1);
        for k in 0..rows.len() {
            let Some(pivot) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return 0 };
            if pivot != k {
                rows.swap(pivot, k);
                right.swap(pivot, k);
                determinant = field.neg(determinant);
            }
            determinant = field.mul(determinant, rows[k][k]);
            let inverse = field.inv(rows[k][k]);
            rows[k].iter_mut().chain(&mut right[k]).for_each(|x| *x = field.mul(*x, inverse));
            let (source, beside) = (rows[k][k..].to_vec(), right[k].clone());
            let first = if beside.is_empty() { k + 1 } else { 0 };
            for i in (first..rows.len()).filter(|&i| i != k) {
                let times = field.neg(rows[i][k]);
                add_multiple(*field, &mut rows[i][k..], times, &source);
                add_multiple(*field, &mut right[i], times, &beside);
            }
        }
        determinant
    }

    /// Makes the matrix upper Hessenberg by similarities.
    fn reduce_to_hessenberg(&mut self) {
        let Self { field, rows } = self;
        for k in 1..rows.len() {
            let Some(pivot) = (k..rows.len()).find(|&i| rows[i][k - 1] != 0) else { continue };
            rows.swap(pivot, k);
            rows.iter_mut().for_each(|row| row.swap(pivot, k));
            let (upper, lower) = rows.split_at_mut(k + 1);
            if lower.iter().all(|row| row[k - 1] == 0) {
                continue;
            }
            let inverse = field.inv(upper[k][k - 1]);
            let multiples: Vec<u64> =
                lower.iter().map(|row| field.mul(row[k - 1], inverse)).collect();
            for (row, &times) in lower.iter_mut().zip(&multiples) {
                add_multiple(*field, &mut row[k - 1..], field.neg(times), &upper[k][k - 1..]);
            }
            for row in rows.iter_mut() {
                row[k] = field.add(row[k], dot(*field, &row[k + 1..], &multiples));
            }
        }
    }

    /// The coefficients of `det(v - self)`, by the recurrence on the leading minors of a Hessenberg matrix.
    fn characteristic(mut self) -> Vec<u64> {
        self.reduce_to_hessenberg();
        let Self { field, rows } = self;
        let mut minors = vec![vec![field.element(1)]];
        for k in 0..rows.len() {
            let mut next = [&[0], &minors[k][..]].concat();
            let mut below = field.neg(field.element(1));
            for i in (0..=k).rev() {
                add_multiple(field, &mut next, field.mul(below, rows[i][k]), &minors[i]);
                below = if i > 0 { field.mul(below, rows[i][i - 1]) } else { 0 };
            }
            minors.push(next);
        }
        minors.pop().unwrap_or_default()
    }
}
