//! The permutations of the sheets around every singular point.
//!
//! Each point has a loop, and the bounding boxes of the loops are disjoint. Straight edges join the
//! loops into a tree, and meet neither each other nor a third box. The complement of the singular
//! points then retracts onto the punctured boxes and the edges. So the loops, each reached along
//! the tree, generate its fundamental group, and the orbits of their permutations are the
//! components of the curve.

use crate::planar::{BoundingBox, is_beside, orientation};
use crate::proved_path::{ProvedPath, Root, check_distinct};
use crate::rejection::require;
use crate::tuning::{GUARD_BITS, SPARE_BITS};
use crate::{Locus, Place, Rejection, Result};
use branch_ode::Step;
use mpcore::{Ball, Gaussian, Mag};
use rayon::prelude::*;

/// The proved continuation of every sheet along one polyline. Only the two ends of each are kept.
#[doc(alias = "lifts")]
pub struct Bundle<'a> {
    locus: &'a Locus,
    corners: Vec<Gaussian>,
    starts: Vec<Root>,
    ends: Vec<Root>,
}

impl<'a> Bundle<'a> {
    /// Checks the steps that `carry` returns for each sheet, given the sheet's number.
    pub fn new(
        locus: &'a Locus,
        carry: impl Fn(usize) -> mpcore::Result<Vec<Step>> + Sync,
    ) -> Result<Self> {
        let join = |sheet: usize| ProvedPath::new(locus.surface(), &carry(sheet)?);
        let proved_paths: Vec<ProvedPath> =
            (0..locus.curve.degree()).into_par_iter().map(join).collect::<Result<_>>()?;
        let corners = proved_paths[0].corners.clone();
        require(
            proved_paths.iter().all(|proved_path| proved_path.corners == corners),
            Rejection::Strays("the others"),
        )?;
        let (starts, ends) = proved_paths
            .into_iter()
            .map(|proved_path| (proved_path.start, proved_path.end))
            .unzip();
        Ok(Self { locus, corners, starts, ends })
    }

    /// A ball around each sheet at the end.
    pub fn ends(&self) -> impl Iterator<Item = &Ball> {
        self.ends.iter().map(|root| &root.value)
    }

    /// Requires that the polyline starts at `z`, and that each sheet starts on the corresponding
    /// root.
    fn check_start(&self, locus: &Locus, z: &Gaussian, roots: &[Root]) -> Result<()> {
        require(std::ptr::eq(self.locus, locus) && self.corners[0] == *z, Rejection::Gap)?;
        require(self.starts.iter().zip(roots).all(|(own, root)| own.is(root)), Rejection::Jump)
    }

    fn check_follows(&self, before: &Self) -> Result<()> {
        self.check_start(before.locus, &before.corners[before.corners.len() - 1], &before.ends)
    }
}

/// The loop around one point, and the edge that leads to it.
#[non_exhaustive]
#[doc(alias = "generator")]
pub struct Station<'a> {
    /// The point.
    pub place: Place,
    /// For every station but the first: the index of an earlier station, the index of the arc at
    /// whose end the edge leaves it, and the straight edge itself.
    pub edge: Option<(usize, usize, Bundle<'a>)>,
    /// The loop, divided into arcs at the points where edges leave it.
    pub arcs: Vec<Bundle<'a>>,
}

impl<'a> Station<'a> {
    /// Creates the station from its fields.
    pub fn new(
        place: Place,
        edge: Option<(usize, usize, Bundle<'a>)>,
        arcs: Vec<Bundle<'a>>,
    ) -> Self {
        Self { place, edge, arcs }
    }
}

/// What [`check_monodromy`] proves. Sheet `i` comes back as sheet `permutation[i]`, in the order
/// of the `sheets` given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Permutations {
    /// Anticlockwise around each station's point. These generate the monodromy group.
    pub stations: Vec<Vec<usize>>,
    /// Anticlockwise around infinity, which is clockwise in the plane.
    pub infinity: Vec<usize>,
}

