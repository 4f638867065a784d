//! Exact polynomials with Gaussian-rational coefficients, in one, two or more variables.

pub mod bivariate;
mod dense;
pub(crate) mod hull;
pub mod kronecker;
mod product;
pub mod sparse;

pub use dense::Poly;
pub use product::multiply;
