//! The part of the plane that no patch clears yet, ordered by distance from the centre.
//!
//! It is stored as squares of the checker's own grid. Each is treated as slightly larger than the
//! checker treats it, so the checker never has to subdivide further. All points here are offsets
//! from the centre.

use crate::tuning::{GUARD_BITS, cover::*};
use certificate::local::tiling::{Region, is_less};
use mpcore::rug::float::OrdFloat;
use mpcore::{Ball, Mag, Wide};
use std::collections::BTreeMap;

#[derive(Clone)]
pub(super) struct Square {
    pub ball: Ball,
    /// The distances of its points from the centre.
    pub distance: Ball,
    half_side: Mag,
    /// The regions that are near it, among the first `seen`.
    near: Vec<usize>,
    seen: usize,
}

impl Square {
    /// The least distance of its points.
    pub fn least(&self) -> Ball {
        (&self.distance - &Ball::from(self.ball.rad())).mid()
    }

    /// The square with this half side whose centre is `(re, im)` half sides from this one's.
    fn moved(&self, half_side: Mag, (re, im): (f64, f64)) -> Self {
        let depth = (self.ball.upper().exponent() - half_side.exponent()).max(0) as u32;
        let arm = Wide::new(re, im).shift(half_side.exponent() - 1).to_ball();
        let middle = (&self.ball.mid().with_bits(depth + GUARD_BITS) + &arm).mid();
        let ball = middle.widen(half_side * Mag::new(BALL_IN_HALF_SIDES));
        Self { distance: ball.abs(), ball, half_side, near: self.near.clone(), seen: self.seen }
    }
}

/// A square that is not cleared, and small enough for one patch to clear it.
pub(super) struct Gap {
    pub square: Square,
    /// The expected radius of a patch there.
    pub radius: Mag,
}

pub(super) struct Frontier {
    /// The radius of the core, which needs no patches.
    core: Mag,
    /// The union of all the squares.
    whole: Square,
    /// The squares, ordered by their least distance and then by when they were added.
    squares: BTreeMap<(OrdFloat, usize), Square>,
    pushed: usize,
    pub regions: Vec<Region>,
    /// The distance of the nearest junction, beyond which nothing has to be cleared.
    outer: Option<Ball>,
}

impl Frontier {
    pub fn new(core: Mag) -> Self {
        let zero = Ball::zero(GUARD_BITS);
        // A square that lies in the core.
        let half_side = Mag::pow2(core.exponent() - 2);
        let whole = Square { ball: zero.clone(), distance: zero, half_side, near: vec![], seen: 0 };
        Self { core, whole, squares: BTreeMap::new(), pushed: 0, regions: Vec::new(), outer: None }
    }

    /// Adds the region of the next patch.
    pub fn add(&mut self, region: Region) {
        let distances = self.outer.take().into_iter().chain(region.singular.clone());
        self.outer = distances.min_by(|a, b| a.re().total_cmp(b.re()));
        self.regions.push(region);
    }

    /// Takes out the nearest gap, and others at about the same distance that its patch will not reach.
    pub fn next_batch(&mut self) -> Vec<Gap> {
        let mut batch: Vec<Gap> = Vec::new();
        let mut waiting = Vec::new();
        while batch.len() < BATCH && waiting.len() < GAPS_PER_BATCH {
            let Some(gap) = self.next_gap() else { break };
            let is_far_ahead = |first: &Gap| {
                let ahead = (&gap.square.least() - &first.square.least()).upper();
                ahead > gap.radius.min(first.radius.shift(1))
            };
            if batch.first().is_some_and(is_far_ahead) {
                waiting.push(gap);
                break;
            }
            let is_apart = |other: &Gap| {
                other.square.ball.farthest(&gap.square.ball) > other.radius + gap.radius
            };
            if batch.iter().all(is_apart) { &mut batch } else { &mut waiting }.push(gap);
        }
        waiting.into_iter().for_each(|gap| self.push(gap.square));
        batch
    }

