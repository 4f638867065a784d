//! The paper's diagnostics: what was seen at each point and in each polygon, and what it cost.

use super::Result;
use super::inquiry::Inquiry;
use super::text::{Table, complex_json, merged, roughly};
use continuation::{Comparison, Radii, Visit};
use mpcore::{Mag, bits_for};
use newton_polygon::{Basis, Edge, Outcome};
use serde_json::{Value, json};

fn names(radii: &Radii, visit: &Visit) -> Vec<String> {
    visit.continues.iter().map(|&place| radii.branches[place].label.to_string()).collect()
}

fn difference(comparison: &Comparison) -> String {
    roughly((&comparison.integrated - &comparison.actual).upper(), 2)
}

fn dropped_text(dropped: &[Mag]) -> String {
    dropped
        .iter()
        .max()
        .map(|&largest| format!("{}, at most {}", dropped.len(), roughly(largest, 2)))
        .unwrap_or_default()
}

fn dropped_json(dropped: &[Mag]) -> Vec<String> {
    dropped.iter().map(|&size| roughly(size, 2)).collect()
}

/// The continuation table: which branches go on past each singular point.
pub(super) fn continuation_table(inquiry: &Inquiry) -> Result<Table> {
    let (set, radii) = (inquiry.set()?, inquiry.radii()?);
    let mut table = Table::new(&[
        "ring",
        "number",
        "point",
        "distance",
        "pole",
        "residual terms dropped",
        "continues",
    ]);
    for visit in &radii.table {
        let (point, factor) = set.get(visit.point)?;
        table.rows.push(vec![
            point.ring.to_string(),
            format!("s{}", visit.point + 1),
            set.measure(visit.point, 32, &inquiry.budget)?.0.decimal(6).to_string(),
            set.rings()[point.ring - 1].distance.decimal(6).to_string(),
            if factor.infinite_sheets > 0 { "pole" } else { "" }.into(),
            dropped_text(&visit.dropped),
            format!("{{{}}}", names(radii, visit).join(", ")),
        ]);
    }
    Ok(table.without_empty_columns())
}

fn equation(edge: &Edge) -> String {
    let terms = edge
        .segment
        .points
        .iter()
        .zip(&edge.characteristic)
        .map(|((power, _), c)| format!("({c:.6})*x^{power}"));
    terms.collect::<Vec<_>>().join(" + ")
}

/// Each polygon of the recursion, with its characteristic equations and their roots.
pub(super) fn tree_text(basis: &Basis, name: &dyn Fn(usize) -> String) -> String {
    let mut text = format!("normal exponent {}\n", basis.normal_exponent());
    for (number, node) in basis.tree().iter().enumerate() {
        text += &format!(
            "polygon {number}, level {}, orders in steps of 1/{}\n",
            node.depth.saturating_add(1),
            node.ramification
        );
        text.extend(
            node.terminated
                .map(|branch| format!("  the terms so far are exact: {}\n", name(branch))),
        );
        for edge in &node.edges {
            let points: Vec<String> =
                edge.segment.points.iter().map(|point| format!("{point:?}")).collect();
            text += &format!(
                "  side {}, lambda {}, beta {}: {} = 0\n",
                points.join(" "),
                edge.segment.exponent(),
                edge.segment.intercept(),
                equation(edge)
            );
            text.extend(
                edge.separation
                    .map(|gap| format!("    least distance between roots {}\n", roughly(gap, 3))),
            );
            for root in &edge.roots {
                let outcome = match root.outcome {
                    Outcome::Branch(branch) => name(branch),
                    Outcome::Node(below) => {
                        format!("{} times, see polygon {below}", root.multiplicity)
                    }
                    _ => String::new(),
                };
                text += &format!("    root {:.8}: {outcome}\n", root.value);
            }
        }
    }
    text.extend(
        (!basis.dropped().is_empty())
            .then(|| format!("residual terms dropped: {}\n", dropped_text(basis.dropped()))),
    );
    text
}

