//! Recognises the statements that only set up a program: imports, and declarations of variables.
//!
//! Each must match as a whole, because a statement such as `t = 2*Symbol('x')` or `R.<x> = GF(7)[]`
//! does more than declare a variable.

use crate::lexicon::{is_among, is_unit};

/// The calls that make variables, or a ring of polynomials or series in them.
const CONSTRUCTORS: &str = "symbols Symbol var polygen polygens QQ ZZ CC QQbar PolynomialRing \
    PowerSeriesRing LaurentSeriesRing polynomial_ring power_series_ring";
/// The calls that load a package or choose how formulas are printed.
const SETTINGS: &str = "with init_printing init_session var";
/// The keywords that declare a list of variables.
const DECLARING: &str = "syms @var @vars @variables @syms @polyvar";
/// The suffixes that extract the generators of a ring.
const GENERATORS: [&str; 5] = ["", ".0", ".gen()", ".gens()", ".gen(0)"];
/// The coefficient rings of characteristic zero.
pub(crate) const RINGS: &str = "QQ ZZ CC RR AA SR CDF RDF QQbar Rationals RationalField";
/// The assumptions that change the meaning of a symbol.
const CHANGING: [&str; 4] = ["negative", "nonpositive", "commutative", "imaginary"];

pub(crate) fn is_declaration(statement: &str) -> bool {
    let statement = statement.trim_end();
    let (first, rest) = statement.split_once(' ').unwrap_or((statement, ""));
    match first {
        "restart" => rest.is_empty(),
        "import" => is_list_of_names(rest),
        "from" => rest.split_once(" import ").is_some_and(|(package, names)| {
            let names = names.trim_matches(['(', ')']);
            // SymPy's `E` is not a variable, and the `cbrt` of any other package is the real root.
            let is_changing =
                |word| matches!(word, "as" | "E") || word == "cbrt" && package != "sympy";
            is_identifier(package)
                && (names == "*" || is_list_of_names(names) && !words(names).any(is_changing))
        }),
        "using" => is_list_of_names(rest) && rest.starts_with(char::is_uppercase),
        _ if first.starts_with("```") => true,
        _ if is_among(first, DECLARING) => {
            rest.split_whitespace().all(is_identifier) && !is_changed(rest)
        }
        _ => is_call(statement, SETTINGS) || makes_variables(statement) || sets_order(statement),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// Whether the statement is PARI's `my(x='x+O('x^30))`, which only says how many terms are computed.
fn sets_order(statement: &str) -> bool {
    let plain = statement.replace([' ', '\''], "");
    let inner = plain.strip_prefix("my(").and_then(|own| own.strip_suffix(')')).unwrap_or(&plain);
    inner.split_once('=').is_some_and(|(x, value)| {
        let order =
            value.strip_prefix(&format!("{x}+O({x}^")).and_then(|own| own.strip_suffix(')'));
        is_identifier(x) && order.is_some_and(|own| own.parse::<u32>().is_ok())
    })
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || "_.".contains(c))
}

/// Whether the text is like `numpy as np, math`.
fn is_list_of_names(text: &str) -> bool {
    text.split(',').all(|item| item.trim().split(" as ").all(is_identifier))
}

/// Whether a declaration has one of the [`CHANGING`] assumptions, or declares a name of the
/// imaginary unit as a variable.
fn is_changed(declaration: &str) -> bool {
    words(declaration).any(|word| CHANGING.contains(&word) || is_unit(word))
}

/// Whether the statement is like `x, y = symbols('x y')` or `R.<x> = QQ[]`.
fn makes_variables(statement: &str) -> bool {
    statement.split_once('=').is_some_and(|(targets, value)| {
        targets.chars().all(|c| c.is_alphanumeric() || "_., <>()".contains(c))
            && !is_changed(targets)
            && is_call(value.trim(), CONSTRUCTORS)
    })
}

/// Whether the text is a call of one of these functions, whose arguments are only names and a ring
/// of characteristic zero.
fn is_call(text: &str, functions: &str) -> bool {
    let Some(open) = text.find(['(', '[']) else { return false };
    let function = text[..open].rsplit('.').next().unwrap_or("");
    let is_known = functions.split_whitespace().any(|own| own == function);
    let is_plain = |arguments: &str| {
        let first = arguments[1..].split([',', '(', ')']).next().unwrap_or("");
        let takes_ring = function.ends_with("ing") && function != "init_printing"
            || function.starts_with("polygen");
        let has_keywords =
            !arguments.contains('=') || function != "with" && arguments.contains(',');
        arguments.chars().all(|c| c.is_alphanumeric() || "_,'\"[]()= \\".contains(c))
            && (has_keywords || function.starts_with("init_"))
            && (!takes_ring || is_among(first, RINGS))
            && !is_changed(arguments)
            && (function.len() > 2 || arguments.starts_with('['))
    };
    let closing =
        |ending: &&str| text.strip_suffix(*ending).filter(|own| own.ends_with([')', ']']));
    let mut calls = GENERATORS.iter().filter_map(closing);
    is_known
        && is_identifier(&text[..open])
        && calls.any(|call| call.get(open..).is_some_and(is_plain))
}
