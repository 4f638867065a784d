//! Chooses the paths of the certified sweep, and their order.
//!
//! Until a branch is limited, its sheets are holomorphic in the punctured disc inside the next
//! ring, and going around the centre only permutes them. So any path in that disc brings the same
//! set of sheets to a point, and each singular point is reached from the nearest place already
//! visited *that lies inside its ring*. Most points are singular only for other branches. They
//! often lie in a disc on which the sheets are already proved holomorphic, and then need no step at
//! all. Nothing here is trusted: every path and landing is recorded in a transcript for the
//! checker.

use super::landing::{Landed, Witness};
use super::transcript::{Arrival, Transcript};
use crate::Kind;
use crate::paths::base::chained;
use crate::paths::carrier::{Carrier, end};
use crate::paths::geometry::Frame;
use crate::radii::rings::{Probe, Report};
use crate::tuning::sweep::*;
use branch_ode::Step;
use certificate::Landing;
use mpcore::{Ball, Cause, Error, Gaussian, Mag, Result, Wide};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::OnceLock;

/// A place where the sheets of one branch are known.
struct Waypoint {
    z: Gaussian,
    offset: Wide,
    /// The paths to this place lie inside the ring with this number.
    ring: usize,
    /// The paths of the transcript that end here.
    sheets: Vec<usize>,
    /// Straight landings that serve for every point within `radius` of this place. The radius may
    /// be zero.
    discs: Vec<Landing>,
    radius: Mag,
}

pub(crate) struct Outward<'a> {
    frame: &'a Frame<'a>,
    carrier: &'a Carrier<'a>,
    /// The waypoints of each branch.
    waypoints: Vec<Vec<Waypoint>>,
    pub transcripts: Vec<Transcript>,
}

/// A singular point to be visited.
struct Target {
    index: usize,
    ring: usize,
    /// Its approximate offset from the centre. `blur` bounds the error.
    offset: Wide,
    blur: Mag,
    approach: OnceLock<Gaussian>,
}

/// A measure of the number of steps between two offsets from the centre. Steps are shorter near the
/// centre.
fn path_cost(a: Wide, b: Wide) -> Mag {
    (a - b).abs() / a.abs().min(b.abs())
}

impl Target {
    fn new(frame: &Frame, index: usize) -> Self {
        let point = &frame.set.points()[index];
        let offset = frame.offset(&point.disc.to_gaussian());
        let blur = point.disc.rad() + offset.abs().shift(-OFFSET_BITS);
        Self { index, ring: point.ring, offset, blur, approach: OnceLock::new() }
    }

    fn approach(&self, frame: &Frame) -> &Gaussian {
        self.approach.get_or_init(|| frame.approach_point(self.index))
    }

    /// Whether it lies well inside this disc around an offset.
    fn is_within(&self, radius: Mag, of: Wide) -> bool {
        !radius.is_zero() && (self.offset - of).abs() + self.blur < radius * Mag::new(DISC_SHARE)
    }
}

impl<'a> Outward<'a> {
    /// For each branch, `base_paths` holds the paths that bring its sheets to `base`. Each
    /// continues the previous one.
    pub fn new(
        frame: &'a Frame<'a>,
        carrier: &'a Carrier<'a>,
        base: &Gaussian,
        base_paths: Vec<Vec<Vec<Step>>>,
    ) -> Self {
        let first = |paths: &Vec<Vec<Step>>| {
            vec![Waypoint {
                z: base.clone(),
                offset: frame.offset(base),
                ring: 1,
                sheets: (0..paths.len()).collect(),
                discs: Vec::new(),
                radius: Mag::ZERO,
            }]
        };
        let transcript = |paths| Transcript { paths: chained(paths), landings: Vec::new() };
        Self {
            frame,
            carrier,
            waypoints: base_paths.iter().map(first).collect(),
            transcripts: base_paths.into_iter().map(transcript).collect(),
        }
    }
}

/// The singularity of one branch at a point, or `None` if it is holomorphic there.
type Outcome = Result<Option<Kind>>;

/// The continuation of one branch to a batch of points.
struct Walk<'a> {
    frame: &'a Frame<'a>,
    carrier: &'a Carrier<'a>,
    obstacles: &'a [Ball],
    waypoints: &'a mut Vec<Waypoint>,
    transcript: &'a mut Transcript,
}

