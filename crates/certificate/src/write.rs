//! Writes arguments as a [`Certificate`]. Nothing here is trusted, because the result is only data.

use crate::anchor::Origin;
use crate::file::{self, Branch, Divisor, Factor, Leg, Limit, Method, Route, Tube};
use crate::local::{Cover, Junction, Patch, Plane, check_cover};
use crate::locus::Location;
use crate::radius::check_on_own_curve;
use crate::tuning::{
    APART_BITS, GUARD_BITS, LEAST_DIGITS, LOWER_BOUND_DIGITS, LOWER_BOUND_SHARE, MOST_DIGITS,
    WRITTEN_BITS,
};
use crate::{Argument, Certificate, Claim, Locus, Path, Place, Rejection, Result, Verdict, Visit};
use branch_ode::Step;
use mpcore::rug::Float;
use mpcore::rug::float::Round;
use mpcore::{Algebraic, Ball, Centre, Cloud, Gaussian, Isolation, Mag, bits_for};

impl Certificate {
    /// Checks each argument, and records it under its label together with the radius that it
    /// proves, to `digits`.
    pub fn new(locus: &Locus, arguments: &[(String, &Argument)], digits: u32) -> Result<Self> {
        Argument::check_common_locus(&Vec::from_iter(arguments.iter().map(|own| own.1)), locus)?;
        let branch = |(label, argument): &(String, &Argument)| {
            let own = check_on_own_curve(argument)?;
            let is_kept = |visit: &&Visit| {
                own.is_complete() || own.limits().iter().all(|limit| limit.0 != visit.point)
            };
            let visits = argument.visits.iter().filter(is_kept).cloned().collect();
            let verdict = own.lifted(&argument.anchor)?;
            let radius = claim(locus, &verdict, digits)?;
            let limits = if verdict.is_complete() { verdict.limits() } else { &[] };
            Ok(Branch {
                label: label.clone(),
                radius,
                limited_by: limits.iter().map(|&(point, kind)| Limit { point, kind }).collect(),
                head: argument.anchor.original_head().clone(),
                sheets: argument.sheets.clone(),
                visits,
                paths: argument.paths.iter().map(route).collect(),
            })
        };
        let origins = Vec::from_iter(arguments.iter().flat_map(|own| &own.1.anchor.origin));
        let divisors = origins.first().map_or(&[][..], |origin| origin.divisors);
        Ok(Self {
            curve: locus.curve.clone(),
            centre: divisors
                .iter()
                .chain([locus])
                .try_fold(locus.centre.clone(), reduced_centre)?,
            branches: arguments.iter().map(branch).collect::<Result<_>>()?,
            factors: factors(locus)?,
            method: method(&origins)?,
            is_tagged: true,
        })
    }

    /// Checks each cover, and records it under its label together with the radius that it proves,
    /// to `digits`.
    pub fn of_covers(plane: &Plane, covers: &[(String, &Cover)], digits: u32) -> Result<Self> {
        let branch = |(label, cover): &(String, &Cover)| {
            if !std::ptr::eq(cover.core.plane, plane) {
                return Err(Rejection::Malformed("a cover is about another plane"));
            }
            let covered = check_cover(cover)?;
            let limits = covered.limits().iter();
            let distances: Vec<Ball> = limits.clone().map(|each| each.distance.clone()).collect();
            Ok(Branch {
                label: label.clone(),
                radius: cover.up_to.map_or_else(|| between(&distances, digits), above),
                limited_by: limits
                    .map(|each| Limit { point: each.patch, kind: each.kind })
                    .collect(),
                head: cover.core.head.clone(),
                sheets: cover.sheets.clone(),
                visits: Vec::new(),
                paths: cover.paths.iter().map(route).collect(),
            })
        };
        Ok(Self {
            curve: plane.curve.clone(),
            centre: plane.centre.clone(),
            branches: covers.iter().map(branch).collect::<Result<_>>()?,
            factors: Vec::new(),
            method: Method::Cover(covers.iter().map(|(_, cover)| written(cover)).collect()),
            is_tagged: true,
        })
    }

    /// Keeps only the branches whose labels are wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let mut wanted = self.branches.iter().map(|branch| is_wanted(&branch.label));
        match &mut self.method {
            Method::Sweep => {}
            Method::Cover(covers) => covers.retain(|_| wanted.next() == Some(true)),
            Method::Reduction(own) => own.divisor_of.retain(|_| wanted.next() == Some(true)),
        }
        self.branches.retain(|branch| is_wanted(&branch.label));
        self.is_tagged = true;
    }
}

/// The method of arguments whose anchors have these origins. They have none unless it is a reduction.
fn method(origins: &[&Origin]) -> Result<Method> {
    let Some(first) = origins.first() else { return Ok(Method::Sweep) };
    let divisor = |own: &Locus| Ok(Divisor { curve: own.curve.clone(), factors: factors(own)? });
    Ok(Method::Reduction(file::Reduction {
        power: first.power,
        divisors: first.divisors.iter().map(divisor).collect::<Result<_>>()?,
        divisor_of: origins.iter().map(|origin| origin.divisor).collect(),
    }))
}

