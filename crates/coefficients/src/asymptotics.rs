//! The growth of a branch's coefficients, from its expansions on the circle of convergence.
//!
//! An algebraic function has finitely many singularities on that circle and continues past it
//! elsewhere, so Flajolet and Odlyzko's transfer theorem applies term by term.

use crate::transfer::{bernoulli, binomial_expansion, change_of_variable, reciprocal_gamma};
use continuation::{BranchRadius, Circle, Dominant, dominant_expansions};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Error, Gaussian, Result, bits_for};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::collections::BTreeMap;

/// The asymptotic expansion of `a(n)`, the coefficient of `t^n`, where `t^cycle` is the local variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Asymptotics {
    /// What each singularity on the circle adds; none if the series terminates.
    pub parts: Vec<Part>,
    /// The rest is `O(|growth|^n * n^error_exponent)`. `None` if `a(n)` is zero from some `n` on.
    pub error_exponent: Option<Rational>,
    /// Whether the expansion is proved. The constant in the `O` is not known.
    pub proved: bool,
}

/// `growth^n` times a sum of powers of `n`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The singular point's index in the [`SingularSet`].
    pub point: usize,
    /// The reciprocal of the singularity, in `t`.
    pub growth: Ball,
    /// By falling exponent. The first coefficient is not zero.
    pub powers: Vec<Power>,
}

/// `coefficient * n^exponent`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Power {
    /// The exponent of `n`.
    pub exponent: Rational,
    /// A ball around the coefficient.
    pub coefficient: Ball,
}

fn power(x: u64, exponent: &Rational, bits: u32) -> Ball {
    Ball::exact(&Gaussian::real(x), bits)
        .root(exponent.denom().to_u32_wrapping())
        .pow(exponent.numer().to_i64_wrapping())
}

