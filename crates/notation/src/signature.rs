//! The part of the lexer that reads a signature, as the OEIS writes it, or a web address.
//!
//! A signature ends with its date. Whatever follows it on the line is read like any other text.

use crate::chars::is_line_break;
use crate::error::Result;
use crate::lex::Lexer;
use crate::noise::short_prefix;
use crate::token::{Gap, Kind};
use crate::words::is_among;

pub(crate) const MONTHS: &str = "Jan Feb Mar Apr May Jun Jul Aug Sep Sept Oct Nov Dec January February \
    March April June July August September October November December";

/// The digits of a year.
const YEAR_LENGTH: usize = 4;

impl Lexer<'_> {
    /// Reads a signature or a web address, if `c` starts one. A dash before a signature ends the sentence.
    pub fn signature(&mut self, c: char) -> Result<bool> {
        let (length, ends_sentence) = match c {
            '.' | '-' => (dashed_length(self.rest()), true),
            '_' => (underlined_length(self.rest()), false),
            'h' => (address_length(self.rest()), false),
            _ => return Ok(false),
        };
        let Some(length) = length else { return Ok(false) };
        if ends_sentence {
            self.push(Kind::Stop)?;
        }
        self.position += length;
        self.widen(Gap::Space);
        self.push(Kind::Credit).map(|()| true)
    }

    /// Whether `. - _Name_, Jan 01 2020` follows.
    pub fn at_signature(&self) -> bool {
        dashed_length(self.rest()).is_some()
    }
}

fn address_length(text: &str) -> Option<usize> {
    let is_address = text.starts_with("http://") || text.starts_with("https://");
    let address = short_prefix(text, char::is_whitespace).filter(|_| is_address)?;
    Some(address.trim_end_matches(['.', ',', ')', ']']).len())
}

/// Whether a text may be someone's name.
fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && !text.contains(['+', '*', '^', '/', '=', '\n'])
}

/// The length of `_A. Author_` and of any date after it.
fn underlined_length(text: &str) -> Option<usize> {
    let name = short_prefix(text.strip_prefix('_')?, |c| c == '_').filter(|name| is_name(name))?;
    let after = text.get(name.len() + 2..)?;
    let date = date_length(after);
    let has_two_words = name.trim_end().len() == name.len() && name.contains(' ');
    (has_two_words || date.is_some()).then(|| name.len() + 2 + date.unwrap_or(0))
}

/// The length of a dash and a signature. A name that is not underlined needs a full stop before it, and a date.
fn dashed_length(text: &str) -> Option<usize> {
    let author = text.strip_prefix('.').unwrap_or(text);
    let author = short_prefix(author, |c| c != ' ').map(|spaces| &author[spaces.len()..])?;
    let author = author.strip_prefix("- ")?;
    let plain = || {
        let name = short_prefix(author, |c| c == ',' || is_line_break(c))?;
        let is_signed = text.starts_with(". - ") && name.starts_with(char::is_uppercase);
        let date = date_length(&author[name.len()..]).filter(|_| is_signed && is_name(name))?;
        Some(name.len() + date)
    };
    Some(text.len() - author.len() + underlined_length(author).or_else(plain)?)
}

/// The length of `, Jan 01 2020` or `, 2020`.
fn date_length(text: &str) -> Option<usize> {
    let mut length = 0;
    for piece in text.split_inclusive([' ', ',', '.', ':', ']', ')', ';', '\n', '\r']).take(8) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
        if is_number && word.len() == YEAR_LENGTH {
            return Some(length + YEAR_LENGTH);
        } else if !piece.ends_with([' ', ',']) || !is_number && !is_among(word, MONTHS) {
            return None;
        }
        length += piece.len();
    }
    None
}
