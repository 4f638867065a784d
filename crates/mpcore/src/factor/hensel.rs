//! Hensel lifting of a factorisation modulo a prime to one modulo a power of that prime.

use super::WHAT;
use super::finite::Image;
use crate::modular::Field;
use crate::modular::univariate::{inverse, multiply};
use crate::{Budget, Error, Gaussian, Poly, Result};
use rug::Integer;
use rug::ops::Pow;

/// The integers modulo a power of a prime, with some monic polynomials over them.
pub(super) struct Residues {
    modulus: Integer,
    pub factors: Vec<Poly>,
}

/// The coefficient of `x^k` in a polynomial over the integers.
pub(super) fn coefficient(polynomial: &Poly, k: usize) -> &Integer {
    static ZERO: Integer = Integer::ZERO;
    polynomial.coefficients().get(k).map_or(&ZERO, |c| c.re.numer())
}

impl Residues {
    fn new(field: Field, exponent: u32) -> Self {
        Self { modulus: Integer::from(field.p).pow(exponent), factors: Vec::new() }
    }

    /// The residue of least absolute value.
    pub fn least(&self, x: &Integer) -> Integer {
        <(Integer, Integer)>::from(x.div_rem_round_ref(&self.modulus)).1
    }

    fn reduced(&self, a: &Poly) -> Poly {
        a.coefficients().iter().map(|c| Gaussian::real(self.least(c.re.numer()))).collect()
    }

    /// The product of `scale` and the factors with these indices.
    pub fn product(&self, scale: &Integer, indices: &[usize]) -> Poly {
        let scale = Poly::constant(Gaussian::real(scale));
        indices.iter().fold(scale, |product, &k| self.reduced(&(&product * &self.factors[k])))
    }

    /// `f g'/g` for each factor `g` of the polynomial `f`.
    pub fn logarithmic_derivatives(&self, polynomial: &Poly) -> Vec<Poly> {
        let of_factor = |g: &Poly| self.reduced(&(&self.divide(polynomial, g).0 * &g.derivative()));
        self.factors.iter().map(of_factor).collect()
    }

    /// The integer nearest to `2^bits` times `x` over the modulus.
    pub fn leading_bits(&self, x: &Integer, bits: u32) -> Integer {
        Integer::from(x << bits).div_rem_round(self.modulus.clone()).0
    }

    /// The quotient and the remainder on division by a monic polynomial.
    fn divide(&self, a: &Poly, monic: &Poly) -> (Poly, Poly) {
        let degree = monic.degree();
        let mut rest: Vec<Integer> =
            a.coefficients().iter().map(|c| self.least(c.re.numer())).collect();
        let mut quotient = vec![Gaussian::default(); rest.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            let digit = self.least(&rest[k + degree]);
            rest[k..]
                .iter_mut()
                .zip(monic.coefficients())
                .for_each(|(x, c)| *x -= &digit * c.re.numer());
            quotient[k] = Gaussian::real(digit);
        }
        (quotient.into(), rest.iter().take(degree).map(|x| Gaussian::real(self.least(x))).collect())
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
    let lead = coefficient(polynomial, polynomial.degree()).clone();
    let scale = Gaussian::real(lead.invert(&lifted.modulus).map_err(|_| not_coprime())?);
    let factors = image.factors(budget)?;
    let mut waiting = vec![(lifted.reduced(&polynomial.scale(&scale)), &factors[..])];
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

/// The two monic factors of `product` modulo `p^exponent` that reduce modulo `p` to the products of the two
/// `halves`.
///
/// Newton's method on the first factor `g` and on the inverse of its cofactor modulo `g`. Each step doubles
/// the exponent, and costs O(degree²) products of integers.
fn split(
    field: Field,
    exponent: u32,
    product: &Poly,
    halves: [&[Vec<u64>]; 2],
    budget: &Budget,
) -> Result<[Poly; 2]> {
    let [first, second] = halves
        .map(|half| half.iter().fold(vec![field.element(1)], |all, a| multiply(field, &all, a)));
    let lifted = |a: &[u64]| Poly::from_iter(a.iter().map(|&c| Gaussian::real(field.residue(c))));
    let mut inverse = lifted(&inverse(field, &second, &first).ok_or_else(not_coprime)?);
    let mut factor = lifted(&first);
    let halved = |&exponent: &u32| (exponent > 2).then(|| exponent.div_ceil(2));
    let exponents: Vec<u32> = std::iter::successors(Some(exponent), halved).collect();
    for ring in exponents.into_iter().rev().map(|exponent| Residues::new(field, exponent)) {
        budget.check(WHAT)?;
        let modulo_factor = |a: Poly| ring.divide(&a, &factor).1;
        let (cofactor, remainder) = ring.divide(product, &factor);
        let defect = modulo_factor(&Poly::one() - &(&modulo_factor(cofactor) * &inverse));
        inverse = modulo_factor(&inverse + &(&inverse * &defect));
        factor = ring.reduced(&(&factor + &modulo_factor(&remainder * &inverse)));
    }
    match Residues::new(field, exponent).divide(product, &factor) {
        (cofactor, remainder) if remainder.is_zero() => Ok([factor, cofactor]),
        _ => Err(Error::Inconsistent("a lifted factor does not divide".into())),
    }
}
