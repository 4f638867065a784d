//! Primes small enough for arithmetic in doubles, with their roots of unity.

/// The proof depends on this: every prime is below it, so that sums of products are exact doubles.
pub(super) const PRIME_LIMIT: u32 = 1 << 26;

/// The proof depends on this: every prime is above it, and so above the curve's degree.
const LEAST_PRIME: u32 = 1 << 16;

/// The proof depends on this: no odd composite below `2^32` is a strong probable prime to all these
/// bases. See "Primality tests" in cp-algorithms.
const WITNESSES: [u32; 3] = [2, 7, 61];

/// Tuning only: a test of these divisors spares most composites the powers.
const TRIAL_DIVISORS: [u32; 10] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

/// A prime, and what an image needs modulo it.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub p: u32,
    /// A root of unity of the order that was asked for.
    pub root: u32,
    /// Its first powers lie in different cosets of the group of that root.
    pub shift: u32,
}

impl Prime {
    /// From the largest down, primes with a root of unity whose order is the power of two
    /// `order`, and with so many cosets. Each costs O(log p) products for each candidate.
    pub fn all(order: usize, cosets: usize) -> impl Iterator<Item = Self> {
        let order = order as u32;
        let candidates = (LEAST_PRIME / order..PRIME_LIMIT / order).rev();
        candidates.map(move |k| k * order + 1).filter(|&p| is_prime(p)).filter_map(move |p| {
            // A non-residue's order has every factor 2 of p - 1.
            let shift = (2..p).find(|&x| power(x, p / 2, p) != 1)?;
            let step = power(shift, order, p);
            let powers = std::iter::successors(Some(step), |&x| Some(product(x, step, p)));
            let are_distinct = powers.take(cosets).all(|x| x != 1);
            are_distinct.then(|| Self { p, root: power(shift, p / order, p), shift })
        })
    }

    /// About the bits of the product of [all](Self::all) of them, by the prime number theorem for
    /// arithmetic progressions. No proof depends on it.
    pub fn supply(order: usize) -> f64 {
        f64::from(PRIME_LIMIT - LEAST_PRIME) / (order / 2) as f64 / std::f64::consts::LN_2
    }
}

fn product(a: u32, b: u32, p: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(p)) as u32
}

fn power(x: u32, n: u32, p: u32) -> u32 {
crate::power(1, &x, n.into(), |&a, &b| product(a, b, p))
}

/// The inverse of `x` modulo the prime `p`, which does not divide it.
pub(super) fn inverse(x: i64, p: u32) -> u32 {
    power(x.rem_euclid(p.into()) as u32, p - 2, p)
}

/// Miller and Rabin's test, for an odd `n` above the witnesses.
fn is_prime(n: u32) -> bool {
    let twos = (n - 1).trailing_zeros();
    let passes = |base: u32| {
        let first = power(base, n >> twos, n);
        let squares = std::iter::successors(Some(first), |&x| Some(product(x, x, n)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    };
    TRIAL_DIVISORS.iter().all(|&divisor| !n.is_multiple_of(divisor))
        && WITNESSES.into_iter().all(passes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::{Integer, integer::IsPrime};

    #[test]
    fn the_primes_are_those_of_gmp() {
        let strong_pseudoprimes = [1_373_653, 25_326_001, 2_269_093, 916_327];
        let ends = (LEAST_PRIME..LEAST_PRIME + 20_000).chain(PRIME_LIMIT - 20_000..PRIME_LIMIT);
        for n in ends.filter(|n| n % 2 == 1).chain(strong_pseudoprimes) {
            assert_eq!(is_prime(n), Integer::from(n).is_probably_prime(24) != IsPrime::No, "{n}");
        }
    }

    #[test]
    fn each_root_has_its_order() {
        for order in [4, 64, 2048] {
            for Prime { p, root, .. } in Prime::all(order, 24).take(50) {
                assert_eq!(power(root, order as u32 / 2, p), p - 1);
            }
        }
    }
}
