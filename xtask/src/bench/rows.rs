//! The list of the benchmark's rows, and the rows that need no module of their own.

use anyhow::{Result, ensure};

use self::Pace::{Quick, Slow};
use super::inputs::{curve, matrix};
use super::measure::race;
use super::subject::{Bench, DIGITS, radius_job, require_proof};
use super::target::{Bound, Target};
use super::{baseline, flint, gains, local, recurrences, small};
use crate::paper;

type Measure = fn(&Bench, &str) -> Result<Vec<Target>>;

/// How long a row takes, including the programs that it is compared with and the repeated runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    Quick,
    /// The row takes more than about 20 seconds, so `--quick` skips it.
    Slow,
}

/// Each row's name, the function that measures it given that name, and its pace.
pub const ROWS: [(&str, Measure, Pace); 40] = [
    ("paper-1", against_baseline, Quick),
    ("paper-2", against_baseline, Quick),
    ("paper-5", against_baseline, Quick),
    ("paper-7", against_baseline, Quick),
    ("dense-10", against_baseline, Quick),
    ("dense-20", against_baseline, Quick),
    ("paper-all", all_cases, Quick),
    ("dense-40", against_baseline, Slow),
    ("mathieu-10", against_baseline, Quick),
    ("anharmonic-10", against_baseline, Quick),
    ("symmetric-10", against_baseline, Quick),
    ("mathieu-20", against_baseline, Quick),
    ("anharmonic-20", against_baseline, Slow),
    ("symmetric-20", against_baseline, Slow),
    ("mathieu-30", against_baseline, Slow),
    ("ground-state", gains::against_release, Slow),
    ("one-of-many", gains::against_release, Slow),
    ("close-80", gains::against_release, Slow),
    ("close-400", closest_sheets, Quick),
    ("roots-500", gains::against_release, Slow),
    ("trees-200", gains::against_release, Slow),
    ("sparse-50", gains::against_release, Slow),
    ("dense-100", gains::against_release, Slow),
    ("local-mathieu-0", local::level, Quick),
    ("local-mathieu-100", local::level, Slow),
    ("local-symmetric-50", local::level, Slow),
    ("local-symmetric-80", local::level, Slow),
    ("square-roots", small::square_roots, Quick),
    ("decimal-powers", small::decimal_powers, Quick),
    ("radical-equations", small::radical_equations, Quick),
    ("partitions", small::partitions, Quick),
    ("series", series, Quick),
    ("catalan", catalan, Quick),
    ("threads", threads, Quick),
    ("motzkin", recurrences::few, Quick),
    ("motzkin-10000", recurrences::many, Quick),
    ("motzkin-30000", recurrences::many, Slow),
    ("motzkin-millionth", recurrences::millionth, Quick),
    ("recurrence-10", recurrences::degree_ten, Quick),
    ("monodromy", monodromy, Quick),
];

/// The fraction of the baseline's time that `roc` may take.
const FRACTION: f64 = 0.5;

/// The stricter fraction for the curves with a structure that `roc` can exploit. It applies to runs
/// of at least [`SHORT_RUN`].
const STRUCTURED_FRACTION: f64 = 0.3;

/// The seconds below which the start of the process dominates a run.
const SHORT_RUN: f64 = 0.1;

/// The seconds below which a run is fast enough.
const FAST_ENOUGH: f64 = 0.05;

/// The fraction of the baseline's time that is the target for a run of this length.
fn allowed_fraction(seconds: f64, is_structured: bool) -> f64 {
    if is_structured && seconds >= SHORT_RUN { STRUCTURED_FRACTION } else { FRACTION }
}

/// Times `roc radius` against the baseline. For a matrix, both are given its characteristic
/// polynomial, so neither is timed on computing it.
fn against_baseline(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let is_matrix = !name.starts_with("paper-") && !name.starts_with("dense-");
    let curve = match is_matrix {
        true => baseline::characteristic_polynomial(&matrix(name)?, bench.scratch.path())?,
        false => curve(name)?,
    };
    let job = radius_job(&bench.roc, "roc", &[&curve]);
    let (roc, baseline) = baseline::race_against(job, &curve, bench.scratch.path())?;
    require_proof("roc", &roc)?;
    let is_structured = is_matrix || matches!(name, "paper-1" | "paper-2" | "paper-7");
    let bound = Bound::AtMost(allowed_fraction(roc.seconds, is_structured));
    let time = Target::ratio(&format!("{name}, roc / baseline"), [roc.seconds, baseline], bound);
    Ok(time.with_memory(name, &roc, (name == "dense-40").then_some(1e9)))
}

fn all_cases(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let mut seconds = 0.0;
    for case in paper::cases(&[])? {
        seconds += bench.radius_seconds(&case.name, &case.curve)?;
    }
    Ok(vec![Target::time("all seven test cases", seconds, 2.0)])
}

/// The earlier release gives no answer on this curve, so the target is an absolute time.
fn closest_sheets(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    Ok(vec![Target::time(name, bench.radius_seconds("roc", "(w^2-z-1)^2 = 10^-400")?, 30.0)])
}

fn series(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let curve = curve("paper-1")?;
    let roc = |terms| {
        let arguments = ["series", &curve, "--terms", terms, "--digits", DIGITS, "--json"];
        bench.roc(&format!("roc, {terms} terms"), &arguments)
    };
    let [short, long, peer] = race([roc("4096"), roc("40960"), flint::lift("4096", DIGITS)?])?;
    let lacking = flint::short_of_digits(&short.output)?;
    ensure!(lacking == 0, "{lacking} of roc's coefficients have fewer than {DIGITS} digits");
    let [short, long, peer] = [short, long, peer].map(|run| run.seconds);
    Ok(vec![
        Target::ratio("4,096 terms of paper-1, roc / FLINT", [short, peer], Bound::AtMost(1.0)),
        Target::ratio("40,960 terms / 4,096 terms", [long, short], Bound::AtMost(15.0)),
    ])
}

fn catalan(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let seconds = bench.radius_seconds("roc", "1+z*w^2-w")?;
    Ok(vec![Target::time("Catalan's equation", seconds, FAST_ENOUGH)])
}

fn threads(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let name = if bench.quick { "dense-20" } else { "dense-40" };
    let curve = curve(name)?;
    let [one, two] = race([
        radius_job(&bench.roc, "one thread", &[&curve, "--threads", "1"]),
        radius_job(&bench.roc, "two threads", &[&curve, "--threads", "2"]),
    ])?;
    require_proof("one thread", &one)?;
    require_proof("two threads", &two)?;
    if one.seconds < 1.0 {
        println!("  this run took under a second, and the target is meant for longer ones");
    }
    let work = format!("{name}, one thread / two");
    Ok(vec![Target::ratio(&work, [one.seconds, two.seconds], Bound::AtLeast(1.6))])
}

fn monodromy(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let limits =
        [("paper-1", 2.0), ("paper-2", 2.0), ("paper-5", 20.0), ("paper-6", 2.0), ("paper-7", 2.0)];
    let measure = |(name, limit)| {
        let [roc] = race([bench.roc(name, &["monodromy", &curve(name)?])])?;
        Ok(Target::time(&format!("monodromy of {name}"), roc.seconds, limit))
    };
    limits.into_iter().map(measure).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_run_may_take_half_of_the_baseline() {
        assert_eq!([0.02, 0.2].map(|seconds| allowed_fraction(seconds, true)), [0.5, 0.3]);
        assert_eq!([0.02, 0.2].map(|seconds| allowed_fraction(seconds, false)), [0.5, 0.5]);
    }
}
