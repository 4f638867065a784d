//! Selects the sheets of an eliminant that solve the problem, and drops the factors that have none of them.

use crate::artifact::Sheets;
use crate::germ::{Attempt, Germs, only};
use crate::polynomial::{Polynomial, checked_product};
use crate::probe::{Conditions, Probe};
use crate::tower::{Fraction, Y};
use crate::translate::Extent;
use crate::tuning::{MANY_SHEETS, MAX_FACTORED_EQUATION_SIZE, MAX_FACTORED_SIZE};
use mpcore::{Ball, Budget, Curve, Error};
use std::collections::BTreeSet;

/// Returns the product of the factors of the eliminant that `value` lies on, and the sheets of that
/// product which solve the problem. The latter is `None` if they all do.
pub(crate) fn select(
    probe: &Probe,
    value: &Fraction,
    extent: Extent,
    budget: &Budget,
) -> Attempt<(Curve, Option<Sheets>)> {
    let germs = probe.germs(value)?;
    let curve = germs.basis.curve();
    let values = solution_values(probe, value, extent)?;
    if values.len() == germs.sheets.len() {
        return Ok((curve.clone(), None));
    }
    let has_many_factors = probe.has_equation() && curve.degree() >= MANY_SHEETS;
    let most = if has_many_factors { MAX_FACTORED_EQUATION_SIZE } else { MAX_FACTORED_SIZE };
    let is_factored = curve.degree() * curve.z_degree() <= most;
    let part = is_factored.then(|| factors_through(&germs, &values, budget)).transpose()?;
    let Some(part) = part.flatten() else {
        return Ok((curve.clone(), Some(Sheets::new(germs.point.clone(), values))));
    };
    let own = probe.germs_of_curve(&part)?;
    let values = values.iter().map(|value| Ok(own.identify(value)?.value.clone()));
    let values = values.collect::<Attempt<Vec<_>>>()?;
    Ok((part, (values.len() < own.sheets.len()).then(|| Sheets::new(own.point.clone(), values))))
}

/// The product of the curve's irreducible factors that contain one of the given sheets. Returns
/// `None` if that is the whole curve, or if the curve exceeds the limits of factoring.
fn factors_through(germs: &Germs, values: &[Ball], budget: &Budget) -> Attempt<Option<Curve>> {
    let curve = germs.basis.curve();
    let factors = match curve.factors(budget) {
        Err(Error::Limit(_)) => return Ok(None),
        factors => factors?,
    };
    let has = |factor: &Curve, value: &Ball| {
        let fibre = germs.basis.centre().plane(factor).at(&Ball::exact(&germs.point, value.bits()));
        Ball::horner(&fibre, value).may_be_zero()
    };
    let place = |value| only(0..factors.len(), |&place| has(&factors[place], value));
    let places = values.iter().map(place).collect::<Attempt<BTreeSet<usize>>>()?;
    if places.len() == factors.len() {
        return Ok(None);
    }
    let one = Polynomial::one();
    let product = places.iter().try_fold(one, |product, &place| {
        checked_product(&product, &Polynomial::from_rows(factors[place].rows(), Y), budget)
    })?;
    Ok(Some(Curve::from_rows(product.to_rows(Y), budget)?))
}

/// The values at the test point of the sheets that equal `value` on some solution.
fn solution_values(probe: &Probe, value: &Fraction, extent: Extent) -> Attempt<Vec<Ball>> {
    let germs = probe.germs(value)?;
    let mut places = Vec::new();
    for solution in probe.solutions(value.variables(), Conditions::All)? {
        if let Some(value) = probe.value(value, &solution)? {
            places.push(germs.index_of(&value)?);
        }
    }
    let refusal = match (extent, places.len()) {
        (Extent::Explicit, 0) => {
            "division by zero: a denominator vanishes with these principal roots"
        }
        (Extent::Reversion, 0 | 2..) => {
            "there is no one reversion: the series must vanish at 0, and neither its \
            derivative nor its radicands may vanish there"
        }
        (Extent::Implicit, 0) => {
            "no function satisfies this as it is written, with principal roots and any first terms that it states"
        }
        _ => "",
    };
    if !refusal.is_empty() {
        return Err(Error::Invalid(refusal.into()).into());
    }
    places.sort_unstable();
    places.dedup();
    Ok(places.iter().map(|&place| germs.sheets[place].value.clone()).collect())
}
