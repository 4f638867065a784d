//! A problem that is one equation in two variables, as the tree of that equation.

use crate::error::{ParseError, Result, refuse};
use crate::problem::{ProblemSyntax, Style, problem};
use crate::roles::{Given, no_dependent, unused_parameter};
use crate::syntax::difference;
use crate::token::{Name, NameSet, Table};
use crate::tree::{Form, Node};

/// A curve as it was typed.
#[derive(Debug)]
#[non_exhaustive]
pub struct CurveSyntax {
    /// The text of its names and numbers.
    pub table: Table,
    /// What is to be zero: for an equation, its left side less its right.
    pub tree: Node,
    /// The names of the parameters, in the order that they were given.
    pub parameters: Vec<Name>,
    /// The definitions beside the curve, each after those that it uses.
    pub definitions: Vec<(Name, Node)>,
    /// The independent variable, if it occurs or was named.
    pub independent: Option<Name>,
    /// The dependent variable.
    pub dependent: Name,
    /// A sentence that names what was skipped, if anything was.
    pub skipped: Option<String>,
}

/// Reads a [`problem`] that is a curve.
///
/// `variables` are the independent and the dependent one. Without them `A(x)` notation decides, or else
/// the one symbol named `w` or `y` is dependent. `parameters` are the names that the caller has values
/// for; the curve has to use each.
pub fn curve(
    text: &str,
    variables: Option<(&str, &str)>,
    parameters: &[&str],
) -> Result<CurveSyntax> {
    // No reading depends on a parameter's value, and these definitions are left out below.
    let valued: Vec<(&str, &str)> = parameters.iter().map(|&name| (name, "1")).collect();
    let mut read = problem(text, variables, &valued)?;
    read.check_curve().map_err(|error| error.locate(text))?;
    if let Some(unused) = read.unused.first() {
        return Err(unused_parameter(unused));
    }
    let parameters = Given::read(None, parameters, &mut read.table)?.parameters;
    let order = read.helpers_in_order();
    let ProblemSyntax {
        table,
        independent,
        dependent,
        mut definitions,
        mut equations,
        skipped,
        ..
    } = read;
    let formula = definitions.extract_if(.., |own| own.0 == dependent).last();
    equations
        .extend(formula.map(|(_, formula)| (Node::named(dependent, formula.at), Some(formula))));
    let (left, right) = equations.pop().ok_or_else(no_dependent)?;
    let mut tree = difference(left, right, &table);
    definitions.retain(|own| !parameters.contains(&own.0));
    definitions.sort_by_cached_key(|own| order.iter().position(|&name| name == own.0));
    for tree in definitions.iter_mut().map(|own| &mut own.1).chain([&mut tree]) {
        tree.rewrite(&mut |node| {
            node.name().into_iter().for_each(|name| node.form = Form::Name(name))
        });
    }
    let independent = read.has_variable.then_some(independent);
    Ok(CurveSyntax { table, tree, parameters, definitions, independent, dependent, skipped })
}

impl ProblemSyntax {
    /// The trees of its definitions and equations.
    #[doc(hidden)]
    pub fn trees(&self) -> impl Iterator<Item = &Node> {
        let sides = self.equations.iter().flat_map(|(left, right)| [left].into_iter().chain(right));
        self.definitions.iter().map(|own| &own.1).chain(sides)
    }

    /// The names with a definition other than the dependent variable, each after those that it uses.
    #[doc(hidden)]
    pub fn helpers_in_order(&self) -> Vec<Name> {
        let helpers = self.definitions.iter().filter(|own| own.0 != self.dependent);
        let mut waiting: Vec<_> =
            helpers.map(|(name, formula)| (*name, formula.free_names())).collect();
        let mut ordered = Vec::new();
        while !waiting.is_empty() {
            let open: NameSet = waiting.iter().map(|own| own.0).collect();
            let ready =
                waiting.extract_if(.., |own| own.1.iter().all(|used| !open.contains(&used.0)));
            let before = ordered.len();
            ordered.extend(ready.map(|own| own.0));
            if ordered.len() == before {
                break;
            }
        }
        ordered
    }

    /// Whether it says that a function is a power series, or what its value or its first terms are at 0.
    #[doc(hidden)]
    pub fn has_conditions_at_origin(&self) -> bool {
        !(self.series.is_empty()
            && self.initial_values.is_empty()
            && self.initial_slopes.is_empty()
            && self.first_terms.is_empty())
    }

    /// Refuses a problem that is more than one equation in the two variables, with abbreviations.
    #[doc(hidden)]
    pub fn check_curve(&self) -> Result<()> {
        let has_more = self.unknowns.iter().any(|&name| name != self.dependent)
            || !self.asides.is_empty()
            || !(self.conditions.is_empty() && self.alternatives.is_empty())
            || self.has_conditions_at_origin()
            || self.centre.as_ref().is_some_and(|centre| centre != "0");
        if self.style == Style::Formula {
            return Err(no_dependent());
        } else if has_more {
            let cause = "this says more than a curve does: it has a second formula, a condition or a centre";
            return Err(ParseError::new(
                cause,
                "give one equation, with one `=` and one unknown function",
            ));
        }
        let mut applied = None;
        let mut is_applied = |node: &Node| {
            let Form::Call(call) = &node.form else { return false };
            let is_at_variable = node.children().all(|own| own.as_name() == Some(self.independent));
            let is_plain = call.function == self.dependent && call.order == 0 && is_at_variable;
            applied = (!is_plain).then_some((self.table.name(call.function), call.order, node.at));
            !is_plain
        };
        self.trees().any(|tree| tree.any(&mut is_applied));
        match applied {
            None => Ok(()),
            Some((_, 1.., at)) => {
                refuse(at, "a curve has no derivative", "give a polynomial equation")
            }
            Some((name, _, at)) => refuse(
                at,
                format!(
                    "`{name}(...)` is a composition or a second function: that is not algebraic as it stands"
                ),
                format!("keep one unknown function; for a product write `{name}*(...)`"),
            ),
        }
    }
}
