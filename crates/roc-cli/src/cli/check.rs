//! `roc check`.

use super::args::CheckArgs;
use super::inquiry::Inquiry;
use super::text::{Table, roughly};
use super::{Answer, Result};
use coefficients::{Check, Sums, Verdict};
use continuation::Label;
use rayon::prelude::*;
use serde_json::json;

/// A branch, the ring claimed for it, and what its coefficients say.
pub(super) type Checked = (Label, Option<usize>, Check);

/// Checks each chosen branch against its computed ring, or against `ring`.
pub(super) fn compute(
    inquiry: &Inquiry,
    ring: Option<usize>,
    max_terms: usize,
) -> Result<Vec<Checked>> {
    let claims: Vec<(Label, Option<usize>)> = match ring {
        Some(_) => inquiry.branches()?.iter().map(|choice| (choice.label, ring)).collect(),
        None => inquiry
            .decided_branches()?
            .iter()
            .map(|(choice, branch)| {
                (choice.label, branch.radius.circle().map(|circle| circle.ring))
            })
            .collect(),
    };
    let (pipeline, set, basis) = (&inquiry.pipeline, inquiry.set()?, inquiry.basis()?);
    let check = |&(label, ring): &(Label, Option<usize>)| {
        Ok((label, ring, pipeline.check(set, basis, label.index, ring, max_terms)?))
    };
    inquiry.blaming_input(claims.par_iter().map(check).collect())
}

fn word(value: impl serde::Serialize) -> String {
    json!(value).as_str().unwrap_or_default().into()
}

pub(super) fn table(checks: &[Checked]) -> Table {
    let mut table = Table::new(&[
        "branch",
        "ring",
        "radius",
        "root test",
        "terms",
        "inside",
        "outside",
        "max error",
        "verdict",
    ]);
    let sums = |sums: &Option<Sums>| {
        sums.as_ref()
            .map(|sums| format!("{} at {}", word(sums.behaviour), roughly(sums.distance, 5)))
            .unwrap_or_default()
    };
    for (label, ring, check) in checks {
        table.rows.push(vec![
            label.to_string(),
            ring.map(|ring| ring.to_string()).unwrap_or_default(),
            check.claimed.map_or("inf".into(), |radius| roughly(radius, 5)),
            check.root_test.map(|radius| roughly(radius, 5)).unwrap_or_default(),
            check.terms.to_string(),
            sums(&check.inside),
            sums(&check.outside),
            check.max_error.map(|error| roughly(error, 2)).unwrap_or_default(),
            word(check.verdict),
        ]);
    }
    table.without_empty_columns()
}

pub(super) fn run(inquiry: &Inquiry, args: &CheckArgs) -> Result<Answer> {
    let checks = compute(inquiry, args.ring, args.max_terms)?;
    let answer: Answer = if inquiry.global.json {
        let sums = |sums: &Option<Sums>| {
            sums.as_ref().map(|sums| json!({ "distance": roughly(sums.distance, 10), "behaviour": sums.behaviour }))
        };
        let branches = checks.iter().map(|(label, ring, check)| {
            json!({ "label": label.to_string(), "ring": ring, "radius": check.claimed.map_or("inf".into(), |radius| roughly(radius, 5)), "verdict": check.verdict,
                    "terms": check.terms, "inside": sums(&check.inside), "outside": sums(&check.outside), "certified": false,
                    "root_test": check.root_test.map(|radius| roughly(radius, 6)), "max_error": check.max_error.map(|error| roughly(error, 2)) })
        });
        inquiry.document(json!({ "branches": branches.collect::<Vec<_>>() })).into()
    } else {
        format!("{}{}\nThese tests are evidence, not proof.\n", inquiry.heading(), table(&checks))
            .into()
    };
    let contradicted: Vec<String> = checks
        .iter()
        .filter(|each| each.2.verdict == Verdict::Contradicted)
        .map(|each| each.0.to_string())
        .collect();
    let shortfall = (!contradicted.is_empty()).then(|| {
        (1, format!("the coefficients contradict the radius of {}", contradicted.join(", ")))
    });
    Ok(Answer { shortfall, ..answer })
}
