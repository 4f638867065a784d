//! Prints the results of a case beside the paper's.

use super::Run;
use crate::answer::Row;
use crate::paper::Case;
use crate::table;

/// Prints the radii, the continuation table if the paper has one, and the times.
pub fn case(case: &Case, runs: &[Run]) {
    let Some(first) = runs.first() else { return };
    radii(case, runs);
    if !case.table.is_empty() {
        println!();
        continuation(case, &first.answer.diagnostics.continuation);
    }
    println!();
    for misprint in &case.text_misprints {
        println!("  misprint in the paper's text: {} ({})", misprint.printed, misprint.right);
    }
    for Run { method, seconds, answer } in runs {
        println!("  {method} method, {}: {}", table::seconds(*seconds), answer.stage_times());
    }
}

/// A remark on a misprint, or nothing if there is none.
fn remark(words: &str, value: Option<&str>) -> String {
    value.map_or(String::new(), |value| format!(", {words} {value}"))
}

fn radii(case: &Case, runs: &[Run]) {
    let mut head = table::row(&["branch"]);
    head.extend(runs.iter().flat_map(|run| ["ring".into(), format!("{} method", run.method)]));
    head.extend(table::row(&["ring", "printed in the paper"]));
    let mut rows = vec![head];
    for reference in &case.branches {
        let mut row = vec![reference.label()];
        for run in runs {
            let branch = run.answer.branch(&reference.label());
            row.push(
                branch.and_then(|branch| branch.ring).map_or("-".into(), |ring| ring.to_string()),
            );
            row.push(branch.map_or("-".into(), |branch| branch.radius.show(16)));
        }
        let printed = &reference.printed;
        let note = remark("a misprint for", printed.misprint_for.as_deref());
        row.extend([printed.ring.to_string(), format!("{}{note}", printed.radius)]);
        rows.push(row);
    }
    table::print(&rows);
}

fn continuation(case: &Case, computed: &[Row]) {
    let list = |labels: &[String]| if labels.is_empty() { "none".into() } else { labels.join(" ") };
    let mut rows = vec![table::row(&["ring", "singular point", "continue", "in the paper"])];
    for row in computed {
        let point = format!("{}{}", row.point.show(), if row.pole { " pole" } else { "" });
        let printed = case.table.iter().find(|printed| printed.prints(&row.point));
        let printed = printed.map_or("-".into(), |printed| {
            let note = remark("misprinted as", printed.misprint().as_deref());
            format!("({}) {}{note}", printed.parts().join(", "), list(printed.continues()))
        });
        rows.push(vec![row.ring.to_string(), point, list(&row.continues), printed]);
    }
    table::print(&rows);
}
