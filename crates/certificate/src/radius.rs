//! The radius of convergence of one branch.
//!
//! A branch is a Laurent series `W(t)` with `t^m = z - c`. Let `R` be its radius of convergence in
//! `z`. A sheet of `W` that is continued along any path in `|z - c| < R` remains a sheet of `W`,
//! and at most `m` sheets lie over any point. If `R` is finite, some sheet fails to be holomorphic
//! at a singular point `s` with `|s - c| = R`.
//!
//! Suppose that `m` different sheets are continued from the anchor to an approach point near a
//! singular point `s`, along paths *inside the ring of `s`*, which is the disc `|z - c| < |s - c|`,
//! and from there straight to `s`.
//!
//! - If all are holomorphic there, `s` is not that point: were `R = |s - c|`, they would be all the
//!   sheets of `W`.
//! - If one is not, `R <= |s - c|`: otherwise it would be a sheet of `W` at `s`.

use crate::locus::{CENTRE, Location};
use crate::rejection::require;
use crate::tree::{Fibre, Tree, check_all_sheets, check_disjoint};
use crate::tuning::VERDICT_BITS;
use crate::{Anchor, Landing, Locus, Path, Place, Rejection, Result, Singularity};
use mpcore::{Gaussian, Mag};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ptr;

/// The behaviour of every sheet of a branch at one singular point.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
#[doc(alias = "singularity_test")]
pub struct Visit {
    /// The point's number in the [`Locus`].
    pub point: usize,
    /// One landing for each sheet. Their paths all start at the same approach point.
    pub landings: Vec<Landing>,
}

impl Visit {
    /// Creates the visit from its fields.
    pub fn new(point: usize, landings: Vec<Landing>) -> Self {
        Self { point, landings }
    }
}

/// The evidence for the radius of convergence of one branch.
#[non_exhaustive]
#[doc(alias = "witness")]
pub struct Argument<'a> {
    /// The first terms that identify the branch.
    pub anchor: Anchor<'a>,
    /// A tree of paths whose root is the anchor.
    pub paths: Vec<Path>,
    /// The paths that bring the sheets to one base point inside the first ring. They show that the
    /// ramification index is no smaller than the anchor states.
    pub sheets: Vec<usize>,
    /// The singular points to which the branch was continued.
    pub visits: Vec<Visit>,
}

impl<'a> Argument<'a> {
    /// Creates the argument from its fields.
    pub fn new(
        anchor: Anchor<'a>,
        paths: Vec<Path>,
        sheets: Vec<usize>,
        visits: Vec<Visit>,
    ) -> Self {
        Self { anchor, paths, sheets, visits }
    }

    /// Requires that the arguments are all about `locus`, or all about one reduction of it.
    pub(crate) fn check_common_locus(arguments: &[&Self], locus: &Locus) -> Result<()> {
        let fits = |own: &&Self| match (&own.anchor.origin, &arguments[0].anchor.origin) {
            (None, None) => ptr::eq(own.anchor.locus, locus),
            (Some(own), Some(first)) => {
                ptr::eq(own.whole, locus) && ptr::eq(own.divisors, first.divisors)
            }
            _ => false,
        };
        require(
            arguments.iter().all(fits),
            Rejection::Malformed("an argument is about another locus"),
        )
    }
}

/// What an [`Argument`] proves. Only [`check_radius`] constructs one.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) limits: Vec<(usize, Singularity)>,
    /// The points that were not visited, and are not proved to be farther than a limiting point.
    pub(crate) open: Vec<usize>,
    at_least: Mag,
    sheets: Fibre,
    /// In a reduction, the divisor on which those sheets lie.
    divisor: Option<usize>,
}

impl Verdict {
    fn new(
        locus: &Locus,
        limits: Vec<(usize, Singularity)>,
        open: Vec<usize>,
        sheets: Fibre,
    ) -> Result<Self> {
        let mut at_least = Mag::INFINITY;
        for &point in open.iter().chain(limits.iter().map(|(point, _)| point)) {
            at_least = at_least.min(locus.offset_of(point, VERDICT_BITS)?.lower());
        }
        Ok(Self { limits, open, at_least, sheets, divisor: None })
    }

    /// Transfers a verdict about a divisor to the whole curve, if the anchor is one of a reduction.
    pub(crate) fn lifted(self, anchor: &Anchor) -> Result<Self> {
        let Some(origin) = &anchor.origin else { return Ok(self) };
        let roots = |&point: &usize| origin.whole.roots_of(anchor.locus, point, origin.power);
        let mut limits = Vec::new();
        for (point, kind) in self.limits {
            limits.extend(roots(&point)?.into_iter().map(|root| (root, kind)));
        }
        let open: Vec<_> = self.open.iter().map(roots).collect::<Result<_>>()?;
        let lifted = Self::new(origin.whole, limits, open.concat(), self.sheets)?;
        Ok(Self { divisor: Some(origin.divisor), ..lifted })
    }

    /// Whether the radius is determined. It is then the least distance of the
    /// [limits](Self::limits), or infinite if there are none, and the branch is singular at no
    /// other point of its circle.
    pub fn is_complete(&self) -> bool {
        self.open.is_empty()
    }

    /// The candidates for limiting points. None lies inside the circle of convergence, and the
    /// branch is singular at those that lie on it.
    pub fn limits(&self) -> &[(usize, Singularity)] {
        &self.limits
    }

