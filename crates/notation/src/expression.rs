//! Reads a stand-alone expression: a number, or the first terms of a series.

use crate::brackets::check_brackets;
use crate::error::{Result, refuse, reject};
use crate::lex::{lex, lex_name};
use crate::lexicon::ORDER;
use crate::syntax::expression;
use crate::token::{Kind, Name, NameSet, Table, Token, group_length, kinds};
use crate::tree::Node;
use crate::words::resolve_words;

/// An expression as it was typed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Expression {
    /// The text of its names and numbers.
    pub table: Table,
    /// The expression.
    pub tree: Node,
}

/// Reads an expression that is meant to be a number.
pub fn number(text: &str) -> Result<Expression> {
    let mut table = Table::default();
    let example = "give a number such as `-2.5` or `1/3+I/2`";
    let tree =
        lex(text, &mut table).and_then(|tokens| tree(tokens, NameSet::new(), &mut table, example));
    Ok(Expression { tree: tree.map_err(|error| error.locate(text))?, table })
}

/// Reads the first terms of a series in `variable`, and also returns the name of that variable. A
/// leading `w =` and a trailing `+ ...` or `+ O(z^5)` are ignored.
///
/// ```
/// let (terms, z) = notation::terms("w = 1 + z + O(z^2)", "z")?;
/// assert_eq!((terms.tree.children().count(), terms.table.name(z)), (2, "z"));
/// # Ok::<(), notation::ParseError>(())
/// ```
pub fn terms(text: &str, variable: &str) -> Result<(Expression, Name)> {
    read_terms(text, variable).map_err(|error| error.locate(text))
}

fn read_terms(text: &str, variable: &str) -> Result<(Expression, Name)> {
    let mut table = Table::default();
    let variable = lex_name(variable, &mut table)?;
    let mut tokens = lex(text, &mut table)?;
    drop_label(&mut tokens, variable);
    drop_remainder(&mut tokens, &table);
    let example = "give the first terms, such as `1 + z + 2*z^2`";
    let tree = tree(tokens, [variable].into(), &mut table, example)?;
    let name = table.name(variable);
    if let Some((other, at)) = tree.free_names().into_iter().find(|own| own.0 != variable) {
        let cause = format!("`{}` is not the variable of the series", table.name(other));
        let advice = format!("write the terms in `{name}`, with numbers as coefficients");
        return refuse(at, cause, advice);
    }
    Ok((Expression { table, tree }, variable))
}

fn tree(mut tokens: Vec<Token>, known: NameSet, table: &mut Table, example: &str) -> Result<Node> {
    if tokens.is_empty() {
        return reject("the input is empty", example);
    }
    check_brackets(&tokens)?;
    resolve_words(&mut tokens, known, table)?;
    expression(&tokens, 0, table)
}

/// Removes a leading `w =` or `w(z) =`.
fn drop_label(tokens: &mut Vec<Token>, variable: Name) {
    let length = match kinds::<5>(tokens) {
        [Kind::Name(name), Kind::Equals, ..] if name != variable => 2,
        [Kind::Name(_), Kind::Open(_), Kind::Name(name), Kind::Close(_), Kind::Equals]
            if name == variable =>
        {
            5
        }
        _ => 0,
    };
    tokens.drain(..length);
}

/// Removes a trailing `+ ...`, `+ O(z^5)` or `+ O[z]^5`.
fn drop_remainder(tokens: &mut Vec<Token>, table: &Table) {
    let is_last_term = |&start: &usize| {
        let Some(length) = group_length(&tokens[start + 1..]) else { return false };
        tokens[start + 1 + length..].split_first().is_none_or(|(caret, exponent)| {
            caret.kind == Kind::Caret && group_length(exponent).unwrap_or(1) == exponent.len()
        })
    };
    let is_order = |&index: &usize| table.is_word_among(tokens, index, ORDER);
    let order = (0..tokens.len()).rfind(is_order).filter(is_last_term);
    let ellipsis =
        tokens.last().filter(|last| last.kind == Kind::Ellipsis).map(|_| tokens.len() - 1);
    if let Some(start) = order.or(ellipsis) {
        tokens.truncate(start);
        tokens.pop_if(|last| last.kind.is_sign());
    }
}
