//! Aberth's iteration on the secular equation `1 + sum of a_j / (x - b_j) = 0`. It only approximates, and
//! proves nothing.
//!
//! The equation has the polynomial's roots, and is better conditioned the nearer the nodes `b_j`
//! are to them, so it is formed anew in each round. This is the secular algorithm of MPSolve; see
//! its manual, "Running MPSolve". A sweep costs O(nodes²) operations on doubles.

use super::cloud::PLAIN_EXPONENT;
use crate::numbers::lanes::{Complexes, Vector, in_lanes, widest};
use crate::tuning::{
    MAX_SWEEPS, NODES_PER_BLOCK, NOISE_BITS, PARALLEL_NODES, PLAIN_WEIGHT_EXPONENT, POINTS_PER_TASK,
};
use crate::{Budget, Cloud, Result, Wide};
use rayon::prelude::*;

/// The displacement of each node, given the weights of the nodes. Any nodes that are not listed are assumed to
/// be roots already, so that they cancel from the equation.
pub(super) fn solve(nodes: &Cloud, weights: &[Wide], budget: &Budget) -> Result<Vec<Wide>> {
    let close = close_differences(nodes);
    let in_range = |x: &Wide, limit: i64| x.is_zero() || x.exponent().abs() < limit;
    let differences = close.iter().flatten().map(|pair| &pair.1);
    if nodes.rough.iter().chain(differences).all(|x| in_range(x, PLAIN_EXPONENT))
        && weights.iter().all(|x| in_range(x, PLAIN_WEIGHT_EXPONENT))
    {
        Equation::<Complexes>::new(&nodes.rough, weights, &close).solve(budget)
    } else {
        Equation::<Wide>::new(&nodes.rough, weights, &close).solve(budget)
    }
}

/// For each node, its differences from other nodes that cancel in doubles, in increasing order of their index.
fn close_differences(nodes: &Cloud) -> Vec<Vec<(usize, Wide)>> {
    let close_to =
        |i| nodes.cancelling(i).into_iter().map(|j| (j, nodes.difference(i, j))).collect();
    (0..nodes.rough.len()).into_par_iter().with_min_len(POINTS_PER_TASK).map(close_to).collect()
}

/// The secular equation. Its unknowns are the offsets of the roots from the nodes.
struct Equation<'a, T> {
    terms: Vec<Terms<T>>,
    /// The [`close_differences`].
    close: &'a [Vec<(usize, Wide)>],
}

/// A term of the equation in each lane. One without weight or offset adds nothing to any sum.
#[derive(Clone, Copy)]
struct Terms<T> {
    node: T,
    weight: T,
    offset: T,
}

/// The position of the node of an unused term, which is far from every root in the range of plain doubles.
fn far_away() -> Wide {
    Wide::new(1.0, 0.0).shift(2 * PLAIN_EXPONENT)
}

/// The sums over the other nodes `j` that a step at `x` takes.
#[derive(Clone, Copy)]
struct Sums<T> {
    /// Of `a_j / (x - b_j)`.
    value: T,
    /// Of their derivatives.
    slope: T,
    /// Of their moduli.
    size: T,
    /// Of `1 / (x - b_j) - 1 / (x - x_j)`, for the current roots `x_j`.
    repulsion: T,
}

impl<T: Vector> Sums<T> {
    /// Adds the terms whose nodes `b_j` satisfy `x - b_j = apart`.
    #[inline(always)]
    fn add(&mut self, terms: &Terms<T>, apart: T) {
        let inverse = apart.inv();
        let term = terms.weight * inverse;
        self.value = self.value + term;
        self.slope = self.slope - term * inverse;
        self.size = self.size.add_size(term);
        self.repulsion = self.repulsion + (inverse - (apart - terms.offset).inv());
    }
}

impl<'a, T: Vector> Equation<'a, T> {
    fn new(nodes: &[Wide], weights: &[Wide], close: &'a [Vec<(usize, Wide)>]) -> Self {
        let zero = T::all(Wide::ZERO);
        let unused = Terms { node: T::all(far_away()), weight: zero, offset: zero };
        let mut terms = vec![unused; nodes.len().div_ceil(T::LANES)];
        for (j, (&node, &weight)) in nodes.iter().zip(weights).enumerate() {
            terms[j / T::LANES].node.set(j % T::LANES, node);
            terms[j / T::LANES].weight.set(j % T::LANES, weight);
        }
        Self { terms, close }
    }

    fn term(&self, j: usize) -> Terms<Wide> {
        let Terms { node, weight, offset } = &self.terms[j / T::LANES];
        let lane = j % T::LANES;
        Terms { node: node.get(lane), weight: weight.get(lane), offset: offset.get(lane) }
    }

