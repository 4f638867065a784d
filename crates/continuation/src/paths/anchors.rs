//! The starting points of paths, where the first terms of a branch identify a sheet for the
//! checker.

use crate::paths::geometry::power_below;
use crate::tuning::{FIRST_BITS, paths::*};
use certificate::{Anchor, Head, Locus, Place, Rejection};
use mpcore::{Ball, Budget, Centre, Gaussian, Mag, Result};
use newton_polygon::Basis;
use singularities::SingularSet;

/// The checker's list of the singular points, and the number that each point of `set` has in it.
///
/// The checker observes the budget's precision but not its deadline, so that results that were
/// found in time are still checked.
pub(crate) fn locus(set: &SingularSet, budget: &Budget) -> Result<(Locus, Vec<usize>)> {
    let _span = tracing::debug_span!("locus").entered();
    // The curve caches its resultant. Computing it here lets the deadline interrupt it.
    mpcore::binomial::resultant_powers(&set.centre().plane(set.curve()), budget)?;
    let (isolations, numbers) = set.isolations(budget)?;
    let factors = isolations.into_iter().zip(set.factors().iter().map(|each| each.multiplicity));
    Ok((Locus::new(set.curve(), set.centre(), factors.collect(), &untimed(budget))?, numbers))
}

/// A budget with the same precision and no deadline, for the checker.
pub(crate) fn untimed(budget: &Budget) -> Budget {
    Budget::default().with_max_bits(budget.max_bits())
}

/// A distance from the centre within which the first terms of these branches single out their sheets.
pub(crate) fn reach(basis: &Basis, branches: &[usize]) -> Mag {
    let reach =
        |&index: &usize| basis.branches()[index].reach.pow(basis.branches()[index].cycle.into());
    branches.iter().map(reach).min().unwrap_or(Mag::INFINITY) * Mag::new(REACH_SHARE)
}

/// A distance well inside the first ring, within which the first terms of this branch single out
/// its sheets.
pub(crate) fn reach_inside(set: &SingularSet, basis: &Basis, index: usize) -> Mag {
    let ring = set.rings().first().map_or(Mag::INFINITY, |ring| ring.distance.lower());
    reach(basis, &[index]).min(ring * Mag::new(RING_SHARE))
}

/// A point well within `reach` of the centre on the line to `towards`, or `towards` itself if it is
/// that near. For an irrational centre it may be off that line by up to `2^-bits` of `reach`.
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

/// A point in about the direction of `towards`, at which the first terms of these branches single
/// out their sheets.
pub(crate) fn within_reach(
    basis: &Basis,
    branches: &[usize],
    towards: &Gaussian,
    budget: &Budget,
) -> Result<Gaussian> {
    on_the_way(basis.centre(), reach(basis, branches), towards, 64, budget)
}

/// Has the checker prove the sheet that [`Basis::sheet_at`] gives for the same arguments. `place`
/// is the centre of `basis`.
pub(crate) fn anchor<'a>(
    locus: &'a Locus,
    place: Place,
    basis: &Basis,
    index: usize,
    start: &Gaussian,
    turns: i64,
    budget: &Budget,
) -> Result<Anchor<'a>> {
    let head = head(basis, index, start, turns, budget)?;
    with_enough_bits(&head, budget, |head| Anchor::new(locus, place, head))
}

/// The claim that [`anchor`] submits to the checker.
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

/// Runs the checker's `test` on a head, at increasing precision until rounding no longer defeats it.
pub(crate) fn with_enough_bits<'a>(
    head: &Head,
    budget: &Budget,
    test: impl Fn(Head) -> std::result::Result<Anchor<'a>, Rejection>,
) -> Result<Anchor<'a>> {
    budget.climb(head.bits, "which sheet a series belongs to", |bits| {
        let mut head = head.clone();
        head.bits = bits;
        match test(head) {
            Err(Rejection::Rounding) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    })
}
