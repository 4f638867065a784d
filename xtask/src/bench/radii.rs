//! The rows that measure `roc radius`.

use anyhow::{Result, bail, ensure};
use bigdecimal::BigDecimal;

use super::measure::{Job, Mode, race};
use super::subject::{Bench, radius_job, require_proof};
use super::target::{Bound, Target};
use super::{baseline, inputs, release};
use crate::answer::{Radius, ten_to};
use crate::paper;

/// The rows that have a limit on the peak memory, and that limit in bytes.
const MEMORY_LIMITS: [(&str, f64); 4] =
    [("dense-40", 1e9), ("sparse-50", 2e9), ("dense-100", 5e8), ("local-symmetric-80", 1e9)];

/// The fraction of the baseline's time that `roc` may take.
const FRACTION: f64 = 0.5;

/// The stricter fraction for the curves with a structure that `roc` can exploit. It applies to runs
/// of at least [`SHORT_RUN`].
const STRUCTURED_FRACTION: f64 = 0.3;

/// The seconds below which the start of the process dominates a run.
const SHORT_RUN: f64 = 0.1;

/// The fraction of the baseline's time that is the target for a run of this length.
fn allowed_fraction(seconds: f64, is_structured: bool) -> f64 {
    if is_structured && seconds >= SHORT_RUN { STRUCTURED_FRACTION } else { FRACTION }
}

/// The target on a row's time, followed by that on the peak memory of `roc` if the row has one.
fn with_memory(bench: &Bench, time: Target, roc: &Job) -> Vec<Target> {
    let limits = MEMORY_LIMITS.into_iter().filter(|&(row, _)| row == bench.row);
    let memory = limits.map(|(row, limit)| Target::memory(row, roc.memory, limit));
    [time].into_iter().chain(memory).collect()
}

/// The curve that `input` stands for, which is an equation or the name of a curve or of a matrix.
/// A matrix stands for its characteristic polynomial, so no program is timed on computing that.
fn curve(bench: &Bench, input: &str) -> Result<String> {
    match input {
        _ if input.contains('=') => Ok(input.into()),
        _ if is_matrix(input) => {
            baseline::characteristic_polynomial(bench, &inputs::matrix(input)?)
        }
        _ => inputs::curve(input),
    }
}

fn is_matrix(name: &str) -> bool {
    !["paper-", "dense-", "sparse-"].iter().any(|family| name.starts_with(family))
}

/// Times the curve or matrix that has the row's name against the baseline.
pub fn against_baseline(bench: &Bench) -> Result<Vec<Target>> {
    let name = bench.row;
    let curve = curve(bench, name)?;
    let job = radius_job(&bench.roc, "roc", &[&curve])?;
    let (roc, baseline) = baseline::race_against(bench, job, &curve)?;
    require_proof(&roc)?;
    let is_structured = is_matrix(name) || matches!(name, "paper-1" | "paper-2" | "paper-7");
    let bound = Bound::AtMost(allowed_fraction(roc.seconds, is_structured));
    let time = Target::ratio(&format!("{name}, roc / baseline"), [roc.seconds, baseline], bound);
    Ok(with_memory(bench, time, &roc))
}

/// Times `roc` and the earlier [`release`] in turn, on the [`curve`] of `input` with these flags.
///
/// `seconds` are the time that the release took on two cores, and the target there. Only their
/// ratio counts, unless the release cannot be built.
pub fn gain(bench: &Bench, input: &str, flags: &str, seconds: [f64; 2]) -> Result<Vec<Target>> {
    let (name, [before, after]) = (bench.row, seconds);
    let file = bench.file("input.txt", &curve(bench, input)?)?;
    let arguments = Vec::from_iter(["--file", &file].into_iter().chain(flags.split_whitespace()));
    let start = |roc: &_, label| radius_job(roc, label, &arguments);
    let (time, roc) = if let Some(old) = &release::roc()? {
        let [roc, old] = race([start(&bench.roc, "roc")?, start(old, release::NAME)?])?;
        require_proof(&old)?;
        let work = format!("{name}, {} / roc", release::NAME);
        (Target::ratio(&work, [old.seconds, roc.seconds], Bound::AtLeast(before / after)), roc)
    } else {
        let [roc] = race([start(&bench.roc, "roc")?])?;
        let work = format!("{name}, absolute: the history lacks {}", release::NAME);
        (Target::time(&work, roc.seconds, after), roc)
    };
    require_proof(&roc)?;
    Ok(with_memory(bench, time, &roc))
}

