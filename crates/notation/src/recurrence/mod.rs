//! Reads a linear recurrence, with its range and its first terms.

mod prose;

use crate::brackets::check_brackets;
use crate::decode::check_length;
use crate::error::{ParseError, Result, refuse, reject};
use crate::lex::lex;
use crate::skipped::sentence;
use crate::syntax::{equation, expression};
use crate::token::{
    Kind, Name, NameSet, Table, Token, group_contents, group_length, inside, kind_at, kinds,
    names_in, split_outside,
};
use crate::tree::{Form, Node};
use crate::words::resolve_words;
use prose::Stripped;

const EXAMPLE: &str = "write it as in `(n+1)*a(n) = (4*n-2)*a(n-1)`";

/// The largest difference between two indices in a recurrence.
const MAX_ORDER: i64 = 499;

/// A linear recurrence as it was typed.
#[derive(Debug)]
#[non_exhaustive]
pub struct RecurrenceSyntax {
    /// The text of its names and numbers.
    pub table: Table,
    /// The left side minus the right side. The term `a(n + lowest + k)` is represented by the power
    /// `a^(k + 1)`.
    pub tree: Node,
    /// The name of `n`.
    pub index: Name,
    /// The name of `a`.
    pub sequence: Name,
    /// The smallest shift.
    pub lowest: i64,
    /// The first `n` for which the recurrence is claimed to hold.
    pub from: Option<i64>,
    /// The terms that were given, each with its index.
    pub values: Vec<(i64, Node)>,
    /// A sentence that names what was skipped.
    pub skipped: Option<String>,
}

/// Reads a linear recurrence in `a(n-1)`, `a[n-1]` or `a_{n-1}`, with any two letters. The text may
/// also have initial values, a range such as `for n > 1`, and the labels and signature of an OEIS
/// line. Any other word is refused.
///
/// ```
/// let read = notation::recurrence("Conjecture: u(k+2) = u(k+1) + u(k), with u(0) = u(1) = 1.")?;
/// assert_eq!((read.table.name(read.index), read.values.len()), ("k", 2));
/// assert_eq!(read.skipped.as_deref(), Some("skipped `Conjecture:`"));
/// assert!(notation::recurrence("a(n) = a(n-1)^2").is_err());
/// # Ok::<(), notation::ParseError>(())
/// ```
pub fn recurrence(text: &str) -> Result<RecurrenceSyntax> {
    read(text).map_err(|error| error.without_options(EXAMPLE).locate(text))
}

fn read(text: &str) -> Result<RecurrenceSyntax> {
    check_length(text.len())?;
    let Stripped { text: plain, skipped, range } = Stripped::new(text)?;
    let mut table = Table::default();
    let last_prose = skipped.iter().map(|part| part.start).max();
    table.skipped = skipped;
    let mut tokens = with_indices_in_brackets(lex(&plain, &mut table)?, &mut table)?;
    check_brackets(&tokens)?;
    check_words(&tokens, &table)?;
    resolve_words(&mut tokens, NameSet::new(), &mut table)?;
    let names = Names::of(&tokens, &table)?;
    if let Some((name, _)) = range.as_ref().filter(|range| range.0 != table.name(names.index)) {
        return reject(format!("the range is of `{name}`, not of the index"), EXAMPLE);
    }
    let (general, particular): (Vec<&[Token]>, Vec<_>) = statements(&tokens)
        .partition(|statement| names_in(statement).any(|name| name == names.index));
    if let [_, second, ..] = general[..] {
        return refuse(second[0].at, "this is a second recurrence", "give one at a time");
    }
    check_is_claim(general[0], last_prose)?;
    let mut values = Vec::new();
    for statement in particular {
        values.extend(names.values(statement, &table)?);
    }
    let (powers, lowest) = names.as_powers(general[0], &mut table)?;
    let tree = equation(&powers, 0, &table)?;
    names.check_linear(&tree)?;
    let Names { index, sequence } = names;
    let from = range.map(|range| range.1);
    let skipped = sentence(text, &table);
    Ok(RecurrenceSyntax { table, tree, index, sequence, lowest, from, values, skipped })
}

