//! The commands with a short text: `roc singularities`, `asymptotics`, `recurrence`, `monodromy` and `check`.

use crate::args::{AsymptoticsArgs, CheckArgs, DIGITS, Global, Question, RecurrenceArgs};
use crate::reply::{FAILED, Reply, UNDECIDED, complain};
use mpcore::{Ball, bits_for};
use roc_pipeline::answer::{
    AsymptoticsOptions, BranchRecurrence, MonodromyAnswer, PointsAnswer, RecurrenceAnswer,
};
use roc_pipeline::paste::{self, Notation};
use roc_pipeline::text::{Table, count, list};
use roc_pipeline::{Result, Subject};

pub(super) fn singularities(question: &Question, global: &Global) -> Result<Reply> {
    let inquiry = question.open(global)?;
    let answer = inquiry.singularities(global.digits_or(DIGITS))?;
    let undecided = answer.undecided.clone();
    let reply = global.reply(&inquiry, answer, |_, answer| points_text(answer));
    Ok(reply.falling_short(UNDECIDED, undecided))
}

pub(super) fn points_text(answer: &PointsAnswer) -> String {
    if answer.points.is_empty() {
        answer.summary()
    } else {
        format!("{}\n{}", answer.table(), answer.summary())
    }
}

pub(super) fn asymptotics(args: &AsymptoticsArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let mut options = AsymptoticsOptions::new(args.order, global.digits_or(DIGITS));
    options.estimate = args.estimate;
    options.is_exact = args.exact;
    let answer = inquiry.asymptotics(&options)?;
    Ok(global.reply(&inquiry, answer, |subject, answer| {
        answer.branches.iter().map(|branch| paste::asymptotics(subject, branch, &options)).collect()
    }))
}

pub(super) fn recurrence(args: &RecurrenceArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let answer = inquiry.recurrence(args.check.as_deref())?;
    let is_refuted =
        |branch: &&BranchRecurrence| branch.check.as_ref().is_some_and(|own| !own.holds);
    let labels = list(answer.branches.iter().filter(is_refuted).map(|branch| branch.label));
    let refutation =
        (!labels.is_empty()).then(|| format!("the recurrence does not hold for {labels}"));
    let notation = args.format;
    let text = |subject: &Subject, answer: &RecurrenceAnswer| {
        let each =
            answer.branches.iter().map(|branch| paste::recurrence(subject, branch, notation));
        each.collect::<Vec<_>>().join("\n")
    };
    if global.json || notation == Notation::Text {
        return Ok(global.reply(&inquiry, answer, text).falling_short(FAILED, refutation));
    }
    let subject = global.subject(&inquiry);
    let renamings = paste::recurrence_notes(&subject, notation);
    subject.notes.iter().chain(&renamings).for_each(|note| complain(&format!("note: {note}")));
    Ok(Reply::text(text(&subject, &answer)))
}

pub(super) fn monodromy(question: &Question, global: &Global) -> Result<Reply> {
    let inquiry = question.open(global)?;
    let digits = global.digits_or(DIGITS);
    let answer = inquiry.monodromy(digits)?;
    Ok(global.reply(&inquiry, answer, |_, answer| {
        let product = "The product of the permutations, from the top down, is the identity.";
        format!("{}\nAll of it is proved. {product}\n", monodromy_text(answer, digits))
    }))
}

fn spaced(sheets: &[usize]) -> String {
    sheets.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

pub(super) fn monodromy_text(answer: &MonodromyAnswer, digits: u32) -> String {
    let mut components = Table::new(["degree", "genus", "sheets"]);
    for each in &answer.components {
        components.push([each.degree.to_string(), each.genus.to_string(), spaced(&each.sheets)]);
    }
    let mut sheets = Table::new(["sheet", "value"]);
    for (index, value) in answer.sheets.iter().enumerate() {
        sheets.push([(index + 1).to_string(), value.to_string()]);
    }
    let mut loops = Table::new(["around", "permutation"]);
    for each in &answer.permutations {
        loops.push([
            each.point.as_ref().map_or("inf".into(), ToString::to_string),
            each.cycles.iter().map(|cycle| format!("({})", spaced(cycle))).collect(),
        ]);
    }
    let loops =
        if loops.rows().is_empty() { "No loop moves a sheet.\n".into() } else { loops.to_string() };
    let base = Ball::exact(&answer.base_point, bits_for(digits)).decimal(digits);
    format!(
        "{} over the complex numbers\n{components}\nAt the base point {base}\n{sheets}\n{loops}",
        count(answer.components.len(), "component")
    )
}

pub(super) fn check(args: &CheckArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let answer = inquiry.check(args.ring, args.max_terms)?;
    let contradicted = Some(answer.contradicted()).filter(|labels| !labels.is_empty());
    let reason = contradicted
        .map(|labels| format!("the coefficients contradict the radius of {}", list(labels)));
    let reply = global.reply(&inquiry, answer, |_, answer| {
        format!("{}\nThese tests are evidence, not proof.\n", answer.table())
    });
    Ok(reply.falling_short(FAILED, reason))
}
