//! NumPy's `.npy` format, versions 1 to 3.

use super::entry::Entry;
use super::matrix::{MatrixFile, square_size};
use crate::error::{ParseError, Result, quoted, reject};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bool,
    Signed,
    Unsigned,
    Float,
    Complex,
}

/// The type of an entry, which NumPy calls a dtype.
struct DataType {
    kind: Kind,
    bytes: usize,
    big_endian: bool,
}

/// Reads what follows [`MAGIC`].
pub(super) fn read(bytes: &[u8]) -> Result<MatrixFile> {
    let (header, data) = split_header(bytes)?;
    let data_type = DataType::parse(value(header, "descr")?)?;
    let size = size(value(header, "shape")?)?;
    let (row_step, column_step) = match value(header, "fortran_order")? {
        order if order.starts_with("False") => (size, 1),
        order if order.starts_with("True") => (1, size),
        _ => return Err(damaged("its `fortran_order` is neither `True` nor `False`")),
    };
    let needed = size * size * data_type.bytes;
    if data.len() != needed {
        return Err(damaged(&format!("it has {} bytes of data instead of {needed}", data.len())));
    }
    let entry = |row: usize, column: usize| {
        let start = (row * row_step + column * column_step) * data_type.bytes;
        finite(data_type.entry(&data[start..start + data_type.bytes]), row, column)
    };
    let row = |row| (0..size).map(|column| entry(row, column)).collect();
    let rows = (0..size).map(row).collect::<Result<_>>()?;
    Ok(MatrixFile { rows, notes: Vec::from_iter(data_type.note()) })
}

fn damaged(why: &str) -> ParseError {
    let advice = "save the one matrix again with `numpy.save`";
    ParseError::new(format!("the `.npy` file is damaged: {why}"), advice)
}

/// The header, which is a Python dictionary, and the data.
fn split_header(bytes: &[u8]) -> Result<(&str, &[u8])> {
    let parts = match *bytes {
        [1, 0, a, b, ref rest @ ..] => rest.split_at_checked(u16::from_le_bytes([a, b]).into()),
        [2 | 3, 0, a, b, c, d, ref rest @ ..] => {
            rest.split_at_checked(u32::from_le_bytes([a, b, c, d]) as usize)
        }
        [major, minor, ..] if !matches!((major, minor), (1..=3, 0)) => {
            let cause = format!("version {major}.{minor} of the `.npy` format is not read");
            return reject(cause, "save the matrix in version 1, 2 or 3");
        }
        _ => None,
    };
    let (header, data) = parts.ok_or_else(|| damaged("its header is cut short"))?;
    Ok((str::from_utf8(header).map_err(|_| damaged("its header is not text"))?, data))
}

/// The rest of the header, starting at the value of `key`.
fn value<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let after = header.split_once(key).map(|(_, rest)| rest.trim_start_matches(['\'', '"', ' ']));
    let value = after.and_then(|rest| rest.strip_prefix(':'));
    value.map(str::trim_start).ok_or_else(|| damaged(&format!("its header has no `{key}`")))
}

fn size(value: &str) -> Result<usize> {
    let tuple = value.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let (shape, _) = tuple.ok_or_else(|| damaged("its `shape` is not a tuple"))?;
    // Python 2 wrote `3L`.
    let length = |text: &str| text.trim_matches([' ', ',', 'L']).parse().ok();
    match shape.split_once(',').and_then(|(rows, columns)| length(rows).zip(length(columns))) {
        Some((rows, columns)) => square_size(rows, columns),
        None => reject(
            format!("the array has the shape ({})", quoted(shape)),
            "save a square array of two dimensions",
        ),
    }
}

fn finite(entry: Entry, row: usize, column: usize) -> Result<String> {
    let text = entry.text();
    let fault = match entry.imaginary.iter().fold(entry.real, |all, part| all + part) {
        parts if parts.contains("NaN") => "NaN",
        parts if parts.contains("inf") => "infinite",
        _ => return Ok(text),
    };
    let cause = format!("the entry in row {}, column {} is {fault}", row + 1, column + 1);
    reject(cause, "give finite numbers")
}

impl DataType {
    fn parse(value: &str) -> Result<Self> {
        let name = value.strip_prefix(['\'', '"']).and_then(|rest| rest.split(['\'', '"']).next());
        let name = name.ok_or_else(|| unread("records with named fields"))?;
        let (order, code) = name.split_at_checked(1).unwrap_or_default();
        let (kind, bytes) = match code.split_at_checked(1).unwrap_or_default() {
            ("b", bytes @ "1") => (Kind::Bool, bytes),
            ("i", bytes @ ("1" | "2" | "4" | "8")) => (Kind::Signed, bytes),
            ("u", bytes @ ("1" | "2" | "4" | "8")) => (Kind::Unsigned, bytes),
            ("f", bytes @ ("4" | "8")) => (Kind::Float, bytes),
            ("c", bytes @ ("8" | "16")) => (Kind::Complex, bytes),
            ("f", "2") => return Err(unread("float16 numbers")),
            ("f" | "c", "12" | "16" | "24" | "32") => return Err(unread("long doubles")),
            ("O", _) => return Err(unread("Python objects")),
            ("U" | "S", _) => return Err(unread("strings")),
            _ => return Err(unread(&format!("entries of the type `{}`", quoted(name)))),
        };
        match (order, bytes.parse()) {
            ("<" | ">", Ok(bytes)) | ("|", Ok(bytes @ 1)) => {
                Ok(Self { kind, bytes, big_endian: order == ">" })
            }
            _ => Err(damaged("its header gives no byte order")),
        }
    }

    fn entry(&self, bytes: &[u8]) -> Entry {
        let spare_bits = 64_usize.saturating_sub(8 * bytes.len());
        match self.kind {
            Kind::Bool => Entry::real(self.bits(bytes).min(1).to_string()),
            Kind::Unsigned => Entry::real(self.bits(bytes).to_string()),
            Kind::Signed => {
                Entry::real(((self.bits(bytes) << spare_bits) as i64 >> spare_bits).to_string())
            }
            Kind::Float => Entry::real(self.float(bytes)),
            Kind::Complex => {
                let (real, imaginary) = bytes.split_at(bytes.len() / 2);
                Entry { real: self.float(real), imaginary: Some(self.float(imaginary)) }
            }
        }
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
    }

    /// The shortest decimal that reads back as the float, or `NaN` or `inf`.
    fn float(&self, bytes: &[u8]) -> String {
        if bytes.len() == size_of::<f32>() {
            format!("{:?}", f32::from_bits(self.bits(bytes) as u32))
        } else {
            format!("{:?}", f64::from_bits(self.bits(bytes)))
        }
    }

    fn note(&self) -> Option<String> {
        let bits = match self.kind {
            Kind::Bool => return Some("true was read as 1 and false as 0".into()),
            Kind::Signed | Kind::Unsigned => return None,
            Kind::Float => 8 * self.bytes,
            Kind::Complex => 4 * self.bytes,
        };
        Some(format!(
            "each {bits}-bit float was replaced by the shortest decimal that reads back as it"
        ))
    }
}

fn unread(what: &str) -> ParseError {
    let advice = "convert it with `.astype(float)` or `.astype(complex)` before saving";
    ParseError::new(format!("the array holds {what}"), advice)
}
