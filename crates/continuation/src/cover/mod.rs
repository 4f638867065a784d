//! The local method: a branch's radius from patches that cover its disc, with no resultant.
//!
//! It decides the branches that are limited by simple branch points and simple poles, and that cross no
//! other sheet on the way. The [checker](certificate::local) says why a cover is a proof.

mod effort;
mod frontier;
mod newton;
mod scout;
mod search;
mod start;
mod symmetry;

pub use effort::Effort;

use crate::anchors::untimed;
use crate::order::{check_labels, sorted_by_parts};
use crate::precision::DOUBLE_BITS;
use crate::{Kind, Label, Radii};
use branch_ode::Step;
use certificate::local::{Cover, Covered, Obstacle, Plane, check_cover};
use certificate::{Certificate, Singularity};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result};
use newton_polygon::Basis;
use rayon::prelude::*;
use search::{Goal, Search, Stop};
use serde::{Deserialize, Serialize};
use start::Start;
use symmetry::Symmetries;

/// Tuning only: the fewest digits of a limiting point. Distances that agree to them may be equal.
const LEAST_DIGITS: u32 = 40;
/// Tuning only: a lower bound is this share of the distance that was cleared.
const BOUND_SHARE: f64 = 0.98;

/// What the local method proves of some branches.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LocalRadii {
    /// The branches, in the order that they were asked for.
    pub branches: Vec<(Label, LocalRadius)>,
    /// The steps taken, over all sheets.
    pub steps: usize,
    /// The highest precision used on them, in bits.
    pub bits: u32,
}

/// How far a branch converges. Either case has been through the checker.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LocalRadius {
    /// Up to this circle.
    #[non_exhaustive]
    Finite {
        /// A real ball around the radius.
        radius: Ball,
        /// The points of the circle at which it is singular, in the user's `z` plane.
        limited_by: Vec<(Ball, Kind)>,
        /// `None` if those are proved to be equally far. Else their distances only agree to this many
        /// digits, and it is the nearest of them that limit the branch.
        agree_to_digits: Option<u32>,
    },
    /// The method cannot tell, or the budget ran out.
    #[non_exhaustive]
    Undecided {
        /// A lower bound on the radius.
        at_least: Mag,
        /// What stayed undecided.
        reason: String,
    },
}

/// The proved radii of these branches, whose labels rise, to `digits`. The resultant is not computed.
///
/// # Errors
/// [`Error::Limit`] if the centre is irrational, or a branch shares an irrational term with another.
///
/// ```
/// use continuation::*;
/// let (curve, budget) = ("w^3 - w + z^2 + z".parse()?, Budget::default());
/// let basis = newton_polygon::expand(&curve, &Centre::default(), &budget)?;
/// let (labels, _) = label_at_centre(&basis, &budget)?;
/// let found = local_radii(&basis, &labels[..1], 20, Effort::Thorough, &budget)?;
/// let LocalRadius::Finite { radius, limited_by, .. } = &found.branches[0].1 else { panic!() };
/// assert_eq!((format!("{radius:.4}"), limited_by.len()), ("0.6204".into(), 2));
/// # Ok::<(), Error>(())
/// ```
pub fn local_radii(
    basis: &Basis,
    labels: &[Label],
    digits: u32,
    effort: Effort,
    budget: &Budget,
) -> Result<LocalRadii> {
    let plane = &plane(basis, budget)?;
    Ok(prove(Goal { plane, digits, effort, budget }, basis, labels)?.0)
}

/// The same, and a proof of it that travels.
pub fn certify_locally(
    basis: &Basis,
    labels: &[Label],
    digits: u32,
    effort: Effort,
    budget: &Budget,
) -> Result<(LocalRadii, Certificate)> {
    let plane = &plane(basis, budget)?;
    let (radii, covers) = prove(Goal { plane, digits, effort, budget }, basis, labels)?;
    let named: Vec<_> = labels.iter().map(Label::to_string).zip(&covers).collect();
    Ok((radii, Certificate::of_covers(plane, &named, digits)?))
}

/// The checker keeps to the budget's precision but not to its deadline, so that what was cleared in time
/// is still checked.
fn plane(basis: &Basis, budget: &Budget) -> Result<Plane> {
    if let Centre::Root(_) = basis.centre() {
        return Err(Error::Limit("the local method cannot start: the centre is irrational".into()));
    }
    Ok(Plane::new(basis.curve(), basis.centre(), &untimed(budget))?)
}

