//! The radius of convergence of each branch, by the local method or by a sweep.

use crate::choices::{self, PROVISIONAL_LABELS};
use crate::context::Context;
use crate::pipeline::Swept;
use crate::plan::{Cost, Route};
use certificate::Certificate;
use continuation::{CheckedRadii, Effort, Label, Search};
use mpcore::{Budget, Error, Mag};
use roc_format::answer::{BranchAnswer, Extent, LowerBound, Method, RadiusAnswer};
use roc_format::{Failure, Result};
use std::time::Duration;

/// The digits of a branch's first term.
const START_DIGITS: u32 = 5;
/// The time after the deadline in which a common lower bound for all radii is sought.
const GRACE: Duration = Duration::from_secs(2);

/// The radii, with a certificate if one was requested and some branch was decided.
type Outcome = (RadiusAnswer, Option<Certificate>);

pub(crate) fn answer(context: &Context, digits: u32, certify: bool) -> Result<Outcome> {
    match context.route {
        Route::LocalFirst => local_first(context, digits, certify),
        _ => by_sweep(context, digits, certify),
    }
}

/// Tries the local method, and falls back on the sweep if that fails or is likely to prove more.
fn local_first(context: &Context, digits: u32, certify: bool) -> Result<Outcome> {
    let (radii, certificate, has_provisional_labels) = match by_covers(context, digits, certify) {
        Err(Failure::Mathematics(error @ (Error::Limit(_) | Error::Undecided(..)))) => {
            context.note_fallback(error);
            return by_sweep(context, digits, certify);
        }
        attempt => attempt?,
    };
    let branches: Vec<_> =
        radii.branches().map(|branch| BranchAnswer::checked(branch, digits)).collect();
    if let Some(reason) = branches.iter().find_map(|branch| shortfall(branch, context.cost)) {
        context.note_fallback(reason);
        let swept = by_sweep(context, digits, certify)?;
        if !swept.0.branches.is_empty() {
            return Ok(swept);
        }
        context
            .note("the singular points were not found in time, so the local method's bounds stand");
    } else if !context.pipeline.prefers_local_method() {
        context
            .note("the local method is used, as all singular points would take too long to find");
    }
    if has_provisional_labels {
        context.note(PROVISIONAL_LABELS);
    }
    context.memo.local_radii.get_or_init(|| radii);
    Ok((described(context, Method::Local, branches)?, certificate))
}

/// The result of the local method, its certificate, and whether its labels are provisional.
fn by_covers(
    context: &Context,
    digits: u32,
    certify: bool,
) -> Result<(CheckedRadii, Option<Certificate>, bool)> {
    let (choices, are_provisional) = choices::chosen_quickly(context)?;
    let labels: Vec<Label> = choices.iter().map(|choice| choice.label).collect();
    // If the singular points are cheap, the local method gives up early and leaves time for them.
    let effort = if context.cost == Cost::Short { Effort::Brief } else { Effort::Thorough };
    let (search, basis) = (Search::Cover { effort, digits }, context.basis()?);
    if !certify {
        return Ok((context.pipeline.prove(search, basis, Some(&labels))?, None, are_provisional));
    }
    let (radii, certificate) =
        context.pipeline.prove_with_certificate(search, basis, Some(&labels), digits)?;
    Ok((radii, Some(certificate), are_provisional))
}

/// Why a branch of the local method should be recomputed from the singular points, given their cost.
fn shortfall(BranchAnswer { label, radius, .. }: &BranchAnswer, cost: Cost) -> Option<String> {
    match radius {
        Extent::Undecided { reason, .. } if cost < Cost::Prohibitive => {
            Some(format!("the local method cannot decide {label}: {reason}"))
        }
        Extent::Finite(circle) if circle.ring_agrees_to_digits.is_some() && cost < Cost::Long => {
            Some(format!(
                "the local method cannot prove that the limiting points of {label} are equally far"
            ))
        }
        _ => None,
    }
}

/// The radii from all singular points. If the budget runs out before the branches are known, gives a common
/// lower bound.
fn by_sweep(context: &Context, digits: u32, certify: bool) -> Result<Outcome> {
    let attempt = || {
        let certificate = certify.then(|| certificate(context, digits)).transpose()?;
        Ok((refined(context, digits)?, certificate))
    };
    match attempt() {
        Err(Failure::Mathematics(error @ Error::Undecided(..))) => {
            Ok((lower_bound(context, &error), None))
        }
        outcome => outcome,
    }
}

