//! The checker's answer: the one object from which a proved radius is printed.

use crate::local::{Cover, Covered, Obstacle, Plane, check_cover};
use crate::radius::check_distinct_branches;
use crate::rejection::require;
use crate::tuning::VERDICT_BITS;
use crate::{Argument, Head, Locus, Rejection, Result, Singularity, Verdict, check_radius};
use mpcore::{Ball, Budget, Centre, Curve, Mag, Poly};
use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::BTreeMap;

/// Proved radii of convergence of distinct branches of one curve at one centre.
///
/// Only the checker constructs this type, in [`of_arguments`](Self::of_arguments) and
/// [`of_covers`](Self::of_covers), and a cache may restore what the checker has constructed. Its
/// other methods drop branches, reorder limiting points and narrow enclosures, so none of them can
/// make it false. Other code cannot assemble one:
///
/// ```compile_fail
/// let forged: certificate::ProvedRadii = serde_json::from_str("{}").unwrap();
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct ProvedRadii(Facts);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Facts {
    curve: Curve,
    centre: Centre,
    branches: Vec<ProvedRadius>,
    /// The limiting points as algebraic numbers, for refinement. Covers have none.
    roots: Vec<Roots>,
}

/// The limiting points that are roots of one factor of the resultant.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Roots {
    factor: Poly,
    /// An isolating disc for each, by its number in the [`Locus`].
    discs: BTreeMap<usize, Ball>,
}

/// One branch of [`ProvedRadii`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProvedRadius {
    /// The first terms that identify its series.
    pub head: Head,
    /// Its radius of convergence.
    pub radius: Extent,
}

/// What is proved about a radius of convergence, in the local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Extent {
    /// The radius is finite.
    #[non_exhaustive]
    Finite {
        /// A real enclosure of the radius, which is the least distance of the limiting points.
        radius: Ball,
        /// One point or more. Those at the least distance are exactly the singularities of the
        /// branch on its circle of convergence.
        limited_by: Vec<LimitingPoint>,
    },
    /// The series converges everywhere.
    Infinite,
    /// Only this lower bound is proved.
    AtLeast(Mag),
}

/// A singular point that limits a radius of convergence.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LimitingPoint {
    /// An enclosure of the point in the `z` plane, also when the centre is infinity.
    pub point: Ball,
    /// A real enclosure of its distance from the centre, in the local variable.
    pub distance: Ball,
    /// The kind of the singularity.
    pub kind: Singularity,
    /// Its number in the [`Locus`], or the number of its patch in the [`Cover`].
    pub number: usize,
}

impl Extent {
    /// The radius that these points set. It is infinite if there are none.
    fn set_by(limited_by: Vec<LimitingPoint>) -> Self {
        match least(limited_by.iter().map(|limit| &limit.distance)) {
            Some(radius) => Self::Finite { radius, limited_by },
            None => Self::Infinite,
        }
    }

    /// The limiting points. There are none unless the radius is proved to be finite.
    pub fn limited_by(&self) -> &[LimitingPoint] {
        if let Self::Finite { limited_by, .. } = self { limited_by } else { &[] }
    }
}

/// An enclosure of the minimum of some real numbers, or `None` if there are none.
#[doc(hidden)]
pub fn least<'a>(numbers: impl Iterator<Item = &'a Ball> + Clone) -> Option<Ball> {
    let smallest = numbers.clone().min_by(|a, b| a.re().total_cmp(b.re()))?;
    Some(smallest.mid().widen(numbers.map(Ball::rad).max()?))
}

impl ProvedRadii {
    /// Checks one argument for each branch, and that the branches are distinct. The arguments must
    /// all be about `locus`, or all about the divisors of one reduction of it.
    pub fn of_arguments(locus: &Locus, arguments: &[Argument]) -> Result<Self> {
        Argument::check_common_locus(&Vec::from_iter(arguments), locus)?;
        let verdicts: Vec<Result<Verdict>> = arguments.par_iter().map(check_radius).collect();
        let verdicts: Vec<Verdict> = verdicts.into_iter().collect::<Result<_>>()?;
        check_distinct_branches(&verdicts)?;

        let mut roots = BTreeMap::<usize, Roots>::new();
        let complete = verdicts.iter().filter(|verdict| verdict.is_complete());
        for &(number, _) in complete.flat_map(Verdict::limits) {
            let new = || Roots { factor: locus.factor(number).clone(), discs: BTreeMap::new() };
            let own = roots.entry(locus.factor_index(number)).or_insert_with(new);
            own.discs.insert(number, locus.disc(number).clone());
        }
        let roots: Vec<Roots> = roots.into_values().collect();
        let measured = measure(&roots, &locus.centre, VERDICT_BITS, &locus.budget)?;
        let branch = |(argument, verdict): (&Argument, &Verdict)| {
            let limits =
                verdict.limits().iter().map(|&(number, kind)| measured.limit(number, kind));
            let radius = match verdict.is_complete() {
                true => Extent::set_by(limits.collect()),
                false => Extent::AtLeast(verdict.at_least()),
            };
            ProvedRadius { head: argument.anchor.original_head().clone(), radius }
        };
        let branches = arguments.iter().zip(&verdicts).map(branch).collect();
        let (curve, centre) = (locus.curve.clone(), locus.centre.clone());
        Ok(Self(Facts { curve, centre, branches, roots }))
    }

