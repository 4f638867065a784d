//! The local method's results in a form of their own. [`Search::Cover`] gives the sealed form.

use crate::{CheckedBranch, CheckedRadii, Effort, Kind, Label, Search};
use certificate::{Certificate, Extent};
use mpcore::{Ball, Budget, Mag, Result};
use newton_polygon::Basis;
use serde::{Deserialize, Serialize};

/// What the local method proves about some branches.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LocalRadii {
    /// The branches, in the order in which they were requested.
    pub branches: Vec<(Label, LocalRadius)>,
    /// The number of steps taken, over all sheets.
    pub steps: usize,
    /// The highest precision of those steps, in bits.
    pub bits: u32,
}

/// A radius of convergence, or a lower bound on it, as the checker has proved it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LocalRadius {
    /// The radius is finite.
    #[non_exhaustive]
    Finite {
        /// A real enclosure of the radius.
        radius: Ball,
        /// The singularities on the circle of convergence, in the user's `z` plane.
        limited_by: Vec<(Ball, Kind)>,
        /// `None` if those points are proved to be equally distant. Otherwise their distances agree
        /// to this many digits, and only the nearest of them limit the branch.
        agree_to_digits: Option<u32>,
    },
    /// The method cannot decide, or the budget ran out.
    #[non_exhaustive]
    Undecided {
        /// A lower bound on the radius.
        at_least: Mag,
        /// What remained undecided.
        reason: String,
    },
}

impl LocalRadii {
    fn of(radii: &CheckedRadii) -> Self {
        let branches = radii.branches().map(|own| (own.label(), LocalRadius::of(own))).collect();
        Self { branches, steps: radii.steps(), bits: radii.bits() }
    }
}

impl LocalRadius {
    fn of(branch: CheckedBranch) -> Self {
        let reason = branch.remarks().reason.clone().unwrap_or_default();
        match branch.radius() {
            Extent::Finite { radius, limited_by, .. } => Self::Finite {
                radius: radius.clone(),
                limited_by: limited_by.iter().map(|s| (s.point.clone(), s.kind.into())).collect(),
                agree_to_digits: branch.remarks().agree_to_digits,
            },
            Extent::AtLeast(at_least) => Self::Undecided { at_least: *at_least, reason },
            _ => Self::Undecided { at_least: Mag::ZERO, reason },
        }
    }
}

/// Proves the radii of these branches to `digits` by [`Search::Cover`], without the resultant. The
/// labels must be in increasing order.
///
/// ```
/// use continuation::*;
/// let (curve, budget) = ("w^3 - w + z^2 + z".parse()?, Budget::default());
/// let basis = newton_polygon::expand(&curve, &Centre::default(), &budget)?;
/// let (labels, _) = label_at_centre(&basis, &budget)?;
/// let found = local_radii(&basis, &labels[..1], 20, Effort::Thorough, &budget)?;
/// let LocalRadius::Finite { radius, limited_by, .. } = &found.branches[0].1 else { panic!() };
/// assert_eq!((format!("{radius:.4}"), limited_by.len()), ("0.6204".into(), 2));
/// # Ok::<(), Error>(())
/// ```
pub fn local_radii(
    basis: &Basis,
    labels: &[Label],
    digits: u32,
    effort: Effort,
    budget: &Budget,
) -> Result<LocalRadii> {
    Ok(LocalRadii::of(&Search::Cover { effort, digits }.prove(basis, Some(labels), budget)?))
}

/// Like [`local_radii`], and also returns a certificate.
pub fn certify_locally(
    basis: &Basis,
    labels: &[Label],
    digits: u32,
    effort: Effort,
    budget: &Budget,
) -> Result<(LocalRadii, Certificate)> {
    let found = Search::Cover { effort, digits }.certify(basis, Some(labels), digits, budget)?;
    Ok((LocalRadii::of(&found.0), found.1))
}
