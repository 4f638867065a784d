//! Arithmetic modulo word-sized primes, in Montgomery form.
//!
//! A product costs three word multiplications and no division. See "Montgomery Multiplication" in
//! cp-algorithms.

use crate::Gaussian;
use crate::tuning::{CACHED_FIELDS, PRIMALITY_ROUNDS};
use rug::Integer;
use rug::integer::{IsPrime, Order};
use std::ops::Range;
use std::sync::OnceLock;

/// The prime of each of [`Field::all`] is 1 modulo `2^TWO_ADICITY`, so the field has the roots of unity of that
/// order, and a square root of -1. Exact determinants depend on there being enough of these roots.
pub const TWO_ADICITY: u32 = 20;

/// The prime of each of [`Field::all`] lies between `2^PRIME_BITS` and twice that. Proofs depend on this: a sum
/// of two products must stay below `p * 2^64`.
pub const PRIME_BITS: u32 = 61;

/// The integers modulo a prime. An element is a `u64` in Montgomery form.
#[derive(Clone, Copy)]
pub struct Field {
    /// The prime.
    pub p: u64,
    /// The image of `I`: a square root of -1, if the field has one.
    pub(super) unit: u64,
    /// The least quadratic non-residue. Its order is divisible by every power of two that divides `p - 1`.
    pub(crate) non_residue: u64,
    /// `-1/p` modulo `2^64`.
    minus_inverse: u64,
    /// `2^128` modulo `p`.
    square: u64,
}

impl Field {
    /// The fields whose primes have [`PRIME_BITS`] and [`TWO_ADICITY`], in decreasing order.
    pub fn all() -> impl Iterator<Item = Self> {
        static FIRST: [OnceLock<Option<Field>>; CACHED_FIELDS] =
            [const { OnceLock::new() }; CACHED_FIELDS];
        (0..).scan(1 << (PRIME_BITS + 1), |limit, index: usize| {
            let find = || Self::with_roots(1 << TWO_ADICITY, 1 << PRIME_BITS..*limit).next();
            let field = FIRST.get(index).map_or_else(find, |cached| *cached.get_or_init(find))?;
            *limit = field.p;
            Some(field)
        })
    }

    /// In decreasing order, the fields of the primes in `range` that are 1 modulo the even number `order`. GMP's
    /// primality test is exact below `2^64`.
    pub(crate) fn with_roots(order: u64, range: Range<u64>) -> impl Iterator<Item = Self> {
        let candidates =
            (range.start.div_ceil(order)..range.end / order).rev().map(move |k| k * order + 1);
        candidates
            .filter(|&p| Integer::from(p).is_probably_prime(PRIMALITY_ROUNDS) != IsPrime::No)
            .map(Self::new)
    }

    /// The field of any odd prime below `2^62`.
    pub(crate) fn new(p: u64) -> Self {
        // Each Newton step doubles the number of correct bits of 1/p, from 1 to 64.
        let inverse = (0..u64::BITS.ilog2())
            .fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        let square = ((u128::MAX % u128::from(p) + 1) % u128::from(p)) as u64;
        let mut field =
            Self { p, minus_inverse: inverse.wrapping_neg(), square, unit: 0, non_residue: 0 };
        let one = field.element(1);
        field.non_residue = field.element(2);
        while field.pow(field.non_residue, p / 2) != field.neg(one) {
            field.non_residue = field.add(field.non_residue, one);
        }
        Self { unit: field.root_of_unity(4), ..field }
    }

    /// This field with the other square root of -1 as the image of `I`.
    pub(super) fn conjugate(self) -> Self {
        Self { unit: self.neg(self.unit), ..self }
    }

    /// `x / 2^64`, for `x < p * 2^64`.
    #[inline]
    fn reduce(self, x: u128) -> u64 {
        let multiple = u128::from((x as u64).wrapping_mul(self.minus_inverse)) * u128::from(self.p);
        let r = ((x + multiple) >> 64) as u64;
        r.min(r.wrapping_sub(self.p))
    }

    /// The element that the integer `x` represents.
    pub fn element(self, x: u64) -> u64 {
        self.mul(x, self.square)
    }

    /// The residue in `0..p` that the element stands for.
    pub fn residue(self, x: u64) -> u64 {
        self.reduce(x.into())
    }

