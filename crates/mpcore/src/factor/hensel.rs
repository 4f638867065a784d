//! Hensel's lifting of a factorisation modulo a prime to one modulo a power of it.

use super::WHAT;
use super::finite::Image;
use crate::modular::Field;
use crate::modular::univariate::{inverse, multiply};
use crate::{Budget, Error, Poly, Result};
use rug::Integer;
use rug::ops::Pow;

/// Coefficients of least size, from the constant term.
type Coefficients = Vec<Integer>;

/// The coefficients of a polynomial over the integers.
fn integers(polynomial: &Poly) -> Coefficients {
    polynomial.coefficients().iter().map(|c| c.re.numer().clone()).collect()
}

/// Monic polynomials modulo an integer, and the arithmetic there.
pub(super) struct Residues {
    modulus: Integer,
    pub factors: Vec<Coefficients>,
}

impl Residues {
    fn new(field: Field, exponent: u32) -> Self {
        Self { modulus: Integer::from(field.p).pow(exponent), factors: Vec::new() }
    }

    /// The residue of least size.
    pub fn least(&self, x: Integer) -> Integer {
        <(Integer, Integer)>::from(x.div_rem_round_ref(&self.modulus)).1
    }

    fn reduced(&self, a: Coefficients) -> Coefficients {
        let mut a: Coefficients = a.into_iter().map(|c| self.least(c)).collect();
        while a.pop_if(|c| c.is_zero()).is_some() {}
        a
    }

    /// `sum + sign * a * b`, by the schoolbook.
    fn add_product(
        &self,
        sum: &[Integer],
        sign: i32,
        a: &[Integer],
        b: &[Integer],
    ) -> Coefficients {
        let mut sum = sum.to_vec();
        sum.resize(sum.len().max(a.len() + b.len()), Integer::new());
        for (k, c) in a.iter().enumerate() {
            let c = Integer::from(c * sign);
            sum[k..].iter_mut().zip(b).for_each(|(term, other)| *term += &c * other);
        }
        self.reduced(sum)
    }

    fn multiply(&self, a: &[Integer], b: &[Integer]) -> Coefficients {
        self.add_product(&[], 1, a, b)
    }

    /// `scale` times the factors at these places.
    pub fn product(&self, scale: Integer, places: &[usize]) -> Coefficients {
        places.iter().fold(vec![scale], |product, &k| self.multiply(&product, &self.factors[k]))
    }

    /// `f g'/g` for each factor `g` of the polynomial `f`.
    pub fn logarithmic_derivatives(&self, polynomial: &Poly) -> Vec<Coefficients> {
        let of_factor = |factor: &Coefficients| {
            let cofactor = self.divide(integers(polynomial), factor).0;
            let slope = factor.iter().enumerate().skip(1).map(|(k, c)| Integer::from(c * k));
            self.multiply(&cofactor, &Vec::from_iter(slope))
        };
        self.factors.iter().map(of_factor).collect()
    }

    /// The integer nearest to `2^bits` times `x` over the modulus.
    pub fn leading_bits(&self, x: &Integer, bits: u32) -> Integer {
        Integer::from(x << bits).div_rem_round(self.modulus.clone()).0
    }

    /// The quotient and the remainder by a monic polynomial.
    fn divide(&self, mut a: Coefficients, monic: &[Integer]) -> (Coefficients, Coefficients) {
        let degree = monic.len() - 1;
        let mut quotient = vec![Integer::new(); a.len().saturating_sub(degree)];
        for (k, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = self.least(a[k + degree].clone());
            a[k..].iter_mut().zip(monic).for_each(|(term, c)| *term -= &*digit * c);
        }
        (quotient, self.reduced(a))
    }
}

/// The factors of `image`, modulo a power of its prime that is at least `2^bits`.
pub(super) fn lift(
    polynomial: &Poly,
    image: &Image,
    bits: u32,
    budget: &Budget,
) -> Result<Residues> {
    let field = image.field;
    let exponent = bits.div_ceil(field.p.ilog2());
    let mut lifted = Residues::new(field, exponent);
    let own: Coefficients = integers(polynomial);
    let scale = own[own.len() - 1].clone().invert(&lifted.modulus).map_err(|_| not_coprime())?;
    let factors = image.factors(budget)?;
    let mut waiting = vec![(lifted.multiply(&[scale], &own), &factors[..])];
    while let Some((product, factors)) = waiting.pop() {
        if factors.len() == 1 {
            lifted.factors.push(product);
            continue;
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let [first, second] = split(field, exponent, &product, [left, right], budget)?;
        waiting.extend([(first, left), (second, right)]);
    }
    Ok(lifted)
}

fn not_coprime() -> Error {
    Error::Inconsistent("the factors modulo a prime are not coprime".into())
}

/// The two monic factors of `product` modulo `p^exponent` that are the products of these modulo `p`.
///
/// Newton's method on the first factor `g` and on the inverse of its cofactor modulo `g`. Each step doubles
/// the exponent, and costs O(degree²) products of integers.
fn split(
    field: Field,
    exponent: u32,
    product: &[Integer],
    halves: [&[Vec<u64>]; 2],
    budget: &Budget,
) -> Result<[Coefficients; 2]> {
    let [first, second] = halves
        .map(|half| half.iter().fold(vec![field.element(1)], |all, a| multiply(field, &all, a)));
    let integers = |a: &[u64]| a.iter().map(|&c| Integer::from(field.residue(c))).collect();
    let mut inverse: Coefficients =
        integers(&inverse(field, &second, &first).ok_or_else(not_coprime)?);
    let mut factor: Coefficients = integers(&first);
    let halved = |&exponent: &u32| (exponent > 2).then(|| exponent.div_ceil(2));
    let exponents: Vec<u32> = std::iter::successors(Some(exponent), halved).collect();
    let one = [Integer::from(1)];
    for ring in exponents.into_iter().rev().map(|exponent| Residues::new(field, exponent)) {
        budget.check(WHAT)?;
        let modulo_factor = |a: Coefficients| ring.divide(a, &factor).1;
        let (cofactor, remainder) = ring.divide(ring.reduced(product.to_vec()), &factor);
        let defect = modulo_factor(ring.add_product(&one, -1, &modulo_factor(cofactor), &inverse));
        inverse = modulo_factor(ring.add_product(&inverse, 1, &inverse, &defect));
        let correction = modulo_factor(ring.multiply(&remainder, &inverse));
        factor = ring.add_product(&factor, 1, &one, &correction);
    }
    match Residues::new(field, exponent).divide(product.to_vec(), &factor) {
        (cofactor, remainder) if remainder.is_empty() => Ok([factor, cofactor]),
        _ => Err(Error::Inconsistent("a lifted factor does not divide".into())),
    }
}
