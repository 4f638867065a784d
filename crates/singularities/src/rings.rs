//! Builds a [`SingularSet`] from isolating discs, by finding the neighbours and then the rings.

use crate::ties::{Member, Ties};
use crate::{Point, Ring, SingularSet, tuning};
use mpcore::rug::Float;
use mpcore::rug::float::{OrdFloat, Round};
use mpcore::{Ball, Budget, Cloud, Error, Isolation, Mag, Result};
use rayon::prelude::*;
use std::cmp::Ordering;
use std::ops::ControlFlow::{Break, Continue};

/// The correct bits of a point's offset from the centre. The accuracy that [`Point::room`]
/// guarantees depends on this.
const OFFSET_BITS: u32 = 24;

/// The radius of every disc is less than `2^-DISC_BITS` times its point's separation. Proofs depend
/// on this.
const DISC_BITS: i64 = 20;

/// Those radii and the rounding errors of the gaps change any distance by a relative amount of less
/// than `2^-MARGIN_BITS`. Proofs depend on this.
const MARGIN_BITS: i64 = 16;

/// Completes a set that has only its factors. `roots[k]` belongs to factor `k`.
pub(crate) fn arrange(
    mut set: SingularSet,
    roots: Vec<Isolation>,
    budget: &Budget,
) -> Result<SingularSet> {
    let _span = tracing::debug_span!("rings").entered();
    for (factor, isolation) in roots.iter().enumerate() {
        for disc in isolation.discs() {
            let disc = disc.clone();
            let place = set.points.len();
            set.points.push(Point { disc, factor, ring: 0, nearest: None, room: Mag::ZERO, place });
        }
    }
    if let Some(factor) = set.centre_factor {
        remove_centre(&mut set, factor, budget)?;
    }
    set.isolations = Some(roots);
    let offsets = find_neighbours(&mut set, budget)?;
    let members = (0..).zip(offsets).map(|(index, offset)| Member::new(index, offset)).collect();
    let rings = separate(&mut Ties::new(&set, budget), members, tuning::FIRST_RING_BITS)?;
    number_by_ring(&mut set, rings);
    Ok(set)
}

/// Removes an irrational centre, which is a root of `factor`, from the points.
fn remove_centre(set: &mut SingularSet, factor: usize, budget: &Budget) -> Result<()> {
    let find = |bits| {
        let centre = set.centre.approximate(bits, budget)?;
        let is_near = |point: &&Point| point.factor == factor && point.disc.overlaps(&centre);
        Ok(mpcore::only(set.points.iter().filter(is_near)).map(|point| point.place))
    };
    let place = budget.climb(tuning::CENTRE_BITS, "which singular point is the centre", find)?;
    set.points.remove(place);
    Ok(())
}

/// Records the rings, and sorts the points by ring.
fn number_by_ring(set: &mut SingularSet, rings: Vec<(Vec<Member>, Tie)>) {
    let mut order = Vec::new();
    for (number, (mut members, tie)) in (1..).zip(rings) {
        sort_by_parts(&mut members);
        let distances = members.iter().map(|member| &member.distance);
        let distance = distances.fold(members[0].distance.clone(), |hull, x| hull.hull(x));
        let agree_to_digits = (tie != Tie::Proved)
            .then(|| (distance.accuracy().clamp(0, distance.bits().into()) * 3 / 10) as u32);
        set.rings.push(Ring {
            points: order.len()..order.len() + members.len(),
            distance,
            agree_to_digits,
            undecided: tie == Tie::OutOfBudget,
        });
        order.extend(members.iter().map(|member| (member.index, number)));
    }
    let mut place = vec![0; order.len()];
    order.iter().enumerate().for_each(|(new, &(old, _))| place[old] = new);
    let renumber = |&(old, ring): &(usize, usize)| {
        let point: &Point = &set.points[old];
        Point { ring, nearest: point.nearest.map(|other| place[other]), ..point.clone() }
    };
    set.points = order.iter().map(renumber).collect();
}

