//! The rigorous tracker, which joins proved steps along a polyline.

use crate::step::Step;
use crate::stepper::Stepper;
use crate::{CONVERSION_BITS, Carried, DOUBLE_BITS, Surface, Tracker, tuning};
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result};

/// A certified path tracker: it continues a sheet with every step enclosed over its whole length.
#[derive(Clone, Copy, Debug, Default)]
#[doc(alias = "certified_path_tracker")]
pub struct Prover;

impl Prover {
    /// The steps that continue the root in `sheet` along `route`, each with this
    /// [margin](crate::Leg::margin). A route of length zero gets one step of length zero.
    ///
    /// ```
    /// use branch_ode::{Prover, Surface, mpcore::{Ball, Budget, Gaussian, Mag}};
    /// let surface = Surface::new(&"w^2 - z".parse()?);
    /// let route = [1, 9].map(Gaussian::real);
    /// let steps = Prover.steps(&surface, &route, Mag::ZERO, &Ball::integer(-1, 53), &Budget::default())?;
    /// assert!(steps.windows(2).all(|pair| pair[1].isolates(pair[0].end())));
    /// assert!(steps[steps.len() - 1].end().contains(&Ball::integer(-3, 53)));
    /// # Ok::<(), branch_ode::mpcore::Error>(())
    /// ```
    pub fn steps(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        margin: Mag,
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Vec<Step>> {
        let mut stepper = Stepper::new(surface, sheet, budget);
        for ends in route.windows(2).filter(|ends| ends[0] != ends[1]) {
            // On a segment that ends at a singular point, the steps would approach it for ever.
            let shrink_bits = tuning::SEGMENT_SHRINK_BITS
                + tuning::SHRINK_PER_INPUT_BIT * (surface.curve().bits() + ends[1].bits());
            let leg = surface.leg(&ends[0], &ends[1], margin);
            let shrink_bits = budget.max_bits().min(shrink_bits);
            if !stepper.follow(&leg, shrink_bits.into())? {
                let to = Ball::exact(&ends[1], CONVERSION_BITS);
                let what = format!("the path to {to}, which seems to meet a singular point");
                return Err(Error::Undecided(what, Cause::Precision));
            }
        }
        match route.first() {
            Some(z) if stepper.steps.is_empty() => Ok(vec![stepper.pin(z)?]),
            _ => Ok(stepper.steps),
        }
    }

    /// The steps that continue the root in `sheet` along the straight line from `from` to the
    /// centre of `disc`, with a margin that covers the disc. Returns `None` if they are not found
    /// quickly, which proves nothing.
    pub fn cover(
        &self,
        surface: &Surface,
        from: &Gaussian,
        sheet: &Ball,
        disc: &Ball,
        budget: &Budget,
    ) -> Result<Option<Vec<Step>>> {
        let leg = surface.leg(from, &disc.to_gaussian(), disc.rad());
        let mut stepper = Stepper::new(surface, sheet, budget);
        let is_covered =
            leg.from() != leg.to() && stepper.follow(&leg, tuning::COVER_SHRINK_BITS)?;
        Ok(is_covered.then_some(stepper.steps))
    }

    /// A step of length zero at `z`, whose margin is the radius of a disc on which the root in
    /// `sheet` is holomorphic. The disc is the largest that is found, up to the radius `most`.
    ///
    /// ```
    /// use branch_ode::{Prover, Surface, mpcore::{Ball, Budget, Gaussian, Mag}};
    /// let surface = Surface::new(&"w^2 - z".parse()?);
    /// let (z, sheet) = (Gaussian::real(4), Ball::integer(2, 53));
    /// let step = Prover.disc(&surface, &z, &sheet, Mag::new(10.0), &Budget::default())?.unwrap();
    /// assert!((1.0..4.0).contains(&step.leg().margin().to_f64()));
    /// # Ok::<(), branch_ode::mpcore::Error>(())
    /// ```
    pub fn disc(
        &self,
        surface: &Surface,
        z: &Gaussian,
        sheet: &Ball,
        most: Mag,
        budget: &Budget,
    ) -> Result<Option<Step>> {
        Stepper::new(surface, sheet, budget).disc(z, most)
    }

    /// Like [`disc`](Self::disc), but works in double precision only, so it may find a smaller disc
    /// or none.
    pub fn quick_disc(
        &self,
        surface: &Surface,
        z: &Gaussian,
        sheet: &Ball,
        most: Mag,
        budget: &Budget,
    ) -> Option<Step> {
        Stepper::new(surface, sheet, budget).quick_disc(z, most)
    }
}

impl Tracker for Prover {
    fn identity(&self) -> String {
        format!("prover {} {}", env!("SOURCE_HASH"), mpcore::SOURCE_HASH)
    }

    fn is_rigorous(&self) -> bool {
        true
    }

    fn carry(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Carried> {
        let steps = self.steps(surface, route, Mag::ZERO, sheet, budget)?;
        Ok(Carried {
            value: steps.last().map_or(sheet, Step::end).clone(),
            steps: steps.len(),
            bits: steps.iter().map(Step::bits).max().unwrap_or(DOUBLE_BITS),
        })
    }

    fn covers(
        &self,
        surface: &Surface,
        from: &Gaussian,
        sheet: &Ball,
        disc: &Ball,
        budget: &Budget,
    ) -> Result<bool> {
        Ok(self.cover(surface, from, sheet, disc, budget)?.is_some())
    }
}
