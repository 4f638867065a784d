//! The resultant of a curve whose sheets are a rational function plus the `n`-th roots of another. Proofs rest
//! on this module.
//!
//! Let `f = a_n ((w - p/q)^n - R)`, with `p` and `q` coprime. Then `R` is a constant times `m / (q a_n)`, where
//! `m = p a_1 + n q a_0`, and the resultant of `f` and `f_w` is a constant times `a_n^(2n - 1) R^(n - 1)`. So the
//! orders of `a_n`, `q` and `m` at a point give the resultant's order there.

use crate::tuning::LEAST_BINOMIAL_DEGREE;
use crate::{Budget, Curve, Gaussian, Poly, Result};
use std::collections::BTreeMap;

/// Whether the curve has the form `a_n ((w - p/q)^n - R)`.
pub fn is_binomial(curve: &Curve, budget: &Budget) -> Result<bool> {
    Ok(shift(curve, budget)?.is_some())
}

/// The resultant of `f` and `f_w`, up to a constant, as a product of powers of coprime polynomials. For a curve of
/// another form it is the resultant itself, to the power 1.
pub fn resultant_powers(curve: &Curve, budget: &Budget) -> Result<Vec<(Poly, usize)>> {
    let Some([p, q]) = shift(curve, budget)? else {
        return Ok(vec![(curve.resultant(budget)?, 1)]);
    };
    let (rows, n) = (curve.rows(), curve.degree());
    let m = &(&p * &rows[1]) + &(&q * &rows[0]).scale(&Gaussian::real(n));
    let mut powers = BTreeMap::<usize, Poly>::new();
    for (factor, [of_lead, of_q, of_m]) in coprime_factors([&rows[n], &q, &m], budget)? {
        let order = n * of_lead + (n - 1) * of_m - (n - 1) * of_q;
        powers.entry(order).and_modify(|base| *base = &*base * &factor).or_insert(factor);
    }
    Ok(powers.into_iter().map(|(order, base)| (base.normalised(), order)).collect())
}

/// The [squarefree parts](Poly::squarefree_parts) of a curve's resultant. For a binomial, the resultant is
/// never expanded.
pub fn resultant_parts(curve: &Curve, budget: &Budget) -> Result<Vec<(Poly, usize)>> {
    let powers = resultant_powers(curve, budget)?;
    match &powers[..] {
        [(resultant, 1)] => resultant.squarefree_parts(budget),
        _ => Ok(powers),
    }
}

/// The coprime `p` and `q`, if the rows from `a_1` on are those of `a_n (w - p/q)^n`.
fn shift(curve: &Curve, budget: &Budget) -> Result<Option<[Poly; 2]>> {
    let (rows, n) = (curve.rows(), curve.degree());
    if n < LEAST_BINOMIAL_DEGREE {
        return Ok(None);
    }
    let common = rows[n].gcd(&rows[n - 1], budget)?;
    let [p, q] = [-&rows[n - 1], rows[n].scale(&Gaussian::real(n))]
        .map(|multiple| multiple.divide(&common).unwrap_or_default());
    let follows = |k: usize| {
        let own = &rows[k] * &q.scale(&Gaussian::real(n - k));
        (&own + &(&rows[k + 1] * &p.scale(&Gaussian::real(k + 1)))).is_zero()
    };
    Ok((1..n - 1).rev().all(follows).then_some([p, q]))
}

/// A coprime base of these polynomials: squarefree, pairwise coprime factors, each with its multiplicity in
/// each polynomial.
fn coprime_factors<const N: usize>(
    polynomials: [&Poly; N],
    budget: &Budget,
) -> Result<Vec<(Poly, [usize; N])>> {
    let mut factors = Vec::<(Poly, [usize; N])>::new();
    for (place, polynomial) in polynomials.into_iter().enumerate() {
        for (mut part, power) in polynomial.squarefree_parts(budget)? {
            let with_power = |mut powers: [usize; N]| {
                powers[place] = power;
                powers
            };
            for (factor, powers) in std::mem::take(&mut factors) {
                let (common, rest) = factor.split(&part, budget)?;
                part = part.split(&common, budget)?.1;
                factors.extend([(common, with_power(powers)), (rest, powers)]);
            }
            factors.push((part, with_power([0; N])));
            factors.retain(|factor| factor.0.degree() > 0);
        }
    }
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_are_those_of_the_resultant() {
        let budget = Budget::default();
        for text in [
            "w^7 = (1 - z)^6",
            "w^4*(2 + z)^3*z = (1 - z)^4*(1 + z^2)^2*(3 - z)",
            "(z*w - 1)^5 = (1 - z)^3",
            "((1 - z)^2*w - z)^3*(1 + z) = (1 - z)*(2 + I*z)^3",
            "((1 - z)*w - 1)^3 = (1 - z)^7*z^2 + (1 - z)^9",
            "(w - z)^6 = 2",
        ] {
            let curve: Curve = text.parse().unwrap();
            assert!(is_binomial(&curve, &budget).unwrap(), "{text}");
            let plain = curve.resultant(&budget).unwrap().squarefree_parts(&budget).unwrap();
            assert_eq!(resultant_parts(&curve, &budget).unwrap(), plain, "{text}");
        }
    }

    #[test]
    fn other_curves_are_not_taken_for_such() {
        for text in ["w^3 - w + z", "(w - z)^5 = 1 + w", "(w - 1)^4 = z*w^2"] {
            assert!(!is_binomial(&text.parse().unwrap(), &Budget::default()).unwrap());
        }
    }
}
