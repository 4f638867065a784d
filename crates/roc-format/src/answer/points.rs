//! The singular points.

use super::numbers::{Enclosure, Interval, Size, as_texts};
use crate::text::{Column, Table, count, list, or_empty};
use continuation::{BranchRadius, Label};
use mpcore::{Budget, Mag, bits_for};
use rayon::prelude::*;
use serde::{Serialize, Serializer};
use singularities::{Ring, SingularSet};

/// The digits of the distance to a neighbour.
const NEIGHBOUR_DIGITS: u32 = 3;

/// Every singular point other than the centre.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PointsAnswer {
    /// Whether the grouping into rings is proved. The list of points is always proved to be complete.
    pub certified: bool,
    /// A sentence for each ring whose points are not proved to be equally far from the centre.
    #[serde(rename = "reason", serialize_with = "as_paragraph")]
    pub open_ties: Vec<String>,
    /// The order of the resultant at the centre; 0 if the centre is not singular.
    pub centre_order: usize,
    /// The number of rings.
    pub rings: usize,
    /// The points, by ring.
    pub points: Vec<SingularPoint>,
    /// What the budget left undecided.
    #[serde(skip)]
    pub undecided: Option<String>,
    /// The name of the option for the centre.
    #[serde(skip)]
    #[doc(hidden)]
    pub option: String,
}

/// One singular point.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SingularPoint {
    /// Its position in the z plane, even when the centre is infinity.
    #[serde(flatten)]
    pub point: Enclosure,
    /// Its number, from 1.
    pub number: usize,
    /// The number of its ring, from 1.
    pub ring: usize,
    /// Its distance from the centre, in the local variable.
    pub distance: Interval,
    /// The order of the resultant there.
    pub order: usize,
    pole: bool,
    /// How many sheets go to infinity there.
    pub infinite_sheets: usize,
    /// The number of the nearest other point; `None` if the centre is nearer.
    pub nearest: Option<usize>,
    /// The distance to that neighbour.
    pub nearest_distance: Size,
    /// Set if the distances on its ring only agree to this many digits.
    pub ring_agrees_to_digits: Option<u32>,
    /// If the centre is not 0, the text that selects this point as the centre: its name around the origin, or `0`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    /// The chosen branches that it limits, if their radii were requested.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_labels")]
    pub stops: Option<Vec<Label>>,
}

/// The position of a singular point relative to the centre, accurate enough for a picture.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Position {
    /// Its distance, in the local variable.
    pub distance: Mag,
    /// Its direction, in radians.
    pub angle: f64,
    /// Whether a sheet goes to infinity there.
    pub pole: bool,
}

fn as_paragraph<S: Serializer>(sentences: &[String], to: S) -> Result<S::Ok, S::Error> {
    (!sentences.is_empty()).then(|| sentences.join(" ")).serialize(to)
}

fn as_labels<S: Serializer>(labels: &Option<Vec<Label>>, to: S) -> Result<S::Ok, S::Error> {
    as_texts(labels.as_deref().unwrap_or_default(), to)
}

impl Position {
    /// The positions of all singular points, in their order. No point is refined.
    #[doc(hidden)]
    pub fn all(set: &SingularSet, budget: &Budget) -> crate::Result<Vec<Self>> {
        let (Some(first), Some(ring)) = (set.points().first(), set.rings().first()) else {
            return Ok(Vec::new());
        };
        // The discs are small compared with their distance from the centre, so only the centre needs refining.
        let cancelled = (first.disc.upper().log2() - ring.distance.upper().log2()).clamp(0.0, 1e8);
        let centre = set.centre().approximate(64 + cancelled as u32, budget)?;
        let position = |index: usize| {
            let (point, factor) = set.get(index)?;
            let offset = (&point.disc - &centre).to_wide();
            let pole = factor.infinite_sheets > 0;
            Ok(Self { distance: offset.abs(), angle: offset.arg(), pole })
        };
        (0..set.points().len()).map(position).collect()
    }
}