fn prove<'a>(
    goal: Goal<'a>,
    basis: &Basis,
    labels: &[Label],
) -> Result<(LocalRadii, Vec<Cover<'a>>)> {
    Radii::check_digits(goal.digits)?;
    check_labels(basis, labels)?;
    let goal = Goal { digits: goal.digits.max(LEAST_DIGITS), ..goal };
    let Goal { plane, budget, .. } = goal;
    let start = |label: &Label| Start::new(plane, basis, label.index, budget);
    let starts: Vec<Result<Start>> = labels.par_iter().map(start).collect();
    let starts: Vec<Start> = starts.into_iter().collect::<Result<_>>()?;
    let base = starts.iter().map(|own| &own.z).min_by_key(|z| &z.re).cloned().unwrap_or_default();
    let settle = |start| {
        let (cover, reason) = search(goal, start, &base)?;
        let covered = tracing::debug_span!("check").in_scope(|| check_cover(&cover))?;
        let radius = match (cover.up_to, reason) {
            (Some(at_least), Some(reason)) => LocalRadius::Undecided { at_least, reason },
            _ => finite(plane, &cover, covered.limits()),
        };
        Ok((radius, (cover, covered)))
    };
    let settled: Vec<Result<_>> = starts.into_par_iter().map(settle).collect();
    let (radii, (covers, covered)): (Vec<_>, (Vec<Cover>, Vec<Covered>)) =
        settled.into_iter().collect::<Result<_>>()?;
    Covered::check_different(&covered)?;
    let steps = || covers.iter().flat_map(|cover| &cover.paths).flat_map(|path| &path.steps);
    let bits = steps().map(Step::bits).max().unwrap_or(DOUBLE_BITS);
    let branches = labels.iter().copied().zip(radii).collect();
    Ok((LocalRadii { branches, steps: steps().count(), bits }, covers))
}

/// A cover, and why it ends short of a junction if it does.
fn search<'a>(
    goal: Goal<'a>,
    start: Start<'a>,
    base: &Gaussian,
) -> Result<(Cover<'a>, Option<String>)> {
    let Goal { plane, budget, .. } = goal;
    let _span = tracing::debug_span!("patches").entered();
    let paths = start.paths(plane, base, budget)?;
    let sheets = (0..paths.len()).collect();
    let core = plane.offset(&start.z).lower();
    let mut search = Search::new(goal, core, paths);
    let reason = match search.run(base) {
        Ok(()) => None,
        Err(Stop::Stuck(reason)) => Some(reason),
        Err(Stop::Failed(Error::Undecided(what, cause))) => {
            Some(format!("{what}, within the {cause}"))
        }
        Err(Stop::Failed(error)) => return Err(error),
    };
    let up_to = reason.is_some().then(|| search.frontier.cleared() * Mag::new(BOUND_SHARE));
    Ok((Cover::new(start.core, search.paths, sheets, search.patches, up_to), reason))
}

/// The radius that these limits give. There is at least one.
fn finite(plane: &Plane, cover: &Cover, limits: &[Obstacle]) -> LocalRadius {
    let radius =
        limits.iter().fold(limits[0].distance.clone(), |hull, own| hull.hull(&own.distance));
    let junctions: Vec<_> =
        limits.iter().flat_map(|own| &cover.patches[own.patch].junction).collect();
    let are_equally_far = junctions.len() == 1 || {
        let symmetries = Symmetries::new(plane);
        let is_new = |k: usize| {
            !junctions[..k].iter().any(|old| old.point().overlaps(&junctions[k].point()))
        };
        (1..junctions.len()).all(|k| is_new(k) && symmetries.relate(junctions[0], junctions[k]))
    };
    let limit = |own: &Obstacle| {
        let point = if plane.is_inverted() { own.point.inv() } else { own.point.clone() };
        (point, if own.kind == Singularity::Pole { Kind::Pole } else { Kind::BranchPoint })
    };
    let limited_by = sorted_by_parts(limits.iter().collect(), |own| &own.point);
    let digits = radius.accuracy().clamp(0, radius.bits().into()) * 3 / 10;
    LocalRadius::Finite {
        radius,
        limited_by: limited_by.into_iter().map(limit).collect(),
        agree_to_digits: (!are_equally_far).then_some(digits as u32),
    }
}
