//! The artifact of this stage: one entry for each cycle of sheets at the centre.

use crate::anchor::{self, Anchor};
use crate::field::{Field, Threshold, Tower};
use crate::polygon::Node;
use crate::resolve::{Leaf, Resolution, resolve};
use mpcore::rug::Rational;
use mpcore::{
    Algebraic, Ball, Budget, Cause, Centre, Curve, Error, Gaussian, Mag, Poly, Result, refine_root,
};
use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

const WHICH_SHEET: &str = "which sheet a series belongs to";

/// The Puiseux branches of a curve at a centre: enough terms of each to tell it from all others,
/// and what it takes to compute any number more.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Basis {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    pub(crate) proved: bool,
    pub(crate) arithmetic: Arithmetic,
    pub(crate) bits: u32,
    pub(crate) resultant_order: usize,
    pub(crate) branches: Vec<Branch>,
    pub(crate) tree: Vec<Node>,
    pub(crate) dropped: Vec<Mag>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Arithmetic {
    Exact,
    Numeric {
        resultant_order: usize,
        /// Whether `a_n` is known not to vanish at the centre.
        no_pole: bool,
    },
    /// Balls, as `Numeric`, but the first polygon of an irrational centre is found exactly.
    Mixed {
        resultant_order: usize,
    },
}

/// A cycle of sheets: one Laurent series in `t`, where `t^cycle` is the local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Branch {
    /// The number of its sheets.
    pub cycle: u32,
    /// Its terms up to the one that parts it from every other sheet. Only the last may be zero.
    pub head: Vec<Term>,
    /// For `|t| <= reach` the branch, and no other sheet, is within `spread * |t|^e` of its head,
    /// where `e` is the last exponent there.
    pub reach: Mag,
    /// See `reach`.
    pub spread: Mag,
}

/// `coefficient * t^exponent`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Term {
    /// The power of `t`.
    pub exponent: i64,
    /// A ball around the coefficient.
    pub coefficient: Ball,
}

impl Branch {
    /// The first power of `t`; 0 for the branch `w = 0`.
    pub(crate) fn first_power(&self) -> i64 {
        self.head.first().filter(|term| !term.coefficient.is_zero()).map_or(0, |term| term.exponent)
    }

    /// The exponent of the local variable in the first term; 0 for the branch `w = 0`.
    pub fn leading_exponent(&self) -> Rational {
        Rational::from((self.first_power(), self.cycle.max(1)))
    }

    /// Whether the branch is ramified or has a pole at the centre.
    pub fn is_singular(&self) -> bool {
        self.cycle > 1 || self.first_power() < 0
    }

    /// A lower bound on `spread * |t|^e`.
    fn error_at(&self, t: &Ball) -> Mag {
        self.spread.mul_down(t.pow(self.head[self.head.len() - 1].exponent).lower())
    }

    /// The leaf of a fresh resolution that is this branch, and the `k` for which replacing `t` by
    /// `t * exp(2*pi*I*k/cycle)` in it gives this very series.
    pub(crate) fn find_in<'a>(&self, leaves: &'a [Leaf]) -> Result<(&'a Leaf, i64)> {
        let agrees = |leaf: &Leaf, k: i64| {
            leaf.balls.head.iter().zip(&self.head).all(|((exponent, c), term)| {
                *exponent == term.exponent
                    && term.coefficient.overlaps(&turn(c, k * exponent, self.cycle))
            })
        };
        let alike = leaves
            .iter()
            .filter(|leaf| leaf.cycle == self.cycle && leaf.balls.head.len() == self.head.len());
        let mut found = alike
            .flat_map(|leaf| (0..self.cycle.into()).map(move |k| (leaf, k)))
            .filter(|&(leaf, k)| agrees(leaf, k));
        let only = found.next().filter(|_| found.next().is_none());
        only.ok_or_else(|| {
            Error::Inconsistent(
                "a branch's first terms are not those of one branch of its curve".into(),
            )
        })
    }
}

/// `x * exp(2*pi*I*k/n)`.
pub(crate) fn turn(x: &Ball, k: i64, n: u32) -> Ball {
    if k % i64::from(n.max(1)) == 0 { x.clone() } else { x * &Ball::root_of_unity(k, n, x.bits()) }
}

