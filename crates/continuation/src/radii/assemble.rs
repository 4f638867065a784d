//! Constructors for radii, and the checks on them that need no path.

use crate::tuning::LIMIT_BITS;
use crate::{BranchRadius, Circle, Kind, Label, Limit, Radii, Radius, Visit};
use mpcore::{Budget, Error, Mag, Result};
use newton_polygon::Basis;
use singularities::SingularSet;

impl Radius {
    /// The radius that these singular points set. Each is given by its index in `set` and the kind
    /// of the singularity, and all must lie on one ring.
    pub fn limited_by(
        set: &SingularSet,
        limits: &[(usize, Kind)],
        budget: &Budget,
    ) -> Result<Self> {
        let mut limits = limits.to_vec();
        limits.sort_unstable();
        let limit = |&(index, kind): &(usize, Kind)| {
            Ok(Limit { index, point: set.measure(index, LIMIT_BITS, budget)?.0, kind })
        };
        let limited_by: Vec<Limit> = limits.iter().map(limit).collect::<Result<_>>()?;
        let Some(first) = limited_by.first() else {
            return Err(Error::Invalid("a finite radius needs a limiting point".into()));
        };
        let ring = set.points()[first.index].ring;
        let circle = Circle {
            radius: set.rings()[ring - 1].distance.clone(),
            exact: None,
            ring,
            agree_to_digits: open_tie(set, ring),
            limited_by,
        };
        circle.check(set)?;
        Ok(Self::Finite(circle))
    }

    /// A radius for which only a lower bound was found, for this reason.
    pub fn undecided(at_least: Mag, reason: impl Into<String>) -> Self {
        Self::Undecided { at_least, reason: reason.into() }
    }

    /// Whether the branch extends beyond the point with this index, and beyond all earlier points.
    fn passes(&self, set: &SingularSet, point: usize) -> bool {
        match self {
            Self::Infinite => true,
            Self::Finite(circle) => circle.limited_by.iter().all(|limit| point < limit.index),
            Self::Undecided { at_least, .. } => {
                set.rings()[set.points()[point].ring - 1].distance.upper() < *at_least
            }
        }
    }
}

/// Among the rings up to this one whose distances are not proved equal, the least number of digits
/// to which they agree.
pub(crate) fn open_tie(set: &SingularSet, number: usize) -> Option<u32> {
    set.rings()[..number].iter().filter_map(|ring| ring.agree_to_digits).min()
}

impl BranchRadius {
    pub(crate) fn uncertified((&label, radius): (&Label, Radius)) -> Self {
        Self { label, radius, certified: false }
    }
}

impl Visit {
    pub(crate) fn new(point: usize, continues: Vec<usize>) -> Self {
        Self { point, continues, comparisons: Vec::new(), dropped: Vec::new() }
    }
}

impl Circle {
    fn check(&self, set: &SingularSet) -> Result<()> {
        let is_on_ring = |limit: &Limit| {
            set.points().get(limit.index).is_some_and(|point| point.ring == self.ring)
        };
        let is_placed = !self.limited_by.is_empty()
            && self.limited_by.iter().all(is_on_ring)
            && set.rings()[self.ring - 1].distance.overlaps(&self.radius);
        let mut indices: Vec<usize> = self.limited_by.iter().map(|limit| limit.index).collect();
        indices.sort_unstable();
        if !is_placed {
            let ring = self.ring;
            Err(Error::Invalid(format!("a radius or a limiting point is not on ring {ring}")))
        } else if indices.windows(2).any(|pair| pair[0] == pair[1]) {
            Err(Error::Invalid("a limiting point is listed twice".into()))
        } else {
            Ok(())
        }
    }
}

impl Radii {
    /// The artifact of these branches, with the continuation table that they imply.
    pub(crate) fn of_branches(set: &SingularSet, branches: Vec<BranchRadius>) -> Self {
        let (curve, centre) = (set.curve().clone(), set.centre().clone());
        Self { curve, centre, table: table(set, &branches), branches, steps: 0, bits: 0 }
    }

    /// Refuses radii that do not refer to these points, rings and branches.
    pub fn check(&self, set: &SingularSet, basis: &Basis) -> Result<()> {
        let refusal = |cause: &str| Err(Error::Invalid(cause.into()));
        Self::check_about(set, &self.curve, &self.centre)?;
        let mut named: Vec<(usize, u32)> =
            self.branches.iter().map(|branch| (branch.label.index, branch.label.cycle)).collect();
        named.sort_unstable();
        if !named.into_iter().eq(basis.branches().iter().map(|branch| branch.cycle).enumerate()) {
            return refusal("the radii's branches are not those of the basis");
        }
        for circle in self.branches.iter().filter_map(|branch| branch.radius.circle()) {
            circle.check(set)?;
        }
        let exists = |row: &Visit| {
            let compared = row.comparisons.iter().map(|each| &each.branch);
            row.point < set.points().len()
                && row.continues.iter().chain(compared).all(|&place| place < self.branches.len())
        };
        if !self.table.iter().all(exists) {
            return refusal("the table names a point or a branch that does not exist");
        }
        Ok(())
    }
}

/// The continuation table that these radii imply. It ends with the last ring that any branch
/// reaches.
fn table(set: &SingularSet, branches: &[BranchRadius]) -> Vec<Visit> {
    let row = |point: usize| {
        let passes = |place: &usize| branches[*place].radius.passes(set, point);
        Visit::new(point, (0..branches.len()).filter(passes).collect())
    };
    let circles = branches.iter().filter_map(|branch| branch.radius.circle());
    let last_ring = circles.map(|circle| circle.ring).max().unwrap_or(0);
    let is_reached =
        |row: &Visit| !row.continues.is_empty() || set.points()[row.point].ring <= last_ring;
    (0..set.points().len()).map(row).take_while(is_reached).collect()
}
