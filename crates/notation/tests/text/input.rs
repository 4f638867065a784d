//! Encodings, and input that is too large to parse.

use crate::common::read_curve;
use notation::decode_text;
use notation::limits::MAX_INPUT_BYTES;

#[test]
fn encodings() {
    let text = "𝑤² − z + 1\r\n";
    let marked = format!("\u{feff}{text}");
    let mut files: Vec<Vec<u8>> = [u32::to_le_bytes, u32::to_be_bytes]
        .map(|bytes| marked.chars().map(u32::from).flat_map(bytes).collect())
        .into();
    for source in [text, &marked] {
        files.push(source.into());
        files.extend(
            [u16::to_le_bytes, u16::to_be_bytes]
                .map(|bytes| source.encode_utf16().flat_map(bytes).collect()),
        );
    }
    for file in files {
        assert_eq!(decode_text(&file).unwrap(), text);
    }
    for file in [&b"caf\xc3\xa9 caf\xe9"[..], b"\xff\xfew\0-", b"\xff\xfe\x00\xd8", b"\0\0\0\0"] {
        assert!(decode_text(file).unwrap_err().to_string().contains("UTF-8"));
    }
}

#[test]
fn past_a_limit() {
    let cases = [
        format!("w - {}", "9".repeat(20_001)),
        format!("{}w", "(".repeat(100_000)),
        format!("w{}", "^1".repeat(100_000)),
        format!("w - {}1", "√".repeat(100_000)),
        "w".repeat(100),
        " ".repeat(MAX_INPUT_BYTES + 1),
    ];
    for case in cases {
        let error = read_curve(&case).map(drop).expect_err(&case);
        assert!(error.is_limit() && error.to_string().contains("limit"), "{error}");
    }
}
