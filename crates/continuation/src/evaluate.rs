//! The value of a branch at a point, by continuation along a path that the user chooses.

use crate::Kind;
use crate::labels::{on_the_way, reach};
use crate::landing::Carrier;
use crate::local::Local;
use crate::route::power_below;
use branch_ode::Prover;
use mpcore::{Ball, Budget, Cause, Centre, Error, Gaussian, Mag, Result, bits_for};
use newton_polygon::{Basis, Exactness, SeriesOptions, expand};
use singularities::SingularSet;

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
    let end = if *set.centre() == Centre::Infinity {
        first.inv().ok_or_else(no_line)?
    } else {
        first.clone()
    };
    let (reach, mut bits) = (reach(basis, &[index]), 256 + 4 * (end.bits() + set.curve().bits()));
    if let Centre::Root(root) = set.centre() {
        // The start has to be on the same side of the principal root's cut as the first leg.
        let offset = set.centre().offset(&end, bits, budget)?;
        if *offset.re() < 0 && !(end.is_real() && root.is_real(budget)?) {
            let side = offset.imaginary_part().lower();
            if side.is_zero() {
                return Err(Error::Undecided(
                    "on which side of the cut the path leaves the centre".into(),
                    Cause::Precision,
                ));
            }
            bits += (offset.upper().exponent() - side.exponent()) as u32;
        }
    }
    let (start, blur) = on_the_way(set.centre(), reach, &end, bits, budget)?;
    let mut state = Value {
        value: basis.sheet_at(index, &start, turns, budget)?,
        proved: basis.is_proved(),
        passed: vec![],
    };
    let last = |leg: usize| (leg + 1 == path.len()).then_some(digits);
    Leg { reach, blur, ..Leg::new(set, &start, &end, budget) }.follow(&mut state, last(0))?;
    if path.len() > 1 {
        // Seen from a regular point, every singular point is in the set, the first centre too.
        let all = singularities::locate(set.curve(), &Centre::Point(first.clone()), budget)?;
        if all.centre_order() > 0 {
            return Err(corner(first));
        }
        for (k, ends) in path.windows(2).enumerate() {
            Leg::new(&all, &ends[0], &ends[1], budget).follow(&mut state, last(k + 1))?;
        }
    }
    Ok(state)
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

/// A straight line in the plane of `set`.
struct Leg<'a> {
    set: &'a SingularSet,
    carrier: Carrier<'a>,
    from: &'a Gaussian,
    to: &'a Gaussian,
    /// The sheet is known to be regular within this distance of the centre.
    reach: Mag,
    /// How far `from` may be off the line that is meant.
    blur: Mag,
}

/// A singular point that cannot be told from the line.
struct Hit {
    index: usize,
    disc: Ball,
    /// How far along the line it is, from 0 to 1.
    share: Ball,
}

impl<'a> Leg<'a> {
    fn new(set: &'a SingularSet, from: &'a Gaussian, to: &'a Gaussian, budget: &'a Budget) -> Self {
        Self {
            set,
            carrier: Carrier::new(set, &Prover, budget),
            from,
            to,
            reach: Mag::ZERO,
            blur: Mag::ZERO,
        }
    }

    fn point(&self, share: &Gaussian) -> Gaussian {
        self.from + &(&(self.to - self.from) * share)
    }

