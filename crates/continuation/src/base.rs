//! The base point, and the paths that bring every sheet to it.

use crate::carrier::{Carrier, end};
use crate::precision::DOUBLE_BITS;
use crate::route::{Frame, square};
use crate::starts::Starts;
use branch_ode::Step;
use mpcore::{Ball, Budget, Error, Gaussian, Result};
use newton_polygon::Basis;
use rayon::prelude::*;

/// The base point, to `bits`.
pub(crate) fn base_point(frame: &Frame, bits: u32, budget: &Budget) -> Result<Gaussian> {
    let half = match frame.set.points() {
        [] => Ball::integer(1, DOUBLE_BITS),
        _ => frame.set.offset(0, bits, budget)?.abs().with_bits(bits).shift(-1),
    };
    Ok(&frame.centre + &half.to_gaussian())
}

/// For each branch, the paths that bring its sheets to `base`, each from the end of the last and
/// pinned at its own. Sheet `k` is the series at `t * exp(2*pi*I*k/cycle)`.
///
/// One sheet is carried out from where the first terms single it out, and the rest are found by
/// going around the centre, which also checks the cycle.
pub(crate) fn paths_to_base(
    frame: &Frame,
    carrier: &Carrier,
    basis: &Basis,
    base: &Gaussian,
) -> Result<Vec<Vec<Vec<Step>>>> {
    let indices = Vec::from_iter(0..basis.branches().len());
    paths_of_branches(carrier, Starts::new(basis, frame, base), &indices)
}

/// The same for the branches of these indices.
pub(crate) fn paths_of_branches(
    carrier: &Carrier,
    starts: Starts,
    indices: &[usize],
) -> Result<Vec<Vec<Vec<Step>>>> {
    let _span = tracing::debug_span!("tie").entered();
    let base = &starts.base();
    let around = square(starts.centre, base);
    let carry = |route: &[Gaussian], sheet: &Ball| {
        let mut steps = carrier.carry(route, sheet)?;
        if route[0] != *base || route.len() > 2 {
            steps.push(carrier.pin(base, end(&steps))?);
        }
        Ok::<_, Error>(steps)
    };
    let paths_of = |index: usize| {
        let (start, first) = starts.sheet(index, carrier.budget)?;
        let mut paths = vec![carry(&[start, base.clone()], &first)?];
        while paths.len() < starts.basis.branches()[index].cycle as usize {
            paths.push(carry(&around, end(&paths[paths.len() - 1]))?);
        }
        Ok(paths)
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

/// The sheets at the ends of these paths.
pub(crate) fn sheets_of(base_paths: &[Vec<Vec<Step>>]) -> Vec<Vec<Ball>> {
    base_paths.iter().map(|paths| paths.iter().map(|steps| end(steps).clone()).collect()).collect()
}

/// Whether no two of the balls meet.
pub(crate) fn are_disjoint(balls: &[Ball]) -> bool {
    (0..balls.len()).all(|k| !balls[..k].iter().any(|other| other.overlaps(&balls[k])))
}
