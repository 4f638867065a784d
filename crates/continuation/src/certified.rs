//! The certified sweep as a [`Sweeper`], and as functions that return the artifact.

use crate::radii::exact::with_exact_values;
use crate::search::with_certificate;
use crate::sweep::{self, Request};
use crate::{Label, Radii, Role, Search, Sweeper, confirm};
use branch_ode::{Prover, Tracker};
use certificate::Certificate;
use mpcore::{Budget, Result};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::sync::Arc;

/// Continues each branch to the singular points in order of their distance, until one of them
/// limits it. A branch of a proved basis is certified when the checker accepts the evidence for it.
#[derive(Clone, Default)]
pub struct Certified {
    /// `None` stands for the built-in prover.
    tracker: Option<Arc<dyn Tracker>>,
}

impl Certified {
    /// Runs the sweep with another tracker. The checker cannot read its steps, so the results of a
    /// tracker that [is rigorous](Tracker::is_rigorous) are [confirmed](confirm) by a second sweep.
    pub fn with_tracker(tracker: impl Tracker + 'static) -> Self {
        Self { tracker: Some(Arc::new(tracker)) }
    }
}

impl Sweeper for Certified {
    fn identity(&self) -> String {
        let tracker = self.tracker.as_ref().map(|own| (own.identity(), own.is_rigorous()));
        let own = crate::source_hash();
        let checker = certificate::SOURCE_HASH;
        format!("certified {own} {checker} {} with {tracker:?}", Prover.identity())
    }

    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
        let Some(tracker) = &self.tracker else {
            return Search::Sweep(set).prove(basis, None, budget)?.to_radii(set);
        };
        let radii = sweep::with_tracker(set, basis, &**tracker, budget)?;
        let radii = with_exact_values(radii, set, budget);
        if tracker.is_rigorous() { confirm(radii, set, basis, budget) } else { Ok(radii) }
    }

    fn role(&self) -> Role {
        if self.tracker.is_some() { Role::OwnTracker } else { Role::BuiltIn }
    }
}

/// The radii that [`Certified`] finds, with a certificate whose bounds have `digits`. Its paths all
/// run on the given curve, whereas [`Search::certify`] may use the curve's divisors.
///
/// ```
/// use continuation::*;
/// let curve = "z*w^2 - w + 1".parse()?;
/// let centre = Centre::default();
/// let budget = Budget::default();
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let (radii, certificate) = certify(&set, &basis, 20, &budget)?;
/// assert_eq!(certificate.verify(&budget)?.len(), radii.branches.len());
/// # Ok::<(), Error>(())
/// ```
pub fn certify(
    set: &SingularSet,
    basis: &Basis,
    digits: u32,
    budget: &Budget,
) -> Result<(Radii, Certificate)> {
    certificate(set, basis, None, digits, budget)
}

/// The radii that [`Certified`] finds for the branches with these [labels](crate::label), which
/// must be in increasing order. Other branches are not continued, and are not in the result.
pub fn sweep_branches(
    set: &SingularSet,
    basis: &Basis,
    labels: &[Label],
    budget: &Budget,
) -> Result<Radii> {
    Search::Sweep(set).prove(basis, Some(labels), budget)?.to_radii(set)
}

/// Like [`certify`], but only for the branches with these labels.
pub fn certify_branches(
    set: &SingularSet,
    basis: &Basis,
    labels: &[Label],
    digits: u32,
    budget: &Budget,
) -> Result<(Radii, Certificate)> {
    certificate(set, basis, Some(labels), digits, budget)
}

fn certificate(
    set: &SingularSet,
    basis: &Basis,
    labels: Option<&[Label]>,
    digits: u32,
    budget: &Budget,
) -> Result<(Radii, Certificate)> {
    let request = Request { labels, certificate: Some(digits), may_reduce: false };
    let (radii, certificate) = with_certificate(sweep::prove(set, basis, request, budget)?)?;
    Ok((radii.to_radii(set)?, certificate))
}
