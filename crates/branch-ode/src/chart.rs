//! Computes a [`Model`] quickly, by Taylor shifts in plain doubles with a separate bound on their
//! error. This module is part of the proof.
//!
//! Each coefficient of a Taylor shift is a sum of products, and each product passes through at most
//! one inexact operation per degree. The error is therefore bounded by the Taylor shift of
//! `gamma * |coefficient|` by the modulus of the point. That shift is computed alongside the real
//! and imaginary parts, as a third array.

use crate::double::{DoubleBall, FLOOR, UpperBound};
use crate::grid::{Grid, Layout, UNDERFLOW};
use crate::model::Model;
use crate::scalar::Scalar;
use crate::tuning;
use mpcore::{Ball, Mag, Wide, two_to};
use std::ops::RangeInclusive;

/// `gamma` is `2^-48` for each degree, and the proof depends on this. Each degree subjects a term
/// to a complex product, a sum and the error of the point, which together are less than `2^-49`.
/// The factor 2 covers the conversion of the coefficient itself and the higher-order terms.
const LOG2_ERROR_PER_DEGREE: i64 = -48;
/// The proof needs this factor because the errors are themselves rounded to nearest, at most a few
/// thousand times.
const ERROR_INFLATION: f64 = 1.0 + 1e-9;
/// The slope's exponent is clamped to this range. The proof needs half of any scale's exponent to
/// be within the range of [`two_to`].
const SLOPE_EXPONENTS: RangeInclusive<i64> = -900..=1000;
/// The lowest exponent of a scale. The proof needs half of it to be within the range of [`two_to`],
/// and needs it to scale any double to below [`FLOOR`], so that it can replace any lower exponent.
const MIN_SCALE_EXPONENT: i64 = -2000;
/// A coefficient below `2^-1000` times the largest is replaced by zero. The proof needs it to be
/// below [`UNDERFLOW`].
const MIN_TERM_EXPONENT: i64 = -1000;

/// A non-zero coefficient of the curve, `value * 2^exponent`.
#[derive(Clone, Copy)]
struct Term {
    /// The index of its power of `w` among those that occur.
    row: u32,
    w_power: u32,
    z_power: u32,
    exponent: i64,
    /// The real part, the imaginary part and the radius are each at most 1. The radius is that of
    /// the coefficient plus `gamma` times its modulus.
    value: DoubleBall,
}

impl Term {
    /// The binary exponent of the term when the variables are measured in these units.
    fn weight(&self, z_unit: i64, w_unit: i64) -> i64 {
        self.exponent + i64::from(self.w_power) * w_unit + i64::from(self.z_power) * z_unit
    }
}

/// The curve's coefficients around some point, as doubles with separate exponents.
pub(crate) struct Chart {
    terms: Vec<Term>,
    /// The powers of `w` that occur, in increasing order, each with the length of its polynomial in
    /// `z`. The other powers of a sparse curve need no shift in `z`.
    rows: Vec<(usize, usize)>,
    /// The layouts of those polynomials in `z`, and of the polynomials in `w` that multiply each
    /// power of `z` after the shift.
    by_z: Layout,
    by_w: Layout,
    /// One more than the degree in `w`, and one more than the degree in `z`.
    height: usize,
    width: usize,
}

/// A bound that replaces the powers of `u` from [`tuning::KEPT_POWERS`] on.
struct Truncation {
    u_radius: f64,
    /// For each power of `t`, a bound for `|u| <= u_radius` on the sum of those terms, divided by
    /// the lowest of those powers of `u`.
    bounds: Vec<f64>,
}

impl Chart {
    /// Builds the chart from the polynomials in `z` that multiply each power of `w`.
    pub fn new(polynomials: &[impl AsRef<[Ball]>]) -> Self {
        let height = polynomials.len();
        let width = polynomials.iter().map(|row| row.as_ref().len()).max().unwrap_or(0).max(1);
        let gamma = Mag::new((height + width) as f64).shift(LOG2_ERROR_PER_DEGREE);
        let (mut terms, mut rows) = (Vec::new(), Vec::new());
        let mut heights = vec![0; width];
        for (i, row) in polynomials.iter().map(AsRef::as_ref).enumerate() {
            let Some(last) = row.iter().rposition(|c| !c.is_zero()) else { continue };
            terms.extend((0..).zip(row).filter(|(_, c)| !c.is_zero()).map(|(z_power, c)| {
                let (mid, error) = (c.to_wide(), c.rad() + gamma * c.upper());
                let exponent = mid.exponent().max(error.exponent());
                let (re, im) = mid.scaled(exponent);
                let value = DoubleBall { re, im, rad: error.shift(-exponent).to_f64() };
                Term { row: rows.len() as u32, w_power: i as u32, z_power, exponent, value }
            }));
            rows.push((i, last + 1));
            heights[..=last].fill(i + 1);
        }
        let lengths: Vec<usize> = rows.iter().map(|row| row.1).collect();
        let (by_z, by_w) = (Layout::new(&lengths), Layout::new(&heights));
        Self { terms, rows, by_z, by_w, height, width }
    }