impl PointsAnswer {
    /// The points of a [`SingularSet`] artifact, refined to `digits`. The artifact is not verified.
    pub fn of(set: &SingularSet, digits: u32, budget: &Budget) -> crate::Result<Self> {
        let sentence = |(number, ring): (usize, &Ring)| {
            let digits = ring.agree_to_digits?;
            Some(format!(
                "The distances on ring {number} agree to {digits} digits, but are not proved equal."
            ))
        };
        let open_ties: Vec<String> = (1..).zip(set.rings()).filter_map(sentence).collect();
        let nearest = set.nearest_neighbours(budget)?;
        let point = |index: usize| {
            let (place, distance) = set.measure(index, bits_for(digits), budget)?;
            let (point, factor) = set.get(index)?;
            Ok(SingularPoint {
                point: Enclosure::new(&place, digits),
                number: index + 1,
                ring: point.ring,
                distance: Interval::new(&distance, digits),
                order: factor.multiplicity,
                pole: factor.infinite_sheets > 0,
                infinite_sheets: factor.infinite_sheets,
                nearest: nearest[index].map(|other| other + 1),
                nearest_distance: Size::new(point.room, NEIGHBOUR_DIGITS),
                ring_agrees_to_digits: set.rings()[point.ring - 1].agree_to_digits,
                at: None,
                stops: None,
            })
        };
        let undecided = set.rings().iter().position(|ring| ring.undecided).map(|ring| {
            format!("undecided: whether the points of ring {} are equally far", ring + 1)
        });
        Ok(Self {
            certified: open_ties.is_empty(),
            open_ties,
            centre_order: set.centre_order(),
            rings: set.rings().len(),
            points: (0..set.points().len())
                .into_par_iter()
                .map(point)
                .collect::<crate::Result<_>>()?,
            undecided,
            option: String::new(),
        })
    }

    #[doc(hidden)]
    pub fn mark_limits<'a>(&mut self, branches: impl Iterator<Item = &'a BranchRadius>) {
        self.points.iter_mut().for_each(|point| point.stops = Some(Vec::new()));
        for branch in branches {
            for limit in branch.radius.circle().iter().flat_map(|circle| &circle.limited_by) {
                if let Some(point) = self.points.get_mut(limit.index) {
                    point.stops.get_or_insert_default().push(branch.label);
                }
            }
        }
    }

    /// A row for each point.
    pub fn table(&self) -> Table {
        let name =
            |nearest: Option<usize>| nearest.map_or("the centre".into(), |k| format!("s{k}"));
        let selector = |at: &String| format!("{} {at}", self.option);
        let columns: &[Column<SingularPoint>] = &[
            ("number", &|row| format!("s{}", row.number)),
            ("ring", &|row| row.ring.to_string()),
            ("point", &|row| row.point.to_string()),
            ("distance", &|row| row.distance.to_string()),
            ("order", &|row| row.order.to_string()),
            ("poles", &|row| or_empty(row.pole.then(|| count(row.infinite_sheets, "sheet")))),
            ("nearest", &|row| format!("{}, {} away", name(row.nearest), row.nearest_distance)),
            ("stops", &|row| list(row.stops.iter().flatten())),
            ("select with", &|row| or_empty(row.at.as_ref().map(selector))),
        ];
        Table::of(&self.points, columns).without_empty_columns()
    }

    /// Sentences that give the numbers of points and rings, say whether the centre is singular, and list unproved ties.
    pub fn summary(&self) -> String {
        let centre = match self.centre_order {
            0 => "not singular".into(),
            order => format!("singular too, of order {order}"),
        };
        let ties: String = self.open_ties.iter().map(|tie| format!("{tie}\n")).collect();
        format!(
            "{} on {}, proved complete. The centre is {centre}.\n{ties}",
            count(self.points.len(), "singular point"),
            count(self.rings, "ring")
        )
    }
}
