#![doc = include_str!("../README.md")]

mod anchors;
mod argument;
mod assemble;
mod base;
mod carrier;
mod certified;
mod cover;
mod dominant;
mod evaluate;
mod exact;
mod labelling;
mod labels;
mod landing;
mod line;
mod local;
mod loops;
mod matching;
mod monodromy;
mod order;
mod outward;
mod paper;
mod poles;
mod precision;
mod radii;
mod reduction;
mod route;
mod starts;
mod sweep;
mod transcript;
mod tree;

pub use certified::{Certified, certify, certify_branches, confirm, sweep_branches};
pub use cover::{Effort, LocalRadii, LocalRadius, certify_locally, local_radii};
pub use dominant::{Dominant, dominant_expansions};
pub use evaluate::{Value, evaluate};
pub use labelling::label;
pub use labels::Label;
pub use monodromy::{Component, Loop, Monodromy, monodromy};
pub use mpcore::{Budget, Centre, Curve, Error};
pub use order::label_at_centre;
pub use paper::Paper;
pub use radii::{BranchRadius, Circle, Comparison, Kind, Limit, Radii, Radius, Visit};
pub use {branch_ode, certificate, mpcore, newton_polygon, singularities};

use mpcore::Result;
use newton_polygon::Basis;
use singularities::SingularSet;

/// The stage that finds which singular point stops which branch: [`Certified`] or [`Paper`].
#[doc(alias = "radius_of_convergence")]
pub trait Sweeper: Send + Sync {
    /// A name for this implementation and its options, which changes whenever its results may.
    fn identity(&self) -> String;

    /// The radius of each branch of `basis`, to a few digits; see [`Radii::refine`] for more.
    ///
    /// A branch on which the budget runs out is reported as [`Radius::Undecided`], not as an error.
    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii>;
}

/// The proved radius of convergence, to `digits`, of every branch of `curve` at `centre`.
///
/// ```
/// use continuation::{Budget, Centre, radii};
/// let curve = "w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3".parse()?;
/// let answer = radii(&curve, &Centre::default(), 30, &Budget::default())?;
/// let circle = answer.branches[0].radius.circle().unwrap();
/// assert_eq!((circle.exact.as_deref(), circle.ring), (Some("1/4"), 2));
/// # Ok::<(), continuation::Error>(())
/// ```
pub fn radii(curve: &Curve, centre: &Centre, digits: u32, budget: &Budget) -> Result<Radii> {
    let set = singularities::locate(curve, centre, budget)?;
    let basis = newton_polygon::expand(curve, centre, budget)?;
    Certified::default().sweep(&set, &basis, budget)?.refine(&set, digits, budget)
}

/// Refuses a set and a basis that are not about the same thing, or that contradict each other.
fn check_pair(set: &SingularSet, basis: &Basis) -> Result<()> {
    if set.curve() != basis.curve() || set.centre() != basis.centre() {
        return Err(Error::Invalid(
            "the singular points and the basis are for different curves or centres".into(),
        ));
    }
    if basis.branches().iter().any(|branch| branch.reach.is_zero()) {
        return Err(Error::Invalid("a branch has no reach: the basis has to be verified".into()));
    }
    let exact = set.centre_order();
    let implied = basis.resultant_order();
    if exact != implied {
        return Err(Error::Inconsistent(format!(
            "the resultant has order {exact} at the centre, but the contacts of the sheets add up to {implied}"
        )));
    }
    Ok(())
}

fn source_hash() -> String {
    format!("{} {}", env!("SOURCE_HASH"), mpcore::SOURCE_HASH)
}
