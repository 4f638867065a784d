//! The proof of a step: exactly one root stays in a tube around the prediction.
//!
//! With `p` the prediction, write `g(t, p(t) + v) = F0(t) + F1(t) v + (higher powers of v)`, and
//! let `q` be a polynomial near `1 / F1`. For all `|t| <= h` and `|v| = radius`, let
//!
//! ```text
//! residual     >= |q F0|
//! slope_error  >= |q F1 - 1|
//! nonlinearity >= |q (higher powers of v)| / radius
//! ```
//!
//! If `residual / radius + slope_error + nonlinearity < 1`, Rouché's theorem gives exactly one root
//! with `|v| < radius` at every `t` of the disc. It is simple, so it is a holomorphic function of
//! `t`.
//!
//! `F0` and `F1` are expanded exactly up to the order of `p`, where their terms nearly cancel.
//! Beyond that order they are bounded by majorants, unless an [`Expansion`] provides them
//! completely.
//!
//! The bounds hold at each `t` and `v` for any coefficients in the model's balls. The coefficients
//! may therefore vary with `u`, as they do in a model with a finite [radius of
//! validity](Model::u_radius).

use crate::expansion::Expansion;
use crate::model::Model;
use crate::scalar::{Bound, Scalar};
use crate::tuning;
use mpcore::Mag;

/// `radius` is at least `2^3` times `residual`. The proof relies on their ratio being at most 1/8.
const RADIUS_SHIFT: i64 = 3;
/// The bound on `slope_error + nonlinearity`. The proof needs it to be at most 1 minus that ratio.
const MARGIN: f64 = 0.875;
/// `nonlinearity` is bounded out to `2^2` radii, which the next step's test may need. The proof
/// only needs this shift to be non-negative.
const CURVATURE_RANGE_SHIFT: i64 = 2;

/// Bounds on the moduli of everything that the test uses, for one prediction.
pub(crate) struct Majorants<B> {
    /// One more than the order of `p`.
    size: usize,
    /// One more than the degree of `g` in `t`.
    width: usize,
    /// The largest `|u|` at which the bounds hold; see [`Model::u_radius`].
    u_radius: Mag,
    /// The largest `|t|` at which the bounds hold.
    t_radius: Mag,
    /// The coefficient of `u^k t^j` in `g` is at `k * width + j`.
    g: Vec<B>,
    /// The coefficient of `t^j` in `p^k` is at `k * size + j`. Those beyond the end are zero,
    /// except for `p^0`.
    p_powers: Vec<B>,
    /// The coefficients of `F0`, up to the order.
    f0: Vec<B>,
    /// The coefficients of `q`.
    q: Vec<B>,
    /// The coefficients of `q F1 - 1`, with `F1` truncated at the order.
    q_f1_minus_1: Vec<B>,
}

/// The quantities of the test. The `residual` is not stored; see [`RADIUS_SHIFT`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tube {
    /// The modulus of `v` at which the test is made.
    pub radius: Mag,
    /// An upper bound on `|q F1 - 1|`.
    pub slope_error: Mag,
    /// An upper bound on `|q|` times the higher powers of `v`, divided by `radius`.
    pub nonlinearity: Mag,
    /// An estimate of the part of `slope_error` and `nonlinearity` that more precision would
    /// remove.
    pub rounding: Mag,
}

impl Tube {
    /// Whether the step is proved, because the three quantities of the test add up to less than 1.
    pub fn holds(&self) -> bool {
        self.radius.is_finite() && self.slope_error + self.nonlinearity < Mag::new(MARGIN)
    }

    /// A bound on the root's distance from the prediction, if the test holds. At the root,
    /// `|v| <= residual + (slope_error + nonlinearity) |v|`.
    pub fn root_distance(&self) -> Mag {
        let slack = Mag::ONE.sub_down(self.slope_error + self.nonlinearity);
        (self.radius.shift(-RADIUS_SHIFT) / slack).min(self.radius)
    }
}

fn dot<B: Bound>(a: &[B], b: &[B]) -> B {
    B::sum_of_products(a.iter().copied().zip(b.iter().copied()))
}

fn uppers<T: Scalar>(values: &[T]) -> Vec<T::Bound> {
    values.iter().map(T::upper).collect()
}

