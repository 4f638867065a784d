//! The notations, and how each differs from plain text.

use super::python;
use mpcore::print::{Expr, PLAIN, Precedence, SIGNS, Writer};
use serde::Deserialize;
use std::borrow::Borrow;

/// The Greek letters for which LaTeX has a command.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
                     sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon \
                     Phi Psi Omega";

/// The notation in which a formula is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Notation {
    /// Plain text, for reading.
    Text,
    /// The formula section of an OEIS entry.
    Oeis,
    /// SageMath.
    Sage,
    /// SymPy.
    Sympy,
    /// Mathematica.
    Mathematica,
    /// Maple.
    Maple,
    /// LaTeX.
    Latex,
}

impl Notation {
    /// The spelling of a variable's name in this notation.
    pub(super) fn name(self, variable: &str) -> String {
        let (stem, subscript) = variable.split_once('_').unwrap_or((variable, ""));
        let slash = if is_listed(stem, GREEK) { "\\" } else { "" };
        match self {
            Self::Mathematica => variable.replace('_', ""),
            Self::Sage | Self::Sympy if variable == "lambda" => "lamda".into(),
            Self::Latex if subscript.is_empty() => format!("{slash}{stem}"),
            Self::Latex => format!("{slash}{stem}_{{{subscript}}}"),
            _ => variable.into(),
        }
    }

    /// The text of a sum, one term at a time. For Python, a long sum is written as a call with a list of terms.
    pub(super) fn sum(
        self,
        mut terms: impl Iterator<Item: Borrow<Expr>>,
    ) -> impl Iterator<Item = String> {
        let first = Vec::from_iter(terms.by_ref().take(python::MAX_CHAINED_TERMS + 1));
        let (open, signs, close) = match (self, first.len() > python::MAX_CHAINED_TERMS) {
            (Self::Sympy, true) => ("Add(", [", ", ", - "], ")"),
            (Self::Sage, true) => ("sum([", [", ", ", - "], "])"),
            _ => ("", SIGNS, ""),
        };
        let summands = self.summands(first.into_iter().chain(terms), signs);
        [open.into()].into_iter().chain(summands).chain([close.into()])
    }
}

impl Writer for Notation {
    fn special_form(self, expr: &Expr) -> Option<String> {
        Some(match (self, expr) {
            (_, Expr::Name(name)) => self.name(name),
            (Self::Sage | Self::Sympy, Expr::Sum(terms)) => self.sum(terms.iter()).collect(),
            (Self::Sympy, _) => python::sympy_number(expr)?,
            (Self::Latex, _) => latex(expr)?,
            (Self::Mathematica, Expr::Call("sqrt", x)) => format!("Sqrt[{}]", self.write(&x[0])),
            (Self::Mathematica, Expr::Decimal(digits, Some(exponent))) => {
                format!("{digits}{}*^{exponent}", if digits.contains('.') { "" } else { "." })
            }
            _ => return None,
        })
    }

    fn operator(self, plain: &'static str) -> &'static str {
        match (self, plain) {
            (Self::Sympy, "^") => "**",
            (Self::Latex, "*") => " ",
            (Self::Latex, " * ") => " \\cdot ",
            _ => plain,
        }
    }
}

/// The LaTeX of an expression whose outermost node is not written as in plain text.
fn latex(expr: &Expr) -> Option<String> {
    let operand = |expr, least| Notation::Latex.operand(expr, least);
    Some(match expr {
        Expr::Unit => "i".into(),
        Expr::Decimal(digits, Some(exponent)) => format!("{digits} \\times 10^{{{exponent}}}"),
        Expr::Call("sqrt", x) => format!("\\sqrt{{{}}}", operand(&x[0], Precedence::Sum)),
        Expr::Fraction(pair) => {
            let [top, bottom] = pair.each_ref().map(|own| operand(own, Precedence::Product));
            format!("\\frac{{{top}}}{{{bottom}}}")
        }
        // A rational exponent is set on one line, as in plain text.
        Expr::Power(pair) if !matches!(pair[1], Expr::Name(_)) => {
            format!("{}^{{{}}}", operand(&pair[0], Precedence::Atom), PLAIN.write(&pair[1]))
        }
        _ => return None,
    })
}

/// Whether `name` is one of the words of `list`. The comparison is case-sensitive.
pub(super) fn is_listed(name: &str, list: &str) -> bool {
    list.split_whitespace().any(|own| own == name)
}
