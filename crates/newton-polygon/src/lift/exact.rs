//! Newton lifting over the Gaussian rationals, rescaled so that only Gaussian integers occur.

use super::fixed::Fixed;
use super::{Form, check_memory, columns, lengths, stride};
use crate::regular::{Regular, Rows, Tail};
use crate::tuning;
use mpcore::rug::ops::Pow;
use mpcore::rug::{Integer, Rational};
use mpcore::{Budget, Error, Gaussian, GaussianInteger, Poly, Result};
use serde::{Deserialize, Serialize};

/// When to compute Gaussian-rational coefficients exactly. Their total length grows quadratically
/// with their number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Exactness {
    /// Compute them exactly unless that would take more than a few seconds.
    #[default]
    Affordable,
    /// Compute them exactly whatever the cost, up to a limit of a few gigabytes.
    Always,
    /// Compute only enclosures.
    Never,
}

/// An exact series of more than this many bits in total is refused.
const MAX_BITS: f64 = 2e9;

/// The series `u(t) - u(0)` modulo `t^length`, or `None` if `exactness` rules them out.
pub(crate) fn exactly(
    regular: &Regular<Gaussian>,
    length: usize,
    exactness: Exactness,
    budget: &Budget,
) -> Result<Option<Tail<Gaussian>>> {
    if exactness == Exactness::Never {
        return Ok(None);
    }
    let root = regular.root();
    let zero = Gaussian::default();
    let centre = |(&j, row): (&u32, &Vec<Gaussian>)| {
        let mut centred = Vec::from(Poly::from(row.clone()).translate(root));
        centred.resize(row.len(), zero.clone());
        (j, centred)
    };
    let needed = regular.form.iter().take_while(|&(&j, _)| (j as usize) < length);
    let rows: Rows<Gaussian> = needed.map(centre).collect();
    let stride = stride(&regular.form).max(1);
    let count = length.div_ceil(stride);
    let mut columns = columns(&rows, stride, count, &zero, Gaussian::is_zero);
    let inverse = rows[&0][1].inv().unwrap_or_default();
    columns.iter_mut().flatten().for_each(|c| *c = &*c * &inverse);
    let scaling = Scaling::clearing_denominators(&columns, budget)?;
    let Some(v) = iterate(&scaling.form(&columns), count, exactness, budget)? else {
        return Ok(None);
    };
    let coefficients = Vec::from_iter(scaling.undo(v));
    let u: Poly = std::iter::once(root).chain(&coefficients[1..]).cloned().collect();
    Ok(Some(Tail { coefficients, stride, terminates: solves(&regular.form, &u.inflated(stride)) }))
}

/// The substitution `v = v_scale * V`, `t = t_scale * T`, with the form divided by `v_scale`.
struct Scaling {
    v_scale: Integer,
    t_scale: Integer,
}

impl Scaling {
    /// A scaling that makes every coefficient of the form a Gaussian integer. As in Eisenstein's
    /// theorem, every coefficient of `V` is then a Gaussian integer too.
    fn clearing_denominators(columns: &[Vec<Gaussian>], budget: &Budget) -> Result<Self> {
        let mut scaling = Self { v_scale: 1.into(), t_scale: 1.into() };
        for j in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            for (k, column) in columns.iter().enumerate() {
                let Some(c) = column.get(j).filter(|c| !c.is_zero()) else { continue };
                while let Some(left) =
                    Some(scaling.apply(c, j, k).denominator()).filter(|left| *left != 1)
                {
                    budget.check("the terms of a series")?;
                    let small_prime =
                        (2..tuning::TRIAL_DIVISION_BOUND).find(|&p| left.is_divisible_u(p));
                    let scale = if j == 0 { &mut scaling.v_scale } else { &mut scaling.t_scale };
                    *scale *= small_prime.map_or(left, Integer::from);
                }
            }
        }
        Ok(scaling)
    }

    /// The coefficient of `T^j V^k`, if that of `t^j v^k` is `c`.
    fn apply(&self, c: &Gaussian, j: usize, k: usize) -> Gaussian {
        let power = |x: &Integer, n: usize| Rational::from(x.clone().pow(n as u32));
        c.scale(&(power(&self.t_scale, j) * power(&self.v_scale, k) / &self.v_scale))
    }

    fn form(&self, columns: &[Vec<Gaussian>]) -> Form {
        let integers = |(k, column): (usize, &Vec<Gaussian>)| {
            let term = |(j, c)| GaussianInteger::scaled(&self.apply(c, j, k), Integer::ONE);
            Fixed::exact(column.iter().enumerate().map(term).collect(), 0)
        };
        Form(columns.iter().enumerate().map(integers).collect())
    }

    /// Converts `V(T)` to the coefficients of `v(t)`.
    fn undo(self, v: Fixed) -> impl Iterator<Item = Gaussian> {
        let scales =
            mpcore::powers(Rational::from(self.v_scale), move |x| (x / &self.t_scale).into());
        v.terms.into_iter().zip(scales).map(|(c, scale)| c.over(Integer::ONE).scale(&scale))
    }
}

/// The first `count` terms of the root of an integer form, or `None` if `exactness` rules out their
/// cost.
fn iterate(
    form: &Form,
    count: usize,
    exactness: Exactness,
    budget: &Budget,
) -> Result<Option<Fixed>> {
    let mut v = Fixed::zero(1, 0);
    let mut q = Fixed::one(0);
    for length in lengths(count) {
        if v.len() >= tuning::MIN_EXTRAPOLATED_TERMS {
            let widest = (0..v.len()).map(|k| v.bits_at(k)).max().unwrap_or(0);
            let total = f64::from(widest) / v.len() as f64 * (count as f64).powi(2);
            if exactness == Exactness::Affordable
                && total * form.0.len() as f64 > tuning::AFFORDABLE_EXACT_WORK
            {
                return Ok(None);
            }
            if total > MAX_BITS {
                let why =
                    format!("{count} exact terms would be past the limit of {MAX_BITS:e} bits");
                return Err(Error::Limit(why));
            }
            let parts = if v.terms.iter().all(|c| c.im == 0) { 1 } else { 2 };
            // The lengths of the coefficients grow linearly, so their mean is half the largest.
            match check_memory(count, total / count as f64 / 2.0, form.0.len(), parts, budget) {
                Err(_) if exactness == Exactness::Affordable => return Ok(None),
                outcome => outcome?,
            }
        }
        form.step(&mut v, &mut q, length, budget)?;
    }
    Ok(Some(v))
}

/// Whether the polynomial `v` is an exact root of the form.
fn solves(rows: &Rows<Gaussian>, v: &Poly) -> bool {
    // Of the terms of highest degree in g(t, v(t)), at least two must cancel.
    let terms = rows.iter().flat_map(|(&j, row)| (0..).zip(row).map(move |(k, c)| (j, k, c)));
    let present = terms.filter(|&(_, k, c)| !c.is_zero() && (k == 0 || !v.is_zero()));
    let weights: Vec<usize> = present.map(|(j, k, _)| j as usize + k * v.degree()).collect();
    let Some(top) = weights.iter().max() else { return true };
    if weights.iter().filter(|&weight| weight == top).count() == 1 {
        return false;
    }
    let length = rows.keys().last().map_or(0, |&j| j as usize) + rows[&0].len();
    let columns = columns(rows, 1, length, &Gaussian::default(), Gaussian::is_zero);
    mpcore::horner(columns, |sum: Poly, column| &(&sum * v) + &column.into()).is_zero()
}
