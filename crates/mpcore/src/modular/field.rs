//! Arithmetic modulo word-sized primes, in Montgomery form.
//!
//! A product costs three word multiplications and no division. See "Montgomery Multiplication" in
//! cp-algorithms.

use crate::Gaussian;
use rug::Integer;
use rug::integer::{IsPrime, Order};
use std::sync::OnceLock;

/// Every prime here is 1 modulo `2^TWO_ADICITY`, so it has that many roots of unity, and `I`.
/// The proof of a determinant depends on there being enough of them.
pub const TWO_ADICITY: u32 = 20;

/// Every prime lies between `2^PRIME_BITS` and twice that. Proofs depend on this: a sum of two
/// products must stay below `p * 2^64`.
pub const PRIME_BITS: u32 = 61;

/// Tuning only: GMP's test is exact on words without further rounds than these.
const PRIMALITY_ROUNDS: u32 = 24;

/// Tuning only: so many fields are kept once found, since finding one costs more than a small gcd.
const KEPT_FIELDS: usize = 64;

/// Tuning only: past this difference of degrees, a long division is cheaper with one inverse than
/// with all of the dividend scaled at each step.
const LONG_DIVISION: usize = 16;

/// The integers modulo a prime.
#[derive(Clone, Copy)]
pub struct Field {
    pub p: u64,
    /// `-1/p` modulo `2^64`.
    minus_inverse: u64,
    /// `2^128` modulo `p`.
    square: u64,
    /// A root of unity of order `2^TWO_ADICITY`.
    generator: u64,
}

impl Field {
    /// The fields, from the largest prime down.
    pub fn all() -> impl Iterator<Item = Self> {
        static FIRST: [OnceLock<Option<Field>>; KEPT_FIELDS] =
            [const { OnceLock::new() }; KEPT_FIELDS];
        (0..).scan(1 << (PRIME_BITS + 1), |limit, place: usize| {
            let find = || Self::below(*limit);
            let field = FIRST.get(place).map_or_else(find, |kept| *kept.get_or_init(find))?;
            *limit = field.p;
            Some(field)
        })
    }

    /// The field of the largest prime below `limit`. GMP's test is exact below `2^64`.
    fn below(limit: u64) -> Option<Self> {
        let multiples = 1u64 << (PRIME_BITS - TWO_ADICITY)..limit >> TWO_ADICITY;
        let mut candidates = multiples.rev().map(|k| k << TWO_ADICITY | 1);
        candidates
            .find(|&p| Integer::from(p).is_probably_prime(PRIMALITY_ROUNDS) != IsPrime::No)
            .map(Self::new)
    }

    /// The field of any odd prime below `2^62`. It has the roots of unity only if it is one of [`Field::all`].
    pub(crate) fn new(p: u64) -> Self {
        // Each Newton step doubles the correct bits of 1/p, from 1 to 64.
        let inverse = (0..u64::BITS.ilog2())
            .fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        let square = ((u128::MAX % u128::from(p) + 1) % u128::from(p)) as u64;
        let mut field = Self { p, minus_inverse: inverse.wrapping_neg(), square, generator: 0 };
        let mut candidate = 2;
        while field.pow(field.element(candidate), p / 2) == field.element(1) {
            candidate += 1;
        }
        field.generator = field.pow(field.element(candidate), p >> TWO_ADICITY);
        field
    }

    /// `x / 2^64`, for `x < p * 2^64`.
    #[inline]
    fn reduce(self, x: u128) -> u64 {
        let multiple = u128::from((x as u64).wrapping_mul(self.minus_inverse)) * u128::from(self.p);
        let r = ((x + multiple) >> 64) as u64;
        r.min(r.wrapping_sub(self.p))
    }

    pub fn element(self, x: u64) -> u64 {
        self.mul(x, self.square)
    }

    /// The residue in `0..p` that the element stands for.
    pub fn residue(self, x: u64) -> u64 {
        self.reduce(x.into())
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.p - b)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    pub fn pow(self, x: u64, n: u64) -> u64 {
crate::power(self.element(1), &x, n, |&a, &b| self.mul(a, b))
    }

