//! Quotes the parts of an input that were skipped.

use crate::error::printable;
use crate::token::Table;

/// The number of characters that are quoted from each end of a long part.
const QUOTED_END: usize = 60;
/// The largest number of parts that are quoted.
const MAX_PARTS: usize = 20;

/// A sentence that quotes the parts of `text` that the table records as skipped, in order.
pub(crate) fn sentence(text: &str, table: &Table) -> Option<String> {
    let mut ranges = table.skipped.clone();
    ranges.sort_by_key(|range| range.start);
    // Parts with only spaces and punctuation between them are merged.
    ranges.dedup_by(|next, last| {
        let between = text.get(last.end.min(next.start)..next.start).unwrap_or("");
        let is_joined = between.chars().all(|c| c.is_whitespace() || ".,;".contains(c));
        last.end = if is_joined { last.end.max(next.end) } else { last.end };
        is_joined
    });
    let parts: Vec<String> =
        ranges.into_iter().filter_map(|range| quote(text.get(range)?)).collect();
    let more = match parts.len().saturating_sub(MAX_PARTS) {
        0 => String::new(),
        more => format!(", and {more} more parts"),
    };
    let listed = parts[..parts.len().min(MAX_PARTS)].join(", ");
    (!parts.is_empty()).then(|| format!("skipped {listed}{more}"))
}

/// Puts a part on one line in backquotes, or returns `None` if it is only punctuation.
pub(crate) fn quote(part: &str) -> Option<String> {
    let part = part.trim_matches(|c: char| c.is_whitespace() || ",;`".contains(c));
    let part = part.trim_start_matches(['.', ' ']);
    let part = part.strip_suffix('.').filter(|rest| !rest.ends_with('.')).unwrap_or(part);
    let line: Vec<char> =
        part.split_whitespace().collect::<Vec<_>>().join(" ").chars().map(printable).collect();
    let shown = match line.len() {
        0 => return None,
        length if length <= 2 * QUOTED_END => String::from_iter(line),
        length => {
            let [start, end] = [&line[..QUOTED_END], &line[length - QUOTED_END..]];
            format!("{} ... {}", String::from_iter(start), String::from_iter(end))
        }
    };
    Some(format!("`{shown}`"))
}
