//! Chooses the divisors on which to sweep, and assigns the branches to them. The checker tests the
//! result.

use super::problem::Problem;
use crate::tuning::{GUARD_BITS, sweep::*};
use certificate::Reduction;
use mpcore::rug::Integer;
use mpcore::{Ball, Budget, Curve, Error, Mag, NewtonStep, Result};
use newton_polygon::{Basis, Branch};
use rayon::prelude::*;
use singularities::{Point, SingularSet};

/// The curves to sweep in place of the one in the centre's plane.
pub(super) struct Plan {
    /// The irreducible factors that carry a requested branch. There are none if `power` exceeds 1.
    factors: Vec<Curve>,
    /// If this exceeds 1, the only divisor is the curve itself in this power of `z`.
    pub power: u32,
    /// For each divisor, the indices of the branches that appear to lie on it.
    pub indices: Vec<Vec<usize>>,
}

/// Whether many expensive steps are likely, because a sheet starts close to another or a path must
/// pass between two close singular points.
fn is_crowded(set: &SingularSet, basis: &Basis) -> bool {
    let starts_close = |branch: &Branch| {
        let size = branch.head.last().map_or(Mag::ZERO, |term| term.coefficient.lower());
        branch.spread.shift(CLOSE_BITS) < size
    };
    let lies_close =
        |point: &Point| point.room.shift(CLOSE_BITS) < set.rings()[point.ring - 1].distance.lower();
    basis.branches().iter().any(starts_close) || set.points().iter().any(lies_close)
}

/// Whether a large curve has sheets that share their first term, and points at which sheets may
/// cross, as those of different factors do.
fn seems_composite(set: &SingularSet, basis: &Basis) -> bool {
    set.curve().degree() >= MANY_SHEETS
        && basis.branches().iter().any(|branch| branch.cycle > 1 && branch.head.len() > 1)
        && set.factors().iter().any(|factor| factor.multiplicity > 1)
}

fn is_quickly_factored(curve: &Curve) -> bool {
    let (n, m) = (curve.degree(), curve.z_degree());
    n <= MAX_FACTORED_DEGREE && n * m * (curve.bits() as usize + n + m) <= MAX_FACTORED_BITS
}

/// Whether the steps on the whole curve are likely to cost more than its factorisation.
pub(super) fn is_worth_factoring(set: &SingularSet, basis: &Basis) -> bool {
    is_quickly_factored(set.curve()) && (is_crowded(set, basis) || seems_composite(set, basis))
}

/// Splits the curve into its irreducible factors, if there are several and that is likely to be faster.
pub(super) fn by_factor(whole: Problem) -> Option<Plan> {
    is_worth_factoring(whole.set, whole.starts.basis).then_some(())?;
    let factors = whole.locus.surface().curve().factors(whole.budget).ok();
    let factors = factors.filter(|factors| factors.len() > 1)?;
    let mut parts = Vec::from_iter(factors.into_iter().map(|factor| (factor, Vec::new())));
    for &index in whole.indices {
        let (z, sheet) = whole.starts.sheet(index, whole.budget).ok()?;
        let z = Ball::exact(&z, sheet.bits() + GUARD_BITS);
        let miss = |factor: &Curve| {
            let fibre = factor.at(&z);
            NewtonStep::new(&fibre, &Ball::derivative(&fibre), &sheet.mid()).correction.upper()
        };
        parts.iter_mut().min_by_key(|part| miss(&part.0))?.1.push(index);
    }
    let (factors, indices) = parts.into_iter().filter(|part| !part.1.is_empty()).unzip();
    Some(Plan { factors, power: 1, indices })
}

/// Rewrites the curve in the highest power of `z` of which both it and the branches are functions.
pub(super) fn in_power(whole: Problem) -> Option<Plan> {
    let is_large = whole.set.points().len() >= MIN_POINTS && whole.indices.len() >= MIN_BRANCHES;
    (is_large && whole.set.centre().exact()?.is_zero()).then_some(())?;
    let branches = || whole.indices.iter().map(|&index| &whole.starts.basis.branches()[index]);
    let in_curve = whole.locus.surface().curve().rows().iter().flat_map(|row| {
        (0..).zip(row.coefficients()).filter(|(_, c)| !c.is_zero()).map(|(exponent, _)| exponent)
    });
    let in_heads = branches().flat_map(|branch| &branch.head).map(|term| term.exponent);
    let power = in_curve.chain(in_heads).fold(Integer::new(), |gcd, k: i64| gcd.gcd(&k.into()));
    let keeps_cycles = branches().all(|branch| power.clone().gcd_u(branch.cycle) == 1);
    let power = power.to_u32().filter(|&power| power > 1 && keeps_cycles)?;
    Some(Plan { factors: Vec::new(), power, indices: vec![whole.indices.to_vec()] })
}

impl Plan {
    /// The singular points of each divisor, around the same centre of the same plane.
    pub fn singular_sets(&self, whole: &SingularSet, budget: &Budget) -> Result<Vec<SingularSet>> {
        if self.power > 1 {
            let unfit = || Error::Inconsistent(format!("the curve is not one in z^{}", self.power));
            return Ok(vec![whole.deflated(self.power, budget)?.ok_or_else(unfit)?]);
        }
        let centre = Reduction::centre_of_divisors(whole.centre());
        let locate = |factor| singularities::locate(factor, &centre, budget);
        self.factors.par_iter().map(locate).collect()
    }
}
