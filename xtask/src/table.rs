//! Tables and durations.

// This includes the source file of roc's own table printer, because a dependency on its crate would
// link GMP.
#[path = "../../crates/roc-format/src/table.rs"]
#[allow(dead_code, reason = "the tasks need only a part of it")]
mod shared;

/// Prints rows indented, in aligned columns.
pub fn print(rows: &[Vec<String>]) {
    let Some((first, rest)) = rows.split_first() else { return };
    let mut table = shared::Table::new(first);
    rest.iter().for_each(|row| table.push(row.iter().cloned()));
    table.to_string().lines().for_each(|line| println!("  {line}"));
}

/// A row of string literals.
pub fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

/// A duration as text, to about three digits.
pub fn seconds(seconds: f64) -> String {
    match seconds {
        // An empty sum is a negative zero.
        ..0.1 => format!("{:.1} ms", seconds.abs() * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..10.0 => format!("{seconds:.2} s"),
        _ => format!("{seconds:.1} s"),
    }
}
