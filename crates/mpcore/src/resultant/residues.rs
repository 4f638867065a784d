//! Exact arithmetic modulo several primes at once, one in each lane of a vector of doubles.
//!
//! A residue is an integer of absolute value at most `p/2 + 1`, where `p < 2^26`. A sum of three products is
//! then below `2^52`, and is exact. Only the quotient by `p` is rounded, and that merely selects which multiple
//! of `p` is subtracted.

use super::primes::Prime;
use crate::modular::{inverse, vector};
use crate::numbers::lanes::Reals;
use rug::Integer;

/// The number of primes that are processed at once, one in each lane.
pub(super) const BATCH: usize = 8;

/// The proof depends on this: adding it to a double below `2^51` rounds that to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// An integer for each prime. The operators do not reduce: [`Moduli::reduce`] does.
pub(super) type Residues = Reals<BATCH>;

/// The prime of each lane.
#[derive(Clone, Copy)]
pub(super) struct Moduli {
    primes: Residues,
    reciprocals: Residues,
}

impl Moduli {
    pub fn new(primes: &[Prime; BATCH]) -> Self {
        Self::of(Reals(primes.map(|prime| prime.p as f64)))
    }

    fn of(primes: Residues) -> Self {
        Self { primes, reciprocals: Reals(primes.0.map(f64::recip)) }
    }

    /// The prime of one lane, in every lane.
    pub fn only(&self, lane: usize) -> Self {
        Self::of(Residues::all(self.primes.0[lane]))
    }

    /// Reduces integers of absolute value below `2^52`. The error of the quotient is less than `1/2 + 1/p`.
    #[inline(always)]
    pub fn reduce(&self, x: Residues) -> Residues {
        let rounder = Residues::all(ROUNDER);
        x - (x * self.reciprocals + rounder - rounder) * self.primes
    }

    #[inline(always)]
    pub fn mul(&self, a: Residues, b: Residues) -> Residues {
        self.reduce(a * b)
    }

    /// The `n`-th power. Euclid's algorithm mostly asks for exponents 1 and 2, so unlike [`crate::power`] this starts
    /// from `x`, which saves two products.
    #[inline(always)]
    pub fn pow(&self, x: Residues, n: usize) -> Residues {
        if n == 0 {
            return Residues::ONE;
        }
        let mut power = x;
        for bit in (0..n.ilog2()).rev() {
            power = self.mul(power, power);
            if n >> bit & 1 == 1 {
                power = self.mul(power, x);
            }
        }
        power
    }

    /// The first `count` of `first`, `first * ratio`, `first * ratio²` and so on.
    #[inline(always)]
    pub fn progression(&self, first: Residues, ratio: Residues, count: usize) -> Vec<Residues> {
        let mut terms = vec![first; count];
        for k in 1..count {
            terms[k] = self.mul(terms[k - 1], ratio);
        }
        terms
    }

    pub fn integer(&self, x: &Integer) -> Residues {
        self.reduce(Reals(self.primes.0.map(|p| x.mod_u(p as u32).into())))
    }

    /// The inverse of residues that are not zero.
    pub fn inv(&self, x: Residues) -> Residues {
        let inverse = |lane: usize| inverse(x.0[lane] as i64, self.primes.0[lane] as u64);
        self.reduce(Reals(std::array::from_fn(|lane| inverse(lane) as f64)))
    }

    /// Inverts non-zero residues in place, with one inversion in all.
    #[inline(always)]
    pub fn invert_all(&self, values: &mut [Residues]) {
        vector::invert_all(
            values,
            Residues::ONE,
            #[inline(always)]
            |a, b| self.mul(a, b),
            |x| self.inv(x),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::super::primes::PRIME_LIMIT;
    use super::*;
    use crate::{testing::config, widest};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(config(2000))]

        #[test]
        fn a_reduction_is_exact_and_small(
            p in prop_oneof![Just(PRIME_LIMIT - 1), 1 << 16..PRIME_LIMIT],
            x in -(1i64 << 52) + (1 << 27)..(1 << 52) - (1 << 27),
            beside_a_tie in any::<bool>(),
        ) {
            let p = p as i64;
            let x = if beside_a_tie { x / p * p + p / 2 } else { x };
            let moduli = Moduli::of(Residues::all(p as f64));
            let reduced = widest(#[inline(always)] || moduli.reduce(Residues::all(x as f64)));
            prop_assert_eq!(reduced, Residues::all(reduced.0[0].round()));
            let reduced = reduced.0[0] as i64;
            prop_assert!((x - reduced) % p == 0 && 2 * reduced.abs() <= p + 2);
        }
    }
}
