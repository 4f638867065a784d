//! Separates the entries of a table from its titles, header and row labels.
//!
//! Numbers are treated as a header or as labels only if there is evidence: they count up from 0 or
//! 1, or the header leaves their column unnamed.

use super::cell::{Cell, Row};
use crate::error::{Result, quoted, reject};
use crate::matrix_file::matrix::{MAX_MATRIX_SIZE, refuse_line, square_size};

/// What the column of row numbers is called in a header.
const INDEX_NAMES: [&str; 5] = ["id", "index", "row", "no", "unnamed: 0"];

/// The shortest run of consecutive numbers that is unlikely to occur by chance.
const MIN_COUNT: usize = 2;

/// Removes everything except the entries, and adds a note for each part that is removed.
pub(super) fn keep_entries(rows: &mut Vec<Row>, notes: &mut Vec<String>) -> Result<()> {
    if !rows.iter().any(Row::has_numbers) {
        let is_data = |row: &&Row| !row.cells.iter().all(Cell::is_name);
        rows.last().filter(is_data).map(Row::entries).transpose()?;
        let advice = "give a table of numbers, a Matrix Market file or a `.npy` file";
        return reject("the file holds no numbers", advice);
    }
    drop_margin(rows, notes);
    let footer = rows.pop_if(|row| matches!(&row.cells[..], [cell] if cell.is_name()));
    let width = rows.last().map_or(0, |row| row.cells.len());
    let above = rows.iter().take(rows.len() - 1).take_while(|row| is_heading(row, width)).count();
    let mut headings: Vec<Row> = rows.drain(..above).collect();
    if has_numeric_header(rows, width) {
        headings.push(rows.remove(0));
    }
    notes.extend(headings.iter().map(|row| row.skipped_as("a title or header")));
    notes.extend(footer.map(|row| row.skipped_as("a footer")));
    let remarks = headings.last_mut().and_then(|header| drop_remarks(rows, header));
    let width = width - usize::from(remarks.is_some());
    notes.extend(remarks);
    if has_labels(rows, headings.last(), width) {
        drop_labels(rows, notes);
    } else if headings.is_empty() && width > MIN_COUNT && counts_from(0, &rows[0].cells) {
        let line = rows[0].line;
        notes.push(format!("line {line} was read as entries, though it counts like a header"));
    }
    Ok(())
}

/// Removes the empty columns to the left of the numbers.
fn drop_margin(rows: &mut [Row], notes: &mut Vec<String>) {
    let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let margin = rows.iter().filter(|row| row.has_numbers()).map(indent).min().unwrap_or(0);
    for row in rows {
        row.cells.drain(..margin.min(indent(row)));
    }
    notes.extend((1..=margin).map(|column| format!("column {column} was skipped, as it is empty")));
}

/// Whether a row is all names, or starts with one and is not as wide as the table.
fn is_heading(row: &Row, width: usize) -> bool {
    let all_names = row.cells.iter().all(|cell| cell.is_empty() || cell.may_be_name());
    all_names && row.cells.iter().any(Cell::is_name)
        || row.cells[0].is_name() && row.cells.len() != width
}

fn counts_from<'a>(first: usize, cells: impl IntoIterator<Item = &'a Cell>) -> bool {
    (first..).zip(cells).all(|(number, cell)| cell.text == number.to_string())
}

fn first_column(rows: &[Row]) -> impl Iterator<Item = &Cell> + Clone {
    rows.iter().map(|row| &row.cells[0])
}

fn are_names(rows: &[Row]) -> bool {
    first_column(rows).all(Cell::may_be_name) && first_column(rows).any(Cell::is_name)
}

