//! The singular points of a curve in the variable `z^k`, derived from those in `z`.

use crate::{Factor, Point, SingularSet, rings, tuning};
use mpcore::{Ball, Budget, Centre, Gaussian, Isolation, Result};
use std::f64::consts::TAU;

impl SingularSet {
    /// The singular set at 0 of the curve in the centre's plane,
    /// [deflated](mpcore::Curve::deflated) by `k`. Its points are the `k`-th powers of this set's.
    /// Returns `None` unless the centre is 0 or infinity and the curve is a polynomial in `z^k`.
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
        // A rotation by `2*pi/k` permutes the roots of each factor, so each is a polynomial in
        // `z^k` too.
        let deflate = |factor: &Factor| {
            Some(Factor { polynomial: factor.polynomial.deflated(stride)?, ..*factor })
        };
        let factors: Option<Vec<Factor>> = self.factors.iter().map(deflate).collect();
        let Some(factors) = factors else { return Ok(None) };
        let isolate = |(index, factor): (usize, &Factor)| {
            Isolation::new(&factor.polynomial, &self.powers(index, k), budget)
        };
        let isolations = factors.iter().enumerate().map(isolate).collect::<Result<_>>()?;
        let centre_order = self.centre_order / stride;
        let set = Self { factors, centre_order, ..Self::empty(curve, Centre::default()) };
        rings::arrange(set, isolations, budget).map(Some)
    }

    /// The `k`-th powers of those roots of a factor that lie in one sector of angle `2*pi/k`.
    fn powers(&self, factor: usize, k: u32) -> Vec<Ball> {
        let is_in_sector = |point: &&Point| {
            let angle = (point.disc.to_wide().arg() - tuning::SECTOR_EDGE).rem_euclid(TAU);
            point.factor == factor && angle * f64::from(k) < TAU
        };
        self.points.iter().filter(is_in_sector).map(|point| point.disc.pow(k.into())).collect()
    }
}
