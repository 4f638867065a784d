//! Computes the terms of each branch by Newton lifting, numerically or in a number field, or from a recurrence.

mod cost;

use crate::choices;
use crate::context::Context;
use crate::select::Choice;
use crate::tuning::SAMPLE_TERMS;
use crate::{Failure, Result};
use continuation::Label;
use cost::Workload;
use mpcore::rug::Rational;
use mpcore::{Error, NumberField, Poly};
use newton_polygon::{Exactness, Series, SeriesOptions};
use recurrence::{Equations, Recurrence};
use roc_format::answer::{SeriesAnswer, SheetSeries};
use std::sync::Arc;

/// The largest total size in bits of the exact terms from a recurrence: by default, and when exact terms are requested.
const AFFORDABLE_BITS: f64 = 1e9;
const MAX_BITS: f64 = 4e10;

/// Which terms are wanted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesRequest {
    /// The number of terms and their accuracy. With [`Always`](newton_polygon::Exactness::Always), irrational
    /// terms are exact too.
    pub options: SeriesOptions,
    /// Whether to give every sheet of each branch, in place of one.
    pub conjugates: bool,
    /// If set, only the coefficient of this power of the local variable is given.
    pub only: Option<Rational>,
}

impl From<SeriesOptions> for SeriesRequest {
    fn from(options: SeriesOptions) -> Self {
        Self { options, conjugates: false, only: None }
    }
}

pub(crate) fn answer(context: &Context, request: &SeriesRequest) -> Result<SeriesAnswer> {
    request.options.check_limits()?;
    let choices = choices::chosen_with_note(context)?;
    let finder = Finder { context, request };
    Ok(SeriesAnswer::new(match &request.only {
        Some(exponent) => finder.single_terms(&choices, exponent)?,
        None => finder.first_terms(&choices)?,
    }))
}

struct Finder<'a> {
    context: &'a Context,
    request: &'a SeriesRequest,
}

/// The recurrence of each wanted sheet of a branch, and a few lifted terms.
struct Recurring {
    sample: Arc<Series>,
    workload: Workload,
    sheets: Vec<(i64, Recurrence)>,
}

