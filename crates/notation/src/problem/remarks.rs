//! Interprets the words around a problem.
//!
//! A remark is skipped only if a rule here recognises it as a signature, a citation, a description,
//! a title, a statement about the terms, or a range near 0. Most rules accept only words from a
//! list. The rules that accept arbitrary words, such as those after "see", still refuse the
//! problem's own symbols and every word that could change the question.

use super::centre::{Expansion, Point};
use super::clauses::{Joint, Remark};
use super::known;
use super::phrases::{is_lead_word, starts_with, starts_with_any};
use super::statement::Statement;
use crate::lexicon::{changes_meaning, is_among, is_entry, is_index};
use crate::signature::MONTHS;
use crate::token::{
    Gap, Kind, Name, NameSet, Table, Token, inside, kind_at, kinds, names_in, top_level,
};
use crate::tree::Node;
use std::ops::RangeInclusive;

/// Words that describe a formula or say where it is from.
const DESCRIBING: &str = "a an the of for in is are was by to from on and or with also which this it its as s \
    sequence numbers number formula notation link links reference references paper article book thesis comment \
    comments entry continued fraction rational polynomial polynomials closed form proved proof corrected simplified \
    edited added revised rewritten concluded derived follows due after end start known well above below \
    version program code result recurrence note example problem et al de van von der arXiv OEIS Maple \
    Mathematica PARI Sage SymPy Maxima";
/// Words that a number may follow.
const NUMBERED: &str = "offset page pages p pp theorem thm lemma proposition corollary section chapter eq \
    equation formula example exercise problem test case table vol volume arXiv";
/// The abbreviations in a citation, which are followed by a point.
const ABBREVIATED: &str = "al cf eq p pp thm vol";
/// The nouns that may follow a proper name, as in "Catalan numbers".
const NAMED: &str =
    "numbers number sequence function polynomials curve equation theorem formula s et";
/// Words that say how a sequence is related to another entry of the OEIS.
const RELATING: &str = "alternating row rows column diagonal antidiagonal sums sum partial first second \
    differences binomial inverse transform convolution self bisection triangle array central terms signed \
    unsigned essentially same main";
/// The nouns by which a title may refer to a sequence.
const TITLES: &str = "numbers polynomials sequence triangle array";
/// The phrases that introduce a citation, after which arbitrary words may follow.
const CITING: &[&str] = &["see", "cf", "compare", "related to"];
const COUNTING: &[&str] =
    &["number of", "the number of", "also number of", "also the number of", "counts"];
/// The words that may occur in a statement about the terms.
const OF_TERMS: &str = "finite recursive recurrence holds all if large sum product binomial floor";

/// The years that a citation may have.
const YEARS: RangeInclusive<u32> = 1600..=2199;

/// The information in a remark that must not be skipped.
pub(super) enum Meaning {
    Expansion(Expansion),
    /// The series has only odd powers, or only even ones.
    Parity {
        is_odd: bool,
    },
    /// The term of this index has this value.
    Term(u32, Node),
    /// The function is an exponential generating function.
    Exponential,
}

/// The topic of the previous remark, which the next remark may continue.
#[derive(Clone, Copy, Default, PartialEq)]
enum Topic {
    #[default]
    None,
    /// More names and numbers may follow.
    Citation,
    /// More words on what is counted may follow.
    Counting,
    /// More of the first terms may follow.
    FirstTerms,
    /// More conditions on the terms may follow.
    Terms,
}

/// Reads the remarks of one problem, in the order of the text.
pub(super) struct RemarkReader<'a> {
    table: &'a Table,
    /// The problem's variable, functions and parameters.
    symbols: &'a NameSet,
    independent: Name,
    /// Whether words announce the problem as a series.
    is_announced: bool,
    /// The byte offset at which the main statement starts.
    start: usize,

    topic: Topic,
    /// Whether the last word was one that a number may follow.
    takes_number: bool,
    /// Whether the last word was an initial or an abbreviation.
    is_abbreviated: bool,
    /// Whether the sentence has named a well-known function, which further words might shift or
    /// change.
    follows_well_known: bool,
}

impl<'a> RemarkReader<'a> {
    /// Prepares to read the remarks around the problem whose main statement is `main`.
    pub fn new(
        table: &'a Table,
        symbols: &'a NameSet,
        independent: Name,
        main: &Statement,
    ) -> Self {
        let (is_announced, start) = (main.is_announced(), main.at() as usize);
        Self {
            table,
            symbols,
            independent,
            is_announced,
            start,
            topic: Topic::None,
            takes_number: false,
            is_abbreviated: false,
            follows_well_known: false,
        }
    }

