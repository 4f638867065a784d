//! Expands every `Fk` in `g(t, p(t) + v) = F0(t) + F1(t) v + ...` completely, in fixed point. This
//! module is part of the proof.
//!
//! Where `c` sheets stay close together, `F0` is the product of `c` small distances, and a majorant
//! of its higher terms does not capture that cancellation. The complete expansion does. The
//! prediction then only has to be closer to its sheet than the next sheet is, and so its order can
//! be `c` times lower.

use crate::MAX_UNIT_EXPONENT;
use crate::model::Model;
use crate::tuning;
use mpcore::rug::Assign;
use mpcore::{Ball, Budget, GaussianInteger, Mag};

/// The `Fk` for `|t| <= t_radius`. The constant term of each absorbs its whole error, and so
/// depends on `t`.
pub(crate) struct Expansion {
    /// The `p` that was substituted, in balls of radius zero.
    pub prediction: Vec<Ball>,
    /// A bound on the coefficient of `t^j` in `Fk` is at `k * width + j`.
    pub moduli: Vec<Mag>,
    pub width: usize,
    /// The coefficients of `F1`, up to the order of `p`.
    pub f1: Vec<Ball>,
    pub t_radius: Mag,
}

/// A polynomial with Gaussian-integer coefficients, and a bound on the sum of the moduli of their
/// errors.
struct Rounded {
    terms: Vec<GaussianInteger>,
    error: Mag,
}

impl Rounded {
    /// Rounds the polynomial with these coefficients, after scaling that of `t^j` by
    /// `2^exponent(j)`.
    fn new(coefficients: &[Ball], exponent: impl Fn(i64) -> i64) -> Self {
        let mut rounded = Self { terms: Vec::new(), error: Mag::ZERO };
        for (j, c) in (0..).zip(coefficients) {
            let scaled = c.shift(exponent(j));
            rounded.terms.push(GaussianInteger::nearest(&scaled));
            rounded.error =
                rounded.error + scaled.rad() + if c.is_zero() { Mag::ZERO } else { Mag::ONE };
        }
        rounded.trim();
        rounded
    }

    fn trim(&mut self) {
        while self.terms.pop_if(|c| c.is_zero()).is_some() {}
    }

    /// Adds the product of `other` and `p`. Rounding changes each coefficient by less than 1.
    fn add_product(&mut self, other: &Self, p: &Prediction) {
        let length = if other.terms.is_empty() { 0 } else { other.terms.len() + p.terms.len() - 1 };
        self.terms.resize(self.terms.len().max(length), GaussianInteger::default());
        let mut sum = GaussianInteger::default();
        for (j, own) in self.terms.iter_mut().enumerate().take(length) {
            // Starting from half a unit makes the shift round to nearest.
            sum.re.assign(1);
            sum.im.assign(1);
            sum.shift(p.point - 1);
            let first = (j + 1).saturating_sub(other.terms.len()).max(1);
            for (i, c) in p.terms.iter().enumerate().take(j + 1).skip(first) {
                sum.add_product(&other.terms[j - i], c);
            }
            sum.shift(-p.point);
            own.add(&sum);
        }
        self.error = self.error + other.error * p.norm + Mag::new(length as f64);
        self.trim();
    }
}

/// The exact polynomial `terms / 2^point`, whose constant term is zero.
struct Prediction {
    terms: Vec<GaussianInteger>,
    point: isize,
    /// An upper bound on the sum of the moduli of its coefficients.
    norm: Mag,
}

impl Prediction {
    /// Rounds `guess`, in the variables `t / 2^t_unit` and `u / 2^u_unit`.
    fn new(guess: &[Ball], t_unit: i64, u_unit: i64, point: i64) -> Self {
        let scaled =
            |(j, c): (i64, &Ball)| GaussianInteger::nearest(&c.shift(j * t_unit - u_unit + point));
        let mut terms: Vec<_> = (0..).zip(guess).map(scaled).collect();
        terms[0] = GaussianInteger::default();
        let norm = terms.iter().map(GaussianInteger::upper).sum::<Mag>().shift(-point);
        Self { terms, point: point as isize, norm }
    }

    /// The exact coefficients in the original variables, or `None` if one is outside the range of a
    /// ball.
    fn unscaled(&self, t_unit: i64, u_unit: i64) -> Option<Vec<Ball>> {
        let unscaled = |(j, c): (i64, &GaussianInteger)| {
            let ball = c.to_ball(u_unit - j * t_unit - self.point as i64, c.bits());
            ball.rad().is_zero().then_some(ball)
        };
        (0..).zip(&self.terms).map(unscaled).collect()
    }
}

