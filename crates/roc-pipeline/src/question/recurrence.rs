//! The differential equation of each branch, and the recurrence of its coefficients.

use super::claim::verdict;
use crate::choices;
use crate::context::Context;
use crate::select::Choice;
use mpcore::{TypedRecurrence, parse_recurrence};
use recurrence::{Equations, Recurrence};
use roc_format::answer::{BranchRecurrence, RecurrenceAnswer, Relation};
use roc_format::{Failure, Result};

pub(crate) fn answer(context: &Context, claim: Option<&str>) -> Result<RecurrenceAnswer> {
    let claim = claim.map(parse_recurrence).transpose();
    let claim = claim.map_err(|error| Failure::Input(format!("in the recurrence: {error}")))?;
    claim.iter().flat_map(|claim| &claim.skipped).for_each(|skipped| context.note(skipped));
    let choices = choices::chosen_with_note(context)?;
    let branches = choices.into_iter().map(|choice| of_sheet(context, choice, claim.as_ref()));
    Ok(RecurrenceAnswer::new(branches.collect::<Result<_>>()?))
}

fn of_sheet(
    context: &Context,
    Choice { label, turns }: Choice,
    claim: Option<&TypedRecurrence>,
) -> Result<BranchRecurrence> {
    let (basis, budget) = (context.basis()?, context.budget());
    let equations = context.equations(&Equations::own_factor(basis, label.index, budget)?)?;
    let mut answer = BranchRecurrence::new(label, turns, &equations, basis);
    let find = || Ok(Recurrence::new(&equations, basis, label.index, turns, budget)?);
    let recurrence = if claim.is_some() {
        Some(find()?)
    } else if context.centre().exact().is_none() {
        context.note("a recurrence needs a centre that is a Gaussian rational");
        None
    } else {
        context.or_note(find(), &format!("the recurrence of {label} is left out"))?
    };
    let Some(recurrence) = recurrence else { return Ok(answer) };
    let is_egf =
        context.subject.is_exponential && label.cycle == 1 && recurrence.first_index() == 0;
    let egf = is_egf.then(|| recurrence.times_factorial(budget)).transpose()?;
    let relation = |recurrence| Relation::new(recurrence, &context.subject, budget);
    answer.check =
        claim.map(|claim| verdict(context, claim, &recurrence, egf.as_ref())).transpose()?;
    answer.recurrence = Some(relation(&recurrence)?);
    answer.egf = egf.as_ref().map(relation).transpose()?;
    Ok(answer)
}
