//! The base point, and the paths that bring every sheet to it.

use crate::paths::anchors::within_reach;
use crate::paths::carrier::{Carrier, end};
use crate::paths::geometry::{Frame, square};
use crate::tuning::DOUBLE_BITS;
use branch_ode::Step;
use certificate::Path;
use mpcore::{Ball, Budget, Error, Gaussian, Result};
use newton_polygon::Basis;
use rayon::prelude::*;

/// The base point, to `bits`. It lies to the right of the centre, at half the radius of the first
/// ring.
pub(crate) fn base_point(frame: &Frame, bits: u32, budget: &Budget) -> Result<Gaussian> {
    let half = match frame.set.points() {
        [] => Ball::integer(1, DOUBLE_BITS),
        _ => frame.set.offset(0, bits, budget)?.abs().with_bits(bits).shift(-1),
    };
    Ok(&frame.centre + &half.to_gaussian())
}

/// The branches of a basis as functions of `z^power`, with a base point. If `power` exceeds 1, the
/// centre is 0.
#[derive(Clone, Copy)]
pub(crate) struct Starts<'a> {
    pub basis: &'a Basis,
    /// The centre, or an exact point that is far nearer to it than `base` is.
    pub centre: &'a Gaussian,
    /// The base point in the plane of `z`.
    pub base: &'a Gaussian,
    pub power: u32,
}

impl Starts<'_> {
    /// The base point in the plane of `z^power`.
    pub fn base(&self) -> Gaussian {
        self.base.pow(self.power)
    }

    /// The point at which the path of a branch starts, and its first sheet there.
    pub fn sheet(&self, index: usize, budget: &Budget) -> Result<(Gaussian, Ball)> {
        let start = within_reach(self.basis, &[index], self.base, budget)?;
        Ok((start.pow(self.power), self.basis.sheet_at(index, &start, 0, budget)?))
    }
}

/// For each branch with one of these indices, the paths that bring its sheets to the base point.
/// Each path continues the previous one, and ends on an isolated root.
///
/// The first sheet is continued from a point where the first terms single it out. The others are
/// found by going around the centre, which also checks the ramification index.
pub(crate) fn paths_to_base(
    carrier: &Carrier,
    starts: Starts,
    indices: &[usize],
) -> Result<Vec<Vec<Vec<Step>>>> {
    let _span = tracing::debug_span!("tie").entered();
    let base = &starts.base();
    let paths_of = |index: usize| {
        let (start, first) = starts.sheet(index, carrier.budget)?;
        let cycle = starts.basis.branches()[index].cycle;
        paths_of_cycle(carrier, [starts.centre, &start, base], &first, cycle)
    };
    let base_paths: Vec<Vec<Vec<Step>>> =
        indices.par_iter().with_max_len(1).copied().map(paths_of).collect::<Result<_>>()?;
    if !are_disjoint(&sheets_of(&base_paths).concat()) {
        return Err(Error::Inconsistent(
            "the cycles of the basis are not those of a loop around the centre".into(),
        ));
    }
    Ok(base_paths)
}

/// Continues `sheet` from `start` to `base`, and from there around `centre` to each other sheet of its cycle.
pub(crate) fn paths_of_cycle(
    carrier: &Carrier,
    [centre, start, base]: [&Gaussian; 3],
    sheet: &Ball,
    cycle: u32,
) -> Result<Vec<Vec<Step>>> {
    let carry = |route: &[Gaussian], sheet: &Ball| {
        let mut steps = carrier.carry(route, sheet)?;
        if route[0] != *base || route.len() > 2 {
            steps.push(carrier.pin(base, end(&steps))?);
        }
        Ok::<_, Error>(steps)
    };
    let mut paths = vec![carry(&[start.clone(), base.clone()], sheet)?];
    while paths.len() < cycle as usize {
        paths.push(carry(&square(centre, base), end(&paths[paths.len() - 1]))?);
    }
    Ok(paths)
}

/// These paths for the checker, each as the continuation of the previous one.
pub(crate) fn chained(paths: Vec<Vec<Step>>) -> Vec<Path> {
    paths.into_iter().enumerate().map(|(k, steps)| Path::new(k.checked_sub(1), steps)).collect()
}

/// The sheets at the ends of these paths.
pub(crate) fn sheets_of(base_paths: &[Vec<Vec<Step>>]) -> Vec<Vec<Ball>> {
    base_paths.iter().map(|paths| paths.iter().map(|steps| end(steps).clone()).collect()).collect()
}

/// Whether no two of the balls meet.
pub(crate) fn are_disjoint(balls: &[Ball]) -> bool {
    (0..balls.len()).all(|k| !balls[..k].iter().any(|other| other.overlaps(&balls[k])))
}
