//! The exact part of this stage: the resultant, split into factors whose roots all have the same
//! multiplicity and the same number of poles.

use crate::{Factor, SingularSet};
use mpcore::binomial::resultant_parts;
use mpcore::{Budget, Centre, Curve, Poly, Result};

/// The set with its factors, but no points yet. The resultant is split by multiplicity, then by the
/// number of sheets that go to infinity. A rational centre is divided out of the factors, but an
/// irrational one is not.
pub(crate) fn find(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet> {
    let plane = centre.plane(curve);
    let parts = tracing::debug_span!("resultant").in_scope(|| resultant_parts(&plane, budget))?;
    let mut set = SingularSet::empty(curve.clone(), centre.clone());
    for (mut part, multiplicity) in parts {
        if let Some(rest) = centre.exact().and_then(|point| part.divide(&Poly::linear(&point))) {
            part = rest.normalised();
            set.centre_order = multiplicity;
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
                    set.centre_order = multiplicity;
                    set.centre_factor = Some(set.factors.len());
                }
                set.factors.push(Factor { polynomial, multiplicity, infinite_sheets });
            }
            part = vanishing;
        }
    }
    Ok(set)
}
