//! From isolating discs to a [`SingularSet`]: neighbours, then rings.

use crate::factors::Factorisation;
use crate::ties::{Member, Ties};
use crate::{Point, Ring, SingularSet};
use mpcore::rug::Float;
use mpcore::rug::float::{OrdFloat, Round};
use mpcore::{Ball, Budget, Centre, Cloud, Curve, Error, Isolation, Mag, Result};
use rayon::prelude::*;
use std::cmp::Ordering;
use std::ops::ControlFlow::{Break, Continue};

/// Tuning only: the precision at which the centre is first looked for among the roots.
const CENTRE_BITS: u32 = 64;

/// The promise of [`Point::room`] depends on this: the certain bits of an offset from the centre.
const OFFSET_BITS: u32 = 24;

/// Proofs depend on this: every disc's radius is below `2^-DISC_BITS` of its point's separation.
const DISC_BITS: i64 = 20;

/// Proofs depend on this: such radii and the error of the gaps take less than `2^-MARGIN_BITS` from
/// any distance.
const MARGIN_BITS: i64 = 16;

/// Tuning only: the precision from which discs are narrowed and distances compared.
const FIRST_BITS: u32 = 32;

/// Tuning only: the factor by which the precision rises while distances agree.
const PRECISION_GROWTH: u32 = 3;

/// Tuning only: the bits that the ends of a ball have beyond those of its midpoint.
const END_BITS: u32 = 63;

/// Tuning only: the fewest points that are worth a thread.
const POINTS_PER_TASK: usize = 32;

/// `isolations[k]` is of factor `k`.
pub(crate) fn arrange(
    curve: &Curve,
    centre: &Centre,
    exact: Factorisation,
    isolations: Vec<Isolation>,
    budget: &Budget,
) -> Result<SingularSet> {
    let _span = tracing::debug_span!("rings").entered();
    let Factorisation { factors, centre_order, centre_factor } = exact;
    let mut set = SingularSet {
        curve: curve.clone(),
        centre: centre.clone(),
        centre_order,
        factors,
        points: vec![],
        rings: vec![],
        isolations: None,
    };
    for (factor, isolation) in isolations.iter().enumerate() {
        for disc in isolation.discs() {
            let disc = disc.clone();
            let place = set.points.len();
            set.points.push(Point { disc, factor, ring: 0, nearest: None, room: Mag::ZERO, place });
        }
    }
    if let Some(factor) = centre_factor {
        remove_centre(&mut set, factor, budget)?;
    }
    set.isolations = Some(isolations);
    let offsets = find_neighbours(&mut set, budget)?;
    let members =
        offsets.into_iter().enumerate().map(|(index, offset)| Member::new(index, offset)).collect();
    let mut rings = Vec::new();
    separate(&mut Ties::new(&set, budget), members, FIRST_BITS, &mut rings)?;
    number_by_ring(&mut set, rings);
    Ok(set)
}

/// Removes an irrational centre, which is a root of `factor`, from the points.
fn remove_centre(set: &mut SingularSet, factor: usize, budget: &Budget) -> Result<()> {
    let place = budget.climb(CENTRE_BITS, "which singular point is the centre", |bits| {
        let centre = set.centre.approximate(bits, budget)?;
        let is_near = |point: &&Point| point.factor == factor && point.disc.overlaps(&centre);
        let mut near = set.points.iter().filter(is_near);
        Ok(near.next().filter(|_| near.next().is_none()).map(|point| point.place))
    })?;
    set.points.remove(place);
    Ok(())
}

