//! How many terms of a series reach a wanted error at a point.

use crate::bound::{Sheets, ball};
use mpcore::{Ball, Budget, Error, Mag, Result, bits_for};
use newton_polygon::{Basis, Exactness, SeriesOptions};

/// Tuning only: the terms times their bits and the curve's degree, up to which the partial sums are formed.
const MAX_WORK: usize = 1 << 22;

/// Tuning only: the most circles that are tried for Cauchy's estimate. Each is half as far from the circle of
/// convergence as the last, in logarithms.
const CIRCLES: i32 = 8;

/// Tuning only: the precision of those circles.
const CIRCLE_BITS: u32 = 128;

/// No proof depends on this: it keeps a count of terms within an integer.
const MAX_POWER: f64 = 1e15;

/// Tuning only: the most bits by which the error is taken to lie below the value.
const MAX_BITS: f64 = 1e9;

/// Tuning only: the fewest bits that a term is taken to gain, which keeps the estimate finite.
const LEAST_BITS_PER_TERM: f64 = 1e-15;

/// Tuning only: the digits of the coefficients beyond those of the error.
const GUARD_DIGITS: f64 = 20.0;

/// Tuning only: the radii of the coefficients may take `2^-SHARP_BITS` of the error.
const SHARP_BITS: i64 = 16;

/// A number of terms, counted from the leading one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Truncation {
    /// The number.
    pub terms: usize,
    /// `true` if their sum is proved to be within the error, and every longer sum too. `false` if the number was
    /// only estimated from the rate of convergence.
    pub proved: bool,
    /// Whether the partial sums were formed. If not, fewer terms may do.
    pub summed: bool,
}

/// From how many terms on the sums of branch `index` at `t` stay within `error` of `value`.
///
/// `value` is the branch's value there, to well within `error`, and `ratio < 1` is the point's
/// distance from the centre over the radius of convergence, or more. Cauchy's estimate gives a number that is
/// enough, and the partial sums lower it where they are cheap and the budget lasts.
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
        .clamp(1.0, MAX_BITS);
    let branch = basis.branch(index)?;
    let tail = Tail { basis, index, t, error, budget };
    let end = if ratio.is_zero() {
        // The series ends, and no branch grows faster than the curve's degree in z allows.
        Some(basis.curve().z_degree() as i64 * i64::from(branch.cycle) + 1)
    } else {
        tail.negligible_power(ratio)?
    };
    let Some(end) = end else {
        let estimate = f64::from(branch.cycle) * bits / (-ratio.log2()).max(LEAST_BITS_PER_TERM);
        return Ok(Truncation { terms: estimate.ceil() as usize, proved: false, summed: false });
    };
    let enough = (end - branch.first_power()).max(1) as usize;
    let digits = (bits * std::f64::consts::LOG10_2 + GUARD_DIGITS) as u32;
    let least = tail.least_terms(enough, value, digits)?;
    Ok(Truncation { terms: least.unwrap_or(enough), proved: true, summed: least.is_some() })
}

/// What a partial sum of a branch leaves out at a point, and the most that this may be.
struct Tail<'a> {
    basis: &'a Basis,
    index: usize,
    t: &'a Ball,
    error: Mag,
    budget: &'a Budget,
}

impl Tail<'_> {
    /// A power of `t` from which on the sizes of the terms add up to less than the error. `None` if the point is
    /// too near the circle of convergence for one to be found.
    fn negligible_power(&self, ratio: Mag) -> Result<Option<i64>> {
        let Self { basis, t, budget, .. } = *self;
        let cycle = basis.branch(self.index)?.cycle;
        let sheets = Sheets::new(&basis.centre().plane(basis.curve()), CIRCLE_BITS, budget)?;
        let centre = basis.centre().approximate(CIRCLE_BITS, budget)?;
        let by_circle = |halvings: i32| {
            let share = 1.0 - f64::powi(0.5, halvings);
            let decay = Mag::exp2(share * ratio.log2() / f64::from(cycle));
            let in_z = ball(decay).with_bits(CIRCLE_BITS).pow(cycle.into());
            (ratio < in_z.lower() && decay < Mag::ONE).then_some(())?;
            let radius = &t.abs().with_bits(CIRCLE_BITS).pow(cycle.into()) / &in_z;
            self.geometric_power(sheets.on_circle(&centre, &radius), decay)
        };
        Ok((1..=CIRCLES).filter_map(by_circle).min())
    }

    /// That power, if the term of each power `k` is at most `size * decay^k`.
    fn geometric_power(&self, size: Mag, decay: Mag) -> Option<i64> {
        let sum = size / Mag::ONE.sub_down(decay);
        // One more bit makes up for the logarithms, which prove nothing.
        let power = (((sum / self.error).log2() + 1.0) / -decay.log2()).ceil();
        (power.abs() < MAX_POWER).then_some(())?;
        let rest = sum * ball(decay).with_bits(CIRCLE_BITS).pow(power as i64).upper();
        (rest < self.error).then_some(power as i64)
    }

    /// The fewest terms from which on the sums are seen to be within the error, if that is so from `enough` on.
    /// `None` if the series to `digits` is too dear.
    fn least_terms(&self, enough: usize, value: &Ball, digits: u32) -> Result<Option<usize>> {
        let most_bits = MAX_WORK / enough / self.basis.curve().degree();
        let first_bits = bits_for(digits);
        if most_bits < first_bits as usize {
            return Ok(None);
        }
        let budget = self.budget.with_max_bits(self.budget.max_bits().min(most_bits as u32));
        let count = |bits: u32| self.count(enough, value, digits.max(bits * 3 / 10), &budget);
        match budget.climb(first_bits, "the partial sums", count) {
            Err(Error::Undecided(..) | Error::Limit(_)) => Ok(None),
            least => least.map(Some),
        }
    }

    /// That number from the series to `digits`; `None` if the rounding of the sums would have a say.
    fn count(
        &self,
        enough: usize,
        value: &Ball,
        digits: u32,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let Self { basis, index, t, error, .. } = *self;
        let options =
            SeriesOptions::new(enough).with_digits(digits).with_exactness(Exactness::Never);
        let series = basis.series(&[index], &options, budget)?.swap_remove(0);
        let mut residual = -value;
        let mut power = t.pow(series.first_power);
        let mut blur = Mag::ZERO;
        let mut least = 1;
        for (k, c) in series.coefficients.iter().enumerate() {
            residual.add_product(c, &power);
            blur = blur + c.rad() * power.upper();
            power = &power * t;
            least = if residual.upper() < error { least } else { k + 2 };
        }
        Ok((blur < error.shift(-SHARP_BITS)).then_some(least.min(enough)))
    }
}
