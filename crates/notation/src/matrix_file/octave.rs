//! The text format of Octave's `save`, whose comments say what the numbers below them mean.

use super::entry::{Entry, plain_decimal};
use super::grid::{Grid, Place, natural};
use super::lines::{Line, LineSet, numbered};
use super::matrix::{MatrixFile, refuse_line, square_size};
use crate::error::{ParseError, Result, quoted, reject};
use crate::lexicon::is_among;

const SAVE_AGAIN: &str = "save the one matrix again, with `save -text A.txt A`";

/// The words in the name of a type that only describe the kind of number.
const NUMBER_TYPES: &str =
    "global float complex bool int8 int16 int32 int64 uint8 uint16 uint32 uint64";

/// The other words that occur in the names of types.
const OTHER_TYPES: &str = "matrix scalar sparse diagonal permutation range double_range cell struct string \
    sq_string null_matrix";

/// The keys of the header.
const KEYS: &str = "name type rows columns nnz ndims size orient";

/// The number of words on a line of a sparse matrix.
const SPARSE_WORDS: usize = 3;

/// Which entries the lines give.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// A row on each line.
    Rows,
    /// An entry on each line, column by column.
    Columns,
    Diagonal,
    /// A row, a column and an entry on each line.
    Sparse,
    /// On line k, the row of the 1 in column k.
    ColumnPermutation,
    /// On line k, the column of the 1 in row k.
    RowPermutation,
}

/// The header lines, such as `# rows: 3`, as pairs of key and value.
struct Header<'a>(Vec<(&'a str, &'a str)>);

/// Whether a line is neither empty, nor a comment, nor a Markdown fence.
fn is_data(line: &str) -> bool {
    line.trim_start().starts_with(|c| !matches!(c, '#' | '%' | '`'))
}

fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.trim_start().strip_prefix(['#', '%'])?.split_once(':')?;
    is_among(key.trim(), KEYS).then(|| (key.trim(), value.trim()))
}

/// Whether a comment gives a type that Octave writes. A table's own comments may give other names and types.
pub(super) fn has_header(text: &str) -> bool {
    let fields = numbered(text).filter_map(|(_, line)| key_and_value(line));
    let mut types = fields.filter(|&(key, _)| key == "type");
    let is_known = |word| is_among(word, NUMBER_TYPES) || is_among(word, OTHER_TYPES);
    types.any(|(_, kind)| {
        let is_whole =
            kind == "bool" || kind.split_whitespace().any(|own| is_among(own, OTHER_TYPES));
        is_whole && kind.split_whitespace().all(is_known)
    })
}

pub(super) fn read(text: &str) -> Result<MatrixFile> {
    let header = Header(numbered(text).filter_map(|(_, line)| key_and_value(line)).collect());
    let mut skipped = LineSet::default();
    let mut lines = numbered(text).filter(|&(number, line)| {
        if !is_data(line) && key_and_value(line).is_none() && !line.trim().is_empty() {
            skipped.add(number);
        }
        is_data(line)
    });
    let (layout, size) = header.shape(&mut lines)?;
    let count = match layout {
        Layout::Columns => size * size,
        Layout::Sparse => header.number("nnz")?,
        _ => size,
    };
    let mut grid = Grid::zero(size);
    for done in 0..count {
        let cut = || damaged(&format!("it ends after {done} of {count} lines of entries"));
        let line = lines.next().ok_or_else(cut)?;
        for (place, word) in layout.entries(&grid, size, done, line)? {
            grid.add(place, &entry(word, line.0)?, line.0);
        }
    }
    if let Some((number, line)) = lines.next() {
        let cause = format!("`{}` is past the entries that the header gives", quoted(line));
        return refuse_line(number, cause, SAVE_AGAIN);
    }
    Ok(grid.finish(skipped.note("comments")))
}

fn damaged(why: &str) -> ParseError {
    ParseError::new(format!("the Octave file is damaged: {why}"), SAVE_AGAIN)
}

/// A decimal, or a pair `(re,im)`.
fn entry(word: &str, line: usize) -> Result<Entry> {
    let pair = word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    let entry = match pair {
        Some((real, imaginary)) => Entry::of_parts(real, imaginary),
        None => plain_decimal(word).map(Entry::real),
    };
    let cause = || format!("`{}` is not a finite number", quoted(word));
    entry.map_or_else(|| refuse_line(line, cause(), "write entries like `1.5` or `(1.5,-2)`"), Ok)
}

