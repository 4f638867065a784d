//! `cargo xtask bench`: a release build against its speed targets.

mod baseline;
mod flint;
mod gains;
mod hardware;
mod inputs;
mod local;
mod measure;
mod recurrences;
mod release;
mod rows;
mod small;
mod target;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use self::measure::Job;
use self::rows::{Pace, ROWS};
use crate::{setup, table, workspace};

/// The command line of `cargo xtask bench`.
#[derive(clap::Args)]
pub struct Options {
    /// Rows to measure [default: all]
    #[arg(value_name = "NAME", value_parser = ROWS.map(|row| row.0))]
    names: Vec<String>,
    /// Skip the rows that take over some 20 seconds, and measure threads on dense-20
    #[arg(long)]
    quick: bool,
}

/// What every row needs.
struct Bench {
    roc: PathBuf,
    scratch: TempDir,
    quick: bool,
}

impl Bench {
    fn roc(&self, label: &str, arguments: &[&str]) -> Job {
        Job::new(label, &self.roc, arguments).argument("--no-cache")
    }

    /// The path of a file with this text, for input that may be too long for an argument.
    fn file(&self, text: &str) -> Result<String> {
        let path = self.scratch.path().join("input.txt");
        fs::write(&path, text)?;
        Ok(path.to_str().context("the temporary directory's path is not UTF-8")?.into())
    }
}

/// Measures the chosen rows. A missed target is reported; only a run that fails is an error.
pub fn run(options: &Options) -> Result<()> {
    let is_chosen = |name: &str, pace: Pace| match options.names.as_slice() {
        [] => !(options.quick && pace == Pace::Slow),
        names => names.iter().any(|chosen| chosen == name),
    };
    setup::require(&[setup::TIME])?;
    let bench =
        Bench { roc: workspace::build_roc()?, scratch: tempfile::tempdir()?, quick: options.quick };
    let (mut targets, mut failed) = (Vec::new(), Vec::new());
    for (name, measure, _) in ROWS.into_iter().filter(|row| is_chosen(row.0, row.2)) {
        println!("\n{name}");
        match measure(&bench, name) {
            Ok(measured) => targets.extend(measured),
            Err(error) => {
                println!("  FAILED {error:#}");
                failed.push(name);
            }
        }
    }
    println!("\nMedians of wall-clock time on {}\n", hardware::describe());
    table::print(&target::summary(&targets));
    println!(
        "\n{} of {} targets met",
        targets.iter().filter(|target| target.is_met()).count(),
        targets.len()
    );
    ensure!(failed.is_empty(), "could not measure {}", failed.join(", "));
    Ok(())
}
