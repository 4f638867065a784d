//! Thresholds, orders and working precisions.
//!
//! These constants affect the cost of following a path, and whether the search for a step succeeds.
//! None affects the validity of a proved step, since the step test accepts or rejects whatever is
//! chosen. A constant on which a proof depends is declared beside that proof.

// Shared charts

/// The largest total number of coefficients in the cached charts.
pub(crate) const MAX_ATLAS_TERMS: usize = 1 << 21;
/// A coordinate has no cell if its binary exponent times the degree exceeds this.
pub(crate) const MAX_CELL_SCALE_BITS: i64 = 1 << 14;
/// The significant bits of a cell's centre in the variable of higher degree, from the widest cells
/// to the narrowest. Cells that are much narrower than the reciprocal of the degree are not tried.
pub(crate) const CELL_BITS: [i64; 4] = [1, 3, 5, 7];
/// The bits that the shift to a cell's centre is assumed to cancel, for each degree of the curve.
pub(crate) const CANCELLED_BITS_PER_DEGREE: u32 = 2;

// Models in double precision

/// A variable's unit is halved when a polynomial has this many coefficients, and again each time
/// that number doubles.
pub(crate) const TERMS_PER_HALVING: usize = 32;
/// The largest number of Newton iterations for the centre of a model.
pub(crate) const CENTRE_NEWTON_ITERATIONS: usize = 8;
/// Those iterations stop after a correction smaller than this, in the unit of `w`.
pub(crate) const CENTRE_NEWTON_TOLERANCE: f64 = 1e-11;
/// The number of powers of `u` that a truncated model keeps. It bounds the higher ones together.
pub(crate) const KEPT_POWERS: usize = 24;
/// The least degree in `w` at which a model is truncated.
pub(crate) const MIN_TRUNCATED_DEGREE: usize = 40;
/// A truncated model is valid up to this many times the distance at which a higher power of `u`
/// first becomes as large as the linear term.
pub(crate) const TRUNCATION_RADIUS_FACTOR: f64 = 4.0;
/// At that radius, the truncated powers may be this many times as large as the linear term.
pub(crate) const MAX_TRUNCATED_WEIGHT: f64 = 16.0;

// Complete expansions, for sheets that stay close together

/// The prediction is rounded this many bits below the distance to the next sheet, plus those of
/// [`PREDICTION_BITS_DIVISOR`]. The slope `F1`, in which nothing more cancels, keeps twice as many.
pub(crate) const PREDICTION_BITS: u32 = 28;
/// The prediction gets one more bit for every this many bits of the working precision.
pub(crate) const PREDICTION_BITS_DIVISOR: u32 = 16;
/// The guard bits of the fixed point below the rounding of the prediction, for the errors that
/// accumulate.
pub(crate) const EXPANSION_GUARD_BITS: u32 = 16;

// Precisions

/// The guard bits with which a root is first refined.
pub(crate) const REFINEMENT_GUARD_BITS: u32 = 32;

// The integrator

/// The number of steps after which the integrator abandons a path.
pub(crate) const MAX_INTEGRATOR_STEPS: usize = 200_000;
/// The order of an integrator's step exceeds its number of digits by this much.
pub(crate) const INTEGRATOR_EXTRA_ORDER: usize = 4;
/// The integrator keeps its rounding errors this many bits below its tolerance.
pub(crate) const INTEGRATOR_GUARD_BITS: i64 = 16;
/// The precision at which a tracker first tries a step in multiple precision.
pub(crate) const FIRST_BITS: u32 = 128;

// The corrector

/// The Newton iterations that are allowed in addition to one for each doubling of the precision.
pub(crate) const CORRECTOR_ITERATIONS: u32 = 24;
/// If the derivative has fewer correct bits than this, more precision is needed.
pub(crate) const MIN_SLOPE_ACCURACY: i64 = 40;
/// A value with fewer correct bits than this is mostly rounding error, and ends the iteration.
pub(crate) const MIN_VALUE_ACCURACY: i64 = 3;
/// A correction that changes only this many trailing bits ends the iteration.
pub(crate) const CONVERGED_BITS: i64 = 2;
/// An iterate that shrinks by this many bits in one step is assumed to converge to 0.
pub(crate) const COLLAPSE_BITS: i64 = 20;

// When to give up

/// The attempt to cover a disc is abandoned once the steps have shrunk by this many bits.
pub(crate) const COVER_SHRINK_BITS: i64 = 2;
/// A segment is assumed to pass through a singular point once its steps have shrunk by this many
/// bits, plus those of [`SHRINK_PER_INPUT_BIT`].
pub(crate) const SEGMENT_SHRINK_BITS: u32 = 4096;
/// The additional bits by which steps may shrink for each bit in the height of the curve and of the
/// segment's end.
pub(crate) const SHRINK_PER_INPUT_BIT: u32 = 16;

// Steps in double precision

/// The guard bits of a value, beyond those that its radius leaves correct.
pub(crate) const VALUE_GUARD_BITS: u32 = 64;
/// A cap on the bits that a value is given because it is far larger than its radius.
pub(crate) const MAX_VALUE_BITS: i64 = 1 << 26;
/// The bits that a step in doubles adds to the precision of its chart when it reports a precision
/// at which it can be proved again.
pub(crate) const FAST_STEP_BITS: u32 = 64;
/// In doubles, rounding may use up `2^-FAST_ROUNDING_BITS` of the test's margin at the start of a
/// step.
pub(crate) const FAST_ROUNDING_BITS: i64 = 12;

