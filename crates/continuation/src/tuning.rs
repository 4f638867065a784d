//! Constants that affect only the cost of a search, or when it gives up.
//!
//! The checker tests whatever a search finds, so no value here can make a certified result false.

/// The least precision of a ball, which is that of a double.
pub const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;
/// The precision of a number that only guides the search.
pub const ROUGH_BITS: u32 = 64;
/// The working precision beyond what a result needs.
pub const GUARD_BITS: u32 = 64;
/// The first precision of a test whose precision doubles until it succeeds.
pub const FIRST_BITS: u32 = 128;
/// The digits of an intermediate result beyond those that are requested.
pub const SPARE_DIGITS: u32 = 8;
/// The most extra precision that is given to a number for being far larger than its distance from
/// the next one.
pub const MAX_EXTRA_BITS: i64 = 1 << 26;
/// An irrational centre is replaced by an exact point within `2^-80` of the least separation.
pub const STAND_IN_BITS: i64 = 80;
/// Approach points, loops and detours keep `2^-2` of a singular point's separation away from it.
pub const APPROACH_SHIFT: i64 = 2;
/// The accuracy of a limiting point before the radii are refined.
pub const LIMIT_BITS: u32 = 8;
/// Two numbers that differ by `2^-30` of their size are ordered in double precision.
pub const CLEAR_BITS: i64 = 30;
/// Other sheets are refined to this many bits of their distance before they are ordered.
pub const COMPARISON_BITS: u32 = 300;

/// Paths, and the points at which they start and end.
pub mod paths {
    /// A corner is rounded to this many bits below its scale.
    pub const CORNER_BITS: i64 = 34;
    /// The least angle, in radians, between an approach point and the direction of the centre.
    pub const MIN_SKEW: f64 = 0.15;
    /// The width of the range of those angles.
    pub const SKEW_RANGE: f64 = 0.3;
    /// Multiples of the golden ratio spread those angles evenly over their range.
    pub const GOLDEN_FRACTION: f64 = 0.618034;
    /// The widest angle, in radians, that one segment subtends at the centre.
    pub const MAX_LEG_ANGLE: f64 = 0.8;
    /// A corner's distance from the centre is multiplied by `2^-INSET_BITS`, to allow for rounding.
    pub const INSET_BITS: f64 = 0.03;
    /// The sideways offsets that are tried for a bend, as fractions of the segment's length.
    pub const BEND_OFFSETS: [(i32, i32); 6] =
        [(13, 64), (-13, 64), (7, 64), (-7, 64), (3, 64), (-3, 64)];
    /// A segment grazes an obstacle that is seen within this angle, in radians, from both its ends.
    pub const GRAZING_ANGLE: f64 = 0.02;
    /// A path follows the real axis if it must halve its distance to a real point this many times.
    pub const AXIS_HALVINGS: i64 = 20;
    /// The fraction of the radius of validity of a branch's first terms that is relied on.
    pub const REACH_SHARE: f64 = 0.99;
    /// A path starts within this fraction of that distance.
    pub const START_SHARE: f64 = 0.9;
    /// A path starts within this fraction of the radius of the first ring.
    pub const RING_SHARE: f64 = 0.75;
    /// A path must end in a ball of at most `2^-5` of the error of the anchor that it arrives at.
    pub const SHARP_BITS: i64 = 5;
    /// The least number of bits to which a singular point must agree with a line to count as on it.
    pub const MIN_INCIDENCE_BITS: u32 = 256;
    /// The further bits of agreement for each bit of the curve and of the line's end points.
    pub const INCIDENCE_BITS_PER_INPUT_BIT: u32 = 4;
    /// A singular point within `2^2` margins of a line is passed by a detour.
    pub const MARGIN_SHIFT: i64 = 2;
    /// The accuracy of such a point's distances from the line's end points.
    pub const SHARE_ACCURACY: i64 = 32;
}

