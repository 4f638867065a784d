//! The singular points of a curve in `z^k`, from those in `z`.

use crate::factors::Factorisation;
use crate::{Factor, Point, SingularSet, rings};
use mpcore::{Ball, Budget, Centre, Gaussian, Isolation, Result};
use std::f64::consts::TAU;

/// Tuning only: an angle, in radians, at which no symmetry puts a singular point.
const SECTOR_EDGE: f64 = 0.123456789;

impl SingularSet {
    /// The singular points around 0 of the centre's plane, [deflated](mpcore::Curve::deflated) by `k`: the
    /// `k`-th powers of these. `None` unless the centre is 0 or infinity, and the curve is one in `z^k`.
    ///
    /// ```
    /// use mpcore::{Budget, Centre};
    /// let budget = Budget::default();
    /// let set = singularities::locate(&"w^3 - w + z^2".parse()?, &Centre::default(), &budget)?;
    /// let halved = set.deflated(2, &budget)?.unwrap();
    /// assert_eq!((halved.curve(), halved.points().len()), (&"w^3 - w + z".parse()?, 2));
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn deflated(&self, k: u32, budget: &Budget) -> Result<Option<Self>> {
        let stride = k as usize;
        let is_at_zero = self.centre.exact().as_ref().is_some_and(Gaussian::is_zero);
        let curve = self.centre.plane(&self.curve).deflated(stride);
        let Some(curve) = curve.filter(|_| is_at_zero) else { return Ok(None) };
        // A rotation by a `k`-th of a turn keeps the roots of each factor, so that is in `z^k` too.
        let deflate = |factor: &Factor| Factor {
            polynomial: factor.polynomial.coefficients().iter().step_by(stride).cloned().collect(),
            ..*factor
        };
        let factors: Vec<Factor> = self.factors.iter().map(deflate).collect();
        let isolate = |(index, factor): (usize, &Factor)| {
            Isolation::new(&factor.polynomial, &self.powers(index, k), budget)
        };
        let isolations = factors.iter().enumerate().map(isolate).collect::<Result<_>>()?;
        let centre_order = self.centre_order / stride;
        let exact = Factorisation { factors, centre_order, centre_factor: None };
        rings::arrange(&curve, &Centre::default(), exact, isolations, budget).map(Some)
    }

    /// The `k`-th powers of a factor's roots in one sector, which is a `k`-th of the plane.
    fn powers(&self, factor: usize, k: u32) -> Vec<Ball> {
        let is_in_sector = |point: &&Point| {
            let angle = (point.disc.to_wide().arg() - SECTOR_EDGE).rem_euclid(TAU);
            point.factor == factor && angle * f64::from(k) < TAU
        };
        self.points.iter().filter(is_in_sector).map(|point| point.disc.pow(k.into())).collect()
    }
}
