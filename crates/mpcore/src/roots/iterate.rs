//! The second phase of root isolation: moving the nodes until their discs are proved.
//!
//! Each round evaluates the polynomial at each node, at the precision which that node needs. It passes the
//! Weierstrass corrections to [`secular`], which moves the nodes using only doubles. A round costs O(degree²).
//! Nothing here is trusted: [`GershgorinRow`] proves the result.

use super::evaluate::Evaluator;
use super::fixed::{self, DIGIT_BITS};
use super::start::Coefficients;
use super::validate::GershgorinRow;
use super::{WHAT, secular};
use crate::tuning::{
    HORNER_STEPS_PER_TASK, MAX_FORESEEN_BITS, NODE_GUARD_BITS, SHORT_SEPARATION_BITS,
    SHORT_STEP_BITS, TOLERANCE_BITS, VALUE_ACCURACY,
};
use crate::{Ball, Budget, Cause, Cloud, Error, Mag, Result, Wide};
use rayon::prelude::*;
use std::collections::btree_map::{BTreeMap, Entry};

/// This limit keeps the precision of a node within a `u32`.
const MAX_NODE_BITS: i64 = 1 << 26;

/// The state of the iteration, with one approximation, or node, for each root.
pub(super) struct Iteration<'a> {
    coefficients: &'a dyn Fn(u32) -> Result<Vec<Ball>>,
    budget: &'a Budget,
    lead: Wide,
    nodes: Cloud,
    evaluations: Vec<Evaluation>,
    /// The polynomial at each precision in use.
    evaluators: BTreeMap<u32, Evaluator<'a>>,
}

/// The polynomial's value at one node.
#[derive(Clone)]
struct Evaluation {
    bits: u32,
    /// `None` once the node has moved.
    value: Option<Ball>,
}

impl<'a> Iteration<'a> {
    pub fn new(
        coefficients: &'a dyn Fn(u32) -> Result<Vec<Ball>>,
        first: &Coefficients,
        nodes: Cloud,
        budget: &'a Budget,
    ) -> Self {
        let bits = first.bits;
        Self {
            coefficients,
            budget,
            lead: first.balls[first.degree()].to_wide(),
            evaluations: vec![Evaluation { bits, value: None }; nodes.points.len()],
            nodes,
            evaluators: BTreeMap::from([(bits, Evaluator::of_balls(first.balls.clone(), bits))]),
        }
    }

    /// Evaluates and moves the nodes until Gershgorin's discs around them isolate the roots, with
    /// radii below `2^-separation_bits` of their distances.
    pub fn run(mut self, rounds: u32, separation_bits: i64) -> Result<Vec<Ball>> {
        let degree = self.evaluations.len();
        for round in 0..rounds {
            self.budget.check(WHAT)?;
            let rows = GershgorinRow::all(&self.nodes, self.lead, separation_bits);
            self.evaluate(&rows)?;
            let values: Vec<&Ball> = self.evaluations.iter().flat_map(|at| &at.value).collect();
            let moving: Vec<usize> =
                (0..degree).filter(|&i| !rows[i].is_isolated(values[i])).collect();
            let bits = self.evaluators.keys().last();
            tracing::trace!(degree, round, moving = moving.len(), bits, "roots");
            if moving.is_empty() {
                let disc = |(i, node): (usize, Ball)| node.widen(rows[i].radius(values[i]));
                return Ok(self.nodes.points.into_iter().enumerate().map(disc).collect());
            }
            let weights: Vec<Wide> =
                moving.iter().map(|&i| rows[i].correction(values[i])).collect();
            let steps = secular::solve(&self.nodes.subset(&moving), &weights, self.budget)?;
            let mut points = self.nodes.points;
            for (&i, step) in moving.iter().zip(steps) {
                points[i] = moved(&points[i], i, step, rows[i].separation, self.budget)?;
                self.evaluations[i].value = None;
            }
            self.nodes = Cloud::new(points);
        }
        Err(Error::Undecided(WHAT.into(), Cause::Precision))
    }

    /// Gives each node a value that isolates its root, or is accurate enough to move it by.
    fn evaluate(&mut self, rows: &[GershgorinRow]) -> Result<()> {
        let budget = self.budget;
        loop {
            let mut done = true;
            for (at, row) in self.evaluations.iter_mut().zip(rows) {
                if at.value.as_ref().is_some_and(|value| suffices(value, row)) {
                    continue;
                }
                if at.value.take().is_some() {
                    at.bits = budget.raise(at.bits, WHAT)?;
                }
                if let Entry::Vacant(entry) = self.evaluators.entry(at.bits) {
                    entry.insert(Evaluator::of_balls((self.coefficients)(at.bits)?, at.bits));
                }
                done = false;
            }
            if done {
                return Ok(());
            }
            let evaluators = &self.evaluators;
            let nodes = self.evaluations.par_iter_mut().zip(&self.nodes.points).zip(rows);
            nodes.with_min_len(HORNER_STEPS_PER_TASK / rows.len()).try_for_each(
                |((at, node), row)| {
                    at.value.get_or_insert_with(|| value(&evaluators[&at.bits], node, row, budget));
                    budget.check(WHAT)
                },
            )?;
        }
    }
}

/// The absolute error that is acceptable in a value, however small the value is.
fn tolerance(row: &GershgorinRow) -> Mag {
    row.isolating_value().shift(-TOLERANCE_BITS)
}

fn suffices(value: &Ball, row: &GershgorinRow) -> bool {
    value.accuracy() >= VALUE_ACCURACY || value.rad() <= tolerance(row) || row.is_isolated(value)
}

/// An enclosure of the value at a node. It is the whole plane if a higher precision is certain to be needed.
fn value(evaluator: &Evaluator, node: &Ball, row: &GershgorinRow, budget: &Budget) -> Ball {
    let bits = evaluator.bits();
    let falls_short = |needed: i64| needed > i64::from(bits);
    if bits < MAX_FORESEEN_BITS.min(budget.max_bits())
        && evaluator.bits_needed(node, tolerance(row)).is_some_and(falls_short)
    {
        return Ball::zero(bits).widen(Mag::INFINITY);
    }
    evaluator.value(node, tolerance(row))
}

/// Moves node `i` by `step`, and rounds it to a suitable precision. `separation` is its distance from the
/// nearest node.
fn moved(node: &Ball, i: usize, step: Wide, separation: Mag, budget: &Budget) -> Result<Ball> {
    let rough = node.to_wide();
    // The weights of coinciding nodes are undefined, so each is perturbed in a different direction.
    let nudge = || Wide::polar(rough.abs().shift(1 - i64::from(node.bits())), i as f64);
    let step = if separation.is_zero() { nudge() } else { step };
    let needed_bits = if step.is_zero() || separation.is_zero() {
        node.bits()
    } else {
        (rough.exponent() - step.abs().min(separation).exponent()).clamp(0, MAX_NODE_BITS) as u32
    };
    if needed_bits > budget.max_bits() {
        return Err(Error::Undecided(WHAT.into(), Cause::Precision));
    }
    let bits = needed_bits + NODE_GUARD_BITS;
    let moved = (&node.with_bits(bits + DIGIT_BITS as u32) + &step.to_ball()).mid();
    // Evaluation is cheaper at nodes of low precision, which suffice until the steps or the gaps become
    // smaller.
    let stays_short = needed_bits < SHORT_STEP_BITS
        && separation.exponent() > rough.exponent() - SHORT_SEPARATION_BITS;
    Ok(fixed::round(&moved, if stays_short { 1 } else { bits.div_ceil(DIGIT_BITS as u32) }))
}
