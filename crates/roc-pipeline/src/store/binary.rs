//! The binary envelope. Integers are little-endian.
//!
//! | Bytes | Field |
//! | --- | --- |
//! | 8 | magic, `89 52 4F 43 0D 0A 1A 0A` |
//! | 4 | format version |
//! | 1 | length k of the kind |
//! | k | kind, in UTF-8 |
//! | 8 | length n of the payload |
//! | 32 | BLAKE3 of every other field, in order |
//! | n | payload |

use std::cmp::Ordering;

use super::{StoreError, VERSION};

/// As in PNG, the bytes around the name reveal a transfer in text mode.
const MAGIC: &[u8; 8] = b"\x89ROC\r\n\x1a\n";

/// Whether `bytes` start as a binary artifact does, even if they are only a prefix of its magic number.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(MAGIC).all(|(found, expected)| found == expected)
}

/// The envelope around the payload that `append` writes.
pub(super) fn seal(
    kind: &str,
    append: impl FnOnce(&mut Vec<u8>) -> Result<(), StoreError>,
) -> Result<Vec<u8>, StoreError> {
    let kind_length = u8::try_from(kind.len())
        .map_err(|_| StoreError::Unencodable("its kind is longer than 255 bytes".into()))?;
    let mut bytes = [MAGIC, &VERSION.to_le_bytes()[..], &[kind_length], kind.as_bytes()].concat();
    let length_at = bytes.len();
    let checksum_at = length_at + size_of::<u64>();
    let payload_at = checksum_at + blake3::OUT_LEN;
    bytes.resize(payload_at, 0);
    append(&mut bytes)?;
    let length = (bytes.len() - payload_at) as u64;
    bytes[length_at..checksum_at].copy_from_slice(&length.to_le_bytes());
    let sum = checksum(&bytes[..checksum_at], &bytes[payload_at..]);
    bytes[checksum_at..payload_at].copy_from_slice(&sum);
    Ok(bytes)
}

/// The kind and the payload of an intact envelope, given bytes that this module [`recognises`].
pub(super) fn open(bytes: &[u8]) -> Result<(String, &[u8]), StoreError> {
    let mut rest = bytes;
    take::<{ MAGIC.len() }>(&mut rest)?;
    // Before anything else, since a later version may lay out the rest differently.
    StoreError::check_version(u32::from_le_bytes(take(&mut rest)?).into())?;
    let [kind_length] = take(&mut rest)?;
    let kind = rest.split_off(..usize::from(kind_length)).ok_or(StoreError::Truncated)?;
    let length = u64::from_le_bytes(take(&mut rest)?);
    let header = &bytes[..bytes.len() - rest.len()];
    let sum = take(&mut rest)?;
    match (rest.len() as u64).cmp(&length) {
        Ordering::Less => Err(StoreError::Truncated),
        Ordering::Equal if checksum(header, rest) == sum => {
            Ok((String::from_utf8_lossy(kind).into_owned(), rest))
        }
        _ => Err(StoreError::Altered),
    }
}

fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], StoreError> {
    let (field, tail) = rest.split_first_chunk().ok_or(StoreError::Truncated)?;
    *rest = tail;
    Ok(*field)
}

fn checksum(header: &[u8], payload: &[u8]) -> [u8; blake3::OUT_LEN] {
    blake3::Hasher::new().update(header).update(payload).finalize().into()
}
