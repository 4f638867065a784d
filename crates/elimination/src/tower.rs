//! The functions of a problem, as a tower of extensions: each is a root of a polynomial in the earlier ones.

use crate::polynomial::{Polynomial, Variable, X, checked_product};
use mpcore::{Budget, Gaussian, Result};
use std::collections::BTreeSet;

/// The value whose curve is being found.
pub(crate) const Y: Variable = 1;
/// An infinitesimal, which keeps a resultant from vanishing.
pub(crate) const EPSILON: Variable = 2;

/// A quotient of polynomials in the tower's variables. Its denominator stays factored, so that a sum
/// needs only the factors that a term lacks.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fraction {
    pub numerator: Polynomial,
    /// Distinct polynomials, none of them a number, each with its power.
    pub denominator: Vec<(Polynomial, u32)>,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Vec::new() }
    }
}

impl From<Gaussian> for Fraction {
    fn from(number: Gaussian) -> Self {
        Polynomial::from(number).into()
    }
}

impl Fraction {
    pub fn variable(variable: Variable) -> Self {
        Polynomial::variable(variable).into()
    }

    pub fn as_number(&self) -> Option<Gaussian> {
        self.numerator.as_number().filter(|number| self.denominator.is_empty() || number.is_zero())
    }

    pub fn scale(&self, by: &Gaussian) -> Self {
        Self { numerator: self.numerator.scale(by), denominator: self.denominator.clone() }
    }

    pub fn negated(&self) -> Self {
        self.scale(&Gaussian::real(-1))
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        let factors = self.denominator.iter().map(|factor| &factor.0);
        factors.chain([&self.numerator]).flat_map(Polynomial::variables).collect()
    }
}

/// `variable = scale * radicand^(1/degree)`, with the principal root. The scale clears the denominator.
#[derive(Clone, Debug)]
pub(crate) struct Radical {
    pub variable: Variable,
    /// A prime.
    pub degree: u32,
    pub radicand: Fraction,
    pub scale: Polynomial,
    /// `variable^degree`.
    pub power: Polynomial,
}

/// A new function, or a condition on those so far. A *solution* is a choice of each function, near the
/// centre, that meets all the conditions.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Radical(Radical),
    /// The variable is any root of the polynomial.
    Root(Variable, Polynomial),
    /// The polynomial vanishes.
    Equation(Polynomial),
    /// The fraction tends to 0 at the centre.
    Vanishes(Fraction),
    /// The fraction has no pole at the centre.
    Bounded(Fraction),
    /// These radicands, which occur inside the reversion that defines this variable, must each have an
    /// unambiguous root. A violation is an error.
    Reverts(Variable, Vec<Fraction>),
    /// The second fraction, which is a derivative, must be defined wherever the first is. A violation is an
    /// error.
    Differentiable([Fraction; 2]),
    /// The radical of this variable and degree has this value, which is known to be one of its conjugates.
    Agrees(Variable, u32, Fraction),
    /// The variable is this one of the real roots of its polynomial, counted from 1 in increasing order.
    Numbered(Variable, u32),
}

impl Step {
    /// The variable that it defines, unless it is a condition.
    pub fn variable(&self) -> Option<Variable> {
        match self {
            Self::Radical(Radical { variable, .. }) | Self::Root(variable, _) => Some(*variable),
            _ => None,
        }
    }

    /// The variables that it involves.
    pub fn uses(&self) -> BTreeSet<Variable> {
        match self {
            Self::Radical(radical) => radical.radicand.variables(),
            Self::Root(_, polynomial) | Self::Equation(polynomial) => polynomial.variables(),
            Self::Vanishes(value) | Self::Bounded(value) => value.variables(),
            Self::Reverts(variable, all) => {
                all.iter().flat_map(Fraction::variables).chain([*variable]).collect()
            }
            Self::Differentiable(both) => both.iter().flat_map(Fraction::variables).collect(),
            Self::Numbered(variable, _) => [*variable].into(),
            Self::Agrees(variable, _, value) => &value.variables() | &[*variable].into(),
        }
    }
}

