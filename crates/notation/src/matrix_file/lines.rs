//! Numbered lines, and the note on those that were skipped.

use crate::chars::is_line_break;

/// The largest number of runs of lines that a note lists.
const MAX_RUNS: usize = 20;

/// A line with its number.
pub(super) type Line<'a> = (usize, &'a str);

/// The lines of a text with any line ending, numbered from 1.
pub(super) fn numbered(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..).zip(text.trim_end().split("\r\n").flat_map(|part| part.split(is_line_break)))
}

/// A set of line numbers, stored as the first and last line of each run.
#[derive(Default)]
pub(super) struct LineSet(Vec<(usize, usize)>);

impl LineSet {
    /// Adds a line. Lines must be added in non-decreasing order.
    pub fn add(&mut self, line: usize) {
        match self.0.last_mut() {
            Some((_, last)) if *last + 1 >= line => *last = line,
            _ => self.0.push((line, line)),
        }
    }

    /// A note that `what`, which is a plural noun, were skipped on these lines. `None` if there are
    /// no lines.
    pub fn note(&self, what: &str) -> Option<String> {
        self.text().map(|lines| format!("{what} were skipped on {lines}"))
    }

    /// Describes the lines as `line 3` or `lines 3 to 5, 8`. `None` if there are no lines.
    pub fn text(&self) -> Option<String> {
        let run = |&(first, last): &(usize, usize)| {
            if first == last { first.to_string() } else { format!("{first} to {last}") }
        };
        let noun = match self.0[..] {
            [] => return None,
            [(first, last)] if first == last => "line",
            _ => "lines",
        };
        let runs: Vec<String> = self.0.iter().take(MAX_RUNS).map(run).collect();
        let more = if self.0.len() > MAX_RUNS { " and later ones" } else { "" };
        Some(format!("{noun} {}{more}", runs.join(", ")))
    }
}
