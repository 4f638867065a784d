//! The singular points that have been noticed where the patches shrink.

use super::prover::{Candidate, PatchProver};
use crate::tuning::cover::{AGAIN_BITS, RANGE_BITS, SAME_BITS, SHRINK_BITS};
use mpcore::{Ball, Mag, Result};

/// A singular point of some sheet, and what has become of it.
pub(super) struct Target<G> {
    pub z: Ball,
    pub guess: G,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// No junction has been attempted from nearer than this.
    Open(Mag),
    /// It has a patch.
    Landed,
    /// Sheets meet there in a way that no junction can prove.
    Unprovable,
}

pub(super) struct Scout<G> {
    /// The discs of the patches from which singular points were sought.
    tried: Vec<Ball>,
    pub targets: Vec<Target<G>>,
}

fn within_radii(disc: &Ball, bits: i64) -> Ball {
    disc.mid().widen(disc.rad().shift(bits))
}

impl<G> Scout<G> {
    pub fn new() -> Self {
        Self { tried: Vec::new(), targets: Vec::new() }
    }

    /// Looks for singular points from an element with this disc, unless that was done nearby.
    pub fn look<P: PatchProver<Guess = G>>(
        &mut self,
        prover: &P,
        element: &P::Element,
        disc: &Ball,
    ) -> Result<()> {
        let near = within_radii(disc, AGAIN_BITS);
        let was_tried =
            |old: &Ball| near.contains(&old.mid()) && old.rad() < disc.rad().shift(SHRINK_BITS);
        if self.tried.iter().any(was_tried) {
            return Ok(());
        }
        self.tried.push(disc.clone());
        let tolerance = disc.rad().shift(-SAME_BITS);
        let found = prover.look(element, disc, &within_radii(disc, RANGE_BITS))?;
        for Candidate { z, guess, is_simple } in found {
            let is_same = |old: &Target<G>| {
                old.z.farthest(&z) < tolerance && prover.is_same(&old.guess, &guess, tolerance)
            };
            if !self.targets.iter().any(is_same) {
                let state = if is_simple { State::Open(Mag::INFINITY) } else { State::Unprovable };
                self.targets.push(Target { z, guess, state });
            }
        }
        Ok(())
    }

    /// Whether a point that has a junction, or may still get one, accounts for so small a disc.
    pub fn explains(&self, disc: &Ball) -> bool {
        let range = within_radii(disc, RANGE_BITS);
        self.targets.iter().any(|own| own.state != State::Unprovable && range.contains(&own.z))
    }

    /// A point that can have no junction, and that is near this disc and within `most` of it.
    pub fn obstruction(&self, disc: &Ball, most: Mag) -> Option<&Ball> {
        let range = disc.mid().widen(disc.rad().shift(AGAIN_BITS).min(most));
        let unprovable = self.targets.iter().filter(|own| own.state == State::Unprovable);
        unprovable.map(|own| &own.z).find(|z| range.contains(z))
    }
}
