//! Proves branches that were found elsewhere.
//!
//! Each is matched to one branch of the exact Newton polygon, whose terms and bounds then take the
//! place of its own. So nothing that is supplied enters a proof: it settles only the order of the
//! branches, and which conjugate stands for each.

use crate::basis::{Basis, flaw};
use crate::branch::{Branch, Term, turn};
use crate::lift::Exactness;
use crate::polygon::Outcome;
use crate::series::{Series, SeriesOptions};
use mpcore::{Ball, Budget, Centre, Curve, Error, Mag, Result};

/// Tuning only: the digits to which supplied terms past the end of our own head are compared.
const COMPARED_DIGITS: u32 = 30;
/// Tuning only: how many of those are compared first.
const FIRST_COMPARED_TERMS: i64 = 64;

/// One of our own branches, with `t` replaced by `t * exp(2*pi*I*turns/cycle)`.
#[derive(Clone, Copy)]
struct Conjugate {
    index: usize,
    turns: i64,
}

impl Basis {
    /// The basis of these branches, once each is proved to be the start of just one branch of `curve`.
    ///
    /// A head may have any length that tells its branch from the others, and its balls have to hold
    /// the true coefficients. The result keeps the branches' order and conjugates, with heads of its own.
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
                return Err(refusal("has too few terms or digits to tell it from another"));
            }
            if let Some(earlier) = matched.iter().position(|other| other.index == first.index) {
                return Err(refusal(&format!("has the same sheets as that of index {earlier}")));
            }
            matched.push(first);
        }
        Ok(own.rearranged(&matched))
    }

    /// The same branches [proved](Self::from_branches), as a basis of unknown origin has to be before
    /// it is used. One that this crate has just proved is returned as it is.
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
            // In doubling lengths, so that a wrong head is seen early.
            let mut compared = own.last_power();
            while !turns.is_empty() && compared < supplied.last_power() {
                let more = (compared - own.first_power()).max(0) + FIRST_COMPARED_TERMS;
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
        let options =
            SeriesOptions::new(count).with_digits(COMPARED_DIGITS).with_exactness(Exactness::Never);
        let Series { first_power, coefficients, .. } =
            self.series(&[index], &options, budget)?.swap_remove(0);
        Ok((first_power..).zip(coefficients).map(|(power, c)| Term::new(power, c)).collect())
    }

    /// These conjugates of the branches, in this order. Each branch has to be among them.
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

/// Whether the head of `supplied` may be that conjugate of `own`, as far as both go. Its last
/// coefficient may be off by its spread.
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
        let ours = turn(&coefficient(own, power), turns * power, supplied.cycle);
        coefficient(&supplied.head, power).widen(slack).overlaps(&ours)
    })
}
