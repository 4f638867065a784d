//! Lays patches outward from the core until they reach the nearest junction.
//!
//! Each patch is placed just inside the nearest point that is not yet covered. Nothing here is trusted.

use super::frontier::{Frontier, Gap};
use super::prover::PatchProver;
use super::scout::{Scout, State, Target};
use crate::paths::geometry::{dyadic, dyadic_centre};
use crate::tuning::{GUARD_BITS, ROUGH_BITS, cover::*};
use certificate::local::tiling::{Region, is_less};
use mpcore::{Ball, Error, Gaussian, Mag, Wide, bits_for};
use rayon::prelude::*;

/// How soon the local method gives up. It never changes an answer that is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// It gives up soon, because the resultant would not take long.
    Brief,
    /// It gives up only where it is clearly stuck.
    #[default]
    Thorough,
}

/// How far an unfinished cover extends, and why it goes no farther.
pub(crate) struct Shortfall {
    pub up_to: Mag,
    pub reason: String,
}

/// Has `prover` cover the disc of convergence outside a core of radius `core`, which contains the
/// base point. The limiting points are located to `digits`.
pub(crate) fn cover<P: PatchProver>(
    prover: &mut P,
    (core, base): (Mag, &Gaussian),
    (effort, digits): (Effort, u32),
) -> mpcore::Result<Option<Shortfall>> {
    let (scout, frontier, bits) = (Scout::new(), Frontier::new(core), bits_for(digits + 1));
    let mut search = Search { prover, core, bits, effort, scout, frontier };
    let reason = match search.run(base) {
        Ok(()) => return Ok(None),
        Err(Stop::Stuck(reason)) => reason,
        Err(Stop::Failed(Error::Undecided(what, cause))) => format!("{what}, within the {cause}"),
        Err(Stop::Failed(error)) => return Err(error),
    };
    Ok(Some(Shortfall { up_to: search.frontier.cleared() * Mag::new(BOUND_SHARE), reason }))
}

/// Why the patches end before a junction.
enum Stop {
    /// The method cannot decide, for this reason.
    Stuck(String),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Result<T> = std::result::Result<T, Stop>;

/// The sheets at a new point, which are not yet a patch.
struct Station<E> {
    z: Gaussian,
    /// The patch from which they were continued.
    source: Option<usize>,
    element: E,
    radius: Mag,
}

struct Search<'a, P: PatchProver> {
    prover: &'a mut P,
    core: Mag,
    /// The required accuracy of a limiting point.
    bits: u32,
    effort: Effort,
    scout: Scout<P::Guess>,
    /// It has one region for each patch.
    frontier: Frontier,
}

