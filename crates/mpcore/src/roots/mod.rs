//! Certified roots of polynomials.
//!
//! For distinct nodes `b_i` and weights `a_i = p(b_i) / (lead * product of (b_i - b_j))`, the roots
//! of `p` are the eigenvalues of `diag(b) - a * (1, ..., 1)`. Gershgorin's theorem then proves:
//! if the discs of radius `n |a_i|` around the nodes are disjoint, each holds exactly one root.
//! The weights also let [`secular`] move the nodes in doubles alone.

mod limbs;
mod secular;

use crate::{Ball, Budget, Cloud, Error, Mag, Result, Wide};
use limbs::Table;
use rayon::prelude::*;
use std::collections::BTreeMap;

const WHAT: &str = "the isolation of the roots of a polynomial";

/// A disc is final once its radius is below `2^-TIGHT` of the distance to the next node.
const TIGHT: i64 = 24;

/// Disjoint discs with exactly one root in each, and no root outside them.
///
/// `coefficients(bits)` gives balls, constant term first, around the coefficients of one
/// squarefree polynomial of fixed degree; they must shrink as `bits` grows. Each radius is less
/// than `2^-24` of the distance to the next disc. The cost is quadratic in the degree, times the
/// few rounds that the polynomial's conditioning asks for.
///
/// ```
/// use mpcore::{Ball, Budget, Poly, isolate_roots};
/// let p = Poly::from_integers(&[-6, 11, -6, 1]);
/// let discs = isolate_roots(&|bits| Ok(p.to_balls(bits)), &Budget::default())?;
/// for root in 1..=3 {
///     assert_eq!(discs.iter().filter(|disc| disc.contains(&Ball::integer(root, 53))).count(), 1);
/// }
/// # Ok::<(), mpcore::Error>(())
/// ```
pub fn isolate_roots(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    budget: &Budget,
) -> Result<Vec<Ball>> {
    isolate_roots_near(coefficients, &[], budget)
}

/// As [`isolate_roots`], starting from the midpoints of `guesses` if there is one for each root.
/// A good guess leads to the disc in the same place of the answer; a bad one only costs time.
pub fn isolate_roots_near(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    guesses: &[Ball],
    budget: &Budget,
) -> Result<Vec<Ball>> {
    let (bits, first) = budget.climb(128, WHAT, |bits| {
        let balls = coefficients(bits)?;
        if balls.last().is_none_or(Ball::is_zero) {
            return Err(Error::Invalid("a polynomial's leading coefficient is zero".into()));
        }
        Ok((balls[balls.len() - 1].accuracy() > 50.min(i64::from(bits) - 8))
            .then_some((bits, balls)))
    })?;
    let (degree, lead) = (first.len() - 1, first[first.len() - 1].to_wide());
    let mut cloud = Cloud::new(if guesses.len() == degree {
        guesses.iter().map(Ball::mid).collect()
    } else {
        starting_points(&first)
    });
    let mut tables = BTreeMap::from([(bits, Table::new(first, bits))]);
    let mut nodes = vec![Node { bits, value: None }; degree];
    for round in 0.. {
        budget.check(WHAT)?;
        let spans: Vec<(Wide, Mag)> =
            (0..degree).into_par_iter().with_min_len(32).map(|i| span(&cloud, i, lead)).collect();
        // The lead and the differences have relative errors that sum to less than 1/4 for any
        // degree below 2^27, which the factor 2 covers.
        let radius = |i: usize, value: &Ball| {
            value.upper() * Mag::new(2.0 * degree as f64) / spans[i].0.abs()
        };
        let is_final = |i: usize, value: &Ball| radius(i, value) < spans[i].1.shift(-TIGHT);
        let usable = |i: usize, value: &Ball| value.accuracy() >= 44 || is_final(i, value);
        loop {
            let pending =
                |i: usize, node: &Node| node.value.as_ref().is_none_or(|value| !usable(i, value));
            let mut done = true;
            for (_, node) in nodes.iter_mut().enumerate().filter(|(i, node)| pending(*i, node)) {
                if node.value.take().is_some() {
                    node.bits = budget.raise(node.bits, WHAT)?;
                }
                if let std::collections::btree_map::Entry::Vacant(entry) = tables.entry(node.bits) {
                    entry.insert(Table::new(coefficients(node.bits)?, node.bits));
                }
                done = false;
            }
            if done {
                break;
            }
            nodes.par_iter_mut().zip(&cloud.points).with_min_len(16).try_for_each(
                |(node, point)| {
                    node.value.get_or_insert_with(|| tables[&node.bits].value(point));
                    budget.check(WHAT)
                },
            )?;
        }
        let values: Vec<&Ball> = nodes.iter().flat_map(|node| &node.value).collect();
        let moving: Vec<usize> = (0..degree).filter(|&i| !is_final(i, values[i])).collect();
        tracing::trace!(degree, round, moving = moving.len(), bits = tables.keys().last(), "roots");
        if moving.is_empty() {
            return Ok(cloud
                .points
                .into_iter()
                .enumerate()
                .map(|(i, point)| point.widen(radius(i, values[i])))
                .collect());
        }
        let weights: Vec<Wide> =
            moving.iter().map(|&i| values[i].to_wide() * spans[i].0.inv()).collect();
        for (&i, step) in moving.iter().zip(secular::solve(&cloud, &moving, &weights, budget)?) {
            // Two nodes that coincide have no weights; a nudge of its own parts each from the other.
            let nudge = || {
                Wide::polar(
                    cloud.rough[i].abs().shift(1 - i64::from(cloud.points[i].bits())),
                    i as f64,
                )
            };
            let step = if spans[i].1.is_zero() { nudge() } else { step };
            let depth = (cloud.rough[i].exponent() - step.abs().min(spans[i].1).exponent())
                .clamp(0, 1 << 26);
            let depth = if step.is_zero() || spans[i].1.is_zero() {
                cloud.points[i].bits()
            } else {
                depth as u32
            };
            if depth > budget.max_bits() {
                return Err(Error::Undecided(WHAT.into(), crate::Cause::Precision));
            }
            let moved = (&cloud.points[i].with_bits((depth + 50).next_multiple_of(64))
                + &step.to_ball())
                .mid();
            // Short nodes are cheap to evaluate at, and do until the steps or the gaps get finer.
            let coarse = depth < 54 && spans[i].1.exponent() > cloud.rough[i].exponent() - 24;
            cloud.points[i] = if coarse { limbs::shorten(&moved) } else { moved };
            cloud.rough[i] = cloud.points[i].to_wide();
            nodes[i].value = None;
        }
        // A round gains bits on every cluster, so more rounds than bits means no convergence.
        if round > 200 + budget.max_bits() {
            break;
        }
    }
    Err(Error::Undecided(WHAT.into(), crate::Cause::Precision))
}

