//! The choice of the arithmetic in which the recursion on polygons runs.

use crate::field::{Threshold, Tower};
use crate::resolve::{Resolution, Wanted, resolve};
use mpcore::{Algebraic, Ball, Budget, Cause, Centre, Curve, Error, Poly, Result};
use serde::{Deserialize, Serialize};

/// How the coefficients of the polygons are tested for zero.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Arithmetic {
    /// Exactly, in a tower of number fields.
    #[default]
    Exact,
    /// In ball arithmetic, where a ball with no correct digit is treated as zero.
    Numeric {
        /// The order of the resultant at the centre. The orders of contact between the sheets must
        /// add up to it.
        resultant_order: usize,
        /// Whether `a_n` is known not to vanish at the centre.
        no_pole: bool,
    },
    /// In ball arithmetic like `Numeric`, except that the first polygon at an irrational centre is
    /// computed exactly.
    Mixed {
        /// The order of the resultant at the centre.
        resultant_order: usize,
    },
}

/// Runs the recursion once. Returns `None` if more precision is needed.
pub(crate) fn attempt(
    curve: &Curve,
    centre: &Centre,
    arithmetic: Arithmetic,
    wanted: Wanted,
    bits: u32,
    budget: &Budget,
) -> Result<Option<Resolution>> {
    let plane = centre.plane(curve);
    let (resultant_order, field, orders) = match (arithmetic, centre) {
        (Arithmetic::Mixed { resultant_order }, Centre::Root(root)) => {
            let order = |row| order_at(root, row, budget);
            let orders: Vec<usize> = plane.rows().iter().map(order).collect::<Result<_>>()?;
            let is_double_at_zero = orders[0] > 0 && orders[1] > 0;
            let has_multiple_root =
                resultant_order > 0 && orders[plane.degree()] == 0 && !is_double_at_zero;
            (resultant_order, Threshold::new(bits, has_multiple_root, budget), orders)
        }
        (Arithmetic::Numeric { resultant_order, no_pole }, _) => {
            let field = Threshold::new(bits, no_pole && resultant_order > 0, budget);
            (resultant_order, field, Vec::new())
        }
        _ => {
            let (tower, at) = Tower::with_centre(centre, budget)?;
            return resolve(tower, &plane, &at, &[], wanted, bits).map(Some);
        }
    };
    let at = centre.approximate(bits, budget)?.with_bits(bits);
    match resolve(field.clone(), &plane, &at, &orders, wanted, bits) {
        Ok(found) if found.resultant_order != resultant_order as i64 => Ok(None),
        Ok(found) => Ok(Some(Resolution { dropped: field.dropped(), ..found })),
        Err(Error::Undecided(_, Cause::Precision)) => Ok(None),
        Err(other) => Err(other),
    }
}

/// The exact order to which `row` vanishes at `root`, or `usize::MAX` for the zero polynomial.
fn order_at(root: &Algebraic, row: &Poly, budget: &Budget) -> Result<usize> {
    if row.is_zero() {
        return Ok(usize::MAX);
    }
    let mut derivative = row.clone();
    let mut order = 0;
    while Ball::horner(&derivative.to_balls(root.disc().bits()), root.disc()).may_be_zero()
        && root.is_root_of(&derivative, budget)?
    {
        derivative = derivative.derivative();
        order += 1;
    }
    Ok(order)
}
