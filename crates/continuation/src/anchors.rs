//! Where paths start: from a branch's first terms to a sheet, and to an anchor for the checker.

use crate::route::power_below;
use certificate::{Anchor, Head, Locus, Place, Rejection};
use mpcore::{Ball, Budget, Centre, Gaussian, Mag, Result};
use newton_polygon::Basis;
use singularities::SingularSet;

/// Tuning only: the precision at which an anchor is first tried.
const FIRST_BITS: u32 = 128;
/// Tuning only, as the checker tests each start: the share of a head's reach that is counted on.
const REACH_SHARE: f64 = 0.99;
/// Tuning only: the share of that at which a path starts, at most.
const START_SHARE: f64 = 0.9;
/// Tuning only: the share of the first ring's radius within which a path starts.
const RING_SHARE: f64 = 0.75;

/// The checker's list of the singular points, and the number that each point of `set` has in it.
///
/// The checker keeps to the budget's precision but not to its deadline, so that what was settled in
/// time is still checked.
pub(crate) fn locus(set: &SingularSet, budget: &Budget) -> Result<(Locus, Vec<usize>)> {
    let _span = tracing::debug_span!("locus").entered();
    // The curve keeps its resultant, so this is where the deadline can still stop that.
    mpcore::binomial::resultant_powers(&set.centre().plane(set.curve()), budget)?;
    let (isolations, numbers) = set.isolations(budget)?;
    let factors = isolations.into_iter().zip(set.factors().iter().map(|each| each.multiplicity));
    Ok((Locus::new(set.curve(), set.centre(), factors.collect(), &untimed(budget))?, numbers))
}

/// The same precision with no deadline.
pub(crate) fn untimed(budget: &Budget) -> Budget {
    Budget::default().with_max_bits(budget.max_bits())
}

/// A distance from the centre within which the first terms of these branches single out their sheets.
pub(crate) fn reach(basis: &Basis, branches: &[usize]) -> Mag {
    let reach =
        |&index: &usize| basis.branches()[index].reach.pow(basis.branches()[index].cycle.into());
    branches.iter().map(reach).min().unwrap_or(Mag::INFINITY) * Mag::new(REACH_SHARE)
}

/// The same for one branch, and well inside the first ring.
pub(crate) fn reach_inside(set: &SingularSet, basis: &Basis, index: usize) -> Mag {
    let ring = set.rings().first().map_or(Mag::INFINITY, |ring| ring.distance.lower());
    reach(basis, &[index]).min(ring * Mag::new(RING_SHARE))
}

/// A point well within `reach` of the centre on the way to `towards`, or `towards` itself. It is off
/// that line by under `2^-bits` of `reach`, and not at all for a rational centre.
pub(crate) fn on_the_way(
    centre: &Centre,
    reach: Mag,
    towards: &Gaussian,
    bits: u32,
    budget: &Budget,
) -> Result<Gaussian> {
    let reach = reach * Mag::new(START_SHARE);
    let distance = centre.offset(towards, 32, budget)?.upper();
    if distance < reach {
        return Ok(towards.clone());
    }
    let centre = centre.stand_in(reach.shift(-i64::from(bits)), budget)?.0;
    Ok(&centre + &(towards - &centre).scale(&power_below(reach / distance)))
}

/// The same point, for these branches, where its exact direction does not matter.
pub(crate) fn within_reach(
    basis: &Basis,
    branches: &[usize],
    towards: &Gaussian,
    budget: &Budget,
) -> Result<Gaussian> {
    on_the_way(basis.centre(), reach(basis, branches), towards, 64, budget)
}

/// The sheet that [`Basis::sheet_at`] gives for the same arguments, proved to the checker. `place` is
/// the centre of `basis`.
pub(crate) fn anchor<'a>(
    locus: &'a Locus,
    place: Place,
    basis: &Basis,
    index: usize,
    start: &Gaussian,
    turns: i64,
    budget: &Budget,
) -> Result<Anchor<'a>> {
    prove_head(locus, place, &head(basis, index, start, turns, budget)?, budget)
}

/// What [`anchor`] claims.
pub(crate) fn head(
    basis: &Basis,
    index: usize,
    start: &Gaussian,
    turns: i64,
    budget: &Budget,
) -> Result<Head> {
    let branch = basis.branch(index)?;
    let root = basis.centre().offset(start, 53, budget)?.root(branch.cycle);
    let t = &root * &Ball::root_of_unity(turns, branch.cycle, 64);
    let head = basis.head_at(index, start, budget)?;
    let terms = head.iter().map(|term| (term.exponent, term.coefficient.mid())).collect();
    Ok(Head::new(branch.cycle, terms, start.clone(), t.mid(), branch.error_at(&t), FIRST_BITS))
}

/// Takes a head to the checker, at as high a precision as its test needs.
pub(crate) fn prove_head<'a>(
    locus: &'a Locus,
    place: Place,
    head: &Head,
    budget: &Budget,
) -> Result<Anchor<'a>> {
    budget.climb(head.bits, "which sheet a series belongs to", |bits| {
        let mut head = head.clone();
        head.bits = bits;
        match Anchor::new(locus, place, head) {
            Err(Rejection::Rounding) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    })
}
