//! Evaluates the syntax trees of the crate `notation` to exact curves, numbers and first terms of
//! series.

mod arithmetic;
mod curve;
pub mod evaluate;
mod expand;
pub mod limits;
mod recurrence;
mod series;
mod terms;
#[cfg(test)]
mod tests;

#[cfg(test)]
use crate::print::print;
pub use curve::ParseOptions;
pub(crate) use curve::{Equation, equation, equation_of};
pub use notation::{ParseError, decode_text};
pub use recurrence::{TypedRecurrence, parse_recurrence};
pub(crate) use terms::rows_of;

use crate::Gaussian;
use rug::Rational;

/// Reads a constant expression exactly.
///
/// # Errors
/// Fails if the text is not a Gaussian rational, is ambiguous, or exceeds one of the [`limits`].
///
/// ```
/// use mpcore::{Gaussian, parse_number};
/// assert_eq!(parse_number("1/3 + I/2").unwrap(), Gaussian::new((1, 3), (1, 2)));
/// assert_eq!(parse_number("-2.5e-1").unwrap(), Gaussian::real((-1, 4)));
/// assert!(parse_number("0,25").is_err());
/// assert!(!parse_number("1/0").unwrap_err().is_limit());
/// assert!(parse_number("10^10^10").unwrap_err().is_limit());
/// ```
pub fn parse_number(text: &str) -> Result<Gaussian, ParseError> {
    let notation::Expression { table, tree, .. } = notation::number(text)?;
    let number = expand::Expander::new(&table, [None; 2], &[]).constant(&tree);
    number.map_err(|error| error.locate(text))
}

/// Reads a constant expression exactly, with [`parse_number`].
impl std::str::FromStr for Gaussian {
    type Err = ParseError;
    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse_number(text)
    }
}

/// Reads the first terms of a Puiseux series, as pairs of exponent and coefficient in increasing
/// order of exponent.
///
/// The exponents are those of `variable - centre`, so about 1/4 the terms are typed in powers of `(z - 1/4)`.
/// A trailing `+ ...` or `+ O(z^5)` is ignored. A term typed with a zero coefficient is kept.
///
/// # Errors
/// Fails if the text is not a sum of such terms, is ambiguous, or exceeds one of the [`limits`].
///
/// ```
/// use mpcore::{Gaussian, parse_terms};
/// let terms = parse_terms("2 - sqrt(z - 1) + ...", "z", &Gaussian::real(1)).unwrap();
/// assert_eq!(terms, [(0.into(), Gaussian::real(2)), ((1, 2).into(), Gaussian::real(-1))]);
/// ```
pub fn parse_terms(
    text: &str,
    variable: &str,
    centre: &Gaussian,
) -> Result<Vec<(Rational, Gaussian)>, ParseError> {
    series::terms(text, variable, centre).map_err(|error| error.locate(text))
}
