//! Turns the statements that a question reads into the definitions and equations of a problem.

use super::further::Further;
use super::statements::{Side, Statement};
use super::subject::{Draft, Question, undefined};
use super::{InitialSlope, ProblemSyntax, Style};
use crate::error::{PARAMETERS, Result, VARIABLES, refuse};
use crate::roles::{DEPENDENT, no_value};
use crate::token::{Kind, Name, NameSet, Table};
use crate::tree::{Call, Form, Node};

/// The problem, but for its table and what its words say.
pub(super) fn assemble(
    draft: &mut Draft,
    question: &Question,
    further: &Further,
) -> Result<ProblemSyntax> {
    let series = series_helpers(draft, question);
    let recursive = recursive_unknowns(draft, question, &series);
    let mut problem = ProblemSyntax::new(question.independent, question.dependent);
    problem.unknowns = [open_unknowns(draft, question)?, recursive.clone()].concat();
    problem.unknowns.sort_by_key(|&name| name != question.dependent);
    problem.asides = further.asides.clone();
    problem.has_variable = question.has_variable;
    problem.style = style(draft, question);
    let mut order = Vec::from_iter(question.closure.statements.iter().copied());
    order.sort_by_key(|&index| index != question.main);
    order.iter().try_for_each(|&index| rename_parameter(draft, index, question))?;
    for index in order {
        let statement = &draft.statements[index];
        let (left, right) = (left_side(statement, question)?, statement.trees().last().cloned());
        match (statement.head, right) {
            (Some(head), right) if recursive.contains(&head.name) => {
                problem.equations.push((left, right))
            }
            (Some(head), Some(right)) if series.contains(&head.name) => {
                problem.series.push((head.name, right))
            }
            (Some(head), Some(right)) => problem.definitions.push((head.name, right)),
            (None, Some(right)) if statement.is_formula => {
                problem.definitions.push((question.dependent, right))
            }
            (None, Some(right)) if further.conditions.contains(&index) => {
                problem.add_claim(left, right)
            }
            (_, right) => {
                problem.equations.push((left, right.filter(|_| statement.sides.len() > 1)))
            }
        }
    }
    add_further(&mut problem, draft, question, further)?;
    Ok(problem)
}

/// What the other sides of a statement are said to equal.
fn left_side(statement: &Statement, question: &Question) -> Result<Node> {
    match statement
        .head
        .map(|head| head.name)
        .or(statement.is_formula.then_some(question.dependent))
    {
        Some(name) => Ok(Node::named(name, statement.at())),
        None => statement.sides[0].tree.clone(),
    }
}

fn add_further(
    problem: &mut ProblemSyntax,
    draft: &Draft,
    question: &Question,
    further: &Further,
) -> Result<()> {
    for &(index, place) in &further.claims {
        let statement = &draft.statements[index];
        problem.add_claim(left_side(statement, question)?, statement.sides[place].tree.clone()?);
    }
    for statement in further.restatements.iter().map(|&index| &draft.statements[index]) {
        problem.add_claim(
            Node::named(question.dependent, statement.at()),
            statement.body()[0].tree.clone()?,
        );
    }
    for statement in further.initial_values.iter().map(|&index| &draft.statements[index]) {
        let Some(initial) = statement.initial_value(draft.table) else { continue };
        let value = statement.sides[initial.side].tree.clone()?;
        problem.add_initial(initial.function, initial.order, &value);
    }
    for (index, terms) in &further.first_terms {
        problem.first_terms.push((left_side(&draft.statements[*index], question)?, terms.clone()));
    }
    Ok(())
}

impl ProblemSyntax {
    /// Adds the value at 0 of a function's derivative of this order.
    pub(super) fn add_initial(&mut self, function: Name, order: u32, value: &Node) {
        match order {
            0 => self.initial_values.push((function, value.clone())),
            _ => self.initial_slopes.push(InitialSlope { function, order, value: value.clone() }),
        }
    }

