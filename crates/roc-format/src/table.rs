//! Columns of text. `xtask` compiles this file too, so it uses nothing but the standard library.

use std::fmt;

/// A cell that is longer than this overflows its column and does not widen it.
const WIDEST_COLUMN: usize = 90;

/// The name of a column, and the function that gives its cell for an item.
#[doc(hidden)]
pub type Column<'a, T> = (&'a str, &'a dyn Fn(&T) -> String);

/// Columns of text, aligned to the left.
#[derive(Clone, Debug)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with no rows yet.
    pub fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        Self { header: header.into_iter().map(|name| name.to_string()).collect(), rows: Vec::new() }
    }

    /// A table with a row for each item.
    #[doc(hidden)]
    pub fn of<T>(items: &[T], columns: &[Column<T>]) -> Self {
        let row = |item| columns.iter().map(|(_, cell)| cell(item)).collect();
        Self {
            rows: items.iter().map(row).collect(),
            ..Self::new(columns.iter().map(|column| column.0))
        }
    }

    /// Adds a row, with empty cells at its end if it is short.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let mut row: Vec<String> = cells.into_iter().collect();
        let columns = row.len().max(self.header.len());
        if columns > self.header.len() {
            let lines = self.rows.iter_mut().chain([&mut self.header]);
            lines.for_each(|line| line.resize(columns, String::new()));
        }
        row.resize(columns, String::new());
        self.rows.push(row);
    }

    /// Adds a row that is empty but for the column of this name.
    pub fn push_under(&mut self, column: &str, cell: String) {
        let before = self.header.iter().take_while(|name| *name != column).count();
        self.push(std::iter::repeat_n(String::new(), before).chain([cell]));
    }

    /// The names of the columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The rows, each as long as the header.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// Drops the columns in which no row has anything.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.header.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| row[column].is_empty()) {
                let lines = self.rows.iter_mut().chain([&mut self.header]);
                lines.for_each(|line| drop(line.remove(column)));
            }
        }
        self
    }

    /// One line of a table whose columns are this wide, for tables too large to be held in memory.
    pub fn line(cells: &[String], widths: &[usize]) -> String {
        let padded = cells.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || std::iter::once(&self.header).chain(&self.rows);
        let width = |column: usize| {
            let widths = lines().map(|row| row[column].chars().count());
            widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        lines().try_for_each(|row| f.write_str(&Self::line(row, &widths)))
    }
}

#[cfg(test)]
mod tests {
    use super::Table;

    #[test]
    fn columns_line_up_by_characters_and_empty_ones_can_go() {
        let mut table = Table::new(["≤≤≤", "none", "b"]);
        table.push(["a", "", "long"].map(String::from));
        table.push(["c".into()]);
        assert_eq!(table.to_string(), "≤≤≤  none  b\na          long\nc\n");
        assert_eq!(table.without_empty_columns().to_string(), "≤≤≤  b\na    long\nc\n");
    }
}
