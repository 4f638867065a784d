//! `roc plot` and `roc report`.

use crate::args::{Global, PictureOptions, PlotArgs, ReportArgs};
use crate::reply::{Reply, UNDECIDED};
use roc_pipeline::answer::SurveyOptions;
use roc_pipeline::store::write_atomic;
use roc_pipeline::{Result, Subject};
use roc_plot::Drawing;
use serde_json::{Value, json};
use std::path::Path;

pub(super) fn plot(
    PlotArgs { kind, options, question }: &PlotArgs,
    global: &Global,
) -> Result<Reply> {
    let inquiry = question.open(global)?;
    let Drawing { picture, undecided, .. } =
        roc_plot::draw(&inquiry, *kind, options.scale, options.max_terms)?;
    let Some(picture) = picture else {
        return Ok(Reply::default().falling_short(UNDECIDED, undecided));
    };
    let subject = global.subject(&inquiry);
    let fields = json!({ "kind": kind, "certified": picture.is_proved(), "undecided": undecided });
    let reply = deliver(("svg", picture.svg(&subject)), subject, fields, options, global)?;
    Ok(reply.falling_short(UNDECIDED, undecided))
}

pub(super) fn report(args: &ReportArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let mut options = SurveyOptions::default();
    options.digits = global.digits;
    options.terms = args.terms;
    options.max_terms = args.options.max_terms;
    let survey = inquiry.survey(&options)?;
    let (subject, undecided) = (global.subject(&inquiry), survey.undecided().map(String::from));
    let fields = json!({ "certified": survey.radii.is_certified(), "undecided": undecided });
    let html = roc_plot::report(&subject, &survey, args.options.scale);
    let reply = deliver(("html", html), subject, fields, &args.options, global)?;
    Ok(reply.falling_short(UNDECIDED, undecided))
}

/// Writes the picture or report to the requested file or to standard output. A JSON document has the subject, these
/// `fields`, and then the text under the name of its format.
fn deliver(
    (format, text): (&str, String),
    subject: Subject,
    mut fields: Value,
    options: &PictureOptions,
    global: &Global,
) -> Result<Reply> {
    let place = options.output.as_deref().filter(|path| *path != Path::new("-"));
    if let Some(path) = place {
        write_atomic(path, text.as_bytes())?;
    }
    if global.json {
        fields[format] = text.into();
        return Ok(Reply::json(subject.document(fields)));
    }
    Ok(if place.is_some() { Reply::default() } else { Reply::text(text) })
}
