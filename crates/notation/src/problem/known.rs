//! The generating functions that are known by name or by their number in the OEIS.

use crate::error::Result;
use crate::lex::lex_auxiliary;
use crate::lexicon::is_among;
use crate::token::{Gap, Kind, Name, Table, Token};

/// The words that may occur, besides its name, in the description of a well-known generating
/// function.
const DESCRIBING: &str =
    "is the of for generating function ordinary numbers number sequence gf ogf s";

/// The names of each function, and its formula in `x`.
const WELL_KNOWN: &[(&str, &str)] = &[
    ("A000045 Fibonacci", "x/(1 - x - x^2)"),
    ("A000108 Catalan", "(1 - sqrt(1 - 4*x))/(2*x)"),
    ("A001006 Motzkin", "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)"),
    ("A000984", "1/sqrt(1 - 4*x)"),
    ("A006318", "(1 - x - sqrt(1 - 6*x + x^2))/(2*x)"),
    ("A001003", "(1 + x - sqrt(1 - 6*x + x^2))/(4*x)"),
    ("A001764", "1 + reversion(x/(1 + x)^3)"),
    ("A002293", "1 + reversion(x/(1 + x)^4)"),
    ("A002294", "1 + reversion(x/(1 + x)^5)"),
    ("A002295", "1 + reversion(x/(1 + x)^6)"),
    ("A002296", "1 + reversion(x/(1 + x)^7)"),
    ("A002426", "1/sqrt(1 - 2*x - 3*x^2)"),
];

/// The formula of the function with this name.
pub(super) fn named(word: &str) -> Option<&'static str> {
    WELL_KNOWN.iter().find(|(names, _)| is_among(word, names)).map(|known| known.1)
}

/// The formula of the generating function that these words describe, provided that they say nothing
/// else.
///
/// The Fibonacci numbers must be given by their OEIS number, because some authors start them with 0
/// and others with 1.
pub(super) fn described(tokens: &[Token], table: &Table) -> Option<&'static str> {
    use Kind::{Close, Equals, Generating, Name, Open, Prime};
    let (mut found, mut is_certain) = (None, false);
    for token in tokens {
        match token.kind {
            Name(name) => match named(table.name(name)) {
                Some(formula) if found.is_none_or(|other| other == formula) => {
                    found = Some(formula);
                    is_certain |= !is_among(table.name(name), "Fibonacci");
                }
                None if is_among(table.name(name), DESCRIBING) => {}
                _ => return None,
            },
            Generating { is_exponential: false } | Equals | Open(_) | Close(_) | Prime => {}
            _ => return None,
        }
    }
    found.filter(|_| is_certain)
}

/// The tokens of a well-known formula, written in `variable`, at the position of the token `at`.
pub(super) fn tokens(
    formula: &str,
    variable: Name,
    at: Token,
    table: &mut Table,
) -> Result<Vec<Token>> {
    let x = Kind::Name(table.intern("x")?);
    let placed = |token: Token| {
        let kind = if token.kind == x { Kind::Name(variable) } else { token.kind };
        Token { kind, gap: Gap::None, ..at }
    };
    Ok(lex_auxiliary(formula, table)?.into_iter().map(placed).collect())
}