/// The expansion of a branch's coefficients, to `digits`, with every term larger than `n^-order`
/// times the leading one.
///
/// ```
/// use coefficients::{asymptotics, continuation::*};
/// let (curve, centre, budget) = ("z*w^2 - w + 1".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let catalan = &Certified::default().sweep(&set, &basis, &budget)?.branches[0];
/// let expansion = asymptotics(&set, &basis, catalan, 8, 15, &budget)?;
/// assert_eq!(format!("{:.5}", expansion.estimate(10)?), "16796");
/// # Ok::<(), Error>(())
/// ```
pub fn asymptotics(
    set: &SingularSet,
    basis: &Basis,
    branch: &BranchRadius,
    order: u32,
    digits: u32,
    budget: &Budget,
) -> Result<Asymptotics> {
    if !(1..=Asymptotics::MAX_ORDER).contains(&order) {
        return Err(Error::Limit(format!(
            "the order {order} is past the limits, 1 to {}",
            Asymptotics::MAX_ORDER
        )));
    }
    let cycle = basis.branch(branch.label.index)?.cycle;
    let leading =
        |at: &Dominant| -Rational::from((at.first_singular_power, at.series.cycle)) - 1u32;
    let (numbers, wanted) = (bernoulli(order as usize), i64::from(bits_for(digits)));
    // The terms of one power of n may cancel, so the digits are checked afterwards.
    budget.climb(bits_for(digits + 12 + order), "the digits of an asymptotic expansion", |bits| {
        let dominant = dominant_expansions(set, basis, branch, order, bits * 3 / 10, budget)?;
        let error_exponent = dominant.iter().map(leading).max().map(|top| top - order);
        let mut parts = Vec::new();
        for at in &dominant {
            let mut sums = BTreeMap::<Rational, Ball>::new();
            for (k, c) in at.series.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                budget.check("an asymptotic expansion")?;
                let (alpha, Some(floor)) = (at.series.exponent(k), &error_exponent) else {
                    continue;
                };
                let count = (-alpha.clone() - 1u32 - floor).ceil().numer().to_usize().unwrap_or(0);
                if count == 0
                    || alpha.is_integer() && alpha >= 0
                    || -alpha.clone() - 1u32 > leading(at)
                {
                    continue;
                }
                let c = c * &power(cycle.into(), &alpha, bits);
                for (j, weight) in change_of_variable(cycle, &alpha, count)
                    .into_iter()
                    .enumerate()
                    .filter(|(_, weight)| *weight != 0)
                {
                    let beta = alpha.clone() + j;
                    let scale = &c * &reciprocal_gamma(&-beta.clone(), bits);
                    for (i, e) in
                        binomial_expansion(&beta, count - j, &numbers).into_iter().enumerate()
                    {
                        let sum =
                            sums.entry(-beta.clone() - (i + 1)).or_insert_with(|| Ball::zero(bits));
                        sum.add_product(&scale, &Ball::exact(&Gaussian::real(e * &weight), bits));
                    }
                }
            }
            let powers: Vec<Power> = sums
                .into_iter()
                .rev()
                .filter(|(_, c)| !c.is_zero())
                .map(|(exponent, coefficient)| Power { exponent, coefficient })
                .collect();
            parts.extend((!powers.is_empty()).then(|| Part {
                point: at.point,
                growth: at.t.inv(),
                powers,
            }));
        }
        let sharp = |part: &Part| {
            !part.powers[0].coefficient.may_be_zero()
                && part
                    .powers
                    .iter()
                    .all(|p| p.coefficient.may_be_zero() || p.coefficient.accuracy() >= wanted)
        };
        // Points that are only nearly as far would not grow at one rate.
        let one_rate = |circle: &Circle| {
            circle.limited_by.len() == 1
                || set
                    .rings()
                    .get(circle.ring.wrapping_sub(1))
                    .is_some_and(|ring| ring.agree_to_digits.is_none())
        };
        let proved = branch.certified
            && branch.radius.circle().is_none_or(one_rate)
            && dominant.iter().all(|at| at.proved);
        parts.sort_by(|a, b| {
            b.powers[0].exponent.cmp(&a.powers[0].exponent).then(a.turn().total_cmp(&b.turn()))
        });
        Ok(parts.iter().all(sharp).then_some(Asymptotics { parts, error_exponent, proved }))
    })
}

impl Part {
    /// The argument of the growth, in turns from 0 to 1.
    fn turn(&self) -> f64 {
        (self.growth.to_wide().arg() / std::f64::consts::TAU + 1e-12).rem_euclid(1.0)
    }
}

impl Asymptotics {
    /// The highest order that may be asked for.
    pub const MAX_ORDER: u32 = 200;

    /// The sum of the terms at this `n`. The ball accounts for rounding, not for the terms left out.
    pub fn estimate(&self, n: u64) -> Result<Ball> {
        let exponent = i64::try_from(n)
            .ok()
            .filter(|&n| n > 0)
            .ok_or_else(|| Error::Invalid("an estimate needs n from 1 to 2^63 - 1".into()))?;
        let mut sum = Ball::zero(53);
        for part in &self.parts {
            let growth = part.growth.pow(exponent);
            if growth.accuracy() < 16 {
                return Err(Error::Limit(format!(
                    "the coefficient for n = {n} is past the limit on the size of numbers, 10^(10^8)"
                )));
            }
            for term in &part.powers {
                sum = &sum
                    + &(&(&term.coefficient * &power(n, &term.exponent, growth.bits())) * &growth);
            }
        }
        Ok(sum)
    }

    /// The least `p` up to 10,000 for which all the `growth^p` seem equal: the coefficients then
    /// follow one expansion in each residue class modulo `p`. It is read off the digits, not proved.
    pub fn period(&self) -> Option<u32> {
        let first = self.parts.first()?.turn();
        let whole = |x: f64| (x - x.round()).abs() < 1e-10;
        (1..=10_000)
            .find(|&p| self.parts.iter().all(|part| whole((part.turn() - first) * f64::from(p))))
    }
}
