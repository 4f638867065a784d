//! The modular greatest common divisor of polynomials.
//!
//! FLINT's `fmpz_poly/gcd_modular.c` uses the same scheme over the integers.

use super::{Field, Lift, Primes, univariate, vector};
use crate::tuning::{MAX_MONIC_GCD_PRIMES, RECONSTRUCTION_SPARE_BITS};
use crate::{Budget, Poly, Result};

/// The gcd of two normalised polynomials, and the quotient of the first by it.
///
/// Modulo a prime that divides neither leading coefficient, the degree of the gcd can only increase. So a common
/// divisor that has the degree of an image is the greatest. Each prime costs O(degree²) word operations.
pub(crate) fn gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<(Poly, Poly)> {
    let coprime = || (Poly::one(), a.clone());
    let (Some(lead_a), Some(lead_b)) = (a.coefficients().last(), b.coefficients().last()) else {
        return Ok(if a.is_zero() {
            (b.clone(), Poly::default())
        } else {
            (a.clone(), Poly::one())
        });
    };
    if a.degree() == 0 || b.degree() == 0 {
        return Ok(coprime());
    }
    // The multiple of the gcd with this leading coefficient is integral.
    let lead = lead_a.re.numer().clone().gcd(lead_b.re.numer());
    let image = |field: Field| {
        let [x, y] = [a, b].map(|p| field.embed(p.coefficients()));
        if x.last() == Some(&0) || y.last() == Some(&0) {
            return Ok(None);
        }
        let x = univariate::gcd(field, x, y);
        let degree = x.len() - 1;
        let scale = field.mul(field.integer(&lead), field.inv(x[degree]));
        Ok(Some((degree, vec![vector::scaled(field, &x, scale)])))
    };
    let finish = |lift: &Lift<usize>| {
        if lift.tag == 0 {
            return Ok(Some(coprime()));
        }
        let mut candidate = lift.integers(RECONSTRUCTION_SPARE_BITS)?;
        // The monic gcd needs far fewer primes if `lead` is much longer than the divisor's own coefficients, as it is
        // for the repeated factors of a resultant.
        if candidate.is_none() && lift.fields.len() <= MAX_MONIC_GCD_PRIMES {
            candidate =
                lift.rationals(&lead.clone().invert(&lift.modulus()).unwrap_or_default())?;
        }
        Ok(candidate.and_then(|candidate| {
            let divisor = candidate[0].normalised();
            let quotient = b.divide(&divisor).and_then(|_| a.divide(&divisor))?;
            Some((divisor, quotient.normalised()))
        }))
    };
    Primes::new("a greatest common divisor", a.is_real() && b.is_real(), budget).run(image, finish)
}