/// The sweep over the rings.
pub mod sweep {
    /// The number of points that each branch visits before it waits for the other branches.
    pub const BATCH: usize = 32;
    /// Several points are visited in parallel as long as at most this many sheets are being continued.
    pub const PARALLEL_SHEETS: usize = 8;
    /// A visit waits for another one that brings the sheets `2^2` times nearer.
    pub const WAIT_GAIN_BITS: i64 = 2;
    /// Where distances are not proved equal, they must agree to `2^-6` of a point's separation.
    pub const RING_WIDTH_BITS: i64 = 6;
    /// The fraction of a disc's radius within which a singular point counts as inside it.
    pub const DISC_SHARE: f64 = 0.99;
    /// The distance between two offsets in doubles is accurate to `2^-44` of their size.
    pub const OFFSET_BITS: i64 = 44;
    /// A straight landing has a margin of at least `2^-24` of the point's separation.
    pub const MARGIN_BITS: i64 = 24;
    /// The greatest ratio of the other terms to the dominant one in Pellet's test. The slack keeps
    /// every sheet well away from the separating modulus.
    pub const PELLET_SHARE: f64 = 0.75;
    /// That modulus is `2^2` times the least one at which no lower term exceeds the dominant one.
    pub const PELLET_SPARE_BITS: i64 = 2;
    /// Pellet's test is first tried on a disc of `2^-4` of the point's separation.
    pub const FIRST_HALVINGS: u32 = 4;

    /// Two sheets, or two singular points, count as close if they agree to this many bits.
    pub const CLOSE_BITS: i64 = 20;
    /// With this many sheets, steps are expensive even where sheets share only their first term.
    pub const MANY_SHEETS: usize = 12;
    /// The highest degree of a curve that is factored before a sweep.
    pub const MAX_FACTORED_DEGREE: usize = 48;
    /// The greatest size in bits of the fibre, over a large integer, from which the factors are found.
    pub const MAX_FACTORED_BITS: usize = 1 << 19;
    /// A curve in `z^k` is deflated only if it has this many singular points. With fewer, the second
    /// list of points costs more than it saves.
    pub const MIN_POINTS: usize = 16;
    /// It is also deflated only if this many branches are requested.
    pub const MIN_BRANCHES: usize = 3;
    /// Sheets of different factors are refined until they are `2^8` radii apart.
    pub const APART_BITS: i64 = 8;
}

/// The search for a cover, whatever proves its patches.
pub mod cover {
    /// Limiting points are located to at least this many digits. Distances that agree to them may be equal.
    pub const LEAST_DIGITS: u32 = 40;
    /// A lower bound is this fraction of the distance that was covered.
    pub const BOUND_SHARE: f64 = 0.98;
    /// The greatest number of patches times their sheets, in a brief and in a thorough search.
    pub const MAX_DISCS: [usize; 2] = [6_000, 60_000];
    /// A brief and a thorough search stop when a singular point that is not simple is within `2^-5`
    /// and `2^-14` of a patch's distance from the centre.
    pub const OBSTRUCTION_BITS: [i64; 2] = [5, 14];
    /// The greatest number of patches that are proved in parallel. It does not depend on the threads.
    pub const BATCH: usize = 8;
    /// The greatest number of gaps that are examined for one batch.
    pub const GAPS_PER_BATCH: usize = 96;
    /// A patch may be `2^2` times as wide as the one before it.
    pub const GROWTH_BITS: i64 = 2;
    /// A patch is placed nearer to the centre than its gap, by this fraction of the gap's size.
    pub const INSET_SHARE: f64 = 0.1;
    /// A patch smaller than `2^-16` of its distance from the centre must be near a known singular point.
    pub const UNEXPLAINED_BITS: i64 = 16;
    /// No patch may be smaller than `2^-160` of that distance.
    pub const NARROWEST_BITS: i64 = 160;
    /// The search stops at `2^64` times the core's radius, times the size of the coefficients. The
    /// branch is then probably a polynomial.
    pub const FARTHEST_BITS: i64 = 64;
    /// The accuracy of a point that is named in a message.
    pub const SHOWN_BITS: i64 = 12;

    /// The radius of the ball that stands for a square, in half sides. It exceeds `sqrt(2)`.
    pub const BALL_IN_HALF_SIDES: f64 = 1.5;
    /// A square is subdivided until its ball is this fraction of the nearest patch's radius.
    pub const SQUARE_SHARE: f64 = 1.0 / 6.0;
    /// A patch counts as near a square within this many radii.
    pub const NEAR_RADII: f64 = 1.5;
    /// The greatest number of subdivisions for one gap. Squares multiply along an edge that is
    /// tangent to the frontier.
    pub const MAX_CUTS: usize = 4096;
    /// The grid doubles when the frontier reaches this fraction of the distance to its edge.
    pub const GROWTH_SHARE: f64 = 0.7;

