//! Exact polynomials with Gaussian-rational coefficients, in one, two or more variables.

pub(crate) mod bivariate;
mod dense;
mod divisors;
pub(crate) mod hull;
pub mod kronecker;

pub use dense::Poly;
