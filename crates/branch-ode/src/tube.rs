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

/// The tube's radius is `2^3` times `R`, which spends 1/8 of the margin.
const RADIUS_SHIFT: i64 = 3;
/// What `V` may spend.
const VARIATION: f64 = 0.5;
/// What `M r` may spend. It is kept small so that the next step finds the root alone in the tube.
const BENDING: f64 = 0.15;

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
    pub radius: Mag,
    pub variation: Mag,
    pub bending: Mag,
}

impl Tube {
    /// Whether the step is proved: the three shares add up to less than 1.
    pub fn holds(&self) -> bool {
        self.radius.is_finite()
            && self.variation < Mag::new(VARIATION)
            && self.bending < Mag::new(BENDING)
    }

    /// Whether the next step will still find the root alone in a ball of this radius.
    pub fn can_widen_to(&self, radius: Mag) -> bool {
        radius <= self.radius * Mag::new(1.2) || radius.shift(8) * self.bending < self.radius
    }
}

fn dot<B: Bound>(a: &[B], b: &[B]) -> B {
    a.iter().zip(b).fold(B::ZERO, |sum, (&x, &y)| sum + x * y)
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
        Tube {
            radius,
            variation: self.excess[0].to_mag(),
            bending: (curvature * self.inverse[0]).to_mag() * radius,
        }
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
            (1..terms.len()).fold(B::ZERO, |sum, i| sum + terms[i] * from[size - i])
        };
        let weigh = |terms: &[B]| -> Vec<B> {
            terms.iter().zip(&steps).map(|(&c, &step)| c * step).collect()
        };
        let prediction = weigh(self.powers.get(size..2 * size).unwrap_or_default());
        let motion = prediction.iter().fold(B::ZERO, |sum, &term| sum + term);
        let (mut residual, mut variation) = (dot(&self.residual, &steps), B::ZERO);
        let (mut totals, mut terms) =
            (Vec::with_capacity(self.model.len() / self.width), vec![B::ZERO; kept]);
        for (k, column) in self.model.chunks(self.width).enumerate() {
            terms
                .iter_mut()
                .zip(column.iter().zip(&steps))
                .for_each(|(term, (&c, &step))| *term = c * step);
            let late = dot(&column[kept..], &steps[kept..]);
            let total = terms.iter().fold(late, |sum, &term| sum + term);
            totals.push(total);
            if k > size {
                // p^(k-1) has no term within the order.
                variation = variation + B::count(k) * total * beyond;
                beyond = beyond * motion;
                residual = residual + total * beyond;
                continue;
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
        Tube {
            radius,
            variation: (dot(&self.excess, &steps) + variation * inverse).to_mag(),
            bending: (curvature * inverse).to_mag() * radius,
        }
    }

    /// Roughly the longest step up to `most` that the known terms of `F1` allow.
    pub fn ideal(&self, most: Mag) -> Mag {
        let alone = |(j, c): (usize, &B)| (-3.0 - c.to_mag().log2()) / j as f64;
        let limit = self.excess.iter().enumerate().skip(1).map(alone).fold(f64::INFINITY, f64::min);
        Mag::exp2(limit).min(most)
    }

    /// The longest proved step found, from `length` down, and its tube.
    pub fn longest(&self, mut length: Mag) -> Option<(Mag, Tube)> {
        // By how many bits a step is too long, if the shares go as the first power left out.
        let excess = |tube: &Tube| {
            (tube.bending.log2() - BENDING.log2()).max(tube.variation.log2() - VARIATION.log2())
                / self.size as f64
        };
        let mut cut = 0.0;
        for tries in 1..60 {
            let tube = self.over(length);
            if tube.holds() {
                // The majorants grow faster than that, so the last cut may have been too deep.
                let gain = (-0.7 * excess(&tube)).min(0.7 * cut);
                let longer = (gain > 0.2)
                    .then(|| length * Mag::exp2(gain))
                    .map(|length| (length, self.over(length)));
                return longer.filter(|(_, tube)| tube.holds()).or(Some((length, tube)));
            }
            cut = (0.8 * excess(&tube)).min(f64::from(tries * tries)) + 0.08;
            length = length * Mag::exp2(-cut);
        }
        None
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
        let (length, _) = sizes.longest(Mag::new(100.0)).unwrap();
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
            let (length, tube) = Sizes::new(&model, &prediction).longest(Mag::ONE).unwrap();
            for _ in 0..4 {
                let t = mpcore::Wide::polar(length * Mag::new(0.999), rng.f64() * 7.0).to_ball();
                let slice =
                    (&start.with_bits(128) + &Ball::horner(&prediction, &t)).widen(tube.radius);
                let fibre = curve.fibre(&t.to_gaussian(), &budget).unwrap();
                assert_eq!(fibre.iter().filter(|root| slice.overlaps(root)).count(), 1);
            }
        }
    }
}
