//! What a branch satisfies, a statement on each line.

use super::equations::Statements;
use super::growth::coefficient_heading;
use super::names::{renaming, variables};
use super::notation::Notation;
use crate::Subject;
use crate::answer::{BranchRecurrence, ClaimVerdict, Relation};
use crate::text::list;

/// The equations and the recurrence of a branch. In text, a verdict on a claim stands in their place.
pub fn recurrence(subject: &Subject, branch: &BranchRecurrence, notation: Notation) -> String {
    let statements = Statements::new(subject, notation);
    match notation {
        Notation::Text => text(subject, statements, branch),
        Notation::Oeis => oeis(&statements, branch, subject.is_exponential).join("\n") + "\n",
        _ => statements.program(branch).join("\n") + "\n",
    }
}

/// A note for each variable that [`recurrence()`] writes under another name, as its own is reserved.
pub fn recurrence_notes(subject: &Subject, notation: Notation) -> Vec<String> {
    let own = [&subject.variables.independent, &subject.variables.dependent];
    let pairs = own.into_iter().zip(variables(subject, notation));
    pairs.filter_map(|(own, written)| renaming(own, &written, notation)).collect()
}

/// The formula lines of an entry.
fn oeis(statements: &Statements, branch: &BranchRecurrence, is_exponential: bool) -> Vec<String> {
    let kind = if is_exponential { "E.g.f." } else { "G.f." };
    let equation = branch.inhomogeneous.as_ref().unwrap_or(&branch.equation);
    let recurrence = |relation: &Relation| {
        let initial = (!relation.initial.is_empty())
            .then(|| format!("with {}", statements.initial(relation)));
        let own = format!("{} for {}", statements.recurrence(relation), statements.range(relation));
        format!(
            "D-finite with recurrence: {}.",
            list([Some(own), initial, statements.definition(relation)].into_iter().flatten())
        )
    };
    let satisfies = format!("{kind} satisfies: {}.", statements.equation(equation));
    [satisfies]
        .into_iter()
        .chain(branch.egf.as_ref().or(branch.recurrence.as_ref()).map(recurrence))
        .collect()
}

fn text(subject: &Subject, mut statements: Statements, branch: &BranchRecurrence) -> String {
    let names = [statements.sequence, statements.index];
    let heading = coefficient_heading(subject, names, branch.label, branch.sheet, branch.certified);
    if let Some(verdict) = &branch.check {
        return heading + &verdict_text(verdict, subject.is_exponential);
    }
    let mut rows = vec![("equation:", statements.equation(&branch.equation))];
    rows.extend(
        branch.inhomogeneous.iter().map(|own| ("inhomogeneous:", statements.equation(own))),
    );
    rows.extend(branch.recurrence.iter().flat_map(|own| relation_rows(&statements, own)));
    if let Some(own) = &branch.egf {
        let [a, n] = names;
        statements.sequence = "b";
        rows.push(("terms:", format!("b({n}) = {n}!*{a}({n})")));
        rows.extend(relation_rows(&statements, own));
    }
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    rows.iter().fold(heading, |text, (name, value)| text + &format!("  {name:width$} {value}\n"))
}

fn relation_rows(statements: &Statements, relation: &Relation) -> Vec<(&'static str, String)> {
    let mut rows = vec![(
        "recurrence:",
        format!("{} for {}", statements.recurrence(relation), statements.range(relation)),
    )];
    rows.extend(
        (!relation.initial.is_empty()).then(|| ("first terms:", statements.initial(relation))),
    );
    rows.extend(statements.definition(relation).map(|line| ("", line)));
    rows
}

fn verdict_text(verdict: &ClaimVerdict, is_exponential: bool) -> String {
    let subject =
        if is_exponential { "the recurrence, read as one for n!*a(n)," } else { "the recurrence" };
    let holds = verdict.from.map(|n| format!("{subject} holds for every n >= {n}"));
    let fails = verdict
        .fails_at
        .map(|n| format!("{subject} fails at n = {n}, and at infinitely many later n"));
    let offset =
        verdict.offset.map(|s| format!("it holds for all large n with a(n{s:+}) in place of a(n)"));
    let objections = verdict.objections.iter().map(|objection| format!("but {objection}"));
    [holds, fails, offset]
        .into_iter()
        .flatten()
        .chain(objections)
        .map(|line| format!("  {line}\n"))
        .collect()
}
