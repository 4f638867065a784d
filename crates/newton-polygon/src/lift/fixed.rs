//! Truncated power series in fixed point, with one bound on the errors of all their coefficients.

use mpcore::rug::Integer;
use mpcore::{Ball, GaussianInteger, Mag, kronecker};

/// A series in fixed point, whose coefficient `k` is `terms[k] / 2^point`.
///
/// With `point = 0` the arithmetic is exact. Otherwise `error` bounds the sum of the moduli of the
/// errors in all the coefficients. Under that norm, the truncated series form a Banach algebra.
#[derive(Clone, Debug)]
pub(super) struct Fixed {
    pub terms: Vec<GaussianInteger>,
    pub point: u32,
    pub error: Mag,
}

impl Fixed {
    /// The series with these terms and no error.
    pub fn exact(terms: Vec<GaussianInteger>, point: u32) -> Self {
        Self { terms, point, error: Mag::ZERO }
    }

    pub fn zero(length: usize, point: u32) -> Self {
        Self::exact(vec![GaussianInteger::default(); length], point)
    }

    pub fn one(point: u32) -> Self {
        Self::exact(vec![GaussianInteger::new(Integer::from(1) << point, 0)], point)
    }

    /// An enclosure of the series with these coefficients. An imaginary part that may be zero is
    /// moved into the error, so that real branches are multiplied as real series.
    pub fn from_balls(balls: &[Ball], point: u32) -> Self {
        let mut series = Self::zero(balls.len(), point);
        for (term, ball) in series.terms.iter_mut().zip(balls).filter(|(_, ball)| !ball.is_zero()) {
            let scaled = ball.shift(point.into());
            *term = GaussianInteger::nearest(&scaled);
            if scaled.imaginary_part().may_be_zero() {
                term.im = Integer::new();
                series.error = series.error + ball.imaginary_part().upper();
            }
            series.error = series.error + ball.rad() + Mag::pow2(-i64::from(point));
        }
        series
    }

    /// The midpoint of coefficient `k`, rounded to `bits`.
    pub fn ball(&self, k: usize, bits: u32) -> Ball {
        self.terms[k].to_ball(-i64::from(self.point), bits)
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// The length in bits of term `k`.
    pub fn bits_at(&self, k: usize) -> u32 {
        self.terms[k].bits()
    }

    /// An upper bound on the norm of the midpoint.
    pub fn norm(&self) -> Mag {
        self.terms.iter().map(GaussianInteger::upper).sum::<Mag>().shift(-i64::from(self.point))
    }

    /// Increases the number of fractional bits to `point`, without changing the value.
    pub fn pad(&mut self, point: u32) {
        GaussianInteger::parts(&mut self.terms).for_each(|part| *part <<= point - self.point);
        self.point = point;
    }

    /// The midpoint, as an exact series.
    pub fn mid(self) -> Self {
        Self { error: Mag::ZERO, ..self }
    }

    /// A bound on the total error of rounding `length` coefficients to `point` fractional bits.
    pub fn rounding(length: usize, point: u32) -> Mag {
        Mag::new(2.0 * length as f64).shift(-i64::from(point))
    }

    /// The product modulo `t^length`, by Kronecker substitution.
    pub fn mul(&self, other: &Self, length: usize) -> Self {
        let terms = kronecker::product(&self.terms, &other.terms, length, self.point);
        let mut product = Self::exact(terms, self.point);
        if self.point > 0 {
            let propagated = |x: &Self, y: &Self| {
                if x.error.is_zero() { Mag::ZERO } else { x.error * (y.norm() + y.error) }
            };
            product.error = propagated(self, other)
                + propagated(other, self)
                + Self::rounding(length, self.point);
        }
        product
    }

    /// The difference `self - other`, which is as long as the longer of the two.
    pub fn sub(mut self, other: &Self) -> Self {
        self.terms.resize(self.len().max(other.len()), GaussianInteger::default());
        self.terms.iter_mut().zip(&other.terms).for_each(|(x, y)| x.sub(y));
        self.error = self.error + other.error;
        self
    }

    /// The midpoint of `start - self`, with its constant term set to zero.
    pub fn subtracted_from(&self, start: &Self) -> Self {
        let mut difference = start.clone().sub(self).mid();
        difference.terms[0] = GaussianInteger::default();
        difference
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// An exact series, real or complex, of small multiples of one power of two.
    fn series() -> impl Strategy<Value = Fixed> {
        (vec((-2..3i64, -2..3i64), 1..12), any::<bool>(), 0..130u32).prop_map(
            |(terms, complex, shift)| {
                let scaled = |x: i64| Integer::from(x) << shift;
                let term = |(re, im): (i64, i64)| {
                    GaussianInteger::new(scaled(re), scaled(im * i64::from(complex)))
                };
                Fixed::exact(terms.into_iter().map(term).collect(), 0)
            },
        )
    }

    fn schoolbook_product(a: &Fixed, b: &Fixed, length: usize) -> Fixed {
        let mut product = Fixed::zero(length, 0);
        for i in 0..a.len() {
            for j in (0..b.len()).filter(|j| i + j < length) {
                product.terms[i + j].add_product(&a.terms[i], &b.terms[j]);
            }
        }
        product
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 300,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn kronecker_product_equals_the_schoolbook_one(
            a in series(),
            other in series(),
            length in 1..25usize,
        ) {
            for b in [&a, &other] {
                let product = a.mul(b, length);
                let expected = schoolbook_product(&a, b, length);
                prop_assert_eq!(product.terms, expected.terms);
            }
        }
    }
}
