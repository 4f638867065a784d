//! Decides which statement is the main one, and which symbols are the variables.

use super::graph::{Closure, Graph};
use super::statement::Statement;
use crate::error::{PARAMETERS, ParseError, Result, VARIABLES, refuse};
use crate::lexicon::{ORDER, is_among, is_usual_independent};
use crate::roles::{self, likeliest_independent};
use crate::token::{Kind, Name, Table, Token, kinds};
use crate::tree::{Form, Node};

/// The statements of a problem, while their roles are being decided.
pub(super) struct Draft<'a> {
    pub statements: Vec<Statement>,
    pub graph: Graph,
    /// The independent and the dependent variable, if they were given.
    pub given: Option<[Name; 2]>,
    pub table: &'a mut Table,
}

/// The main statement, the variables, and the statements that they depend on.
pub(super) struct Question {
    pub main: usize,
    pub independent: Name,
    pub dependent: Name,
    /// Whether the text or the options name the independent variable.
    pub has_variable: bool,
    /// The statements that are part of the problem.
    pub closure: Closure,
    /// The statements in the closure that define no name. Each determines one unknown.
    pub equations: Vec<usize>,
}

impl Question {
    /// Whether the statement with this index is part of the problem.
    pub fn reads(&self, index: usize) -> bool {
        self.closure.statements.contains(&index)
    }
}

