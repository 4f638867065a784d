//! Radii from a method of the user's own, and their comparison with what the checker proves.

use crate::{BranchRadius, CheckedRadii, Circle, Radii, Radius, Search, label};
use mpcore::{Budget, Error, Mag, Result};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::collections::BTreeSet;

impl Radii {
    /// Creates the artifact from one radius for each branch of `basis`, in the order of the basis.
    /// None of them is certified until it is [confirmed](crate::confirm).
    ///
    /// ```
    /// use continuation::*;
    /// let (curve, centre, budget) = ("w^2 = 1 - z".parse()?, Centre::default(), Budget::default());
    /// let set = singularities::locate(&curve, &centre, &budget)?;
    /// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
    /// let right = Radius::limited_by(&set, &[(0, Kind::BranchPoint)], &budget)?;
    /// let claimed = Radii::new(&set, &basis, &[right, Radius::Infinite], &budget)?;
    /// let confirmed = confirm(claimed, &set, &basis, &budget)?;
    /// assert!(confirmed.branches.iter().all(|b| b.certified == (b.label.index == 0)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(
        set: &SingularSet,
        basis: &Basis,
        radii: &[Radius],
        budget: &Budget,
    ) -> Result<Self> {
        if radii.len() != basis.branches().len() {
            let (given, wanted) = (radii.len(), basis.branches().len());
            return Err(Error::Invalid(format!("there are {given} radii for {wanted} branches")));
        }
        let labels = label(set, basis, budget)?;
        let own = labels.iter().map(|label| (label, radii[label.index].clone()));
        let branches = own.map(BranchRadius::uncertified).collect();
        let radii = Self::of_branches(set, branches);
        radii.check(set, basis).map(|()| radii)
    }
}

/// Compares radii from another source with a sweep of [`Certified`](crate::Certified). Whatever
/// they claimed, a branch is `certified` in the result exactly when the checker proves the same
/// radius and limiting points.
///
/// Their labels must be the correct ones. A lower bound is reduced to what is proved, and the table
/// is replaced by the one that the radii imply.
pub fn confirm(radii: Radii, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
    radii.check(set, basis)?;
    let proved = match Search::Sweep(set).prove(basis, None, budget) {
        Err(Error::Undecided(..)) => None,
        outcome => Some(outcome?),
    };
    confirm_by(radii, proved.as_ref(), set, basis, budget)
}

/// Like [`confirm`], but with the result of the built-in sweep given, or `None` if that ran out of budget.
#[doc(hidden)]
pub fn confirm_by(
    mut radii: Radii,
    proved: Option<&CheckedRadii>,
    set: &SingularSet,
    basis: &Basis,
    budget: &Budget,
) -> Result<Radii> {
    radii.check(set, basis)?;
    radii.branches.sort_by_key(|branch| branch.label);
    if !radii.branches.iter().map(|branch| branch.label).eq(label(set, basis, budget)?) {
        return Err(Error::Invalid("the labels' orders are not those of the branches".into()));
    }
    let proved = proved.map_or(Ok(Vec::new()), |own| own.to_radii(set).map(|own| own.branches))?;
    for branch in &mut radii.branches {
        branch.certified = false;
        match (&mut branch.radius, proved.iter().find(|own| own.label == branch.label)) {
            (Radius::Undecided { at_least, .. }, own) => {
                *at_least = own.map_or(Mag::ZERO, |own| lower_bound(&own.radius)).min(*at_least);
            }
            (claimed, Some(own)) if agrees(&own.radius, claimed) => *branch = own.clone(),
            _ => {}
        }
    }
    Ok(Radii { steps: radii.steps, bits: radii.bits, ..Radii::of_branches(set, radii.branches) })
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
