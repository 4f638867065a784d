//! Extends a tower by a radical, by the unknown of an equation, or by the unknowns of a system.

use crate::eliminant::undetermined;
use crate::polynomial::{Polynomial, Variable, X, past_limit};
use crate::probe::{Conditions, Observer, is_same_conjugate};
use crate::system;
use crate::tower::{Fraction, Radical, Step, Tower};
use mpcore::limits::MAX_DEGREE;
use mpcore::{Error, Result};
use std::collections::BTreeSet;

/// The largest number of distinct radicals in one problem.
const MAX_RADICALS: usize = 120;

impl Tower<'_> {
    /// The principal root of any index, adjoined as nested radicals of prime index.
    pub fn root(
        &mut self,
        radicand: &Fraction,
        degree: u32,
        observer: &Observer,
    ) -> Result<Fraction> {
        if degree > MAX_DEGREE {
            return Err(past_limit("the index of a root", MAX_DEGREE));
        }
        match (2..=degree).find(|prime| degree.is_multiple_of(*prime)) {
            Some(prime) if !radicand.numerator.is_zero() => {
                let inner = self.prime_root(radicand, prime, observer)?;
                self.root(&inner, degree / prime, observer)
            }
            _ => Ok(radicand.clone()),
        }
    }

    fn prime_root(
        &mut self,
        radicand: &Fraction,
        degree: u32,
        observer: &Observer,
    ) -> Result<Fraction> {
        let with_powers = |power: &dyn Fn(u32) -> u32| -> Vec<(Polynomial, u32)> {
            radicand.denominator.iter().map(|(factor, own)| (factor.clone(), power(*own))).collect()
        };
        let denominator = with_powers(&|own| own.div_ceil(degree));
        let over_scale = Fraction { numerator: Polynomial::one(), denominator };
        let is_same = |own: &&Radical| own.degree == degree && own.radicand == *radicand;
        if let Some(known) = self.radicals().find(is_same) {
            return self.product(&Fraction::variable(known.variable), &over_scale);
        } else if self.radicals().count() >= MAX_RADICALS {
            return Err(past_limit("the number of different roots", MAX_RADICALS));
        }
        let completing = self.expand(&with_powers(&|own| (degree - own % degree) % degree))?;
        let power = self.times(&radicand.numerator, &completing)?;
        let is_searched = !power.is_zero() && self.is_explicit(radicand.variables());
        let candidate = if is_searched { self.existing_root(&power, degree)? } else { None };
        let variable = self.new_variable();
        let (radicand, scale) = (radicand.clone(), self.expand(&over_scale.denominator)?);
        self.steps.push(Step::Radical(Radical { variable, degree, radicand, scale, power }));
        if let Some(candidate) = candidate
            && let Some(same) = self.principal(candidate, variable, degree, observer)?
        {
            self.steps.pop();
            return self.product(&same, &over_scale);
        }
        self.product(&Fraction::variable(variable), &over_scale)
    }

    /// Given a conjugate of the radical `variable`, returns that conjugate or its negative if one
    /// of them equals the radical.
    fn principal(
        &self,
        conjugate: Fraction,
        variable: Variable,
        degree: u32,
        observer: &Observer,
    ) -> Result<Option<Fraction>> {
        let is_same = observer.observe(self, |probe| {
            let wanted = &conjugate.variables() | &[variable].into();
            let Some(solution) = probe.solutions(wanted, Conditions::None)?.pop() else {
                return Ok(None);
            };
            let value = probe.value(&conjugate, &solution)?;
            value.map(|value| is_same_conjugate(&solution[variable], &value, degree)).transpose()
        })?;
        Ok(match is_same {
            Some(true) => Some(conjugate),
            Some(false) if degree == 2 => Some(conjugate.negated()),
            _ => None,
        })
    }

    /// Adjoins `unknown` as an arbitrary solution of `equation = 0`. Radicals that depend on the
    /// unknown are eliminated first, and the original equation then becomes a condition on them.
    pub fn solve(&mut self, unknown: Variable, equation: Polynomial) -> Result<()> {
        self.solve_with(unknown, equation, Ok)
    }

    /// Adjoins `unknown` as a solution of `series = argument`, where only the series depends on the
    /// unknown. A constant that solves the cleared equation for every argument only makes the
    /// series 0/0, and is excluded.
    pub fn revert(
        &mut self,
        unknown: Variable,
        series: &Fraction,
        argument: &Fraction,
    ) -> Result<()> {
        let equation = self.difference(series, argument)?.numerator;
        if argument.variables().is_empty() {
            return self.solve(unknown, equation);
        }
        let budget = self.budget;
        self.solve_with(unknown, equation, |relation| relation.without_factor_in(unknown, budget))
    }

    fn solve_with(
        &mut self,
        unknown: Variable,
        equation: Polynomial,
        simplify: impl FnOnce(Polynomial) -> Result<Polynomial>,
    ) -> Result<()> {
        let dependents = self.take_dependents(&[unknown]);
        // The dependent steps stay in the tower for now, so that products are reduced by their
        // relations.
        let first = self.steps.len();
        self.steps.extend(dependents);
        let relation = simplify(self.eliminate(equation.clone(), &self.steps[first..])?)?;
        if relation.is_zero() {
            return Err(undetermined());
        } else if relation.degree(unknown) == 0 {
            return Err(Error::Invalid("the unknown drops out of its equation".into()));
        }
        self.steps.extend((relation != equation).then_some(Step::Equation(equation)));
        self.steps.insert(first, Step::Root(unknown, relation));
        Ok(())
    }

    /// Adjoins several unknowns as a solution of a system. Each radical in the system is treated as
    /// one more unknown, which is then required to agree with its principal value.
    pub fn solve_system(
        &mut self,
        unknowns: &[Variable],
        mut equations: Vec<Polynomial>,
    ) -> Result<()> {
        let is_own = |divisor: &mut Polynomial| divisor.variables() != [X].into();
        let nonzero: Vec<Polynomial> = self.divisors.extract_if(.., is_own).collect();
        let present: BTreeSet<_> =
            equations.iter().chain(&nonzero).flat_map(Polynomial::variables).collect();
        let present = self.closure(present);
        let radicals: Vec<Radical> =
            self.radicals().filter(|own| present.contains(&own.variable)).cloned().collect();
        let all: Vec<Variable> =
            unknowns.iter().copied().chain(radicals.iter().map(|own| own.variable)).collect();
        if present.iter().any(|variable| *variable != X && !all.contains(variable)) {
            let cause = "a reversion or a RootOf is not supported inside a system: add its equation to \
            the system instead";
            return Err(Error::Invalid(cause.into()));
        }
        let relation =
            |own: &Radical| &Polynomial::one().shifted(own.variable, own.degree) - &own.power;
        equations.extend(radicals.iter().map(relation));
        let solved = system::solve(&equations, &nonzero, &all, self.budget)?;

        let dependents = self.take_dependents(unknowns);
        let t = if solved.is_first { unknowns[0] } else { self.new_variable() };
        self.steps.push(Step::Root(t, Polynomial::from_rows(&solved.rows, t)));
        let quotient = |k: usize| {
            [&solved.numerators[k], &solved.denominators[k]]
                .map(|rows| Polynomial::from_rows(rows, t))
        };
        for (k, &unknown) in unknowns.iter().enumerate().filter(|(_, unknown)| **unknown != t) {
            let [above, below] = quotient(k);
            self.steps.push(Step::Root(unknown, &below.shifted(unknown, 1) - &above));
        }
        self.steps.extend(dependents);
        for (k, radical) in (unknowns.len()..).zip(&radicals) {
            let [above, below] = quotient(k).map(Fraction::from);
            self.steps.push(Step::Agrees(
                radical.variable,
                radical.degree,
                self.quotient(&above, &below)?,
            ));
        }
        Ok(())
    }
}
