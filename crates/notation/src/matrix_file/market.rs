//! The Matrix Market exchange format.

use super::entry::{Entry, is_digits, plain_decimal};
use super::grid::{Grid, Place, natural};
use super::lines::{Line, LineSet, numbered};
use super::matrix::{MatrixFile, refuse_line, square_size};
use crate::error::{ParseError, Result, quoted};
use std::collections::BTreeSet;

const BANNER: &str = "matrixmarket";
const BANNER_ADVICE: &str = "write `%%MatrixMarket matrix`, then `array` or `coordinate`, then `real`, \
    `integer`, `complex` or `pattern` (with `coordinate`), then `general`, `symmetric`, \
    `skew-symmetric` or `hermitian` (neither of the last two with `pattern`)";

/// A number of words that no valid line reaches.
const MAX_WORDS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Real,
    Integer,
    Complex,
    Pattern,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

struct Banner {
    coordinate: bool,
    field: Field,
    symmetry: Symmetry,
}

/// The banner, which comments may precede.
pub(super) fn find_banner(text: &str) -> Option<Line<'_>> {
    let names_format = |line: &str| {
        let start = line.trim_start_matches(['%', ' ']).get(..BANNER.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
    };
    numbered(text)
        .map(|(number, line)| (number, line.trim()))
        .take_while(|(_, line)| line.is_empty() || line.starts_with(['%', '#']))
        .find(|(_, line)| names_format(line))
}

pub(super) fn read(text: &str) -> Result<MatrixFile> {
    let first = find_banner(text).unwrap_or((1, ""));
    let Some(banner) = Banner::parse(first.1) else {
        let kind = quoted(first.1.split_once(' ').map_or("", |(_, kind)| kind));
        return refuse_line(
            first.0,
            format!("`{kind}` is not a known kind of matrix"),
            BANNER_ADVICE,
        );
    };
    let mut skipped = LineSet::default();
    let lines = numbered(text).filter(|&(number, line)| {
        let is_data = line.trim_start().starts_with(|c| !matches!(c, '%' | '#'));
        if !is_data && number != first.0 {
            skipped.add(number);
        }
        is_data
    });
    let mut matrix = banner.grid(lines)?.finish(skipped.note("comments and empty lines"));
    if banner.field == Field::Pattern {
        matrix
            .notes
            .push("the file gives only a pattern, so each listed entry was read as 1".into());
    }
    Ok(matrix)
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(MAX_WORDS).collect()
}

impl Banner {
    fn parse(line: &str) -> Option<Self> {
        let line = line.trim_start_matches(['%', ' ']).to_ascii_lowercase();
        let [BANNER, "matrix", layout @ ("array" | "coordinate"), field, symmetry] =
            words(&line)[..]
        else {
            return None;
        };
        let coordinate = layout == "coordinate";
        let field = match field {
            "real" | "double" => Field::Real,
            "integer" | "unsigned-integer" => Field::Integer,
            "complex" => Field::Complex,
            "pattern" if coordinate => Field::Pattern,
            _ => return None,
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" => Symmetry::Symmetric,
            "skew-symmetric" if field != Field::Pattern => Symmetry::Skew,
            "hermitian" if field != Field::Pattern => Symmetry::Hermitian,
            _ => return None,
        };
        Some(Self { coordinate, field, symmetry })
    }

