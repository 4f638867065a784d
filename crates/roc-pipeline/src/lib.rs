#![doc = include_str!("../README.md")]

pub mod answer;
mod artifacts;
mod centre;
mod choices;
mod context;
mod continued;
mod inquiry;
mod memory;
mod pipeline;
mod plan;
mod question;
#[doc(hidden)]
pub mod request;
#[cfg(feature = "schema")]
mod schema;
mod select;
pub mod store;
pub mod supplied;
mod tuning;

#[cfg(feature = "schema")]
pub use artifacts::schemas;
pub use artifacts::{Expansion, PointList};
pub use inquiry::Inquiry;
pub use memory::available_bytes;
pub use pipeline::Pipeline;
pub use roc_format::answer::{Method, StageRecord};
pub use roc_format::{Document, Failure, Result, Subject, Variables, paste, text};
pub use {
    branch_ode, certificate, coefficients, continuation, elimination, mpcore, newton_polygon,
    recurrence, singularities,
};
