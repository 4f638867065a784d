//! Verification of branches that were computed elsewhere.
//!
//! Each supplied branch is matched to one branch of the exact Newton polygon, whose terms and
//! bounds then replace its own. No supplied data therefore enters a proof. It determines only the
//! order of the branches, and which conjugate represents each.

use crate::basis::{Basis, flaw};
use crate::branch::{Branch, Term, rotate};
use crate::polygon::Outcome;
use crate::tuning;
use mpcore::{Ball, Budget, Centre, Curve, Error, Mag, Result};

/// One of the computed branches, with `t` replaced by `t * exp(2*pi*I*turns/cycle)`.
#[derive(Clone, Copy)]
struct Conjugate {
    index: usize,
    turns: i64,
}

impl Basis {
    /// Builds the basis from these branches, after proving that each is the beginning of exactly
    /// one branch of `curve`.
    ///
    /// A head may have any length that distinguishes its branch from the others, and its balls must
    /// contain the true coefficients. The result keeps the order of the branches and the choice of
    /// conjugates, but has newly computed heads.
    ///
    /// ```
    /// use newton_polygon::{Basis, Branch, Budget, Centre, Term, mpcore::Ball};
    /// let (curve, centre, budget) = ("w^2 - w + z".parse()?, Centre::default(), Budget::default());
    /// let constant = |c| Branch::new(1, vec![Term::new(0, Ball::integer(c, 53))]);
    /// let basis = Basis::from_branches(&curve, &centre, &[constant(1)?, constant(0)?], &budget)?;
    /// assert!(basis.is_proved());
    /// assert_eq!(basis.branches()[1].leading_term("z", 5), "z");
    /// assert!(Basis::from_branches(&curve, &centre, &[constant(1)?, constant(2)?], &budget).is_err());
    /// # Ok::<(), newton_polygon::Error>(())
    /// ```
    pub fn from_branches(
        curve: &Curve,
        centre: &Centre,
        branches: &[Branch],
        budget: &Budget,
    ) -> Result<Self> {
        if let Some(flaw) = flaw(curve, branches) {
            return Err(Error::Invalid(flaw));
        }
        centre.verify(budget)?;
        let own = Self::find(curve, centre, budget)?;
        let mut matched: Vec<Conjugate> = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let refusal =
                |cause: &str| Error::Invalid(format!("the branch of index {index} {cause}"));
            let candidates = own.starting_as(branch, budget)?;
            let Some(&first) = candidates.first() else {
                return Err(refusal(
                    "has a cycle or first terms that no branch of the curve has; \
                     a rounded coefficient needs a radius",
                ));
            };
            if candidates.iter().any(|other| other.index != first.index) {
                return Err(refusal("has too few terms or digits to distinguish it from another"));
            }
            if let Some(earlier) = matched.iter().position(|other| other.index == first.index) {
                return Err(refusal(&format!("has the same sheets as that of index {earlier}")));
            }
            matched.push(first);
        }
        Ok(own.rearranged(&matched))
    }

    /// Proves the branches again, as [`from_branches`](Self::from_branches) does. A basis of
    /// unknown origin must be verified in this way before it is used. A basis that this crate has
    /// just proved is returned unchanged.
    pub fn verified(self, budget: &Budget) -> Result<Self> {
        if self.is_computed && self.proved {
            return Ok(self);
        }
        Self::from_branches(&self.curve, &self.centre, &self.branches, budget)
    }

    /// The sheets whose series may start with the head of `supplied`.
    fn starting_as(&self, supplied: &Branch, budget: &Budget) -> Result<Vec<Conjugate>> {
        let mut found = Vec::new();
        let alike = self.branches.iter().enumerate().filter(|(_, own)| own.cycle == supplied.cycle);
        for (index, own) in alike {
            let mut turns = Vec::from_iter(0..i64::from(own.cycle));
            turns.retain(|&turns| agrees(supplied, &own.head, turns));
            // The lengths are doubled, so that a wrong head is detected early.
            let mut compared = own.last_power();
            while !turns.is_empty() && compared < supplied.last_power() {
                let more = (compared - own.first_power()).max(0) + tuning::FIRST_COMPARED_TERMS;
                compared = supplied.last_power().min(compared + more);
                let longer = self.terms_up_to(index, compared, budget)?;
                turns.retain(|&turns| agrees(supplied, &longer, turns));
            }
            found.extend(turns.into_iter().map(|turns| Conjugate { index, turns }));
        }
        Ok(found)
    }

    fn terms_up_to(&self, index: usize, last_power: i64, budget: &Budget) -> Result<Vec<Term>> {
        let count = (last_power - self.branches[index].first_power()).max(0) as usize + 1;
        let series = self.enclosures(index, count, tuning::COMPARED_DIGITS, budget)?;
        let terms = (series.first_power..).zip(series.coefficients);
        Ok(terms.map(|(power, c)| Term::new(power, c)).collect())
    }

    /// Replaces the branches by these conjugates, in this order. Every branch must occur among
    /// them.
    fn rearranged(mut self, order: &[Conjugate]) -> Self {
        let conjugate = |each: &Conjugate| self.branches[each.index].conjugate(each.turns);
        self.branches = order.iter().map(conjugate).collect();
        let mut new_index = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, each)| new_index[each.index] = place);
        for node in &mut self.tree {
            node.terminated = node.terminated.map(|index| new_index[index]);
            for root in node.edges.iter_mut().flat_map(|edge| &mut edge.roots) {
                if let Outcome::Branch(index) = &mut root.outcome {
                    *index = new_index[*index];
                }
            }
        }
        self
    }
}

/// Whether the head of `supplied` is consistent with this conjugate of `own`, as far as both
/// extend. Its last coefficient may be wrong by up to its `spread`.
fn agrees(supplied: &Branch, own: &[Term], turns: i64) -> bool {
    let zero = Ball::zero(53);
    let coefficient = |terms: &[Term], power: i64| {
        let place = terms.binary_search_by_key(&power, |term| term.exponent);
        place.map_or(&zero, |place| &terms[place].coefficient).clone()
    };
    let last = supplied.last_power();
    let common = last.min(own.last().map_or(last, |term| term.exponent));
    let powers = supplied.head.iter().chain(own).map(|term| term.exponent);
    powers.filter(|&power| power <= common).all(|power| {
        let slack = if power == last { supplied.spread } else { Mag::ZERO };
        let ours = rotate(&coefficient(own, power), turns * power, supplied.cycle);
        coefficient(&supplied.head, power).widen(slack).overlaps(&ours)
    })
}
