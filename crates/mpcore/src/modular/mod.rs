//! Arithmetic modulo word-sized primes, and the reconstruction of exact results from their modular images.
//!
//! The public items here are shared with the other crates of the workspace, and are not part of the API.

mod coset;
mod crt;
mod field;
mod gcd;
mod lift;
mod matrix;
pub mod univariate;
pub mod vector;

pub use coset::Coset;
pub(crate) use crt::{ProductTree, inverse};
pub use field::{Field, PRIME_BITS, TWO_ADICITY};
pub(crate) use gcd::gcd;
pub use lift::{Lift, Primes};
pub use matrix::Matrix;
