//! Fast and accurate differences between points, however close together or far apart they are.

use crate::numbers::lanes::{Complexes, LANES, Reals, Vector, in_lanes, widest};
use crate::numbers::mag::{exponent_of, two_to};
use crate::tuning::POINTS_PER_TASK;
use crate::{Ball, Mag, Wide};
use rayon::prelude::*;

/// The error bounds depend on this least precision of a point, because a difference is rounded to the precision
/// of its operands.
const LEAST_BITS: u32 = 64;

/// The error bounds depend on this: a difference of doubles is used only if at most this many bits cancel.
const MAX_CANCELLED_BITS: i64 = 18;

/// The error bounds depend on this: plain doubles are used only if the binary exponents of all points are less
/// than this in absolute value.
pub(crate) const PLAIN_EXPONENT: i64 = 120;

/// The error bounds depend on this: a product of this many differences of such points can neither overflow nor
/// underflow, unless one of them cancels.
const PLAIN_FACTORS: usize = 4;

/// The midpoints of a list of balls, with a double's approximation of each.
///
/// ```
/// use mpcore::{Ball, Cloud, Mag};
/// let one = Ball::integer(1, 256);
/// let cloud = Cloud::new(vec![one.clone(), &one + &one.shift(-200)]);
/// assert_eq!(cloud.nearest(), [Some((1, Mag::pow2(-200))), Some((0, Mag::pow2(-200)))]);
/// ```
#[doc(alias = "point set")]
#[derive(Clone, Debug)]
pub struct Cloud {
    pub(crate) points: Vec<Ball>,
    pub(crate) rough: Vec<Wide>,
    /// The points that fill whole vectors, as plain doubles; none if any point is out of range.
    plain: Vec<Complexes>,
}

impl Cloud {
    /// The cloud of the midpoints of `points`.
    pub fn new(points: Vec<Ball>) -> Self {
        let pad = |x: Ball| if x.bits() < LEAST_BITS { x.with_bits(LEAST_BITS) } else { x };
        let points: Vec<Ball> = points.into_iter().map(pad).collect();
        let rough: Vec<Wide> = points.iter().map(Ball::to_wide).collect();
        let pack = |points: &[Wide]| {
            let mut vector = Complexes::ONE;
            points.iter().enumerate().for_each(|(lane, &x)| vector.set(lane, x));
            vector
        };
        let in_range = rough.iter().all(|x| x.is_zero() || x.exponent().abs() < PLAIN_EXPONENT);
        let plain = rough.chunks_exact(LANES).filter(|_| in_range).map(pack).collect();
        Self { points, rough, plain }
    }

    /// The cloud of these points alone.
    pub(crate) fn subset(&self, indices: &[usize]) -> Self {
        Self::new(indices.iter().map(|&i| self.points[i].clone()).collect())
    }

    /// Whether the doubles lose too many bits in the difference of points `i` and `j`.
    #[inline]
    fn cancels(&self, i: usize, j: usize, difference: Wide) -> bool {
        difference.exponent()
            < self.rough[i].exponent().max(self.rough[j].exponent()) - MAX_CANCELLED_BITS
    }

    /// Midpoint `i` minus midpoint `j`, with a relative error below `2^-30`.
    ///
    /// # Panics
    /// If an index is out of range.
    #[inline]
    pub fn difference(&self, i: usize, j: usize) -> Wide {
        let rough = self.rough[i] - self.rough[j];
        if self.cancels(i, j, rough) {
            (&self.points[i] - &self.points[j]).to_wide()
        } else {
            rough
        }
    }

    /// The squared distance from point `i` beyond which a difference of doubles does not cancel.
    fn cancelling_norm(&self, i: usize) -> f64 {
        Mag::pow2(2 * (self.rough[i].exponent() + 2 - MAX_CANCELLED_BITS)).to_f64()
    }

    /// Calls `far` with the differences between point `i` and each vector of points whose squared distances
    /// from it all exceed `norm`. Returns the remaining points except `i`, in order.
    #[inline(always)]
    fn scan(&self, i: usize, norm: f64, mut far: impl FnMut(Complexes)) -> Vec<usize> {
        let own = Complexes::all(self.rough[i]);
        let mut others = Vec::new();
        for place in 0..self.plain.len() {
            in_lanes();
            let differences = own - self.plain[place];
            if differences.norm().count(|x| x > norm) == LANES {
                far(differences);
            } else {
                others.extend(LANES * place..LANES * (place + 1));
            }
        }
        others.extend(LANES * self.plain.len()..self.rough.len());
        others.retain(|&j| j != i);
        others
    }

    /// In order, the other points whose difference from point `i` suffers too much cancellation in doubles.
    pub(crate) fn cancelling(&self, i: usize) -> Vec<usize> {
        let mut near = self.within(i, self.cancelling_norm(i));
        near.retain(|&j| self.cancels(i, j, self.rough[i] - self.rough[j]));
        near
    }

    /// A superset of the other points whose squared distance from point `i`, computed in doubles, is at most
    /// `norm`.
    fn within(&self, i: usize, norm: f64) -> Vec<usize> {
        widest(
            #[inline(always)]
            || self.scan(i, norm, |_| ()),
        )
    }

