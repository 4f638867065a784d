//! CSV and plain tables: `split` cuts lines into cells, `layout` finds the entries among titles,
//! headers and labels, and `marks` settles what commas and points mean in them. `list` takes the same cells
//! from rows in brackets.

mod cell;
mod layout;
mod list;
mod marks;
mod split;

use super::matrix::MatrixFile;
use crate::error::Result;
use cell::Row;
pub(super) use list::{is_list, read_list};

pub(super) fn read(text: &str) -> Result<MatrixFile> {
    let mut notes = Vec::new();
    let (mut table, separator) = split::rows(text, &mut notes)?;
    layout::keep_entries(&mut table, &mut notes)?;
    let rows = table.iter().map(Row::entries).collect::<Result<Vec<_>>>()?;
    layout::check_square(&table, &notes)?;
    notes.extend(marks::check(&table, separator)?);

    Ok(MatrixFile { rows, notes })
}
