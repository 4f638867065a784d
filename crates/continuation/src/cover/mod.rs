//! The local method, which covers a branch's disc of convergence by patches and needs no resultant.
//!
//! It decides the branches that are limited by simple branch points or simple poles, and that cross
//! no other sheet inside their circle. [`certificate::local`] explains why a cover is a proof. The
//! `search` is generic over the `prover` of the patches, and `curve` is the prover for a curve.

mod curve;
mod frontier;
mod prover;
mod scout;
mod search;

pub use search::Effort;

use crate::labels::{at_centre::label_at_centre, check_labels, sorted_by_parts};
use crate::paths::anchors::untimed;
use crate::radii::checked::{CheckedRadii, Context, Remarks};
use crate::tuning::{DOUBLE_BITS, cover::LEAST_DIGITS};
use crate::{Label, Radii};
use branch_ode::Step;
use certificate::local::{Cover, Junction, Plane};
use certificate::{Certificate, ProvedRadii};
use curve::{CurvePatches, start::Start, symmetry::Symmetries};
use mpcore::{Budget, Centre, Error, Gaussian, Result};
use newton_polygon::Basis;
use rayon::prelude::*;

/// Proves the radii of the branches with these labels, or of all branches. A certificate is written
/// if the digits of its bounds are given.
pub(crate) fn prove(
    basis: &Basis,
    labels: Option<&[Label]>,
    (effort, digits): (Effort, u32),
    certificate: Option<u32>,
    budget: &Budget,
) -> Result<(CheckedRadii, Option<Certificate>)> {
    if let Centre::Root(_) = basis.centre() {
        return Err(Error::Limit("the local method cannot start: the centre is irrational".into()));
    }
    Radii::check_digits(digits)?;
    let labels = match labels {
        Some(labels) => check_labels(basis, labels).map(|()| labels.to_vec())?,
        None => label_at_centre(basis, budget)?.0,
    };
    let plane = &Plane::new(basis.curve(), basis.centre(), &untimed(budget))?;
    let start = |label: &Label| Start::new(plane, basis, label.index, budget);
    let starts: Vec<Result<Start>> = labels.par_iter().map(start).collect();
    let starts: Vec<Start> = starts.into_iter().collect::<Result<_>>()?;
    let base = starts.iter().map(|own| &own.z).min_by_key(|z| &z.re).cloned().unwrap_or_default();
    let find = |start| find_cover(plane, start, &base, (effort, digits.max(LEAST_DIGITS)), budget);
    let found: Vec<Result<_>> = starts.into_par_iter().map(find).collect();
    let (covers, reasons): (Vec<Cover>, Vec<_>) = found.into_iter().collect::<Result<_>>()?;

    let mut proof =
        tracing::debug_span!("check").in_scope(|| ProvedRadii::of_covers(plane, &covers))?;
    let remarks = reasons.into_iter().enumerate().map(|(position, reason)| {
        let agree_to_digits = compare_limits(plane, &covers[position], &mut proof, position);
        (labels[position], Remarks { agree_to_digits, reason, ..Remarks::default() })
    });
    let steps = || covers.iter().flat_map(|cover| &cover.paths).flat_map(|path| &path.steps);
    let context = Context {
        remarks: remarks.collect(),
        is_basis_proved: basis.is_proved(),
        steps: steps().count(),
        bits: steps().map(Step::bits).max().unwrap_or(DOUBLE_BITS),
    };
    let named: Vec<_> = labels.iter().map(Label::to_string).zip(&covers).collect();
    let certificate = certificate.map(|digits| Certificate::of_covers(plane, &named, digits));
    Ok((CheckedRadii { proof, context }, certificate.transpose()?))
}

/// A cover of one branch, and the reason if it ends before a junction.
fn find_cover<'a>(
    plane: &'a Plane,
    start: Start<'a>,
    base: &Gaussian,
    goal: (Effort, u32),
    budget: &'a Budget,
) -> Result<(Cover<'a>, Option<String>)> {
    let _span = tracing::debug_span!("patches").entered();
    let paths = start.paths(plane, base, budget)?;
    let mut own = CurvePatches { plane, budget, cycle: paths.len(), paths, patches: Vec::new() };
    let shortfall = search::cover(&mut own, (plane.offset(&start.z).lower(), base), goal)?;
    let (up_to, reason) = shortfall.map(|each| (each.up_to, each.reason)).unzip();
    Ok((Cover::new(start.core, own.paths, (0..own.cycle).collect(), own.patches, up_to), reason))
}

/// Sorts the limiting points of one branch by real and then imaginary part. Unless symmetries prove
/// them equally distant, returns the number of digits to which their distances agree.
fn compare_limits(
    plane: &Plane,
    cover: &Cover,
    proof: &mut ProvedRadii,
    position: usize,
) -> Option<u32> {
    let limits = proof.branches()[position].radius.limited_by();
    let hull = limits.iter().map(|own| own.distance.clone()).reduce(|a, b| a.hull(&b))?;
    let junction = |patch: usize| cover.patches[patch].junction.as_ref();
    let junctions: Vec<&Junction> = limits.iter().flat_map(|own| junction(own.number)).collect();
    let points =
        limits.iter().zip(&junctions).map(|(own, junction)| (own.number, junction.point()));
    let points = sorted_by_parts(points.collect(), |own| &own.1);
    proof.sort_limits(position, |patch| points.iter().position(|own| own.0 == patch));

    let are_equally_far = junctions.len() == 1 || {
        let symmetries = Symmetries::new(plane);
        let is_new = |k: usize| {
            !junctions[..k].iter().any(|old| old.point().overlaps(&junctions[k].point()))
        };
        (1..junctions.len()).all(|k| is_new(k) && symmetries.relate(junctions[0], junctions[k]))
    };
    let digits = hull.accuracy().clamp(0, hull.bits().into()) * 3 / 10;
    (!are_equally_far).then_some(digits as u32)
}
