//! Makes text safe for a terminal. Everything that the command prints passes through here, so no text from a
//! file can control the terminal.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

/// The size of the output buffer in bytes.
const BUFFER: usize = 1 << 16;

/// Whether a terminal would act on a character: a control other than a line feed or tab, or a change of direction.
fn is_active(c: char) -> bool {
    let is_layout = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}');
    c.is_control() && !matches!(c, '\n' | '\t') || is_layout || matches!(c, '\u{2066}'..='\u{2069}')
}

/// Escapes each active character as in `\u001b`. Inside a JSON string the escape denotes the same character.
pub(crate) fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(is_active) {
        return text.into();
    }
    let shown = |c| if is_active(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    text.chars().map(shown).collect::<String>().into()
}

/// Standard output, made [`inert`]. Each write must consist of whole characters.
pub(crate) struct Output(BufWriter<io::StdoutLock<'static>>);

impl Output {
    pub fn open() -> Self {
        Self(BufWriter::with_capacity(BUFFER, io::stdout().lock()))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Without an early exit, the compiler vectorises this test.
        let is_plain = |all, byte: &u8| all & matches!(byte, b' '..=b'~' | b'\n');
        if bytes.iter().fold(true, is_plain) {
            self.0.write_all(bytes)?;
        } else {
            self.0.write_all(inert(&String::from_utf8_lossy(bytes)).as_bytes())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
