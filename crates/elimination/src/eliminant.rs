//! Elimination by successive resultants, which gives a polynomial in fewer variables that vanishes on every
//! solution.
//!
//! The polynomial also vanishes on the conjugates of the solutions. [`crate::probe`] decides which of its
//! branches are solutions.

use crate::determinant::determinant;
use crate::polynomial::{Polynomial, Variable, past_limit};
use crate::tower::{EPSILON, Fraction, Radical, Step, Tower, Y};
use mpcore::limits::MAX_DEGREE;
use mpcore::{Error, Poly, Result};
use std::collections::BTreeSet;

impl Tower<'_> {
    /// The rows, by power of `w`, of a polynomial in [`X`](crate::polynomial::X) and `w` that is not zero
    /// and has the root `w = value` on every solution.
    pub fn eliminant(&self, value: &Fraction) -> Result<Vec<Poly>> {
        let cleared = &self.expand(&value.denominator)?.shifted(Y, 1) - &value.numerator;
        let plain = self.eliminate(cleared.clone(), &self.steps)?;
        if !plain.is_zero() {
            return Ok(plain.to_rows(Y));
        }
        // The value is 0/0 on some conjugate. After a perturbation by an infinitesimal, the coefficient of its
        // lowest power is the product over the other conjugates.
        let perturbed = self.eliminate(&cleared + &Polynomial::variable(EPSILON), &self.steps)?;
        let lowest = perturbed.coefficients(EPSILON).into_iter().find(|part| !part.is_zero());
        Ok(lowest.ok_or_else(undetermined)?.to_rows(Y))
    }

    /// The coefficients, by power of `w`, of a non-zero polynomial that has the root `w = value` on every
    /// solution. They involve only variables that precede the last variable of the value.
    ///
    /// If radicals follow the last root of an equation in the tower, then only they are eliminated. If the
    /// value is that equation, the first coefficient is then the defining polynomial of the root, so no
    /// resultant with it is needed.
    pub fn annihilator(&self, value: &Polynomial) -> Result<Vec<Polynomial>> {
        let variables = self.closure(value.variables());
        let is_used = |step: &Step| step.variable().is_some_and(|own| variables.contains(&own));
        let root =
            self.steps.iter().rposition(|step| matches!(step, Step::Root(..)) && is_used(step));
        let later = root.map_or(&[][..], |root| &self.steps[root + 1..]);
        if later.iter().any(is_used) {
            return Ok(self.eliminate(&Polynomial::variable(Y) - value, later)?.coefficients(Y));
        }
        Ok(Polynomial::from_rows(&self.eliminant(&value.clone().into())?, Y).coefficients(Y))
    }

    /// Whether the polynomial is the relation of a root, up to its sign.
    pub fn is_relation(&self, polynomial: &Polynomial) -> bool {
        let both = [polynomial, &-polynomial];
        self.steps.iter().any(|step| matches!(step, Step::Root(_, own) if both.contains(&own)))
    }

    /// A polynomial without the variables of `steps`, which vanishes wherever this one does.
    pub fn eliminate(&self, polynomial: Polynomial, steps: &[Step]) -> Result<Polynomial> {
        check_conjugates(polynomial.variables(), steps)?;
        steps.iter().rev().try_fold(polynomial, |polynomial, step| match step {
            _ if step.variable().is_none_or(|own| polynomial.degree(own) == 0) => Ok(polynomial),
            Step::Radical(radical) => self.norm(polynomial, radical),
            Step::Root(variable, relation) => self.resultant(&polynomial, relation, *variable),
            _ => Ok(polynomial),
        })
    }

    /// The product of the polynomial over the conjugates of a radical, up to its sign.
    fn norm(&self, polynomial: Polynomial, radical: &Radical) -> Result<Polynomial> {
        let Radical { variable, degree, ref power, .. } = *radical;
        let mut parts = self.reduce(polynomial)?.coefficients(variable);
        let top = parts.len() - 1;
        if top == 0 {
            return Ok(parts.swap_remove(0));
        } else if parts[1..top].iter().all(Polynomial::is_zero) {
            // For a prime n, the norm of a + b·r^k is a^n - (-b)^n·(r^n)^k.
            let other = self.expand(&[(-&parts[top], degree), (power.clone(), top as u32)])?;
            return Ok(&self.raise(&parts[0], degree)? - &other);
        }
        // The matrix of multiplication by the polynomial, on the powers of the radical.
        parts.resize(degree as usize, Polynomial::default());
        let mut matrix = vec![parts.clone()];
        for _ in 1..degree {
            parts.rotate_right(1);
            parts[0] = self.times(&parts[0], power)?;
            matrix.push(parts.clone());
        }
        self.reduce(determinant(&matrix, self.budget)?)
    }

    /// The resultant in `variable`, up to its sign.
    fn resultant(&self, a: &Polynomial, b: &Polynomial, variable: Variable) -> Result<Polynomial> {
        let mut both = [a, b].map(|each| each.coefficients(variable));
        both.sort_by_key(Vec::len);
        let [short, long] = both;
        if let [constant, slope] = &short[..] {
            // Horner's rule at the root of the linear one, cleared of denominators.
            let mut sum = Polynomial::default();
            let mut scale = Polynomial::one();
            for (k, c) in long.iter().enumerate().rev() {
                sum = &self.times(c, &scale)? - &self.times(&sum, constant)?;
                scale = if k > 0 { self.times(&scale, slope)? } else { scale };
            }
            return Ok(sum);
        }
        let size = short.len() + long.len() - 2;
        let shifts = |row: &[Polynomial]| -> Vec<Vec<Polynomial>> {
            let zeros = |count| vec![Polynomial::default(); count];
            let spare = size - row.len();
            (0..=spare).map(|k| [&zeros(k), row, &zeros(spare - k)].concat()).collect()
        };
        let sylvester = [shifts(&short), shifts(&long)].concat();
        self.reduce(determinant(&sylvester, self.budget)?)
    }
}

/// Refuses an elimination whose result would have too many sheets.
fn check_conjugates(mut variables: BTreeSet<Variable>, steps: &[Step]) -> Result<()> {
    let mut conjugates = 1u32;
    for step in steps.iter().rev() {
        let degree = match step {
            Step::Radical(radical) => radical.degree,
            Step::Root(variable, relation) => relation.degree(*variable),
            _ => 1,
        };
        if step.variable().is_some_and(|own| variables.contains(&own)) {
            variables.extend(step.uses());
            conjugates = conjugates.saturating_mul(degree);
        }
    }
    if conjugates > MAX_DEGREE {
        return Err(past_limit("the product of the degrees of the roots", MAX_DEGREE));
    }
    Ok(())
}

pub(crate) fn undetermined() -> Error {
    Error::Invalid(
        "the equation holds whatever its unknown is, for some choice of its roots".into(),
    )
}
