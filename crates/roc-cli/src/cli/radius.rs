//! `roc radius`.

use super::args::{Method, RadiusArgs};
use super::inquiry::Inquiry;
use super::text::{Table, complex_json, limit_text, merged, real_json, rounded_down, status};
use super::{Answer, Failure, Result, UNDECIDED, diagnostics, verify};
use continuation::{BranchRadius, Kind, Radius};
use mpcore::{Budget, Centre, Error, Mag};
use newton_polygon::Basis;
use serde_json::{Value, json};
use std::path::Path;
use std::time::Duration;

pub(super) fn run(inquiry: &Inquiry, args: &RadiusArgs) -> Result<Answer> {
    let digits = inquiry.digits(15);
    let written = args.certificate.as_ref().map_or(Ok(()), |path| certify(inquiry, path, digits));
    let (branches, mut undecided) = match written.and_then(|()| refined(inquiry, digits)) {
        Err(Failure::Mathematics(error @ Error::Undecided(..))) => {
            return Ok(nothing_settled(inquiry, &error));
        }
        result => result?,
    };
    for branch in &branches {
        if let Radius::Undecided { reason, .. } = &branch.radius {
            undecided.get_or_insert(format!("undecided: the radius of {}: {reason}", branch.label));
        }
    }
    if let Some(agreement) =
        branches.iter().filter_map(|branch| branch.radius.circle()?.agree_to_digits).min()
    {
        inquiry.note(format!("some singular points were put on one ring because their distances agree to {agreement} digits; only the radii are proved, not the rings or which points limit them"));
    }
    let basis = inquiry.basis()?;
    let answer = if inquiry.global.json {
        let method = if inquiry.question.method == Method::Paper { "paper" } else { "certified" };
        let mut body = json!({ "method": method, "branches": branches.iter().map(|branch| branch_json(branch, basis, digits)).collect::<Vec<_>>() });
        if let Some(reason) = &undecided {
            body["undecided"] = json!(reason);
        }
        if args.diagnostics {
            body["diagnostics"] = diagnostics::document(inquiry)?;
        }
        Answer::from(inquiry.document(body))
    } else {
        if inquiry.centre == Centre::Infinity {
            inquiry.note(format!(
                "a radius r is in 1/{0}: the series converges for |{0}| > 1/r",
                inquiry.input.independent
            ));
        }
        let more = if args.diagnostics { diagnostics::text(inquiry)? } else { String::new() };
        format!(
            "{}{}{more}",
            inquiry.heading(),
            table(&branches, Some((basis, &inquiry.local_variable())), digits)
        )
        .into()
    };
    Ok(Answer { shortfall: undecided.map(|reason| (UNDECIDED, reason)), ..answer })
}

/// Writes the certificate of the chosen branches.
fn certify(inquiry: &Inquiry, path: &Path, digits: u32) -> Result<()> {
    if inquiry.question.method == Method::Paper {
        return Err(Failure::Input(
            "--method paper proves nothing, so it has no --certificate".into(),
        ));
    }
    let mut certificate = inquiry.certify(digits)?;
    let labels: Vec<String> =
        inquiry.branches()?.iter().map(|choice| choice.label.to_string()).collect();
    certificate.retain(|label| labels.iter().any(|chosen| chosen == label));
    verify::write(&certificate, path)
}

/// Whether the ring and the limiting points are proved, and not just the radius.
pub(super) fn is_all_proved(branch: &BranchRadius) -> bool {
    branch.certified && branch.radius.circle().is_none_or(|circle| circle.agree_to_digits.is_none())
}

/// The word for how much of a branch's row is proved.
pub(super) fn branch_status(branch: &BranchRadius) -> &'static str {
    if branch.certified && !is_all_proved(branch) {
        "only the radius proved"
    } else {
        status(branch.certified)
    }
}

/// The chosen branches to `digits`; or to fewer, and why.
pub(super) fn refined(
    inquiry: &Inquiry,
    digits: u32,
) -> Result<(Vec<BranchRadius>, Option<String>)> {
    let mut radii = inquiry.radii()?.clone();
    radii.branches =
        inquiry.branches_with_radii()?.into_iter().map(|(_, branch)| branch.clone()).collect();
    match inquiry.pipeline.refine(&radii, inquiry.set()?, digits) {
        Ok(refined) => Ok((refined.branches, None)),
        Err(error @ Error::Undecided(..)) => Ok((radii.branches, Some(error.to_string()))),
        Err(other) => Err(other.into()),
    }
}