impl Draft<'_> {
    pub fn question(&mut self) -> Result<Question> {
        let empty = || ParseError::new("the input is empty", "give a curve, a formula or a matrix");
        let main = self.main().ok_or_else(empty)?;
        self.settle_head(main)?;
        let (independent, dependent) = self.named_variables(main);
        if self.statements[main].head.is_none() && self.is_formula(main, independent) {
            self.statements[main].is_formula = true;
        }
        self.update_graph(independent);
        let statement = &self.statements[main];
        let mut closure = self.graph.closure(main);
        let is_equation = statement.head.is_none() && !statement.is_formula;
        let mut equations = Vec::from_iter(is_equation.then_some(main));
        statement.fault()?;
        self.gather(&mut closure, &mut equations, independent);
        self.members(&closure).try_for_each(Statement::fault)?;
        self.check_order_term(&closure, dependent)?;
        self.check_aliases(main, &closure)?;
        let dependent = match dependent {
            Some(named) => named,
            None if self.statements[main].is_formula => self.formula_name(main)?,
            None => self.unknown_of(main, &closure, independent)?,
        };
        let found = independent.or_else(|| self.independent_in(&closure, dependent));
        let independent = found.map_or_else(|| self.absent_variable(&closure), Ok)?;
        let has_variable = found.is_some();
        Ok(Question { main, independent, dependent, has_variable, closure, equations })
    }

    /// Rebuilds the dependency graph. If the independent variable is known, it is given no
    /// definition.
    pub fn update_graph(&mut self, independent: Option<Name>) {
        self.graph = Graph::new(&mut self.statements, independent.or(self.given.map(|[z, _]| z)));
    }

    /// Chooses the main statement. It is the one about the dependent variable if the options name
    /// that, or else the first that words announce, or else the first that is not just a helper.
    fn main(&self) -> Option<usize> {
        let all = || {
            let is_candidate = |own: &Statement| {
                !own.sides.is_empty()
                    && !own.is_implied()
                    && own.initial_value(self.table).is_none()
            };
            (0..self.statements.len()).filter(move |&index| is_candidate(&self.statements[index]))
        };
        let uses =
            |index: usize, name: Name| self.graph.uses[index].iter().any(|used| used.0 == name);
        let named = self.given.and_then(|[_, dependent]| {
            let is_equation =
                |&index: &usize| self.statements[index].head.is_none() && uses(index, dependent);
            let defined = self.graph.definitions.get(&dependent).copied();
            defined.or_else(|| all().find(is_equation))
        });
        let is_announced = |&index: &usize| {
            let statement = &self.statements[index];
            let lead = statement.clause.lead;
            let own = lead.subject.or(statement.head).map(|head| head.name);
            let needs_it = |earlier: usize| {
                let is_superseded =
                    statement.is_conclusion() && self.statements[earlier].is_auxiliary();
                own.is_some_and(|own| uses(earlier, own))
                    && !self.has_words(earlier)
                    && !self.is_helper(earlier)
                    && !is_superseded
            };
            (statement.is_announced() || lead.subject.is_some() || lead.concludes && own.is_some())
                && !all().take_while(|&earlier| earlier < index).any(needs_it)
        };
        let first = || {
            let mut others = all().filter(|&index| !self.is_helper(index));
            others.clone().find(|&index| !self.has_words(index)).or_else(|| others.next())
        };
        named.or_else(|| all().find(is_announced)).or_else(first).or_else(|| all().next())
    }

    fn has_words(&self, index: usize) -> bool {
        let statement = &self.statements[index];
        !statement.is_readable() && statement.has_words(self.table)
    }

    /// Whether a statement only defines an abbreviation for other statements.
    fn is_helper(&self, index: usize) -> bool {
        let Some(head) = self.statements[index].head else { return false };
        let closure = self.graph.closure(index);

        let has_unknown = closure.free.len() > 1 && !self.has_usual_dependent(&closure)
            || self.defined_in(&closure).any(|name| self.graph.is_recursive(name));
        // In `B(x) = ...; A = B^2`, the name `A` depends on the variable through `B`.
        let is_bare_function = |node: &Node| {
            let name = node.name().filter(|&name| self.graph.defines(name));
            name.is_some_and(|name| self.definition(name).parameter().is_some())
                && node.children().next().is_none()
        };
        let is_number = closure.free.is_empty()
            && head.parameter.is_none()
            && !self.graph.used.is_empty()
            && !self.nodes(&closure).any(is_bare_function);
        let is_dependent = self.given.is_none() && self.table.is_usual_dependent(head.name);
        !has_unknown && !is_dependent && (is_number || self.graph.used.contains(&head.name))
    }

    pub fn has_usual_dependent(&self, closure: &Closure) -> bool {
        closure.free.iter().any(|symbol| self.table.is_usual_dependent(symbol.0))
    }

    /// The statements of a closure.
    fn members<'s>(&'s self, closure: &'s Closure) -> impl Iterator<Item = &'s Statement> {
        closure.statements.iter().map(|&index| &self.statements[index])
    }

    /// The names that the statements of a closure define.
    pub fn defined_in<'s>(&'s self, closure: &'s Closure) -> impl Iterator<Item = Name> {
        self.members(closure).filter_map(Statement::name)
    }

    /// Every node in the first sides of the statements of a closure.
    fn nodes<'s>(&'s self, closure: &'s Closure) -> impl Iterator<Item = &'s Node> {
        self.members(closure).flat_map(Statement::trees).flat_map(Node::descendants)
    }

    /// The statement that defines a name, which must have a definition.
    pub fn definition(&self, name: Name) -> &Statement {
        &self.statements[self.graph.definitions[&name]]
    }

    /// Whether a statement has a parameter or depends on a free symbol, and so does not define a number.
    pub fn is_nonconstant(&self, index: usize) -> bool {
        self.statements[index].parameter().is_some() || !self.graph.closure(index).free.is_empty()
    }

    /// Whether a statement was parsed, and is neither a definition nor a value at 0.
    pub fn is_plain(&self, statement: &Statement) -> bool {
        statement.head.is_none()
            && statement.is_readable()
            && statement.initial_value(self.table).is_none()
    }

    /// Whether `name` occurs in a root, a denominator, a reversion, an argument or a matrix.
    pub fn is_beyond_polynomial(&self, closure: &Closure, name: Name) -> bool {
        let is_dependent = self.table.is_usual_dependent(name);
        let mut may_be_fraction = |part: &Node| match part.form {
            Form::Number(literal) => self.table.is_decimal(literal),
            Form::Name(_) => false,
            Form::Sum(_) | Form::Product(_) => !is_dependent,
            _ => true,
        };
        let is_beyond = |node: &Node| match &node.form {
            Form::Power(pair) => pair[1].any(&mut may_be_fraction) && node.mentions(name),
            Form::Sum(_) | Form::Product(_) | Form::Negative(_) | Form::Name(_) => false,
            Form::Repeat(_) | Form::Determinant(_) => false,
            _ => node.mentions(name),
        };
        self.nodes(closure).any(is_beyond)
    }

    /// Each `A(x)` in a statement, as `[x, A]`, whose function has no definition.
    pub fn applied(&self, index: usize) -> impl Iterator<Item = [Name; 2]> {
        let sides = self.statements[index].sides.iter();
        sides.flat_map(|side| side.tokens.windows(4)).filter_map(|tokens| match kinds(tokens) {
            [Kind::Call(function), Kind::Open(_), Kind::Name(variable), Kind::Close(_)]
                if !self.graph.defines(function) && !self.graph.defines(variable) =>
            {
                Some([variable, function])
            }
            _ => None,
        })
    }

    /// Adds further equations to the closure while the unknowns outnumber the equations.
    fn gather(&self, closure: &mut Closure, equations: &mut Vec<usize>, independent: Option<Name>) {
        let is_equation = |each: &Statement| {
            let is_relation = each.sides.len() > 1 || each.clause.lead.subject.is_some();
            // `x = t*(1 - t)` means one particular solution for `t`, whereas an equation would
            // allow any.
            let first = each.left_name();
            let is_parametrisation =
                self.given.is_none() && first.is_some() && first == independent;
            self.is_plain(each) && is_relation && !is_parametrisation
        };
        let candidates =
            (0..self.statements.len()).filter(|&index| is_equation(&self.statements[index]));
        let candidates: Vec<_> =
            candidates.map(|index| (index, self.graph.closure(index).free_names())).collect();
        loop {
            let mut open = closure.free_names();
            open.retain(|&name| Some(name) != independent);
            let spare = open.len().saturating_sub(equations.len());
            let is_wanted = |(index, own): &&(usize, Vec<Name>)| {
                if closure.statements.contains(index) || !own.iter().any(|name| open.contains(name))
                {
                    return false;
                }
                // In `1/(1 - g) where g*(1 - g) = x`, the one symbol so far is not the variable.
                let likeliest = likeliest_independent(&[&open[..], own].concat(), self.table);
                let has_variable =
                    independent.is_none() && likeliest.is_some_and(|name| open.contains(&name));
                let subject = self.statements[*index].clause.lead.subject;
                let is_subject = subject.is_some_and(|head| open.contains(&head.name));
                spare > usize::from(has_variable && !is_subject)
            };
            let Some(&(next, _)) = candidates.iter().find(is_wanted) else { return };
            self.graph.extend(closure, next);
            equations.push(next);
        }
    }

    /// The independent and the dependent variable, as far as the options or the notation name them.
    fn named_variables(&self, main: usize) -> (Option<Name>, Option<Name>) {
        let statement = &self.statements[main];
        let subject = statement.clause.lead.subject.or(statement.head);
        let mut commands = statement.commands.expansions.iter().filter(|own| own.is_command);
        let independent = (self.given.map(|[z, _]| z))
            .or(statement.clause.lead.variable)
            .or(commands.find_map(|own| own.variable))
            .or(subject.and_then(|head| head.parameter))
            .or_else(|| self.applied(main).next().map(|[z, _]| z))
            .or_else(|| self.independent_of_label(main));
        (independent, self.given.map(|[_, w]| w).or(subject.map(|head| head.name)))
    }

    /// The argument of a label `f(z,w) =` that is not the dependent variable.
    fn independent_of_label(&self, main: usize) -> Option<Name> {
        let [_, a, b] = self.statements[main].label[..] else { return None };
        roles::dependent(&[a, b], self.table).ok().map(|own| if own == a { b } else { a })
    }

    /// Chooses the independent variable: the likeliest free symbol, or else the parameter of a
    /// function.
    fn independent_in(&self, closure: &Closure, dependent: Name) -> Option<Name> {
        let mut symbols = closure.free_names();
        symbols.retain(|&name| name != dependent);

        let parameter = |own: &Statement| own.parameter().filter(|&name| !self.graph.defines(name));
        likeliest_independent(&symbols, self.table)
            .or_else(|| self.members(closure).find_map(parameter))
    }

    /// Chooses a name for the variable of a problem in which none occurs. Fails if a statement such
    /// as `z = 4` has fixed the variable.
    fn absent_variable(&mut self, closure: &Closure) -> Result<Name> {
        let fixed = self.members(closure).find_map(|own| {
            let name = self.table.name(own.head?.name);
            (!own.is_implied() && is_usual_independent(name) && closure.statements.len() > 1)
                .then_some((name, own.at()))
        });
        if let Some((name, at)) = fixed {
            let advice = format!(
                "for the series at a point, give that as the centre; for a constant, use {PARAMETERS}"
            );
            return refuse(at, format!("this fixes `{name}`, and so leaves no variable"), advice);
        }
        self.fresh_name(&["z", "x", "t"])
    }

    /// Whether some statements have a matrix, and no determinant.
    fn is_matrix(&self, closure: &Closure) -> bool {
        let has = |test: fn(&Form) -> bool| self.nodes(closure).any(|node| test(&node.form));
        let is_matrix = |form: &Form| match form {
            Form::List(rows) => rows.iter().any(|row| matches!(row.form, Form::List(_))),
            other => matches!(other, Form::Diagonal(_)),
        };
        has(is_matrix) && !has(|form| matches!(form, Form::Determinant(_)))
    }

    /// Whether a statement without a head is a function, rather than an expression that is set to
    /// zero.
    fn is_formula(&self, main: usize, independent: Option<Name>) -> bool {
        let statement = &self.statements[main];
        let mut closure = Closure::default();
        closure.statements.insert(main);
        self.graph.extend_by(&mut closure, &statement.sides[0].names());
        let lone = match closure.free[..] {
            [(only, _)] if independent.is_none_or(|own| own == only) => Some(only),
            _ => None,
        };
        let lead = statement.clause.lead;
        if lead.subject.is_some()
            || self.given.is_some_and(|[_, w]| self.graph.closure(main).is_free(w))
        {
            return false;
        } else if let Some(second) = statement.sides.get(1) {
            // The other sides must be formulas for the same function, or its first terms.
            let is_own = |name: Name| closure.is_free(name) || self.graph.defines(name);
            let is_restated = second.symbols(self.table).all(is_own) && !lead.states_equation;
            let has_terms = statement.sides.last().is_some_and(|last| last.ends_with_ellipsis());
            return is_restated
                && closure.free.len() <= 1
                && (statement.is_announced()
                    || has_terms
                        && lone.is_some_and(|only| self.is_beyond_polynomial(&closure, only)));
        }
        let is_named = statement
            .left_name()
            .is_some_and(|name| self.graph.defines(name) || !self.table.is_usual_dependent(name));
        let is_closed =
            (closure.statements.len() > 1 || self.given.is_some()) && closure.free.is_empty();
        statement.is_announced()
            || self.is_matrix(&closure)
            || is_closed
            || is_named
            || lone.is_some_and(|only| self.is_beyond_polynomial(&closure, only))
    }

    /// The first of the candidate names that the text does not use.
    fn fresh_name(&mut self, candidates: &[&str]) -> Result<Name> {
        let is_taken = |text: &str| {
            self.table.find(text).is_some_and(|name| {
                self.graph.used.contains(&name)
                    || self.graph.defines(name)
                    || self.statements.iter().any(|own| own.parameter() == Some(name))
            })
        };
        let free = candidates.iter().find(|text| !is_taken(text));
        self.table.intern(free.unwrap_or(&"_f"))
    }

    fn formula_name(&mut self, main: usize) -> Result<Name> {
        let is_announced = self.statements[main].clause.lead.announces;
        self.fresh_name(if is_announced { &["A", "F", "w", "y"] } else { &["w", "y", "A", "F"] })
    }

    fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.statements.iter().flat_map(Statement::tokens)
    }

    /// How often a name is applied as a function.
    pub fn applications(&self, name: Name) -> usize {
        self.tokens().filter(|token| token.kind == Kind::Call(name)).count()
    }

    /// Refuses to solve for the `O` of `O(x^9)`, unless it is named as the dependent variable.
    fn check_order_term(&self, closure: &Closure, named: Option<Name>) -> Result<()> {
        let is_order = |name| {
            self.table.name(name).eq_ignore_ascii_case(ORDER)
                && self.applications(name) > 0
                && named != Some(name)
        };
        match closure.free.iter().find(|symbol| is_order(symbol.0)) {
            Some(&(_, at)) => refuse(
                at,
                "`O(...)` says that terms are left out, and first terms do not determine a function",
                "remove it if the formula before it is exact",
            ),
            None => Ok(()),
        }
    }

    /// Refuses definitions such as `a = b; b = a`.
    fn check_aliases(&self, main: usize, closure: &Closure) -> Result<()> {
        let is_alias = |statement: &Statement| {
            statement.head.is_some() && statement.trees().all(|tree| tree.as_name().is_some())
        };
        if closure.free.is_empty()
            && closure.statements.len() > 1
            && self.members(closure).all(is_alias)
        {
            let cause = "the definitions depend on each other in a circle";
            return refuse(self.statements[main].at(), cause, "give one of them a formula");
        }
        Ok(())
    }

    /// Chooses the unknown of an equation that does not name it: the function in the equation, or
    /// else a symbol by its conventional name.
    fn unknown_of(
        &self,
        main: usize,
        closure: &Closure,
        independent: Option<Name>,
    ) -> Result<Name> {
        let statement = &self.statements[main];
        let called = statement.tokens().find_map(|token| match token.kind {
            Kind::Call(function) if closure.is_free(function) => Some((function, token.at)),
            _ => None,
        });
        let symbols = closure.free_names();
        let others: Vec<Name> =
            symbols.iter().copied().filter(|&name| Some(name) != independent).collect();
        match (called, &others[..]) {
            // `1 - x*C(x)` is a formula with an undefined helper, and not an equation for `C`.
            (Some((only, at)), _) if statement.sides.len() == 1 && self.is_helper_like(only) => {
                undefined(self.table.name(only), at)
            }
            (Some((only, _)), _) => Ok(only),
            (None, &[only]) if independent.is_some() => Ok(only),
            _ if self.has_displaced_eigenvalue(closure, &symbols) => {
                let cause = "this is ambiguous: either symbol of the determinant may be dependent";
                refuse(statement.at(), cause, format!("name the variables with {VARIABLES}"))
            }
            _ => roles::dependent(&symbols, self.table).or_else(|unclear| {
                let is_on_diagonal =
                    |&name: &Name| self.nodes(closure).any(|node| is_eigenvalue(node, name));
                // In `det([[z, 1], [1, z - E]])`, the name and the position point to different symbols.
                let is_rival = |other: Name, only: Name| {
                    let is_named = |name| is_among(self.table.name(name), EIGENVALUES);
                    is_named(other)
                        && !is_named(only)
                        && self.nodes(closure).any(|node| is_only_on_diagonal(node, other))
                };
                match symbols.iter().copied().filter(is_on_diagonal).collect::<Vec<_>>()[..] {
                    [only] if !symbols.iter().any(|&other| is_rival(other, only)) => Ok(only),
                    _ => self.check_not_substituted(main).and(Err(unclear)),
                }
            }),
        }
    }

    /// Whether a symbol is an eigenvalue both by its name and by its place in a determinant, although
    /// the name of another symbol, such as `w`, would make that one dependent.
    fn has_displaced_eigenvalue(&self, closure: &Closure, symbols: &[Name]) -> bool {
        let Ok(usual) = roles::dependent(symbols, self.table) else { return false };
        symbols.iter().any(|&name| {
            name != usual
                && is_among(self.table.name(name), EIGENVALUES)
                && self.nodes(closure).any(|node| is_eigenvalue(node, name))
        })
    }

    /// Refuses a formula in `x` or `z` where a later statement gives that in terms of another symbol.
    fn check_not_substituted(&self, main: usize) -> Result<()> {
        let substitutes = |statement: &&Statement| {
            let left = statement.left_name().map(|name| self.table.name(name));
            statement.sides.len() == 2 && matches!(left, Some("x" | "z"))
        };
        self.statements[main + 1..].iter().find(substitutes).map_or(Ok(()), |statement| {
            let cause = "this is ambiguous: the series may be in either of these variables";
            let advice = format!(
                "put the substitution into the formula, or name the variables with {VARIABLES}"
            );
            refuse(statement.at(), cause, advice)
        })
    }

    /// Whether an undefined function occurs only once, and does not have the name of an unknown.
    pub fn is_helper_like(&self, function: Name) -> bool {
        let mentions = self.tokens().filter(|own| own.kind.name() == Some(function));
        mentions.count() == 1 && !self.table.is_usual_dependent(function)
    }
}

