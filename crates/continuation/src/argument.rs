//! From what the search found to an argument for the checker, and from its verdict to the radii.

use crate::anchors::{locus, prove_head};
use crate::base::{base_point, paths_of_branches, sheets_of};
use crate::carrier::Carrier;
use crate::labels::order;
use crate::order::check_labels;
use crate::outward::Outward;
use crate::precision::DOUBLE_BITS;
use crate::route::Frame;
use crate::starts::Starts;
use crate::sweep::{Naming, open_tie, sweep};
use crate::transcript::Transcript;
use crate::{BranchRadius, Circle, Kind, Label, Radii, Radius};
use branch_ode::{Step, Tracker};
use certificate::{
    Anchor, Argument, Locus, Place, Singularity, Verdict, Visit, check_different, check_radius,
};
use mpcore::{Ball, Budget, Error, Mag, Result};
use newton_polygon::Basis;
use rayon::prelude::*;
use singularities::SingularSet;
use std::collections::{BTreeMap, BTreeSet};

/// Tuning only: the certain bits of a radius before it is [refined](Radii::refine).
const RADIUS_BITS: u32 = 24;

/// One question, as the search and the checker each see it.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub set: &'a SingularSet,
    pub starts: Starts<'a>,
    /// The index in the basis of each branch that is swept.
    pub indices: &'a [usize],
    pub locus: &'a Locus,
    /// The number in `locus` of each point of `set`.
    pub numbers: &'a [usize],
    pub naming: Naming,
    pub budget: &'a Budget,
}

/// Hands `solve` the question about these branches; `None` stands for all.
pub(crate) fn pose<T>(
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
    let base = base_point(&frame, DOUBLE_BITS, budget)?;
    let starts = Starts::new(basis, &frame, &base);
    let indices: &[usize] = &match labels {
        Some(labels) => labels.iter().map(|label| label.index).collect(),
        None => Vec::from_iter(0..basis.branches().len()),
    };
    solve(Problem { set, starts, indices, locus, numbers, naming: Naming::ByNumber, budget })
}

/// The branches of a problem, carried to the base point.
pub(crate) struct Tied<'a> {
    problem: Problem<'a>,
    carrier: Carrier<'a>,
    /// In the order of the problem's indices.
    base_paths: Vec<Vec<Vec<Step>>>,
}

impl<'a> Tied<'a> {
    /// Each branch's sheets over the base point, in the order of the problem's indices.
    pub fn sheets(&self) -> Vec<Vec<Ball>> {
        sheets_of(&self.base_paths)
    }

    /// What the search believes of its branches, which have these labels, and what it did for each.
    pub fn search(self, labels: &[Label]) -> Result<(Radii, Vec<Transcript>)> {
        let Self { problem, carrier, base_paths } = self;
        let frame = problem.frame();
        let base_paths = problem.in_order(base_paths, labels);
        let mut probe = Outward::new(&frame, &carrier, &problem.starts.base(), base_paths);
        let radii = sweep(problem.set, labels, &mut probe, problem.naming, problem.budget)?;
        let transcripts = probe.transcripts;
        let radii =
            Radii { steps: carrier.steps.into_inner(), bits: carrier.bits.into_inner(), ..radii };
        Ok((radii, transcripts))
    }

    /// The checked radii, with no exact values yet, and what `keep` makes of each branch's argument.
    pub fn prove<T: Send>(
        self,
        labels: &[Label],
        anchors: Vec<Anchor<'a>>,
        keep: fn(Argument<'a>) -> T,
    ) -> Result<(Radii, Vec<T>)> {
        let problem = self.problem;
        let (mut radii, transcripts) = self.search(labels)?;
        let _span = tracing::debug_span!("check").entered();
        let submit = |((branch, transcript), anchor): ((&BranchRadius, Transcript), Anchor<'a>)| {
            let argument = problem.argument(branch, anchor, transcript);
            Ok((check_radius(&argument)?, keep(argument)))
        };
        let anchors = problem.in_order(anchors, labels);
        let checked: Vec<_> =
            radii.branches.par_iter().zip(transcripts).zip(anchors).map(submit).collect();
        let (verdicts, kept): (Vec<Verdict>, _) = checked.into_iter().collect::<Result<_>>()?;
        check_different(&verdicts)?;
        for (branch, verdict) in radii.branches.iter_mut().zip(&verdicts) {
            problem.accept(branch, verdict)?;
        }
        Ok((radii, kept))
    }
}

impl<'a> Problem<'a> {
    fn frame(&self) -> Frame<'a> {
        Frame { set: self.set, centre: self.starts.centre.clone() }
    }

    /// One item for each index, put in the order of the labels of the same branches.
    fn in_order<T>(&self, items: Vec<T>, labels: &[Label]) -> Vec<T> {
        let mut by_index: BTreeMap<_, _> = self.indices.iter().zip(items).collect();
        labels.iter().map(|label| by_index.remove(&label.index).expect("it is swept")).collect()
    }

