//! The singular points.

use crate::choices;
use crate::context::Context;
use mpcore::Centre;
use roc_format::Result;
use roc_format::answer::{PointsAnswer, Position};

pub(crate) fn answer(context: &Context, digits: u32) -> Result<PointsAnswer> {
    let set = context.singular_set()?;
    let chosen = choices::is_restricted(context)
        .then(|| choices::with_decided_radii(context))
        .transpose()?;
    let mut answer = PointsAnswer::of(set, digits, context.budget())?;
    if *context.centre() != Centre::default() {
        let selectors = context.selectors(set, set.points().len())?;
        answer.points.iter_mut().zip(selectors).for_each(|(point, at)| point.at = at);
        answer.option = context.subject.option("at");
    }
    if let Some(chosen) = chosen {
        answer.mark_limits(chosen.into_iter().map(|(_, branch)| branch));
    }
    Ok(answer)
}

pub(crate) fn positions(context: &Context) -> Result<Vec<Position>> {
    Position::all(context.singular_set()?, context.budget())
}
