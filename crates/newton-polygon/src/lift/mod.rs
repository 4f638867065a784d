//! Newton lifting, or Kung and Traub's iteration: Newton's method on power series, which doubles
//! the number of correct terms at each step.
//!
//! It solves a regular form, scaled to `g(t, v) = v + (terms of higher order)`, for the `v(t)` with
//! `v(0) = 0`. The reciprocal `q = 1 / g_v` is updated along with `v`. The same steps run on exact
//! integers and in fixed point.
//!
//! `N` terms for a form of degree `n` cost O(n·M(N)), where `M(N)` is the cost of a product of
//! series. See Kung and Traub, "All algebraic functions can be computed fast", J. ACM 25 (1978).

mod algebraic;
mod balls;
mod exact;
mod fixed;

pub(crate) use algebraic::in_field;
pub(crate) use balls::with_balls;
pub(crate) use exact::exactly;

use crate::regular::Rows;
use crate::tuning;
pub use exact::Exactness;
use fixed::Fixed;
use mpcore::rug::Integer;
use mpcore::{Budget, GaussianInteger, Mag, Result, kronecker};
use rayon::prelude::*;

/// Refuses a lift that would not fit in memory. The lift has `count` terms, each with one or two
/// `parts` of `bits` bits, and its form has this many `powers` of `v`.
fn check_memory(count: usize, bits: f64, powers: usize, parts: u8, budget: &Budget) -> Result<()> {
    let copy = count as f64 * (bits / 8.0 + tuning::BYTES_PER_NUMBER);
    let working =
        f64::from(parts) * (tuning::WORKING_COPIES + tuning::COPIES_PER_POWER * powers as f64);
    budget.check_memory(working * copy, tuning::KEPT_COPIES * copy, "this many terms and digits")
}

/// The form `g`, as the series in `t` that multiply each power of `v`.
struct Form(Vec<Fixed>);

/// The greatest common divisor of the exponents of `t`, which can be divided out. It is 0 if `t`
/// does not occur.
fn stride<N>(rows: &Rows<N>) -> usize {
    rows.keys().fold(Integer::new(), |gcd, &j| gcd.gcd_u(j)).to_usize_wrapping()
}

/// The columns of `rows`, with the exponents of `t` divided by `stride`, truncated to what `length`
/// terms need.
fn columns<N: Clone>(
    rows: &Rows<N>,
    stride: usize,
    length: usize,
    zero: &N,
    is_zero: impl Fn(&N) -> bool,
) -> Vec<Vec<N>> {
    let mut columns = vec![Vec::new(); rows[&0].len().min(length + 1)];
    let deflated = rows.iter().map(|(&j, row)| (j as usize / stride, row));
    for (j, row) in deflated.take_while(|&(j, _)| j < length) {
        for (column, c) in columns.iter_mut().zip(row).filter(|(_, c)| !is_zero(c)) {
            column.resize(j, zero.clone());
            column.push(c.clone());
        }
    }
    columns
}

/// Adds `times * column * power` to `sum`, without rescaling. A sparse column is multiplied term by
/// term, and a dense one by Kronecker substitution.
fn accumulate(sum: &mut Fixed, times: usize, column: &Fixed, power: &Fixed, power_norm: Mag) {
    let multiple = GaussianInteger::new(times, 0);
    let factor: Vec<_> =
        column.terms.iter().take(sum.len()).map(|c| c.product(&multiple)).collect();
    let terms = factor.iter().enumerate().filter(|(_, c)| !c.is_zero());
    if terms.clone().count() > tuning::MAX_SPARSE_TERMS {
        let product = kronecker::product(&factor, &power.terms, sum.len(), 0);
        sum.terms.iter_mut().zip(&product).for_each(|(x, y)| x.add(y));
    } else {
        for (j, c) in terms {
            sum.terms[j..].iter_mut().zip(&power.terms).for_each(|(x, y)| x.add_product(c, y));
        }
    }
    let propagated = column.error * (power_norm + power.error) + column.norm() * power.error;
    sum.error = sum.error + propagated * Mag::new(times as f64);
}

/// At least `count` powers of `v`, from the zeroth on, modulo `t^length`. They are computed in
/// parallel rounds, each from the powers of the earlier rounds, and by squaring where possible.
fn powers(v: &Fixed, count: usize, length: usize, budget: &Budget) -> Result<Vec<Fixed>> {
    let mut powers = vec![Fixed::one(v.point), v.clone()];
    while powers.len() < count {
        let product = |k: usize| {
            budget.check("the terms of a series")?;
            Ok(powers[k / 2].mul(&powers[k - k / 2], length))
        };
        let round = (powers.len()..count.min(2 * powers.len() - 1))
            .into_par_iter()
            .with_min_len(tuning::TERMS_PER_TASK / length + 1);
        let more: Vec<Fixed> = round.map(product).collect::<Result<_>>()?;
        powers.extend(more);
    }
    Ok(powers)
}

impl Form {
    /// Computes `g(t, v)` modulo `t^length` and `g_v(t, v)` modulo `t^derivative_length`, for
    /// `v(0) = 0`.
    fn evaluate(
        &self,
        v: &Fixed,
        length: usize,
        derivative_length: usize,
        budget: &Budget,
    ) -> Result<[Fixed; 2]> {
        let point = v.point;
        let mut value = Fixed::zero(length, point);
        let mut derivative = Fixed::zero(derivative_length, point);
        let count = self.0.len().min(length);
        let powers = powers(v, count, length, budget)?;
        let norms: Vec<Mag> = powers.iter().map(Fixed::norm).collect();
        // Adds the terms of the derivative of order 0 or 1.
        let add_terms = |sum: &mut Fixed, order: usize| {
            for (k, column) in self.0.iter().enumerate().skip(order).take(count) {
                let times = if order == 1 { k } else { 1 };
                accumulate(sum, times, column, &powers[k - order], norms[k - order]);
            }
        };
        rayon::join(|| add_terms(&mut value, 0), || add_terms(&mut derivative, 1));
        Ok([value, derivative].map(|mut sum| {
            GaussianInteger::parts(&mut sum.terms).for_each(|part| *part >>= point);
            sum.error = sum.error + Fixed::rounding(sum.len(), point);
            sum
        }))
    }

    /// One Newton step, which extends `v` to `length` terms. That must be at most twice its number
    /// of correct terms.
    fn step(&self, v: &mut Fixed, q: &mut Fixed, length: usize, budget: &Budget) -> Result<()> {
        let known = v.len();
        let [value, derivative] = self.evaluate(v, length, known, budget)?;
        *q = improve_inverse(q, &derivative);
        *v = q.mul(&value, length).subtracted_from(v);
        Ok(())
    }
}

/// One step of Newton's method for `1 / derivative`.
fn improve_inverse(q: &Fixed, derivative: &Fixed) -> Fixed {
    let residual = derivative.mul(q, derivative.len()).sub(&Fixed::one(q.point));
    q.clone().sub(&q.mul(&residual, derivative.len())).mid()
}

/// The increasing lengths of the Newton steps up to `last`. The first is 2, and each is at most
/// twice the previous one.
fn lengths(last: usize) -> Vec<usize> {
    let halved = std::iter::successors(Some(last), |length| Some(length.div_ceil(2)));
    let mut lengths: Vec<usize> = halved.take_while(|&length| length > 1).collect();
    lengths.reverse();
    lengths
}
