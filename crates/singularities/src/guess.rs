//! Heuristics that guess an exact value from its digits. Nothing in this module proves anything.

use crate::tuning;
use mpcore::rug::{Integer, Rational};
use mpcore::{Ball, Budget, Result};

/// The first continued-fraction convergent of a real ball's midpoint that lies in the ball, if its
/// denominator has at most `bits` bits. It takes O(bits) divisions of Euclid's algorithm.
pub(crate) fn rational(x: &Ball, bits: u32) -> Option<Rational> {
    let mid = x.to_gaussian().re;
    let rad = x.rad().to_float().to_rational()?;
    let (mut numerator, mut denominator) = mid.clone().into_numer_denom();
    let mut last = (Integer::from(1), Integer::new());
    let mut before = (Integer::new(), Integer::from(1));
    while denominator != 0 {
        let (quotient, remainder) = numerator.div_rem_floor(denominator.clone());
        (numerator, denominator) = (denominator, remainder);
        let next = (before.0 + &quotient * &last.0, before.1 + &quotient * &last.1);
        before = std::mem::replace(&mut last, next);
        if last.1.significant_bits() > bits {
            return None;
        }
        // The convergent's distance from the midpoint is the remainder divided by both
        // denominators.
        let distance_bits = i64::from(denominator.significant_bits())
            - i64::from(last.1.significant_bits() + mid.denom().significant_bits());
        if denominator == 0
            || (distance_bits <= x.rad().exponent() + 2
                && (Rational::from(last.clone()) - &mid).abs() <= rad)
        {
            return Some(last.into());
        }
    }
    None
}

/// Small integers `[c, b, a]` for which `a x^2 + b x + c` may be zero, for a real ball with `bits`
/// correct bits. They are read from the first vector of a reduced lattice in three dimensions.
pub(crate) fn quadratic(x: &Ball, bits: u32, budget: &Budget) -> Result<Option<[Integer; 3]>> {
    let weight = i64::from(bits) - 2 * x.upper().exponent().max(0) - tuning::LATTICE_NOISE_BITS;
    let vector = |k: i64| {
        let power = x.pow(k).shift(weight).re().to_integer().unwrap_or_default();
        (0..3).map(|j| Integer::from(j == k)).chain([power]).collect()
    };
    let reduced = mpcore::reduce_lattice((0..3).map(vector).collect(), budget)?;
    let relation = [0, 1, 2].map(|k| reduced[0][k].clone());
    let balls = relation.each_ref().map(|k| Ball::real(k, x.bits()));
    let small = relation.iter().all(|k| k.significant_bits() < bits / 4);
    Ok((small && relation[2] != 0 && Ball::horner(&balls, x).may_be_zero()).then_some(relation))
}
