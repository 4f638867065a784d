//! The paper's diagnostics as text.

use newton_polygon::{Edge, Outcome};
use roc_pipeline::StageRecord;
use roc_pipeline::answer::{Continuation, Diagnostics, Integration, Polygons};
use roc_pipeline::text::{Column, Table, dropped_text, roughly};
use std::iter::repeat;

pub(super) fn text(diagnostics: &Diagnostics) -> String {
    let Diagnostics { continuation, polygon_bits, path_bits, steps, .. } = diagnostics;
    let mut text = format!("\nContinuation\n{}", continuation.table());
    let integration = integration_table(continuation);
    if !integration.rows().is_empty() {
        text += &format!("\nIntegration\n{integration}");
    }
    text += &format!("\nNewton polygons\n{}", polygons_text(&diagnostics.tree));
    text += &format!(
        "\nPrecision\n{polygon_bits} bits in the polygons; at most {path_bits} bits in {steps} steps along paths\n"
    );
    format!("{text}\nTime\n{}", time_table(&diagnostics.stages))
}

fn integration_table(continuation: &Continuation) -> Table {
    let rows = continuation.rows.iter().flat_map(|row| repeat(row.number).zip(&row.integration));
    let columns: &[Column<(usize, &Integration)>] = &[
        ("point", &|(number, _)| format!("s{number}")),
        ("branch", &|(_, each)| each.branch.to_string()),
        ("actual", &|(_, each)| format!("{:.7}", each.actual)),
        ("integrated", &|(_, each)| format!("{:.7}", each.integrated)),
        ("difference", &|(_, each)| each.difference.to_string()),
        ("tolerance", &|(_, each)| each.tolerance.to_string()),
    ];
    Table::of(&Vec::from_iter(rows), columns)
}

fn time_table(stages: &[StageRecord]) -> Table {
    let columns: &[Column<StageRecord>] = &[
        ("stage", &|row| row.stage.into()),
        ("seconds", &|row| format!("{:.4}", row.seconds)),
        ("result", &|row| if row.reused { "reused" } else { "computed" }.into()),
    ];
    Table::of(stages, columns)
}

/// A branch by its label, or else by its index in the basis.
fn branch_name(tree: &Polygons, index: usize) -> String {
    let label = tree.labels.iter().find(|label| label.index == index);
    label.map_or(format!("branch {index}"), ToString::to_string)
}

/// Each polygon of the recursion, with its characteristic equations and their roots.
pub(super) fn polygons_text(tree: &Polygons) -> String {
    let mut text = format!("normal exponent {}\n", tree.normal_exponent);
    for (number, node) in tree.polygons.iter().enumerate() {
        let level = node.depth.saturating_add(1);
        text += &format!(
            "polygon {number}, level {level}, orders in steps of 1/{}\n",
            node.ramification
        );
        if let Some(branch) = node.terminated {
            text += &format!("  the terms so far are exact: {}\n", branch_name(tree, branch));
        }
        text.extend(node.edges.iter().map(|edge| side_text(tree, edge)));
    }
    if !tree.dropped.is_empty() {
        let dropped = dropped_text(tree.dropped.iter().map(|size| size.value));
        text += &format!("residual terms dropped: {dropped}\n");
    }
    text
}

fn side_text(tree: &Polygons, edge: &Edge) -> String {
    let segment = &edge.segment;
    let points: Vec<String> = segment.points.iter().map(|point| format!("{point:?}")).collect();
    let terms = segment.points.iter().zip(&edge.characteristic);
    let terms: Vec<String> = terms.map(|((power, _), c)| format!("({c:.6})*x^{power}")).collect();
    let mut text = format!(
        "  side {}, lambda {}, beta {}: {} = 0\n",
        points.join(" "),
        segment.exponent(),
        segment.intercept(),
        terms.join(" + ")
    );
    if let Some(gap) = edge.separation {
        text += &format!("    least distance between roots {}\n", roughly(gap, 3));
    }
    for root in &edge.roots {
        let outcome = match root.outcome {
            Outcome::Branch(branch) => branch_name(tree, branch),
            Outcome::Node(below) => format!("{} times, see polygon {below}", root.multiplicity),
            _ => String::new(),
        };
        text += &format!("    root {:.8}: {outcome}\n", root.value);
    }
    text
}
