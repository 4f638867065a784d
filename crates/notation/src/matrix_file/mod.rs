//! Reads a square matrix from a file: Matrix Market, NumPy's `.npy`, Octave's text, a list of rows, or a table of text.
//!
//! A file with two readings is refused, and whatever is skipped is named in a note.

mod container;
mod entry;
mod grid;
mod lines;
mod market;
mod npy;
mod octave;
mod table;

use crate::decode::decode_any_length;
use crate::error::{ParseError, Result};

/// The most rows, and the most columns, of a matrix in a file.
pub const MAX_MATRIX_SIZE: usize = 500;

/// The longest matrix file, in bytes. It holds the largest complex matrix as `numpy.savetxt` writes it.
pub const MAX_MATRIX_BYTES: usize = 32 << 20;

const EXACT_DECIMALS: &str = "decimals were read exactly as written, so 0.1 is 1/10";

/// A matrix as a file gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixFile {
    /// A square matrix. Each entry is a text that [`number`](crate::number) reads: `-2.5e-1`, `1/3`,
    /// `(1.5)+(-2)*I`, or a sum of such in brackets.
    pub rows: Vec<Vec<String>>,
    /// Sentences (lower case, no full stop): how floating-point entries were made exact, and every
    /// line, column or cell that was skipped.
    pub notes: Vec<String>,
}

/// Reads a real or complex square matrix, telling the format from the content: Matrix Market, NumPy's
/// `.npy`, Octave's text, a list of rows in brackets, or a table separated by commas, semicolons, tabs or spaces.
///
/// # Errors
/// A file that is damaged, has two readings, holds no square matrix, or is past [`MAX_MATRIX_SIZE`] or
/// [`MAX_MATRIX_BYTES`].
///
/// ```
/// let matrix = notation::matrix_file(b"a;b\n0,5;1/3\n1-2j;4\n")?;
/// assert_eq!(matrix.rows, [["0.5", "1/3"], ["(1)+(-2)*I", "4"]]);
/// assert!(matrix.notes[0].contains("line 1 was skipped"));
/// assert!(notation::matrix_file(b"1,234;0\n0;1\n").is_err());
/// # Ok::<(), notation::ParseError>(())
/// ```
pub fn matrix_file(bytes: &[u8]) -> Result<MatrixFile> {
    if bytes.len() > MAX_MATRIX_BYTES {
        let bound = format!("{} MiB", MAX_MATRIX_BYTES >> 20);
        return Err(ParseError::limit("the size of the file", bound, "give a smaller matrix"));
    }
    if let Some(rest) = bytes.strip_prefix(npy::MAGIC) {
        return npy::read(rest);
    }
    container::check(bytes)?;
    let decoded = decode_any_length(bytes)?;
    let read = match &decoded.text {
        text if market::has_banner(text) => market::read,
        text if octave::has_header(text) => octave::read,
        text if table::is_list(text) => table::read_list,
        _ => table::read,
    };
    let mut matrix = read(&decoded.text)?;
    matrix.notes.extend(decoded.note);
    Ok(matrix)
}

fn too_large() -> ParseError {
    let bound = format!("{MAX_MATRIX_SIZE} by {MAX_MATRIX_SIZE}");
    ParseError::limit("the size of the matrix", bound, "give a smaller matrix")
}

/// The size of a matrix of this shape, if it is square, not empty and within the limit.
fn square_size(rows: usize, columns: usize) -> Result<usize> {
    if rows.max(columns) > MAX_MATRIX_SIZE {
        return Err(too_large());
    }
    if rows != columns || rows == 0 {
        let cause = format!("the matrix is {rows} by {columns}");
        return Err(ParseError::new(cause, "give a square matrix with at least one entry"));
    }
    Ok(rows)
}

/// Refuses the file at a line.
fn refuse_line<T>(line: usize, cause: impl std::fmt::Display, advice: &str) -> Result<T> {
    Err(ParseError::new(format!("line {line}: {cause}"), advice))
}
