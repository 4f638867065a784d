//! Where computed answers differ from the reference, from the paper and from each other.

use std::collections::BTreeSet;

use super::Run;
use crate::answer::{Answer, Branch, Limit, Radius, Row, ten_to};
use crate::paper::{self, Case, Reference};

/// The digits to which a limiting point must match the reference. Thirty are requested.
const LIMIT_DIGITS: i64 = 25;

/// The digits to which a row of a continuation table must match a point to be identified with it.
const ROW_DIGITS: i64 = 12;

/// One line for each disagreement.
pub fn mismatches(case: &Case, runs: &[Run]) -> Vec<String> {
    let mut found = Vec::new();
    for Run { method, answer, .. } in runs {
        let rows = &answer.diagnostics.continuation;
        let own = [
            branches(case, answer, *method == "certified"),
            sweep(case, rows),
            printed_table(case, rows),
        ];
        found.extend(own.iter().flatten().map(|mismatch| format!("{method}: {mismatch}")));
    }
    if let [first, second] = runs {
        for one in &first.answer.branches {
            if second.answer.branch(&one.label).is_some_and(|other| !agree(one, other)) {
                found.push(format!("the methods disagree on {}", one.label));
            }
        }
    }
    found
}

fn agree(one: &Branch, other: &Branch) -> bool {
    let overlap = match (&one.radius, &other.radius) {
        (Radius::Finite { mid: a, rad: r }, Radius::Finite { mid: b, rad: s }) => {
            (a - b).abs() <= r + s
        }
        (Radius::Infinite(_), Radius::Infinite(_)) => true,
        _ => false,
    };
    overlap && one.ring == other.ring
}

fn branches(case: &Case, answer: &Answer, must_be_certified: bool) -> Vec<String> {
    let mut found = Vec::new();
    if answer.branches.len() != case.branches.len() {
        found.push(format!("{} branches, expected {}", answer.branches.len(), case.branches.len()));
    }
    for reference in &case.branches {
        let label = reference.label();
        let Some(computed) = answer.branch(&label) else {
            found.push(format!("{label} is missing"));
            continue;
        };
        found.extend(
            branch(reference, computed).iter().map(|mismatch| format!("{label} {mismatch}")),
        );
        if must_be_certified && !computed.certified {
            found.push(format!("{label} is not certified"));
        }
    }
    found
}

fn branch(reference: &Reference, computed: &Branch) -> Vec<String> {
    let Reference { radius, ring, limited_by, printed, .. } = reference;
    let mut found = Vec::new();
    match &computed.radius {
        // The reference is itself rounded, to 40 digits.
        Radius::Finite { mid, rad } if (mid - radius).abs() <= rad + radius * ten_to(-38) => {
            if *rad > radius * ten_to(-28) {
                found.push(format!("has the error bound {rad}, too wide for 30 digits"));
            }
            let figure = printed.misprint_for.as_ref().unwrap_or(&printed.radius);
            if !paper::prints(figure, mid) {
                found.push(format!("has radius {mid}, but the paper has {figure}"));
            }
        }
        other => found.push(format!("has radius {}, expected {radius}", other.show(40))),
    }
    if computed.ring != Some(*ring) || computed.ring != Some(printed.ring) {
        let computed = computed.ring.map_or("no ring".into(), |ring| format!("ring {ring}"));
        found
            .push(format!("stops at {computed}, expected {ring} (the paper has {})", printed.ring));
    }
    let is_listed = |limit: &Limit| {
        computed.limited_by.iter().any(|other| {
            limit.kind == other.kind && limit.point.is_near(&other.point, LIMIT_DIGITS)
        })
    };
    if limited_by.len() != computed.limited_by.len() || !limited_by.iter().all(is_listed) {
        let show = |limit: &Limit| format!("{} {}", limit.kind, limit.point.show());
        let [own, expected] = [&computed.limited_by, limited_by]
            .map(|limits| Vec::from_iter(limits.iter().map(show)));
        found.push(format!("is limited by {own:?}, expected {expected:?}"));
    }
    found
}

/// The branches that, according to the reference, continue past all the points of `rows`.
///
/// Within a ring this depends on the order of the points, and the paper's order is not always
/// roc's. The two tables are therefore not compared line by line: each is compared with this
/// function, in its own order.
fn survivors(case: &Case, rows: &[&Row]) -> BTreeSet<String> {
    let is_visited =
        |limit: &Limit| rows.iter().any(|row| limit.point.is_near(&row.point, ROW_DIGITS));
    case.branches
        .iter()
        .filter(|branch| !branch.limited_by.iter().any(is_visited))
        .map(Reference::label)
        .collect()
}

/// Compares the computed continuation table with the reference.
fn sweep(case: &Case, rows: &[Row]) -> Vec<String> {
    let (mut found, mut visited) = (Vec::new(), Vec::new());
    for row in rows {
        visited.push(row);
        let expected = survivors(case, &visited);
        if BTreeSet::from_iter(row.continues.clone()) != expected {
            let (computed, point) = (&row.continues, row.point.show());
            found.push(format!("{computed:?} continue past {point}, expected {expected:?}"));
        }
    }
    if !rows.is_sorted_by_key(|row| row.ring) {
        found.push("the continuation table is not ordered by ring".into());
    }
    for branch in &case.branches {
        for Limit { point, .. } in &branch.limited_by {
            let is_it =
                |row: &Row| row.ring == branch.ring && point.is_near(&row.point, ROW_DIGITS);
            if !rows.iter().any(is_it) {
                let (ring, point, label) = (branch.ring, point.show(), branch.label());
                found.push(format!("ring {ring} has no row for {point}, which limits {label}"));
            }
        }
    }
    found
}

/// Compares the computed continuation table with the paper's.
fn printed_table(case: &Case, rows: &[Row]) -> Vec<String> {
    let Some(last) = case.table.last() else { return Vec::new() };
    let (mut found, mut visited) = (Vec::new(), Vec::new());
    let mut unprinted: Vec<&Row> = rows.iter().collect();
    for (number, printed) in (1..).zip(&case.table) {
        let is_it = |row: &&Row| {
            row.ring == printed.ring && row.pole == printed.pole && printed.prints(&row.point)
        };
        let Some(index) = unprinted.iter().position(is_it) else {
            found.push(format!(
                "no row has the ring, point and pole mark of the paper's row {number}"
            ));
            continue;
        };
        visited.push(unprinted.remove(index));
        let expected = survivors(case, &visited);
        let continues = printed.continues();
        if BTreeSet::from_iter(continues.to_vec()) != expected {
            found.push(format!(
                "{expected:?} continue in the paper's row {number}, not {continues:?}"
            ));
        }
    }
    // The paper stops partway through its last ring.
    for row in unprinted.iter().filter(|row| row.ring != last.ring) {
        found.push(format!("the paper has no row for {} in ring {}", row.point.show(), row.ring));
    }
    found
}
