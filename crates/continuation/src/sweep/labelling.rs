//! Computes the labels without the radii, in the cheapest way that determines the order of the
//! sheets.

use super::divisors::is_worth_factoring;
use super::problem::pose;
use super::reduction;
use crate::labels::{Label, at_base::order};
use crate::paths::anchors::within_reach;
use crate::paths::base::{Starts, base_point, paths_to_base, sheets_of};
use crate::paths::carrier::Carrier;
use crate::paths::geometry::Frame;
use crate::tuning::DOUBLE_BITS;
use branch_ode::Surface;
use mpcore::binomial::is_binomial;
use mpcore::{Ball, Budget, Curve, Gaussian, Poly, Result};
use newton_polygon::{Basis, Branch};
use rayon::prelude::*;
use singularities::SingularSet;

/// The labels of the branches of `basis`, in order.
///
/// ```
/// use continuation::{Budget, Centre, label, newton_polygon, singularities};
/// let curve = "z*w^3 - w + 1".parse()?;
/// let centre = Centre::default();
/// let budget = Budget::default();
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let labels = label(&set, &newton_polygon::expand(&curve, &centre, &budget)?, &budget)?;
/// assert_eq!(labels.iter().map(|label| label.to_string()).collect::<Vec<_>>(), ["w1.1", "w2.1"]);
/// # Ok::<(), continuation::Error>(())
/// ```
pub fn label(set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Vec<Label>> {
    crate::check_pair(set, basis)?;
    let mut labels: Vec<Label> = basis
        .branches()
        .iter()
        .enumerate()
        .map(|(index, b)| Label { cycle: b.cycle, order: 1, index })
        .collect();
    labels.sort();
    if labels.windows(2).all(|pair| pair[0].cycle != pair[1].cycle) {
        return Ok(labels);
    }
    let frame = Frame::new(set, budget)?;
    let surface = Surface::new(&set.centre().plane(set.curve()));
    let base = base_point(&frame, DOUBLE_BITS, budget)?;
    let indices = Vec::from_iter(0..labels.len());
    if keeps_order(surface.curve(), set, budget)? {
        let near = within_reach(basis, &indices, &base, budget)?;
        return order(&frame, &surface, &near, &sheets_at(basis, &near, budget)?, budget);
    }
    if is_worth_factoring(set, basis)
        && let Some(labels) = pose(set, basis, None, budget, reduction::labels)?
    {
        return Ok(labels);
    }
    let starts = Starts { basis, centre: &frame.centre, base: &base, power: 1 };
    let base_paths = paths_to_base(&Carrier::new(&surface, None, budget), starts, &indices)?;
    order(&frame, &surface, &base, &sheets_of(&base_paths), budget)
}

/// The sheets of each branch, over a point at which the first terms of all branches are valid.
fn sheets_at(basis: &Basis, z: &Gaussian, budget: &Budget) -> Result<Vec<Vec<Ball>>> {
    let of_branch = |(index, branch): (usize, &Branch)| {
        (0..branch.cycle.into()).map(|turns| basis.sheet_at(index, z, turns, budget)).collect()
    };
    basis.branches().par_iter().enumerate().map(of_branch).collect()
}

/// Whether the sheets keep their order between the centre and the base point. They do if their
/// differences are constant multiples of a root of a function that is real on that segment: it has
/// no zero or pole there, so the differences keep their directions.
fn keeps_order(plane: &Curve, set: &SingularSet, budget: &Budget) -> Result<bool> {
    let is_real = set.centre().exact().is_some_and(|centre| centre.is_real())
        && plane.rows().iter().all(Poly::is_real);
    Ok(is_real && is_binomial(plane, budget)?)
}
