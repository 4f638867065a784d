//! The number of terms of a series that are needed for a given error at a point.

use crate::bound::{SheetBound, ball, power_past_last_term};
use crate::tuning;
use mpcore::{Ball, Budget, Error, Mag, Result, bits_for};
use newton_polygon::{Basis, Series};

/// A larger power of `t` is not considered, so that a number of terms fits an integer.
const MAX_POWER: f64 = 1e15;

/// A number of terms, counted from the leading one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Truncation {
    /// The number of terms.
    pub terms: usize,
    /// `true` if the sum of that many terms, and every longer sum, is proved to be within the
    /// error. `false` if the number was only estimated from the rate of convergence.
    pub proved: bool,
    /// Whether the partial sums were computed. If they were not, fewer terms may be sufficient.
    pub summed: bool,
}

/// The number of terms from which on the partial sums of branch `index` at `t` stay within `error`
/// of `value`.
///
/// `value` must enclose the branch's value at `t`, with a radius well below `error`. `ratio < 1` is
/// an upper bound on the point's distance from the centre divided by the radius of convergence.
/// Cauchy's estimate gives a sufficient number of terms. The partial sums then lower it, if they
/// are inexpensive and the budget allows.
///
/// ```
/// use coefficients::continuation::{mpcore::{Ball, Mag}, *};
/// let budget = Budget::default();
/// let basis = newton_polygon::expand(&"(1-z)*w = 1".parse()?, &Centre::default(), &budget)?;
/// let half = Ball::integer(1, 64).shift(-1);
/// let two = Ball::integer(2, 64);
/// let needed = coefficients::terms_needed(&basis, 0, &half, &two, Mag::new(0.5), Mag::new(1e-3), &budget)?;
/// assert_eq!((needed.terms, needed.proved), (11, true));
/// # Ok::<(), Error>(())
/// ```
pub fn terms_needed(
    basis: &Basis,
    index: usize,
    t: &Ball,
    value: &Ball,
    ratio: Mag,
    error: Mag,
    budget: &Budget,
) -> Result<Truncation> {
    let bits = (if value.is_zero() { 0.0 } else { value.upper().log2() } - error.log2())
        .clamp(1.0, tuning::MAX_RELATIVE_BITS);
    let branch = basis.branch(index)?;
    let tail = Tail { basis, index, t, error, budget };
    let end = if ratio.is_zero() {
        // The radius is infinite, so the series terminates.
        Some(power_past_last_term(basis, branch.cycle))
    } else {
        tail.negligible_power(ratio)?
    };
    let Some(end) = end else {
        let estimate =
            f64::from(branch.cycle) * bits / (-ratio.log2()).max(tuning::MIN_BITS_PER_TERM);
        return Ok(Truncation { terms: estimate.ceil() as usize, proved: false, summed: false });
    };
    let enough = (end - branch.first_power()).max(1) as usize;
    let digits = (bits * std::f64::consts::LOG10_2 + tuning::SUMMATION_GUARD_DIGITS) as u32;
    let least = tail.least_terms(enough, value, digits)?;
    Ok(Truncation { terms: least.unwrap_or(enough), proved: true, summed: least.is_some() })
}

/// The remainder of a branch's series at a point, and the error that it must stay within.
struct Tail<'a> {
    basis: &'a Basis,
    index: usize,
    t: &'a Ball,
    error: Mag,
    budget: &'a Budget,
}

