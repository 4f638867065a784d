//! Primes that are small enough for exact arithmetic in doubles, with their roots of unity.

use crate::modular::Field;

/// The proof depends on this: every prime is below this limit, so that sums of products are exact doubles.
pub(super) const PRIME_LIMIT: u64 = 1 << 26;

/// The proof depends on this: every prime is above this limit, and so above the degree of the curve.
const LEAST_PRIME: u64 = 1 << 16;

/// A prime, with the residues that define the evaluation points modulo it.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub p: u64,
    /// A root of unity of the requested order.
    pub root: u64,
    /// An element whose first powers lie in different cosets of the group that `root` generates.
    pub shift: u64,
}

impl Prime {
    /// In decreasing order, the primes that have a root of unity of the given `order`, which is a power of two, and
    /// at least the given number of cosets.
    pub fn all(order: usize, cosets: usize) -> impl Iterator<Item = Self> {
        Field::with_roots(order as u64, LEAST_PRIME..PRIME_LIMIT).filter_map(move |field| {
            let step = field.pow(field.non_residue, order as u64);
            let are_distinct =
                field.powers(step).skip(1).take(cosets).all(|x| x != field.element(1));
            let [root, shift] =
                [field.root_of_unity(order), field.non_residue].map(|x| field.residue(x));
            are_distinct.then_some(Self { p: field.p, root, shift })
        })
    }

    /// An estimate of the bits in the product of [all](Self::all) these primes, by the prime number theorem for
    /// arithmetic progressions. No proof depends on it.
    pub fn supply(order: usize) -> f64 {
        (PRIME_LIMIT - LEAST_PRIME) as f64 / (order / 2) as f64 / std::f64::consts::LN_2
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Integer;

    #[test]
    fn each_modulus_is_prime_and_each_root_has_its_order() {
        for order in [4, 64, 2048] {
            let last = Prime::all(2048, 24).last();
            for Prime { p, root, .. } in
                Prime::all(order, 24).take(50).chain(last.filter(|_| order == 2048))
            {
                assert!(
                    (LEAST_PRIME..PRIME_LIMIT).contains(&p) && (2..=p.isqrt()).all(|d| p % d != 0)
                );
                assert_eq!(
                    Integer::from(root).pow_mod(&(order / 2).into(), &p.into()).unwrap(),
                    p - 1
                );
            }
        }
    }
}
