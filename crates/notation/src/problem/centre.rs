//! Reads the variable and the centre of the series from a series command or a remark.

use super::phrases::{starts_with, starts_with_any};
use crate::error::{Result, refuse};
use crate::lexicon::is_infinity;
use crate::token::{
    Kind, Name, Table, Token, comma_separated, group_contents, kind_at, kinds, length_until,
    outside_brackets,
};

/// The phrases that introduce a centre. A phrase comes before any other that is a prefix of it.
const CENTRED: &[&str] = &[
    "centered at",
    "centred at",
    "centered on",
    "centred on",
    "centered about",
    "centred about",
    "centered around",
    "centred around",
    "expanded about",
    "expanded around",
    "expanded at",
    "about",
    "around",
    "near",
];
/// The phrases that introduce the variable, or its difference from the centre.
const IN_POWERS: &[&str] = &[
    "in ascending powers of",
    "in powers of",
    "as a power series in",
    "as a power series of",
    "as a series in",
    "in terms of",
    "respect to",
    "in",
];
/// The phrases that introduce the number of terms, which does not affect the function.
const TO_ORDER: &[&str] = &["up to order", "to order", "through order"];

pub(super) const CENTRE_ADVICE: &str = "give the function alone, and the centre as an option; series are taken to the \
    right of the centre and at +infinity, so for the other side replace x by -x";

/// The centre of a series.
#[derive(Clone)]
pub(super) enum Point {
    Origin,
    Infinity,
    /// The tokens of a number, whose words are not yet resolved.
    At(Vec<Token>),
}

/// A request for the series in some variable at some centre.
#[derive(Clone)]
pub(super) struct Expansion {
    pub variable: Option<Name>,
    pub centre: Point,
    /// Its byte offset in the input.
    pub at: u32,
    /// Whether the request is a series command that encloses the whole formula.
    pub is_command: bool,
    /// Whether the request is a series command that encloses only a part of the formula.
    pub is_inner: bool,
    /// A note on which reading was chosen, if two systems read the command differently.
    pub note: Option<&'static str>,
}

impl Point {
    fn of(tokens: &[Token], table: &Table) -> Self {
        let is_named =
            |test: fn(&str) -> bool| table.word(tokens, tokens.len() - 1).is_some_and(test);
        match tokens {
            [zero] if table.is_number(zero.kind, "0") => Self::Origin,
            [_] if is_named(|word| matches!(word, "origin" | "zero")) => Self::Origin,
            [_] | [Token { kind: Kind::Plus, .. }, _] if is_named(is_infinity) => Self::Infinity,
            _ => Self::At(tokens.to_vec()),
        }
    }
}

impl Expansion {
    pub fn new(variable: Option<Name>, centre: Point, at: u32) -> Self {
        Self { variable, centre, at, is_command: false, is_inner: false, note: None }
    }

    /// Reads a remark that consists of phrases such as "in powers of x" and "about x = 2". The
    /// phrase "at x = 2" gives a centre only if `is_announced`, that is, if the text speaks of a
    /// series.
    pub fn in_words(mut tokens: &[Token], is_announced: bool, table: &Table) -> Option<Vec<Self>> {
        let mut found = Vec::new();
        while let Some(first) = tokens.first() {
            if let Some(length) = starts_with_any(tokens, TO_ORDER, table) {
                table.natural(kind_at(tokens, length)?)?;
                tokens = &tokens[length + 1..];
                continue;
            }
            let (phrase, length) = Phrase::of(tokens, is_announced, table)?;
            let rest = &tokens[length..];
            let ends = |&index: &usize| {
                Phrase::of(&rest[index..], true, table).is_some()
                    || starts_with_any(&rest[index..], TO_ORDER, table).is_some()
            };
            let (object, next) = rest.split_at(length_until(rest, ends));
            let (variable, centre) = phrase.read(object, table)?;
            found.extend(centre.map(|centre| Self::new(variable, centre, first.at)));
            // "in powers of x" names the variable, and leaves the centre to any other phrase.
            let is_alone = found.is_empty() && next.is_empty();
            found.extend(is_alone.then(|| Self::new(variable, Point::Origin, first.at)));
            tokens = next;
        }
        Some(found)
    }

