//! Evaluates helpers, unknowns, derivatives, reversions and `RootOf`.

use super::{Extent, Scope, Translator, Value, reject, scope_at};
use crate::polynomial::{Polynomial, Variable, X, power_in};
use crate::tower::{Fraction, Step};
use mpcore::evaluate::{named, refuse};
use mpcore::{Centre, Result};
use notation::{Call, Form, Name, Node};

type Equation = (Node, Option<Node>);

fn two_arguments<T>(name: &str) -> Result<T> {
    let cause = format!(
        "`{name}` has two different arguments: such a functional equation is not algebraic"
    );
    let advice = format!("apply `{name}` to only one argument; for a product write `{name}*(...)`");
    reject(&cause, &advice)
}

/// Whether an expression uses a name that an enclosing sum, product or `RootOf` binds.
fn binds_any_of(scope: &Scope, node: &Node) -> bool {
    scope.bound.iter().any(|bound| node.mentions(bound.0))
}

impl<'a> Translator<'a> {
    pub(super) fn call(&mut self, call: &'a Call, scope: &Scope) -> Result<Value> {
        let x = match &call.argument {
            _ if self.inverted == Some(call.function) => self.unknowns[&call.function].0.clone(),
            Some(argument) => self.scalar(argument, scope)?,
            None => scope.x.clone().into_scalar()?,
        };
        self.derivative_at(call.function, call.order, &x)
    }

    /// The derivative of this order of a function, at `x`.
    fn derivative_at(&mut self, function: Name, order: u32, x: &Fraction) -> Result<Value> {
        match named(self, function, &scope_at(x))? {
            Value::Scalar(value) => {
                (0..order).try_fold(value, |value, _| self.derivative(&value, x)).map(Value::Scalar)
            }
            matrix if order == 0 => Ok(matrix),
            _ => reject("a prime follows a matrix", "write its entries out"),
        }
    }

    /// The derivative of `of` with respect to `x`, by the chain rule.
    fn derivative(&mut self, of: &Fraction, x: &Fraction) -> Result<Fraction> {
        // Inside a reversion, the argument is a function of its unknown.
        let is_open = |&own: &Variable| own != X && self.tower.step_of(own).is_none();
        let base = self.tower.closure(x.variables()).into_iter().rfind(is_open).unwrap_or(X);
        let inner = self.tower.derivative(x, base)?;
        if inner.numerator.is_zero() {
            return reject(
                "a derivative at a constant argument is not supported",
                "give its value",
            );
        }
        let inverse = self.invert(&inner)?;
        let derivative = self.tower.derivative(of, base)?;
        self.tower.steps.push(Step::Differentiable([of.clone(), derivative.clone()]));
        self.tower.product(&derivative, &inverse)
    }

    pub(super) fn differentiate(
        &mut self,
        of: &'a Node,
        variable: Name,
        scope: &Scope,
    ) -> Result<Fraction> {
        if variable != self.syntax.independent {
            let advice =
                format!("take it in `{}`", self.syntax.table.name(self.syntax.independent));
            return refuse(of, "this derivative is not in the independent variable", &advice);
        }
        self.scalar(of, scope)
            .and_then(|value| self.derivative(&value, &scope.x.clone().into_scalar()?))
    }

    /// The value of an unknown at the argument `x`. If the problem has a single unknown, its
    /// equation is solved on first use.
    pub(super) fn solution(&mut self, name: Name, x: &Fraction) -> Result<Fraction> {
        let text = self.syntax.table.name(name);
        match (self.unknowns.get(&name), &self.syntax.equations[..]) {
            (Some((argument, value)), _) if argument == x => Ok(value.clone()),
            (None, [equation]) if self.syntax.unknowns == [name] => self.solve(name, equation, x),
            (None, _) => reject(&format!("`{text}` has no value here"), "define it"),
            _ => two_arguments(text),
        }
    }

