#![doc = include_str!("../README.md")]

mod adopt;
mod deflate;
mod exact;
mod factors;
mod guess;
mod matching;
mod nearest;
mod rings;
mod set;
mod surd;
mod ties;
mod verify;

pub use mpcore;
pub use set::{Factor, Point, Ring, SingularSet};
pub use surd::Surd;

use mpcore::{Ball, Budget, Centre, Curve, Isolation, Mag, Result};
use rayon::prelude::*;

/// The stage that finds the singular points. [`Resultant`] is the built-in one.
pub trait Locator: Send + Sync {
    /// A name for this implementation and its options, which changes whenever its results may.
    fn identity(&self) -> String;

    /// The singular points of `curve`, seen from `centre`. An implementation with a root finder
    /// of its own hands its discs to [`SingularSet::from_points`].
    fn locate(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet>;
}

/// Isolates the roots of the exact resultant's squarefree parts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resultant;

impl Locator for Resultant {
    fn identity(&self) -> String {
        format!("resultant {} {}", env!("SOURCE_HASH"), mpcore::SOURCE_HASH)
    }

    fn locate(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet> {
        let exact = factors::find(curve, centre, budget)?;
        let roots = |factor: &Factor| Isolation::new(&factor.polynomial, &[], budget);
        let discs = tracing::debug_span!("roots")
            .in_scope(|| exact.factors.par_iter().map(roots).collect::<Result<_>>())?;
        rings::arrange(curve, centre, exact, discs, budget)
    }
}

/// The singular points of `curve`, seen from `centre`, by the built-in stage.
///
/// ```
/// use mpcore::{Budget, Centre};
/// let curve = "w^3 - w + z^2".parse()?;
/// let set = singularities::locate(&curve, &Centre::default(), &Budget::default())?;
/// assert_eq!((set.points().len(), set.rings().len()), (4, 1));
/// # Ok::<(), mpcore::Error>(())
/// ```
pub fn locate(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet> {
    Resultant.locate(curve, centre, budget)
}

/// A lower bound on the distance from a rational centre to any other singular point, and so on
/// every radius of convergence, without finding the points. It is 0 for an irrational centre.
///
/// ```
/// use mpcore::{Budget, Centre};
/// let bound = singularities::clearance(&"z*w^2 - w + 1".parse()?, &Centre::default(), &Budget::default())?;
/// assert!((0.05..0.25).contains(&bound.to_f64()));
/// # Ok::<(), mpcore::Error>(())
/// ```
#[doc(alias = "root lower bound")]
pub fn clearance(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Mag> {
    let Some(point) = centre.exact() else { return Ok(Mag::ZERO) };
    let local = centre.plane(curve).resultant(budget)?.translate(&point);
    let balls: Vec<Ball> = local.to_balls(53).split_off(local.order().unwrap_or(0));
    // Where term k is under 2^-k of the first for every k, they cannot cancel it.
    let within =
        |(k, c): (i64, &Ball)| (-(c.upper() / balls[0].lower()).exponent()).div_euclid(k) - 1;
    Ok((0..)
        .zip(&balls)
        .skip(1)
        .filter(|(_, c)| !c.is_zero())
        .map(within)
        .min()
        .map_or(Mag::INFINITY, Mag::pow2))
}
