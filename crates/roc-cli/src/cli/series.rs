//! `roc series`.

use super::args::{Notation, SeriesArgs, TermArgs};
use super::inquiry::Inquiry;
use super::notation::paste;
use super::text::{Table, status};
use super::{Answer, Result, diagnostics};
use mpcore::{Ball, Decimal, Gaussian};
use newton_polygon::{Exactness, Series, SeriesOptions};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

impl TermArgs {
    pub(super) fn options(&self, digits: u32) -> SeriesOptions {
        let exactness = match (self.exact, self.numeric) {
            (true, _) => Exactness::Always,
            (_, true) => Exactness::Never,
            _ => Exactness::Affordable,
        };
        let mut options =
            SeriesOptions::new(self.terms).with_digits(digits).with_exactness(exactness);
        options.all_digits = self.all_digits;
        options
    }
}

#[derive(Serialize)]
struct Term {
    exponent: String,
    #[serde(flatten)]
    value: Decimal,
    exact: Option<String>,
}

fn terms(series: &Series, digits: u32) -> Vec<Term> {
    let term = |(index, c): (usize, &Ball)| Term {
        exponent: series.exponent(index).to_string(),
        value: c.decimal(digits),
        exact: series.exact.as_ref().and_then(|exact| exact.get(index)).map(Gaussian::to_string),
    };
    series.coefficients.par_iter().enumerate().with_min_len(256).map(term).collect()
}

pub(super) fn run(inquiry: &Inquiry, args: &SeriesArgs) -> Result<Answer> {
    let (digits, choices, basis) = (inquiry.digits(10), inquiry.branches()?, inquiry.basis()?);
    let indices: Vec<usize> = choices.iter().map(|choice| choice.label.index).collect();
    let expansion = inquiry.blaming_input(inquiry.pipeline.series(
        basis,
        &indices,
        &args.terms.options(digits),
    ))?;
    let mut sheets = Vec::new();
    for (choice, series) in choices.iter().zip(expansion.series) {
        if series.rational && series.exact.is_none() && !args.terms.numeric {
            inquiry.note(format!("the coefficients of {} are rational, but this many take long to compute exactly; --exact does so", choice.label));
        }
        if series.short_of_digits > 0 {
            let (count, label) = (series.short_of_digits, choice.label);
            inquiry.note(format!("{count} coefficients of {label} are negligible beside their neighbours and have fewer digits, or show as 0; --all-digits computes them"));
        }
        match (args.conjugates, choice.turns) {
            (true, _) => sheets.extend(
                (0..choice.label.cycle.into())
                    .map(|turns| (choice.label, turns, series.conjugate(turns))),
            ),
            (false, 0) => sheets.push((choice.label, 0, series)),
            (false, turns) => sheets.push((choice.label, turns, series.conjugate(turns))),
        }
    }
    if inquiry.global.json {
        let branches = sheets.iter().map(|(label, turns, series)| {
            json!({ "label": label.to_string(), "cycle": label.cycle, "sheet": turns, "certified": expansion.proved, "rational": series.rational,
                    "terminates": series.terminates, "short_of_digits": series.short_of_digits, "error_exponent": (!series.terminates).then(|| series.exponent(series.coefficients.len()).to_string()),
                    "terms": terms(series, digits) })
        });
        let mut document = inquiry.document(json!({}));
        document["branches"] = branches.collect();
        if args.tree {
            document["tree"] = diagnostics::tree_json(basis);
        }
        return Ok(document.into());
    }
    if !matches!(args.format, Notation::Text | Notation::Table) {
        inquiry.notes().iter().for_each(|note| super::complain(&format!("note: {note}")));
        let lines = sheets
            .iter()
            .map(|(_, _, series)| Ok(paste(inquiry, series, args.format, digits)? + "\n"));
        return Ok(lines.collect::<Result<String>>()?.into());
    }
    let mut text = inquiry.heading();
    for (label, turns, series) in &sheets {
        let name = if args.conjugates && label.cycle > 1 || *turns != 0 {
            format!("{label}, sheet {turns}")
        } else {
            label.to_string()
        };
        text += &match args.format {
            Notation::Table => format!("{name}\n{}\n", table(series, digits)),
            _ => format!("{name} = {}\n", series.to_text(&inquiry.local_variable(), digits)),
        };
    }
    let decimals = if sheets.iter().any(|sheet| sheet.2.exact.is_none()) {
        format!(" Decimals are within one unit of their digit number {digits}.")
    } else {
        String::new()
    };
    text = format!(
        "{}\n\nThe coefficients are {}.{decimals}\n",
        text.trim_end(),
        status(expansion.proved)
    );
    if args.tree {
        let labels = inquiry.pipeline.labels(inquiry.set()?, basis)?;
        let name = |index: usize| {
            labels
                .iter()
                .find(|label| label.index == index)
                .map(ToString::to_string)
                .unwrap_or_default()
        };
        text += &format!("\n{}", diagnostics::tree_text(basis, &name));
    }
    Ok(text.into())
}

fn table(series: &Series, digits: u32) -> Table {
    let row =
        |term: Term| vec![term.exponent, term.exact.unwrap_or_else(|| term.value.to_string())];
    Table {
        rows: terms(series, digits).into_iter().map(row).collect(),
        ..Table::new(&["exponent", "coefficient"])
    }
}