pub(crate) struct Tower<'a> {
    /// The steps, each listed after those that it uses. A variable that no step defines is an unknown that has
    /// yet to be solved for.
    pub steps: Vec<Step>,
    /// The polynomials by which the problem divides. They cannot vanish on a solution.
    pub divisors: Vec<Polynomial>,
    pub budget: &'a Budget,
    last: Variable,
}

impl<'a> Tower<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { steps: Vec::new(), divisors: Vec::new(), budget, last: EPSILON }
    }

    pub fn new_variable(&mut self) -> Variable {
        self.last += 1;
        self.last
    }

    pub fn step_of(&self, variable: Variable) -> Option<&Step> {
        self.steps.iter().find(|step| step.variable() == Some(variable))
    }

    pub fn radicals(&self) -> impl DoubleEndedIterator<Item = &Radical> {
        self.steps.iter().filter_map(|step| match step {
            Step::Radical(radical) => Some(radical),
            _ => None,
        })
    }

    /// These variables, and all that their steps involve.
    pub fn closure(&self, mut variables: BTreeSet<Variable>) -> BTreeSet<Variable> {
        for step in self.steps.iter().rev() {
            if step.variable().is_some_and(|own| variables.contains(&own)) {
                variables.extend(step.uses());
            }
        }
        variables
    }

    /// Whether these variables are single-valued: each is a radical of an expression in [`X`] and other such
    /// radicals.
    pub fn is_explicit(&self, variables: BTreeSet<Variable>) -> bool {
        let is_radical = |&own: &Variable| matches!(self.step_of(own), Some(Step::Radical(_)));
        self.closure(variables).iter().all(|variable| *variable == X || is_radical(variable))
    }

    /// Removes and returns the steps that depend on any of `unknowns`.
    pub fn take_dependents(&mut self, unknowns: &[Variable]) -> Vec<Step> {
        let mut resting = BTreeSet::from_iter(unknowns.iter().copied());
        let rests = |step: &mut Step| {
            let rests = !step.uses().is_disjoint(&resting);
            resting.extend(step.variable().filter(|_| rests));
            rests
        };
        self.steps.extract_if(.., rests).collect()
    }

    /// The equivalent polynomial in which the exponent of each radical is less than its degree.
    pub fn reduce(&self, polynomial: Polynomial) -> Result<Polynomial> {
        self.radicals()
            .rev()
            .try_fold(polynomial, |polynomial, own| own.reduce(polynomial, self.budget))
    }

    /// The reduced product.
    pub fn times(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.reduce(checked_product(a, b, self.budget)?)
    }

    /// The reduced power, by repeated squaring.
    pub fn raise(&self, base: &Polynomial, exponent: u32) -> Result<Polynomial> {
        mpcore::try_power(Polynomial::one(), base, exponent.into(), |a, b| self.times(a, b))
    }

    /// The product of these powers.
    pub fn expand(&self, factors: &[(Polynomial, u32)]) -> Result<Polynomial> {
        factors.iter().try_fold(Polynomial::one(), |product, (factor, power)| {
            self.times(&product, &self.raise(factor, *power)?)
        })
    }
}

impl Radical {
    fn reduce(&self, mut polynomial: Polynomial, budget: &Budget) -> Result<Polynomial> {
        let Self { variable, degree, .. } = *self;
        while polynomial.degree(variable) >= degree {
            let high = polynomial.split_off(variable, degree);
            polynomial.accumulate(checked_product(&high, &self.power, budget)?);
        }
        Ok(polynomial)
    }

    /// Whether its power is a polynomial in [`X`] alone.
    pub fn is_simple(&self) -> bool {
        self.power.variables().iter().all(|&variable| variable == X)
    }
}
