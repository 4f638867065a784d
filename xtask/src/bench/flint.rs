//! The program that `roc series` is compared with: `flint_lift.py`, which uses python-flint.

use std::process::Command;

use anyhow::{Context, Result};
use bigdecimal::BigDecimal;
use serde::Deserialize;

use super::measure::{Job, Mode};
use crate::answer::ten_to;
use crate::{process, python, workspace};

/// Starts the job that expands the four branches of test case 1 with FLINT, at the least precision that
/// proves `digits` digits.
pub fn lift(terms: &str, digits: &str) -> Result<Job> {
    let python = python::environment()?;
    let script = workspace::root().join("xtask").join("flint_lift.py");
    println!("  finding the precision that FLINT needs, which is not timed");
    let bits = process::text(Command::new(&python).arg(&script).args(["search", terms, digits]))?;
    println!("  bits for each branch: {bits}");
    let mut command = process::command(python, &[script]);
    command.args(["lift", terms, digits]).args(bits.split_whitespace());
    Job::start("FLINT, the lifts alone", command, Mode::TimesItself)
}

/// How many coefficients printed by `roc series --json` fall short of the accuracy asked of FLINT.
///
/// As in the test cases, a relative error bound of 1e-28 counts as 30 digits. A coefficient that
/// may be zero has no digits to count.
pub fn short_of_digits(json: &[u8]) -> Result<usize> {
    #[derive(Deserialize)]
    struct Series {
        branches: Vec<Branch>,
    }
    #[derive(Deserialize)]
    struct Branch {
        terms: Vec<Term>,
    }
    #[derive(Deserialize)]
    struct Term {
        re: BigDecimal,
        im: BigDecimal,
        rad: BigDecimal,
    }
    let series: Series =
        serde_json::from_slice(json).context("cannot read the JSON of `roc series`")?;
    let is_short = |term: &&Term| {
        let size = term.re.abs().max(term.im.abs());
        term.rad < size && term.rad > size * ten_to(-28)
    };
    Ok(series.branches.iter().flat_map(|branch| &branch.terms).filter(is_short).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_coefficient_needs_its_own_digits() {
        let json = br#"{"branches": [{"terms": [
            {"re": "0", "im": "2", "rad": "1e-30"},
            {"re": "0", "im": "0", "rad": "1e-40"},
            {"re": "1e-20", "im": "0", "rad": "1e-30"}]}]}"#;
        assert_eq!(short_of_digits(json).unwrap(), 1);
    }
}