    /// Records that a formula was read, which ends the topic of the previous remark.
    pub fn interrupt(&mut self, is_well_known: bool) {
        (self.topic, self.takes_number) = (Topic::None, false);
        self.follows_well_known = is_well_known;
    }

    /// Ends the current topic if this remark starts a sentence.
    fn begin(&mut self, remark: &Remark) {
        // The point after an initial or after "p" does not end a sentence.
        let is_after_abbreviation = std::mem::take(&mut self.is_abbreviated);
        if remark.joint == Joint::Sentence && !is_after_abbreviation {
            (self.topic, self.follows_well_known) = (Topic::None, false);
        }
    }

    /// Interprets a remark such as `a(0) = 1`. The terms of index 0 and 1 are checked, unless they
    /// are the initial values of a recurrence.
    pub fn read_term(&mut self, remark: &Remark, index: u32, value: &Node) -> Option<Vec<Meaning>> {
        self.begin(remark);
        (self.is_about_terms(&remark.tokens) && !self.follows_well_known).then_some(())?;
        match (self.topic, index) {
            (Topic::Terms, _) | (Topic::FirstTerms, 2..) => Some(Vec::new()),
            (_, 2..) => None,
            _ => {
                self.topic = Topic::FirstTerms;
                Some(vec![Meaning::Term(index, value.clone())])
            }
        }
    }

    /// Interprets a remark, or returns `None` if it is not understood.
    pub fn read(&mut self, remark: &Remark) -> Option<Vec<Meaning>> {
        self.begin(remark);
        if self.follows_well_known && self.may_change_well_known(&remark.tokens) {
            return None;
        } else if self.is_about_terms(&remark.tokens) {
            self.topic = Topic::Terms;
            return Some(Vec::new());
        } else if remark.joint == Joint::Prefix {
            return None;
        }
        let is_title = remark.range.start < self.start && remark.joint == Joint::Sentence;
        if is_title && self.is_title(&remark.tokens) {
            return Some(Vec::new());
        }
        let (outside, asides) = self.split(&remark.tokens);
        let mut meanings = self.phrase(&outside, remark.joint)?;
        for aside in asides {
            meanings.extend(self.aside(aside)?);
        }
        Some(meanings)
    }

    /// Whether the tokens are like "offset 1", "in powers of x^2", `a(n) = 0` or a second entry of the OEIS.
    fn may_change_well_known(&self, tokens: &[Token]) -> bool {
        self.is_about_terms(tokens)
            || self.table.word(tokens, 0).is_some_and(is_entry)
            || self.table.words(tokens).any(|word| is_among(word, "offset"))
            || tokens.iter().any(|token| token.kind == Kind::Caret)
    }