/// Refines each disc until it is small compared with its point's separation, and returns the
/// offsets from the centre. Each pass costs O(points²) operations on doubles.
fn find_neighbours(set: &mut SingularSet, budget: &Budget) -> Result<Vec<Ball>> {
    let (factors, centre) = (&set.factors, &set.centre);
    let from_centre = |point: &Point| {
        centre.root_offset(&factors[point.factor].polynomial, &point.disc, OFFSET_BITS, budget)
    };
    let points = set.points.par_iter().with_min_len(tuning::POINTS_PER_TASK);
    let offsets: Vec<Ball> = points.map(from_centre).collect::<Result<_>>()?;
    let what = "the distances between singular points";
    loop {
        budget.check(what)?;
        let nearest = Cloud::new(set.discs()).nearest();
        let mut settled = true;
        for ((point, nearest), offset) in set.points.iter_mut().zip(nearest).zip(&offsets) {
            let nearest = nearest.filter(|&(_, gap)| gap < offset.lower());
            let gap = nearest.map_or(offset.lower(), |(_, gap)| gap);
            point.nearest = nearest.map(|(other, _)| other);
            point.room = gap.sub_down(gap.shift(-MARGIN_BITS));
            if point.disc.rad() >= point.room.shift(-DISC_BITS) && !point.disc.rad().is_zero() {
                let known = point.disc.accuracy().max(tuning::FIRST_RING_BITS.into());
                let bits = budget.raise(known as u32, what)?;
                point.disc =
                    factors[point.factor].polynomial.narrow_root(&point.disc, bits, budget)?;
                settled = false;
            }
        }
        if settled {
            return Ok(offsets);
        }
    }
}

/// Sorts the members by the real ball `key`, and splits them into runs wherever no ball before the
/// split overlaps one after it.
fn runs(members: Vec<Member>, key: impl Fn(&Member) -> Ball) -> Vec<Vec<Member>> {
    let with_endpoints = |member: Member| (endpoints(&key(&member)), member);
    let mut members: Vec<_> = members.into_iter().map(with_endpoints).collect();
    members.sort_by(|((a, _), _), ((b, _), _)| a.cmp(b));
    let mut runs = Vec::<Vec<Member>>::new();
    let mut highest = None;
    for ((low, high), member) in members {
        let (low, high) = (Some(low), Some(high));
        match runs.last_mut() {
            Some(run) if low <= highest => run.push(member),
            _ => runs.push(vec![member]),
        }
        highest = highest.max(high);
    }
    runs
}

/// The endpoints of a real ball, rounded outward.
fn endpoints(x: &Ball) -> (OrdFloat, OrdFloat) {
    let rad = x.rad().to_float();
    let bits = x.bits() + tuning::ENDPOINT_GUARD_BITS;
    let low = Float::with_val_round(bits, x.re() - &rad, Round::Down).0;
    let high = Float::with_val_round(bits, x.re() + &rad, Round::Up).0;
    // The order of `OrdFloat` distinguishes -0 from 0.
    let unsigned = |end: Float| if end.is_zero() { end.abs() } else { end };
    (unsigned(low).into(), unsigned(high).into())
}

/// Sorts by real part, and by imaginary part where the real parts may be equal.
fn sort_by_parts(members: &mut Vec<Member>) {
    for mut run in runs(std::mem::take(members), |member| member.offset.real_part()) {
        run.sort_by(|a, b| a.offset.im().partial_cmp(b.offset.im()).unwrap_or(Ordering::Equal));
        members.extend(run);
    }
}

/// The reason why several points count as one ring.
#[derive(PartialEq)]
enum Tie {
    Proved,
    Unproved,
    OutOfBudget,
}

/// Splits `members` into rings, in order of increasing distance. The members' offsets have about
/// `bits` correct bits.
fn separate(ties: &mut Ties, members: Vec<Member>, bits: u32) -> Result<Vec<(Vec<Member>, Tie)>> {
    let Ties { set, budget, .. } = *ties;
    let next_bits = tuning::RING_PRECISION_GROWTH * bits;
    let mut rings = Vec::new();
    for run in runs(members, |member| member.distance.clone()) {
        let mut examine = || {
            if run.len() == 1 || ties.all_equal(&run, bits)? {
                return Ok(Break(Tie::Proved));
            }
            if bits >= ties.liouville_bits(&run).unwrap_or(0).max(ties.precision_limit(&run)) {
                return Ok(Break(Tie::Unproved));
            }
            let finer = |member: &Member| {
                budget.check("which singular points share a ring")?;
                Ok(Member::new(member.index, set.offset(member.index, next_bits, budget)?))
            };
            Ok(Continue(run.iter().map(finer).collect::<Result<_>>()?))
        };
        match examine() {
            Ok(Break(tie)) => rings.push((run, tie)),
            Ok(Continue(finer)) => rings.extend(separate(ties, finer, next_bits)?),
            Err(Error::Undecided(..)) => rings.push((run, Tie::OutOfBudget)),
            Err(other) => return Err(other),
        }
    }
    Ok(rings)
}
