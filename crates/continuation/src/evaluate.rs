//! The value of a branch at a point, by continuation along a path that the user chooses.

use crate::anchors::{anchor, locus, on_the_way, reach_inside};
use crate::carrier::{Carrier, end};
use crate::landing::moves;
use crate::local::Local;
use crate::route::power_below;
use certificate::{Germ, Locus, Piece, Place};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result, bits_for};
use newton_polygon::{Basis, Exactness, SeriesOptions};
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
    /// The singular points on the path that it went around. The sheet is single-valued there, so
    /// the side makes no difference.
    pub passed: Vec<Ball>,
}

/// The value, to `digits`, of branch `index` continued from the centre along straight lines through
/// the points of `path`, in the user's `z` plane.
///
/// It leaves the centre on the sheet where `t` is `exp(2*pi*I*turns/cycle)` times the principal root
/// of the local variable. The path may end at a branch point; one that runs through a point where
/// this sheet ramifies, or ends at its pole, is refused with that point named.
///
/// ```
/// use continuation::{mpcore::Gaussian, *};
/// let (curve, centre, budget) = ("(1-z)*w^2 - z".parse()?, Centre::default(), Budget::default());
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
    let mut path = path.to_vec();
    path.dedup();
    if path.first().is_some_and(|first| *set.centre() == Centre::Point(first.clone())) {
        path.remove(0);
    }
    let Some(first) = path.first() else {
        return Ok(Value {
            value: limit(basis, index, digits, "the centre", budget)?,
            proved: basis.is_proved(),
            passed: vec![],
        });
    };
    let no_line = || {
        Error::Invalid(
            "no one straight line leads from infinity to 0: give a point on the way".into(),
        )
    };
    let at_infinity = *set.centre() == Centre::Infinity;
    let target = if at_infinity { first.inv().ok_or_else(no_line)? } else { first.clone() };
    let (near, numbers) = locus(set, budget)?;
    let bits = depth(set, &[&target]);
    let start = on_the_way(set.centre(), reach_inside(set, basis, index), &target, bits, budget)?;
    let own_turns = turns + extra_turns(basis, index, &start, &target, budget)?;
    let anchor = anchor(&near, Place::Centre, basis, index, &start, own_turns, budget)?;
    let germ = Germ::leave(&anchor, &target, turns, bits)?;

    let mut traveller =
        Traveller { sheet: basis.sheet_at(index, &start, own_turns, budget)?, passed: Vec::new() };
    let carrier = Carrier::new(near.surface(), None, budget);
    let (from, to, margin) = (&start, &target, germ.margin());
    let line = Line { set, locus: &near, numbers: &numbers, carrier: &carrier, from, to, margin };
    let value = if path.len() == 1 {
        line.finish(germ, &mut traveller, digits)?
    } else {
        go_on(line.pass(germ, &mut traveller)?, set, &path, &mut traveller, digits, budget)?
    };
    Ok(Value { value, proved: basis.is_proved(), passed: traveller.passed })
}

/// The value at the end of `path`, for a germ at its first point.
fn go_on(
    germ: Germ,
    set: &SingularSet,
    path: &[Gaussian],
    traveller: &mut Traveller,
    digits: u32,
    budget: &Budget,
) -> Result<Ball> {
    // Seen from a regular point, every singular point is in the set, the first centre too.
    let set = &singularities::locate(set.curve(), &Centre::Point(path[0].clone()), budget)?;
    if set.centre_order() > 0 {
        return Err(corner(&path[0]));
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
        germ = line(k).pass(germ, traveller)?.turn(locus, &path[k + 1])?;
    }
    line(last).finish(germ, traveller, digits)
}

/// The bits to which a singular point has to agree with a line through these points to count as on it.
fn depth(set: &SingularSet, points: &[&Gaussian]) -> u32 {
    256 + 4 * (points.iter().map(|z| z.bits()).sum::<u32>() + set.curve().bits())
}

