//! Times programs in turn.
//!
//! The first run of a job is made under `time`, which reports its peak memory, and supplies its
//! output. Unless that run is slow, it only warms the caches, and the timed runs follow without any
//! wrapper.

use std::ffi::{OsStr, OsString};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::{process, table};

/// A command to be timed.
pub struct Job {
    label: String,
    program: OsString,
    arguments: Vec<OsString>,
    first_run_flags: &'static [&'static str],
    times_itself: bool,
}

/// The result of all the runs of one job.
pub struct Measurement {
    /// The median time in seconds.
    pub seconds: f64,
    /// The peak resident memory in bytes.
    pub memory: f64,
    /// The standard output of the first run.
    pub output: Vec<u8>,
}

impl Job {
    /// A job timed from the start of its process to the end.
    pub fn new(label: &str, program: impl AsRef<OsStr>, arguments: &[&str]) -> Self {
        Self {
            label: label.into(),
            program: program.as_ref().into(),
            arguments: arguments.iter().map(Into::into).collect(),
            first_run_flags: &[],
            times_itself: false,
        }
    }

    /// Adds an argument.
    pub fn argument(mut self, argument: impl AsRef<OsStr>) -> Self {
        self.arguments.push(argument.as_ref().into());
        self
    }

    /// Adds flags to the first run only.
    pub fn first_run_flags(self, first_run_flags: &'static [&'static str]) -> Self {
        Self { first_run_flags, ..self }
    }

    /// Takes the time from the job's output, which is a number of seconds.
    pub fn timing_itself(self) -> Self {
        Self { times_itself: true, ..self }
    }

    fn first_run(&self) -> Result<Measurement> {
        let mut command = Command::new("time");
        command.arg(if cfg!(target_os = "linux") { "-v" } else { "-l" }).env("LC_ALL", "C");
        let (seconds, output) =
            self.run(command.arg(&self.program).args(&self.arguments).args(self.first_run_flags))?;
        let memory = peak_memory(&String::from_utf8_lossy(&output.stderr))
            .context("`time` gave no peak memory")?;
        Ok(Measurement { seconds, memory, output: output.stdout })
    }

    fn run(&self, command: &mut Command) -> Result<(f64, std::process::Output)> {
        let started = Instant::now();
        let output = process::capture(command)?;
        if !self.times_itself {
            return Ok((started.elapsed().as_secs_f64(), output));
        }
        let seconds = String::from_utf8_lossy(&output.stdout).trim().parse::<f64>();
        Ok((seconds.with_context(|| format!("{} printed no time", self.label))?, output))
    }
}

/// Jobs that are run in turn, so that a change in the machine's load affects them all equally.
#[derive(Default)]
pub struct Race(Vec<(Job, Measurement)>);

impl Race {
    /// Makes the job's first run and returns its output, on which a later job may depend.
    pub fn enter(&mut self, job: Job) -> Result<Vec<u8>> {
        let first = job.first_run()?;
        let output = first.output.clone();
        self.0.push((job, first));
        Ok(output)
    }

    /// Makes the timed runs, prints a line for each job, and returns them in the order entered.
    pub fn finish<const N: usize>(self) -> Result<[Measurement; N]> {
        let mut samples = vec![Vec::new(); self.0.len()];
        for round in 0..repeats(0.0) {
            for ((job, first), samples) in self.0.iter().zip(&mut samples) {
                if round < repeats(first.seconds) {
                    samples.push(job.run(Command::new(&job.program).args(&job.arguments))?.0);
                }
            }
        }
        let (mut lines, mut measurements) = (Vec::new(), Vec::new());
        for ((job, first), mut samples) in self.0.into_iter().zip(samples) {
            let seconds = median(&mut samples).unwrap_or(first.seconds);
            let runs =
                if samples.is_empty() { "1 run".into() } else { format!("{} runs", samples.len()) };
            lines.push(vec![job.label, table::seconds(seconds), megabytes(first.memory), runs]);
            measurements.push(Measurement { seconds, ..first });
        }
        table::print(&lines);
        measurements.try_into().ok().with_context(|| format!("the race did not have {N} jobs"))
    }
}

/// Times jobs that do not depend on each other, in turn.
pub fn race<const N: usize>(jobs: [Job; N]) -> Result<[Measurement; N]> {
    let mut race = Race::default();
    for job in jobs {
        race.enter(job)?;
    }
    race.finish()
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