    /// No singular point is sought from within `2^4` radii of an earlier attempt.
    pub const AGAIN_BITS: i64 = 4;
    /// It is sought again all the same if the patches have shrunk by `2^3` since.
    pub const SHRINK_BITS: i64 = 3;
    /// A singular point within `2^10` radii of a patch may be the reason why the patch is small.
    pub const RANGE_BITS: i64 = 10;
    /// Two approximate singular points are the same if they agree to `2^-20` of the patch's radius.
    pub const SAME_BITS: i64 = 20;
    /// A junction is attempted when its point is within `2^5` radii of a patch.
    pub const LANDING_BITS: i64 = 5;
    /// It is attempted again from `2^2` times nearer.
    pub const RETRY_BITS: i64 = 2;
    /// The sheets are continued to this fraction of the junction's radius from its point.
    pub const LANDING_SHARE: f64 = 0.8;
    /// The angle, in radians, between that place and the direction of the centre.
    pub const LANDING_SKEW: f64 = 0.2;
    /// The number of times that a junction is narrowed for the sheets that do not take part in it.
    pub const NARROWINGS: usize = 3;
    /// A junction's point is located to at least `2^-64` of the radius of the patch that found it.
    pub const PLACING_BITS: i64 = 64;
}

/// The patches and junctions of a curve.
pub mod patches {
    /// The number of attempts at a core, each at twice the precision and half the radius.
    pub const CORE_TRIES: u32 = 6;
    /// A singular point is first located to `2^-30` of the radius of the patch that found it.
    pub const GUESS_BITS: i64 = 30;
    /// A junction's disc of values is this many times as wide as its sheets need.
    pub const SPREAD_FACTOR: f64 = 1.8;
    /// The number of radii that are tried for a junction, each `sqrt(2)` times the next.
    pub const RADII_TRIED: i32 = 160;
    /// The extra precision for each degree of the curve, since an evaluation may cancel.
    pub const BITS_PER_DEGREE: u32 = 2;
    /// The greatest number of Newton steps. Near two close points, each only halves the distance
    /// until it separates them.
    pub const MAX_ITERATIONS: usize = 130;
    /// A correction that shrinks by `2^16` in one step indicates a simple point.
    pub const QUADRATIC_BITS: i64 = 16;
    /// A slow iteration has converged if its last correction is `2^-24` of its range.
    pub const SETTLED_BITS: i64 = 24;
    /// The precision is doubled if a correction has fewer certain bits than this.
    pub const LEAST_ACCURACY: i64 = 8;
    /// The greatest number of times that the precision is doubled.
    pub const MAX_DOUBLINGS: u32 = 8;
    /// A sheet appears singular at a point if it follows the local form there to this relative error.
    pub const FIT_SHARE: f64 = 0.5;
    /// An angle within this fraction of a turn from a rational one is tried as a symmetry.
    pub const ANGLE_TOLERANCE: f64 = 1e-9;
    /// The greatest order of a rotation that is tried as a symmetry.
    pub const MAX_ORDER: u32 = 8000;
}

/// The paper's method.
pub mod paper {
    /// The digits to which the differential equation is first integrated.
    pub const FIRST_DIGITS: u32 = 12;
    /// The precision at which the basis at a singular point is first expanded.
    pub const LOCAL_BITS: u32 = 256;
    /// The further digits of the root that is shown beside an integrated value.
    pub const COMPARISON_DIGITS: u32 = 16;
    /// The paper's tolerance, as a fraction of the least distance between two roots.
    pub const TOLERANCE_SHARE: f64 = 0.01;
    /// Each root is known to `2^-10` of that tolerance.
    pub const ROOT_SPARE_BITS: i64 = 10;
    /// A series starts with this many integer powers of the local variable beyond its first terms.
    pub const FIRST_ORDERS: usize = 16;
    /// The greatest number of terms of a series that are tried.
    pub const MAX_TERMS: usize = 16_384;
}

/// The expansions at the dominant singularities.
pub mod dominant {
    /// The extra precision of a change of variable.
    pub const SPARE_BITS: u32 = 32;
    /// A rational function is expanded directly if its poles times its squared degree reach this.
    pub const LEAST_WORK: usize = 1 << 16;
}

/// The loops of the monodromy.
pub mod loops {
    /// The widest angle, in radians, between two corners of a loop.
    pub const WIDEST_SIDE: f64 = 1.7;
    /// The separation that is assumed for a centre when there is no other singular point.
    pub const LONE_SEPARATION: f64 = 4.0;
    /// A sheet keeps the accuracy to which it was isolated, up to this many bits.
    pub const MAX_KEPT_BITS: i64 = 1 << 16;
}
