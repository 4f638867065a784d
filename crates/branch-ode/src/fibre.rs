//! Isolation and refinement of one root of one fibre.

use crate::stepper::Stepper;
use crate::{DOUBLE_BITS, Surface, tuning};
use mpcore::{Ball, Budget, Error, Gaussian, Result, refine_root};

impl Surface {
    /// Isolates a root: returns a tight enclosure of the root of `f(z, .)` in `sheet`, or of the
    /// root near `sheet` if it contains none.
    ///
    /// It is proved that no other root lies in `sheet`, or within four radii of the result's
    /// midpoint. Such an enclosure is called *pinned*. Two pinned enclosures overlap if and only if
    /// they contain the same root.
    #[doc(alias = "isolate")]
    pub fn pin(&self, z: &Gaussian, sheet: &Ball, budget: &Budget) -> Result<Ball> {
        let step = Stepper::new(self, sheet, budget).pin(z)?;
        if step.leg().is_over(self)
            && step.leg().from() == z
            && *step.since() == 0
            && step.pins(sheet)
        {
            return Ok(step.start().clone());
        }
        Err(Error::Inconsistent("a step does not isolate its root".into()))
    }

    /// Encloses the root that [`pin`](Self::pin) isolates to `bits` correct bits. If the root is
    /// zero, the result is exactly zero.
    ///
    /// ```
    /// use branch_ode::Surface;
    /// use mpcore::{Budget, Gaussian, Wide};
    /// let surface = Surface::new(&"w^2 - z".parse()?);
    /// let root = surface.refine(&Gaussian::real(2), &Wide::new(1.4, 0.0).to_ball(), 100, &Budget::default())?;
    /// assert_eq!(format!("{root:.25}"), "1.414213562373095048801689");
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn refine(&self, z: &Gaussian, sheet: &Ball, bits: u32, budget: &Budget) -> Result<Ball> {
        let pinned = self.pin(z, sheet, budget)?;
        let mut root = pinned.clone().widen(pinned.rad());
        if pinned.may_be_zero()
            && root.contains(&Ball::zero(DOUBLE_BITS))
            && self.curve().rows()[0].eval(z).is_zero()
        {
            return Ok(Ball::zero(bits));
        }
        budget.climb(
            bits.saturating_add(tuning::REFINEMENT_GUARD_BITS),
            "the digits of a sheet's value",
            |working| {
                root = refine_root(&self.curve().at(&Ball::exact(z, working)), &root);
                Ok((root.accuracy() >= i64::from(bits)).then(|| root.clone()))
            },
        )
    }
}
