//! Solves a system for all of its unknowns at once.

use super::{Extent, Translator, outermost};
use crate::polynomial::{Polynomial, Variable, X};
use crate::tower::{Fraction, Step};
use mpcore::Result;

impl Translator<'_> {
    /// Solves for all the unknowns, and returns the dependent variable.
    pub(super) fn system(&mut self) -> Result<Fraction> {
        let syntax = self.syntax;
        let scope = outermost();
        let mut variables: Vec<Variable> = Vec::new();
        for &name in &syntax.unknowns {
            let variable = self.tower.new_variable();
            self.unknowns.insert(name, (Fraction::variable(X), Fraction::variable(variable)));
            variables.push(variable);
        }
        let equations = syntax.equations.iter().map(|equation| self.equation(equation, &scope));
        let mut equations: Vec<Polynomial> = equations.collect::<Result<_>>()?;
        if let Some((_, formula)) = syntax.definitions.iter().find(|own| own.0 == syntax.dependent)
        {
            let value = self.scalar(formula, &scope)?;
            variables.insert(0, self.tower.new_variable());
            equations
                .push(self.tower.difference(&Fraction::variable(variables[0]), &value)?.numerator);
        }
        self.extent = Extent::Implicit;
        let later = self.take_solvable(&mut variables, &mut equations);
        match &equations[..] {
            [only] => self.tower.solve(variables[0], only.clone())?,
            _ => self.tower.solve_system(&variables, equations)?,
        }
        self.tower.steps.extend(later.into_iter().rev());
        Ok(Fraction::variable(variables[0]))
    }

    /// Removes each equation that can be solved whatever values the other unknowns have, and so
    /// excludes no solution. Such an equation has an unknown that occurs nowhere else, and its
    /// leading coefficient in that unknown depends only on [`X`]. Returns the steps of these
    /// equations, each before the steps that it uses. The first unknown is the dependent variable,
    /// and is never removed.
    fn take_solvable(
        &self,
        variables: &mut Vec<Variable>,
        equations: &mut Vec<Polynomial>,
    ) -> Vec<Step> {
        let steps = self.tower.steps.iter().flat_map(Step::uses);
        let pinned: Vec<Variable> = steps
            .chain(self.tower.divisors.iter().flat_map(Polynomial::variables))
            .chain([variables[0]])
            .collect();
        let mut taken = Vec::new();
        loop {
            let only_equation = |variable: Variable| {
                let mut holding =
                    equations.iter().enumerate().filter(|own| own.1.degree(variable) > 0);
                let (place, equation) = holding.next().filter(|_| holding.next().is_none())?;
                let leading = equation.coefficients(variable).pop()?;
                leading.variables().iter().all(|&own| own == X).then_some(place)
            };
            let mut loose = variables.iter().enumerate().filter(|own| !pinned.contains(own.1));
            let Some((index, place)) =
                loose.find_map(|(index, &own)| Some((index, only_equation(own)?)))
            else {
                return taken;
            };
            taken.push(Step::Root(variables.remove(index), equations.remove(place)));
        }
    }
}
