//! Decides what the `name =` of the main statement is: the function that is asked for, a variable on one side
//! of an equation, or only a label of the polynomial after it.

use super::clauses::Clause;
use super::graph::Closure;
use super::labels::Head;
use super::statement::Statement;
use super::subject::Draft;
use crate::error::{Result, refuse};
use crate::lexicon::{
    is_letter_name, is_small_parameter, is_usual_dependent, is_usual_independent,
    is_usual_variable, may_be_product,
};
use crate::roles::{self, name_them};
use crate::words::unclear_word;

#[derive(PartialEq)]
enum Role {
    Function,
    Variable,
    Label,
}

/// Whether a name is typical of a label for a polynomial.
fn is_like_label(name: &str) -> bool {
    name.starts_with(['f', 'F']) || !is_letter_name(name)
}

impl Draft<'_> {
    /// Turns the main statement into an equation, unless its head is the function that is asked
    /// for.
    pub fn settle_head(&mut self, main: usize) -> Result<()> {
        let statement = &self.statements[main];
        let role = statement.head.map_or(Ok(Role::Function), |head| self.role(main, head))?;
        let first = statement.left_name();
        let is_variable = role == Role::Variable
            || statement.head.is_none() && first == self.given.map(|[z, _]| z);
        if let Some(name) = first.filter(|_| is_variable && statement.sides.len() > 2) {
            let text = self.table.name(name);
            let advice = format!("remove `{text} =` if it is a label; a curve has one `=`");
            let cause = format!("`{text} =` stands before a whole equation");
            return refuse(statement.at(), cause, advice);
        }
        if role != Role::Function {
            let statement = &mut self.statements[main];
            statement.sides.drain(..usize::from(role == Role::Label));
            statement.head = None;
            self.update_graph(None);
        }
        Ok(())
    }

    fn role(&self, main: usize, head: Head) -> Result<Role> {
        let statement = &self.statements[main];
        let text = self.table.name(head.name);
        let is_used = self.graph.used.contains(&head.name);
        let is_dependent = self.given.is_some_and(|[_, dependent]| dependent == head.name);
        let is_plain = head.parameter.is_none() && !statement.is_assignment;
        if is_plain && may_be_product(text) && !is_dependent && !is_used {
            return Err(unclear_word(text).at(statement.at()));
        }
        let closure = self.graph.closure(main);
        let is_argument =
            statement.clause.lead.subject.is_some_and(|own| own.parameter == Some(head.name))
                || is_used
                    && is_usual_independent(text)
                    && closure.free.iter().any(|own| self.applications(own.0) > 0);
        match head.parameter {
            None if is_argument && self.given.is_none() => Ok(Role::Variable),
            None if self.given.is_none() && self.may_define_inverse(main, text, &closure) => {
                if statement.clause.lead.subject.is_some() {
                    return Ok(Role::Variable);
                }
                let cause =
                    format!("this is ambiguous: `{text}` may be the function or its variable");
                refuse(
                    statement.at(),
                    cause,
                    format!("write the function as in `A({text})`, or {}", name_them()),
                )
            }
            _ if self.given.is_some() => {
                Ok(if is_dependent || is_used { Role::Function } else { Role::Label })
            }
            _ if statement.is_announced() || statement.clause.lead.subject.is_some() => {
                Ok(Role::Function)
            }
            // In `f(w) = w^2 - z`, `f` names the polynomial.
            Some(parameter) => {
                let is_polynomial =
                    closure.free.is_empty() && !self.is_beyond_polynomial(&closure, parameter);
                let is_label = matches!(text, "f" | "F" | "p" | "P")
                    && self.table.is_usual_dependent(parameter)
                    && !is_used
                    && (is_polynomial || !closure.free.is_empty());
                Ok(if is_label { Role::Label } else { Role::Function })
            }
            None if is_usual_dependent(text) => Ok(Role::Function),
            None => self.role_by_symbols(main, head, &closure),
        }
    }

    /// Whether the main statement is like "G.f. satisfies x = A - A^2", where the left side is named like the
    /// independent variable and the right side looks like an expression in the function.
    fn may_define_inverse(&self, main: usize, text: &str, closure: &Closure) -> bool {
        let Statement { clause: Clause { lead, .. }, head, .. } = &self.statements[main];
        let symbols = || closure.free.iter().map(|symbol| self.table.name(symbol.0));
        let looks_like_function = |symbol: &str| {
            lead.announces
                || lead.states_equation
                || symbol.starts_with(char::is_uppercase)
                    && !is_usual_variable(symbol)
                    && matches!(text, "x" | "z")
        };
        is_usual_independent(text)
            && lead.subject.map(|own| own.name) != head.map(|own| own.name)
            && symbols().any(looks_like_function)
            && !symbols().any(is_usual_independent)
    }

    /// Decides the role of a name without a parameter from the symbols in its formula, if nothing
    /// else decides it.
    fn role_by_symbols(&self, main: usize, head: Head, closure: &Closure) -> Result<Role> {
        let statement = &self.statements[main];
        let text = self.table.name(head.name);
        let has_dependent = self.has_usual_dependent(closure);
        let is_used = self.graph.used.contains(&head.name);
        let is_variable = is_small_parameter(text) || is_usual_variable(text) && has_dependent;
        if is_variable && (!statement.is_assignment || is_used) {
            return Ok(if closure.free.len() == 1 { Role::Variable } else { Role::Function });
        }
        // Another equation, as in `A = 1 + x*y, y^2 = 1 - x`, makes `y` a helper.
        let is_in_system =
            self.statements.iter().any(|own| own.sides.len() > 1 && self.is_plain(own));
        let is_label = match closure.free[..] {
            _ if is_in_system => false,
            [(only, _)] if has_dependent && !self.is_beyond_polynomial(closure, only) => {
                let is_alone = self.graph.definitions.len() == 1 || !is_used;
                let is_marked =
                    statement.is_assignment || statement.sides.len() > 2 || is_like_label(text);
                if is_alone && (is_used || !is_marked) {
                    let advice =
                        format!("remove `{text} =` if it is a label; otherwise {}", name_them());
                    let cause = format!("`{text}` may be a label or one of the variables");
                    return refuse(statement.at(), cause, advice);
                }
                !is_used
            }
            _ if is_used => false,
            [_, _, ..] => match self.applied(main).next() {
                Some([_, function]) => {
                    let is_marked = is_like_label(text) || matches!(text, "p" | "P");
                    statement.sides.len() > 2 || is_marked && !self.is_helper_like(function)
                }
                None => roles::dependent(&closure.free_names(), self.table).is_ok(),
            },
            _ => false,
        };
        Ok(if is_label { Role::Label } else { Role::Function })
    }
}
