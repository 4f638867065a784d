//! The recurrence of one sheet's coefficients, with its first terms.

use crate::equation::{Equation, Equations, without_common_factor};
use crate::shifts::Shifts;
use mpcore::rug::Integer;
use mpcore::{Budget, Error, Gaussian, NumberField, Poly, Result};
use newton_polygon::{Basis, ExactSeries};

/// A recurrence `sum of p_k(n) * a(n + k) = 0`, with initial values from which it determines all later terms.
///
/// `a(n)` is the coefficient of `t^n`, where `t^cycle` is the local variable. The terms are elements of a
/// [`field`](Self::field): constant polynomials, where they are Gaussian rationals.
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub(crate) rows: Vec<Poly>,
    pub(crate) first: i64,
    pub(crate) initial: Vec<Poly>,
    pub(crate) field: NumberField,
    pub(crate) cycle: u32,
    /// The degrees in `w` and in `t` of the function whose coefficients the terms are, if it is algebraic.
    pub(crate) degrees: Option<[usize; 2]>,
}

impl Recurrence {
    /// The shorter of the recurrences that the equations give, for branch `index` with `t` replaced by
    /// `t * exp(2*pi*I*turns/cycle)`. A still shorter one may exist.
    ///
    /// # Errors
    /// [`Error::Invalid`] at an irrational centre, and those of [`Basis::exact_series`].
    pub fn new(
        equations: &Equations,
        basis: &Basis,
        index: usize,
        turns: i64,
        budget: &Budget,
    ) -> Result<Self> {
        let branch = basis.branch(index)?;
        let shifts =
            |equation: &Equation| Shifts::new(equation, basis.centre(), branch.cycle, budget);
        let own = shifts(&equations.homogeneous)?;
        let other = equations.inhomogeneous.as_ref().map(shifts).transpose()?;
        let Shifts { rows, from } = other.filter(|other| other.size() < own.size()).unwrap_or(own);

        let first = branch.first_power().min(0);
        let end = from.unwrap_or(first).max(first) + rows.len() as i64 - 1;
        let count = (end - branch.first_power()).max(1) as usize;
        let ExactSeries { field, first_power, coefficients, .. } =
            basis.exact_series(index, turns, count, budget)?;
        let zeros = (first..first_power).map(|_| Poly::default());
        let initial = zeros.chain(coefficients).take((end - first) as usize).collect();
        let curve = &equations.curve;
        let degrees = Some([curve.degree(), curve.z_degree() * branch.cycle as usize]);
        Ok(Self { rows, first, initial, field, cycle: branch.cycle, degrees }.trimmed())
    }

    /// Drops trailing initial values that the recurrence determines.
    fn trimmed(mut self) -> Self {
        while let Some(place) = self.initial.len().checked_sub(self.rows.len()) {
            let n = Gaussian::real(self.first + place as i64);
            let weights: Vec<Gaussian> = self.rows.iter().map(|row| row.eval(&n)).collect();
            let terms = self.initial[place..].iter().zip(&weights);
            let residual = terms.fold(Poly::default(), |sum, (a, weight)| &sum + &a.scale(weight));
            if !residual.is_zero() || weights[self.order()].is_zero() {
                break;
            }
            self.initial.pop();
        }
        self
    }

    /// The polynomials `p_k`, with Gaussian-integer coefficients and no common factor.
    pub fn coefficients(&self) -> &[Poly] {
        &self.rows
    }

    /// The highest `k`.
    pub fn order(&self) -> usize {
        self.rows.len() - 1
    }

    /// The index of the first term: 0, unless the branch has a pole. All before it are zero.
    pub fn first_index(&self) -> i64 {
        self.first
    }

    /// The initial values, starting at the [first index](Self::first_index).
    pub fn initial(&self) -> &[Poly] {
        &self.initial
    }

    /// The `n` from which the recurrence holds and its leading coefficient does not vanish.
    pub fn holds_from(&self) -> i64 {
        self.first + (self.initial.len() - self.order()) as i64
    }

    /// The field of the terms.
    pub fn field(&self) -> &NumberField {
        &self.field
    }

    pub(crate) fn require_power_series(&self) -> Result<()> {
        if self.cycle == 1 && self.first == 0 {
            return Ok(());
        }
        Err(Error::Invalid("only a power series is an exponential generating function".into()))
    }

