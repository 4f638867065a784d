//! Sweeps on simpler curves `G` such that `G(z^k, w)` divides `f(z, w)`.
//!
//! A factor lacks the sheets of other factors, which may run very close to its own, and a curve in
//! `z^k` has only a `k`-th of the singular points. Nothing here is trusted: the checker's
//! [`Reduction`] tests the division, and transfers each verdict to `f`.

use super::divisors::{Plan, by_factor, in_power};
use super::problem::{Problem, Started};
use super::submit::{Anchored, Outcome, Request, submit};
use crate::Label;
use crate::paths::anchors::locus;
use crate::paths::base::{Starts, are_disjoint};
use crate::tuning::{GUARD_BITS, sweep::APART_BITS};
use certificate::Reduction;
use mpcore::{Ball, Error, Result};
use rayon::prelude::*;
use singularities::SingularSet;

/// Proves the radii on simpler curves. Returns `None` if the whole curve has to be swept instead.
pub(super) fn prove(whole: Problem, request: Request) -> Result<Option<Outcome>> {
    let plan = is_ordered(whole.set).then(|| by_factor(whole).or_else(|| in_power(whole)));
    // All sweeps are started and labelled before any is finished, so that a deadline loses only the
    // radii that are still undecided.
    on_divisors(plan.flatten(), whole, |sweeps| {
        let labels =
            request.labels.map_or_else(|| order(&sweeps, whole), |own| Ok(own.to_vec()))?;
        submit(whole, sweeps, &labels, request)
    })
}

/// The labels of all branches, found on the factors of the curve. Returns `None` if the whole curve
/// has to be followed instead.
pub(super) fn labels(whole: Problem) -> Result<Option<Vec<Label>>> {
    on_divisors(by_factor(whole), whole, |sweeps| order(&sweeps, whole).map(Some))
}

/// Starts a sweep on each divisor, and hands them all to `solve`. Returns `None` if there is no
/// plan, or if it fails within the budget and the limits.
fn on_divisors<T>(
    plan: Option<Plan>,
    whole: Problem,
    solve: impl FnOnce(Vec<Anchored>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Some(plan) = plan else { return Ok(None) };
    let attempt = || {
        let sets = plan.singular_sets(whole.set, whole.budget)?;
        let located: Vec<_> = sets.par_iter().map(|set| locus(set, whole.budget)).collect();
        let (loci, numbers): (_, Vec<_>) = located.into_iter().collect::<Result<_>>()?;
        let reduction = Reduction::new(whole.locus, plan.power, loci)?;
        let start = |k: usize| {
            let problem = Problem {
                set: &sets[k],
                starts: Starts { power: plan.power, ..whole.starts },
                indices: &plan.indices[k],
                locus: &reduction.divisors()[k],
                numbers: &numbers[k],
                is_numbered: false,
                budget: whole.budget,
            };
            // The plan only guesses which divisor a branch lies on.
            let anchors = problem.anchors(|head| reduction.anchor(k, head)).ok();
            let anchors = anchors.filter(|_| is_ordered(&sets[k]));
            anchors.map(|anchors| Ok((problem.start(None)?, anchors))).transpose()
        };
        let sweeps: Vec<_> = (0..sets.len()).into_par_iter().map(start).collect();
        sweeps.into_iter().collect::<Result<Option<_>>>()?.map_or(Ok(None), solve)
    };
    match attempt() {
        Err(Error::Undecided(..) | Error::Limit(_)) => Ok(None),
        outcome => outcome,
    }
}

fn is_ordered(set: &SingularSet) -> bool {
    !set.rings().iter().any(|ring| ring.undecided)
}

/// The labels of all branches, from their sheets over the base point on the divisors.
fn order(sweeps: &[Anchored], whole: Problem) -> Result<Vec<Label>> {
    match sweeps {
        [(only, _)] if only.problem.starts.power > 1 => whole.order(&only.sheets()),
        _ => whole.order(&isolated_on_whole(sweeps, whole)?),
    }
}

/// The sheets of all branches in the order of the basis, each refined until it is also isolated from
/// the sheets of other factors.
fn isolated_on_whole(factors: &[Anchored], whole: Problem) -> Result<Vec<Vec<Ball>>> {
    let (base, budget) = (whole.starts.base(), whole.budget);
    let apart = budget.climb(GUARD_BITS, "the order of the branches", |bits| {
        let mut refined = vec![Vec::new(); whole.indices.len()];
        for (started @ Started { problem, .. }, _) in factors {
            let refine = |sheet: &Ball| problem.locus.surface().refine(&base, sheet, bits, budget);
            for (&index, sheets) in problem.indices.iter().zip(&started.sheets()) {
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
