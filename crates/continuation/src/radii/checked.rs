//! The checker's answer for either built-in method, with the facts that are established beside it.

use super::artifact::{BranchRadius, Circle, Limit, Radii, Radius};
use crate::Label;
use certificate::{Extent, LimitingPoint, ProvedRadii};
use mpcore::{Budget, Error, Result, bits_for};
use serde::{Deserialize, Deserializer, Serialize};
use singularities::SingularSet;

/// Radii that the checker has proved, under the labels of their branches.
///
/// Every enclosure, limiting point and kind is read from the checker's own [`ProvedRadii`], and no
/// radius is certified without it. That the limiting points are all equally distant, and the number
/// of their ring, are proved outside the checker, and are among the [`Remarks`].
#[derive(Clone, Debug, Serialize)]
pub struct CheckedRadii {
    pub(crate) proof: ProvedRadii,
    pub(crate) context: Context,
}

/// Everything in [`CheckedRadii`] that the checker does not decide.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Context {
    /// One for each branch of the proof.
    pub remarks: Vec<(Label, Remarks)>,
    /// Whether the series that the labels stand for are proved.
    pub is_basis_proved: bool,
    pub steps: usize,
    pub bits: u32,
}

/// Facts about one radius that exact algebra establishes outside the checker.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remarks {
    /// The number of its ring, from 1. Only a sweep knows it.
    pub ring: Option<usize>,
    /// After a sweep, the index in the [`SingularSet`] of each limiting point.
    pub indices: Vec<usize>,
    /// The radius in closed form, such as `3 - 2*sqrt(2)`, if it is rational or quadratic.
    pub exact: Option<String>,
    /// Set if some points count as equally distant although their distances are only known to agree
    /// to this many digits.
    pub agree_to_digits: Option<u32>,
    /// Why only a lower bound is proved.
    pub reason: Option<String>,
}

/// One branch of [`CheckedRadii`].
#[derive(Clone, Copy, Debug)]
pub struct CheckedBranch<'a> {
    radii: &'a CheckedRadii,
    position: usize,
}

impl<'a> CheckedBranch<'a> {
    /// The branch's name.
    pub fn label(self) -> Label {
        self.radii.context.remarks[self.position].0
    }

    /// What the checker has proved about its radius.
    pub fn radius(self) -> &'a Extent {
        &self.radii.proof.branches()[self.position].radius
    }

    /// What is known besides.
    pub fn remarks(self) -> &'a Remarks {
        &self.radii.context.remarks[self.position].1
    }

    /// Whether the radius is decided and proved.
    pub fn is_radius_certified(self) -> bool {
        self.radii.context.is_basis_proved && !matches!(self.radius(), Extent::AtLeast(_))
    }

    /// Whether the radius, its ring and its limiting points are all proved.
    pub fn is_certified(self) -> bool {
        self.is_radius_certified() && self.remarks().agree_to_digits.is_none()
    }

    /// The branch as the artifact of a sweep holds it.
    pub(crate) fn to_artifact(self) -> Result<BranchRadius> {
        let Remarks { ring, indices, exact, agree_to_digits, reason } = self.remarks().clone();
        let limit = |(index, own): (usize, &LimitingPoint)| Limit {
            index,
            point: own.point.clone(),
            kind: own.kind.into(),
        };
        let radius = match (self.radius(), ring) {
            (Extent::Infinite, _) => Radius::Infinite,
            (Extent::AtLeast(bound), _) => Radius::undecided(*bound, reason.unwrap_or_default()),
            (Extent::Finite { radius, limited_by, .. }, Some(ring)) => {
                let limited_by = indices.into_iter().zip(limited_by).map(limit).collect();
                let radius = radius.clone();
                Radius::Finite(Circle { radius, exact, ring, agree_to_digits, limited_by })
            }
            _ => return Err(Error::Invalid("the local method does not know the rings".into())),
        };
        let certified = self.radii.context.is_basis_proved;
        Ok(BranchRadius { label: self.label(), radius, certified })
    }
}

impl CheckedRadii {
    /// The branches, in increasing order of their labels.
    pub fn branches(&self) -> impl Iterator<Item = CheckedBranch<'_>> {
        (0..self.context.remarks.len()).map(|position| CheckedBranch { radii: self, position })
    }

    /// The branch with this label, if it was requested.
    pub fn branch(&self, label: Label) -> Option<CheckedBranch<'_>> {
        self.branches().find(|branch| branch.label() == label)
    }

    /// Keeps only the branches whose labels are wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(Label) -> bool) {
        let wanted: Vec<bool> = self.branches().map(|branch| is_wanted(branch.label())).collect();
        self.proof.retain(|position| wanted[position]);
        let mut wanted = wanted.into_iter();
        self.context.remarks.retain(|_| wanted.next() == Some(true));
    }

    /// Narrows each radius and limiting point of a sweep to `digits`. No path is followed again.
    pub fn refine(mut self, digits: u32, budget: &Budget) -> Result<Self> {
        Radii::check_digits(digits)?;
        self.proof.refine(bits_for(digits), budget).map(|()| self)
    }

    /// Whether every radius is decided.
    pub fn is_complete(&self) -> bool {
        self.undecided() == 0
    }

    pub(crate) fn undecided(&self) -> usize {
        self.branches().filter(|branch| matches!(branch.radius(), Extent::AtLeast(_))).count()
    }

    /// The number of steps taken along paths, over all sheets.
    pub fn steps(&self) -> usize {
        self.context.steps
    }

    /// The highest precision of those steps, in bits.
    pub fn bits(&self) -> u32 {
        self.context.bits
    }

    /// The artifact of a sweep over `set`, which can be saved but is not sealed.
    pub fn to_radii(&self, set: &SingularSet) -> Result<Radii> {
        Radii::check_about(set, self.proof.curve(), self.proof.centre())?;
        let branches: Vec<_> =
            self.branches().map(CheckedBranch::to_artifact).collect::<Result<_>>()?;
        Ok(Radii { steps: self.steps(), bits: self.bits(), ..Radii::of_branches(set, branches) })
    }
}

/// The only way to read [`CheckedRadii`] back. Nothing is checked, so it is only for a cache that
/// is as trusted as the program itself.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize)]
pub struct CacheEntry(pub CheckedRadii);

impl<'de> Deserialize<'de> for CacheEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Stored {
            #[serde(deserialize_with = "ProvedRadii::from_cache")]
            proof: ProvedRadii,
            context: Context,
        }
        let Stored { proof, context } = Stored::deserialize(deserializer)?;
        Ok(Self(CheckedRadii { proof, context }))
    }
}
