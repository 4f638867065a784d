//! Constants that affect only the cost of a computation, and never the validity of its result.
//!
//! A constant on which a proof depends is kept beside that proof.

// Exact arithmetic.

/// The partial products of two Gaussian integers run on separate threads from this many bits on.
pub const PARALLEL_PRODUCT_BITS: u32 = 1 << 15;

/// Polynomials are divided by their content on several threads if it has at least this degree.
pub const PARALLEL_CONTENT_DEGREE: usize = 16;

/// The overhead of one call to GMP, in word products.
pub const CALL_COST: f64 = 30.0;

/// The overhead of packing and unpacking one coefficient, in word products.
pub const PACKING_COST: f64 = 150.0;

/// A division by Kronecker substitution, with its check, costs about this many products.
pub const DIVISION_COST: f64 = 4.0;

/// A decimal is read back with this many extra bits, to bound the error of rounding to it.
pub const READ_BACK_BITS: u32 = 64;

// Modular algorithms.

/// The number of Miller-Rabin rounds for which GMP runs the Baillie-PSW test alone. That test is exact below `2^64`,
/// so further rounds would only cost time.
pub const PRIMALITY_ROUNDS: u32 = 24;

/// This many prime fields are cached, since finding one costs more than a small gcd.
pub const CACHED_FIELDS: usize = 64;

/// If the degrees differ by more than this, inverting the divisor's leading coefficient is cheaper than
/// pseudo-division.
pub const MAX_PSEUDO_DIVISION_GAP: usize = 16;

/// Between two attempts to finish, the number of primes grows by the reciprocal of this fraction.
pub const PRIME_GROWTH_DIVISOR: usize = 8;

/// A batch of primes that runs on several threads is a multiple of this size.
pub const PRIMES_AT_ONCE: usize = 2;

/// A reconstructed number must be this many bits shorter than the modulus allows, so that a wrong one seldom reaches
/// the exact check.
pub const RECONSTRUCTION_SPARE_BITS: u32 = 12;

/// Up to this many primes, the monic gcd is also sought by rational reconstruction.
pub const MAX_MONIC_GCD_PRIMES: usize = 8;
