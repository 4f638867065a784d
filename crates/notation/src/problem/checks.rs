//! Checks that a question is well posed: every symbol has a role, and the variable is not in doubt.

use super::clauses::{Clause, Joint, NOWHERE};
use super::phrases::names_a_series;
use super::statement::{Side, Statement};
use super::subject::{Draft, Question, undefined};
use crate::error::{PARAMETERS, Result, VARIABLES, refuse};
use crate::lexicon::{is_among, is_index};
use crate::roles::no_value;
use crate::token::{Name, NameSet, Table, Token, names_in, top_level};
use crate::tree::{Form, Node};

/// Requires that each parameter has exactly one value, and that it is a number. The statements that
/// define the parameters must be the last ones.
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
            return refuse(
                NOWHERE,
                cause,
                "define a function in the text of the problem, after `where`",
            );
        }
    }
    Ok(())
}

/// Refuses a problem whose words suggest another function than the one that its main statement gives.
pub(super) fn check_function(draft: &Draft, question: &Question) -> Result<()> {
    let main = &draft.statements[question.main];
    if draft.given.is_some() || main.is_announced() {
        return Ok(());
    }
    let rival = |statement: &Statement| {
        let Clause { lead, whole, remarks, .. } = &statement.clause;
        let name = lead.subject.or(statement.head)?.name;
        // As in "with u = x*A, A = ..." and "Let B = 1 + x*A. A = ...".
        let is_set_apart = main.clause.whole.joint == Joint::Where
            || whole.joint == Joint::Sentence
            || draft.table.is_word_among(&main.clause.whole.tokens, 0, "given");
        let follows_auxiliary = main.is_auxiliary()
            && is_set_apart
            && !statement.is_auxiliary()
            && draft.graph.is_recursive(name);
        let is_called_so =
            remarks.iter().any(|own| calls_it_the_function(&own.tokens, draft.table));
        let is_rival =
            statement.is_conclusion() || is_called_so || follows_auxiliary && !main.is_conclusion();
        (is_rival && name != question.dependent).then_some((name, statement.at()))
    };
    let Some((other, at)) = draft.statements.iter().find_map(rival) else { return Ok(()) };
    let [first, other] = [question.dependent, other].map(|name| draft.table.name(name));
    let cause = format!("this is ambiguous: the function may be `{first}` or `{other}`");
    refuse(at, cause, format!("choose the function with {VARIABLES}"))
}

/// Whether a remark is like "is the g.f." or "is the g.f. of this sequence", and names no other sequence.
fn calls_it_the_function(remark: &[Token], table: &Table) -> bool {
    const WORDS: &str = "which is the ordinary generating function gf of for this our sequence";
    names_a_series(remark, table) && table.words(remark).all(|word| is_among(word, WORDS))
}

/// Refuses a formula for the terms of a sequence, such as `b(n) = 1/(1 + n)` or `a(n) = [x^n] (1 + x)^n`.
pub(super) fn check_not_terms(draft: &Draft, question: &Question) -> Result<()> {
    let main = &draft.statements[question.main];
    let uses = |index| {
        question
            .closure
            .statements
            .iter()
            .flat_map(|&own| &draft.graph.uses[own])
            .find(|used| used.0 == index)
    };
    if let Some(&(_, at)) = main.clause.lead.index.and_then(uses) {
        let cause = "this formula depends on the index of the coefficient, so it is not a generating function";
        return refuse(at, cause, "give the generating function of the terms");
    }
    if let Some(at) = main.clause.lead.index.and_then(|_| constant_term(draft, main)) {
        let cause =
            "this constant is ambiguous: it may be added to the series, or to each coefficient";
        return refuse(at, cause, "put brackets around the whole generating function");
    }
    let [index, name] = [question.independent, question.dependent].map(|own| draft.table.name(own));
    let is_applied = main.parameter().is_some() || draft.applications(question.dependent) > 0;
    let is_sequence = match index {
        _ if name.ends_with(&format!("_{index}")) => true,
        "n" => is_applied || name == "a",
        _ => is_applied && matches!(name, "a" | "b" | "c" | "u"),
    };
    if draft.given.is_some() || !is_index(index) || !is_sequence {
        return Ok(());
    }
    let advice =
        format!("give their generating function; for a series in {index} itself, use {VARIABLES}");
    refuse(main.at(), "this is a formula for the terms of a sequence", advice)
}

/// The byte offset of a constant that is added to the formula of a statement, outside any bracket.
fn constant_term(draft: &Draft, statement: &Statement) -> Option<u32> {
    let tokens = &statement.body().first()?.tokens;
    let is_constant = |name: Name| {
        draft.graph.definitions.get(&name).is_some_and(|&own| !draft.is_nonconstant(own))
    };
    let starts_term = |&index: &usize| {
        index > 0 && tokens[index].kind.is_sign() && tokens[index - 1].kind.ends_operand()
    };
    let starts: Vec<usize> = top_level(tokens).filter(starts_term).chain([tokens.len()]).collect();
    let mut terms = starts.windows(2).map(|pair| &tokens[pair[0]..pair[1]]);
    terms.find(|term| names_in(term).all(is_constant)).map(|term| term[0].at)
}

/// Refuses a problem that has two plausible choices of the independent variable.
pub(super) fn check_variable(draft: &Draft, question: &Question) -> Result<()> {
    let name = |name: Name| draft.table.name(name);
    let independent = name(question.independent);
    let main = &draft.statements[question.main];
    if draft.given.is_some() || !question.has_variable {
        return Ok(());
    } else if main.head.is_none()
        && !main.is_formula
        && main.clause.lead.subject.is_none()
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

/// Refuses "g is the g.f. of ..." if `g` has no definition and would be mistaken for a variable.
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

/// The names that have no definition. Fails unless there are exactly as many of them as equations.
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
