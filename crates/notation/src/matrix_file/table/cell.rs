//! A cell of a table: a number, a name, or a value that cannot be an entry.

use crate::chars::fold;
use crate::error::{ParseError, Result, quoted};
use crate::matrix_file::entry::{Entry, is_digits};

/// What programs write where there is no finite number.
const MISSING: [&str; 9] = ["nan", "na", "n/a", "inf", "infinity", "∞", "null", "none", "missing"];

const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

pub(super) struct Cell {
    pub text: String,
    pub in_quotes: bool,
    pub entry: Option<Entry>,
    /// The column, counted from 1 as in the file.
    pub column: usize,
}

/// A line with at least one cell that is not empty.
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<Cell>,
}

pub(super) fn starts_with_error(text: &str) -> bool {
    SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

impl Cell {
    pub fn new(text: &str, in_quotes: bool, column: usize) -> Self {
        let text = text.trim_matches(|c| fold(c) == ' ');
        Self { text: text.into(), in_quotes, entry: Entry::parse(text), column }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether this is a name, rather than a number or a failed attempt at one.
    pub fn is_name(&self) -> bool {
        let has_letters = self.text.contains(|c: char| c.is_alphabetic() || "|[#".contains(c));
        // Julia's title starts with the size, as in `3×3`.
        let is_size = self.text.split_once('×').is_some_and(|(a, b)| is_digits(a) && is_digits(b));
        self.entry.is_none() && (has_letters || is_size) && !self.is_missing()
    }

    /// Whether this is a name, or a letter such as `i` that is both a name and a number.
    pub fn may_be_name(&self) -> bool {
        self.is_name() || self.entry.is_some() && self.text.chars().all(char::is_alphabetic)
    }

    fn is_missing(&self) -> bool {
        let word = self.text.trim_start_matches(['+', '-']);
        starts_with_error(word) || MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(word))
    }

    /// An error that says `fault` about this cell.
    pub fn refusal(&self, line: usize, fault: &str, advice: &str) -> ParseError {
        let value =
            if self.is_empty() { "the cell".into() } else { format!("`{}`", quoted(&self.text)) };
        ParseError::new(format!("line {line}, column {}: {value} {fault}", self.column), advice)
    }

    /// Why this cell is not a number, and advice on what to write instead.
    fn fault(&self) -> (&'static str, &'static str) {
        let text = self.text.as_str();
        let only =
            |marks: &str| text.chars().all(|c| c.is_ascii_digit() || marks.contains(fold(c)));
        match text {
            "" => ("is empty", "write 0 for a zero entry, and a name over a column of labels"),
            _ if self.is_missing() => ("is not a finite number", "give every entry a value"),
            _ if text.ends_with('-') && text.len() > 1 && only("-.,") => {
                ("ends in a minus sign", "put the sign before the number")
            }
            _ if text.contains('%') => ("is a percentage", "write 0.05 for 5%"),
            _ if text.starts_with('(') && only("().,+- eE") => {
                ("has brackets of unclear meaning", "write `-5` if negative, or `1+2j` if complex")
            }
            _ if text.contains(['/', ':']) && only("/: ") || only("-") && text.len() > 1 => (
                "is a date, a time or a malformed fraction",
                "format the cells as numbers, and write fractions like `3/2`",
            ),
            _ if only("+-.,' ’") && text.contains(|c: char| c.is_ascii_digit()) => (
                "has separators among its digits",
                "save numbers without thousands separators or dates, with one separator between cells",
            ),
            _ => ("is not a number", "write entries like `-2.5e-1`, `1/3`, `1+2j` or `1/2*i`"),
        }
    }
}

impl Row {
    pub fn entries(&self) -> Result<Vec<String>> {
        let entry = |cell: &Cell| {
            cell.entry.as_ref().map(Entry::text).ok_or_else(|| {
                let (fault, advice) = cell.fault();
                cell.refusal(self.line, fault, advice)
            })
        };
        self.cells.iter().map(entry).collect()
    }

    pub fn has_numbers(&self) -> bool {
        self.cells.iter().any(|cell| cell.entry.is_some())
    }

    /// The note that the whole row was skipped as `what`.
    pub fn skipped_as(&self, what: &str) -> String {
        let cells: Vec<&str> = self.cells.iter().map(|cell| cell.text.as_str()).collect();
        format!("line {} was skipped as {what}: `{}`", self.line, quoted(cells.join(" ").trim()))
    }
}
