//! Times programs in turn.
//!
//! The first run of a job is made under `time`, which reports its peak memory, and supplies its
//! output. Unless that run is slow, it only warms the caches, and the timed runs follow without any
//! wrapper.

use std::process::{Command, Output};
use std::time::Instant;

use anyhow::{Context, Result};

use crate::{process, table};

/// How a job is run, apart from its command.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Every run is timed from the start of its process to the end.
    Plain,
    /// Like `Plain`, and the first run has the flags that make `roc` report whether its answer is
    /// proved, and the time of each stage.
    Diagnosed,
    /// The program prints its own time, in seconds.
    TimesItself,
}

/// A command that has had its first run.
pub struct Job {
    /// Its name in tables and messages.
    pub label: String,
    command: Command,
    mode: Mode,
    /// The seconds of the first run, which [`race`] replaces by the median of the timed runs.
    pub seconds: f64,
    /// The peak resident memory in bytes.
    pub memory: f64,
    /// The standard output of the first run.
    pub output: String,
}

impl Job {
    /// Makes the first run of `command`.
    pub fn start(label: &str, command: Command, mode: Mode) -> Result<Self> {
        let mut timed = Command::new("time");
        timed.arg(if cfg!(target_os = "linux") { "-v" } else { "-l" }).env("LC_ALL", "C");
        timed.arg(command.get_program()).args(command.get_args());
        if mode == Mode::Diagnosed {
            timed.args(["--json", "--diagnostics"]);
        }
        let (seconds, Output { stdout, stderr, .. }) = run(label, &mut timed, mode)?;
        let memory =
            peak_memory(&String::from_utf8_lossy(&stderr)).context("`time` gave no peak memory")?;
        let output = String::from_utf8(stdout)?;
        Ok(Self { label: label.into(), command, mode, seconds, memory, output })
    }
}

/// Runs a command once, and returns its seconds and its output.
fn run(label: &str, command: &mut Command, mode: Mode) -> Result<(f64, Output)> {
    let started = Instant::now();
    let output = process::capture(command)?;
    if mode != Mode::TimesItself {
        return Ok((started.elapsed().as_secs_f64(), output));
    }
    let seconds = String::from_utf8_lossy(&output.stdout).trim().parse::<f64>();
    Ok((seconds.with_context(|| format!("{label} printed no time"))?, output))
}

/// Makes the timed runs, and prints a line for each job. The jobs are run in turn, so that a change
/// in the machine's load affects them all equally.
pub fn race<const N: usize>(mut jobs: [Job; N]) -> Result<[Job; N]> {
    let mut samples = vec![Vec::new(); N];
    for round in 0..repeats(0.0) {
        for (job, samples) in jobs.iter_mut().zip(&mut samples) {
            if round < repeats(job.seconds) {
                samples.push(run(&job.label, &mut job.command, job.mode)?.0);
            }
        }
    }
    let mut lines = Vec::new();
    for (job, mut samples) in jobs.iter_mut().zip(samples) {
        job.seconds = median(&mut samples).unwrap_or(job.seconds);
        let runs =
            if samples.is_empty() { "1 run".into() } else { format!("{} runs", samples.len()) };
        lines.push(vec![
            job.label.clone(),
            table::seconds(job.seconds),
            megabytes(job.memory),
            runs,
        ]);
    }
    table::print(&lines);
    Ok(jobs)
}

/// An amount of memory, as text.
pub fn megabytes(bytes: f64) -> String {
    format!("{:.0} MB", bytes / 1e6)
}

/// The number of timed runs after a first run that took this long. It is always odd or zero.
fn repeats(seconds: f64) -> usize {
    match seconds {
        ..0.1 => 21,
        ..1.0 => 9,
        ..5.0 => 5,
        ..20.0 => 3,
        _ => 0,
    }
}

fn median(samples: &mut [f64]) -> Option<f64> {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied()
}

/// The peak memory in bytes, from the report of GNU's or BusyBox's `time -v` or of macOS's
/// `time -l`.
fn peak_memory(report: &str) -> Option<f64> {
    report.lines().rev().map(str::trim).find_map(|line| {
        let (number, unit) = match line.strip_prefix("Maximum resident set size (kbytes):") {
            Some(number) => (number, 1024.0),
            None => (line.strip_suffix("maximum resident set size")?, 1.0),
        };
        Some(number.trim().parse::<f64>().ok()? * unit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_ignores_an_outlier() {
        assert_eq!(median(&mut [9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(&mut []), None);
    }

    #[test]
    fn peak_memory_is_read_in_each_dialect() {
        assert_eq!(
            peak_memory("log\n\tMaximum resident set size (kbytes): 2\n\tSwaps: 0\n"),
            Some(2048.0)
        );
        assert_eq!(peak_memory("0.01 real\n   4096  maximum resident set size\n"), Some(4096.0));
        assert_eq!(peak_memory("nothing"), None);
    }
}
