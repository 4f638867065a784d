//! The sweep of some branches on one curve, which may be a divisor of the curve that was given.

use super::outward::Outward;
use super::transcript::Transcript;
use crate::labels::{at_base::order, check_labels};
use crate::paths::anchors::{head, locus, with_enough_bits, within_reach};
use crate::paths::base::{Starts, base_point, paths_to_base, sheets_of};
use crate::paths::carrier::Carrier;
use crate::paths::geometry::Frame;
use crate::radii::rings::sweep;
use crate::tuning::DOUBLE_BITS;
use crate::{Label, Radii};
use branch_ode::{Step, Tracker};
use certificate::{Anchor, Head, Locus, Rejection};
use mpcore::{Ball, Budget, Result};
use newton_polygon::Basis;
use rayon::prelude::*;
use singularities::SingularSet;
use std::collections::BTreeMap;

/// The curve to be swept, both as the search and as the checker describe it.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub set: &'a SingularSet,
    pub starts: Starts<'a>,
    /// The index in the basis of each branch to be swept.
    pub indices: &'a [usize],
    pub locus: &'a Locus,
    /// The number in `locus` of each point of `set`.
    pub numbers: &'a [usize],
    /// Whether `set` is the one that the user sees, so that messages may give the numbers of its points.
    pub is_numbered: bool,
    pub budget: &'a Budget,
}

/// Calls `solve` with the problem for the branches with these labels, or for all branches.
pub(super) fn pose<T>(
    set: &SingularSet,
    basis: &Basis,
    labels: Option<&[Label]>,
    budget: &Budget,
    solve: impl FnOnce(Problem) -> Result<T>,
) -> Result<T> {
    crate::check_pair(set, basis)?;
    labels.map_or(Ok(()), |labels| check_labels(basis, labels))?;
    let (locus, numbers) = &locus(set, budget)?;
    let frame = Frame::new(set, budget)?;
    let base = &base_point(&frame, DOUBLE_BITS, budget)?;
    let starts = Starts { basis, centre: &frame.centre, base, power: 1 };
    let indices: &[usize] = &match labels {
        Some(labels) => labels.iter().map(|label| label.index).collect(),
        None => Vec::from_iter(0..basis.branches().len()),
    };
    solve(Problem { set, starts, indices, locus, numbers, is_numbered: true, budget })
}

impl<'a> Problem<'a> {
    fn frame(&self) -> Frame<'a> {
        Frame { set: self.set, centre: self.starts.centre.clone() }
    }

    /// Reorders one item for each index into the order of the labels of the same branches.
    pub fn in_order<T>(&self, items: Vec<T>, labels: &[Label]) -> Vec<T> {
        let mut by_index: BTreeMap<_, _> = self.indices.iter().zip(items).collect();
        labels.iter().filter_map(|label| by_index.remove(&label.index)).collect()
    }

    /// Continues every sheet to the base point, by the prover unless another tracker is given.
    pub fn start(self, tracker: Option<&'a dyn Tracker>) -> Result<Started<'a>> {
        let carrier = Carrier::new(self.locus.surface(), tracker, self.budget);
        let base_paths = paths_to_base(&carrier, self.starts, self.indices)?;
        Ok(Started { problem: self, carrier, base_paths })
    }

    /// Has `test` prove the first terms of each branch, at the start of its path to the base point.
    pub fn anchors(
        &self,
        test: impl Fn(Head) -> std::result::Result<Anchor<'a>, Rejection> + Sync,
    ) -> Result<Vec<Anchor<'a>>> {
        let Self { starts: Starts { basis, base, .. }, budget, .. } = *self;
        let anchor = |&index: &usize| {
            let start = within_reach(basis, &[index], base, budget)?;
            with_enough_bits(&head(basis, index, &start, 0, budget)?, budget, &test)
        };
        self.indices.par_iter().map(anchor).collect()
    }

    /// The labels of all branches of the basis, given their isolated sheets over the base point.
    pub fn order(&self, sheets: &[Vec<Ball>]) -> Result<Vec<Label>> {
        order(&self.frame(), self.locus.surface(), &self.starts.base(), sheets, self.budget)
    }
}

/// A problem whose branches have been continued to the base point.
pub(super) struct Started<'a> {
    pub problem: Problem<'a>,
    carrier: Carrier<'a>,
    /// The paths of each branch, in the order of the problem's indices.
    base_paths: Vec<Vec<Vec<Step>>>,
}

impl Started<'_> {
    /// The sheets of each branch over the base point, in the order of the problem's indices.
    pub fn sheets(&self) -> Vec<Vec<Ball>> {
        sheets_of(&self.base_paths)
    }

    /// Sweeps the branches, which have these labels. Returns the radii as the search believes them
    /// to be, and a transcript of the paths of each branch.
    pub fn search(self, labels: &[Label]) -> Result<(Radii, Vec<Transcript>)> {
        let Self { problem, carrier, base_paths } = self;
        let frame = problem.frame();
        let base_paths = problem.in_order(base_paths, labels);
        let mut probe = Outward::new(&frame, &carrier, &problem.starts.base(), base_paths);
        let radii = sweep(problem.set, labels, &mut probe, problem.is_numbered, problem.budget)?;
        let transcripts = probe.transcripts;
        let (steps, bits) = (carrier.steps.into_inner(), carrier.bits.into_inner());
        Ok((Radii { steps, bits, ..radii }, transcripts))
    }
}
