//! `cargo xtask testcases`: the paper's test cases, computed and compared.

mod compare;
mod show;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::answer::Answer;
use crate::paper::{self, Case};
use crate::{process, table, workspace};

/// The command line of `cargo xtask testcases`.
#[derive(Default, clap::Args)]
pub struct Options {
    /// Cases to run, as `3` or `paper-3` [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Run only this method [default: both, which must agree]
    #[arg(long, value_parser = METHODS)]
    method: Option<String>,
    /// Also write each case's report to DIR/NAME.html
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Run this program, which must accept the command line of `roc` [default: build `roc`]
    #[arg(long, value_name = "PATH")]
    roc: Option<PathBuf>,
}

impl Options {
    /// All the cases, by the default method of the program `roc`.
    pub fn on(roc: PathBuf) -> Self {
        Self { method: Some(METHODS[0].into()), roc: Some(roc), ..Self::default() }
    }
}

const METHODS: [&str; 2] = ["certified", "paper"];

/// One method's answer to one case.
struct Run<'a> {
    method: &'a str,
    answer: Answer,
    seconds: f64,
}

/// Runs every chosen case, and fails if any disagrees with the reference or the paper.
pub fn run(options: &Options) -> Result<()> {
    let cases = paper::cases(&options.names)?;
    let methods = options.method.as_deref().map_or(METHODS.to_vec(), |method| vec![method]);
    let roc = match &options.roc {
        // The path is made absolute so that a bare name is not looked up on the PATH.
        Some(path) => {
            path.canonicalize().with_context(|| format!("no program at {}", path.display()))?
        }
        None => workspace::build_roc()?,
    };
    let (mut failed, mut all_runs) = (Vec::new(), Vec::new());
    for case in &cases {
        println!("\n{}", case.name);
        let (mut runs, mut mismatches) = (Vec::new(), Vec::new());
        for method in &methods {
            match compute(&roc, case, method) {
                Ok(run) => runs.push(run),
                Err(error) => mismatches.push(format!("{method}: {error:#}")),
            }
        }
        show::case(case, &runs);
        mismatches.extend(compare::mismatches(case, &runs));
        if let Some(Err(error)) = options.report.as_ref().map(|dir| report(&roc, case, dir)) {
            mismatches.push(format!("report: {error:#}"));
        }
        for mismatch in &mismatches {
            println!("  FAILED {mismatch}");
        }
        if !mismatches.is_empty() {
            failed.push(case.name.as_str());
        }
        all_runs.extend(runs);
    }
    let total = |method: &&str| {
        let seconds =
            all_runs.iter().filter(|run| run.method == *method).map(|run| run.seconds).sum();
        format!("{method} method {}", table::seconds(seconds))
    };
    let totals: Vec<_> = methods.iter().map(total).collect();
    let passed = cases.len() - failed.len();
    println!("\n{passed} of {} cases pass ({})", cases.len(), totals.join(", "));
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

fn roc_on(roc: &Path, subcommand: &str, case: &Case) -> Command {
    process::command(roc, &[subcommand, &case.curve, &format!("--at={}", case.at), "--no-cache"])
}

fn compute<'a>(roc: &Path, case: &Case, method: &'a str) -> Result<Run<'a>> {
    let mut command = roc_on(roc, "radius", case);
    command.args(["--method", method, "--digits", "30", "--json", "--diagnostics"]);
    let started = Instant::now();
    let output = process::capture(&mut command)?;
    let seconds = started.elapsed().as_secs_f64();
    Ok(Run { method, answer: Answer::parse(&output.stdout)?, seconds })
}

fn report(roc: &Path, case: &Case, dir: &Path) -> Result<()> {
    fs::create_dir_all(dir).with_context(|| format!("cannot create {}", dir.display()))?;
    let path = dir.join(format!("{}.html", case.name));
    process::capture(roc_on(roc, "report", case).arg("-o").arg(&path))?;
    println!("  report: {}", path.display());
    Ok(())
}
