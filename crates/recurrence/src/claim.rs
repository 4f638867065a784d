//! Decides whether a conjectured recurrence holds.
//!
//! The residuals of the recurrence are the coefficients of a rational function on the curve of the branch. Such
//! a function has as many zeros as poles, and its poles can be counted. So once enough consecutive residuals
//! are zero, all later ones are too.

use crate::recurrence::Recurrence;
use crate::shifts::integer_roots;
use mpcore::rug::Integer;
use mpcore::{Budget, Error, Gaussian, Poly, Result, TypedRecurrence};
use std::collections::VecDeque;

const WHAT: &str = "whether the recurrence holds";

/// What is proved of a conjectured recurrence. The indices are values of the `n` in which it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The recurrence holds from this `n` on. At the preceding `n` it fails, divides by zero, or needs a term
    /// before the first.
    HoldsFrom(i64),
    /// The recurrence fails for infinitely many `n`. This is the first failure that involves no term before the
    /// first.
    FailsAt(i64),
}

/// A claim about `b(n)`, which is `a(n)` or else `n! * a(n)`.
pub(crate) struct Claim<'a> {
    pub typed: &'a TypedRecurrence,
    pub is_exponential: bool,
}

impl Claim<'_> {
    fn order(&self) -> i64 {
        self.typed.rows.len() as i64 - 1
    }

    /// The greatest shift: at `n` the claim gives the term of index `n + highest`.
    pub fn highest(&self) -> i64 {
        self.typed.lowest + self.order()
    }

    /// The integers at which the claim divides by zero.
    pub fn poles(&self, budget: &Budget) -> Result<Vec<i64>> {
        let roots = self.typed.denominators.iter().map(|own| integer_roots(own, budget));
        Ok(roots.collect::<Result<Vec<_>>>()?.concat())
    }

    /// Two thresholds on the highest index in the claim, for a function of degree `n` in `w` and `d` in `t`. If
    /// the claim holds for all large indices, then it holds beyond the first threshold. If it holds from there
    /// up to the second, then it holds for all later indices.
    ///
    /// The proof depends on these bounds. The generating function of the residuals is
    /// `sum of t^k p_k(t d/dt) w` plus a rational function with a pole at 1. It grows at most like
    /// `t^(order + d)`, which bounds its degree if it is a Laurent polynomial. After its terms up to that
    /// degree are subtracted, its poles number at most: `d` for `w`; `4 d n` for each derivative, by the
    /// Riemann-Hurwitz formula; and, on each of the `n` sheets, those of the subtracted polynomial and of the
    /// rational function.
    fn thresholds(&self, [n, d]: [usize; 2]) -> [i64; 2] {
        let TypedRecurrence { rows, free, .. } = self.typed;
        let [n, d, free] = [n, d, free.degree()].map(|x| x as i64);
        let own_degree = rows.iter().map(Poly::degree).max().unwrap_or(0) as i64;
        // Dividing by the least of the factorials leaves a claim about `a`, of a higher degree.
        let derivatives = own_degree + if self.is_exponential { self.order() } else { 0 };
        let settled = self.order() + d;
        [settled, d + 4 * derivatives * d * n + n * (settled + d + free + 1)]
    }

    fn residual_is_zero(&self, n: i64, terms: &VecDeque<Poly>) -> bool {
        let n = Gaussian::real(n);
        let free = Poly::constant(self.typed.free.eval(&n));
        let weighted = self.typed.rows.iter().zip(terms).filter(|(row, _)| !row.is_zero());
        weighted.fold(free, |sum, (row, term)| &sum + &term.scale(&row.eval(&n))).is_zero()
    }
}