    /// The recurrence of `n! * a(n)`, for display and for computing its terms. Those are not the coefficients
    /// of an algebraic function, so [`decide`](Self::decide) returns an error for it.
    ///
    /// # Errors
    /// If the branch is ramified or has a pole.
    pub fn times_factorial(&self, budget: &Budget) -> Result<Self> {
        self.require_power_series()?;
        let mut rows = self.rows.clone();
        let mut rising = Poly::one();
        for (k, row) in rows.iter_mut().enumerate().rev() {
            budget.check("a recurrence")?;
            *row = &*row * &rising;
            rising = &rising * &Poly::from_integers(&[k as i64, 1]);
        }
        let scaled =
            |(n, a): (u32, &Poly)| a.scale(&Gaussian::real(Integer::from(Integer::factorial(n))));
        Ok(Self {
            rows: without_common_factor(rows, budget)?,
            initial: (0..).zip(&self.initial).map(scaled).collect(),
            degrees: None,
            ..self.clone()
        }
        .trimmed())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{CATALAN, basis, config, curves, recurrence};
    use newton_polygon::{Exactness, SeriesOptions};
    use proptest::{prelude::*, sample::select};

    /// Checks that the recurrence of every branch gives the terms that Newton's method does: exactly if they are
    /// rational, and otherwise within their enclosures.
    fn assert_terms_match_the_series(basis: &Basis, terms: usize) {
        let budget = Budget::default();
        for (index, branch) in basis.branches().iter().enumerate() {
            let equations = Equations::of_branch(basis, index, &budget).unwrap();
            let turns = i64::from(branch.cycle) - 1;
            let recurrence = Recurrence::new(&equations, basis, index, turns, &budget).unwrap();
            let count = recurrence.initial().len() + terms;
            let options = SeriesOptions::new(count).with_exactness(Exactness::Always);
            let series = basis.series(&[index], &options, &budget).unwrap()[0].conjugate(turns);
            let zeros = (series.first_power - recurrence.first_index()) as usize;
            let found: Vec<Poly> = recurrence.terms().take(zeros + count).collect();
            assert!(found[..zeros].iter().all(Poly::is_zero));
            for (k, term) in found[zeros..].iter().enumerate() {
                if let Some(exact) = &series.exact {
                    assert_eq!(*term, Poly::constant(exact[k].clone()));
                } else {
                    let enclosure = recurrence.field().ball(term, 60, &budget).unwrap();
                    assert!(enclosure.overlaps(&series.coefficients[k]));
                }
            }
            let last = series.first_power + count as i64 - 1;
            assert_eq!(recurrence.term(last, &budget).unwrap(), found[zeros + count - 1]);
        }
    }

    proptest! {
        #![proptest_config(config(24))]

        #[test]
        fn the_recurrence_gives_the_terms_of_the_series(
            curve in curves(),
            centre in select(&["0", "0", "0", "inf", "1+I"][..]),
        ) {
            assert_terms_match_the_series(&basis(&curve, centre), 30);
        }
    }

    #[test]
    fn each_component_of_a_reducible_curve_has_its_own_recurrence() {
        for centre in ["0", "1/3"] {
            assert_terms_match_the_series(&basis("(w^3 - w + z)*(w*(1 - z) - 2)", centre), 20);
        }
    }

    #[test]
    fn the_initial_values_extend_past_a_singular_index() {
        let own = recurrence("w*(1 - z) = 1 + z^40");
        let terms: Vec<Poly> = own.terms().skip(38).take(4).collect();
        assert_eq!(terms, [1, 1, 2, 2].map(|c| Poly::from_integers(&[c])));
        assert_eq!(recurrence(CATALAN).initial(), [Poly::one()]);
    }

    #[test]
    fn only_a_power_series_is_multiplied_by_factorials() {
        let budget = Budget::default();
        let scaled = recurrence(CATALAN).times_factorial(&budget).unwrap();
        let terms: Vec<Poly> = scaled.terms().take(6).collect();
        assert_eq!(terms, [1, 1, 4, 30, 336, 5040].map(|c| Poly::from_integers(&[c])));
        for curve in ["w^2 = z + z^2", "z*w*(1 - z) = 1"] {
            assert!(matches!(recurrence(curve).times_factorial(&budget), Err(Error::Invalid(_))));
        }
    }
}
