//! `roc singularities`.

use super::inquiry::Inquiry;
use super::text::{Table, complex_json, count, merged, real_json, roughly};
use super::{Answer, Result, UNDECIDED};
use mpcore::{Ball, Budget, bits_for};
use rayon::prelude::*;
use serde_json::json;
use singularities::{Ring, SingularSet};

/// Each point in the user's plane, and its distance from the centre in the local variable.
fn refined(set: &SingularSet, digits: u32, budget: &Budget) -> mpcore::Result<Vec<(Ball, Ball)>> {
    let bits = bits_for(digits);
    (0..set.points().len()).into_par_iter().map(|index| set.measure(index, bits, budget)).collect()
}

/// A row for each point; `stops` says which branches it stops.
pub(super) fn table(
    set: &SingularSet,
    digits: u32,
    budget: &Budget,
    stops: &dyn Fn(usize) -> Vec<String>,
) -> Result<Table> {
    let mut table =
        Table::new(&["number", "ring", "point", "distance", "order", "poles", "nearest", "stops"]);
    for (index, (place, distance)) in refined(set, digits, budget)?.into_iter().enumerate() {
        let (point, factor) = set.get(index)?;
        let nearest = point.nearest.map_or("the centre".into(), |other| format!("s{}", other + 1));
        table.rows.push(vec![
            format!("s{}", index + 1),
            point.ring.to_string(),
            place.decimal(digits).to_string(),
            distance.decimal(digits).to_string(),
            factor.multiplicity.to_string(),
            if factor.infinite_sheets > 0 {
                count(factor.infinite_sheets, "sheet")
            } else {
                String::new()
            },
            format!("{nearest}, {} away", roughly(point.room, 3)),
            stops(index).join(", "),
        ]);
    }
    Ok(table.without_empty_columns())
}

/// How many points and rings there are, and what is known of the centre and of ties.
pub(super) fn summary(set: &SingularSet) -> String {
    let centre = if set.centre_order() > 0 {
        format!("singular too, of order {}", set.centre_order())
    } else {
        "not singular".into()
    };
    let mut text = format!(
        "{} on {}, proved complete. The centre is {centre}.\n",
        count(set.points().len(), "singular point"),
        count(set.rings().len(), "ring")
    );
    text.extend(open_ties(set).into_iter().map(|tie| tie + "\n"));
    text
}

/// A sentence for each ring that is not proved to be one.
fn open_ties(set: &SingularSet) -> Vec<String> {
    let sentence = |(number, ring): (usize, &Ring)| {
        let digits = ring.agree_to_digits?;
        Some(format!(
            "The distances on ring {number} agree to {digits} digits, but are not proved equal."
        ))
    };
    (1..).zip(set.rings()).filter_map(sentence).collect()
}

pub(super) fn run(inquiry: &Inquiry) -> Result<Answer> {
    let (set, digits) = (inquiry.set()?, inquiry.digits(10));
    let branches =
        if inquiry.question.branch.is_some() { inquiry.decided_branches()? } else { Vec::new() };
    let stops = |index: usize| {
        let limited =
            |branch: &&(_, &continuation::BranchRadius)| {
                branch.1.radius.circle().is_some_and(|circle| {
                    circle.limited_by.iter().any(|limit| limit.index == index)
                })
            };
        branches
            .iter()
            .filter(limited)
            .map(|(_, branch)| branch.label.to_string())
            .collect::<Vec<_>>()
    };
    let answer: Answer = if inquiry.global.json {
        let mut points = Vec::new();
        for (index, (place, distance)) in
            refined(set, digits, &inquiry.budget)?.into_iter().enumerate()
        {
            let (point, factor) = set.get(index)?;
            let facts = json!({ "number": index + 1, "ring": point.ring, "distance": real_json(&distance, digits), "order": factor.multiplicity,
                                "pole": factor.infinite_sheets > 0, "infinite_sheets": factor.infinite_sheets,
                                "nearest": point.nearest.map(|other| other + 1), "nearest_distance": roughly(point.room, 3),
                                "ring_agrees_to_digits": set.rings()[point.ring - 1].agree_to_digits });
            let chosen =
                if branches.is_empty() { json!({}) } else { json!({ "stops": stops(index) }) };
            points.push(merged(merged(complex_json(&place, digits), facts), chosen));
        }
        let doubts = open_ties(set);
        let reason = (!doubts.is_empty()).then(|| doubts.join(" "));
        inquiry.document(json!({ "certified": doubts.is_empty(), "reason": reason, "centre_order": set.centre_order(), "rings": set.rings().len(), "points": points })).into()
    } else {
        let rows = Some(table(set, digits, &inquiry.budget, &stops)?)
            .filter(|table| !table.rows.is_empty());
        format!(
            "{}{}{}",
            inquiry.heading(),
            rows.map(|table| format!("{table}\n")).unwrap_or_default(),
            summary(set)
        )
        .into()
    };
    let undecided = set.rings().iter().position(|ring| ring.undecided);
    Ok(Answer {
        shortfall: undecided.map(|ring| {
            (
                UNDECIDED,
                format!("undecided: whether the points of ring {} are equally far", ring + 1),
            )
        }),
        ..answer
    })
}
