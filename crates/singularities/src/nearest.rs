//! Which point is the nearest to each, where several are about as near.

use crate::ties::{Axis, usual_precision_limit};
use crate::{Point, SingularSet};
use mpcore::{Ball, Budget, Cloud, Mag, Result};
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The proof depends on this: [`Point::room`] is within 0.01% of the least distance, and the discs and the
/// doubles add far less than the rest of this factor.
const RIVAL_FACTOR: f64 = 1.001;

/// Tuning only: the bits of the distances at which they are first compared.
const FIRST_BITS: u32 = 64;

/// Tuning only: the factor by which those rise while distances agree.
const PRECISION_GROWTH: u32 = 6;

/// No proof depends on this: it keeps the bits of a point above its room within a `u32`.
const MAX_LEADING_BITS: i64 = 1 << 27;

/// A point's index, or `None` for the centre.
type Neighbour = Option<usize>;

/// A point, and the neighbours that may be the nearest to it.
struct Contest {
    index: usize,
    rivals: Vec<Neighbour>,
}

impl SingularSet {
    /// For each point, the index of the nearest other one; `None` if the centre is nearer.
    ///
    /// Unlike [`Point::nearest`] it refines the points until the others are proved to be farther. Distances that
    /// still agree to 600 digits, or more on a curve with long coefficients, count as equal.
    ///
    /// ```
    /// use mpcore::{Budget, Centre};
    /// let (curve, budget) = ("w^2 = (z - 10)*(z - 11)*(z - 9 - 1/10^16)".parse()?, Budget::default());
    /// let set = singularities::locate(&curve, &Centre::default(), &budget)?;
    /// assert_eq!(set.nearest_neighbours(&budget)?, [Some(1), Some(0), Some(1)]);
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn nearest_neighbours(&self, budget: &Budget) -> Result<Vec<Option<usize>>> {
        let cloud = Cloud::new(self.points.iter().map(|point| point.disc.clone()).collect());
        let contest = |index| Contest { index, rivals: self.rivals(index, &cloud) };
        let mut contests: Vec<Contest> =
            (0..self.points.len()).into_par_iter().map(contest).collect();
        let limit = usual_precision_limit(self);
        let higher = |&bits: &u32| (bits < limit).then(|| limit.min(bits * PRECISION_GROWTH));
        for bits in std::iter::successors(Some(FIRST_BITS), higher) {
            let open = contests.iter_mut().filter(|contest| contest.rivals.len() > 1);
            self.compare(open.collect(), bits, budget)?;
        }
        Ok(contests.iter().map(|contest| contest.rivals[0]).collect())
    }

    /// The neighbours that may be the nearest, from the one that seemed so. Of two that are proved equally
    /// near, only the first is kept.
    fn rivals(&self, index: usize, cloud: &Cloud) -> Vec<Neighbour> {
        let point = &self.points[index];
        let reach = point.room * Mag::new(RIVAL_FACTOR);
        let is_near =
            |&other: &usize| other != index && cloud.difference(index, other).abs() <= reach;
        let centre = (self.rings[point.ring - 1].distance.lower() <= reach).then_some(None);
        let mut rivals = vec![point.nearest];
        for other in centre.into_iter().chain((0..self.points.len()).filter(is_near).map(Some)) {
            let is_tied =
                |(a, b)| self.are_mirrored(index, [a, b]) || self.are_rotated(index, [a, b]);
            let is_as_near =
                |known: &Neighbour| *known == other || known.zip(other).is_some_and(is_tied);
            if !rivals.iter().any(is_as_near) {
                rivals.push(other);
            }
        }
        rivals
    }

    /// `true` proves that a singular point in `ball` is the one of this index.
    fn singles_out(&self, ball: &Ball, index: usize) -> bool {
        ball.farthest(&self.points[index].disc) < self.points[index].room
    }

    /// `true` proves that the two points are each other's images in an axis on which point `index` lies.
    fn are_mirrored(&self, index: usize, [a, b]: [usize; 2]) -> bool {
        let maps = |axis: Axis, from: usize, to: usize| {
            let Point { disc, factor, .. } = &self.points[from];
            self.singles_out(&axis.reflect(disc), to)
                && self.factors[*factor].polynomial.is_symmetric(axis == Axis::Imaginary)
        };
        [Axis::Real, Axis::Imaginary]
            .into_iter()
            .any(|axis| maps(axis, index, index) && maps(axis, a, b))
    }

    /// `true` proves that the two points are point `index` turned by one angle, in either sense. A factor in `z^k`
    /// keeps its roots under a `k`-th of a turn.
    fn are_rotated(&self, index: usize, [a, b]: [usize; 2]) -> bool {
        let Point { disc, factor, .. } = &self.points[index];
        let order = self.factors[*factor].polynomial.stride() as u32;
        let angle = self.points[a].disc.to_wide().arg() - disc.to_wide().arg();
        let steps = (angle * f64::from(order) / TAU).round() as i64;
        let turned = |steps| disc * &Ball::root_of_unity(steps, order, disc.bits().max(FIRST_BITS));
        self.singles_out(&turned(steps), a) && self.singles_out(&turned(-steps), b)
    }

    /// Drops the rivals that distances of about `bits` show to be farther than another. A point is refined once.
    fn compare(&self, contests: Vec<&mut Contest>, bits: u32, budget: &Budget) -> Result<()> {
        let mut needed = vec![false; self.points.len()];
        let mut leading = 0;
        for Contest { index, rivals } in contests.iter().map(|contest| &**contest) {
            rivals.iter().flatten().chain([index]).for_each(|&own| needed[own] = true);
            let Point { disc, room, .. } = &self.points[*index];
            leading = leading.max(disc.upper().exponent().saturating_sub(room.exponent()));
        }
        if contests.is_empty() {
            return Ok(());
        }
        let bits = bits.saturating_add(leading.min(MAX_LEADING_BITS) as u32);
        // A cap on the precision is for the answer's proof, and an exact tie would always run into it.
        let budget = &budget.with_max_bits(budget.max_bits().max(bits.saturating_mul(4)));
        let refine = |(index, &is_needed): (usize, &bool)| {
            budget.check("which singular point is the nearest to another")?;
            if is_needed { self.refine(index, bits, budget) } else { Ok(Ball::zero(FIRST_BITS)) }
        };
        let places: Vec<Ball> = needed.par_iter().enumerate().map(refine).collect::<Result<_>>()?;
        let centre = self.centre.approximate(bits, budget)?;
        for Contest { index, rivals } in contests {
            let distance = |rival: &Neighbour| {
                (rival.map_or(&centre, |own| &places[own]) - &places[*index]).abs()
            };
            let distances: Vec<Ball> = rivals.iter().map(distance).collect();
            let is_farther = |own: &Ball| {
                distances.iter().any(|other| other.re() < own.re() && !other.overlaps(own))
            };
            let mut verdicts = distances.iter().map(is_farther);
            rivals.retain(|_| verdicts.next() == Some(false));
        }
        Ok(())
    }
}
