//! Recognises the signatures of OEIS lines, such as `- _A. Author_, Jan 01 2000`. After a full
//! stop, the underscores may be missing.
//!
//! A signature ends with its date. Whatever follows it on the line is read like any other text.

use crate::chars::after_digits;
use crate::lexicon::is_among;
use std::ops::Range;

pub(crate) const MONTHS: &str = "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april \
    june july august september october november december";
/// The words in a person's name that are not capitalised.
const PARTICLES: &str = "and da de del della den der di dos du la le ten ter van von y";
const DASHES: [char; 3] = ['-', '–', '—'];
/// The largest number of characters in a person's name.
const LONGEST_NAME: usize = 80;
/// The largest number of digits in a day or a year.
const LONGEST_NUMBER: usize = 4;

/// The byte ranges of the signatures in a text.
pub(crate) fn signatures(text: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|c| c == '_' || DASHES.contains(&c)) {
        if found.last().is_none_or(|last| at >= last.end) {
            found.extend(signature_end(text, at).map(|end| at..end));
        }
    }
    found
}

/// The end of the signature that starts at the byte offset `at` with a dash or an underscore, if
/// there is one.
pub(crate) fn signature_end(text: &str, at: usize) -> Option<usize> {
    let (before, own) = text.split_at_checked(at)?;
    let rest = match own.strip_prefix(DASHES).map(str::trim_start) {
        None if before.ends_with(char::is_alphanumeric) => None,
        None => after_linked_name(own),
        Some(after) if after.starts_with('_') => after_linked_name(after),
        Some(after) if before.trim_end().ends_with('.') => after_plain_name(after),
        // Without a full stop before the dash, only a date shows that this is not a subtraction.
        Some(after) => after_plain_name(after).filter(|rest| {
            let has_month = rest.trim_start_matches([',', ' ']).starts_with(char::is_alphabetic);
            after[..after.len() - rest.len()].trim().contains(' ')
                && has_month
                && after_date(rest).is_some()
        }),
    }?;
    Some(text.len() - after_date(rest).unwrap_or(rest).len())
}

/// Splits a text into the person's name at its start and the rest.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let is_in_name = |c: char| c.is_alphabetic() || " .-'’".contains(c);
    let letters = text.chars().take(LONGEST_NAME).take_while(|&c| is_in_name(c));
    let (name, rest) = text.split_at(letters.map(char::len_utf8).sum());
    let fits = |word: &str| word.contains(char::is_uppercase) || is_among(word, PARTICLES);
    (name.contains(char::is_uppercase)
        && name.contains(char::is_lowercase)
        && name.split_whitespace().all(fits))
    .then_some((name, rest))
}

/// The text after a name between underscores, such as `_A. Author_`.
fn after_linked_name(text: &str) -> Option<&str> {
    let text = text.strip_prefix('_')?;
    split_name(text).map_or_else(|| after_tagged_name(text), |(_, rest)| rest.strip_prefix('_'))
}

/// The text after a name in HTML tags and its closing underscore, such as `<b>A. Author</b>_`. A date must follow.
fn after_tagged_name(text: &str) -> Option<&str> {
    let is_in_name = |c: char| c.is_alphabetic() || " .-'’<>/".contains(c);
    let length =
        text.chars().take(LONGEST_NAME).take_while(|&c| is_in_name(c)).map(char::len_utf8).sum();
    let (name, rest) = text.split_at(length);
    let is_tagged = name.starts_with('<') && name.ends_with('>');
    rest.strip_prefix('_').filter(|rest| is_tagged && after_date(rest).is_some())
}

/// The text after a name without underscores, which must have an initial or be followed by a date.
fn after_plain_name(text: &str) -> Option<&str> {
    let (name, rest) = split_name(text)?;
    let rest = after_address(rest).unwrap_or(rest);
    let is_initial = |word: &str| word.ends_with('.') && word.chars().count() == 2;
    (name.split_whitespace().any(is_initial) || after_date(rest).is_some()).then_some(rest)
}

/// The text after an address such as `(name(AT)example.org)`.
fn after_address(text: &str) -> Option<&str> {
    let address = text.strip_prefix('(')?.split(char::is_whitespace).next()?;
    let (name, rest) = address.split_once("(AT)")?;
    let (domain, _) = rest.split_once(')')?;
    text.get("((AT))".len() + name.len() + domain.len()..)
}

/// The text after a date such as `, Jan 01 2000`, in which the month and the day may be missing.
fn after_date(text: &str) -> Option<&str> {
    let text = text.trim_start_matches([',', ' ']);
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    match &text[..text.len() - rest.len()] {
        "" => after_number(text).filter(|rest| text.len() - rest.len() == LONGEST_NUMBER),
        month if is_among(month, MONTHS) => {
            let rest = after_number(rest.trim_start_matches(['.', ' ']))?;
            after_number(rest.trim_start_matches([',', ' '])).or(Some(rest))
        }
        _ => None,
    }
}

/// The text after a day or a year, provided that the number is not a factor of a product.
fn after_number(text: &str) -> Option<&str> {
    let rest = after_digits(text);
    let ends = rest.chars().next().is_none_or(|c| c.is_whitespace() || ",.:;)]".contains(c));
    (ends && (1..=LONGEST_NUMBER).contains(&(text.len() - rest.len()))).then_some(rest)
}
