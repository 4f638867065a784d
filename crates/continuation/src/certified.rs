//! The certified method: a search makes an argument for each branch, and the checker decides.

use crate::argument::{Problem, pose};
use crate::assemble::table;
use crate::exact::with_exact_values;
use crate::labelling::label;
use crate::{Circle, Label, Radii, Radius, Sweeper, reduction};
use branch_ode::{Prover, Tracker};
use certificate::Certificate;
use mpcore::{Budget, Error, Mag, Result};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Carries the live sheets to each singular point and lands them there. A branch of a proved basis is
/// certified once the checker accepts the argument for it.
#[derive(Clone, Default)]
pub struct Certified {
    /// `None` for the prover.
    tracker: Option<Arc<dyn Tracker>>,
}

impl Certified {
    /// The same search on another tracker. That leaves the checker no steps to read, so the results of
    /// one that [is rigorous](Tracker::is_rigorous) are [confirmed](confirm) by a second sweep.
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
        let Some(tracker) = &self.tracker else { return prove(set, basis, None, budget) };
        let radii = pose(set, basis, None, budget, |problem| {
            let tied = problem.tie(Some(&**tracker))?;
            let labels = problem.order(&tied.sheets())?;
            Ok(tied.search(&labels)?.0)
        })?;
        let radii = with_exact_values(radii, set, budget);
        if tracker.is_rigorous() { confirm(radii, set, basis, budget) } else { Ok(radii) }
    }
}

/// The checked radii, by way of simpler curves where there are some.
fn prove(
    set: &SingularSet,
    basis: &Basis,
    labels: Option<&[Label]>,
    budget: &Budget,
) -> Result<Radii> {
    let solve = |whole: Problem| {
        let on_whole = || Ok(whole.prove(labels, drop)?.0);
        match reduction::prove(whole, labels)? {
            None => on_whole(),
            Some(radii) if radii.is_complete() => Ok(radii),
            // What the precision allowed does not decide on a part, it may on the whole.
            Some(partial) => match on_whole() {
                Ok(radii) if undecided(&radii) > undecided(&partial) => Ok(partial),
                Err(Error::Undecided(..)) => Ok(partial),
                outcome => outcome,
            },
        }
    };
    Ok(with_exact_values(pose(set, basis, labels, budget, solve)?, set, budget))
}

fn undecided(radii: &Radii) -> usize {
    radii.branches.iter().filter(|branch| matches!(branch.radius, Radius::Undecided { .. })).count()
}

/// What [`Certified`] finds, and a proof of it that travels, with bounds to `digits`.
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

/// What [`Certified`] finds of some branches alone, given by their [labels](crate::label) in rising order.
/// The others are not followed, and are not in the result.
pub fn sweep_branches(
    set: &SingularSet,
    basis: &Basis,
    labels: &[Label],
    budget: &Budget,
) -> Result<Radii> {
    prove(set, basis, Some(labels), budget)
}

/// The same, and a proof of it that travels, with bounds to `digits`.
pub fn certify_branches(
    set: &SingularSet,
    basis: &Basis,
    labels: &[Label],
    digits: u32,
    budget: &Budget,
) -> Result<(Radii, Certificate)> {
    certificate(set, basis, Some(labels), digits, budget)
}

/// A certificate is of one curve, so its paths are on the whole of it.
fn certificate(
    set: &SingularSet,
    basis: &Basis,
    labels: Option<&[Label]>,
    digits: u32,
    budget: &Budget,
) -> Result<(Radii, Certificate)> {
    pose(set, basis, labels, budget, |problem| {
        let (radii, arguments) = problem.prove(labels, |argument| argument)?;
        let labels = radii.branches.iter().map(|branch| branch.label.to_string());
        let certificate =
            Certificate::new(problem.locus, &labels.zip(&arguments).collect::<Vec<_>>(), digits)?;
        Ok((with_exact_values(radii, set, budget), certificate))
    })
}

/// Radii from elsewhere, in which a branch is `certified` just where the checker proves the same of it,
/// whatever it claimed. That takes a sweep of [`Certified`].
///
/// Their labels have to be the true ones. A lower bound is cut to what is proved, and the table becomes
/// the one that the radii imply.
pub fn confirm(
    mut radii: Radii,
    set: &SingularSet,
    basis: &Basis,
    budget: &Budget,
) -> Result<Radii> {
    radii.check(set, basis)?;
    radii.branches.sort_by_key(|branch| branch.label);
    if !radii.branches.iter().map(|branch| branch.label).eq(label(set, basis, budget)?) {
        return Err(Error::Invalid("the labels' orders are not those of the branches".into()));
    }
    let proved = match Certified::default().sweep(set, basis, budget) {
        Err(Error::Undecided(..)) => Vec::new(),
        outcome => outcome?.branches,
    };
    for (place, branch) in radii.branches.iter_mut().enumerate() {
        branch.certified = false;
        match (&mut branch.radius, proved.get(place)) {
            (Radius::Undecided { at_least, .. }, own) => {
                *at_least = own.map_or(Mag::ZERO, |own| lower_bound(&own.radius)).min(*at_least);
            }
            (claimed, Some(own)) if agrees(&own.radius, claimed) => *branch = own.clone(),
            _ => {}
        }
    }
    Ok(Radii { table: table(set, &radii.branches), ..radii })
}

fn lower_bound(radius: &Radius) -> Mag {
    match radius {
        Radius::Finite(circle) => circle.radius.lower(),
        Radius::Undecided { at_least, .. } => *at_least,
        Radius::Infinite => Mag::INFINITY,
    }
}

fn agrees(a: &Radius, b: &Radius) -> bool {
    let limits = |circle: &Circle| -> BTreeSet<_> {
        circle.limited_by.iter().map(|limit| (limit.index, limit.kind)).collect()
    };
    match (a, b) {
        (Radius::Infinite, Radius::Infinite) => true,
        (Radius::Finite(a), Radius::Finite(b)) => {
            a.ring == b.ring && limits(a) == limits(b) && a.radius.overlaps(&b.radius)
        }
        _ => false,
    }
}
