//! The transfer from an expansion at a singularity to powers of `n`.
//!
//! Near a singularity `t_j`, put `t = t_j e^x`. By Hankel's integral, a term `A (-x)^beta` of the
//! function contributes `A n^(-beta-1) / Gamma(-beta)` to `t_j^n a(n)`.

use continuation::Dominant;
use mpcore::rug::{Float, Integer, Rational};
use mpcore::{Ball, Budget, Mag, Result};
use std::collections::BTreeMap;

/// An enclosure of `x^exponent`, for a positive `x`.
pub(crate) fn power(x: &Ball, exponent: &Rational) -> Ball {
    x.root(exponent.denom().to_u32_wrapping()).pow(exponent.numer().to_i64_wrapping())
}

/// Whether `(-x)^beta` is holomorphic, and so contributes nothing to the asymptotics.
fn is_holomorphic(beta: &Rational) -> bool {
    beta.is_integer() && *beta >= 0
}

/// The exponent of a branch's first singular term at a singularity.
pub(crate) fn first_singular_exponent(at: &Dominant) -> Rational {
    Rational::from((at.first_singular_power, at.series.cycle))
}

/// The coefficient `A` of each singular term with `beta < end`, keyed by `beta`. `cycle` is the
/// branch's ramification index at the centre. The series at the singularity must reach the exponent
/// `end`.
pub(crate) fn singular_terms(
    at: &Dominant,
    cycle: u32,
    end: &Rational,
    bits: u32,
    budget: &Budget,
) -> Result<BTreeMap<Rational, Ball>> {
    let mut terms = BTreeMap::new();
    for (k, c) in at.series.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        budget.check("an asymptotic expansion")?;
        let alpha = at.series.exponent(k);
        if alpha >= *end || alpha < first_singular_exponent(at) || is_holomorphic(&alpha) {
            continue;
        }
        // The series is in `1 - e^(cycle x)`, which is `cycle (-x)` times a series that starts with
        // 1.
        let c = c * &power(&Ball::real(cycle, bits), &alpha);
        let count = (end.clone() - &alpha).ceil().numer().to_usize_wrapping();
        for (j, weight) in change_of_variable(cycle, &alpha, count).into_iter().enumerate() {
            let beta = alpha.clone() + j;
            if weight != 0 && !is_holomorphic(&beta) {
                let sum = terms.entry(beta).or_insert_with(|| Ball::zero(bits));
                sum.add_product(&c, &Ball::real(weight, bits));
            }
        }
    }
    Ok(terms)
}

/// The first `count` coefficients of `((1 - e^(-d y)) / (d y))^alpha`. Costs O(count²) operations
/// on rationals.
fn change_of_variable(d: u32, alpha: &Rational, count: usize) -> Vec<Rational> {
    let mut base = vec![Rational::from(1)];
    let mut power = base.clone();
    // The recurrence follows from base * power' = alpha * base' * power.
    for n in 1..count {
        base.push(-base[n - 1].clone() * Integer::from(d) / (n + 1));
        let term = |k: usize| (alpha.clone() * k - (n - k)) * &base[k] * &power[n - k];
        power.push((1..=n).map(term).sum::<Rational>() / n);
    }
    power
}

/// Writes `1 / Gamma(x)` as `c / Gamma(y)` with a rational `c` and `0 < y <= 1`, and returns
/// `(c, y)`.
pub(crate) fn reduced_gamma(x: &Rational) -> (Rational, Rational) {
    let mut y = x.clone();
    let mut factor = Rational::from(1);
    while y <= 0 {
        factor *= &y;
        y += 1;
    }
    while y > 1 {
        y -= 1;
        factor /= &y;
    }
    (factor, y)
}

/// An enclosure of `1 / Gamma(x)`.
pub(crate) fn reciprocal_gamma(x: &Rational, bits: u32) -> Ball {
    let (mut factor, mut x) = reduced_gamma(x);
    if x < 1 {
        factor *= &x;
        x += 1;
    }
    // On [1, 2], Gamma and its derivative are at most 1 in modulus, so the two roundings cost at
    // most two units in the last place.
    let error = if x == 1 { Mag::ZERO } else { Mag::pow2(2 - i64::from(bits)) };
    &Ball::real(factor, bits)
        / &Ball::new(Float::with_val(bits, &x).gamma(), Float::new(bits), error)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rationals(pairs: &[(i32, i32)]) -> Vec<Rational> {
        pairs.iter().map(|&pair| pair.into()).collect()
    }

    /// The first `count` of the `e_k` in `[t^n] (1 - t)^alpha ~ n^(-alpha-1) / Gamma(-alpha) * sum
    /// of e_k / n^k`.
    fn binomial_expansion(alpha: Rational, count: usize) -> Vec<Rational> {
        let over_gamma = |k: usize| reduced_gamma(&(-alpha.clone() - k)).0;
        let weights = change_of_variable(1, &alpha, count).into_iter().enumerate();
        weights.map(|(k, weight)| weight * over_gamma(k) / over_gamma(0)).collect()
    }

    #[test]
    fn square_root_has_its_classical_expansion() {
        let expansion = binomial_expansion((1, 2).into(), 4);
        assert_eq!(expansion, rationals(&[(1, 1), (3, 8), (25, 128), (105, 1024)]));
    }

    #[test]
    fn a_triple_pole_gives_a_polynomial() {
        // (n + 1)(n + 2) / 2
        assert_eq!(
            binomial_expansion((-3).into(), 5),
            rationals(&[(1, 1), (3, 1), (2, 1), (0, 1), (0, 1)])
        );
    }

    #[test]
    fn the_cycle_scales_the_variable() {
        // (1 - e^(-2y)) / (2y)
        assert_eq!(
            change_of_variable(2, &1.into(), 4),
            rationals(&[(1, 1), (-1, 1), (2, 3), (-1, 3)])
        );
    }

    #[test]
    fn gamma_of_minus_a_half_squares_to_four_pi() {
        let pi = Ball::new(
            Float::with_val(400, mpcore::rug::float::Constant::Pi),
            Float::new(2),
            Mag::pow2(-390),
        );
        let gamma = reciprocal_gamma(&(-1, 2).into(), 200).inv();
        assert!(gamma.pow(2).contains(&pi.shift(2)) && *gamma.re() < 0 && gamma.accuracy() > 190);
        assert!(reciprocal_gamma(&(-2).into(), 64).is_zero());
    }
}
