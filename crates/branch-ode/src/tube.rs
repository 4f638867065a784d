//! The proof of a step: one root, and no other, stays in a tube around the prediction.
//!
//! With `p` the prediction, write `g(t, p(t) + v) = F0(t) + F1(t) v + (higher powers of v)`, and let
//! `q` be a polynomial near `1 / F1`. For all `|t| <= h` and `|v| = r`, let `R >= |q F0|`,
//! `V >= |q F1 - 1|`, and `M r^2 >= |q|` times the higher powers. If `R/r + V + M r < 1`, Rouché's
//! theorem gives exactly one root with `|v| < r` at every `t` of the disc. It is simple, so it is a
//! holomorphic function of `t`.
//!
//! `F0` and `F1` are expanded exactly up to the order of `p`, where they nearly cancel, and bounded
//! by majorants beyond it.

use crate::model::Model;
use crate::scalar::{Bound, Scalar};
use mpcore::Mag;

/// A proof depends on this: the tube's radius is at least `2^3` times `R`, so `R/r` is at most 1/8.
const RADIUS_SHIFT: i64 = 3;
/// A proof depends on this: it is what `R/r` leaves of the margin for `V + M r`.
const MARGIN: f64 = 0.875;
/// Tuning only: the radii tried for the widest disc with one root, as shares of the least distance
/// at which one higher power alone weighs as much as the slope. The last all but always holds.
const ISOLATION_SHARES: [f64; 3] = [0.8, 0.6, 0.45];

/// Bounds on the moduli of everything that the test uses, for one prediction.
pub(crate) struct Sizes<B> {
    /// One more than the prediction's order.
    size: usize,
    width: usize,
    model: Vec<B>,
    /// The coefficient of `t^j` in `p^k` is at `k * size + j`.
    powers: Vec<B>,
    residual: Vec<B>,
    /// The coefficients of `q`.
    inverse: Vec<B>,
    /// The coefficients of `q F1 - 1`, with `F1` cut off at the order.
    excess: Vec<B>,
}

/// The shares of the margin that a step would use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tube {
    /// `r`.
    pub radius: Mag,
    /// `V`.
    pub variation: Mag,
    /// `M r`.
    pub bending: Mag,
    /// Roughly the part of those two that more precision would remove.
    pub rounding: Mag,
}

impl Tube {
    /// Whether the step is proved: the three shares add up to less than 1.
    pub fn holds(&self) -> bool {
        self.radius.is_finite() && self.variation + self.bending < Mag::new(MARGIN)
    }

    /// A bound on the root's distance from the prediction, in a tube that holds. At the root,
    /// `|v| <= R + (V + M r) |v|`.
    pub fn root_distance(&self) -> Mag {
        let slack = Mag::ONE.sub_down(self.variation + self.bending);
        (self.radius.shift(-RADIUS_SHIFT) / slack).min(self.radius)
    }

    /// Whether the next step will still find the root alone in a ball of this radius.
    pub fn can_widen_to(&self, radius: Mag) -> bool {
        radius <= self.radius || radius.shift(8) * self.bending < self.radius
    }
}

fn dot<B: Bound>(a: &[B], b: &[B]) -> B {
    B::sum_of_products(a.iter().copied().zip(b.iter().copied()))
}

impl<B: Bound> Sizes<B> {
    /// Substitutes the prediction, a polynomial with `p(0) = 0` that may be wrong, into the model.
    pub fn new<T: Scalar<Bound = B>>(model: &Model<T>, prediction: &[T]) -> Self {
        let (size, zero) = (prediction.len(), model.column(0)[0].zero());
        let padded = |column: &[T]| -> Vec<T> {
            column.iter().chain(std::iter::repeat(&zero)).take(size).cloned().collect()
        };
        let (mut residual, mut slope) = (padded(model.column(0)), padded(model.column(1)));
        let mut powers = vec![B::ZERO; size];
        powers[0] = B::count(1);
        let mut power = prediction.to_vec();
        let add_product = |sum: &mut [T], factor: &T, power: &[T]| {
            sum.iter_mut().zip(power).for_each(|(x, y)| x.add_product(factor, y))
        };
        for k in 1..size.min(model.degree() + 1) {
            if k > 1 {
                let mut next = vec![zero.clone(); size];
                for (i, p) in prediction.iter().enumerate().take(size + 1 - k).skip(1) {
                    add_product(&mut next[i + k - 1..], p, &power[k - 1..]);
                }
                power = next;
            }
            powers.extend(
                power.iter().enumerate().map(|(j, c)| if j < k { B::ZERO } else { c.upper() }),
            );
            for (i, g) in model.column(k).iter().enumerate().take(size - k) {
                add_product(&mut residual[i + k..], g, &power[k..]);
            }
            if k < model.degree() {
                for (i, g) in model.column(k + 1).iter().enumerate().take(size - k) {
                    add_product(&mut slope[i + k..], &g.times(k + 1), &power[k..]);
                }
            }
        }
        let uppers = |values: &[T]| values.iter().map(T::upper).collect();
        let (mut inverse, mut excess) =
            (Vec::with_capacity(size), vec![zero.clone(); 2 * size - 1]);
        excess[0] = zero.minus_one();
        for j in 0..size {
            inverse.push(excess[j].minus_quotient(&slope[0]));
            add_product(&mut excess[j..], &inverse[j], &slope);
        }
        let (model, width) = (uppers(&model.coefficients), model.width);
        Self {
            size,
            width,
            model,
            powers,
            residual: uppers(&residual),
            inverse: uppers(&inverse),
            excess: uppers(&excess),
        }
    }

