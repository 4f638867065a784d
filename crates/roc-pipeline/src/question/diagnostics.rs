//! The Newton polygons, and a record of how the radii were found.

use crate::choices;
use crate::context::Context;
use roc_format::Result;
use roc_format::answer::{Continuation, Diagnostics, Polygons};

pub(crate) fn answer(context: &Context) -> Result<Diagnostics> {
    let basis = context.basis()?;
    let (continuation, labels, work) = match context.memo.local_radii.get() {
        Some(local) => {
            let labels = local.branches().map(|branch| branch.label()).collect();
            (None, labels, (local.bits(), local.steps()))
        }
        None => {
            let radii = &context.all_radii()?.radii;
            (Some(continuation(context)?), choices::labels(context)?, (radii.bits, radii.steps))
        }
    };
    Ok(Diagnostics::new(basis, labels, continuation, work, context.pipeline.take_log()))
}

pub(super) fn continuation(context: &Context) -> Result<Continuation> {
    let (swept, set) = (context.all_radii()?, context.singular_set()?);
    Continuation::new(&swept.radii, swept.checked.as_ref(), set, context.budget())
}

pub(crate) fn polygons(context: &Context) -> Result<Polygons> {
    let chosen = if choices::is_restricted(context) { choices::chosen(context)? } else { &[] };
    let labels = choices::labels(context)?;
    let mut polygons = Polygons::of(context.basis()?);
    polygons.chosen = if let [only] = chosen { Some(only.label) } else { None };
    polygons.labels = labels;
    Ok(polygons)
}
