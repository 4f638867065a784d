//! Submits the paths of a sweep to the checker, and relates its answer to the rings.

use super::problem::{Problem, Started};
use super::transcript::Transcript;
use crate::radii::assemble::open_tie;
use crate::radii::checked::{CheckedRadii, Context, Remarks};
use crate::radii::exact::exact_radii;
use crate::tuning::DOUBLE_BITS;
use crate::{BranchRadius, Label, Radius};
use certificate::{Anchor, Argument, Certificate, Extent, Place, ProvedRadii, Visit};
use mpcore::{Error, Result};
use rayon::prelude::*;
use std::collections::HashMap;

/// What a sweep is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The branches, or `None` for all of them.
    pub labels: Option<&'a [Label]>,
    /// The digits of the bounds in a certificate, if one is wanted.
    pub certificate: Option<u32>,
    /// Whether the paths may run on divisors of the curve.
    pub may_reduce: bool,
}

/// The radii, and their certificate if one was requested.
pub(super) type Outcome = (CheckedRadii, Option<Certificate>);

/// A sweep that has been started, with the anchor of each of its branches.
pub(super) type Anchored<'a> = (Started<'a>, Vec<Anchor<'a>>);

/// Sweeps the curve as it was given.
pub(super) fn on_whole_curve(whole: Problem, request: Request) -> Result<Outcome> {
    let anchors = || whole.anchors(|head| Anchor::new(whole.locus, Place::Centre, head));
    let (started, anchors) = rayon::join(|| whole.start(None), anchors);
    let started = started?;
    let labels =
        request.labels.map_or_else(|| whole.order(&started.sheets()), |own| Ok(own.to_vec()))?;
    submit(whole, vec![(started, anchors?)], &labels, request)?
        .ok_or_else(|| Error::Inconsistent("the limiting points lie on several rings".into()))
}

/// Finishes the sweeps, which share these labels among them, and has the checker decide all their
/// arguments. Returns `None` if the limiting points of a branch lie on several rings of `whole`.
pub(super) fn submit(
    whole: Problem,
    sweeps: Vec<Anchored>,
    labels: &[Label],
    request: Request,
) -> Result<Option<Outcome>> {
    let finished: Vec<_> = sweeps.into_par_iter().map(|own| finish(own, labels)).collect();
    let (mut steps, mut bits, mut branches) = (0, DOUBLE_BITS, Vec::new());
    for sweep in finished {
        let sweep = sweep?;
        (steps, bits) = (steps + sweep.steps, bits.max(sweep.bits));
        branches.extend(sweep.branches);
    }
    branches.sort_by_key(|(believed, _)| believed.label);
    let (believed, arguments): (Vec<_>, Vec<_>) = branches.into_iter().unzip();

    let check = || ProvedRadii::of_arguments(whole.locus, &arguments);
    let mut proof = tracing::debug_span!("check").in_scope(check)?;
    let Some(remarks) = remarks(whole, &mut proof, believed) else { return Ok(None) };
    let named: Vec<_> = labels.iter().map(Label::to_string).zip(&arguments).collect();
    let certificate =
        request.certificate.map(|digits| Certificate::new(whole.locus, &named, digits));
    let context = Context { remarks, is_basis_proved: whole.starts.basis.is_proved(), steps, bits };
    Ok(Some((CheckedRadii { proof, context }, certificate.transpose()?)))
}

/// The result of the search on one curve.
struct Finished<'a> {
    /// What the search believes about each branch, and the argument for it.
    branches: Vec<(BranchRadius, Argument<'a>)>,
    steps: usize,
    bits: u32,
}

fn finish<'a>((started, anchors): Anchored<'a>, labels: &[Label]) -> Result<Finished<'a>> {
    let problem = started.problem;
    let is_own = |label: &Label| problem.indices.contains(&label.index);
    let labels: Vec<Label> = labels.iter().copied().filter(is_own).collect();
    let (radii, transcripts) = started.search(&labels)?;
    let evidence = problem.in_order(anchors, &labels).into_iter().zip(transcripts);
    let branches =
        radii.branches.into_iter().zip(evidence).map(|(branch, (anchor, transcript))| {
            let argument = argument(problem, &branch, anchor, transcript);
            (branch, argument)
        });
    Ok(Finished { branches: branches.collect(), steps: radii.steps, bits: radii.bits })
}

/// The argument in a transcript. It omits the visits beyond the ring that limits the branch, and
/// those on a ring that remained undecided.
fn argument<'a>(
    problem: Problem,
    branch: &BranchRadius,
    anchor: Anchor<'a>,
    transcript: Transcript,
) -> Argument<'a> {
    let is_needed = |index: usize| {
        let ring = problem.set.points()[index].ring;
        match &branch.radius {
            Radius::Finite(circle) => ring <= circle.ring,
            Radius::Undecided { at_least, .. } => {
                problem.set.rings()[ring - 1].distance.lower() < *at_least
            }
            Radius::Infinite => true,
        }
    };
    let landings = transcript.landings.into_iter().filter(|(index, _)| is_needed(*index));
    let visits = landings.map(|(index, landings)| Visit::new(problem.numbers[index], landings));
    let sheets = (0..branch.label.cycle as usize).collect();
    Argument::new(anchor, transcript.paths, sheets, visits.collect())
}

/// Sorts the limiting points as the set does, and finds the ring of each radius. Returns `None` if
/// the limiting points of a branch lie on several rings.
fn remarks(
    whole: Problem,
    proof: &mut ProvedRadii,
    believed: Vec<BranchRadius>,
) -> Option<Vec<(Label, Remarks)>> {
    let index_of: HashMap<usize, usize> = whole.numbers.iter().copied().zip(0..).collect();
    let mut all = Vec::new();
    for (position, BranchRadius { label, radius, .. }) in believed.into_iter().enumerate() {
        proof.sort_limits(position, |number| index_of.get(&number));
        let proved = &proof.branches()[position].radius;
        let indices = proved.limited_by().iter().map(|limit| index_of.get(&limit.number).copied());
        let indices: Vec<usize> = indices.collect::<Option<_>>()?;
        let ring_of = |&index: &usize| whole.set.points()[index].ring;
        let ring = indices.first().map(ring_of);
        (ring == indices.last().map(ring_of)).then_some(())?;
        let reason = matches!(proved, Extent::AtLeast(_)).then(|| match radius {
            Radius::Undecided { reason, .. } => reason,
            _ => "the checker cannot tell its ring from the next, within the precision allowed"
                .into(),
        });
        let agree_to_digits = ring.and_then(|ring| open_tie(whole.set, ring));
        all.push((label, Remarks { ring, indices, exact: None, agree_to_digits, reason }));
    }
    let points = all.iter().filter_map(|(_, own)| own.indices.first().copied());
    let exact = exact_radii(whole.set, points, whole.budget);
    for (_, own) in &mut all {
        own.exact = own.ring.and_then(|ring| exact.get(&ring).cloned());
    }
    Some(all)
}
