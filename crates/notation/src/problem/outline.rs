//! A quick classification of a text, which works even if the text cannot be parsed.

use super::clauses::{self, Clause};
use crate::lexicon::ORDER;
use crate::roles::Given;
use crate::token::{Function, Kind, Table, Token, has_relation, kinds};
use crate::words::function_in;

/// The features of a text that can be seen without parsing its formulas.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Outline {
    /// Whether words announce an expression as a function, so that it is not a polynomial set to zero.
    pub announces_formula: bool,
    /// Whether the words call the function an exponential generating function.
    pub is_exponential: bool,
    /// Whether the text has something that a curve cannot have, such as a root, a reversion or a
    /// matrix.
    pub is_beyond_curves: bool,
}

/// Classifies a text without parsing its formulas.
///
/// ```
/// let outline = notation::outline("E.g.f.: 1/(1 - x)");
/// assert!(outline.is_exponential && outline.announces_formula);
/// ```
pub fn outline(text: &str) -> Outline {
    let mut table = Table::for_problem();
    let given = Given { variables: None, parameters: Vec::new() };
    let clauses = clauses::cut(text, &given, &mut table).unwrap_or_default();
    let has_form = |clause: &Clause| {
        let tokens = &clause.whole.tokens;
        clause.names_a_series
            || (0..tokens.len()).any(|index| is_beyond_curves(&tokens[index..], &table))
    };
    let announced =
        clauses.iter().find(|clause| clause.lead.announces && !clause.tokens.is_empty());
    Outline {
        announces_formula: announced
            .is_some_and(|own| own.lead.subject.is_none() && !has_relation(&own.tokens)),
        is_exponential: announced.is_some_and(|clause| clause.lead.is_exponential),
        is_beyond_curves: announced.is_some() || clauses.iter().any(has_form),
    }
}

fn is_beyond_curves(tokens: &[Token], table: &Table) -> bool {
    use Function::{Conjugate, Equation, Identity, Ratio};
    use Kind::{Caret, Close, Comma, Minus, Number, Open, Slash};
    let function = match kinds::<5>(tokens) {
        [Kind::Function(function), ..] => Some(function),
        [Kind::Name(name), Open(_), ..] if table.name(name) == ORDER => return true,
        [Kind::Name(name), ..] => function_in(table, table.name(name)),
        [Caret, Open(_), Number(_), Slash, _] | [Caret, Open(_), Minus, Number(_), Slash] => {
            return true;
        }
        [Caret, Open(_), Kind::Frac, ..] | [Close(_), Comma | Kind::ColumnBar, Open(_), ..] => {
            return true;
        }
        [Caret, Number(literal), ..] => {
            return table.is_decimal(literal);
        }
        _ => None,
    };
    function.is_some_and(|function| !matches!(function, Conjugate | Equation | Identity | Ratio))
}
