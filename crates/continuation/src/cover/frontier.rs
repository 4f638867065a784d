//! The part of the plane that no patch clears yet, nearest to the centre first.
//!
//! It is kept as squares of the checker's own grid, each taken to be a little larger than the checker
//! takes it, so the checker never has to cut them finer. All points here are offsets from the centre.

use crate::precision::GUARD_BITS;
use crate::route::length;
use mpcore::rug::float::OrdFloat;
use mpcore::{Ball, Mag, Wide};
use std::collections::BTreeMap;

/// Tuning only: the radius of the ball that stands for a square, in half sides. It is over `sqrt(2)`.
const BALL_IN_HALF_SIDES: f64 = 1.5;
/// Tuning only: a square is cut until its ball is this share of the nearest patch's radius.
const SQUARE_SHARE: f64 = 1.0 / 6.0;
/// Tuning only: a patch is near to a square within this many radii.
const NEAR_RADII: f64 = 1.5;
/// Tuning only: the most squares that are cut for one gap. Along an edge that touches the frontier, they multiply.
const MAX_CUTS: usize = 4096;
/// Tuning only: the grid grows once the frontier is this share of the way to its edge.
const GROWTH_SHARE: f64 = 0.7;

/// Whether the real part of `a` is surely under that of `b`.
pub(super) fn is_less(a: &Ball, b: &Ball) -> bool {
    a.re() < b.re() && !a.overlaps(b)
}

/// What a patch clears: the points of its disc that are farther than `beyond`, or all of them.
pub(super) struct Region {
    pub disc: Ball,
    pub beyond: Option<Ball>,
    /// Whether paths may go on from it, as they may not from a junction's.
    pub is_waypoint: bool,
}

impl Region {
    /// Whether the ways to it stay nearer than `distance`.
    pub fn is_inside(&self, distance: &Ball) -> bool {
        self.beyond.as_ref().is_none_or(|way| is_less(way, distance))
    }
}

#[derive(Clone)]
pub(super) struct Square {
    pub ball: Ball,
    /// The distances of its points from the centre.
    pub distance: Ball,
    half_side: Mag,
    /// The regions near to it, among the first `seen`.
    near: Vec<usize>,
    seen: usize,
}

impl Square {
    /// The least distance of its points.
    pub fn least(&self) -> Ball {
        (&self.distance - &length(self.ball.rad())).mid()
    }

    /// The square of this size whose middle is so many half sides from this one's.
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
    /// The radius to expect of a patch there.
    pub radius: Mag,
}

pub(super) struct Frontier {
    /// The radius of the core, which is clear.
    core: Mag,
    /// The square that all the others make up.
    whole: Square,
    /// By their least distances, and then the order in which they came.
    squares: BTreeMap<(OrdFloat, usize), Square>,
    pushed: usize,
    pub regions: Vec<Region>,
    /// The distance of the nearest junction, beyond which nothing has to be cleared.
    pub outer: Option<Ball>,
}

impl Frontier {
    pub fn new(core: Mag) -> Self {
        let zero = Ball::zero(GUARD_BITS);
        // A square that lies in the core.
        let half_side = Mag::pow2(core.exponent() - 2);
        let whole = Square { ball: zero.clone(), distance: zero, half_side, near: vec![], seen: 0 };
        Self { core, whole, squares: BTreeMap::new(), pushed: 0, regions: Vec::new(), outer: None }
    }

    pub fn push(&mut self, square: Square) {
        self.pushed += 1;
        self.squares.insert((square.least().re().clone().into(), self.pushed), square);
    }

    /// Doubles the grid, by the twelve squares around it.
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
            let edge = length(self.whole.half_side * Mag::new(GROWTH_SHARE));
            match self.squares.first_key_value() {
                Some(((least, _), _)) if least.as_float() < edge.re() => {
                    return self.squares.pop_first().map(|(_, square)| square);
                }
                _ => self.grow(),
            }
        }
    }

    /// Takes out the nearest gap; `None` if all is cleared up to the nearest junction.
    pub fn next_gap(&mut self) -> Option<Gap> {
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

    /// Brings the square's near regions up to date, and looks whether one clears it.
    fn is_cleared(&self, square: &mut Square) -> bool {
        let Square { ball, distance, near, seen, .. } = square;
        near.extend(std::mem::replace(seen, self.regions.len())..self.regions.len());
        near.retain(|&k| {
            let disc = &self.regions[k].disc;
            let reach = disc.rad() * Mag::new(NEAR_RADII + 1.0) + ball.rad().shift(1);
            disc.farthest(ball) <= reach
        });
        let clears = |region: &Region| region.disc.contains(ball) && region.is_inside(distance);
        near.iter().any(|&k| clears(&self.regions[k]))
    }

    fn nearest(
        &self,
        among: impl Iterator<Item = usize>,
        square: &Square,
        serves: impl Fn(&Region) -> bool,
    ) -> Option<usize> {
        let waypoints = among.filter(|&k| self.regions[k].is_waypoint && serves(&self.regions[k]));
        waypoints.min_by_key(|&k| {
            let disc = &self.regions[k].disc;
            disc.farthest(&square.ball).sub_down(disc.rad())
        })
    }

    /// The nearest waypoint that serves: among those near the square, or else among all.
    fn guide(&self, square: &Square, serves: impl Fn(&Region) -> bool) -> Option<usize> {
        let near = self.nearest(square.near.iter().copied(), square, &serves);
        near.or_else(|| self.nearest(0..self.regions.len(), square, serves))
    }

    /// The nearest region from which a patch that clears this square can be reached. The first always is one.
    pub fn source(&self, square: &Square) -> usize {
        self.guide(square, |region| region.is_inside(&square.distance)).unwrap_or(0)
    }

    /// A distance out to which all is cleared, short of every junction.
    pub fn cleared(&mut self) -> Mag {
        let gap = self.next_gap().map(|gap| gap.square.distance.lower());
        let least = gap.into_iter().chain(self.outer.as_ref().map(Ball::lower)).min();
        least.unwrap_or(Mag::ZERO).max(self.core)
    }
}
