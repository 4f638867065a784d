//! Certified roots of polynomials.
//!
//! For distinct nodes `b_i` and weights `a_i = p(b_i) / (lead * product of (b_i - b_j))`, the roots
//! of `p` are the eigenvalues of `diag(b) - a * (1, ..., 1)`. Gershgorin's theorem then proves:
//! if the discs of radius `n |a_i|` around the nodes are disjoint, each holds exactly one root.
//! The weights also let [`secular`] move the nodes in doubles alone.

mod limbs;
mod secular;

use crate::{Ball, Budget, Cause, Cloud, Error, Mag, Poly, Result, Wide};
use limbs::Table;
use rayon::prelude::*;
use std::collections::btree_map::{BTreeMap, Entry};
use std::sync::Arc;

const WHAT: &str = "the isolation of the roots of a polynomial";

/// A disc is final once its radius is below `2^-TIGHT` of the distance to the next node.
const TIGHT: i64 = 24;

/// Tuning only: guesses that have not led to the roots after this many rounds are given up.
const ROUNDS_FROM_GUESSES: u32 = 4;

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
    let search = |start| Search::new(coefficients, &first, bits, start, budget);
    if guesses.len() == first.len() - 1 {
        // Guesses can lead nowhere: real ones for a real polynomial never leave the real axis.
        let start = Cloud::new(guesses.iter().map(Ball::mid).collect());
        if start.nearest().iter().flatten().all(|(_, gap)| !gap.is_zero()) {
            match search(start).run(ROUNDS_FROM_GUESSES) {
                Err(Error::Undecided(_, Cause::Precision)) => {}
                outcome => return outcome,
            }
        }
    }
    // A round gains bits on every cluster, so more rounds than bits means no convergence.
    search(Cloud::new(starting_points(&first))).run(200 + budget.max_bits())
}

/// Every root of one exact polynomial, each in a disc of its own. Only [`isolate_roots_near`] makes
/// one, so whoever is handed it need not prove it again.
///
/// ```
/// use mpcore::{Budget, Isolation, Poly};
/// let roots = Isolation::new(&Poly::from_integers(&[-2, 0, 1]), &[], &Budget::default())?;
/// assert_eq!(roots.discs().len(), 2);
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Isolation(Arc<(Poly, Vec<Ball>)>);

impl Isolation {
    /// Isolates the roots of a squarefree polynomial, from `guesses` if there is one for each.
    pub fn new(polynomial: &Poly, guesses: &[Ball], budget: &Budget) -> Result<Self> {
        let discs = isolate_roots_near(&|bits| Ok(polynomial.to_balls(bits)), guesses, budget)?;
        Ok(Self(Arc::new((polynomial.clone(), discs))))
    }

    /// The polynomial.
    pub fn polynomial(&self) -> &Poly {
        &self.0.0
    }

    /// The discs, as many as its degree.
    pub fn discs(&self) -> &[Ball] {
        &self.0.1
    }
}

/// One node for each root, on their way to the roots.
struct Search<'a> {
    coefficients: &'a dyn Fn(u32) -> Result<Vec<Ball>>,
    budget: &'a Budget,
    lead: Wide,
    cloud: Cloud,
    nodes: Vec<Node>,
    /// The coefficients at each precision in use.
    tables: BTreeMap<u32, Table>,
}

/// Where a node stands among the others.
struct Span {
    /// The leading coefficient times the product of its differences from them.
    product: Wide,
    /// At most the least of those differences.
    gap: Mag,
    degree: usize,
}

impl Span {
    /// The radius of Gershgorin's disc, given the polynomial's value at the node.
    ///
    /// The lead and the differences have relative errors that sum to less than 1/4 for any degree
    /// below 2^27, which the factor 2 covers.
    fn radius(&self, value: &Ball) -> Mag {
        value.upper() * Mag::new(2.0 * self.degree as f64) / self.product.abs()
    }

    fn is_final(&self, value: &Ball) -> bool {
        self.radius(value) < self.gap.shift(-TIGHT)
    }
}

impl<'a> Search<'a> {
    /// `first` are the coefficients at `bits`.
    fn new(
        coefficients: &'a dyn Fn(u32) -> Result<Vec<Ball>>,
        first: &[Ball],
        bits: u32,
        cloud: Cloud,
        budget: &'a Budget,
    ) -> Self {
        Self {
            coefficients,
            budget,
            lead: first[first.len() - 1].to_wide(),
            nodes: vec![Node { bits, value: None }; cloud.points.len()],
            cloud,
            tables: BTreeMap::from([(bits, Table::new(first.to_vec(), bits))]),
        }
    }