impl Walk<'_> {
    /// The outcome at each target. It is meaningless beyond a ring that limits the branch.
    fn through(mut self, targets: &[Target], wave_size: usize) -> Vec<Outcome> {
        let mut outcomes: Vec<Outcome> = targets.iter().map(|_| Ok(None)).collect();
        let mut waiting: Vec<&Target> = targets.iter().collect();
        while !waiting.is_empty() {
            let wave = self.next_wave(&mut waiting, wave_size);
            let arrivals: Vec<_> =
                wave.par_iter().map(|&(target, from)| self.carry_to(target, from)).collect();
            for ((target, _), arrivals) in wave.into_iter().zip(arrivals) {
                let outcome = arrivals.map(|arrivals| self.record(target, arrivals));
                if !matches!(outcome, Ok(None)) {
                    waiting.retain(|other| other.ring <= target.ring);
                }
                outcomes[target.index - targets[0].index] = outcome;
            }
        }
        outcomes
    }

    /// Settles the next targets that lie in a known disc, and selects others to be visited in
    /// parallel, each with the waypoint to start from. A target is postponed if one already
    /// selected, which is no farther out, will bring the sheets much nearer to it or is likely to
    /// have it in its disc.
    fn next_wave<'t>(
        &mut self,
        waiting: &mut Vec<&'t Target>,
        size: usize,
    ) -> Vec<(&'t Target, usize)> {
        let mut wave: Vec<(&Target, usize)> = Vec::new();
        waiting.retain(|&target| {
            if wave.len() == size {
                return true;
            }
            if self.land_in_disc(target) {
                return false;
            }
            let from = self.nearest(target);
            let alone = path_cost(self.waypoints[from].offset, target.offset);
            let waits = wave.iter().any(|&(other, its_start)| {
                path_cost(other.offset, target.offset).shift(WAIT_GAIN_BITS) < alone
                    || target.is_within(self.waypoints[its_start].radius, other.offset)
            });
            wave.extend((!waits).then_some((target, from)));
            waits
        });
        wave
    }

    /// Records the visit to a target if it lies in the discs of a waypoint inside its ring.
    fn land_in_disc(&mut self, target: &Target) -> bool {
        let holds = |waypoint: &&Waypoint| {
            waypoint.ring <= target.ring && target.is_within(waypoint.radius, waypoint.offset)
        };
        let Some(waypoint) = self.waypoints.iter().rev().find(holds) else { return false };
        self.transcript.landings.push((target.index, waypoint.discs.clone()));
        true
    }

    /// The waypoint inside the target's ring from which the path is cheapest.
    fn nearest(&self, target: &Target) -> usize {
        let inside =
            (0..self.waypoints.len()).rev().filter(|&k| self.waypoints[k].ring <= target.ring);
        inside.min_by_key(|&k| path_cost(self.waypoints[k].offset, target.offset)).unwrap_or(0)
    }

    /// Continues the sheets from a waypoint to the target.
    fn carry_to(&self, target: &Target, from: usize) -> Result<Vec<Arrival>> {
        let Self { frame, carrier, .. } = *self;
        // The approach point must be nearer than every point of the ring, even if their distances
        // are not proved equal.
        let ring = &frame.set.rings()[target.ring - 1];
        let separation = frame.set.points()[target.index].room;
        if ring.agree_to_digits.is_some()
            && ring.distance.rad() > separation.shift(-RING_WIDTH_BITS)
        {
            let what = "the order of singular points at nearly one distance";
            return Err(Error::Undecided(what.into(), Cause::Precision));
        }
        let from = &self.waypoints[from];
        let approach = target.approach(frame);
        let offset = frame.offset(approach);
        let route = frame
            .along_axis(&from.z, target.index)
            .unwrap_or_else(|| frame.route(&from.z, approach, self.obstacles));
        let arrive = |&after: &usize| {
            let steps = carrier.carry(&route, end(&self.transcript.paths[after].steps))?;
            let disc = carrier.disc(approach, end(&steps), target.offset.abs());
            let Landed { kind, witness } = match disc {
                Some(disc) if target.is_within(disc.leg().margin(), offset) => {
                    Landed { kind: None, witness: Witness::Straight(vec![disc]) }
                }
                _ => carrier.land(frame.set, target.index, approach, end(&steps))?,
            };
            Ok(Arrival { after, steps, kind, witness })
        };
        from.sheets.par_iter().map(arrive).collect()
    }

    /// Makes the target's approach point a waypoint, and returns the branch's singularity.
    fn record(&mut self, target: &Target, arrivals: Vec<Arrival>) -> Option<Kind> {
        let disc_radius = |arrival: &Arrival| match &arrival.witness {
            Witness::Straight(steps) => {
                let leg = steps.first().map(Step::leg).filter(|leg| leg.from() == leg.to());
                leg.map_or(Mag::ZERO, |leg| leg.margin())
            }
            _ => Mag::ZERO,
        };
        let radius = arrivals.iter().map(disc_radius).min().unwrap_or(Mag::ZERO);
        let worst = arrivals.iter().filter_map(|arrival| arrival.kind).max();
        let sheets = self.transcript.enter(target.index, arrivals);
        let discs =
            self.transcript.landings.last().map(|visit| visit.1.clone()).unwrap_or_default();
        let z = target.approach(self.frame).clone();
        let offset = self.frame.offset(&z);
        self.waypoints.push(Waypoint { z, offset, ring: target.ring, sheets, discs, radius });
        worst
    }
}

impl Probe for Outward<'_> {
    /// The batch, like a wave, does not depend on the number of threads.
    const BATCH: usize = BATCH;

    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report> {
        let Self { frame, carrier, .. } = *self;
        // Inside the ring, a sheet that is not yet limited can meet another only at a multiple root
        // of the resultant.
        let crossings = frame.set.points()[..points.end]
            .iter()
            .filter(|point| frame.set.factors()[point.factor].multiplicity > 1);
        let obstacles: &[Ball] = &crossings.map(|point| point.disc.clone()).collect::<Vec<_>>();
        let targets: Vec<Target> = points.clone().map(|index| Target::new(frame, index)).collect();
        let sheets: usize = live.iter().map(|&branch| self.waypoints[branch][0].sheets.len()).sum();
        let wave_size = (PARALLEL_SHEETS / sheets.max(1)).max(1);
        let branches = self.waypoints.iter_mut().zip(&mut self.transcripts).enumerate();
        let walks: Vec<Walk> = branches
            .filter(|(branch, _)| live.contains(branch))
            .map(|(_, (waypoints, transcript))| Walk {
                frame,
                carrier,
                obstacles,
                waypoints,
                transcript,
            })
            .collect();
        let mut outcomes: Vec<_> = walks
            .into_par_iter()
            .with_max_len(1)
            .map(|walk| walk.through(&targets, wave_size).into_iter())
            .collect();
        let report =
            |index| Report::new(index, outcomes.iter_mut().filter_map(Iterator::next).collect());
        points.map(report).collect()
    }
}
