//! The artifact of this stage.

use crate::labels::Label;
use certificate::{Singularity, least};
use mpcore::{Ball, Budget, Centre, Curve, Error, Mag, Result, bits_for};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use singularities::SingularSet;
use std::collections::{BTreeMap, BTreeSet};

/// The radius of convergence of every branch at a centre, and how each was found.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Radii {
    /// The curve.
    pub curve: Curve,
    /// The centre.
    #[serde(default)]
    pub centre: Centre,
    /// The branches, in the order of their labels.
    pub branches: Vec<BranchRadius>,
    /// The paper's continuation table, with a row for each singular point to which some branch was
    /// continued.
    #[serde(default)]
    pub table: Vec<Visit>,
    /// The steps taken along paths, over all sheets.
    #[serde(default)]
    pub steps: usize,
    /// The highest precision of those steps, in bits.
    #[serde(default)]
    pub bits: u32,
}

/// One branch's result.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct BranchRadius {
    /// The branch's name.
    pub label: Label,
    /// Its radius of convergence.
    pub radius: Radius,
    /// Whether the checker proved `radius` when this artifact was made. The ring's number, and that
    /// several limiting points are equally distant, were then proved too unless
    /// [`Circle::agree_to_digits`] is set.
    ///
    /// This field only records a claim. The proof itself is a
    /// [`CheckedRadii`](crate::CheckedRadii).
    #[serde(default)]
    pub certified: bool,
}

/// The radius of convergence of a branch, in its local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Radius {
    /// The series converges inside this circle.
    Finite(Circle),
    /// The series terminates, so it converges everywhere.
    Infinite,
    /// The budget ran out.
    #[non_exhaustive]
    Undecided {
        /// A lower bound on the radius.
        at_least: Mag,
        /// What remained undecided.
        reason: String,
    },
}

/// A circle of convergence.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Circle {
    /// A real ball around the radius.
    pub radius: Ball,
    /// The radius in closed form, such as `3 - 2*sqrt(2)`, if it was found to be rational or
    /// quadratic.
    pub exact: Option<String>,
    /// The number of the ring, from 1.
    pub ring: usize,
    /// `None` if the points of this ring, and those of each ring inside it, are proved to be
    /// equally distant. Otherwise some distances that count as equal are only known to agree to
    /// this many digits. `radius` is valid in either case.
    pub agree_to_digits: Option<u32>,
    /// Every point of the ring at which a sheet of the branch is not holomorphic.
    pub limited_by: Vec<Limit>,
}

/// A singular point that limits a branch.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Limit {
    /// Its index in the [`SingularSet`].
    pub index: usize,
    /// A ball around it in the user's `z` plane, also when the centre is infinity.
    pub point: Ball,
    /// The kind of the branch's singularity there.
    pub kind: Kind,
}

/// How a branch fails to be holomorphic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// No sheet ramifies, and one is unbounded.
    Pole,
    /// A sheet ramifies.
    BranchPoint,
}

impl From<Singularity> for Kind {
    fn from(kind: Singularity) -> Self {
        if kind == Singularity::Pole { Self::Pole } else { Self::BranchPoint }
    }
}

/// A row of the continuation table.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Visit {
    /// The singular point's index in the [`SingularSet`].
    pub point: usize,
    /// The positions in [`Radii::branches`] of the branches that neither this point nor an earlier
    /// one limits.
    pub continues: Vec<usize>,
    /// For the paper's method only: the results of the integration to this point.
    #[serde(default)]
    pub comparisons: Vec<Comparison>,
    /// For the paper's method only: a bound on each residual term that was dropped from the local
    /// basis.
    #[serde(default)]
    pub dropped: Vec<Mag>,
}

/// An integrated sheet beside the root that it was matched to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Comparison {
    /// The branch's position in [`Radii::branches`].
    pub branch: usize,
    /// The integrated value.
    pub integrated: Ball,
    /// The root.
    pub actual: Ball,
    /// A hundredth of the least distance between two roots there.
    pub tolerance: Mag,
}

impl Radius {
    /// The circle of convergence, if the radius is finite and decided.
    pub fn circle(&self) -> Option<&Circle> {
        if let Self::Finite(circle) = self { Some(circle) } else { None }
    }
}

impl Radii {
    /// The most digits that may be asked for. It bounds the work; no proof depends on it.
    pub const MAX_DIGITS: u32 = 100_000;

    /// Whether no branch is undecided.
    pub fn is_complete(&self) -> bool {
        !self.branches.iter().any(|branch| matches!(branch.radius, Radius::Undecided { .. }))
    }

    /// Refuses singular points that are those of another curve or centre.
    pub(crate) fn check_about(set: &SingularSet, curve: &Curve, centre: &Centre) -> Result<()> {
        let is_same = set.curve() == curve && set.centre() == centre;
        let refusal = || Error::Invalid("the radii are for another curve or centre".into());
        is_same.then_some(()).ok_or_else(refusal)
    }

    pub(crate) fn check_digits(digits: u32) -> Result<()> {
        if digits > Self::MAX_DIGITS {
            let most = Self::MAX_DIGITS;
            return Err(Error::Limit(format!("{digits} digits are past the limit of {most}")));
        }
        Ok(())
    }

    /// Narrows each radius and limiting point to `digits`. No path is followed again.
    pub fn refine(mut self, set: &SingularSet, digits: u32, budget: &Budget) -> Result<Self> {
        Self::check_about(set, &self.curve, &self.centre)?;
        Self::check_digits(digits)?;
        let limits = self
            .branches
            .iter()
            .filter_map(|branch| branch.radius.circle())
            .flat_map(|circle| &circle.limited_by);
        let indices: BTreeSet<usize> = limits.map(|limit| limit.index).collect();
        let measure = |index: usize| Ok((index, set.measure(index, bits_for(digits), budget)?));
        let measured: BTreeMap<_, _> =
            indices.into_par_iter().map(measure).collect::<Result<_>>()?;
        for branch in &mut self.branches {
            let Radius::Finite(circle) = &mut branch.radius else { continue };
            for limit in &mut circle.limited_by {
                limit.point = measured[&limit.index].0.clone();
            }
            if let Some(refined) =
                least(circle.limited_by.iter().map(|own| &measured[&own.index].1))
            {
                if branch.certified && !refined.overlaps(&circle.radius) {
                    let label = branch.label;
                    return Err(Error::Inconsistent(format!(
                        "the limits of {label} are not on its circle"
                    )));
                }
                circle.radius = refined;
            }
        }
        Ok(self)
    }
}
