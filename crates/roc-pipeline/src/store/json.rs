//! The JSON envelope: `{"format": "roc-artifact", "version": 1, "kind": "...", "data": ...}`.
//!
//! It has no checksum, since other programs and people are meant to write it.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{StoreError, VERSION};

pub(crate) const FORMAT: &str = "roc-artifact";

/// Whether `bytes` start as a JSON object does.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    text(bytes).trim_ascii_start().starts_with(b"{")
}

/// The envelope around `data`, indented and with a final newline.
pub(super) fn seal(kind: &str, data: &impl Serialize) -> Result<Vec<u8>, StoreError> {
    #[derive(Serialize)]
    struct Envelope<'a, T> {
        format: &'a str,
        version: u32,
        kind: &'a str,
        data: T,
    }
    let mut bytes =
        serde_json::to_vec_pretty(&Envelope { format: FORMAT, version: VERSION, kind, data })
            .map_err(|cause| StoreError::Unencodable(cause.to_string()))?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// The kind of a well-formed envelope. Its data is skipped, not stored.
pub(super) fn kind(bytes: &[u8]) -> Result<String, StoreError> {
    #[derive(Deserialize)]
    struct Header {
        format: Option<String>,
        version: Option<u64>,
        kind: Option<String>,
    }
    let missing = |field| StoreError::Malformed(format!("missing field `{field}`"));
    let names_format = || bytes.windows(FORMAT.len()).any(|window| window == FORMAT.as_bytes());
    // The parser calls this an invalid number, not an early end.
    let ends_inside_number = bytes.last().is_some_and(|last| b"+-.eE".contains(last));
    let header = match serde_json::from_slice::<Header>(text(bytes)) {
        Ok(header) if header.format.as_deref() == Some(FORMAT) => header,
        Err(cause) if cause.is_eof() || (ends_inside_number && names_format()) => {
            return Err(StoreError::Truncated);
        }
        Err(cause) if names_format() => return Err(StoreError::Malformed(cause.to_string())),
        _ => return Err(StoreError::NotAnArtifact),
    };
    StoreError::check_version(header.version.ok_or_else(|| missing("version"))?)?;
    header.kind.ok_or_else(|| missing("kind"))
}

/// The data of an envelope. The parser refuses more than 128 levels of nesting.
pub(super) fn data<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, StoreError> {
    #[derive(Deserialize)]
    struct Body<T> {
        data: T,
    }
    serde_json::from_slice::<Body<T>>(text(bytes))
        .map(|body| body.data)
        .map_err(|cause| StoreError::Malformed(cause.to_string()))
}

fn text(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}
