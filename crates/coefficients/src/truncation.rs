//! How many terms of a series reach a wanted error at a point.

use mpcore::{Ball, Budget, Mag, Result};
use newton_polygon::{Basis, Exactness, SeriesOptions};

/// The terms times the digits, up to which the partial sums are formed.
const AFFORDABLE: f64 = 4e6;

/// A number of terms, counted from the leading one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Truncation {
    /// The number.
    pub terms: usize,
    /// `true` if their sum is proved to be within the error, as are the longer sums that were
    /// formed. `false` if the number was only estimated from the rate of convergence.
    pub proved: bool,
}

/// How many terms of branch `index` at `t` come within `error` of `value`.
///
/// `value` is the branch's value there, to well within `error`, and `ratio < 1` is the point's
/// distance from the centre over the radius of convergence.
///
/// ```
/// use coefficients::continuation::{mpcore::{Ball, Mag}, *};
/// let budget = Budget::default();
/// let basis = newton_polygon::expand(&"(1-z)*w = 1".parse()?, &Centre::default(), &budget)?;
/// let (half, two) = (Ball::integer(1, 64).shift(-1), Ball::integer(2, 64));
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
    let bits =
        (if value.is_zero() { 0.0 } else { value.upper().log2() } - error.log2()).clamp(1.0, 1e9);
    let branch = basis.branch(index)?;
    let cycle = f64::from(branch.cycle);
    let exponents = if ratio.is_zero() {
        // The series ends, and no branch grows faster than the curve's degree in z allows.
        basis.curve().z_degree() as f64 - branch.leading_exponent().to_f64() + 1.0
    } else {
        bits / (-ratio.log2()).max(1e-15)
    };
    let estimate = cycle * exponents;
    let digits = bits * std::f64::consts::LOG10_2 + 20.0;
    let mut terms = 1.5 * estimate + 16.0 * cycle;
    while terms * digits <= AFFORDABLE && terms <= 50_000.0 {
        let options = SeriesOptions::new(terms as usize)
            .with_digits(digits as u32)
            .with_exactness(Exactness::Never);
        let series = basis.series(&[index], &options, budget)?.swap_remove(0);
        let (mut miss, mut power, mut needed) = (-value, t.pow(series.first_power), 1);
        for (k, c) in series.coefficients.iter().enumerate() {
            miss.add_product(c, &power);
            power = &power * t;
            needed = if miss.upper() < error { needed } else { k + 2 };
        }
        if needed + needed / 8 < series.coefficients.len() {
            return Ok(Truncation { terms: needed, proved: true });
        }
        terms *= 2.0;
    }
    Ok(Truncation { terms: estimate.ceil() as usize, proved: false })
}
