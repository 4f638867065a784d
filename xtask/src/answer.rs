//! What `roc radius --json --diagnostics` prints.

use anyhow::{Context, Result};
use bigdecimal::{BigDecimal, Signed};
use serde::Deserialize;

use crate::table;

/// The whole document.
#[derive(Deserialize)]
pub struct Answer {
    /// Every branch at the centre.
    pub branches: Vec<Branch>,
    /// The timings and the continuation table.
    pub diagnostics: Diagnostics,
}

/// One branch and what limits its radius.
#[derive(Deserialize)]
pub struct Branch {
    /// `w<cycle>.<order>`.
    pub label: String,
    /// Its radius of convergence.
    pub radius: Radius,
    /// The number of the ring that limits it, if any does.
    pub ring: Option<u32>,
    /// Whether the radius is proved.
    pub certified: bool,
    /// The points of that ring at which it is singular.
    pub limited_by: Vec<Limit>,
}

/// A radius of convergence.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Radius {
    /// Within `rad` of `mid`.
    Finite {
        /// The approximation.
        mid: BigDecimal,
        /// The bound on its error.
        rad: BigDecimal,
    },
    /// `"inf"`.
    Infinite(String),
}

/// A point of the z plane.
#[derive(Deserialize)]
pub struct Point {
    /// The real part.
    pub re: BigDecimal,
    /// The imaginary part.
    pub im: BigDecimal,
}

/// A point that limits the radius of a branch.
#[derive(Deserialize)]
pub struct Limit {
    /// Where it is.
    #[serde(flatten)]
    pub point: Point,
    /// `branch-point` or `pole`.
    pub kind: String,
}

/// The part that `--diagnostics` adds.
#[derive(Deserialize)]
pub struct Diagnostics {
    /// The stages that ran.
    pub stages: Vec<Stage>,
    /// The singular points visited, by ring.
    pub continuation: Vec<Row>,
}

/// The time of one stage.
#[derive(Deserialize)]
pub struct Stage {
    stage: String,
    seconds: f64,
}

/// One row of a continuation table.
#[derive(Deserialize)]
pub struct Row {
    /// The ring of the point.
    pub ring: u32,
    /// The singular point.
    #[serde(flatten)]
    pub point: Point,
    /// Whether the leading coefficient vanishes there.
    pub pole: bool,
    /// The branches that are limited neither by this point nor by that of an earlier row.
    pub continues: Vec<String>,
}

impl Answer {
    /// Reads roc's standard output.
    pub fn parse(json: &[u8]) -> Result<Self> {
        serde_json::from_slice(json).context("cannot read the JSON of `roc radius`")
    }

    /// The branch with this label.
    pub fn branch(&self, label: &str) -> Option<&Branch> {
        self.branches.iter().find(|branch| branch.label == label)
    }

    /// The time of each stage, on one line.
    pub fn stage_times(&self) -> String {
        let time = |stage: &Stage| format!("{} {}", stage.stage, table::seconds(stage.seconds));
        self.diagnostics.stages.iter().map(time).collect::<Vec<_>>().join(", ")
    }
}

impl Radius {
    /// The radius to `digits` significant digits.
    pub fn show(&self, digits: u64) -> String {
        match self {
            Self::Finite { mid, .. } => mid.with_prec(digits).to_scientific_notation(),
            Self::Infinite(word) => word.clone(),
        }
    }
}

impl Point {
    /// Whether the two agree to about `digits` significant digits.
    pub fn is_near(&self, other: &Self, digits: i64) -> bool {
        let distance = (&self.re - &other.re).abs() + (&self.im - &other.im).abs();
        distance <= (self.re.abs() + self.im.abs()) * ten_to(-digits)
    }

    /// The point to six significant digits.
    pub fn show(&self) -> String {
        let [re, im] = [&self.re, &self.im].map(|part| {
            // `with_prec` rounds only positive numbers, and truncates the others.
            let size = part.abs().with_prec(6).normalized().to_scientific_notation();
            format!("{}{}", if part.is_negative() { "-" } else { "" }, size.trim_end_matches("e0"))
        });
        format!("({re}, {im})")
    }
}

/// 10^`power`, exactly.
pub fn ten_to(power: i64) -> BigDecimal {
    BigDecimal::new(1.into(), -power)
}