/// Records the rings, and puts the points in their order.
fn number_by_ring(set: &mut SingularSet, rings: Vec<(Vec<Member>, Tie)>) {
    let mut order = Vec::new();
    for (number, (mut members, tie)) in (1..).zip(rings) {
        sort_by_parts(&mut members);
        let distance = members
            .iter()
            .fold(members[0].distance.clone(), |hull, member| hull.hull(&member.distance));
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

/// Shrinks each disc until it is small beside its separation, and returns the offsets from the
/// centre. A pass costs O(points²) operations on doubles.
fn find_neighbours(set: &mut SingularSet, budget: &Budget) -> Result<Vec<Ball>> {
    let factors = &set.factors;
    let centre = &set.centre;
    let from_centre = |point: &Point| {
        centre.root_offset(&factors[point.factor].polynomial, &point.disc, OFFSET_BITS, budget)
    };
    let offsets: Vec<Ball> = set
        .points
        .par_iter()
        .with_min_len(POINTS_PER_TASK)
        .map(from_centre)
        .collect::<Result<_>>()?;
    let what = "the distances between singular points";
    loop {
        budget.check(what)?;
        let nearest =
            Cloud::new(set.points.iter().map(|point| point.disc.clone()).collect()).nearest();
        let mut settled = true;
        for ((point, nearest), offset) in set.points.iter_mut().zip(nearest).zip(&offsets) {
            let nearest = nearest.filter(|&(_, gap)| gap < offset.lower());
            let gap = nearest.map_or(offset.lower(), |(_, gap)| gap);
            point.nearest = nearest.map(|(other, _)| other);
            point.room = gap.sub_down(gap.shift(-MARGIN_BITS));
            if point.disc.rad() >= point.room.shift(-DISC_BITS) && !point.disc.rad().is_zero() {
                let bits =
                    budget.raise(point.disc.accuracy().max(FIRST_BITS.into()) as u32, what)?;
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

/// Sorts by `key` and cuts wherever no real ball before the cut overlaps one after it.
fn runs(members: Vec<Member>, key: impl Fn(&Member) -> Ball) -> Vec<Vec<Member>> {
    let with_ends = |member: Member| (ends(&key(&member)), member);
    let mut members: Vec<_> = members.into_iter().map(with_ends).collect();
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

/// The ends of a real ball, rounded outward.
fn ends(x: &Ball) -> (OrdFloat, OrdFloat) {
    let rad = x.rad().to_float();
    let bits = x.bits() + END_BITS;
    let low = Float::with_val_round(bits, x.re() - &rad, Round::Down).0;
    let high = Float::with_val_round(bits, x.re() + &rad, Round::Up).0;
    // The order of `OrdFloat` tells -0 from 0.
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

/// Why some points count as one ring.
#[derive(PartialEq)]
enum Tie {
    Proved,
    Unproved,
    OutOfBudget,
}

/// Appends the rings of `members`, whose offsets have about `bits` bits, from the nearest out.
fn separate(
    ties: &mut Ties,
    members: Vec<Member>,
    bits: u32,
    rings: &mut Vec<(Vec<Member>, Tie)>,
) -> Result<()> {
    let set = ties.set;
    let budget = ties.budget;
    for run in runs(members, |member| member.distance.clone()) {
        let mut examine = || {
            if run.len() == 1 || ties.all_equal(&run, bits)? {
                return Ok(Break(Tie::Proved));
            }
            if bits >= ties.decisive_bits(&run).unwrap_or(0).max(ties.precision_limit(&run)) {
                return Ok(Break(Tie::Unproved));
            }
            let finer = |member: &Member| {
                budget.check("which singular points share a ring")?;
                Ok(Member::new(
                    member.index,
                    set.offset(member.index, PRECISION_GROWTH * bits, budget)?,
                ))
            };
            Ok(Continue(run.iter().map(finer).collect::<Result<_>>()?))
        };
        match examine() {
            Ok(Break(tie)) => rings.push((run, tie)),
            Ok(Continue(finer)) => separate(ties, finer, PRECISION_GROWTH * bits, rings)?,
            Err(Error::Undecided(..)) => rings.push((run, Tie::OutOfBudget)),
            Err(other) => return Err(other),
        }
    }
    Ok(())
}
