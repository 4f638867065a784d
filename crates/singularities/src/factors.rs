//! The exact part of this stage: the resultant, split into factors whose roots all have the same
//! multiplicity and the same number of poles.

use crate::Factor;
use mpcore::binomial::resultant_parts;
use mpcore::{Budget, Centre, Curve, Poly, Result};

/// The factors of the resultant, and its order of vanishing at the centre.
pub(crate) struct Factorisation {
    /// A rational centre is divided out of the factors, but an irrational one is not.
    pub factors: Vec<Factor>,
    pub centre_order: usize,
    /// The factor that has an irrational centre among its roots.
    pub centre_factor: Option<usize>,
}

/// Splits the resultant by multiplicity, then by the number of sheets that go to infinity.
pub(crate) fn find(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Factorisation> {
    let plane = centre.plane(curve);
    let parts = tracing::debug_span!("resultant").in_scope(|| resultant_parts(&plane, budget))?;
    let mut exact = Factorisation { factors: Vec::new(), centre_order: 0, centre_factor: None };
    for (mut part, multiplicity) in parts {
        if let Some(rest) = centre.exact().and_then(|point| part.divide(&Poly::linear(&point))) {
            part = rest.normalised();
            exact.centre_order = multiplicity;
        }
        // The number of sheets that go to infinity is the number of leading coefficients that
        // vanish.
        for (infinite_sheets, row) in plane.rows().iter().rev().enumerate() {
            if part.degree() == 0 {
                break;
            }
            let (vanishing, polynomial) = part.split(row, budget)?;
            if polynomial.degree() > 0 {
                if let Centre::Root(root) = centre
                    && root.is_root_of(&polynomial, budget)?
                {
                    exact.centre_order = multiplicity;
                    exact.centre_factor = Some(exact.factors.len());
                }
                exact.factors.push(Factor { polynomial, multiplicity, infinite_sheets });
            }
            part = vanishing;
        }
    }
    Ok(exact)
}
