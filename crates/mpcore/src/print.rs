//! Exact numbers and polynomials as trees for printing.

pub use notation::print::*;

use crate::{Gaussian, Poly};
use rug::{Integer, Rational};
use std::borrow::Borrow;
use std::cmp::Reverse;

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
    /// Writes the polynomial in decreasing powers of `variable`.
    ///
    /// ```
    /// assert_eq!(mpcore::Poly::from_integers(&[-1, 0, 4]).text("x"), "4*x^2 - 1");
    /// ```
    pub fn text(&self, variable: &str) -> String {
        print_rows(std::slice::from_ref(self), variable, "")
    }

    /// The polynomial in decreasing powers of `variable`.
    #[doc(hidden)]
    pub fn expression(&self, variable: &Expr) -> Expr {
        let terms = self.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        Expr::sum(terms.map(|(k, c)| term(c, variable.clone().pow((k as i64).into()))))
    }
}

/// Writes the sum over j of `rows[j]`(z)·w^j, with `z` and `w` as the names of the variables.
pub(crate) fn print_rows(rows: &[Poly], z: &str, w: &str) -> String {
    let row_terms = |(j, row)| (0..).zip(Poly::coefficients(row)).map(move |(i, c)| ((i, j), c));
    print((0..).zip(rows).flat_map(row_terms).filter(|(_, c)| !c.is_zero()), z, w)
}

/// Writes a polynomial in two variables in decreasing powers of the dependent one, such as `z*w^2 - w + 1`.
/// Each term is given by its exponents of `z` and of `w`, and its non-zero coefficient.
pub(crate) fn print<'a>(
    terms: impl IntoIterator<Item = (impl Borrow<(u32, u32)>, &'a Gaussian)>,
    z: &str,
    w: &str,
) -> String {
    let power = |name, exponent: u32| Expr::name(name).pow(i64::from(exponent).into());
    let mut sorted = Vec::from_iter(terms.into_iter().map(|(key, c)| (*key.borrow(), c)));
    sorted.sort_by_key(|&((i, j), _)| Reverse((j, i)));
    let terms = sorted.into_iter().map(|((i, j), c)| term(c, power(z, i).times(power(w, j))));
    Plain::avoiding([z, w]).summands(terms, SIGNS).collect()
}