    /// The model at `z` and at the root near `w`. Both are offsets from the chart's own centre.
    ///
    /// `z` may have a relative error of `2^-51`. Neither `z` nor `w` may be much larger than its
    /// unit, and `z` must be zero or at least `2^-400` times its unit.
    ///
    /// For degrees `m` and `n` it costs `O(m n (m + n))` operations on doubles. It costs a third of
    /// that if the total degree is no higher, and `O(m^2 n)` if the high powers of `u` can be
    /// truncated.
    pub fn model(&self, z: Wide, w: Wide, z_unit: i64, w_unit: i64, last_step: Mag) -> ScaledModel {
        let mut by_z = self.in_units(z_unit, w_unit);
        by_z.divide(DoubleBall::from_wide(z, z_unit), 0..self.width);

        let mut by_w = self.transpose(&by_z);
        let fibre: Vec<DoubleBall> = by_w.polynomial(0).collect();
        let w = newton(&fibre, DoubleBall::from_wide(w, w_unit));
        let truncation = self.shift_in_w(&mut by_w, w);

        // A high degree produces huge binomial coefficients, which smaller units compensate for.
        // The unit of `z` need not be smaller than the last step.
        let [z_halvings, w_halvings] = [self.width, self.height]
            .map(|size| i64::from((size / tuning::TERMS_PER_HALVING + 1).ilog2()));
        let z_halvings = z_halvings.min(z_unit - last_step.exponent()).max(0);
        let centre =
            DoubleBall { re: w.re * two_to(w_halvings), im: w.im * two_to(w_halvings), rad: 0.0 };
        let model = self.normalize(&by_w, truncation, z_halvings, w_halvings);
        ScaledModel { model, z_unit: z_unit - z_halvings, w_unit: w_unit - w_halvings, centre }
    }

