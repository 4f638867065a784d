//! The value of a branch at a point, by continuation along a path that the user chooses.

mod line;
mod recentre;

pub use recentre::path_to_centre;

use crate::paths::anchors::{anchor, locus, on_the_way, reach_inside};
use crate::paths::carrier::Carrier;
use crate::tuning::ROUGH_BITS;
use certificate::{Germ, Place};
use line::{Line, TrackedSheet, incidence_bits, singular_corner, value_at_centre};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::f64::consts::TAU;

/// A branch's value at the end of a path.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Value {
    /// A ball around the value.
    pub value: Ball,
    /// Whether it is proved.
    pub proved: bool,
    /// The singular points on the path that were passed by a detour. The sheet is single-valued
    /// there, so either side gives the same value.
    pub passed: Vec<Ball>,
}

/// The value, to `digits`, of branch `index` continued from the centre along straight lines through
/// the points of `path`, in the user's `z` plane.
///
/// The path leaves the centre on the sheet where `t` is `exp(2*pi*I*turns/cycle)` times the
/// principal root of the local variable. It may end at a branch point. A path that runs through a
/// point where this sheet is ramified, or that ends at one of its poles, is refused with an error
/// that names the point.
///
/// ```
/// use continuation::{mpcore::Gaussian, *};
/// let curve = "(1-z)*w^2 - z".parse()?;
/// let centre = Centre::default();
/// let budget = Budget::default();
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let at = |path: &[Gaussian]| evaluate(&set, &basis, 0, 0, path, 20, &budget);
/// assert_eq!(at(&[Gaussian::new(1, 1), Gaussian::real(2)])?.value.to_string(), "1.414213562*I");
/// assert!(at(&[Gaussian::real(2)]).is_err());
/// # Ok::<(), Error>(())
/// ```
pub fn evaluate(
    set: &SingularSet,
    basis: &Basis,
    index: usize,
    turns: i64,
    path: &[Gaussian],
    digits: u32,
    budget: &Budget,
) -> Result<Value> {
    crate::check_pair(set, basis)?;
    basis.branch(index)?;
    let path = corners(set.centre(), path);
    let Some(first) = path.first() else {
        return Ok(Value {
            value: value_at_centre(basis, index, digits, "the centre", budget)?,
            proved: basis.is_proved(),
            passed: vec![],
        });
    };
    let target = in_plane_of(set.centre(), first)?;
    let (near, numbers) = locus(set, budget)?;
    let bits = incidence_bits(set, &[&target]);
    let start = on_the_way(set.centre(), reach_inside(set, basis, index), &target, bits, budget)?;
    let own_turns = turns + extra_turns(basis, index, &start, &target, budget)?;
    let anchor = anchor(&near, Place::Centre, basis, index, &start, own_turns, budget)?;
    let germ = Germ::leave(&anchor, &target, turns, bits)?;

    let mut tracked = TrackedSheet {
        sheet: basis.sheet_at(index, &start, own_turns, budget)?,
        passed: Vec::new(),
    };
    let carrier = Carrier::new(near.surface(), None, budget);
    let line = Line {
        set,
        locus: &near,
        numbers: &numbers,
        carrier: &carrier,
        from: &start,
        to: &target,
        margin: germ.margin(),
    };
    let value = if path.len() == 1 {
        line.finish(germ, &mut tracked, digits)?
    } else {
        follow_path(line.pass(germ, &mut tracked)?, set, &path, &mut tracked, digits, budget)?
    };
    Ok(Value { value, proved: basis.is_proved(), passed: tracked.passed })
}

/// The path without repeated points, and without the centre at its start.
fn corners(centre: &Centre, path: &[Gaussian]) -> Vec<Gaussian> {
    let mut path = path.to_vec();
    path.dedup();
    if path.first().is_some_and(|first| *centre == Centre::Point(first.clone())) {
        path.remove(0);
    }
    path
}

/// The first point of a path, in the centre's plane.
fn in_plane_of(centre: &Centre, first: &Gaussian) -> Result<Gaussian> {
    if *centre != Centre::Infinity {
        return Ok(first.clone());
    }
    let reason = "no one straight line leads from infinity to 0: give a point on the way";
    first.inv().ok_or_else(|| Error::Invalid(reason.into()))
}

/// The value at the end of `path`, for a germ at its first point.
fn follow_path(
    germ: Germ,
    set: &SingularSet,
    path: &[Gaussian],
    tracked: &mut TrackedSheet,
    digits: u32,
    budget: &Budget,
) -> Result<Ball> {
    // Around a regular point, the set contains every singular point, including the original centre.
    let set = &singularities::locate(set.curve(), &Centre::Point(path[0].clone()), budget)?;
    if set.centre_order() > 0 {
        return Err(singular_corner(&path[0]));
    }
    let (locus, numbers) = &locus(set, budget)?;
    let carrier = &Carrier::new(locus.surface(), None, budget);
    let line = |k: usize| Line {
        set,
        locus,
        numbers,
        carrier,
        from: &path[k - 1],
        to: &path[k],
        margin: Mag::ZERO,
    };
    let last = path.len() - 1;
    let mut germ = germ.turn(locus, &path[1])?;
    for k in 1..last {
        germ = line(k).pass(germ, tracked)?.turn(locus, &path[k + 1])?;
    }
    line(last).finish(germ, tracked, digits)
}

/// The number of turns by which the principal root at `start` lags that on the line to `target`. It
/// is not zero if `start`, which may be slightly off that line, lies on the other side of the
/// branch cut.
fn extra_turns(
    basis: &Basis,
    index: usize,
    start: &Gaussian,
    target: &Gaussian,
    budget: &Budget,
) -> Result<i64> {
    let cycle = basis.branch(index)?.cycle;
    let angle = |z| {
        Ok::<_, Error>(basis.centre().offset(z, ROUGH_BITS, budget)?.root(cycle).to_wide().arg())
    };
    Ok(((angle(target)? - angle(start)?) * f64::from(cycle) / TAU).round() as i64)
}