impl Expansion {
    /// Substitutes a polynomial near `guess` into `model`, for `|t|` up to `length` or slightly
    /// more. The largest term of the model is given at most `bits` bits. Returns `None` if the
    /// sizes are out of range or the budget is exhausted.
    ///
    /// This is a Taylor shift by `p`. For the degree `n` in `u`, it takes `O(n^2)` products of `p`
    /// and a polynomial whose terms are dropped once they are negligible compared with the slope.
    pub fn new(
        model: &Model<Ball>,
        guess: &[Ball],
        length: Mag,
        bits: u32,
        budget: &Budget,
    ) -> Option<Self> {
        let in_range = |size: Mag| Some(size.exponent()).filter(|e| e.abs() < MAX_UNIT_EXPONENT);
        let t_unit = in_range(length)?;
        let displacement: Mag = (0..).zip(guess).map(|(j, c)| c.upper().shift(j * t_unit)).sum();
        let separation = model.root_separation().unwrap_or(displacement);
        let u_unit = in_range(displacement.max(separation)).unwrap_or(0);
        (displacement <= Mag::pow2(u_unit)).then_some(())?;
        let prediction_bits = tuning::PREDICTION_BITS + bits / tuning::PREDICTION_BITS_DIVISOR;
        let point =
            (u_unit - separation.exponent()).clamp(0, bits.into()) + i64::from(prediction_bits);
        let p = Prediction::new(guess, t_unit, u_unit, point);

        let columns = || (0..).zip(model.coefficients.chunks(model.width));
        let sizes = columns().flat_map(|(k, column)| {
            (0..).zip(column).map(move |(j, c)| c.upper().shift(j * t_unit + k * u_unit))
        });
        let finest = i64::from(bits) - in_range(sizes.max()?)?;
        let residual = in_range(model.column(1)[0].upper() * separation);
        let enough = residual
            .map(|exponent| i64::from(prediction_bits + tuning::EXPANSION_GUARD_BITS) - exponent);
        let scale = enough.map_or(finest, |enough| enough.min(finest));
        let exponent = |k: i64, j: i64| scale + j * t_unit + k * u_unit;
        let mut rows: Vec<Rounded> =
            columns().map(|(k, column)| Rounded::new(column, |j| exponent(k, j))).collect();
        // Row `k` ends with at most `(n - k) * deg p` more terms, none much longer than `bits`.
        let terms = rows.len() * (model.width + rows.len() * p.terms.len() / 2);
        let bytes = terms as f64 * (size_of::<GaussianInteger>() as f64 + f64::from(bits) / 4.0);
        budget.check_memory(bytes, 0.0, "a step along a path").ok()?;
        for done in 0..rows.len() {
            for k in (done + 1..rows.len()).rev() {
                budget.check("a step along a path").ok()?;
                let (lower, upper) = rows.split_at_mut(k);
                lower[k - 1].add_product(&upper[0], &p);
            }
        }
        let prediction = p.unscaled(t_unit, u_unit)?;
        Some(Self::unscaled(&rows, exponent, prediction, Mag::pow2(t_unit), 2 * prediction_bits))
    }

    /// Builds the expansion from rows whose coefficient of `v^k t^j` is scaled by
    /// `2^exponent(k, j)`.
    fn unscaled(
        rows: &[Rounded],
        exponent: impl Fn(i64, i64) -> i64,
        prediction: Vec<Ball>,
        t_radius: Mag,
        slope_bits: u32,
    ) -> Self {
        let width = rows.iter().map(|row| row.terms.len()).max().unwrap_or(0).max(1);
        let mut moduli = vec![Mag::ZERO; rows.len() * width];
        for (k, (row, moduli)) in (0..).zip(rows.iter().zip(moduli.chunks_mut(width))) {
            for (j, (c, modulus)) in (0..).zip(row.terms.iter().zip(&mut *moduli)) {
                *modulus = c.upper().shift(-exponent(k, j));
            }
            moduli[0] = moduli[0] + row.error.shift(-exponent(k, 0));
        }
        let ball = |(j, c): (i64, &GaussianInteger)| c.to_ball(-exponent(1, j), slope_bits);
        let head =
            (0..).zip(&rows[1].terms).map(ball).chain(std::iter::repeat(Ball::zero(slope_bits)));
        let mut f1: Vec<Ball> = head.take(prediction.len()).collect();
        f1[0] = f1[0].clone().widen(rows[1].error.shift(-exponent(1, 0)));
        Self { prediction, moduli, width, f1, t_radius }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::rows_at;
    use crate::seeded;
    use crate::tube::tests::dense_curves;
    use mpcore::{Curve, Wide};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(13, 100))]

        #[test]
        fn the_expansion_encloses_the_shift_by_the_prediction_at_each_point(
            curve in dense_curves(),
            order in 1..9usize,
            bits in 8..90u32,
            (log_length, fraction, angle) in (-6..1i64, 0.0..1.0f64, 0.0..7.0f64),
        ) {
            let curve: Curve = curve.parse().unwrap();
            let rows = rows_at(&curve, &Ball::zero(300), usize::MAX);
            let model = Model::centred_at(&rows, &Wide::new(0.3, 0.7).to_ball().with_bits(300), usize::MAX);
            let Expansion { prediction, moduli, width, f1, t_radius } =
                Expansion::new(&model, &model.predict(order), Mag::pow2(log_length), bits, &Budget::default()).unwrap();
            let t = Wide::polar(t_radius * Mag::new(fraction), angle).to_ball().with_bits(300);
            let mut values: Vec<Ball> =
                model.coefficients.chunks(model.width).map(|g| Ball::horner(g, &t)).collect();
            Ball::taylor_shift(&mut values, &Ball::horner(&prediction, &t), usize::MAX);
            let bound = |k: usize, first: usize| -> Mag {
                (first..width).map(|j| moduli[k * width + j] * t.upper().pow(j as u64)).sum()
            };
            for (k, value) in values.iter().enumerate() {
                prop_assert!(value.lower() <= bound(k, 0));
            }
            prop_assert!(Ball::horner(&f1, &t).widen(bound(1, order + 1)).overlaps(&values[1]));
        }
    }
}