/// If the centre is an irrational singular point of `locus`, replaces its polynomial by one that
/// divides a factor of the resultant, as the format requires.
fn reduced_centre(centre: Centre, locus: &Locus) -> Result<Centre> {
    let Centre::Root(root) = &centre else { return Ok(centre) };
    for (isolation, _) in &locus.factors {
        if root.is_root_of(isolation.polynomial(), &locus.budget)? {
            let common = root.polynomial().gcd(isolation.polynomial(), &locus.budget)?;
            return Ok(Centre::Root(Algebraic::new(common, root.disc().clone())));
        }
    }
    Ok(centre)
}

/// The factors of the resultant. Each root is refined until its error is far smaller than its
/// distance from any other singular point.
fn factors(locus: &Locus) -> Result<Vec<Factor>> {
    let count = locus.factors.iter().map(|(isolation, _)| isolation.discs().len()).sum();
    let mut discs: Vec<Ball> = (0..count).map(|k| locus.disc(k).clone()).collect();
    locus.budget.climb(WRITTEN_BITS, "the distances between singular points", |bits| {
        let mut are_apart = true;
        for (k, nearest) in Cloud::new(discs.clone()).nearest().into_iter().enumerate() {
            if nearest.is_some_and(|(_, gap)| discs[k].rad() >= gap.shift(-APART_BITS)) {
                discs[k] = locus.ball(Location::At(Place::Point(k)), bits)?;
                are_apart = false;
            }
        }
        Ok(are_apart.then_some(()))
    })?;
    let mut roots = discs.iter().map(Ball::mid);
    let factor = |(isolation, multiplicity): &(Isolation, usize)| Factor {
        polynomial: isolation.polynomial().clone(),
        multiplicity: *multiplicity,
        roots: roots.by_ref().take(isolation.discs().len()).collect(),
    };
    Ok(locus.factors.iter().map(factor).collect())
}

fn claim(locus: &Locus, verdict: &Verdict, digits: u32) -> Result<Claim> {
    if !verdict.is_complete() {
        return Ok(above(verdict.at_least()));
    }
    let bits = bits_for(digits.clamp(LEAST_DIGITS, MOST_DIGITS));
    let distance = |&(point, _): &(usize, _)| Ok(locus.offset_of(point, bits)?.abs());
    let distances: Vec<Ball> = verdict.limits().iter().map(distance).collect::<Result<_>>()?;
    Ok(between(&distances, digits))
}

/// The claim of a lower bound, with no upper bound.
fn above(bound: Mag) -> Claim {
    let least = bound.mul_down(Mag::new(LOWER_BOUND_SHARE));
    let lower = least.to_float().to_string_radix_round(10, Some(LOWER_BOUND_DIGITS), Round::Down);
    Claim::Between { lower, upper: None }
}

/// Bounds around these distances, or an infinite radius if there are none.
fn between(distances: &[Ball], digits: u32) -> Claim {
    let digits = digits.clamp(LEAST_DIGITS, MOST_DIGITS);
    let bits = bits_for(digits);
    // The bound lies a little outside the ball, so that the inequality is strict.
    let bound = |ball: &Ball, side: i32, round: Round| {
        let reach = (ball.rad() + ball.upper().shift(-i64::from(bits))).to_float() * side;
        let end = Float::with_val_round(bits + GUARD_BITS, ball.re() + &reach, round).0;
        (end.to_string_radix_round(10, Some(digits as usize + 1), round), end)
    };
    let by_value = |a: &(String, Float), b: &(String, Float)| a.1.total_cmp(&b.1);
    let lower = distances.iter().map(|ball| bound(ball, -1, Round::Down)).min_by(by_value);
    let upper = distances.iter().map(|ball| bound(ball, 1, Round::Up)).max_by(by_value);
    lower.map_or(Claim::Infinite, |(lower, _)| Claim::Between {
        lower,
        upper: upper.map(|upper| upper.0),
    })
}

fn written(cover: &Cover) -> file::Cover {
    let junction = |own: &Junction| file::Junction { site: own.site.clone(), bidisc: own.bidisc };
    let patch = |own: &Patch| file::Patch {
        paths: own.paths.clone(),
        junction: own.junction.as_ref().map(junction),
    };
    file::Cover {
        prefix: cover.core.prefix.clone(),
        patches: cover.patches.iter().map(patch).collect(),
    }
}

fn route(path: &Path) -> Route {
    let tube = |step: &Step| Tube {
        until: Gaussian::real(step.until()),
        w: step.start().mid(),
        order: step.order(),
        bits: step.bits(),
    };
    let leg = |steps: &[Step]| {
        let leg = steps[0].leg();
        Leg {
            from: leg.from().clone(),
            to: leg.to().clone(),
            margin: leg.margin(),
            steps: steps.iter().map(tube).collect(),
        }
    };
    Route {
        after: path.after,
        legs: path.steps.split_inclusive(|step| *step.until() == 1).map(leg).collect(),
    }
}
