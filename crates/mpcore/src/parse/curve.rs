//! Expands the equation of a curve into a polynomial.

use super::expand::Expander;
use super::terms::{Result, Terms};
use crate::Gaussian;
use notation::{ParseError, ProblemSyntax};

/// Options that supply what the text of a curve does not say.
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
    /// By default, `A(x)` notation determines them, or else the only symbol named `w` or `y` is
    /// dependent.
    pub variables: Option<(String, String)>,
    /// Values for the other symbols. The curve must use each of them.
    pub parameters: Vec<(String, Gaussian)>,
}

/// A curve as it was typed, over a common denominator.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// The numerator. It involves the dependent variable, and may share factors with the
    /// denominators.
    pub numerator: Terms,
    /// Every distinct non-constant polynomial that was divided by. A product or power is listed by its factors.
    pub denominators: Vec<Terms>,
    pub independent: String,
    pub dependent: String,
    /// A sentence that names what was skipped.
    pub skipped: Option<String>,
}

/// Reads and expands the text of a curve.
pub(crate) fn equation(text: &str, options: &ParseOptions) -> Result<Equation> {
    let variables = options.variables.as_ref().map(|(z, w)| (z.as_str(), w.as_str()));
    let values: Vec<String> = options.parameters.iter().map(|own| own.1.to_string()).collect();
    let names = options.parameters.iter().map(|own| own.0.as_str());
    let parameters: Vec<(&str, &str)> = names.zip(values.iter().map(String::as_str)).collect();
    let syntax = notation::problem(text, variables, &parameters)?;
    if let Some(unused) = syntax.unused.first() {
        return Err(notation::unused_parameter(unused));
    }
    syntax.check_curve().and_then(|()| expand(&syntax)?).map_err(|error| error.locate(text))
}

/// The equation of a problem that is a curve, or `None` if the problem needs an elimination.
pub(crate) fn equation_of(syntax: &ProblemSyntax) -> Result<Option<Equation>> {
    syntax.check_curve().map_or(Ok(None), |()| Ok(expand(syntax)?.ok()))
}

/// Expands a problem that has the form of a curve. The inner error says that the problem is not polynomial,
/// and the outer one that it is invalid.
fn expand(syntax: &ProblemSyntax) -> Result<Result<Equation>> {
    let tree = syntax.curve_tree()?;
    let variables = [Some(syntax.independent), Some(syntax.dependent)];
    let mut expander = Expander::new(&syntax.table, variables, &syntax.definitions);
    // Expanding the helpers in this order keeps a long chain of them from recursing.
    let mut helpers = syntax.helpers_in_order().into_iter();
    let helpers = helpers.try_for_each(|name| expander.expand_name(name).map(drop));
    let numerator = match helpers.and_then(|()| expander.expand(&tree)) {
        Err(error) if expander.needs_elimination => return Ok(Err(error)),
        value => value?.numerator,
    };
    let dependent = syntax.table.name(syntax.dependent);
    if numerator.is_empty() {
        let cause = "the polynomial is zero, so it defines no curve";
        return Err(ParseError::new(cause, "check the signs of its terms"));
    } else if numerator.keys().all(|&(_, power)| power == 0) {
        let cause = format!(
            "the dependent variable `{dependent}` does not occur once the curve is expanded"
        );
        let advice = format!("add a term in `{dependent}`, or name other variables");
        return Err(ParseError::new(cause, advice));
    }
    let independent = match dependent {
        _ if syntax.has_variable => syntax.table.name(syntax.independent),
        "y" | "Y" | "z" => "x",
        _ => "z",
    };
    Ok(Ok(Equation {
        numerator,
        denominators: expander.divisors,
        independent: independent.into(),
        dependent: dependent.into(),
        skipped: syntax.skipped.clone(),
    }))
}
