//! The workspace's development tasks: `cargo xtask testcases`, `test` and `bench`.
//!
//! This crate drives the `roc` binary and links no GMP, so it builds on a machine that still lacks
//! the tools to build the rest, and can install them.

mod answer;
mod bench;
mod checks;
mod deadline;
mod paper;
mod process;
mod python;
mod setup;
mod table;
mod testcases;
mod workspace;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

/// Set-up, test cases, checks and benchmarks of the roc workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Reproduce the paper's seven test cases with a release build
    Testcases(testcases::Options),
    /// Run every check, test and example, then the test cases
    Test,
    /// Measure a release build against its speed targets
    Bench(bench::Options),
    /// Run a test program, and kill it if it hangs
    #[command(hide = true, disable_help_flag = true)]
    WithDeadline {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        words: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Testcases(options) => testcases::run(&options),
        Task::Test => checks::run(),
        Task::Bench(options) => bench::run(&options),
        Task::WithDeadline { words } => deadline::run(&words),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}
