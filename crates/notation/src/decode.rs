//! From the bytes of a file to text.

use crate::error::ParseError;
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

/// Decodes the contents of a text file, dropping any byte-order mark.
///
/// UTF-8 and UTF-16 are read with or without a mark, UTF-32 with one.
///
/// # Errors
/// Any other encoding, binary data, or more than [`MAX_INPUT_BYTES`] bytes.
///
/// ```
/// use notation::decode_text;
/// assert_eq!(decode_text(b"\xff\xfew\0-\0z\0").unwrap(), "w-z");
/// assert!(decode_text(b"w\xb2 - z").is_err());
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String, ParseError> {
    check_length(bytes.len())?;
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    // Most characters of a formula are ASCII, whose high byte in UTF-16 is zero.
    let high_bytes_at = |parity: usize| zeros(parity) > bytes.len() / 8 + 2 * zeros(1 - parity);
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        _ if high_bytes_at(1) => utf16(bytes, u16::from_le_bytes),
        _ if high_bytes_at(0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    text.and_then(|text| {
        if text.contains('\0') { Err("it holds a NUL character".into()) } else { Ok(text) }
    })
    .map_err(|why| {
        ParseError::new(
            format!("the input is not Unicode text: {why}"),
            "save it as plain text in UTF-8",
        )
    })
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line =
            1 + bytes.iter().take(error.valid_up_to()).filter(|&&byte| byte == b'\n').count();
        format!("line {line} is not valid UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> =
        char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| "it looks like UTF-16, but is damaged or cut short".into())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| "it looks like UTF-32, but is damaged or cut short".into())
}