impl<P: PatchProver> Search<'_, P> {
    fn run(&mut self, base: &Gaussian) -> Result<()> {
        self.settle(self.first_station(base)?)?;
        loop {
            let gaps = self.frontier.next_batch();
            let Some(nearest) = gaps.first() else { return Ok(()) };
            let distance = nearest.square.distance.lower();
            let lay = |gap: &Gap| {
                let source = Some(self.frontier.source(&gap.square));
                self.station(source, self.place(gap), gap.radius.shift(GROWTH_BITS))
            };
            let stations: Vec<Result<_>> = gaps.par_iter().map(lay).collect();
            gaps.into_iter().for_each(|gap| self.frontier.push(gap.square));
            for (order, station) in stations.into_iter().enumerate() {
                match station.and_then(|station| self.settle(station)) {
                    // Any gap but the nearest may lie beyond the radius.
                    Err(Stop::Stuck(_)) if order > 0 => {}
                    outcome => outcome?,
                }
            }
            self.check_progress(distance)?;
        }
    }

    /// A ball around `z` minus the centre.
    fn offset(&self, z: &Gaussian) -> Ball {
        let offset = z - self.prover.origin();
        Ball::exact(&offset, offset.bits().saturating_add(GUARD_BITS))
    }

    fn station(
        &self,
        source: Option<usize>,
        z: Gaussian,
        most: Mag,
    ) -> Result<Station<P::Element>> {
        let (element, radius) =
            self.prover.continue_to(source, &z, most)?.ok_or_else(|| self.stuck_at(&z))?;
        Ok(Station { z, source, element, radius })
    }

    /// The sheets at the base point. If they are regular at the centre, their discs may be far
    /// larger than the core.
    fn first_station(&self, base: &Gaussian) -> Result<Station<P::Element>> {
        let mut growth = GROWTH_BITS;
        loop {
            let most = self.core.shift(growth);
            let station = self.station(None, base.clone(), most)?;
            if station.radius < most || most > self.farthest() {
                return Ok(station);
            }
            growth += (growth / 2).max(GROWTH_BITS);
        }
    }

    /// The distance beyond which no singular point is expected.
    fn farthest(&self) -> Mag {
        self.core.max(Mag::ONE).shift(FARTHEST_BITS + i64::from(self.prover.height()))
    }

    fn check_progress(&self, distance: Mag) -> Result<()> {
        let patches = self.frontier.regions.len();
        tracing::debug!(patches, distance = distance.to_f64(), "cover");
        let most = MAX_DISCS[self.effort as usize];
        if patches * self.prover.sheets() > most {
            Err(Stop::Stuck(format!("it takes more than {most} discs to cover the branch")))
        } else if distance > self.farthest() {
            Err(Stop::Stuck("the branch seems to have no singular point".into()))
        } else {
            Ok(())
        }
    }

    /// A point in the direction of the gap that is just nearer than all of it, or else in the core.
    fn place(&self, Gap { square, .. }: &Gap) -> Gaussian {
        let larger = |a: Ball, b: Ball| if is_less(&a, &b) { b } else { a };
        let edge = larger(square.least(), Ball::from(self.core));
        let inset = Ball::from(square.ball.rad() * Mag::new(INSET_SHARE));
        let inside = &edge.with_bits(square.ball.bits()) - &inset;
        let distance = larger(inside, Ball::from(self.core.shift(-1))).mid();
        let middle = square.ball.mid();
        let own = square.distance.mid();
        let offset = if is_less(&distance, &own) { &middle * &(&distance / &own) } else { middle };
        self.prover.origin() + &dyadic_centre(&offset, square.ball.rad().min(offset.upper()))
    }

    fn stuck_at(&self, z: &Gaussian) -> Stop {
        let z = self.prover.in_user_plane(Ball::exact(z, ROUGH_BITS));
        let z = z.clone().widen(z.upper().shift(-SHOWN_BITS));
        Stop::Stuck(format!(
            "near {z} sheets seem to cross, or to meet in more than a simple branch point or pole"
        ))
    }

    /// Makes a patch of the station, and deals with the singular points near it.
    fn settle(&mut self, station: Station<P::Element>) -> Result<()> {
        let Station { z, radius, .. } = &station;
        let distance = self.offset(z).upper();
        let disc = Ball::exact(z, 2 * z.bits() + GUARD_BITS).mid().widen(*radius);
        let has_shrunk = |patch: usize| *radius < self.frontier.regions[patch].disc.rad();
        if station.source.is_some_and(has_shrunk) {
            self.scout.look(self.prover, &station.element, &disc)?;
        }
        let nearest = distance.shift(-OBSTRUCTION_BITS[self.effort as usize]);
        if let Some(point) = self.scout.obstruction(&disc, nearest) {
            return Err(self.stuck_at(&point.to_gaussian()));
        }
        let is_hopeless = *radius < distance.shift(-NARROWEST_BITS)
            || *radius < distance.shift(-UNEXPLAINED_BITS) && !self.scout.explains(&disc);
        if is_hopeless {
            return Err(self.stuck_at(z));
        }
        let patch = self.frontier.regions.len();
        self.enter(station, &disc, None);
        (0..self.scout.targets.len()).try_for_each(|target| self.try_target(target, patch, &disc))
    }

    /// Records the station as a patch with this disc, and perhaps a junction at a known distance.
    fn enter(
        &mut self,
        station: Station<P::Element>,
        disc: &Ball,
        junction: Option<(P::Junction, Ball)>,
    ) {
        let own = Some(self.offset(&station.z).abs()).filter(|own| own.upper() > self.core);
        let before = station.source.and_then(|patch| self.frontier.regions[patch].beyond.clone());
        let beyond = own.into_iter().chain(before).max_by(|a, b| a.re().total_cmp(b.re()));
        let disc = self.offset(&disc.to_gaussian()).mid().widen(disc.rad());
        let (junction, singular) = junction.unzip();
        self.frontier.add(Region { disc, beyond, singular });
        self.prover.keep(station.element, junction);
    }

    /// Attempts a junction at the target from the patch with this disc, if one of the patch's sheets
    /// appears to be singular there.
    fn try_target(&mut self, target: usize, patch: usize, disc: &Ball) -> Result<()> {
        let Target { z, guess, state } = &self.scout.targets[target];
        let State::Open(tried_from) = state else { return Ok(()) };
        let away = disc.mid().farthest(z);
        let distance =
            || self.offset(&z.to_gaussian()).abs().widen(disc.rad().shift(-LANDING_BITS));
        let is_due = away < disc.rad().shift(LANDING_BITS).min(tried_from.shift(-RETRY_BITS))
            && self.prover.is_affected(patch, &disc.mid(), guess)
            && self.frontier.regions[patch].is_reached_within(&distance());
        if is_due {
            let state = self.land(&z.clone(), &guess.clone(), patch, disc.rad())?;
            self.scout.targets[target].state = state.unwrap_or(State::Open(away));
        }
        Ok(())
    }

    /// Tries to make a patch with a junction at `point`, from a patch of this radius. Returns `None`
    /// if no sheet is singular there after all.
    fn land(
        &mut self,
        point: &Ball,
        guess: &P::Guess,
        patch: usize,
        radius: Mag,
    ) -> Result<Option<State>> {
        let offset = self.offset(&point.to_gaussian());
        let distance = offset.lower();
        let size = point.lower().max(distance.shift(-PLACING_BITS)).min(distance);
        let error = size.shift(-i64::from(self.bits)).min(radius.shift(-PLACING_BITS));
        let mut most = distance.shift(-1);
        for _ in 0..NARROWINGS {
            let Some((junction, disc)) = self.prover.junction(guess, most, error)? else { break };
            let angle = offset.to_wide().arg() + LANDING_SKEW;
            let inward = Wide::polar(disc.rad() * Mag::new(LANDING_SHARE), angle);
            let z = &dyadic_centre(&disc, disc.rad()) - &dyadic(inward);
            let station = self.station(Some(patch), z, disc.rad().shift(GROWTH_BITS))?;
            let Some(margin) = self.prover.clearance(&station.element, &junction) else {
                return Ok(None);
            };
            if margin >= disc.rad().shift(1) {
                let distance = self.offset(&disc.to_gaussian()).abs().widen(error);
                self.enter(station, &disc, Some((junction, distance)));
                return Ok(Some(State::Landed));
            }
            most = margin.shift(-GROWTH_BITS);
        }
        Ok(Some(State::Unprovable))
    }
}