    /// Reads the arguments that follow the formula in a series command.
    pub fn of_command(
        command: Command,
        arguments: &[&[Token]],
        at: u32,
        table: &Table,
    ) -> Result<Self> {
        let mut expansion = Self::new(None, Point::Origin, at);
        let grouped = arguments.first().and_then(|first| group_contents(first));
        let mut positional = grouped.map(comma_separated).unwrap_or_default();
        for &argument in &arguments[usize::from(grouped.is_some())..] {
            match (keyword(argument, table), &argument[argument.len().min(2)..]) {
                (Some("n" | "prec" | "order"), _)
                    if !positional.is_empty() || command.is_method => {}
                (Some("x0"), value) => expansion.centre = Point::of(value, table),
                (Some("dir"), value) if is_from_right(value) => {}
                _ => positional.push(argument),
            }
        }
        let unread =
            || refuse(at, "the arguments of this series command are not understood", CENTRE_ADVICE);
        let Some((first, rest)) = positional.split_first() else { return Ok(expansion) };
        expansion.variable = first.first().and_then(|token| token.kind.name());
        let centre = match (&first[first.len().min(1)..], rest) {
            _ if expansion.variable.is_none() => return unread(),
            ([sign, centre @ ..], [] | [_])
                if sign.kind.is_relation() || sign.kind == Kind::Arrow =>
            {
                centre
            }
            ([], []) => return Ok(expansion),
            ([], [last]) if grouped.is_none() && arguments.len() == 2 => {
                return expansion.with_third_argument(command, last, table);
            }
            ([], [centre] | [centre, _]) => centre,
            ([], [centre, _, side]) if is_from_right(side) => centre,
            _ => return unread(),
        };
        Ok(Self { centre: Point::of(centre, table), ..expansion })
    }

    /// Reads the `3` of `series(f, x, 3)`, which is the centre in SymPy and the order in Maple.
    fn with_third_argument(
        self,
        command: Command,
        argument: &[Token],
        table: &Table,
    ) -> Result<Self> {
        let centre = Point::of(argument, table);
        let is_count = |token: &Token| table.natural(token.kind).is_some();
        let has_order_name = table.words(argument).any(|word| word.starts_with(['n', 'N']));
        let may_be_order = matches!(centre, Point::At(_))
            && (matches!(argument, [only] if is_count(only)) || has_order_name);
        let dialect = table.dialect;
        let (is_centre, note) = match command {
            _ if !may_be_order => (true, None),
            Command { name: "powerseries", .. } => (true, None),
            Command { name: "taylor", .. } if dialect.matlab => (true, None),
            Command { name: "taylor", .. } => (false, Some(TAYLOR_AS_MAPLE)),
            _ if dialect.matlab => {
                let cause =
                    "the last argument here is the centre to MATLAB, and the order to Maple";
                return refuse(self.at, cause, "give both, as in `series(f, x, 0, 6)`");
            }
            Command { is_method: true, .. }
                if dialect.sage && !dialect.python && !dialect.sympy =>
            {
                (false, None)
            }
            _ if (dialect.sympy || dialect.python && !dialect.calls_expressions)
                && !dialect.sage =>
            {
                (true, None)
            }
            Command { is_method: false, .. }
                if dialect.maple || dialect.caret || !is_count(&argument[0]) =>
            {
                (false, Some(AS_MAPLE))
            }
            Command { is_method: false, .. } => (true, Some(AS_SYMPY)),
            _ => {
                let cause = "the last argument here is the centre to SymPy, and the order to Sage";
                return refuse(self.at, cause, "give both, as in `f.series(x, 0, 6)`");
            }
        };
        Ok(Self { centre: if is_centre { centre } else { Point::Origin }, note, ..self })
    }
}

const AS_SYMPY: &str = "the third argument of `series` was read as the centre, as in SymPy; for Maple's order, \
    write `series(f, x = 0, 6)`";
const AS_MAPLE: &str = "the third argument of `series` was read as the order, as in Maple; for SymPy's centre, \
    write `series(f, x, 3, 6)`";
const TAYLOR_AS_MAPLE: &str = "the third argument of `taylor` was read as the order, as in Maple; for MATLAB's \
    centre, write `taylor(f, x, 3, 6)`";