impl Tail<'_> {
    /// A power of `t` from which on the moduli of the terms add up to less than the error. Returns
    /// `None` if the point is too close to the circle of convergence for one to be found.
    fn negligible_power(&self, ratio: Mag) -> Result<Option<i64>> {
        let Self { basis, t, budget, .. } = *self;
        let cycle = basis.branch(self.index)?.cycle;
        let bits = tuning::CAUCHY_CIRCLE_BITS;
        let sheets = SheetBound::new(&basis.centre().plane(basis.curve()), bits, budget)?;
        let centre = basis.centre().approximate(bits, budget)?;
        let by_circle = |halvings: i32| {
            let fraction = 1.0 - f64::powi(0.5, halvings);
            let decay = Mag::exp2(fraction * ratio.log2() / f64::from(cycle));
            let in_z = ball(decay).with_bits(bits).pow(cycle.into());
            (ratio < in_z.lower() && decay < Mag::ONE).then_some(())?;
            let radius = &t.abs().with_bits(bits).pow(cycle.into()) / &in_z;
            self.geometric_power(sheets.on_circle(&centre, &radius), decay)
        };
        Ok((1..=tuning::CAUCHY_CIRCLES).filter_map(by_circle).min())
    }

    /// A power from which on the terms add up to less than the error, given that the term of each
    /// power `k` is at most `size * decay^k`.
    fn geometric_power(&self, size: Mag, decay: Mag) -> Option<i64> {
        let sum = size / Mag::ONE.sub_down(decay);
        // The logarithms are only approximate, so one bit is added, and the result is verified
        // below.
        let power = (((sum / self.error).log2() + 1.0) / -decay.log2()).ceil();
        (power.abs() < MAX_POWER).then_some(())?;
        let rest =
            sum * ball(decay).with_bits(tuning::CAUCHY_CIRCLE_BITS).pow(power as i64).upper();
        (rest < self.error).then_some(power as i64)
    }

    /// The least number of terms from which on the partial sums are within the error, given that
    /// they are from `enough` terms on. Returns `None` if the series to `digits` digits is too
    /// expensive.
    fn least_terms(&self, enough: usize, value: &Ball, digits: u32) -> Result<Option<usize>> {
        let most_bits = tuning::MAX_SUMMATION_WORK / enough / self.basis.curve().degree();
        let first_bits = bits_for(digits);
        if most_bits < first_bits as usize {
            return Ok(None);
        }
        let budget = &self.budget.with_max_bits(self.budget.max_bits().min(most_bits as u32));
        let tail = Tail { budget, ..*self };
        let count = |bits: u32| tail.count(enough, value, digits.max(bits * 3 / 10));
        match budget.climb(first_bits, "the partial sums", count) {
            Err(Error::Undecided(..) | Error::Limit(_)) => Ok(None),
            least => least.map(Some),
        }
    }

    /// One attempt of [`least_terms`](Self::least_terms), with coefficients to `digits` digits.
    /// Returns `None` if rounding errors could affect the count.
    fn count(&self, enough: usize, value: &Ball, digits: u32) -> Result<Option<usize>> {
        let Self { basis, index, t, error, budget } = *self;
        let series = basis.enclosures(index, enough, digits, budget)?;
        let spread = |(c, power): (&Ball, Ball)| c.rad() * power.upper();
        let rounding: Mag = terms(&series, t).map(spread).sum();
        let outside =
            (1..).zip(partial_sums(&series, t, -value)).filter(|(_, r)| r.upper() >= error);
        let least = outside.last().map_or(1, |(terms, _)| enough.min(terms + 1));
        Ok((rounding < error.shift(-tuning::SUMMATION_ROUNDING_BITS)).then_some(least))
    }
}

/// Each coefficient of `series`, with the power of `t` that it multiplies.
fn terms<'a>(series: &'a Series, t: &'a Ball) -> impl Iterator<Item = (&'a Ball, Ball)> {
    let powers = mpcore::powers(t.pow(series.first_power), move |power| power * t);
    series.coefficients.iter().zip(powers)
}

/// The partial sums of `series` at `t`, from that of one term on, each added to `start`.
pub(crate) fn partial_sums<'a>(
    series: &'a Series,
    t: &'a Ball,
    start: Ball,
) -> impl Iterator<Item = Ball> {
    terms(series, t).scan(start, |sum, (c, power)| {
        sum.add_product(c, &power);
        Some(sum.clone())
    })
}
