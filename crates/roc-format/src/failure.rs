//! The reasons why a question may have no answer.

use crate::StoreError;
use std::fmt::Display;
use std::path::Path;

/// An answer, or why there is none.
pub type Result<T> = std::result::Result<T, Failure>;

/// Why a question has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// A stage refused, or ran out of its budget.
    #[error(transparent)]
    Mathematics(#[from] mpcore::Error),
    /// A file could not be read or written.
    #[error(transparent)]
    Store(#[from] StoreError),
    /// The text of the centre is not a point.
    #[error("in the centre: {0}")]
    Centre(mpcore::Error),
    /// An option or a supplied artifact is at fault.
    #[error("{0}")]
    Input(String),
    /// The question needs something that stayed undecided.
    #[error("undecided: {0}")]
    Undecided(String),
}

impl Failure {
    /// Whether a larger budget might give an answer.
    pub fn is_undecided(&self) -> bool {
        matches!(self, Self::Mathematics(mpcore::Error::Undecided(..)) | Self::Undecided(_))
    }

    /// Whether the question, and not the computation or the machine, is at fault.
    pub fn is_bad_input(&self) -> bool {
        use mpcore::Error::{Invalid, Limit, Parse};
        match self {
            Self::Mathematics(error) => matches!(error, Parse(_) | Invalid(_) | Limit(_)),
            Self::Store(StoreError::Write { .. } | StoreError::Unencodable(_)) => false,
            Self::Store(_) | Self::Input(_) | Self::Centre(_) => true,
            Self::Undecided(_) => false,
        }
    }

    /// The failure for a file that cannot be accepted.
    pub fn of_file(path: &Path, cause: impl Display) -> Self {
        Self::Input(format!("{}: {cause}", path.display()))
    }
}
