//! What can go wrong with an artifact or its file.

use std::io;
use std::path::{Path, PathBuf};

/// The version of both envelopes that this build writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

/// Why an artifact could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The bytes are in neither encoding.
    #[error(
        "not a roc artifact: expected the binary format, or JSON with \"format\": \"roc-artifact\""
    )]
    NotAnArtifact,
    /// The artifact ends early.
    #[error("the artifact is truncated: copy or compute it again")]
    Truncated,
    /// The bytes differ from those that were written.
    #[error("the artifact was altered and fails its checksum: copy or compute it again")]
    Altered,
    /// A later release wrote the artifact.
    #[error(
        "the artifact has format version {found}, newer than this roc's {FORMAT_VERSION}: upgrade roc"
    )]
    NewerVersion {
        /// The version that the artifact states.
        found: u64,
    },
    /// The artifact holds something other than what was asked for.
    #[error("expected an artifact of kind {expected:?}, found one of kind {found:?}")]
    WrongKind {
        /// The kind asked for.
        expected: &'static str,
        /// The kind that the artifact states.
        found: String,
    },
    /// The content does not have the shape that its kind requires.
    #[error("the artifact is malformed: {}", on_one_line(.0))]
    Malformed(String),
    /// The value has no representation in the chosen encoding.
    #[error("the artifact cannot be encoded: {0}")]
    Unencodable(String),
    /// The file is past the size limit.
    #[error("{} is larger than the limit of {limit} bytes", path.display())]
    TooLarge {
        /// The file.
        path: PathBuf,
        /// The limit in bytes.
        limit: u64,
    },
    /// The operating system refused to read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file or directory.
        path: PathBuf,
        /// The refusal.
        cause: io::Error,
    },
    /// The operating system refused to write or remove.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file or directory.
        path: PathBuf,
        /// The refusal.
        cause: io::Error,
    },
}

/// Escapes the unprintable characters of a message, which may quote the file.
fn on_one_line(complaint: &str) -> String {
    let shown =
        |c: char| if c.is_ascii_graphic() { c.into() } else { c.escape_debug().to_string() };
    complaint.chars().map(shown).collect()
}

#[doc(hidden)]
impl StoreError {
    pub fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Read { path: path.to_owned(), cause }
    }

    pub fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Write { path: path.to_owned(), cause }
    }

    /// Accepts the format versions that this build reads.
    pub fn check_version(found: u64) -> Result<(), Self> {
        match found {
            0 => Err(Self::Malformed("format versions start at 1".into())),
            _ if found > u64::from(FORMAT_VERSION) => Err(Self::NewerVersion { found }),
            _ => Ok(()),
        }
    }
}
