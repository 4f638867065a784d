#![doc = include_str!("../README.md")]

mod algebraic;
mod curve;
mod error;
mod factor;
#[doc(hidden)]
pub mod modular;
mod numbers;
#[doc(hidden)]
pub mod parallel;
mod parse;
mod polynomials;
#[doc(hidden)]
pub mod print;
mod resultant;
mod roots;
#[cfg(feature = "schema")]
mod schema;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod testing;
mod tuning;

pub use algebraic::{Algebraic, Extension, NumberField, Radicals};
pub use curve::{Centre, Curve, Input};
pub use error::{Budget, Cause, Error, Result};
pub use numbers::{Ball, Decimal, Gaussian, Mag, Wide};
#[doc(hidden)]
pub use parse::evaluate;
pub use parse::{ParseError, ParseOptions, decode_text, limits, parse_number, parse_terms};
pub use parse::{TypedRecurrence, parse_recurrence};
pub use polynomials::Poly;
pub use roots::{Cloud, Isolation, isolate_roots, isolate_roots_near, refine_root};
pub use rug;

// These items are shared with the other crates of the workspace, and are not part of the API.
#[doc(hidden)]
pub use {
    curve::binomial,
    factor::reduce_lattice,
    numbers::{GaussianInteger, horner, power, powers, try_power, two_to, widest},
    polynomials::{bivariate, kronecker, multiply, sparse},
    roots::NewtonStep,
};

/// The item of an iterator that has exactly one.
#[doc(hidden)]
pub fn only<T>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut items = items.into_iter();
    items.next().filter(|_| items.next().is_none())
}

/// The precision in bits that represents `digits` decimal digits, with a few guard bits.
///
/// ```
/// assert_eq!(mpcore::bits_for(30), 108);
/// ```
pub fn bits_for(digits: u32) -> u32 {
    (digits.saturating_mul(10) / 3).saturating_add(8)
}

/// A hash of this crate's sources, for the identity of a stage that is built on it.
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
