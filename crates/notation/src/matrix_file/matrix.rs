//! The matrix that every format is read into, and the errors that the formats share.

use crate::error::{ParseError, Result, reject};

/// The largest number of rows, and of columns, of a matrix in a file.
pub const MAX_MATRIX_SIZE: usize = 500;

/// A matrix that was read from a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixFile {
    /// A square matrix. Each entry is a text that [`number`](crate::number) reads: `-2.5e-1`, `1/3`,
    /// `(1.5)+(-2)*I`, or a sum of such in brackets.
    pub rows: Vec<Vec<String>>,
    /// Notes, in lower case and without a full stop. They say how floating-point entries were made
    /// exact, and name every line, column or cell that was skipped.
    pub notes: Vec<String>,
}

pub(super) fn too_large() -> ParseError {
    let bound = format!("{MAX_MATRIX_SIZE} by {MAX_MATRIX_SIZE}");
    ParseError::limit("the size of the matrix", bound, "give a smaller matrix")
}

/// The size of a matrix of this shape, if it is square, not empty and within the limit.
pub(super) fn square_size(rows: usize, columns: usize) -> Result<usize> {
    if rows.max(columns) > MAX_MATRIX_SIZE {
        return Err(too_large());
    }
    if rows != columns || rows == 0 {
        let cause = format!("the matrix is {rows} by {columns}");
        return reject(cause, "give a square matrix with at least one entry");
    }
    Ok(rows)
}

/// Refuses the file at a line.
pub(super) fn refuse_line<T>(
    line: usize,
    cause: impl std::fmt::Display,
    advice: &str,
) -> Result<T> {
    reject(format!("line {line}: {cause}"), advice)
}
