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
    /// It fails or divides by zero at this `n`, the last such in its range. Without a range, the `n` are those of
    /// the terms that it has to give.
    FailsAt(i64),
    /// It does not give the term of this index, whose coefficient vanishes.
    Singular(i64),
    /// It does not give the term of the first index, for want of that of the second.
    Lacks(i64, i64),
}

fn vanishes(polynomial: &Poly, n: i64) -> bool {
    polynomial.eval(&Gaussian::real(n)).is_zero()
}

/// The values of `n` at which a claim is used.
struct Uses {
    start: i64,
    /// Those whose term is among the first terms.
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
        let [settled, _] = self.horizon(claim)?;
        let mut failures = self.failures(claim, settled, budget)?;
        failures.extend(claim.poles(budget)?);
        // Where every term is before the first, the residual is the free part.
        let free = &claim.typed.free;
        if !free.is_zero() {
            let mut early = (uses.start..self.first - claim.highest()).rev();
            failures.extend(early.find(|&n| uses.must_hold(n) && !vanishes(free, n)));
        }
        Ok(failures.into_iter().filter(|&n| uses.must_hold(n)).max())
    }

    /// The first term that depends on one that is neither given, nor zero for being before the first, nor found by
    /// the recurrence.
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

/// The index of the first term that the claim has to give, and whose coefficient in it is zero.
fn first_singular(claim: &Claim, uses: &Uses, budget: &Budget) -> Result<Option<i64>> {
    let Some(leading) = claim.typed.rows.last().filter(|_| !uses.given.is_empty()) else {
        return Ok(None);
    };
    let poles = claim.poles(budget)?;
    let roots = integer_roots(leading, budget)?.into_iter();
    let singular = roots.filter(|&n| uses.must_give(n) && !poles.contains(&n));
    Ok(singular.min().map(|n| n + claim.highest()))
}