    /// Sweeps over the offsets that have not converged. Each block sees the earlier ones' results.
    fn solve(mut self, budget: &Budget) -> Result<Vec<Wide>> {
        let count = self.close.len();
        let mut active: Vec<usize> = (0..count).collect();
        let block_size = if count < PARALLEL_NODES { 1 } else { NODES_PER_BLOCK };
        let mut updates = Vec::new();
        for _ in 0..MAX_SWEEPS {
            budget.check(super::WHAT)?;
            let mut next = Vec::new();
            for block in active.chunks(block_size) {
                match block {
                    [i] => updates.push(self.aberth_step(*i)),
                    _ => updates.par_extend(block.par_iter().map(|&i| self.aberth_step(i))),
                }
                for (&i, update) in block.iter().zip(updates.drain(..)) {
                    self.terms[i / T::LANES].offset.set(i % T::LANES, update.offset);
                    next.extend((!update.has_converged).then_some(i));
                }
            }
            active = next;
        }
        Ok((0..count).map(|j| self.term(j).offset).collect())
    }

    /// With `d = x - b_i` and `t` the secular sum without its `i`-th term, `p` is `u = d*t + a_i`
    /// times the product of the other `x - b_j`.
    fn aberth_step(&self, i: usize) -> Update {
        let Terms { weight: a, offset: d, .. } = self.term(i);
        let sums = widest(
            #[inline(always)]
            || self.sums(i),
        );
        let one = Wide::new(1.0, 0.0);
        let t = one + sums.value.total();
        let u = d * t + a;
        let step = u * (t + d * sums.slope.total() + u * sums.repulsion.total()).inv();
        let noise = (d.abs() * (one + sums.size.total()).abs() + a.abs()).shift(-NOISE_BITS);
        let has_converged = u.abs() <= noise || step.is_zero();
        Update { offset: if has_converged { d } else { d - step }, has_converged }
    }

    #[inline(always)]
    fn sums(&self, i: usize) -> Sums<T> {
        let own = self.term(i);
        let (node, offset) = (T::all(own.node), T::all(own.offset));
        let zero = T::all(Wide::ZERO);
        let mut sums = Sums { value: zero, slope: zero, size: zero, repulsion: zero };
        let mut close = &self.close[i][..];
        let mut place = 0;
        while place < self.terms.len() {
            let next = close.first().map(|pair| pair.0 / T::LANES).unwrap_or(self.terms.len());
            let end = if place <= i / T::LANES { next.min(i / T::LANES) } else { next };
            for terms in &self.terms[place..end] {
                in_lanes();
                sums.add(terms, node - terms.node + offset);
            }
            if end < self.terms.len() {
                let (terms, difference) = self.corrected(i, end, &mut close);
                sums.add(&terms, difference + offset);
            }
            place = end + 1;
        }
        sums
    }

    /// The terms at `place` without the `i`-th, and the differences of node `i` from their nodes.
    /// Those that are at the front of `close` are taken from there.
    fn corrected(&self, i: usize, place: usize, close: &mut &[(usize, Wide)]) -> (Terms<T>, T) {
        let mut terms = self.terms[place];
        let own = self.term(i);
        let mut difference = T::all(own.node) - terms.node;
        while let [(j, exact), rest @ ..] = *close
            && j / T::LANES == place
        {
            difference.set(j % T::LANES, *exact);
            *close = rest;
        }
        if place == i / T::LANES {
            difference.set(i % T::LANES, far_away());
            terms.weight.set(i % T::LANES, Wide::ZERO);
            terms.offset.set(i % T::LANES, Wide::ZERO);
        }
        (terms, difference)
    }
}

/// The result of one Aberth step on an offset.
struct Update {
    offset: Wide,
    /// Whether the offset is as accurate as these weights allow.
    has_converged: bool,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numbers::lanes::LANES;
    use crate::testing::config;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn the_vectors_give_the_sums_of_one_term_at_a_time(
            draws in vec((prop::array::uniform4(-1.0..1.0), prop::bool::weighted(0.3)), 1..23),
        ) {
            let mut points: Vec<crate::Ball> = Vec::new();
            for &([re, im, ..], is_close) in &draws {
                let x = Wide::new(re, im).to_ball().with_bits(256);
                let beside_first = points.first().filter(|_| is_close).map(|first| first + &x.shift(-70));
                points.push(beside_first.unwrap_or(x).mid());
            }
            let nodes = Cloud::new(points);
            let weights: Vec<Wide> = draws.iter().map(|(x, _)| Wide::new(x[2], x[3])).collect();
            let close = close_differences(&nodes);
            let mut fast = Equation::<Complexes>::new(&nodes.rough, &weights, &close);
            for (j, weight) in weights.iter().enumerate() {
                fast.terms[j / LANES].offset.set(j % LANES, weight.shift(-72));
            }
            for i in 0..weights.len() {
                let zero = Wide::ZERO;
                let mut plain = Sums { value: zero, slope: zero, size: zero, repulsion: zero };
                for j in (0..weights.len()).filter(|&j| j != i) {
                    plain.add(&fast.term(j), nodes.difference(i, j) + fast.term(i).offset);
                }
                let sums = widest(#[inline(always)] || fast.sums(i));
                let noise = plain.size.abs().shift(-30);
                prop_assert!((sums.value.total() - plain.value).abs() <= noise);
                prop_assert!((sums.repulsion.total() - plain.repulsion).abs() <= noise);
                prop_assert!((sums.slope.total() - plain.slope).abs() <= plain.slope.abs().shift(-20));
                prop_assert_eq!(sums.value.re, fast.sums(i).value.re);
            }
        }
    }
}
