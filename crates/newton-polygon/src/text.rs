//! A series as text.

use crate::branch::Branch;
use crate::series::Series;
use mpcore::print::{Expr, PLAIN, SIGNS, Writer, rational};
use mpcore::rug::Rational;
use std::fmt;

impl Branch {
    /// Writes the first term in plain text, with `base` as the local variable: `-1.414*z^(1/2)`.
    pub fn leading_term(&self, base: &str, digits: u32) -> String {
        let coefficients = self.head.iter().take(1).map(|term| term.coefficient.clone()).collect();
        Series { terminates: true, ..Series::new(self, coefficients, 53) }.to_text(base, digits)
    }
}

impl Series {
    /// Writes the sum of the non-zero terms, each as `term(size, exponent)`, followed by `rest(exponent)` for
    /// the remainder unless the series terminates.
    ///
    /// `size` is the coefficient without its leading minus sign. It is exact if possible, and otherwise rounded to
    /// `digits` significant digits. It has `I` as the imaginary unit, and is in parentheses if it is a sum.
    pub fn write(
        &self,
        digits: u32,
        term: impl Fn(&str, &Rational) -> String,
        rest: impl Fn(&Rational) -> String,
    ) -> String {
        self.summands(digits).written(term, rest).collect()
    }

    fn summands(&self, digits: u32) -> Summands<impl Iterator<Item = (Rational, Expr)>> {
        let count = self.coefficients.len();
        let shown = (0..count).filter(|&index| !self.coefficients[index].may_be_zero());
        let term = move |index: usize| {
            let exact = self.exact.as_ref().and_then(|exact| exact.get(index));
            let rounded = || self.coefficients[index].decimal(digits).expression(false);
            (self.exponent(index), exact.map_or_else(rounded, Expr::from))
        };
        Summands::of_trees(shown.map(term), (!self.terminates).then(|| self.exponent(count)))
    }

    /// Writes the series in plain text, with `base` as the local variable. Negative integer powers of a base
    /// such as `(1/z)` are written as powers of `z`.
    pub fn to_text(&self, base: &str, digits: u32) -> String {
        self.summands(digits).in_text(base).collect()
    }
}

/// The terms of a series, which are written one at a time so that a long series is never held in memory as text.
///
/// ```
/// let terms = [(0.into(), "1".to_owned()), (2.into(), "-sqrt(2)".to_owned())];
/// let sum = newton_polygon::Summands::new(terms.into_iter(), Some(3.into()));
/// assert_eq!(sum.in_text("z").collect::<String>(), "1 - sqrt(2)*z^2 + O(z^3)");
/// ```
#[derive(Clone, Debug)]
pub struct Summands<I> {
    terms: I,
    rest: Option<Rational>,
}

impl<I: Iterator<Item = (Rational, String)>> Summands<I> {
    /// Takes the exponent and the coefficient of each non-zero term, and the exponent of the remainder if there
    /// is one.
    pub fn new(terms: I, rest: Option<Rational>) -> Self {
        Self { terms, rest }
    }
}

impl<C: Coefficient, I: Iterator<Item = (Rational, C)>> Summands<I> {
    /// Like [`Summands::new`], and also accepts coefficients that are trees.
    #[doc(hidden)]
    pub fn of_trees(terms: I, rest: Option<Rational>) -> Self {
        Self { terms, rest }
    }

    /// The tree of each term and then that of the remainder, given the trees of a `power` of the local variable
    /// and of the `rest`.
    #[doc(hidden)]
    pub fn trees(
        self,
        power: impl Fn(&Rational) -> Expr,
        rest: impl Fn(&Rational) -> Expr,
    ) -> impl Iterator<Item = Expr> {
        let terms = self.terms.map(move |(exponent, c)| c.factor().times(power(&exponent)));
        terms.chain(self.rest.as_ref().map(rest))
    }

    /// The text of [`Series::write`], in pieces. Each piece after the first starts with `" + "` or `" - "`.
    pub fn written(
        self,
        term: impl Fn(&str, &Rational) -> String,
        rest: impl Fn(&Rational) -> String,
    ) -> impl Iterator<Item = String> {
        let terms = self.terms.map(move |(exponent, coefficient)| {
            let (is_negative, size) = coefficient.factor().split_sign();
            Expr::Verbatim(term(&size.to_string(), &exponent)).with_sign(is_negative)
        });
        PLAIN.summands(terms.chain(self.rest.as_ref().map(rest).map(Expr::Verbatim)), SIGNS)
    }

    /// The text of [`Series::to_text`], in pieces.
    pub fn in_text(self, base: &str) -> impl Iterator<Item = String> {
        let inverse = base.strip_prefix("(1/").and_then(|rest| rest.strip_suffix(')'));
        let power = move |exponent: &Rational| match inverse {
            Some(z) if exponent.is_integer() && *exponent < 0 => {
                Expr::name(z).pow(rational(&exponent.as_neg()))
            }
            _ => Expr::Verbatim(base.into()).pow(rational(exponent)),
        };
        let rest = move |exponent: &Rational| Expr::Call("O", vec![power(exponent)]);
        PLAIN.summands(self.trees(power, rest), SIGNS)
    }
}

/// A coefficient of [`Summands`], which is either a tree or text that the caller has written.
pub trait Coefficient {
    /// The coefficient as the first factor of a term.
    fn factor(self) -> Expr;
}

impl Coefficient for Expr {
    fn factor(self) -> Expr {
        self.into_coefficient()
    }
}

/// The text is copied unchanged. It counts as a sum if it has a sign that neither starts it nor belongs to the
/// exponent of a decimal.
impl Coefficient for String {
    fn factor(self) -> Expr {
        let is_between = |(at, _): (usize, _)| at > 0 && !self[..at].ends_with('e');
        if self.contains('+') || self.match_indices('-').any(is_between) {
            return Expr::Verbatim(self).grouped();
        }
        let size = self.trim_start_matches('-');
        if size == "1" { 1.into() } else { Expr::Verbatim(size.into()) }.with_sign(size != self)
    }
}

/// Writes the series in powers of the local variable. The format's precision is the number of significant digits,
/// which is ten by default.
///
/// ```
/// use newton_polygon::{Budget, SeriesOptions, expand};
/// let budget = Budget::default();
/// let basis = expand(&"z*w = 1".parse()?, &"1".parse()?, &budget)?;
/// let series = &basis.series(&[0], &SeriesOptions::new(2), &budget)?[0];
/// assert_eq!(series.to_string(), "1 - (z - 1) + O((z - 1)^2)");
/// # Ok::<(), newton_polygon::Error>(())
/// ```
impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().map_or(10, |digits| digits as u32);
        let base = self.centre.local_variable("z");
        self.summands(digits).in_text(&base).try_for_each(|summand| f.write_str(&summand))
    }
}
