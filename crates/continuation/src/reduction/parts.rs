//! The choice of the simpler curves, and of the branches that go with each.

use crate::argument::Problem;
use crate::precision::GUARD_BITS;
use mpcore::rug::Integer;
use mpcore::{Ball, Budget, Centre, Curve, Error, Mag, NewtonStep, Result};
use newton_polygon::{Basis, Branch};
use singularities::{Point, SingularSet};

/// Tuning only: two sheets, or two singular points, are close if they share this many bits.
const CLOSE_BITS: i64 = 20;
/// Tuning only: from so many sheets on, steps are dear also where sheets share only their first term.
const MANY_SHEETS: usize = 12;
/// Tuning only: the highest degree of a curve that is factored.
const MAX_FACTORED_DEGREE: usize = 48;
/// Tuning only: the most bits of the fibre, over a large integer, from which the factors are read.
const MAX_FACTORED_BITS: usize = 1 << 19;
/// Tuning only: a power of `z` is used from so many singular points and branches on. With fewer, the
/// second list of points costs more than it saves.
const MIN_POINTS: usize = 16;
const MIN_BRANCHES: usize = 3;

/// A simpler curve that stands for the one in the centre's plane.
pub(super) enum Simpler {
    /// One of several factors.
    Factor(Curve),
    /// The same curve in this power of `z`.
    InPower(u32),
}

/// A simpler curve, and the indices of the branches that seem to be on it. Their anchors prove that.
pub(super) struct Part {
    pub curve: Simpler,
    pub indices: Vec<usize>,
}

/// The parts with the branches that are asked for; `None` if the curve is best swept as it is.
pub(super) fn find(whole: Problem) -> Option<Vec<Part>> {
    let plane = whole.locus.surface().curve();
    by_factor(whole).or_else(|| Some(vec![in_power(plane, whole)?]))
}

/// Whether steps would be many and dear: a sheet starts close to another, or a way has to lead between
/// two close singular points.
fn is_crowded(set: &SingularSet, basis: &Basis) -> bool {
    let starts_close = |branch: &Branch| {
        let size = branch.head.last().map_or(Mag::ZERO, |term| term.coefficient.lower());
        branch.spread.shift(CLOSE_BITS) < size
    };
    let lies_close =
        |point: &Point| point.room.shift(CLOSE_BITS) < set.rings()[point.ring - 1].distance.lower();
    basis.branches().iter().any(starts_close) || set.points().iter().any(lies_close)
}

/// Whether a large curve has sheets that leave the centre side by side, and points at which sheets may cross,
/// as those of different factors do.
fn seems_composite(set: &SingularSet, basis: &Basis) -> bool {
    set.curve().degree() >= MANY_SHEETS
        && basis.branches().iter().any(|branch| branch.cycle > 1 && branch.head.len() > 1)
        && set.factors().iter().any(|factor| factor.multiplicity > 1)
}

fn is_quickly_factored(curve: &Curve) -> bool {
    let (n, m) = (curve.degree(), curve.z_degree());
    n <= MAX_FACTORED_DEGREE && n * m * (curve.bits() as usize + n + m) <= MAX_FACTORED_BITS
}

/// Whether the steps on the whole curve would cost more than a search for its factors.
pub(crate) fn may_pay_to_factor(set: &SingularSet, basis: &Basis) -> bool {
    is_quickly_factored(set.curve()) && (is_crowded(set, basis) || seems_composite(set, basis))
}

/// The irreducible factors, unless there is just one or it would not pay to find them.
pub(super) fn by_factor(whole: Problem) -> Option<Vec<Part>> {
    may_pay_to_factor(whole.set, whole.starts.basis).then_some(())?;
    let factors = whole
        .locus
        .surface()
        .curve()
        .factors(whole.budget)
        .ok()
        .filter(|factors| factors.len() > 1)?;
    let mut parts: Vec<(Curve, Vec<usize>)> =
        factors.into_iter().map(|factor| (factor, Vec::new())).collect();
    for &index in whole.indices {
        let (z, sheet) = whole.starts.sheet(index, whole.budget).ok()?;
        let z = Ball::exact(&z, sheet.bits() + GUARD_BITS);
        let miss = |factor: &Curve| {
            let fibre = factor.at(&z);
            NewtonStep::new(&fibre, &Ball::derivative(&fibre), &sheet.mid()).correction.upper()
        };
        parts.iter_mut().min_by_key(|part| miss(&part.0))?.1.push(index);
    }
    let used = parts.into_iter().filter(|(_, indices)| !indices.is_empty());
    Some(used.map(|(factor, indices)| Part { curve: Simpler::Factor(factor), indices }).collect())
}

/// The curve in the highest power of `z` in which it and the branches are functions.
fn in_power(plane: &Curve, whole: Problem) -> Option<Part> {
    let pays = whole.set.points().len() >= MIN_POINTS && whole.indices.len() >= MIN_BRANCHES;
    (pays && whole.set.centre().exact()?.is_zero()).then_some(())?;
    let branches = || whole.indices.iter().map(|&index| &whole.starts.basis.branches()[index]);
    let in_curve = plane.rows().iter().flat_map(|row| {
        (0..).zip(row.coefficients()).filter(|(_, c)| !c.is_zero()).map(|(exponent, _)| exponent)
    });
    let in_heads = branches().flat_map(|branch| &branch.head).map(|term| term.exponent);
    let power = in_curve.chain(in_heads).fold(Integer::new(), |gcd, k: i64| gcd.gcd(&k.into()));
    let keeps_cycles = branches().all(|branch| power.clone().gcd_u(branch.cycle) == 1);
    let power = power.to_u32().filter(|&power| power > 1 && keeps_cycles)?;
    Some(Part { curve: Simpler::InPower(power), indices: whole.indices.to_vec() })
}

impl Simpler {
    /// Its singular points, around the same centre of the same plane.
    pub fn singular_set(&self, whole: &SingularSet, budget: &Budget) -> Result<SingularSet> {
        match self {
            Self::Factor(factor) => {
                let centre = whole.centre();
                let in_plane = centre.exact().map_or_else(|| centre.clone(), Centre::Point);
                singularities::locate(factor, &in_plane, budget)
            }
            Self::InPower(power) => whole
                .deflated(*power, budget)?
                .ok_or_else(|| Error::Inconsistent(format!("the curve is not one in z^{power}"))),
        }
    }

    pub fn power(&self) -> u32 {
        if let Self::InPower(power) = self { *power } else { 1 }
    }
}
