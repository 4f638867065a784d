//! One module for each question of an inquiry. Each computes a typed answer from the stages' results.

pub mod asymptotics;
pub mod check;
mod claim;
pub mod diagnostics;
pub mod exact_points;
pub mod monodromy;
pub mod points;
pub mod radius;
pub mod recurrence;
pub mod series;
pub mod survey;
pub mod value;