    /// The shares at `t = 0` of a tube of at least this radius.
    pub fn at_start(&self, least_radius: Mag) -> Tube {
        let radius =
            (self.residual[0] * self.inverse[0]).to_mag().shift(RADIUS_SHIFT).max(least_radius);
        let reach = B::from_mag(radius);
        let curvature = self
            .model
            .iter()
            .step_by(self.width)
            .skip(2)
            .rev()
            .fold(B::ZERO, |sum, &c| sum * reach + c);
        let variation = self.excess[0].to_mag();
        let bending = (curvature * self.inverse[0]).to_mag() * radius;
        Tube { radius, variation, bending, rounding: variation.max(bending) }
    }

    /// A wide radius within which `t = 0` has exactly one root; zero if none is found.
    pub fn isolation(&self) -> Mag {
        let weights = self.model.iter().step_by(self.width).skip(2).map(|&c| c * self.inverse[0]);
        let mut alone = Mag::INFINITY;
        let mut power = Mag::ONE;
        for (k, weight) in (1..).zip(weights.map(B::to_mag)) {
            power = power * alone;
            if weight * power > Mag::ONE {
                alone = Mag::exp2(-weight.log2() / f64::from(k));
                power = Mag::ONE / weight;
            }
        }
        if !alone.is_finite() {
            // No higher power is there at all.
            return if self.at_start(Mag::ZERO).holds() { alone } else { Mag::ZERO };
        }
        let tubes = ISOLATION_SHARES.iter().map(|&share| self.at_start(alone * Mag::new(share)));
        tubes.filter(Tube::holds).map(|tube| tube.radius).next().unwrap_or(Mag::ZERO)
    }

    /// One more than the prediction's order.
    pub fn terms(&self) -> usize {
        self.size
    }

    /// The shares over the whole disc `|t| <= length`.
    pub fn over(&self, length: Mag) -> Tube {
        let (size, h) = (self.size, B::from_mag(length));
        let steps: Vec<B> = std::iter::successors(Some(B::count(1)), |&x| Some(x * h))
            .take(self.excess.len().max(self.width))
            .collect();
        let kept = size.min(self.width);
        // For p^(k-1), then p^k: the bounds on its terms from t^j to the order, and on those beyond.
        let (mut from, mut beyond) = (vec![B::ZERO; size + 1], B::ZERO);
        from[0] = B::count(1);
        let past_order = |terms: &[B], from: &[B]| {
            B::sum_of_products((1..terms.len()).map(|i| (terms[i], from[size - i])))
        };
        let weigh = |terms: &[B]| -> Vec<B> {
            terms.iter().zip(&steps).map(|(&c, &step)| c * step).collect()
        };
        let prediction = weigh(self.powers.get(size..2 * size).unwrap_or_default());
        let motion = prediction.iter().fold(B::ZERO, |sum, &term| sum + term);
        let within_order = dot(&self.residual, &steps);
        let (mut residual, mut variation) = (within_order, B::ZERO);
        let (mut totals, mut terms) =
            (Vec::with_capacity(self.model.len() / self.width), vec![B::ZERO; kept]);
        for (k, column) in self.model.chunks(self.width).enumerate() {
            let late = dot(&column[kept..], &steps[kept..]);
            let total = late + dot(&column[..kept], &steps);
            totals.push(total);
            if k > size {
                // p^(k-1) has no term within the order.
                variation = variation + B::count(k) * total * beyond;
                beyond = beyond * motion;
                residual = residual + total * beyond;
                continue;
            }
            for (term, (&c, &step)) in terms.iter_mut().zip(column.iter().zip(&steps)) {
                *term = c * step;
            }
            let tail =
                |from: &[B], beyond: B| total * beyond + late * from[0] + past_order(&terms, from);
            if k > 0 {
                variation = variation + B::count(k) * tail(&from, beyond);
                beyond = beyond * motion + past_order(&prediction, &from);
                let power = self.powers.get(k * size..(k + 1) * size);
                for j in (0..size).rev() {
                    from[j] = power.map_or(B::ZERO, |power| from[j + 1] + power[j] * steps[j]);
                }
            }
            residual = residual + tail(&from, beyond);
        }
        // Half the second derivative of the majorant, with room for the next step's test.
        let inverse = dot(&self.inverse, &steps);
        let radius = (residual * inverse).to_mag().shift(RADIUS_SHIFT);
        let reach = motion + B::from_mag(radius.shift(2));
        let curvature = totals
            .iter()
            .enumerate()
            .skip(2)
            .rev()
            .fold(B::ZERO, |sum, (k, &total)| sum * reach + B::count(k * (k - 1) / 2) * total);
        let curvature = (curvature * inverse).to_mag();
        // Up to the order, `F0` and `q F1 - 1` would vanish but for rounding.
        let noise = (within_order * inverse).to_mag().shift(RADIUS_SHIFT);
        Tube {
            radius,
            variation: (dot(&self.excess, &steps) + variation * inverse).to_mag(),
            bending: curvature * radius,
            rounding: (curvature * noise).max(dot(&self.excess[..size], &steps).to_mag()),
        }
    }

