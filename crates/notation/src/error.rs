//! The parser's error type, which can show a position in the input.

use crate::chars::is_line_break;
use std::fmt;

pub(crate) type Result<T> = std::result::Result<T, ParseError>;

/// Placeholders in messages for the names of options, which only the caller knows. They are not
/// [`printable`], so quoted input never contains them.
pub(crate) const VARIABLES: char = '\u{e000}';
pub(crate) const PARAMETERS: char = '\u{e001}';
pub(crate) const SKIP_REMARKS: char = '\u{e002}';

/// The reason why a text was refused.
///
/// Its `Display` gives the cause, the position if there is one, and advice on what to write
/// instead.
#[derive(Clone, Debug)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    cause: String,
    advice: String,
    offset: Option<u32>,
    excerpt: String,
    limit: bool,
    /// What [`VARIABLES`], [`PARAMETERS`] and [`SKIP_REMARKS`] stand for.
    options: [&'static str; 3],
}

/// How many characters an excerpt shows on each side of the position.
const CONTEXT: usize = 32;

impl ParseError {
    /// Whether the input was refused for its size rather than its form.
    ///
    /// ```
    /// let deep = "(".repeat(1000) + "1" + &")".repeat(1000);
    /// assert!(notation::number(&deep).unwrap_err().is_limit());
    /// assert!(!notation::number("(1").unwrap_err().is_limit());
    /// ```
    pub fn is_limit(&self) -> bool {
        self.0.limit
    }

    /// Creates an error from its cause and from advice on what to write instead.
    pub fn new(cause: impl Into<String>, advice: impl Into<String>) -> Self {
        let (cause, advice) = (cause.into(), advice.into());
        Self(Box::new(Details {
            cause,
            advice,
            offset: None,
            excerpt: String::new(),
            limit: false,
            options: [
                "the option `variables`",
                "the option `parameters`",
                "the option `skip_remarks`",
            ],
        }))
    }

    /// Creates the error for a quantity `what` that exceeds `bound`.
    pub fn limit(what: &str, bound: impl fmt::Display, advice: &str) -> Self {
        let mut error = Self::new(format!("{what} is past the limit of {bound}"), advice);
        error.0.limit = true;
        error
    }

    /// Whether its cause quotes this text.
    pub(crate) fn is_about(&self, quoted: &str) -> bool {
        self.0.cause.contains(&format!("`{quoted}`"))
    }

    /// Replaces the advice if it mentions the options.
    pub(crate) fn without_options(mut self, advice: &str) -> Self {
        if self.0.advice.contains([VARIABLES, PARAMETERS]) {
            self.0.advice = advice.into();
        }
        self
    }

    pub(crate) fn is_after(&self, offset: u32) -> bool {
        self.0.offset > Some(offset)
    }

    /// Sets the byte offset of the error in the input, unless it has one already.
    pub fn at(mut self, offset: u32) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Sets the names that the advice uses for the options that choose the variables and set the
    /// parameters. A command-line program passes the names of its flags.
    ///
    /// ```
    /// let refusal = notation::curve("p^2 - q", None, &[]).unwrap_err();
    /// assert!(refusal.with_option_names("--vars", "--set").to_string().contains("with --vars"));
    /// ```
    pub fn with_option_names(mut self, variables: &'static str, parameters: &'static str) -> Self {
        self.0.options[..2].copy_from_slice(&[variables, parameters]);
        self
    }

    /// Sets the name that the advice uses for the option that skips text which is not understood.
    pub fn with_skip_option_name(mut self, name: &'static str) -> Self {
        self.0.options[2] = name;
        self
    }

    /// Adds the line, the column and an excerpt of the input at the error's position.
    pub fn locate(mut self, text: &str) -> Self {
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
pub(crate) fn refuse<T>(at: u32, cause: impl Into<String>, advice: impl Into<String>) -> Result<T> {
    Err(ParseError::new(cause, advice).at(at))
}

/// Refuses the input, and leaves it to the caller to attach a position.
pub(crate) fn reject<T>(cause: impl Into<String>, advice: impl Into<String>) -> Result<T> {
    Err(ParseError::new(cause, advice))
}

/// The character itself, or a replacement if a terminal would hide it or act on it.
pub(crate) fn printable(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_ascii_graphic() || c.escape_debug().len() == 1 => c,
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// The beginning of an untrusted text, made safe to quote in a message.
pub(crate) fn quoted(text: &str) -> String {
    text.chars().take(CONTEXT).map(printable).collect()
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [variables, parameters, skip] = self.0.options;
        let worded = |text: &str| {
            let text = text.replace(VARIABLES, variables).replace(PARAMETERS, parameters);
            text.replace(SKIP_REMARKS, skip)
        };
        f.write_str(&worded(&self.0.cause))?;
        if !self.0.excerpt.is_empty() {
            write!(f, "\n  {}", self.0.excerpt)?;
        }
        write!(f, "\n  help: {}", worded(&self.0.advice))
    }
}

impl std::error::Error for ParseError {}
