//! The results of this stage: the artifact that any method can produce, and the radii that the
//! checker has proved.

pub mod artifact;
pub mod assemble;
pub mod checked;
pub mod exact;
pub mod rings;
