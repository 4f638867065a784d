#![doc = include_str!("../README.md")]

mod asymptotics;
mod bound;
mod check;
mod closed_form;
mod transfer;
mod trend;
mod truncation;
mod tuning;

pub use asymptotics::{Asymptotics, Part, Power, asymptotics};
pub use bound::{ErrorBound, error_bound};
pub use check::{Check, Sums, Verdict, check};
pub use closed_form::{ClosedForm, closed_form};
pub use continuation;
pub use trend::Behaviour;
pub use truncation::{Truncation, terms_needed};

/// A hash of this crate's sources, for the key of a cached result.
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
