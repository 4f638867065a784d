//! Evaluates matrices, and the sums and products that may contain them.

use super::{Scope, Translator, Value, reject};
use crate::matrix::{Matrix, diagonal};
use crate::polynomial::{Polynomial, past_limit};
use crate::tower::Fraction;
use mpcore::evaluate::{evaluate, refuse, whole_number};
use mpcore::limits::MAX_DEGREE;
use mpcore::{Gaussian, Result};
use notation::{Form, Node};

impl<'a> Translator<'a> {
    pub(super) fn matrix(&mut self, node: &'a Node, scope: &Scope) -> Result<Matrix> {
        let size = match &node.form {
            Form::UnitMatrix(size) => whole_number(self, size, scope)?,
            _ => node.children().count() as i64,
        };
        if !(1..=MAX_DEGREE.into()).contains(&size) {
            return Err(past_limit("the size of a matrix", format!("1 to {MAX_DEGREE}")));
        }
        match &node.form {
            Form::Diagonal(entries) => Ok(diagonal(&self.scalars(entries, scope)?)),
            Form::List(rows) => rows.iter().map(|row| self.row(row, rows.len(), scope)).collect(),
            _ => Ok(diagonal(&vec![Polynomial::one().into(); size as usize])),
        }
    }

    fn scalars(&mut self, nodes: &'a [Node], scope: &Scope) -> Result<Vec<Fraction>> {
        nodes.iter().map(|node| self.scalar(node, scope)).collect()
    }

    fn row(&mut self, row: &'a Node, size: usize, scope: &Scope) -> Result<Vec<Fraction>> {
        match &row.form {
            Form::List(entries) if entries.len() == size => self.scalars(entries, scope),
            Form::List(entries) => {
                let length = entries.len();
                let cause = format!(
                    "the matrix is not square: this row has {length} entries instead of {size}"
                );
                refuse(
                    row,
                    &cause,
                    "put commas between the entries, and write decimals with a point",
                )
            }
            _ => refuse(
                row,
                "a list is not allowed here, unless its entries are the rows of a matrix",
                "write a matrix as `[[1, z], [z, 2]]`, and a decimal with a point (`0.25`)",
            ),
        }
    }

    pub(super) fn determinant(&mut self, node: &'a Node, scope: &Scope) -> Result<Fraction> {
        match evaluate(self, node, scope)? {
            Value::Matrix(matrix) => self.tower.determinant(&matrix),
            _ => refuse(node, "this is not a matrix", "write one as `[[1, z], [z, 2]]`"),
        }
    }

    pub(super) fn product(&self, a: Value, b: Value) -> Result<Value> {
        use Value::{Matrix, Scalar, WithUnit};
        match (a, b) {
            (Scalar(a), Scalar(b)) | (WithUnit(a), WithUnit(b)) => {
                self.tower.product(&a, &b).map(Scalar)
            }
            (Scalar(a), WithUnit(b)) | (WithUnit(a), Scalar(b)) => {
                self.tower.product(&a, &b).map(WithUnit)
            }
            (Matrix(rows), Scalar(by) | WithUnit(by))
            | (Scalar(by) | WithUnit(by), Matrix(rows)) => {
                let scaled = |row: &Vec<Fraction>| {
                    row.iter().map(|entry| self.tower.product(entry, &by)).collect()
                };
                rows.iter().map(scaled).collect::<Result<_>>().map(Matrix)
            }
            (Matrix(_), Matrix(_)) => {
                let cause = "a product of matrices is ambiguous: it may be the matrix product or the entrywise product";
                reject(cause, "multiply them out")
            }
        }
    }

    pub(super) fn sum(&self, a: Value, b: Value) -> Result<Value> {
        use Value::{Matrix, Scalar, WithUnit};
        match (a, b) {
            (WithUnit(a), WithUnit(b)) => self.tower.accumulate(a, b).map(WithUnit),
            (Scalar(a) | WithUnit(a), Scalar(b) | WithUnit(b)) => {
                self.tower.accumulate(a, b).map(Scalar)
            }
            (Matrix(rows), WithUnit(scalar)) | (WithUnit(scalar), Matrix(rows)) => {
                let identity = diagonal(&vec![scalar.scale(&Gaussian::new(0, -1)); rows.len()]);
                self.sum(Matrix(rows), Matrix(identity))
            }
            (Matrix(rows), Scalar(_)) | (Scalar(_), Matrix(rows)) => {
                let cause = "a number plus a matrix is ambiguous: it may be added to the diagonal or to every entry";
                reject(cause, &format!("multiply it by `eye({})`", rows.len()))
            }
            (Matrix(a), Matrix(b)) if a.len() != b.len() => {
                reject("these matrices have different sizes", "check their rows")
            }
            (Matrix(a), Matrix(b)) => {
                let row = |(a, b): (Vec<Fraction>, Vec<Fraction>)| {
                    a.into_iter().zip(b).map(|(a, b)| self.tower.accumulate(a, b)).collect()
                };
                a.into_iter().zip(b).map(row).collect::<Result<_>>().map(Matrix)
            }
        }
    }
}
