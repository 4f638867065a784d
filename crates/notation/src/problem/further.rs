//! Handles the formulas that the main statement does not depend on. None is dropped unless it only
//! restates the function.
//!
//! A further equation may exclude solutions, so it becomes part of the problem. A further formula
//! for the function is checked if possible. It is skipped only if words have announced the function
//! and the formula starts a sentence.

use super::clauses::Joint;
use super::graph::Closure;
use super::statement::{Side, Statement};
use super::subject::{Draft, Question};
use super::terms;
use crate::error::{Result, refuse};
use crate::lexicon::{is_index, is_usual_independent};
use crate::token::{Name, NameSet};
use crate::tree::{Form, Node};
use std::collections::BTreeSet;
use std::ops::Range;

/// What the remaining statements add to the question.
#[derive(Default)]
pub(super) struct Further {
    /// The sides that are claimed to equal an earlier side, each as the indices of its statement
    /// and of the side.
    pub claims: Vec<(usize, usize)>,
    /// The statements whose formulas are claimed to equal the dependent variable.
    pub restatements: Vec<usize>,
    /// The equations beyond those that determine the unknowns.
    pub conditions: Vec<usize>,
    /// The names that are defined, although no other statement uses them.
    pub asides: Vec<Name>,
    /// The statements that give a value at 0.
    pub initial_values: Vec<usize>,
    /// The statements whose functions are said to start with these monomials.
    pub first_terms: Vec<(usize, Vec<Node>)>,
    /// The statements outside the question's closure that have been dealt with.
    pub settled: BTreeSet<usize>,
    /// The byte ranges of the skipped formulas.
    pub skipped: Vec<Range<usize>>,
    /// The names in the skipped formulas. Their definitions are skipped too.
    skipped_names: NameSet,
}

struct Sorter<'a, 'b> {
    draft: &'a Draft<'b>,
    question: &'a mut Question,
    further: Further,
    /// Whether words such as "G.f." announce the function, so that further sentences may follow.
    is_prose: bool,
    /// The statements whose later sides have been dealt with.
    chained: BTreeSet<usize>,
}

/// Classifies the statements that the question does not depend on, and adds those that constrain it
/// to its closure. The statements that end up neither in the closure nor settled are left to be
/// checked as remarks.
pub(super) fn sort(draft: &Draft, question: &mut Question) -> Result<Further> {
    let is_prose = draft.statements[question.main].clause.lead.announces;
    let mut sorter =
        Sorter { draft, question, further: Further::default(), is_prose, chained: BTreeSet::new() };
    loop {
        let count =
            |own: &Sorter| own.question.closure.statements.len() + own.further.settled.len();
        let before = count(&sorter);
        for index in 0..draft.statements.len() {
            sorter.take_chains()?;
            if !sorter.question.reads(index) && !sorter.further.settled.contains(&index) {
                sorter.take(index);
            }
        }
        sorter.take_chains()?;
        if count(&sorter) == before {
            return Ok(sorter.further);
        }
    }
}

impl Sorter<'_, '_> {
    /// Whether a name is one of the problem's functions: an unknown, or a helper that is not a number.
    fn is_function(&self, name: Name) -> bool {
        let Question { closure, independent, dependent, .. } = &*self.question;
        let is_helper =
            |&index: &usize| self.question.reads(index) && self.draft.is_nonconstant(index);
        name == *dependent
            || name != *independent && closure.is_free(name)
            || self.draft.graph.definitions.get(&name).is_some_and(is_helper)
    }

    /// The problem's closure, extended by the statements that these sides depend on. `None` if any
    /// of them could not be parsed.
    fn closure_with(&self, statement: &Statement, sides: &[Side]) -> Option<Closure> {
        let mut closure = self.question.closure.clone();
        let parameter = statement.parameter();
        for side in sides {
            let mut names = side.tree.as_ref().ok()?.free_names();
            let Question { independent, dependent, .. } = *self.question;
            names.retain(|own| {
                ![Some(independent), Some(dependent), parameter].contains(&Some(own.0))
            });
            self.draft.graph.extend_by(&mut closure, &names);
        }
        let mut new = closure.statements.difference(&self.question.closure.statements);
        new.all(|&index| self.draft.statements[index].is_readable()).then_some(closure)
    }

    /// Whether a closure has a free symbol that the problem does not have.
    fn has_new_symbol(&self, closure: &Closure) -> bool {
        let new = &closure.free[self.question.closure.free.len()..];
        new.iter().any(|own| own.0 != self.question.independent)
    }

