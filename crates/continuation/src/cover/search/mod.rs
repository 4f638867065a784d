//! Lays patches outward from the core, until they reach the nearest junction.
//!
//! Each is put just inside the nearest point that is not cleared. Nothing here is trusted.

mod landing;
mod station;

use super::effort::Effort;
use super::frontier::{Frontier, Gap, is_less};
use super::scout::Scout;
use crate::precision::{GUARD_BITS, ROUGH_BITS};
use crate::route::dyadic_centre;
use crate::route::length;
use certificate::Path;
use certificate::local::{Patch, Plane};
use mpcore::{Ball, Budget, Error, Gaussian, Mag, bits_for};
use rayon::prelude::*;
use station::Station;

/// Tuning only: the most patches that are laid at once. It does not depend on the threads.
const BATCH: usize = 8;
/// Tuning only: the most gaps that are looked at for one batch.
const GAPS_PER_BATCH: usize = 96;
/// Tuning only: a patch may be `2^2` times as wide as the one before it.
const GROWTH_BITS: i64 = 2;
/// Tuning only: a patch is put inside its gap by this share of the gap's size.
const INSET_SHARE: f64 = 0.1;
/// Tuning only: a patch under `2^-16` of its distance from the centre needs a singular point to explain it.
const UNEXPLAINED_BITS: i64 = 16;
/// Tuning only: and none may be under `2^-160` of it.
const NARROWEST_BITS: i64 = 160;
/// Tuning only: a branch is taken to be a polynomial once it has gone so many bits past its core, and as
/// many as the curve's coefficients have.
const FARTHEST_BITS: i64 = 64;
/// No proof depends on this: the bits of a point in a message.
const SHOWN_BITS: i64 = 12;

/// Why the patches end short of a junction.
pub(super) enum Stop {
    /// What this method cannot decide.
    Stuck(String),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Result<T> = std::result::Result<T, Stop>;

/// What is asked of every branch.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    pub plane: &'a Plane,
    /// Of a limiting point.
    pub digits: u32,
    pub effort: Effort,
    pub budget: &'a Budget,
}

pub(super) struct Search<'a> {
    plane: &'a Plane,
    budget: &'a Budget,
    core: Mag,
    /// The certain bits that are wanted of a limiting point.
    bits: u32,
    effort: Effort,
    scout: Scout<'a>,
    /// It has a region for each patch.
    pub frontier: Frontier,
    pub paths: Vec<Path>,
    pub patches: Vec<Patch<'a>>,
}

impl<'a> Search<'a> {
    /// `paths` bring the sheets to the base point, which lies in a core of this radius.
    pub fn new(goal: Goal<'a>, core: Mag, paths: Vec<Path>) -> Self {
        let Goal { plane, budget, digits, effort } = goal;
        let (scout, frontier) = (Scout::new(plane, budget), Frontier::new(core));
        let bits = bits_for(digits + 1);
        Self { plane, budget, core, bits, effort, scout, frontier, paths, patches: Vec::new() }
    }

    pub fn run(&mut self, base: &Gaussian) -> Result<()> {
        self.settle(self.first_station(base)?)?;
        loop {
            let gaps = self.next_batch();
            let Some(nearest) = gaps.first() else { return Ok(()) };
            let distance = nearest.square.distance.lower();
            let lay = |gap: &Gap| {
                let source = Some(self.frontier.source(&gap.square));
                self.station(source, self.place(gap), gap.radius.shift(GROWTH_BITS))
            };
            let stations: Vec<Result<Station>> = gaps.par_iter().map(lay).collect();
            gaps.into_iter().for_each(|gap| self.frontier.push(gap.square));
            for (order, station) in stations.into_iter().enumerate() {
                match station.and_then(|station| self.settle(station)) {
                    // What is ahead of the nearest gap may lie beyond the radius.
                    Err(Stop::Stuck(_)) if order > 0 => {}
                    outcome => outcome?,
                }
            }
            self.check_progress(distance)?;
        }
    }

    /// The sheets at the base point. Where they are regular at the centre, their discs may dwarf the core.
    fn first_station(&self, base: &Gaussian) -> Result<Station> {
        let mut growth = GROWTH_BITS;
        loop {
            let most = self.core.shift(growth);
            let station = self.station(None, base.clone(), most)?;
            let is_capped = station.narrowest().is_some_and(|disc| disc.leg().margin() >= most);
            if !is_capped || most > self.farthest() {
                return Ok(station);
            }
            growth += (growth / 2).max(GROWTH_BITS);
        }
    }