    /// Roughly the longest step up to `most` that the known terms of `F1` allow.
    pub fn ideal(&self, most: Mag) -> Mag {
        let alone = |(j, c): (usize, &B)| (-3.0 - c.to_mag().log2()) / j as f64;
        let limit = self.excess.iter().enumerate().skip(1).map(alone).fold(f64::INFINITY, f64::min);
        Mag::exp2(limit).min(most)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::rows_at;
    use mpcore::{Ball, Budget, Curve, Gaussian};

    fn model(curve: &Curve, w: &Ball) -> Model<Ball> {
        Model::centred_at(
            &rows_at(curve, &Ball::zero(128), usize::MAX),
            &w.with_bits(128),
            usize::MAX,
        )
    }

    /// A length at which the test holds, within 5% of one at which it does not, and its tube.
    fn longest(sizes: &Sizes<Mag>, most: Mag) -> (Mag, Tube) {
        let lengths = std::iter::successors(Some(most), |&length| Some(length * Mag::new(0.95)));
        lengths.map(|length| (length, sizes.over(length))).find(|(_, tube)| tube.holds()).unwrap()
    }

    #[test]
    fn the_isolating_disc_is_wide_and_holds_no_other_root() {
        for (curve, gap) in [("w*(w-1)", 1.0), ("w*(w^9-512)", 2.0), ("w*(w-3)*(w-3-I)*(w+7)", 3.0)]
        {
            let model = model(&curve.parse().unwrap(), &Ball::zero(128));
            let radius = Sizes::new(&model, &model.predict(0)).isolation().to_f64();
            assert!(gap / 4.0 < radius && radius < gap, "{curve}: {radius}");
        }
    }

    #[test]
    fn a_prediction_that_ends_on_the_neighbouring_sheet_is_refused() {
        // The sheets are w = 1 + z and w = -1 + z. At z = 1 the second is at u = -1.
        let model = model(&"(w - z)^2 - 1".parse().unwrap(), &Ball::integer(1, 128));
        let line = |slope: i64| [0, slope, 0].map(|c| Ball::integer(c, 128));
        assert!(Sizes::new(&model, &line(1)).over(Mag::ONE).holds());
        // Both ends of this one are exact roots, so a test of the ends alone would pass it.
        assert!(!Sizes::new(&model, &line(-1)).over(Mag::ONE).holds());
    }

    #[test]
    fn no_step_reaches_past_a_branch_point() {
        let model = model(&"w^2 - 1 + z^9".parse().unwrap(), &Ball::integer(1, 128));
        // Up to order 8 the sheet looks constant.
        let sizes = Sizes::new(&model, &model.predict(8));
        let (length, _) = longest(&sizes, Mag::new(100.0));
        assert!(Mag::new(0.1) < length && length < Mag::ONE);
    }

    #[test]
    fn a_proved_tube_holds_exactly_one_root_all_over_its_disc() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(11), Budget::default());
        for _ in 0..60 {
            let (n, m) = (rng.u32(2..8), rng.u32(1..8));
            let terms: Vec<String> = (0..=n)
                .flat_map(|i| (0..=m).map(move |j| (i, j)))
                .map(|(i, j)| format!("({})*w^{i}*z^{j}", 2 * rng.i32(-40..40) + 1))
                .collect();
            let curve: Curve = terms.join("+").parse().unwrap();
            let start = curve.fibre(&Gaussian::default(), &budget).unwrap()[0].mid();
            let model = model(&curve, &start);
            let prediction = model.predict(rng.usize(1..9));
            let (length, tube) = longest(&Sizes::new(&model, &prediction), Mag::ONE);
            for _ in 0..4 {
                let t = mpcore::Wide::polar(length * Mag::new(0.999), rng.f64() * 7.0).to_ball();
                let predicted = &start.with_bits(128) + &Ball::horner(&prediction, &t);
                let fibre = curve.fibre(&t.to_gaussian(), &budget).unwrap();
                for radius in [tube.radius, tube.root_distance()] {
                    let slice = predicted.clone().widen(radius);
                    assert_eq!(fibre.iter().filter(|root| slice.overlaps(root)).count(), 1);
                }
            }
        }
    }
}
