//! Denesting: finds a root that already lies in the tower, so that adjoining it does not increase
//! the degree.
//!
//! The search is heuristic, and each candidate is verified by raising it to the power. If it misses
//! a root, the curve only gains extra conjugate sheets.

use crate::polynomial::{Polynomial, X};
use crate::tower::{Fraction, Radical, Tower, Y};
use crate::tuning::{MAX_COMPARED_INDEX, MAX_DENESTING_TRIES};
use mpcore::rug::{Integer, Rational};
use mpcore::{Algebraic, Budget, Gaussian, Poly, Result};
use std::sync::LazyLock;

/// One prime for each bit of a signature. Each is 1 modulo 4, and is paired with a square root of
/// -1.
static PRIMES: LazyLock<Vec<(Integer, Integer)>> = LazyLock::new(|| {
    let primes =
        std::iter::successors(Some(Integer::from(1 << 30)), |p| Some(p.clone().next_prime()));
    let with_unit = |p: Integer| {
        let non_square = (2..).map(Integer::from).find(|c: &Integer| c.legendre(&p) < 0)?;
        Some((p.clone(), non_square.pow_mod(&(p.clone() >> 2), &p).ok()?))
    };
    primes.filter(|p| p.mod_u(4) == 1).filter_map(with_unit).take(u128::BITS as usize).collect()
});

/// The quadratic characters of a value of the polynomial, one bit for each prime. The signature of
/// a product is the sum modulo 2 of those of its factors, and the signature of a square is zero.
fn signature(polynomial: &Polynomial) -> u128 {
    let common = polynomial.denominator();
    let integral = polynomial.scale(&Gaussian::real(common.square())).to_poly();
    let character = |(bit, (p, unit)): (u32, &(Integer, Integer))| {
        let horner = |sum: Integer, c: &Gaussian| {
            (sum * (bit + u128::BITS) + c.re.numer() + unit * c.im.numer()) % p
        };
        let value = integral.coefficients().iter().rev().fold(Integer::new(), horner);
        u128::from(value.legendre(p) < 0) << bit
    };
    (0..).zip(PRIMES.iter()).map(character).sum()
}

/// The indices of some of the `vectors` whose sum modulo 2 is `target`, found by Gaussian
/// elimination.
fn combination(vectors: impl Iterator<Item = u128>, target: u128) -> Option<Vec<usize>> {
    let reduced = |basis: &[(u128, Integer)], mut own: (u128, Integer)| {
        for (vector, places) in basis {
            if own.0 ^ vector < own.0 {
                own = (own.0 ^ vector, own.1 ^ places);
            }
        }
        own
    };
    let mut basis = Vec::new();
    for (place, vector) in vectors.enumerate() {
        basis.push(reduced(&basis, (vector, Integer::from(1) << place)));
    }
    let (rest, places) = reduced(&basis, (target, Integer::new()));
    (rest == 0).then(|| (0..basis.len()).filter(|&place| places.get_bit(place as u32)).collect())
}

/// A Gaussian rational whose `degree`-th power is `number`, if there is one.
fn number_root(number: &Gaussian, degree: u32, budget: &Budget) -> Result<Option<Gaussian>> {
    let whole =
        |n: &Integer| Some(n.clone().root_rem(Integer::new(), degree)).filter(|own| own.1 == 0);
    let rational = |x: &Rational| Some(Rational::from((whole(x.numer())?.0, whole(x.denom())?.0)));
    if let Some(root) = (number.is_real() && number.re >= 0).then(|| rational(&number.re)).flatten()
    {
        return Ok(Some(Gaussian::real(root)));
    } else if rational(&number.norm()).is_none() {
        return Ok(None);
    }
    let mut binomial = vec![Gaussian::default(); degree as usize];
    binomial[0] = -number;
    binomial.push(Gaussian::real(1));
    let roots = Algebraic::roots_of(&binomial.into(), budget)?;
    roots.iter().find_map(|root| root.to_gaussian(budget).transpose()).transpose()
}

/// A polynomial whose `degree`-th power is the given non-zero polynomial in [`X`], if there is one.
fn polynomial_root(
    polynomial: &Polynomial,
    degree: u32,
    budget: &Budget,
) -> Result<Option<Polynomial>> {
    let dense = polynomial.to_poly();
    if !dense.degree().is_multiple_of(degree as usize) {
        return Ok(None);
    }
    let mut root = Poly::from_integers(&[1]);
    for (part, multiplicity) in dense.squarefree_parts(budget)? {
        if !multiplicity.is_multiple_of(degree as usize) {
            return Ok(None);
        }
        root = (0..multiplicity / degree as usize).fold(root, |root, _| &root * &part);
    }
    let lead = |own: &Poly| own.coefficients().last().cloned().unwrap_or_default();
    let rest = &lead(&dense) * &lead(&root).pow(degree).inv().unwrap_or_default();
    Ok(number_root(&rest, degree, budget)?
        .map(|scale| Polynomial::from_rows(&[root.scale(&scale)], Y)))
}

fn is_simple(polynomial: &Polynomial) -> bool {
    polynomial.variables().iter().all(|&variable| variable == X)
}

