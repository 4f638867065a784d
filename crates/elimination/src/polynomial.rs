//! The polynomials of an elimination, and the limits on their size.

pub(crate) use mpcore::sparse::{Monomial, Polynomial, Variable, X, power_in, with_power};
use mpcore::{Budget, Error, Result};

/// The highest degree in one variable of an intermediate polynomial.
pub(crate) const MAX_DEGREE: u32 = 20_000;
/// The limit on the product of the numbers of terms of two factors.
const MAX_TERM_PRODUCTS: usize = 4_000_000;
/// The limit on that product times the bits of a coefficient.
const MAX_PRODUCT_BITS: f64 = 2e9;
/// The limit on the bits of an intermediate numerator or denominator.
const MAX_BITS: u32 = 1 << 20;

/// The product of two polynomials, unless its size would exceed a limit.
pub(crate) fn checked_product(
    a: &Polynomial,
    b: &Polynomial,
    budget: &Budget,
) -> Result<Polynomial> {
    budget.check("the polynomial of the problem")?;
    let count = a.terms().len() * b.terms().len();
    let bits = a.bits() + b.bits();
    let highest = |p: &Polynomial| p.terms().flat_map(|term| term.0).copied().max().unwrap_or(0);
    if highest(a) + highest(b) > MAX_DEGREE {
        return Err(past_limit("a degree", MAX_DEGREE));
    } else if bits > MAX_BITS {
        return Err(past_limit("the bits of a number", MAX_BITS));
    } else if count > MAX_TERM_PRODUCTS || count as f64 * f64::from(bits) > MAX_PRODUCT_BITS {
        return Err(past_limit("the size of a product", format!("{MAX_TERM_PRODUCTS} terms")));
    }
    Ok(a * b)
}

/// The error for a quantity `what` that exceeds `bound` during an elimination.
pub(crate) fn past_limit(what: &str, bound: impl std::fmt::Display) -> Error {
    Error::Limit(format!("in the elimination, {what} is past the limit of {bound}"))
}
