//! Limits on what the parser accepts. Input that exceeds one is refused with an error whose
//! `is_limit` is true.

pub use notation::limits::{
    MAX_INPUT_BYTES, MAX_NAME_LENGTH, MAX_NAMES, MAX_NESTING, MAX_NUMBER_DIGITS, MAX_TOKENS,
};

/// The highest degree in each variable, at every step of the expansion.
pub const MAX_DEGREE: u32 = 500;

/// The limit on the memory that the terms of an expansion occupy at one time, in bytes.
pub const MAX_EXPANSION_BYTES: usize = 32 << 20;

/// The limit on the arithmetic spent on expanding, counted in products of two machine words.
///
/// The count depends on the input alone, so the same input is refused on every machine.
pub const MAX_EXPANSION_WORK: u64 = 500_000_000;
