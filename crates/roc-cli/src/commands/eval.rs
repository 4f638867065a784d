//! `roc eval`.

use crate::args::{EvalArgs, Global, MORE_DIGITS};
use crate::reply::{BAD_INPUT, Reply};
use continuation::Label;
use mpcore::{Error, Gaussian};
use roc_pipeline::answer::{BranchValue, Evaluation, ValueOptions};
use roc_pipeline::request::number;
use roc_pipeline::text::{count, list, status};
use roc_pipeline::{Failure, Result, Subject};

pub(super) fn run(args: &EvalArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let options = options(args, global.digits_or(MORE_DIGITS))?;
    let answer = match inquiry.value(&options) {
        Err(Failure::Mathematics(Error::Invalid(cause))) => Err(Failure::Input(with_hint(cause))),
        outcome => outcome,
    }?;
    let refused =
        |each: &BranchValue| Some(format!("{}: {}", each.label, each.outcome.as_ref().err()?));
    let refusal = answer.branches.iter().find_map(refused).map(with_hint);
    let reply = global.reply(&inquiry, answer, |subject, answer| {
        let text = |each: &BranchValue| match &each.outcome {
            Ok(evaluation) => describe(subject, &options, each.label, evaluation),
            Err(cause) => format!("{}: {cause}\n", each.label),
        };
        answer.branches.iter().map(text).collect()
    });
    Ok(reply.falling_short(BAD_INPUT, refusal))
}

fn options(args: &EvalArgs, digits: u32) -> Result<ValueOptions> {
    if args.to.strip_prefix(['s', '#']).is_some_and(|rest| rest.parse::<usize>().is_ok()) {
        return Err(Failure::Input(format!(
            "--to takes a Gaussian rational; `roc series --at {}` gives the values at that singular point",
            args.to
        )));
    }
    let mut options = ValueOptions::new(number("--to", &args.to)?, digits);
    options.via = args.via.iter().map(|text| number("--via", text)).collect::<Result<_>>()?;
    options.sheet = args.sheet.unwrap_or(0);
    options.error = args.error.as_ref().map(|text| number("--error", text)).transpose()?;
    Ok(options)
}

fn with_hint(refusal: String) -> String {
    if refusal.contains("path") {
        refusal + "\n  help: each --via Z adds a corner to the path"
    } else {
        refusal
    }
}

fn route(via: &[Gaussian], inside: Option<bool>) -> String {
    let way = match via {
        [] => "straight from the centre".into(),
        corners => format!("from the centre by way of {}", list(corners)),
    };
    let place = match inside {
        Some(true) => "inside the disc of convergence",
        Some(false) => "outside the disc of convergence",
        None => "on the circle of convergence, or too close to it to tell",
    };
    format!("  continued {way}; the point is {place}\n")
}

fn describe(subject: &Subject, options: &ValueOptions, label: Label, each: &Evaluation) -> String {
    let Evaluation { sheet, value, .. } = each;
    let mut text = format!("{label}({}) = {value}  ({})\n", options.to, status(each.certified));
    text += &route(&options.via, each.inside);
    if label.cycle > 1 {
        let cycle = label.cycle;
        let turn =
            if *sheet == 0 { String::new() } else { format!(" times exp(2*pi*I*{sheet}/{cycle})") };
        let base = subject.local_variable();
        text += &format!(
            "  sheet {sheet}: it leaves the centre with the principal {base}^(1/{cycle}){turn}\n"
        );
    }
    for point in &each.passes {
        text += &format!(
            "  passes the singular point {point:.10}, where this sheet is single-valued\n"
        );
    }
    if let Some(needed) = &each.truncation {
        let terms = count(needed.terms, "term");
        let terms = if needed.estimated {
            format!("about {terms} (estimated from the radius)")
        } else if needed.upper_bound {
            format!("at most {terms}")
        } else {
            terms
        };
        text += &format!("  the series is within {} of it after {terms}\n", needed.error);
    }
    text
}
