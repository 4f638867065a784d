//! The build of `roc` that is measured, and how a row runs it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::measure::{Job, Mode, race};
use super::target::Target;
use crate::answer::Answer;
use crate::process::command;

/// The digits that every row asks for.
pub const DIGITS: &str = "30";

/// What every row needs.
pub struct Bench {
    /// The name of the row that is being measured.
    pub row: &'static str,
    /// The program to measure.
    pub roc: PathBuf,
    /// A directory for input files and scripts.
    pub scratch: TempDir,
    /// Whether `--quick` was given.
    pub quick: bool,
}

impl Bench {
    /// Starts the job that runs `roc` with these arguments and without its cache.
    pub fn roc(&self, label: &str, arguments: &[&str], mode: Mode) -> Result<Job> {
        Job::start(label, command(&self.roc, &[arguments, &["--no-cache"]].concat()), mode)
    }

    /// Writes a scratch file, and returns its path.
    pub fn file(&self, name: &str, text: &str) -> Result<String> {
        let path = self.scratch.path().join(name);
        fs::write(&path, text)?;
        Ok(path.to_str().context("the temporary directory's path is not UTF-8")?.into())
    }

    /// Times `roc` alone with these arguments, against a `limit` in seconds.
    pub fn time(&self, label: &str, work: &str, arguments: &[&str], limit: f64) -> Result<Target> {
        let [roc] = race([self.roc(label, arguments, Mode::Plain)?])?;
        Ok(Target::time(work, roc.seconds, limit))
    }

    /// The seconds that `roc radius` takes to prove the radii of `curve`.
    pub fn radius_seconds(&self, label: &str, curve: &str) -> Result<f64> {
        let [roc] = race([radius_job(&self.roc, label, &[curve])?])?;
        require_proof(&roc)?;
        Ok(roc.seconds)
    }
}

/// Starts the job that runs `roc radius` with the program at this path.
pub fn radius_job(roc: &Path, label: &str, arguments: &[&str]) -> Result<Job> {
    let arguments = [&["radius", "--no-cache", "--digits", DIGITS], arguments].concat();
    Job::start(label, command(roc, &arguments), Mode::Diagnosed)
}

/// Prints the stage times of a [diagnosed](Mode::Diagnosed) job. Fails unless its answer is proved,
/// since only then does its time count.
pub fn require_proof(Job { label, output, .. }: &Job) -> Result<Answer> {
    let answer = Answer::parse(output.as_bytes())?;
    println!("  stages of {label}: {}", answer.stage_times());
    let proved =
        !answer.branches.is_empty() && answer.branches.iter().all(|branch| branch.certified);
    ensure!(proved, "the answer of {label} is not certified");
    Ok(answer)
}
