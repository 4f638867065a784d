//! What every question shares: the geometry of paths, continuation along them, and their ties to
//! the Puiseux series at their two ends.

pub mod anchors;
pub mod arrival;
pub mod base;
pub mod carrier;
pub mod geometry;
