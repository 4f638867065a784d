//! What one sheet does at one singular point: holomorphic, ramified or a pole.

use crate::Kind;
use crate::route::{exact, middle, rough, square};
use branch_ode::{Surface, Tracker};
use mpcore::{Ball, Budget, Gaussian, Mag, Result, Wide};
use singularities::SingularSet;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

/// A tracker on a surface, with a tally of its work.
pub(crate) struct Carrier<'a> {
    pub surface: Surface,
    pub tracker: &'a dyn Tracker,
    pub budget: &'a Budget,
    pub steps: AtomicUsize,
    pub bits: AtomicU32,
}

impl<'a> Carrier<'a> {
    /// For the plane of `set`.
    pub fn new(set: &SingularSet, tracker: &'a dyn Tracker, budget: &'a Budget) -> Self {
        Self {
            surface: Surface::new(&set.centre().plane(set.curve())),
            tracker,
            budget,
            steps: 0.into(),
            bits: 53.into(),
        }
    }

    pub fn carry(&self, route: &[Gaussian], sheet: &Ball) -> Result<Ball> {
        let carried = self.tracker.carry(&self.surface, route, sheet, self.budget)?;
        self.steps.fetch_add(carried.steps, Relaxed);
        self.bits.fetch_max(carried.bits, Relaxed);
        Ok(carried.value)
    }

    pub fn pin(&self, z: &Gaussian, sheet: &Ball) -> Result<Ball> {
        self.surface.pin(z, sheet, self.budget)
    }

    /// The fate at point `index` of `sheet`, given at `port`; `None` if it is holomorphic there.
    ///
    /// `disc` holds the point. `port` is within a third of the point's room, and a thousand
    /// radii or more from `disc`.
    pub fn land(
        &self,
        set: &SingularSet,
        index: usize,
        disc: &Ball,
        port: &Gaussian,
        sheet: &Ball,
    ) -> Result<Option<Kind>> {
        if self.tracker.covers(&self.surface, port, sheet, disc, self.budget)? {
            return Ok(None);
        }
        let distance = rough(&(port - &disc.to_gaussian())).abs();
        let around = self.carry(&square(&middle(disc, distance), port), sheet)?;
        if !self.pin(port, &around)?.overlaps(&self.pin(port, sheet)?) {
            return Ok(Some(Kind::BranchPoint));
        }
        // A single-valued sheet is holomorphic if it is bounded.
        Ok(self.is_unbounded(set, index, port, sheet)?.then_some(Kind::Pole))
    }

    /// The exact degree of `f(s, .)` says how many sheets stay finite. Pellet's test finds a disc
    /// around `s` and a bound that this many sheets stay under, and the others over, all over it.
    fn is_unbounded(
        &self,
        set: &SingularSet,
        index: usize,
        port: &Gaussian,
        sheet: &Ball,
    ) -> Result<bool> {
        let (point, factor) = set.get(index)?;
        let (curve, what) = (self.surface.curve(), "which sheets have a pole");
        let finite = curve.degree().saturating_sub(factor.infinite_sheets);
        if factor.infinite_sheets == 0 || finite == 0 {
            return Ok(finite == 0);
        }
        let mut halvings = 4;
        let (inside, bound) = loop {
            let radius = point.room.shift(-i64::from(halvings));
            let bits =
                (point.disc.upper().exponent() - radius.exponent()).clamp(0, 1 << 26) as u32 + 64;
            let centre = set.refine(index, bits, self.budget)?.with_bits(bits + 64);
            if let Some(bound) = pellet(&curve.at(&centre.clone().widen(radius)), finite) {
                let direction = rough(&(port - &centre.to_gaussian())).arg();
                break (
                    &centre.to_gaussian() + &exact(Wide::polar(radius.shift(-1), direction)),
                    bound,
                );
            }
            self.budget.raise(halvings, what)?;
            halvings += halvings / 2;
        };
        let value = self.carry(&[port.clone(), inside.clone()], sheet)?;
        self.budget.climb(16, what, |bits| {
            let value = self.surface.refine(&inside, &value, bits, self.budget)?;
            Ok(if value.lower() > bound {
                Some(true)
            } else {
                (value.upper() < bound).then_some(false)
            })
        })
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
    (rest < lead).then_some(Mag::pow2(exponent))
}
