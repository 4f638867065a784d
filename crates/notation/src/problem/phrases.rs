//! Recognises the keywords that precede a formula or join two formulas.

use super::labels::Head;
use crate::chars::is_greek_name;
use crate::lexicon::{
    is_among, is_english, is_entry, is_other_constant, is_transcendental, is_usual_variable,
};
use crate::token::{Gap, Kind, Name, NameSet, Table, Token, group_length, kind_at, kinds};
use crate::words::function_in;
use std::ops::Range;

/// Words that start the definition of a helper.
pub(super) const DEFINING: &str = "where with here wherein";
/// The other words that end one clause and start the next.
const JOINING: &str = "and for";
/// Words that may precede a formula without affecting it.
const FILLERS: &str = "the let given then also of for in is has equals equal to a an that by we have \
    conjecture conjectured conjectural empirical empirically apparently equivalently curve equation \
    equations system grammar functional algebraic quadratic cubic quartic quintic relation identity \
    following ordinary please consider suppose find compute what";
/// Words that announce the next formula as a function whose series is wanted.
const ANNOUNCING: &str = "expansion series maclaurin taylor laurent puiseux coefficients generating \
    function gf ogf egf eigenvalues eigenvalue matrix";
/// Phrases that announce such a function, although their first words alone do not.
const ANNOUNCING_PHRASES: [&str; 4] =
    ["power series", "exponential generating", "radius of convergence", "radii of convergence"];
/// The ways to say that an equation for a function follows.
const SATISFYING: &[&str] = &[
    "satisfies",
    "satisfying",
    "satisfy",
    "solves",
    "obeys",
    "such that",
    "is such that",
    "is defined by",
    "defined by",
    "is given by",
    "given by",
    "is the solution of",
    "is the solution to",
    "is a solution of",
    "is a solution to",
    "is solution of",
    "is a root of",
    "is the root of",
];
/// The phrases that take the reversion of the formula after them.
pub(super) const REVERTING: [&str; 3] =
    ["series reversion of", "reversion of", "compositional inverse of"];

/// The length of `phrase`, if the tokens start with its words.
pub(super) fn starts_with(tokens: &[Token], phrase: &str, table: &Table) -> Option<usize> {
    let is_there = |(index, word)| table.is_word_among(tokens, index, word);
    phrase.split(' ').enumerate().all(is_there).then(|| phrase.split(' ').count())
}

/// The length of the first of these phrases that the tokens start with.
pub(super) fn starts_with_any(tokens: &[Token], phrases: &[&str], table: &Table) -> Option<usize> {
    table.word(tokens, 0).filter(|word| word.len() > 1)?;
    phrases.iter().find_map(|phrase| starts_with(tokens, phrase, table))
}

/// The length of "satisfies" or the like at the start.
pub(super) fn satisfying(tokens: &[Token], table: &Table) -> Option<usize> {
    starts_with_any(tokens, SATISFYING, table)
}

/// Whether a word may precede a formula without changing it.
pub(super) fn is_lead_word(word: &str) -> bool {
    is_among(word, FILLERS) || is_among(word, ANNOUNCING) || SATISFYING.contains(&word)
}

/// Whether the tokens call something a generating function.
pub(super) fn names_a_series(tokens: &[Token], table: &Table) -> bool {
    let is_name = |word: &str| {
        word.len() > 1 && (is_entry(word) || is_among(word, "generating gf ogf Catalan Motzkin"))
    };
    table.words(tokens).any(is_name)
        || tokens.iter().any(|token| matches!(token.kind, Kind::Generating { .. }))
}

/// Distinguishes the words of a sentence from the symbols of a formula.
#[derive(Clone, Copy)]
pub(super) struct Prose<'a> {
    pub table: &'a Table,
    /// The names that the text or the options give a meaning to.
    pub declared: &'a NameSet,
}

impl<'a> Prose<'a> {
    /// Whether a name is declared, or is a product of variables and declared letters such as `by`.
    fn is_symbolic(&self, name: Name) -> bool {
        let is_factor = |letter: char| {
            let text = letter.to_string();
            is_usual_variable(&text)
                || self.table.find(&text).is_some_and(|own| self.declared.contains(&own))
        };
        let text = self.table.name(name);
        self.declared.contains(&name)
            || text.chars().all(|letter| is_factor(letter) || text.len() > 2 && letter == 'i')
    }

    /// Whether a name is a word of a sentence.
    pub fn is_word(&self, name: Name) -> bool {
        let text = self.table.name(name);
        let is_mathematical = || {
            is_greek_name(text)
                || function_in(self.table, text).is_some()
                || is_transcendental(text)
                || is_other_constant(text)
        };
        text.len() > 1
            && (is_english(text) || is_entry(text))
            && !is_mathematical()
            && !self.is_symbolic(name)
    }