/// Checks the monodromy. `sheets` encloses the roots over `base`, where the first station starts.
/// `outward` leads from there to `around`, which goes anticlockwise around all singular points.
///
/// The cost is quadratic in the number of points.
pub fn check_monodromy(
    base: &Gaussian,
    sheets: &[Ball],
    stations: &[Station],
    outward: &Bundle,
    around: &Bundle,
) -> Result<Permutations> {
    let locus = outward.locus;
    let first = stations.first().and_then(|station| station.arcs.first());
    let first = first.ok_or(Rejection::Malformed("there is no loop"))?;
    check_distinct(&first.starts.iter().map(|root| (&first.corners[0], root)).collect::<Vec<_>>())?;
    let named: Vec<Root> =
        sheets.iter().map(|sheet| Root { value: sheet.clone(), isolating_disc: None }).collect();
    require(named.len() == first.starts.len(), Rejection::SkippedSheet)?;
    first.check_start(locus, base, &named)?;
    first.check_start(locus, &outward.corners[0], &outward.starts)?;

    let centre = locus.centre_is_singular.then_some(Place::Centre);
    for place in locus.points().map(Place::Point).chain(centre) {
        if stations.iter().all(|station| station.place != place) {
            return Err(Rejection::SkippedPoint(locus.name(place)));
        }
    }
    let check = |k: usize| check_station(locus, &stations[..k], &stations[k]);
    let checked: Vec<_> = (0..stations.len()).into_par_iter().map(check).collect();
    let (boxes, permutations): (Vec<_>, _) = checked.into_iter().collect::<Result<_>>()?;
    check_planar(stations, &boxes)?;

    around.check_follows(outward)?;
    require(
        encloses_all(locus, &around.corners)?,
        Rejection::Witness("a loop does not go once around everything"),
    )?;
    Ok(Permutations { stations: permutations, infinity: matching(&around.starts, &around.ends)? })
}

/// The bounding box and the permutation of a station's loop.
fn check_station(
    locus: &Locus,
    earlier: &[Station],
    station: &Station,
) -> Result<(BoundingBox, Vec<usize>)> {
    let malformed = Rejection::Malformed("the stations form no tree");
    let (Some(first), Some(last)) = (station.arcs.first(), station.arcs.last()) else {
        return Err(malformed);
    };
    match &station.edge {
        Some((parent, arc, edge)) if edge.corners.len() == 2 => {
            edge.check_follows(
                earlier.get(*parent).and_then(|parent| parent.arcs.get(*arc)).ok_or(malformed)?,
            )?;
            first.check_follows(edge)?;
        }
        None if earlier.is_empty() => {}
        _ => return Err(malformed),
    }
    station.arcs.windows(2).try_for_each(|pair| pair[1].check_follows(&pair[0]))?;
    let mut corners: Vec<Gaussian> =
        station.arcs.iter().flat_map(|arc| arc.corners.clone()).collect();
    corners.dedup();
    if let Place::Point(number) = station.place {
        locus.point(number)?;
    }
    require(
        locus.winds_once(station.place, &corners)?,
        Rejection::Witness("a loop does not go once around its point"),
    )?;
    Ok((BoundingBox::of(&corners), matching(&last.ends, &first.starts)?))
}

/// The index in `others` of each of `roots`. All of them lie over the same point.
fn matching(roots: &[Root], others: &[Root]) -> Result<Vec<usize>> {
    let place =
        |(k, root): (usize, &Root)| (k..others.len()).chain(0..k).find(|&j| others[j].is(root));
    let places = roots.iter().enumerate().map(place).collect::<Option<_>>();
    places.ok_or(Rejection::Witness("it is not certain on which sheet a loop ends"))
}

/// Whether the polygon goes once around a disc about the centre that holds every singular point.
fn encloses_all(locus: &Locus, corners: &[Gaussian]) -> Result<bool> {
    let Some(centre) = locus.centre.exact() else { return Ok(false) };
    let mut radius = Mag::ZERO;
    for point in locus.points() {
        radius = radius.max(locus.offset_of(point, SPARE_BITS)?.upper());
    }
    let is_outside = |side: &[Gaussian]| {
        let area =
            Ball::exact(&Gaussian::real(orientation(&side[0], &side[1], &centre)), GUARD_BITS);
        area.lower() > radius * Ball::exact(&(&side[1] - &side[0]), GUARD_BITS).upper()
    };
    Ok(corners.windows(2).all(is_outside) && locus.winds_once(Place::Centre, corners)?)
}

/// Requires that no two boxes or edges meet, except for an edge and the boxes at its ends. Every
/// pair is tested.
fn check_planar(stations: &[Station], boxes: &[BoundingBox]) -> Result<()> {
    let edges: Vec<Option<(usize, &[Gaussian], BoundingBox)>> = stations
        .iter()
        .map(|station| station.edge.as_ref())
        .map(|edge| {
            edge.map(|(parent, _, edge)| {
                (*parent, &edge.corners[..], BoundingBox::of(&edge.corners))
            })
        })
        .collect();
    let are_apart = |i: usize, j: usize| {
        let Some((parent, ends, bounds)) = &edges[i] else { return boxes[i].misses(&boxes[j]) };
        let misses_box =
            j == *parent || bounds.misses(&boxes[j]) || is_beside(ends, &boxes[j].corners());
        let misses_edge = edges[j].as_ref().is_none_or(|(_, others, their_bounds)| {
            bounds.misses(their_bounds) || is_beside(ends, others) || is_beside(others, ends)
        });
        boxes[i].misses(&boxes[j]) && misses_box && misses_edge
    };
    let count = stations.len();
    let is_planar =
        (0..count).into_par_iter().all(|i| (0..count).all(|j| i == j || are_apart(i, j)));
    require(is_planar, Rejection::Strays("the tree of loops, and meets another"))
}
