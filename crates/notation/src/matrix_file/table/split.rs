//! Splits a text into rows of cells, handling comments, the separator and quotes.

use super::cell::{Cell, Row, starts_with_error};
use crate::error::Result;
use crate::matrix_file::entry::Entry;
use crate::matrix_file::lines::{Line, LineSet, numbered};
use crate::matrix_file::matrix::{MAX_MATRIX_SIZE, refuse_line, too_large};

/// The candidate separators. Of two that fit equally well, the later one is chosen. A space stands
/// for any run of blanks.
const SEPARATORS: [char; 4] = [' ', ',', '\t', ';'];

/// The largest number of rows or columns, including titles, labels and margins.
const MAX_EXTENT: usize = MAX_MATRIX_SIZE + 64;

/// The longest bracketed complex number that may contain a separator, in bytes.
const MAX_BRACKETED: usize = 1000;

/// The number of lines from which the separator is detected. The last lines are used, since they
/// are not titles.
const SAMPLE_LINES: usize = 8;

/// The rows without their trailing empty cells, and the separator.
pub(super) fn rows(text: &str, notes: &mut Vec<String>) -> Result<(Vec<Row>, char)> {
    let mut lines = content_lines(text, notes)?;
    let separator = take_declared(&mut lines, notes).unwrap_or_else(|| likeliest_separator(&lines));
    let (mut rows, mut padded) = (Vec::new(), LineSet::default());
    for (line, text) in lines {
        let (cells, has_padding) = cells((line, text), separator)?;
        if has_padding {
            padded.add(line);
        }
        rows.extend((!cells.is_empty()).then_some(Row { line, cells }));
    }
    notes.extend(padded.note("trailing empty cells"));
    Ok((rows, separator))
}

/// The lines that are neither empty nor comments.
fn content_lines<'a>(text: &'a str, notes: &mut Vec<String>) -> Result<Vec<Line<'a>>> {
    let (mut lines, mut comments, mut empty) = (Vec::new(), LineSet::default(), LineSet::default());
    for (number, line) in numbered(text) {
        let comment = comment_start(line);
        let content = &line[..comment.unwrap_or(line.len())];
        let is_empty = content.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
        match comment {
            Some(_) => comments.add(number),
            None if is_empty => empty.add(number),
            None => {}
        }
        lines.extend((!is_empty).then_some((number, content)));
        if lines.len() > MAX_EXTENT {
            return Err(too_large());
        }
    }
    notes.extend(comments.note("comments").into_iter().chain(empty.note("empty rows")));
    Ok(lines)
}

/// Finds the start of a comment. A `#` starts one at the start of a line, or between blanks outside
/// quotes. A Markdown fence also counts as a comment.
fn comment_start(line: &str) -> Option<usize> {
    let start = line.trim_start();
    if start.starts_with('#') && !starts_with_error(start) || start.starts_with("```") {
        return Some(0);
    }
    let at = [" # ", "\t# "].iter().filter_map(|mark| line.find(mark)).min()?;
    line[..at].matches('"').count().is_multiple_of(2).then_some(at)
}

/// Removes a first line such as `sep=;`, and returns the separator that it declares.
fn take_declared(lines: &mut Vec<Line>, notes: &mut Vec<String>) -> Option<char> {
    let &(number, line) = lines.first()?;
    let (key, rest) = line.trim_matches('"').split_at_checked("sep=".len())?;
    let separator = rest.chars().next().filter(|&c| SEPARATORS.contains(&c) || c == '|')?;
    if !key.eq_ignore_ascii_case("sep=") || !rest.trim_matches(separator).trim().is_empty() {
        return None;
    }
    lines.remove(0);
    notes.push(format!("line {number} was skipped, as it only names the separator"));
    Some(separator)
}

/// The separator that gives the most numbers in rows of numbers, or else one that splits the last line.
fn likeliest_separator(lines: &[Line]) -> char {
    let fit = |&separator: &char| {
        let split = |&line: &Line| cells(line, separator).unwrap_or_default().0;
        let sample: Vec<Vec<Cell>> = lines.iter().rev().take(SAMPLE_LINES).map(split).collect();
        let is_plain = |cell: &Cell| cell.is_empty() || cell.entry.is_some();
        let rows = sample.iter().filter(|cells| cells.iter().skip(1).all(is_plain));
        let numbers = rows.flatten().filter(|cell| cell.entry.is_some()).count();
        let too_wide =
            lines.last().is_some_and(|&line| cells(line, separator).is_err_and(|e| e.is_limit()));
        (too_wide, numbers, sample.first().is_some_and(|cells| cells.len() > 1))
    };
    SEPARATORS.into_iter().max_by_key(fit).unwrap_or(',')
}

/// The cells of a line up to the last non-empty one, and whether empty cells followed it.
pub(super) fn cells((line, text): Line, separator: char) -> Result<(Vec<Cell>, bool)> {
    let (mut cells, mut count) = (Vec::new(), 0);
    let mut rest = Some(if separator == ' ' { text.trim() } else { text });
    while let Some(text) = rest {
        count += 1;
        let Some((cell, after)) = first_cell(text, separator, count) else {
            let advice = "close each quote at the end of its cell, on the same line";
            return refuse_line(line, format!("the quotes of cell {count} do not match"), advice);
        };
        if count <= MAX_EXTENT {
            cells.push(cell);
        } else if !cell.is_empty() {
            return Err(too_large());
        }
        rest = after;
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    let has_padding = cells.len() < count;
    Ok((cells, has_padding))
}

/// The first cell and the text after its separator, or `None` if the cell's quotes do not match.
fn first_cell(text: &str, separator: char, column: usize) -> Option<(Cell, Option<&str>)> {
    let separates = |c: char| c == separator || separator == ' ' && c == '\t';
    let text = text
        .trim_start_matches(|c: char| c.is_whitespace() && (separator == ' ' || c != separator));
    let (inside, text) = match text.strip_prefix('"') {
        Some(text) => closing_quote(text).map(|at| (Some(&text[..at]), &text[at + 1..]))?,
        None => (None, text),
    };
    let whole = if inside.is_none() { unbroken_length(text, separator) } else { 0 };
    let end = text[whole..].find(separates).map(|at| whole + at);
    let (bare, rest) = end.map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])));
    let cell = Cell::new(inside.unwrap_or(bare), inside.is_some(), column);
    (inside.is_none() || bare.trim().is_empty()).then_some((cell, rest))
}

/// The length of a complex number at the start of the text, if it may hold the separator: `( 1.5+ 2j)`, `(1.5,2)` or
/// `1 + 2i`.
fn unbroken_length(text: &str, separator: char) -> usize {
    if text.starts_with('(') {
        return text.bytes().take(MAX_BRACKETED).position(|byte| byte == b')').unwrap_or(0);
    }
    if separator != ' ' {
        return 0;
    }
    let mut words = text.split([' ', '\t']);
    match [words.next(), words.next(), words.next()] {
        [Some(real), Some("+" | "-"), Some(imaginary)] => {
            let length = [real, " + ", imaginary].concat().len();
            if Entry::parse(&text[..length]).is_some() { length } else { 0 }
        }
        _ => 0,
    }
}

/// The first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut quotes = text.match_indices('"').map(|(at, _)| at).peekable();
    loop {
        let at = quotes.next()?;
        if quotes.next_if_eq(&(at + 1)).is_none() {
            return Some(at);
        }
    }
}
