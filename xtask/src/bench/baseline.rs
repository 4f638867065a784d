//! The baseline: PARI/GP for the squarefree discriminant, then MPSolve for its roots to 30 digits.
//!
//! Like roc, each program is timed as a whole process and may use every core. Which of MPSolve's
//! two algorithms is faster depends on the polynomial, so both are run and the faster one counts.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::{Job, Measurement, Race};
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
pub const GP_FLAGS: [&str; 10] =
    ["-q", "-f", "-s", "256M", "-D", "parisizemax=8G", "-D", "threadsizemax=2G", "-D", "recover=0"];

/// The characteristic polynomial in `w` of a matrix in nested lists, with integer coefficients.
pub fn characteristic_polynomial(matrix: &str, scratch: &Path) -> Result<String> {
    setup::require(&[setup::PARI])?;
    let script = scratch.join("charpoly.gp");
    let rows = matrix.replace('\n', "");
    let definition = format!("w; z;\nf = charpoly(matconcat({rows}~), w);");
    fs::write(&script, format!("{definition}\nprint(f / content(content(f)));\nquit\n"))?;
    let output = process::capture(Command::new("gp").args(GP_FLAGS).arg(&script))?;
    Ok(String::from_utf8(output.stdout)?.trim().into())
}

/// Times `roc` and the baseline in turn on `curve`. Returns roc's measurement and the baseline's
/// time.
pub fn race_against(roc: Job, curve: &str, scratch: &Path) -> Result<(Measurement, f64)> {
    setup::require(&[setup::PARI, setup::MPSOLVE])?;
    let [script, polynomial] = ["baseline.gp", "baseline.pol"].map(|name| scratch.join(name));
    // Naming w first makes it the main variable, which saves PARI a reordering.
    fs::write(&script, format!("w; z;\nf = {curve};{SCRIPT}"))?;

    let mut race = Race::default();
    race.enter(roc)?;
    let coefficients = race.enter(Job::new("PARI/GP", "gp", &GP_FLAGS).argument(&script))?;
    let degree = count_lines(&coefficients).saturating_sub(HEADER_LINES + 1);
    ensure!(degree > 0, "PARI/GP printed no polynomial");
    fs::write(&polynomial, coefficients)?;
    for (label, algorithm) in [("MPSolve, secular", "-as"), ("MPSolve, unisolve", "-au")] {
        let mpsolve = Job::new(label, "mpsolve", &[algorithm, "-Ga", "-o30", "-Ob"]);
        let found = count_lines(&race.enter(mpsolve.argument(&polynomial))?);
        ensure!(found == degree, "{label} found {found} of {degree} roots");
    }
    let [roc, pari, secular, unisolve] = race.finish()?;
    println!("  {degree} singular points");
    Ok((roc, pari.seconds + secular.seconds.min(unisolve.seconds)))
}

fn count_lines(text: &[u8]) -> usize {
    text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()).count()
}
