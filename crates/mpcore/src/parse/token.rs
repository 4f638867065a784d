//! Tokens, and the table that holds the text of their names and numbers.

use super::error::{ParseError, Result};
use super::limits::{MAX_NAME_LENGTH, MAX_NAMES, MAX_TOKENS};
use std::collections::{BTreeSet, HashMap};

/// A name, as an index into the [`Table`].
pub(super) type Name = u32;
pub(super) type NameSet = BTreeSet<Name>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A decimal literal, as an offset into the [`Table`].
    Number(u32),
    Name(Name),
    /// The imaginary unit.
    Unit,
    Function(Function),
    Plus,
    Minus,
    Times,
    Slash,
    /// Julia's `//`, which binds tighter than `/`.
    DoubleSlash,
    Caret,
    /// An opening bracket, with its character.
    Open(u8),
    /// A closing bracket, with the character that opens it.
    Close(u8),
    /// `=`, which may name something or equate two things.
    Equals,
    /// `==`, which always equates.
    DoubleEquals,
    /// `:=`, which always names.
    Define,
    Arrow,
    Colon,
    Comma,
    /// A semicolon or a full stop.
    Stop,
    Ellipsis,
    Underscore,
    Frac,
    Over,
    BigSum,
    BigProduct,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Sqrt,
    Conjugate,
    /// A conversion such as `Integer(2)` or `expand(p)`, which leaves the value alone.
    Identity,
    Ratio,
    Complex,
    Power,
    Equation,
}

/// What separates a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// The byte offset in the input.
    pub at: u32,
    pub gap: Gap,
}

impl Kind {
    pub fn starts_operand(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Number(_) | Name(_) | Unit | Function(_) | Open(_) | Frac | BigSum | BigProduct
        )
    }

    pub fn ends_operand(self) -> bool {
        matches!(self, Kind::Number(_) | Kind::Name(_) | Kind::Unit | Kind::Close(_))
    }

    pub fn is_relation(self) -> bool {
        matches!(self, Kind::Equals | Kind::DoubleEquals | Kind::Define)
    }

    pub fn name(self) -> Option<Name> {
        if let Kind::Name(name) = self { Some(name) } else { None }
    }
}

pub(super) fn kind_at(tokens: &[Token], index: usize) -> Option<Kind> {
    tokens.get(index).map(|token| token.kind)
}

/// The first `N` kinds, padded with stops, for matching against a pattern.
pub(super) fn kinds<const N: usize>(tokens: &[Token]) -> [Kind; N] {
    std::array::from_fn(|index| kind_at(tokens, index).unwrap_or(Kind::Stop))
}

pub(super) fn names_in(tokens: &[Token]) -> impl Iterator<Item = Name> {
    tokens.iter().filter_map(|token| token.kind.name())
}

/// The number of tokens in the bracketed group that `tokens` starts with.
pub(super) fn group_length(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(_) => depth += 1,
            _ if depth == 0 => return None,
            Kind::Close(_) if depth == 1 => return Some(index + 1),
            Kind::Close(_) => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The tokens that no bracket encloses.
pub(super) fn outside_brackets(mut tokens: &[Token]) -> impl Iterator<Item = &Token> {
    std::iter::from_fn(move || {
        while let Some(length) = group_length(tokens) {
            tokens = &tokens[length..];
        }
        tokens.split_off_first()
    })
}

#[derive(Default)]
pub(super) struct Table {
    names: Vec<String>,
    index: HashMap<String, Name>,
    /// Every literal, each followed by a space.
    numbers: String,
    tokens: usize,
    /// Names typed as one Greek letter or LaTeX command, which cannot be products.
    pub letters: NameSet,
    /// Whether the input holds LaTeX markup.
    pub latex: bool,
    /// Where a literal such as `2e-1` first occurs.
    pub scientific: Vec<(char, u32)>,
}

impl Table {
    pub fn intern(&mut self, text: &str) -> Result<Name> {
        if let Some(name) = self.find(text) {
            return Ok(name);
        }
        if text.len() > MAX_NAME_LENGTH {
            return Err(ParseError::limit(
                "the length of a name",
                MAX_NAME_LENGTH,
                "put `*` between factors",
            ));
        }
        if self.names.len() >= MAX_NAMES {
            return Err(ParseError::limit(
                "the number of names",
                MAX_NAMES,
                "give the curve alone",
            ));
        }
        let name = self.names.len() as Name;
        self.names.push(text.to_owned());
        self.index.insert(text.to_owned(), name);
        Ok(name)
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.index.get(text).copied()
    }

    pub fn name(&self, name: Name) -> &str {
        &self.names[name as usize]
    }

    pub fn add_number(&mut self, literal: &str) -> Kind {
        let offset = self.numbers.len() as u32;
        self.numbers.push_str(literal);
        self.numbers.push(' ');
        Kind::Number(offset)
    }

    pub fn number(&self, offset: u32) -> &str {
        let rest = &self.numbers[offset as usize..];
        &rest[..rest.bytes().position(|byte| byte == b' ').unwrap_or(0)]
    }

    pub fn is_number(&self, kind: Kind, literal: &str) -> bool {
        matches!(kind, Kind::Number(offset) if self.number(offset).trim_end_matches('.') == literal)
    }

    /// Counts new tokens against the limit.
    pub fn count_tokens(&mut self, more: usize) -> Result<()> {
        self.tokens += more;
        if self.tokens > MAX_TOKENS {
            return Err(ParseError::limit(
                "the number of symbols in the input",
                MAX_TOKENS,
                "collect like terms",
            ));
        }
        Ok(())
    }
}
