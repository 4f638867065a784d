#![doc = include_str!("../README.md")]

mod claim;
mod equation;
mod flaws;
mod image;
mod lift;
mod recurrence;
mod shifts;
mod terms;
#[cfg(test)]
mod testing;
mod tuning;

pub use claim::Verdict;
pub use equation::{Equation, Equations};
pub use flaws::Flaw;
pub use newton_polygon;
pub use recurrence::Recurrence;

/// A hash of this crate's sources. Together with [`mpcore::SOURCE_HASH`] it identifies cached equations.
#[doc(hidden)]
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
