//! Substitutes the definition of a function of several variables wherever the function is applied, as in
//! `0 = f(x, A(x)) where f(u, v) = u*v^2 - v + 1`.

use super::statement::Statement;
use crate::error::{PARAMETERS, Result, refuse, reject};
use crate::limits::{MAX_NESTING, MAX_TOKENS, check_limit, too_deep};
use crate::token::{Kind, Name, NameSet, Table};
use crate::tree::{Form, Node};
use std::collections::BTreeMap;

/// Replaces each application of a function of several variables by its formula, and removes the
/// definitions of those functions.
pub(super) fn write_out_functions(statements: &mut [Statement], table: &Table) -> Result<()> {
    let calls = statements
        .iter()
        .flat_map(Statement::tokens)
        .filter(|own| matches!(own.kind, Kind::Call(_)));
    let applied: NameSet = calls.filter_map(|token| token.kind.name()).collect();
    let mut substituter =
        Substituter { table, functions: BTreeMap::new(), open: Vec::new(), written: 0 };
    for statement in statements.iter_mut() {
        let Some((&name, parameters)) = statement.label.split_first() else { continue };
        let is_recursive = statement.tokens().any(|token| token.kind.name() == Some(name));
        if is_recursive {
            statement.sides[0].tree = several_variables(table.name(name), statement.clause.at());
        }
        if applied.contains(&name) && !is_recursive && statement.sides.len() == 1 {
            let formula = statement.sides.remove(0).tree;
            substituter.functions.insert(name, (parameters.to_vec(), formula));
        }
    }
    for side in statements.iter_mut().flat_map(|statement| &mut statement.sides) {
        let Ok(tree) = &mut side.tree else { continue };
        match substituter.expand(tree, 0) {
            Err(error) if error.is_limit() => return Err(error),
            Err(error) => side.tree = Err(error),
            Ok(()) => {}
        }
    }
    Ok(())
}

/// Holds the parameters and the formula of each function of several variables.
struct Substituter<'a> {
    table: &'a Table,
    functions: BTreeMap<Name, (Vec<Name>, Result<Node>)>,
    /// The functions whose definitions are being substituted, from the outermost inwards.
    open: Vec<Name>,
    /// The number of nodes that substitution has produced.
    written: usize,
}

fn several_variables<T>(name: &str, at: u32) -> Result<T> {
    let advice = format!(
        "keep one variable, and give each other argument a value with {PARAMETERS}; \
            that argument must be the same in every use of `{name}`"
    );
    refuse(at, format!("`{name}` is used here as a function of several variables"), advice)
}

impl Substituter<'_> {
    /// Substitutes a definition for every application in a tree, which lies at this depth.
    fn expand(&mut self, node: &mut Node, depth: usize) -> Result<()> {
        if !self.open.is_empty() {
            self.written += 1;
            if depth > MAX_NESTING {
                return Err(too_deep().at(node.at));
            }
            let what = "the size of the formula, with its functions written out,";
            let outcome = check_limit(self.written, MAX_TOKENS, what, "nest them less deeply");
            outcome.map_err(|error| error.at(node.at))?;
        }
        let Some((name, arguments)) = application(node) else {
            return node.children_mut().try_for_each(|child| self.expand(child, depth + 1));
        };
        let known = self.functions.get(&name).filter(|own| own.0.len() == arguments.len());
        let Some((parameters, formula)) = known.filter(|_| !self.open.contains(&name)) else {
            return several_variables(self.table.name(name), node.at);
        };
        let (parameters, mut formula) = (parameters.clone(), formula.clone()?);
        let mut arguments = arguments.to_vec();
        arguments.iter_mut().try_for_each(|own| self.expand(own, depth + 1))?;
        self.substitute(&mut formula, &parameters, &arguments)
            .map_err(|error| error.at(node.at))?;
        self.open.push(name);
        let outcome = self.expand(&mut formula, depth + 1);
        self.open.pop();
        outcome.map(|()| *node = formula)
    }

    fn substitute(
        &self,
        formula: &mut Node,
        parameters: &[Name],
        arguments: &[Node],
    ) -> Result<()> {
        let is_captured = |name| {
            parameters.contains(&name) || arguments.iter().any(|argument| argument.mentions(name))
        };
        if formula.any(&mut |part| part.bound_name().is_some_and(is_captured)) {
            let cause = "an index inside this function has the name of one of its arguments";
            return reject(cause, "rename the index");
        }
        // Nothing more is copied once the limit is exceeded, and `expand` then refuses the formula.
        let sizes: Vec<usize> = arguments.iter().map(|own| own.descendants().count()).collect();
        let mut written = self.written;
        formula.rewrite(&mut |part| {
            let place = parameters.iter().position(|&own| part.as_name() == Some(own));
            if let Some(place) = place.filter(|_| written <= MAX_TOKENS) {
                written += sizes[place];
                *part = arguments[place].clone();
            }
        });
        Ok(())
    }
}

/// The function and the arguments of `f(a, b)`.
fn application(node: &Node) -> Option<(Name, &[Node])> {
    let Form::Call(call) = &node.form else { return None };
    let Form::List(arguments) = &call.argument.as_ref()?.form else { return None };
    Some((call.function, if call.order == 0 { arguments } else { &[] }))
}
