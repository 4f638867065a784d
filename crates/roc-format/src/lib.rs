#![doc = include_str!("../README.md")]

pub mod answer;
mod failure;
mod growth;
pub mod paste;
mod store_error;
mod subject;
mod table;
pub mod text;
mod tuning;

pub use failure::{Failure, Result};
#[doc(hidden)]
pub use store_error::FORMAT_VERSION;
pub use store_error::StoreError;
pub use subject::{Document, Subject, Variables};
