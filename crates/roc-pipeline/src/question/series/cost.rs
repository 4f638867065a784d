//! Estimates of what exact terms cost, by Newton lifting and by a recurrence.

use crate::tuning::seconds::{
    AFFORDABLE, DECIMAL_LIFT, EQUATION, EXACT_LIFT, FIELD_LIFT, NEGLIGIBLE, RECURRENCE,
};
use mpcore::{Curve, Gaussian};
use newton_polygon::Series;
use recurrence::Recurrence;

/// The terms that are wanted of one branch.
pub(super) struct Workload {
    terms: f64,
    /// The number of bits by which each exact term is longer than the previous one, if the sample shows that.
    growth: Option<f64>,
    /// The time that a recurrence has to beat, which is normally that of the lift.
    lift: f64,
}

impl Workload {
    /// Estimates the work from a sample of the branch's first terms. `is_exact` says whether irrational terms
    /// are wanted exactly.
    pub fn new(curve: &Curve, sample: &Series, terms: usize, is_exact: bool) -> Self {
        let terms = terms as f64;
        let growth_of = |exact: &Vec<Gaussian>| {
            f64::from(exact.iter().map(Gaussian::bits).max().unwrap_or(0)) / exact.len() as f64
        };
        let growth = sample.exact.as_ref().map(growth_of);
        let per_sheet = match growth {
            Some(growth) => EXACT_LIFT * growth * terms * terms / 2.0,
            None if is_exact => FIELD_LIFT * terms * terms,
            None => DECIMAL_LIFT * terms,
        };
        Self { terms, growth, lift: per_sheet * curve.degree() as f64 }
    }

    /// Caps the time spent on exact terms, for a request that accepts decimals.
    pub fn or_decimals(self) -> Self {
        Self { lift: self.lift.min(AFFORDABLE), ..self }
    }

    /// The total size of the terms in bits, if it can be extrapolated from the sample.
    pub fn known_bits(&self) -> Option<f64> {
        Some(self.growth? * self.terms * self.terms / 2.0)
    }

    /// The total size of the terms in bits. The growth of irrational terms is guessed from their recurrence.
    pub fn bits(&self, recurrence: &Recurrence) -> f64 {
        let widest = recurrence.coefficients().iter().map(|row| row.bits()).max().unwrap_or(0);
        let guess = f64::from(widest).max(1.0) / recurrence.order().max(1) as f64
            * recurrence.field().degree() as f64;
        self.known_bits().unwrap_or(guess * self.terms * self.terms / 2.0)
    }

    pub fn is_negligible(&self) -> bool {
        self.lift < NEGLIGIBLE
    }

    /// Whether the differential equation of this factor costs less than the lift.
    pub fn is_equation_cheaper(&self, factor: &Curve) -> bool {
        let [n, d] = [factor.degree(), factor.z_degree().max(1)].map(|degree| degree as f64);
        factor.is_binomial()
            || EQUATION * n.powi(6) * d * d * f64::from(factor.bits() + 4) < self.lift
    }

    /// Whether stepping through a recurrence costs less than the lift.
    pub fn is_recurrence_cheaper(&self, recurrence: &Recurrence) -> bool {
        let bits =
            |row: &mpcore::Poly| f64::from(row.bits()) + row.degree() as f64 * self.terms.log2();
        let rows = recurrence.coefficients().iter().filter(|row| !row.is_zero());
        let words: f64 = rows.map(|row| (bits(row) / f64::from(u64::BITS)).ceil()).sum();
        RECURRENCE * words * self.bits(recurrence) < self.lift
    }
}
