//! Numerical tests of each radius against the coefficients of its series.

use crate::choices;
use crate::context::Context;
use continuation::Label;
use rayon::prelude::*;
use roc_format::Result;
use roc_format::answer::CheckAnswer;

pub(crate) fn answer(
    context: &Context,
    ring: Option<usize>,
    max_terms: usize,
) -> Result<CheckAnswer> {
    let claims: Vec<(Label, Option<usize>)> = match ring {
        Some(_) => choices::chosen(context)?.iter().map(|choice| (choice.label, ring)).collect(),
        None => (choices::with_decided_radii(context)?.iter())
            .map(|(_, branch)| (branch.label, branch.radius.circle().map(|circle| circle.ring)))
            .collect(),
    };
    let (set, basis) = (context.singular_set()?, context.basis()?);
    let test = |&(label, ring): &(Label, Option<usize>)| {
        Ok((label, ring, context.pipeline.check(set, basis, label.index, ring, max_terms)?))
    };
    let checks = context.blaming_input(claims.par_iter().map(test).collect())?;
    Ok(CheckAnswer::new(checks, set.rings().first().map(|ring| ring.distance.upper())))
}
