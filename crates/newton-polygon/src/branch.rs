//! A branch: one cycle of sheets, represented by its singular part.

use crate::resolve::Leaf;
use mpcore::rug::Rational;
use mpcore::{Ball, Error, Mag, Result};
use serde::{Deserialize, Serialize};

/// A limit on the absolute value of a head's exponents, which keeps their sums far from overflow.
const MAX_EXPONENT: u64 = 1 << 24;
/// A limit on the absolute value of the binary exponents of `reach^cycle` and `spread^cycle`.
const MAX_BINARY_EXPONENT: i64 = 1 << 26;

/// A cycle of sheets: one Laurent series in `t`, where `t^cycle` is the local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Branch {
    /// The ramification index, which is the number of sheets of the branch.
    #[doc(alias = "ramification index")]
    pub cycle: u32,
    /// The singular part: the terms up to the one that distinguishes the branch from every other
    /// sheet. Only the last may be zero.
    #[doc(alias = "singular part")]
    pub head: Vec<Term>,
    /// The radius of validity of the remainder bound. For `|t| <= reach`, the branch, and no other
    /// sheet, is within `spread * |t|^e` of its head, where `e` is the head's last exponent. A
    /// value of zero claims nothing.
    #[doc(alias = "radius of validity")]
    #[serde(default)]
    pub reach: Mag,
    /// The remainder bound, which is valid for `|t| <= reach`.
    #[doc(alias = "remainder bound")]
    #[serde(default)]
    pub spread: Mag,
}

/// The term `coefficient * t^exponent`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Term {
    /// The power of `t`.
    pub exponent: i64,
    /// An enclosure of the coefficient.
    pub coefficient: Ball,
}

impl Term {
    /// The term with this exponent and coefficient.
    pub fn new(exponent: i64, coefficient: Ball) -> Self {
        Self { exponent, coefficient }
    }
}

impl Branch {
    /// The branch of `cycle` sheets that starts with these terms, for use with
    /// [`Basis::from_branches`](crate::Basis::from_branches). The exponents must be increasing.
    /// Every power of `t` below the last that is omitted has the coefficient zero.
    pub fn new(cycle: u32, head: Vec<Term>) -> Result<Self> {
        let branch = Self { cycle, head, reach: Mag::ZERO, spread: Mag::ZERO };
        match branch.flaw() {
            Some(flaw) => Err(Error::Invalid(format!("a branch {flaw}"))),
            None => Ok(branch),
        }
    }

    /// What is wrong with the branch's structure, if anything, as the predicate of a sentence about
    /// it.
    pub(crate) fn flaw(&self) -> Option<&'static str> {
        let is_modest = |x: Mag| {
            x.is_zero() || x.exponent().abs() < MAX_BINARY_EXPONENT / i64::from(self.cycle)
        };
        if self.cycle == 0 {
            Some("has the cycle 0")
        } else if self.head.is_empty() {
            Some("has no term")
        } else if !self.head.is_sorted_by(|a, b| a.exponent < b.exponent) {
            Some("has exponents that do not rise")
        } else if self.head.iter().any(|term| term.exponent.unsigned_abs() >= MAX_EXPONENT) {
            Some("has an exponent past the limit of 2^24")
        } else if !is_modest(self.reach) || !is_modest(self.spread) {
            Some("has a reach or a spread that is out of range")
        } else {
            None
        }
    }

    /// The valuation in `t`, which is the exponent of the first term. It is 0 for the branch
    /// `w = 0`.
    pub fn first_power(&self) -> i64 {
        self.head.first().filter(|term| !term.coefficient.is_zero()).map_or(0, |term| term.exponent)
    }

    /// The last power of `t` in the head.
    pub(crate) fn last_power(&self) -> i64 {
        self.head.last().map_or(0, |term| term.exponent)
    }

    /// The number of coefficients, from the head's last one on, that the first `terms` terms need.
    pub(crate) fn tail_length(&self, terms: usize) -> usize {
        terms.saturating_sub((self.last_power() - self.first_power()) as usize).max(1)
    }

    /// The exponent of the local variable in the first term. It is 0 for the branch `w = 0`.
    pub fn leading_exponent(&self) -> Rational {
        Rational::from((self.first_power(), self.cycle.max(1)))
    }

    /// Whether the branch is ramified or has a pole at the centre.
    pub fn is_singular(&self) -> bool {
        self.cycle > 1 || self.first_power() < 0
    }

    /// A lower bound on `spread * |t|^e`, the bound on the distance between the branch and its head
    /// at `t`.
    pub fn error_at(&self, t: &Ball) -> Mag {
        self.spread.mul_down(t.pow(self.last_power()).lower())
    }

    /// The conjugate branch, in which `t` is replaced by `t * exp(2*pi*I*k/cycle)`.
    pub(crate) fn conjugate(&self, k: i64) -> Self {
        let rotated = |term: &Term| {
            Term::new(term.exponent, rotate(&term.coefficient, k * term.exponent, self.cycle))
        };
        Self { head: self.head.iter().map(rotated).collect(), ..*self }
    }

    /// The key by which [`Wanted::Ending`](crate::resolve::Wanted::Ending) identifies this branch.
    pub(crate) fn ending(&self) -> (u32, Ball) {
        (self.cycle, self.head[self.head.len() - 1].coefficient.pow(self.cycle.into()))
    }

    /// Finds this branch among the leaves of a new run of the recursion. Also returns the `k` for
    /// which replacing `t` by `t * exp(2*pi*I*k/cycle)` in the leaf gives this very series.
    pub(crate) fn find_in<'a>(&self, leaves: &'a [Leaf]) -> Result<(&'a Leaf, i64)> {
        let agrees = |leaf: &Leaf, k: i64| {
            leaf.balls.head.iter().zip(&self.head).all(|((exponent, c), term)| {
                *exponent == term.exponent
                    && term.coefficient.overlaps(&rotate(c, k * exponent, self.cycle))
            })
        };
        let alike = leaves
            .iter()
            .filter(|leaf| leaf.cycle == self.cycle && leaf.balls.head.len() == self.head.len());
        let conjugates = alike.flat_map(|leaf| (0..self.cycle.into()).map(move |k| (leaf, k)));
        let mismatch = "a branch's first terms are not those of a verified basis of its curve";
        mpcore::only(conjugates.filter(|&(leaf, k)| agrees(leaf, k)))
            .ok_or_else(|| Error::Inconsistent(mismatch.into()))
    }
}

/// The head of a leaf, with `t` replaced by `t * exp(2*pi*I*k/cycle)`.
pub(crate) fn conjugate_head(leaf: &Leaf, k: i64) -> Vec<Term> {
    let term = |(power, c): &(i64, Ball)| Term::new(*power, rotate(c, k * power, leaf.cycle));
    leaf.balls.head.iter().map(term).collect()
}

/// An enclosure of `x * exp(2*pi*I*k/n)`.
pub(crate) fn rotate(x: &Ball, k: i64, n: u32) -> Ball {
    if k % i64::from(n.max(1)) == 0 { x.clone() } else { x * &Ball::root_of_unity(k, n, x.bits()) }
}