    /// The product of the differences of point `i` from all others, and the least of their moduli.
    /// Each difference, and its product with the rest, adds a relative error below `2^-29`.
    pub(crate) fn product_of_differences(&self, i: usize) -> (Wide, Mag) {
        let (far, near) = widest(
            #[inline(always)]
            || {
                let mut product = Product::EMPTY;
                let near = self.scan(
                    i,
                    self.cancelling_norm(i),
                    #[inline(always)]
                    |factors| product.multiply(factors),
                );
                (product, near)
            },
        );
        near.into_iter().map(|j| self.difference(i, j)).fold(far.finish(), |(product, least), x| {
            (product * x, if x.exponent() <= least.exponent() { least.min(x.abs()) } else { least })
        })
    }

    /// For each point, its nearest neighbour and their distance, with a relative error below
    /// `2^-29`. Quadratic in the number of points.
    pub fn nearest(&self) -> Vec<Option<(usize, Mag)>> {
        let indices = (0..self.points.len()).into_par_iter().with_min_len(POINTS_PER_TASK);
        indices.map(|i| self.nearest_to(i)).collect()
    }

    fn nearest_to(&self, i: usize) -> Option<(usize, Mag)> {
        let cancelling = self.cancelling_norm(i);
        let least = widest(
            #[inline(always)]
            || {
                let mut least = Reals::all(f64::INFINITY);
                self.scan(
                    i,
                    cancelling,
                    #[inline(always)]
                    |far| least = least.min(far.norm()),
                );
                least
            },
        );
        // The factor of two allows for the rounding of the least norm.
        let reach = 2.0 * least.0.into_iter().fold(f64::INFINITY, f64::min);
        let mut best: Option<(usize, Mag)> = None;
        for j in self.within(i, reach) {
            let difference = self.difference(i, j);
            if best.is_none_or(|(_, gap)| {
                difference.exponent() <= gap.exponent() && difference.abs() < gap
            }) {
                best = Some((j, difference.abs()));
            }
        }
        best
    }
}

/// In each lane, a product of differences with a separate exponent, and the least squared modulus of a factor.
#[derive(Clone, Copy)]
struct Product {
    mantissas: Complexes,
    exponents: [i64; LANES],
    factors: usize,
    least_norms: Reals<LANES>,
}

impl Product {
    const EMPTY: Self = Self {
        mantissas: Complexes::ONE,
        exponents: [0; LANES],
        factors: 0,
        least_norms: Reals([f64::INFINITY; LANES]),
    };

    #[inline(always)]
    fn multiply(&mut self, factors: Complexes) {
        self.least_norms = self.least_norms.min(factors.norm());
        self.mantissas = self.mantissas * factors;
        self.factors += 1;
        if self.factors.is_multiple_of(PLAIN_FACTORS) {
            let Complexes { re, im } = self.mantissas;
            let mut scale = self.mantissas.size();
            for lane in 0..LANES {
                let exponent = exponent_of(scale.0[lane]);
                self.exponents[lane] += exponent;
                scale.0[lane] = two_to(-exponent);
            }
            self.mantissas = Complexes { re: re * scale, im: im * scale };
        }
    }

    /// The product of all lanes, and the least modulus of a factor.
    fn finish(&self) -> (Wide, Mag) {
        let lanes = (0..LANES).map(|lane| self.mantissas.get(lane).shift(self.exponents[lane]));
        let least_norm = self.least_norms.0.into_iter().fold(f64::INFINITY, f64::min);
        (lanes.fold(Wide::new(1.0, 0.0), |a, b| a * b), Mag::new(least_norm.sqrt()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::config;
    use proptest::{collection::vec, prelude::*, sample::select};

    /// Points of very different sizes, some of them in clusters, and perhaps zero.
    fn cloud() -> impl Strategy<Value = Cloud> {
        let point = (-1.0..1.0, -1.0..1.0, -1..2i64, proptest::option::weighted(0.2, 5..90i64));
        (vec(point, 1..70), select(&[0, 20, 110, 300][..]), any::<bool>()).prop_map(
            |(draws, range, with_zero)| {
                let mut points = Vec::from_iter(with_zero.then(|| Ball::zero(512)));
                for (re, im, scale, closeness) in draws {
                    let x = Wide::new(re, im).to_ball().with_bits(512);
                    points.push(
                        match points.last().filter(|last| !last.is_zero()).zip(closeness) {
                            Some((last, bits)) => (last + &(last * &x).shift(-bits)).mid(),
                            None => x.shift(scale * range),
                        },
                    );
                }
                Cloud::new(points)
            },
        )
    }

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn the_vectors_agree_with_one_difference_at_a_time(cloud in cloud()) {
            let plain = Cloud { plain: Vec::new(), ..cloud.clone() };
            prop_assert_eq!(cloud.nearest(), plain.nearest());
            for (i, point) in cloud.points.iter().enumerate() {
                prop_assert_eq!(cloud.cancelling(i), plain.cancelling(i));
                let others = cloud.points.iter().enumerate().filter(|&(j, _)| j != i);
                let exact = others.fold(Ball::integer(1, 512), |product, (_, x)| &product * &(point - x));
                let (product, least) = cloud.product_of_differences(i);
                prop_assert!(exact.farthest(&product.to_ball()) < exact.lower().shift(-26));
                let gap = plain.nearest_to(i).map_or(Mag::INFINITY, |(_, gap)| gap);
                prop_assert!(least == gap || (least.log2() - gap.log2()).abs() < 1e-8);
            }
        }
    }
}
