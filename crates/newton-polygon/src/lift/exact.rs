//! The lift over the Gaussian rationals, rescaled so that only integers occur.

use super::fixed::Fixed;
use super::{Form, columns, lengths, spread_out, stride};
use crate::resolve::{Regular, Rows};
use mpcore::rug::{Integer, Rational};
use mpcore::{Budget, Error, Gaussian, Poly, Result};
use serde::{Deserialize, Serialize};

/// When to compute Gaussian-rational coefficients exactly. Their total length is quadratic in
/// their number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Exactness {
    /// Unless that would take more than some seconds.
    #[default]
    Affordable,
    /// Whatever it costs, up to a limit of some gigabytes.
    Always,
    /// Give balls only.
    Never,
}

/// The degree times the bits of the whole series, up to which exact terms take seconds.
const AFFORDABLE_WORK: f64 = 4e8;
/// The bits of the whole series, past which it is refused.
const MAX_BITS: f64 = 2e9;

/// `length` coefficients of `u(t) - u(0)`, and whether the rest are zero. `None` if `exactness`
/// rules them out.
pub(crate) fn exactly(
    regular: &Regular<Gaussian>,
    length: usize,
    exactness: Exactness,
    budget: &Budget,
) -> Result<Option<(Vec<Gaussian>, bool)>> {
    if exactness == Exactness::Never {
        return Ok(None);
    }
    let (root, zero) = (&regular.head[regular.head.len() - 1].1, Gaussian::default());
    let centre = |(&j, row): (&u32, &Vec<Gaussian>)| {
        let mut centred = Vec::from(Poly::from(row.clone()).translate(root));
        centred.resize(row.len(), zero.clone());
        (j, centred)
    };
    let rows: Rows<Gaussian> = regular.form.iter().map(centre).collect();
    let stride = stride(&rows).max(1);
    let count = length.div_ceil(stride as usize);
    let mut columns = columns(&rows, stride, count, &zero, Gaussian::is_zero);
    let inverse = rows[&0][1].inv().unwrap_or_default();
    columns.iter_mut().flatten().for_each(|c| *c = &*c * &inverse);

    // With v = unit * V and t = step * T, every coefficient of the form becomes an integer.
    let (mut unit, mut step) = (Integer::from(1), Integer::from(1));
    let power = |x: &Integer, n: usize| Gaussian::real(x).pow(n as u32).re;
    let scaled = |c: &Gaussian, j: usize, k: usize, unit: &Integer, step: &Integer| {
        c.scale(&(power(step, j) * power(unit, k) / unit))
    };
    for j in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
        for (k, c) in columns
            .iter()
            .enumerate()
            .filter_map(|(k, column)| Some((k, column.get(j).filter(|c| !c.is_zero())?)))
        {
            while let Some(left) =
                Some(scaled(c, j, k, &unit, &step).denominator()).filter(|left| *left != 1)
            {
                budget.check("the terms of a series")?;
                let small_prime = (2..100u32).find(|&p| left.is_divisible_u(p));
                *(if j == 0 { &mut unit } else { &mut step }) *=
                    small_prime.map_or(left, Integer::from);
            }
        }
    }
    let integers = |(k, column): (usize, &Vec<Gaussian>)| {
        let parts = column.iter().enumerate().map(|(j, c)| scaled(c, j, k, &unit, &step));
        let (re, im) =
            parts.map(|c| (c.re.into_numer_denom().0, c.im.into_numer_denom().0)).unzip();
        Fixed { re, im, ..Fixed::zero(0, 0) }
    };
    let form = Form(columns.iter().enumerate().map(integers).collect());

    let (mut v, mut q) = (Fixed::zero(1, 0), Fixed::one(0));
    for length in lengths(count) {
        let widest = (0..v.len()).map(|k| v.bits_at(k)).max().unwrap_or(0);
        let total = f64::from(widest) / v.len() as f64 * (count as f64).powi(2);
        if v.len() >= 32
            && exactness == Exactness::Affordable
            && total * form.0.len() as f64 > AFFORDABLE_WORK
        {
            return Ok(None);
        }
        if v.len() >= 32 && total > MAX_BITS {
            return Err(Error::Limit(format!(
                "{count} exact terms would be past the limit of {MAX_BITS:e} bits"
            )));
        }
        form.step(&mut v, &mut q, length, budget)?;
    }
    let mut scale = Rational::from(unit);
    let unscale = |(re, im)| {
        let c = Gaussian::new(re, im).scale(&scale);
        scale /= &step;
        c
    };
    let tail = spread_out(v.re.into_iter().zip(v.im).map(unscale), stride, length, zero);
    let terminates = solves(&rows, &tail.iter().cloned().collect());
    Ok(Some((tail, terminates)))
}

/// Whether the polynomial `v` is an exact root of the form.
fn solves(rows: &Rows<Gaussian>, v: &Poly) -> bool {
    // Of the terms of highest degree in g(t, v(t)), at least two must cancel.
    let weights = |(&j, row): (&u32, &Vec<Gaussian>)| -> Vec<usize> {
        let present =
            row.iter().enumerate().filter(|&(k, c)| !c.is_zero() && (k == 0 || !v.is_zero()));
        present.map(|(k, _)| j as usize + k * v.degree()).collect()
    };
    let weights: Vec<usize> = rows.iter().flat_map(weights).collect();
    let Some(top) = weights.iter().max() else { return true };
    if weights.iter().filter(|&weight| weight == top).count() == 1 {
        return false;
    }
    let length = rows.keys().last().map_or(0, |&j| j as usize) + rows[&0].len();
    let columns = columns(rows, 1, length, &Gaussian::default(), Gaussian::is_zero);
    columns
        .into_iter()
        .rev()
        .fold(Poly::default(), |sum, column| &(&sum * v) + &column.into())
        .is_zero()
}
