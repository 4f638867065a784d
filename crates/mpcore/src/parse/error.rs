//! The parser's error, and how it shows a place in the input.

use super::chars::is_line_break;
use std::fmt;

pub(super) type Result<T> = std::result::Result<T, ParseError>;

/// Why a text was refused.
///
/// Its `Display` gives the cause, the place if there is one, and what would work.
#[derive(Clone, Debug)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    cause: String,
    advice: String,
    offset: Option<u32>,
    excerpt: String,
    limit: bool,
}

/// How many characters an excerpt shows on each side of the place.
const CONTEXT: usize = 32;

impl ParseError {
    /// Whether the input was refused for its size rather than its form.
    ///
    /// ```
    /// assert!(mpcore::parse_number("10^10^10").unwrap_err().is_limit());
    /// assert!(!mpcore::parse_number("1/0").unwrap_err().is_limit());
    /// ```
    pub fn is_limit(&self) -> bool {
        self.0.limit
    }

    pub(super) fn new(cause: impl Into<String>, advice: impl Into<String>) -> Self {
        let (cause, advice) = (cause.into(), advice.into());
        Self(Box::new(Details {
            cause,
            advice,
            offset: None,
            excerpt: String::new(),
            limit: false,
        }))
    }

    pub(super) fn limit(what: &str, bound: impl fmt::Display, advice: &str) -> Self {
        let mut error = Self::new(format!("{what} is past the limit of {bound}"), advice);
        error.0.limit = true;
        error
    }

    /// Places the error at a byte offset, unless it already has a place.
    pub(super) fn at(mut self, offset: u32) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Turns the offset into a line, a column and an excerpt of `text`.
    pub(super) fn locate(mut self, text: &str) -> Self {
        let Some((before, after)) = self.0.offset.and_then(|at| text.split_at_checked(at as usize))
        else {
            return self;
        };
        let line = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
        let before =
            before.rsplit(is_line_break).next().unwrap_or("").trim_start_matches('\u{feff}');
        let after = after.split(is_line_break).next().unwrap_or("");
        let column = before.chars().count();
        let hidden = column.saturating_sub(CONTEXT);
        let dots = |cut: bool| if cut { "..." } else { "" };
        let left: String =
            dots(hidden > 0).chars().chain(before.chars().skip(hidden).map(printable)).collect();
        let right: String = after.chars().take(CONTEXT).map(printable).collect();
        let more = dots(after.chars().nth(CONTEXT).is_some());
        let indent = " ".repeat(left.chars().count());
        self.0.excerpt = format!(
            "at line {line}, column {}:\n    {left}{right}{more}\n    {indent}^",
            column + 1
        );
        self
    }
}

/// Refuses the input at a byte offset.
pub(super) fn refuse<T>(at: u32, cause: impl Into<String>, advice: impl Into<String>) -> Result<T> {
    Err(ParseError::new(cause, advice).at(at))
}

/// The character itself, or a stand-in if a terminal would hide it or act on it.
pub(super) fn printable(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_ascii_graphic() || c.escape_debug().len() == 1 => c,
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// The start of a text from outside, fit to quote in a message.
pub(super) fn quoted(text: &str) -> String {
    text.chars().take(CONTEXT).map(printable).collect()
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.cause)?;
        if !self.0.excerpt.is_empty() {
            write!(f, "\n  {}", self.0.excerpt)?;
        }
        write!(f, "\n  help: {}", self.0.advice)
    }
}

impl std::error::Error for ParseError {}
