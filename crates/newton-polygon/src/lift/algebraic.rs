//! Lifting in a number field, one term at a time.

use crate::regular::{Regular, Tail};
use mpcore::{Budget, Error, Gaussian, NumberField, Poly, Result};

/// The first `length` coefficients of the root `u(t)` of a regular form.
///
/// If the next coefficient of `u` is taken to be zero, the value of the form at `u` starts with
/// minus the slope times the true coefficient. With a table of the powers of `u`, each term costs
/// O(length·degree) products.
pub(crate) fn in_field(
    field: &NumberField,
    regular: &Regular<Poly>,
    length: usize,
    budget: &Budget,
) -> Result<Tail<Poly>> {
    let first_row = &regular.form[&0];
    let root = regular.root();
    let at_root = mpcore::powers(Poly::one(), |power| field.product(power, root));
    let mut powers: Vec<Vec<Poly>> = at_root.take(first_row.len()).map(|x| vec![x]).collect();
    // The derivative of each power of `u`, at the root.
    let below = std::iter::once(Poly::default()).chain(powers.iter().map(|power| power[0].clone()));
    let slopes: Vec<Poly> = (0..).zip(below).map(|(k, x)| x.scale(&Gaussian::real(k))).collect();
    let slope = dot(field, first_row.iter().zip(&slopes));
    let factor = field.inverse(&-&slope);
    let factor = factor.ok_or_else(|| Error::Inconsistent("a simple root is not simple".into()))?;
    for n in 1..length {
        budget.check("the terms of a series")?;
        powers[0].push(Poly::default());
        powers[1].push(Poly::default());
        for k in 2..powers.len() {
            let term = dot(field, powers[1].iter().zip(powers[k - 1].iter().rev()));
            powers[k].push(term);
        }
        let rows = regular.form.range(..=n as u32);
        let terms = rows.flat_map(|(&j, row)| {
            row.iter().zip(powers.iter().map(move |power| &power[n - j as usize]))
        });
        let next = field.product(&dot(field, terms), &factor);
        for (power, slope) in powers.iter_mut().zip(&slopes) {
            power[n] = &power[n] + &field.product(slope, &next);
        }
    }
    Ok(Tail { coefficients: powers.swap_remove(1), stride: 1, terminates: false })
}

fn dot<'a>(field: &NumberField, pairs: impl Iterator<Item = (&'a Poly, &'a Poly)>) -> Poly {
    let present = pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero());
    let sum = present.fold(Poly::default(), |sum, (a, b)| &sum + &(a * b));
    field.product(&sum, &Poly::one())
}
