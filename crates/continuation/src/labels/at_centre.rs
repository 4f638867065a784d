//! The order of the branches at the centre itself, which needs no singular point.

use super::{Label, sorted_by_parts};
use crate::paths::anchors::within_reach;
use crate::tuning::STAND_IN_BITS;
use mpcore::{Ball, Budget, Gaussian, Mag, Poly, Result};
use newton_polygon::Basis;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Labels in the order of the sheets just to the right of the centre. Also returns whether they are
/// certain to equal those of [`label`](crate::label), which orders the sheets farther out.
///
/// They are certain if every sheet that has to be compared is real, because real sheets cannot
/// cross inside the first ring.
pub fn label_at_centre(basis: &Basis, budget: &Budget) -> Result<(Vec<Label>, bool)> {
    let branches = basis.branches();
    let centre = basis.centre();
    let right = &centre.stand_in(Mag::pow2(-STAND_IN_BITS), budget)?.0 + &Gaussian::real(1);
    let z = within_reach(basis, &Vec::from_iter(0..branches.len()), &right, budget)?;
    let turns = |index: usize| (0..branches[index].cycle.into()).map(move |turns| (index, turns));
    let places: Vec<(usize, i64)> = (0..branches.len()).flat_map(turns).collect();
    let sheet = |(index, turns)| Ok((index, basis.sheet_at(index, &z, turns, budget)?));
    let sheets: Vec<(usize, Ball)> = places.into_par_iter().map(sheet).collect::<Result<_>>()?;

    let is_symmetric = z.is_real()
        && centre.exact().is_some()
        && centre.plane(basis.curve()).rows().iter().all(Poly::is_real);
    // A sheet is real if its conjugate, which is also a sheet, meets no other. Its real part must
    // also differ from those of the sheets that it is compared with.
    let is_real = |index: usize, own: &Ball| {
        let meets = |other: &&(usize, Ball)| {
            let is_compared = branches[other.0].cycle == branches[index].cycle;
            other.1.overlaps(&own.conj())
                || is_compared && other.1.real_part().overlaps(&own.real_part())
        };
        is_symmetric && sheets.iter().filter(meets).count() == 1
    };
    let is_alone =
        |index: usize| branches.iter().filter(|b| b.cycle == branches[index].cycle).count() == 1;
    let is_sure = sheets.iter().all(|(index, own)| is_alone(*index) || is_real(*index, own));

    // Only sheets with the same ramification index are compared, so that a wide enclosure of
    // another sheet cannot disturb their order.
    let mut by_cycle = BTreeMap::<u32, Vec<_>>::new();
    for sheet in &sheets {
        by_cycle.entry(branches[sheet.0].cycle).or_default().push(sheet);
    }
    let mut labels: Vec<Label> = Vec::new();
    for (cycle, own) in by_cycle {
        let first = labels.len();
        for &(index, _) in sorted_by_parts(own, |sheet| &sheet.1) {
            if labels[first..].iter().all(|label| label.index != index) {
                labels.push(Label { cycle, order: (labels.len() - first) as u32 + 1, index });
            }
        }
    }
    Ok((labels, is_sure))
}
