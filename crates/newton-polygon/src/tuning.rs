//! Thresholds, working precisions and estimates of cost.
//!
//! These constants affect the time and memory that a computation takes, and how sharp its bounds
//! are. None affects the validity of a result. A constant on which a proof depends is declared
//! beside that proof.

// Supplied branches

/// The digits to which supplied terms beyond the computed singular part are compared.
pub(crate) const COMPARED_DIGITS: u32 = 30;
/// The number of such terms that are compared first.
pub(crate) const FIRST_COMPARED_TERMS: i64 = 64;

// The remainder bound of a singular part

/// The root and the slope must have this many correct bits, or more precision is requested.
pub(crate) const MIN_ROOT_ACCURACY: i64 = 32;
/// The radius of the root's ball must be less than `2^-ROOT_RADIUS_BITS` times the remainder bound.
pub(crate) const ROOT_RADIUS_BITS: i64 = 16;
/// A bisection on binary logarithms stops at an interval of this width, which is a ratio of 5%.
pub(crate) const BISECTION_WIDTH: f64 = 0.07;
/// The search for a radius is abandoned after its range has been doubled this many times.
pub(crate) const MAX_SEARCH_DOUBLINGS: u32 = 40;
/// A partial Taylor shift stops once its tail is less than `2^-SHIFT_TAIL_BITS` times its known
/// terms.
pub(crate) const SHIFT_TAIL_BITS: i64 = 2;
/// It also stops once its tail is less than `2^-NEGLIGIBLE_TAIL_BITS` times the leading term.
pub(crate) const NEGLIGIBLE_TAIL_BITS: i64 = 9;

// The recursion on polygons

/// Exact arithmetic is tried first at an irrational centre of at most this degree.
pub(crate) const CHEAP_EXACT_DEGREE: usize = 4;
/// The precision at which the singular parts are first computed, and at which a ball first tries to
/// prove an exact number non-zero or to enclose its root.
pub(crate) const FIRST_BITS: u32 = 128;
/// The precision at which ball arithmetic tries to prove a polynomial squarefree.
pub(crate) const SQUAREFREE_BITS: u32 = 512;
/// A polynomial is shifted as a sparse one if at most one coefficient in this many is non-zero.
pub(crate) const SPARSITY: usize = 24;
/// The precision at which a characteristic equation is recorded in the tree.
pub(crate) const RECORDED_BITS: u32 = 64;
/// From this degree on, the roots of a polynomial are refined together.
pub(crate) const MIN_SHARED_DEGREE: usize = 16;

// Newton lifting

/// The guard bits of a lift, of its scale factors, and of roots that are refined together.
pub(crate) const GUARD_BITS: u32 = 32;
/// The guard bits of the Newton steps before the final one, which run at half the precision.
pub(crate) const HALF_PRECISION_GUARD_BITS: u32 = 16;
/// The additional guard bits of a lift for each doubling of its number of terms.
pub(crate) const GUARD_BITS_PER_DOUBLING: u32 = 3;
/// A Newton step with at most this many terms is inexpensive, and is repeated until the scale has
/// converged.
pub(crate) const SHORT_LENGTH: usize = 16;
/// The largest number of repetitions of such a step.
pub(crate) const SHORT_TRIES: usize = 64;
/// The largest number of repetitions of a longer step.
pub(crate) const LONG_TRIES: usize = 3;
/// The scale has converged once rescaling changes the last term by fewer bits than this.
pub(crate) const SCALE_TOLERANCE_BITS: f64 = 16.0;
/// A series with at most this many terms is too short to show an underflow.
pub(crate) const UNDERFLOW_LENGTH: usize = 4;
/// One rescaling increases the last term by at most the precision divided by this number.
pub(crate) const RESCALING_DIVISOR: f64 = 3.0;
/// The largest number of phases that are tried in order to make a form real.
pub(crate) const MAX_PHASES: usize = 32;
/// The limit on the degree times the total bits of a series up to which an exact lift takes a few
/// seconds.
pub(crate) const AFFORDABLE_EXACT_WORK: f64 = 4e8;
/// The number of exact terms from which the size of the whole series is extrapolated.
pub(crate) const MIN_EXTRAPOLATED_TERMS: usize = 32;
/// Primes below this bound are cleared from a denominator one at a time, which keeps the scale
/// factors small.
pub(crate) const TRIAL_DIVISION_BOUND: u32 = 100;
/// A column with more non-zero terms than this is multiplied as a dense series.
pub(crate) const MAX_SPARSE_TERMS: usize = 24;
/// The least total number of terms in products for which a parallel task is created.
pub(crate) const TERMS_PER_TASK: usize = 256;

// Estimates of memory, which were fitted as upper bounds to measured peaks

/// The bytes that a multiple-precision number takes apart from its digits.
pub(crate) const BYTES_PER_NUMBER: f64 = 48.0;
/// The copies of a series that a lift holds at its peak, most of them inside one product.
pub(crate) const WORKING_COPIES: f64 = 24.0;
/// The additional copies for each power of `v` in the form.
pub(crate) const COPIES_PER_POWER: f64 = 1.5;
/// The copies that remain afterwards, as the two parts of the result's balls.
pub(crate) const KEPT_COPIES: f64 = 3.0;

// The value of a sheet

/// A sheet's enclosure is widened by `2^-SHEET_PADDING_BITS` times the remainder bound, so that it
/// has an interior.
pub(crate) const SHEET_PADDING_BITS: i64 = 30;
/// The precision of `t` where only its modulus matters.
pub(crate) const MODULUS_BITS: u32 = 64;

// The precision of a series

/// This many coefficients that lack digits are enough to estimate a steady rate of decay.
pub(crate) const MIN_DECAYING_TERMS: usize = 8;
/// The limit on the degree times the total bits of a series up to which a lift in fixed point takes
/// a few seconds.
pub(crate) const AFFORDABLE_BALL_WORK: f64 = 1.5e8;
/// The few extra bits with which an exact coefficient or a conjugate is rounded to a ball.
pub(crate) const SPARE_BITS: u32 = 8;
/// An upper estimate of the bytes of a coefficient with few digits, as a ball and as an exact
/// number.
pub(crate) const BYTES_PER_TERM: f64 = 400.0;
/// An upper estimate of the copies of a series that exist while it is assembled.
pub(crate) const COPIES_IN_ASSEMBLY: f64 = 2.0;
