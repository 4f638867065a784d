//! Certified roots of polynomials.
//!
//! Isolation has three phases. [`start`] places one node for each root, [`iterate`] moves the
//! nodes, and [`validate`] proves a disc around each. Only the last carries a proof. [`refine`]
//! then shrinks one disc at a time. All of them [`evaluate`], and a polynomial in a power of its
//! variable is [`symmetric`].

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
pub(crate) use refine::refine_root_to;
pub use refine::{NewtonStep, refine_root};

use crate::{Ball, Budget, Cause, Error, Poly, Result};
use iterate::Iteration;
use std::sync::Arc;
use validate::{MAX_DEGREE, SEPARATION_BITS};

const WHAT: &str = "the isolation of the roots of a polynomial";

/// Tuning only: guesses that have not led to the roots after this many rounds are given up.
const ROUNDS_FROM_GUESSES: u32 = 4;

/// Tuning only: the rounds allowed beyond one for each bit of the budget. A round gains bits on
/// every cluster, so more rounds than bits means no convergence.
const SPARE_ROUNDS: u32 = 200;

/// Disjoint discs with exactly one root in each, and no root outside them.
///
/// `coefficients(bits)` gives balls, constant term first, around the coefficients of one
/// squarefree polynomial of fixed degree; they must shrink as `bits` grows. Each radius is less
/// than `2^-24` of the distance to the next disc. The cost is quadratic in the degree, times the
/// few rounds that the polynomial's conditioning asks for.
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

/// As [`isolate_roots`], starting from the midpoints of `guesses` if there is one for each root.
/// A good guess leads to the disc in the same place of the answer; a bad one only costs time.
pub fn isolate_roots_near(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    guesses: &[Ball],
    budget: &Budget,
) -> Result<Vec<Ball>> {
    isolate(coefficients, guesses, SEPARATION_BITS, budget)
}

/// As [`isolate_roots_near`], with radii below `2^-separation_bits` of the distances.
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
        // Guesses can lead nowhere: real ones for a real polynomial never leave the real axis.
        match iterate_from(nodes).run(ROUNDS_FROM_GUESSES, separation_bits) {
            Err(Error::Undecided(_, Cause::Precision)) => {}
            outcome => return outcome,
        }
    }
    iterate_from(start::from_newton_polygon(&first.balls))
        .run(SPARE_ROUNDS + budget.max_bits(), separation_bits)
}

/// Every root of one exact polynomial, each in a disc of its own. Only [`Isolation::new`] makes
/// one, so whoever is handed it need not prove it again.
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
