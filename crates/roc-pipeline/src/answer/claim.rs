//! What is proved of a recurrence that the user gives.

use super::ClaimVerdict;
use crate::Result;
use crate::inquiry::Inquiry;
use crate::text::shortened;
use mpcore::{Error, Poly, TypedRecurrence};
use recurrence::{Flaw, Recurrence, Verdict};
use std::collections::BTreeSet;

/// The offsets at which a recurrence that fails is tried again, for a hint.
const OFFSETS: [i64; 6] = [1, -1, 2, -2, 3, -3];

/// The n from which a claim is stated, or else the first at which its first terms need it.
fn stated_start(claim: &TypedRecurrence) -> Option<i64> {
    let highest = claim.lowest + claim.rows.len() as i64 - 1;
    let given: BTreeSet<i64> = claim.values.iter().map(|value| value.0).collect();
    let first_missing = given.iter().map(|index| index + 1).find(|next| !given.contains(next));
    claim.from.or(first_missing.map(|index| index - highest))
}

fn flaw_text(flaw: Flaw, claim: &TypedRecurrence) -> Result<String> {
    Ok(match (flaw, stated_start(claim)) {
        (Flaw::FailsAt(n), Some(stated)) => {
            let since =
                if claim.from.is_some() { "it is stated" } else { "its first terms need it" };
            format!("{since} from n = {stated}, and it does not hold at n = {n}")
        }
        (Flaw::Singular(index), _) => {
            format!("it does not give a({index}), whose coefficient is zero")
        }
        (Flaw::Lacks(index, needed), _) => {
            format!("it does not give a({index}) without a({needed})")
        }
        _ => return Err(Error::Inconsistent("a flaw is of no known kind".into()).into()),
    })
}

impl Inquiry {
    /// The claim is about the terms of `egf`, if there is one.
    pub(super) fn verdict(
        &self,
        claim: &TypedRecurrence,
        own: &Recurrence,
        egf: Option<&Recurrence>,
    ) -> Result<ClaimVerdict> {
        let is_exponential = self.elimination().is_exponential;
        let (from, fails_at) = match own.decide(claim, is_exponential, self.budget())? {
            Verdict::HoldsFrom(n) => (Some(n), None),
            Verdict::FailsAt(n) => (None, Some(n)),
            _ => return Err(Error::Inconsistent("a verdict is of no known kind".into()).into()),
        };
        let mut objections = self.wrong_values(claim, egf.unwrap_or(own))?;
        if from.is_some() {
            objections.extend(self.wrong_start(claim, own)?);
        }
        let offset = if from.is_none() { self.offset(claim, own)? } else { None };
        Ok(ClaimVerdict::new(from, fails_at, offset, objections))
    }

    /// The objections to the range or the choice of first terms, where the recurrence holds for all large n. First
    /// terms without a range say that it gives all the later ones; beside a range, a term not given gets a note.
    fn wrong_start(&self, claim: &TypedRecurrence, own: &Recurrence) -> Result<Vec<String>> {
        let mut objections = Vec::new();
        for flaw in own.flaws(claim, self.elimination().is_exponential, self.budget())? {
            let sentence = flaw_text(flaw, claim)?;
            match flaw {
                Flaw::Singular(_) | Flaw::Lacks(..) if claim.from.is_some() => {
                    self.note(format!(
                        "the recurrence and its first terms leave the sequence open: {sentence}"
                    ));
                }
                _ => objections.push(sentence),
            }
        }
        let first = own.first_index();
        if stated_start(claim).is_some_and(|n| n + claim.lowest < first) {
            self.note(format!("in the recurrence, each term before a({first}) is 0"));
        }
        Ok(objections)
    }

    fn wrong_values(&self, claim: &TypedRecurrence, terms: &Recurrence) -> Result<Vec<String>> {
        let mut objections = Vec::new();
        for (index, stated) in &claim.values {
            let term = terms.term(*index, self.budget())?;
            if term != Poly::constant(stated.clone()) {
                let term = shortened(&terms.field().text(&term, "alpha"));
                objections.push(format!("the term of index {index} is {term}, not {stated}"));
            }
        }
        Ok(objections)
    }

    fn offset(&self, claim: &TypedRecurrence, own: &Recurrence) -> Result<Option<i64>> {
        for offset in OFFSETS {
            let mut shifted = claim.clone();
            shifted.lowest += offset;
            let verdict = own.decide(&shifted, self.elimination().is_exponential, self.budget());
            match self.or_note(verdict.map_err(Into::into), "other offsets were not tried")? {
                Some(Verdict::HoldsFrom(_)) => return Ok(Some(offset)),
                Some(_) => {}
                None => break,
            }
        }
        Ok(None)
    }
}
