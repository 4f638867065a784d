//! Greatest common divisors, squarefree decompositions and irreducible factors of polynomials in one variable.
//!
//! Factorisation over the rationals uses Zassenhaus's algorithm: factor modulo a prime (`finite`), lift the
//! factors (`hensel`), and try their products. If there are many lifted factors, van Hoeij's `knapsack` groups
//! them first. Trager's algorithm reduces factorisation over the Gaussian rationals to this case.

mod divisors;
mod finite;
mod hensel;
mod knapsack;
mod lattice;

pub use lattice::reduce_lattice;

use crate::tuning::{
    MAX_FACTORING_ROUNDS, MAX_GROUPED, MAX_PLAIN_TRIALS, PARALLEL_FACTORING_DEGREE, PRIMES_AT_ONCE,
};
use crate::{Budget, Error, Gaussian, Poly, Result, parallel};
use finite::Image;
use hensel::{Residues, coefficient};
use rug::Integer;

const WHAT: &str = "the factors of a polynomial";

/// The limit on the degree, since factoring modulo a prime takes cubic time.
const MAX_DEGREE: usize = 2048;

/// The limit on the number of products of lifted factors that are tried.
const MAX_TRIALS: u64 = 1 << 24;

impl Poly {
    /// The distinct irreducible factors over the Gaussian rationals, [normalised](Self::normalised).
    ///
    /// For the degree `n` it costs O(n³) word operations for each of a few primes. Where there are many factors
    /// modulo the best of them, a lattice of that dimension is reduced.
    ///
    /// # Errors
    /// [`Error::Limit`] past the degree 1024, or if those factors are too many to combine.
    ///
    /// ```
    /// use mpcore::{Budget, Poly};
    /// let factors = Poly::from_integers(&[-2, 0, -1, 0, 1]).factors(&Budget::default())?;
    /// let texts: Vec<_> = factors.iter().map(|factor| factor.text("x")).collect();
    /// assert_eq!(texts, ["x - I", "x + I", "x^2 - 2"]);
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn factors(&self, budget: &Budget) -> Result<Vec<Self>> {
        let distinct = self.distinct_roots(budget)?;
        let coarse =
            if distinct.is_real() { over_rationals(&distinct, budget)? } else { vec![distinct] };
        let mut factors = Vec::new();
        for part in coarse {
            // A real factor that splits has two conjugate halves.
            if part.degree() == 1 || part.is_real() && part.degree() % 2 == 1 {
                factors.push(part);
            } else {
                factors.extend(by_norm(&part, budget)?);
            }
        }
        factors.sort_by_cached_key(|factor| (factor.degree(), factor.coefficient(0).im));
        Ok(factors)
    }

    /// The distinct irreducible factors over the rationals of this polynomial times its conjugate.
    pub(crate) fn rational_factors(&self, budget: &Budget) -> Result<Vec<Self>> {
        let own = self.normalised();
        let real = if own.is_real() { own } else { &own * &own.conj() };
        over_rationals(&real.distinct_roots(budget)?, budget)
    }

    /// The normalised squarefree part.
    fn distinct_roots(&self, budget: &Budget) -> Result<Self> {
        Ok(self.split(&self.derivative(), budget)?.1)
    }
}

/// The factors of a squarefree polynomial over the Gaussian rationals. Once a translate is coprime to its
/// conjugate, each of its factors is its gcd with one rational factor of their product.
fn by_norm(polynomial: &Poly, budget: &Budget) -> Result<Vec<Poly>> {
    let mut shift = Gaussian::default();
    let mut moved = polynomial.clone();
    while moved.gcd(&moved.conj(), budget)?.degree() > 0 {
        shift.im += 1;
        moved = polynomial.translate(&shift);
    }
    match &over_rationals(&(&moved * &moved.conj()).normalised(), budget)?[..] {
        [_] => Ok(vec![polynomial.clone()]),
        norms => {
            let factor = |norm| Ok(moved.gcd(norm, budget)?.translate(&-&shift).normalised());
            norms.iter().map(factor).collect()
        }
    }
}

