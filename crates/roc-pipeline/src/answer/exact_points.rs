//! The minimal polynomials of the points that limit the radii.

use super::{ExactNumber, Extent, LimitingPoint, RadiusAnswer};
use crate::inquiry::Inquiry;
use crate::{Failure, Result};
use mpcore::{Algebraic, Centre, Error};

impl Inquiry {
    /// These radii with each limiting point's minimal polynomial, and its radicals where they are short. That
    /// needs all singular points, even after the local method.
    ///
    /// If it is past the limits or the budget, the radii stay as they are, and are undecided in that respect.
    pub fn with_exact_points(&self, mut answer: RadiusAnswer) -> Result<RadiusAnswer> {
        let circles = answer.branches.iter_mut().filter_map(|branch| match &mut branch.radius {
            Extent::Finite(circle) => Some(circle),
            _ => None,
        });
        match self.identify(circles.flat_map(|circle| &mut circle.limited_by).collect()) {
            Err(Failure::Mathematics(error @ (Error::Limit(_) | Error::Undecided(..)))) => {
                answer
                    .undecided
                    .get_or_insert(format!("the limiting points are not known exactly: {error}"));
            }
            outcome => outcome?,
        }
        Ok(answer)
    }

    fn identify(&self, limits: Vec<&mut LimitingPoint>) -> Result<()> {
        let indices: Vec<usize> =
            limits.iter().map(|limit| self.index_of(limit)).collect::<Result<_>>()?;
        let mut distinct = indices.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let number = |&index: &usize| Ok(self.singular_set()?.as_algebraic(index)?);
        let numbers: Vec<Algebraic> = distinct.iter().map(number).collect::<Result<_>>()?;
        let minimal = Algebraic::all_minimal(&numbers, self.budget())?;
        let exact: Vec<ExactNumber> =
            minimal.iter().map(|own| self.in_z_plane(own)).collect::<Result<_>>()?;
        for (limit, index) in limits.into_iter().zip(indices) {
            limit.exact = Some(exact[distinct.partition_point(|&other| other < index)].clone());
        }
        Ok(())
    }

    /// The place of a limiting point among the singular points.
    fn index_of(&self, limit: &LimitingPoint) -> Result<usize> {
        if let Some(number) = limit.number {
            return Ok(number - 1);
        }
        let ball = &limit.point.ball;
        let ball = if *self.centre() == Centre::Infinity { ball.inv() } else { ball.clone() };
        let set = self.singular_set()?;
        let mut found = Vec::new();
        for (index, point) in set.points().iter().enumerate() {
            if point.disc.overlaps(&ball)
                && set.refine(index, ball.bits(), self.budget())?.overlaps(&ball)
            {
                found.push(index);
            }
        }
        match found[..] {
            [only] => Ok(only),
            _ => Err(Error::Limit(
                "these digits do not tell a singular point from its neighbour".into(),
            )
            .into()),
        }
    }

    /// At infinity the singular points are kept as their reciprocals.
    fn in_z_plane(&self, minimal: &Algebraic) -> Result<ExactNumber> {
        let budget = self.budget();
        if *self.centre() != Centre::Infinity {
            return Ok(ExactNumber::new(minimal, budget)?);
        }
        let reciprocal = |bits| Ok(minimal.approximate(bits, budget)?.inv());
        let number = Algebraic::identify(&minimal.polynomial().reversed(), &reciprocal, budget)?;
        Ok(ExactNumber::new(&number.minimal(budget)?, budget)?)
    }
}
