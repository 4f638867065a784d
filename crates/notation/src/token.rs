//! Tokens, and the table that holds the text of their names and numbers.

use crate::error::{ParseError, Result};
use crate::lexicon::{is_among, is_usual_dependent};
use crate::limits::{MAX_NAME_LENGTH, MAX_NAMES, MAX_TOKENS, check_limit};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// A name, as an index into the [`Table`].
pub type Name = u32;
pub(crate) type NameSet = BTreeSet<Name>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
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
    /// `=`, which may be a definition or an equation.
    Equals,
    /// `==`, which is always an equation.
    DoubleEquals,
    /// `:=`, which is always a definition.
    Define,
    Arrow,
    Colon,
    Comma,
    /// The `|` between the columns of a matrix in Maple's angle brackets.
    ColumnBar,
    /// A semicolon or a full stop.
    Stop,
    Ellipsis,
    Underscore,
    Frac,
    Over,
    BigSum,
    BigProduct,
    /// A name that is applied to what follows.
    Call(Name),
    /// The mark of a derivative.
    Prime,
    /// `g.f.` or `e.g.f.`.
    Generating {
        is_exponential: bool,
    },
    /// `<`, `<=` or `<<`.
    Less,
    /// `>`, `>=` or `>>`.
    Greater,
    /// A bar of an absolute value.
    Bar,
    /// The point before a method that expands a series, as in `f.series(x)`.
    Method,
    /// A signature or a web address.
    Attribution,
    /// Text that is allowed only in a remark, with the index of its deferred error in the
    /// [`Table`].
    Deferred(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Sqrt,
    Conjugate,
    /// A conversion such as `Integer(2)` or `expand(p)`, which leaves the value alone.
    Identity,
    Ratio,
    Complex,
    Power,
    Equation,
    /// A root, whose arguments are a radicand and an index.
    Root,
    Reversion,
    RootOf,
    /// Mathematica's `Root[p &, k]`.
    NumberedRoot,
    Derivative,
    Determinant,
    /// The identity matrix of a given size.
    UnitMatrix,
    Diagonal,
}

/// What separates a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// The byte offset in the input.
    pub at: u32,
    pub gap: Gap,
}

impl Token {
    /// Tokens of these kinds at this token's position. The first has this token's gap, and the others have none.
    pub fn replaced_by(self, kinds: impl IntoIterator<Item = Kind>) -> impl Iterator<Item = Self> {
        let gaps = std::iter::once(self.gap).chain(std::iter::repeat(Gap::None));
        kinds.into_iter().zip(gaps).map(move |(kind, gap)| Self { kind, gap, ..self })
    }
}

impl Kind {
    pub fn starts_operand(self) -> bool {
        use Kind::*;
        matches!(self, Number(_) | Unit | Function(_) | Open(_) | Frac | BigSum | BigProduct)
            || self.name().is_some()
    }

    pub fn ends_operand(self) -> bool {
        matches!(self, Kind::Number(_) | Kind::Name(_) | Kind::Unit | Kind::Close(_) | Kind::Prime)
    }

    pub fn is_relation(self) -> bool {
        matches!(self, Kind::Equals | Kind::DoubleEquals | Kind::Define)
    }

    pub fn is_sign(self) -> bool {
        matches!(self, Kind::Plus | Kind::Minus)
    }

    pub fn name(self) -> Option<Name> {
        if let Kind::Name(name) | Kind::Call(name) = self { Some(name) } else { None }
    }
}

pub(crate) fn kind_at(tokens: &[Token], index: usize) -> Option<Kind> {
    tokens.get(index).map(|token| token.kind)
}

/// The kinds of the first `N` tokens, padded with [`Kind::Stop`], for matching against a pattern.
pub(crate) fn kinds<const N: usize>(tokens: &[Token]) -> [Kind; N] {
    std::array::from_fn(|index| kind_at(tokens, index).unwrap_or(Kind::Stop))
}

pub(crate) fn names_in(tokens: &[Token]) -> impl Iterator<Item = Name> + Clone {
    tokens.iter().filter_map(|token| token.kind.name())
}

