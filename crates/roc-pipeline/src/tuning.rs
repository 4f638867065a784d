//! Thresholds and cost estimates. They affect the time and memory of a computation, never the validity of its result.

/// The number of word operations in a resultant from which the singular points take between ten seconds and several
/// minutes, depending on the conditioning of its roots.
pub(crate) const LONG_RESULTANT: f64 = 5e9;
/// The number of word operations in a resultant from which the singular points take longer than the default timeout.
pub(crate) const PROHIBITIVE_RESULTANT: f64 = 1e12;

/// The size in bits of the largest series that is cached. The cache reads and writes without checking the
/// memory budget.
pub(crate) const MAX_CACHED_BITS: u64 = 1 << 27;

/// The digits of the first attempt to continue a branch from the origin to another centre.
pub(crate) const CONTINUATION_DIGITS: u32 = 20;
/// The digits of the first attempt to distinguish the numbers in a closed form from their conjugates.
pub(crate) const CLOSED_FORM_DIGITS: u32 = 30;

/// The number of terms from which the growth of exact coefficients is estimated. A series of this length is
/// always lifted.
pub(crate) const SAMPLE_TERMS: usize = 64;

/// The cost of exact terms, in seconds on one reference machine. The choices based on these depend only on the
/// question.
pub(crate) mod seconds {
    /// Lifting exact terms, for each sheet and each bit of the result.
    pub const EXACT_LIFT: f64 = 2.5e-8;
    /// Lifting decimal terms, for each sheet and each term.
    pub const DECIMAL_LIFT: f64 = 1e-5;
    /// Lifting in a number field, for each sheet and each product of two terms.
    pub const FIELD_LIFT: f64 = 2e-6;
    /// Finding a differential equation, for each unit of n⁶·d²·(h + 4), with degrees n and d and coefficients
    /// of h bits.
    pub const EQUATION: f64 = 2e-8;
    /// Running a recurrence, for each word of its coefficients and each bit of the result.
    pub const RECURRENCE: f64 = 3e-11;
    /// The most that is spent on exact terms when decimals are acceptable.
    pub const AFFORDABLE: f64 = 3.0;
    /// No recurrence is sought if the lift takes less than this.
    pub const NEGLIGIBLE: f64 = 2e-3;
}
