//! The value of each branch at a point.

use super::{Evaluation, ValueAnswer, ValueOptions};
use crate::Failure;
use crate::Result;
use crate::inquiry::Inquiry;
use crate::select::Choice;
use coefficients::{Truncation, terms_needed};
use continuation::{Label, Radius, Value, evaluate};
use mpcore::{Ball, Centre, Error, Gaussian, Mag, bits_for};
use std::f64::consts::LOG10_2;

/// The precision at which a point is told from a circle of convergence.
const COMPARED_BITS: u32 = 256;
/// The digits by which the value that the partial sums are held against outdoes their error.
const SPARE_DIGITS: u32 = 10;
/// The most digits of that value.
const MAX_DIGITS: f64 = 1e5;

impl Inquiry {
    /// The value of each chosen branch at a point, inside its disc or along a path beyond it.
    ///
    /// One branch's refusal of the path does not cost the others their values. That of the only branch
    /// is [`Error::Invalid`].
    pub fn value(&self, options: &ValueOptions) -> Result<ValueAnswer> {
        if options.error.as_ref().is_some_and(|error| !error.is_real() || error.re <= 0) {
            let option = self.option("error");
            return Err(Failure::Input(format!("{option} takes a positive number, such as 1e-20")));
        }
        let sheet = |Choice { label, turns }| {
            let turns = (turns + i64::from(options.sheet)).rem_euclid(label.cycle.into());
            Sheet { inquiry: self, options, label, turns }
        };
        let sheets: Vec<Sheet> = self.choices()?.into_iter().map(sheet).collect();
        let value = |sheet: &Sheet| match sheet.value(options.digits) {
            Err(Failure::Mathematics(Error::Invalid(cause))) if sheets.len() > 1 => Ok(Err(cause)),
            outcome => outcome.map(Ok),
        };
        // All of these come first, so that the remarks on them cannot use up their time.
        let values: Vec<_> = sheets.iter().map(value).collect::<Result<_>>()?;
        let radii = self.or_note(self.choices_with_radii(), "the radius is not known")?;
        let mut branches = Vec::new();
        for (place, (sheet, value)) in sheets.iter().zip(values).enumerate() {
            let branch = radii.as_ref().map(|radii| radii[place].1);
            let radius = branch.filter(|own| self.is_trusted(own)).map(|own| &own.radius);
            let outcome = match value {
                Ok(value) => Ok(sheet.evaluation(&value, radius)?),
                Err(cause) => Err(cause),
            };
            branches.push((sheet.label, outcome));
        }
        Ok(ValueAnswer::new(options, branches))
    }
}

/// One sheet on its way to the point.
struct Sheet<'a> {
    inquiry: &'a Inquiry,
    options: &'a ValueOptions,
    label: Label,
    turns: i64,
}

impl Sheet<'_> {
    /// The value with the remarks that the budget allows. `radius` is `None` if it is in doubt.
    fn evaluation(&self, value: &Value, radius: Option<&Radius>) -> Result<Evaluation> {
        let Self { inquiry, label, .. } = *self;
        let ratio = radius.map_or(Ok(None), |radius| self.ratio_to(radius));
        let lack = format!("the point is not compared with the radius of {label}");
        let ratio = inquiry.or_note(ratio, &lack)?.flatten();
        let margin = ratio.as_ref().map(|ratio| ratio - &Ball::integer(1, 2));
        let inside = margin.filter(|margin| !margin.may_be_zero()).map(|margin| *margin.re() < 0);
        let truncation = match ratio.filter(|_| inside == Some(true) && self.options.via.is_empty())
        {
            Some(ratio) => {
                let lack = format!("the terms of {label} are not counted");
                inquiry.or_note(self.terms_needed(value, ratio.upper()), &lack)?.flatten()
            }
            None => None,
        };
        Ok(Evaluation::new(value, self.turns, inside, truncation, self.options.digits))
    }

    fn value(&self, digits: u32) -> Result<Value> {
        let Self { inquiry, options, label, turns } = *self;
        let set = inquiry.singular_set()?;
        let basis = inquiry.basis()?;
        let value =
            evaluate(set, basis, label.index, turns, &options.path(), digits, inquiry.budget());
        inquiry.blaming_input(value)
    }

    /// The local variable at the point; `None` where it is infinite.
    fn local_variable(&self, bits: u32) -> Result<Option<Ball>> {
        let centre = self.inquiry.centre();
        let to = &self.options.to;
        let point = if *centre == Centre::Infinity { to.inv() } else { Some(to.clone()) };
        Ok(point.map(|point| centre.offset(&point, bits, self.inquiry.budget())).transpose()?)
    }

    /// The point's distance from the centre over the radius, if both are known.
    fn ratio_to(&self, radius: &Radius) -> Result<Option<Ball>> {
        Ok(match (radius, self.local_variable(COMPARED_BITS)?) {
            (Radius::Finite(circle), Some(offset)) => {
                let set = self.inquiry.singular_set()?;
                let limit =
                    set.offset(circle.limited_by[0].index, COMPARED_BITS, self.inquiry.budget())?;
                Some((&offset / &limit).abs())
            }
            (Radius::Infinite, Some(_)) => Some(Ball::zero(53)),
            _ => None,
        })
    }

    /// The error asked for, or else one unit in the last digit of a value of this size.
    fn wanted_error(&self, size: Mag) -> Mag {
        let last_place =
            i64::from(self.options.digits) - 1 - (size.log2() * LOG10_2).floor() as i64;
        match &self.options.error {
            Some(error) => Ball::exact(error, 64).lower(),
            None => Ball::exact(&Gaussian::real((1, 10)), 64).pow(last_place).lower(),
        }
    }

    /// `None` at the centre itself.
    fn terms_needed(&self, value: &Value, ratio: Mag) -> Result<Option<(Truncation, Mag)>> {
        let Self { inquiry, label, turns, .. } = *self;
        let size = if value.value.is_zero() { Mag::ONE } else { value.value.upper() };
        let error = self.wanted_error(size);
        let digits =
            ((size.log2() - error.log2()) * LOG10_2).clamp(0.0, MAX_DIGITS) as u32 + SPARE_DIGITS;
        let offset = self.local_variable(bits_for(digits) + 64)?;
        let Some(offset) = offset.filter(|offset| !offset.is_zero()) else { return Ok(None) };
        let t = &offset.root(label.cycle) * &Ball::root_of_unity(turns, label.cycle, offset.bits());
        let sharp = self.value(digits)?.value;
        let needed = terms_needed(
            inquiry.basis()?,
            label.index,
            &t,
            &sharp,
            ratio,
            error,
            inquiry.budget(),
        )?;
        Ok(Some((needed, error)))
    }
}