    fn add_claim(&mut self, left: Node, right: Node) {
        let is_at_variable = |node: &Node| match &node.form {
            Form::Call(call) => {
                call.order == 0
                    && node.children().all(|own| own.as_name() == Some(self.independent))
            }
            _ => true,
        };
        if self.unknowns.is_empty() && left.name() == Some(self.dependent) && is_at_variable(&left)
        {
            self.alternatives.push(right);
        } else {
            self.conditions.push((left, right));
        }
    }

    /// Adds the claim that the function is odd, or else even, which the words at this place make.
    pub(super) fn add_parity(&mut self, is_odd: bool, at: u32) -> Result<()> {
        if !self.unknowns.is_empty() {
            let cause = "that only odd or even powers occur can be checked only for a formula";
            return refuse(at, cause, "remove these words");
        }
        let argument = Some(Node::named(self.independent, at).wrap(Form::Negative));
        let call = Call { function: self.dependent, order: 0, argument };
        let mirrored = Node { at, form: Form::Call(Box::new(call)) };
        self.alternatives.push(if is_odd { mirrored.wrap(Form::Negative) } else { mirrored });
        Ok(())
    }
}

fn style(draft: &Draft, question: &Question) -> Style {
    let main = &draft.statements[question.main];
    let is_unknown = draft.given.is_some()
        || DEPENDENT.contains(&draft.table.name(question.dependent))
        || main.head.is_none_or(|head| head.parameter.is_some())
        || draft.applications(question.dependent) > 0;
    match is_unknown {
        _ if main.is_formula => Style::Formula,
        true => Style::Equation,
        false => Style::Definition,
    }
}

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
        if !draft.graph.closure(index).free.is_empty() || draft.graph.recursive.contains(&name) {
            let cause = format!("the value of `{text}` in {PARAMETERS} is not a number");
            return refuse(u32::MAX, cause, "define a function beside the problem, after `where`");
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
            && !draft.graph.recursive.contains(&own)
            && draft.graph.closure(index).is_free(question.independent)
            && draft.statements[index].head.is_some_and(|head| head.parameter.is_none())
    };
    match defined(draft, question).filter(|_| !is_usual(independent)).find(is_parametrised) {
        Some(own) => {
            let (at, x) = (draft.statements[draft.graph.definitions[&own]].at(), name(own));
            let cause =
                format!("this is ambiguous: the series may be in `{x}` or in `{independent}`");
            let advice = format!(
                "for a series in `{x}`, write `{independent} = reversion(...)` as a function of `{x}`; \
                 or name the variables with {VARIABLES}"
            );
            refuse(at, cause, advice)
        }
        None => Ok(()),
    }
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
        let first = || statement.sides.first()?.tokens.first()?.kind.name();
        let about = clause
            .lead
            .subject
            .map(|head| head.name)
            .or_else(|| first().filter(|_| clause.names_a_series && !clause.lead.announces));
        if let Some(name) =
            about.filter(is_doubtful).filter(|_| !question.closure.statements.contains(&index))
        {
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
    let in_equations: NameSet = question
        .equations
        .iter()
        .flat_map(|&index| draft.graph.closure(index).free_names())
        .collect();
    open.sort_by_key(|(name, _)| (*name != dependent, !in_equations.contains(name)));
    let main = &draft.statements[question.main];
    let is_determined = main.is_formula
        || draft.graph.definitions.contains_key(&dependent)
        || open.iter().any(|symbol| symbol.0 == dependent);
    match open.get(question.equations.len()) {
        Some(&(name, at)) if draft.applications(name) > 0 => undefined(table.name(name), at),
        Some(&(name, at)) => no_value(name, at, Some(independent), dependent, table),
        None if open.len() < question.equations.len() || !is_determined => {
            let cause =
                format!("the unknown `{}` does not occur in this equation", table.name(dependent));
            refuse(main.at(), cause, "give a formula, or an equation in two variables")
        }
        None => Ok(open.into_iter().map(|symbol| symbol.0).collect()),
    }
}

/// The names that the statements of the question define.
fn defined<'a>(draft: &'a Draft, question: &'a Question) -> impl Iterator<Item = Name> + 'a {
    question.closure.statements.iter().filter_map(|&index| Some(draft.statements[index].head?.name))
}

