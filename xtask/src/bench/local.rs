//! The rows of `--method local`, each of which finds the radius of one eigenvalue of a large
//! matrix, starting from the matrix as text.

use anyhow::{Result, bail, ensure};
use bigdecimal::BigDecimal;

use super::inputs;
use super::measure::race;
use super::subject::{Bench, DIAGNOSTICS, require_proof};
use super::target::Target;
use crate::answer::{Radius, ten_to};

/// Times the eigenvalue of this row. A time counts only if the radius is proved and has the known
/// digits.
///
/// The known radii of Mathieu's matrix are those of the default method at size 30, where these
/// eigenvalues have converged. The others come from a floating-point Rayleigh-Schrödinger series,
/// refined at the point where the eigenvalues collide.
pub fn level(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let (matrix, branch, radius, seconds, bytes) = match name {
        "local-mathieu-0" => ("mathieu-100", "0", "1.468768613785142", 5.0, None),
        "local-mathieu-100" => ("mathieu-100", "100", "47.80596570259757", 15.0, None),
        "local-symmetric-50" => ("symmetric-50", "~0", "0.675655470411", 10.0, None),
        "local-symmetric-80" => ("symmetric-80", "~0", "0.932118941069", 60.0, Some(1e9)),
        _ => bail!("there is no row called {name}"),
    };
    let file = bench.file(&inputs::matrix(matrix)?)?;
    let arguments = ["radius", "--file", &file, "--branch", branch, "--method", "local"];
    let [roc] = race([bench.roc("roc", &arguments).first_run_flags(DIAGNOSTICS)])?;
    let answer = require_proof("roc", &roc)?;
    let [branch] = &answer.branches[..] else { bail!("the answer must have exactly one branch") };
    let found = branch.radius.show(radius.len() as u64);
    ensure!(has_digits(&branch.radius, &radius.parse()?), "the radius is {found}, not {radius}");
    Ok(Target::time(name, roc.seconds, seconds).with_memory(name, &roc, bytes))
}

/// Whether the enclosure comes within a unit of the last digit of `known`.
fn has_digits(radius: &Radius, known: &BigDecimal) -> bool {
    let Radius::Finite { mid, rad } = radius else { return false };
    (mid - known).abs() <= rad + ten_to(-known.fractional_digit_count())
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
}