    /// The sum.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    /// The difference.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.p - b)
    }

    /// The negative.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// The `n`-th power.
    pub fn pow(self, x: u64, n: u64) -> u64 {
        crate::power(self.element(1), &x, n, |&a, &b| self.mul(a, b))
    }

    /// The endless sequence of the powers of `x`, starting with 1.
    pub fn powers(self, x: u64) -> impl Iterator<Item = u64> {
        crate::powers(self.element(1), move |&power| self.mul(power, x))
    }

    /// The reciprocal, by Fermat's little theorem. It is zero for zero.
    pub fn inv(self, x: u64) -> u64 {
        self.pow(x, self.p - 2)
    }

    /// A primitive root of unity of the given `order`, which must be a power of two that divides `p - 1`.
    pub fn root_of_unity(self, order: usize) -> u64 {
        self.pow(self.non_residue, (self.p - 1) / order as u64)
    }

    /// The image of an integer.
    pub fn integer(self, x: &Integer) -> u64 {
        let digits = x.to_digits::<u64>(Order::Msf);
        let size =
            digits.iter().fold(0, |sum, &digit| self.add(self.element(sum), self.element(digit)));
        if x.is_negative() { self.neg(size) } else { size }
    }

    /// A sequence of pseudo-random non-zero elements that is the same in every run. It comes from the SplitMix64
    /// generator, seeded by the prime and `stream`.
    pub fn generic_elements(self, stream: u64) -> impl FnMut() -> u64 {
        let mut state = self.p + stream;
        move || {
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            (mixed ^ mixed >> 31) % (self.p - 1) + 1
        }
    }

    /// The image of a Gaussian integer.
    pub fn gaussian(self, x: &Gaussian) -> u64 {
        self.add(self.integer(x.re.numer()), self.mul(self.unit, self.integer(x.im.numer())))
    }

    /// The images of a list of Gaussian integers.
    pub fn embed(self, values: &[Gaussian]) -> Vec<u64> {
        values.iter().map(|x| self.gaussian(x)).collect()
    }

    /// Replaces coefficients by the values at the powers of `root`, whose order is their number.
    /// The radix-2 number-theoretic transform: it costs O(n log n) products. See "Number theoretic
    /// transform" in cp-algorithms.
    pub(super) fn transform(self, values: &mut [u64], root: u64) {
        let size = values.len();
        for i in 1..size {
            let j = i.reverse_bits() >> (usize::BITS - size.trailing_zeros());
            if i < j {
                values.swap(i, j);
            }
        }
        let powers: Vec<u64> = self.powers(root).take(size / 2).collect();
        for half in (0..size.trailing_zeros()).map(|level| 1 << level) {
            for block in values.chunks_exact_mut(2 * half) {
                let (low, high) = block.split_at_mut(half);
                for ((a, b), &twiddle) in
                    low.iter_mut().zip(high).zip(powers.iter().step_by(size / (2 * half)))
                {
                    let term = self.mul(*b, twiddle);
                    (*a, *b) = (self.add(*a, term), self.sub(*a, term));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::vector::{product, reciprocals};
    use super::super::{Coset, univariate};
    use super::*;
    use crate::testing::config;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn powers_and_reciprocals_agree_with_gmp(index in 0..70usize, x in 1..u64::MAX, n: u64) {
            let field = Field::all().nth(index).unwrap();
            let expected = Integer::from(x).pow_mod(&n.into(), &field.p.into()).unwrap();
            prop_assert_eq!(field.residue(field.pow(field.element(x), n)), expected);
            prop_assert_eq!(field.residue(field.mul(field.unit, field.unit)), field.p - 1);
            let powers: Vec<u64> = field.powers(field.element(x)).take(index).collect();
            let inverses = reciprocals(field, &powers).unwrap();
            prop_assert_eq!(product(field, &powers, &inverses), vec![field.element(1); index]);
            prop_assert_eq!(reciprocals(field, &[&powers[..], &[0]].concat()), None);
        }

        #[test]
        fn a_transform_agrees_with_horners_rule(polynomial in vec(1..1u64 << 61, 0..40), level in 0..7u32) {
            let field = Field::all().next().unwrap();
            let coset = Coset { field, radius: field.element(3), size: 1 << level };
            let points = field.powers(field.root_of_unity(coset.size)).take(coset.size);
            let plain = points.map(|x| univariate::evaluate(field, &polynomial, field.mul(x, coset.radius)));
            let values = coset.values(&polynomial);
            prop_assert_eq!(&values, &Vec::from_iter(plain));
            if polynomial.len() <= coset.size {
                prop_assert_eq!(coset.interpolate(values), polynomial);
            }
        }
    }
}
