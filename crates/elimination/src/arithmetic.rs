//! Sums, products, quotients and derivatives of fractions in a tower.

use crate::polynomial::{Polynomial, Variable, X, power_in};
use crate::tower::{Fraction, Step, Tower};
use mpcore::{Error, Gaussian, ParseError, Result};

type Factors = Vec<(Polynomial, u32)>;

/// Sets the exponent of `factor` in the list to `combine(old, power)`, where `old` is 0 if the factor is
/// absent.
fn merge(factors: &mut Factors, (factor, power): &(Polynomial, u32), combine: fn(u32, u32) -> u32) {
    match factors.iter_mut().find(|own| own.0 == *factor) {
        Some(own) => own.1 = combine(own.1, *power),
        None => factors.push((factor.clone(), *power)),
    }
}

pub(crate) fn division_by_zero() -> Error {
    ParseError::new("division by zero", "check the denominators").into()
}

impl Tower<'_> {
    /// Brings fractions to a common denominator, and returns their numerators and that denominator.
    pub fn over_one_denominator(&self, all: &[Fraction]) -> Result<(Vec<Polynomial>, Factors)> {
        let mut common = Factors::new();
        all.iter()
            .flat_map(|each| &each.denominator)
            .for_each(|own| merge(&mut common, own, u32::max));
        let extend = |each: &Fraction| {
            let mut lacking = common.clone();
            each.denominator.iter().for_each(|own| merge(&mut lacking, own, u32::saturating_sub));
            if lacking.iter().all(|factor| factor.1 == 0) {
                return Ok(each.numerator.clone());
            }
            self.times(&each.numerator, &self.expand(&lacking)?)
        };
        Ok((all.iter().map(extend).collect::<Result<_>>()?, common))
    }

    pub fn sum(&self, terms: &[Fraction]) -> Result<Fraction> {
        let (numerators, denominator) = self.over_one_denominator(terms)?;
        let mut numerator = Polynomial::default();
        numerators.into_iter().for_each(|term| numerator.accumulate(term));
        Ok(Fraction { numerator, denominator })
    }

    /// The sum of two fractions. If their denominators agree, the cost depends only on the size of the second.
    pub fn accumulate(&self, mut sum: Fraction, term: Fraction) -> Result<Fraction> {
        if sum.denominator != term.denominator {
            return self.sum(&[sum, term]);
        }
        sum.numerator.accumulate(term.numerator);
        Ok(sum)
    }

    pub fn difference(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.sum(&[a.clone(), b.negated()])
    }

    pub fn product(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let mut denominator = a.denominator.clone();
        b.denominator.iter().for_each(|own| merge(&mut denominator, own, u32::saturating_add));
        Ok(Fraction { numerator: self.times(&a.numerator, &b.numerator)?, denominator })
    }

    pub fn power(&self, base: &Fraction, exponent: u32) -> Result<Fraction> {
        let raised =
            |(factor, power): &(Polynomial, u32)| (factor.clone(), power.saturating_mul(exponent));
        let denominator = base.denominator.iter().map(raised).filter(|own| own.1 > 0).collect();
        Ok(Fraction { numerator: self.raise(&base.numerator, exponent)?, denominator })
    }

    /// The reciprocal. It does not record the [divisor](Tower::divisors).
    pub fn inverse(&self, of: &Fraction) -> Result<Fraction> {
        let (last, lead) = of.numerator.terms().last().ok_or_else(division_by_zero)?;
        let scale = lead.inv().ok_or_else(division_by_zero)?;
        let mut inverse = Fraction::from(self.expand(&of.denominator)?.scale(&scale));
        if of.numerator.terms().len() > 1 {
            inverse.denominator.push((of.numerator.scale(&scale), 1));
            return Ok(inverse);
        }
        for variable in of.numerator.variables() {
            let factor =
                self.power(&self.inverse_of_variable(variable), power_in(last, variable))?;
            inverse = self.product(&inverse, &factor)?;
        }
        Ok(inverse)
    }

    /// The reciprocal of a surd such as `sqrt(2)` needs no denominator.
    fn inverse_of_variable(&self, variable: Variable) -> Fraction {
        if let Some(Step::Radical(radical)) = self.step_of(variable)
            && let Some(scale) = radical.power.as_number().and_then(|number| number.inv())
        {
            return Polynomial::from(scale).shifted(variable, radical.degree - 1).into();
        }
        let denominator = vec![(Polynomial::variable(variable), 1)];
        Fraction { numerator: Polynomial::one(), denominator }
    }

    pub fn quotient(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.product(a, &self.inverse(b)?)
    }

    /// The derivative in `base`, which is [`X`] or an unknown still to be solved for.
    pub fn derivative(&self, of: &Fraction, base: Variable) -> Result<Fraction> {
        let over = |numerator| Fraction { numerator, denominator: of.denominator.clone() };
        let slope = self.total_derivative(&of.numerator, base, None)?;
        let mut terms = vec![self.product(&slope, &over(Polynomial::one()))?];
        for (factor, power) in &of.denominator {
            let logarithmic =
                self.quotient(&self.total_derivative(factor, base, None)?, &factor.clone().into())?;
            terms.push(self.product(of, &logarithmic)?.scale(&Gaussian::real(-i64::from(*power))));
        }
        self.sum(&terms)
    }

    /// The derivative by the chain rule, with the variable `fixed` held constant.
    fn total_derivative(
        &self,
        of: &Polynomial,
        base: Variable,
        fixed: Option<Variable>,
    ) -> Result<Fraction> {
        let through = |variable: Variable| {
            self.product(
                &of.derivative(variable).into(),
                &self.derivative_of_variable(variable, base)?,
            )
        };
        let moving = of.variables().into_iter().filter(|&variable| Some(variable) != fixed);
        self.sum(&moving.map(through).collect::<Result<Vec<_>>>()?)
    }

    fn derivative_of_variable(&self, variable: Variable, base: Variable) -> Result<Fraction> {
        match self.step_of(variable) {
            _ if variable == base => Ok(Polynomial::one().into()),
            _ if variable == X => Ok(Fraction::default()),
            Some(Step::Radical(radical)) => {
                let slope = self.total_derivative(&radical.power, base, None)?;
                let below = radical.power.scale(&Gaussian::real(radical.degree)).into();
                self.quotient(&self.product(&slope, &Fraction::variable(variable))?, &below)
            }
            Some(Step::Root(_, relation)) => {
                let slope = self.total_derivative(relation, base, Some(variable))?;
                self.quotient(&slope.negated(), &relation.derivative(variable).into())
            }
            _ => Err(ParseError::new(
                "an equation with a derivative of its unknown is differential, not algebraic",
                "differentiate only a helper that has a definition of its own",
            )
            .into()),
        }
    }
}
