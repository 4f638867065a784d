//! Thresholds and working precisions.
//!
//! These constants affect the cost of a computation, how sharp a bound is, and what the heuristic
//! tests of `check` conclude. None affects the validity of a proved result. A constant on which a
//! proof depends is declared beside that proof.

// Asymptotic expansions

/// The guard digits with which an asymptotic expansion is first computed, in addition to one for
/// each order.
pub(crate) const ASYMPTOTIC_GUARD_DIGITS: u32 = 12;

// The error of an asymptotic expansion

/// The correct bits to which the relative gap between a ring and the next is computed.
pub(crate) const RING_GAP_ACCURACY: i64 = 4;
/// The number of integer powers of `n` beyond that of the error whose terms are bounded
/// individually. The first value is tried first, and the second if the bound then starts after
/// [`LATE_START`].
pub(crate) const OMITTED_ORDERS: [u32; 2] = [2, 12];
/// A bound that holds only from a larger `n` than this is tried again with more terms. This happens
/// when another singular point is close.
pub(crate) const LATE_START: u32 = 1000;
/// The digits of an expansion that is compared with the true coefficients.
pub(crate) const COMPARISON_DIGITS: u32 = 30;
/// The additional digits of such an expansion for each order.
pub(crate) const COMPARISON_DIGITS_PER_ORDER: u32 = 4;
/// The constant of an error bound is this many times that of the first omitted term.
pub(crate) const ERROR_CONSTANT_FACTOR: f64 = 2.0;
/// The bisection steps in the search for the least `n` from which a bound holds.
pub(crate) const START_BISECTIONS: u32 = 10;
/// The limit on terms times degree times order for the coefficients that are computed to lower the
/// start of a bound.
pub(crate) const MAX_START_WORK: u64 = 1 << 15;
/// The limit on terms times degree times order for the coefficients that are computed to bound the
/// error at one `n`.
pub(crate) const MAX_ESTIMATE_WORK: u64 = 1 << 19;
/// The number of arcs into which a circle is cut to bound the sheets over it.
pub(crate) const CIRCLE_ARCS: u32 = 32;

// The heuristic tests of a radius

/// The largest number of samples that are kept for a plot.
pub(crate) const PLOT_SAMPLES: usize = 400;
/// The least number of terms that are examined, however few are requested.
pub(crate) const MIN_CHECK_TERMS: usize = 16;
/// The least number of terms that may contradict a finite radius. The first trial has at least this
/// many.
pub(crate) const CONCLUSIVE_TERMS: usize = 128;
/// The largest number of terms in the first trial, unless the branch's singular part is longer.
pub(crate) const MAX_FIRST_CHECK_TERMS: usize = 1024;
/// A series is judged only after this many times the longest run of zero terms that it can have.
pub(crate) const GAP_FACTOR: usize = 4;
/// The digits to which the coefficients are computed.
pub(crate) const CHECK_DIGITS: u32 = 20;
/// The precision of the partial sums.
pub(crate) const PARTIAL_SUM_BITS: u32 = 128;
/// The guard bits of the roots of the curve with which the partial sums are compared.
pub(crate) const FIBRE_GUARD_BITS: u32 = 192;
/// The bits by which the terms must have increased or decreased for that to count as a trend.
pub(crate) const TREND_BITS: f64 = 3.0;
/// A series counts as terminated if all its terms vanish after the first `1 / TERMINATION_DIVISOR`
/// of them.
pub(crate) const TERMINATION_DIVISOR: usize = 8;
/// The number of times that the root test's estimate is corrected for a power of the index.
pub(crate) const ROOT_TEST_CORRECTIONS: usize = 4;

// The number of terms for a given error

/// The limit on terms times bits times the curve's degree up to which the partial sums are
/// computed.
pub(crate) const MAX_SUMMATION_WORK: usize = 1 << 22;
/// The number of circles that are tried for Cauchy's estimate. On a logarithmic scale, each is half
/// as far from the circle of convergence as the previous one.
pub(crate) const CAUCHY_CIRCLES: i32 = 8;
/// The precision of the circles for Cauchy's estimate.
pub(crate) const CAUCHY_CIRCLE_BITS: u32 = 128;
/// A cap on the number of bits by which the error is assumed to lie below the value.
pub(crate) const MAX_RELATIVE_BITS: f64 = 1e9;
/// The least number of bits that each term is assumed to gain, which keeps an estimate finite.
pub(crate) const MIN_BITS_PER_TERM: f64 = 1e-15;
/// The guard digits of the coefficients, beyond those that the error calls for.
pub(crate) const SUMMATION_GUARD_DIGITS: f64 = 20.0;
/// The radii of the coefficients may account for `2^-SUMMATION_ROUNDING_BITS` of the error.
pub(crate) const SUMMATION_ROUNDING_BITS: i64 = 16;