/// The answer when the budget ran out before the branches were known: one bound for them all.
fn nothing_settled(inquiry: &Inquiry, error: &Error) -> Answer {
    let grace = Budget::default().with_timeout(Duration::from_secs(2));
    let bound = match inquiry.known_set() {
        Some(set) => set.rings().first().map_or(Mag::INFINITY, |ring| ring.distance.lower()),
        None => singularities::clearance(&inquiry.input.curve, &inquiry.centre, &grace)
            .unwrap_or(Mag::ZERO),
    };
    let answer: Answer = if inquiry.global.json {
        inquiry.document(json!({ "branches": [], "undecided": error.to_string(), "lower_bound": rounded_down(bound) })).into()
    } else {
        format!(
            "{}No branch is settled. Every radius is proved to be at least {}.\n",
            inquiry.heading(),
            rounded_down(bound)
        )
        .into()
    };
    Answer { shortfall: Some((UNDECIDED, error.to_string())), ..answer }
}

fn branch_json(branch: &BranchRadius, basis: &Basis, digits: u32) -> Value {
    let BranchRadius { label, radius, certified, .. } = branch;
    let exponent = basis.branches()[label.index].leading_exponent().to_string();
    let name = json!({ "label": label.to_string(), "cycle": label.cycle, "order": label.order, "leading_exponent": exponent });
    let open = json!({ "radius": "inf", "exact": null, "ring": null, "certified": is_all_proved(branch),
                       "radius_certified": certified, "limited_by": [] });
    let details = match radius {
        Radius::Finite(circle) => {
            let points = circle.limited_by.iter().map(|limit| {
                merged(
                    complex_json(&limit.point, digits),
                    json!({ "kind": limit.kind, "number": limit.index + 1 }),
                )
            });
            json!({ "radius": real_json(&circle.radius, digits), "exact": circle.exact, "ring": circle.ring,
                    "limited_by": points.collect::<Vec<_>>(), "ring_agrees_to_digits": circle.agree_to_digits })
        }
        Radius::Undecided { at_least, reason, .. } => {
            json!({ "radius": null, "certified": false, "radius_certified": false, "lower_bound": rounded_down(*at_least), "undecided": reason })
        }
        _ => json!({}),
    };
    merged(merged(name, open), details)
}

/// A row for each branch, and one more for each further limiting point. With the basis and its
/// local variable, it shows each branch's leading term.
pub(super) fn table(
    branches: &[BranchRadius],
    basis: Option<(&Basis, &str)>,
    digits: u32,
) -> Table {
    let mut table =
        Table::new(&["branch", "starts", "radius", "exactly", "ring", "limited by", "status"]);
    for branch in branches {
        let starts = basis
            .map(|(basis, variable)| basis.branches()[branch.label.index].leading_term(variable, 5))
            .unwrap_or_default();
        let mut row = vec![
            branch.label.to_string(),
            starts,
            "inf".into(),
            String::new(),
            String::new(),
            String::new(),
            branch_status(branch).into(),
        ];
        match &branch.radius {
            Radius::Finite(circle) => {
                (row[2], row[4]) =
                    (circle.radius.decimal(digits).to_string(), circle.ring.to_string());
                row[3] = circle
                    .exact
                    .clone()
                    .filter(|exact| *exact != row[2] && exact.len() <= 60)
                    .unwrap_or_default();
                for limit in &circle.limited_by {
                    row[5] = limit_text(limit.kind == Kind::Pole, &limit.point, digits.min(10));
                    table.rows.push(std::mem::replace(&mut row, vec![String::new(); 7]));
                }
                continue;
            }
            Radius::Undecided { at_least, .. } => {
                (row[2], row[6]) = (format!(">= {}", rounded_down(*at_least)), "undecided".into())
            }
            _ => {}
        }
        table.rows.push(row);
    }
    table.without_empty_columns()
}
