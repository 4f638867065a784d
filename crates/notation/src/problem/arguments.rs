//! Removes the arguments that are not variables, before anything else is read.
//!
//! Such an argument is an index, as in `F[0, x]`, or a parameter with a value, as in `G(t, z)` with `t = 2`.

use super::phrases::satisfying;
use crate::error::Result;
use crate::token::{
    Gap, Kind, Name, NameSet, Table, Token, comma_separated, group_length, inside, is_group,
    kind_at, kinds,
};
use crate::words::function_in;
use std::collections::BTreeMap;

/// The kind of an argument in the declaration of a function.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Index,
    Fixed(Name),
    Variable,
}

/// Rewrites `F[0, x]` and `Subscript[F, 0][x]` as `F_0[x]`, `G(t, z)` as `G(z)` if `t` has a value, and LaTeX's
/// `A{(x)}` as `A(x)`. The `parameters` have values from outside the text.
pub(super) fn simplify_arguments(
    tokens: &[Token],
    parameters: &[Name],
    table: &mut Table,
) -> Result<Vec<Token>> {
    let slots = declared_slots(tokens, parameters, table);
    let mut is_dropped = vec![false; tokens.len()];
    let mut kept = Vec::with_capacity(tokens.len());
    for (index, &token) in tokens.iter().enumerate() {
        let (rest, dropped) = (&tokens[index..], &mut is_dropped[index..]);
        let kind = match token.kind {
            _ if dropped[0] => continue,
            Kind::Name(name) => match (subscripted(rest, table), slots.get(&name)) {
                (Some(indexed), _) => {
                    dropped[..SUBSCRIPT_LENGTH].fill(true);
                    Kind::Name(table.intern(&indexed)?)
                }
                (None, Some(slots)) => {
                    Kind::Name(without_slots(name, rest, slots, dropped, table)?)
                }
                (None, None) => token.kind,
            },
            Kind::Open(b'{') if follows_name(&kept) && inside(rest).is_some_and(is_group) => {
                dropped[group_length(rest).unwrap_or(1) - 1] = true;
                continue;
            }
            other => other,
        };
        kept.push(Token { kind, ..token });
    }
    Ok(kept)
}

/// Whether the tokens end with a name or a power of a name, other than the first argument of
/// `\frac`.
fn follows_name(tokens: &[Token]) -> bool {
    let last: Vec<Kind> = tokens.iter().rev().take(5).map(|token| token.kind).collect();
    match last[..] {
        [Kind::Name(_), Kind::Frac, ..] => false,
        [Kind::Name(_), ..] => true,
        [Kind::Close(b'{'), _, Kind::Open(_), Kind::Caret, Kind::Name(_)] => true,
        _ => false,
    }
}

/// The number of tokens in `Subscript[F, 0]`.
const SUBSCRIPT_LENGTH: usize = 6;

/// The name `F_0`, if the tokens start with `Subscript[F, 0]`.
fn subscripted(tokens: &[Token], table: &Table) -> Option<String> {
    use Kind::{Close, Comma, Name, Open};
    let [Name(word), Open(_), Name(stem), Comma, index, Close(_)] = kinds(tokens) else {
        return None;
    };
    let index = table.natural(index).filter(|_| table.name(word) == "Subscript")?;
    Some(format!("{}_{index}", table.name(stem)))
}

/// The names that the text sets equal to a number, as in `t = 2`.
fn numbers_in(tokens: &[Token]) -> impl Iterator<Item = Name> {
    let is_numeric = |kind| matches!(kind, Kind::Number(_) | Kind::Minus | Kind::Slash);
    (0..tokens.len()).filter_map(move |index| {
        let [Kind::Name(name), Kind::Equals | Kind::Define] = kinds(&tokens[index..]) else {
            return None;
        };
        let value = &tokens[index + 2..];
        let length = value.iter().take_while(|token| is_numeric(token.kind)).count();
        let is_last = value.get(length).is_none_or(|next| {
            matches!(next.kind, Kind::Comma | Kind::Stop) || next.gap == Gap::Line
        });
        (length > 0 && is_last).then_some(name)
    })
}

/// The kinds of the arguments of each function that is declared with both a variable and an index
/// or fixed parameter.
fn declared_slots(
    tokens: &[Token],
    parameters: &[Name],
    table: &Table,
) -> BTreeMap<Name, Vec<Slot>> {
    let fixed: NameSet = numbers_in(tokens).chain(parameters.iter().copied()).collect();
    let slot = |argument: &[Token]| match argument {
        [only] => match only.kind {
            Kind::Name(name) if fixed.contains(&name) => Some(Slot::Fixed(name)),
            Kind::Name(_) => Some(Slot::Variable),
            other => table.natural(other).map(|_| Slot::Index),
        },
        _ => None,
    };
    let declaration = |rest: &[Token]| {
        let [Kind::Name(name), Kind::Open(_), _, Kind::Comma] = kinds(rest) else { return None };
        let content = inside(&rest[1..])?;
        let after = &rest[content.len() + 3..];
        let is_declared =
            kind_at(after, 0).is_some_and(Kind::is_relation) || satisfying(after, table).is_some();
        let slots: Vec<Slot> =
            comma_separated(content).into_iter().map(slot).collect::<Option<_>>()?;
        let variables = slots.iter().filter(|&&slot| slot == Slot::Variable).count();
        let is_own = function_in(table, table.name(name)).is_none();
        (is_declared && is_own && (1..slots.len()).contains(&variables)).then_some((name, slots))
    };
    // If a function is declared twice, the first declaration is used.
    (0..tokens.len()).rev().filter_map(|index| declaration(&tokens[index..])).collect()
}

/// If the tokens start with an application that matches the slots, returns the name with its
/// indices appended, and marks the tokens of the indices and fixed parameters as dropped. Otherwise
/// returns the name unchanged.
fn without_slots(
    name: Name,
    tokens: &[Token],
    slots: &[Slot],
    dropped: &mut [bool],
    table: &mut Table,
) -> Result<Name> {
    let arguments = inside(&tokens[1..]).map(comma_separated).unwrap_or_default();
    let fits = |(argument, slot): (&&[Token], &Slot)| match (argument, slot) {
        (_, Slot::Variable) => true,
        ([only], Slot::Fixed(own)) => only.kind == Kind::Name(*own),
        ([only], Slot::Index) => table.natural(only.kind).is_some(),
        _ => false,
    };
    if arguments.len() != slots.len() || !arguments.iter().zip(slots).all(fits) {
        return Ok(name);
    }
    let mut indexed = table.name(name).to_owned();
    let (mut place, mut is_after_variable) = (2, false);
    for (argument, &slot) in arguments.iter().zip(slots) {
        if slot != Slot::Variable {
            let comma = if is_after_variable { place - 1 } else { place + 1 };
            (dropped[place], dropped[comma]) = (true, true);
            indexed.extend(table.natural(argument[0].kind).map(|index| format!("_{index}")));
        }
        is_after_variable |= slot == Slot::Variable;
        place += argument.len() + 1;
    }
    table.intern(&indexed)
}
