//! Converts a matrix entry, as various programs write it, to a text that [`crate::number`] reads.

use crate::chars::fold;

/// The longest entry. It is far beyond the precision of programs that write matrices, and within
/// the limit of `number`.
const MAX_ENTRY_BYTES: usize = 10_000;

/// The largest number of digits in an exponent, which is enough for quadruple precision.
const MAX_EXPONENT_DIGITS: usize = 4;

const IMAGINARY_UNITS: [&str; 5] = ["im", "i", "j", "I", "J"];

/// What Julia shows for a zero of a sparse or structured matrix.
const JULIA_ZERO: &str = "⋅";

/// A complex number, as texts of its parts that `number` can read.
#[derive(Clone)]
pub(super) struct Entry {
    pub real: String,
    pub imaginary: Option<String>,
}

impl Entry {
    pub fn real(real: impl Into<String>) -> Self {
        Self { real: real.into(), imaginary: None }
    }

    /// Reads two [plain decimals](plain_decimal).
    pub fn of_parts(real: &str, imaginary: &str) -> Option<Self> {
        Some(Self { real: plain_decimal(real)?, imaginary: Some(plain_decimal(imaginary)?) })
    }

    /// Reads a real or complex number, taking both `.` and `,` for a decimal mark.
    pub fn parse(text: &str) -> Option<Self> {
        if text == JULIA_ZERO {
            return Some(Self::real("0"));
        }
        let text = in_common_spelling(text.chars().map(fold).collect::<String>().trim());
        let text = with_unit_last(&text).unwrap_or(text);
        let text = text.as_str();
        // Brackets around a real number are an accountant's minus sign, so they are accepted only
        // around a complex one.
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        match IMAGINARY_UNITS.iter().find_map(|unit| inner.trim_end().strip_suffix(unit)) {
            Some(parts) => complex(parts.trim()),
            None => rational(text).map(Self::real),
        }
    }

    pub fn negated(&self) -> Self {
        Self { real: negated(&self.real), ..self.conjugate() }
    }

    pub fn conjugate(&self) -> Self {
        Self { real: self.real.clone(), imaginary: self.imaginary.as_deref().map(negated) }
    }

    pub fn is_real(&self) -> bool {
        self.imaginary.as_deref().is_none_or(is_zero)
    }

    pub fn is_zero(&self) -> bool {
        self.is_real() && is_zero(&self.real)
    }

    pub fn text(&self) -> String {
        match &self.imaginary {
            Some(imaginary) if !self.is_real() => format!("({})+({imaginary})*I", self.real),
            _ => self.real.clone(),
        }
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_zero(part: &str) -> bool {
    !part.chars().take_while(|c| !matches!(c, 'e' | '/')).any(|c| matches!(c, '1'..='9'))
}

fn negated(part: &str) -> String {
    match part.strip_prefix('-') {
        Some(positive) => positive.into(),
        None if is_zero(part) => part.into(),
        None => format!("-{part}"),
    }
}

/// Splits a text into its sign, which is `-` or empty, and the rest.
fn split_sign(text: &str) -> (&str, &str) {
    match text.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Rewrites Julia's `1//2` and `1.5f-7`, and Mathematica's `1.5*^-7` and its marks of precision.
fn in_common_spelling(text: &str) -> String {
    let mut pieces = text.split('`');
    let first = pieces.next().unwrap_or_default();
    let has_mark =
        first.len() < text.len() && first.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let without_precision =
        |own| str::trim_start_matches(own, |c: char| c.is_ascii_digit() || c == '.');
    let text: String = if has_mark {
        [first].into_iter().chain(pieces.map(without_precision)).collect()
    } else {
        text.into()
    };
    let text = text.replace("*^", "e").replace("//", "/");
    if text.contains('.') { text.replace('f', "e") } else { text }
}

/// Rewrites an imaginary part such as `I/3`, `2*I/3` or `(-2*I)/3` as a fraction times `I`.
fn with_unit_last(text: &str) -> Option<String> {
    let (above, below) = text.rsplit_once('/')?;
    let starts_part = |before: &str| before.is_empty() || before.trim_end().ends_with(['+', '-']);
    let above = match above.strip_suffix("*I)").and_then(|rest| rest.rsplit_once('(')) {
        Some((before, factor)) if starts_part(before) && is_digits(split_sign(factor).1) => {
            format!("{before}{factor}")
        }
        Some(_) => return None,
        None => match above.strip_suffix('I')? {
            before if starts_part(before) => format!("{before}1"),
            before => before.strip_suffix('*')?.into(),
        },
    };
    is_digits(below).then(|| format!("{above}/{below}*I"))
}

/// Reads a decimal of a format that has no decimal commas.
pub(super) fn plain_decimal(text: &str) -> Option<String> {
    decimal(&text.chars().map(fold).collect::<String>()).filter(|_| !text.contains(','))
}

/// Reads a decimal with an optional exponent, which Fortran may mark with `D`.
fn decimal(text: &str) -> Option<String> {
    let (sign, text) = split_sign(text);
    let (mantissa, exponent) = match text.split_once(['e', 'E', 'd', 'D']) {
        Some((mantissa, power)) => (mantissa, exponent(power)?),
        None => (text, String::new()),
    };
    let (whole, places) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    if text.len() > MAX_ENTRY_BYTES || !is_digits(&[whole, places].concat()) {
        return None;
    }
    let whole = if whole.is_empty() { "0" } else { whole };
    let point = if places.is_empty() { "" } else { "." };
    Some([sign, whole, point, places, &exponent].concat())
}

fn exponent(text: &str) -> Option<String> {
    let (sign, digits) = split_sign(text);
    (is_digits(digits) && digits.len() <= MAX_EXPONENT_DIGITS).then(|| format!("e{sign}{digits}"))
}

/// Reads a decimal or a fraction. A leading zero, as in `01/02`, marks a date or a zero denominator.
fn rational(text: &str) -> Option<String> {
    let Some((above, below)) = text.split_once('/') else { return decimal(text) };
    let ((sign, above), below) = (split_sign(above.trim_end()), below.trim_start());
    let is_positive = |digits: &str| is_digits(digits) && !digits.starts_with('0');
    (text.len() <= MAX_ENTRY_BYTES && (above == "0" || is_positive(above)) && is_positive(below))
        .then(|| format!("{sign}{above}/{below}"))
}

/// Reads a complex number from the text before its imaginary unit.
fn complex(text: &str) -> Option<Entry> {
    // `numpy.savetxt` puts a plus before the imaginary part with its own sign and padding: `1+  -2j`.
    let text = text.split('+').map(str::trim_start).collect::<Vec<_>>().join("+");
    let text = text.replace("+-", "-").replace("++", "+");
    let parts_meet = |&at: &usize| !text[..at].ends_with(['e', 'E', 'd', 'D']);
    let at = text.rmatch_indices(['+', '-']).map(|(at, _)| at).find(parts_meet).unwrap_or(0);
    let real = if at == 0 { "0".into() } else { rational(text[..at].trim_end())? };
    let (sign, factor) = split_sign(&text[at..]);
    let factor = match factor.trim().strip_suffix('*') {
        Some(factor) => rational(factor.trim_end())?,
        None if factor.trim().is_empty() => "1".into(),
        // A fraction is not accepted here, because `1/2i` may mean i/2 or 1/(2i).
        None => decimal(factor.trim())?,
    };
    Some(Entry { real, imaginary: Some(format!("{sign}{factor}")) })
}
