//! Constants that affect only the cost of a check, or the size of a certificate.
//!
//! A poor value can make the checker slow, or make it reject a true claim. No value can make it
//! accept a false one. The constants on which a proof depends stand beside that proof.

/// The first precision of every comparison. At this precision the isolating discs are not refined.
pub const ROUGH_BITS: u32 = 32;
/// The extra precision with which an exact number is converted to a ball.
pub const GUARD_BITS: u32 = 64;
/// The extra precision at which a difference of two points is first computed.
pub const SPARE_BITS: u32 = 8;
/// The accuracy of a proved radius, or of a lower bound, before it is refined.
pub const VERDICT_BITS: u32 = 24;
/// The accuracy of the points that the verification of a certificate reports.
pub const REPORTED_BITS: u32 = 64;
/// A precision that separates the roots of unity of any ramification index.
pub const TURN_BITS: u32 = 64;
/// A failure of Rouché's test is attributed to rounding if the rounding errors reach
/// `2^-ROUNDING_BITS` of the dominant term.
pub const ROUNDING_BITS: i64 = 8;
/// The least number of paths that one thread checks.
pub const PATHS_PER_TASK: usize = 32;

/// The greatest number of times that the tiling check subdivides one square.
pub const MAX_DEPTH: u32 = 1 << 13;
/// The greatest number of squares that the tiling check examines, for each patch.
pub const SQUARES_PER_REGION: usize = 1 << 14;

/// The number of attempts at a step of a certificate, each at twice the previous precision.
pub const STEP_TRIES: u32 = 4;
/// A bound on the total size in bits of the numbers of one step, and so on its memory.
pub const MAX_STEP_BITS: usize = 1 << 31;
/// The highest precision in the first attempt to verify a certificate.
pub const FIRST_CAP: u32 = 1 << 12;
/// The factor by which that precision grows from one attempt to the next.
pub const CAP_GROWTH: u32 = 4;

/// A singular point is written to within `2^-APART_BITS` of the distance to its nearest neighbour.
pub const APART_BITS: i64 = 20;
/// The precision to which singular points are first refined for that purpose.
pub const WRITTEN_BITS: u32 = 128;
/// The least number of digits of the bounds on a radius.
pub const LEAST_DIGITS: u32 = 15;
/// The greatest number of digits of those bounds. Both checkers can read decimals of this length.
pub const MOST_DIGITS: u32 = 10_000;
/// The number of digits of a lower bound that is claimed without an upper bound.
pub const LOWER_BOUND_DIGITS: usize = 6;
/// Such a lower bound is this fraction of the proved one, which makes the inequality strict.
pub const LOWER_BOUND_SHARE: f64 = 0.999_999;