impl Recurrence {
    /// Proves or refutes a recurrence for these terms, or for `n! * a(n)` if `is_exponential`. Its range and its
    /// first terms are left to [`flaws`](Self::flaws).
    ///
    /// For a function of degrees `n` and `d`, and a recurrence of degree `e`, it computes about `4 e d n` terms.
    ///
    /// ```
    /// use recurrence::newton_polygon::{Budget, Centre, expand, mpcore::parse_recurrence};
    /// use recurrence::{Equations, Recurrence, Verdict};
    /// let budget = Budget::default();
    /// let basis = expand(&"w = 1 + z*w^2".parse()?, &Centre::default(), &budget)?;
    /// let catalan = Recurrence::new(&Equations::of_branch(&basis, 0, &budget)?, &basis, 0, 0, &budget)?;
    /// let decide = |text| catalan.decide(&parse_recurrence(text)?, false, &budget);
    /// assert_eq!(decide("(n+1)*a(n) = (4*n-2)*a(n-1)")?, Verdict::HoldsFrom(1));
    /// assert_eq!(decide("a(n) = 3*a(n-1) - a(n-2)")?, Verdict::FailsAt(4));
    /// # Ok::<(), recurrence::newton_polygon::Error>(())
    /// ```
    pub fn decide(
        &self,
        typed: &TypedRecurrence,
        is_exponential: bool,
        budget: &Budget,
    ) -> Result<Verdict> {
        let claim = Claim { typed, is_exponential };
        let [settled, enough] = self.thresholds(&claim)?;
        let start = self.first - typed.lowest;
        let mut failures = self.failures(&claim, enough, budget)?;
        failures.retain(|&n| n >= start);
        if failures.last().is_some_and(|n| n + claim.highest() > settled) {
            return Ok(Verdict::FailsAt(failures[0]));
        }
        failures.extend(claim.poles(budget)?);
        Ok(Verdict::HoldsFrom(failures.into_iter().map(|n| n + 1).fold(start, i64::max)))
    }

    /// The [thresholds](Claim::thresholds) of a claim about these terms.
    pub(crate) fn thresholds(&self, claim: &Claim) -> Result<[i64; 2]> {
        let not_algebraic =
            || Error::Invalid("these terms are not those of an algebraic function".into());
        let [settled, enough] = claim.thresholds(self.degrees.ok_or_else(not_algebraic)?);
        if claim.is_exponential {
            self.require_power_series()?;
        }
        // A polynomial divided by n! is not the coefficient sequence of an algebraic function, so the claim
        // must fail eventually.
        let must_fail = claim.is_exponential && !claim.typed.free.is_zero();
        Ok([settled, if must_fail { i64::MAX } else { enough }])
    }

    /// Each `n` with a non-zero residual, as the highest index runs from that of the first term to `last`.
    /// Terms before the first are zero. The list stops early at a failure which proves that there are
    /// infinitely many.
    pub(crate) fn failures(&self, claim: &Claim, last: i64, budget: &Budget) -> Result<Vec<i64>> {
        let [settled, _] = self.thresholds(claim)?;
        let mut failures = Vec::new();
        let mut window = VecDeque::from(vec![Poly::default(); claim.order() as usize]);
        let mut factorial = Integer::from(1);
        for (index, mut term) in (self.first..=last).zip(self.terms()) {
            budget.check(WHAT)?;
            if claim.is_exponential {
                factorial *= index.max(1);
                term = term.scale(&Gaussian::real(&factorial));
            }
            window.push_back(term);
            let n = index - claim.highest();
            if !claim.residual_is_zero(n, &window) {
                failures.push(n);
                if index > settled {
                    break;
                }
            }
            window.pop_front();
        }
        Ok(failures)
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{FailsAt, HoldsFrom};
    use super::*;
    use crate::testing::{CATALAN, recurrence};

    fn decide(curve: &str, claim: &str, is_exponential: bool) -> Result<Verdict> {
        recurrence(curve).decide(
            &mpcore::parse_recurrence(claim)?,
            is_exponential,
            &Budget::default(),
        )
    }

    #[test]
    fn a_true_claim_holds_after_its_last_failure_or_pole() {
        for (curve, claim, from) in [
            (CATALAN, "(n+2)*a(n+1) = (4*n+2)*a(n)", 0),
            (CATALAN, "(n+1)*a(n)/(n-7) = (4*n-2)*a(n-1)/(n-7)", 8),
            ("w*(1 - z) = 1 + z^30", "a(n) = a(n-1)", 31),
            ("w*(1 - z)^2 = 1", "a(n) = a(n-1) + 1", 1),
        ] {
            assert_eq!(decide(curve, claim, false).unwrap(), HoldsFrom(from), "{claim}");
        }
    }

    #[test]
    fn a_claim_that_holds_for_many_terms_is_still_refuted() {
        let claim = "a(n) = a(n-1)";
        assert_eq!(decide("w*(1 - z)*(1 - z^60) = 1", claim, false).unwrap(), FailsAt(60));
    }

    #[test]
    fn a_claim_about_an_exponential_generating_function_includes_the_factorials() {
        let curve = "w*(1 - z) = 1";
        assert_eq!(decide(curve, "a(n) = n*a(n-1)", true).unwrap(), HoldsFrom(1));
        assert_eq!(decide(curve, "a(n) = n*a(n-1)", false).unwrap(), FailsAt(2));
        assert!(matches!(decide("w^2 = z + z^2", "a(n) = a(n-1)", true), Err(Error::Invalid(_))));
    }
}
