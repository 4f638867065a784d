//! Certified roots of polynomials.
//!
//! Isolation has three phases. [`start`] places one approximation, or node, for each root; [`iterate`] improves
//! the nodes; and [`validate`] proves that a disc around each contains one root. Only the last phase is part of
//! the proof. [`refine`] then shrinks one disc at a time. All phases use [`evaluate`], and [`symmetric`]
//! handles polynomials in a power of the variable.

mod cloud;
mod evaluate;
mod fixed;
mod iterate;
mod refine;
mod secular;
mod start;
mod symmetric;
mod validate;

pub use cloud::Cloud;
pub(crate) use evaluate::Evaluator;
pub use evaluate::NewtonStep;
pub use refine::refine_root;
pub(crate) use refine::refine_root_to;

use crate::tuning::{ROUNDS_FROM_GUESSES, SPARE_ROUNDS};
use crate::{Ball, Budget, Cause, Error, Poly, Result};
use iterate::Iteration;
use std::sync::Arc;
use validate::{MAX_DEGREE, SEPARATION_BITS};

const WHAT: &str = "the isolation of the roots of a polynomial";

/// Disjoint discs with exactly one root in each, and no root outside them.
///
/// `coefficients(bits)` must return enclosures, constant term first, of the coefficients of one squarefree
/// polynomial of fixed degree, and they must shrink as `bits` grows. The radius of each disc is less than
/// `2^-24` times the distance to the nearest other disc. Each round of the iteration is quadratic in the
/// degree, and the number of rounds, usually small, depends on the conditioning.
///
/// ```
/// use mpcore::{Ball, Budget, Poly, isolate_roots};
/// let p = Poly::from_integers(&[-6, 11, -6, 1]);
/// let discs = isolate_roots(&|bits| Ok(p.to_balls(bits)), &Budget::default())?;
/// for root in 1..=3 {
///     assert_eq!(discs.iter().filter(|disc| disc.contains(&Ball::integer(root, 53))).count(), 1);
/// }
/// # Ok::<(), mpcore::Error>(())
/// ```
pub fn isolate_roots(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    budget: &Budget,
) -> Result<Vec<Ball>> {
    isolate_roots_near(coefficients, &[], budget)
}

/// Isolates the roots like [`isolate_roots`], but starts from the midpoints of `guesses` if there is one for
/// each root. A good guess leads to the disc at the same index in the result; a bad guess only costs time.
pub fn isolate_roots_near(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    guesses: &[Ball],
    budget: &Budget,
) -> Result<Vec<Ball>> {
    isolate(coefficients, guesses, SEPARATION_BITS, budget)
}

/// Isolates the roots in discs whose radii are below `2^-separation_bits` times the distances between them.
fn isolate(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    guesses: &[Ball],
    separation_bits: i64,
    budget: &Budget,
) -> Result<Vec<Ball>> {
    let first = start::first_coefficients(coefficients, budget)?;
    if first.degree() > MAX_DEGREE {
        return Err(Error::Limit(format!(
            "a polynomial's degree is past the limit of {MAX_DEGREE}"
        )));
    }
    let iterate_from = |nodes| Iteration::new(coefficients, &first, nodes, budget);
    if let Some(nodes) = start::from_guesses(guesses, first.degree()) {
        // The iteration may fail from some guesses: for a real polynomial, real guesses never leave the real
        // axis.
        match iterate_from(nodes).run(ROUNDS_FROM_GUESSES, separation_bits) {
            Err(Error::Undecided(_, Cause::Precision)) => {}
            outcome => return outcome,
        }
    }
    iterate_from(start::from_newton_polygon(&first.balls))
        .run(SPARE_ROUNDS + budget.max_bits(), separation_bits)
}

/// All the roots of one exact polynomial, each in its own disc. Only [`Isolation::new`] constructs this type,
/// so code that receives one need not prove it again.
///
/// ```
/// use mpcore::{Budget, Isolation, Poly};
/// let roots = Isolation::new(&Poly::from_integers(&[-2, 0, 1]), &[], &Budget::default())?;
/// assert_eq!(roots.discs().len(), 2);
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Isolation(Arc<(Poly, Vec<Ball>)>);

impl Isolation {
    /// Isolates the roots of a squarefree polynomial, from `guesses` if there is one for each.
    pub fn new(polynomial: &Poly, guesses: &[Ball], budget: &Budget) -> Result<Self> {
        let from =
            |guesses| isolate_roots_near(&|bits| Ok(polynomial.to_balls(bits)), guesses, budget);
        let enclosures =
            if guesses.is_empty() { symmetric::enclose_roots(polynomial, budget)? } else { None };
        let discs = match enclosures {
            Some(discs) if symmetric::are_separated(&discs) => discs,
            Some(ref discs) => from(discs)?,
            None => from(guesses)?,
        };
        Ok(Self(Arc::new((polynomial.clone(), discs))))
    }

    /// The polynomial.
    pub fn polynomial(&self) -> &Poly {
        &self.0.0
    }

    /// The discs, as many as its degree.
    pub fn discs(&self) -> &[Ball] {
        &self.0.1
    }
}
