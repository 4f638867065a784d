//! The names of the branches, and the paper's order in which they are numbered.

pub mod at_base;
pub mod at_centre;

use mpcore::{Ball, Error, Result};
use newton_polygon::Basis;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The name of a branch, `w<cycle>.<order>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Label {
    /// The ramification index, which is the number of its sheets.
    pub cycle: u32,
    /// Its number, from 1, among the branches of that cycle. They are ordered by their first
    /// sheets, and sheets by real and then imaginary part at the base point: half the first ring's
    /// radius (or 1, if there is no ring) to the right of the centre.
    pub order: u32,
    /// The branch's index in its [`Basis`](newton_polygon::Basis).
    pub index: usize,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("w{}.{}", self.cycle, self.order))
    }
}

/// Sorts by real part, and by imaginary part where the real parts may be equal.
pub(crate) fn sorted_by_parts<T>(mut items: Vec<T>, key: impl Fn(&T) -> &Ball) -> Vec<T> {
    items.sort_by(|a, b| key(a).re().total_cmp(key(b).re()));
    for run in items.chunk_by_mut(|a, b| key(a).real_part().overlaps(&key(b).real_part())) {
        run.sort_by(|a, b| key(a).im().total_cmp(key(b).im()));
    }
    items
}

/// Refuses a list of labels that is empty, is not increasing, or does not fit the branches of
/// `basis`.
pub(crate) fn check_labels(basis: &Basis, labels: &[Label]) -> Result<()> {
    let fits = |(k, label): (usize, &Label)| {
        basis.branch(label.index).is_ok_and(|branch| branch.cycle == label.cycle)
            && labels[..k].iter().all(|old| old.index != label.index && old < label)
    };
    if labels.is_empty() || !labels.iter().enumerate().all(fits) {
        return Err(Error::Invalid(
            "the labels must be increasing, and must name branches of this basis".into(),
        ));
    }
    Ok(())
}
