//! The proof that the roots of a candidate give distinct solutions of the system.
//!
//! A polynomial vanishes at every root if the candidate's polynomial divides it, which is checked exactly. It vanishes
//! at no root if the two are coprime in one modular fibre, because their resultant is then not zero.

use super::input::{Equation, System};
use super::lift::Candidate;
use super::monomial::Monomial;
use super::{Stream, TASK};
use crate::polynomial::{Polynomial, X, past_limit};
use mpcore::bivariate::{divide, flatten, unflatten, z_degree};
use mpcore::modular::Field;
use mpcore::modular::univariate::{derivative, evaluate, gcd, trimmed};
use mpcore::rug::Integer;
use mpcore::{Budget, Gaussian, GaussianInteger, Poly, Result, multiply, try_power};
use std::cell::OnceCell;

/// The limit on the total bits of an expanded numerator. It also bounds the time between two checks of the deadline.
const MAX_NUMERATOR_BITS: u32 = 1 << 29;

/// Whether everything that a [`Parametrisation`](super::Parametrisation) states is proved of the candidate. A correct
/// candidate may fail if `field` is unlucky.
pub(super) fn holds(
    system: &System,
    candidate: &Candidate,
    field: Field,
    budget: &Budget,
) -> Result<bool> {
    let Some(fibre) = Fibre::new(field, &candidate.rows) else { return Ok(false) };
    if !fibre.is_coprime(&candidate.common)
        || candidate.fractions.iter().any(|(_, own)| own.is_zero())
    {
        return Ok(false);
    }
    for g in &system.nonzero {
        if !fibre.is_coprime(&expand(&substitute(g, candidate), candidate, budget)?) {
            return Ok(false);
        }
    }
    let equations = system.equations.iter().map(|equation| substitute(equation, candidate));
    for sum in equations.chain(definition_of_t(candidate)) {
        let numerator = expand(&sum, candidate, budget)?;
        if !numerator.is_empty() && divide(&numerator, &candidate.rows).is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A polynomial in `X` times a product of powers of a candidate's factors. The factors are `t`, the common
/// denominator, and then the numerator and the remaining denominator of each fraction.
struct Product {
    coefficient: Polynomial,
    powers: Vec<u32>,
}

/// The numerator of a polynomial when the candidate's fractions are substituted for the unknowns.
fn substitute(equation: &Equation, candidate: &Candidate) -> Vec<Product> {
    let others = candidate.form.others();
    let degree = |m: &Monomial| m.powers()[others.clone()].iter().sum::<u32>();
    let total = equation.keys().map(degree).max().unwrap_or(0);
    let highest = |k: usize| equation.keys().map(|m| m.powers()[k]).max().unwrap_or(0);
    let highest: Vec<u32> = (0..others.end).map(highest).collect();
    let product = |(monomial, terms): (&Monomial, &Vec<(u32, Gaussian)>)| {
        let powers = monomial.powers();
        let of_t = if candidate.form.is_first() { powers[0] } else { 0 };
        let pairs = others.clone().flat_map(|k| [powers[k], highest[k] - powers[k]]);
        Product {
            coefficient: terms.iter().map(|(j, c)| (vec![*j], c.clone())).collect(),
            powers: [of_t, total - degree(monomial)].into_iter().chain(pairs).collect(),
        }
    };
    equation.iter().map(product).collect()
}

/// The numerator of the linear form minus `t`, unless `t` is itself an unknown.
fn definition_of_t(candidate: &Candidate) -> Option<Vec<Product>> {
    if candidate.form.is_first() {
        return None;
    }
    let one = Monomial::one(candidate.form.0.len());
    let present = candidate.form.0.iter().enumerate().filter(|(_, c)| **c != 0);
    let terms = present.map(|(k, &c)| (one.raised(k), vec![(0, Gaussian::real(c))]));
    let constant = (one.clone(), vec![(0, Gaussian::real(-1))]);
    let mut sum = substitute(&terms.chain([constant]).collect(), candidate);
    // The constant is the least monomial, so it comes first.
    sum[0].powers[0] = 1;
    Some(sum)
}

/// Expands a sum of products into rows by powers of `t`. There are no rows if the sum is zero. All coefficients
/// must be Gaussian integers.
///
/// The proof depends on `width` exceeding the degree in `X` of every product, so that `X^width` can stand for `t`.
fn expand(sum: &[Product], candidate: &Candidate, budget: &Budget) -> Result<Vec<Poly>> {
    let t = [Poly::default(), Poly::one()];
    let pairs = candidate
        .fractions
        .iter()
        .flat_map(|(numerator, own)| [numerator, std::slice::from_ref(own)]);
    let factors: Vec<&[Poly]> = [&t, &candidate.common[..]].into_iter().chain(pairs).collect();
    let bound = |of_coefficient: fn(&Polynomial) -> u32, of_factor: fn(&[Poly]) -> usize| {
        let sizes: Vec<usize> = factors.iter().map(|rows| of_factor(rows)).collect();
        let size = |Product { coefficient, powers }: &Product| {
            let of_factors = sizes.iter().zip(powers).map(|(size, &power)| size * power as usize);
            of_coefficient(coefficient) as usize + of_factors.sum::<usize>()
        };
        sum.iter().map(size).max().unwrap_or(0) + 1
    };
    let width = bound(|coefficient| coefficient.degree(X), z_degree);
    let height = bound(|_| 0, |rows| rows.len().saturating_sub(1));
    let bits =
        bound(Polynomial::bits, |rows| rows.iter().map(Poly::bits).max().unwrap_or(0) as usize);
    if (bits + width + height) as f64 * width as f64 * height as f64 > f64::from(MAX_NUMERATOR_BITS)
    {
        return Err(past_limit(
            "the size of the proof of the solution",
            format!("{MAX_NUMERATOR_BITS} bits"),
        ));
    }
    let one = Integer::from(1);
    let flat = vec![OnceCell::new(); factors.len()];
    let times = |a: &Vec<_>, b: &Vec<_>| budget.check(TASK).map(|()| multiply(a, b));
    let mut total = Vec::<GaussianInteger>::new();
    for Product { coefficient, powers } in sum {
        let mut product = coefficient.to_poly().numerators(&one);
        for (k, &power) in powers.iter().enumerate().filter(|(_, power)| **power > 0) {
            let factor = flat[k].get_or_init(|| flatten(factors[k], width).numerators(&one));
            let raised = try_power(vec![GaussianInteger::new(1, 0)], factor, power.into(), times)?;
            product = times(&product, &raised)?;
        }
        total.resize_with(total.len().max(product.len()), Default::default);
        total.iter_mut().zip(&product).for_each(|(sum, term)| sum.add(term));
    }
    Ok(unflatten(&Poly::from_numerators(total, &one), width))
}

/// The candidate's polynomial modulo a prime, at one value of `X`.
struct Fibre {
    field: Field,
    x: u64,
    polynomial: Vec<u64>,
}

impl Fibre {
    /// The fibre of `rows`, if it has their degree in `t` and proves that they are squarefree and primitive.
    fn new(field: Field, rows: &[Poly]) -> Option<Self> {
        let x = field.generic_elements(Stream::Proof as u64)();
        let polynomial = specialise(field, rows, x);
        let image = |row: &Poly| trimmed(field.embed(row.coefficients()));
        // A factor in `X` alone divides the last row, so it keeps its degree modulo the prime if that row does.
        let last = rows.last()?;
        let content = rows.iter().fold(Vec::new(), |content, row| gcd(field, content, image(row)));
        let is_primitive = image(last).len() == last.degree() + 1 && content.len() == 1;
        let keeps_degree = rows.len() > 1 && polynomial.len() == rows.len();
        let is_squarefree =
            gcd(field, polynomial.clone(), derivative(field, &polynomial)).len() == 1;
        (is_primitive && keeps_degree && is_squarefree).then_some(Self { field, x, polynomial })
    }

    fn is_coprime(&self, rows: &[Poly]) -> bool {
        gcd(self.field, self.polynomial.clone(), specialise(self.field, rows, self.x)).len() == 1
    }
}

/// The image of a polynomial with Gaussian-integer coefficients at `X = x`, as a polynomial in `t`.
fn specialise(field: Field, rows: &[Poly], x: u64) -> Vec<u64> {
    trimmed(rows.iter().map(|row| evaluate(field, &field.embed(row.coefficients()), x)).collect())
}
