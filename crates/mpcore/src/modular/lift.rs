//! The loop over primes that recovers a list of exact polynomials from its modular images.
//!
//! The caller computes an image in any field, and decides when the images suffice. An unlucky prime gives an image
//! of another shape, so the images of each shape are collected separately. Proofs rest on this module.

use super::{Field, ProductTree};
use crate::tuning::{PRIME_GROWTH_DIVISOR, PRIMES_AT_ONCE, RECONSTRUCTION_SPARE_BITS};
use crate::{Budget, Error, Gaussian, Poly, Result, parallel};
use rug::{Complete, Integer, Rational};

/// Which primes a computation takes, and how.
#[derive(Clone, Copy)]
pub struct Primes<'a> {
    /// The name of the result, for error messages.
    pub task: &'a str,
    /// The budget, which is checked between images.
    pub budget: &'a Budget,
    /// Whether the result is known to be real. Otherwise each prime takes two images, one for each square root of -1.
    pub is_real: bool,
    /// The number of primes before the first attempt to finish.
    pub first: usize,
    /// The number of primes after which the computation is refused.
    pub most: usize,
    /// Whether the images of several primes are computed on separate threads.
    pub is_parallel: bool,
}

/// The images of one shape. They agree in their tag, and in the length of each polynomial.
pub struct Lift<'a, T> {
    /// What the caller attached to each of these images.
    pub tag: T,
    /// The field of each image.
    pub fields: Vec<Field>,
    lengths: Vec<usize>,
    /// For each field, the residues of all coefficients: real parts alone, or real and imaginary parts in turn.
    residues: Vec<Vec<u64>>,
    primes: Primes<'a>,
}

impl<'a> Primes<'a> {
    /// Any number of primes on one thread, with an attempt to finish after the first.
    pub fn new(task: &'a str, is_real: bool, budget: &'a Budget) -> Self {
        Self { task, budget, is_real, first: 1, most: usize::MAX, is_parallel: false }
    }

    /// Computes images modulo more and more primes, until `finish` returns a result.
    ///
    /// `image` returns a tag and the coefficients of each polynomial, or `None` to skip an unlucky field. After each
    /// batch of primes, `finish` is called for each shape that gained an image. The batches grow geometrically, and
    /// do not depend on the number of threads.
    pub fn run<T: PartialEq + Send, R>(
        self,
        image: impl Fn(Field) -> Result<Option<(T, Vec<Vec<u64>>)>> + Sync,
        mut finish: impl FnMut(&Lift<T>) -> Result<Option<R>>,
    ) -> Result<R> {
        let mut fields = Field::all().take(self.most);
        let mut lifts = Vec::<Lift<T>>::new();
        let (mut taken, mut count) = (0, self.first);
        loop {
            let batch: Vec<Field> = fields.by_ref().take(count).collect();
            let Some(largest) = batch.first() else {
                return Err(Error::Limit(format!(
                    "{} is past the limit on the size of numbers",
                    self.task
                )));
            };
            let single = |&field: &Field| self.single(field, &image);
            let singles: Result<Vec<_>> =
                parallel::map(self.is_parallel && count > 1, &batch, single);
            for new in singles?.into_iter().flatten() {
                match lifts
                    .iter_mut()
                    .find(|lift| lift.tag == new.tag && lift.lengths == new.lengths)
                {
                    Some(lift) => {
                        lift.fields.extend(new.fields);
                        lift.residues.extend(new.residues);
                    }
                    None => lifts.push(new),
                }
            }
            for lift in lifts.iter().filter(|lift| lift.last_field().p <= largest.p) {
                if let Some(result) = finish(lift)? {
                    return Ok(result);
                }
            }
            taken += count;
            count = (1 + taken / PRIME_GROWTH_DIVISOR).next_multiple_of(if self.is_parallel {
                PRIMES_AT_ONCE
            } else {
                1
            });
        }
    }

