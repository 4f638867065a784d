//! Finds the terms: by the lift, in their number field, or from a recurrence.

use super::SeriesRequest;
use super::cost::Workload;
use crate::answer::SheetSeries;
use crate::inquiry::Inquiry;
use crate::select::Choice;
use crate::{Failure, Result};
use continuation::Label;
use mpcore::rug::Rational;
use mpcore::{Error, NumberField, Poly};
use newton_polygon::{Exactness, Series, SeriesOptions};
use recurrence::{Equations, Recurrence};
use std::sync::Arc;

/// Tuning only: the terms that show how fast exact ones grow. Up to so many are always lifted.
const SAMPLE_TERMS: usize = 64;

/// The most bits of all the exact terms from a recurrence: by default, and when exact ones are asked for.
const AFFORDABLE_BITS: f64 = 1e9;
const MAX_BITS: f64 = 4e10;

pub(super) struct Finder<'a> {
    pub inquiry: &'a Inquiry,
    pub request: &'a SeriesRequest,
}

/// The recurrence of each wanted sheet of a branch, and a few lifted terms.
struct Recurring {
    sample: Series,
    workload: Workload,
    sheets: Vec<(i64, Recurrence)>,
}

impl Finder<'_> {
    pub fn first_terms(&self, choices: &[Choice]) -> Result<Vec<SheetSeries>> {
        let options = &self.request.options;
        let streams: Vec<_> =
            choices.iter().map(|&choice| self.streams(choice)).collect::<Result<_>>()?;
        let rest = choices
            .iter()
            .zip(&streams)
            .filter(|(_, own)| own.is_none())
            .map(|(choice, _)| choice.label);
        let mut lifts = self.lift(&rest.collect::<Vec<_>>(), options)?.into_iter();
        let mut sheets = Vec::new();
        for (&choice, streams) in choices.iter().zip(streams) {
            match streams {
                Some(streams) => sheets.extend(streams),
                None => sheets.extend(
                    lifts
                        .next()
                        .map(|lift| self.of_lift(choice, lift))
                        .transpose()?
                        .into_iter()
                        .flatten(),
                ),
            }
        }
        Ok(sheets)
    }

    pub fn single_terms(
        &self,
        choices: &[Choice],
        exponent: &Rational,
    ) -> Result<Vec<SheetSeries>> {
        let most = Recurrence::MAX_INDEX;
        let mut sheets = Vec::new();
        for &choice in choices {
            let power = exponent.clone() * choice.label.cycle;
            let first_power = self.inquiry.basis()?.branch(choice.label.index)?.first_power();
            if power > most {
                return Err(
                    Error::Limit(format!("the term {power} is past the limit of {most}")).into()
                );
            }
            let own =
                match power.numer().to_i64().filter(|&n| power.is_integer() && n >= first_power) {
                    Some(n) => self.far_term(choice, n, (n - first_power) as usize)?,
                    None => self.absent_term(choice)?,
                };
            sheets.extend(own.into_iter().map(|sheet| sheet.at_exponent(exponent)));
        }
        Ok(sheets)
    }

    fn exactness(&self) -> Exactness {
        self.request.options.exactness
    }

    fn most_bits(&self) -> f64 {
        if self.exactness() == Exactness::Always { MAX_BITS } else { AFFORDABLE_BITS }
    }

    fn wanted_sheets(&self, choice: Choice) -> std::ops::Range<i64> {
        if self.request.conjugates {
            0..choice.label.cycle.into()
        } else {
            choice.turns..choice.turns + 1
        }
    }

    fn lift(&self, labels: &[Label], options: &SeriesOptions) -> Result<Vec<Series>> {
        if labels.is_empty() {
            return Ok(Vec::new());
        }
        let indices: Vec<usize> = labels.iter().map(|label| label.index).collect();
        Ok(self.inquiry.pipeline().series(self.inquiry.basis()?, &indices, options)?.series)
    }

    fn lift_one(&self, label: Label, terms: usize) -> Result<Series> {
        let mut options = self.request.options;
        options.terms = terms;
        Ok(self.lift(&[label], &options)?.swap_remove(0))
    }

    fn sheet(&self, label: Label, sheet: i64, lift: &Arc<Series>) -> Result<SheetSeries> {
        let (inquiry, digits) = (self.inquiry, self.request.options.digits);
        Ok(SheetSeries::of_lift(label, sheet, lift, inquiry.basis()?, &inquiry.subject, digits))
    }

    /// The wanted sheets of a lift, with irrational terms in their field if that is asked for.
    fn of_lift(&self, choice: Choice, lift: Series) -> Result<Vec<SheetSeries>> {
        let lift = Arc::new(lift);
        let one = |turns| {
            let mut sheet = self.sheet(choice.label, turns, &lift)?;
            if self.exactness() == Exactness::Always && !sheet.is_exact() {
                let lack = format!("the coefficients of {} are in decimals", choice.label);
                sheet =
                    self.inquiry.or_note(self.made_exact(sheet.clone()), &lack)?.unwrap_or(sheet);
            }
            self.note_shortcuts(&sheet, &lift);
            Ok(sheet)
        };
        self.wanted_sheets(choice).map(one).collect()
    }

    fn made_exact(&self, sheet: SheetSeries) -> Result<SheetSeries> {
        let (basis, budget) = (self.inquiry.basis()?, self.inquiry.budget());
        let exact = basis.exact_series(sheet.label.index, sheet.sheet, sheet.count(), budget)?;
        sheet.with_exact_terms(&exact.field, exact.coefficients, budget)
    }

    fn note_shortcuts(&self, sheet: &SheetSeries, lift: &Series) {
        let (inquiry, label) = (self.inquiry, sheet.label);
        if lift.rational && lift.exact.is_none() && self.exactness() != Exactness::Never {
            inquiry.note(format!(
                "the coefficients of {label} are rational, but this many take long to compute \
                 exactly; {} does so",
                inquiry.option("exact")
            ));
        }
        if sheet.short_of_digits > 0 {
            inquiry.note(format!(
                "{} coefficients of {label} are negligible beside their neighbours and have fewer \
                 digits, or show as 0; {} computes them",
                sheet.short_of_digits,
                inquiry.option("all-digits")
            ));
        }
    }

    /// The recurrences of a branch, if so many terms repay finding them.
    fn recurring(&self, choice: Choice, terms: usize) -> Result<Option<Recurring>> {
        let (inquiry, index) = (self.inquiry, choice.label.index);
        let (basis, budget) = (inquiry.basis()?, inquiry.budget());
        // A series that terminates does so within this sample.
        let sample_terms =
            SAMPLE_TERMS.max(2 * basis.curve().z_degree() * choice.label.cycle as usize + 1);
        if terms <= sample_terms || inquiry.centre().exact().is_none() {
            return Ok(None);
        }
        let first = |terms| {
            basis
                .series(&[index], &SeriesOptions::new(terms), budget)
                .map(|mut own| own.swap_remove(0))
        };
        let is_exact = self.exactness() == Exactness::Always;
        let is_single = self.request.only.is_some();
        let needs_rationals = !is_exact && !is_single;
        if needs_rationals && !first(1)?.rational {
            return Ok(None);
        }
        let sample = first(sample_terms)?;
        let workload = Workload::new(basis.curve(), &sample, terms, is_exact);
        let workload = if needs_rationals { workload.or_decimals() } else { workload };
        let is_too_long =
            !is_single && workload.known_bits().is_some_and(|bits| bits > self.most_bits());
        let is_forced = terms > SeriesOptions::MAX_TERMS;
        if !is_forced && (sample.terminates || is_too_long || workload.is_negligible()) {
            return Ok(None);
        }
        let find = || {
            let factor = Equations::own_factor(basis, index, budget)?;
            if !is_forced && !workload.repays_equation(&factor) {
                return Ok(None);
            }
            let equations = inquiry.equations(factor)?;
            let one =
                |turns| Ok((turns, Recurrence::new(&equations, basis, index, turns, budget)?));
            self.wanted_sheets(choice).map(one).collect::<Result<Vec<_>>>().map(Some)
        };
        match find() {
            Err(Failure::Mathematics(Error::Limit(_))) if !is_forced => Ok(None),
            found => Ok(found?.map(|sheets| Recurring { sample, workload, sheets })),
        }
    }

    /// The first terms of a branch from its recurrences, if that is the cheaper way.
    fn streams(&self, choice: Choice) -> Result<Option<Vec<SheetSeries>>> {
        let count = self.request.options.terms;
        let found = if self.exactness() == Exactness::Never {
            None
        } else {
            self.recurring(choice, count)?
        };
        let Some(Recurring { sample, workload, sheets }) = found else { return Ok(None) };
        let is_asked = self.exactness() == Exactness::Always;
        let pays = |(_, own): &(i64, Recurrence)| {
            workload.bits(own) <= self.most_bits()
                && workload.repays_steps(own)
                && (is_asked || own.field().degree() == 1)
        };
        if !sheets.iter().all(pays) {
            return Ok(None);
        }
        let sample = Arc::new(sample);
        let stream = |(turns, own): (i64, Recurrence)| {
            let zeros = (sample.first_power - own.first_index()) as usize;
            let sheet = self.sheet(choice.label, turns, &sample)?;
            sheet.with_recurrence(own, zeros, count, self.inquiry.budget())
        };
        sheets.into_iter().map(stream).collect::<Result<_>>().map(Some)
    }

    /// The coefficient of `t^n`, which has `place` terms before it.
    fn far_term(&self, choice: Choice, n: i64, place: usize) -> Result<Vec<SheetSeries>> {
        let is_lifted = self.exactness() == Exactness::Never && place < SeriesOptions::MAX_TERMS;
        let found = if is_lifted { None } else { self.recurring(choice, place + 1)? };
        let Some(Recurring { sample, sheets, .. }) = found else {
            let sheets = self.of_lift(choice, self.lift_one(choice.label, place + 1)?)?;
            return Ok(sheets.into_iter().map(SheetSeries::last_term).collect());
        };
        let sample = Arc::new(sample);
        let one = |(turns, own): &(i64, Recurrence)| {
            let term = own.term(n, self.inquiry.budget())?;
            self.single(self.sheet(choice.label, *turns, &sample)?, own.field(), term)
        };
        sheets.iter().map(one).collect()
    }

    /// The coefficient of a power that the series lacks.
    fn absent_term(&self, choice: Choice) -> Result<Vec<SheetSeries>> {
        let lift = Arc::new(self.lift_one(choice.label, 1)?);
        let one = |turns| {
            let mut sheet = self.sheet(choice.label, turns, &lift)?;
            sheet.terminates = false;
            self.single(sheet, &NumberField::default(), Poly::default())
        };
        self.wanted_sheets(choice).map(one).collect()
    }

    /// A sheet of one term, which is shown exactly if the options say so.
    fn single(&self, sheet: SheetSeries, field: &NumberField, term: Poly) -> Result<SheetSeries> {
        let budget = self.inquiry.budget();
        match (self.exactness(), field.degree()) {
            (Exactness::Never, _) | (Exactness::Affordable, 2..) => {
                sheet.with_decimal_term(field, &term, budget)
            }
            _ => sheet.with_exact_terms(field, vec![term], budget),
        }
    }
}