    /// Splits off the brackets that contain words. Returns the tokens outside them, and the
    /// contents of each.
    fn split<'t>(&self, tokens: &'t [Token]) -> (Vec<Token>, Vec<&'t [Token]>) {
        let is_worded = |content: &&[Token]| match kinds(content) {
            [Kind::Name(name)] => self.table.name(name).len() > 1 && !self.symbols.contains(&name),
            [other] => matches!(other, Kind::Generating { .. } | Kind::Attribution | Kind::Equals),
        };
        let (mut outside, mut asides, mut done) = (Vec::new(), Vec::new(), 0);
        for index in top_level(tokens) {
            if let Some(content) = inside(&tokens[index..]).filter(is_worded) {
                outside.extend(&tokens[done..index]);
                asides.push(content);
                done = index + content.len() + 2;
            }
        }
        outside.extend(&tokens[done..]);
        (outside, asides)
    }

    fn aside(&mut self, content: &[Token]) -> Option<Vec<Meaning>> {
        // A name alone in brackets is a citation, unless it is spelt like "(Reflection)".
        let is_surname = self.table.word(content, 0).is_some_and(|word| {
            is_proper_name(word)
                && !["ing", "ion", "al", "ive", "ic"].iter().any(|end| word.ends_with(end))
        });
        let topic = self.topic;
        self.topic = if is_surname { Topic::Citation } else { Topic::None };
        let meanings = self.phrase(content, Joint::Sentence);
        self.topic = topic;
        meanings
    }

    fn phrase(&mut self, tokens: &[Token], joint: Joint) -> Option<Vec<Meaning>> {
        let is_exponential =
            |token: &Token| token.kind == Kind::Generating { is_exponential: true };
        if let Some(meaning) = self.parity(tokens).or_else(|| self.range(tokens)) {
            return Some(vec![meaning]);
        } else if self.is_range_of_index(tokens) || self.is_harmless(tokens, joint) {
            return Some(Vec::from_iter(
                tokens.iter().any(is_exponential).then_some(Meaning::Exponential),
            ));
        }
        let expansions = Expansion::in_words(tokens, self.is_announced, self.table)?;
        let is_of_problem =
            |own: &Expansion| own.variable.is_none_or(|name| self.symbols.contains(&name));
        let is_meant = expansions.iter().all(is_of_problem);
        is_meant.then(|| expansions.into_iter().map(Meaning::Expansion).collect())
    }

    fn is_harmless(&mut self, tokens: &[Token], joint: Joint) -> bool {
        let after =
            |phrases| starts_with_any(tokens, phrases, self.table).map(|length| &tokens[length..]);
        let counted = after(COUNTING).or(Some(tokens).filter(|_| self.topic == Topic::Counting));
        if counted.is_some_and(|rest| self.is_free_text(rest, |kind| !kind.is_relation())) {
            self.topic = Topic::Counting;
            return true;
        }
        // "= 1/g.f. of A001003" restates the function in terms of another entry.
        let has_entry = self.table.words(tokens).any(is_entry);
        let restated = tokens.split_first().filter(|own| own.0.kind == Kind::Equals && has_entry);
        let cited = after(CITING).or_else(|| self.described(tokens)).or(restated.map(|own| own.1));
        let is_cited = cited.is_some_and(|rest| self.is_free_text(rest, is_punctuation));
        let is_harmless = is_cited
            || self.is_description(tokens)
            || joint == Joint::Sentence && self.is_cross_reference(tokens);
        if is_harmless && !tokens.is_empty() {
            let last = self.table.word(tokens, tokens.len() - 1);
            self.takes_number = last.is_some_and(|word| is_among(word, NUMBERED));
            self.is_abbreviated =
                last.is_some_and(|word| is_initial(word) || is_among(word, ABBREVIATED));
            let has_attribution = tokens.iter().any(|token| token.kind == Kind::Attribution);
            let goes_on = is_cited || has_attribution || last.is_some_and(is_initial);
            self.topic = if goes_on { Topic::Citation } else { self.topic };
        }
        is_harmless
    }

    /// Whether the tokens have no symbol of the problem and no word that could change it, and
    /// whether `allows` accepts all those that are not names.
    fn is_free_text(&self, tokens: &[Token], allows: fn(Kind) -> bool) -> bool {
        self.all_fit(tokens, |word| !changes_meaning(word), allows)
    }

    /// Whether no name is a symbol of the problem, `is_word` accepts each name, and `allows` each other token.
    fn all_fit(
        &self,
        tokens: &[Token],
        is_word: fn(&str) -> bool,
        allows: fn(Kind) -> bool,
    ) -> bool {
        tokens.iter().all(|token| match token.kind {
            Kind::Name(name) => !self.symbols.contains(&name) && is_word(self.table.name(name)),
            other => allows(other),
        })
    }

    /// The tokens that follow "is the g.f. of".
    fn described<'t>(&self, tokens: &'t [Token]) -> Option<&'t [Token]> {
        let is_filler = |&index: &usize| {
            tokens[index].kind == Kind::Equals
                || self.table.is_word_among(tokens, index, "which is the a an ordinary")
        };
        let rest = &tokens[(0..tokens.len()).take_while(is_filler).count()..];
        let length = match kinds(rest) {
            [Kind::Generating { .. }] => 1,
            _ => starts_with(rest, "generating function", self.table)?,
        };
        starts_with_any(&rest[length..], &["of", "for"], self.table).map(|_| &rest[length + 1..])
    }

    /// Whether the tokens are all describing words, proper names, entries, signatures and cited numbers.
    fn is_description(&self, tokens: &[Token]) -> bool {
        let is_among = |index: usize, list| self.table.is_word_among(tokens, index, list);
        let is_cited = self.topic == Topic::Citation;
        let fits = |(index, token): (usize, &Token)| match token.kind {
            Kind::Name(name) => {
                let text = self.table.name(name);
                let names_something =
                    is_among(index + 1, NAMED) || kind_at(tokens, index + 1) == Some(Kind::Prime);
                let is_name = is_proper_name(text) && (index > 0 || is_cited || names_something);
                let is_initial =
                    is_initial(text) && (is_cited || is_among(index.wrapping_sub(1), "by from"));
                is_initial || !self.symbols.contains(&name) && (is_describing(text) || is_name)
            }
            Kind::Number(_) => self.is_cited_number(tokens, index),
            // A hyphen joins two words, and a dash starts a signature.
            Kind::Minus => index == 0 || token.gap == Gap::None,
            Kind::Equals => index == 0,
            other => is_punctuation(other) && other != Kind::Slash,
        };
        let has_word = self.table.words(tokens).any(|word| word.len() > 1)
            || tokens
                .iter()
                .any(|own| matches!(own.kind, Kind::Attribution | Kind::Generating { .. }));
        tokens.iter().enumerate().all(fits)
            && (has_word || is_cited || self.takes_number || tokens.is_empty())
    }

    /// Whether the number at `index` is a year, or follows a word such as "page" with only numbers between.
    fn is_cited_number(&self, tokens: &[Token], index: usize) -> bool {
        let is_year =
            self.table.natural(tokens[index].kind).is_some_and(|own| YEARS.contains(&own));
        match self.table.words(&tokens[..index]).last() {
            Some(word) => {
                is_among(word, NUMBERED)
                    || is_among(word, MONTHS)
                    || is_year && is_proper_name(word)
            }
            None => self.takes_number || is_year && self.topic == Topic::Citation,
        }
    }

    /// Whether the tokens are like "Row sums of A007318".
    fn is_cross_reference(&self, tokens: &[Token]) -> bool {
        let is_word = |word: &str| is_among(word, RELATING) || is_describing(word);
        self.table.word(tokens, tokens.len().wrapping_sub(1)).is_some_and(is_entry)
            && self.all_fit(tokens, is_word, |kind| matches!(kind, Kind::Minus | Kind::Number(_)))
    }

    /// Whether a sentence before the problem names its sequence, as "Legendre polynomials evaluated at 3" does.
    fn is_title(&self, tokens: &[Token]) -> bool {
        let is_noun = |&index: &usize| self.table.is_word_among(tokens, index, TITLES);
        let Some(noun) = (0..tokens.len()).find(is_noun) else { return false };
        let is_adjective = |token: &Token| match token.kind {
            Kind::Name(name) => {
                let text = self.table.name(name);
                !is_among(text, "the a an its all")
                    && (text.ends_with("ed") || !changes_meaning(text))
            }
            other => matches!(other, Kind::Minus | Kind::Prime),
        };
        let rest = &tokens[noun + 1..];
        let value = starts_with_any(rest, &["evaluated at", "at"], self.table)
            .filter(|_| self.table.word(tokens, noun) == Some("polynomials"));
        tokens[..noun].iter().all(is_adjective)
            && match value {
                Some(length) => self.is_free_text(&rest[length..], |kind| !kind.is_relation()),
                None => noun > 0 && rest.is_empty(),
            }
    }

    /// Whether the tokens are a formula or a recurrence for `a(n)`, or continue one.
    fn is_about_terms(&self, tokens: &[Token]) -> bool {
        let is_term = |index: usize| {
            let has_index = |content: &[Token]| {
                content.iter().all(|own| own.kind != Kind::Name(self.independent))
            };
            self.table.word(tokens, index) == Some("a")
                && inside(&tokens[index + 1..]).is_some_and(has_index)
        };
        // Another sequence in lower case may be the one that the problem generates.
        let is_other_sequence = |pair: &[Token]| {
            matches!(pair[1].kind, Kind::Open(_))
                && matches!(self.table.word(pair, 0), Some("b" | "c" | "d" | "u" | "v"))
        };
        let is_stated = |&Token { kind, .. }: &Token| {
            kind.is_relation()
                || matches!(kind, Kind::Less | Kind::Greater)
                || self.table.is_deferred(kind, "~")
        };
        let is_plain = |word: &str| {
            word.len() == 1
                || is_among(word, OF_TERMS)
                || is_describing(word)
                || is_among(word, "sqrt pi")
        };
        let has_term = (0..tokens.len()).any(is_term);
        let has_index = self.table.words(tokens).any(is_index);
        let is_heading = self.table.words(tokens).any(|word| is_among(word, "finite recursive"));
        let is_claim = tokens.iter().any(is_stated)
            && (has_term || has_index && matches!(self.topic, Topic::Terms | Topic::FirstTerms));
        self.is_announced
            && (is_claim || is_heading && tokens.len() <= 3)
            && self.all_fit(tokens, is_plain, |_| true)
            && !tokens.windows(2).any(is_other_sequence)
    }

    /// Whether the tokens are like "n >= 1" or "large n", for an index that the problem does not have.
    fn is_range_of_index(&self, tokens: &[Token]) -> bool {
        let is_own_index =
            |name: Name| is_index(self.table.name(name)) && !self.symbols.contains(&name);
        let fits = |token: &Token| match token.kind {
            Kind::Name(name) => is_own_index(name) || is_among(self.table.name(name), "all large"),
            other => matches!(other, Kind::Number(_) | Kind::Less | Kind::Greater),
        };
        // An upper bound would truncate the series.
        let is_bounded = |pair: &[Token]| {
            matches!(kinds(pair), [Kind::Name(_), Kind::Less] | [Kind::Greater, Kind::Name(_)])
        };
        tokens.len() > 1
            && tokens.iter().all(fits)
            && names_in(tokens).any(is_own_index)
            && !tokens.windows(2).any(is_bounded)
    }

    /// Reads a condition that keeps the variable near 0: `|x| < 1/4`, `0 < x << 1`, `x > 0` or `x -> 0`.
    fn range(&self, tokens: &[Token]) -> Option<Meaning> {
        let x = Kind::Name(self.independent);
        let is_zero = |kind: Kind| self.table.is_number(kind, "0");
        let rest = match kinds(tokens) {
            [zero, Kind::Less] if is_zero(zero) => &tokens[2..],
            _ => tokens,
        };
        let rest = match kinds(rest) {
            [Kind::Bar, own, Kind::Bar] if own == x => &rest[3..],
            [own, ..] if own == x => &rest[1..],
            _ => return None,
        };
        let is_positive = |bound: &[Token]| {
            let is_numeric = |own: &Token| {
                matches!(own.kind, Kind::Number(_) | Kind::Slash) && !is_zero(own.kind)
            };
            !bound.is_empty() && bound.iter().all(is_numeric)
        };
        let is_near_zero = match (kinds(rest), rest.len()) {
            ([Kind::Less, _, _], _) => is_positive(&rest[1..]),
            ([Kind::Greater | Kind::Arrow, zero, _], 2) | ([Kind::Arrow, zero, Kind::Plus], 3) => {
                is_zero(zero)
            }
            (_, 0) => tokens.len() > 2 && is_zero(tokens[0].kind),
            _ => rest.len() == 1 && self.table.word(rest, 0) == Some("small"),
        };
        let origin = Expansion::new(Some(self.independent), Point::Origin, tokens[0].at);
        is_near_zero.then_some(Meaning::Expansion(origin))
    }

    /// Reads "in odd-power terms", "even powers only" or "in powers of x^2".
    fn parity(&self, tokens: &[Token]) -> Option<Meaning> {
        if let Some(length) = starts_with(tokens, "in powers of", self.table)
            && let [x, Kind::Caret, two, Kind::Stop] = kinds(&tokens[length..])
        {
            let is_square = x == Kind::Name(self.independent) && self.table.is_number(two, "2");
            return is_square.then_some(Meaning::Parity { is_odd: false });
        }
        let words: Vec<&str> = self.table.words(tokens).collect();
        let is_worded =
            tokens.iter().all(|token| matches!(token.kind, Kind::Name(_) | Kind::Minus));
        let rest = words.strip_prefix(&["in"]).unwrap_or(&words);
        let (&parity, rest) = rest.split_first().filter(|_| is_worded)?;
        let is_of_powers = matches!(rest, ["power", "terms"] | ["powers"] | ["powers", "only"]);
        (is_of_powers && is_among(parity, "odd even"))
            .then(|| Meaning::Parity { is_odd: is_among(parity, "odd") })
    }
}

fn is_describing(word: &str) -> bool {
    [DESCRIBING, NUMBERED, MONTHS].iter().any(|list| is_among(word, list))
        || is_lead_word(word) && word != "GF"
        || is_entry(word)
        || known::named(word).is_some()
}

/// Whether a word is capitalised, and is not a participle such as "Reflected".
fn is_proper_name(word: &str) -> bool {
    let mut letters = word.chars();
    letters.next().is_some_and(char::is_uppercase)
        && letters.next().is_some_and(char::is_lowercase)
        && letters.all(char::is_alphabetic)
        && !changes_meaning(word)
        && !(word.len() > "Fried".len() && word.ends_with("ed"))
}

fn is_initial(word: &str) -> bool {
    word.len() == 1 && word.starts_with(char::is_uppercase)
}

/// Whether a token may occur among the words of a citation.
fn is_punctuation(kind: Kind) -> bool {
    use Kind::{
        Attribution, Close, Colon, Comma, Generating, Minus, Number, Open, Prime, Slash, Stop,
    };
    matches!(kind, Open(_) | Close(_) | Colon | Comma | Stop | Minus | Prime | Slash)
        || matches!(kind, Number(_) | Attribution | Generating { .. })
}
