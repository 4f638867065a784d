//! Reads a square matrix from a file: Matrix Market, NumPy's `.npy`, Octave's text, a list of rows, or a table of text.
//!
//! A file with two readings is refused, and whatever is skipped is named in a note.

mod container;
mod entry;
mod grid;
mod lines;
mod market;
mod matrix;
mod npy;
mod octave;
mod table;

pub use matrix::{MAX_MATRIX_SIZE, MatrixFile};

use crate::decode::decode_any_length;
use crate::error::{ParseError, Result};

/// The longest matrix file, in bytes. It is enough for the largest complex matrix as
/// `numpy.savetxt` writes it.
pub const MAX_MATRIX_BYTES: usize = 32 << 20;

/// Reads a real or complex square matrix, detecting the format from the content: Matrix Market,
/// NumPy's `.npy`, Octave's text, a list of rows in brackets, or a table separated by commas,
/// semicolons, tabs or spaces.
///
/// # Errors
/// Fails if the file is damaged, has two readings, holds no square matrix, or exceeds
/// [`MAX_MATRIX_SIZE`] or [`MAX_MATRIX_BYTES`].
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
        text if market::find_banner(text).is_some() => market::read,
        text if octave::has_header(text) => octave::read,
        text if table::is_list(text) => table::read_list,
        _ => table::read,
    };
    let mut matrix = read(&decoded.text)?;
    if matrix.rows.iter().flatten().any(|entry| entry.contains(['.', 'e'])) {
        matrix.notes.push("decimals were read exactly as written, so 0.1 is 1/10".into());
    }
    matrix.notes.extend(decoded.note);
    Ok(matrix)
}
