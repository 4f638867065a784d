//! Limits on what the parser accepts. Input that exceeds one is refused with an error whose
//! `is_limit` is true.

use crate::error::{ParseError, Result};

/// The longest input, in bytes.
pub const MAX_INPUT_BYTES: usize = 4 << 20;

/// The largest number of tokens (numbers, names, operators and brackets) in one input.
pub const MAX_TOKENS: usize = 1_200_000;

/// The largest number of distinct names, and also of statements, in one input.
pub const MAX_NAMES: usize = 1_000;

/// The longest name, in characters.
pub const MAX_NAME_LENGTH: usize = 64;

/// The deepest nesting of brackets, exponents and functions.
pub const MAX_NESTING: usize = 200;

/// The largest number of decimal digits in a numerator or denominator, whether typed or computed.
pub const MAX_NUMBER_DIGITS: usize = 20_000;

/// The error for input that exceeds [`MAX_NESTING`].
pub fn too_deep() -> ParseError {
    ParseError::limit(
        "the nesting of brackets and exponents",
        MAX_NESTING,
        "multiply out the inner brackets",
    )
}

/// The error for a number that exceeds [`MAX_NUMBER_DIGITS`].
pub fn too_many_digits() -> ParseError {
    ParseError::limit(
        "the size of a number",
        format!("{MAX_NUMBER_DIGITS} digits"),
        "rescale the variables",
    )
}

/// Refuses a `count` of `what` that exceeds `bound`.
#[doc(hidden)]
#[inline]
pub fn check_limit(count: usize, bound: usize, what: &str, advice: &str) -> Result<()> {
    if count > bound { Err(ParseError::limit(what, bound, advice)) } else { Ok(()) }
}
