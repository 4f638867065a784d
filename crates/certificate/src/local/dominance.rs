//! Rouché's theorem for one monomial of a polynomial in two variables.

use mpcore::{Ball, Budget, Mag, Result};
use rayon::prelude::*;

/// The powers of `x` and `u` in a monomial.
#[derive(Clone, Copy)]
pub(super) struct Monomial {
    x: u64,
    u: usize,
}

pub(super) const X: Monomial = Monomial { x: 1, u: 0 };
pub(super) const U: Monomial = Monomial { x: 0, u: 1 };
pub(super) const U_SQUARED: Monomial = Monomial { x: 0, u: 2 };

/// A polynomial `g(x, u)`, as a list of distinct powers of `x` with their coefficients, which are
/// polynomials in `u`.
pub(super) struct Taylor(Vec<(u64, Vec<Ball>)>);

impl Taylor {
    /// The expansion around `u = at` of the polynomial with these rows. It costs one Taylor shift
    /// for each row.
    pub fn new(mut rows: Vec<(u64, Vec<Ball>)>, at: &Ball, budget: &Budget) -> Result<Self> {
        rows.par_iter_mut().try_for_each(|(_, row)| {
            Ball::taylor_shift(row, at, usize::MAX);
            budget.check("the expansion of the curve at a point")
        })?;
        Ok(Self(rows))
    }

    /// The derivative in `u`.
    pub fn derivative(&self) -> Self {
        Self(self.0.iter().map(|(power, row)| (*power, Ball::derivative(row))).collect())
    }

    /// Whether the monomial dominates the sum of all the others, at these moduli of `x` and `u`.
    pub fn is_dominated(&self, by: Monomial, x: Mag, u: Mag) -> bool {
        let mut leading = Mag::ZERO;
        let mut others = Mag::ZERO;
        for (power, row) in &self.0 {
            let mut sum = Mag::ZERO;
            for (k, c) in row.iter().enumerate().rev() {
                let is_leading = *power == by.x && k == by.u;
                leading = if is_leading { c.lower() } else { leading };
                sum = sum * u + if is_leading { Mag::ZERO } else { c.upper() };
            }
            others = others + sum * x.pow(*power);
        }
        let factors = std::iter::repeat_n(x, by.x as usize).chain(std::iter::repeat_n(u, by.u));
        x.is_finite() && u.is_finite() && others < factors.fold(leading, Mag::mul_down)
    }
}
