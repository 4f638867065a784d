//! The artifact of this stage: one entry for each cycle of sheets at the centre.

use crate::arithmetic::{Arithmetic, attempt};
use crate::branch::Branch;
use crate::polygon::Node;
use crate::resolve::{Leaf, Wanted};
use crate::tuning;
use mpcore::{Budget, Centre, Curve, Error, Mag, Result};
use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::ops::RangeInclusive;

const WHAT: &str = "the first terms of the branches";
/// The highest degree of an irrational centre at which exact arithmetic is tried.
const MAX_EXACT_DEGREE: usize = 24;
/// The precisions that a [`Budget`] can allow.
const POSSIBLE_BITS: RangeInclusive<u32> = 53..=1 << 26;

/// The Puiseux branches of a curve at a centre. It holds enough terms of each branch to distinguish
/// it from all others, and the data from which any number of further terms can be computed.
///
/// Deserialization checks only the structure of a basis. To prove one, call [`Basis::verified`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(remote = "Self")]
pub struct Basis {
    /// The curve.
    pub(crate) curve: Curve,
    /// The centre.
    #[serde(default)]
    pub(crate) centre: Centre,
    /// Whether no number was treated as zero without proof.
    #[serde(default)]
    pub(crate) proved: bool,
    /// How numbers were tested for zero.
    #[serde(default)]
    pub(crate) arithmetic: Arithmetic,
    /// The precision of the heads.
    #[serde(default = "first_bits")]
    pub(crate) bits: u32,
    /// The order of the resultant at the centre.
    #[serde(default)]
    pub(crate) resultant_order: usize,
    /// The branches, in any order.
    pub(crate) branches: Vec<Branch>,
    /// The polygons of the recursion.
    #[serde(default)]
    pub(crate) tree: Vec<Node>,
    /// An upper bound on each number that was treated as zero without proof.
    #[serde(default)]
    pub(crate) dropped: Vec<Mag>,
    /// Whether this crate computed the basis in this process.
    #[serde(skip)]
    pub(crate) is_computed: bool,
}

fn first_bits() -> u32 {
    tuning::FIRST_BITS
}

/// What is wrong with the structure of these branches of `curve`, if anything.
pub(crate) fn flaw(curve: &Curve, branches: &[Branch]) -> Option<String> {
    let of_one = |(index, branch): (usize, &Branch)| {
        branch.flaw().map(|flaw| format!("the branch of index {index} {flaw}"))
    };
    let sheets: u64 = branches.iter().map(|branch| u64::from(branch.cycle)).sum();
    let degree = curve.degree();
    branches.iter().enumerate().find_map(of_one).or_else(|| {
        (sheets != degree as u64)
            .then(|| format!("the cycles add up to {sheets}, but the curve has {degree} sheets"))
    })
}

impl Basis {
    /// Computes the basis in the least expensive arithmetic that proves it.
    pub(crate) fn find(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Self> {
        if let Centre::Root(root) = centre
            && root.polynomial().degree() > tuning::CHEAP_EXACT_DEGREE
        {
            let mut order = 0;
            for (part, multiplicity) in mpcore::binomial::resultant_parts(curve, budget)? {
                order = if root.is_root_of(&part, budget)? { multiplicity } else { order };
            }
            let mixed = Arithmetic::Mixed { resultant_order: order };
            // The precision exceeds the curve's height, so that a small non-zero number is not
            // mistaken for zero.
            let basis =
                Self::build(curve, centre, mixed, 2 * (tuning::FIRST_BITS + curve.bits()), budget)?;
            if basis.proved || root.polynomial().degree() > MAX_EXACT_DEGREE {
                return Ok(basis);
            }
        }
        Self::build(curve, centre, Arithmetic::Exact, tuning::FIRST_BITS, budget)
    }

    pub(crate) fn build(
        curve: &Curve,
        centre: &Centre,
        arithmetic: Arithmetic,
        bits: u32,
        budget: &Budget,
    ) -> Result<Self> {
        let _span = tracing::debug_span!("polygon").entered();
        budget.climb(bits, WHAT, |bits| {
            let Some(found) = attempt(curve, centre, arithmetic, Wanted::All, bits, budget)? else {
                return Ok(None);
            };
            let branch = |leaf: &Leaf| budget.check(WHAT).ok().and_then(|()| Branch::of_leaf(leaf));
            Ok(found.leaves.par_iter().map(branch).collect::<Option<_>>().map(|branches| Self {
                curve: curve.clone(),
                centre: centre.clone(),
                proved: found.dropped.is_empty(),
                arithmetic,
                bits,
                resultant_order: found.resultant_order as usize,
                branches,
                tree: found.tree,
                dropped: found.dropped,
                is_computed: true,
            }))
        })
    }

    /// Runs the recursion again for the leaves of these branches. The result may include other
    /// leaves. Returns `None` if more precision is needed.
    pub(crate) fn leaves_at(
        &self,
        branches: &[&Branch],
        bits: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<Leaf>>> {
        let endings: Vec<_> = branches.iter().map(|branch| branch.ending()).collect();
        let wanted = Wanted::Ending(&endings);
        let found = attempt(&self.curve, &self.centre, self.arithmetic, wanted, bits, budget)?;
        Ok(found.map(|found| found.leaves))
    }

    /// The curve, as the user gave it.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    /// The branches. Their ramification indices add up to the curve's degree.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// Branch `index`.
    pub fn branch(&self, index: usize) -> Result<&Branch> {
        self.branches
            .get(index)
            .ok_or_else(|| Error::Invalid(format!("the basis has no branch of index {index}")))
    }

    /// The polygons of the recursion, starting with that of the curve itself.
    pub fn tree(&self) -> &[Node] {
        &self.tree
    }

    /// Whether no number was treated as zero without proof.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// Marks the basis as not proved, which is appropriate for one of unknown origin.
    pub fn unproved(self) -> Self {
        Self { proved: false, ..self }
    }

    /// An upper bound on each residual term that numerical arithmetic treated as zero.
    pub fn dropped(&self) -> &[Mag] {
        &self.dropped
    }

    /// The precision at which the heads were computed.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The order of the resultant at the centre, computed as the sum of the orders of contact
    /// between the sheets.
    pub fn resultant_order(&self) -> usize {
        self.resultant_order
    }

    /// The paper's normal exponent: the least `E >= 0` for which no branch of `z^E w` has a pole.
    pub fn normal_exponent(&self) -> u32 {
        let order = |branch: &Branch| (-branch.leading_exponent()).ceil().numer().to_u32();
        self.branches.iter().filter_map(order).max().unwrap_or(0)
    }
}

impl Serialize for Basis {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Basis {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let basis = Self::deserialize(deserializer)?;
        if !POSSIBLE_BITS.contains(&basis.bits) {
            return Err(de::Error::custom("`bits` is not between 53 and 2^26"));
        }
        match flaw(&basis.curve, &basis.branches) {
            Some(flaw) => Err(de::Error::custom(flaw)),
            None => Ok(basis),
        }
    }
}