impl Tower<'_> {
    /// A fraction whose `degree`-th power is `power`, if the search finds one. The degree must be
    /// prime, and `power` must be explicit and non-zero.
    pub fn existing_root(&self, power: &Polynomial, degree: u32) -> Result<Option<Fraction>> {
        let is_usable = |own: &&Radical| self.is_explicit([own.variable].into());
        let mut radicals: Vec<&Radical> = self.radicals().filter(is_usable).collect();
        radicals.sort_by_key(|radical| !radical.is_simple());
        let candidate = if degree == 2 {
            Search { tower: self, tries: 0 }.square_root(&power.clone().into(), &radicals)?
        } else {
            self.odd_root(power, degree, &radicals)?
        };
        let Some(root) = candidate else { return Ok(None) };
        let excess = self.difference(&self.power(&root, degree)?, &power.clone().into())?;
        Ok(excess.numerator.is_zero().then_some(root))
    }

    /// Searches for a root of odd prime index that is a polynomial in [`X`], or such a polynomial
    /// divided by a power of one earlier radical.
    fn odd_root(
        &self,
        power: &Polynomial,
        degree: u32,
        radicals: &[&Radical],
    ) -> Result<Option<Fraction>> {
        if !is_simple(power) {
            return Ok(None);
        } else if let Some(root) = polynomial_root(power, degree, self.budget)? {
            return Ok(Some(root.into()));
        }
        let is_alike = |own: &&&Radical| own.degree == degree && own.is_simple();
        for radical in radicals.iter().filter(is_alike).filter(|_| degree <= MAX_COMPARED_INDEX) {
            for exponent in 1..degree {
                let product = self.times(power, &self.raise(&radical.power, exponent)?)?;
                if let Some(root) = polynomial_root(&product, degree, self.budget)? {
                    let below = Polynomial::one().shifted(radical.variable, exponent);
                    return self.quotient(&root.into(), &below.into()).map(Some);
                }
            }
        }
        Ok(None)
    }
}

struct Search<'a> {
    tower: &'a Tower<'a>,
    tries: usize,
}

impl Search<'_> {
    /// Searches for a square root among the fractions in `radicals`. The simple radicals must come
    /// first in that list.
    fn square_root(&mut self, of: &Fraction, radicals: &[&Radical]) -> Result<Option<Fraction>> {
        let tower = self.tower;
        self.tries += 1;
        if self.tries > MAX_DENESTING_TRIES || of.numerator.is_zero() {
            return Ok(None);
        }
        let below = tower.expand(&of.denominator)?;
        let whole = tower.times(&of.numerator, &below)?;
        let root = match radicals.split_last() {
            _ if whole.is_zero() => None,
            Some((top, rest)) if !top.is_simple() || !is_simple(&whole) => {
                self.with_top(&whole, top, rest)?
            }
            _ if is_simple(&whole) => self.among_simple(&whole, radicals)?,
            _ => None,
        };
        root.map(|root| tower.quotient(&root, &below.into())).transpose()
    }

    /// Searches for a square root of a polynomial in [`X`]. By Kummer theory, there is one if the
    /// product of the polynomial with some of the radicands is a square.
    fn among_simple(&self, of: &Polynomial, radicals: &[&Radical]) -> Result<Option<Fraction>> {
        let tower = self.tower;
        let square: Vec<&&Radical> =
            radicals.iter().filter(|radical| radical.degree == 2).collect();
        let places = match square[..] {
            [] => Some(Vec::new()),
            _ => combination(square.iter().map(|radical| signature(&radical.power)), signature(of)),
        };
        let Some(places) = places else { return Ok(None) };
        let mut product = of.clone();
        let mut below = Polynomial::one();
        for radical in places.into_iter().map(|place| square[place]) {
            product = tower.times(&product, &radical.power)?;
            below = below.shifted(radical.variable, 1);
        }
        let root = polynomial_root(&product, 2, tower.budget)?;
        root.map(|root| tower.quotient(&root.into(), &below.into())).transpose()
    }

    /// Reduces the search to the radicals below `top`. If `top` is `s` with `s² = b`, then a root
    /// of `p` has the form `u` or `u/s`, and a root of `p + q·s` has the form `u + q·s/(2u)` with
    /// `2u² = p ± sqrt(p² - q²b)`.
    fn with_top(
        &mut self,
        of: &Polynomial,
        top: &Radical,
        rest: &[&Radical],
    ) -> Result<Option<Fraction>> {
        let tower = self.tower;
        let s = Fraction::variable(top.variable);
        match &of.coefficients(top.variable)[..] {
            [p] => match self.square_root(&p.clone().into(), rest)? {
                None if top.degree == 2 => {
                    let root = self.square_root(&tower.times(p, &top.power)?.into(), rest)?;
                    root.map(|root| tower.quotient(&root, &s)).transpose()
                }
                found => Ok(found),
            },
            [p, q] if top.degree == 2 => {
                let norm = &tower.times(p, p)? - &tower.times(&tower.times(q, q)?, &top.power)?;
                let Some(d) = self.square_root(&norm.into(), rest)? else { return Ok(None) };
                let half = Gaussian::real((1, 2));
                for d in [d.negated(), d] {
                    let square = tower.sum(&[p.clone().into(), d])?.scale(&half);
                    if let Some(u) = self.square_root(&square, rest)? {
                        let other =
                            tower.quotient(&tower.product(&q.scale(&half).into(), &s)?, &u)?;
                        return tower.sum(&[u, other]).map(Some);
                    }
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }
}
