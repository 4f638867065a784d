//! Converts a differential equation into a recurrence for the coefficients of its series solutions at a centre.

use crate::equation::{Equation, without_common_factor};
use mpcore::rug::{Integer, Rational};
use mpcore::{Budget, Centre, Error, Gaussian, Poly, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// `sum of rows[k](n) * a(n + k) = 0`, where `a(n)` is the coefficient of `t^n`.
pub(crate) struct Shifts {
    /// The coefficients, which have no common factor. The last is not zero.
    pub rows: Vec<Poly>,
    /// From this `n` on, the recurrence holds for every series solution and its last row does not vanish.
    pub from: Option<i64>,
}

/// The integers at which a polynomial that is not zero vanishes.
pub(crate) fn integer_roots(polynomial: &Poly, budget: &Budget) -> Result<Vec<i64>> {
    let real: Poly =
        polynomial.normalised().coefficients().iter().map(|c| Gaussian::real(&c.re)).collect();
    let mut roots = Vec::new();
    for factor in real.factors(budget)?.iter().filter(|factor| factor.degree() == 1) {
        let root = -&factor.coefficient(0);
        if factor.coefficient(1) == Gaussian::real(1)
            && root.is_real()
            && polynomial.eval(&root).is_zero()
        {
            let too_far =
                || Error::Limit("a recurrence has a singular index past the limit of 2^31".into());
            match root.re.numer().to_i32() {
                None if root.re < 0 => {}
                index => roots.push(index.ok_or_else(too_far)?.into()),
            }
        }
    }
    Ok(roots)
}

impl Shifts {
    /// Let `x` be the local variable's reciprocal at infinity, and else the local variable. Then `t^n` is `x^e`
    /// with `e = n / step`, and `x^j` times its `k`-th derivative is a falling factorial times `x^(e + j - k)`.
    pub fn new(equation: &Equation, centre: &Centre, cycle: u32, budget: &Budget) -> Result<Self> {
        let irrational =
            || Error::Invalid("a recurrence needs a centre that is a Gaussian rational".into());
        let origin = centre.exact().ok_or_else(irrational)?;
        let step = i64::from(cycle) * if *centre == Centre::Infinity { -1 } else { 1 };
        let translated = |row: &Poly| budget.check("a recurrence").map(|()| row.translate(&origin));
        let local: Vec<Poly> =
            equation.coefficients.par_iter().map(translated).collect::<Result<_>>()?;
        // For each shift, collect the coefficients of the falling factorials.
        let mut by_shift = BTreeMap::<i64, Vec<Gaussian>>::new();
        for (k, row) in (0..).zip(&local) {
            for (j, c) in (0..).zip(row.coefficients()).filter(|(_, c)| !c.is_zero()) {
                let own = by_shift.entry(step * (k - j)).or_default();
                own.resize(k as usize, Gaussian::default());
                own.push(c.clone());
            }
        }
        let lowest = by_shift.keys().next().copied().unwrap_or(0);
        let highest = by_shift.keys().next_back().copied().unwrap_or(0);
        let row = |shift: i64| {
            let own = by_shift.get(&shift).map_or(&[][..], Vec::as_slice);
            falling_factorials(own, shift - lowest, step, equation.order())
        };
        let rows: Vec<Poly> = (lowest..=highest).into_par_iter().map(row).collect();

        let right_side = translated(&equation.right_side)?;
        let forced = right_side.order().into_iter().flat_map(|order| [order, right_side.degree()]);
        let forced = forced.map(|j| step * j as i64 + lowest);
        let singular = integer_roots(&rows[rows.len() - 1], budget)?;
        let from = forced.chain(singular).max().map(|last| last + 1);
        Ok(Self { rows: without_common_factor(rows, budget)?, from })
    }

    /// The order, and then the degree.
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len() - 1, mpcore::bivariate::z_degree(&self.rows))
    }
}

/// `step^order` times the sum of `weights[k] * e (e - 1) ... (e - k + 1)`, as a polynomial in `n`, where
/// `e = (n + offset) / step`.
fn falling_factorials(weights: &[Gaussian], offset: i64, step: i64, order: usize) -> Poly {
    let multiply_add = |sum: Poly, (k, weight): (usize, &Gaussian)| {
        let scale =
            Rational::from(Integer::from(Integer::i_pow_u(step as i32, (order - k) as u32)));
        let factor = Poly::from_integers(&[offset - step * k as i64, 1]);
        &(&sum * &factor) + &Poly::constant(weight.scale(&scale))
    };
    mpcore::horner(weights.iter().enumerate(), multiply_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_roots_that_are_real_integers_are_listed() {
        let roots_of = |roots: &[&str]| {
            let factors = roots.iter().map(|root| Poly::linear(&root.parse().unwrap()));
            integer_roots(
                &factors.fold(Poly::one(), |all, factor| &all * &factor),
                &Budget::default(),
            )
        };
        let mut found = roots_of(&["7", "7", "-3", "0", "1/2", "4 + I", "-2^40"]).unwrap();
        found.sort_unstable();
        assert_eq!(found, [-3, 0, 7]);
        assert!(matches!(roots_of(&["2^40"]), Err(Error::Limit(_))));
    }
}