/// The number of tokens in the bracketed group that `tokens` starts with.
pub(crate) fn group_length(tokens: &[Token]) -> Option<usize> {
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

/// The contents of the bracketed group that `tokens` starts with.
pub(crate) fn inside(tokens: &[Token]) -> Option<&[Token]> {
    group_length(tokens).map(|length| &tokens[1..length - 1])
}

/// The contents of the brackets, if the tokens are exactly one bracketed group.
pub(crate) fn group_contents(tokens: &[Token]) -> Option<&[Token]> {
    inside(tokens).filter(|contents| contents.len() + 2 == tokens.len())
}

/// The index of the first token outside brackets whose index satisfies `ends`, or else the number of tokens.
pub(crate) fn length_until(tokens: &[Token], ends: impl FnMut(&usize) -> bool) -> usize {
    top_level(tokens).find(ends).unwrap_or(tokens.len())
}

/// The indices of the tokens that no bracket encloses. Each outermost group is represented by its
/// opening bracket.
pub(crate) fn top_level(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let next = |&index: &usize| Some(index + group_length(tokens.get(index..)?).unwrap_or(1));
    std::iter::successors(Some(0), next).take_while(|&index| index < tokens.len())
}

/// The tokens that no bracket encloses. Each outermost group is represented by its opening bracket.
pub(crate) fn outside_brackets(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    top_level(tokens).map(|index| &tokens[index])
}

/// Splits the tokens at each token outside brackets that satisfies `is_separator`.
pub(crate) fn split_outside(tokens: &[Token], is_separator: fn(Kind) -> bool) -> Vec<&[Token]> {
    let ends = top_level(tokens).filter(|&index| is_separator(tokens[index].kind));
    let mut start = 0;
    let piece = |end: usize| &tokens[std::mem::replace(&mut start, end + 1)..end];
    ends.chain([tokens.len()]).map(piece).collect()
}

/// Splits the tokens at the commas outside brackets.
pub(crate) fn comma_separated(tokens: &[Token]) -> Vec<&[Token]> {
    split_outside(tokens, |kind| kind == Kind::Comma)
}

/// Whether the tokens are one bracketed group.
pub(crate) fn is_group(tokens: &[Token]) -> bool {
    group_length(tokens) == Some(tokens.len())
}

/// The equals signs outside brackets.
pub(crate) fn relations(tokens: &[Token]) -> impl Iterator<Item = Kind> {
    outside_brackets(tokens).map(|token| token.kind).filter(|kind| kind.is_relation())
}

/// Whether the tokens have an equals sign outside brackets.
pub(crate) fn has_relation(tokens: &[Token]) -> bool {
    relations(tokens).next().is_some()
}

/// Evidence of the system that a text was written for. Each field says whether its signs were seen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dialect {
    /// An abbreviation such as `G.f.`, which a person has typed.
    pub prose: bool,
    /// `**`, Python's prompt, or a mention of SymPy.
    pub python: bool,
    /// A mention of SymPy, which may also be called from Julia.
    pub sympy: bool,
    /// Sage's prompt, or a mention of Sage.
    pub sage: bool,
    /// `:=`, Maple's prompt, a mention of Maple, or a semicolon that ends a line.
    pub maple: bool,
    /// `syms`, an operator such as `.^`, MATLAB's prompt, or a mention of MATLAB.
    pub matlab: bool,
    /// A prompt of Maple, Mathematica, Maxima or PARI, in which `%` is the previous result.
    pub has_history: bool,
    /// Sage's prompt or declarations. In Sage, brackets after an expression substitute into it.
    pub calls_expressions: bool,
    /// `^`, which is not a power in Python.
    pub caret: bool,
}

/// The text of the names and numbers that a tree refers to.
#[derive(Debug, Default)]
pub struct Table {
    names: Vec<String>,
    index: HashMap<String, Name>,
    /// Every literal, each followed by a space.
    numbers: String,
    tokens: usize,
    /// Names typed as one Greek letter or LaTeX command, which cannot be products.
    pub(crate) letters: NameSet,
    /// Whether the input holds LaTeX markup.
    pub(crate) latex: bool,
    pub(crate) dialect: Dialect,
    /// For each of `e` and `E`, the byte offset of the first literal such as `2e-1` that uses it.
    pub(crate) scientific: Vec<(char, u32)>,
    /// Whether the input is a problem. A problem allows more forms than a number or a recurrence,
    /// and words around it.
    pub(crate) is_problem: bool,
    /// The deferred error of each [`Kind::Deferred`] token.
    pub(crate) refusals: Vec<ParseError>,
    /// The byte ranges of the input that were skipped.
    pub(crate) skipped: Vec<Range<usize>>,
}