    /// The residues modulo one prime. The images of `a + b*I` under the two embeddings are `a ± b*unit`.
    fn single<T: PartialEq>(
        self,
        field: Field,
        image: impl Fn(Field) -> Result<Option<(T, Vec<Vec<u64>>)>>,
    ) -> Result<Option<Lift<'a, T>>> {
        self.budget.check(self.task)?;
        let Some((tag, plus)) = image(field)? else { return Ok(None) };
        let lengths: Vec<usize> = plus.iter().map(Vec::len).collect();
        let mut residues = plus.concat();
        if !self.is_real {
            let Some((other, minus)) = image(field.conjugate())? else { return Ok(None) };
            if other != tag || !minus.iter().map(Vec::len).eq(lengths.iter().copied()) {
                return Ok(None);
            }
            let half = field.element(field.p.div_ceil(2));
            let half_over_unit = field.mul(half, field.conjugate().unit);
            let parts = |(a, b)| {
                [field.mul(field.add(a, b), half), field.mul(field.sub(a, b), half_over_unit)]
            };
            residues = residues.into_iter().zip(minus.concat()).flat_map(parts).collect();
        }
        residues.iter_mut().for_each(|x| *x = field.residue(*x));
        Ok(Some(Lift { tag, fields: vec![field], lengths, residues: vec![residues], primes: self }))
    }
}

impl<T> Lift<'_, T> {
    /// The field of the latest image.
    pub fn last_field(&self) -> Field {
        self.fields[self.fields.len() - 1]
    }

    /// The product of the primes.
    pub fn modulus(&self) -> Integer {
        self.fields.iter().map(|field| field.p).product()
    }

    /// The polynomials over the Gaussian integers with these images and the least coefficients, if every
    /// coefficient is at least `spare_bits` shorter than the modulus.
    pub fn integers(&self, spare_bits: u32) -> Result<Option<Vec<Poly>>> {
        self.polynomials(|x, modulus| {
            (x.significant_bits() + spare_bits <= modulus.significant_bits()).then(|| x.into())
        })
    }

    /// The polynomials whose images are these times `scale`, if each coefficient is a short fraction. No prime of
    /// the modulus divides a denominator.
    ///
    /// Most coefficients share their denominator with earlier ones, and then cost a single product.
    pub fn rationals(&self, scale: &Integer) -> Result<Option<Vec<Poly>>> {
        let (mut denominator, mut multiplier) = (Integer::from(1), scale.clone());
        let polynomials = self.polynomials(|x, modulus| {
            let (numerator, further) = reconstruct(x * &multiplier, modulus)?;
            multiplier *= &further;
            denominator *= further;
            Some(Rational::from((numerator, denominator.clone())))
        })?;
        Ok(polynomials.filter(|_| denominator.gcd(&self.modulus()) == 1))
    }

    /// Applies `number` to the least integer with each list of residues, and to the modulus. It stops at the first
    /// failure, so an attempt with too few primes is cheap.
    fn polynomials(
        &self,
        mut number: impl FnMut(Integer, &Integer) -> Option<Rational>,
    ) -> Result<Option<Vec<Poly>>> {
        let tree = ProductTree::new(&Vec::from_iter(self.fields.iter().map(|field| field.p)));
        let Primes { task, budget, is_real, .. } = self.primes;
        let mut positions = 0..;
        let mut part = || {
            let position = positions.next().filter(|_| budget.check(task).is_ok())?;
            number(tree.least_integer(|k| self.residues[k][position] as i64), &tree.product)
        };
        let mut coefficient =
            || Some(Gaussian { re: part()?, im: if is_real { Rational::new() } else { part()? } });
        let polynomials = self
            .lengths
            .iter()
            .map(|&length| (0..length).map(|_| coefficient()).collect())
            .collect();
        budget.check(task).map(|()| polynomials)
    }
}

