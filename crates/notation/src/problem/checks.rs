//! Checks that a question is well posed: every symbol has a role, and the variable is not in doubt.

use super::clauses::NOWHERE;
use super::statement::Side;
use super::subject::{Draft, Question, undefined};
use crate::error::{PARAMETERS, Result, VARIABLES, refuse};
use crate::roles::no_value;
use crate::token::{Name, NameSet};
use crate::tree::{Form, Node};

/// Requires that each parameter has one value, which is a number. Their statements are the last.
pub(super) fn check_parameters(draft: &Draft, parameters: &[Name]) -> Result<()> {
    let first = draft.statements.len() - parameters.len();
    for (index, &name) in (first..).zip(parameters) {
        let text = draft.table.name(name);
        if let Some(&other) = draft.graph.definitions.get(&name).filter(|&&other| other != index) {
            let cause = format!("`{text}` has a value both here and from {PARAMETERS}");
            return refuse(draft.statements[other].at(), cause, "keep one of them");
        }
        draft.statements[index].fault()?;
        if !draft.graph.closure(index).free.is_empty() || draft.graph.is_recursive(name) {
            let cause = format!("the value of `{text}` in {PARAMETERS} is not a number");
            return refuse(NOWHERE, cause, "define a function beside the problem, after `where`");
        }
    }
    Ok(())
}

/// Refuses a problem whose variable is in doubt, although only one symbol is free.
pub(super) fn check_variable(draft: &Draft, question: &Question) -> Result<()> {
    let name = |name: Name| draft.table.name(name);
    let (independent, dependent) = (name(question.independent), name(question.dependent));
    let main = &draft.statements[question.main];
    if draft.given.is_some() || !question.has_variable {
        return Ok(());
    } else if independent == "n" && (dependent == "a" || dependent.ends_with("_n")) {
        let advice =
            format!("give their generating function; for a series in n itself, use {VARIABLES}");
        return refuse(main.at(), "this is a formula for the terms of a sequence", advice);
    } else if main.label.len() == 3
        && let [Side { tree: Ok(Node { form: Form::Product(factors), .. }), .. }] = &main.sides[..]
        && factors.iter().any(|factor| {
            matches!(factor.form, Form::Reciprocal(_)) && factor.mentions(question.dependent)
        })
    {
        let cause = "this quotient may be a curve, or a generating function in two variables";
        let advice = format!("add `= 0` for a curve; give one variable a value with {PARAMETERS}");
        return refuse(main.at(), cause, advice);
    }
    // In `t/x, where x = t*(1 - t)^2` the series is in `x`, and `t` is only a parameter.
    let is_usual = |text: &str| matches!(text, "x" | "z");
    let is_parametrised = |&own: &Name| {
        let index = draft.graph.definitions[&own];
        is_usual(name(own))
            && index != question.main
            && !draft.graph.is_recursive(own)
            && draft.graph.closure(index).is_free(question.independent)
            && draft.statements[index].parameter().is_none()
    };
    let mut defined = draft.defined_in(&question.closure).filter(|_| !is_usual(independent));
    let Some(own) = defined.find(is_parametrised) else { return Ok(()) };
    let (at, x) = (draft.definition(own).at(), name(own));
    let cause = format!("this is ambiguous: the series may be in `{x}` or in `{independent}`");
    let advice = format!(
        "for a series in `{x}`, write `{independent} = reversion(...)` as a function of `{x}`; \
                 or name the variables with {VARIABLES}"
    );
    refuse(at, cause, advice)
}

/// Refuses "g is the g.f. of ...", where `g` has no definition and would be taken for a variable.
pub(super) fn check_not_described(draft: &Draft, question: &Question) -> Result<()> {
    let main = &draft.statements[question.main];
    let is_bare =
        main.head.is_none() && main.clause.lead.subject.is_none() && main.sides.len() == 1;
    let is_doubtful = |name: &Name| {
        *name == question.independent || is_bare && !main.is_formula && *name == question.dependent
    };
    for (index, statement) in draft.statements.iter().enumerate() {
        let clause = &statement.clause;
        let first = statement.sides.first().and_then(|side| side.tokens.first()?.kind.name());
        let described = first.filter(|_| clause.names_a_series && !clause.lead.announces);
        let about = clause.lead.subject.map(|head| head.name).or(described);
        if let Some(name) = about.filter(is_doubtful).filter(|_| !question.reads(index)) {
            return undefined(draft.table.name(name), statement.at());
        }
    }
    Ok(())
}

/// The names with no definition, if the equations are as many.
pub(super) fn open_unknowns(draft: &Draft, question: &Question) -> Result<Vec<Name>> {
    let Question { independent, dependent, .. } = *question;
    let table = &*draft.table;
    let mut open = question.closure.free.clone();
    open.retain(|symbol| symbol.0 != independent);
    // Those that are least likely to be meant as unknowns come last.
    let free_names = |&index: &usize| draft.graph.closure(index).free_names();
    let in_equations: NameSet = question.equations.iter().flat_map(free_names).collect();
    open.sort_by_key(|(name, _)| (*name != dependent, !in_equations.contains(name)));
    let main = &draft.statements[question.main];
    let is_determined = main.is_formula
        || draft.graph.defines(dependent)
        || open.iter().any(|symbol| symbol.0 == dependent);
    match open.get(question.equations.len()) {
        Some(&(name, at)) if draft.applications(name) > 0 => undefined(table.name(name), at),
        Some(&(name, at)) => no_value([name, independent, dependent], at, table),
        None if open.len() < question.equations.len() || !is_determined => {
            let cause =
                format!("the unknown `{}` does not occur in this equation", table.name(dependent));
            refuse(main.at(), cause, "give a formula, or an equation in two variables")
        }
        None => Ok(open.into_iter().map(|symbol| symbol.0).collect()),
    }
}