/// One run of the recursion. `None` asks for more precision.
pub(crate) fn attempt(
    curve: &Curve,
    centre: &Centre,
    arithmetic: Arithmetic,
    bits: u32,
    budget: &Budget,
) -> Result<Option<Resolution>> {
    let plane = centre.plane(curve);
    let (resultant_order, field, orders) = match (arithmetic, centre) {
        (Arithmetic::Mixed { resultant_order }, Centre::Root(root)) => {
            let order = |row| order_at(root, row, budget);
            let orders: Vec<usize> = plane.rows().iter().map(order).collect::<Result<_>>()?;
            let is_double_at_zero = orders[0] > 0 && orders[1] > 0;
            let has_multiple_root =
                resultant_order > 0 && orders[plane.degree()] == 0 && !is_double_at_zero;
            (resultant_order, Threshold::new(bits, has_multiple_root, budget), orders)
        }
        (Arithmetic::Numeric { resultant_order, no_pole }, _) => {
            let field = Threshold::new(bits, no_pole && resultant_order > 0, budget);
            (resultant_order, field, Vec::new())
        }
        _ => return exactly(&plane, centre, bits, budget).map(Some),
    };
    let at = centre.approximate(bits, budget)?.with_bits(bits);
    match resolve(field.clone(), &plane, &at, &orders, bits) {
        Ok(found) if found.resultant_order != resultant_order as i64 => Ok(None),
        Ok(found) => Ok(Some(Resolution { dropped: field.dropped(), ..found })),
        Err(Error::Undecided(_, Cause::Precision)) => Ok(None),
        Err(other) => Err(other),
    }
}

/// The recursion in a tower of number fields.
fn exactly(plane: &Curve, centre: &Centre, bits: u32, budget: &Budget) -> Result<Resolution> {
    let tower = Tower::new(budget);
    let (tower, at) = match centre {
        Centre::Root(root) => {
            let polynomial: Vec<_> =
                root.polynomial().coefficients().iter().map(|c| tower.constant(c)).collect();
            root.approximate(32, budget)?;
            tower.adjoin(&polynomial, root.disc())?
        }
        _ => (tower.clone(), tower.constant(&centre.exact().unwrap_or_default())),
    };
    resolve(tower, plane, &at, &[], bits)
}

/// The exact order to which `row` vanishes at `root`; `usize::MAX` for the zero polynomial.
fn order_at(root: &Algebraic, row: &Poly, budget: &Budget) -> Result<usize> {
    if row.is_zero() {
        return Ok(usize::MAX);
    }
    let (mut derivative, mut order) = (row.clone(), 0);
    while Ball::horner(&derivative.to_balls(root.disc().bits()), root.disc()).may_be_zero()
        && root.is_root_of(&derivative, budget)?
    {
        derivative = derivative.derivative();
        order += 1;
    }
    Ok(order)
}

