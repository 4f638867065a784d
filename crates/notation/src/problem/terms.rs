//! Reads the stated first terms of a series: `= 1 + x + 2*x^2 + ...` and `a(0) = 1`.
//!
//! Such a statement may select a branch or contradict the formula, so it is checked rather than
//! skipped.

use super::statement::{Side, Statement};
use crate::syntax;
use crate::token::{Kind, Name, Table, Token, kinds, top_level};
use crate::tree::Node;

/// The largest number of terms in a list that are checked. Each further term makes the elimination
/// larger.
const MAX_CHECKED_TERMS: usize = 4;

/// The monomials with increasing exponents at the start of a side such as `1 + x + 2*x^2 + ...`.
pub(super) fn leading(side: &Side, variable: Name, table: &Table) -> Vec<Node> {
    let tokens = if side.ends_with_ellipsis() { &side.tokens[..] } else { &[] };
    let signs = top_level(tokens).filter(|&index| index > 0 && tokens[index].kind.is_sign());
    let (mut start, mut last_exponent) = (0, None);
    let monomial = |end: usize| {
        let term = &tokens[std::mem::replace(&mut start, end)..end];
        let own = Some(exponent(term, variable, table)?);
        (std::mem::replace(&mut last_exponent, own) < own).then_some(())?;
        syntax::expression(term, term[0].at, table).ok()
    };
    signs.map_while(monomial).take(MAX_CHECKED_TERMS).collect()
}

/// The exponent of a term that is a non-zero number times a power of the variable.
fn exponent(term: &[Token], variable: Name, table: &Table) -> Option<u32> {
    use Kind::{Caret, Close, Number, Open, Slash, Stop, Times};
    let is_numeric = |token: &Token| match token.kind {
        Number(_) => !table.is_number(token.kind, "0"),
        other => other.is_sign() || matches!(other, Times | Slash | Open(_) | Close(_)),
    };
    let (coefficient, power) = term.split_at(term.iter().take_while(|own| is_numeric(own)).count());
    let is_divisor = coefficient.last().is_some_and(|last| matches!(last.kind, Slash | Open(_)));
    let (exponent, length) = match kinds(power) {
        [Stop, _, _] => (0, 0),
        [name, _, _] if name != Kind::Name(variable) || is_divisor => return None,
        [_, Caret, number] => (table.natural(number)?, 3),
        _ => (1, 1),
    };
    power[length..].iter().all(is_numeric).then_some(exponent)
}

/// The index and the value of a statement such as `a(0) = 1`.
pub(super) fn stated<'a>(statement: &'a Statement, table: &Table) -> Option<(u32, &'a Node)> {
    let [left, Side { tree: Ok(value), .. }] = &statement.sides[..] else { return None };
    let [_, Kind::Open(_), index, Kind::Close(_), Kind::Stop] = kinds(&left.tokens) else {
        return None;
    };
    let is_term = table.word(&left.tokens, 0) == Some("a") && value.free_names().is_empty();
    table.natural(index).filter(|_| is_term).map(|index| (index, value))
}