/// Adds `factor` times each of `terms` to the corresponding entry of `sum`.
fn add_multiple<T: Scalar>(sum: &mut [T], factor: &T, terms: &[T]) {
    sum.iter_mut().zip(terms).for_each(|(x, y)| x.add_product(factor, y));
}

/// The expansion of `g(t, p(t) + v)`, up to the order of `p`.
struct Substitution<T: Scalar> {
    f0: Vec<T>,
    f1: Vec<T>,
    /// The bounds on the powers of `p`, laid out as in [`Majorants::p_powers`].
    p_powers: Vec<T::Bound>,
}

/// Expands `F0` and `F1`, one power of `p` at a time, in `O(order^2 min(order, n))` operations.
fn substitute<T: Scalar>(g: &Model<T>, p: &[T]) -> Substitution<T> {
    let size = p.len();
    let zero = g.column(0)[0].zero();
    let padded = |column: &[T]| -> Vec<T> {
        column.iter().chain(std::iter::repeat(&zero)).take(size).cloned().collect()
    };
    let mut f0 = padded(g.column(0));
    let mut f1 = padded(g.column(1));
    let mut p_powers = vec![T::Bound::ZERO; size];
    p_powers[0] = T::Bound::count(1);
    let mut power = p.to_vec();
    for k in 1..size.min(g.degree() + 1) {
        if k > 1 {
            let mut next = vec![zero.clone(); size];
            for (i, c) in p.iter().enumerate().take(size + 1 - k).skip(1) {
                add_multiple(&mut next[i + k - 1..], c, &power[k - 1..]);
            }
            power = next;
        }
        p_powers.extend(
            power.iter().enumerate().map(|(j, c)| if j < k { T::Bound::ZERO } else { c.upper() }),
        );
        for (i, c) in g.column(k).iter().enumerate().take(size - k) {
            add_multiple(&mut f0[i + k..], c, &power[k..]);
        }
        if k < g.degree() {
            for (i, c) in g.column(k + 1).iter().enumerate().take(size - k) {
                add_multiple(&mut f1[i + k..], &c.times(k + 1), &power[k..]);
            }
        }
    }
    Substitution { f0, f1, p_powers }
}

/// Bounds on the coefficients of a polynomial `q` that approximates `1 / F1`, and on those of
/// `q F1 - 1`. It is a long division of 1 by `f1`, in `O(order^2)` operations.
fn reciprocal<T: Scalar>(f1: &[T], zero: &T) -> [Vec<T::Bound>; 2] {
    let mut q = Vec::with_capacity(f1.len());
    let mut q_f1_minus_1 = vec![zero.clone(); 2 * f1.len() - 1];
    q_f1_minus_1[0] = zero.integer(-1);
    for j in 0..f1.len() {
        q.push(q_f1_minus_1[j].minus_quotient(&f1[0]));
        add_multiple(&mut q_f1_minus_1[j..], &q[j], f1);
    }
    [uppers(&q), uppers(&q_f1_minus_1)]
}

/// Bounds on moduli over a disc `|t| <= h`.
struct DiscBounds<B> {
    /// The bound on `F0`.
    f0: B,
    /// The bound on the terms of `F1` beyond the order.
    f1_tail: B,
    /// The bound on `p`.
    p: B,
    /// The bound on the coefficient of each power of `u` in `g`.
    columns: Vec<B>,
}

impl Majorants<Mag> {
    /// The majorants for a prediction that has already been substituted. The `Fk` then form a model
    /// in `v`, whose prediction is zero.
    pub fn of_expansion(expansion: &Expansion) -> Self {
        let Expansion { moduli, width, f1, t_radius, .. } = expansion;
        let [q, q_f1_minus_1] = reciprocal(f1, &f1[0].zero());
        Self {
            size: f1.len(),
            width: *width,
            u_radius: Mag::INFINITY,
            t_radius: *t_radius,
            g: moduli.clone(),
            p_powers: Vec::new(),
            f0: moduli[..f1.len().min(*width)].to_vec(),
            q,
            q_f1_minus_1,
        }
    }
}

