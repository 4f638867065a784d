//! `roc recurrence`.

use crate::args::{Global, RecurrenceArgs};
use crate::reply::{FAILED, Reply, complain};
use roc_pipeline::answer::{BranchRecurrence, RecurrenceAnswer};
use roc_pipeline::paste::{Notation, recurrence, recurrence_notes};
use roc_pipeline::text::list;
use roc_pipeline::{Result, Subject};

pub(super) fn run(args: &RecurrenceArgs, global: &Global) -> Result<Reply> {
    let inquiry = args.question.open(global)?;
    let answer = inquiry.recurrence(args.check.as_deref())?;
    let is_refuted =
        |branch: &&BranchRecurrence| branch.check.as_ref().is_some_and(|own| !own.holds);
    let labels = list(answer.branches.iter().filter(is_refuted).map(|branch| branch.label));
    let refutation =
        (!labels.is_empty()).then(|| format!("the recurrence does not hold for {labels}"));
    let notation = args.format;
    let text = |subject: &Subject, answer: &RecurrenceAnswer| {
        let each = answer.branches.iter().map(|branch| recurrence(subject, branch, notation));
        each.collect::<Vec<_>>().join("\n")
    };
    if global.json || notation == Notation::Text {
        return Ok(global.reply(&inquiry, answer, text).falling_short(FAILED, refutation));
    }
    let subject = global.subject(&inquiry);
    let renamings = recurrence_notes(&subject, notation);
    subject.notes.iter().chain(&renamings).for_each(|note| complain(&format!("note: {note}")));
    Ok(Reply::text(text(&subject, &answer)))
}
