//! `roc plot` and `roc report`.

use crate::args::{Global, PictureOptions, PlotArgs, ReportArgs};
use crate::reply::{Reply, UNDECIDED};
use roc_pipeline::answer::SurveyOptions;
use roc_pipeline::store::write_atomic;
use roc_pipeline::{Result, Subject};
use roc_plot::{Drawing, Kind};
use serde::Serialize;
use std::path::Path;

#[derive(Serialize)]
struct Answer {
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<Kind>,
    certified: bool,
    undecided: Option<String>,
    #[serde(flatten)]
    file: File,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum File {
    Svg(String),
    Html(String),
}

pub(super) fn plot(args: &PlotArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let kind = args.kind;
    let Drawing { picture, undecided, .. } =
        roc_plot::draw(&inquiry, kind, args.options.scale, args.options.max_terms)?;
    let Some(picture) = picture else {
        return Ok(Reply::default().falling_short(UNDECIDED, undecided));
    };
    let subject = global.subject(&inquiry);
    let file = File::Svg(picture.svg(&subject));
    let answer = Answer { kind: Some(kind), certified: picture.is_proved(), undecided, file };
    deliver(subject, answer, &args.options, global)
}

pub(super) fn report(args: &ReportArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let mut options = SurveyOptions::default();
    options.digits = global.digits;
    options.terms = args.terms;
    options.max_terms = args.options.max_terms;
    let survey = inquiry.survey(&options)?;
    let subject = global.subject(&inquiry);
    let answer = Answer {
        kind: None,
        certified: survey.radii.is_certified(),
        undecided: survey.undecided().map(String::from),
        file: File::Html(roc_plot::report(&subject, &survey, args.options.scale)),
    };
    deliver(subject, answer, &args.options, global)
}

/// Writes the picture or report to the requested file or to standard output. A JSON document also contains it.
fn deliver(
    subject: Subject,
    answer: Answer,
    options: &PictureOptions,
    global: &Global,
) -> Result<Reply> {
    let (File::Svg(text) | File::Html(text)) = &answer.file;
    let place = options.output.as_deref().filter(|path| *path != Path::new("-"));
    if let Some(path) = place {
        write_atomic(path, text.as_bytes())?;
    }
    let undecided = answer.undecided.clone();
    let reply = match place {
        _ if global.json => Reply::json(subject.document(answer)),
        Some(_) => Reply::default(),
        None => Reply::text(text.clone()),
    };
    Ok(reply.falling_short(UNDECIDED, undecided))
}
