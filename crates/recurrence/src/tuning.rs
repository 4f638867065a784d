//! Constants that affect only the cost of a computation, and never the validity of its result.

/// The precision at which a root of the curve is first tested against each factor.
pub const FIRST_BITS: u32 = 128;

/// That root is taken at a point this many bits inside the radius on which its branch is known.
pub const INSIDE_BITS: i64 = 3;

/// The number of evaluation points in the first attempt at a modular image.
pub const FIRST_POINTS: usize = 16;

/// The largest number of terms that are reduced to lowest terms in one batch.
pub const TERMS_AT_ONCE: usize = 512;

/// A batch of terms also ends when it holds this many bits.
pub const BITS_AT_ONCE: u64 = 1 << 24;

/// Binary splitting is faster than single steps from this index times the square of the order.
pub const LEAST_SPLIT_INDEX: i64 = 2000;

/// A block of steps is the number of earlier steps divided by this. Its matrix then has entries about as long as the
/// terms, whose common factors are cancelled after each block.
pub const BLOCK_DIVISOR: i64 = 8;

/// Up to this many steps are multiplied one at a time.
pub const STEPS_IN_A_LEAF: i64 = 24;

/// Up to this many steps are multiplied on a single thread.
pub const STEPS_ON_A_THREAD: i64 = 512;
