//! Removes the words around a recurrence: its labels, its range and its signature.
//!
//! Each piece is overwritten by the same number of ASCII bytes, so that byte offsets in the text do
//! not change. The replacement starts with a comma, so that two parts of a formula are never joined
//! across it.

use crate::chars::after_digits;
use crate::error::{Result, refuse};
use crate::lexicon::is_among;
use crate::signature::signatures;
use std::ops::Range;

/// The words that describe a recurrence, its certainty or its author. None of them restricts or
/// weakens the claim.
const HARMLESS_WORDS: &str = "conjecture conjectures conjectured conjectural conjecturally empirical \
    empirically experimentally apparently appears seems probably possibly presumably perhaps likely guess \
    guessed observation claim theorem proved proven confirmed verified true holds it that this these the is \
    are be to we have has also following sequence terms satisfy satisfies satisfied obeys given defined \
    finite recursive holonomic recurrence recurrences recursion relation equation formula rec shorter simpler \
    linear homogeneous inhomogeneous polynomial constant coefficients initial conditions condition values \
    start end from by corrected added edited simplified";
/// The letters that are harmless before a harmless word, as in `D-finite`, `P-recursive` and
/// `a recurrence`.
const HARMLESS_LETTERS: &str = "a d p";
/// The words that are harmless in `second-order` and `three-term`.
const COUNTS: &str = "first second third fourth fifth sixth two three four five six";
/// The verbs whose subject may be the general term, as in `a(n) satisfies`.
const VERBS: &str = "satisfies obeys is appears seems";
/// The words that introduce a range.
const RANGE_WORDS: &str = "for all if when valid";
/// The words between statements.
const JOINING_WORDS: &str = "with and where";
/// The spellings of a lower bound, each with the amount to add to get the first index. A spelling
/// comes before any other that is a prefix of it.
const BOUNDS: [(&str, i64); 6] =
    [(">=", 0), ("≥", 0), ("\\geq", 0), ("\\ge", 0), ("\\gt", 1), (">", 1)];

/// A text without its prose.
pub(super) struct Stripped {
    pub text: String,
    /// The byte ranges that do not affect the recurrence.
    pub skipped: Vec<Range<usize>>,
    /// The name in a range such as `for n >= 2`, and its first value.
    pub range: Option<(String, i64)>,
}

/// The runs of ASCII letters.
fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|c: char| c.is_ascii_alphabetic()) {
        match words.last_mut() {
            Some(last) if last.end == at => last.end += 1,
            _ => words.push(at..at + 1),
        }
    }
    words
}

/// Whether the text starts with a decimal such as `.5`, or with an ellipsis.
fn starts_number(text: &[u8]) -> bool {
    matches!(text, [b'.', b'0'..=b'9' | b'.', ..])
}

/// The length of the harmless word or phrase that starts a text.
fn harmless_length(text: &str) -> Option<usize> {
    let split = |text: &'_ str| {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        (text.len() - rest.len(), text.len() - rest.trim_start_matches([' ', '-']).len())
    };
    let (length, next_start) = split(text);
    let (word, rest) = (&text[..length], &text[next_start..]);
    let next = &rest[..split(rest).0];
    let after_next = rest[next.len()..].trim_start();
    let after_order = after_digits(after_next);
    let next_is_harmless = || {
        let is_article = word == "a"
            && (is_among(next, COUNTS) || rest.starts_with("D-") || rest.starts_with("P-"));
        is_among(next, HARMLESS_WORDS) || is_article && next_start > length
    };
    let after_number = after_digits(rest);
    match word {
        "Conjecture" if after_number.starts_with(':') => Some(text.len() - after_number.len()),
        _ if is_among(word, HARMLESS_WORDS) => Some(length),
        _ if is_among(word, HARMLESS_LETTERS) && next_is_harmless() => Some(length),
        _ if is_among(word, COUNTS) && is_among(next, "order term") => {
            Some(next_start + next.len())
        }
        "of" if next == "order" && after_order != after_next => {
            Some(text.len() - after_order.len())
        }
        _ => None,
    }
}

/// The length of `a(n)` at the start of `a(n) satisfies`.
fn subject_length(text: &str) -> Option<usize> {
    let (subject, rest) = text.split_at_checked("a(n) ".len())?;
    let is_term = matches!(subject.as_bytes(), [_, b'(', b'a'..=b'z', b')', b' ']);
    let verb = rest.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    (is_term && is_among(verb, VERBS)).then_some(subject.len())
}

/// The runs of harmless words, each with any colon after it.
fn labels(text: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for Range { start, .. } in words(text) {
        let is_inside = runs.last().is_some_and(|run| start < run.end);
        if is_inside || text[..start].ends_with(['\\', '_']) {
            continue;
        }
        let joins = |run: &Range<usize>| matches!(text[run.end..start].trim(), "" | "-" | "with");
        let is_joined = runs.last().is_some_and(joins);
        let before = text[..start].trim_end();
        let starts_clause = is_joined || before.is_empty() || before.ends_with([',', '.', ':']);
        let subject = || subject_length(&text[start..]).filter(|_| starts_clause);
        let Some(length) = harmless_length(&text[start..]).or_else(subject) else { continue };
        let rest = &text[start + length..];
        let colon = [":=", ":"].iter().find_map(|mark| rest.trim_start().strip_prefix(mark));
        let end = text.len() - colon.unwrap_or(rest).len();
        match runs.last_mut() {
            Some(run) if is_joined => run.end = end,
            _ => runs.push(start..end),
        }
    }
    runs
}

