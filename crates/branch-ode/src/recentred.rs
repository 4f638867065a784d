//! The curve in doubles around a point other than the origin. This module is part of the proof.

use crate::chart::Chart;
use mpcore::{Ball, Curve, Gaussian, GaussianInteger, Poly, powers};

/// The precision to which the exactly shifted coefficients are rounded. The proof needs it to
/// represent a [`DyadicPoint`] exactly.
const SCALING_BITS: u32 = 128;

/// The dyadic point `(re + im*I) * 2^exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DyadicPoint {
    pub re: i32,
    pub im: i32,
    pub exponent: i32,
}

impl DyadicPoint {
    pub const ZERO: Self = Self { re: 0, im: 0, exponent: 0 };
    const ONE: Self = Self { re: 1, im: 0, exponent: 0 };

    fn mantissa(self) -> GaussianInteger {
        GaussianInteger::new(self.re, self.im)
    }

    /// The point as a ball of radius zero.
    fn ball(self) -> Ball {
        self.mantissa().to_ball(self.exponent.into(), SCALING_BITS)
    }

    fn is_zero(self) -> bool {
        self.re == 0 && self.im == 0
    }

    /// The factor by which the variable is scaled: the point itself, or 1 if the point is zero.
    fn scale(self) -> Self {
        if self.is_zero() { Self::ONE } else { self }
    }
}

/// The curve's coefficients in doubles around an exact point near a sheet. Shifting there exactly,
/// or in multiple precision, removes the cancellation from the steps that follow.
pub(crate) struct Recentred {
    /// The serial number of the curve's surface.
    pub surface: u64,
    pub chart: Chart,
    pub z: Gaussian,
    /// A ball of radius zero.
    pub w: Ball,
    /// A precision that compensates for the cancellation in the shift.
    pub bits: u32,
}

impl Recentred {
    /// Shifts the surface's curve to a dyadic point.
    pub fn at(surface: u64, curve: &Curve, z: DyadicPoint, w: DyadicPoint, bits: u32) -> Self {
        let chart = Chart::new(&shifted(curve, z, w));
        Self { surface, chart, z: z.ball().to_gaussian(), w: w.ball(), bits }
    }
}

/// The polynomials in `t` that multiply each power of `u` in `f(z + t, w + u)`, up to a constant
/// factor.
///
/// It expands `f(z (1 + T), w (1 + U))` exactly and then undoes the scaling. For degrees `m` and
/// `n` this takes `O(m n)` products and `O(m n (m + n))` sums of integers.
fn shifted(curve: &Curve, z: DyadicPoint, w: DyadicPoint) -> Vec<Vec<Ball>> {
    let common = Gaussian::common_denominator(curve.rows().iter().flat_map(Poly::coefficients));
    let mut rows = Vec::from_iter(curve.rows().iter().map(|row| row.numerators(&common)));
    shift_scaled(&mut rows, z);
    let mut columns = transposed(rows);
    shift_scaled(&mut columns, w);
    let inverse_powers = |x: DyadicPoint| {
        let inverse = x.scale().ball().inv();
        powers(DyadicPoint::ONE.ball(), move |power| power * &inverse)
    };
    let z_factors = Vec::from_iter(inverse_powers(z).take(curve.z_degree() + 1));
    let unscale = |(row, w_factor): (Vec<GaussianInteger>, Ball)| {
        let term = |(c, z_factor): (&GaussianInteger, &Ball)| {
            &(&c.to_ball(0, SCALING_BITS) * z_factor) * &w_factor
        };
        row.iter().zip(&z_factors).map(term).collect()
    };
    transposed(columns).into_iter().zip(inverse_powers(w)).map(unscale).collect()
}

/// Replaces each `p(t)` by `p(x (1 + t))`, times a power of two that is the same for all. Does
/// nothing if `x` is zero.
fn shift_scaled(polynomials: &mut [Vec<GaussianInteger>], x: DyadicPoint) {
    if x.is_zero() {
        return;
    }
    let length = polynomials.iter().map(Vec::len).max().unwrap_or(0);
    let (one, mantissa) = (DyadicPoint::ONE.mantissa(), x.mantissa());
    let powers = Vec::from_iter(powers(one, |power| product(power, &mantissa)).take(length));
    let exponent = x.exponent as isize;
    let lowest = exponent.min(0) * length as isize;
    for polynomial in polynomials {
        for (k, (c, power)) in (0..).zip(polynomial.iter_mut().zip(&powers)) {
            *c = product(c, power);
            c.shift(k * exponent - lowest);
        }
        for start in (0..polynomial.len()).rev() {
            for k in start + 1..polynomial.len() {
                let (lower, upper) = polynomial.split_at_mut(k);
                lower[k - 1].add(&upper[0]);
            }
        }
    }
}

/// The product, on this thread alone. [`GaussianInteger::product`] may wait for the thread pool,
/// which could deadlock while other threads wait for the chart that is being computed.
fn product(a: &GaussianInteger, b: &GaussianInteger) -> GaussianInteger {
    let mut product = GaussianInteger::default();
    product.add_product(a, b);
    product
}

/// Rearranges the coefficients as polynomials in the other variable, each as short as possible.
fn transposed(polynomials: Vec<Vec<GaussianInteger>>) -> Vec<Vec<GaussianInteger>> {
    let mut others = vec![Vec::new(); polynomials.iter().map(Vec::len).max().unwrap_or(0)];
    for (i, polynomial) in polynomials.into_iter().enumerate() {
        for (other, c) in others.iter_mut().zip(polynomial) {
            other.resize(i, GaussianInteger::default());
            other.push(c);
        }
    }
    others
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::tests::sparse_curves;
    use crate::model::{Model, rows_at};
    use crate::seeded;
    use proptest::prelude::*;

    fn dyadic_points() -> impl Strategy<Value = DyadicPoint> {
        (-1..2, -2..9, -5..4).prop_map(|(re, im, exponent)| DyadicPoint {
            re: 3 * re,
            im: im * re,
            exponent,
        })
    }

    proptest! {
        #![proptest_config(seeded(7, 24))]

        #[test]
        fn the_shift_in_integers_agrees_with_the_shift_in_balls(
            curve in sparse_curves(12),
            z in dyadic_points(),
            w in dyadic_points(),
        ) {
            let curve: Curve = curve.parse().unwrap();
            let fast = shifted(&curve, z, w);
            let rows = rows_at(&curve, &z.ball().with_bits(600), usize::MAX);
            let slow = Model::centred_at(&rows, &w.ball().with_bits(600), usize::MAX);
            let fast = |k: usize, j: usize| fast[k].get(j).cloned().unwrap_or(Ball::zero(64));
            let n = curve.degree();
            let last = curve.rows()[n].degree();
            let factor = &fast(n, last) / &slow.column(n)[last];
            for (index, slow_term) in slow.coefficients.iter().enumerate() {
                let term = fast(index / slow.width, index % slow.width);
                prop_assert!(term.accuracy() > 100 && term.overlaps(&(slow_term * &factor)));
            }
        }
    }
}
