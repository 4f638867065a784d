//! The build of `roc` that is measured, and how a row runs it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::measure::{Job, Measurement, race};
use crate::answer::Answer;

/// The digits that every row asks for.
pub const DIGITS: &str = "30";

/// The flags that make a first run report whether its answer is proved, and the time of each stage.
pub const DIAGNOSTICS: &[&str] = &["--json", "--diagnostics"];

/// What every row needs.
pub struct Bench {
    /// The program to measure.
    pub roc: PathBuf,
    /// A directory for input files and scripts.
    pub scratch: TempDir,
    /// Whether `--quick` was given.
    pub quick: bool,
}

impl Bench {
    /// The job that runs `roc` with these arguments and without its cache.
    pub fn roc(&self, label: &str, arguments: &[&str]) -> Job {
        Job::new(label, &self.roc, arguments).argument("--no-cache")
    }

    /// The path of a file with this text, for input that may be too long for an argument.
    pub fn file(&self, text: &str) -> Result<String> {
        let path = self.scratch.path().join("input.txt");
        fs::write(&path, text)?;
        Ok(path.to_str().context("the temporary directory's path is not UTF-8")?.into())
    }

    /// The seconds that `roc radius` takes to prove the radii of `curve`.
    pub fn radius_seconds(&self, label: &str, curve: &str) -> Result<f64> {
        let [measured] = race([radius_job(&self.roc, label, &[curve])])?;
        require_proof(label, &measured)?;
        Ok(measured.seconds)
    }
}

/// The job that runs `roc radius` with the program at this path.
pub fn radius_job(roc: &Path, label: &str, arguments: &[&str]) -> Job {
    let arguments = [&["radius", "--no-cache", "--digits", DIGITS], arguments].concat();
    Job::new(label, roc, &arguments).first_run_flags(DIAGNOSTICS)
}

/// Prints the stage times of a job that had the flags [`DIAGNOSTICS`]. Fails unless its answer is
/// proved, since only then does its time count.
pub fn require_proof(label: &str, measured: &Measurement) -> Result<Answer> {
    let answer = Answer::parse(&measured.output)?;
    println!("  stages of {label}: {}", answer.stage_times());
    let proved =
        !answer.branches.is_empty() && answer.branches.iter().all(|branch| branch.certified);
    ensure!(proved, "the answer of {label} is not certified");
    Ok(answer)
}