    /// Adds the statements that these sides depend on to the problem, if the sides can be compared
    /// with its functions without composing an unknown. Returns whether they can.
    fn admit(&mut self, statement: &Statement, sides: &[Side]) -> bool {
        let is_unknown = |name: Name| {
            name == self.question.dependent
                || self.question.closure.is_free(name)
                || self.draft.graph.is_recursive(name)
                    && !self.draft.definition(name).clause.names_a_series
        };
        let mut is_composed = |node: &Node| match &node.form {
            Form::Call(call) if is_unknown(call.function) => {
                call.argument.as_ref().is_some_and(|argument| argument.as_name().is_none())
            }
            _ => false,
        };
        let is_plain =
            !sides.iter().flat_map(|side| &side.tree).any(|tree| tree.any(&mut is_composed));
        let closure =
            self.closure_with(statement, sides).filter(|own| is_plain && !self.has_new_symbol(own));
        closure.map(|closure| self.question.closure = closure).is_some()
    }

    fn skip(&mut self, sides: &[Side], range: Range<usize>) {
        self.further.skipped_names.extend(sides.iter().flat_map(Side::names).map(|own| own.0));
        self.further.skipped.push(range);
    }

    fn skip_statement(&mut self, Statement { sides, clause, .. }: &Statement) {
        self.skip(sides, clause.whole.range.start..clause.formula_end());
    }

    /// Handles the third and later sides of the chains of equations in the problem.
    fn take_chains(&mut self) -> Result<()> {
        while self.chained.len() < self.question.closure.statements.len() {
            let new: Vec<usize> =
                self.question.closure.statements.difference(&self.chained).copied().collect();
            for index in new {
                self.chained.insert(index);
                let statement = &self.draft.statements[index];
                self.further.skipped_names.extend(&statement.commands.skipped_names);
                (statement.first_length()..statement.sides.len())
                    .try_for_each(|place| self.take_side(index, place))?;
            }
        }
        Ok(())
    }

    fn take_side(&mut self, index: usize, place: usize) -> Result<()> {
        let statement = &self.draft.statements[index];
        let sides = &statement.sides[place..=place];
        let Some(start) = sides[0].tokens.first() else { return sides[0].tree.clone().map(drop) };
        let is_explicit = statement.is_formula
            || statement.head.is_some_and(|head| !self.draft.graph.is_recursive(head.name));
        let is_restated = self.is_prose || sides[0].ends_with_ellipsis();
        if (is_explicit || self.is_prose) && self.admit(statement, sides) {
            self.further.claims.push((index, place));
        } else if is_restated
            && sides[0].tree.is_err()
            && !sides[0].has_words(self.draft.table)
            && (statement.head.is_some() || statement.is_formula)
        {
            self.take_first_terms(index, &sides[0]);
            let next = statement.sides.get(place + 1).and_then(|next| next.tokens.first());
            let end = next.map_or(statement.clause.formula_end(), |own| own.at as usize);
            self.skip(sides, start.at as usize..end);
        } else {
            let advice = "keep one `=`; put a comma or a line break between equations";
            return refuse(start.at, "a chain of equations has more than one reading", advice);
        }
        Ok(())
    }

    /// Records any first terms that a side states for the function of this statement, so that they
    /// are checked.
    fn take_first_terms(&mut self, index: usize, side: &Side) {
        let terms = terms::leading(side, self.question.independent, self.draft.table);
        self.further.first_terms.extend((!terms.is_empty()).then_some((index, terms)));
    }

    /// Assigns a role, if there is one, to a statement that is not yet part of the problem.
    fn take(&mut self, index: usize) {
        let statement = &self.draft.statements[index];
        if statement.sides.is_empty() || statement.is_implied() {
            return;
        }
        let is_settled = match statement.initial_value(self.draft.table) {
            Some(value) => {
                let varies = |name| name == self.question.independent || self.is_function(name);
                let is_taken = self.is_function(value.function)
                    && !statement.sides[value.side].names().iter().any(|own| varies(own.0))
                    && self.admit(statement, &statement.sides[value.side..=value.side]);
                self.further.initial_values.extend(is_taken.then_some(index));
                is_taken
            }
            None => {
                self.is_mention(statement)
                    || self.take_skipped_helper(statement)
                    || self.take_restatement(index)
                    || self.take_equation(index)
            }
        };
        self.further.settled.extend(is_settled.then_some(index));
    }

