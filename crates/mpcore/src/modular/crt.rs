//! The Chinese remainder theorem, by a product tree. Proofs rest on this module.
//!
//! Let `M` be the product of the primes. The integer is the sum of `y_p M/p` modulo `M`, where `y_p` is its residue
//! modulo `p` divided by that of `M/p`. The sum is formed along a tree of partial products, so an integer costs
//! O(log primes) multiplications of its own length.

use rug::{Complete, Integer};

/// The proof depends on these: the primes of a leaf are so few, and their product so short, that the sum over the
/// leaf fits an `i128`.
const MAX_LEAF_PRIMES: u32 = 4;
const MAX_LEAF_BITS: u32 = 124;

/// The product of some distinct primes below `2^62`, with the products of each half of them.
pub(crate) struct ProductTree {
    pub product: Integer,
    node: Node,
}

enum Node {
    Leaf(Vec<Term>),
    Halves(Box<[ProductTree; 2]>),
}

/// One prime of a leaf.
struct Term {
    /// Its position in the list of all primes.
    index: usize,
    p: i128,
    /// The product of the leaf's other primes.
    cofactor: i128,
    /// The inverse of `M/p` modulo `p`.
    weight: i64,
}

/// The inverse of `x` modulo a prime `p` that does not divide it.
pub(crate) fn inverse(x: impl Into<Integer>, p: impl Into<Integer>) -> i64 {
    x.into().invert(&p.into()).map_or(0, |inverse| inverse.to_i64_wrapping())
}

impl ProductTree {
    /// Builds the tree of these primes.
    pub fn new(primes: &[u64]) -> Self {
        let bits = primes.iter().max().map_or(1, |p| p.ilog2() + 1);
        let leaf_size = (MAX_LEAF_BITS / bits).min(MAX_LEAF_PRIMES) as usize;
        let mut tree = Self::without_weights(primes, 0, leaf_size);
        tree.set_weights(&Integer::from(1));
        tree
    }

    fn without_weights(primes: &[u64], first: usize, leaf_size: usize) -> Self {
        if primes.len() <= leaf_size {
            let primes = primes.iter().map(|&p| i128::from(p));
            let product: i128 = primes.clone().product();
            let term = |(index, p)| Term { index, p, cofactor: product / p, weight: 0 };
            let node = Node::Leaf((first..).zip(primes).map(term).collect());
            return Self { product: product.into(), node };
        }
        let (low, high) = primes.split_at((primes.len() / 2).next_multiple_of(leaf_size));
        let halves = [(low, first), (high, first + low.len())]
            .map(|(half, first)| Self::without_weights(half, first, leaf_size));
        let product = (&halves[0].product * &halves[1].product).complete();
        Self { product, node: Node::Halves(Box::new(halves)) }
    }

    /// Sets the weights, given the product of all primes outside this tree modulo the product of those inside.
    fn set_weights(&mut self, outside: &Integer) {
        match &mut self.node {
            Node::Leaf(terms) => {
                terms
                    .iter_mut()
                    .for_each(|term| term.weight = inverse(outside * term.cofactor, term.p));
            }
            Node::Halves(halves) => {
                let [left, right] = &mut **halves;
                left.set_weights(&((outside * &right.product).complete() % &left.product));
                right.set_weights(&((outside * &left.product).complete() % &right.product));
            }
        }
    }

    /// The integer of least absolute value that is congruent to `residue(k)` modulo the `k`-th prime.
    pub fn least_integer(&self, residue: impl Fn(usize) -> i64) -> Integer {
        self.sum(&residue).div_rem_round_ref(&self.product).complete().1
    }

    fn sum(&self, residue: &impl Fn(usize) -> i64) -> Integer {
        match &self.node {
            Node::Leaf(terms) => {
                let term = |term: &Term| {
                    i128::from(residue(term.index)) * i128::from(term.weight) % term.p
                        * term.cofactor
                };
                terms.iter().map(term).sum::<i128>().into()
            }
            Node::Halves(halves) => {
                let [left, right] = &**halves;
                left.sum(residue) * &right.product + &right.sum(residue) * &left.product
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::Field;
    use crate::testing::config;
    use proptest::{collection::vec, prelude::*, sample::select};

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn the_integer_has_the_residues_and_is_the_least(
            residues in vec(prop_oneof![any::<i64>(), Just(i64::MAX), Just(-1), Just(0)], 1..24),
            bits in select(&[10, 26, 31, 41, 62][..]),
        ) {
            let fields = Field::with_roots(2, 3..1 << bits).take(residues.len());
            let primes: Vec<u64> = fields.map(|field| field.p).collect();
            let tree = ProductTree::new(&primes);
            let x = tree.least_integer(|k| residues[k]);
            prop_assert_eq!(&tree.product, &primes.iter().product::<Integer>());
            prop_assert!(2 * x.clone().abs() < tree.product);
            for (&p, &residue) in primes.iter().zip(&residues) {
                prop_assert!(x.is_congruent(&residue.into(), &p.into()));
            }
        }
    }
}