/// The turns by which the principal root at `start` is behind that of the line to `target`. They
/// differ if `start`, which is a hair off that line, lies across the cut from it.
fn extra_turns(
    basis: &Basis,
    index: usize,
    start: &Gaussian,
    target: &Gaussian,
    budget: &Budget,
) -> Result<i64> {
    let cycle = basis.branch(index)?.cycle;
    let angle =
        |z| Ok::<_, Error>(basis.centre().offset(z, 32, budget)?.root(cycle).to_wide().arg());
    Ok(((angle(target)? - angle(start)?) * f64::from(cycle) / TAU).round() as i64)
}

fn corner(at: &Gaussian) -> Error {
    Error::Invalid(format!("the path turns at the singular point {at}: move that corner"))
}

/// The value of a branch at its own centre.
fn limit(basis: &Basis, index: usize, digits: u32, place: &str, budget: &Budget) -> Result<Ball> {
    match basis.branch(index)?.leading_exponent().cmp0() {
        std::cmp::Ordering::Less => {
            Err(Error::Invalid(format!("the branch has a pole at {place}")))
        }
        std::cmp::Ordering::Greater => Ok(Ball::zero(53)),
        std::cmp::Ordering::Equal => {
            let options =
                SeriesOptions::new(1).with_digits(digits).with_exactness(Exactness::Never);
            Ok(basis.series(&[index], &options, budget)?[0].coefficients[0].clone())
        }
    }
}

/// The sheet as the search knows it, and the singular points that it has gone around.
struct Traveller {
    sheet: Ball,
    passed: Vec<Ball>,
}

/// A straight line in the plane of `set`.
struct Line<'a> {
    set: &'a SingularSet,
    locus: &'a Locus,
    /// The number in `locus` of each point of `set`.
    numbers: &'a [usize],
    carrier: &'a Carrier<'a>,
    from: &'a Gaussian,
    to: &'a Gaussian,
    /// How far `from` may be off the line that is meant.
    margin: Mag,
}

/// A singular point that cannot be told from the line.
struct Hit {
    index: usize,
    disc: Ball,
    /// How far along the line it is, from 0 to 1.
    share: Ball,
}