/// Times `--method local` on one eigenvalue of a large matrix, starting from the matrix as text,
/// against a `limit` in seconds. A time counts only if the radius is proved and has the `known`
/// digits.
///
/// The known radii of Mathieu's matrix are those of the default method at size 30, where these
/// eigenvalues have converged. The others come from a floating-point Rayleigh-Schrödinger series,
/// refined at the point where the eigenvalues collide.
pub fn level(
    bench: &Bench,
    matrix: &str,
    at: &str,
    known: &str,
    limit: f64,
) -> Result<Vec<Target>> {
    let file = bench.file("input.txt", &inputs::matrix(matrix)?)?;
    let arguments = ["radius", "--file", &file, "--branch", at, "--method", "local"];
    let [roc] = race([bench.roc("roc", &arguments, Mode::Diagnosed)?])?;
    let answer = require_proof(&roc)?;
    let [branch] = &answer.branches[..] else { bail!("the answer must have exactly one branch") };
    let found = branch.radius.show(known.len() as u64);
    ensure!(has_digits(&branch.radius, &known.parse()?), "the radius is {found}, not {known}");
    Ok(with_memory(bench, Target::time(bench.row, roc.seconds, limit), &roc))
}

/// Whether the enclosure comes within a unit of the last digit of `known`.
fn has_digits(radius: &Radius, known: &BigDecimal) -> bool {
    let Radius::Finite { mid, rad } = radius else { return false };
    (mid - known).abs() <= rad + ten_to(-known.fractional_digit_count())
}

/// Times one curve against a `limit` in seconds.
pub fn alone(bench: &Bench, work: &str, curve: &str, limit: f64) -> Result<Vec<Target>> {
    Ok(vec![Target::time(work, bench.radius_seconds("roc", curve)?, limit)])
}

/// Times each of these problems against a `limit` in seconds.
pub fn each(bench: &Bench, problems: &[&str], limit: f64) -> Result<Vec<Target>> {
    let measure = |text: &&str| Ok(Target::time(text, bench.radius_seconds("roc", text)?, limit));
    problems.iter().map(measure).collect()
}

/// Times the paper's test cases, one after another.
pub fn all_cases(bench: &Bench) -> Result<Vec<Target>> {
    let seconds = |case: &paper::Case| bench.radius_seconds(&case.name, &case.curve);
    let total = paper::cases(&[])?.iter().map(seconds).sum::<Result<_>>()?;
    Ok(vec![Target::time("all seven test cases", total, 2.0)])
}

/// Compares one thread with two.
pub fn threads(bench: &Bench) -> Result<Vec<Target>> {
    let name = if bench.quick { "dense-20" } else { "dense-40" };
    let curve = inputs::curve(name)?;
    let start = |label, count| radius_job(&bench.roc, label, &[&curve, "--threads", count]);
    let [one, two] = race([start("one thread", "1")?, start("two threads", "2")?])?;
    require_proof(&one)?;
    require_proof(&two)?;
    if one.seconds < 1.0 {
        println!("  this run took under a second, and the target is meant for longer ones");
    }
    let work = format!("{name}, one thread / two");
    Ok(vec![Target::ratio(&work, [one.seconds, two.seconds], Bound::AtLeast(1.6))])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_radius_must_have_every_known_digit() {
        let number = |text: &str| text.parse::<BigDecimal>().unwrap();
        let radius = Radius::Finite { mid: number("1.46876861378514"), rad: number("2e-15") };
        assert!(has_digits(&radius, &number("1.468768613785142")));
        assert!(has_digits(&radius, &number("1.4687686138")));
        assert!(!has_digits(&radius, &number("1.4687686136")));
        assert!(!has_digits(&Radius::Infinite("inf".into()), &number("1")));
    }

    #[test]
    fn a_short_run_may_take_half_of_the_baseline() {
        assert_eq!([0.02, 0.2].map(|seconds| allowed_fraction(seconds, true)), [0.5, 0.3]);
        assert_eq!([0.02, 0.2].map(|seconds| allowed_fraction(seconds, false)), [0.5, 0.5]);
    }
}
