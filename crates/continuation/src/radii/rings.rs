//! The loop over the rings, which the certified sweep and the paper's method share.

use crate::{BranchRadius, Kind, Label, Radii, Radius, Visit};
use mpcore::{Budget, Error, Result};
use singularities::{Ring, SingularSet};
use std::ops::Range;

/// What a method found at one point.
pub(crate) struct Report {
    /// The singularity there, if any, of each branch that it was asked about.
    pub singularities: Vec<Result<Option<Kind>>>,
    pub visit: Visit,
}

impl Report {
    pub fn new(point: usize, singularities: Vec<Result<Option<Kind>>>) -> Self {
        Self { singularities, visit: Visit::new(point, Vec::new()) }
    }
}

/// A method that determines the behaviour of branches at singular points.
pub(crate) trait Probe {
    /// How many points it prefers to be given at once.
    const BATCH: usize;

    /// A report on each of `points`, for the branches at these positions among the labels. It need
    /// only be correct for a branch that no point of an inner ring limits.
    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report>;
}

/// Visits the rings from the innermost outward, until every branch is limited. The result is not
/// certified, and has no [exact values](super::exact::with_exact_values).
///
/// Messages give the numbers of points only if `is_numbered`, which means that the user sees this set.
pub(crate) fn sweep<P: Probe>(
    set: &SingularSet,
    labels: &[Label],
    probe: &mut P,
    is_numbered: bool,
    budget: &Budget,
) -> Result<Radii> {
    let _span = tracing::debug_span!("rings", count = set.rings().len()).entered();
    let radii = vec![Radius::Infinite; labels.len()];
    let mut state = Sweep { set, is_numbered, budget, radii, table: Vec::new() };
    let mut rings = set.rings();
    while let Some(first) = rings.first().filter(|_| !state.live().is_empty()) {
        let (probed, Range { start, end }) = (state.live(), first.points.clone());
        if first.undecided {
            let reason = format!("whether singular points {} to {end} are equally far", start + 1);
            let undecided = Radius::undecided(first.distance.lower(), reason);
            probed.iter().for_each(|&branch| state.radii[branch] = undecided.clone());
            break;
        }
        let fits = |ring: &&Ring| ring.points.end <= start + P::BATCH && !ring.undecided;
        let (batch, rest) = rings.split_at(rings.iter().take_while(fits).count().max(1));
        let mut reports =
            probe.visit(start..batch[batch.len() - 1].points.end, &probed).into_iter();
        for ring in batch {
            state.settle(ring, &probed, reports.by_ref().take(ring.points.len()))?;
        }
        rings = rest;
        tracing::debug!(
            passed = set.rings().len() - rings.len(),
            live = state.live().len(),
            "rings"
        );
    }
    let branches = labels.iter().zip(state.radii).map(BranchRadius::uncertified).collect();
    Ok(Radii { table: state.table, ..Radii::of_branches(set, branches) })
}

/// What is known about the branches inside the next ring. They are given by their positions among
/// the labels.
struct Sweep<'a> {
    set: &'a SingularSet,
    is_numbered: bool,
    budget: &'a Budget,
    /// The radius is infinite for a branch that has not yet been limited.
    radii: Vec<Radius>,
    table: Vec<Visit>,
}

impl Sweep<'_> {
    /// The branches that have not yet been limited.
    fn live(&self) -> Vec<usize> {
        (0..self.radii.len()).filter(|&k| matches!(self.radii[k], Radius::Infinite)).collect()
    }

    /// Reads the reports on one ring, which concern the `probed` branches, and assigns the ring's
    /// distance as the radius of each branch that has a limiting point on it.
    fn settle(
        &mut self,
        ring: &Ring,
        probed: &[usize],
        reports: impl Iterator<Item = Report>,
    ) -> Result<()> {
        let live = self.live();
        let mut limits = vec![Vec::new(); self.radii.len()];
        for Report { singularities, visit } in reports.filter(|_| !live.is_empty()) {
            let found = probed.iter().zip(singularities);
            for (&branch, singularity) in found.filter(|(branch, _)| live.contains(branch)) {
                match singularity {
                    Ok(kind) => limits[branch].extend(kind.map(|kind| (visit.point, kind))),
                    Err(Error::Undecided(what, cause)) => {
                        let place = match self.is_numbered {
                            true => format!("singular point {}", visit.point + 1),
                            false => "a singular point".into(),
                        };
                        let reason = format!("{what}, at {place}, within the {cause}");
                        self.radii[branch] = Radius::undecided(ring.distance.lower(), reason);
                    }
                    Err(other) => return Err(other),
                }
            }
            let continues = self.live().into_iter().filter(|&k| limits[k].is_empty()).collect();
            self.table.push(Visit { continues, ..visit });
        }
        for branch in self.live().into_iter().filter(|&k| !limits[k].is_empty()) {
            self.radii[branch] = Radius::limited_by(self.set, &limits[branch], self.budget)?;
        }
        Ok(())
    }
}
