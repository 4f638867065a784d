//! A curve made ready for many paths, and the questions about one fibre.

use crate::chart::Chart;
use crate::prover::Walker;
use mpcore::{Ball, Budget, Curve, Gaussian, Result, refine_root};

/// A curve with its coefficients converted once for all the paths that will be followed on it.
pub struct Surface {
    curve: Curve,
    pub(crate) chart: Chart,
}

impl Surface {
    /// Prepares `curve`.
    pub fn new(curve: &Curve) -> Self {
        let rows: Vec<Vec<Ball>> = curve.rows().iter().map(|row| row.to_balls(64)).collect();
        Self { curve: curve.clone(), chart: Chart::new(&rows) }
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// A tight ball around the root of `f(z, .)` in `sheet`, or near it if it holds none.
    ///
    /// It is proved that no other root lies in `sheet`, nor within four radii of the result's
    /// midpoint. So two pinned balls overlap exactly when they hold the same root.
    pub fn pin(&self, z: &Gaussian, sheet: &Ball, budget: &Budget) -> Result<Ball> {
        Walker::new(self, sheet, budget).pin(z)
    }

    /// The same root, to `bits` certain bits, or exactly zero.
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
            && root.contains(&Ball::zero(53))
            && self.curve.rows()[0].eval(z).is_zero()
        {
            return Ok(Ball::zero(bits));
        }
        budget.climb(bits.saturating_add(32), "the digits of a sheet's value", |working| {
            root = refine_root(&self.curve.at(&Ball::exact(z, working)), &root);
            Ok((root.accuracy() >= i64::from(bits)).then(|| root.clone()))
        })
    }
}