impl Basis {
    pub(crate) fn build(
        curve: &Curve,
        centre: &Centre,
        arithmetic: Arithmetic,

        bits: u32,
        budget: &Budget,
    ) -> Result<Self> {
        let _span = tracing::debug_span!("polygon").entered();
        budget.climb(bits, "the first terms of the branches", |bits| {
            let Some(found) = attempt(curve, centre, arithmetic, bits, budget)? else {
                return Ok(None);
            };
            let branch = |leaf: &Leaf| {
                let head = &leaf.balls.head;
                budget.check("the first terms of the branches").ok()?;
                let Anchor { reach, spread } =
                    Anchor::find(&anchor::centred(&leaf.balls), &head[head.len() - 1].1)?;
                let head = head
                    .iter()
                    .map(|(exponent, c)| Term { exponent: *exponent, coefficient: c.clone() })
                    .collect();
                Some(Branch { cycle: leaf.cycle, head, reach, spread })
            };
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
            }))
        })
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

    /// Ties a series to a sheet: a small ball around the one root of `f(z, .)` that is the value
    /// of branch `index` at `t = exp(2*pi*I*turns/cycle) * (z - centre)^(1/cycle)`.
    ///
    /// The root is the principal one, `z` lies in the centre's plane, and `0 < |t| <= reach`.
    pub fn sheet_at(
        &self,
        index: usize,
        z: &Gaussian,
        turns: i64,
        budget: &Budget,
    ) -> Result<Ball> {
        let (branch, plane) = (self.branch(index)?, self.centre.plane(&self.curve));
        let head = self.head_at(index, z, budget)?;
        budget.climb(self.bits, WHICH_SHEET, |bits| {
            let t = turn(&self.local_root(branch, z, bits, budget)?, turns, branch.cycle);
            let mut centre = Ball::zero(bits);
            head.iter()
                .for_each(|term| centre.add_product(&term.coefficient, &t.pow(term.exponent)));
            // Any root inside this disc is within `spread` of the true head, so it is the branch's.
            let disc = centre.mid().widen(branch.error_at(&t).sub_down(centre.rad()));
            let sheet = refine_root(&plane.at(&Ball::exact(z, bits)), &disc);
            Ok((sheet.rad() < disc.rad().shift(-10)).then(|| sheet.widen(disc.rad().shift(-30))))
        })
    }

    /// The head of branch `index`, so sharp that at `z` its radii add up to under a thousandth of the
    /// distance that [`Branch::spread`] allows. `z` is as for [`sheet_at`](Self::sheet_at).
    pub fn head_at(&self, index: usize, z: &Gaussian, budget: &Budget) -> Result<Vec<Term>> {
        let branch = self.branch(index)?;
        let t = self.local_root(branch, z, 64, budget)?;
        let is_sharp = |head: &Vec<Term>| {
            let blur = |term: &Term| term.coefficient.rad() * t.pow(term.exponent).upper();
            head.iter().map(blur).sum::<Mag>() < branch.error_at(&t).shift(-10)
        };
        if is_sharp(&branch.head) {
            return Ok(branch.head.clone());
        }
        budget.climb(budget.raise(self.bits, WHICH_SHEET)?, WHICH_SHEET, |bits| {
            let Some(found) = attempt(&self.curve, &self.centre, self.arithmetic, bits, budget)?
            else {
                return Ok(None);
            };
            let (leaf, k) = branch.find_in(&found.leaves)?;
            let term = |&(exponent, ref c): &(i64, Ball)| Term {
                exponent,
                coefficient: turn(c, k * exponent, branch.cycle),
            };
            Ok(Some(leaf.balls.head.iter().map(term).collect()).filter(is_sharp))
        })
    }

    /// The principal `t` at `z`, which has to be within the branch's reach.
    fn local_root(
        &self,
        branch: &Branch,
        z: &Gaussian,
        bits: u32,
        budget: &Budget,
    ) -> Result<Ball> {
        let t = self.centre.offset(z, bits, budget)?.root(branch.cycle);
        if t.upper() > branch.reach || t.is_zero() {
            return Err(Error::Invalid(
                "a point lies outside the reach of a branch's first terms".into(),
            ));
        }
        Ok(t)
    }

    fn is_well_formed(&self) -> bool {
        let fits = |branch: &Branch| {
            let rising = branch.head.is_sorted_by(|a, b| a.exponent < b.exponent);
            let modest = branch.head.iter().all(|term| term.exponent.unsigned_abs() < 1 << 24);
            let sized = [branch.reach, branch.spread]
                .iter()
                .all(|x| x.exponent().abs() < (1 << 26) / i64::from(branch.cycle.max(1)));
            branch.cycle > 0 && !branch.head.is_empty() && rising && modest && sized
        };
        let sheets: u64 = self.branches.iter().map(|branch| u64::from(branch.cycle)).sum();
        sheets == self.curve.degree() as u64
            && self.branches.iter().all(fits)
            && !self.tree.is_empty()
            && (53..=1 << 26).contains(&self.bits)
    }
}

impl Serialize for Basis {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// Checks the shape only: see [`Basis::unproved`].
impl<'de> Deserialize<'de> for Basis {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Some(Self::deserialize(deserializer)?).filter(Self::is_well_formed).ok_or_else(|| {
            de::Error::custom(
                "the branches are malformed, or their cycles do not add up to the degree",
            )
        })
    }
}
