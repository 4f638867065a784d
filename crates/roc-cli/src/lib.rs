#![doc = include_str!("../README.md")]

mod args;
mod commands;
mod logging;
mod open;
mod output;
mod reply;
mod run;

pub use roc_pipeline::{
    self, Expansion, Pipeline, PointList, StageRecord, branch_ode, certificate, coefficients,
    continuation, elimination, mpcore, newton_polygon, singularities, store,
};
pub use run::{run_arguments, run_command_line, run_command_line_with};
