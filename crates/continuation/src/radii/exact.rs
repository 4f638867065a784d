//! Closed forms of the radii.

use super::artifact::{Radii, Radius};
use mpcore::Budget;
use rayon::prelude::*;
use singularities::SingularSet;
use std::collections::BTreeMap;

/// The exact radii of the rings through these points, by ring number, where they are found. They
/// are optional, so running out of budget on one is not an error.
pub(crate) fn exact_radii(
    set: &SingularSet,
    points: impl Iterator<Item = usize>,
    budget: &Budget,
) -> BTreeMap<usize, String> {
    let _span = tracing::debug_span!("exact").entered();
    let points: BTreeMap<usize, usize> = points
        .map(|index| (set.points()[index].ring, index))
        .filter(|(ring, _)| set.rings()[ring - 1].agree_to_digits.is_none())
        .collect();
    let find = |(ring, index)| Some((ring, set.exact_distance(index, budget).ok()??.to_string()));
    points.into_par_iter().filter_map(find).collect()
}

/// Adds those exact values to the radii of a method that the checker does not see.
pub(crate) fn with_exact_values(mut radii: Radii, set: &SingularSet, budget: &Budget) -> Radii {
    let circles = radii.branches.iter().filter_map(|branch| branch.radius.circle());
    let by_ring = exact_radii(set, circles.map(|circle| circle.limited_by[0].index), budget);
    for branch in &mut radii.branches {
        if let Radius::Finite(circle) = &mut branch.radius {
            circle.exact = by_ring.get(&circle.ring).cloned();
        }
    }
    radii
}
