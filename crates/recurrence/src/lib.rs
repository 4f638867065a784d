#![doc = include_str!("../README.md")]

mod claim;
mod equation;
mod flaws;
mod image;
mod integral;
mod lift;
mod recurrence;
mod shifts;
mod terms;

pub use claim::Verdict;
pub use equation::{Equation, Equations};
pub use flaws::Flaw;
pub use newton_polygon;
pub use recurrence::Recurrence;
