//! What is measured, and the target of each.

use std::path::Path;

use anyhow::{Result, ensure};

use self::Pace::{Quick, Slow};
use super::inputs::{curve, matrix};
use super::measure::{Job, Measurement, race};
use super::target::{Bound, Target};
use super::{Bench, baseline, flint, gains, local, recurrences, small};
use crate::answer::Answer;
use crate::paper;

type Measure = fn(&Bench, &str) -> Result<Vec<Target>>;

/// How long a row takes, with its peers and its repeats.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    Quick,
    /// Over some 20 seconds, so that `--quick` skips it.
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
    ("mathieu-10", eigenvalues, Quick),
    ("anharmonic-10", eigenvalues, Quick),
    ("symmetric-10", eigenvalues, Quick),
    ("mathieu-20", eigenvalues, Quick),
    ("anharmonic-20", eigenvalues, Slow),
    ("symmetric-20", eigenvalues, Slow),
    ("mathieu-30", eigenvalues, Slow),
    ("ground-state", gains::ground_state, Slow),
    ("one-of-many", gains::one_of_many, Slow),
    ("close-80", gains::close_sheets, Slow),
    ("close-400", closest_sheets, Quick),
    ("roots-500", gains::many_roots, Slow),
    ("trees-200", gains::trees, Slow),
    ("sparse-50", gains::sparse, Slow),
    ("dense-100", gains::dense, Slow),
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

const DIGITS: &str = "30";

/// The flags that make a first run tell whether it is proved, and what each stage took.
pub const DIAGNOSTICS: &[&str] = &["--json", "--diagnostics"];

/// The share of the baseline's time that `roc` may take.
const SHARE: f64 = 0.5;

/// The same on the curves that have structure to use.
const STRUCTURED_SHARE: f64 = 0.3;

/// `roc radius` of this build of `roc`.
pub fn radius_job(roc: &Path, label: &str, arguments: &[&str]) -> Job {
    let arguments = [&["radius", "--no-cache", "--digits", DIGITS], arguments].concat();
    Job::new(label, roc, &arguments).first_run_flags(DIAGNOSTICS)
}

/// Prints the stage times of a job with [`DIAGNOSTICS`]. A time counts only if the answer is proved.
pub fn require_proof(label: &str, measured: &Measurement) -> Result<Answer> {
    let answer = Answer::parse(&measured.output)?;
    println!("  stages of {label}: {}", answer.stage_times());
    let proved =
        !answer.branches.is_empty() && answer.branches.iter().all(|branch| branch.certified);
    ensure!(proved, "the answer of {label} is not certified");
    Ok(answer)
}

pub fn radius_alone(bench: &Bench, label: &str, curve: &str) -> Result<Measurement> {
    let [measured] = race([radius_job(&bench.roc, label, &[curve])])?;
    require_proof(label, &measured)?;
    Ok(measured)
}

fn share_of_baseline(
    bench: &Bench,
    name: &str,
    curve: &str,
    share: f64,
) -> Result<(Measurement, Target)> {
    let job = radius_job(&bench.roc, "roc", &[curve]);
    let (roc, baseline) = baseline::race_against(job, curve, bench.scratch.path())?;
    require_proof("roc", &roc)?;
    let work = format!("{name}, roc / baseline");
    let time = Target::ratio(&work, [roc.seconds, baseline], Bound::AtMost(share));
    Ok((roc, time))
}

fn against_baseline(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let share =
        if matches!(name, "paper-1" | "paper-2" | "paper-7") { STRUCTURED_SHARE } else { SHARE };
    let (roc, time) = share_of_baseline(bench, name, &curve(name)?, share)?;
    let memory = (name == "dense-40").then(|| Target::memory(name, &roc, 1e9));
    Ok([time].into_iter().chain(memory).collect())
}

/// Both sides are given the characteristic polynomial, so neither is timed on finding it.
fn eigenvalues(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let curve = baseline::characteristic_polynomial(&matrix(name)?, bench.scratch.path())?;
    Ok(vec![share_of_baseline(bench, name, &curve, STRUCTURED_SHARE)?.1])
}

fn all_cases(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let mut seconds = 0.0;
    for case in paper::cases(&[])? {
        seconds += radius_alone(bench, &case.name, &case.curve)?.seconds;
    }
    Ok(vec![Target::time("all seven test cases", seconds, 2.0)])
}

/// The release gives no answer here, so the time itself is the target.
fn closest_sheets(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let roc = radius_alone(bench, "roc", "(w^2-z-1)^2 = 10^-400")?;
    Ok(vec![Target::time(name, roc.seconds, 30.0)])
}

fn series(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let curve = curve("paper-1")?;
    let roc = |terms| {
        bench.roc(
            &format!("roc, {terms} terms"),
            &["series", &curve, "--terms", terms, "--digits", DIGITS, "--json"],
        )
    };
    let [short, long, peer] = race([roc("4096"), roc("40960"), flint::lift("4096", DIGITS)?])?;
    let lacking = flint::short_of_digits(&short.output)?;
    ensure!(
        lacking == 0,
        "{lacking} of roc's coefficients lack the {DIGITS} digits that FLINT proves"
    );
    Ok(vec![
        Target::ratio(
            "4,096 terms of paper-1, roc / FLINT",
            [short.seconds, peer.seconds],
            Bound::AtMost(1.0),
        ),
        Target::ratio(
            "40,960 terms / 4,096 terms",
            [long.seconds, short.seconds],
            Bound::AtMost(15.0),
        ),
    ])
}

fn catalan(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let roc = radius_alone(bench, "roc", "1+z*w^2-w")?;
    Ok(vec![Target::time("Catalan's equation", roc.seconds, 0.01)])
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
        println!("  the target is meant for work over a second, which this is not");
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