/// A command that expands a series.
#[derive(Clone, Copy)]
pub(super) struct Command<'a> {
    pub name: &'a str,
    /// Whether it follows its formula, as in `f.series(x)`.
    pub is_method: bool,
}

/// The name in an argument such as `n=6`.
fn keyword<'a>(argument: &[Token], table: &'a Table) -> Option<&'a str> {
    table.word(argument, 0).filter(|_| kind_at(argument, 1) == Some(Kind::Equals))
}

/// Whether an argument is SymPy's direction `'+'`, which agrees with the side on which roots are
/// principal here.
fn is_from_right(argument: &[Token]) -> bool {
    let is_quote = |kind| matches!(kind, Kind::Prime | Kind::Deferred(_));
    matches!(argument, [open, sign, close]
        if sign.kind == Kind::Plus && is_quote(open.kind) && is_quote(close.kind))
}

/// The kinds of phrase that say which series is wanted.
#[derive(Clone, Copy)]
enum Phrase {
    /// "about x = 2", "at infinity".
    Centred,
    /// "as x -> 2".
    Limit,
    /// "in powers of x - 2".
    InPowers,
    /// "for small x".
    Small,
    /// "for large x".
    Large,
}

impl Phrase {
    /// The phrase at the start, and its length.
    fn of(tokens: &[Token], is_announced: bool, table: &Table) -> Option<(Self, usize)> {
        // Elsewhere "at x = 2" may ask for a value.
        let is_series = is_announced || table.word(tokens, 1).is_some_and(is_infinity);
        let is_at = starts_with(tokens, "at", table).filter(|_| is_series);
        let phrases = [
            (Self::Centred, starts_with_any(tokens, CENTRED, table).or(is_at)),
            (Self::InPowers, starts_with_any(tokens, IN_POWERS, table)),
            (Self::Limit, starts_with(tokens, "as", table)),
            (Self::Small, starts_with_any(tokens, &["small", "sufficiently small"], table)),
            (Self::Large, starts_with(tokens, "large", table).filter(|_| is_announced)),
        ];
        phrases.into_iter().find_map(|(phrase, length)| Some((phrase, length?)))
    }

    /// Reads the variable and the centre from the tokens that follow the phrase.
    fn read(self, object: &[Token], table: &Table) -> Option<(Option<Name>, Option<Point>)> {
        let article = starts_with_any(object, &["the point", "the"], table).unwrap_or(0);
        let object = &object[article..];
        let (variable, centre) = match (self, kinds(object)) {
            (_, _) if object.is_empty() => return None,
            (Self::Centred, [Kind::Name(x), Kind::Equals])
            | (Self::Limit, [Kind::Name(x), Kind::Arrow]) => {
                (Some(x), Point::of(&object[2..], table))
            }
            (Self::Centred, _) => (None, Point::of(object, table)),
            (Self::InPowers, _) => return base(object, table),
            (Self::Small, [Kind::Name(x), _]) if object.len() == 1 => (Some(x), Point::Origin),
            (Self::Large, [Kind::Name(x), _]) if object.len() == 1 => (Some(x), Point::Infinity),
            _ => return None,
        };
        Some((variable, Some(centre)))
    }
}

/// The variable and the centre of a series in powers of `x`, `1/x` or `x - 2`.
fn base(tokens: &[Token], table: &Table) -> Option<(Option<Name>, Option<Point>)> {
    let tokens = group_contents(tokens).unwrap_or(tokens);
    let is_one_term = |rest: &[Token]| !outside_brackets(rest).any(|token| token.kind.is_sign());
    let (variable, centre) = match (kinds(tokens), tokens.len()) {
        ([Kind::Name(x), _, _], 1) => (x, None),
        ([one, Kind::Slash, Kind::Name(x)], 3) if table.is_number(one, "1") => {
            (x, Some(Point::Infinity))
        }
        ([Kind::Name(x), sign, _], 3..) if sign.is_sign() && is_one_term(&tokens[2..]) => {
            let minus = (sign == Kind::Plus).then_some(Token { kind: Kind::Minus, ..tokens[1] });
            (x, Some(Point::At([minus.as_slice(), &tokens[2..]].concat())))
        }
        _ => return None,
    };
    Some((Some(variable), centre))
}
