//! Which branches an inquiry is about, with their labels and radii.

use crate::artifacts::Labels;
use crate::context::{Context, once};
use crate::pipeline::Swept;
use crate::plan::{Cost, Route};
use crate::select::{Candidates, Choice, Selection, as_label, first_of_each};
use continuation::{BranchRadius, Label, Radius, Search};
use mpcore::Error;
use roc_format::{Failure, Result};

/// The note on labels that were assigned without the singular points.
pub(crate) const PROVISIONAL_LABELS: &str = "the labels follow the order of the sheets at the centre, as the first ring \
                              is not known; other answers may number the branches differently";

/// Whether the answers are restricted to some of the curve's branches.
pub(crate) fn is_restricted(context: &Context) -> bool {
    context.selection.text().is_some() || omits_conjugates(context)
}

/// Whether the curve has sheets that do not solve the problem, and the user has not asked for them.
pub(crate) fn omits_conjugates(context: &Context) -> bool {
    context.elimination.meant.is_some() && context.selection != Selection::All
}

/// The labels in the order of the sheets at the centre, and whether they are the true labels. This is `None` if the
/// singular points will be computed anyway.
fn labels_at_centre(context: &Context) -> Result<Option<&Labels>> {
    if context.centre().exact().is_none() || context.wants_singular_set() {
        return Ok(None);
    }
    let find = || Ok(context.pipeline.labels(None, context.basis()?)?);
    once(&context.memo.labels_at_centre, find).map(Some)
}

/// The labels of all branches, in order.
pub(crate) fn labels(context: &Context) -> Result<Vec<Label>> {
    if context.has_all_radii() {
        return Ok(context.all_radii()?.radii.branches.iter().map(|branch| branch.label).collect());
    }
    match labels_at_centre(context)? {
        Some(Labels(labels, true)) => Ok(labels.clone()),
        _ => Ok(context.pipeline.labels(Some(context.singular_set()?), context.basis()?)?.0),
    }
}

/// The sheets of these branches that may be chosen, in the order of the labels.
pub(crate) fn sheets(context: &Context, labels: &[Label]) -> Result<Vec<Choice>> {
    let of_label =
        |&label: &Label| (0..label.cycle.into()).map(move |turns| Choice { label, turns });
    let mut sheets: Vec<Choice> = labels.iter().flat_map(of_label).collect();
    if omits_conjugates(context) {
        let solutions = context.elimination.sheets_in(context.basis()?, context.budget())?;
        sheets.retain(|sheet| solutions.contains(&(sheet.label.index, sheet.turns)));
    }
    Ok(sheets)
}

fn choose(context: &Context, labels: &[Label]) -> Result<Vec<Choice>> {
    let (basis, sheets) = (context.basis()?, sheets(context, labels)?);
    let Some(text) = context.selection.text() else { return Ok(first_of_each(sheets)) };
    let Context { pipeline, subject, .. } = context;
    Ok(vec![Candidates { pipeline, subject, basis, sheets: &sheets }.pick(text)?])
}

/// The selected branches, in the order of their labels.
pub(crate) fn chosen(context: &Context) -> Result<&[Choice]> {
    Ok(once(&context.memo.choices, || choose(context, &labels(context)?))?)
}

/// The selected branches, and whether their labels are provisional. If the true labels would take too long, the
/// branches are labelled by their order at the centre. A label typed by the user keeps its meaning whenever the
/// true labels can be computed at all.
pub(crate) fn chosen_quickly(context: &Context) -> Result<(Vec<Choice>, bool)> {
    let is_by_value = context.selection.text().is_some_and(|text| as_label(text).is_none());
    let is_too_slow = context.cost >= if is_by_value { Cost::Long } else { Cost::Prohibitive };
    match is_too_slow.then(|| labels_at_centre(context)).transpose()?.flatten() {
        Some(Labels(labels, false)) if !context.has_all_radii() => {
            Ok((choose(context, labels)?, true))
        }
        _ => Ok((chosen(context)?.to_vec(), false)),
    }
}

/// Like [`chosen_quickly`], but reports provisional labels in a note.
pub(crate) fn chosen_with_note(context: &Context) -> Result<Vec<Choice>> {
    let (choices, are_provisional) = chosen_quickly(context)?;
    if are_provisional {
        context.note(PROVISIONAL_LABELS);
    }
    Ok(choices)
}

/// The labels to which the built-in sweep can be restricted, or `None` if all branches are or have been swept.
pub(crate) fn labels_to_sweep(context: &Context) -> Result<Option<Vec<Label>>> {
    if context.has_all_radii() || !is_restricted(context) {
        return Ok(None);
    }
    // This reports a resultant that exceeds the limits before any work is spent on the basis.
    context.singular_set()?;
    Ok(Some(chosen(context)?.iter().map(|choice| choice.label).collect()))
}

/// Radii that include those of the selected branches.
pub(crate) fn radii(context: &Context) -> Result<&Swept> {
    if let Some(radii) = context.memo.chosen_radii.get() {
        return Ok(radii);
    }
    match (labels_to_sweep(context)?, &context.route) {
        (Some(labels), Route::Sweep | Route::LocalFirst) => {
            once(&context.memo.chosen_radii, || {
                let (set, basis) = context.set_and_basis()?;
                let checked = context.pipeline.prove(Search::Sweep(set), basis, Some(&labels))?;
                Ok(Swept::of_checked(checked, set)?)
            })
        }
        _ => context.all_radii(),
    }
}

/// The selected branches, each with its radius to a few digits.
pub(crate) fn with_radii(context: &Context) -> Result<Vec<(Choice, &BranchRadius)>> {
    let radii = &radii(context)?.radii.branches;
    let with_radius = |&choice: &Choice| {
        let label = choice.label;
        let missing = || Error::Inconsistent(format!("the radii have no branch {label}"));
        Ok((choice, radii.iter().find(|branch| branch.label == label).ok_or_else(missing)?))
    };
    chosen(context)?.iter().map(with_radius).collect()
}

/// Like [`with_radii`], but fails if one of the radii is undecided.
pub(crate) fn with_decided_radii(context: &Context) -> Result<Vec<(Choice, &BranchRadius)>> {
    let branches = with_radii(context)?;
    for (Choice { label, .. }, branch) in &branches {
        if let Radius::Undecided { reason, .. } = &branch.radius {
            return Err(Failure::Undecided(format!("the radius of {label}: {reason}")));
        }
    }
    Ok(branches)
}
