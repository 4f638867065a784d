//! Factorisation of a squarefree polynomial modulo a small odd prime: distinct-degree factorisation, followed
//! by the equal-degree splitting of Cantor and Zassenhaus.

use super::WHAT;
use crate::modular::Field;
use crate::modular::univariate::{derivative, divide, gcd, monic, multiply, subtract, trimmed};
use crate::modular::vector::add_multiple;
use crate::tuning::LEAST_FACTORING_PRIME;
use crate::{Budget, Poly, Result};
use rug::Integer;

/// The fields in which a real, integral polynomial keeps its degree and stays squarefree.
pub(super) fn good_fields(polynomial: &Poly) -> impl Iterator<Item = Field> {
    let primes =
        std::iter::successors(Some(Integer::from(LEAST_FACTORING_PRIME).next_prime()), |prime| {
            Some(prime.clone().next_prime())
        });
    primes.map_while(|prime| prime.to_u32()).map(|p| Field::new(p.into())).filter(|&field| {
        let image = field.embed(polynomial.coefficients());
        image.last() != Some(&0) && gcd(field, trimmed(derivative(field, &image)), image).len() == 1
    })
}

/// A polynomial modulo a prime, split by the degrees of its factors.
pub(super) struct Image {
    pub field: Field,
    frobenius: Frobenius,
    /// Each degree that occurs, and the monic product of the factors that have it.
    parts: Vec<(usize, Vec<u64>)>,
}

/// The matrix of the Frobenius map modulo a polynomial. Row `k` is the `p`-th power of `x^k`.
struct Frobenius(Vec<Vec<u64>>);

impl Frobenius {
    /// Costs O(p·degree²) products.
    fn new(field: Field, modulus: &[u64]) -> Self {
        let next = |row: &Vec<u64>| {
            let shifted = [&vec![0; field.p as usize], &row[..]].concat();
            Some(divide(field, shifted, modulus).1)
        };
        let rows = std::iter::successors(Some(vec![field.element(1)]), next);
        Self(rows.take(modulus.len() - 1).collect())
    }

    fn apply(&self, field: Field, a: &[u64]) -> Vec<u64> {
        let mut power = vec![0; self.0.len()];
        a.iter().zip(&self.0).for_each(|(&c, row)| add_multiple(field, &mut power, c, row));
        trimmed(power)
    }
}

impl Image {
    /// The distinct-degree factorisation. Once the factors of lower degree are removed, those of degree `k` are
    /// the ones that divide `x^(p^k) - x`. It costs O(degree³) products.
    pub fn new(polynomial: &Poly, field: Field, budget: &Budget) -> Result<Self> {
        let mut rest = monic(field, &field.embed(polynomial.coefficients()));
        let frobenius = Frobenius::new(field, &rest);
        let x = [0, field.element(1)];
        let mut power = x.to_vec();
        let mut parts = Vec::new();
        let mut degree = 1;
        while 2 * degree < rest.len() {
            budget.check(WHAT)?;
            power = frobenius.apply(field, &power);
            let part = monic(field, &gcd(field, rest.clone(), subtract(field, power.clone(), &x)));
            if part.len() > 1 {
                rest = divide(field, rest, &part).0;
                parts.push((degree, part));
            }
            degree += 1;
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(Self { field, frobenius, parts })
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        let copies = |(degree, part): &(usize, Vec<u64>)| {
            std::iter::repeat_n(*degree, (part.len() - 1) / degree)
        };
        self.parts.iter().flat_map(copies)
    }

    /// The number of its factors.
    pub fn count(&self) -> usize {
        self.degrees().count()
    }

    /// Marks as impossible each degree that no product of these factors has, since no true factor can have it.
    pub fn rule_out(&self, possible: &mut [bool]) {
        let mut sums = vec![false; possible.len()];
        sums[0] = true;
        for degree in self.degrees() {
            (degree..sums.len()).rev().for_each(|k| sums[k] |= sums[k - degree]);
        }
        possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
    }

    /// Its monic irreducible factors.
    pub fn factors(&self, budget: &Budget) -> Result<Vec<Vec<u64>>> {
        let field = self.field;
        let mut draw = field.generic_elements(0);
        let mut waiting = self.parts.clone();
        let mut factors = Vec::new();
        while let Some((degree, part)) = waiting.pop() {
            budget.check(WHAT)?;
            if part.len() == degree + 1 {
                factors.push(part);
                continue;
            }
            // Generic elements are never zero, but their differences are.
            let generic = trimmed((1..part.len()).map(|_| field.sub(draw(), draw())).collect());
            let sign = self.quadratic_character(generic, degree, &part);
            let squares = subtract(field, sign, &[field.element(1)]);
            let half = monic(field, &gcd(field, part.clone(), squares));
            let other = divide(field, part, &half).0;
            waiting.extend([half, other].into_iter().filter(|p| p.len() > 1).map(|p| (degree, p)));
        }
        Ok(factors)
    }

    /// The quadratic character of the trace of `a` modulo each factor of `part`, all of which have the given
    /// degree. It is 1 if the trace is a non-zero square, and otherwise 0 or -1.
    fn quadratic_character(&self, a: Vec<u64>, degree: usize, part: &[u64]) -> Vec<u64> {
        let field = self.field;
        let conjugates = crate::powers(a, |a| self.frobenius.apply(field, a));
        let mut trace = vec![0; self.frobenius.0.len()];
        conjugates.take(degree).for_each(|a| add_multiple(field, &mut trace, field.element(1), &a));
        let trace = divide(field, trace, part).1;
        let times = |a: &Vec<u64>, b: &Vec<u64>| divide(field, multiply(field, a, b), part).1;
        crate::power(vec![field.element(1)], &trace, field.p / 2, times)
    }
}