    /// Evaluates and moves the nodes until Gershgorin's discs around them are final.
    fn run(mut self, rounds: u32) -> Result<Vec<Ball>> {
        let degree = self.nodes.len();
        for round in 0..rounds {
            self.budget.check(WHAT)?;
            let (cloud, lead) = (&self.cloud, self.lead);
            let spans: Vec<Span> = (0..degree)
                .into_par_iter()
                .with_min_len(32)
                .map(|i| span(cloud, i, lead))
                .collect();
            self.evaluate(&spans)?;
            let values: Vec<&Ball> = self.nodes.iter().flat_map(|node| &node.value).collect();
            let moving: Vec<usize> =
                (0..degree).filter(|&i| !spans[i].is_final(values[i])).collect();
            let bits = self.tables.keys().last();
            tracing::trace!(degree, round, moving = moving.len(), bits, "roots");
            if moving.is_empty() {
                let disc = |(i, point): (usize, Ball)| point.widen(spans[i].radius(values[i]));
                return Ok(self.cloud.points.into_iter().enumerate().map(disc).collect());
            }
            let weights: Vec<Wide> =
                moving.iter().map(|&i| values[i].to_wide() * spans[i].product.inv()).collect();
            let steps = secular::solve(&self.cloud, &moving, &weights, self.budget)?;
            for (&i, step) in moving.iter().zip(steps) {
                self.move_node(i, step, spans[i].gap)?;
            }
        }
        Err(Error::Undecided(WHAT.into(), Cause::Precision))
    }

    /// Gives each node a value that is final, or accurate enough to move it by.
    fn evaluate(&mut self, spans: &[Span]) -> Result<()> {
        let budget = self.budget;
        loop {
            let mut done = true;
            for (node, span) in self.nodes.iter_mut().zip(spans) {
                if node.value.as_ref().is_some_and(|x| x.accuracy() >= 44 || span.is_final(x)) {
                    continue;
                }
                if node.value.take().is_some() {
                    node.bits = budget.raise(node.bits, WHAT)?;
                }
                if let Entry::Vacant(entry) = self.tables.entry(node.bits) {
                    entry.insert(Table::new((self.coefficients)(node.bits)?, node.bits));
                }
                done = false;
            }
            if done {
                return Ok(());
            }
            let tables = &self.tables;
            self.nodes.par_iter_mut().zip(&self.cloud.points).with_min_len(16).try_for_each(
                |(node, point)| {
                    node.value.get_or_insert_with(|| tables[&node.bits].value(point));
                    budget.check(WHAT)
                },
            )?;
        }
    }

    /// Moves node `i`, which is `gap` from the next, and gives it the bits that this takes.
    fn move_node(&mut self, i: usize, step: Wide, gap: Mag) -> Result<()> {
        let (point, rough) = (&self.cloud.points[i], self.cloud.rough[i]);
        // Two nodes that coincide have no weights; a nudge of its own parts each from the other.
        let nudge = || Wide::polar(rough.abs().shift(1 - i64::from(point.bits())), i as f64);
        let step = if gap.is_zero() { nudge() } else { step };
        let depth = if step.is_zero() || gap.is_zero() {
            point.bits()
        } else {
            (rough.exponent() - step.abs().min(gap).exponent()).clamp(0, 1 << 26) as u32
        };
        if depth > self.budget.max_bits() {
            return Err(Error::Undecided(WHAT.into(), Cause::Precision));
        }
        let moved = (&point.with_bits((depth + 50).next_multiple_of(64)) + &step.to_ball()).mid();
        // Short nodes are cheap to evaluate at, and do until the steps or the gaps get finer.
        let coarse = depth < 54 && gap.exponent() > rough.exponent() - 24;
        self.cloud.points[i] = if coarse { limbs::shorten(&moved) } else { moved };
        self.cloud.rough[i] = self.cloud.points[i].to_wide();
        self.nodes[i].value = None;
        Ok(())
    }
}

#[derive(Clone)]
struct Node {
    bits: u32,
    value: Option<Ball>,
}

fn span(cloud: &Cloud, i: usize, lead: Wide) -> Span {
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
    Span { product, gap, degree: cloud.points.len() }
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
    refine_root_to(coefficients, disc, i64::MAX)
}

/// As [`refine_root`], but it stops at `wanted` certain bits.
pub(crate) fn refine_root_to(coefficients: &[Ball], disc: &Ball, wanted: i64) -> Ball {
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
            || best.accuracy() >= wanted
            || step.upper().shift(1) >= last_step
            || step.upper() < x.upper().shift(-i64::from(bits))
        {
            break;
        }
        (x, last_step) = ((&x - &step).mid(), step.upper());
    }
    best
}
