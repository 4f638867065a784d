//! The method in which every step is a proof.
//!
//! While a branch is alive its sheets are holomorphic in the punctured disc inside the next ring,
//! and are only permuted by going around the centre. So any path in that disc brings the same set
//! of sheets to a point, and each point is reached from the nearest place already visited.

use crate::labels::{base_point, order, tie};
use crate::landing::Carrier;
use crate::route::Frame;
use crate::sweep::{Probe, Report, sweep};
use crate::{Radii, Sweeper};
use branch_ode::{Prover, Tracker};
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result, Wide};
use newton_polygon::Basis;
use rayon::prelude::*;
use singularities::SingularSet;
use std::ops::Range;
use std::sync::Arc;

/// The most points that are visited at once.
const MAX_BATCH: usize = 16;

/// Carries the live sheets to each singular point and lands them there. With the default tracker
/// and a proved basis, the result is certified.
#[derive(Clone)]
pub struct Certified {
    tracker: Arc<dyn Tracker>,
}

impl Certified {
    /// The same method on another tracker.
    pub fn with_tracker(tracker: impl Tracker + 'static) -> Self {
        Self { tracker: Arc::new(tracker) }
    }
}

impl Default for Certified {
    fn default() -> Self {
        Self::with_tracker(Prover)
    }
}

impl Sweeper for Certified {
    fn identity(&self) -> String {
        let (own, pinning) = (crate::source_hash(), Prover.identity());
        format!(
            "certified {own} {pinning} with {} {}",
            self.tracker.identity(),
            self.tracker.is_rigorous()
        )
    }

    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
        crate::check_pair(set, basis)?;
        let (frame, carrier) =
            (Frame::new(set, budget)?, Carrier::new(set, &*self.tracker, budget));
        let base = base_point(&frame, 53, budget)?;
        let sheets = tie(&frame, &carrier.surface, carrier.tracker, basis, &base, budget)?;
        let labels = order(&frame, &carrier.surface, &base, &sheets, budget)?;
        let sheets = labels.iter().map(|label| Some(sheets[label.index].clone())).collect();
        let mut probe = Outward {
            waypoints: vec![Waypoint { offset: frame.offset(&base), z: base, sheets }],
            frame,
            carrier,
        };
        let radii = sweep(
            set,
            &labels,
            &mut probe,
            basis.is_proved() && self.tracker.is_rigorous(),
            budget,
        )?;
        Ok(Radii {
            steps: probe.carrier.steps.into_inner(),
            bits: probe.carrier.bits.into_inner(),
            ..radii
        })
    }
}

/// A place where the sheets of the branches then alive are known.
struct Waypoint {
    z: Gaussian,
    offset: Wide,
    sheets: Vec<Option<Vec<Ball>>>,
}

struct Outward<'a> {
    frame: Frame<'a>,
    carrier: Carrier<'a>,
    waypoints: Vec<Waypoint>,
}

/// Grows with the steps between two offsets from the centre, which shorten as they near it.
fn effort(a: Wide, b: Wide) -> Mag {
    (a - b).abs() / a.abs().min(b.abs())
}

impl Outward<'_> {
    /// The waypoint from which these branches' sheets are cheapest to bring to `offset`.
    fn nearest(&self, offset: Wide, live: &[usize]) -> &Waypoint {
        let knows =
            |waypoint: &&Waypoint| live.iter().all(|&branch| waypoint.sheets[branch].is_some());
        self.waypoints
            .iter()
            .rev()
            .filter(knows)
            .min_by_key(|waypoint| effort(waypoint.offset, offset))
            .unwrap_or(&self.waypoints[0])
    }

    fn reach(&self, index: usize, live: &[usize], obstacles: &[Ball]) -> (Waypoint, Report) {
        let (set, z) = (self.frame.set, self.frame.port(index));
        let (point, offset) = (&set.points()[index], self.frame.offset(&z));
        let from = self.nearest(offset, live);
        let route = self.frame.route(&from.z, &z, obstacles);
        let ring = &set.rings()[point.ring - 1];
        let follow = |&branch: &usize| {
            // The port has to be inside every point of the ring, also of one not proved to be a ring.
            if ring.agree_to_digits.is_some() && ring.distance.rad() > point.room.shift(-6) {
                return Err(Error::Undecided(
                    "the order of singular points at nearly one distance".into(),
                    Cause::Precision,
                ));
            }
            let land = |sheet: &Ball| {
                let sheet = self.carrier.carry(&route, sheet)?;
                Ok((self.carrier.land(set, index, &point.disc, &z, &sheet)?, sheet))
            };
            from.sheets[branch]
                .as_deref()
                .unwrap_or_default()
                .par_iter()
                .map(land)
                .collect::<Result<(Vec<_>, Vec<_>)>>()
        };
        let (mut sheets, mut fates) = (vec![None; from.sheets.len()], Vec::new());
        for (&branch, outcome) in live.iter().zip(live.par_iter().map(follow).collect::<Vec<_>>()) {
            fates.push(outcome.map(|(kinds, carried)| {
                sheets[branch] = Some(carried);
                kinds.into_iter().max().flatten()
            }));
        }
        (Waypoint { z, offset, sheets }, Report::new(index, fates))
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
        let mut waiting: Vec<(usize, Wide)> =
            points.map(|index| (index, self.frame.offset(&self.frame.port(index)))).collect();
        let mut reports = Vec::new();
        while !waiting.is_empty() {
            // A point waits for the next wave if one of this wave will bring the sheets much nearer.
            let mut wave: Vec<(usize, Wide)> = Vec::new();
            waiting.retain(|&(index, offset)| {
                let helped = || {
                    let alone = effort(self.nearest(offset, live).offset, offset);
                    wave.iter().any(|&(_, other)| effort(other, offset).shift(2) < alone)
                };
                let waits = wave.len() == MAX_BATCH || helped();
                wave.extend((!waits).then_some((index, offset)));
                waits
            });
            let (waypoints, more): (Vec<_>, Vec<Report>) =
                wave.par_iter().map(|&(index, _)| self.reach(index, live, &obstacles)).unzip();
            self.waypoints.extend(waypoints);
            reports.extend(more);
        }
        reports.sort_by_key(|report| report.visit.point);
        reports
    }
}
