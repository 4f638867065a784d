//! The loop over the rings, which the certified sweep and the paper's method share.

use crate::tuning::{DOUBLE_BITS, LIMIT_BITS};
use crate::{BranchRadius, Circle, Kind, Label, Limit, Radii, Radius, Visit};
use mpcore::{Budget, Error, Result};
use singularities::{Ring, SingularSet};
use std::ops::Range;

/// What a method found at one point.
pub(crate) struct Report {
    /// The singularity there, if any, of each branch that has not yet been limited.
    pub singularities: Vec<Result<Option<Kind>>>,
    pub visit: Visit,
}

impl Report {
    pub fn new(point: usize, singularities: Vec<Result<Option<Kind>>>) -> Self {
        Self {
            singularities,
            visit: Visit { point, continues: vec![], comparisons: vec![], dropped: vec![] },
        }
    }
}

/// A method that determines the behaviour of branches at singular points.
pub(crate) trait Probe {
    /// How many points it prefers to be given at once, after `done` points.
    fn batch(&self, done: usize) -> usize;

    /// A report on each of `points`, for the branches at these positions among the labels. It need
    /// only be correct for a branch that no point of an inner ring limits.
    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report>;
}

/// How the reason for an undecided radius names a singular point.
#[derive(Clone, Copy)]
pub(crate) enum Naming {
    ByNumber,
    /// The point has no number, because the set is not the one that the user sees.
    Unnumbered,
}

impl Naming {
    fn of(self, index: usize) -> String {
        match self {
            Self::ByNumber => format!("singular point {}", index + 1),
            Self::Unnumbered => "a singular point".into(),
        }
    }
}

/// Visits the rings from the innermost outward, until every branch is limited. The result is not
/// certified, and has no [exact values](super::exact::with_exact_values).
pub(crate) fn sweep(
    set: &SingularSet,
    labels: &[Label],
    probe: &mut dyn Probe,
    naming: Naming,
    budget: &Budget,
) -> Result<Radii> {
    let _span = tracing::debug_span!("rings", count = set.rings().len()).entered();
    let mut state = Sweep {
        set,
        naming,
        budget,
        radii: vec![Radius::Infinite; labels.len()],
        live: Vec::from_iter(0..labels.len()),
        table: Vec::new(),
    };
    let mut rings = set.rings();
    while let Some(first) = rings.first().filter(|_| !state.live.is_empty()) {
        if first.undecided {
            state.give_up_at(first);
            break;
        }
        let (batch, rest) = rings.split_at(batch_length(rings, probe));
        let probed = state.live.clone();
        let points = first.points.start..batch[batch.len() - 1].points.end;
        let mut reports = probe.visit(points, &probed).into_iter();
        for ring in batch {
            let limits = state.read_reports(ring, &probed, &mut reports)?;
            state.settle(ring, limits);
        }
        rings = rest;
        tracing::debug!(passed = set.rings().len() - rings.len(), live = state.live.len(), "rings");
    }
    let Sweep { radii, table, .. } = state;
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
        bits: DOUBLE_BITS,
    })
}

/// The number of rings, at least one, that the probe is given at once.
fn batch_length(rings: &[Ring], probe: &dyn Probe) -> usize {
    let start = rings[0].points.start;
    let fits = |ring: &&Ring| ring.points.end <= start + probe.batch(start) && !ring.undecided;
    rings.iter().take_while(fits).count().max(1)
}

/// What is known about the branches inside the next ring. They are given by their positions among
/// the labels.
struct Sweep<'a> {
    set: &'a SingularSet,
    naming: Naming,
    budget: &'a Budget,
    /// The radius is infinite for a branch that has not yet been limited.
    radii: Vec<Radius>,
    /// The branches that have not yet been limited.
    live: Vec<usize>,
    table: Vec<Visit>,
}

impl Sweep<'_> {
    /// Leaves every remaining branch undecided, at a ring whose points could not be ordered.
    fn give_up_at(&mut self, ring: &Ring) {
        let Range { start, end } = ring.points;
        let reason = format!("whether singular points {} to {end} are equally far", start + 1);
        for &branch in &self.live {
            self.radii[branch] =
                Radius::Undecided { at_least: ring.distance.lower(), reason: reason.clone() };
        }
    }

    /// Reads the reports on one ring, which concern the `probed` branches, and returns the points
    /// of the ring that limit each branch.
    fn read_reports(
        &mut self,
        ring: &Ring,
        probed: &[usize],
        reports: &mut impl Iterator<Item = Report>,
    ) -> Result<Vec<Vec<Limit>>> {
        let Self { set, naming, budget, radii, live, table } = self;
        let mut limits = vec![Vec::new(); radii.len()];
        for report in reports.take(ring.points.len()).filter(|_| !live.is_empty()) {
            let Report { singularities, mut visit } = report;
            let index = visit.point;
            let found = probed.iter().zip(singularities);
            for (&branch, singularity) in found.filter(|(branch, _)| live.contains(branch)) {
                match singularity {
                    Ok(None) => {}
                    Ok(Some(kind)) => {
                        let point = set.measure(index, LIMIT_BITS, budget)?.0;
                        limits[branch].push(Limit { index, point, kind });
                    }
                    Err(Error::Undecided(what, cause)) => {
                        let reason = format!("{what}, at {}, within the {cause}", naming.of(index));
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
        Ok(limits)
    }

    /// Assigns the ring's distance as the radius of each branch that has a limiting point on it.
    fn settle(&mut self, ring: &Ring, limits: Vec<Vec<Limit>>) {
        let number = self.set.points()[ring.points.start].ring;
        for (radius, limited_by) in self.radii.iter_mut().zip(limits) {
            if matches!(radius, Radius::Infinite) && !limited_by.is_empty() {
                *radius = Radius::Finite(Circle {
                    radius: ring.distance.clone(),
                    exact: None,
                    ring: number,
                    agree_to_digits: open_tie(self.set, number),
                    limited_by,
                });
            }
        }
        self.live.retain(|&branch| matches!(self.radii[branch], Radius::Infinite));
    }
}

/// Among the rings up to this one whose distances are not proved equal, the least number of digits
/// to which they agree.
pub(crate) fn open_tie(set: &SingularSet, number: usize) -> Option<u32> {
    set.rings()[..number].iter().filter_map(|ring| ring.agree_to_digits).min()
}
