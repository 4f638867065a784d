//! Rows in brackets, as Mathematica, NumPy and Julia print them: `{{1, 2}, {3, 4}}`, `[[1 2] [3 4]]`, `[1 2; 3 4]`.
//!
//! There are no headers or labels here, and no decimal commas.

use super::cell::Row;
use super::layout::check_square;
use super::split::cells;
use crate::error::{Result, quoted};
use crate::matrix_file::lines::{Line, LineSet, numbered};
use crate::matrix_file::matrix::{MAX_MATRIX_SIZE, MatrixFile, refuse_line, too_large};

const OPENING: [char; 2] = ['[', '{'];
const CLOSING: [char; 2] = [']', '}'];
const ADVICE: &str = "write the matrix alone, as in `{{1, 2}, {3, 4}}` or `[1 2; 3 4]`";

fn is_comment(line: &str) -> bool {
    let line = line.trim();
    line.starts_with('#') || line.starts_with("(*") && line.find("*)") == Some(line.len() - 2)
}

fn content_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    numbered(text).filter(|(_, line)| !is_comment(line) && !line.trim().is_empty())
}

/// Whether the text starts and ends with a bracket. A table with row labels such as `[1,]` does
/// not.
pub(in crate::matrix_file) fn is_list(text: &str) -> bool {
    let starts = content_lines(text).next().is_some_and(|own| own.1.trim().starts_with(OPENING));
    let ends = |(_, line): Line| line.trim().trim_end_matches(';').ends_with(CLOSING);
    starts && content_lines(text).last().is_some_and(ends)
}

pub(in crate::matrix_file) fn read_list(text: &str) -> Result<MatrixFile> {
    let mut splitter = Splitter::default();
    content_lines(text).try_for_each(|line| splitter.take(line))?;
    let table = splitter.finish()?;
    let rows = table.iter().map(Row::entries).collect::<Result<Vec<_>>>()?;
    check_square(&table, &[])?;
    let mut comments = LineSet::default();
    numbered(text).filter(|own| is_comment(own.1)).for_each(|own| comments.add(own.0));

    Ok(MatrixFile { rows, notes: Vec::from_iter(comments.note("comments")) })
}

/// Cuts the text into rows, a line at a time.
#[derive(Default)]
struct Splitter {
    rows: Vec<Row>,
    /// The brackets that are open.
    open: Vec<char>,
    /// The bracket depth of the entries, once the first entry has been seen.
    entry_depth: Option<usize>,
    /// The row so far, and the line that it starts on.
    row: String,
    line: usize,
}

impl Splitter {
    fn take(&mut self, (number, line): Line) -> Result<()> {
        // Mathematica breaks a long number with a backslash.
        let continued = line.strip_suffix('\\');
        continued.unwrap_or(line).chars().try_for_each(|c| self.take_character(c, number))?;
        match (continued, &self.open[..]) {
            (Some(_), _) => Ok(()),
            (None, ['[']) if !self.row.contains(',') => self.end_row(),
            (None, _) => self.take_character(' ', number),
        }
    }

    fn take_character(&mut self, c: char, line: usize) -> Result<()> {
        let depth = self.open.len();
        let is_in_row = !self.row.is_empty();
        let closes = matches!((self.open.last(), c), (Some('['), ']') | (Some('{'), '}'));
        let starts_second_matrix = depth == 0 && self.entry_depth == Some(2);
        let fits = depth > 0 && self.entry_depth.is_none_or(|own| own == depth);
        match c {
            '[' | '{' if depth < 2 && !is_in_row && !starts_second_matrix => self.open.push(c),
            _ if closes => return self.open.pop().map_or(Ok(()), |_| self.end_row()),
            ';' if depth < 2 => return self.end_row(),
            _ if !is_in_row && (c.is_whitespace() || c == ',' && !fits) => {}
            _ if fits && !OPENING.contains(&c) && !CLOSING.contains(&c) => {
                self.line = if is_in_row { self.line } else { line };
                self.entry_depth = Some(depth);
                self.row.push(c);
            }
            _ => {
                let cause = format!("`{}` has no place in a list of rows", quoted(&c.to_string()));
                return refuse_line(line, cause, ADVICE);
            }
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.row);
        if text.is_empty() {
            return Ok(());
        } else if self.rows.len() == MAX_MATRIX_SIZE {
            return Err(too_large());
        }
        let separator = if text.contains(',') { ',' } else { ' ' };
        self.rows.push(Row { line: self.line, cells: cells((self.line, &text), separator)?.0 });
        Ok(())
    }

    fn finish(self) -> Result<Vec<Row>> {
        let has_comma = |row: &&Row| row.cells.iter().any(|cell| cell.text.contains(','));
        if let Some(row) = self.rows.iter().find(has_comma) {
            return refuse_line(row.line, "an entry of a list holds a comma", ADVICE);
        } else if !self.open.is_empty() {
            return refuse_line(self.line.max(1), "a bracket is not closed", ADVICE);
        }
        Ok(self.rows)
    }
}