    /// A lower bound on the radius, which holds even if the verdict is not complete.
    pub fn at_least(&self) -> Mag {
        self.at_least
    }
}

/// Decides what an argument proves. The cost is linear in its steps.
pub fn check_radius(argument: &Argument) -> Result<Verdict> {
    check_on_own_curve(argument)?.lifted(&argument.anchor)
}

/// The verdict about the curve on which the argument's paths run.
pub(crate) fn check_on_own_curve(argument: &Argument) -> Result<Verdict> {
    let locus = argument.anchor.locus;
    require(
        argument.anchor.place == Place::Centre,
        Rejection::Malformed("the anchor is not at the centre"),
    )?;
    let Anchor { head, root, .. } = &argument.anchor;
    let extent = |corners: &[Gaussian]| locus.extent(Place::Centre, corners);
    let tree = Tree::new(locus.surface(), (&head.start, root), &argument.paths, extent)?;
    let sheets = check_cycle(argument, &tree)?;
    let singularities: Vec<_> = argument
        .visits
        .par_iter()
        .map(|visit| check_visit(&argument.anchor, &tree, visit))
        .collect();
    let mut limits = Vec::new();
    let mut visited = BTreeSet::new();
    for (visit, singularity) in argument.visits.iter().zip(singularities) {
        require(visited.insert(visit.point), Rejection::Malformed("a point is visited twice"))?;
        limits.extend(singularity?.map(|singularity| (visit.point, singularity)));
    }
    let mut open = Vec::new();
    for point in locus.points().filter(|point| !visited.contains(point)) {
        if !limits.first().map_or(Ok(false), |&(limit, _)| is_beyond(locus, point, limit))? {
            open.push(point);
        }
    }
    Verdict::new(locus, limits, open, sheets)
}

/// Checks that verdicts about one locus concern different branches: their sheets must lie over one
/// base point, and must all differ.
pub fn check_different(verdicts: &[Verdict]) -> Result<()> {
    let is_direct = verdicts.iter().all(|each| each.divisor.is_none());
    require(is_direct, Rejection::Malformed("a verdict is about a divisor of the curve"))?;
    check_distinct_branches(verdicts)
}

/// Like [`check_different`], but the verdicts may be those of one reduction, in which branches on
/// different divisors are always distinct.
pub(crate) fn check_distinct_branches(verdicts: &[Verdict]) -> Result<()> {
    let divisors: BTreeSet<_> = verdicts.iter().map(|each| each.divisor).collect();
    divisors.into_iter().try_for_each(|divisor| {
        let own = verdicts.iter().filter(|each| each.divisor == divisor);
        check_disjoint(own.map(|each| &each.sheets))
    })
}

/// `true` proves that `point` is farther from the centre than `limit`.
fn is_beyond(locus: &Locus, point: usize, limit: usize) -> Result<bool> {
    let at = |number| Location::At(Place::Point(number));
    if locus.distance_bounds(point).lower > locus.distance_bounds(limit).upper {
        return Ok(true);
    }
    match locus.is_nearer(CENTRE, at(limit), at(point), Mag::ZERO) {
        // Equal distances cannot be separated at any precision.
        Err(Rejection::Arithmetic(mpcore::Error::Undecided(_, mpcore::Cause::Precision))) => {
            Ok(false)
        }
        outcome => outcome,
    }
}

/// Checks the paths to the base point, and returns the sheets over it.
fn check_cycle(argument: &Argument, tree: &Tree<Mag>) -> Result<Fibre> {
    let Anchor { locus, head, .. } = &argument.anchor;
    let mut way = BTreeSet::new();
    for &path in &argument.sheets {
        tree.proved_path(path)?;
        for earlier in tree.way_to(Some(path)).take_while(|&earlier| way.insert(earlier)) {
            let corners = &tree.proved_paths[earlier].corners;
            require(
                locus.is_isolated(Place::Centre, corners, Mag::ZERO)?,
                Rejection::Strays("the first ring on its way to the base point"),
            )?;
        }
    }
    tree.fibre(&argument.sheets, head.cycle)
}

/// The most severe singularity of any sheet at the point.
fn check_visit(anchor: &Anchor, tree: &Tree<Mag>, visit: &Visit) -> Result<Option<Singularity>> {
    let locus = anchor.locus;
    let point = Location::At(locus.point(visit.point)?);
    let distance = locus.distance_bounds(visit.point).lower;
    let mut approaches = Vec::new();
    let mut worst = None;
    for landing in &visit.landings {
        let proved_path = tree.proved_path(landing.path())?;
        approaches.push((proved_path.from(), &proved_path.start));
        // A disc is convex, so a polyline lies in it if its corners do. The anchor's starting point
        // is inside every ring.
        let way = tree.way_to(tree.paths[landing.path()].after);
        for path in way.take_while(|&path| tree.extents[path] >= distance) {
            for corner in &tree.proved_paths[path].corners {
                require(
                    locus.is_nearer(CENTRE, Location::Exactly(corner), point, Mag::ZERO)?,
                    Rejection::Strays("the ring of the point that it leads to"),
                )?;
            }
        }
        worst = worst.max(landing.check(locus, visit.point, &tree.proved_paths)?);
    }
    check_all_sheets(&approaches, anchor.head.cycle)?;
    Ok(worst)
}
