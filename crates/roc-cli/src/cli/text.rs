//! Tables and numbers, for people and for JSON.

use mpcore::rug::float::Round;
use mpcore::{Ball, Budget, Centre, Mag, bits_for};
use serde_json::{Value, json};
use std::fmt;

/// Columns of text, aligned to the left.
pub(super) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: &[&str]) -> Self {
        Self { header: header.iter().map(ToString::to_string).collect(), rows: Vec::new() }
    }

    /// Drops the columns in which no row has anything.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.header.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| row[column].is_empty()) {
                self.rows
                    .iter_mut()
                    .chain([&mut self.header])
                    .for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || std::iter::once(&self.header).chain(&self.rows);
        // A very long cell sticks out, so as not to push its whole column apart.
        let width = |column: usize| {
            lines()
                .map(|row| row[column].chars().count())
                .filter(|&width| width <= 90)
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        for row in lines() {
            let cells: Vec<String> =
                row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
            writeln!(f, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    }
}

/// A size, to a few digits.
pub(super) fn roughly(size: Mag, digits: u32) -> String {
    if !size.is_finite() {
        return "inf".into();
    }
    Ball::new(size.to_float(), Mag::ZERO.to_float(), Mag::ZERO).decimal(digits).to_string()
}

/// A decimal that is at most `bound`.
pub(super) fn rounded_down(bound: Mag) -> String {
    bound.to_float().to_string_radix_round(10, Some(6), Round::Down)
}

/// `{"mid", "rad"}` for a real ball.
pub(super) fn real_json(ball: &Ball, digits: u32) -> Value {
    let decimal = ball.real_part().decimal(digits);
    json!({ "mid": decimal.re, "rad": decimal.rad })
}

/// `{"re", "im", "rad"}`.
pub(super) fn complex_json(ball: &Ball, digits: u32) -> Value {
    json!(ball.decimal(digits))
}

/// One object with the fields of both.
pub(super) fn merged(mut first: Value, second: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (first.as_object_mut(), second) {
        fields.extend(more);
    }
    first
}

/// The word for a result that is or is not proved.
pub(super) fn status(proved: bool) -> &'static str {
    if proved { "proved" } else { "not proved" }
}

/// A centre. A root is given by its own digits, since its disc may be of any width.
pub(super) fn centre_text(centre: &Centre, digits: u32) -> String {
    let Centre::Root(root) = centre else { return centre.to_string() };
    let bits = bits_for(digits);
    let budget =
        Budget::default().with_max_bits(bits.saturating_add(root.disc().bits()).saturating_mul(16));
    match root.approximate(bits, &budget) {
        Ok(ball) => ball.decimal(digits).to_string(),
        Err(_) => {
            format!("a root within {} of {}", roughly(root.disc().rad(), 2), root.disc().mid())
        }
    }
}

/// `pole at 0.5`, or `branch point at 0.5`.
pub(super) fn limit_text(is_pole: bool, point: &Ball, digits: u32) -> String {
    format!("{} at {}", if is_pole { "pole" } else { "branch point" }, point.decimal(digits))
}

/// `1 ring`, `2 rings`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The most characters of a polynomial that stand above a table.
const LONGEST_ECHO: usize = 240;
/// The most characters that are kept at each end of a longer one.
const ECHOED_END: usize = 60;

/// A polynomial's text. Of a long one, the first and last terms and the number of those between.
pub(super) fn abridged(polynomial: &str) -> String {
    // Only the signs between terms have spaces around them.
    let signs: Vec<usize> = polynomial.match_indices(' ').map(|(at, _)| at).step_by(2).collect();
    let first = signs.partition_point(|&at| at <= ECHOED_END).saturating_sub(1);
    let last = signs
        .partition_point(|&at| polynomial.len() - at > ECHOED_END)
        .min(signs.len().saturating_sub(1));
    if polynomial.len() <= LONGEST_ECHO || last < first + 2 {
        return polynomial.into();
    }
    let (start, end) = (&polynomial[..signs[first]], &polynomial[signs[last]..]);
    format!("{start} + [{} more terms]{end}", last - first)
}
