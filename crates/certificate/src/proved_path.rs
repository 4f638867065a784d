//! The continuation of one sheet along a polyline, assembled from proved steps.

use crate::rejection::require;
use crate::{Rejection, Result};
use branch_ode::{Step, Surface};
use mpcore::{Ball, Gaussian, Mag};

/// One root of `f(z, .)`. The point `z` is stored by the owner.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// A ball around it.
    pub value: Ball,
    /// A disc that holds no other root, if one is known.
    pub isolating_disc: Option<Ball>,
}

impl Root {
    /// The only root within `error` of a number that lies in `ball`.
    pub fn within(ball: Ball, error: Mag) -> Self {
        let inner = Some(error.sub_down(ball.rad())).filter(|radius| !radius.is_zero());
        let isolating_disc = inner.map(|radius| ball.mid().widen(radius));
        Self { value: ball.widen(error), isolating_disc }
    }

    /// `true` proves that they are the same root.
    pub fn is(&self, other: &Self) -> bool {
        let holds = |a: &Self, b: &Self| {
            a.isolating_disc.as_ref().is_some_and(|disc| disc.contains(&b.value))
        };
        holds(self, other) || holds(other, self)
    }

    /// `true` proves that they are different roots.
    pub fn differs(&self, other: &Self) -> bool {
        !self.value.overlaps(&other.value)
    }
}

/// Requires that the roots, given with their `z`, lie over one point and all differ.
pub(crate) fn check_distinct(roots: &[(&Gaussian, &Root)]) -> Result<()> {
    let is_new = |k: usize| {
        roots[k].0 == roots[0].0 && roots[..k].iter().all(|other| other.1.differs(roots[k].1))
    };
    require((0..roots.len()).all(is_new), Rejection::SkippedSheet)
}

/// A proof that the analytic continuation of `start` along the polyline through `corners` is `end`,
/// and that it is holomorphic within `margin` of the polyline.
pub(crate) struct ProvedPath {
    /// There are at least two corners.
    pub corners: Vec<Gaussian>,
    pub margin: Mag,
    pub start: Root,
    pub end: Root,
}

impl ProvedPath {
    /// Checks that the steps were proved on this surface, that they cover each segment from end to
    /// end, and that each starts on the sheet on which the previous one ended. The cost is linear
    /// in the number of steps.
    pub fn new(surface: &Surface, steps: &[Step]) -> Result<Self> {
        let (Some(first), Some(last)) = (steps.first(), steps.last()) else {
            return Err(Rejection::Malformed("a path has no step"));
        };
        let mut corners = vec![first.leg().from().clone()];
        let mut margin = Mag::INFINITY;
        let mut before: Option<&Step> = None;
        for step in steps {
            let leg = step.leg();
            require(leg.is_over(surface), Rejection::Malformed("a step is on another curve"))?;
            let follows = match before.filter(|before| *before.until() != 1) {
                Some(before) => std::ptr::eq(before.leg(), leg) && before.until() == step.since(),
                None => {
                    let joins = corners.last() == Some(leg.from()) && *step.since() == 0;
                    corners.push(leg.to().clone());
                    joins
                }
            };
            require(follows && step.since() < step.until(), Rejection::Gap)?;
            require(before.is_none_or(|before| step.isolates(before.end())), Rejection::Jump)?;
            margin = margin.min(leg.margin());
            before = Some(step);
        }
        require(*last.until() == 1, Rejection::Gap)?;
        Ok(Self {
            corners,
            margin,
            start: Root { value: first.start().clone(), isolating_disc: first.isolating_disc() },
            end: Root { value: last.end().clone(), isolating_disc: None },
        })
    }

    pub fn from(&self) -> &Gaussian {
        &self.corners[0]
    }

    pub fn to(&self) -> &Gaussian {
        &self.corners[self.corners.len() - 1]
    }

    /// Requires that it starts over `z`, on `root`.
    pub fn check_start(&self, z: &Gaussian, root: &Root) -> Result<()> {
        require(self.from() == z, Rejection::Gap)?;
        require(self.start.is(root), Rejection::Jump)
    }
}
