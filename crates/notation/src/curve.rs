//! Reads a problem that is one equation in two variables into a single syntax tree.

use crate::error::{Result, refuse, reject};
use crate::problem::{ProblemSyntax, problem};
use crate::roles::{Given, dependency_order, no_dependent, unused_parameter};
use crate::syntax::difference;
use crate::token::{Name, NameSet, Table};
use crate::tree::{Form, Node};

/// A curve as it was typed.
#[derive(Debug)]
#[non_exhaustive]
pub struct CurveSyntax {
    /// The text of its names and numbers.
    pub table: Table,
    /// The expression that vanishes on the curve. For an equation, it is the left side minus the
    /// right side.
    pub tree: Node,
    /// The names of the parameters, in the order that they were given.
    pub parameters: Vec<Name>,
    /// The definitions that accompany the curve, each after those that it uses.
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
/// `variables` are the independent and the dependent variable. By default, `A(x)` notation
/// determines them, or else the only symbol named `w` or `y` is dependent. `parameters` are the
/// names for which the caller has values, and the curve must use each of them.
pub fn curve(
    text: &str,
    variables: Option<(&str, &str)>,
    parameters: &[&str],
) -> Result<CurveSyntax> {
    // The reading does not depend on a parameter's value, and these definitions are removed below.
    let valued: Vec<(&str, &str)> = parameters.iter().map(|&name| (name, "1")).collect();
    let mut read = problem(text, variables, &valued)?;
    read.check_curve().map_err(|error| error.locate(text))?;
    if let Some(unused) = read.unused.first() {
        return Err(unused_parameter(unused));
    }
    let parameters = Given::read(None, parameters, &mut read.table)?.parameters;
    let (order, mut tree) = (read.helpers_in_order(), read.curve_tree()?);
    let ProblemSyntax { table, independent, dependent, mut definitions, skipped, .. } = read;
    definitions.retain(|own| own.0 != dependent && !parameters.contains(&own.0));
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
    /// The defined names other than the dependent variable, each after those that it uses.
    #[doc(hidden)]
    pub fn helpers_in_order(&self) -> Vec<Name> {
        let helpers = self.definitions.iter().filter(|own| own.0 != self.dependent);
        let uses = |formula: &Node| formula.free_names().into_iter().map(|own| own.0).collect();
        let helpers: Vec<(Name, NameSet)> = helpers.map(|own| (own.0, uses(&own.1))).collect();
        let defined: NameSet = helpers.iter().map(|own| own.0).collect();
        dependency_order(helpers, |name| !defined.contains(&name))
    }

    /// The expression that vanishes on the curve, for a problem that passes [`check_curve`](Self::check_curve).
    #[doc(hidden)]
    pub fn curve_tree(&self) -> Result<Node> {
        let formula = self.definitions.iter().rfind(|own| own.0 == self.dependent);
        let formula = formula.map(|(name, own)| (Node::named(*name, own.at), Some(own.clone())));
        let (left, right) = formula.or(self.equations.last().cloned()).ok_or_else(no_dependent)?;
        Ok(difference(left, right, &self.table))
    }

    /// Refuses a problem unless it is one equation in the two variables, possibly with
    /// abbreviations.
    #[doc(hidden)]
    pub fn check_curve(&self) -> Result<()> {
        let has_more = self.unknowns.iter().any(|&name| name != self.dependent)
            || !self.asides.is_empty()
            || !(self.conditions.is_empty() && self.alternatives.is_empty())
            || self.has_conditions_at_origin()
            || self.centre.as_ref().is_some_and(|centre| centre != "0");
        if self.is_formula {
            return Err(no_dependent());
        } else if has_more {
            let cause =
                "this is more than a curve: it has a second formula, a condition or a centre";
            return reject(cause, "give one equation, with one `=` and one unknown function");
        }
        let application = self.nodes().find_map(|node| match &node.form {
            Form::Call(_) if node.is_function_of(self.dependent, self.independent) => None,
            Form::Call(call) => Some((self.table.name(call.function), call.order, node.at)),
            _ => None,
        });
        let Some((name, order, at)) = application else { return Ok(()) };
        if order > 0 {
            return refuse(at, "a curve cannot contain a derivative", "give a polynomial equation");
        }
        let cause = format!(
            "`{name}(...)` is a composition or a second function: that is not algebraic as it stands"
        );
        refuse(at, cause, format!("keep one unknown function; for a product write `{name}*(...)`"))
    }
}
