//! The asymptotic growth of each branch's coefficients.

use crate::choices;
use crate::context::Context;
use crate::select::Choice;
use crate::tuning::CLOSED_FORM_DIGITS;
use coefficients::{Asymptotics, ErrorBound, asymptotics, closed_form, error_bound};
use continuation::BranchRadius;
use mpcore::{Ball, Mag, bits_for};
use roc_format::Result;
use roc_format::answer::{AsymptoticsAnswer, AsymptoticsOptions, BranchAsymptotics, LeadingTerm};
use roc_format::text::roughly;

/// An estimate gets a warning if the next ring contributes more than this fraction of the dominant ring.
const NEGLIGIBLE_WEIGHT: f64 = 1e-6;
/// An estimate gets no warning if its proved relative error is below this.
const SMALL_ERROR: f64 = 0.01;

pub(crate) fn answer(context: &Context, options: &AsymptoticsOptions) -> Result<AsymptoticsAnswer> {
    let sheet =
        |(choice, branch): (Choice, _)| Sheet { context, options, turns: choice.turns, branch };
    let sheets: Vec<Sheet> = choices::with_decided_radii(context)?.into_iter().map(sheet).collect();
    // Raising the growth rate to the n-th power loses as many digits as n has.
    let digits =
        options.digits.saturating_add(options.estimate.map_or(0, |n| n.max(1).ilog10() + 1));
    // All expansions are computed first, so that the optional parts cannot use up their time.
    let expansions: Vec<_> =
        sheets.iter().map(|sheet| sheet.expansion(digits)).collect::<Result<_>>()?;
    let branches = sheets.iter().zip(expansions).map(|(sheet, expansion)| sheet.answer(expansion));
    Ok(AsymptoticsAnswer::new(options.order, branches.collect::<Result<_>>()?))
}

/// One sheet whose coefficients are expanded.
#[derive(Clone, Copy)]
struct Sheet<'a> {
    context: &'a Context,
    options: &'a AsymptoticsOptions,
    turns: i64,
    branch: &'a BranchRadius,
}

impl Sheet<'_> {
    fn expansion(self, digits: u32) -> Result<Asymptotics> {
        let Self { context, options, turns, branch } = self;
        let (set, basis) = (context.singular_set()?, context.basis()?);
        let found = asymptotics(set, basis, branch, options.order, digits, context.budget());
        let mut expansion = context.blaming_input(found)?;
        for part in &mut expansion.parts {
            let turn = Ball::root_of_unity(turns, branch.label.cycle, part.growth.bits());
            part.growth = &part.growth * &turn;
        }
        Ok(expansion)
    }

    /// Adds the error bound, the estimate and the closed forms to an expansion.
    fn answer(self, expansion: Asymptotics) -> Result<BranchAsymptotics> {
        let Self { context, options, turns, branch } = self;
        let label = branch.label;
        let value = options.estimate.map(|n| expansion.estimate(n)).transpose()?;
        let (set, basis) = (context.singular_set()?, context.basis()?);
        let bound =
            context.blaming_input(error_bound(set, basis, branch, options.order, context.budget()));
        let bound =
            context.or_note(bound, &format!("the error of {label} has no bound"))?.flatten();
        let with_error =
            |(n, value)| self.error_at(n, &value, bound.as_ref()).map(|error| (n, value, error));
        let estimate = options.estimate.zip(value).map(with_error).transpose()?;
        let is_egf = context.subject.is_exponential;
        let mut answer = BranchAsymptotics::new(
            (label, turns),
            expansion,
            bound,
            estimate,
            is_egf,
            options.digits,
        );
        if options.is_exact {
            let forms =
                context.or_note(self.closed_forms(), &format!("{label} has no closed form"))?;
            for (part, form) in answer.parts.iter_mut().zip(forms.into_iter().flatten()) {
                part.exact = Some(form);
            }
        }
        Ok(answer)
    }

    /// A bound on the error of the estimate at `n`. Unless the bound is small, a nearby ring causes a warning.
    fn error_at(self, n: u64, estimate: &Ball, bound: Option<&ErrorBound>) -> Result<Option<Mag>> {
        let context = self.context;
        let at = |bound: &ErrorBound| Ok(bound.at(n, context.basis()?, context.budget())?);
        let omission = format!("the estimate for {} has no bound", self.branch.label);
        let error = context.or_note(bound.map(at).transpose(), &omission)?.flatten();
        if error.is_none_or(|error| error > estimate.lower() * Mag::new(SMALL_ERROR)) {
            self.note_near_ring(n)?;
        }
        Ok(error)
    }

    /// The leading term of each part in closed form. There are none at an irrational centre.
    fn closed_forms(self) -> Result<Vec<LeadingTerm>> {
        let Self { context, options, branch, .. } = self;
        if context.centre().exact().is_none() {
            context.note("a closed form needs a centre that is a Gaussian rational");
            return Ok(Vec::new());
        }
        let (set, budget) = (context.singular_set()?, context.budget());
        let mut digits = CLOSED_FORM_DIGITS.max(options.digits);
        loop {
            let parts = self.expansion(digits)?.parts;
            let forms = parts.iter().map(|part| closed_form(set, part, branch.label.cycle, budget));
            if let Some(forms) = forms.collect::<mpcore::Result<Option<Vec<_>>>>()? {
                let term = |form| Ok(LeadingTerm::new(form, options.digits, budget)?);
                return forms.iter().map(term).collect();
            }
            budget.raise(bits_for(digits), "a closed form")?;
            digits *= 2;
        }
    }

    fn note_near_ring(self, n: u64) -> Result<()> {
        let Self { context, branch, .. } = self;
        let Some(circle) = branch.radius.circle() else { return Ok(()) };
        let Some(next) = context.singular_set()?.rings().get(circle.ring) else { return Ok(()) };
        let ratio = (&circle.radius / &next.distance).upper();
        let weight = Mag::exp2(ratio.log2() * n as f64 / f64::from(branch.label.cycle));
        if weight > Mag::new(NEGLIGIBLE_WEIGHT) {
            context.note(format!(
                "the estimate for {} may be far off: the next ring is so near that at this n its \
                 points still have a relative weight of {}",
                branch.label,
                roughly(weight, 2)
            ));
        }
        Ok(())
    }
}
