//! `roc radius`.

use super::diagnostics;
use crate::args::{Global, MORE_DIGITS, RadiusArgs};
use crate::reply::{Reply, UNDECIDED};
use mpcore::Centre;
use roc_pipeline::answer::{BranchAnswer, Diagnostics, RadiusAnswer};
use roc_pipeline::store::{Encoding, encode, write_atomic};
use roc_pipeline::text::Table;
use roc_pipeline::{Failure, Method, Result, Subject};
use serde::Serialize;
use std::collections::HashSet;

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    radii: RadiusAnswer,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagnostics: Option<Diagnostics>,
}

pub(super) fn run(args: &RadiusArgs, global: &Global) -> Result<Reply> {
    if args.certificate.is_some() && args.question.method == Method::Paper {
        return Err(Failure::Input(
            "--method paper proves nothing, so it has no --certificate".into(),
        ));
    }
    let inquiry = args.question.open(global)?;
    let digits = global.digits_or(MORE_DIGITS);
    let (radii, certificate) = match &args.certificate {
        Some(_) => inquiry.radius_with_certificate(digits)?,
        None => (inquiry.radius(digits)?, None),
    };
    if let Some((path, certificate)) = args.certificate.as_ref().zip(certificate) {
        // The default is JSON, which every checker reads.
        let is_binary = path.extension().is_some_and(|ending| ending == "roc");
        let encoding = if is_binary { Encoding::Binary } else { Encoding::Json };
        write_atomic(path, &encode(&certificate, encoding)?)?;
    }
    let radii = if args.exact { inquiry.with_exact_points(radii)? } else { radii };
    let has_diagnostics = args.diagnostics && !radii.branches.is_empty();
    let diagnostics = has_diagnostics.then(|| inquiry.diagnostics()).transpose()?;
    let undecided = radii.undecided.clone();
    let answer = Answer { radii, diagnostics };
    let subject = global.subject(&inquiry);
    let reply = if global.json {
        Reply::json(subject.document(answer))
    } else {
        Reply::text(text(subject, &answer))
    };
    Ok(reply.falling_short(UNDECIDED, undecided))
}

fn text(mut subject: Subject, answer: &Answer) -> String {
    if let Some(bound) = answer.radii.lower_bound {
        let heading = subject.heading();
        return format!(
            "{heading}No branch is settled. Every radius is proved to be at least {bound}.\n"
        );
    }
    if *subject.centre() == Centre::Infinity {
        let z = &subject.variables.independent;
        subject.notes.push(format!("a radius r is in 1/{z}: the series converges for |{z}| > 1/r"));
    }
    let more = answer.diagnostics.as_ref().map(diagnostics::text).unwrap_or_default();
    let exact = exact_points(&subject, &answer.radii);
    format!("{}{}{exact}{more}", subject.heading(), BranchAnswer::table(&answer.radii.branches))
}

/// A table of the limiting points that are known exactly, each once.
fn exact_points(subject: &Subject, radii: &RadiusAnswer) -> String {
    let mut table = Table::new(["point", "exactly", "minimal polynomial"]);
    let circles = radii.branches.iter().filter_map(|branch| branch.radius.circle());
    let mut seen = HashSet::new();
    for limit in circles.flat_map(|circle| &circle.limited_by) {
        let point = limit.point.to_string();
        if let Some(exact) =
            limit.exact.as_ref().filter(|_| seen.insert((limit.number, point.clone())))
        {
            let polynomial = exact.polynomial.text(&subject.variables.independent);
            table.push([point, exact.radicals.clone().unwrap_or_default(), polynomial]);
        }
    }
    if seen.is_empty() { String::new() } else { format!("\n{}", table.without_empty_columns()) }
}