pub(super) fn tree_json(basis: &Basis) -> Value {
    let edge = |edge: &Edge| {
        let roots = edge.roots.iter().map(|root| {
            merged(
                complex_json(&root.value, 15),
                json!({ "multiplicity": root.multiplicity, "outcome": root.outcome }),
            )
        });
        json!({ "points": edge.segment.points, "lambda": edge.segment.exponent().to_string(), "beta": edge.segment.intercept().to_string(),
                "characteristic": edge.characteristic.iter().map(|c| complex_json(c, 15)).collect::<Vec<_>>(),
                "root_separation": edge.separation.map(|gap| roughly(gap, 3)), "roots": roots.collect::<Vec<_>>() })
    };
    let nodes = basis.tree().iter().map(|node| {
        json!({ "depth": node.depth, "ramification": node.ramification, "support": node.support, "sides": node.edges.iter().map(edge).collect::<Vec<_>>() })
    });
    json!({ "normal_exponent": basis.normal_exponent(), "polygons": nodes.collect::<Vec<_>>(), "dropped": dropped_json(basis.dropped()) })
}

pub(super) fn text(inquiry: &Inquiry) -> Result<String> {
    let (radii, basis) = (inquiry.radii()?, inquiry.basis()?);
    let mut text = format!("\nContinuation\n{}", continuation_table(inquiry)?);
    let mut integration =
        Table::new(&["point", "branch", "actual", "integrated", "difference", "tolerance"]);
    for (visit, each) in
        radii.table.iter().flat_map(|visit| visit.comparisons.iter().map(move |each| (visit, each)))
    {
        let (point, label) =
            (format!("s{}", visit.point + 1), radii.branches[each.branch].label.to_string());
        integration.rows.push(vec![
            point,
            label,
            format!("{:.7}", each.actual),
            format!("{:.7}", each.integrated),
            difference(each),
            roughly(each.tolerance, 2),
        ]);
    }
    text.extend((!integration.rows.is_empty()).then(|| format!("\nIntegration\n{integration}")));
    let name = |index: usize| {
        radii
            .branches
            .iter()
            .find(|branch| branch.label.index == index)
            .map(|branch| branch.label.to_string())
            .unwrap_or_default()
    };
    text += &format!("\nNewton polygons\n{}", tree_text(basis, &name));
    text += &format!(
        "\nPrecision\n{} bits in the polygons; at most {} bits in {} steps along paths\n",
        basis.bits(),
        radii.bits,
        radii.steps
    );
    let mut stages = Table::new(&["stage", "seconds", "result"]);
    for record in inquiry.pipeline.take_log() {
        stages.rows.push(vec![
            record.stage.into(),
            format!("{:.4}", record.seconds),
            if record.reused { "reused" } else { "computed" }.into(),
        ]);
    }
    Ok(format!("{text}\nTime\n{stages}"))
}

pub(super) fn document(inquiry: &Inquiry) -> Result<Value> {
    let (set, radii, basis, mut rows) =
        (inquiry.set()?, inquiry.radii()?, inquiry.basis()?, Vec::new());
    for visit in &radii.table {
        let (point, factor) = set.get(visit.point)?;
        let comparisons = visit.comparisons.iter().map(|each| {
            json!({ "branch": radii.branches[each.branch].label.to_string(), "actual": complex_json(&each.actual, 20),
                    "integrated": complex_json(&each.integrated, 20), "difference": difference(each), "tolerance": roughly(each.tolerance, 2) })
        });
        let place = complex_json(&set.measure(visit.point, bits_for(15), &inquiry.budget)?.0, 15);
        rows.push(merged(place, json!({ "number": visit.point + 1, "ring": point.ring, "pole": factor.infinite_sheets > 0, "continues": names(radii, visit),
                                        "integration": comparisons.collect::<Vec<_>>(), "dropped": dropped_json(&visit.dropped) })));
    }
    Ok(
        json!({ "stages": inquiry.pipeline.take_log(), "continuation": rows, "tree": tree_json(basis),
               "polygon_bits": basis.bits(), "path_bits": radii.bits, "steps": radii.steps }),
    )
}
