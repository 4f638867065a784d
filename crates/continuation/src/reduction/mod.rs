//! A branch's radius from a simpler curve on which it is the same function.
//!
//! That curve is a `G` such that `G(z^k, w)` divides `f(z, w)`. A factor is rid of the sheets that run beside
//! its own, and a curve in `z^k` has a `k`-th of the singular points. The checker sees an argument about `G`
//! like any other. Two things carry its verdict over, and neither chooses a path:
//!
//! - The checker anchors one head on both curves. A sheet of `G` is a sheet of `f`, so the one sheet of
//!   `G` near that head is the one sheet of `f` near it.
//! - The branch is singular at the `k`-th roots of the points at which its form in `z^k` is. [`lift`] finds
//!   them among the singular points of `f`.

mod lift;
mod parts;

pub(crate) use parts::may_pay_to_factor;

use crate::anchors::{locus, prove_head};
use crate::argument::{Problem, Tied};
use crate::assemble::table;
use crate::base::are_disjoint;
use crate::precision::{DOUBLE_BITS, GUARD_BITS};
use crate::sweep::Naming;
use crate::{BranchRadius, Label, Radii};
use certificate::{Anchor, Locus, Place};
use mpcore::{Ball, Error, Result};
use parts::{Part, Simpler};
use rayon::prelude::*;
use singularities::SingularSet;

/// Tuning only: sheets of different factors are refined until they are `2^8` radii apart.
const APART_BITS: i64 = 8;

/// A part with its singular points.
struct Located {
    part: Part,
    set: SingularSet,
    locus: Locus,
    numbers: Vec<usize>,
}

/// A part whose branches are anchored, and carried to the base point.
struct Started<'a> {
    problem: Problem<'a>,
    anchors: Vec<Anchor<'a>>,
    tied: Tied<'a>,
    is_factor: bool,
}

/// The checked radii, with no exact values yet; `None` if the whole curve has to be swept. The labels of all
/// branches need not be given.
pub(crate) fn prove(whole: Problem, labels: Option<&[Label]>) -> Result<Option<Radii>> {
    let Some(parts) = is_ordered(whole.set).then(|| parts::find(whole)).flatten() else {
        return Ok(None);
    };
    on_parts(parts, whole, |started| prove_on(started, whole, labels))
}

/// The labels of all branches, from the factors of the curve; `None` if the whole curve has to be followed.
pub(crate) fn labels(whole: Problem) -> Result<Option<Vec<Label>>> {
    let Some(parts) = parts::by_factor(whole) else { return Ok(None) };
    let order = |started: Vec<Started>| whole.order(&pinned_on_whole(&started, whole)?).map(Some);
    on_parts(parts, whole, order)
}

