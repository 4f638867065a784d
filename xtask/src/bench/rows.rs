//! What is measured, and the target of each.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::measure::{Job, Measurement, race};
use super::target::{Bound, Target};
use super::{Bench, baseline, flint};
use crate::answer::Answer;
use crate::{paper, workspace};

type Measure = fn(&Bench, &str) -> Result<Vec<Target>>;

/// Each row's name, and the function that measures it given that name.
pub const ROWS: [(&str, Measure); 14] = [
    ("paper-1", against_baseline),
    ("paper-2", against_baseline),
    ("paper-5", against_baseline),
    ("paper-7", against_baseline),
    ("dense-10", against_baseline),
    ("dense-20", against_baseline),
    ("paper-all", all_cases),
    ("dense-40", against_baseline),
    ("sparse-50", sparse),
    ("series", series),
    ("catalan", catalan),
    ("threads", threads),
    ("motzkin", motzkin),
    ("monodromy", monodromy),
];

/// The rows that `--quick` skips.
pub const SLOW: [&str; 2] = ["dense-40", "sparse-50"];

const DIGITS: &str = "30";

/// A test case of the paper or a curve in `testdata/bench`.
fn curve(name: &str) -> Result<String> {
    if name.starts_with("paper-") {
        return Ok(paper::cases(&[name.into()])?.pop().context("no such test case")?.curve);
    }
    let path = workspace::root().join("testdata").join("bench").join(format!("{name}.txt"));
    let text =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.trim().to_owned())
}

impl Bench {
    fn roc(&self, label: &str, arguments: &[&str]) -> Job {
        Job::new(label, &self.roc, arguments).argument("--no-cache")
    }

    /// `roc radius`, whose first run also tells whether it is proved and what each stage took.
    fn radius(&self, label: &str, global_flags: &[&str], curve: &str) -> Job {
        let arguments = [global_flags, &["radius", curve, "--digits", DIGITS]].concat();
        self.roc(label, &arguments).first_run_flags(&["--json", "--diagnostics"])
    }
}

/// Prints the stage times of a [`Bench::radius`] job. A time counts only if the answer is proved.
fn require_proof(label: &str, measured: &Measurement) -> Result<()> {
    let answer = Answer::parse(&measured.output)?;
    println!("  stages of {label}: {}", answer.stage_times());
    let proved =
        !answer.branches.is_empty() && answer.branches.iter().all(|branch| branch.certified);
    ensure!(proved, "the answer of {label} is not certified");
    Ok(())
}

fn radius_alone(bench: &Bench, label: &str, curve: &str) -> Result<Measurement> {
    let [measured] = race([bench.radius(label, &[], curve)])?;
    require_proof(label, &measured)?;
    Ok(measured)
}

fn against_baseline(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let curve = curve(name)?;
    let (roc, baseline) =
        baseline::race_against(bench.radius("roc", &[], &curve), &curve, bench.scratch.path())?;
    require_proof("roc", &roc)?;
    let time = Target::ratio(
        &format!("{name}, roc / baseline"),
        [roc.seconds, baseline],
        Bound::AtMost(0.5),
    );
    let memory = (name == "dense-40").then(|| Target::memory(name, &roc, 1e9));
    Ok([time].into_iter().chain(memory).collect())
}

fn all_cases(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let mut seconds = 0.0;
    for case in paper::cases(&[])? {
        seconds += radius_alone(bench, &case.name, &case.curve)?.seconds;
    }
    Ok(vec![Target::time("all seven test cases", seconds, 2.0)])
}

fn sparse(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let roc = radius_alone(bench, "roc", &curve(name)?)?;
    Ok(vec![Target::time(name, roc.seconds, 60.0), Target::memory(name, &roc, 2e9)])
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
        bench.radius("one thread", &["--threads", "1"], &curve),
        bench.radius("two threads", &["--threads", "2"], &curve),
    ])?;
    require_proof("one thread", &one)?;
    require_proof("two threads", &two)?;
    if one.seconds < 1.0 {
        println!("  the target is meant for work over a second, which this is not");
    }
    let work = format!("{name}, one thread / two");
    Ok(vec![Target::ratio(&work, [one.seconds, two.seconds], Bound::AtLeast(1.6))])
}

fn motzkin(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let [roc] = race([
        bench.roc("roc", &["series", "1+z*w+z^2*w^2-w", "--branch", "1+z", "--terms", "1000"])
    ])?;
    Ok(vec![Target::time("1,000 exact Motzkin numbers", roc.seconds, 0.1)])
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
    fn the_stored_curves_have_the_terms_that_their_names_promise() {
        for (name, expected) in
            [("dense-10", 11 * 11), ("dense-20", 21 * 21), ("dense-40", 41 * 41), ("sparse-50", 70)]
        {
            assert_eq!(
                curve(name).unwrap().split(['+', '-']).filter(|term| !term.is_empty()).count(),
                expected
            );
        }
    }
}