/// Refuses a word that is neither applied, nor an index, nor the imaginary unit.
fn check_words(tokens: &[Token], table: &Table) -> Result<()> {
    let index_at = |place: usize| match kinds(&tokens[place..]) {
        [Kind::Name(_), Kind::Open(_), Kind::Name(index), Kind::Close(_)] => Some(index),
        [Kind::Name(_), Kind::Open(_), Kind::Name(index), Kind::Plus | Kind::Minus] => Some(index),
        _ => None,
    };
    let indices: NameSet = (0..tokens.len()).filter_map(index_at).collect();
    for (place, token) in tokens.iter().enumerate() {
        let Some(name) = token.kind.name().filter(|name| !indices.contains(name)) else { continue };
        let word = table.name(name);
        let is_applied = matches!(kind_at(tokens, place + 1), Some(Kind::Open(_)));
        if word.len() > 1 && word != "im" && !is_applied {
            return refuse(
                token.at,
                format!("`{word}` is not read, and may change the claim"),
                EXAMPLE,
            );
        }
    }
    Ok(())
}

/// Refuses an expression without an equals sign if words follow it. It would be set to zero, but
/// words such as `is constant` may claim something else.
fn check_is_claim(statement: &[Token], last_prose: Option<usize>) -> Result<()> {
    let is_equation = statement.iter().any(|token| token.kind.is_relation());
    match last_prose.filter(|&start| !is_equation && start > statement[0].at as usize) {
        Some(start) => refuse(start as u32, "there is no equation before these words", EXAMPLE),
        None => Ok(()),
    }
}

/// The statements of a list, which may be in brackets.
fn statements(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    fn pieces(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
        let is_separator = |kind| matches!(kind, Kind::Comma | Kind::Stop);
        split_outside(tokens, is_separator).into_iter().filter(|piece| !piece.is_empty())
    }
    pieces(tokens).flat_map(|piece| pieces(group_contents(piece).unwrap_or(piece)))
}

/// Turns the names `a_n` and `a_0` into `a(n)` and `a(0)`.
fn with_indices_in_brackets(tokens: Vec<Token>, table: &mut Table) -> Result<Vec<Token>> {
    let mut all = Vec::new();
    for token in tokens {
        let word = token.kind.name().map_or("", |name| table.name(name)).to_owned();
        let Some((stem, index)) = word.split_once('_') else {
            all.push(token);
            continue;
        };
        let index = match index.bytes().all(|byte| byte.is_ascii_digit()) {
            true => table.add_number(index),
            false => Kind::Name(table.intern(index)?),
        };
        let stem = Kind::Name(table.intern(stem)?);
        all.extend(token.replaced_by([stem, Kind::Open(b'('), index, Kind::Close(b'(')]));
    }
    Ok(all)
}

/// The names of the index and of the sequence.
struct Names {
    index: Name,
    sequence: Name,
}

impl Names {
    /// Finds the two names. The sequence is the name that is always applied.
    fn of(tokens: &[Token], table: &Table) -> Result<Self> {
        let all: NameSet = names_in(tokens).collect();
        let is_bare = |&place: &usize| !matches!(kind_at(tokens, place + 1), Some(Kind::Open(_)));
        let bare = (0..tokens.len()).filter(is_bare).filter_map(|place| tokens[place].kind.name());
        let bare: NameSet = bare.collect();
        match (&Vec::from_iter(&bare)[..], &Vec::from_iter(&all - &bare)[..]) {
            (&[&index], &[sequence]) => Ok(Self { index, sequence }),
            _ if all.is_empty() => reject("this is not a recurrence", EXAMPLE),
            _ => {
                let names = table.quoted_list(all.iter());
                reject(
                    format!("a recurrence has one sequence and one index, but this has {names}"),
                    EXAMPLE,
                )
            }
        }
    }

