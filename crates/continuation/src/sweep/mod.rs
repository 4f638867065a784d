//! The certified sweep: it continues each branch to the singular points in order of their distance,
//! and submits the paths to the checker.

mod divisors;
mod labelling;
mod landing;
mod outward;
mod problem;
mod reduction;
mod submit;
mod transcript;

pub use labelling::label;

use crate::{CheckedRadii, Radii};
use branch_ode::Tracker;
use certificate::Certificate;
use mpcore::{Budget, Error, Result};
use newton_polygon::Basis;
use problem::pose;
use singularities::SingularSet;
pub(crate) use submit::Request;

/// Proves the radii, on simpler curves where that is allowed and likely to be faster.
pub(crate) fn prove(
    set: &SingularSet,
    basis: &Basis,
    request: Request,
    budget: &Budget,
) -> Result<(CheckedRadii, Option<Certificate>)> {
    pose(set, basis, request.labels, budget, |whole| {
        let reduced = if request.may_reduce { reduction::prove(whole, request)? } else { None };
        match reduced {
            None => submit::on_whole_curve(whole, request),
            Some(reduced) if reduced.0.is_complete() => Ok(reduced),
            // The permitted precision may be enough for the whole curve, though not for a divisor.
            Some(partial) => match submit::on_whole_curve(whole, request) {
                Ok(found) if found.0.undecided() > partial.0.undecided() => Ok(partial),
                Err(Error::Undecided(..)) => Ok(partial),
                outcome => outcome,
            },
        }
    })
}

/// Runs the same search with another tracker, whose steps the checker cannot read.
pub(crate) fn with_tracker(
    set: &SingularSet,
    basis: &Basis,
    tracker: &dyn Tracker,
    budget: &Budget,
) -> Result<Radii> {
    pose(set, basis, None, budget, |problem| {
        let started = problem.start(Some(tracker))?;
        let labels = problem.order(&started.sheets())?;
        Ok(started.search(&labels)?.0)
    })
}
