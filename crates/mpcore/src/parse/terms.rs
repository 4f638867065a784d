//! A sparse polynomial in two variables, as the parser expands it.

use crate::{Gaussian, Poly};
use notation::ParseError;
use std::collections::BTreeMap;

pub(super) type Result<T> = std::result::Result<T, ParseError>;

/// The exponents of the independent and of the dependent variable in a term.
pub(super) type Powers = (u32, u32);

/// The non-zero coefficients, by power of the independent and then of the dependent variable.
pub(crate) type Terms = BTreeMap<(u32, u32), Gaussian>;

/// The coefficient of each power of the dependent variable, as a polynomial in the independent one.
pub(crate) fn rows_of(terms: &Terms) -> Vec<Poly> {
    let mut rows: Vec<Vec<Gaussian>> = Vec::new();
    for (&(j, i), coefficient) in terms {
        let (i, j) = (i as usize, j as usize);
        rows.resize(rows.len().max(i + 1), Vec::new());
        let length = rows[i].len().max(j + 1);
        rows[i].resize(length, Gaussian::default());
        rows[i][j] = coefficient.clone();
    }
    rows.into_iter().map(Poly::from).collect()
}
