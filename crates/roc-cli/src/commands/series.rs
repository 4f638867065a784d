//! `roc series`. Its output can be far larger than the numbers behind it, so it is streamed.

use super::diagnostics::polygons_text;
use crate::args::{DIGITS, Global, SeriesArgs};
use crate::output::Output;
use crate::reply::{Reply, complain};
use roc_pipeline::answer::{Polygons, SeriesAnswer, SeriesRequest, SeriesTerm, SheetSeries};
use roc_pipeline::mpcore::print::{Expr, rational};
use roc_pipeline::paste::{Notation, Paste, definition};
use roc_pipeline::text::{Table, list, status};
use roc_pipeline::{Result, Subject};
use serde::Serialize;
use std::io::{self, Write};

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    series: SeriesAnswer,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<Polygons>,
}

pub(super) fn run(args: &SeriesArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let digits = global.digits_or(DIGITS);
    let mut request = SeriesRequest::from(args.terms.options(digits));
    request.conjugates = args.conjugates;
    request.only.clone_from(&args.term);
    let is_single = request.only.is_some();
    let answer = Answer {
        series: inquiry.series(request)?,
        tree: args.tree.then(|| inquiry.polygons()).transpose()?,
    };
    let subject = global.subject(&inquiry);
    let SeriesArgs { format, conjugates, .. } = *args;
    if global.json {
        return Ok(Reply::json(subject.document(answer)));
    }
    let Some(notation) = format.filter(|&notation| notation != Notation::Text) else {
        let layout = Layout { subject, is_table: format.is_none(), is_single, conjugates, digits };
        return Ok(Reply::stream(move |output| layout.write(output, &answer)));
    };
    let paste = Paste::new(&subject, notation, digits, inquiry.pipeline().budget())?;
    let notes = subject.notes.iter().map(String::as_str).chain(paste.note().filter(|_| !is_single));
    notes.for_each(|note| complain(&format!("note: {note}")));
    Ok(Reply::stream(move |output| {
        answer.series.branches.iter().try_for_each(|sheet| match is_single {
            true => paste.write_coefficients(output, sheet),
            false => paste.write(output, sheet),
        })
    }))
}

/// The layout of series as text.
struct Layout {
    subject: Subject,
    is_table: bool,
    /// Whether one term was asked for, in place of the first ones.
    is_single: bool,
    conjugates: bool,
    digits: u32,
}

impl Layout {
    fn write(&self, output: &mut Output, answer: &Answer) -> io::Result<()> {
        write!(output, "{}", self.subject.heading())?;
        for sheet in &answer.series.branches {
            self.write_sheet(output, sheet)?;
        }
        let gap = if self.is_table { "" } else { "\n" };
        write!(output, "{gap}The coefficients are {}.", status(answer.series.is_certified()))?;
        if !answer.series.branches.iter().all(SheetSeries::is_exact) {
            write!(output, " Decimals are within one unit of their digit number {}.", self.digits)?;
        }
        writeln!(output)?;
        answer.tree.iter().try_for_each(|tree| write!(output, "\n{}", polygons_text(tree)))
    }

    fn write_sheet(&self, output: &mut Output, sheet: &SheetSeries) -> io::Result<()> {
        let base = self.subject.local_variable();
        let definition = sheet.generator.as_ref().map(|own| definition(own, Notation::Text));
        if self.is_table {
            writeln!(output, "{}", list([self.name(sheet)].into_iter().chain(definition)))?;
            write_table(output, sheet)?;
            return writeln!(output);
        } else if self.is_single {
            for term in sheet.terms() {
                let power = Expr::Power([Expr::name(&base), rational(&term.exponent)].into());
                let name = self.name(sheet);
                write!(output, "{name}: the coefficient of {power} is {}", term.text())?;
            }
        } else {
            write!(output, "{} = ", self.name(sheet))?;
            let mut summands = sheet.summand_trees(false).in_text(&base);
            summands.try_for_each(|summand| output.write_all(summand.as_bytes()))?;
        }
        write_factorial_terms(output, sheet)?;
        definition.iter().try_for_each(|line| write!(output, "\n  {line}"))?;
        writeln!(output)
    }

    fn name(&self, SheetSeries { label, sheet, .. }: &SheetSeries) -> String {
        if self.conjugates && label.cycle > 1 || *sheet != 0 {
            format!("{label}, sheet {sheet}")
        } else {
            label.to_string()
        }
    }
}

/// A line of n!·a(n), for an exponential generating function.
fn write_factorial_terms(output: &mut Output, sheet: &SheetSeries) -> io::Result<()> {
    let terms = sheet.is_exponential.then(|| sheet.terms()).into_iter().flatten();
    for (place, (n, value)) in terms.filter_map(|term| Some((term.exponent, term.egf?))).enumerate()
    {
        match place {
            0 => write!(output, "\n  n!*a(n), from n = {n}: {value}")?,
            _ => write!(output, ", {value}")?,
        }
    }
    Ok(())
}

fn write_table(output: &mut Output, sheet: &SheetSeries) -> io::Result<()> {
    let widest_exponent =
        (0..sheet.count()).map(|index| sheet.exponent(index).to_string().len()).max();
    let third = if sheet.is_exponential { "n!*a(n)" } else { "" };
    let header = ["exponent", "coefficient", third].map(String::from);
    let rows = || {
        let row = |term: SeriesTerm| {
            [term.exponent.to_string(), term.text(), term.egf.unwrap_or_default()]
        };
        [header.clone()].into_iter().chain(sheet.terms().map(row))
    };
    let widest = sheet.is_exponential.then(|| rows().map(|row| row[1].len()).max()).flatten();
    let widths = [header[0].len().max(widest_exponent.unwrap_or(0)), widest.unwrap_or(0), 0];
    rows().try_for_each(|row| output.write_all(Table::line(&row, &widths).as_bytes()))
}
