//! Answers as formulas, in plain text or in the notation of another system.
//!
//! ```
//! use roc_format::paste::{self, Notation};
//! use roc_pipeline::elimination::{Options, Problem};
//! use roc_pipeline::{Inquiry, Pipeline};
//! let problem = Problem::parse("1/sqrt(1 - 4*x)", &Options::default(), &Default::default())?;
//! let inquiry = Inquiry::new(Pipeline::new(), problem, "0")?;
//! let answer = inquiry.recurrence(None)?;
//! let lines = paste::recurrence(&inquiry.subject(), &answer.branches[0], Notation::Maple);
//! assert!(lines.contains("n*a(n) - (4*n - 2)*a(n-1) = 0"));
//! # Ok::<(), roc_pipeline::Failure>(())
//! ```

mod equations;
mod growth;
mod names;
mod notation;
mod python;
mod recurrence;
mod series;
#[cfg(test)]
mod tests;

pub use equations::definition;
pub use growth::{asymptotics, asymptotics_in_latex};
pub use notation::Notation;
pub use recurrence::{recurrence, recurrence_notes};
pub use series::Paste;