    /// Carries every sheet to the base point, by the prover unless there is another tracker.
    pub fn tie(self, tracker: Option<&'a dyn Tracker>) -> Result<Tied<'a>> {
        let carrier = Carrier::new(self.locus.surface(), tracker, self.budget);
        let base_paths = paths_of_branches(&carrier, self.starts, self.indices)?;
        Ok(Tied { problem: self, carrier, base_paths })
    }

    /// The anchor of each branch that is swept, where its way to the base point starts.
    pub fn anchors(&self) -> Result<Vec<Anchor<'a>>> {
        let Self { locus, starts, budget, .. } = *self;
        let anchor =
            |&index| prove_head(locus, Place::Centre, &starts.head(index, budget)?, budget);
        self.indices.par_iter().map(anchor).collect()
    }

    /// The labels of all branches of the basis, from their pinned sheets over the base point.
    pub fn order(&self, sheets: &[Vec<Ball>]) -> Result<Vec<Label>> {
        order(&self.frame(), self.locus.surface(), &self.starts.base(), sheets, self.budget)
    }

    /// As [`Tied::prove`], from the start. The labels of all branches need not be given.
    pub fn prove<T: Send>(
        self,
        labels: Option<&[Label]>,
        keep: fn(Argument<'a>) -> T,
    ) -> Result<(Radii, Vec<T>)> {
        let (tied, anchors) = rayon::join(|| self.tie(None), || self.anchors());
        let tied = tied?;
        let labels =
            labels.map_or_else(|| self.order(&tied.sheets()), |given| Ok(given.to_vec()))?;
        tied.prove(&labels, anchors?, keep)
    }

    /// The transcript, less the landings beyond the ring that settles the branch, and on one that does not.
    fn argument(
        &self,
        branch: &BranchRadius,
        anchor: Anchor<'a>,
        transcript: Transcript,
    ) -> Argument<'a> {
        let counts = |index: usize| {
            let ring = self.set.points()[index].ring;
            match &branch.radius {
                Radius::Finite(circle) => ring <= circle.ring,
                Radius::Undecided { at_least, .. } => {
                    self.set.rings()[ring - 1].distance.lower() < *at_least
                }
                Radius::Infinite => true,
            }
        };
        let landings = transcript.landings.into_iter().filter(|(index, _)| counts(*index));
        let visits = landings.map(|(index, landings)| Visit::new(self.numbers[index], landings));
        let sheets = (0..branch.label.cycle as usize).collect();
        Argument::new(anchor, transcript.paths, sheets, visits.collect())
    }

    /// Puts the checker's numbers in place of the search's, and marks the branch as certified.
    fn accept(&self, branch: &mut BranchRadius, verdict: &Verdict) -> Result<()> {
        let listed = branch.radius.circle().map_or(&[][..], |circle| &circle.limited_by);
        let in_locus = |limit: &crate::Limit| match limit.kind {
            Kind::Pole => (self.numbers[limit.index], Singularity::Pole),
            Kind::BranchPoint => (self.numbers[limit.index], Singularity::BranchPoint),
        };
        let claimed: BTreeSet<_> = listed.iter().map(in_locus).collect();
        let is_settled = verdict.is_complete()
            && claimed.len() == listed.len()
            && claimed == verdict.limits().iter().copied().collect();
        let is_on_ring = |circle: &Circle| {
            let mut rings =
                circle.limited_by.iter().map(|limit| self.set.points()[limit.index].ring);
            rings.len() > 0 && rings.all(|ring| ring == circle.ring)
        };
        match &mut branch.radius {
            Radius::Undecided { at_least, .. } => *at_least = verdict.at_least(),
            Radius::Finite(circle) if is_settled && is_on_ring(circle) => {
                circle.radius = self.radius(verdict.limits().iter().map(|limit| limit.0))?;
                circle.agree_to_digits = open_tie(self.set, circle.ring);
            }
            Radius::Infinite if is_settled => {}
            _ if !verdict.is_complete() => {
                let reason =
                    "the checker cannot tell its ring from the next, within the precision allowed";
                branch.radius =
                    Radius::Undecided { at_least: verdict.at_least(), reason: reason.into() };
            }
            _ => {
                let label = branch.label;
                return Err(Error::Inconsistent(format!(
                    "the checker finds other limits for {label}"
                )));
            }
        }
        branch.certified = self.starts.basis.is_proved();
        Ok(())
    }

    /// A ball around the distance of each of these points of the locus.
    pub fn radius(&self, points: impl Iterator<Item = usize>) -> Result<Ball> {
        let mut hull: Option<Ball> = None;
        for point in points {
            let distance = self.locus.offset_of(point, RADIUS_BITS)?.abs();
            hull = Some(hull.map_or(distance.clone(), |hull| hull.hull(&distance)));
        }
        Ok(hull.unwrap_or(Ball::zero(DOUBLE_BITS).widen(Mag::INFINITY)))
    }
}