    pub fn inv(self, x: u64) -> u64 {
        self.pow(x, self.p - 2)
    }

    /// A root of unity whose order is the power of two `order`.
    pub fn root_of_unity(self, order: usize) -> u64 {
        self.pow(self.generator, (1 << TWO_ADICITY) / order as u64)
    }

    pub fn integer(self, x: &Integer) -> u64 {
        let digits = x.to_digits::<u64>(Order::Msf);
        let size =
            digits.iter().fold(0, |sum, &digit| self.add(self.element(sum), self.element(digit)));
        if x.is_negative() { self.sub(0, size) } else { size }
    }

    /// The images of Gaussian integers when `I` is sent to `unit`.
    pub fn embed(self, values: &[Gaussian], unit: u64) -> Vec<u64> {
        let image = |x: &Gaussian| {
            self.add(self.integer(x.re.numer()), self.mul(unit, self.integer(x.im.numer())))
        };
        values.iter().map(image).collect()
    }

    /// Replaces coefficients by the values at the powers of `root`, whose order is their number.
    /// The radix-2 number-theoretic transform: it costs O(n log n) products. See "Number theoretic
    /// transform" in cp-algorithms.
    pub fn transform(self, values: &mut [u64], root: u64) {
        let size = values.len();
        for i in 1..size {
            let j = i.reverse_bits() >> (usize::BITS - size.trailing_zeros());
            if i < j {
                values.swap(i, j);
            }
        }
        let powers: Vec<u64> =
            std::iter::successors(Some(self.element(1)), |&x| Some(self.mul(x, root)))
                .take(size / 2)
                .collect();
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

    /// Euclid's algorithm, nearly without divisions, on polynomials whose last coefficients are not zero.
    /// Returns their resultant, and leaves a greatest common divisor in `a`. Costs O(m·n) products
    /// for degrees `m` and `n`.
    pub fn euclid(self, a: &mut Vec<u64>, b: &mut Vec<u64>) -> u64 {
        let mut numerator = self.element(1);
        let mut denominator = self.element(1);
        while let Some(&lead) = b.last() {
            // Res(a, b) = (-1)^(m*n) * lead^m * (the product of a over the roots of b).
            let (m, n) = (a.len() - 1, b.len() - 1);
            if n == 0 {
                std::mem::swap(a, b);
                return self
                    .mul(self.mul(numerator, self.pow(lead, m as u64)), self.inv(denominator));
            }
            let scalings = self.pseudo_remainder(a, b);
            numerator = self.mul(numerator, self.pow(lead, (m + 1 - a.len()) as u64));
            numerator = if m * n % 2 == 1 { self.sub(0, numerator) } else { numerator };
            denominator = self.mul(denominator, self.pow(lead, (scalings * n) as u64));
            std::mem::swap(a, b);
        }
        0
    }

    /// Replaces `a` by the remainder of `lead^k * a` on division by `b`, where `lead` is the last
    /// coefficient of `b`, and returns `k`.
    #[inline]
    fn pseudo_remainder(self, a: &mut Vec<u64>, b: &[u64]) -> usize {
        let n = b.len() - 1;
        let lead = b[n];
        let inverse = (a.len() - 1 > n + LONG_DIVISION).then(|| self.inv(lead));
        let mut scalings = 0;
        while a.len() > n {
            let top = self.p - a[a.len() - 1];
            let offset = a.len() - 1 - n;
            let (low, high) = a.split_at_mut(offset);
            let (times, top) = match inverse {
                Some(inverse) => (self.element(1), self.mul(top, inverse)),
                None => {
                    low.iter_mut().for_each(|x| *x = self.mul(*x, lead));
                    scalings += 1;
                    (lead, top)
                }
            };
            for (x, &y) in high.iter_mut().zip(b) {
                *x = self
                    .reduce(u128::from(*x) * u128::from(times) + u128::from(top) * u128::from(y));
            }
            while a.last() == Some(&0) {
                a.pop();
            }
        }
        scalings
    }
}
