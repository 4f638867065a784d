//! Determines the behaviour of one sheet at one singular point, and finds the evidence for it.

use crate::Kind;
use crate::paths::carrier::{Carrier, end, permutes};
use crate::paths::geometry::{dyadic, dyadic_centre, to_wide};
use crate::tuning::{GUARD_BITS, MAX_EXTRA_BITS, sweep::*};
use branch_ode::Step;
use mpcore::{Ball, Gaussian, Mag, Result, Wide};
use singularities::SingularSet;

/// The behaviour of one sheet at a singular point.
pub(crate) struct Landed {
    /// `None` if it is holomorphic there.
    pub kind: Option<Kind>,
    pub witness: Witness,
}

/// At least as near to a singular point as `inside` is, the bounded sheets have a modulus below
/// `modulus`, and the others above it.
struct PelletBound {
    inside: Gaussian,
    modulus: Mag,
    /// The precision of the test.
    bits: u32,
}

/// The steps that a [`certificate::Landing`] refers to.
pub(crate) enum Witness {
    Straight(Vec<Step>),
    Loop(Vec<Step>),
    Parted { around: Vec<Step>, inward: Vec<Step>, modulus: Mag, bits: u32 },
}

impl Carrier<'_> {
    /// The singularity at point `index` of `sheet`, given at `approach`.
    pub fn land(
        &self,
        set: &SingularSet,
        index: usize,
        approach: &Gaussian,
        sheet: &Ball,
    ) -> Result<Landed> {
        let (point, factor) = set.get(index)?;
        let margin = point.disc.rad().shift(1).max(point.room.shift(-MARGIN_BITS));
        let target =
            Ball::exact(&dyadic_centre(&point.disc, point.room), point.disc.bits() + GUARD_BITS);
        if let Some(steps) = self.cover(approach, sheet, &target.widen(margin))? {
            return Ok(Landed { kind: None, witness: Witness::Straight(steps) });
        }
        let around = self.encircle(&point.disc, approach, sheet)?;
        if permutes(&around) {
            return Ok(Landed { kind: Some(Kind::BranchPoint), witness: Witness::Loop(around) });
        }
        // A single-valued sheet is holomorphic if it is bounded.
        let bounded = self.surface.curve().degree().saturating_sub(factor.infinite_sheets);
        if factor.infinite_sheets == 0 || bounded == 0 {
            return Ok(Landed {
                kind: (bounded == 0).then_some(Kind::Pole),
                witness: Witness::Loop(around),
            });
        }
        let PelletBound { inside, modulus, bits } =
            self.separate_bounded(set, index, approach, bounded)?;
        let mut inward = self.carry(&[approach.clone(), inside.clone()], end(&around))?;
        inward.push(self.pin(&inside, end(&inward))?);
        let kind = (end(&inward).lower() > modulus).then_some(Kind::Pole);
        Ok(Landed { kind, witness: Witness::Parted { around, inward, modulus, bits } })
    }

    /// Separates the `bounded` sheets from the others, at a point between `approach` and singular
    /// point `index`.
    fn separate_bounded(
        &self,
        set: &SingularSet,
        index: usize,
        approach: &Gaussian,
        bounded: usize,
    ) -> Result<PelletBound> {
        let point = set.get(index)?.0;
        let mut halvings = FIRST_HALVINGS;
        loop {
            let radius = point.room.shift(-i64::from(halvings));
            let extra_bits =
                (point.disc.upper().exponent() - radius.exponent()).clamp(0, MAX_EXTRA_BITS);
            let bits = extra_bits as u32 + GUARD_BITS;
            let centre = set.refine(index, bits, self.budget)?.with_bits(bits + GUARD_BITS);
            let terms = self.surface.curve().at(&centre.clone().widen(radius));
            if let Some(modulus) = pellet(&terms, bounded) {
                let centre = centre.to_gaussian();
                let arm = Wide::polar(radius.shift(-1), to_wide(&(approach - &centre)).arg());
                return Ok(PelletBound { inside: &centre + &dyadic(arm), modulus, bits });
            }
            self.budget.raise(halvings, "which sheets have a pole")?;
            halvings += halvings / 2;
        }
    }
}

/// A modulus at which the term of degree `count` dominates the sum of all the others, so that
/// exactly `count` roots have a smaller modulus and none has that modulus.
///
/// This is Pellet's theorem: see A. Melman, *Geometric aspects of Pellet's and related theorems*,
/// arXiv:1306.4075. One modulus is tried, in `O(n)` operations for the degree `n`.
fn pellet(coefficients: &[Ball], count: usize) -> Option<Mag> {
    let lead = Some(coefficients[count].lower()).filter(|lead| !lead.is_zero())?;
    let below =
        (0..count).map(|i| (coefficients[i].upper().log2() - lead.log2()) / (count - i) as f64);
    let exponent = below
        .filter(|x| x.is_finite())
        .reduce(f64::max)
        .map_or(0, |x| x.ceil() as i64 + PELLET_SPARE_BITS);
    let others = coefficients.iter().enumerate().filter(|&(i, _)| i != count);
    let rest: Mag =
        others.map(|(i, c)| c.upper().shift(exponent * (i as i64 - count as i64))).sum();
    (rest < lead * Mag::new(PELLET_SHARE)).then_some(Mag::pow2(exponent))
}
