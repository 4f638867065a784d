//! When the radii come from the local method, and when that falls back on the resultant.

use super::{BranchAnswer, RadiusAnswer};
use crate::Method;
use crate::cost::Cost;
use crate::inquiry::Inquiry;
use crate::{Failure, Result};
use certificate::Certificate;
use continuation::{Label, LocalRadii, LocalRadius};
use mpcore::Error;

/// Radii, and their certificate if one was asked for and a branch was settled.
pub(super) type Proved = (RadiusAnswer, Option<Certificate>);

/// What the local method made of the chosen branches.
struct Attempt {
    radii: LocalRadii,
    certificate: Option<Certificate>,
    /// What is to be said of their labels.
    caveat: Option<String>,
}

impl Attempt {
    /// Why the resultant, at this cost, is better.
    fn shortfall(&self, cost: Cost) -> Option<String> {
        self.radii.branches.iter().find_map(|(label, radius)| match radius {
            LocalRadius::Undecided { reason, .. } if cost < Cost::Prohibitive => {
                Some(format!("the local method cannot decide {label}: {reason}"))
            }
            LocalRadius::Finite { agree_to_digits: Some(_), .. } if cost < Cost::Long => Some(
                format!("the local method cannot prove that the limits of {label} are equally far"),
            ),
            _ => None,
        })
    }
}

impl Inquiry {
    /// The radii by the local method where that is asked for or pays, and else by `sweep`.
    pub(super) fn locally_or(
        &self,
        digits: u32,
        certify: bool,
        sweep: impl FnOnce() -> Result<Proved>,
    ) -> Result<Proved> {
        let is_asked = self.pipeline().prefers_local_method();
        let is_due = is_asked || self.has_named_branch() && self.cost() >= Cost::Long;
        if !is_due || !self.is_built_in() {
            return sweep();
        }
        let fall_back =
            |why: String| self.fall_back(format!("{why}; all singular points are used"));
        let attempt = match self.attempt(digits, certify) {
            Err(Failure::Mathematics(error @ (Error::Limit(_) | Error::Undecided(..)))) => {
                fall_back(error.to_string());
                return sweep();
            }
            attempt => attempt?,
        };
        if let Some(why) = attempt.shortfall(self.cost()) {
            fall_back(why);
            match sweep() {
                Ok((answer, _)) if answer.branches.is_empty() => {
                    self.note("those were not found in time, so the local method's bounds stand");
                }
                outcome => return outcome,
            }
        } else if !is_asked {
            self.note(
                "the local method is used, as all singular points would take too long to find",
            );
        }
        self.local_answer(attempt, digits)
    }

    fn attempt(&self, digits: u32, certify: bool) -> Result<Attempt> {
        let (choices, caveat) = self.quick_choices()?;
        let labels: Vec<Label> = choices.iter().map(|choice| choice.label).collect();
        let (pipeline, basis) = (self.pipeline(), self.basis()?);
        if certify {
            let (radii, certificate) =
                pipeline.certify_locally(basis, &labels, digits, self.cost())?;
            return Ok(Attempt { radii, certificate: Some(certificate), caveat });
        }
        Ok(Attempt {
            radii: pipeline.local_radii(basis, &labels, digits, self.cost())?,
            certificate: None,
            caveat,
        })
    }

    fn local_answer(&self, attempt: Attempt, digits: u32) -> Result<Proved> {
        let Attempt { radii, certificate, caveat } = attempt;
        caveat.into_iter().for_each(|caveat| self.note(caveat));
        let answer = |(label, radius): &(Label, _)| BranchAnswer::of_local(*label, radius, digits);
        let answer = self.answer(Method::Local, radii.branches.iter().map(answer).collect())?;
        self.keep_local(radii);
        Ok((answer, certificate))
    }
}
