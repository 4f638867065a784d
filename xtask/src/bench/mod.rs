//! `cargo xtask bench`: measures a release build against its speed targets.

mod baseline;
mod commands;
mod flint;
mod hardware;
mod inputs;
mod measure;
mod radii;
mod release;
mod rows;
mod subject;
mod target;

use anyhow::{Result, ensure};

use self::rows::{Pace, ROWS};
use self::subject::Bench;
use crate::{setup, table, workspace};

/// The command line of `cargo xtask bench`.
#[derive(clap::Args)]
pub struct Options {
    /// Rows to measure [default: all]
    #[arg(value_name = "NAME", value_parser = ROWS.map(|row| row.0))]
    names: Vec<String>,
    /// Skip the rows that take more than about 20 seconds, and measure threads on dense-20
    #[arg(long)]
    quick: bool,
}

/// Measures the chosen rows. A missed target is reported; only a run that fails is an error.
pub fn run(options: &Options) -> Result<()> {
    let is_chosen = |name: &str, pace: Pace| match options.names.as_slice() {
        [] => !(options.quick && pace == Pace::Slow),
        names => names.iter().any(|chosen| chosen == name),
    };
    setup::require(&[setup::TIME])?;
    let (roc, scratch) = (workspace::build_roc()?, tempfile::tempdir()?);
    let mut bench = Bench { row: "", roc, scratch, quick: options.quick };
    let (mut targets, mut failed) = (Vec::new(), Vec::new());
    for (name, _, measure) in ROWS.into_iter().filter(|row| is_chosen(row.0, row.1)) {
        println!("\n{name}");
        bench.row = name;
        match measure(&bench) {
            Ok(measured) => targets.extend(measured),
            Err(error) => {
                println!("  FAILED {error:#}");
                failed.push(name);
            }
        }
    }
    println!("\nMedians of wall-clock time on {}\n", hardware::describe());
    table::print(&target::summary(&targets));
    let met = targets.iter().filter(|target| target.is_met).count();
    println!("\n{met} of {} targets met", targets.len());
    ensure!(failed.is_empty(), "could not measure {}", failed.join(", "));
    Ok(())
}