    pub fn push(&mut self, square: Square) {
        self.pushed += 1;
        self.squares.insert((square.least().re().clone().into(), self.pushed), square);
    }

    /// Doubles the grid by adding twelve squares around it.
    fn grow(&mut self) {
        let half_side = self.whole.half_side;
        let places = [-3.0f64, -1.0, 1.0, 3.0];
        for place in places.into_iter().flat_map(|re| places.map(|im| (re, im))) {
            if place.0.abs().max(place.1.abs()) > 1.0 {
                self.push(self.whole.moved(half_side.shift(-1), place));
            }
        }
        self.whole.half_side = half_side.shift(1);
    }

    fn pop(&mut self) -> Option<Square> {
        loop {
            let edge = Ball::from(self.whole.half_side * Mag::new(GROWTH_SHARE));
            match self.squares.first_key_value() {
                Some(((least, _), _)) if least.as_float() < edge.re() => {
                    return self.squares.pop_first().map(|(_, square)| square);
                }
                _ => self.grow(),
            }
        }
    }

    /// Takes out the nearest gap, or returns `None` if everything is cleared up to the nearest
    /// junction.
    fn next_gap(&mut self) -> Option<Gap> {
        let mut cuts = 0;
        loop {
            let mut square = self.pop()?;
            if self.outer.as_ref().is_some_and(|outer| is_less(outer, &square.distance)) {
                self.push(square);
                return None;
            }
            if square.ball.upper() <= self.core || self.is_cleared(&mut square) {
                continue;
            }
            let radius =
                self.guide(&square, |_| true).map_or(self.core, |k| self.regions[k].disc.rad());
            if square.ball.rad() <= radius * Mag::new(SQUARE_SHARE) || cuts == MAX_CUTS {
                return Some(Gap { square, radius });
            }
            cuts += 1;
            for corner in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
                self.push(square.moved(square.half_side.shift(-1), corner));
            }
        }
    }

    /// Updates the square's list of near regions, and returns whether one of them clears it.
    fn is_cleared(&self, square: &mut Square) -> bool {
        let Square { ball, distance, near, seen, .. } = square;
        near.extend(std::mem::replace(seen, self.regions.len())..self.regions.len());
        near.retain(|&k| {
            let disc = &self.regions[k].disc;
            let reach = disc.rad() * Mag::new(NEAR_RADII + 1.0) + ball.rad().shift(1);
            disc.farthest(ball) <= reach
        });
        near.iter().any(|&k| self.regions[k].contains(ball, distance))
    }

    fn nearest(
        &self,
        among: impl Iterator<Item = usize>,
        square: &Square,
        serves: impl Fn(&Region) -> bool,
    ) -> Option<usize> {
        let waypoints =
            among.filter(|&k| self.regions[k].singular.is_none() && serves(&self.regions[k]));
        waypoints.min_by_key(|&k| {
            let disc = &self.regions[k].disc;
            disc.farthest(&square.ball).sub_down(disc.rad())
        })
    }

    /// The nearest suitable patch without a junction. Those near the square are tried first.
    fn guide(&self, square: &Square, serves: impl Fn(&Region) -> bool) -> Option<usize> {
        let near = self.nearest(square.near.iter().copied(), square, &serves);
        near.or_else(|| self.nearest(0..self.regions.len(), square, serves))
    }

    /// The nearest region from which a patch that clears this square can be reached. The first
    /// region is always suitable.
    pub fn source(&self, square: &Square) -> usize {
        self.guide(square, |region| region.is_reached_within(&square.distance)).unwrap_or(0)
    }

    /// A distance up to which everything is cleared, and which is less than that of every junction.
    pub fn cleared(&mut self) -> Mag {
        let gap = self.next_gap().map(|gap| gap.square.distance.lower());
        let least = gap.into_iter().chain(self.outer.as_ref().map(Ball::lower)).min();
        least.unwrap_or(Mag::ZERO).max(self.core)
    }
}
