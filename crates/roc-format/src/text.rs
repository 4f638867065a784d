//! Tables, words and numbers for people.

#[doc(hidden)]
pub use crate::table::Column;
pub use crate::table::Table;
use certificate::Claim;
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Centre, Mag, bits_for};

/// A size, to a few digits.
pub fn roughly(size: Mag, digits: u32) -> String {
    if !size.is_finite() {
        return "inf".into();
    }
    Ball::from(size).decimal(digits).to_string()
}

/// The word for a result that is or is not proved.
pub fn status(proved: bool) -> &'static str {
    if proved { "proved" } else { "not proved" }
}

/// A centre. A root is given by its own digits, since its disc may be of any width.
pub fn centre_text(centre: &Centre, digits: u32) -> String {
    let Centre::Root(root) = centre else { return centre.to_string() };
    let bits = bits_for(digits);
    let budget =
        Budget::default().with_max_bits(bits.saturating_add(root.disc().bits()).saturating_mul(16));
    match root.approximate(bits, &budget) {
        Ok(ball) => ball.decimal(digits).to_string(),
        Err(_) => {
            format!("a root within {} of {}", roughly(root.disc().rad(), 2), root.disc().mid())
        }
    }
}

/// `n`, `n^2` or `n^(-3/2)`.
pub fn power_of_n(exponent: &Rational) -> String {
    match exponent {
        one if *one == 1 => "n".into(),
        whole if whole.is_integer() && *whole > 0 => format!("n^{whole}"),
        other => format!("n^({other})"),
    }
}

/// `4^n` or `(1/2)^n`, and nothing for the base 1.
pub fn nth_power(base: &str) -> Option<String> {
    let is_plain = base.chars().all(|c| c.is_ascii_digit() || c == '.') || base.len() == 1;
    (base != "1").then(|| if is_plain { format!("{base}^n") } else { format!("({base})^n") })
}

/// The text of something that may be absent, or else the empty string.
pub(crate) fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The texts of several things, with commas between them.
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `1 ring`, `2 rings`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The most characters of a polynomial that are shown in a heading.
const LONGEST_ECHO: usize = 240;
/// The most characters that are kept at each end of a longer one.
const ECHOED_END: usize = 60;

/// A polynomial's text. A long polynomial is cut to its first and last terms and the number of terms between them.
pub(crate) fn abridged(polynomial: &str) -> String {
    // Only the signs between terms have spaces around them.
    let signs: Vec<usize> = polynomial.match_indices(' ').map(|(at, _)| at).step_by(2).collect();
    let first = signs.partition_point(|&at| at <= ECHOED_END).saturating_sub(1);
    let last = signs
        .partition_point(|&at| polynomial.len() - at > ECHOED_END)
        .min(signs.len().saturating_sub(1));
    if polynomial.len() <= LONGEST_ECHO || last < first + 2 {
        return polynomial.into();
    }
    let (start, end) = (&polynomial[..signs[first]], &polynomial[signs[last]..]);
    format!("{start} + [{} more terms]{end}", last - first)
}

/// A statement, cut to its beginning and its end if it is long.
#[doc(hidden)]
pub fn shortened(statement: &str) -> String {
    let letters: Vec<char> = statement.chars().collect();
    if letters.len() <= 2 * LONGEST_ECHO {
        return statement.into();
    }
    let [start, end] =
        [&letters[..2 * ECHOED_END], &letters[letters.len() - ECHOED_END..]].map(String::from_iter);
    format!("{start} [{} more characters] {end}", letters.len() - 3 * ECHOED_END)
}

/// How many terms were taken for zero, and a bound on them; the empty string if there were none.
pub fn dropped_text(bounds: impl ExactSizeIterator<Item = Mag>) -> String {
    let number = bounds.len();
    or_empty(bounds.max().map(|largest| format!("{number}, at most {}", roughly(largest, 2))))
}

/// The radius that a certificate claims.
pub fn claim_text(claim: &Claim) -> String {
    match claim {
        Claim::Between { lower, upper: Some(upper), .. } => {
            format!("{} to {}", lower.escape_debug(), upper.escape_debug())
        }
        Claim::Between { lower, .. } => format!("over {}", lower.escape_debug()),
        _ => "inf".into(),
    }
}
