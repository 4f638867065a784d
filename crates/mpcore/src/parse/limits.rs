//! Bounds on what the parser accepts. Input past one is refused with an error whose `is_limit` is true.

/// The longest input, in bytes.
pub const MAX_INPUT_BYTES: usize = 4 << 20;

/// The most numbers, names, operators and brackets in one input.
pub const MAX_TOKENS: usize = 1_200_000;

/// The most distinct names, and the most statements, in one input.
pub const MAX_NAMES: usize = 1_000;

/// The longest name, in characters.
pub const MAX_NAME_LENGTH: usize = 64;

/// The deepest nesting of brackets, exponents and functions.
pub const MAX_NESTING: usize = 200;

/// The highest degree in each variable, at every step of the expansion.
pub const MAX_DEGREE: u32 = 500;

/// The most decimal digits in a numerator or denominator, typed or computed.
pub const MAX_NUMBER_DIGITS: usize = 20_000;

/// The most memory that the terms of an expansion may fill at one time, in bytes.
pub const MAX_EXPANSION_BYTES: usize = 32 << 20;

/// The most arithmetic spent on expanding, counted in products of two machine words.
///
/// The count depends on the input alone, so the same input is refused on every machine.
pub const MAX_EXPANSION_WORK: u64 = 500_000_000;
