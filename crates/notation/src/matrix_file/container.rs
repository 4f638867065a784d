//! Recognises, by their first bytes, the file formats that may hold a matrix but are not supported.

use crate::error::{Result, reject};

const UNPACK: &str = "unpack it, or save the one matrix as CSV or with `numpy.save`";
const SAVE_AS_TEXT: &str = "save the one matrix as text: with `writematrix(A, 'A.csv')` in MATLAB, or \
    `save -text A.txt A` in Octave";

/// The magic bytes of each format, its description, and the advice for the user.
const CONTAINERS: [(&[u8], &str, &str); 9] = [
    (b"PK\x03\x04", "a zip archive, such as `.npz`, `.xlsx` or `.ods`", UNPACK),
    (b"\x1f\x8b", "compressed with gzip", UNPACK),
    (b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (b"\xd0\xcf\x11\xe0", "an `.xls` workbook", UNPACK),
    (b"\x89HDF", "an HDF5 file, which some `.mat` files are", UNPACK),
    (b"HDF5-based Julia", "a `.jld2` file", UNPACK),
    (b"Julia data file", "a `.jld` file", UNPACK),
    (b"Octave-1-L", "a `.mat` file in Octave's binary format", SAVE_AS_TEXT),
    (b"Octave-1-B", "a `.mat` file in Octave's binary format", SAVE_AS_TEXT),
];

/// From version 5 on, a `.mat` file has its version and byte order after this many bytes of description.
const MAT_DESCRIPTION: usize = 124;
const MAT_VERSIONS: [&[u8]; 4] = [b"\0\x01IM", b"\x01\0MI", b"\0\x02IM", b"\x02\0MI"];

/// The size of the header of a version 4 `.mat` file: the type, rows, columns, complex flag and
/// length of the name.
const MAT_4_HEADER: usize = 5 * size_of::<u32>();
/// A bound on the type in that header, which has four decimal digits and starts with at most 4.
const MAT_4_TYPES: usize = 5000;

/// Refuses a file in an unsupported format, naming the format.
pub(super) fn check(bytes: &[u8]) -> Result<()> {
    let known = CONTAINERS.iter().find(|(magic, ..)| bytes.starts_with(magic));
    let (kind, advice) = match known {
        Some(&(_, kind, advice)) => (kind, advice),
        None if is_mat(bytes) => ("a `.mat` file", SAVE_AS_TEXT),
        None => return Ok(()),
    };
    reject(format!("the file is {kind}"), advice)
}

fn is_mat(bytes: &[u8]) -> bool {
    let (description, rest) = bytes.split_at(bytes.len().min(MAT_DESCRIPTION));
    let description = String::from_utf8_lossy(description);
    let names_itself = matches!(
        description.splitn(3, ' ').collect::<Vec<_>>()[..],
        ["MATLAB", _, rest] if rest.starts_with("MAT-file")
    );
    names_itself
        || MAT_VERSIONS.iter().any(|version| rest.starts_with(version))
        || [u32::from_le_bytes, u32::from_be_bytes].into_iter().any(|read| is_mat_4(bytes, read))
}

/// Whether the bytes are a version 4 `.mat` file. That version has no magic bytes, so the whole
/// header must be plausible.
fn is_mat_4(bytes: &[u8], read: fn([u8; 4]) -> u32) -> bool {
    let Some((header, rest)) = bytes.split_at_checked(MAT_4_HEADER) else { return false };
    let fields: Vec<usize> = header.as_chunks().0.iter().map(|&own| read(own) as usize).collect();
    let [0..MAT_4_TYPES, _, _, 0 | 1, length] = fields[..] else { return false };
    matches!(rest.get(..length), Some([name @ .., 0]) if name.iter().all(u8::is_ascii_graphic))
}
