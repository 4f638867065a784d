//! Whether a recurrence that holds for all large indices holds on its stated range, and follows from its first terms.

use crate::claim::Claim;
use crate::recurrence::Recurrence;
use crate::shifts::integer_roots;
use mpcore::{Budget, Gaussian, Poly, Result, TypedRecurrence};
use std::collections::BTreeSet;

/// What is wrong with the range of a recurrence, or with the choice of its first terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The recurrence fails or divides by zero at this `n`, the last such value in its range. If no range is
    /// stated, the range consists of the `n` at which it must determine a term.
    FailsAt(i64),
    /// The recurrence does not determine the term of this index, because its coefficient vanishes.
    Singular(i64),
    /// The recurrence does not determine the term of the first index, because the term of the second index is
    /// missing.
    Lacks(i64, i64),
}

fn vanishes(polynomial: &Poly, n: i64) -> bool {
    polynomial.eval(&Gaussian::real(n)).is_zero()
}

/// The values of `n` at which a claim is used.
struct Uses {
    start: i64,
    /// The values of `n` whose term is among the given initial values.
    given: BTreeSet<i64>,
    has_range: bool,
}

impl Uses {
    fn of(claim: &Claim) -> Option<Self> {
        let TypedRecurrence { from, values, .. } = claim.typed;
        let given: BTreeSet<i64> = values.iter().map(|value| value.0 - claim.highest()).collect();
        let start = from.or(given.first().map(|n| n + 1))?;
        Some(Self { start, given, has_range: from.is_some() })
    }

    fn must_hold(&self, n: i64) -> bool {
        n >= self.start && (self.has_range || !self.given.contains(&n))
    }

    fn must_give(&self, n: i64) -> bool {
        let follows_given = self.given.first().is_some_and(|&least| n > least);
        follows_given && n >= self.start && !self.given.contains(&n)
    }
}

impl Recurrence {
    /// The flaws of a recurrence for which [`decide`](Self::decide) gives [`HoldsFrom`](crate::Verdict::HoldsFrom).
    /// There is at most one of each kind. The terms before the [first](Self::first_index) are zero, and the values of
    /// the given terms are not compared.
    ///
    /// ```
    /// use recurrence::newton_polygon::{Budget, Centre, expand, mpcore::parse_recurrence};
    /// use recurrence::{Equations, Flaw, Recurrence};
    /// let budget = Budget::default();
    /// let basis = expand(&"w*(1 - z) = 1 + z^3".parse()?, &Centre::default(), &budget)?;
    /// let own = Recurrence::new(&Equations::of_branch(&basis, 0, &budget)?, &basis, 0, 0, &budget)?;
    /// let flaws = |text| own.flaws(&parse_recurrence(text)?, false, &budget);
    /// assert_eq!(flaws("a(n) = a(n-1) for n > 0")?, [Flaw::FailsAt(3)]);
    /// assert_eq!(flaws("(n-3)*a(n) = (n-3)*a(n-1), a(0) = 1")?, [Flaw::Singular(3)]);
    /// # Ok::<(), recurrence::newton_polygon::Error>(())
    /// ```
    pub fn flaws(
        &self,
        typed: &TypedRecurrence,
        is_exponential: bool,
        budget: &Budget,
    ) -> Result<Vec<Flaw>> {
        let claim = Claim { typed, is_exponential };
        let Some(uses) = Uses::of(&claim) else { return Ok(Vec::new()) };
        let failure = self.last_failure(&claim, &uses, budget)?.map(Flaw::FailsAt);
        let singular = first_singular(&claim, &uses, budget)?.map(Flaw::Singular);
        Ok([failure, singular, self.first_lack(&claim, &uses)].into_iter().flatten().collect())
    }

    fn last_failure(&self, claim: &Claim, uses: &Uses, budget: &Budget) -> Result<Option<i64>> {
        let [settled, _] = self.thresholds(claim)?;
        let mut failures = self.failures(claim, settled, budget)?;
        failures.extend(claim.poles(budget)?);
        // Where every term lies before the first index, the residual is the inhomogeneous part.
        let free = &claim.typed.free;
        if !free.is_zero() {
            let mut early = (uses.start..self.first - claim.highest()).rev();
            failures.extend(early.find(|&n| uses.must_hold(n) && !vanishes(free, n)));
        }
        Ok(failures.into_iter().filter(|&n| uses.must_hold(n)).max())
    }

    /// The first term that depends on an unknown term. A term is known if it is given, if it lies before the
    /// first index, or if the recurrence determines it.
    fn first_lack(&self, claim: &Claim, uses: &Uses) -> Option<Flaw> {
        let TypedRecurrence { rows, lowest, .. } = claim.typed;
        let highest = claim.highest();
        let is_known = |index: i64| {
            let n = index - highest;
            index < self.first || uses.given.contains(&n) || uses.must_give(n)
        };
        let lack = |n: i64| {
            let mut needed = (n + lowest..).zip(rows).filter(|(_, row)| !vanishes(row, n));
            let (index, _) = needed.find(|&(index, _)| !is_known(index))?;
            Some(Flaw::Lacks(n + highest, index))
        };
        let start = uses.start.max(*uses.given.first()?);
        (start..=start + rows.len() as i64).filter(|&n| uses.must_give(n)).find_map(lack)
    }
}

/// The index of the first term that the claim must determine, but whose coefficient vanishes.
fn first_singular(claim: &Claim, uses: &Uses, budget: &Budget) -> Result<Option<i64>> {
    let Some(leading) = claim.typed.rows.last().filter(|_| !uses.given.is_empty()) else {
        return Ok(None);
    };
    let poles = claim.poles(budget)?;
    let roots = integer_roots(leading, budget)?.into_iter();
    let singular = roots.filter(|&n| uses.must_give(n) && !poles.contains(&n));
    Ok(singular.min().map(|n| n + claim.highest()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::recurrence;

    #[test]
    fn each_kind_of_flaw_is_found_in_a_recurrence_for_the_fibonacci_numbers() {
        let fibonacci = recurrence("w*(1 - z - z^2) = 1");
        for (claim, expected) in [
            ("a(n) = a(n-1) + a(n-2), a(0) = 1, a(1) = 1", &[][..]),
            ("a(n) = a(n-1) + a(n-2) for n >= 0", &[Flaw::FailsAt(0)]),
            ("(n-5)*a(n) = (n-5)*(a(n-1) + a(n-2)), a(0) = 1, a(1) = 1", &[Flaw::Singular(5)]),
            ("a(n) = a(n-1) + a(n-2), a(3) = 3", &[Flaw::Lacks(4, 2)]),
        ] {
            let typed = mpcore::parse_recurrence(claim).unwrap();
            assert_eq!(
                fibonacci.flaws(&typed, false, &Budget::default()).unwrap(),
                expected,
                "{claim}"
            );
        }
    }
}
