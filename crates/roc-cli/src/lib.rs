#![doc = include_str!("../README.md")]

mod artifacts;
mod cli;
mod pipeline;
pub mod store;

pub use artifacts::{Expansion, PointList};
pub use cli::{run_command_line, run_command_line_with};
pub use pipeline::{Pipeline, StageRecord};
pub use {
    branch_ode, certificate, coefficients, continuation, mpcore, newton_polygon, singularities,
};
