//! Converts the statements of a question into the definitions and equations of a problem.

use super::checks::open_unknowns;
use super::further::Further;
use super::parsed::ProblemSyntax;
use super::statement::Statement;
use super::subject::{Draft, Question};
use crate::error::{Result, refuse};
use crate::token::{Kind, Name, NameSet, Token};
use crate::tree::{Call, Form, Node};

/// Builds the problem, except for its table and the information from its remarks.
pub(super) fn assemble(
    draft: &mut Draft,
    question: &Question,
    further: &Further,
) -> Result<ProblemSyntax> {
    let series = series_helpers(draft, question);
    let recursive = recursive_unknowns(draft, question, &series);
    let mut problem = ProblemSyntax::default();
    (problem.independent, problem.dependent) = (question.independent, question.dependent);
    problem.unknowns = [open_unknowns(draft, question)?, recursive.clone()].concat();
    problem.unknowns.sort_by_key(|&name| name != question.dependent);
    problem.asides = further.asides.clone();
    problem.has_variable = question.has_variable;
    let (main, dependent) = (&draft.statements[question.main], question.dependent);
    let is_unknown = draft.given.is_some()
        || draft.table.is_usual_dependent(dependent)
        || main.head.is_none_or(|head| head.parameter.is_some())
        || draft.applications(dependent) > 0;
    (problem.is_formula, problem.is_equation) = (main.is_formula, is_unknown && !main.is_formula);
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

/// The expression that the other sides of a statement are claimed to equal.
fn left_side(statement: &Statement, question: &Question) -> Result<Node> {
    match statement.name().or(statement.is_formula.then_some(question.dependent)) {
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
        let function = Node::named(question.dependent, statement.at());
        problem.add_claim(function, statement.body()[0].tree.clone()?);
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
            _ => self.initial_derivatives.push((function, order, value.clone())),
        }
    }

    fn add_claim(&mut self, left: Node, right: Node) {
        if self.unknowns.is_empty() && left.is_function_of(self.dependent, self.independent) {
            self.alternatives.push(right);
        } else {
            self.conditions.push((left, right));
        }
    }

    /// Adds the claim that the function is odd or even. `at` is the position of the words that make
    /// the claim.
    pub(super) fn add_parity(&mut self, is_odd: bool, at: u32) -> Result<()> {
        if !self.unknowns.is_empty() {
            let cause = "the claim that only odd or only even powers occur cannot be checked for an equation";
            return refuse(at, cause, "remove these words");
        }
        let argument = Some(Node::named(self.independent, at).wrap(Form::Negative));
        let call = Call { function: self.dependent, order: 0, argument };
        let mirrored = Node { at, form: Form::Call(Box::new(call)) };
        self.alternatives.push(if is_odd { mirrored.wrap(Form::Negative) } else { mirrored });
        Ok(())
    }
}

/// The helpers that the text calls generating functions, and whose definitions are recursive only
/// directly.
fn series_helpers(draft: &Draft, question: &Question) -> NameSet {
    let graph = &draft.graph;
    let is_series = |&name: &Name| {
        let own = graph.definitions[&name];
        let mut others = graph.uses[own].iter().map(|used| used.0).filter(|&other| other != name);
        name != question.dependent
            && draft.statements[own].clause.names_a_series
            && graph.is_recursive(name)
            && others.all(|other| {
                other == question.independent || graph.defines(other) && !graph.is_recursive(other)
            })
    };
    draft.defined_in(&question.closure).filter(is_series).collect()
}

/// The recursively defined names that become unknowns. A single unknown suffices if it determines
/// all the others.
fn recursive_unknowns(draft: &Draft, question: &Question, series: &NameSet) -> Vec<Name> {
    let is_unknown = |name: &Name| draft.graph.is_recursive(*name) && !series.contains(name);
    let mut all: Vec<Name> = draft.defined_in(&question.closure).filter(is_unknown).collect();
    all.sort_by_key(|&name| name != question.dependent);
    let is_enough = |one: Name| {
        all.iter().all(|&name| name == one || !draft.graph.depends_on_itself(name, Some(one)))
    };
    match all.first() {
        Some(&first) if question.equations.is_empty() && is_enough(first) => vec![first],
        _ => all,
    }
}

/// Rewrites a definition such as `c(t) = ...` in the independent variable. If the options exchange
/// the variables, the independent one may be written as a function of the dependent one, and its
/// argument is then dropped.
fn rename_parameter(draft: &mut Draft, index: usize, question: &Question) -> Result<()> {
    let Question { independent, dependent, .. } = *question;
    check_one_variable(draft, &draft.statements[index], independent)?;
    let parameter = draft.statements[index].parameter().filter(|&own| own != independent);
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

/// Refuses a function that has its own parameter and also depends on the independent variable,
/// either directly or through a function that it uses without an argument.
fn check_one_variable(draft: &Draft, statement: &Statement, independent: Name) -> Result<()> {
    let Some(parameter) = statement.parameter().filter(|&own| own != independent) else {
        return Ok(());
    };
    let varies = |token: &Token| match token.kind {
        Kind::Name(name) if name != parameter && Some(name) != statement.name() => {
            let definition = draft.graph.definitions.get(&name);
            definition.map_or(name == independent, |&index| draft.is_nonconstant(index))
        }
        _ => false,
    };
    if !statement.body().iter().flat_map(|side| &side.tokens).any(varies)
        && !statement.trees().any(|tree| tree.mentions(independent))
    {
        return Ok(());
    }
    let name = draft.table.name(parameter);
    let cause = format!(
        "this function depends on the independent variable as well as on its own parameter `{name}`"
    );
    let advice = "define it in one variable, and give every function in it an argument";
    refuse(statement.at(), cause, advice)
}