/// The helpers that are called generating functions, and lead back to themselves by no other name.
fn series_helpers(draft: &Draft, question: &Question) -> NameSet {
    let graph = &draft.graph;
    let is_series = |&name: &Name| {
        let own = graph.definitions[&name];
        let mut others = graph.uses[own].iter().map(|used| used.0).filter(|&other| other != name);
        name != question.dependent
            && draft.statements[own].clause.names_a_series
            && graph.recursive.contains(&name)
            && others.all(|other| {
                other == question.independent
                    || graph.definitions.contains_key(&other) && !graph.recursive.contains(&other)
            })
    };
    defined(draft, question).filter(is_series).collect()
}

/// The defined names that lead back to themselves. One is enough if the others then follow from it.
fn recursive_unknowns(draft: &Draft, question: &Question, series: &NameSet) -> Vec<Name> {
    let is_unknown = |name: &Name| draft.graph.recursive.contains(name) && !series.contains(name);
    let mut all: Vec<Name> = defined(draft, question).filter(is_unknown).collect();
    all.sort_by_key(|&name| name != question.dependent);
    let is_enough =
        |one: Name| all.iter().all(|&name| name == one || !draft.graph.leads_back(name, Some(one)));
    match all.first() {
        Some(&first) if question.equations.is_empty() && is_enough(first) => vec![first],
        _ => all,
    }
}

/// Writes `c(t) = ...` in the independent variable. Where that is itself written as a function of the
/// dependent one, because the options exchange them, it loses its argument.
fn rename_parameter(draft: &mut Draft, index: usize, question: &Question) -> Result<()> {
    let Question { independent, dependent, .. } = *question;
    let statement = &draft.statements[index];
    let parameter =
        statement.head.and_then(|head| head.parameter).filter(|&own| own != independent);
    if let Some(parameter) = parameter {
        check_one_variable(draft, index, independent, parameter)?;
    }
    let mut misuse = None;
    let mut rename = |node: &mut Node| match &mut node.form {
        Form::Name(name) | Form::Derivative(_, name) if Some(*name) == parameter => {
            *name = independent
        }
        Form::Call(call) if call.function == independent || Some(call.function) == parameter => {
            let is_plain = call.order == 0
                && call.argument.as_ref().and_then(Node::as_name) == Some(dependent);
            misuse = misuse.or((!is_plain).then_some((call.function, node.at)));
            node.form = Form::Name(independent);
        }
        _ => {}
    };
    let sides = draft.statements[index].sides.iter_mut();
    sides.flat_map(|side| &mut side.tree).for_each(|tree| tree.rewrite(&mut rename));
    misuse.map_or(Ok(()), |(name, at)| {
        let cause = format!("`{}` is both a variable and a function", draft.table.name(name));
        refuse(at, cause, "rename one of them; for a product write `*`")
    })
}

/// Refuses a function of a parameter of its own that also depends on the independent variable, whether
/// directly or through a function that stands in it with no argument.
fn check_one_variable(
    draft: &Draft,
    index: usize,
    independent: Name,
    parameter: Name,
) -> Result<()> {
    let statement = &draft.statements[index];
    let own = statement.head.map(|head| head.name);
    let is_moving = |name: Name| match draft.graph.definitions.get(&name) {
        _ if name == parameter || Some(name) == own => false,
        Some(&other) => {
            let has_parameter =
                draft.statements[other].head.is_some_and(|head| head.parameter.is_some());
            has_parameter || !draft.graph.closure(other).free.is_empty()
        }
        None => name == independent,
    };
    let bare = |kind| if let Kind::Name(name) = kind { Some(name) } else { None };
    let mut tokens = statement.body().iter().flat_map(|side| &side.tokens);
    if tokens.any(|token| bare(token.kind).is_some_and(is_moving))
        || statement.trees().any(|tree| tree.mentions(independent))
    {
        return mixed_variables(statement, draft.table, parameter);
    }
    Ok(())
}

fn mixed_variables(statement: &Statement, table: &Table, parameter: Name) -> Result<()> {
    let cause = format!(
        "this function depends on the independent variable, beside its own parameter `{}`",
        table.name(parameter)
    );
    refuse(
        statement.at(),
        cause,
        "define it in one variable, and give every function in it an argument",
    )
}