impl Table {
    pub(crate) fn for_problem() -> Self {
        Self { is_problem: true, ..Self::default() }
    }

    pub(crate) fn intern(&mut self, text: &str) -> Result<Name> {
        if let Some(name) = self.find(text) {
            return Ok(name);
        }
        check_limit(
            text.len(),
            MAX_NAME_LENGTH,
            "the length of a name",
            "put `*` between factors",
        )?;
        check_limit(
            self.names.len() + 1,
            MAX_NAMES,
            "the number of names",
            "give the curve alone",
        )?;
        let name = self.names.len() as Name;
        self.names.push(text.to_owned());
        self.index.insert(text.to_owned(), name);
        Ok(name)
    }

    pub(crate) fn find(&self, text: &str) -> Option<Name> {
        self.index.get(text).copied()
    }

    /// The text of a name, which is empty if the name is not in this table.
    pub fn name(&self, name: Name) -> &str {
        self.names.get(name as usize).map_or("", String::as_str)
    }

    /// The text of the token at `index`, if it is a name.
    pub(crate) fn word(&self, tokens: &[Token], index: usize) -> Option<&str> {
        Some(self.name(tokens.get(index)?.kind.name()?))
    }

    /// The names in backquotes, separated by commas.
    pub(crate) fn quoted_list<'a>(&self, names: impl Iterator<Item = &'a Name>) -> String {
        names.map(|&name| format!("`{}`", self.name(name))).collect::<Vec<_>>().join(", ")
    }

    /// The text of each name among the tokens.
    pub(crate) fn words(&self, tokens: &[Token]) -> impl Iterator<Item = &str> {
        names_in(tokens).map(|name| self.name(name))
    }

    /// Whether the token at `index` is one of the words in a space-separated list, ignoring case.
    pub(crate) fn is_word_among(&self, tokens: &[Token], index: usize, list: &str) -> bool {
        self.word(tokens, index).is_some_and(|word| is_among(word, list))
    }

    /// The deferred error of a [`Kind::Deferred`] token.
    pub(crate) fn refusal(&self, kind: Kind) -> Option<&ParseError> {
        if let Kind::Deferred(index) = kind { self.refusals.get(index as usize) } else { None }
    }

    /// Whether a token is a [`Kind::Deferred`] that was typed as `sign`.
    pub(crate) fn is_deferred(&self, kind: Kind, sign: &str) -> bool {
        self.refusal(kind).is_some_and(|refusal| refusal.is_about(sign))
    }

    /// Whether a name is one that is dependent by convention, such as `w`.
    pub(crate) fn is_usual_dependent(&self, name: Name) -> bool {
        is_usual_dependent(self.name(name))
    }

    /// The value of a token that is a natural number.
    pub(crate) fn natural(&self, kind: Kind) -> Option<u32> {
        let Kind::Number(offset) = kind else { return None };
        self.number(offset).parse().ok()
    }

    pub(crate) fn add_number(&mut self, literal: &str) -> Kind {
        let offset = self.numbers.len() as u32;
        self.numbers.push_str(literal);
        self.numbers.push(' ');
        Kind::Number(offset)
    }

    /// Whether a literal has digits after its decimal point, or a point and an exponent.
    pub(crate) fn is_decimal(&self, offset: u32) -> bool {
        self.number(offset).trim_end_matches('.').contains('.')
    }

    /// The decimal literal of a [`Form::Number`](crate::Form::Number), such as `2.5e-1`.
    pub fn number(&self, offset: u32) -> &str {
        let rest = self.numbers.get(offset as usize..).unwrap_or("");
        &rest[..rest.bytes().position(|byte| byte == b' ').unwrap_or(0)]
    }

    pub(crate) fn is_number(&self, kind: Kind, literal: &str) -> bool {
        matches!(kind, Kind::Number(offset) if self.number(offset).trim_end_matches('.') == literal)
    }

    /// Counts new tokens against the limit.
    pub(crate) fn count_tokens(&mut self, more: usize) -> Result<()> {
        self.tokens += more;
        let what = "the number of symbols in the input";
        check_limit(self.tokens, MAX_TOKENS, what, "collect like terms")
    }
}
