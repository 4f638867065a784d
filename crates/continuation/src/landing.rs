//! The search for what one sheet does at one singular point, and for a witness of it.

use crate::Kind;
use crate::carrier::{Carrier, end};
use crate::route::{exact, middle, rough, square};
use branch_ode::Step;
use mpcore::{Ball, Gaussian, Mag, Result, Wide};
use singularities::SingularSet;

/// Tuning only: a straight landing keeps a margin of `2^-MARGIN_BITS` of the point's room, or more.
const MARGIN_BITS: i64 = 24;
/// Tuning only: what the other terms may weigh beside the leading one in Pellet's test. The slack
/// keeps every sheet well away from the modulus.
const PELLET_SHARE: f64 = 0.75;

/// What a [`certificate::Landing`] refers to.
pub(crate) enum Witness {
    Straight(Vec<Step>),
    Loop(Vec<Step>),
    Parted { around: Vec<Step>, inward: Vec<Step>, modulus: Mag, bits: u32 },
}

/// Whether a loop leaves its sheet on another.
pub(crate) fn moves(around: &[Step]) -> bool {
    !end(around).overlaps(around[0].start())
}

impl Carrier<'_> {
    /// The loop through `port` around the point in `disc`. The port is within a third of the point's
    /// room, and a thousand radii or more from the disc.
    pub fn encircle(&self, disc: &Ball, port: &Gaussian, sheet: &Ball) -> Result<Vec<Step>> {
        let distance = rough(&(port - &disc.to_gaussian())).abs();
        self.carry(&square(&middle(disc, distance), port), sheet)
    }

    /// The fate at point `index` of `sheet`, given at `port`; `None` if it is holomorphic there.
    pub fn land(
        &self,
        set: &SingularSet,
        index: usize,
        port: &Gaussian,
        sheet: &Ball,
    ) -> Result<(Option<Kind>, Witness)> {
        let (point, factor) = set.get(index)?;
        let margin = point.disc.rad().shift(1).max(point.room.shift(-MARGIN_BITS));
        let target = Ball::exact(&middle(&point.disc, point.room), point.disc.bits() + 64);
        if let Some(steps) = self.cover(port, sheet, &target.widen(margin))? {
            return Ok((None, Witness::Straight(steps)));
        }
        let around = self.encircle(&point.disc, port, sheet)?;
        if moves(&around) {
            return Ok((Some(Kind::BranchPoint), Witness::Loop(around)));
        }
        // A single-valued sheet is holomorphic if it is bounded.
        let bounded = self.surface.curve().degree().saturating_sub(factor.infinite_sheets);
        if factor.infinite_sheets == 0 || bounded == 0 {
            return Ok(((bounded == 0).then_some(Kind::Pole), Witness::Loop(around)));
        }
        let (inside, modulus, bits) = self.part(set, index, port, bounded)?;
        let mut inward = self.carry(&[port.clone(), inside.clone()], end(&around))?;
        inward.push(self.pin(&inside, end(&inward))?);
        let kind = (end(&inward).lower() > modulus).then_some(Kind::Pole);
        Ok((kind, Witness::Parted { around, inward, modulus, bits }))
    }

    /// A point between `port` and point `index`, a modulus and a precision, such that as near as that
    /// point the `bounded` sheets are below the modulus and the others above.
    fn part(
        &self,
        set: &SingularSet,
        index: usize,
        port: &Gaussian,
        bounded: usize,
    ) -> Result<(Gaussian, Mag, u32)> {
        let point = set.get(index)?.0;
        let mut halvings = 4;
        loop {
            let radius = point.room.shift(-i64::from(halvings));
            let depth = (point.disc.upper().exponent() - radius.exponent()).clamp(0, 1 << 26);
            let bits = depth as u32 + 64;
            let centre = set.refine(index, bits, self.budget)?.with_bits(bits + 64);
            let terms = self.surface.curve().at(&centre.clone().widen(radius));
            if let Some(modulus) = pellet(&terms, bounded) {
                let centre = centre.to_gaussian();
                let arm = Wide::polar(radius.shift(-1), rough(&(port - &centre)).arg());
                return Ok((&centre + &exact(arm), modulus, bits));
            }
            self.budget.raise(halvings, "which sheets have a pole")?;
            halvings += halvings / 2;
        }
    }
}

/// A modulus at which the term of degree `count` outweighs all the others together, so that
/// exactly `count` roots are smaller and none is equal.
fn pellet(coefficients: &[Ball], count: usize) -> Option<Mag> {
    let lead = Some(coefficients[count].lower()).filter(|lead| !lead.is_zero())?;
    let below =
        (0..count).map(|i| (coefficients[i].upper().log2() - lead.log2()) / (count - i) as f64);
    let exponent =
        below.filter(|x| x.is_finite()).reduce(f64::max).map_or(0, |x| x.ceil() as i64 + 2);
    let others = coefficients.iter().enumerate().filter(|&(i, _)| i != count);
    let rest: Mag =
        others.map(|(i, c)| c.upper().shift(exponent * (i as i64 - count as i64))).sum();
    (rest < lead * Mag::new(PELLET_SHARE)).then_some(Mag::pow2(exponent))
}