    /// The text of the first token, if it is not a symbol and is separated from the next token as
    /// words in a sentence are.
    fn apart(&self, tokens: &[Token]) -> Option<&'a str> {
        let name = tokens.first()?.kind.name()?;
        let stands_apart = tokens.get(1).is_none_or(|next| match next.kind {
            Kind::Colon | Kind::Comma | Kind::Stop | Kind::Close(_) => true,
            Kind::Times | Kind::Slash | Kind::Caret | Kind::Plus => false,
            other => next.gap != Gap::None && !other.is_relation(),
        });
        let text = self.table.name(name);
        let is_article = text == "a" && !self.declared.contains(&name);
        (stands_apart && (is_article || text.len() > 1 && !self.is_symbolic(name))).then_some(text)
    }

    /// Whether the tokens start with a word of a sentence, rather than with a part of a formula.
    pub fn starts_sentence(&self, tokens: &[Token]) -> bool {
        let is_word = |index: usize| {
            kind_at(tokens, index).and_then(Kind::name).is_some_and(|name| self.is_word(name))
        };
        let is_hyphenated = matches!(tokens, [_, dash, next, ..]
            if dash.kind == Kind::Minus && dash.gap == Gap::None && next.gap == Gap::None)
            && is_word(2);
        let is_reversion = starts_with_any(tokens, &REVERTING, self.table).is_some()
            || starts_with(tokens, "series reversion", self.table).is_some();
        kind_at(tokens, 0) == Some(Kind::Attribution)
            || is_hyphenated
            || is_word(0) && self.apart(tokens).is_some() && !is_reversion
            || self.apart(tokens) == Some("a") && is_word(1)
    }

    /// Whether the tokens start with "where", "and" or the like.
    pub fn is_connective(&self, tokens: &[Token]) -> bool {
        let Some(name) = kind_at(tokens, 0).and_then(Kind::name) else { return false };
        let word = self.table.name(name);
        word.len() > 2
            && (is_among(word, DEFINING) || is_among(word, JOINING))
            && !self.declared.contains(&name)
    }
}

/// What the words before a formula say about it.
#[derive(Clone, Copy, Default)]
pub(super) struct Lead {
    /// Whether the words announce a function whose series is wanted, as "G.f." and "expansion of"
    /// do.
    pub announces: bool,
    pub is_exponential: bool,
    /// Whether the words include "let" or the like, which introduces an auxiliary definition.
    pub introduces: bool,
    /// Whether the words include "then", which introduces the conclusion from some definitions.
    pub concludes: bool,
    /// Whether the words include "satisfies" or the like, so that an equation follows.
    pub states_equation: bool,
    /// The function that the equation is said to determine.
    pub subject: Option<Head>,
    /// The `x` of `a(n) = [x^n]`.
    pub variable: Option<Name>,
    /// The `n` of `a(n) = [x^n]`.
    pub index: Option<Name>,
}

/// Everything that precedes the formula in a clause.
#[derive(Default)]
pub(super) struct Opening {
    pub lead: Lead,
    /// The number of tokens before the formula.
    pub length: usize,
    /// The range of tokens from the first unknown word to the last.
    pub preface: Option<Range<usize>>,
    /// The range of the bracketed tokens in "G.f. (with offset 1):".
    pub aside: Option<Range<usize>>,
    /// Whether a colon or a verb separates the preface from the formula.
    pub is_set_off: bool,
}

impl Opening {
    pub fn of(tokens: &[Token], prose: Prose) -> Self {
        let mut opening = Self::default();
        while let Some(length) = opening.take(&tokens[opening.length..], prose) {
            opening.length += length;
        }
        opening
    }

    /// Reads the word or phrase at the start, and returns its number of tokens.
    fn take(&mut self, tokens: &[Token], prose: Prose) -> Option<usize> {
        let first = tokens.first()?;
        if let Some(length) = self.verb(tokens, prose.table).or_else(|| self.sign(tokens, prose)) {
            return Some(length);
        } else if let Some(length) = self.lead.take(tokens, prose) {
            self.is_set_off |= prose.table.word(tokens, 0) == Some("is");
            return Some(length);
        }
        let is_numbered =
            self.preface.is_some() && matches!(kinds(tokens), [Kind::Number(_), Kind::Colon]);
        let is_hyphen = self.preface.as_ref().is_some_and(|own| own.end == self.length)
            && first.kind == Kind::Minus
            && first.gap == Gap::None;
        let is_word = prose.starts_sentence(tokens) && !prose.is_connective(tokens);
        (is_numbered || is_hyphen || is_word).then(|| {
            self.preface.get_or_insert(self.length..0).end = self.length + 1;
            self.is_set_off = false;
            1
        })
    }

