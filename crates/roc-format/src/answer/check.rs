//! Numerical tests of each radius against the coefficients of its series.

use crate::text::{Column, Table, or_empty, roughly};
use coefficients::{Check, Sums, Verdict};
use continuation::Label;
use mpcore::Mag;
use serde::{Serialize, Serializer};
use serde_json::json;

/// The digits of a radius or a distance.
const DIGITS: u32 = 5;
/// The digits of an error.
const ERROR_DIGITS: u32 = 2;

/// The paper's tests of each chosen branch. They are evidence, never proof.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckAnswer {
    /// The branches, in the order of their labels.
    pub branches: Vec<BranchCheck>,
    /// The distance of the nearest singular point.
    #[serde(skip)]
    pub nearest: Option<Mag>,
}

/// The tests of one branch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BranchCheck {
    /// The label of the branch.
    pub label: Label,
    /// The ring claimed for it; `None` for an infinite radius.
    pub ring: Option<usize>,
    /// The results of the tests.
    pub check: Check,
}

/// The word that JSON uses for a verdict or a behaviour.
fn word(value: impl Serialize) -> String {
    or_empty(serde_json::to_value(value).unwrap_or_default().as_str())
}

impl CheckAnswer {
    #[doc(hidden)]
    pub fn new(checks: Vec<(Label, Option<usize>, Check)>, nearest: Option<Mag>) -> Self {
        let branch = |(label, ring, check)| BranchCheck { label, ring, check };
        Self { branches: checks.into_iter().map(branch).collect(), nearest }
    }

    /// The branches whose radius the coefficients contradict.
    pub fn contradicted(&self) -> Vec<Label> {
        let is_contradicted = |each: &&BranchCheck| each.check.verdict == Verdict::Contradicted;
        self.branches.iter().filter(is_contradicted).map(|each| each.label).collect()
    }

    /// A row for each branch.
    pub fn table(&self) -> Table {
        let trend =
            |sums: &Sums| format!("{} at {}", word(sums.behaviour), roughly(sums.distance, DIGITS));
        let columns: &[Column<BranchCheck>] = &[
            ("branch", &|row| row.label.to_string()),
            ("ring", &|row| or_empty(row.ring)),
            ("radius", &|row| roughly(row.check.claimed.unwrap_or(Mag::INFINITY), DIGITS)),
            ("root test", &|row| or_empty(row.check.root_test.map(|r| roughly(r, DIGITS)))),
            ("terms", &|row| row.check.terms.to_string()),
            ("inside", &|row| or_empty(row.check.inside.as_ref().map(trend))),
            ("outside", &|row| or_empty(row.check.outside.as_ref().map(trend))),
            ("max error", &|row| or_empty(row.check.max_error.map(|e| roughly(e, ERROR_DIGITS)))),
            ("verdict", &|row| word(row.check.verdict)),
        ];
        Table::of(&self.branches, columns).without_empty_columns()
    }
}

/// The JSON omits the samples, which only pictures need.
impl Serialize for BranchCheck {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { label, ring, check } = self;
        let trend = |sums: &Sums| json!({ "distance": roughly(sums.distance, 2 * DIGITS), "behaviour": sums.behaviour });
        let fields = json!({
            "label": label.to_string(),
            "ring": ring,
            "radius": roughly(check.claimed.unwrap_or(Mag::INFINITY), DIGITS),
            "verdict": check.verdict,
            "terms": check.terms,
            "inside": check.inside.as_ref().map(trend),
            "outside": check.outside.as_ref().map(trend),
            "certified": false,
            "root_test": check.root_test.map(|radius| roughly(radius, DIGITS + 1)),
            "max_error": check.max_error.map(|error| roughly(error, ERROR_DIGITS)),
        });
        fields.serialize(serializer)
    }
}