    fn solve(&mut self, name: Name, equation: &'a Equation, x: &Fraction) -> Result<Fraction> {
        // In A(p(x)) = q(x), substitute the reversion of p for x.
        let inner = self.common_argument(name, equation);
        let point =
            inner.map_or_else(|| Ok(x.clone()), |inner| self.reversion(inner, &scope_at(x)))?;
        let variable = self.tower.new_variable();
        self.unknowns.insert(name, (x.clone(), Fraction::variable(variable)));
        self.inverted = inner.map(|_| name);
        let zero = self.equation(equation, &scope_at(&point))?;
        self.inverted = None;
        self.tower.solve(variable, zero)?;
        if let Some(&reversion) = inner.and(point.variables().last()) {
            self.require_at_origin([self.reverts(reversion)]);
        }
        let is_linear =
            |step: &Step| matches!(step, Step::Root(_, own) if own.degree(variable) == 1);
        if inner.is_none() || !self.tower.step_of(variable).is_some_and(is_linear) {
            self.extent = Extent::Implicit;
        }
        Ok(Fraction::variable(variable))
    }

    /// The argument to which the unknown is applied throughout its equation, unless that is just
    /// the variable.
    fn common_argument<'n>(&self, name: Name, (left, right): &'n Equation) -> Option<&'n Node> {
        let argument = |node: &'n Node| match &node.form {
            Form::Call(call) if call.order == 0 => call.argument.as_ref(),
            _ => None,
        };
        let nodes = [left].into_iter().chain(right).flat_map(Node::descendants);
        let found = Vec::from_iter(nodes.filter(|node| node.name() == Some(name)).map(argument));
        let first = (*found.first()?)?;
        let print = |node: &Node| self.syntax.table.print(node);
        let is_common =
            found.iter().all(|other| other.is_some_and(|other| print(other) == print(first)));
        let mut helpers = self.syntax.definitions.iter().chain(&self.syntax.series);
        let is_common = is_common && !helpers.any(|helper| helper.1.mentions(name));
        (is_common && !matches!(first.form, Form::Name(_))).then_some(first)
    }

    /// The numerator of the left side minus the right side.
    pub(super) fn equation(
        &mut self,
        (left, right): &'a Equation,
        scope: &Scope,
    ) -> Result<Polynomial> {
        let left = self.scalar(left, scope)?;
        let right = right.as_ref().map(|right| self.scalar(right, scope)).transpose()?;
        Ok(self.tower.difference(&left, &right.unwrap_or_default())?.numerator)
    }

    /// The function `u` with `series(u) = x` that vanishes at 0.
    pub(super) fn reversion(&mut self, series: &'a Node, scope: &Scope) -> Result<Fraction> {
        let key = (self.syntax.table.print(series), scope.x.clone());
        if let Some(known) = self.roots.get(&key).filter(|_| !binds_any_of(scope, series)) {
            return Ok(known.clone());
        }
        let variable = self.tower.new_variable();
        let reversion = Fraction::variable(variable);
        let inner = Scope { bound: scope.bound.clone(), ..scope_at(&reversion) };
        let value = self.scalar(series, &inner)?;
        self.tower.revert(variable, &value, &scope.x.clone().into_scalar()?)?;
        self.extent = self.extent.max(Extent::Reversion);
        self.require_at_origin([Step::Vanishes(reversion.clone()), self.reverts(variable)]);
        self.roots.insert(key, reversion.clone());
        Ok(reversion)
    }

    /// The condition on the choice of those radicals so far that depend on this reversion.
    fn reverts(&self, reversion: Variable) -> Step {
        let radicands = self.tower.radicals().map(|radical| radical.radicand.clone());
        let depends =
            |radicand: &Fraction| self.tower.closure(radicand.variables()).contains(&reversion);
        Step::Reverts(reversion, radicands.filter(depends).collect())
    }

    /// Adds conditions that select a branch at 0. At any other centre they cannot be tested, and a
    /// note says so.
    fn require_at_origin(&mut self, conditions: impl IntoIterator<Item = Step>) {
        if *self.observer.centre == Centre::default() {
            return self.tower.steps.extend(conditions);
        }
        self.extent = Extent::Implicit;
        self.notes = vec![
            "the problem determines a branch only at 0, so all branches are listed at this centre"
                .into(),
        ];
    }

    /// The power series with `name = formula`, at an argument `x` that vanishes at 0.
    ///
    /// It is the root that has no pole at 0. If 0 is a simple root at `x = 0`, as for
    /// `g = x + g^2`, it is the root that vanishes there, which is the limit of the iteration that
    /// starts from 0.
    pub(super) fn power_series(
        &mut self,
        name: Name,
        formula: &'a Node,
        x: &Fraction,
    ) -> Result<Fraction> {
        if self.defining.contains(&name) {
            return two_arguments(self.syntax.table.name(name));
        }
        let variable = self.tower.new_variable();
        let value = Fraction::variable(variable);
        self.walk.assign(name, Value::Scalar(x.clone()), Value::Scalar(value.clone()));
        self.defining.push(name);
        let right = self.scalar(formula, &scope_at(x))?;
        self.defining.pop();
        let lowest = |power: usize| {
            let part =
                right.numerator.coefficients(variable).into_iter().nth(power).unwrap_or_default();
            part.terms().any(|(monomial, _)| power_in(monomial, X) == 0)
        };
        let is_polynomial = right.denominator.is_empty()
            && right.variables().iter().all(|own| [X, variable].contains(own));
        let starts_at_zero = is_polynomial && !lowest(0) && !lowest(1);
        self.tower.solve(variable, self.tower.difference(&value, &right)?.numerator)?;
        self.extent = Extent::Implicit;
        let own = if starts_at_zero { Step::Vanishes } else { Step::Bounded };
        self.require_at_origin([Step::Vanishes(x.clone()), own(value.clone())]);
        Ok(value)
    }

    /// Imposes the stated values at 0 of functions and their derivatives, and the stated first
    /// terms.
    pub(super) fn require_initial_values(&mut self) -> Result<()> {
        for (function, order, value) in self.syntax.initial_conditions() {
            let own = self.derivative_at(function, order, &Fraction::variable(X))?.into_scalar()?;
            let excess =
                self.formula(value).and_then(|value| self.tower.difference(&own, &value))?;
            self.require_zero_at_origin(excess);
        }
        for (function, terms) in &self.syntax.first_terms {
            // The remainder must have a higher valuation than the last stated term.
            let (mut rest, mut scale) = (self.formula(function)?, Fraction::variable(X));
            for term in terms {
                let term = self.formula(term)?;
                (rest, scale) = (self.tower.difference(&rest, &term)?, self.tower.inverse(&term)?);
            }
            let excess = self.tower.product(&rest, &scale)?;
            self.require_zero_at_origin(excess);
        }
        Ok(())
    }

    fn require_zero_at_origin(&mut self, value: Fraction) {
        self.extent = Extent::Implicit;
        self.require_at_origin([Step::Vanishes(value)]);
    }

    /// The `number`-th real root of a polynomial, or an arbitrary root if no number is given. Every
    /// occurrence of the same root has the same value.
    pub(super) fn root_of(
        &mut self,
        polynomial: &'a Node,
        unknown: Name,
        number: Option<u32>,
        scope: &Scope,
    ) -> Result<Fraction> {
        let text = self.syntax.table.print(polynomial);
        let key = (format!("root {number:?} of {text}"), scope.x.clone());
        let mut scope = scope.clone();
        scope.bound.retain(|outer| outer.0 != unknown);
        if let Some(known) = self.roots.get(&key).filter(|_| !binds_any_of(&scope, polynomial)) {
            return Ok(known.clone());
        }
        let variable = self.tower.new_variable();
        scope.bound.push((unknown, Value::Scalar(Fraction::variable(variable))));
        let zero = self.scalar(polynomial, &scope)?;
        self.tower.solve(variable, zero.numerator.clone())?;
        let is_polynomial = zero.denominator.iter().all(|factor| factor.0.degree(variable) == 0)
            && matches!(self.tower.step_of(variable), Some(Step::Root(_, own)) if *own == zero.numerator);
        match number {
            Some(number) if is_polynomial => {
                self.tower.steps.push(Step::Numbered(variable, number))
            }
            Some(_) => {
                return refuse(
                    polynomial,
                    "this is not a polynomial in the unknown of the root",
                    "multiply it out",
                );
            }
            None => self.extent = Extent::Implicit,
        }
        self.roots.insert(key, Fraction::variable(variable));
        Ok(Fraction::variable(variable))
    }
}