    /// Reads "satisfies" or "A(x) satisfies", and returns its number of tokens.
    fn verb(&mut self, tokens: &[Token], table: &Table) -> Option<usize> {
        let (subject, length) = match satisfying(tokens, table) {
            Some(length) => (None, length),
            None => {
                let (head, length) = Head::declared(tokens)?;
                let text = table.name(head.name);
                let is_name = head.parameter.is_some() || text.len() == 1 || !is_lead_word(text);
                let verb = satisfying(&tokens[length..], table).filter(|_| is_name)?;
                (Some(head), length + verb)
            }
        };
        self.lead.subject = subject.or(self.lead.subject);
        (self.lead.states_equation, self.is_set_off) = (true, true);
        Some(length)
    }

    /// Reads a colon, the `=` of "G.f. =", or brackets before a colon, and returns the number of
    /// tokens.
    fn sign(&mut self, tokens: &[Token], prose: Prose) -> Option<usize> {
        match tokens[0].kind {
            Kind::Colon => {}
            Kind::Equals if self.lead.announces => {}
            Kind::Open(b'(') if self.lead.announces && self.aside.is_none() => {
                let length = group_length(tokens).filter(|&length| {
                    kind_at(tokens, length) == Some(Kind::Colon)
                        && prose.starts_sentence(&tokens[1..])
                })?;
                self.aside = Some(self.length..self.length + length);
                return Some(length);
            }
            _ => return None,
        }
        self.is_set_off = true;
        Some(1)
    }
}

impl Lead {
    /// Adds what the words of an earlier clause without a formula say.
    pub fn inherit(&mut self, earlier: Self) {
        self.announces |= earlier.announces;
        self.is_exponential |= earlier.is_exponential;
        self.states_equation |= earlier.states_equation;
        self.subject = self.subject.or(earlier.subject);
        self.variable = self.variable.or(earlier.variable);
        self.index = self.index.or(earlier.index);
    }

    /// Reads the keyword or phrase at the start, and returns its number of tokens.
    fn take(&mut self, tokens: &[Token], prose: Prose) -> Option<usize> {
        if let Kind::Generating { is_exponential } = tokens[0].kind {
            self.announces = true;
            self.is_exponential |= is_exponential;
            return Some(1);
        }
        let phrase = || starts_with_any(tokens, &ANNOUNCING_PHRASES, prose.table);
        let length = match self.coefficient_of(tokens, prose).or_else(phrase) {
            Some(length) => length,
            None => match prose.apart(tokens)? {
                own if is_among(own, ANNOUNCING) => 1,
                // Before a bracket, `expand` is the command that multiplies out a polynomial.
                own if is_among(own, "expand") && group_length(&tokens[1..]).is_none() => 1,
                // A lone `a` is an article only before another word.
                "a" => return prose.starts_sentence(tokens).then_some(1),
                own => {
                    self.concludes |= is_among(own, "then");
                    self.introduces |= is_among(own, "let given suppose");
                    return is_among(own, FILLERS).then_some(1);
                }
            },
        };
        self.announces = true;
        self.is_exponential |= prose.table.is_word_among(tokens, 0, "egf exponential");
        Some(length)
    }

    /// The length of `a(n) = [x^n]`, `a(n) = n! * [x^n]`, "coefficient of `x^n`" or the like.
    fn coefficient_of(&mut self, tokens: &[Token], prose: Prose) -> Option<usize> {
        use Kind::{Caret, Close, Deferred, Equals, Name, Open, Times};
        let table = prose.table;
        let (mut index, mut length) = match kinds(tokens) {
            [Name(_), Open(_), Name(n), Close(_), after] => {
                (Some(n), 4 + usize::from(after == Equals))
            }
            _ => (None, 0),
        };
        let has_factorial = matches!(kinds(&tokens[length..]), [Name(own), mark @ Deferred(_)]
            if *index.get_or_insert(own) == own && table.is_deferred(mark, "!"));
        if has_factorial {
            length += 2 + usize::from(kinds(&tokens[length + 2..]) == [Times]);
        }
        let phrases = ["coefficient of", "is the coefficient of", "coefficient"];
        let in_words = starts_with_any(&tokens[length..], &phrases, table);
        length += in_words.unwrap_or(0);
        let (variable, power, taken) = match (kinds(&tokens[length..]), in_words) {
            ([Open(b'['), Name(x), Caret, Name(power), Close(_)], _) => (x, power, 5),
            ([Name(x), Caret, Name(power), Name(_), _], Some(_)) => (x, power, 3),
            _ => return None,
        };
        if index.map_or(prose.declared.contains(&power), |own| own != power) {
            return None;
        }
        (self.variable, self.index) = (Some(variable), Some(power));
        self.is_exponential |= has_factorial;
        Some(length + taken)
    }
}
