//! Closed forms of the radii.

use crate::{Radii, Radius};
use mpcore::Budget;
use rayon::prelude::*;
use singularities::SingularSet;
use std::collections::BTreeMap;

/// The radii with their exact values, where those are found. They are a courtesy: running out of budget
/// on one decides nothing.
pub(crate) fn with_exact_values(mut radii: Radii, set: &SingularSet, budget: &Budget) -> Radii {
    let _span = tracing::debug_span!("exact").entered();
    let circles = radii
        .branches
        .iter()
        .filter_map(|branch| branch.radius.circle())
        .filter(|circle| set.rings()[circle.ring - 1].agree_to_digits.is_none());
    let points: BTreeMap<usize, usize> =
        circles.map(|circle| (circle.ring, circle.limited_by[0].index)).collect();
    let find = |(ring, index)| Some((ring, set.exact_distance(index, budget).ok()??.to_string()));
    let by_ring: BTreeMap<usize, String> = points.into_par_iter().filter_map(find).collect();
    for branch in &mut radii.branches {
        if let Radius::Finite(circle) = &mut branch.radius {
            circle.exact = by_ring.get(&circle.ring).cloned();
        }
    }
    radii
}
