//! Thresholds and working precisions.
//!
//! These constants affect the cost of a computation, and whether a tie or a closed form is found.
//! None affects the validity of a result. A constant on which a proof depends is declared beside
//! that proof.

// Precisions

/// The guard bits for work on discs and guesses that are verified afterwards, and the precision of
/// a starting guess.
pub(crate) const GUARD_BITS: u32 = 64;
/// The few extra bits with which a number is computed so that it is more accurate than the ball or
/// guess that it is compared with.
pub(crate) const SPARE_BITS: u32 = 8;

// Deflation

/// The angle, in radians, at which a sector of the plane begins. It is chosen so that no symmetry
/// places a singular point on that edge.
pub(crate) const SECTOR_EDGE: f64 = 0.123456789;

// Distances in closed form

/// The least precision from which a squared distance is guessed.
pub(crate) const MIN_GUESS_BITS: u32 = 192;
/// The highest precision from which a squared distance is guessed.
pub(crate) const MAX_GUESS_BITS: u32 = 1 << 15;
/// The additional precision of a guess or a comparison for each bit in the height of the polynomial
/// and the centre.
pub(crate) const BITS_PER_HEIGHT: u32 = 8;
/// Above this degree, a factor's height does not raise the precision of a guess.
pub(crate) const MAX_HEIGHT_DEGREE: usize = 12;
/// Lattice reduction is the expensive part of a guess, so only factors up to this degree are given
/// [`MAX_LATTICE_BITS`] for it.
pub(crate) const MAX_LATTICE_DEGREE: usize = 4;
/// The highest precision of a lattice reduction.
pub(crate) const MAX_LATTICE_BITS: u32 = 4096;
/// The trailing bits of a ball that are left out of a lattice, since they may be wrong.
pub(crate) const LATTICE_NOISE_BITS: i64 = 4;

// Nearest neighbours

/// The precision at which the distances to two neighbours are first compared.
pub(crate) const FIRST_NEIGHBOUR_BITS: u32 = 64;
/// The factor by which that precision increases while the distances still agree.
pub(crate) const NEIGHBOUR_PRECISION_GROWTH: u32 = 6;

// Rings

/// The precision at which an irrational centre is first searched for among the roots.
pub(crate) const CENTRE_BITS: u32 = 64;
/// The precision from which discs are refined and distances from the centre are compared.
pub(crate) const FIRST_RING_BITS: u32 = 32;
/// The factor by which that precision increases while the distances still agree.
pub(crate) const RING_PRECISION_GROWTH: u32 = 3;
/// The bits that the endpoints of a real ball have beyond those of its midpoint.
pub(crate) const ENDPOINT_GUARD_BITS: u32 = 63;
/// The least number of points for which a parallel task is created.
pub(crate) const POINTS_PER_TASK: usize = 32;

// Proofs of equal distance

/// The highest precision that is used to separate two distances or to reach Liouville's bound.
pub(crate) const MAX_LIOUVILLE_BITS: f64 = 60_000.0;
/// The highest degree of a factor for which the precision is raised to reach Liouville's bound.
pub(crate) const MAX_LIOUVILLE_FACTOR_DEGREE: usize = 16;
/// The least precision at which distances that still agree are reported as an unproved tie.
pub(crate) const MIN_TIE_BITS: u32 = 2048;
/// Below this precision only symmetries are tried, since they are inexpensive.
pub(crate) const EXACT_DISTANCE_BITS: u32 = 256;
/// From this many points on, one exact distance costs less than the symmetries of all pairs.
pub(crate) const MANY_TIED_POINTS: usize = 24;
/// An angle within `2^-ROTATION_ANGLE_BITS` turns of a fraction suggests a rotational symmetry.
pub(crate) const ROTATION_ANGLE_BITS: i64 = 22;
/// The largest number of bits in the order of such a rotation.
pub(crate) const ROTATION_ORDER_BITS: u32 = 10;
/// The highest precision of a ratio of two points from which a Gaussian rational of modulus 1 is
/// guessed.
pub(crate) const MAX_RATIO_BITS: i64 = 1 << 16;
