//! Decodes the bytes of a file into text.

use crate::error::{ParseError, reject};
use crate::limits::MAX_INPUT_BYTES;

pub(crate) fn check_length(bytes: usize) -> Result<(), ParseError> {
    if bytes > MAX_INPUT_BYTES {
        let bound = format!("{} MiB", MAX_INPUT_BYTES >> 20);
        return Err(ParseError::limit(
            "the size of the input",
            bound,
            "give the curve alone, factored if possible",
        ));
    }
    Ok(())
}

/// The text of a file, and a note if its encoding was guessed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The text, without a byte-order mark.
    pub text: String,
    /// A sentence for the user, if the encoding had to be assumed.
    pub note: Option<String>,
}

/// Decodes the contents of a text file, dropping any byte-order mark.
///
/// UTF-8 and UTF-16 are read with or without a mark, UTF-32 with one. Other text that is mostly ASCII
/// is read as Windows-1252, with a note.
///
/// # Errors
/// Fails on binary data, on damaged Unicode text, and on more than [`MAX_INPUT_BYTES`] bytes.
///
/// ```
/// let decoded = notation::decode(b"w\xb2 - z")?;
/// assert_eq!(decoded.text, "w² - z");
/// assert!(decoded.note.unwrap().contains("Windows-1252"));
/// # Ok::<(), notation::ParseError>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Decoded, ParseError> {
    check_length(bytes.len())?;
    decode_any_length(bytes)
}

/// Like [`decode`], but returns only the text.
///
/// # Errors
/// Fails where [`decode`] does.
///
/// ```
/// use notation::decode_text;
/// assert_eq!(decode_text(b"\xff\xfew\0-\0z\0").unwrap(), "w-z");
/// assert!(decode_text(b"\x89PNG\r\n\x1a\n").is_err());
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String, ParseError> {
    decode(bytes).map(|decoded| decoded.text)
}

/// Like [`decode`], but without the limit on the length.
pub(crate) fn decode_any_length(bytes: &[u8]) -> Result<Decoded, ParseError> {
    unicode(bytes).map(|text| Decoded { text, note: None }).or_else(|refusal| {
        let note = "the file is not UTF-8, so Windows-1252 was assumed";
        Ok(Decoded { text: windows_1252(bytes).ok_or(refusal)?, note: Some(note.into()) })
    })
}

/// The characters of the bytes from 0x80 to 0x9f. The five unassigned bytes stay control characters.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"];

/// Decodes the bytes as Windows-1252, if that encoding is plausible.
fn windows_1252(bytes: &[u8]) -> Option<String> {
    let marked = BYTE_ORDER_MARKS.iter().any(|mark| bytes.starts_with(mark));
    let mostly_ascii = 2 * bytes.iter().filter(|byte| byte.is_ascii()).count() >= bytes.len();
    if marked || !mostly_ascii || shows_utf8(bytes) {
        return None;
    }
    let character = |&byte: &u8| {
        let special = byte.checked_sub(0x80).and_then(|at| WINDOWS_1252.chars().nth(at.into()));
        Some(special.unwrap_or(byte.into())).filter(|c| !c.is_control() || c.is_ascii_whitespace())
    };
    bytes.iter().map(character).collect()
}

/// Whether the bytes contain a multi-byte UTF-8 character, complete or truncated by the end of the
/// file.
fn shows_utf8(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
        || bytes.utf8_chunks().last().is_some_and(|chunk| chunk.invalid().len() > 1)
}

fn unicode(bytes: &[u8]) -> Result<String, ParseError> {
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    // Most characters of a formula are ASCII, whose high byte in UTF-16 is zero.
    let high_bytes_at = |parity: usize| zeros(parity) > bytes.len() / 8 + 2 * zeros(1 - parity);
    let damaged = |bits| format!("it looks like UTF-{bits}, but is damaged or cut short");
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes).ok_or(damaged(32)),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes).ok_or(damaged(32)),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes).ok_or(damaged(16)),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes).ok_or(damaged(16)),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        _ if high_bytes_at(1) => utf16(bytes, u16::from_le_bytes).ok_or(damaged(16)),
        _ if high_bytes_at(0) => utf16(bytes, u16::from_be_bytes).ok_or(damaged(16)),
        _ => utf8(bytes),
    };
    let why = match text {
        Ok(text) if !text.contains('\0') => return Ok(text),
        Ok(_) => "it holds a NUL character".into(),
        Err(why) => why,
    };
    reject(format!("the input is not Unicode text: {why}"), "save it as plain text in UTF-8")
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line =
            1 + bytes.iter().take(error.valid_up_to()).filter(|&&byte| byte == b'\n').count();
        format!("line {line} is not valid UTF-8")
    })
}

/// The text of UTF-16, or `None` if it is damaged or truncated.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

/// The text of UTF-32, or `None` if it is damaged or truncated.
fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}