impl<B: Bound> Majorants<B> {
    /// Substitutes the prediction into the model. The prediction must satisfy `p(0) = 0`, but need
    /// not be accurate.
    ///
    /// It costs `O(order^2 min(order, n) + m n)` operations, for degrees `m` in `t` and `n` in `u`.
    pub fn new<T: Scalar<Bound = B>>(model: &Model<T>, prediction: &[T]) -> Self {
        let Substitution { f0, f1, p_powers } = substitute(model, prediction);
        let [q, q_f1_minus_1] = reciprocal(&f1, &model.column(0)[0].zero());
        Self {
            size: prediction.len(),
            width: model.width,
            u_radius: model.u_radius,
            t_radius: Mag::INFINITY,
            g: uppers(&model.coefficients),
            p_powers,
            f0: uppers(&f0),
            q,
            q_f1_minus_1,
        }
    }

    /// Runs the test at `t = 0`, on a tube of at least this radius, in `O(n)` operations.
    pub fn at_start(&self, least_radius: Mag) -> Tube {
        let radius = (self.f0[0] * self.q[0]).to_mag().shift(RADIUS_SHIFT).max(least_radius);
        let largest_u = B::from_mag(radius);
        let higher = self.g.iter().step_by(self.width).skip(2);
        let curvature = higher.rev().fold(B::ZERO, |sum, &c| sum * largest_u + c);
        let slope_error = self.q_f1_minus_1[0].to_mag();
        let nonlinearity = self.within_validity(radius, (curvature * self.q[0]).to_mag() * radius);
        Tube { radius, slope_error, nonlinearity, rounding: slope_error.max(nonlinearity) }
    }

    /// The `nonlinearity` of a tube that stays within `|u| <= extent`. If that exceeds the model's
    /// radius of validity, the result is at least 1, so that the test fails.
    fn within_validity(&self, extent: Mag, nonlinearity: Mag) -> Mag {
        if extent <= self.u_radius { nonlinearity } else { nonlinearity.max(Mag::ONE) }
    }

    /// A large radius within which there is exactly one root at `t = 0`, or zero if none is found.
    pub fn isolation_radius(&self) -> Mag {
        let weights = self.g.iter().step_by(self.width).skip(2).map(|&c| c * self.q[0]);
        let mut separation = Mag::INFINITY;
        let mut power = Mag::ONE;
        for (k, weight) in (1..).zip(weights.map(B::to_mag)) {
            power = power * separation;
            if weight * power > Mag::ONE {
                separation = Mag::exp2(-weight.log2() / f64::from(k));
                power = Mag::ONE / weight;
            }
        }
        if !separation.is_finite() {
            // There are no higher powers at all.
            return if self.at_start(Mag::ZERO).holds() { self.u_radius } else { Mag::ZERO };
        }
        let tubes = tuning::ISOLATION_FRACTIONS
            .iter()
            .map(|&fraction| self.at_start(separation * Mag::new(fraction)));
        tubes.filter(Tube::holds).map(|tube| tube.radius).next().unwrap_or(Mag::ZERO)
    }

    /// One more than the prediction's order.
    pub fn terms(&self) -> usize {
        self.size
    }

    /// Runs the test over the whole disc `|t| <= length`, in `O(n (m + order))` operations on
    /// bounds.
    pub fn over(&self, length: Mag) -> Tube {
        if length > self.t_radius {
            return Tube { radius: Mag::INFINITY, ..self.at_start(Mag::ZERO) };
        }
        let h = B::from_mag(length);
        let count = self.q_f1_minus_1.len().max(self.width);
        let h_powers = Vec::from_iter(mpcore::powers(B::count(1), |&x| x * h).take(count));
        let f0_head = dot(&self.f0, &h_powers);
        let DiscBounds { f0, f1_tail, p, columns } = self.add_tails(f0_head, &h_powers);
        let q = dot(&self.q, &h_powers);
        let residual = (f0 * q).to_mag();
        let radius = residual.shift(RADIUS_SHIFT);
        // Half the second derivative in `u` of the majorant of `g`.
        let largest_u = p + B::from_mag(radius.shift(CURVATURE_RANGE_SHIFT));
        let curvature =
            columns.iter().enumerate().skip(2).rev().fold(B::ZERO, |sum, (k, &total)| {
                sum * largest_u + B::count(k * (k - 1) / 2) * total
            });
        let curvature = (curvature * q).to_mag();
        // Up to the order, `F0` and `q F1 - 1` consist only of rounding errors.
        let noise = (f0_head * q).to_mag().shift(RADIUS_SHIFT);
        Tube {
            radius,
            slope_error: (dot(&self.q_f1_minus_1, &h_powers) + f1_tail * q).to_mag(),
            nonlinearity: self
                .within_validity((p + B::from_mag(radius)).to_mag(), curvature * radius),
            rounding: (curvature * noise)
                .max(dot(&self.q_f1_minus_1[..self.size], &h_powers).to_mag()),
        }
    }

