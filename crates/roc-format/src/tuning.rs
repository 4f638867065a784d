//! Constants that affect only the cost of a computation or the length of its output, and never its validity.

/// A batch of terms that are converted to text together has at most this many terms.
pub(crate) const TERMS_PER_BATCH: usize = 2048;

/// A batch of terms ends once their coefficients have this many bits in total, which bounds its memory.
pub(crate) const BITS_PER_BATCH: u64 = 1 << 24;

/// Each thread gets a share of a batch that has at least this many bits.
pub(crate) const BITS_PER_THREAD: u64 = 1 << 17;

/// The fixed cost of writing one number, expressed as a number of bits.
pub(crate) const BITS_PER_NUMBER: u64 = 512;

/// A generator is shown to this many more bits than are needed to separate it from its conjugates.
pub(crate) const SEPARATION_BITS: i64 = 12;

/// Factorials and the constants of Stirling's formula are computed to this many more bits than are shown.
pub(crate) const GUARD_BITS: u32 = 32;
