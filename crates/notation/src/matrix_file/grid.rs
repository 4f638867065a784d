//! A square matrix that is filled entry by entry, as from a list of coordinates.

use super::entry::{Entry, is_digits};
use super::lines::{Line, LineSet};
use super::matrix::{MatrixFile, refuse_line};
use crate::error::{Result, quoted};

/// A row and a column, counted from 0.
pub(super) type Place = (usize, usize);

pub(super) struct Grid {
    /// The summands of each entry.
    rows: Vec<Vec<Vec<String>>>,
    /// The lines that added to an earlier entry.
    repeated: LineSet,
}

/// Reads a count or an index. One that overflows becomes `usize::MAX`, and so exceeds every limit.
pub(super) fn natural(word: &str) -> Option<usize> {
    is_digits(word).then(|| word.parse().unwrap_or(usize::MAX))
}

impl Grid {
    pub fn zero(size: usize) -> Self {
        Self { rows: vec![vec![Vec::new(); size]; size], repeated: LineSet::default() }
    }

    /// Reads an index that counts from 1, and returns it counted from 0 if it is in range.
    pub fn index(&self, word: &str) -> Option<usize> {
        natural(word)?.checked_sub(1).filter(|&index| index < self.rows.len())
    }

    /// Reads a row and a column from the first two words of a line.
    pub fn place(&self, (number, line): Line, words: &[&str]) -> Result<Place> {
        let index = |at: usize| self.index(words.get(at)?);
        index(0).zip(index(1)).map(Ok).unwrap_or_else(|| {
            let cause = format!("`{}` does not start with a row and a column", quoted(line));
            refuse_line(number, cause, &format!("give indices from 1 to {}", self.rows.len()))
        })
    }

    /// Adds an entry, which was read on the given line, to the value at its position.
    pub fn add(&mut self, (row, column): Place, entry: &Entry, line: usize) {
        let summands = &mut self.rows[row][column];
        if !summands.is_empty() {
            self.repeated.add(line);
        }
        summands.push(entry.text());
    }

    /// The matrix. Its notes are `skipped`, and then a note on any entries that were summed.
    pub fn finish(self, skipped: Option<String>) -> MatrixFile {
        let text = |mut summands: Vec<String>| match summands.len() {
            0 | 1 => summands.pop().unwrap_or_else(|| "0".into()),
            _ => format!("({})", summands.join(")+(")),
        };
        let rows = self.rows.into_iter().map(|row| row.into_iter().map(text).collect()).collect();
        let note = |lines| format!("entries for the same place were summed, on {lines}");
        MatrixFile {
            rows,
            notes: skipped.into_iter().chain(self.repeated.text().map(note)).collect(),
        }
    }
}