    /// The `k` of the term `a(n + k)` or `a(k)` that `tokens` starts with, and the number of its tokens.
    fn term(&self, tokens: &[Token], table: &Table) -> Result<(i64, usize)> {
        use Kind::{Minus, Name, Number, Plus};
        let argument = inside(&tokens[1..]).unwrap_or_default();
        let whole = |sign: Kind, literal: u32| {
            let size = i64::from(table.number(literal).parse::<i32>().ok()?);
            Some(if sign == Minus { -size } else { size })
        };
        let offset = match Vec::from_iter(argument.iter().map(|token| token.kind))[..] {
            [Name(_)] => Some(0),
            [Name(_), sign @ (Plus | Minus), Number(k)]
            | [sign @ Minus, Number(k), Plus, Name(_)]
            | [sign @ Minus, Number(k)] => whole(sign, k),
            [Number(k), Plus, Name(_)] | [Number(k)] => whole(Plus, k),
            _ => None,
        };
        let index = table.name(self.index);
        let cause = format!("this index is not `{index}` plus or minus a whole number");
        let offset = offset.ok_or_else(|| ParseError::new(cause, EXAMPLE).at(tokens[0].at))?;
        Ok((offset, 1 + group_length(&tokens[1..]).unwrap_or(0)))
    }

    /// The terms that a statement such as `a(0) = a(1) = 1` gives.
    fn values(&self, statement: &[Token], table: &Table) -> Result<Vec<(i64, Node)>> {
        let refusal = || {
            let advice = "give each first term as in `a(0) = 1`";
            ParseError::new("this is neither a recurrence nor a term", advice).at(statement[0].at)
        };
        let mut sides = split_outside(statement, Kind::is_relation);
        let value = sides.pop().filter(|_| !sides.is_empty()).ok_or_else(refusal)?;
        let given = |side: &[Token]| {
            let is_term = kind_at(side, 0) == Some(Kind::Name(self.sequence));
            match is_term.then(|| self.term(side, table)).transpose()? {
                Some((index, length)) if length == side.len() && names_in(side).count() == 1 => {
                    Ok((index, expression(value, statement[0].at, table)?))
                }
                _ => Err(refusal()),
            }
        };
        sides.into_iter().map(given).collect()
    }

    /// Replaces each term of the sequence by a power of the sequence's name. Also returns the
    /// smallest shift.
    fn as_powers(&self, statement: &[Token], table: &mut Table) -> Result<(Vec<Token>, i64)> {
        let mut terms = Vec::new();
        for (start, token) in statement.iter().enumerate() {
            if token.kind == Kind::Name(self.sequence) {
                let (shift, length) = self.term(&statement[start..], table)?;
                if names_in(&statement[start..start + length]).count() == 1 {
                    let cause = "a term with a fixed index occurs in the recurrence";
                    return refuse(token.at, cause, "use its value");
                }
                terms.push((start..start + length, shift));
            }
        }
        let lowest = terms.iter().map(|term| term.1).min();
        let lowest = lowest.ok_or_else(|| ParseError::new("this is not a recurrence", EXAMPLE))?;
        let mut tokens = Vec::new();
        let mut done = 0;
        for (range, shift) in terms {
            if shift - lowest > MAX_ORDER {
                return Err(ParseError::limit("the order", MAX_ORDER, "give a shorter recurrence"));
            }
            let own = statement[range.start];
            let exponent = table.add_number(&(shift - lowest + 1).to_string());
            tokens.extend(&statement[done..range.start]);
            // A term cannot be in a denominator, so `1/(n+1) a(n)` has just one reading.
            if let Some(Token { kind: Kind::Close(_) | Kind::Number(_) | Kind::Name(_), .. }) =
                tokens.last()
            {
                tokens.push(Token { kind: Kind::Times, ..own });
            }
            let (open, close) = (Kind::Open(b'{'), Kind::Close(b'{'));
            tokens.extend(own.replaced_by([
                open,
                own.kind,
                Kind::Caret,
                open,
                exponent,
                close,
                close,
            ]));
            done = range.end;
        }
        tokens.extend(&statement[done..]);
        Ok((tokens, lowest))
    }

    /// Refuses a product of terms, and a term in a power or a denominator.
    fn check_linear(&self, node: &Node) -> Result<()> {
        let holding: Vec<&Node> =
            node.children().filter(|child| child.mentions(self.sequence)).collect();
        match (&node.form, &holding[..]) {
            (_, []) => Ok(()),
            (Form::Power(pair), _) if pair[0].name() == Some(self.sequence) => Ok(()),
            (Form::Sum(_) | Form::Negative(_), _) | (Form::Product(_), [_]) => {
                holding.iter().try_for_each(|child| self.check_linear(child))
            }
            _ => refuse(node.at, "the recurrence is not linear here", EXAMPLE),
        }
    }
}