impl Stripped {
    pub fn new(text: &str) -> Result<Self> {
        let mut stripped = Self { text: text.into(), skipped: Vec::new(), range: None };
        signatures(text).into_iter().for_each(|signature| stripped.skip(signature));
        stripped.skip_line_code();
        labels(&stripped.text).into_iter().for_each(|label| stripped.skip(label));
        stripped.read_range()?;
        for word in words(&stripped.text) {
            if is_among(&stripped.text[word.clone()], JOINING_WORDS) {
                stripped.overwrite(word, ",");
            }
        }
        stripped.drop_leftover_marks();
        stripped.lower_subscripts();
        Ok(stripped)
    }

    fn overwrite(&mut self, range: Range<usize>, start: &str) {
        let padded = start.to_owned() + &" ".repeat(range.len() - start.len());
        self.text.replace_range(range, &padded);
    }

    fn skip(&mut self, range: Range<usize>) {
        self.skipped.push(range.clone());
        self.overwrite(range, ",");
    }

    /// Skips `%F A000108`, which starts a line in the internal format of the OEIS.
    fn skip_line_code(&mut self) {
        let Some(number) = self.text.trim_start().strip_prefix("%F A") else { return };
        let rest = after_digits(number);
        if rest.len() < number.len() {
            self.skip(0..self.text.len() - rest.len());
        }
    }

    /// Removes the brackets around an overwritten piece, and a colon or question mark after it.
    fn drop_leftover_marks(&mut self) {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        let mut earlier: Vec<usize> = Vec::new();
        for at in 0..bytes.len() {
            let last = |back: usize| Some(bytes[earlier[earlier.len().checked_sub(back)?]]);
            match (last(2), last(1), bytes[at]) {
                (_, _, b' ') => {}
                (_, Some(b','), b',' | b':' | b'.' | b'?') if !starts_number(&bytes[at..]) => {
                    bytes[at] = b' ';
                }
                (Some(b'('), Some(b','), b')') | (Some(b'['), Some(b','), b']') => {
                    earlier.drain(earlier.len() - 2..).for_each(|place| bytes[place] = b' ');
                    bytes[at] = b',';
                    earlier.push(at);
                }
                _ => earlier.push(at),
            }
        }
        self.text = String::from_utf8_lossy(&bytes).into_owned();
    }

    /// Reads a range such as `for n >= 2` or `(n > 1)`.
    fn read_range(&mut self) -> Result<()> {
        let find = |&(sign, more): &(&str, i64)| Some((self.text.find(sign)?, sign.len(), more));
        let Some((at, length, more)) = BOUNDS.iter().filter_map(find).min_by_key(|found| found.0)
        else {
            return Ok(());
        };
        let after = self.text[at + length..].trim_start();
        let is_in_number =
            |&(place, c): &(usize, char)| c.is_ascii_digit() || (place, c) == (0, '-');
        let digits = after.char_indices().take_while(is_in_number).count();
        let mut before = words(&self.text[..at]);
        let name = before.pop().filter(|name| self.text[name.end..at].trim().is_empty());
        let (Some(name), Ok(bound)) = (name, after[..digits].parse::<i32>()) else {
            return refuse(
                at as u32,
                "this range is not understood",
                "write it as in `for n >= 2`",
            );
        };
        self.range = Some((self.text[name.clone()].into(), i64::from(bound) + more));
        let mut range = name.start..self.text.len() - after.len() + digits;
        while let Some(word) = before.pop().filter(|word| {
            self.text[word.end..range.start].trim().is_empty()
                && is_among(&self.text[word.clone()], RANGE_WORDS)
        }) {
            range.start = word.start;
        }
        let opening = self.text[..range.start].trim_end().strip_suffix('(');
        let closing = self.text[range.end..].trim_start().strip_prefix(')');
        if let (Some(before), Some(after)) = (opening, closing) {
            range = before.len()..self.text.len() - after.len();
        }
        let rest = self.text[range.end..].trim_start_matches(' ');
        if rest.starts_with(['+', '-', '*', '/', '^']) {
            return refuse(at as u32, "this range is not understood", "end it with a whole number");
        }
        range.end = self.text.len() - rest.strip_prefix(':').unwrap_or(rest).len();
        self.overwrite(range, ",");
        Ok(())
    }

    /// Writes `a_{n-1}` as `a (n-1)`.
    fn lower_subscripts(&mut self) {
        let starts: Vec<usize> = self.text.match_indices("_{").map(|found| found.0).collect();
        for at in starts {
            if let Some(length) = self.text[at..].find('}') {
                self.overwrite(at + length..at + length + 1, ")");
                self.overwrite(at..at + 2, " (");
            }
        }
    }
}