    /// The distance beyond which a branch is taken to be a polynomial.
    fn farthest(&self) -> Mag {
        self.core
            .max(Mag::ONE)
            .shift(FARTHEST_BITS + i64::from(self.plane.surface().curve().bits()))
    }

    fn check_progress(&self, distance: Mag) -> Result<()> {
        let patches = self.patches.len();
        tracing::debug!(patches, distance = distance.to_f64(), "cover");
        let most = self.effort.max_discs();
        if patches * self.patches[0].paths.len() > most {
            Err(Stop::Stuck(format!("it takes more than {most} discs to cover the branch")))
        } else if distance > self.farthest() {
            Err(Stop::Stuck("the branch seems to have no singular point".into()))
        } else {
            Ok(())
        }
    }

    /// The nearest gap, and others about as near that its patch will not reach.
    fn next_batch(&mut self) -> Vec<Gap> {
        let mut batch: Vec<Gap> = Vec::new();
        let mut waiting = Vec::new();
        while batch.len() < BATCH && waiting.len() < GAPS_PER_BATCH {
            let Some(gap) = self.frontier.next_gap() else { break };
            let ahead = |first: &Gap| (&gap.square.least() - &first.square.least()).upper();
            if batch
                .first()
                .is_some_and(|first| ahead(first) > gap.radius.min(first.radius.shift(1)))
            {
                waiting.push(gap);
                break;
            }
            let is_apart = |other: &Gap| {
                other.square.ball.farthest(&gap.square.ball) > other.radius + gap.radius
            };
            if batch.iter().all(is_apart) { &mut batch } else { &mut waiting }.push(gap);
        }
        waiting.into_iter().for_each(|gap| self.frontier.push(gap.square));
        batch
    }

    /// A point on the way to the gap that is just nearer than all of it, or else in the core.
    fn place(&self, Gap { square, .. }: &Gap) -> Gaussian {
        let larger = |a: Ball, b: Ball| if is_less(&a, &b) { b } else { a };
        let edge = larger(square.least(), length(self.core));
        let inside = &edge.with_bits(square.ball.bits())
            - &length(square.ball.rad() * Mag::new(INSET_SHARE));
        let distance = larger(inside, length(self.core.shift(-1))).mid();
        let middle = square.ball.mid();
        let own = square.distance.mid();
        let offset = if is_less(&distance, &own) { &middle * &(&distance / &own) } else { middle };
        self.plane.origin() + &dyadic_centre(&offset, square.ball.rad().min(offset.upper()))
    }

    fn stuck_at(&self, z: &Gaussian) -> Stop {
        let z = Ball::exact(z, ROUGH_BITS);
        let z = if self.plane.is_inverted() { z.inv() } else { z };
        let z = z.clone().widen(z.upper().shift(-SHOWN_BITS));
        Stop::Stuck(format!(
            "near {z} sheets seem to cross, or to meet in more than a simple branch point or pole"
        ))
    }

    /// Makes a patch of the station, and deals with the singular points near it.
    fn settle(&mut self, station: Station) -> Result<()> {
        let z = station.z.clone();
        let narrowest = station.narrowest().ok_or_else(|| self.stuck_at(&z))?;
        let radius = narrowest.leg().margin();
        let distance = self.plane.offset(&z).upper();
        let disc = Ball::exact(&z, 2 * z.bits() + GUARD_BITS).mid().widen(radius);
        let has_shrunk = |patch: usize| radius < self.frontier.regions[patch].disc.rad();
        if station.source.is_some_and(has_shrunk) {
            self.scout.look(&disc, narrowest.start())?;
        }
        if let Some(point) =
            self.scout.obstruction(&disc, distance.shift(-self.effort.approach_bits()))
        {
            return Err(self.stuck_at(&point.to_gaussian()));
        }
        let is_hopeless = radius < distance.shift(-NARROWEST_BITS)
            || radius < distance.shift(-UNEXPLAINED_BITS) && !self.scout.explains(&disc);
        if is_hopeless {
            return Err(self.stuck_at(&z));
        }
        self.enter(station, &disc, None);
        let patch = self.patches.len() - 1;
        (0..self.scout.targets.len()).try_for_each(|target| self.try_target(target, patch, &disc))
    }
}
