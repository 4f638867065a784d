//! The search of the certified method: which paths to take, and in what order.
//!
//! While a branch is alive its sheets are holomorphic in the punctured disc inside the next ring,
//! and are only permuted by going around the centre. So any path in that disc brings the same set
//! of sheets to a point, and each point is reached from the nearest place already visited *that is
//! inside its ring*. Nothing here is trusted: every path and landing is written in a ledger for the
//! checker.

use crate::Kind;
use crate::carrier::{Carrier, end};
use crate::landing::Witness;
use crate::route::Frame;
use crate::sweep::{Probe, Report};
use branch_ode::Step;
use certificate::{Landing, Path};
use mpcore::{Ball, Cause, Error, Gaussian, Mag, Result, Wide};
use rayon::prelude::*;
use std::ops::Range;

/// Tuning only: the most points that are visited at once.
const MAX_BATCH: usize = 16;

/// All that was done for one branch.
pub(crate) struct Ledger {
    /// The first bring its sheets to the base point, one after the other.
    pub paths: Vec<Path>,
    /// The landings at the points of the set with these indices.
    pub landings: Vec<(usize, Vec<Landing>)>,
}

impl Ledger {
    fn add(&mut self, after: usize, steps: Vec<Step>) -> usize {
        self.paths.push(Path::new(Some(after), steps));
        self.paths.len() - 1
    }

    /// Enters the sheets' arrivals at point `index`, and returns the paths that end at its port.
    fn enter(&mut self, index: usize, arrivals: Vec<Arrival>) -> Vec<usize> {
        let enter = |Arrival { after, steps, witness, .. }| {
            let port = self.add(after, steps);
            let landing = match witness {
                Witness::Straight(steps) => Landing::Straight { path: self.add(port, steps) },
                Witness::Loop(steps) => Landing::Loop { path: self.add(port, steps) },
                Witness::Parted { around, inward, modulus, bits } => {
                    let path = self.add(port, around);
                    Landing::Parted { path, inward: self.add(path, inward), modulus, bits }
                }
            };
            (port, landing)
        };
        let (ports, landings) = arrivals.into_iter().map(enter).unzip();
        self.landings.push((index, landings));
        ports
    }
}

/// One sheet's way to a port, from the end of an earlier path, and its fate at the point.
struct Arrival {
    after: usize,
    steps: Vec<Step>,
    kind: Option<Kind>,
    witness: Witness,
}

/// A place where the sheets of the branches then alive are known.
struct Waypoint {
    z: Gaussian,
    offset: Wide,
    /// The way here lies inside the ring of this number.
    ring: usize,
    /// For each branch, the paths of its ledger that end here.
    sheets: Vec<Option<Vec<usize>>>,
}

pub(crate) struct Outward<'a> {
    frame: &'a Frame<'a>,
    carrier: &'a Carrier<'a>,
    waypoints: Vec<Waypoint>,
    pub ledgers: Vec<Ledger>,
}

/// A singular point's index, and its port's offset from the centre.
#[derive(Clone, Copy)]
struct Goal {
    index: usize,
    offset: Wide,
}

/// Grows with the steps between two offsets from the centre, which shorten as they near it.
fn effort(a: Wide, b: Wide) -> Mag {
    (a - b).abs() / a.abs().min(b.abs())
}

impl<'a> Outward<'a> {
    /// `ties` holds for each branch the paths that bring its sheets to `base`, each from the end of
    /// the last.
    pub fn new(
        frame: &'a Frame<'a>,
        carrier: &'a Carrier<'a>,
        base: &Gaussian,
        ties: Vec<Vec<Vec<Step>>>,
    ) -> Self {
        let sheets = ties.iter().map(|paths| Some((0..paths.len()).collect())).collect();
        let ledger = |paths: Vec<Vec<Step>>| {
            let chained =
                paths.into_iter().enumerate().map(|(k, steps)| Path::new(k.checked_sub(1), steps));
            Ledger { paths: chained.collect(), landings: Vec::new() }
        };
        let first = Waypoint { z: base.clone(), offset: frame.offset(base), ring: 1, sheets };
        Self {
            frame,
            carrier,
            waypoints: vec![first],
            ledgers: ties.into_iter().map(ledger).collect(),
        }
    }

    fn ring(&self, goal: Goal) -> usize {
        self.frame.set.points()[goal.index].ring
    }

