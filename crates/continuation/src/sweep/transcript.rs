//! The paths and landings that the search records for the checker.

use super::landing::Witness;
use crate::Kind;
use branch_ode::Step;
use certificate::{Landing, Path};

/// The record of one branch.
pub(crate) struct Transcript {
    /// The first `cycle` paths bring its sheets to the base point, each continuing the previous
    /// one.
    pub paths: Vec<Path>,
    /// The landings at the points of the set with these indices.
    pub landings: Vec<(usize, Vec<Landing>)>,
}

impl Transcript {
    fn add(&mut self, after: usize, steps: Vec<Step>) -> usize {
        self.paths.push(Path::new(Some(after), steps));
        self.paths.len() - 1
    }

    /// Records the arrivals of the sheets at point `index`, and returns the paths that end at its
    /// approach point.
    pub fn enter(&mut self, index: usize, arrivals: Vec<Arrival>) -> Vec<usize> {
        let enter = |Arrival { after, steps, witness, .. }| {
            let approach = self.add(after, steps);
            let landing = match witness {
                Witness::Straight(steps) => Landing::Straight { path: self.add(approach, steps) },
                Witness::Loop(steps) => Landing::Loop { path: self.add(approach, steps) },
                Witness::Parted { around, inward, modulus, bits } => {
                    let path = self.add(approach, around);
                    Landing::Parted { path, inward: self.add(path, inward), modulus, bits }
                }
            };
            (approach, landing)
        };
        let (approaches, landings) = arrivals.into_iter().map(enter).unzip();
        self.landings.push((index, landings));
        approaches
    }
}

/// The path of one sheet from the end of an earlier path to an approach point, and its singularity
/// at the singular point.
pub(crate) struct Arrival {
    pub after: usize,
    pub steps: Vec<Step>,
    pub kind: Option<Kind>,
    pub witness: Witness,
}
