//! Artifacts as bytes, as files and in a cache.
//!
//! This module knows no mathematics: whatever implements [`Artifact`] can be written in either
//! [`Encoding`], read back without trusting the file, and kept in a [`Cache`].

mod binary;
mod cache;
mod codec;
mod file;
mod guard;
mod json;
mod payload;
#[cfg(test)]
mod samples;

pub(crate) use cache::Key;
pub use cache::{Cache, CacheUsage};
pub use codec::{Artifact, Encoding, decode, encode, kind_of};
pub(crate) use file::read_file;
pub use file::write_atomic;
#[cfg(feature = "schema")]
pub(crate) use json::FORMAT;
pub(crate) use roc_format::FORMAT_VERSION as VERSION;
pub use roc_format::StoreError;