/// Runs the built-in sweep and returns the certificate of the selected branches. Later answers use the same radii.
fn certificate(context: &Context, digits: u32) -> Result<Certificate> {
    let Context { pipeline, memo, .. } = context;
    let labels = choices::labels_to_sweep(context)?;
    let (set, basis) = context.set_and_basis()?;
    let (radii, mut certificate) =
        pipeline.prove_with_certificate(Search::Sweep(set), basis, labels.as_deref(), digits)?;
    let cell = if labels.is_some() { &memo.chosen_radii } else { &memo.all_radii };
    if cell.set(Swept::of_checked(radii, set)?).is_ok() && pipeline.method() != Method::Certified {
        context.note("the certificate and these radii are from the built-in sweep");
    }
    let chosen = choices::chosen(context)?;
    certificate.retain(|label| chosen.iter().any(|choice| choice.label.to_string() == label));
    Ok(certificate)
}

/// The swept radii of the selected branches, to `digits`. Fails if not even the branches are known.
///
/// A branch is certified only if it is taken from the checker's result. Any other branch is an unproved claim.
pub(super) fn refined(context: &Context, digits: u32) -> Result<RadiusAnswer> {
    let (swept, pipeline) = (choices::radii(context)?, &context.pipeline);
    let chosen = choices::with_radii(context)?;
    let mut undecided = None;
    let mut branches = Vec::new();
    if let Some(mut checked) = swept.checked.clone() {
        checked.retain(|label| chosen.iter().any(|(choice, _)| choice.label == label));
        let checked = or_rough(pipeline.refine_checked(&checked, digits), checked, &mut undecided)?;
        branches.extend(checked.branches().map(|branch| BranchAnswer::checked(branch, digits)));
    }
    if branches.len() < chosen.len() {
        let mut claims = swept.radii.clone();
        claims.branches = chosen.iter().map(|&(_, branch)| branch.clone()).collect();
        claims.branches.retain(|claim| branches.iter().all(|branch| branch.label != claim.label));
        let sharp = pipeline.refine(&claims, context.singular_set()?, digits);
        let claims = or_rough(sharp, claims, &mut undecided)?;
        branches.extend(claims.branches.iter().map(|claim| BranchAnswer::unchecked(claim, digits)));
        branches.sort_by_key(|branch| branch.label);
    }
    let mut answer = described(context, swept.method, branches)?;
    answer.undecided = undecided.or(answer.undecided);
    Ok(answer)
}

/// The refined radii, or else the rough ones if the budget ran out, in which case the reason is recorded.
fn or_rough<T>(refined: mpcore::Result<T>, rough: T, reason: &mut Option<String>) -> Result<T> {
    let Err(error @ Error::Undecided(..)) = refined else { return Ok(refined?) };
    *reason = Some(error.to_string());
    Ok(rough)
}

/// Completes an answer with the first term of each branch, and notes any tie that is not proved.
fn described(
    context: &Context,
    method: Method,
    mut branches: Vec<BranchAnswer>,
) -> Result<RadiusAnswer> {
    for branch in &mut branches {
        let head = context.basis()?.branch(branch.label.index)?;
        branch.leading_exponent = Some(head.leading_exponent());
        branch.starts = Some(head.leading_term(&context.subject.local_variable(), START_DIGITS));
    }
    let ties = branches.iter().filter_map(|branch| branch.radius.circle()?.ring_agrees_to_digits);
    if let Some(agreement) = ties.min() {
        context.note(format!(
            "some singular points were put on one ring because their distances agree to \
             {agreement} digits; only the radii are proved, not the rings or which points limit them"
        ));
    }
    Ok(RadiusAnswer::new(method, branches))
}

/// An answer without branches, which has one lower bound for all radii.
fn lower_bound(context: &Context, error: &Error) -> RadiusAnswer {
    let grace = Budget::default().with_timeout(GRACE);
    let bound = match context.memo.set.get() {
        Some(set) => set.rings().first().map_or(Mag::INFINITY, |ring| ring.distance.lower()),
        None => {
            singularities::clearance(context.curve(), context.centre(), &grace).unwrap_or(Mag::ZERO)
        }
    };
    let mut answer = RadiusAnswer::new(context.pipeline.method(), Vec::new());
    answer.undecided = Some(error.to_string());
    answer.lower_bound = Some(LowerBound(bound));
    answer
}
