//! The equations and the recurrence of a branch, with one statement on each line.

use super::equations::Statements;
use super::growth::coefficient_heading;
use super::names::{renaming, variables};
use super::notation::Notation;
use crate::Subject;
use crate::answer::{BranchRecurrence, ClaimVerdict, Relation};
use crate::text::list;

/// Writes the equations and the recurrence of a branch. If a claimed recurrence was checked, plain text gives the
/// verdict on it instead.
pub fn recurrence(subject: &Subject, branch: &BranchRecurrence, notation: Notation) -> String {
    let statements = Statements::new(subject, notation);
    match notation {
        Notation::Text => text(subject, statements, branch),
        Notation::Oeis => oeis(&statements, branch, subject.is_exponential).join("\n") + "\n",
        _ => statements.program(branch).join("\n") + "\n",
    }
}

/// A note for each variable that [`recurrence()`] writes under another name because its own is reserved.
pub fn recurrence_notes(subject: &Subject, notation: Notation) -> Vec<String> {
    let own = [&subject.variables.independent, &subject.variables.dependent];
    let pairs = own.into_iter().zip(variables(subject, notation));
    pairs.filter_map(|(own, written)| renaming(own, &written, notation)).collect()
}

/// The lines for the formula section of an OEIS entry.
fn oeis(statements: &Statements, branch: &BranchRecurrence, is_exponential: bool) -> Vec<String> {
    let kind = if is_exponential { "E.g.f." } else { "G.f." };
    let equation = branch.inhomogeneous.as_ref().unwrap_or(&branch.equation);
    let mut lines = vec![format!("{kind} satisfies: {}.", statements.equation(equation))];
    if let Some(own) = branch.egf.as_ref().or(branch.recurrence.as_ref()) {
        let [recurrence, initial, definition] = clauses(statements, own);
        let clauses = [recurrence, initial.map(|values| format!("with {values}")), definition];
        lines.push(format!("D-finite with recurrence: {}.", list(clauses.into_iter().flatten())));
    }
    lines
}

/// A recurrence with its range, its initial values if it needs any, and their generator if they have one.
fn clauses(statements: &Statements, relation: &Relation) -> [Option<String>; 3] {
    let own = format!("{} for {}", statements.recurrence(relation), statements.range(relation));
    let initial = (!relation.initial.is_empty()).then(|| statements.initial(relation));
    [Some(own), initial, statements.definition(relation)]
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
    let rows = ["recurrence:", "first terms:", ""].into_iter().zip(clauses(statements, relation));
    rows.filter_map(|(name, clause)| Some((name, clause?))).collect()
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
    let lines = [holds, fails, offset].into_iter().flatten().chain(objections);
    lines.map(|line| format!("  {line}\n")).collect()
}
