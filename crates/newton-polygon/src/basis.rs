//! The artifact of this stage: one entry for each cycle of sheets at the centre.

use crate::anchor::Anchor;
use crate::arithmetic::{Arithmetic, attempt};
use crate::branch::{Branch, Term};
use crate::polygon::Node;
use crate::resolve::{Leaf, Wanted};
use mpcore::{Budget, Centre, Curve, Error, Mag, Result};
use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::ops::RangeInclusive;

const WHAT: &str = "the first terms of the branches";
/// Tuning only: up to this degree of an irrational centre, exact arithmetic is tried first.
const CHEAP_EXACT_DEGREE: usize = 4;
/// The highest degree of an irrational centre for which exact arithmetic is tried.
const MAX_EXACT_DEGREE: usize = 24;
/// Tuning only: the precision at which the heads are first computed.
const FIRST_BITS: u32 = 128;
/// The precisions that a [`Budget`] can allow.
const POSSIBLE_BITS: RangeInclusive<u32> = 53..=1 << 26;

/// The Puiseux branches of a curve at a centre: enough terms of each to tell it from all others,
/// and what it takes to compute any number more.
///
/// One that was deserialized has only its shape checked: see [`Basis::verified`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(remote = "Self")]
pub struct Basis {
    /// The curve.
    pub(crate) curve: Curve,
    /// The centre.
    #[serde(default)]
    pub(crate) centre: Centre,
    /// Whether no number was taken for zero without proof.
    #[serde(default)]
    pub(crate) proved: bool,
    /// How numbers were told from zero.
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
    /// A bound on each number that was taken for zero.
    #[serde(default)]
    pub(crate) dropped: Vec<Mag>,
    /// Whether this crate made it, in this process.
    #[serde(skip)]
    pub(crate) is_computed: bool,
}

fn first_bits() -> u32 {
    FIRST_BITS
}

/// The branch of a leaf, with its reach. `None` asks for more precision.
fn anchored(leaf: &Leaf) -> Option<Branch> {
    let Anchor { reach, spread } = Anchor::find(&leaf.balls)?;
    let head =
        leaf.balls.head.iter().map(|(exponent, c)| Term::new(*exponent, c.clone())).collect();
    Some(Branch { cycle: leaf.cycle, head, reach, spread })
}

/// What is wrong with the shape of these branches of `curve`.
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
    /// The basis in the cheapest arithmetic that proves it.
    pub(crate) fn find(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Self> {
        if let Centre::Root(root) = centre
            && root.polynomial().degree() > CHEAP_EXACT_DEGREE
        {
            let mut order = 0;
            for (part, multiplicity) in mpcore::binomial::resultant_parts(curve, budget)? {
                order = if root.is_root_of(&part, budget)? { multiplicity } else { order };
            }
            let mixed = Arithmetic::Mixed { resultant_order: order };
            // A number dropped for want of digits is told from zero at a precision that outruns the curve's.
            let basis = Self::build(curve, centre, mixed, 2 * (FIRST_BITS + curve.bits()), budget)?;
            if basis.proved || root.polynomial().degree() > MAX_EXACT_DEGREE {
                return Ok(basis);
            }
        }
        Self::build(curve, centre, Arithmetic::Exact, FIRST_BITS, budget)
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
            let branch = |leaf: &Leaf| budget.check(WHAT).ok().and_then(|()| anchored(leaf));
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

    /// The leaves of these branches, and perhaps others, found anew. `None` asks for more precision.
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

    /// The branches. Their cycles add up to the curve's degree.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// Branch `index`.
    pub fn branch(&self, index: usize) -> Result<&Branch> {
        self.branches
            .get(index)
            .ok_or_else(|| Error::Invalid(format!("the basis has no branch of index {index}")))
    }

    /// The polygons of the recursion, the curve's own first.
    pub fn tree(&self) -> &[Node] {
        &self.tree
    }

    /// Whether no number was taken for zero without proof.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// The same basis with no claim to be proved, as befits one of unknown origin.
    pub fn unproved(self) -> Self {
        Self { proved: false, ..self }
    }

    /// A bound on each residual term that numerical arithmetic took for zero.
    pub fn dropped(&self) -> &[Mag] {
        &self.dropped
    }

    /// The precision at which the heads were computed.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The order of the resultant at the centre, as the contacts of the sheets add up to it.
    pub fn resultant_order(&self) -> usize {
        self.resultant_order
    }

    /// The paper's normal exponent: the least `E >= 0` for which no branch of `z^E w` has a pole.
    pub fn normal_exponent(&self) -> u32 {
        let poles = self
            .branches
            .iter()
            .filter_map(|branch| (-branch.leading_exponent()).ceil().numer().to_u32());
        poles.max().unwrap_or(0)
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
