//! Constants that affect only the cost of a computation, and never the validity of its result.
//!
//! A constant on which a proof depends is kept beside that proof.

// Exact arithmetic.

/// The partial products of two Gaussian integers run on separate threads from this many bits on.
pub const PARALLEL_PRODUCT_BITS: u32 = 1 << 15;

/// Polynomials are divided by their content on several threads if it has at least this degree.
pub const PARALLEL_CONTENT_DEGREE: usize = 16;

/// The overhead of one call to GMP, in word products.
pub const CALL_COST: f64 = 30.0;

/// The overhead of packing and unpacking one coefficient, in word products.
pub const PACKING_COST: f64 = 150.0;

/// A division by Kronecker substitution, with its check, costs about this many products.
pub const DIVISION_COST: f64 = 4.0;

/// A decimal is read back with this many extra bits, to bound the error of rounding to it.
pub const READ_BACK_BITS: u32 = 64;

// Modular algorithms.

/// The number of Miller-Rabin rounds for which GMP runs the Baillie-PSW test alone. That test is exact below `2^64`,
/// so further rounds would only cost time.
pub const PRIMALITY_ROUNDS: u32 = 24;

/// This many prime fields are cached, since finding one costs more than a small gcd.
pub const CACHED_FIELDS: usize = 64;

/// Between two attempts to finish, the number of primes grows by one part in this many.
pub const PRIME_GROWTH_DIVISOR: usize = 8;

/// A batch of primes that runs on several threads is a multiple of this size.
pub const PRIMES_AT_ONCE: usize = 2;

/// A reconstructed number must be this many bits shorter than the modulus allows, so that a wrong one seldom reaches
/// the exact check.
pub const RECONSTRUCTION_SPARE_BITS: u32 = 12;

/// Up to this many primes, the monic gcd is also sought by rational reconstruction.
pub const MAX_MONIC_GCD_PRIMES: usize = 8;

// Balls and algebraic numbers.

/// Horner's rule skips a run of at least this many zero coefficients, by computing one power.
pub const LEAST_SKIPPED_RUN: usize = 24;

/// The extra precision for a single operation on a ball, such as a root or a reciprocal.
pub const FEW_GUARD_BITS: u32 = 8;

/// The precision at which an exact question is first tried in ball arithmetic.
pub const FIRST_BITS: u32 = 64;

/// A root is refined to this many more bits than were requested, which often spares the next request any work.
pub const REFINEMENT_SPARE_BITS: i64 = 8;

/// The working precision exceeds the requested accuracy by this much when an algebraic number is approximated.
pub const GUARD_BITS: u32 = 64;

/// A root is refined by this many bits, so that its mirror image fits inside its isolating disc.
pub const MIRROR_BITS: u32 = 16;

/// The working precision is halved at most this many times for the early steps of Newton's method.
pub const MAX_HALVINGS: u32 = 15;

/// A reduced precision for an early Newton step is used only if it exceeds this multiple of the bits already known.
pub const EARLY_GAIN: u32 = 4;

/// The extra precision at which an expression in an algebraic number is first evaluated.
pub const EVALUATION_GUARD_BITS: u32 = 32;

/// A singular point is first refined to this many more bits than are requested of its distance from the centre.
pub const OFFSET_SPARE_BITS: u32 = 4;

// Resultants.

/// The closed form for the resultant of a binomial is used from this degree on. Every quadratic has that form,
/// but its resultant is cheap anyway.
pub const LEAST_BINOMIAL_DEGREE: usize = 3;

/// The bounds on a resultant are tightened by centring the sheets if the number of rows times the number of its
/// terms is at least this.
pub const LEAST_CENTRED_SIZE: usize = 1000;

/// The evaluation points of a resultant form at most this many cosets. More cosets waste fewer points, but cost
/// more to combine.
pub const MAX_COSETS: usize = 24;

/// The least number of items for one thread, if each takes several operations in multiple precision.
pub const COSTLY_ITEMS_PER_TASK: usize = 32;

// Factorisation.

/// If there are more products of one size than this to try, the lifted factors are first grouped by lattice
/// reduction.
pub const MAX_PLAIN_TRIALS: u32 = 1 << 12;

/// Lattice reduction is used for at most this many lifted factors.
pub const MAX_GROUPED: usize = 160;

