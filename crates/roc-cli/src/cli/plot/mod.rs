//! `roc plot` and `roc report`.

mod chart;
mod evidence;
mod legend;
mod plane;
mod polygon;
mod radial;
mod report;
mod space;
mod svg;

use super::args::Question;
use super::inquiry::Inquiry;
use super::text::merged;
use super::{Answer, Result, UNDECIDED, check, radius};
use crate::store::write_atomic;
use clap::{Args, ValueEnum};
use continuation::{BranchRadius, Radius};
use serde::Serialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct PlotArgs {
    /// Which picture
    #[arg(long, value_enum, default_value_t = Kind::Plane)]
    kind: Kind,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    pub question: Question,
}

#[derive(Args)]
pub(super) struct ReportArgs {
    #[command(flatten)]
    options: Options,
    /// The number of coefficients shown for each series
    #[arg(long, value_name = "N", default_value_t = 6)]
    terms: usize,
    #[command(flatten)]
    pub question: Question,
}

#[derive(Args)]
struct Options {
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How the plane shows the distance from the centre
    #[arg(long, value_enum, default_value_t = Scale::Auto)]
    scale: Scale,
    /// The most terms behind the pictures of growth and of sums
    #[arg(long, value_name = "N", default_value_t = 2048)]
    max_terms: usize,
}

#[derive(Clone, Copy, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    /// The singular points, and each branch's circle of convergence
    Plane,
    /// The Newton polygons and their lower legs
    Polygon,
    /// The sizes of the coefficients, against the slope that the radius predicts
    Growth,
    /// The partial sums inside and outside the circle
    Sums,
}

#[derive(Clone, Copy, ValueEnum)]
enum Scale {
    /// Logarithmic if the largest radius is over 40 times the distance of the nearest point
    Auto,
    /// True to shape
    Linear,
    /// True to angle, with the logarithm of the distance
    Log,
}

pub(super) fn plot(inquiry: &Inquiry, args: &PlotArgs) -> Result<Answer> {
    let checks = || check::compute(inquiry, None, args.options.max_terms);
    let mut undecided = None;
    let picture = match args.kind {
        Kind::Plane => {
            let branches;
            (branches, undecided) = radii(inquiry, 6)?;
            plane::draw(inquiry, &branches, args.options.scale)?
        }
        Kind::Polygon => polygon::draw(inquiry)?,
        Kind::Growth => evidence::growth(inquiry, &checks()?)?,
        Kind::Sums => evidence::sums(inquiry, &checks()?),
    };
    let facts = json!({ "kind": args.kind, "certified": picture.proved });
    deliver(inquiry, &args.options, ("svg", picture.standalone(inquiry)), facts, undecided)
}

pub(super) fn report(inquiry: &Inquiry, args: &ReportArgs) -> Result<Answer> {
    let report::Report { html, proved, undecided } = report::write(inquiry, args)?;
    deliver(inquiry, &args.options, ("html", html), json!({ "certified": proved }), undecided)
}

/// The chosen branches with their radii, and the first thing about them that stayed undecided.
fn radii(inquiry: &Inquiry, digits: u32) -> Result<(Vec<BranchRadius>, Option<String>)> {
    let (branches, too_few_digits) = radius::refined(inquiry, digits)?;
    let open = branches.iter().find_map(|branch| match &branch.radius {
        Radius::Undecided { reason, .. } => {
            Some(format!("undecided: the radius of {}: {reason}", branch.label))
        }
        _ => None,
    });
    Ok((branches, open.or(too_few_digits)))
}

fn all_proved(branches: &[BranchRadius]) -> bool {
    branches.iter().all(|branch| has_proved_radius(branch) && radius::is_all_proved(branch))
}

fn has_proved_radius(branch: &BranchRadius) -> bool {
    branch.certified && !matches!(branch.radius, Radius::Undecided { .. })
}

/// Sends `text` to the file or to standard output. A JSON document holds it under `field`.
fn deliver(
    inquiry: &Inquiry,
    options: &Options,
    (field, text): (&str, String),
    facts: Value,
    undecided: Option<String>,
) -> Result<Answer> {
    let file = options.output.as_deref().filter(|path| *path != Path::new("-"));
    if let Some(path) = file {
        write_atomic(path, text.as_bytes())?;
    }
    let answer = match file {
        _ if inquiry.global.json => {
            inquiry.document(merged(facts, json!({ "undecided": undecided, field: text }))).into()
        }
        Some(_) => Answer::default(),
        None => text.into(),
    };
    Ok(Answer { shortfall: undecided.map(|reason| (UNDECIDED, reason)), ..answer })
}