impl Header<'_> {
    fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |own| own.0 == key).map(|own| own.1)
    }

    fn value(&self, key: &str) -> Result<&str> {
        self.values(key).next().ok_or_else(|| damaged(&format!("its header has no `{key}`")))
    }

    fn number(&self, key: &str) -> Result<usize> {
        natural(self.value(key)?).ok_or_else(|| damaged(&format!("its `{key}` is not a count")))
    }

    /// The layout and the size. Where the header gives `ndims`, the sizes are on the first of the lines.
    fn shape<'a>(&self, lines: &mut impl Iterator<Item = Line<'a>>) -> Result<(Layout, usize)> {
        let kind = self.value("type")?;
        let words = kind.split_whitespace().filter(|word| !is_among(word, NUMBER_TYPES));
        let sized =
            |layout| Ok((layout, square_size(self.number("rows")?, self.number("columns")?)?));
        let shape = match words.collect::<Vec<_>>()[..] {
            [] | ["scalar"] => Ok((Layout::Rows, 1)),
            ["matrix"] if self.value("ndims").is_ok() => {
                array_size(lines.next()).map(|size| (Layout::Columns, size))
            }
            ["matrix"] => sized(Layout::Rows),
            ["diagonal", "matrix"] => sized(Layout::Diagonal),
            ["sparse", "matrix"] => sized(Layout::Sparse),
            ["permutation", "matrix"] => self.permutation(),
            _ => {
                let cause = format!("the file holds a value of Octave's type `{}`", quoted(kind));
                return reject(cause, "save one square matrix of numbers");
            }
        };
        self.check_alone().and(shape)
    }

    fn permutation(&self) -> Result<(Layout, usize)> {
        let layout = match self.value("orient")? {
            "c" => Layout::ColumnPermutation,
            "r" => Layout::RowPermutation,
            _ => return Err(damaged("its `orient` is neither `c` nor `r`")),
        };
        let size = self.number("size")?;
        Ok((layout, square_size(size, size)?))
    }

    fn check_alone(&self) -> Result<()> {
        let [first, second] = self.values("name").take(2).collect::<Vec<_>>()[..] else {
            return Ok(());
        };
        let (first, second) = (quoted(first), quoted(second));
        let cause = format!("the file holds more than one variable: `{first}` and `{second}`");
        reject(cause, "save each matrix in a file of its own")
    }
}

/// Reads the size from the line that lists the length of each dimension.
fn array_size(line: Option<Line>) -> Result<usize> {
    let (number, line) = line.ok_or_else(|| damaged("it ends before its sizes"))?;
    match line.split_whitespace().map(natural).collect::<Vec<_>>()[..] {
        [Some(rows), Some(columns)] => square_size(rows, columns),
        _ => {
            let cause = format!("the array has the sizes `{}`", quoted(line.trim()));
            refuse_line(number, cause, "save a square array of two dimensions")
        }
    }
}

impl Layout {
    /// The positions and texts of the entries on a line. `done` is the number of earlier lines of
    /// entries.
    fn entries<'a>(
        self,
        grid: &Grid,
        size: usize,
        done: usize,
        line: Line<'a>,
    ) -> Result<Vec<(Place, &'a str)>> {
        let words: Vec<&str> = line.1.split_whitespace().take(size + SPARSE_WORDS).collect();
        let index = words.first().and_then(|word| grid.index(word));
        Ok(match (self, &words[..], index) {
            (Self::Rows, ..) if words.len() == size => {
                (0..size).map(|column| (done, column)).zip(words).collect()
            }
            (Self::Columns, &[word], _) => vec![((done % size, done / size), word)],
            (Self::Diagonal, &[word], _) => vec![((done, done), word)],
            (Self::Sparse, &[_, _, word], _) => vec![(grid.place(line, &words)?, word)],
            (Self::ColumnPermutation, [_], Some(row)) => vec![((row, done), "1")],
            (Self::RowPermutation, [_], Some(column)) => vec![((done, column), "1")],
            _ => {
                let cause = format!("`{}` does not fit the type and size above it", quoted(line.1));
                return refuse_line(line.0, cause, SAVE_AGAIN);
            }
        })
    }
}
