//! Decides whether the commas and points in numbers are decimal marks.

use super::cell::{Cell, Row};
use crate::chars::fold;
use crate::error::{Result, quoted};
use crate::matrix_file::entry::is_digits;

/// The number of digits between two thousands separators.
const GROUP: usize = 3;

/// Refuses a table in which a mark may separate thousands. Returns a note if the table has decimal
/// commas.
pub(super) fn check(rows: &[Row], separator: char) -> Result<Option<String>> {
    let (commas, points) = (cells_with(',', rows), cells_with('.', rows));
    if let (Some((line, comma)), Some((other, point))) = (commas.first(), points.first()) {
        let comma = quoted(&comma.text);
        let fault = format!("has a point, but `{comma}` on line {line} has a comma");
        let advice = "use one decimal mark throughout, and no thousands separators";
        return Err(point.refusal(*other, &fault, advice));
    }
    check_forced(',', &commas)?;
    // Semicolons are used as separators in the countries where a point separates thousands.
    if separator == ';' {
        check_forced('.', &points)?;
    }
    Ok((!commas.is_empty()).then(|| "commas in numbers were read as decimal marks".into()))
}

/// The cells that hold `mark`, with their lines.
fn cells_with(mark: char, rows: &[Row]) -> Vec<(usize, &Cell)> {
    let cells = rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.line, cell)));
    cells.filter(|(_, cell)| cell.text.contains(mark)).collect()
}

/// Refuses the cells unless one of them shows that `mark` is a decimal mark.
fn check_forced(mark: char, cells: &[(usize, &Cell)]) -> Result<()> {
    match cells.first() {
        Some((line, cell)) if cells.iter().all(|(_, cell)| may_group(mark, &cell.text)) => {
            let fault = "may hold a decimal mark or a thousands separator";
            let advice = "add a 0 after the last decimal, or remove the thousands separators";
            Err(cell.refusal(*line, fault, advice))
        }
        _ => Ok(()),
    }
}

/// Whether every `mark` in a number stands where a thousands separator could.
fn may_group(mark: char, text: &str) -> bool {
    let is_grouped = |part: &str| {
        part.split_once(mark).is_none_or(|(high, low)| {
            let leads = is_digits(high) && high.len() <= GROUP && !high.starts_with('0');
            leads && is_digits(low) && low.len() == GROUP
        })
    };
    let text: String = text.chars().map(fold).collect();
    text.split(|c: char| !c.is_ascii_digit() && c != mark && !"eEdD".contains(c)).all(is_grouped)
}
