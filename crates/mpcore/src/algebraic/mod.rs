//! Algebraic numbers, the number fields that they generate, and their expressions in radicals.

mod minimal;
mod number;
mod number_field;
pub(crate) mod radicals;

pub use number::Algebraic;
pub use number_field::{Extension, NumberField};
pub use radicals::Radicals;