/// The factors of a real, squarefree and normalised polynomial.
fn over_rationals(polynomial: &Poly, budget: &Budget) -> Result<Vec<Poly>> {
    let degree = polynomial.degree();
    if degree > MAX_DEGREE {
        return Err(Error::Limit(format!(
            "factoring a polynomial of degree {degree} is past the limit of {MAX_DEGREE}"
        )));
    } else if degree <= 1 {
        return Ok(Vec::from_iter((degree == 1).then(|| polynomial.clone())));
    } else if polynomial.order() != Some(0) {
        let rest = over_rationals(&polynomial.without_root(&Gaussian::default()), budget)?;
        return Ok([vec![Poly::from_integers(&[0, 1])], rest].concat());
    }
    let mut fields = finite::good_fields(polynomial);
    let mut images = Vec::new();
    let mut possible = vec![true; degree + 1];
    for _ in 0..MAX_FACTORING_ROUNDS {
        let next: Vec<_> = fields.by_ref().take(PRIMES_AT_ONCE).collect();
        let image = |&field: &_| Image::new(polynomial, field, budget);
        let found: Vec<Image> =
            parallel::map::<_, _, Result<_>>(degree >= PARALLEL_FACTORING_DEGREE, &next, image)?;
        found.iter().for_each(|image| image.rule_out(&mut possible));
        if !possible[1..degree].contains(&true) {
            return Ok(vec![polynomial.clone()]);
        }
        images.extend(found);
    }
    let best = images.into_iter().min_by_key(Image::count);
    let best = best.ok_or_else(|| Error::Limit("no prime suits a polynomial".into()))?;
    let further_bits = knapsack::further_bits(degree, best.count().min(MAX_GROUPED));
    let lifted = hensel::lift(polynomial, &best, factor_bits(polynomial) + further_bits, budget)?;
    Search { rest: polynomial.clone(), lifted, possible, trials: 0, budget }.factors()
}

/// The proof depends on this: a factor that is scaled to the polynomial's leading coefficient has
/// coefficients below `2^degree` times the polynomial's Euclidean norm, by Mignotte's bound. One more bit is
/// for the sign.
fn factor_bits(polynomial: &Poly) -> u32 {
    let degree = polynomial.degree() as u32;
    degree + polynomial.bits() + (degree + 1).ilog2() + 2
}

/// The search for true factors among the products of lifted factors, in increasing order of their number.
struct Search<'a> {
    rest: Poly,
    /// The monic factors of `rest`.
    lifted: Residues,
    /// Which degrees a factor can have.
    possible: Vec<bool>,
    trials: u64,
    budget: &'a Budget,
}

impl Search<'_> {
    fn factors(mut self) -> Result<Vec<Poly>> {
        let mut factors = Vec::new();
        let mut size = 1;
        let mut can_group = true;
        while 2 * size <= self.lifted.factors.len() {
            let count = self.lifted.factors.len();
            let products = Integer::from(count).binomial(size as u32);
            if can_group && count <= MAX_GROUPED && products > MAX_PLAIN_TRIALS {
                knapsack::group(&self.rest, &mut self.lifted, self.budget)?;
                can_group = self.lifted.factors.len() < count;
                size = if can_group { 1 } else { size };
                continue;
            }
            let lead = coefficient(&self.rest, self.rest.degree()).clone();
            match self.extend(&mut Vec::new(), size, &lead)? {
                Some(factor) => factors.push(factor),
                None => size += 1,
            }
        }
        factors.push(self.rest);
        Ok(factors)
    }

    /// Looks for a true factor that is a product of `size` lifted factors, starting with those in `chosen`, and
    /// removes it. `constant` is the constant term of the product of those, scaled to the leading coefficient.
    fn extend(
        &mut self,
        chosen: &mut Vec<usize>,
        size: usize,
        constant: &Integer,
    ) -> Result<Option<Poly>> {
        if chosen.len() == size {
            return self.try_product(chosen, constant);
        }
        let first = chosen.last().map_or(0, |last| last + 1);
        for next in first..=self.lifted.factors.len() - (size - chosen.len()) {
            let product =
                self.lifted.least(&(constant * coefficient(&self.lifted.factors[next], 0)).into());
            chosen.push(next);
            if let Some(factor) = self.extend(chosen, size, &product)? {
                return Ok(Some(factor));
            }
            chosen.pop();
        }
        Ok(None)
    }

    fn try_product(&mut self, chosen: &[usize], constant: &Integer) -> Result<Option<Poly>> {
        self.trials += 1;
        self.budget.check(WHAT)?;
        if self.trials > MAX_TRIALS {
            return Err(Error::Limit(format!(
                "a polynomial has {} factors modulo a prime, too many to combine",
                self.lifted.factors.len()
            )));
        }
        let degree: usize = chosen.iter().map(|&k| self.lifted.factors[k].degree()).sum();
        let [first, lead] = [0, self.rest.degree()].map(|k| coefficient(&self.rest, k));
        if !self.possible[degree] || !Integer::from(first * lead).is_divisible(constant) {
            return Ok(None);
        }
        let factor = self.lifted.product(lead, chosen).normalised();
        let Some(quotient) = self.rest.divide(&factor) else { return Ok(None) };
        self.rest = quotient;
        for &k in chosen.iter().rev() {
            self.lifted.factors.remove(k);
        }
        Ok(Some(factor))
    }
}