/// A polynomial is factored modulo at most this many batches of primes before the best prime is chosen.
pub const MAX_FACTORING_ROUNDS: usize = 5;

/// The factorisations modulo several primes run on separate threads from this degree on.
pub const PARALLEL_FACTORING_DEGREE: usize = 48;

/// Factorisation uses the primes above this one. Smaller primes too often divide the discriminant.
pub const LEAST_FACTORING_PRIME: u32 = 16;

/// The knapsack uses one leading bit of a coefficient for each lifted factor, and this many more.
pub const KNAPSACK_SPARE_BITS: u32 = 24;

/// The knapsack stops at this number of groups, and leaves the rest to the search among their products.
pub const FEW_GROUPS: usize = 8;

/// The knapsack uses at most this many coefficients.
pub const MAX_KNAPSACK_COEFFICIENTS: usize = 32;

/// Lattice reduction swaps two vectors if that reduces a Gram determinant below this fraction of its value.
pub const LOVASZ_CONSTANT: (u32, u32) = (3, 4);

/// The first points over which an irreducible fibre of a curve is sought.
pub const SMALL_FIBRE_POINTS: [u32; 3] = [2, 3, 5];

// Root finding.

/// The least number of points for one thread, if each is compared with all the others in doubles.
pub const POINTS_PER_TASK: usize = 128;

/// A root is refined in fixed point from this degree on. For lower degrees, the conversion costs more than it
/// saves.
pub const LEAST_PACKED_DEGREE: usize = 8;

/// A node is moved only by a value of the polynomial with at least this relative accuracy in bits.
pub const VALUE_ACCURACY: i64 = 44;

/// A value is first computed with an error this many bits below the size that would isolate its root.
pub const TOLERANCE_BITS: i64 = 2;

/// Below this precision, an evaluation is skipped if it is predicted to be too inaccurate.
pub const MAX_FORESEEN_BITS: u32 = 512;

/// The least number of steps of Horner's rule for one thread.
pub const HORNER_STEPS_PER_TASK: usize = 8192;

/// A node keeps this many bits below the size of its step, or of its separation if that is smaller.
pub const NODE_GUARD_BITS: u32 = 50;

/// A node is kept at low precision while its step and its separation affect this many leading bits.
pub const SHORT_STEP_BITS: u32 = 50;

/// A node is kept at low precision only if it differs from its nearest neighbour within this many leading bits.
pub const SHORT_SEPARATION_BITS: i64 = 24;

/// Initial guesses are abandoned if they have not led to the roots after this many rounds.
pub const ROUNDS_FROM_GUESSES: u32 = 4;

/// The iteration may take one round for each bit of the budget, and this many more. Each round gains bits on
/// every cluster, so more rounds than bits means that it does not converge.
pub const SPARE_ROUNDS: u32 = 200;

/// A Newton iterate keeps this many bits beyond those that are expected to be correct.
pub const NEWTON_GUARD_BITS: i64 = 24;

/// After this many sweeps of Aberth's iteration, it is better to recompute the weights of the secular equation.
pub const MAX_SWEEPS: usize = 60;

/// The secular equation is solved in plain doubles only if the binary exponents of its weights are less than
/// this in absolute value.
pub const PLAIN_WEIGHT_EXPONENT: i64 = 600;

/// A residual that is this many bits smaller than its terms is treated as rounding error.
pub const NOISE_BITS: i64 = 42;

/// From this number of nodes on, they are moved in parallel blocks.
pub const PARALLEL_NODES: usize = 1000;

/// The number of nodes in a parallel block. It is fixed, so that the result does not depend on the number of
/// threads.
pub const NODES_PER_BLOCK: usize = 128;

/// The precision at which root isolation first requests the coefficients.
pub const FIRST_ISOLATION_BITS: u32 = 128;

/// The circles of starting points are rotated by multiples of this angle, so that their points do not line up.
pub const GOLDEN_ANGLE: f64 = 2.399963;

/// All starting points are rotated by this angle, which keeps them off the real axis.
pub const ANGLE_OFFSET: f64 = 0.7;

/// For a polynomial `q(z^k)`, the discs of `q` are made smaller by this many bits plus those of `k`, so that
/// their `k`-th roots are small enough too.
pub const DEFLATION_SPARE_BITS: i64 = 3;
