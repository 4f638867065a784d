#![doc = include_str!("../README.md")]

mod deflate;
mod exact;
mod factors;
mod guess;
mod matching;
mod nearest;
mod rings;
mod set;
mod supplied;
mod surd;
mod ties;
mod tuning;

pub use mpcore;
pub use set::{Factor, Point, Ring, SingularSet};
pub use surd::Surd;

use mpcore::{Ball, Budget, Centre, Curve, Isolation, Mag, Result};
use rayon::prelude::*;

/// The stage that finds the singular points. [`Resultant`] is the built-in one.
pub trait Locator: Send + Sync {
    /// A name for this implementation and its options. It must change whenever the results may
    /// change.
    fn identity(&self) -> String;

    /// The singular points of `curve`, ordered by distance from `centre`. An implementation with
    /// its own root finder passes its discs to [`SingularSet::from_points`].
    fn locate(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet>;
}

/// The built-in [`Locator`], which isolates the roots of the squarefree parts of the exact
/// resultant.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resultant;

impl Locator for Resultant {
    fn identity(&self) -> String {
        format!("resultant {} {}", env!("SOURCE_HASH"), mpcore::SOURCE_HASH)
    }

    fn locate(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet> {
        let set = factors::find(curve, centre, budget)?;
        let roots = |factor: &Factor| Isolation::new(&factor.polynomial, &[], budget);
        let discs = tracing::debug_span!("roots")
            .in_scope(|| set.factors.par_iter().map(roots).collect::<Result<_>>())?;
        rings::arrange(set, discs, budget)
    }
}

/// The singular points of `curve`, ordered by distance from `centre`, as the built-in stage finds
/// them.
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

/// A lower bound on every radius of convergence at a rational centre, computed without finding the
/// singular points. It bounds the distance from the centre to any other singular point, from the
/// coefficients of the resultant. For an irrational centre it is 0.
///
/// ```
/// use mpcore::{Budget, Centre};
/// let curve = "z*w^2 - w + 1".parse()?;
/// let bound = singularities::radius_lower_bound(&curve, &Centre::default(), &Budget::default())?;
/// assert!((0.05..0.25).contains(&bound.to_f64()));
/// # Ok::<(), mpcore::Error>(())
/// ```
#[doc(alias = "root lower bound")]
pub fn radius_lower_bound(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Mag> {
    let Some(point) = centre.exact() else { return Ok(Mag::ZERO) };
    let local = centre.plane(curve).resultant(budget)?.translate(&point);
    let balls: Vec<Ball> = local.to_balls(53).split_off(local.order().unwrap_or(0));
    // Where each term k is less than 2^-k times the first, the terms cannot cancel the first.
    let within =
        |(k, c): (i64, &Ball)| (-(c.upper() / balls[0].lower()).exponent()).div_euclid(k) - 1;
    let terms = (0..).zip(&balls).skip(1).filter(|(_, c)| !c.is_zero());
    Ok(terms.map(within).min().map_or(Mag::INFINITY, Mag::pow2))
}

/// An alias of [`radius_lower_bound`].
pub use radius_lower_bound as clearance;
