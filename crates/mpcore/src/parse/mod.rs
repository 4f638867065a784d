//! From the syntax trees of the crate `notation` to exact curves, numbers and first terms of series.

mod arithmetic;
mod curve;
pub mod evaluate;
mod expand;
pub mod limits;
mod recurrence;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use crate::print::print;
pub use notation::{ParseError, decode_text};
pub use recurrence::{TypedRecurrence, parse_recurrence};

use crate::Gaussian;
use rug::Rational;
use std::collections::BTreeMap;

type Result<T, E = ParseError> = std::result::Result<T, E>;

/// What the text of a curve may leave open.
///
/// ```
/// use mpcore::{Gaussian, ParseOptions};
/// let mut options = ParseOptions::default();
/// options.variables = Some(("t".into(), "x".into()));
/// options.parameters.push(("a".into(), Gaussian::real(2)));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The independent and the dependent variable.
    ///
    /// Without them `A(x)` notation decides, or else the one symbol named `w` or `y` is dependent.
    pub variables: Option<(String, String)>,
    /// Values for the other symbols. The curve must use each of them.
    pub parameters: Vec<(String, Gaussian)>,
}

/// The non-zero coefficients, by power of the independent and then of the dependent variable.
pub(crate) type Terms = BTreeMap<(u32, u32), Gaussian>;

/// A curve as typed, brought over one denominator.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// It holds the dependent variable, and may share factors with the denominators.
    pub numerator: Terms,
    /// Every distinct non-constant polynomial that was divided by. A product or power is listed by its factors.
    pub denominators: Vec<Terms>,
    pub independent: String,
    pub dependent: String,
    /// A sentence that names what was skipped.
    pub skipped: Option<String>,
}

pub(crate) fn equation(text: &str, options: &ParseOptions) -> Result<Equation, ParseError> {
    curve::read(text, options)
}

/// The equation of a problem that is a curve; `None` if it is not one.
pub(crate) fn equation_of(syntax: &notation::ProblemSyntax) -> Result<Option<Equation>> {
    curve::of_problem(syntax)
}

/// Reads a constant expression exactly.
///
/// # Errors
/// Text that is not a Gaussian rational, is ambiguous, or is past one of the [`limits`].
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

/// As [`parse_number`].
impl std::str::FromStr for Gaussian {
    type Err = ParseError;
    fn from_str(text: &str) -> Result<Self> {
        parse_number(text)
    }
}

/// Reads the first terms of a Puiseux series, as pairs of exponent and coefficient by rising exponent.
///
/// The exponents are those of `variable - centre`, so about 1/4 the terms are typed in powers of `(z - 1/4)`.
/// A trailing `+ ...` or `+ O(z^5)` is ignored. A term typed with a zero coefficient is kept.
///
/// # Errors
/// Text that is not a sum of such terms, is ambiguous, or is past one of the [`limits`].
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