impl Line<'_> {
    fn point(&self, share: &Gaussian) -> Gaussian {
        self.from + &(&(self.to - self.from) * share)
    }

    fn length(&self) -> Mag {
        Ball::exact(&(self.to - self.from), 64).upper()
    }

    /// The end, in the user's plane.
    fn named_end(&self) -> Gaussian {
        let at_infinity = *self.set.centre() == Centre::Infinity;
        if at_infinity { self.to.inv().unwrap_or_default() } else { self.to.clone() }
    }

    /// The singular point at the end, if there is one.
    fn singular_end(&self) -> Option<usize> {
        let bits = depth(self.set, &[self.from, self.to]);
        self.set.points().iter().position(|point| {
            point.disc.farthest(&Ball::exact(self.to, point.disc.bits() + bits))
                < point.room.shift(-2)
                && self.set.factors()[point.factor].polynomial.eval(self.to).is_zero()
        })
    }

    /// Point `index`, if it is on the line.
    fn hit(&self, index: usize) -> Result<Option<Hit>> {
        let budget = self.carrier.budget;
        let enough = depth(self.set, &[self.from, self.to]);
        let (mut disc, mut bits) = (self.set.points()[index].disc.clone(), 64);
        loop {
            let blurred =
                |x: &Gaussian| Ball::exact(x, disc.bits() + bits).widen(self.margin.shift(2));
            let share = &(&disc - &blurred(self.from)) / &blurred(&(self.to - self.from));
            let rest = &Ball::integer(1, 2) - &share;
            let outside = |x: &Ball| *x.re() < 0 && !x.real_part().may_be_zero();
            if !share.imaginary_part().may_be_zero() || outside(&share) || outside(&rest) {
                return Ok(None);
            }
            if bits >= enough && share.accuracy() > 32 && rest.accuracy() > 32 {
                return Ok(Some(Hit { index, disc, share }));
            }
            bits = budget.raise(bits, "whether a singular point lies on the path")?;
            disc = self.set.refine(index, bits, budget)?;
        }
    }

    /// The pieces from the start to `stop`, which lies past every point on the line but its end.
    fn pieces(
        &self,
        stop: &Gaussian,
        at_end: Option<usize>,
        traveller: &mut Traveller,
    ) -> Result<Vec<Piece>> {
        let others =
            (0..self.set.points().len()).filter(|&k| self.from != self.to && Some(k) != at_end);
        let mut hits: Vec<Hit> =
            others.filter_map(|k| self.hit(k).transpose()).collect::<Result<_>>()?;
        hits.sort_by(|a, b| a.share.re().total_cmp(b.share.re()));
        let mut pieces = Vec::new();
        let mut here = self.from.clone();
        for hit in hits {
            let clear = (self.set.points()[hit.index].room / self.length())
                .min(hit.share.lower())
                .min((&Ball::integer(1, 2) - &hit.share).lower());
            let (middle, step) = (hit.share.to_gaussian().re, power_below(clear.shift(-2)));
            let past = [
                self.point(&Gaussian::real(middle.clone() - &step)),
                self.point(&Gaussian::new(&middle, &step)),
                self.point(&Gaussian::real(middle + step)),
            ];
            pieces.push(self.straight(&here, &past[0], traveller)?);
            pieces.push(self.detour(&hit, &past, traveller)?);
            [.., here] = past;
        }
        pieces.push(self.straight(&here, stop, traveller)?);
        Ok(pieces)
    }

    fn straight(&self, from: &Gaussian, to: &Gaussian, traveller: &mut Traveller) -> Result<Piece> {
        let steps =
            self.carrier.prove(&[from.clone(), to.clone()], self.margin, &traveller.sheet)?;
        traveller.sheet = end(&steps).clone();
        Ok(Piece::Straight(steps))
    }

    fn detour(&self, hit: &Hit, route: &[Gaussian], traveller: &mut Traveller) -> Result<Piece> {
        let named = self.set.measure(hit.index, 64, self.carrier.budget)?.0;
        let around = self.carrier.encircle(&hit.disc, &route[0], &traveller.sheet)?;
        if moves(&around) {
            return Err(Error::Invalid(format!(
                "the path runs through the branch point {named:.15}, so the value depends on the side: give a path that goes around it"
            )));
        }
        let past = self.carrier.carry(route, &traveller.sheet)?;
        traveller.sheet = end(&past).clone();
        traveller.passed.push(named);
        Ok(Piece::Detour { point: self.numbers[hit.index], around, past })
    }

    /// The germ at the end of a line that another follows.
    fn pass<'g>(&self, germ: Germ<'g>, traveller: &mut Traveller) -> Result<Germ<'g>> {
        if self.singular_end().is_some() {
            return Err(corner(&self.named_end()));
        }
        Ok(germ.follow(&self.pieces(self.to, None, traveller)?)?)
    }

    /// The value at the end of the last line.
    fn finish(&self, germ: Germ, traveller: &mut Traveller, digits: u32) -> Result<Ball> {
        let budget = self.carrier.budget;
        let Some(index) = self.singular_end() else {
            let germ = self.pass(germ, traveller)?;
            return self.carrier.surface.refine(self.to, germ.value()?, bits_for(digits), budget);
        };
        let room = self.set.points()[index].room;
        let back = power_below((room / self.length()).min(Mag::ONE).shift(-2));
        let port = self.point(&Gaussian::real(1 - back));
        let centre = Centre::Point(self.to.clone());
        let local = Local::new(self.locus, self.numbers[index], &centre, &port, budget)?;
        let germ = germ.follow(&self.pieces(&local.z, Some(index), traveller)?)?;
        let (branch, anchor) = local.identify(&traveller.sheet, budget)?;
        germ.arrive(&anchor)?;
        limit(&local.basis, branch, digits, &self.named_end().to_string(), budget)
    }
}