    /// Whether a statement only names the function, as one does to print it.
    fn is_mention(&self, statement: &Statement) -> bool {
        let [Side { tree: Ok(tree), .. }] = &statement.sides[..] else { return false };
        tree.is_function_of(self.question.dependent, self.question.independent)
    }

    /// Skips a definition that only skipped text uses.
    fn take_skipped_helper(&mut self, statement: &Statement) -> bool {
        let is_skipped = statement.head.is_some_and(|head| {
            self.further.skipped_names.contains(&head.name)
                && !is_usual_independent(self.draft.table.name(head.name))
        });
        let is_skipped = is_skipped && !statement.has_words(self.draft.table);
        if is_skipped {
            self.skip_statement(statement);
        }
        is_skipped
    }

    /// Handles a later sentence that gives the function again, as "G.f.: ..." or as an equation for
    /// it.
    fn take_restatement(&mut self, index: usize) -> bool {
        let statement = &self.draft.statements[index];
        let (lead, main) = (statement.clause.lead, &self.draft.statements[self.question.main]);
        let has =
            |name: Name| statement.sides.iter().flat_map(Side::names).any(|own| own.0 == name);
        let is_equation =
            statement.head.is_none() && statement.sides.len() > 1 && has(self.question.dependent);
        // `A(1/2) = 2` is not a formula for the function, and may select its branch.
        let has_variable = !is_equation || has(self.question.independent);
        let is_sentence =
            statement.clause.whole.joint == Joint::Sentence && index > self.question.main;
        if !self.is_prose || !(lead.announces || is_equation) {
            return false;
        }
        let is_same_kind =
            !lead.announces || lead.is_exponential == main.clause.lead.is_exponential;
        let is_formula = !is_equation
            && statement.body().len() == 1
            && statement.head.is_none_or(|head| {
                !self.draft.graph.is_recursive(head.name)
                    && head.parameter.is_none_or(|own| own == self.question.independent)
            });
        if is_same_kind && is_formula && self.admit(statement, statement.body()) {
            self.further.restatements.push(index);
        } else if is_same_kind && is_equation && self.admit(statement, statement.first_sides()) {
            self.question.closure.statements.insert(index);
            self.further.conditions.push(index);
        } else if is_sentence && has_variable && !statement.has_words(self.draft.table) {
            if is_same_kind && is_formula && (main.is_formula || main.head.is_some()) {
                self.take_first_terms(self.question.main, &statement.body()[0]);
            }
            self.skip_statement(statement);
        } else {
            return false;
        }
        true
    }

    /// Adds to the system an equation or a definition that no other statement depends on.
    fn take_equation(&mut self, index: usize) -> bool {
        let statement = &self.draft.statements[index];
        let Some(mut closure) = self.closure_with(statement, statement.first_sides()) else {
            return false;
        };
        let own = self.draft.graph.closure(index);
        let mut names = own.statements.iter().flat_map(|&each| &self.draft.graph.uses[each]);
        let is_connected = names.any(|name| self.is_function(name.0));
        // The options say which unknown of a system is wanted, so the system may have other
        // unknowns.
        let is_chosen = self.draft.given.is_some() && !self.is_prose;
        let is_taken = match statement.head {
            Some(head) => {
                let is_recursive = self.draft.graph.is_recursive(head.name);

                let is_rule =
                    is_recursive && !self.is_prose && statement.clause.whole.joint != Joint::Where;
                let is_variable =
                    is_usual_independent(self.draft.table.name(head.name)) && !is_recursive;
                let is_term =
                    head.parameter.is_some_and(|own| is_index(self.draft.table.name(own)));
                // In "G.f.: F = ..., A = F^2" either may be the function that is announced.
                let is_rival = self.is_prose && statement.clause.whole.joint == Joint::Phrase;
                !(is_term || is_variable || is_rival)
                    && (is_connected || is_rule || is_chosen && self.draft.is_nonconstant(index))
            }
            None => {
                let has_unknown = own.free.iter().any(|name| name.0 != self.question.independent);
                let is_substitution = statement.left_name() == Some(self.question.independent);
                statement.sides.len() > 1
                    && (is_connected || is_chosen && has_unknown && !is_substitution)
            }
        };
        if !is_taken {
            return false;
        }
        closure.statements.insert(index);
        let open = closure.free.iter().filter(|name| name.0 != self.question.independent).count();
        match statement.head {
            Some(head) => self.further.asides.push(head.name),
            None if open > self.question.equations.len() => self.question.equations.push(index),
            None => self.further.conditions.push(index),
        }
        self.question.closure = closure;
        true
    }
}
