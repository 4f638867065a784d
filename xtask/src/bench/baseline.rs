//! The baseline: PARI/GP for the squarefree discriminant, then MPSolve for its roots to 30 digits.
//!
//! Like roc, each program is timed as a whole process and may use every core. Which of MPSolve's
//! two algorithms is faster depends on the polynomial, so both are run and the faster one counts.

use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::{Job, Mode, race};
use super::subject::Bench;
use crate::{process, setup};

/// The PARI/GP script that follows the definition of `f`. It prints the polynomial of the singular
/// points in MPSolve's format.
const SCRIPT: &str = r#"
f /= content(content(f));
D = poldisc(f, w) * pollead(f, w);
D /= z^valuation(D, z);
D /= gcd(D, deriv(D, z));
D /= content(D);
print("Dense;\nInteger;\nReal;\nMonomial;\nDegree=", poldegree(D, z), ";");
for(k = 0, poldegree(D, z), print(polcoef(D, k, z)));
quit
"#;

/// The number of lines that [`SCRIPT`] prints before the coefficients.
const HEADER_LINES: usize = 5;

/// PARI/GP's flags. The stack is large from the start, since each enlargement restarts the
/// computation.
const GP_FLAGS: [&str; 10] =
    ["-q", "-f", "-s", "256M", "-D", "parisizemax=8G", "-D", "threadsizemax=2G", "-D", "recover=0"];

/// The command that runs this script in PARI/GP.
pub fn gp(bench: &Bench, script: &str) -> Result<Command> {
    setup::require(&[setup::PARI])?;
    Ok(process::command("gp", &[&GP_FLAGS[..], &[&bench.file("script.gp", script)?]].concat()))
}

/// The characteristic polynomial in `w` of a matrix in nested lists, with integer coefficients.
pub fn characteristic_polynomial(bench: &Bench, matrix: &str) -> Result<String> {
    let definition = format!("w; z;\nf = charpoly(matconcat({}~), w);", matrix.replace('\n', ""));
    let script = format!("{definition}\nprint(f / content(content(f)));\nquit\n");
    process::text(&mut gp(bench, &script)?)
}

/// Times `roc` and the baseline in turn on `curve`. Returns roc's job and the baseline's time.
pub fn race_against(bench: &Bench, roc: Job, curve: &str) -> Result<(Job, f64)> {
    setup::require(&[setup::PARI, setup::MPSOLVE])?;
    let count_lines = |job: &Job| job.output.lines().filter(|line| !line.is_empty()).count();
    // Naming w first makes it the main variable, which saves PARI a reordering.
    let script = format!("w; z;\nf = {curve};{SCRIPT}");
    let pari = Job::start("PARI/GP", gp(bench, &script)?, Mode::Plain)?;
    let degree = count_lines(&pari).saturating_sub(HEADER_LINES + 1);
    ensure!(degree > 0, "PARI/GP printed no polynomial");
    let polynomial = bench.file("baseline.pol", &pari.output)?;
    let mpsolve = |label, algorithm| {
        let command = process::command("mpsolve", &[algorithm, "-Ga", "-o30", "-Ob", &polynomial]);
        let job = Job::start(label, command, Mode::Plain)?;
        let found = count_lines(&job);
        ensure!(found == degree, "{label} found {found} of {degree} roots");
        Ok(job)
    };
    let [roc, pari, secular, unisolve] = race([
        roc,
        pari,
        mpsolve("MPSolve, secular", "-as")?,
        mpsolve("MPSolve, unisolve", "-au")?,
    ])?;
    println!("  {degree} singular points");
    Ok((roc, pari.seconds + secular.seconds.min(unisolve.seconds)))
}
