//! The walk over the rings that both methods share.

use crate::{BranchRadius, Circle, Kind, Label, Limit, Radii, Radius, Visit};
use mpcore::{Budget, Error, Result};
use rayon::prelude::*;
use singularities::SingularSet;
use std::collections::BTreeMap;
use std::ops::Range;

/// What a method found at one point.
pub(crate) struct Report {
    /// For each live branch: what stops it there, if anything.
    pub fates: Vec<Result<Option<Kind>>>,
    pub visit: Visit,
}

impl Report {
    pub fn new(point: usize, fates: Vec<Result<Option<Kind>>>) -> Self {
        Self {
            fates,
            visit: Visit { point, continues: vec![], comparisons: vec![], dropped: vec![] },
        }
    }
}

/// A way to learn what branches do at singular points.
pub(crate) trait Probe {
    /// How many points it would like to be given at once, after `done` of them.
    fn batch(&self, done: usize) -> usize;

    /// A report on each of `points` for the branches at these places in the labels. It needs to be
    /// true only of a branch that no point of an inner ring stops.
    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report>;
}

/// Goes out ring by ring until no branch is left. Nothing that it returns is certified, or has
/// its [exact value](ExactValues) yet.
pub(crate) fn sweep(
    set: &SingularSet,
    labels: &[Label],
    probe: &mut dyn Probe,
    budget: &Budget,
) -> Result<Radii> {
    let _span = tracing::debug_span!("rings", count = set.rings().len()).entered();
    let mut radii: Vec<Radius> = vec![Radius::Infinite; labels.len()];
    let (mut table, mut live) = (Vec::new(), Vec::from_iter(0..labels.len()));
    let mut rings = set.rings();
    while let Some(first) = rings.first().filter(|_| !live.is_empty()) {
        let (start, probed) = (first.points.start, live.clone());
        if first.undecided {
            let reason = format!(
                "whether singular points {} to {} are equally far",
                start + 1,
                first.points.end
            );
            live.iter().for_each(|&branch| {
                radii[branch] =
                    Radius::Undecided { at_least: first.distance.lower(), reason: reason.clone() }
            });
            break;
        }
        let count = rings
            .iter()
            .take_while(|ring| ring.points.end <= start + probe.batch(start) && !ring.undecided)
            .count()
            .max(1);
        let mut reports = probe.visit(start..rings[count - 1].points.end, &probed).into_iter();
        for ring in &rings[..count] {
            let mut limits = vec![Vec::new(); labels.len()];
            for Report { fates, mut visit } in
                reports.by_ref().take(ring.points.len()).filter(|_| !live.is_empty())
            {
                for (&branch, fate) in
                    probed.iter().zip(fates).filter(|(branch, _)| live.contains(branch))
                {
                    let index = visit.point;
                    match fate {
                        Ok(None) => {}
                        Ok(Some(kind)) => limits[branch].push(Limit {
                            index,
                            point: set.measure(index, 8, budget)?.0,
                            kind,
                        }),
                        Err(Error::Undecided(what, cause)) => {
                            let reason = format!(
                                "{what}, at singular point {}, within the {cause}",
                                index + 1
                            );
                            radii[branch] =
                                Radius::Undecided { at_least: ring.distance.lower(), reason };
                        }
                        Err(other) => return Err(other),
                    }
                }
                let goes_on = |&branch: &usize| {
                    limits[branch].is_empty() && matches!(radii[branch], Radius::Infinite)
                };
                visit.continues = live.iter().copied().filter(goes_on).collect();
                table.push(visit);
            }
            for (radius, limited_by) in radii
                .iter_mut()
                .zip(limits)
                .filter(|(radius, limits)| matches!(radius, Radius::Infinite) && !limits.is_empty())
            {
                let number = set.points()[ring.points.start].ring;
                let agree_to_digits = open_tie(set, number);
                *radius = Radius::Finite(Circle {
                    radius: ring.distance.clone(),
                    exact: None,
                    ring: number,
                    agree_to_digits,
                    limited_by,
                });
            }
            live.retain(|&branch| matches!(radii[branch], Radius::Infinite));
        }
        rings = &rings[count..];
        tracing::debug!(passed = set.rings().len() - rings.len(), live = live.len(), "rings");
    }
    let branches = labels
        .iter()
        .zip(radii)
        .map(|(&label, radius)| BranchRadius { label, radius, certified: false })
        .collect();
    Ok(Radii {
        curve: set.curve().clone(),
        centre: set.centre().clone(),
        branches,
        table,
        steps: 0,
        bits: 53,
    })
}

/// The fewest digits to which the distances agree on a ring that is not proved to be one, out to the
/// ring of this number.
pub(crate) fn open_tie(set: &SingularSet, number: usize) -> Option<u32> {
    set.rings()[..number].iter().filter_map(|ring| ring.agree_to_digits).min()
}

/// The radii of some rings exactly, by the rings' numbers.
pub(crate) struct ExactValues(BTreeMap<usize, String>);

impl ExactValues {
    /// The exact form is a courtesy: running out of budget on it decides nothing.
    pub fn find(set: &SingularSet, radii: &Radii, budget: &Budget) -> Self {
        let circles = radii
            .branches
            .iter()
            .filter_map(|branch| branch.radius.circle())
            .filter(|circle| set.rings()[circle.ring - 1].agree_to_digits.is_none());
        let points: BTreeMap<usize, usize> =
            circles.map(|circle| (circle.ring, circle.limited_by[0].index)).collect();
        let find =
            |(ring, index)| Some((ring, set.exact_distance(index, budget).ok()??.to_string()));
        Self(points.into_par_iter().filter_map(find).collect())
    }

    pub fn added_to(&self, mut radii: Radii) -> Radii {
        for branch in &mut radii.branches {
            if let Radius::Finite(circle) = &mut branch.radius {
                circle.exact = self.0.get(&circle.ring).cloned();
            }
        }
        radii
    }
}