    /// Bounds the terms of `F0` and `F1` beyond the order, one power of `u` at a time. `f0_head`
    /// bounds the terms of `F0` up to the order.
    fn add_tails(&self, f0_head: B, h_powers: &[B]) -> DiscBounds<B> {
        let size = self.size;
        let kept = size.min(self.width);
        // For p^(k-1), and then for p^k, `from[j]` bounds the terms from t^j up to the order, and
        // `beyond` bounds those beyond it.
        let mut from = vec![B::ZERO; size + 1];
        let mut beyond = B::ZERO;
        from[0] = B::count(1);
        let past_order = |terms: &[B], from: &[B]| {
            B::sum_of_products((1..terms.len()).map(|i| (terms[i], from[size - i])))
        };
        let weigh = |terms: &[B]| -> Vec<B> {
            terms.iter().zip(h_powers).map(|(&c, &h_power)| c * h_power).collect()
        };
        let prediction = weigh(self.p_powers.get(size..2 * size).unwrap_or_default());
        let p = prediction.iter().fold(B::ZERO, |sum, &term| sum + term);
        let mut f0 = f0_head;
        let mut f1_tail = B::ZERO;
        let mut columns = Vec::with_capacity(self.g.len() / self.width);
        let mut terms = vec![B::ZERO; kept];
        for (k, column) in self.g.chunks(self.width).enumerate() {
            let late = dot(&column[kept..], &h_powers[kept..]);
            let total = late + dot(&column[..kept], h_powers);
            columns.push(total);
            if k > size {
                // p^(k-1) has no term within the order.
                f1_tail = f1_tail + B::count(k) * total * beyond;
                beyond = beyond * p;
                f0 = f0 + total * beyond;
                continue;
            }
            for (term, (&c, &h_power)) in terms.iter_mut().zip(column.iter().zip(h_powers)) {
                *term = c * h_power;
            }
            let tail =
                |from: &[B], beyond: B| total * beyond + late * from[0] + past_order(&terms, from);
            if k > 0 {
                f1_tail = f1_tail + B::count(k) * tail(&from, beyond);
                beyond = beyond * p + past_order(&prediction, &from);
                let power = self.p_powers.get(k * size..(k + 1) * size);
                for j in (0..size).rev() {
                    from[j] = power.map_or(B::ZERO, |power| from[j + 1] + power[j] * h_powers[j]);
                }
            }
            f0 = f0 + tail(&from, beyond);
        }
        DiscBounds { f0, f1_tail, p, columns }
    }

