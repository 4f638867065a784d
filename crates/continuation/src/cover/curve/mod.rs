//! Patches on an algebraic curve: steps prove the discs, and Rouché's theorem proves the junctions.

mod newton;
pub mod start;
pub mod symmetry;

use super::prover::{Candidate, PatchProver};
use crate::paths::carrier::end;
use crate::tuning::{GUARD_BITS, patches::*};
use branch_ode::{Prover, Step};
use certificate::local::{Bidisc, Junction, Patch, Plane, Site};
use certificate::{Path, Rejection};
use mpcore::{Ball, Budget, Gaussian, Mag, Result};
use newton::{Guess, Outcome, first_bits};
use rayon::prelude::*;

/// The paths and patches of one branch of a curve.
pub(super) struct CurvePatches<'a> {
    pub plane: &'a Plane,
    pub budget: &'a Budget,
    /// The number of sheets. As many of the first paths bring them to the base point.
    pub cycle: usize,
    pub paths: Vec<Path>,
    pub patches: Vec<Patch<'a>>,
}

/// The path of one sheet from the end of an earlier path to a point, and its disc there.
pub(super) struct Arrival {
    after: usize,
    way: Vec<Step>,
    disc: Step,
}

impl Arrival {
    fn radius(&self) -> Mag {
        self.disc.leg().margin()
    }
}

impl<'a> PatchProver for CurvePatches<'a> {
    type Element = Vec<Arrival>;
    type Guess = Guess;
    type Junction = Junction<'a>;

    fn origin(&self) -> &Gaussian {
        self.plane.origin()
    }

    fn in_user_plane(&self, z: Ball) -> Ball {
        if self.plane.is_inverted() { z.inv() } else { z }
    }

    fn sheets(&self) -> usize {
        self.cycle
    }

    fn height(&self) -> u32 {
        self.plane.surface().curve().bits()
    }

    fn continue_to(
        &self,
        source: Option<usize>,
        z: &Gaussian,
        most: Mag,
    ) -> Result<Option<(Vec<Arrival>, Mag)>> {
        let (surface, budget) = (self.plane.surface(), self.budget);
        let arrive = |&after: &usize| {
            let before = &self.paths[after].steps;
            let route = [before[before.len() - 1].leg().to().clone(), z.clone()];
            let way = Prover.steps(surface, &route, Mag::ZERO, end(before), budget)?;
            let disc = Prover.disc(surface, z, end(&way), most, budget)?;
            Ok(disc.map(|disc| Arrival { after, way, disc }))
        };
        let first = || Vec::from_iter(0..self.cycle);
        let sheets = source.map_or_else(first, |patch| self.patches[patch].paths.clone());
        let arrivals: Vec<_> = sheets.par_iter().map(arrive).collect();
        let arrivals: Option<Vec<Arrival>> = arrivals.into_iter().collect::<Result<_>>()?;
        let radius = arrivals.iter().flatten().map(Arrival::radius).min();
        Ok(arrivals.zip(radius))
    }

    fn look(&self, own: &Vec<Arrival>, disc: &Ball, range: &Ball) -> Result<Vec<Candidate<Guess>>> {
        let curve = self.plane.surface().curve();
        let tolerance = disc.rad().shift(-GUESS_BITS);
        let bits = first_bits(curve) + disc.accuracy().max(0) as u32;
        let narrowest = own.iter().min_by_key(|each| each.radius()).into_iter();
        let mut found = Vec::new();
        for start in narrowest.flat_map(|each| Guess::from_point(curve, disc, each.disc.start())) {
            let outcome = start.converged(curve, range, tolerance, bits, self.budget)?;
            let is_simple = matches!(outcome, Outcome::Simple(_));
            if let Outcome::Simple(guess) | Outcome::Multiple(guess) = outcome {
                found.push(Candidate { z: guess.z.clone(), guess, is_simple });
            }
        }
        Ok(found)
    }

    fn is_same(&self, a: &Guess, b: &Guess, distance: Mag) -> bool {
        a.kind == b.kind && a.w.farthest(&b.w) <= b.spread_at(distance)
    }

    fn is_affected(&self, patch: usize, z: &Ball, guess: &Guess) -> bool {
        self.patches[patch].paths.iter().any(|&path| guess.fits(z, end(&self.paths[path].steps)))
    }

    fn junction(
        &self,
        guess: &Guess,
        most: Mag,
        error: Mag,
    ) -> Result<Option<(Junction<'a>, Ball)>> {
        let curve = self.plane.surface().curve();
        let tolerance = error.shift(-i64::from(GUARD_BITS));
        let size = guess.z.upper().max(most);
        let bits = first_bits(curve) + (size.exponent() - error.exponent()).max(0) as u32;
        let range = guess.z.clone().widen(most);
        let outcome = guess.converged(curve, &range, tolerance, bits, self.budget)?;
        let Outcome::Simple(sharp) = outcome else { return Ok(None) };
        let bidisc = |k: i32| {
            let radius = most * Mag::exp2(-f64::from(k) / 2.0);
            Bidisc::new(radius, sharp.spread_at(radius) * Mag::new(SPREAD_FACTOR), error)
        };
        let site = Site::new(sharp.kind, &sharp.z, &sharp.w, sharp.z.bits());
        let junction = match Junction::new(self.plane, &site, (0..RADII_TRIED).map(bidisc)) {
            Err(Rejection::Witness(_)) => return Ok(None),
            outcome => outcome?,
        };
        let disc = junction.disc();
        Ok(Some((junction, disc)))
    }

    fn clearance(&self, own: &Vec<Arrival>, junction: &Junction) -> Option<Mag> {
        let takes_part = |each: &&Arrival| junction.holds(each.disc.end());
        let others = own.iter().filter(|each| !takes_part(each)).map(Arrival::radius);
        own.iter().find(takes_part).map(|_| others.min().unwrap_or(Mag::INFINITY))
    }

    fn keep(&mut self, arrivals: Vec<Arrival>, junction: Option<Junction<'a>>) {
        let enter = |Arrival { after, way, disc }| {
            self.paths.push(Path::new(Some(after), way));
            self.paths.push(Path::new(Some(self.paths.len() - 1), vec![disc]));
            self.paths.len() - 1
        };
        let paths = arrivals.into_iter().map(enter).collect();
        self.patches.push(Patch::new(paths, junction));
    }
}
