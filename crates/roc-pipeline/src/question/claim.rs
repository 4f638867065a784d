//! Proves or refutes a recurrence that the user conjectures.

use crate::context::Context;
use mpcore::{Error, Poly, TypedRecurrence};
use recurrence::{Flaw, Recurrence, Verdict};
use roc_format::Result;
use roc_format::answer::ClaimVerdict;
use roc_format::text::shortened;
use std::collections::BTreeSet;

/// The index shifts with which a false recurrence is tried again, to give a hint.
const OFFSETS: [i64; 6] = [1, -1, 2, -2, 3, -3];

/// Decides `claim` from the branch's `proved` recurrence. If `egf` is given, the claim is about its terms.
pub(super) fn verdict(
    context: &Context,
    claim: &TypedRecurrence,
    proved: &Recurrence,
    egf: Option<&Recurrence>,
) -> Result<ClaimVerdict> {
    let verdict = proved.decide(claim, context.subject.is_exponential, context.budget())?;
    let mut objections = wrong_values(context, claim, egf.unwrap_or(proved))?;
    match verdict {
        Verdict::HoldsFrom(n) => {
            objections.extend(wrong_start(context, claim, proved)?);
            Ok(ClaimVerdict::new(Some(n), None, None, objections))
        }
        Verdict::FailsAt(n) => {
            Ok(ClaimVerdict::new(None, Some(n), offset(context, claim, proved)?, objections))
        }
        _ => Err(Error::Inconsistent("a verdict is of an unknown kind".into()).into()),
    }
}

/// The n from which a claim is stated to hold, or else the first n at which it must hold to extend its initial values.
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
        _ => return Err(Error::Inconsistent("a flaw is of an unknown kind".into()).into()),
    })
}

/// The objections to the range or to the choice of initial values of a claim that holds for all large n.
///
/// Initial values without a range assert that the recurrence determines all later terms. If a range is stated
/// too, a term that is not determined only causes a note.
fn wrong_start(
    context: &Context,
    claim: &TypedRecurrence,
    proved: &Recurrence,
) -> Result<Vec<String>> {
    let mut objections = Vec::new();
    for flaw in proved.flaws(claim, context.subject.is_exponential, context.budget())? {
        let sentence = flaw_text(flaw, claim)?;
        match flaw {
            Flaw::Singular(_) | Flaw::Lacks(..) if claim.from.is_some() => context.note(format!(
                "the recurrence and its first terms leave the sequence open: {sentence}"
            )),
            _ => objections.push(sentence),
        }
    }
    let first = proved.first_index();
    if stated_start(claim).is_some_and(|n| n + claim.lowest < first) {
        context.note(format!("in the recurrence, each term before a({first}) is 0"));
    }
    Ok(objections)
}

fn wrong_values(
    context: &Context,
    claim: &TypedRecurrence,
    terms: &Recurrence,
) -> Result<Vec<String>> {
    let mut objections = Vec::new();
    for (index, stated) in &claim.values {
        let term = terms.term(*index, context.budget())?;
        if term != Poly::constant(stated.clone()) {
            let term = shortened(&terms.field().text(&term, "alpha"));
            objections.push(format!("the term of index {index} is {term}, not {stated}"));
        }
    }
    Ok(objections)
}

/// A shift of the index with which a false claim becomes true.
fn offset(context: &Context, claim: &TypedRecurrence, proved: &Recurrence) -> Result<Option<i64>> {
    for offset in OFFSETS {
        let mut shifted = claim.clone();
        shifted.lowest += offset;
        let verdict = proved.decide(&shifted, context.subject.is_exponential, context.budget());
        match context.or_note(verdict.map_err(Into::into), "other offsets were not tried")? {
            Some(Verdict::HoldsFrom(_)) => return Ok(Some(offset)),
            Some(_) => {}
            None => break,
        }
    }
    Ok(None)
}
