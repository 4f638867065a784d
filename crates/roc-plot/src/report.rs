//! The tables and pictures as one HTML file, with no scripts and no external resources.

use crate::evidence::{growth, sums};
use crate::picture::Picture;
use crate::plane::plane;
use crate::polygon::polygons;
use crate::radial::Scale;
use crate::space::shorten;
use crate::svg::escape;
use mpcore::Centre;
use roc_pipeline::Subject;
use roc_pipeline::answer::{BranchAnswer, Continuation, Section, SeriesAnswer, Survey};
use roc_pipeline::text::{Table, count, status};

/// A table with more rows than this is folded.
const MAX_OPEN_ROWS: usize = 24;
/// A curve with more characters than this is folded.
const MAX_OPEN_CURVE: usize = 600;
/// A cell with more characters than this may take several lines.
const MAX_UNBROKEN: usize = 56;
/// A series with an exact coefficient of more characters than this is shown in decimals.
const MAX_EXACT_LENGTH: usize = 40;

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

/// The sections that have been written so far.
#[derive(Default)]
struct Page(String);

impl Page {
    fn section(&mut self, title: &str, verdict: &str, content: &str) {
        let title = escape(title);
        self.0 +=
            &format!("<section>\n<h2>{title} <small>{verdict}</small></h2>\n{content}</section>\n");
    }

    fn figure(&mut self, picture: &Picture, verdict: &str) {
        let svg = picture.inline();
        let caption = escape(&picture.caption);
        let figure = format!("<figure>\n{svg}<figcaption>{caption}</figcaption>\n</figure>\n");
        self.section(&picture.title, verdict, &figure);
    }

    /// Returns the answer. If the budget ran out before it was found, adds a section that says so instead.
    fn settled<'a, T>(&mut self, title: &str, section: &'a Section<T>) -> Option<&'a T> {
        if let Err(reason) = section {
            self.section(title, "undecided", &paragraph(reason));
        }
        section.as_ref().ok()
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
        table.header().iter().map(|name| format!("<th>{}</th>", escape(name))).collect();

    let row = |row: &Vec<String>| {
        format!("<tr>{}</tr>\n", row.iter().map(|text| cell(text)).collect::<String>())
    };
    let rows: String = table.rows().iter().map(row).collect();
    format!("<div class='table'><table>\n<tr>{head}</tr>\n{rows}</table></div>\n")
}

fn table(table: &Table) -> String {
    match table.rows().len() {
        0 => String::new(),
        1..=MAX_OPEN_ROWS => open_table(table),
        rows => folded(&count(rows, "row"), &open_table(table)),
    }
}

/// The heading, which states the curve as it was read, the centre and the notes.
fn heading(subject: &Subject) -> String {
    let heading = subject.full_heading();
    let mut lines = heading.lines().filter(|line| !line.is_empty());
    let curve = lines.next().unwrap_or_default();
    let mut html = format!("<p class='curve'><code>{}</code></p>\n", escape(curve));
    if curve.len() > MAX_OPEN_CURVE {
        html = folded(&shorten(curve, 15.0, 900.0), &html);
    }
    html.extend(lines.map(paragraph));
    html
}

fn radii(subject: &Subject, survey: &Survey) -> String {
    let mut html = open_table(&BranchAnswer::table(&survey.radii.branches));
    if *subject.centre() == Centre::Infinity {
        html += &paragraph(&format!("Each radius is in {}.", subject.local_variable()));
    }
    html.extend(survey.radii.undecided.as_deref().map(paragraph));
    html
}

fn series(subject: &Subject, answer: &SeriesAnswer) -> String {
    let mut rows = Table::new(["branch", "series"]);
    for branch in &answer.branches {
        let base = subject.local_variable();
        let is_long = branch.terms().any(|term| term.text().len() > MAX_EXACT_LENGTH);
        let text = match is_long {
            true => branch.decimal_trees().in_text(&base).collect(),
            false => branch.summand_trees(false).in_text(&base).collect(),
        };
        rows.push([branch.label.to_string(), text]);
    }
    table(&rows)
}

fn continuation(answer: &Continuation) -> String {
    let words = if answer.rows.is_empty() {
        "No branch was continued to a singular point."
    } else {
        "The table lists, from the centre outwards, the branches that continue analytically past each singular point."
    };
    paragraph(words) + &table(&answer.table())
}

fn sections(subject: &Subject, survey: &Survey, scale: Scale) -> String {
    let mut page = Page::default();
    page.section("Radii", status(survey.radii.is_certified()), &radii(subject, survey));
    if let Some(points) = page.settled("Plane", &survey.positions) {
        let picture = plane(subject, points, &survey.radii, scale);
        page.figure(&picture, status(picture.proved));
    }
    if let Some(answer) = page.settled("Series", &survey.series) {
        page.section("Series", status(answer.is_certified()), &series(subject, answer));
    }
    if let Some(answer) = page.settled("Newton polygons", &survey.polygons) {
        page.figure(&polygons(subject, answer), status(answer.proved));
    }
    if let Some(answer) = page.settled("Continuation", &survey.continuation) {
        page.section("Continuation", status(answer.certified), &continuation(answer));
    }
    if let Some(answer) = page.settled("Checks", &survey.checks) {
        let verdict = "evidence, not proof";
        let words = paragraph("Each radius is tested against the coefficients alone.");
        page.section("Checks", verdict, &(words + &table(&answer.table())));
        page.figure(&growth(subject, answer), verdict);
        page.figure(&sums(subject, answer), verdict);
    }
    if let Some(answer) = page.settled("Singular points", &survey.points) {
        let summary: String = answer.summary().lines().map(paragraph).collect();
        page.section("Singular points", status(true), &(summary + &table(&answer.table())));
    }
    page.0
}

/// Writes the tables and pictures of a survey as one HTML file.
pub fn report(subject: &Subject, survey: &Survey, scale: Scale) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n\
         <meta name='viewport' content='width=device-width, initial-scale=1'>\n\
         <title>Radii of convergence: {}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n\
         <h1>Radii of convergence</h1>\n{}{}</body>\n</html>\n",
        escape(&shorten(&subject.curve, 15.0, 600.0)),
        heading(subject),
        sections(subject, survey, scale)
    )
}
