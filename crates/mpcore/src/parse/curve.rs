//! Multiplies a curve out.

use super::expand::{Expander, Refusal, Value};
use super::{Equation, ParseError, ParseOptions, Result};
use notation::{Form, ProblemSyntax};

pub(super) fn read(text: &str, options: &ParseOptions) -> Result<Equation> {
    let variables = options.variables.as_ref().map(|(z, w)| (z.as_str(), w.as_str()));
    let values: Vec<String> = options.parameters.iter().map(|own| own.1.to_string()).collect();
    let names = options.parameters.iter().map(|own| own.0.as_str());
    let parameters: Vec<(&str, &str)> = names.zip(values.iter().map(String::as_str)).collect();
    let syntax = notation::problem(text, variables, &parameters)?;
    if let Some(unused) = syntax.unused.first() {
        return Err(notation::unused_parameter(unused));
    }
    syntax.check_curve().and_then(|()| Ok(expand(&syntax)?)).map_err(|error| error.locate(text))
}

/// The equation of a problem that has the form of a curve; `None` if it has a root or the like.
pub(super) fn of_problem(syntax: &ProblemSyntax) -> Result<Option<Equation>> {
    match syntax.check_curve().map(|()| expand(syntax)) {
        Ok(Ok(equation)) => Ok(Some(equation)),
        Ok(Err(Refusal::Invalid(error))) => Err(error),
        Ok(Err(Refusal::Irrational(_))) | Err(_) => Ok(None),
    }
}

fn expand(syntax: &ProblemSyntax) -> Result<Equation, Refusal> {
    let variables = [Some(syntax.independent), Some(syntax.dependent)];
    let mut expander = Expander::new(&syntax.table, variables, &syntax.definitions);
    let numerator = difference(syntax, &mut expander)?.numerator;
    let dependent = syntax.table.name(syntax.dependent);
    if numerator.is_empty() {
        let cause = "the polynomial is zero, so it defines no curve";
        return Err(ParseError::new(cause, "check the signs of its terms").into());
    } else if numerator.keys().all(|&(_, power)| power == 0) {
        let cause = format!(
            "the dependent variable `{dependent}` does not occur once the curve is expanded"
        );
        let advice = format!("add a term in `{dependent}`, or name other variables");
        return Err(ParseError::new(cause, advice).into());
    }
    let independent = match dependent {
        _ if syntax.has_variable => syntax.table.name(syntax.independent),
        "y" | "Y" | "z" => "x",
        _ => "z",
    };
    Ok(Equation {
        numerator,
        denominators: expander.divisors,
        independent: independent.into(),
        dependent: dependent.into(),
        skipped: syntax.skipped.clone(),
    })
}

/// The left side of the equation less its right side.
fn difference<'a>(
    syntax: &'a ProblemSyntax,
    expander: &mut Expander<'a>,
) -> Result<Value, Refusal> {
    // In this order a long chain of abbreviations takes no stack.
    for name in syntax.helpers_in_order() {
        expander.expand_name(name)?;
    }
    let formula = syntax.definitions.iter().find(|own| own.0 == syntax.dependent);
    let (left, right) = match (syntax.equations.first(), formula) {
        (Some((left, None)), _) => return expander.expand(left),
        (Some((left, Some(right))), _) if is_zero(syntax, &left.form) => {
            return expander.expand(right);
        }
        (Some((left, right)), _) => (expander.expand(left)?, right.as_ref()),
        (None, formula) => (expander.expand_name(syntax.dependent)?, formula.map(|own| &own.1)),
    };
    let right = right.map(|right| expander.expand(right)).transpose()?;
    expander.subtract(left, right.unwrap_or_default())
}

fn is_zero(syntax: &ProblemSyntax, form: &Form) -> bool {
    matches!(form, Form::Number(literal) if syntax.table.number(*literal) == "0")
}