/// Wang's rational reconstruction: a numerator and a denominator, each somewhat shorter than half the modulus,
/// such that `numerator ≡ denominator * x`. It is Euclid's algorithm stopped half way, and costs O(bits²).
fn reconstruct(x: Integer, modulus: &Integer) -> Option<(Integer, Integer)> {
    let bits = (modulus.significant_bits() / 2).saturating_sub(RECONSTRUCTION_SPARE_BITS);
    let mut remainders = [modulus.clone(), x.div_rem_round_ref(modulus).complete().1];
    let mut cofactors = [Integer::new(), Integer::from(1)];
    while remainders[1].significant_bits() > bits {
        let quotient = (&remainders[0] / &remainders[1]).complete();
        for [before, last] in [&mut remainders, &mut cofactors] {
            *before -= &quotient * &*last;
            std::mem::swap(before, last);
        }
    }
    let ([_, numerator], [_, denominator]) = (remainders, cofactors);
    (denominator.significant_bits() <= bits).then_some((numerator, denominator))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::vector::scaled;
    use crate::testing::config;
    use proptest::{collection::vec, prelude::*};

    fn polynomials() -> impl Strategy<Value = Vec<Poly>> {
        (vec(vec((any::<i64>(), any::<i64>()), 0..5), 1..4), any::<bool>(), 1..12u32).prop_map(
            |(rows, is_complex, power)| {
                let number =
                    |(re, im): (i64, i64)| Gaussian::new(re, im * i64::from(is_complex)).pow(power);
                rows.into_iter().map(|row| row.into_iter().map(number).collect()).collect()
            },
        )
    }

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn polynomials_are_recovered_in_spite_of_unlucky_primes(
            rows in polynomials(),
            denominator in 1..u32::MAX,
            is_parallel: bool,
        ) {
            let budget = Budget::default();
            let first: Vec<u64> = Field::all().take(4).map(|field| field.p).collect();
            let primes = Primes { is_parallel, ..Primes::new("a test", rows.iter().all(Poly::is_real), &budget) };
            let image = |field: Field| {
                let inverse = field.inv(field.element(denominator.into()));
                let images = rows.iter().map(|row| scaled(field, &field.embed(row.coefficients()), inverse));
                Ok(match first.iter().position(|&p| p == field.p) {
                    Some(0) => Some((false, images.map(|row| vec![1; row.len()]).collect())),
                    Some(2) => None,
                    Some(3) => Some((true, vec![vec![1; 7]])),
                    _ => Some((true, images.collect())),
                })
            };
            let finish = |scale: u32| {
                move |lift: &Lift<bool>| Ok(lift.rationals(&scale.into())?.filter(|_| lift.fields.len() > 1))
            };
            let fractions: Vec<Poly> = rows.iter().map(|row| row.scale(&Gaussian::real((1, denominator)))).collect();
            prop_assert_eq!(primes.run(image, finish(1)).unwrap(), fractions);
            prop_assert_eq!(&primes.run(image, finish(denominator)).unwrap(), &rows);
            let whole = |field: Field| Ok(Some(((), rows.iter().map(|row| field.embed(row.coefficients())).collect())));
            prop_assert_eq!(&primes.run(whole, |lift| lift.integers(40)).unwrap(), &rows);
        }
    }

    #[test]
    fn no_prime_of_the_modulus_divides_a_denominator() {
        // Modulo all primes but the first this is 1, so Euclid's algorithm finds the fraction p/p.
        let p = Field::all().next().unwrap().p;
        let image =
            |field: Field| Ok(Some(((), vec![vec![field.element(1 + u64::from(field.p == p))]])));
        let budget = Budget::default();
        let primes = Primes { first: 6, most: 6, ..Primes::new("a test", true, &budget) };
        let error = primes.run(image, |lift| lift.rationals(&1.into())).unwrap_err();
        assert_eq!(error.to_string(), "a test is past the limit on the size of numbers");
    }
}