pub(super) fn undefined<T>(name: &str, at: u32) -> Result<T> {
    let advice = format!(
        "add `where {name}(x) = ...`; only a few OEIS entries, such as A000108, are \
            known by their number. An equation needs `=` and one unknown function. For a \
            factor, write `{name}*(...)` and give it a value with {PARAMETERS}"
    );
    refuse(at, format!("the function `{name}` has no definition that can be read"), advice)
}

/// The usual names of an eigenvalue.
const EIGENVALUES: &str = "lambda λ omega ω e";

/// Whether this is the determinant of an explicit matrix in which `name` does not occur off the diagonal.
fn is_only_on_diagonal(node: &Node, name: Name) -> bool {
    let Form::Determinant(matrix) = &node.form else { return false };
    let fits = |(i, row): (usize, &Node)| {
        row.children().enumerate().all(|(j, entry)| i == j || !entry.mentions(name))
    };
    matches!(&matrix.form, Form::List(rows) if rows.iter().enumerate().all(fits))
}

/// Whether this is a determinant in which `name` occurs in every diagonal entry and nowhere else.
fn is_eigenvalue(node: &Node, name: Name) -> bool {
    let Form::Determinant(matrix) = &node.form else { return false };
    let fits = |(i, row): (usize, &Node)| {
        row.children().enumerate().all(|(j, entry)| entry.mentions(name) == (i == j))
    };
    let has_identity =
        |term: &Node| term.any(&mut |part| matches!(part.form, Form::Unit | Form::UnitMatrix(_)));
    match &matrix.form {
        Form::List(rows) => rows.iter().enumerate().all(fits),
        Form::Sum(terms) => {
            matrix.mentions(name)
                && terms.iter().all(|term| term.mentions(name) == has_identity(term))
        }
        _ => false,
    }
}
