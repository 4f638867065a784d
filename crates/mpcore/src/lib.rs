#![doc = include_str!("../README.md")]

mod algebraic;
mod ball;
#[doc(hidden)]
pub mod binomial;
mod bivariate;
mod centre;
mod cloud;
mod curve;
mod divisors;
mod error;
mod factor;
mod gaussian;
mod gaussian_integer;
mod hull;
#[doc(hidden)]
pub mod kronecker;
mod lanes;
mod mag;
#[doc(hidden)]
pub mod modular;
mod number_field;
mod parse;
mod poly;
#[doc(hidden)]
pub mod print;
mod radicals;
mod resultant;
mod roots;
#[cfg(feature = "schema")]
mod schema;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod testing;
mod wide;

pub use algebraic::Algebraic;
pub use ball::{Ball, Decimal};
pub use centre::Centre;
pub use cloud::Cloud;
pub use curve::{Curve, Input};
pub use error::{Budget, Cause, Error, Result};
pub use gaussian::Gaussian;
#[doc(hidden)]
pub use gaussian_integer::GaussianInteger;
pub use mag::Mag;
#[doc(hidden)]
pub use mag::two_to;
pub use number_field::{Extension, NumberField};
#[doc(hidden)]
pub use parse::evaluate;
pub use parse::{ParseError, ParseOptions, decode_text, limits, parse_number, parse_terms};
pub use parse::{TypedRecurrence, parse_recurrence};
pub use poly::Poly;
pub use radicals::Radicals;
#[doc(hidden)]
pub use roots::NewtonStep;
pub use roots::{Isolation, isolate_roots, isolate_roots_near, refine_root};
pub use rug;
pub use wide::Wide;

/// The bits of precision that hold `digits` decimal digits, with a few to spare.
///
/// ```
/// assert_eq!(mpcore::bits_for(30), 108);
/// ```
pub fn bits_for(digits: u32) -> u32 {
    (digits.saturating_mul(10) / 3).saturating_add(8)
}

/// A hash of this crate's sources, for the identity of a stage that is built on it.
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
