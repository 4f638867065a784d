#![doc = include_str!("../README.md")]

mod certified;
mod cover;
mod dominant;
mod foreign;
mod labels;
mod local_radii;
mod monodromy;
mod paper;
mod paths;
mod radii;
mod search;
mod sweep;
mod tuning;
mod value;

pub use certified::{Certified, certify, certify_branches, sweep_branches};
pub use cover::Effort;
pub use dominant::{Dominant, dominant_expansions};
pub use foreign::confirm;
pub use labels::{Label, at_centre::label_at_centre};
pub use local_radii::{LocalRadii, LocalRadius, certify_locally, local_radii};
pub use monodromy::{Component, Loop, Monodromy, monodromy};
pub use mpcore::{Budget, Centre, Curve, Error};
pub use paper::Paper;
pub use radii::artifact::{BranchRadius, Circle, Comparison, Kind, Limit, Radii, Radius, Visit};
pub use radii::checked::{CheckedBranch, CheckedRadii, Remarks};
pub use search::Search;
pub use sweep::label;
pub use value::{Value, evaluate};
pub use {branch_ode, certificate, mpcore, newton_polygon, singularities};
#[doc(hidden)]
pub use {foreign::confirm_by, radii::checked::CacheEntry, value::path_to_centre};

use mpcore::Result;
use newton_polygon::Basis;
use singularities::SingularSet;

/// The stage that finds which singular point limits which branch. [`Certified`] and [`Paper`]
/// implement it.
#[doc(alias = "radius_of_convergence")]
pub trait Sweeper: Send + Sync {
    /// A name for this implementation and its options. It must change whenever the results may
    /// change.
    fn identity(&self) -> String;

    /// The radius of each branch of `basis`, to a few digits; see [`Radii::refine`] for more.
    ///
    /// A branch on which the budget runs out is reported as [`Radius::Undecided`], not as an error.
    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii>;

    /// Tells a pipeline which sweeper this is. No answer to it makes a radius certified.
    #[doc(hidden)]
    fn role(&self) -> Role {
        Role::Foreign
    }
}

/// The kinds of [`Sweeper`] that a pipeline treats differently.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// [`Search::Sweep`] gives the same radii, and may be called instead.
    BuiltIn,
    /// [`Certified`] with another tracker.
    OwnTracker,
    /// [`Paper`], whose radii are never certified.
    Paper,
    /// Any other sweeper, whose radii have to be confirmed.
    Foreign,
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
    Search::Sweep(&set).prove(&basis, None, budget)?.refine(digits, budget)?.to_radii(&set)
}

/// Refuses a set and a basis that are for different curves or centres, or that contradict each
/// other.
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
