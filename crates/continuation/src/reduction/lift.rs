//! From a radius on a part of a curve to that on the whole. This is part of the proof.

use crate::anchors::untimed;
use crate::argument::Problem;
use crate::precision::ROUGH_BITS;
use crate::route::length;
use crate::{Circle, Radius};
use mpcore::{Error, Mag, Result};
use std::cmp::Ordering;

/// Tuning only: the certain bits at which singular points are first compared.
const FIRST_BITS: u32 = 16;

/// The radius in `z` of a branch that has this one on `part`; `None` if its limits are on several rings of
/// the whole curve.
pub(super) fn radius(radius: &Radius, part: Problem, whole: Problem) -> Result<Option<Radius>> {
    match radius {
        Radius::Infinite => Ok(Some(Radius::Infinite)),
        Radius::Finite(own) => circle(own, part, whole),
        Radius::Undecided { at_least, reason } => {
            Ok(Some(Radius::undecided(root_below(*at_least, part.starts.power), reason)))
        }
    }
}

fn root_below(x: Mag, power: u32) -> Mag {
    if power == 1 || x.is_zero() || !x.is_finite() {
        return x;
    }
    length(x).with_bits(ROUGH_BITS).root(power).lower()
}

fn circle(own: &Circle, part: Problem, whole: Problem) -> Result<Option<Radius>> {
    let mut limits = Vec::new();
    for limit in &own.limited_by {
        limits.extend(
            roots_of(limit.index, part, whole)?.into_iter().map(|index| (index, limit.kind)),
        );
    }
    let ring = |index: usize| whole.set.points()[index].ring;
    if limits.windows(2).any(|pair| ring(pair[0].0) != ring(pair[1].0)) {
        return Ok(None);
    }
    let mut radius = Radius::limited_by(whole.set, &limits, &untimed(whole.budget))?;
    if let Radius::Finite(circle) = &mut radius {
        circle.radius = whole.radius(limits.iter().map(|&(index, _)| whole.numbers[index]))?;
    }
    Ok(Some(radius))
}

/// The indices in the whole set of the `k`-th roots of a part's singular point.
///
/// The resultant of the part, at `z^k`, divides that of the whole. So all `k` roots are in the checker's list,
/// and once balls rule out all other points, those that are left are the roots.
fn roots_of(index: usize, part: Problem, whole: Problem) -> Result<Vec<usize>> {
    let power = part.starts.power;
    let distance = part.locus.offset_of(part.numbers[index], FIRST_BITS)?.abs();
    let rings = whole.set.rings().iter();
    let near = rings.filter(|ring| ring.distance.pow(power.into()).overlaps(&distance));
    let mut left: Vec<usize> = near.flat_map(|ring| ring.points.clone()).collect();
    untimed(whole.budget).climb(FIRST_BITS, "which singular point limits a branch", |bits| {
        let image = part.locus.offset_of(part.numbers[index], bits)?;
        for candidate in std::mem::take(&mut left) {
            let offset = whole.locus.offset_of(whole.numbers[candidate], bits)?;
            left.extend(offset.pow(power.into()).overlaps(&image).then_some(candidate));
        }
        match left.len().cmp(&(power as usize)) {
            Ordering::Less => Err(Error::Inconsistent("a limiting point is not singular".into())),
            Ordering::Equal => Ok(Some(left.clone())),
            Ordering::Greater => Ok(None),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_of_a_lower_bound_is_a_close_lower_bound() {
        for (power, root) in [(2, 3.0), (3, 0.125), (40, 1024.0)] {
            let exact = Mag::new(f64::powi(root, power as i32));
            let below = root_below(exact, power).to_f64();
            assert!(root * (1.0 - 1e-12) < below && below <= root, "{below}");
        }
        assert!(root_below(Mag::ZERO, 2).is_zero());
    }
}
