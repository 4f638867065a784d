#![doc = include_str!("../README.md")]

mod anchor;
mod claim;
mod file;
mod landing;
pub mod local;
mod locus;
mod monodromy;
mod planar;
mod proved;
mod proved_path;
mod radius;
mod reduction;
mod rejection;
mod tree;
mod tuning;
mod value;
mod verify;
mod write;

pub use anchor::{Anchor, Head};
pub use claim::Claim;
pub use file::Certificate;
pub use landing::{Landing, Singularity};
pub use locus::{Locus, Place};
pub use monodromy::{Bundle, Permutations, Station, check_monodromy};
#[doc(hidden)]
pub use proved::least;
pub use proved::{Extent, LimitingPoint, ProvedRadii, ProvedRadius};
pub use radius::{Argument, Verdict, Visit, check_different, check_radius};
#[doc(hidden)]
pub use reduction::Reduction;
pub use rejection::Rejection;
pub use tree::Path;
pub use value::{Germ, Piece, check_arrival};
pub use verify::Verified;
pub use {branch_ode, mpcore};

type Result<T> = std::result::Result<T, Rejection>;

/// A hash of this crate's sources, for the identity of a stage that is built on it.
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