    /// Checks one cover of `plane` for each branch, and that the branches are distinct.
    pub fn of_covers(plane: &Plane, covers: &[Cover]) -> Result<Self> {
        let is_about_plane = covers.iter().all(|cover| std::ptr::eq(cover.core.plane, plane));
        require(is_about_plane, Rejection::Malformed("a cover is about another plane"))?;
        let covered: Vec<Result<Covered>> = covers.par_iter().map(check_cover).collect();
        let covered: Vec<Covered> = covered.into_iter().collect::<Result<_>>()?;
        Covered::check_different(&covered)?;

        let limit = |own: &Obstacle| LimitingPoint {
            point: if plane.is_inverted() { own.point.inv() } else { own.point.clone() },
            distance: own.distance.clone(),
            kind: own.kind,
            number: own.patch,
        };
        let branch = |(cover, covered): (&Cover, &Covered)| {
            let finite = || Extent::set_by(covered.limits().iter().map(limit).collect());
            let radius = cover.up_to.map_or_else(finite, Extent::AtLeast);
            ProvedRadius { head: cover.core.whole_head(), radius }
        };
        let branches = covers.iter().zip(&covered).map(branch).collect();
        let (curve, centre) = (plane.curve.clone(), plane.centre.clone());
        Ok(Self(Facts { curve, centre, branches, roots: Vec::new() }))
    }

    /// Restores radii that the checker accepted in an earlier run. Nothing is checked, so this is only
    /// for a cache that is as trusted as the program itself.
    #[doc(hidden)]
    pub fn from_cache<'de, D: Deserializer<'de>>(cache: D) -> std::result::Result<Self, D::Error> {
        Facts::deserialize(cache).map(Self)
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.0.curve
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.0.centre
    }

    /// The branches, in the order of their arguments or covers.
    pub fn branches(&self) -> &[ProvedRadius] {
        &self.0.branches
    }

    /// Keeps only the branches whose positions are wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(usize) -> bool) {
        let Facts { branches, roots, .. } = &mut self.0;
        let mut positions = 0..;
        branches.retain(|_| positions.next().is_some_and(&is_wanted));
        let limits = || branches.iter().flat_map(|branch| branch.radius.limited_by());
        for own in roots {
            own.discs.retain(|&number, _| limits().any(|limit| limit.number == number));
        }
    }

    /// Sorts the limiting points of the branch at `position` by a key of their numbers.
    pub fn sort_limits<K: Ord>(&mut self, position: usize, key: impl Fn(usize) -> K) {
        let branch = self.0.branches.get_mut(position);
        if let Some(Extent::Finite { limited_by, .. }) = branch.map(|branch| &mut branch.radius) {
            limited_by.sort_by_key(|limit| key(limit.number));
        }
    }

    /// Narrows each radius and limiting point to `bits` certain bits. Those of a cover keep the
    /// accuracy of their junctions, because no polynomial is known for them.
    pub fn refine(&mut self, bits: u32, budget: &Budget) -> mpcore::Result<()> {
        let Facts { centre, branches, roots, .. } = &mut self.0;
        let measured = measure(roots, centre, bits, budget)?;
        for ProvedRadius { radius, .. } in branches.iter_mut().filter(|_| !roots.is_empty()) {
            if let Extent::Finite { limited_by, .. } = radius {
                let limits = limited_by.iter().map(|old| measured.limit(old.number, old.kind));
                *radius = Extent::set_by(limits.collect());
            }
        }
        Ok(())
    }
}

/// Enclosures of each limiting point and of its distance, by the point's number.
struct Measured(BTreeMap<usize, (Ball, Ball)>);

impl Measured {
    fn limit(&self, number: usize, kind: Singularity) -> LimitingPoint {
        let (point, distance) = self.0[&number].clone();
        LimitingPoint { point, distance, kind, number }
    }
}

fn measure(
    roots: &[Roots],
    centre: &Centre,
    bits: u32,
    budget: &Budget,
) -> mpcore::Result<Measured> {
    let discs = roots.par_iter().flat_map(|own| own.discs.par_iter().map(move |disc| (own, disc)));
    discs
        .map(|(own, (&number, disc))| {
            Ok((number, centre.measure(&own.factor, disc, bits, budget)?))
        })
        .collect::<mpcore::Result<_>>()
        .map(Measured)
}
