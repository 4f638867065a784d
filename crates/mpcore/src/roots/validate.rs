//! The proof of root isolation, by Gershgorin's theorem.
//!
//! For distinct nodes `b_i` and Weierstrass corrections `a_i = p(b_i) / (lead * product of
//! (b_i - b_j))`, the roots of `p` are the eigenvalues of `diag(b) - a * (1, ..., 1)`. Let `s_j` be
//! at most the distance from `b_j` to any other node, and each `|a_j|` below `s_j / 8n`.
//!
//! Scale row `i` of that matrix down by `n`, and column `i` up. Gershgorin's disc of row `i` then lies
//! within `2 |a_i|` of `b_i`, and that of another row within `2n |a_j| < s_j / 4` of `b_j`. The first
//! meets no other, so it holds exactly one root.

use crate::tuning::POINTS_PER_TASK;
use crate::{Ball, Cloud, Mag, Wide};
use rayon::prelude::*;

/// The proof depends on this: a disc is accepted only if its radius is below `2^-SEPARATION_BITS` times the
/// distance to the nearest other node.
pub(super) const SEPARATION_BITS: i64 = 24;

/// The proof depends on this: up to this degree, such a radius puts `|a_j|` below `s_j / 8n`.
pub(super) const MAX_DEGREE: usize = 1 << (SEPARATION_BITS - 2);

/// The proof depends on this: the radius in units of the computed `|a_i|`. Half of it covers the
/// relative errors of the lead and the differences, which sum to less than 1/4.
const RADIUS_FACTOR: f64 = 4.0;

/// The quantities in the Gershgorin disc of one node that depend on the other nodes.
pub(super) struct GershgorinRow {
    /// The leading coefficient times the product of the node's differences from them.
    denominator: Wide,
    /// A lower bound on the least of those differences.
    pub separation: Mag,
    /// A disc is accepted if its radius is less than this.
    limit: Mag,
}

impl GershgorinRow {
    /// The row of each node, for radii below `2^-separation_bits` of the separations. Costs
    /// O(degree²) operations on doubles.
    pub fn all(nodes: &Cloud, lead: Wide, separation_bits: i64) -> Vec<Self> {
        let indices = (0..nodes.points.len()).into_par_iter().with_min_len(POINTS_PER_TASK);
        indices.map(|i| Self::new(nodes, i, lead, separation_bits.max(SEPARATION_BITS))).collect()
    }

    fn new(nodes: &Cloud, i: usize, lead: Wide, separation_bits: i64) -> Self {
        let (product, least) = nodes.product_of_differences(i);
        let denominator = lead * product;
        let separation = match nodes.points.len() {
            _ if denominator.is_zero() => Mag::ZERO,
            1 if nodes.rough[i].is_zero() => Mag::ONE,
            1 => nodes.rough[i].abs(),
            // Halving allows for the error of the difference.
            _ => least.shift(-1),
        };
        Self { denominator, separation, limit: separation.shift(-separation_bits) }
    }

    /// The Weierstrass correction, given the polynomial's value at the node.
    pub fn correction(&self, value: &Ball) -> Wide {
        value.to_wide() * self.denominator.inv()
    }

    /// The radius of the disc, given the polynomial's value at the node.
    pub fn radius(&self, value: &Ball) -> Mag {
        value.upper() * Mag::new(RADIUS_FACTOR) / self.denominator.abs()
    }

    /// Approximately the largest value of the polynomial for which the disc is accepted.
    pub fn isolating_value(&self) -> Mag {
        self.limit * self.denominator.abs() / Mag::new(RADIUS_FACTOR)
    }

    /// Whether the disc is small enough. If all are, each isolates a root.
    pub fn is_isolated(&self, value: &Ball) -> bool {
        self.radius(value) < self.limit
    }
}
