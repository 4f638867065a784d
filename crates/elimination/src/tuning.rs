//! Constants that affect only the cost of an elimination, and never the validity of its result.

/// The precision, in bits, of the first attempt to identify the solutions near the centre.
pub(crate) const FIRST_PROBE_BITS: u32 = 128;

/// The first test point is at a distance of about 2 to this power from the centre.
pub(crate) const FIRST_PROBE_EXPONENT: i64 = -16;

/// The fraction of that distance, in 1024ths, at which the first test point lies. Each later attempt
/// takes another fraction, in case a function happens to vanish at the point.
pub(crate) const FIRST_PROBE_FRACTION: u32 = 701;

/// A curve is factored, so that unwanted factors can be dropped, if the product of its two degrees is at
/// most this.
pub(crate) const MAX_FACTORED_SIZE: usize = 1024;

/// The bound that replaces [`MAX_FACTORED_SIZE`] for an equation with radicals of its unknown, whose
/// curve has at least [`MANY_SHEETS`] sheets. Such a curve has a factor for each choice of the radicals,
/// and continuing all of its sheets is more expensive than factoring it.
pub(crate) const MAX_FACTORED_EQUATION_SIZE: usize = 8192;

/// The number of sheets from which [`MAX_FACTORED_EQUATION_SIZE`] applies.
pub(crate) const MANY_SHEETS: usize = 28;

/// The largest number of square roots that one denesting search may try.
pub(crate) const MAX_DENESTING_TRIES: usize = 200;

/// A radical of odd index is compared with the earlier radicals of that index if the index is at most this.
pub(crate) const MAX_COMPARED_INDEX: u32 = 7;

/// The least number of samples of a system that one thread takes.
pub const SAMPLES_PER_TASK: usize = 8;

/// An entry of a determinant with more terms than this is evaluated by a number-theoretic transform.
pub const MAX_DIRECT_TERMS: usize = 12;
