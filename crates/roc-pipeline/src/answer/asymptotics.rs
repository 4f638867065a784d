//! The growth of each branch's coefficients.

use super::{AsymptoticsAnswer, AsymptoticsOptions, BranchAsymptotics, LeadingTerm};
use crate::Result;
use crate::inquiry::Inquiry;
use crate::select::Choice;
use crate::text::roughly;
use coefficients::{Asymptotics, ErrorBound, asymptotics, closed_form, error_bound};
use continuation::BranchRadius;
use mpcore::{Ball, Mag, bits_for};

/// Tuning only: the digits at which the numbers of a closed form are first told from their conjugates.
const CLOSED_FORM_DIGITS: u32 = 30;

/// The weight of the next ring, beside the dominant one, above which an estimate gets a warning.
const NEGLIGIBLE_WEIGHT: f64 = 1e-6;
/// The share of an estimate below which its proved error needs no explanation.
const SMALL_ERROR: f64 = 0.01;

impl Inquiry {
    /// The expansion of each chosen branch's coefficients, with a proved bound on its error.
    pub fn asymptotics(&self, options: &AsymptoticsOptions) -> Result<AsymptoticsAnswer> {
        let choices = self.decided_choices()?;
        let plain = |&(choice, branch): &(Choice, &BranchRadius)| {
            // The n-th power of the growth costs as many digits as n has.
            let more = options.estimate.map_or(0, |n| n.max(1).ilog10() + 1);
            self.expansion(choice, branch, options.order, options.digits.saturating_add(more))
        };
        // All of these come first, so that the rest cannot use up their time.
        let expansions: Vec<Asymptotics> = choices.iter().map(plain).collect::<Result<_>>()?;
        let answer = |(&(choice, branch), expansion)| {
            self.branch_asymptotics(choice, branch, expansion, options)
        };
        let branches: Vec<_> = choices.iter().zip(expansions).map(answer).collect::<Result<_>>()?;
        Ok(AsymptoticsAnswer::new(options.order, branches))
    }

    fn expansion(
        &self,
        choice: Choice,
        branch: &BranchRadius,
        order: u32,
        digits: u32,
    ) -> Result<Asymptotics> {
        let found =
            asymptotics(self.singular_set()?, self.basis()?, branch, order, digits, self.budget());
        let mut expansion = self.blaming_input(found)?;
        for part in &mut expansion.parts {
            let turn = Ball::root_of_unity(choice.turns, choice.label.cycle, part.growth.bits());
            part.growth = &part.growth * &turn;
        }
        Ok(expansion)
    }

    fn branch_asymptotics(
        &self,
        choice: Choice,
        branch: &BranchRadius,
        expansion: Asymptotics,
        options: &AsymptoticsOptions,
    ) -> Result<BranchAsymptotics> {
        let AsymptoticsOptions { order, estimate, digits, is_exact, .. } = *options;
        let Choice { label, turns } = choice;
        let value = estimate.map(|n| expansion.estimate(n)).transpose()?;
        let bound = self.remainder_bound(branch, order)?;
        let with_error = |(n, value)| {
            self.error_at(n, &value, branch, bound.as_ref()).map(|error| (n, value, error))
        };
        let estimate = estimate.zip(value).map(with_error).transpose()?;
        let is_exponential = self.elimination().is_exponential;
        let mut answer = BranchAsymptotics::new(
            (label, turns),
            expansion,
            bound,
            estimate,
            is_exponential,
            digits,
        );
        if is_exact {
            let forms = self.closed_forms(choice, branch, options);
            let forms = self.or_note(forms, &format!("{label} has no closed form"))?;
            for (part, form) in answer.parts.iter_mut().zip(forms.into_iter().flatten()) {
                part.exact = Some(form);
            }
        }
        Ok(answer)
    }

    fn remainder_bound(&self, branch: &BranchRadius, order: u32) -> Result<Option<ErrorBound>> {
        let found = error_bound(self.singular_set()?, self.basis()?, branch, order, self.budget());
        let lack = format!("the error of {} has no bound", branch.label);
        Ok(self.or_note(self.blaming_input(found), &lack)?.flatten())
    }

    /// A bound on the error of the estimate at `n`. Unless that is small, a near ring gets a warning.
    fn error_at(
        &self,
        n: u64,
        estimate: &Ball,
        branch: &BranchRadius,
        bound: Option<&ErrorBound>,
    ) -> Result<Option<Mag>> {
        let at = |bound: &ErrorBound| Ok(bound.at(n, self.basis()?, self.budget())?);
        let lack = format!("the estimate for {} has no bound", branch.label);
        let error = self.or_note(bound.map(at).transpose(), &lack)?.flatten();
        if error.is_none_or(|error| error > estimate.lower() * Mag::new(SMALL_ERROR)) {
            self.note_near_ring(branch, n)?;
        }
        Ok(error)
    }

    /// One for each part; none at an irrational centre.
    fn closed_forms(
        &self,
        choice: Choice,
        branch: &BranchRadius,
        options: &AsymptoticsOptions,
    ) -> Result<Vec<LeadingTerm>> {
        if self.centre().exact().is_none() {
            self.note("a closed form needs a centre that is a Gaussian rational");
            return Ok(Vec::new());
        }
        let (set, budget) = (self.singular_set()?, self.budget());
        let mut digits = CLOSED_FORM_DIGITS.max(options.digits);
        loop {
            let parts = self.expansion(choice, branch, options.order, digits)?.parts;
            let form = |part| closed_form(set, part, choice.label.cycle, budget);
            if let Some(forms) =
                parts.iter().map(form).collect::<mpcore::Result<Option<Vec<_>>>>()?
            {
                return forms
                    .iter()
                    .map(|form| Ok(LeadingTerm::new(form, options.digits, budget)?))
                    .collect();
            }
            budget.raise(bits_for(digits), "a closed form")?;
            digits *= 2;
        }
    }

    fn note_near_ring(&self, branch: &BranchRadius, n: u64) -> Result<()> {
        let Some(circle) = branch.radius.circle() else { return Ok(()) };
        let Some(next) = self.singular_set()?.rings().get(circle.ring) else { return Ok(()) };
        let ratio = (&circle.radius / &next.distance).upper();
        let weight = Mag::exp2(ratio.log2() * n as f64 / f64::from(branch.label.cycle));
        if weight > Mag::new(NEGLIGIBLE_WEIGHT) {
            self.note(format!(
                "the estimate for {} may be far off: the next ring is so near that at this n its \
                 points have only faded to {}",
                branch.label,
                roughly(weight, 2)
            ));
        }
        Ok(())
    }
}