    /// Reads the matrix from the line of sizes and the lines of entries.
    fn grid<'a>(&self, mut lines: impl Iterator<Item = Line<'a>>) -> Result<Grid> {
        let advice = "give the whole file, or correct its line of sizes";
        let cut = |what: String| ParseError::new(format!("the file ends {what}"), advice);
        let (size, count) =
            self.sizes(lines.next().ok_or_else(|| cut("before its sizes".into()))?)?;
        let (mut grid, mut listed) = (Grid::zero(size), BTreeSet::new());
        let mut places = self.array_places(size);
        for done in 0..count {
            let line =
                lines.next().ok_or_else(|| cut(format!("after {done} of {count} entries")))?;
            let words = words(line.1);
            let (place, value) = match places.next() {
                Some(place) if !self.coordinate => (place, &words[..]),
                _ => (grid.place(line, &words)?, words.get(2..).unwrap_or_default()),
            };
            self.store(&mut grid, &mut listed, place, self.entry(line, value)?, line.0)?;
        }
        if let Some((number, line)) = lines.next() {
            let cause =
                format!("`{}` is past the {count} entries that the sizes give", quoted(line));
            return refuse_line(number, cause, "remove it, or correct the sizes or the symmetry");
        }
        Ok(grid)
    }

    /// The size of the matrix, and the number of entries listed.
    fn sizes(&self, (number, line): Line) -> Result<(usize, usize)> {
        let sizes: Option<Vec<usize>> = words(line).into_iter().map(natural).collect();
        match (sizes.as_deref(), self.coordinate) {
            (Some(&[rows, columns, count]), true) => Ok((square_size(rows, columns)?, count)),
            (Some(&[rows, columns]), false) => {
                square_size(rows, columns).map(|size| (size, self.array_places(size).count()))
            }
            _ => refuse_line(
                number,
                format!("`{}` does not give the sizes of the matrix", quoted(line)),
                "give the numbers of rows and columns, and for `coordinate` also the number of entries",
            ),
        }
    }

    /// The positions of the entries of an array, which are listed column by column.
    fn array_places(&self, size: usize) -> impl Iterator<Item = Place> {
        (0..size).flat_map(move |column| {
            let first = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric | Symmetry::Hermitian => column,
                Symmetry::Skew => column + 1,
            };
            (first..size).map(move |row| (row, column))
        })
    }

    fn entry(&self, (number, line): Line, words: &[&str]) -> Result<Entry> {
        let is_integer = |part: &String| is_digits(part.trim_start_matches('-'));
        let entry = match (self.field, words) {
            (Field::Pattern, []) => Some(Entry::real("1")),
            (Field::Real, [word]) => plain_decimal(word).map(Entry::real),
            (Field::Integer, [word]) => plain_decimal(word).filter(is_integer).map(Entry::real),
            (Field::Complex, [real, imaginary]) => Entry::of_parts(real, imaginary),
            _ => None,
        };
        let advice = match self.field {
            Field::Pattern => "`pattern` takes a row and a column, and no value",
            Field::Real => "`real` takes one finite value a line, such as `-2.5e-1`",
            Field::Integer => "`integer` takes one whole number a line; write `real` for decimals",
            Field::Complex => "`complex` takes two finite values a line, such as `1.5 -2`",
        };
        let cause = || format!("`{}` is not an entry of this matrix", quoted(line));
        entry.map_or_else(|| refuse_line(number, cause(), advice), Ok)
    }

    /// Adds an entry and, if the matrix has a symmetry, its mirror image across the diagonal.
    /// `listed` holds the positions that have been mirrored.
    fn store(
        &self,
        grid: &mut Grid,
        listed: &mut BTreeSet<Place>,
        (row, column): Place,
        entry: Entry,
        line: usize,
    ) -> Result<()> {
        let refuse = |fault: &str, advice: &str| {
            refuse_line(line, format!("the entry ({}, {}) {fault}", row + 1, column + 1), advice)
        };
        grid.add((row, column), &entry, line);
        let advice = "correct it, or list the whole matrix as `general`";
        let image = match self.symmetry {
            Symmetry::Skew if row == column && !entry.is_zero() => {
                return refuse("of a skew-symmetric matrix is not zero", advice);
            }
            Symmetry::Hermitian if row == column && !entry.is_real() => {
                return refuse("of a hermitian matrix is not real", advice);
            }
            _ if row == column => return Ok(()),
            Symmetry::General => return Ok(()),
            Symmetry::Symmetric => entry,
            Symmetry::Skew => entry.negated(),
            Symmetry::Hermitian => entry.conjugate(),
        };
        // Some programs sum the two, and others take them for one entry.
        if listed.contains(&(column, row)) {
            let advice = "list one triangle only, or the whole matrix as `general`";
            return refuse("is given twice, once in each triangle", advice);
        }
        listed.insert((row, column));
        grid.add((column, row), &image, line);
        Ok(())
    }
}
