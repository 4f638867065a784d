//! The tables and pictures as one HTML file, with no script and nothing to load.

use super::space::shorten;
use super::svg::{Picture, escape};
use super::{ReportArgs, all_proved, evidence, plane, polygon};
use crate::cli::inquiry::Inquiry;
use crate::cli::text::{Table, count, status};
use crate::cli::{Result, UNDECIDED, check, diagnostics, points, radius};
use continuation::BranchRadius;
use mpcore::Centre;
use newton_polygon::SeriesOptions;
use std::collections::HashMap;

/// A table with more rows than this is folded.
const MAX_OPEN_ROWS: usize = 24;
/// A curve with more characters than this is folded.
const MAX_OPEN_CURVE: usize = 600;
/// A cell with more characters than this may take several lines.
const MAX_UNBROKEN: usize = 56;
/// A series with an exact coefficient of more bits than this is shown in decimals.
const MAX_EXACT_BITS: u32 = 80;

const STYLE: &str = "
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 960px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.7em; margin-bottom: .5em }
h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #a8adb3 }
h2 small { font-size: .7em; font-weight: normal; margin-left: .8em; padding: .1em .6em;
           border: 1px solid #5f6368; border-radius: 1em; vertical-align: .15em }
code { font: 13px/1.5 Menlo, Consolas, monospace; overflow-wrap: anywhere }
.curve { background: #f4f5f7; padding: .7em 1em }
.table { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .25em 1.3em .25em 0; white-space: nowrap }
th { border-bottom: 1px solid #5f6368 }
td { border-top: 1px solid #e3e5e8 }
td.long { white-space: normal; overflow-wrap: anywhere; min-width: 16em }
td span { white-space: nowrap }
figure { margin: 1em 0 }
figcaption { color: #4a4f55 }
svg { max-width: 100%; height: auto }
summary { cursor: pointer; color: #005a8e }
";

pub(super) struct Report {
    pub html: String,
    /// Whether the radii are proved.
    pub proved: bool,
    /// The first thing that stayed undecided.
    pub undecided: Option<String>,
}

/// The sections so far.
struct Page {
    body: String,
    undecided: Option<String>,
}

impl Page {
    fn section(&mut self, title: &str, standing: &str, content: &str) {
        let title = escape(title);
        self.body += &format!(
            "<section>\n<h2>{title} <small>{standing}</small></h2>\n{content}</section>\n"
        );
    }

    fn figure(&mut self, picture: &Picture, standing: &str) {
        let (svg, caption) = (picture.inline(), escape(&picture.caption));
        let figure = format!("<figure>\n{svg}<figcaption>{caption}</figcaption>\n</figure>\n");
        self.section(&picture.title, standing, &figure);
    }

    /// The result, unless the budget ran out: then a section says so, and the report goes on.
    fn attempt<T>(&mut self, title: &str, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(failure) if failure.status() == UNDECIDED => {
                self.section(title, "undecided", &paragraph(&failure.to_string()));
                self.undecided.get_or_insert(failure.to_string());
                Ok(None)
            }
            result => result.map(Some),
        }
    }
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", escape(text.trim_end()))
}

fn folded(summary: &str, content: &str) -> String {
    format!("<details>\n<summary>{}</summary>\n{content}</details>\n", escape(summary))
}

fn cell(text: &str) -> String {
    if text.len() <= MAX_UNBROKEN {
        return format!("<td>{}</td>", escape(text));
    }
    // A browser would break a line after the minus sign of 1e-29.
    let word = |word: &str| match word.len() {
        2..=MAX_UNBROKEN if word.contains('-') => format!("<span>{}</span>", escape(word)),
        _ => escape(word),
    };
    format!("<td class='long'>{}</td>", text.split(' ').map(word).collect::<Vec<_>>().join(" "))
}

fn open_table(table: &Table) -> String {
    let head: String =
        table.header.iter().map(|name| format!("<th>{}</th>", escape(name))).collect();

    let row = |row: &Vec<String>| {
        format!("<tr>{}</tr>\n", row.iter().map(|text| cell(text)).collect::<String>())
    };
    let rows: String = table.rows.iter().map(row).collect();
    format!("<div class='table'><table>\n<tr>{head}</tr>\n{rows}</table></div>\n")
}

fn table(table: &Table) -> String {
    match table.rows.len() {
        0 => String::new(),
        1..=MAX_OPEN_ROWS => open_table(table),
        rows => folded(&count(rows, "row"), &open_table(table)),
    }
}

/// The curve as it was understood, the centre and the notes.
fn heading(inquiry: &Inquiry) -> String {
    let heading = inquiry.full_heading();
    let mut lines = heading.lines().filter(|line| !line.is_empty());
    let curve = lines.next().unwrap_or_default();
    let mut html = format!("<p class='curve'><code>{}</code></p>\n", escape(curve));
    if curve.len() > MAX_OPEN_CURVE {
        html = folded(&shorten(curve, 15.0, 900.0), &html);
    }
    html.extend(lines.map(paragraph));
    html
}

/// The first terms of each branch, and whether they are proved.
fn series(inquiry: &Inquiry, terms: usize) -> Result<(Table, bool)> {
    let (choices, digits) = (inquiry.branches()?, inquiry.digits(6));
    let indices: Vec<usize> = choices.iter().map(|choice| choice.label.index).collect();
    let options = SeriesOptions::new(terms).with_digits(digits);
    let expansion =
        inquiry.blaming_input(inquiry.pipeline.series(inquiry.basis()?, &indices, &options))?;
    let mut table = Table::new(&["branch", "series"]);
    for (choice, series) in choices.iter().zip(&expansion.series) {
        let mut series = series.conjugate(choice.turns);
        series.exact.take_if(|exact| exact.iter().any(|c| c.bits() > MAX_EXACT_BITS));
        let text = series.to_text(&inquiry.local_variable(), digits);
        table.rows.push(vec![choice.label.to_string(), text]);
    }
    Ok((table, expansion.proved))
}

fn singular_points(inquiry: &Inquiry, branches: &[BranchRadius]) -> Result<String> {
    let mut stopped: HashMap<usize, Vec<String>> = HashMap::new();
    for branch in branches {
        for limit in branch.radius.circle().iter().flat_map(|circle| &circle.limited_by) {
            stopped.entry(limit.index).or_default().push(branch.label.to_string());
        }
    }
    let (set, stops) = (inquiry.set()?, |index| stopped.get(&index).cloned().unwrap_or_default());
    let rows = points::table(set, inquiry.digits(10), &inquiry.budget, &stops)?;
    Ok(points::summary(set).lines().map(paragraph).collect::<String>() + &table(&rows))
}

pub(super) fn write(inquiry: &Inquiry, args: &ReportArgs) -> Result<Report> {
    let digits = inquiry.digits(15);
    let (branches, undecided) = super::radii(inquiry, digits)?;
    let mut page = Page { body: String::new(), undecided };
    let proved = all_proved(&branches);

    let variable = inquiry.local_variable();
    let mut radii =
        open_table(&radius::table(&branches, Some((inquiry.basis()?, &variable)), digits));
    if inquiry.centre == Centre::Infinity {
        radii += &paragraph(&format!("Each radius is in {variable}."));
    }
    radii.extend(page.undecided.as_deref().map(paragraph));
    page.section("Radii", status(proved), &radii);

    if let Some(plane) =
        page.attempt("Plane", plane::draw(inquiry, &branches, args.options.scale))?
    {
        page.figure(&plane, status(plane.proved));
    }
    if let Some((rows, proved)) = page.attempt("Series", series(inquiry, args.terms))? {
        page.section("Series", status(proved), &table(&rows));
    }
    if let Some(polygons) = page.attempt("Newton polygons", polygon::draw(inquiry))? {
        page.figure(&polygons, status(polygons.proved));
    }
    if let Some(rows) = page.attempt("Continuation", diagnostics::continuation_table(inquiry))? {
        let words = if rows.rows.is_empty() {
            "No branch was followed to a singular point."
        } else {
            "The branches that go on past each singular point, from the centre outwards."
        };
        let proved = all_proved(&inquiry.radii()?.branches);
        page.section("Continuation", status(proved), &(paragraph(words) + &table(&rows)));
    }
    // Before the checks, which are the likeliest to use up the time allowed.
    let singular = page.attempt("Singular points", singular_points(inquiry, &branches))?;
    let checks = check::compute(inquiry, None, args.options.max_terms);
    if let Some(checks) = page.attempt("Checks", checks)? {
        let standing = "evidence, not proof";
        let words = paragraph("Each radius, tested against the coefficients alone.");
        page.section("Checks", standing, &(words + &table(&check::table(&checks))));
        page.figure(&evidence::growth(inquiry, &checks)?, standing);
        page.figure(&evidence::sums(inquiry, &checks), standing);
    }
    if let Some(singular) = singular {
        page.section("Singular points", status(true), &singular);
    }

    let html = format!(
        "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n\
         <meta name='viewport' content='width=device-width, initial-scale=1'>\n\
         <title>Radii of convergence: {}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n\
         <h1>Radii of convergence</h1>\n{}{}</body>\n</html>\n",
        escape(&shorten(&inquiry.input.text(), 15.0, 600.0)),
        heading(inquiry),
        page.body
    );
    Ok(Report { html, proved, undecided: page.undecided })
}
