//! Aberth's iteration on the secular equation `1 + sum of a_j / (x - b_j) = 0`. It only guesses.

use crate::{Budget, Cloud, Result, Wide};
use rayon::prelude::*;
use std::ops::{Add, Mul, Sub};

/// The sweeps after which fresh weights pay better than going on.
const MAX_SWEEPS: usize = 60;

/// A complex number in doubles: plain where the data's range allows it, else [`Wide`].
trait Approximate:
    Copy + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn from_wide(x: Wide) -> Self;
    fn to_wide(self) -> Wide;
    fn inv(self) -> Self;
    /// Roughly the modulus, as a number of the same type.
    fn size(self) -> Self;
}

impl Approximate for Wide {
    fn from_wide(x: Wide) -> Self {
        x
    }
    fn to_wide(self) -> Wide {
        self
    }
    fn inv(self) -> Self {
        Wide::inv(self)
    }
    fn size(self) -> Self {
        if self.is_zero() { self } else { Wide::new(1.0, 0.0).shift(self.exponent()) }
    }
}

#[derive(Clone, Copy)]
struct Plain(f64, f64);

impl Add for Plain {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Plain {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Plain {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

impl Approximate for Plain {
    fn from_wide(x: Wide) -> Self {
        let (re, im) = x.scaled(0);
        Self(re, im)
    }
    fn to_wide(self) -> Wide {
        Wide::new(self.0, self.1)
    }
    fn inv(self) -> Self {
        let scale = 1.0 / (self.0 * self.0 + self.1 * self.1);
        Self(self.0 * scale, -self.1 * scale)
    }
    fn size(self) -> Self {
        Self(self.0.abs() + self.1.abs(), 0.0)
    }
}

/// How far to move each of the nodes `moving`, whose weights these are. The other nodes are
/// taken to be roots already, which cancels them from the equation.
pub(super) fn solve(
    cloud: &Cloud,
    moving: &[usize],
    weights: &[Wide],
    budget: &Budget,
) -> Result<Vec<Wide>> {
    let close_to = |&i: &usize| -> Vec<(usize, Wide)> {
        let near = |&(_, &j): &(usize, &usize)| {
            j != i && cloud.cancels(i, j, cloud.rough[i] - cloud.rough[j])
        };
        moving.iter().enumerate().filter(near).map(|(k, &j)| (k, cloud.difference(i, j))).collect()
    };
    let close: Vec<_> = moving.par_iter().with_min_len(64).map(close_to).collect();
    let nodes: Vec<Wide> = moving.iter().map(|&i| cloud.rough[i]).collect();
    let modest = |x: &Wide, limit: i64| x.is_zero() || x.exponent().abs() < limit;
    let plain =
        nodes.iter().chain(close.iter().flatten().map(|pair| &pair.1)).all(|x| modest(x, 120))
            && weights.iter().all(|x| modest(x, 600));
    if plain {
        iterate::<Plain>(&nodes, weights, &close, budget)
    } else {
        iterate::<Wide>(&nodes, weights, &close, budget)
    }
}

/// `close[i]` lists, by rising index, the differences from node `i` that doubles cannot form.
fn iterate<T: Approximate>(
    nodes: &[Wide],
    weights: &[Wide],
    close: &[Vec<(usize, Wide)>],
    budget: &Budget,
) -> Result<Vec<Wide>> {
    let convert = |values: &[Wide]| -> Vec<T> { values.iter().map(|&x| T::from_wide(x)).collect() };
    let (nodes, weights) = (convert(nodes), convert(weights));
    let (zero, one) = (T::from_wide(Wide::ZERO), T::from_wide(Wide::new(1.0, 0.0)));
    // Node i's next offset, and whether to go on with it. With d = x - b_i and t the secular sum
    // without its i-th term, p is u = d*t + a_i times the product of the other (x - b_j).
    let improve = |i: usize, offsets: &[T]| {
        let (mut t, mut slope, mut size, mut repulsion) = (one, zero, one, zero);
        let mut exceptions = close[i].iter().peekable();
        for j in (0..nodes.len()).filter(|&j| j != i) {
            let exact = exceptions.next_if(|pair| pair.0 == j);
            let apart = exact.map_or(nodes[i] - nodes[j], |pair| T::from_wide(pair.1)) + offsets[i];
            let inverse = apart.inv();
            let term = weights[j] * inverse;
            (t, slope, size) = (t + term, slope - term * inverse, size + term.size());
            repulsion = repulsion + inverse - (apart - offsets[j]).inv();
        }
        let (d, a) = (offsets[i].to_wide(), weights[i].to_wide());
        let u = d * t.to_wide() + a;
        let step = u * (t.to_wide() + d * slope.to_wide() + u * repulsion.to_wide()).inv();
        let noise = (d.abs() * size.to_wide().abs() + a.abs()).shift(-42);
        if u.abs() <= noise || step.is_zero() {
            (offsets[i], false)
        } else {
            (T::from_wide(d - step), true)
        }
    };
    let mut offsets = vec![zero; nodes.len()];
    let mut active: Vec<usize> = (0..nodes.len()).collect();
    // Blocks of a fixed size see the earlier ones' results, on any number of threads.
    let block_size = if nodes.len() < 300 { 1 } else { 128 };
    for _ in 0..MAX_SWEEPS {
        budget.check(super::WHAT)?;
        let mut next = Vec::new();
        for block in active.chunks(block_size) {
            let updates = match block {
                [i] => vec![improve(*i, &offsets)],
                _ => block.par_iter().map(|&i| improve(i, &offsets)).collect(),
            };
            for (&i, (offset, again)) in block.iter().zip(updates) {
                offsets[i] = offset;
                next.extend(again.then_some(i));
            }
        }
        active = next;
    }
    Ok(offsets.into_iter().map(T::to_wide).collect())
}