#[cfg(test)]
mod tests {
    use super::super::prover::Candidate;
    use super::*;
    use certificate::local::tiling::check_tiling;
    use mpcore::Budget;

    /// A function with one sheet and no equation, whose singular points are given.
    struct Planted {
        origin: Gaussian,
        points: Vec<Ball>,
        /// The disc of each patch, and the index of its singular point if it has one.
        patches: Vec<(Ball, Option<usize>)>,
    }

    impl Planted {
        fn nearest(&self, z: &Ball, except: Option<usize>) -> (Mag, usize) {
            let others = (0..self.points.len()).filter(|&k| Some(k) != except);
            others.map(|k| ((z - &self.points[k]).lower(), k)).min().unwrap()
        }
    }

    impl PatchProver for Planted {
        type Element = Ball;
        type Guess = usize;
        type Junction = (Ball, usize);

        fn origin(&self) -> &Gaussian {
            &self.origin
        }

        fn in_user_plane(&self, z: Ball) -> Ball {
            z
        }

        fn sheets(&self) -> usize {
            1
        }

        fn height(&self) -> u32 {
            0
        }

        fn continue_to(
            &self,
            _: Option<usize>,
            z: &Gaussian,
            most: Mag,
        ) -> mpcore::Result<Option<(Ball, Mag)>> {
            let z = Ball::exact(z, 256);
            let radius = self.nearest(&z, None).0.shift(-1).min(most);
            Ok(Some((z.widen(radius), radius)))
        }

        fn look(&self, _: &Ball, disc: &Ball, _: &Ball) -> mpcore::Result<Vec<Candidate<usize>>> {
            let guess = self.nearest(&disc.mid(), None).1;
            Ok(vec![Candidate { z: self.points[guess].clone(), guess, is_simple: true }])
        }

        fn is_same(&self, a: &usize, b: &usize, _: Mag) -> bool {
            a == b
        }

        fn is_affected(&self, _: usize, _: &Ball, _: &usize) -> bool {
            true
        }

        fn junction(
            &self,
            &k: &usize,
            most: Mag,
            _: Mag,
        ) -> mpcore::Result<Option<((Ball, usize), Ball)>> {
            let radius = self.nearest(&self.points[k], Some(k)).0.shift(-2).min(most);
            let disc = self.points[k].clone().widen(radius);
            Ok(Some(((disc.clone(), k), disc)))
        }

        fn clearance(&self, _: &Ball, _: &(Ball, usize)) -> Option<Mag> {
            Some(Mag::INFINITY)
        }

        fn keep(&mut self, disc: Ball, junction: Option<(Ball, usize)>) {
            self.patches.push(junction.map_or((disc, None), |(disc, k)| (disc, Some(k))));
        }
    }

    #[test]
    fn the_search_and_the_tiling_need_no_curve() {
        let point = |(re, im)| Ball::exact(&Gaussian::new((re, 8), (im, 8)), 256);
        let points = [(41, 0), (-24, 32), (0, -40), (-42, 1)].map(point).to_vec();
        let mut planted = Planted { origin: Gaussian::default(), points, patches: Vec::new() };
        let start = (Mag::ONE, &Gaussian::real((1, 2)));
        assert!(cover(&mut planted, start, (Effort::Thorough, 20)).unwrap().is_none());

        let region = |(disc, k): &(Ball, Option<usize>)| Region {
            disc: disc.clone(),
            beyond: None,
            singular: k.map(|k| planted.points[k].abs()),
        };
        let regions: Vec<Region> = planted.patches.iter().map(region).collect();
        let nearest = check_tiling(&regions, Mag::ONE, None, &Budget::default()).unwrap();
        let mut limits: Vec<_> = nearest.iter().flat_map(|&k| planted.patches[k].1).collect();
        limits.sort_unstable();
        assert_eq!(limits, [1, 2]);
        let without_one = [&regions[..nearest[0]], &regions[nearest[0] + 1..]].concat();
        assert!(check_tiling(&without_one, Mag::ONE, None, &Budget::default()).is_err());
    }
}