impl Finder<'_> {
    fn first_terms(&self, choices: &[Choice]) -> Result<Vec<SheetSeries>> {
        let streams: Vec<_> =
            choices.iter().map(|&choice| self.streams(choice)).collect::<Result<_>>()?;
        let rest = choices.iter().zip(&streams).filter(|(_, streams)| streams.is_none());
        let labels: Vec<Label> = rest.map(|(choice, _)| choice.label).collect();
        let mut lifts = self.lift(&labels, &self.request.options)?.into_iter();
        let mut sheets = Vec::new();
        for (&choice, streams) in choices.iter().zip(streams) {
            if let Some(streams) = streams {
                sheets.extend(streams);
            } else if let Some(lift) = lifts.next() {
                sheets.extend(self.of_lift(choice, lift)?);
            }
        }
        Ok(sheets)
    }

    fn single_terms(&self, choices: &[Choice], exponent: &Rational) -> Result<Vec<SheetSeries>> {
        let most = Recurrence::MAX_INDEX;
        let mut sheets = Vec::new();
        for &choice in choices {
            let power = exponent.clone() * choice.label.cycle;
            let first_power = self.context.basis()?.branch(choice.label.index)?.first_power();
            if power > most {
                let cause = format!("the term {power} is past the limit of {most}");
                return Err(Error::Limit(cause).into());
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
        let Choice { label, turns } = choice;
        if self.request.conjugates { 0..label.cycle.into() } else { turns..turns + 1 }
    }

    fn lift(&self, labels: &[Label], options: &SeriesOptions) -> Result<Vec<Series>> {
        if labels.is_empty() {
            return Ok(Vec::new());
        }
        let indices: Vec<usize> = labels.iter().map(|label| label.index).collect();
        Ok(self.context.pipeline.series(self.context.basis()?, &indices, options)?.series)
    }

    fn lift_one(&self, label: Label, terms: usize) -> Result<Series> {
        let mut options = self.request.options;
        options.terms = terms;
        Ok(self.lift(&[label], &options)?.swap_remove(0))
    }

    fn sheet(&self, label: Label, sheet: i64, lift: &Arc<Series>) -> Result<SheetSeries> {
        let (context, digits) = (self.context, self.request.options.digits);
        Ok(SheetSeries::of_lift(label, sheet, lift, context.basis()?, &context.subject, digits))
    }

    /// The wanted sheets of a lift, with irrational terms in their field if that is asked for.
    fn of_lift(&self, choice: Choice, lift: Series) -> Result<Vec<SheetSeries>> {
        let lift = Arc::new(lift);
        let one = |turns| {
            let mut sheet = self.sheet(choice.label, turns, &lift)?;
            if self.exactness() == Exactness::Always && !sheet.is_exact() {
                let omission = format!("the coefficients of {} are in decimals", choice.label);
                let exact = self.made_exact(sheet.clone());
                sheet = self.context.or_note(exact, &omission)?.unwrap_or(sheet);
            }
            self.note_shortcuts(&sheet, &lift);
            Ok(sheet)
        };
        self.wanted_sheets(choice).map(one).collect()
    }

    fn made_exact(&self, sheet: SheetSeries) -> Result<SheetSeries> {
        let (basis, budget) = (self.context.basis()?, self.context.budget());
        let exact = basis.exact_series(sheet.label.index, sheet.sheet, sheet.count(), budget)?;
        sheet.with_exact_terms(&exact.field, exact.coefficients, budget)
    }

    fn note_shortcuts(&self, sheet: &SheetSeries, lift: &Series) {
        let (context, label) = (self.context, sheet.label);
        if lift.rational && lift.exact.is_none() && self.exactness() != Exactness::Never {
            context.note(format!(
                "the coefficients of {label} are rational, but this many take long to compute \
                 exactly; {} does so",
                context.subject.option("exact")
            ));
        }
        if sheet.short_of_digits > 0 {
            context.note(format!(
                "{} coefficients of {label} are negligible beside their neighbours and have fewer \
                 digits, or show as 0; {} computes them",
                sheet.short_of_digits,
                context.subject.option("all-digits")
            ));
        }
    }

    /// The recurrences of a branch, if finding them costs less than lifting this many terms.
    fn recurring(&self, choice: Choice, terms: usize) -> Result<Option<Recurring>> {
        let (context, index) = (self.context, choice.label.index);
        let (basis, budget) = (context.basis()?, context.budget());
        // A series that terminates does so within this sample.
        let sample_terms =
            SAMPLE_TERMS.max(2 * basis.curve().z_degree() * choice.label.cycle as usize + 1);
        if terms <= sample_terms || context.centre().exact().is_none() {
            return Ok(None);
        }
        let first = |terms| basis.series(&[index], &SeriesOptions::new(terms), budget);
        let is_exact = self.exactness() == Exactness::Always;
        let is_single = self.request.only.is_some();
        let needs_rationals = !is_exact && !is_single;
        if needs_rationals && !first(1)?[0].rational {
            return Ok(None);
        }
        let sample = Arc::new(first(sample_terms)?.swap_remove(0));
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
            if !is_forced && !workload.is_equation_cheaper(&factor) {
                return Ok(None);
            }
            let equations = context.equations(&factor)?;
            let one =
                |turns| Ok((turns, Recurrence::new(&equations, basis, index, turns, budget)?));
            self.wanted_sheets(choice).map(one).collect::<Result<Vec<_>>>().map(Some)
        };
        match find() {
            Err(Failure::Mathematics(Error::Limit(_))) if !is_forced => Ok(None),
            found => Ok(found?.map(|sheets| Recurring { sample, workload, sheets })),
        }
    }

    /// The first terms of a branch from its recurrences, if that is cheaper than lifting.
    fn streams(&self, choice: Choice) -> Result<Option<Vec<SheetSeries>>> {
        let count = self.request.options.terms;
        let is_numeric = self.exactness() == Exactness::Never;
        let found = if is_numeric { None } else { self.recurring(choice, count)? };
        let Some(Recurring { sample, workload, sheets }) = found else { return Ok(None) };
        let is_asked = self.exactness() == Exactness::Always;
        let is_better = |(_, own): &(i64, Recurrence)| {
            workload.bits(own) <= self.most_bits()
                && workload.is_recurrence_cheaper(own)
                && (is_asked || own.field().degree() == 1)
        };
        if !sheets.iter().all(is_better) {
            return Ok(None);
        }
        let stream = |(turns, own): (i64, Recurrence)| {
            let zeros = (sample.first_power - own.first_index()) as usize;
            let sheet = self.sheet(choice.label, turns, &sample)?;
            sheet.with_recurrence(own, zeros, count, self.context.budget())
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
        let one = |(turns, own): &(i64, Recurrence)| {
            let term = own.term(n, self.context.budget())?;
            self.single(self.sheet(choice.label, *turns, &sample)?, own.field(), term)
        };
        sheets.iter().map(one).collect()
    }

    /// The coefficient of a power that does not occur in the series, which is zero.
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
        let budget = self.context.budget();
        match (self.exactness(), field.degree()) {
            (Exactness::Never, _) | (Exactness::Affordable, 2..) => {
                sheet.with_decimal_term(field, &term, budget)
            }
            _ => sheet.with_exact_terms(field, vec![term], budget),
        }
    }
}