    /// The polynomials in `z`, in these units and scaled so that the largest coefficient is near 1.
    fn in_units(&self, z_unit: i64, w_unit: i64) -> Grid<'_> {
        let top = self.terms.iter().map(|term| term.weight(z_unit, w_unit)).max().unwrap_or(0);
        let mut by_z = Grid::new(&self.by_z);
        for term in &self.terms {
            let exponent = term.weight(z_unit, w_unit) - top;
            let scale = if exponent < MIN_TERM_EXPONENT { 0.0 } else { two_to(exponent) };
            let DoubleBall { re, im, rad } = term.value;
            let value = DoubleBall { re: re * scale, im: im * scale, rad: rad * scale + UNDERFLOW };
            by_z.set(term.row as usize, term.z_power as usize, value);
        }
        by_z
    }

    /// The coefficients of `by_z`, rearranged as polynomials in `w`.
    fn transpose(&self, by_z: &Grid) -> Grid<'_> {
        let mut by_w = Grid::new(&self.by_w);
        for (row, &(i, length)) in self.rows.iter().enumerate() {
            by_z.polynomial(row).take(length).enumerate().for_each(|(j, c)| by_w.set(j, i, c));
        }
        by_w
    }

    /// Performs the Taylor shift by `w`, either completely or up to a truncation, which is then
    /// returned.
    fn shift_in_w(&self, by_w: &mut Grid, w: DoubleBall) -> Option<Truncation> {
        if self.height <= tuning::MIN_TRUNCATED_DEGREE {
            by_w.divide(w, 0..self.height);
            return None;
        }
        by_w.divide(w, 0..tuning::KEPT_POWERS);
        let truncation = Truncation::if_negligible(by_w, w);
        if truncation.is_none() {
            by_w.divide(w, tuning::KEPT_POWERS..self.height);
        }
        truncation
    }

    /// The model in units that are smaller by these numbers of bits, scaled so that its slope is
    /// near 1.
    fn normalize(
        &self,
        by_w: &Grid,
        truncation: Option<Truncation>,
        z_halvings: i64,
        w_halvings: i64,
    ) -> Model<DoubleBall> {
        let slope = by_w.polynomial(0).nth(1).unwrap_or_default().to_wide().exponent();
        let slope = slope.clamp(*SLOPE_EXPONENTS.start(), *SLOPE_EXPONENTS.end());
        let scaled = |k: usize, j: usize, c: DoubleBall| {
            let exponent = (-slope - z_halvings * j as i64 - w_halvings * (k as i64 - 1))
                .max(MIN_SCALE_EXPONENT);
            let scale = |x: f64| x * two_to(exponent / 2) * two_to(exponent - exponent / 2);
            let rad = scale(c.rad) * ERROR_INFLATION + FLOOR;
            DoubleBall { re: scale(c.re), im: scale(c.im), rad }
        };
        let width = self.width;
        let kept = if truncation.is_some() { tuning::KEPT_POWERS } else { self.height };
        let mut coefficients = Vec::with_capacity((kept + 1) * width);
        coefficients.resize(kept * width, DoubleBall::default());
        for j in 0..width {
            for (k, c) in by_w.polynomial(j).take(kept).enumerate() {
                coefficients[k * width + j] = scaled(k, j, c);
            }
        }
        let Some(Truncation { u_radius, bounds }) = truncation else {
            return Model { coefficients, width, u_radius: Mag::INFINITY };
        };
        let last = |j| scaled(kept, j, DoubleBall { rad: bounds[j], ..DoubleBall::default() });
        coefficients.extend((0..width).map(last));
        Model { coefficients, width, u_radius: Mag::new(u_radius).shift(w_halvings) }
    }
}

impl Truncation {
    /// The truncation of polynomials that have undergone [`tuning::KEPT_POWERS`] synthetic
    /// divisions at `w`, and so consist of their first terms in `u` plus `u^KEPT_POWERS` times a
    /// quotient in `w + u`. Returns `None` if truncating would shorten the step.
    fn if_negligible(by_w: &Grid, w: DoubleBall) -> Option<Self> {
        let mut sizes = by_w.polynomial(0).take(tuning::KEPT_POWERS).skip(1).map(|c| c.upper().0);
        let slope = sizes.next()?;
        // The second and third powers seldom vanish together.
        let separation = (slope / sizes.next()?).min((slope / sizes.next()?).sqrt());
        let u_radius = Some(tuning::TRUNCATION_RADIUS_FACTOR * separation)
            .filter(|u_radius| u_radius.is_finite())?;
        let bounds = by_w.majorants(tuning::KEPT_POWERS, (w.upper() + UpperBound(u_radius)).0);
        let weight = (1..tuning::KEPT_POWERS).fold(bounds[0], |weight, _| weight * u_radius);
        (weight < tuning::MAX_TRUNCATED_WEIGHT * slope).then_some(Self { u_radius, bounds })
    }
}

/// A model in the variables `t / 2^z_unit` and `u / 2^w_unit`, and the `w` at which it is centred,
/// in those units.
pub(crate) struct ScaledModel {
    pub model: Model<DoubleBall>,
    pub z_unit: i64,
    pub w_unit: i64,
    pub centre: DoubleBall,
}