/// Whether the first row numbers the columns of a square matrix below it.
fn has_numeric_header(rows: &[Row], width: usize) -> bool {
    let [top, body @ ..] = rows else { return false };
    let size = body.len();
    let numbers = match &top.cells[..] {
        [corner, numbers @ ..] if corner.is_empty() || corner.is_name() => numbers,
        numbers => numbers,
    };
    let counts = |first: usize| {
        let labelled = are_names(body) || counts_from(first, first_column(body));
        // A lone `0` over an entry, or over its index, is how pandas saves a 1 by 1 matrix.
        let fits = width == size + 1 && labelled && (first == 0 || size >= MIN_COUNT)
            || width == size && top.cells.len() == size && first == 0;
        fits && counts_from(first, numbers)
    };
    size > 0 && numbers.len() == size && (counts(0) || counts(1))
}

/// Removes the last column if it is all text and has a name in the header, and returns a note on
/// it.
fn drop_remarks(rows: &mut [Row], header: &mut Row) -> Option<String> {
    let width = header.cells.len();
    let ends_in_text = |row: &Row| row.cells.len() == width && row.cells[width - 1].is_name();
    if width < 2 || !ends_in_text(header) || !rows.iter().all(ends_in_text) {
        return None;
    }
    rows.iter_mut().for_each(|row| row.cells.truncate(width - 1));
    let name = header.cells.pop()?;
    Some(format!("column {}, `{}`, was skipped as remarks", name.column, quoted(&name.text)))
}

/// Whether the first column holds labels.
fn has_labels(rows: &[Row], header: Option<&Row>, width: usize) -> bool {
    let counts = |first: usize| counts_from(first, first_column(rows));
    let numbered = counts(0) || counts(1);
    let one_too_wide = width == rows.len() + 1;
    let alone_in_quotes =
        |row: &Row| row.cells.iter().enumerate().all(|(at, cell)| cell.in_quotes == (at == 0));
    let by_header = match header.map(|row| &row.cells[..]) {
        Some(names @ [corner, rest @ ..]) if names.len() == width => {
            let is_index = INDEX_NAMES.iter().any(|name| name.eq_ignore_ascii_case(&corner.text));
            let over_numbers = corner.is_name() && rest.iter().all(|cell| cell.entry.is_some());
            corner.is_empty() && !rest.iter().any(Cell::is_empty)
                || numbered && (is_index || over_numbers)
        }
        Some(names) if names.len() + 1 == width => numbered && one_too_wide,
        _ => counts(0) && one_too_wide && rows.len() >= MIN_COUNT,
    };
    let by_themselves = are_names(rows) || numbered && rows.iter().all(alone_in_quotes);
    width > 1 && (by_themselves || by_header)
}

fn drop_labels(rows: &mut [Row], notes: &mut Vec<String>) {
    let labels: Vec<Cell> = rows.iter_mut().map(|row| row.cells.remove(0)).collect();
    if let (Some(first), Some(last)) = (labels.first(), labels.last()) {
        let (column, first, last) = (first.column, quoted(&first.text), quoted(&last.text));
        notes.push(format!("column {column} was skipped as row labels, `{first}` to `{last}`"));
    }
}

/// Refuses rows that do not form a square. The message quotes the `notes`, which say what was
/// skipped.
pub(super) fn check_square(rows: &[Row], notes: &[String]) -> Result<()> {
    let (line, width) = rows.first().map_or((1, 0), |row| (row.line, row.cells.len()));
    if let Some(row) = rows.iter().find(|row| row.cells.len() != width) {
        let cause = format!(
            "the row has length {}, but the row on line {line} has length {width}",
            row.cells.len()
        );
        let advice = "write every entry, 0 included, and start any other line with `#`; \
                      between numbers that hold commas, use semicolons";
        return refuse_line(row.line, cause, advice);
    }
    if rows.len() == width || rows.len().max(width) > MAX_MATRIX_SIZE {
        return square_size(rows.len(), width).map(drop);
    }
    let skipped = if notes.is_empty() { String::new() } else { format!(" ({})", notes.join("; ")) };
    let cause = format!("the matrix that starts here is {} by {width}{skipped}", rows.len());
    let advice = "give a square matrix; remove a header or labels that are numbers, and put \
                  semicolons between numbers with decimal commas";
    refuse_line(line, cause, advice)
}