// Step sizes

/// The largest slope error of a tube that is accepted.
pub(crate) const MAX_SLOPE_ERROR: f64 = 0.5;
/// The largest nonlinearity of a tube that is accepted. It is small so that the next step finds the
/// root isolated in the tube, and so that a checker with different rounding can prove the step
/// again.
pub(crate) const MAX_NONLINEARITY: f64 = 0.15;
/// When a tube's unused margin suggests a longer step, this fraction of the growth, in bits, is
/// tried.
pub(crate) const GROWTH_SAFETY: f64 = 0.7;
/// A growth of fewer bits than this does not justify another test.
pub(crate) const MIN_GROWTH_BITS: f64 = 0.2;
/// A rejected step is shortened by this fraction of its excess, in bits, plus
/// [`MIN_REDUCTION_BITS`].
pub(crate) const REDUCTION_FRACTION: f64 = 0.8;
/// The least number of bits by which a rejected step is shortened.
pub(crate) const MIN_REDUCTION_BITS: f64 = 0.08;
/// The number of lengths that are tried before a step is abandoned.
pub(crate) const MAX_LENGTH_TRIES: u32 = 60;
/// The largest fraction of the rest of a segment that a step takes, unless it takes all of it.
pub(crate) const MAX_FRACTION_OF_REST: f64 = 0.75;
/// The significant bits of the fraction of its segment that a step takes.
pub(crate) const FRACTION_BITS: i64 = 7;
/// That fraction is reduced by this many units in the last place, so that the disc still covers it
/// after rounding.
pub(crate) const FRACTION_SLACK: f64 = 0.01;
/// The last terms of a prediction may be as large as `2^-LAST_TERM_BITS` times the distance to the
/// next sheet.
pub(crate) const LAST_TERM_BITS: i64 = 3;
/// The number of trailing terms from which a step size is estimated. Several are used because some
/// may vanish.
pub(crate) const LAST_TERMS: usize = 4;

// Orders

/// The least order of a step in multiple precision.
pub(crate) const MIN_PRECISE_ORDER: usize = 12;
/// A step in multiple precision aims to be this many bits shorter than the sheet allows. Its cost
/// is quadratic in its order, and this value minimises the cost of a path.
pub(crate) const BEST_SHORTFALL_BITS: f64 = 2.4;
/// The highest order that `verify.py` uses. It is exceeded only where steps would otherwise be
/// shorter than the sheet allows by more than [`MAX_SHORTFALL_BITS`].
pub(crate) const CHECKABLE_ORDER: f64 = 100.0;
/// The largest number of bits by which a step in multiple precision should be shorter than the
/// sheet allows.
pub(crate) const MAX_SHORTFALL_BITS: f64 = 8.0;
/// The order of the steps in doubles on a small curve.
pub(crate) const MIN_FAST_ORDER: usize = 12;
/// On a larger curve the Taylor shift costs more than the series, so longer steps are more
/// efficient. The order increases by 2 at this many coefficients, and again each time that number
/// doubles.
pub(crate) const TERMS_PER_ORDER: usize = 400;
/// The largest number of such increases.
pub(crate) const MAX_ORDER_INCREASES: u32 = 2;
/// A step in multiple precision is retried at a higher order only while that makes it this many
/// times longer.
pub(crate) const MIN_ORDER_GAIN: f64 = 1.3;

// The choice between double and multiple precision

/// The number of steps after which a path is assumed to run into a singular point of its sheet.
pub(crate) const MAX_STEPS: usize = 400_000;
/// In multiple precision, rounding may use up `2^-START_ROUNDING_BITS` of the test's margin at the
/// start of a step.
pub(crate) const START_ROUNDING_BITS: i64 = 40;
/// In multiple precision, rounding may use up `2^-STEP_ROUNDING_BITS` of the test's margin over a
/// whole step.
pub(crate) const STEP_ROUNDING_BITS: i64 = 10;
/// The precision is lowered by one limb once rounding would still be this many bits below the
/// margin.
pub(crate) const SURPLUS_BITS: i64 = 56;
/// The root must stay isolated even if this many of its trailing bits are wrong.
pub(crate) const ISOLATION_GUARD_BITS: i64 = 8;
/// A step in doubles is not taken if it is this many bits shorter than the estimate.
pub(crate) const MAX_FAST_SHORTFALL_BITS: i64 = 5;
/// The number of steps in multiple precision between two attempts in doubles.
pub(crate) const STEPS_BETWEEN_TRIES: usize = 4;

// Tubes

/// A tube is widened only as far as keeps its nonlinearity below `2^-WIDENING_BITS`.
pub(crate) const WIDENING_BITS: i64 = 8;
/// The binary logarithm of the size that one term of the slope error may have at the estimated step
/// size.
pub(crate) const LOG2_SLOPE_TERM: f64 = -3.0;
/// The radii that are tried for the largest disc with one root, as fractions of the least distance
/// at which one higher power alone is as large as the linear term. The last almost always succeeds.
pub(crate) const ISOLATION_FRACTIONS: [f64; 3] = [0.8, 0.6, 0.45];
