//! The irreducible components of a curve, from the factors of one fibre.

use crate::polynomials::bivariate;
use crate::tuning::SMALL_FIBRE_POINTS;
use crate::{Budget, Curve, Error, Gaussian, Poly, Result};
use rug::Integer;

/// The limit on the number of large points that are tried. By Hilbert's irreducibility theorem, nearly every
/// one works.
const MAX_LARGE_POINTS: usize = 16;

impl Curve {
    /// The irreducible components of the curve over the Gaussian rationals.
    ///
    /// A factor is read off the digits of a factor of the fibre over a large integer, and proved by exact
    /// division. It is irreducible because its fibre is. That costs one [`Poly::factors`].
    ///
    /// ```
    /// use mpcore::{Budget, Curve};
    /// let factors = "(w - z)*(z*w^2 - w + 1)".parse::<Curve>()?.factors(&Budget::default())?;
    /// assert_eq!(factors, ["w - z".parse()?, "z*w^2 - w + 1".parse()?]);
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn factors(&self, budget: &Budget) -> Result<Vec<Self>> {
        for point in SMALL_FIBRE_POINTS {
            if self.fibre_factors(&point.into(), budget)?.is_some_and(|found| found.len() == 1) {
                return Ok(vec![self.clone()]);
            }
        }
        // This is Mignotte's bound in two variables, with an extra bit for the sign.
        let sizes = (self.degree() + self.z_degree()) as u32;
        let mut point = Integer::from(1) << (self.bits() + sizes + (sizes + 2).ilog2() + 3);
        for _ in 0..MAX_LARGE_POINTS {
            point.next_prime_mut();
            let Some(found) = self.fibre_factors(&point, budget)? else { continue };
            let above = |factor| self.factor_above(factor, &point, budget);
            if let Some(factors) = found.iter().map(above).collect::<Result<_>>()? {
                return Ok(factors);
            }
        }
        Err(Error::Limit("the factors of the curve were not found".into()))
    }

    /// The factors of the fibre over a point, unless that is singular.
    fn fibre_factors(&self, point: &Integer, budget: &Budget) -> Result<Option<Vec<Poly>>> {
        let fibre = bivariate::fibre(self.rows(), &Gaussian::real(point));
        let factors = if fibre.degree() == 0 { Vec::new() } else { fibre.factors(budget)? };
        Ok((factors.iter().map(Poly::degree).sum::<usize>() == self.degree()).then_some(factors))
    }

    /// The factor of the curve whose fibre over `point` is `factor`, if its digits give one.
    fn factor_above(
        &self,
        factor: &Poly,
        point: &Integer,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let lead = self.rows()[self.degree()].eval(&Gaussian::real(point));
        let scaled = factor.monic().scale(&lead);
        let mut rows: Vec<Poly> = scaled.coefficients().iter().map(|c| digits(c, point)).collect();
        bivariate::remove_content(&mut rows, budget)?;
        Ok(bivariate::divide(self.rows(), &rows).map(|_| Self::scaled(rows)))
    }
}

/// The polynomial with the smallest coefficients whose value at `base` is the Gaussian integer `x`.
fn digits(x: &Gaussian, base: &Integer) -> Poly {
    let mut rest = [x.re.numer().clone(), x.im.numer().clone()];
    let mut digits = Vec::new();
    while rest.iter().any(|part| !part.is_zero()) {
        let [re, im] = rest.map(|part| part.div_rem_round(base.clone()));
        digits.push(Gaussian::new(re.1, im.1));
        rest = [re.0, im.0];
    }
    digits.into()
}