#[derive(Clone)]
struct Node {
    bits: u32,
    value: Option<Ball>,
}

/// `lead` times the product of node `i`'s differences from the others, and the least of them.
fn span(cloud: &Cloud, i: usize, lead: Wide) -> (Wide, Mag) {
    let (mut product, mut least) = (lead, i64::MAX);
    for j in (0..cloud.points.len()).filter(|&j| j != i) {
        let difference = cloud.difference(i, j);
        product = product * difference;
        least = least.min(difference.exponent());
    }
    let gap = match least {
        _ if product.is_zero() => Mag::ZERO,
        i64::MAX if cloud.rough[i].is_zero() => Mag::ONE,
        i64::MAX => cloud.rough[i].abs(),
        _ => Mag::pow2(least - 2),
    };
    (product, gap)
}

/// Points on the circles that the upper convex hull of the coefficients' logarithms suggests.
fn starting_points(coefficients: &[Ball]) -> Vec<Ball> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for (k, size) in coefficients
        .iter()
        .enumerate()
        .filter(|(_, c)| !c.is_zero())
        .map(|(k, c)| (k, c.upper().log2()))
    {
        while let [.., a, b] = hull[..]
            && (b.1 - a.1) * (k - a.0) as f64 <= (size - a.1) * (b.0 - a.0) as f64
        {
            hull.pop();
        }
        hull.push((k, size));
    }
    let mut points = vec![Ball::zero(64); hull[0].0.min(1)];
    points.extend((1..hull[0].0).map(|k| Wide::new(k as f64, 1.0).to_ball()));
    for pair in hull.windows(2) {
        let count = pair[1].0 - pair[0].0;
        let modulus = Mag::exp2((pair[0].1 - pair[1].1) / count as f64);
        // The golden angle keeps the circles out of step, and every point off the real axis.
        let angle = |k: usize| {
            std::f64::consts::TAU * k as f64 / count as f64 + 2.399963 * pair[0].0 as f64 + 0.7
        };
        points
            .extend((0..count).map(|k| limbs::shorten(&Wide::polar(modulus, angle(k)).to_ball())));
    }
    points
}

/// Shrinks a disc that holds exactly one root of a polynomial, as far as the coefficients allow.
///
/// Newton's method finds a point `x`. A root lies within `n |p(x) / p'(x)|` of it, and is the
/// same root if that disc lies in the old one; otherwise the old disc is returned.
///
/// ```
/// use mpcore::{Ball, Mag, Poly, Wide, refine_root};
/// let rough = Wide::new(1.4, 0.0).to_ball().widen(Mag::new(0.1));
/// assert!(refine_root(&Poly::from_integers(&[-2, 0, 1]).to_balls(500), &rough).accuracy() > 480);
/// ```
pub fn refine_root(coefficients: &[Ball], disc: &Ball) -> Ball {
    let bits = coefficients.last().map_or(53, Ball::bits);
    let (slopes, reach) =
        (Ball::derivative(coefficients), Mag::new(2.0 * coefficients.len() as f64));
    let (mut best, mut x) = (disc.clone(), disc.mid().with_bits(bits).mid());
    let mut last_step = Mag::INFINITY;
    while !best.rad().is_zero() {
        let value = Ball::horner(coefficients, &x);
        let step = &value / &Ball::horner(&slopes, &x);
        let candidate = x.clone().widen(step.upper() * reach);
        if candidate.rad() < best.rad() && disc.contains(&candidate) {
            best = candidate;
        }
        if value.may_be_zero()
            || step.upper().shift(1) >= last_step
            || step.upper() < x.upper().shift(-i64::from(bits))
        {
            break;
        }
        (x, last_step) = ((&x - &step).mid(), step.upper());
    }
    best
}
