//! The test cases in `testdata/paper.json`: reference values beside what the paper prints.

use anyhow::{Context, Result, ensure};
use bigdecimal::{BigDecimal, Signed, Zero};
use serde::Deserialize;

use crate::answer::{Limit, Point, ten_to};

/// One of the paper's test cases.
#[derive(Deserialize)]
pub struct Case {
    /// `paper-1` to `paper-7`.
    pub name: String,
    /// The curve, as roc reads it.
    pub curve: String,
    /// The centre.
    pub at: String,
    /// Every branch there.
    pub branches: Vec<Reference>,
    /// The paper's continuation table, if it prints one. It ends at its first empty row.
    #[serde(default)]
    pub table: Vec<PrintedRow>,
    /// Misprints in the paper's prose.
    #[serde(default)]
    pub text_misprints: Vec<TextMisprint>,
}

/// The reference values for a branch, computed by an unrelated method.
#[derive(Deserialize)]
pub struct Reference {
    cycle: u32,
    order: u32,
    /// Its radius, to 40 digits.
    pub radius: BigDecimal,
    /// The number of the ring that limits it.
    pub ring: u32,
    /// The points of that ring at which it is singular.
    pub limited_by: Vec<Limit>,
    /// Its row in the paper's table of radii.
    pub printed: PrintedRadius,
}

/// A row of one of the paper's tables of radii.
#[derive(Deserialize)]
pub struct PrintedRadius {
    /// The ring.
    pub ring: u32,
    /// The radius, exactly as it is printed.
    pub radius: String,
    /// The correct radius, if the printed one is wrong.
    pub misprint_for: Option<String>,
}

/// A row of one of the paper's continuation tables.
#[derive(Deserialize)]
pub struct PrintedRow {
    /// The ring.
    pub ring: u32,
    re: String,
    im: String,
    abs: String,
    /// Whether the point is marked as a pole.
    pub pole: bool,
    continues: Vec<String>,
    #[serde(default)]
    misprint_for: Correction,
}

/// The correct values of a row's misprinted cells.
#[derive(Default, Deserialize)]
struct Correction {
    re: Option<String>,
    im: Option<String>,
    continues: Option<Vec<String>>,
}

/// A wrong statement and its correction.
#[derive(Deserialize)]
pub struct TextMisprint {
    /// What the paper says, in short.
    pub printed: String,
    /// The correct statement.
    pub right: String,
}

impl Reference {
    /// The label that roc gives the branch.
    pub fn label(&self) -> String {
        format!("w{}.{}", self.cycle, self.order)
    }
}

impl PrintedRow {
    /// The branches that continue, after any correction.
    pub fn continues(&self) -> &[String] {
        self.misprint_for.continues.as_ref().unwrap_or(&self.continues)
    }

    /// The real and imaginary parts, after any correction.
    pub fn parts(&self) -> [&str; 2] {
        let Correction { re, im, .. } = &self.misprint_for;
        [re.as_ref().unwrap_or(&self.re), im.as_ref().unwrap_or(&self.im)]
    }

    /// Whether this row, after any correction, prints `point` and its modulus.
    pub fn prints(&self, point: &Point) -> bool {
        let [re, im] = self.parts();
        // An imaginary part that is printed as 0 means a real point, and not any value below 1.
        let real = Point { re: point.re.clone(), im: BigDecimal::zero() };
        let modulus = (point.re.square() + point.im.square()).sqrt();
        prints(re, &point.re)
            && if im == "0" { real.is_near(point, 12) } else { prints(im, &point.im) }
            && modulus.is_some_and(|modulus| prints(&self.abs, &modulus))
    }

    /// What the paper prints in place of the right values, if they differ.
    pub fn misprint(&self) -> Option<String> {
        let right = &self.misprint_for;
        let point = (right.re.is_some() || right.im.is_some())
            .then(|| format!("({}, {})", self.re, self.im));
        point.or_else(|| right.continues.as_ref().map(|_| self.continues.join(" ")))
    }
}

/// Whether `printed` is `value` rounded or truncated. The paper does both.
pub fn prints(printed: &str, value: &BigDecimal) -> bool {
    printed.parse::<BigDecimal>().is_ok_and(|printed| {
        let unit = ten_to(-printed.fractional_digit_count());
        let excess = value.abs() - printed.abs();
        printed.is_negative() == value.is_negative() && -unit.half() <= excess && excess < unit
    })
}

/// The cases named `3` or `paper-3`, in the paper's order; all of them if none is named.
pub fn cases(names: &[String]) -> Result<Vec<Case>> {
    let bytes = std::fs::read(crate::workspace::root().join("testdata/paper.json"))
        .context("cannot read testdata/paper.json")?;
    let mut cases: Vec<Case> =
        serde_json::from_slice(&bytes).context("testdata/paper.json is malformed")?;
    let is_called =
        |case: &Case, name: &str| case.name == name || case.name == format!("paper-{name}");
    for name in names {
        let known = cases.iter().any(|case| is_called(case, name));
        let last = cases.len();
        let choices = format!("1 to {last}, or paper-1 to paper-{last}");
        ensure!(known, "there is no test case {name:?}; name them {choices}");
    }
    cases.retain(|case| names.is_empty() || names.iter().any(|name| is_called(case, name)));
    Ok(cases)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_may_be_rounded_or_truncated_and_nothing_else() {
        let value = "-4.7979e26".parse().unwrap();
        for printed in ["-4.79e26", "-4.80e26", "-4.8e26"] {
            assert!(prints(printed, &value), "{printed}");
        }
        for printed in ["-4.97e26", "-4.78e26", "-4.81e26", "4.79e26", "-4.79e25", "-4.800e26", "x"]
        {
            assert!(!prints(printed, &value), "{printed}");
        }
    }

    #[test]
    fn the_paper_agrees_with_the_reference_exactly_where_no_misprint_is_recorded() {
        let branches: Vec<_> =
            cases(&[]).unwrap().into_iter().flat_map(|case| case.branches).collect();
        assert_eq!(branches.len(), 52);
        for Reference { radius, ring, printed, .. } in &branches {
            assert_eq!(printed.ring, *ring);
            assert_eq!(prints(&printed.radius, radius), printed.misprint_for.is_none(), "{radius}");
            assert!(printed.misprint_for.iter().all(|right| prints(right, radius)));
        }
    }

    #[test]
    fn cases_go_by_either_name() {
        let chosen = cases(&["paper-7".into(), "3".into()]).unwrap();
        assert_eq!(
            chosen.iter().map(|case| &case.name).collect::<Vec<_>>(),
            ["paper-3", "paper-7"]
        );
        assert!(cases(&["8".into()]).is_err());
    }
}
