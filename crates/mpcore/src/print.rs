//! Exact numbers and polynomials as trees for printing.

pub use notation::print::*;

use crate::{Gaussian, Poly};
use rug::{Integer, Rational};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The absolute value of an integer.
pub(crate) fn digits(n: &Integer) -> Expr {
    Expr::Integer(n.as_abs().to_string_radix(10))
}

/// A rational number, such as `14` or `-5/2`.
pub fn rational(x: &Rational) -> Expr {
    let size = match x.is_integer() {
        true => digits(x.numer()),
        false => Expr::Fraction([x.numer(), x.denom()].map(digits).into()),
    };
    size.with_sign(x.is_negative())
}

/// A Gaussian rational, such as `-5/2`, `I` or `1/2+3*I`.
impl From<&Gaussian> for Expr {
    fn from(x: &Gaussian) -> Self {
        let imaginary = || rational(&x.im).times(Self::Unit);
        match (x.re.is_zero(), x.is_real()) {
            (_, true) => rational(&x.re),
            (true, _) => imaginary(),
            _ => Self::CompactSum(vec![rational(&x.re), imaginary()]),
        }
    }
}

fn term(coefficient: &Gaussian, monomial: Expr) -> Expr {
    Expr::from(coefficient).into_coefficient().times(monomial)
}

impl Poly {
    /// The polynomial in decreasing powers of `variable`.
    #[doc(hidden)]
    pub fn expression(&self, variable: &Expr) -> Expr {
        let terms = self.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        Expr::sum(terms.map(|(k, c)| term(c, variable.clone().pow((k as i64).into()))))
    }
}

/// Writes a polynomial in two variables in decreasing powers of the dependent one, such as `z*w^2 - w + 1`.
/// The key of a term holds the exponents of the independent and the dependent variable.
pub(crate) fn print(terms: &BTreeMap<(u32, u32), Gaussian>, z: &str, w: &str) -> String {
    let power = |name, exponent: u32| Expr::name(name).pow(i64::from(exponent).into());
    let mut sorted = Vec::from_iter(terms);
    sorted.sort_by_key(|&(&(i, j), _)| Reverse((j, i)));
    let terms = sorted.into_iter().map(|(&(i, j), c)| term(c, power(z, i).times(power(w, j))));
    Plain::avoiding([z, w]).summands(terms, SIGNS).collect()
}
