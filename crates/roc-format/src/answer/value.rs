//! The value of each branch at a point.

use super::numbers::{Enclosure, Size, as_text};
use coefficients::Truncation;
use continuation::{Label, Value};
use mpcore::{Gaussian, Mag};
use serde::{Serialize, Serializer};
use serde_json::json;

/// The digits of a singular point that a path passes.
const PASSED_DIGITS: u32 = 15;
/// The digits of the error of a partial sum.
const ERROR_DIGITS: u32 = 3;

/// The point, the path and the accuracy of an evaluation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValueOptions {
    /// The point, in the z plane.
    pub to: Gaussian,
    /// The corners of the path from the centre; none for a straight line.
    pub via: Vec<Gaussian>,
    /// The path leaves the centre with the chosen root of the local variable times exp(2πi·`sheet`/cycle).
    pub sheet: i32,
    /// The error for which the terms of the series are counted; by default one unit in the last digit.
    pub error: Option<Gaussian>,
    /// The correct significant digits wanted.
    pub digits: u32,
}

impl ValueOptions {
    /// The options for a straight path to `to`, with `digits` significant digits.
    pub fn new(to: Gaussian, digits: u32) -> Self {
        Self { to, via: Vec::new(), sheet: 0, error: None, digits }
    }

    #[doc(hidden)]
    pub fn path(&self) -> Vec<Gaussian> {
        self.via.iter().chain([&self.to]).cloned().collect()
    }
}

/// The value of each chosen branch at the end of a path.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ValueAnswer {
    /// The corners of the path after the centre, then its end.
    pub path: Vec<Gaussian>,
    /// The branches, in the order of their labels.
    pub branches: Vec<BranchValue>,
}

/// One branch at the end of a path.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BranchValue {
    /// The label of the branch.
    #[serde(serialize_with = "as_text")]
    pub label: Label,
    cycle: u32,
    /// Its value, or why it has none along this path.
    #[serde(flatten, serialize_with = "or_refusal")]
    pub outcome: Result<Evaluation, String>,
}

/// A value, and how it was reached.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The sheet on which the path leaves the centre.
    pub sheet: i64,
    /// The value.
    pub value: Enclosure,
    /// Whether the value is proved.
    pub certified: bool,
    /// Whether the point is inside the disc of convergence; `None` if it cannot be separated from the circle.
    pub inside: Option<bool>,
    /// How many terms of the series approximate the value. This is given only for a straight path inside the disc.
    pub truncation: Option<TermsNeeded>,
    /// The singular points that lie on the path. The sheet is single-valued at each of them.
    pub passes: Vec<Enclosure>,
}

/// How many terms of a series come within an error of its value.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TermsNeeded {
    /// The number, counted from the leading term, from which on every partial sum is within the error.
    pub terms: usize,
    /// The error.
    pub error: Size,
    /// Whether the number of terms is proved.
    pub proved: bool,
    /// Whether the number comes from the rate of convergence, and not from the partial sums.
    #[serde(skip)]
    pub estimated: bool,
    /// Whether the number is only proved to be enough, because it was too expensive to lower it by computing
    /// partial sums.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub upper_bound: bool,
}

fn or_refusal<S: Serializer>(
    outcome: &Result<Evaluation, String>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match outcome {
        Ok(evaluation) => evaluation.serialize(serializer),
        Err(refused) => {
            json!({ "value": null, "certified": false, "refused": refused }).serialize(serializer)
        }
    }
}

impl ValueAnswer {
    #[doc(hidden)]
    pub fn new(options: &ValueOptions, outcomes: Vec<(Label, Result<Evaluation, String>)>) -> Self {
        let branch =
            |(label, outcome): (Label, _)| BranchValue { label, cycle: label.cycle, outcome };
        Self { path: options.path(), branches: outcomes.into_iter().map(branch).collect() }
    }
}

impl Evaluation {
    /// `needed` is the number of terms that come within the given error of the value.
    #[doc(hidden)]
    pub fn new(
        value: &Value,
        sheet: i64,
        inside: Option<bool>,
        needed: Option<(Truncation, Mag)>,
        digits: u32,
    ) -> Self {
        let truncation = needed.map(|(needed, error)| TermsNeeded {
            terms: needed.terms,
            error: Size::new(error, ERROR_DIGITS),
            proved: needed.proved && value.proved,
            estimated: !needed.proved,
            upper_bound: needed.proved && !needed.summed,
        });
        Self {
            sheet,
            value: Enclosure::new(&value.value, digits),
            certified: value.proved,
            inside,
            truncation,
            passes: value.passed.iter().map(|point| Enclosure::new(point, PASSED_DIGITS)).collect(),
        }
    }
}
