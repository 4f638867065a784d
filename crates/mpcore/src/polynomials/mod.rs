//! Exact polynomials with Gaussian-rational coefficients, in one, two or more variables.

pub mod bivariate;
mod dense;
mod divisors;
pub(crate) mod hull;
pub(crate) mod kronecker;
pub(crate) mod packing;
mod product;
pub mod sparse;

pub use dense::Poly;