/// Improves the approximate root `x` by Newton's method in plain doubles.
fn newton(polynomial: &[DoubleBall], mut x: DoubleBall) -> DoubleBall {
    let mut last = f64::INFINITY;
    for _ in 0..tuning::CENTRE_NEWTON_ITERATIONS {
        let (mut value, mut slope) = Default::default();
        for &c in polynomial.iter().rev() {
            let (mut next_value, mut next_slope): (_, DoubleBall) = (c, value);
            next_slope.add_guess(&slope, &x);
            next_value.add_guess(&value, &x);
            (value, slope) = (next_value, next_slope);
        }
        let step = value.minus_quotient(&slope);
        let size = step.re.abs() + step.im.abs();
        if size.is_nan() || size >= last {
            break;
        }
        x.re += step.re;
        x.im += step.im;
        last = size;
        if size < tuning::CENTRE_NEWTON_TOLERANCE {
            break;
        }
    }
    // A point that is too small to be converted exactly is replaced by zero.
    if x.re.abs() + x.im.abs() < FLOOR {
        DoubleBall::default()
    } else {
        DoubleBall { rad: 0.0, ..x }
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::double::tests::to_ball;
    use crate::model::rows_at;
    use crate::seeded;
    use mpcore::{Curve, Gaussian};
    use proptest::collection::vec;
    use proptest::prelude::*;

    /// Curves with twelve large terms, whose degrees are below `degrees`.
    pub fn sparse_curves(degrees: u32) -> impl Strategy<Value = String> {
        let term = (any::<i64>(), any::<i8>(), 0..degrees, 0..degrees)
            .prop_map(|(re, im, i, j)| format!("({re}+{im}*I)*w^{i}*z^{j}"));
        vec(term, 12).prop_map(|terms| format!("1+w+{}", terms.join("+")))
    }

    proptest! {
        #![proptest_config(seeded(5, 12))]

        #[test]
        fn the_shift_in_doubles_contains_the_shift_in_multiple_precision(
            curve in sparse_curves(36),
            (z_re, z_im) in (-99..99, -99..99),
            (w_re, w_im) in (0.0..1.0, 0.0..1.0),
            (z_unit, w_unit) in (0..4i64, 0..2i64),
        ) {
            let curve: Curve = curve.parse().unwrap();
            let z = Ball::exact(&Gaussian::new((z_re, 97), (z_im, 89)), 400);
            let rows: Vec<_> = curve.rows().iter().map(|row| row.to_balls(64)).collect();
            let w = Wide::new(w_re, w_im);
            let ScaledModel { model: fast, z_unit, w_unit, centre } =
                Chart::new(&rows).model(z.to_wide(), w, z_unit, w_unit, Mag::ZERO);
            let w = to_ball(&centre).shift(w_unit);
            let slow = Model::centred_at(&rows_at(&curve, &z, usize::MAX), &w, usize::MAX);
            let weight = |index: usize| {
                (index / slow.width) as i64 * w_unit + (index % slow.width) as i64 * z_unit
            };
            // The model is the curve times a power of two, which its slope reveals.
            let top = (slow.column(1)[0].upper().log2() + w_unit as f64
                - to_ball(&fast.column(1)[0]).mid().upper().log2())
            .round() as i64;
            let pairs = fast.coefficients.iter().zip(&slow.coefficients);
            for (index, (fast, slow)) in pairs.enumerate() {
                prop_assert!(to_ball(fast).contains(&slow.shift(weight(index) - top)));
            }
        }

        #[test]
        fn a_truncated_model_encloses_the_curve_within_its_radius(
            degree in 40..90u32,
            (a, b) in (1..9, 1..9),
            angle in 0.0..7.0f64,
        ) {
            let curve: Curve = format!("w^{degree}*(1+z) + {a}*z^2*w^30 - {b}*z - 1").parse().unwrap();
            let rows: Vec<_> = curve.rows().iter().map(|row| row.to_balls(64)).collect();
            let z = Wide::new(0.125, 0.25);
            let ScaledModel { model, z_unit, w_unit, centre } =
                Chart::new(&rows).model(z, Wide::new(1.0, 0.0), 0, 0, Mag::ZERO);
            prop_assert_eq!(model.degree(), tuning::KEPT_POWERS);
            // The last coefficients are tested alone, so that the radii of the others cannot hide
            // an error.
            let shifted = rows_at(&curve, &z.to_ball().with_bits(400), usize::MAX);
            let w = to_ball(&centre).shift(w_unit).with_bits(400);
            let whole = Model::centred_at(&shifted, &w, usize::MAX);
            let top = (whole.column(1)[0].upper().log2() + w_unit as f64
                - to_ball(&model.column(1)[0]).mid().upper().log2())
            .round() as i64;
            let u = Wide::polar(model.u_radius, angle).to_ball().shift(w_unit);
            for (j, bound) in model.column(tuning::KEPT_POWERS).iter().enumerate() {
                let high: Vec<Ball> =
                    (tuning::KEPT_POWERS..=whole.degree()).map(|k| whole.column(k)[j].clone()).collect();
                let weight = tuning::KEPT_POWERS as i64 * w_unit + j as i64 * z_unit - top;
                prop_assert!(to_ball(bound).contains(&Ball::horner(&high, &u).shift(weight)));
            }
        }
    }
}