    /// The waypoint inside the goal's ring from which these branches' sheets are cheapest to bring.
    fn nearest(&self, goal: Goal, live: &[usize]) -> &Waypoint {
        let serves = |waypoint: &&Waypoint| {
            waypoint.ring <= self.ring(goal)
                && live.iter().all(|&branch| waypoint.sheets[branch].is_some())
        };
        self.waypoints
            .iter()
            .rev()
            .filter(serves)
            .min_by_key(|waypoint| effort(waypoint.offset, goal.offset))
            .unwrap_or(&self.waypoints[0])
    }

    /// For each live branch, its sheets' arrivals.
    fn reach(&self, goal: Goal, live: &[usize], obstacles: &[Ball]) -> Vec<Result<Vec<Arrival>>> {
        let set = self.frame.set;
        let port = self.frame.port(goal.index);
        let from = self.nearest(goal, live);
        let route = self.frame.route(&from.z, &port, obstacles);
        let ring = &set.rings()[self.ring(goal) - 1];
        let follow = |&branch: &usize| {
            // The port has to be inside every point of the ring, also of one not proved to be a ring.
            let room = set.points()[goal.index].room;
            if ring.agree_to_digits.is_some() && ring.distance.rad() > room.shift(-6) {
                let what = "the order of singular points at nearly one distance";
                return Err(Error::Undecided(what.into(), Cause::Precision));
            }
            let arrive = |&after: &usize| {
                let steps =
                    self.carrier.carry(&route, end(&self.ledgers[branch].paths[after].steps))?;
                let (kind, witness) = self.carrier.land(set, goal.index, &port, end(&steps))?;
                Ok(Arrival { after, steps, kind, witness })
            };
            from.sheets[branch].as_deref().unwrap_or_default().par_iter().map(arrive).collect()
        };
        live.par_iter().map(follow).collect()
    }

    /// Makes the goal's port a waypoint, and reports each live branch's fate.
    fn record(
        &mut self,
        goal: Goal,
        live: &[usize],
        outcomes: Vec<Result<Vec<Arrival>>>,
    ) -> Report {
        let mut sheets = vec![None; self.ledgers.len()];
        let fate = |(&branch, outcome): (&usize, Result<Vec<Arrival>>)| {
            let arrivals = outcome?;
            let worst = arrivals.iter().filter_map(|arrival| arrival.kind).max();
            sheets[branch] = Some(self.ledgers[branch].enter(goal.index, arrivals));
            Ok(worst)
        };
        let fates = live.iter().zip(outcomes).map(fate).collect();
        let z = self.frame.port(goal.index);
        self.waypoints.push(Waypoint { z, offset: goal.offset, ring: self.ring(goal), sheets });
        Report::new(goal.index, fates)
    }

    /// Takes the next goals to visit at once. One waits if a goal of this wave, which is no farther
    /// out, will bring the sheets much nearer.
    fn next_wave(&self, waiting: &mut Vec<Goal>, live: &[usize]) -> Vec<Goal> {
        let mut wave: Vec<Goal> = Vec::new();
        waiting.retain(|&goal| {
            let is_helped = || {
                let alone = effort(self.nearest(goal, live).offset, goal.offset);
                wave.iter().any(|other| effort(other.offset, goal.offset).shift(2) < alone)
            };
            let waits = wave.len() == MAX_BATCH || is_helped();
            wave.extend((!waits).then_some(goal));
            waits
        });
        wave
    }
}

impl Probe for Outward<'_> {
    /// Working ahead keeps the threads busy when one sheet is left. What is done for a branch that
    /// has already stopped is thrown away. The size does not depend on the number of threads.
    fn batch(&self, done: usize) -> usize {
        (done / 4).min(MAX_BATCH)
    }

    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report> {
        // Inside the ring, a live sheet can meet another only where the resultant has a multiple root.
        let set = self.frame.set;
        let crossings = set.points()[..points.end]
            .iter()
            .filter(|point| set.factors()[point.factor].multiplicity > 1);
        let obstacles: Vec<Ball> = crossings.map(|point| point.disc.clone()).collect();
        let goal = |index| Goal { index, offset: self.frame.offset(&self.frame.port(index)) };
        let mut waiting: Vec<Goal> = points.map(goal).collect();
        let mut reports = Vec::new();
        while !waiting.is_empty() {
            let wave = self.next_wave(&mut waiting, live);
            let outcomes: Vec<_> =
                wave.par_iter().map(|&goal| self.reach(goal, live, &obstacles)).collect();
            for (goal, outcomes) in wave.into_iter().zip(outcomes) {
                reports.push(self.record(goal, live, outcomes));
            }
        }
        reports.sort_by_key(|report| report.visit.point);
        reports
    }
}
