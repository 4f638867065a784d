//! The differential equation of each branch, and the recurrence of its coefficients.

use super::{BranchRecurrence, RecurrenceAnswer, Relation};
use crate::Failure;
use crate::Result;
use crate::inquiry::Inquiry;
use crate::select::Choice;
use mpcore::{TypedRecurrence, parse_recurrence};
use recurrence::{Equations, Recurrence};

impl Inquiry {
    /// The differential equation of least order and the recurrence of each chosen branch. A `claim` is a
    /// recurrence as text, which is proved or refuted; for an exponential generating function it is about n!·a(n).
    pub fn recurrence(&self, claim: Option<&str>) -> Result<RecurrenceAnswer> {
        let read = |text| {
            parse_recurrence(text)
                .map_err(|error| Failure::Input(format!("in the recurrence: {error}")))
        };
        let claim = claim.map(read).transpose()?;
        claim.iter().flat_map(|claim| &claim.skipped).for_each(|skipped| self.note(skipped));
        let (choices, caveat) = self.quick_choices()?;
        caveat.into_iter().for_each(|caveat| self.note(caveat));
        let branch = |choice| self.branch_recurrence(choice, claim.as_ref());
        Ok(RecurrenceAnswer::new(choices.into_iter().map(branch).collect::<Result<_>>()?))
    }

    fn branch_recurrence(
        &self,
        choice: Choice,
        claim: Option<&TypedRecurrence>,
    ) -> Result<BranchRecurrence> {
        let Choice { label, turns } = choice;
        let (basis, budget) = (self.basis()?, self.budget());
        let equations = self.equations(Equations::own_factor(basis, label.index, budget)?)?;
        let find = || Ok(Recurrence::new(&equations, basis, label.index, turns, budget)?);
        let recurrence = if claim.is_some() {
            Some(find()?)
        } else if self.centre().exact().is_none() {
            self.note("a recurrence needs a centre that is a Gaussian rational");
            None
        } else {
            self.or_note(find(), &format!("the recurrence of {label} is left out"))?
        };
        let is_power_series = |own: &&Recurrence| label.cycle == 1 && own.first_index() == 0;
        let exponential = recurrence
            .as_ref()
            .filter(|_| self.elimination().is_exponential)
            .filter(is_power_series);
        let egf = exponential.map(|own| own.times_factorial(budget)).transpose()?;
        let check = claim
            .zip(recurrence.as_ref())
            .map(|(claim, own)| self.verdict(claim, own, egf.as_ref()));
        let relation = |own| Relation::new(own, &self.subject, budget);
        let mut answer = BranchRecurrence::new(label, turns, &equations, basis);
        answer.check = check.transpose()?;
        answer.recurrence = recurrence.as_ref().map(relation).transpose()?;
        answer.egf = egf.as_ref().map(relation).transpose()?;
        Ok(answer)
    }
}