    /// The points on the line, in order, and the point at its end.
    fn hits(&self) -> Result<(Vec<Hit>, Option<usize>)> {
        let (budget, mut hits, mut at_end) = (self.carrier.budget, Vec::new(), None);
        let enough = 256 + 4 * (self.from.bits() + self.to.bits() + self.set.curve().bits());
        for (index, point) in self.set.points().iter().enumerate() {
            if self.from == self.to
                || self.set.rings()[point.ring - 1].distance.upper() < self.reach
            {
                continue;
            }
            let near_end = (&point.disc - &Ball::exact(self.to, point.disc.bits() + enough))
                .upper()
                < point.room.shift(-2);
            if near_end && self.set.factors()[point.factor].polynomial.eval(self.to).is_zero() {
                at_end = Some(index);
                continue;
            }
            let (mut disc, mut bits) = (point.disc.clone(), 64);
            loop {
                let working = disc.bits() + bits;
                let blurred = |x: &Gaussian| Ball::exact(x, working).widen(self.blur);
                let share = &(&disc - &blurred(self.from)) / &blurred(&(self.to - self.from));
                let rest = &Ball::integer(1, 2) - &share;
                let outside = |x: &Ball| *x.re() < 0 && !x.real_part().may_be_zero();
                if !share.imaginary_part().may_be_zero() || outside(&share) || outside(&rest) {
                    break;
                }
                if bits >= enough && share.accuracy() > 32 && rest.accuracy() > 32 {
                    hits.push(Hit { index, disc, share });
                    break;
                }
                bits = budget.raise(bits, "whether a singular point lies on the path")?;
                disc = self.set.refine(index, bits, budget)?;
            }
        }
        hits.sort_by(|a, b| a.share.re().total_cmp(b.share.re()));
        Ok((hits, at_end))
    }

    /// Carries the sheet along the line; on the last leg, to these digits.
    fn follow(&self, state: &mut Value, digits: Option<u32>) -> Result<()> {
        let ((hits, at_end), mut route) = (self.hits()?, vec![self.from.clone()]);
        let (length, budget) =
            (Ball::exact(&(self.to - self.from), 64).upper(), self.carrier.budget);
        for Hit { index, disc, share } in hits {
            let clear = (self.set.points()[index].room / length)
                .min(share.lower())
                .min((&Ball::integer(1, 2) - &share).lower());
            let (middle, step) = (share.to_gaussian().re, power_below(clear.shift(-2)));
            let port = self.point(&Gaussian::real(middle.clone() - &step));
            route.push(port.clone());
            state.value = self.carrier.carry(&route, &state.value)?;
            let named = self.set.measure(index, 64, budget)?.0;
            if self.carrier.land(self.set, index, &disc, &port, &state.value)?
                == Some(Kind::BranchPoint)
            {
                return Err(Error::Invalid(format!(
                    "the path runs through the branch point {named:.15}, so the value depends on the side: give a path that goes around it"
                )));
            }
            state.passed.push(named);
            route = vec![
                port,
                self.point(&Gaussian::new(&middle, &step)),
                self.point(&Gaussian::real(middle + step)),
            ];
        }
        let Some(index) = at_end else {
            route.push(self.to.clone());
            state.value = self.carrier.carry(&route, &state.value)?;
            if let Some(digits) = digits {
                state.value =
                    self.carrier.surface.refine(self.to, &state.value, bits_for(digits), budget)?;
            }
            return Ok(());
        };
        let named = if *self.set.centre() == Centre::Infinity {
            self.to.inv().unwrap_or_default()
        } else {
            self.to.clone()
        };
        let digits = digits.ok_or_else(|| corner(&named))?;
        let back = power_below((self.set.points()[index].room / length).min(Mag::ONE).shift(-2));
        let port = self.point(&Gaussian::real(1 - back));
        route.push(port.clone());
        let basis = expand(self.carrier.surface.curve(), &Centre::Point(self.to.clone()), budget)?;
        let all = Vec::from_iter(0..basis.branches().len());
        let local = Local::new(&self.carrier, basis, &all, &port)?;
        let arrived =
            local.identify(&self.carrier, &port, &self.carrier.carry(&route, &state.value)?)?;
        let (branch, _) = arrived.ok_or_else(|| {
            Error::Inconsistent("a sheet is on no branch of a local basis".into())
        })?;
        state.value = limit(&local.basis, branch, digits, &named.to_string(), budget)?;
        Ok(())
    }
}
