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

use crate::anchors::{locus, untimed};
use crate::argument::Problem;
use crate::assemble::table;
use crate::carrier::end;
use crate::labels::order;
use crate::precision::{DOUBLE_BITS, GUARD_BITS};
use crate::route::Frame;
use crate::sweep::Naming;
use crate::{BranchRadius, Label, Radii};
use certificate::{Argument, Locus};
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

/// What the sweep of a part gives for one branch.
struct Swept<'a> {
    /// Its label is provisional if all branches are swept.
    branch: BranchRadius,
    on: &'a Located,
    /// Its sheets over the base point, pinned on the part.
    sheets: Vec<Ball>,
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

    fn problem<'a>(&'a self, whole: Problem<'a>) -> Problem<'a> {
        Problem {
            set: &self.set,
            starts: whole.starts.in_power(self.part.curve.power()),
            labels: Some(&self.part.labels),
            locus: &self.locus,
            numbers: &self.numbers,
            naming: Naming::Unnumbered,
            budget: whole.budget,
        }
    }
}

/// The checked radii, with no exact values yet; `None` if the whole curve has to be swept.
pub(crate) fn prove(whole: Problem) -> Result<Option<Radii>> {
    let outcome = match locate_parts(whole) {
        Ok(Some(parts)) => sweep(&parts, whole),
        other => other.map(|_| None),
    };
    // What the precision allowed does not decide on a part, it may on the whole.
    let stands = |radii: &Radii| radii.is_complete() || whole.budget.check("a sweep").is_err();
    match outcome {
        Err(Error::Undecided(..) | Error::Limit(_)) => Ok(None),
        outcome => Ok(outcome?.filter(stands)),
    }
}

fn sweep(parts: &[Located], whole: Problem) -> Result<Option<Radii>> {
    let sheets = |argument: Argument| -> Vec<Ball> {
        argument.sheets.iter().map(|&path| end(&argument.paths[path].steps).clone()).collect()
    };
    let proved: Vec<_> = parts.par_iter().map(|on| on.problem(whole).prove(sheets)).collect();
    let (mut swept, mut steps, mut bits) = (Vec::new(), 0, DOUBLE_BITS);
    for (on, proved) in parts.iter().zip(proved) {
        let (radii, sheets) = proved?;
        (steps, bits) = (steps + radii.steps, bits.max(radii.bits));
        swept.extend(radii.branches.into_iter().zip(sheets).map(|(branch, sheets)| Swept {
            branch,
            on,
            sheets,
        }));
    }
    let lift = |each: &Swept| lift::radius(&each.branch.radius, each.on.problem(whole), whole);
    let lifted: Vec<_> = swept.par_iter().map(lift).collect();
    for (each, radius) in swept.iter_mut().zip(lifted) {
        let Some(radius) = radius? else { return Ok(None) };
        each.branch.radius = radius;
    }
    // What was settled in time is not lost for want of its name.
    let branches = labelled(swept, Problem { budget: &untimed(whole.budget), ..whole })?;
    let (curve, centre) = (whole.set.curve().clone(), whole.set.centre().clone());
    Ok(Some(Radii { curve, centre, table: table(whole.set, &branches), branches, steps, bits }))
}

/// The parts that are worth sweeping in place of the whole, with every branch anchored on both.
fn locate_parts(whole: Problem) -> Result<Option<Vec<Located>>> {
    let is_ordered = |set: &SingularSet| !set.rings().iter().any(|ring| ring.undecided);
    let Some(parts) = parts::find(whole).filter(|_| is_ordered(whole.set)) else { return Ok(None) };
    let parts: Vec<Located> =
        parts.into_par_iter().map(|part| Located::new(part, whole)).collect::<Result<_>>()?;
    // A power alone leaves a head's claim as it is.
    let is_split = parts[0].is_factor();
    if is_split {
        whole.anchors()?;
    }
    let fits =
        |on: &Located| is_ordered(&on.set) && (!is_split || on.problem(whole).anchors().is_ok());
    Ok(parts.iter().all(fits).then_some(parts))
}

/// The branches under their true labels, in their order.
fn labelled(mut swept: Vec<Swept>, whole: Problem) -> Result<Vec<BranchRadius>> {
    if whole.labels.is_none() {
        swept.sort_by_key(|each| each.branch.label.index);
        for label in labels(&swept, whole)? {
            swept[label.index].branch.label = label;
        }
    }
    swept.sort_by_key(|each| each.branch.label);
    Ok(swept.into_iter().map(|each| each.branch).collect())
}

/// The labels of all branches, which are given in the order of the basis.
fn labels(swept: &[Swept], whole: Problem) -> Result<Vec<Label>> {
    let Problem { set, locus, budget, .. } = whole;
    let sheets = if swept[0].on.is_factor() {
        pinned_on_whole(swept, whole)?
    } else {
        swept.iter().map(|each| each.sheets.clone()).collect()
    };
    order(&Frame::new(set, budget)?, locus.surface(), &whole.starts.base(), &sheets, budget)
}

/// The sheets of all branches, told apart from those of the other factors too.
fn pinned_on_whole(swept: &[Swept], whole: Problem) -> Result<Vec<Vec<Ball>>> {
    let budget = whole.budget;
    let apart = budget.climb(GUARD_BITS, "the order of the branches", |bits| {
        let refine = |Swept { on, sheets, .. }: &Swept| -> Result<Vec<Ball>> {
            let base = on.problem(whole).starts.base();
            sheets
                .iter()
                .map(|sheet| on.locus.surface().refine(&base, sheet, bits, budget))
                .collect()
        };
        let sheets: Vec<Vec<Ball>> = swept.iter().map(refine).collect::<Result<_>>()?;
        let widened = |sheet: &Ball| sheet.clone().widen(sheet.rad().shift(APART_BITS));
        let all: Vec<Ball> = sheets.iter().flatten().map(widened).collect();
        let is_alone = |k: usize| !all[..k].iter().any(|other| other.overlaps(&all[k]));
        Ok((0..all.len()).all(is_alone).then_some(sheets))
    })?;
    let base = whole.starts.base();
    let pin = |sheet| whole.locus.surface().pin(&base, sheet, budget);
    apart.iter().map(|sheets| sheets.iter().map(pin).collect()).collect()
}
