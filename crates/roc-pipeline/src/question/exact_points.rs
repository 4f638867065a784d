//! The minimal polynomials of the points that limit the radii.

use crate::context::Context;
use mpcore::{Algebraic, Centre, Error};
use roc_format::answer::{ExactNumber, Extent, LimitingPoint, RadiusAnswer};
use roc_format::{Failure, Result};
use std::collections::BTreeSet;

pub(crate) fn answer(context: &Context, mut answer: RadiusAnswer) -> Result<RadiusAnswer> {
    let circles = answer.branches.iter_mut().filter_map(|branch| match &mut branch.radius {
        Extent::Finite(circle) => Some(circle),
        _ => None,
    });
    match identify(context, circles.flat_map(|circle| &mut circle.limited_by).collect()) {
        Err(Failure::Mathematics(error @ (Error::Limit(_) | Error::Undecided(..)))) => {
            let reason = format!("the limiting points are not known exactly: {error}");
            answer.undecided.get_or_insert(reason);
        }
        outcome => outcome?,
    }
    Ok(answer)
}

fn identify(context: &Context, limits: Vec<&mut LimitingPoint>) -> Result<()> {
    let indices: Vec<usize> =
        limits.iter().map(|limit| index_of(context, limit)).collect::<Result<_>>()?;
    let distinct = BTreeSet::from_iter(indices.iter().copied());
    let number = |&index: &usize| Ok(context.singular_set()?.as_algebraic(index)?);
    let numbers: Vec<Algebraic> = distinct.iter().map(number).collect::<Result<_>>()?;
    let minimal = Algebraic::all_minimal(&numbers, context.budget())?;
    let exact = minimal.iter().map(|number| in_z_plane(context, number));
    let exact = exact.collect::<mpcore::Result<Vec<_>>>()?;
    for (limit, index) in limits.into_iter().zip(indices) {
        limit.exact = Some(exact[distinct.range(..index).count()].clone());
    }
    Ok(())
}

/// The index of a limiting point among the singular points.
fn index_of(context: &Context, limit: &LimitingPoint) -> Result<usize> {
    if let Some(number) = limit.number {
        return Ok(number - 1);
    }
    let ball = &limit.point.ball;
    let ball = if *context.centre() == Centre::Infinity { ball.inv() } else { ball.clone() };
    let set = context.singular_set()?;
    let mut found = Vec::new();
    for (index, point) in set.points().iter().enumerate() {
        if point.disc.overlaps(&ball)
            && set.refine(index, ball.bits(), context.budget())?.overlaps(&ball)
        {
            found.push(index);
        }
    }
    let cause = "these digits do not distinguish a singular point from its neighbour";
    if let [only] = found[..] { Ok(only) } else { Err(Error::Limit(cause.into()).into()) }
}

/// A singular point as a value of z. When the centre is infinity, the set holds the reciprocals of the points.
fn in_z_plane(context: &Context, minimal: &Algebraic) -> mpcore::Result<ExactNumber> {
    let budget = context.budget();
    if *context.centre() != Centre::Infinity {
        return ExactNumber::new(minimal, budget);
    }
    let reciprocal = |bits| Ok(minimal.approximate(bits, budget)?.inv());
    let number = Algebraic::identify(&minimal.polynomial().reversed(), &reciprocal, budget)?;
    ExactNumber::new(&number.minimal(budget)?, budget)
}
