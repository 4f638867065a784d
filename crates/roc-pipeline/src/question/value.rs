//! The value of each branch at a point.

use crate::choices;
use crate::context::Context;
use crate::select::Choice;
use coefficients::{Truncation, terms_needed};
use continuation::{Label, Radius, Value, evaluate};
use mpcore::{Ball, Centre, Error, Gaussian, Mag, bits_for};
use roc_format::answer::{Evaluation, ValueAnswer, ValueOptions};
use roc_format::{Failure, Result};
use std::f64::consts::LOG10_2;

/// The precision at which a point is compared with a circle of convergence.
const COMPARED_BITS: u32 = 256;
/// Partial sums are compared with a reference value that has this many digits more than their error requires.
const SPARE_DIGITS: u32 = 10;
/// The most digits of the reference value.
const MAX_DIGITS: f64 = 1e5;

pub(crate) fn answer(context: &Context, options: &ValueOptions) -> Result<ValueAnswer> {
    if options.error.as_ref().is_some_and(|error| !error.is_real() || error.re <= 0) {
        let option = context.subject.option("error");
        return Err(Failure::Input(format!("{option} takes a positive number, such as 1e-20")));
    }
    let sheet = |&Choice { label, turns }| {
        let turns = (turns + i64::from(options.sheet)).rem_euclid(label.cycle.into());
        Sheet { context, options, label, turns }
    };
    let sheets: Vec<Sheet> = choices::chosen(context)?.iter().map(sheet).collect();
    let value = |sheet: &Sheet| match sheet.value(options.digits) {
        Err(Failure::Mathematics(Error::Invalid(cause))) if sheets.len() > 1 => Ok(Err(cause)),
        outcome => outcome.map(Ok),
    };
    // All values are computed first, so that the optional parts cannot use up their time.
    let values: Vec<_> = sheets.iter().map(value).collect::<Result<_>>()?;
    let swept = context.or_note(choices::radii(context), "the radius is not known")?;
    let mut outcomes = Vec::new();
    for (sheet, value) in sheets.iter().zip(values) {
        let radius = swept.and_then(|swept| swept.trusted_radius(sheet.label));
        let outcome = match value {
            Ok(value) => Ok(sheet.evaluation(&value, radius)?),
            Err(cause) => Err(cause),
        };
        outcomes.push((sheet.label, outcome));
    }
    Ok(ValueAnswer::new(options, outcomes))
}

/// One sheet that is continued to the point.
struct Sheet<'a> {
    context: &'a Context,
    options: &'a ValueOptions,
    label: Label,
    turns: i64,
}

impl Sheet<'_> {
    /// Compares the point with the radius and counts the terms needed, as far as the budget allows. `radius` is
    /// `None` if it is unknown or doubtful.
    fn evaluation(&self, value: &Value, radius: Option<&Radius>) -> Result<Evaluation> {
        let Self { context, options, label, turns } = *self;
        let ratio = radius.map_or(Ok(None), |radius| self.ratio_to(radius));
        let omission = format!("the point is not compared with the radius of {label}");
        let ratio = context.or_note(ratio, &omission)?.flatten();
        let margin = ratio.as_ref().map(|ratio| ratio - &Ball::integer(1, 2));
        let inside = margin.filter(|margin| !margin.may_be_zero()).map(|margin| *margin.re() < 0);
        let ratio = ratio.filter(|_| inside == Some(true) && options.via.is_empty());
        let needed = ratio.map_or(Ok(None), |ratio| self.terms_needed(value, ratio.upper()));
        let needed = context.or_note(needed, &format!("the terms of {label} are not counted"))?;
        Ok(Evaluation::new(value, turns, inside, needed.flatten(), options.digits))
    }

    fn value(&self, digits: u32) -> Result<Value> {
        let Self { context, options, label, turns } = *self;
        let (set, basis, budget) = (context.singular_set()?, context.basis()?, context.budget());
        let value = evaluate(set, basis, label.index, turns, &options.path(), digits, budget);
        context.blaming_input(value)
    }

    /// The value of the local variable at the point, or `None` if that is infinite.
    fn local_variable(&self, bits: u32) -> Result<Option<Ball>> {
        let (centre, to) = (self.context.centre(), &self.options.to);
        let point = if *centre == Centre::Infinity { to.inv() } else { Some(to.clone()) };
        Ok(point.map(|point| centre.offset(&point, bits, self.context.budget())).transpose()?)
    }

    /// The point's distance from the centre divided by the radius, if both are known.
    fn ratio_to(&self, radius: &Radius) -> Result<Option<Ball>> {
        Ok(match (radius, self.local_variable(COMPARED_BITS)?) {
            (Radius::Finite(circle), Some(offset)) => {
                let (set, budget) = (self.context.singular_set()?, self.context.budget());
                let limit = set.offset(circle.limited_by[0].index, COMPARED_BITS, budget)?;
                Some((&offset / &limit).abs())
            }
            (Radius::Infinite, Some(_)) => Some(Ball::zero(53)),
            _ => None,
        })
    }

    /// The requested error, or else one unit in the last digit of a value of this size.
    fn wanted_error(&self, size: Mag) -> Mag {
        let last_place =
            i64::from(self.options.digits) - 1 - (size.log2() * LOG10_2).floor() as i64;
        match &self.options.error {
            Some(error) => Ball::exact(error, 64).lower(),
            None => Ball::exact(&Gaussian::real((1, 10)), 64).pow(last_place).lower(),
        }
    }

    /// The number of terms that reach the wanted error, and that error. This is `None` at the centre itself.
    fn terms_needed(&self, value: &Value, ratio: Mag) -> Result<Option<(Truncation, Mag)>> {
        let Self { context, label, turns, .. } = *self;
        let size = if value.value.is_zero() { Mag::ONE } else { value.value.upper() };
        let error = self.wanted_error(size);
        let digits =
            ((size.log2() - error.log2()) * LOG10_2).clamp(0.0, MAX_DIGITS) as u32 + SPARE_DIGITS;
        let offset = self.local_variable(bits_for(digits) + 64)?;
        let Some(offset) = offset.filter(|offset| !offset.is_zero()) else { return Ok(None) };
        let t = &offset.root(label.cycle) * &Ball::root_of_unity(turns, label.cycle, offset.bits());
        let (reference, basis) = (self.value(digits)?.value, context.basis()?);
        let needed =
            terms_needed(basis, label.index, &t, &reference, ratio, error, context.budget());
        Ok(Some((needed?, error)))
    }
}
