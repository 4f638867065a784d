//! How far each branch converges.

use super::{BranchAnswer, Extent, LowerBound, RadiusAnswer};
use crate::Result;
use crate::inquiry::Inquiry;
use crate::{Failure, Method};
use certificate::Certificate;
use mpcore::{Budget, Error, Mag};
use std::time::Duration;

/// The digits of a branch's first term.
const START_DIGITS: u32 = 5;
/// The time, past the deadline, in which one bound for all radii is sought.
const GRACE: Duration = Duration::from_secs(2);

impl Inquiry {
    /// The radius of each chosen branch, to `digits`.
    ///
    /// When the budget runs out, the answer has what was settled and says what is not.
    pub fn radius(&self, digits: u32) -> Result<RadiusAnswer> {
        Ok(self.locally_or(digits, false, || Ok((self.swept_radius(digits)?, None)))?.0)
    }

    /// The same by the built-in methods, with a proof that travels unless no branch was settled.
    pub fn radius_with_certificate(
        &self,
        digits: u32,
    ) -> Result<(RadiusAnswer, Option<Certificate>)> {
        self.locally_or(digits, true, || match self.certificate(digits) {
            Err(Failure::Mathematics(error @ Error::Undecided(..))) => {
                Ok((self.no_radius(&error), None))
            }
            Err(failure) => Err(failure),
            Ok(certificate) => Ok((self.swept_radius(digits)?, Some(certificate))),
        })
    }

    fn swept_radius(&self, digits: u32) -> Result<RadiusAnswer> {
        match self.settled_radius(digits) {
            Err(Failure::Mathematics(error @ Error::Undecided(..))) => Ok(self.no_radius(&error)),
            outcome => outcome,
        }
    }

    /// The radii, or an error if not even the branches are known.
    pub(super) fn settled_radius(&self, digits: u32) -> Result<RadiusAnswer> {
        let mut radii = self.chosen_radii()?.clone();
        radii.branches =
            self.choices_with_radii()?.into_iter().map(|each| each.1.clone()).collect();
        let mut undecided = None;
        match self.pipeline().refine(&radii, self.singular_set()?, digits) {
            Ok(refined) => radii = refined,
            Err(error @ Error::Undecided(..)) => undecided = Some(error.to_string()),
            Err(other) => return Err(other.into()),
        }
        let branches = radii.branches.iter().map(|branch| BranchAnswer::of(branch, digits));
        let mut answer = self.answer(self.method(), branches.collect())?;
        answer.undecided = undecided.or(answer.undecided);
        Ok(answer)
    }

    /// The answer of these branches, with their first terms and what is left open.
    pub(super) fn answer(
        &self,
        method: Method,
        mut branches: Vec<BranchAnswer>,
    ) -> Result<RadiusAnswer> {
        let mut undecided = None;
        for branch in &mut branches {
            if let Extent::Undecided { reason, .. } = &branch.radius {
                undecided
                    .get_or_insert(format!("undecided: the radius of {}: {reason}", branch.label));
            }
            let head = self.basis()?.branch(branch.label.index)?;
            branch.leading_exponent = Some(head.leading_exponent());
            branch.starts = Some(head.leading_term(&self.local_variable(), START_DIGITS));
        }
        let ties =
            branches.iter().filter_map(|branch| branch.radius.circle()?.ring_agrees_to_digits);
        if let Some(agreement) = ties.min() {
            self.note(format!(
                "some singular points were put on one ring because their distances agree to \
                 {agreement} digits; only the radii are proved, not the rings or which points limit them"
            ));
        }
        Ok(RadiusAnswer::new(method, branches, undecided))
    }

    /// The answer when the budget ran out before the branches were known: one bound for them all.
    fn no_radius(&self, error: &Error) -> RadiusAnswer {
        let grace = Budget::default().with_timeout(GRACE);
        let bound = match self.known_set() {
            Some(set) => set.rings().first().map_or(Mag::INFINITY, |ring| ring.distance.lower()),
            None => {
                singularities::clearance(self.curve(), self.centre(), &grace).unwrap_or(Mag::ZERO)
            }
        };
        let mut answer = RadiusAnswer::new(self.method(), Vec::new(), Some(error.to_string()));
        answer.lower_bound = Some(LowerBound(bound));
        answer
    }
}