    /// An estimate of the longest step, up to `most`, that the known terms of `F1` allow.
    pub fn estimate_step(&self, most: Mag) -> Mag {
        let term_limit =
            |(j, c): (usize, &B)| (tuning::LOG2_SLOPE_TERM - c.to_mag().log2()) / j as f64;
        let limits = self.q_f1_minus_1.iter().enumerate().skip(1).map(term_limit);
        Mag::exp2(limits.fold(f64::INFINITY, f64::min)).min(most)
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::model::rows_at;
    use crate::seeded;
    use mpcore::{Ball, Budget, Curve, Gaussian};
    use proptest::collection::vec;
    use proptest::prelude::*;

    fn model(curve: &Curve, w: &Ball) -> Model<Ball> {
        Model::centred_at(
            &rows_at(curve, &Ball::zero(128), usize::MAX),
            &w.with_bits(128),
            usize::MAX,
        )
    }

    /// A length at which the test holds, within 5% of one at which it does not, and its tube.
    fn longest(majorants: &Majorants<Mag>, most: Mag) -> (Mag, Tube) {
        let lengths = std::iter::successors(Some(most), |&length| Some(length * Mag::new(0.95)));
        lengths
            .map(|length| (length, majorants.over(length)))
            .find(|(_, tube)| tube.holds())
            .unwrap()
    }

    #[test]
    fn the_isolating_disc_is_wide_and_holds_no_other_root() {
        for (curve, gap) in [("w*(w-1)", 1.0), ("w*(w^9-512)", 2.0), ("w*(w-3)*(w-3-I)*(w+7)", 3.0)]
        {
            let model = model(&curve.parse().unwrap(), &Ball::zero(128));
            let radius = Majorants::new(&model, &model.predict(0)).isolation_radius().to_f64();
            assert!(gap / 4.0 < radius && radius < gap, "{curve}: {radius}");
        }
    }

    #[test]
    fn a_prediction_that_ends_on_the_neighbouring_sheet_is_refused() {
        // The sheets are w = 1 + z and w = -1 + z. At z = 1 the second is at u = -1.
        let model = model(&"(w - z)^2 - 1".parse().unwrap(), &Ball::integer(1, 128));
        let line = |slope: i64| [0, slope, 0].map(|c| Ball::integer(c, 128));
        assert!(Majorants::new(&model, &line(1)).over(Mag::ONE).holds());
        // Both ends of this one are exact roots, so a test of the ends alone would pass it.
        assert!(!Majorants::new(&model, &line(-1)).over(Mag::ONE).holds());
    }

    #[test]
    fn no_step_reaches_past_a_branch_point() {
        let model = model(&"w^2 - 1 + z^9".parse().unwrap(), &Ball::integer(1, 128));
        // Up to order 8 the sheet looks constant.
        let majorants = Majorants::new(&model, &model.predict(8));
        let (length, _) = longest(&majorants, Mag::new(100.0));
        assert!(Mag::new(0.1) < length && length < Mag::ONE);
    }

    /// Curves of degree 2 to 7 in `w` and 1 to 7 in `z`, in which every coefficient is odd.
    pub fn dense_curves() -> impl Strategy<Value = String> {
        let rows = (2..8usize, 1..8usize).prop_flat_map(|(n, m)| vec(vec(-40..40, m + 1), n + 1));
        rows.prop_map(|rows| {
            let terms = rows.iter().enumerate().flat_map(|(i, row)| {
                row.iter().enumerate().map(move |(j, c)| format!("({})*w^{i}*z^{j}", 2 * c + 1))
            });
            terms.collect::<Vec<_>>().join("+")
        })
    }

    proptest! {
        #![proptest_config(seeded(11, 120))]

        #[test]
        fn a_proved_tube_holds_exactly_one_root_all_over_its_disc(
            curve in dense_curves(),
            order in 1..9usize,
            is_expanded: bool,
            angles in vec(0.0..7.0, 4),
        ) {
            let budget = Budget::default();
            let curve: Curve = curve.parse().unwrap();
            let start = curve.fibre(&Gaussian::default(), &budget).unwrap()[0].mid();
            let model = model(&curve, &start);
            let prediction = model.predict(order);
            let (majorants, prediction) = if is_expanded {
                let expansion = Expansion::new(&model, &prediction, Mag::pow2(-2), 128, &budget).unwrap();
                (Majorants::of_expansion(&expansion), expansion.prediction)
            } else {
                (Majorants::new(&model, &prediction), prediction)
            };
            let (length, tube) = longest(&majorants, Mag::ONE);
            for angle in angles {
                let t = mpcore::Wide::polar(length * Mag::new(0.999), angle).to_ball();
                let predicted = &start.with_bits(128) + &Ball::horner(&prediction, &t);
                let fibre = curve.fibre(&t.to_gaussian(), &budget).unwrap();
                for radius in [tube.radius, tube.root_distance()] {
                    let slice = predicted.clone().widen(radius);
                    prop_assert_eq!(fibre.iter().filter(|root| slice.overlaps(root)).count(), 1);
                }
            }
        }
    }
}
