//! Recognises the ways to name a formula: `A =`, `A(x) =`, `f(z, w) =` or `f = lambda z, w:`.

use crate::lexicon::changes_meaning;
use crate::limits::MAX_NAMES;
use crate::token::{Gap, Kind, Name, Table, Token, kind_at, kinds, names_in};

/// The `A` or `A(x)` that a clause defines or is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Head {
    pub name: Name,
    pub parameter: Option<Name>,
}

impl Head {
    /// The head at the start, and its length.
    pub fn of(tokens: &[Token]) -> Option<(Self, usize)> {
        let name = tokens.first()?.kind.name()?;
        Some(match kinds(&tokens[1..]) {
            [Kind::Open(b'(' | b'['), Kind::Name(v), Kind::Close(_)] if v != name => {
                (Self { name, parameter: Some(v) }, 4)
            }
            _ => (Self { name, parameter: None }, 1),
        })
    }

    /// Like [`of`](Self::of), but also accepts `G = G(z)` as one head.
    pub fn declared(tokens: &[Token]) -> Option<(Self, usize)> {
        let (head, length) = Self::of(tokens)?;
        let is_restated = length == 1 && kind_at(tokens, 1) == Some(Kind::Equals);
        match tokens.get(2..).and_then(Self::of).filter(|_| is_restated) {
            Some((again, length @ 4)) if again.name == head.name => Some((again, length + 2)),
            _ => Some((head, length)),
        }
    }

    /// The head at the start, if an equals sign follows it.
    pub fn defined(tokens: &[Token]) -> Option<Self> {
        let (head, length) = Self::of(tokens)?;
        kind_at(tokens, length)?.is_relation().then_some(head)
    }
}

/// The length of `z` or `z, w` at the start.
fn name_list_length(tokens: &[Token]) -> Option<usize> {
    let commas =
        tokens.chunks(2).take_while(|pair| matches!(kinds(pair), [Kind::Name(_), Kind::Comma]));
    let length = 2 * commas.take(MAX_NAMES).count();
    kind_at(tokens, length)?.name().map(|_| length + 1)
}

/// The length of `(z)` or `(z, w)` at the start.
fn arguments_length(tokens: &[Token]) -> Option<usize> {
    let [Kind::Open(_)] = kinds(tokens) else { return None };
    let length = name_list_length(&tokens[1..])?;
    matches!(kind_at(tokens, length + 1)?, Kind::Close(_)).then_some(length + 2)
}

/// The length of a label such as `f(z, w)` at the start. A label has at least two arguments.
pub(super) fn label_length(tokens: &[Token]) -> Option<usize> {
    kind_at(tokens, 0)?.name()?;
    arguments_length(&tokens[1..]).filter(|&length| length > 3).map(|length| length + 1)
}

/// The length of `A`, `A(x)` or `f(z, w)` at the start.
pub(super) fn left_side_length(tokens: &[Token]) -> Option<usize> {
    label_length(tokens).or(Head::of(tokens).map(|head| head.1))
}

/// The length of `f = lambda z, w:`, `f := (z, w) ->` or `f := x ->` at the start, and the parameters.
pub(super) fn lambda(tokens: &[Token], table: &Table) -> Option<(usize, Vec<Name>)> {
    let [Kind::Name(_), Kind::Equals | Kind::Define] = kinds(tokens) else { return None };
    let rest = &tokens[2..];
    let (start, length, end) = match kinds(rest) {
        [Kind::Name(_), Kind::Arrow] => (0, 1, Kind::Arrow),
        _ if table.word(rest, 0) == Some("lambda") => {
            (1, name_list_length(&rest[1..])? + 1, Kind::Colon)
        }
        _ => (0, arguments_length(rest)?, Kind::Arrow),
    };
    (kind_at(rest, length)? == end).then(|| (length + 3, names_in(&rest[start..length]).collect()))
}

/// The tokens of `name(parameters) =`, at the position of the token `at`.
pub(super) fn left_side(name: Name, parameters: &[Name], at: Token) -> Vec<Token> {
    let mut kinds = vec![Kind::Name(name)];
    for (place, &parameter) in parameters.iter().enumerate() {
        kinds.push(if place == 0 { Kind::Open(b'(') } else { Kind::Comma });
        kinds.push(Kind::Name(parameter));
    }
    kinds.extend((!parameters.is_empty()).then_some(Kind::Close(b'(')));
    Token { gap: Gap::None, ..at }.replaced_by(kinds.into_iter().chain([Kind::Equals])).collect()
}

/// Writes each way of naming a formula as `name =` or `name(parameters) =`. A colon becomes `:=`.
pub(super) fn normalised(tokens: &[Token], table: &Table) -> Vec<Token> {
    if let Some((length, parameters)) = lambda(tokens, table)
        && let Some(name) = tokens[0].kind.name()
    {
        return [&left_side(name, &parameters, tokens[0]), &tokens[length..]].concat();
    }
    // In `G = G(z) = ...`, the first name is redundant.
    let is_restated = Head::declared(tokens).is_some_and(|(_, length)| {
        length == 6 && kind_at(tokens, 6).is_some_and(Kind::is_relation)
    });
    let mut tokens = tokens[if is_restated { 2 } else { 0 }..].to_vec();
    let length = left_side_length(&tokens);
    // "Reversion:" says what to do with the formula after it.
    let is_operation = table.word(&tokens, 0).is_some_and(changes_meaning);
    if let Some(colon) = length.and_then(|length| tokens.get_mut(length))
        && colon.kind == Kind::Colon
        && !is_operation
    {
        colon.kind = Kind::Define;
    }
    tokens
}

/// Whether the tokens end with the number of a printed equation: `(12)`, alone or after `= 0`.
pub(super) fn ends_with_equation_number(tokens: &[Token], table: &Table) -> bool {
    let (before, number) = tokens.split_at(tokens.len().saturating_sub(3));
    let is_detached = match before {
        [] => true,
        [.., relation, zero] => relation.kind.is_relation() && table.is_number(zero.kind, "0"),
        _ => false,
    };
    is_detached
        && matches!(kinds(number), [Kind::Open(b'('), n, Kind::Close(_)] if table.natural(n).is_some())
}
