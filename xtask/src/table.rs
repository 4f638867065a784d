//! Aligned columns of text.

/// Prints rows indented, with each column as wide as its widest cell.
pub fn print(rows: &[Vec<String>]) {
    print!("{}", layout(rows));
}

/// A row of fixed texts.
pub fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

/// A duration to about three digits.
pub fn seconds(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..10.0 => format!("{seconds:.2} s"),
        _ => format!("{seconds:.1} s"),
    }
}

fn layout(rows: &[Vec<String>]) -> String {
    let width = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| cell.chars().count())
            .max()
    };
    let mut text = String::new();
    for row in rows {
        let cells = row
            .iter()
            .enumerate()
            .map(|(column, cell)| format!("  {cell:0$}", width(column).unwrap_or(0)));
        text += cells.collect::<String>().trim_end();
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_by_characters() {
        assert_eq!(
            layout(&[row(&["≤≤≤", "b", ""]), row(&["a", "long"])]),
            "  ≤≤≤  b\n  a    long\n"
        );
    }
}