/// What `solve` makes of the parts once all are started; `None` if that fails within the budget and the limits.
fn on_parts<T>(
    parts: Vec<Part>,
    whole: Problem,
    solve: impl FnOnce(Vec<Started>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let attempt = || {
        let parts: Vec<Located> =
            parts.into_par_iter().map(|part| Located::new(part, whole)).collect::<Result<_>>()?;
        let started: Vec<_> = parts.par_iter().map(|part| part.start(whole)).collect();
        started.into_iter().collect::<Result<Option<Vec<_>>>>()?.map_or(Ok(None), solve)
    };
    match attempt() {
        Err(Error::Undecided(..) | Error::Limit(_)) => Ok(None),
        outcome => outcome,
    }
}

fn is_ordered(set: &SingularSet) -> bool {
    !set.rings().iter().any(|ring| ring.undecided)
}

/// Every part is started and named before any is swept, so that a deadline takes only what is unsettled.
fn prove_on(
    started: Vec<Started>,
    whole: Problem,
    labels: Option<&[Label]>,
) -> Result<Option<Radii>> {
    let labels = match labels {
        Some(given) => given.to_vec(),
        None if started[0].is_factor => whole.order(&pinned_on_whole(&started, whole)?)?,
        None => whole.order(&started[0].tied.sheets())?,
    };
    let swept: Vec<_> = started.into_par_iter().map(|part| part.prove(&labels, whole)).collect();
    let swept = swept.into_iter().collect::<Result<Option<Vec<_>>>>()?;
    Ok(swept.map(|swept| joined(swept, whole.set)))
}

impl Located {
    fn new(part: Part, whole: Problem) -> Result<Self> {
        let set = part.curve.singular_set(whole.set, whole.budget)?;
        let (locus, numbers) = locus(&set, whole.budget)?;
        Ok(Self { part, set, locus, numbers })
    }

    /// Whether the whole curve has other sheets besides.
    fn is_factor(&self) -> bool {
        matches!(self.part.curve, Simpler::Factor(_))
    }

    /// `None` if its rings are not in order, or the checker does not find a branch on it.
    fn start<'a>(&'a self, whole: Problem<'a>) -> Result<Option<Started<'a>>> {
        let problem = Problem {
            set: &self.set,
            starts: whole.starts.in_power(self.part.curve.power()),
            indices: &self.part.indices,
            locus: &self.locus,
            numbers: &self.numbers,
            naming: Naming::Unnumbered,
            budget: whole.budget,
        };
        let Some(anchors) = problem.anchors().ok().filter(|_| is_ordered(&self.set)) else {
            return Ok(None);
        };
        // A power alone leaves a head's claim as it is.
        for anchor in anchors.iter().filter(|_| self.is_factor()) {
            prove_head(whole.locus, Place::Centre, anchor.head(), whole.budget)?;
        }
        Ok(Some(Started {
            problem,
            anchors,
            tied: problem.tie(None)?,
            is_factor: self.is_factor(),
        }))
    }
}

impl Started<'_> {
    /// The radii of its own branches among these, by the points of the whole curve.
    fn prove(self, labels: &[Label], whole: Problem) -> Result<Option<Radii>> {
        let Self { problem, anchors, tied, .. } = self;
        let is_own = |label: &Label| problem.indices.contains(&label.index);
        let own: Vec<Label> = labels.iter().copied().filter(is_own).collect();
        let radii = tied.prove(&own, anchors, drop)?.0;
        let lift = |branch: &BranchRadius| {
            let radius = lift::radius(&branch.radius, problem, whole)?;
            Ok(radius.map(|radius| BranchRadius { radius, ..*branch }))
        };
        let lifted: Vec<_> = radii.branches.par_iter().map(lift).collect();
        let branches = lifted.into_iter().collect::<Result<Option<_>>>()?;
        Ok(branches.map(|branches| Radii { branches, ..radii }))
    }
}

/// The radii of all parts, as those of the curve of `set`.
fn joined(parts: Vec<Radii>, set: &SingularSet) -> Radii {
    let steps = parts.iter().map(|part| part.steps).sum();
    let bits = parts.iter().map(|part| part.bits).fold(DOUBLE_BITS, u32::max);
    let mut branches: Vec<BranchRadius> =
        parts.into_iter().flat_map(|part| part.branches).collect();
    branches.sort_by_key(|branch| branch.label);
    let (curve, centre) = (set.curve().clone(), set.centre().clone());
    Radii { curve, centre, table: table(set, &branches), branches, steps, bits }
}

/// The sheets of all branches, in the order of the basis, and told apart from those of other factors too.
fn pinned_on_whole(factors: &[Started], whole: Problem) -> Result<Vec<Vec<Ball>>> {
    let (base, budget) = (whole.starts.base(), whole.budget);
    let apart = budget.climb(GUARD_BITS, "the order of the branches", |bits| {
        let mut refined = vec![Vec::new(); whole.indices.len()];
        for Started { problem, tied, .. } in factors {
            let refine = |sheet: &Ball| problem.locus.surface().refine(&base, sheet, bits, budget);
            let sheets = tied.sheets();
            for (&index, sheets) in problem.indices.iter().zip(&sheets) {
                refined[index] = sheets.iter().map(refine).collect::<Result<_>>()?;
            }
        }
        let widened = |sheet: &Ball| sheet.clone().widen(sheet.rad().shift(APART_BITS));
        let all: Vec<Ball> = refined.iter().flatten().map(widened).collect();
        Ok(are_disjoint(&all).then_some(refined))
    })?;
    let pin = |sheet| whole.locus.surface().pin(&base, sheet, budget);
    apart.iter().map(|sheets| sheets.iter().map(pin).collect()).collect()
}
