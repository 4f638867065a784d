//! The paper's diagnostics: what was found at each singular point, and the time and precision that it took.

use super::numbers::{Enclosure, Interval, Size, as_text, as_texts};
use super::polygons::{Polygons, dropped};
use crate::failure::Result;
use crate::text::{Column, Table, dropped_text, list};
use continuation::{CheckedRadii, Comparison, Label, Radii, Visit};
use mpcore::{Budget, bits_for};
use newton_polygon::Basis;
use serde::Serialize;
use singularities::SingularSet;

/// The digits of a point in JSON.
const POINT_DIGITS: u32 = 15;
/// The digits of an integrated sheet in JSON.
const SHEET_DIGITS: u32 = 20;
/// The digits of a difference or a tolerance.
const ERROR_DIGITS: u32 = 2;

/// How the radii were found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnostics {
    /// The stages that have run since the pipeline's log was last taken.
    pub stages: Vec<StageRecord>,
    /// The continuation table.
    pub continuation: Continuation,
    /// The Newton polygons.
    pub tree: Polygons,
    /// The precision of the polygons.
    pub polygon_bits: u32,
    /// The highest precision on the paths.
    pub path_bits: u32,
    /// The number of steps along the paths, summed over all sheets.
    pub steps: usize,
}

/// The paper's continuation table: which branches continue past each singular point.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
pub struct Continuation {
    /// A row for each point that was reached by a branch not yet limited.
    pub rows: Vec<Passage>,
    /// Whether the whole table is proved.
    #[serde(skip)]
    pub certified: bool,
}

/// What happened at one singular point.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Passage {
    /// Its position in the z plane.
    #[serde(flatten)]
    pub point: Enclosure,
    /// Its number, from 1.
    pub number: usize,
    /// The number of its ring, from 1.
    pub ring: usize,
    /// The radius of that ring.
    #[serde(skip)]
    pub distance: Interval,
    /// Whether a sheet goes to infinity there.
    pub pole: bool,
    /// The branches that are limited neither by this point nor by an earlier one.
    #[serde(serialize_with = "as_texts")]
    pub continues: Vec<Label>,
    /// For the paper's method only, the results of the integration to this point.
    pub integration: Vec<Integration>,
    /// For the paper's method only, a bound on each residual term dropped from the local basis.
    pub dropped: Vec<Size>,
}

/// The integrated value of a sheet, and the root to which it was matched.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Integration {
    /// The branch to which the sheet belongs.
    #[serde(serialize_with = "as_text")]
    pub branch: Label,
    /// The root.
    pub actual: Enclosure,
    /// The integrated value.
    pub integrated: Enclosure,
    /// The distance between the root and the integrated value.
    pub difference: Size,
    /// The largest distance that is accepted.
    pub tolerance: Size,
}

/// One run of one stage.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StageRecord {
    /// The stage's name.
    pub stage: &'static str,
    /// How long it took.
    pub seconds: f64,
    /// Whether its result came from the cache.
    pub reused: bool,
}

impl StageRecord {
    #[doc(hidden)]
    pub fn new(stage: &'static str, seconds: f64, reused: bool) -> Self {
        Self { stage, seconds, reused }
    }
}

impl Diagnostics {
    /// The local method has no continuation table.
    #[doc(hidden)]
    pub fn new(
        basis: &Basis,
        labels: Vec<Label>,
        continuation: Option<Continuation>,
        (path_bits, steps): (u32, usize),
        stages: Vec<StageRecord>,
    ) -> Self {
        let continuation =
            continuation.unwrap_or(Continuation { rows: Vec::new(), certified: true });
        let tree = Polygons { labels, ..Polygons::of(basis) };
        Self { stages, continuation, tree, polygon_bits: basis.bits(), path_bits, steps }
    }
}

impl Passage {
    fn of(visit: &Visit, radii: &Radii, set: &SingularSet, budget: &Budget) -> Result<Self> {
        let (point, factor) = set.get(visit.point)?;
        let place = set.measure(visit.point, bits_for(POINT_DIGITS), budget)?.0;
        let integration = |each: &Comparison| Integration {
            branch: radii.branches[each.branch].label,
            actual: Enclosure::new(&each.actual, SHEET_DIGITS),
            integrated: Enclosure::new(&each.integrated, SHEET_DIGITS),
            difference: Size::new((&each.integrated - &each.actual).upper(), ERROR_DIGITS),
            tolerance: Size::new(each.tolerance, ERROR_DIGITS),
        };
        Ok(Self {
            point: Enclosure::new(&place, POINT_DIGITS),
            number: visit.point + 1,
            ring: point.ring,
            distance: Interval::new(&set.rings()[point.ring - 1].distance, POINT_DIGITS),
            pole: factor.infinite_sheets > 0,
            continues: visit.continues.iter().map(|&place| radii.branches[place].label).collect(),
            integration: visit.comparisons.iter().map(integration).collect(),
            dropped: dropped(&visit.dropped),
        })
    }
}

impl Continuation {
    #[doc(hidden)]
    pub fn new(
        radii: &Radii,
        checked: Option<&CheckedRadii>,
        set: &SingularSet,
        budget: &Budget,
    ) -> Result<Self> {
        let rows = radii.table.iter().map(|visit| Passage::of(visit, radii, set, budget));
        let is_proved = |label| {
            checked.and_then(|all| all.branch(label)).is_some_and(|branch| branch.is_certified())
        };
        let certified = radii.branches.iter().all(|branch| is_proved(branch.label));
        Ok(Self { rows: rows.collect::<Result<_>>()?, certified })
    }

    /// A row for each point.
    pub fn table(&self) -> Table {
        let columns: &[Column<Passage>] = &[
            ("ring", &|row| row.ring.to_string()),
            ("number", &|row| format!("s{}", row.number)),
            ("point", &|row| format!("{:.6}", row.point)),
            ("distance", &|row| format!("{:.6}", row.distance)),
            ("pole", &|row| if row.pole { "pole" } else { "" }.into()),
            ("residual terms dropped", &|row| dropped_text(row.dropped.iter().map(|d| d.value))),
            ("continues", &|row| format!("{{{}}}", list(&row.continues))),
        ];
        Table::of(&self.rows, columns).without_empty_columns()
    }
}
