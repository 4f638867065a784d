//! The nearest neighbour of each point, decided rigorously where several are almost equally near.

use crate::ties::{Axis, usual_precision_limit};
use crate::{Point, SingularSet, tuning};
use mpcore::{Ball, Budget, Cloud, Mag, Result};
use rayon::prelude::*;
use std::f64::consts::TAU;

/// Every point within this factor of [`Point::room`] is a candidate. The proof needs it to cover
/// the 0.01% by which `room` may underestimate the least distance, and the far smaller errors of
/// the discs and of the doubles.
const CANDIDATE_FACTOR: f64 = 1.001;

/// A point's index, or `None` for the centre.
type Neighbour = Option<usize>;

impl SingularSet {
    /// For each point, the index of the nearest other point, or `None` if the centre is nearer.
    ///
    /// Unlike [`Point::nearest`], this refines the points until all others are proved to be
    /// farther. Distances count as equal if they still agree to 600 digits, or to more on a curve
    /// with large coefficients.
    ///
    /// ```
    /// use mpcore::{Budget, Centre};
    /// let (curve, budget) = ("w^2 = (z - 10)*(z - 11)*(z - 9 - 1/10^16)".parse()?, Budget::default());
    /// let set = singularities::locate(&curve, &Centre::default(), &budget)?;
    /// assert_eq!(set.nearest_neighbours(&budget)?, [Some(1), Some(0), Some(1)]);
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn nearest_neighbours(&self, budget: &Budget) -> Result<Vec<Option<usize>>> {
        let cloud = Cloud::new(self.discs());
        let of_point = |index| self.candidates(index, &cloud);
        let mut candidates: Vec<_> = (0..self.points.len()).into_par_iter().map(of_point).collect();
        let limit = usual_precision_limit(self);
        let higher = |&bits: &u32| {
            (bits < limit).then(|| limit.min(bits * tuning::NEIGHBOUR_PRECISION_GROWTH))
        };
        for bits in std::iter::successors(Some(tuning::FIRST_NEIGHBOUR_BITS), higher) {
            self.compare(&mut candidates, bits, budget)?;
        }
        Ok(candidates.iter().map(|own| own[0]).collect())
    }

    /// The candidates for the nearest neighbour of a point, starting with [`Point::nearest`]. Of
    /// two that are proved to be equally near, only the first is kept.
    fn candidates(&self, index: usize, cloud: &Cloud) -> Vec<Neighbour> {
        let point = &self.points[index];
        let radius = point.room * Mag::new(CANDIDATE_FACTOR);
        let is_near =
            |&other: &usize| other != index && cloud.difference(index, other).abs() <= radius;
        let centre = (self.rings[point.ring - 1].distance.lower() <= radius).then_some(None);
        let mut candidates = vec![point.nearest];
        for other in centre.into_iter().chain((0..self.points.len()).filter(is_near).map(Some)) {
            let is_tied =
                |(a, b)| self.are_mirrored(index, [a, b]) || self.are_rotated(index, [a, b]);
            let is_as_near =
                |known: &Neighbour| *known == other || known.zip(other).is_some_and(is_tied);
            if !candidates.iter().any(is_as_near) {
                candidates.push(other);
            }
        }
        candidates
    }

    /// `true` proves that any singular point in `ball` is point `index`.
    fn isolates(&self, ball: &Ball, index: usize) -> bool {
        ball.farthest(&self.points[index].disc) < self.points[index].room
    }

    /// `true` proves that the two points are each other's images in an axis on which point `index`
    /// lies.
    fn are_mirrored(&self, index: usize, [a, b]: [usize; 2]) -> bool {
        let maps = |axis: Axis, from: usize, to: usize| {
            let Point { disc, factor, .. } = &self.points[from];
            self.isolates(&axis.reflect(disc), to)
                && self.factors[*factor].polynomial.is_symmetric(axis == Axis::Imaginary)
        };
        [Axis::Real, Axis::Imaginary]
            .into_iter()
            .any(|axis| maps(axis, index, index) && maps(axis, a, b))
    }

    /// `true` proves that the two points are the images of point `index` under rotations by
    /// opposite angles. The roots of a polynomial in `z^k` are invariant under rotation by
    /// `2*pi/k`.
    fn are_rotated(&self, index: usize, [a, b]: [usize; 2]) -> bool {
        let Point { disc, factor, .. } = &self.points[index];
        let order = self.factors[*factor].polynomial.stride() as u32;
        let angle = self.points[a].disc.to_wide().arg() - disc.to_wide().arg();
        let steps = (angle * f64::from(order) / TAU).round() as i64;
        let rotated = |steps| {
            disc * &Ball::root_of_unity(steps, order, disc.bits().max(tuning::FIRST_NEIGHBOUR_BITS))
        };
        self.isolates(&rotated(steps), a) && self.isolates(&rotated(-steps), b)
    }

    /// Removes the candidates that distances computed to about `bits` bits prove to be farther than
    /// another. `all` has the candidates of each point. Each point is refined only once.
    fn compare(&self, all: &mut [Vec<Neighbour>], bits: u32, budget: &Budget) -> Result<()> {
        let open = Vec::from_iter(all.iter_mut().enumerate().filter(|(_, own)| own.len() > 1));
        let above = |point: &Point| point.bits_above_separation(&point.disc);
        let leading = open.iter().map(|(index, _)| above(&self.points[*index])).max();
        let Some(leading) = leading else { return Ok(()) };
        let mut needed = vec![false; self.points.len()];
        for (index, candidates) in &open {
            candidates.iter().flatten().chain([index]).for_each(|&own| needed[own] = true);
        }
        let bits = bits.saturating_add(leading);
        // The budget's precision limit is meant for the proof of the answer. An exact tie would
        // always exceed it, so it is raised here.
        let budget = &budget.with_max_bits(budget.max_bits().max(bits.saturating_mul(4)));
        let refine = |(index, &is_needed): (usize, &bool)| {
            budget.check("which singular point is the nearest to another")?;
            if is_needed {
                self.refine(index, bits, budget)
            } else {
                Ok(Ball::zero(tuning::FIRST_NEIGHBOUR_BITS))
            }
        };
        let places: Vec<Ball> = needed.par_iter().enumerate().map(refine).collect::<Result<_>>()?;
        let centre = self.centre.approximate(bits, budget)?;
        for (index, candidates) in open {
            let distance = |candidate: &Neighbour| {
                (candidate.map_or(&centre, |own| &places[own]) - &places[index]).abs()
            };
            let distances: Vec<Ball> = candidates.iter().map(distance).collect();
            let is_farther = |own: &Ball| {
                distances.iter().any(|other| other.re() < own.re() && !other.overlaps(own))
            };
            let mut verdicts = distances.iter().map(is_farther);
            candidates.retain(|_| verdicts.next() == Some(false));
        }
        Ok(())
    }
}
