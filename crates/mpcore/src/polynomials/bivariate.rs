//! Polynomials in two variables `z` and `w`, held as rows: row `i` is the coefficient of `w^i`.

use crate::tuning::PARALLEL_CONTENT_DEGREE;
use crate::{Budget, Gaussian, Poly, Result, parallel};

/// The degree in `z`.
pub fn z_degree(rows: &[Poly]) -> usize {
    rows.iter().map(Poly::degree).max().unwrap_or(0)
}

/// The polynomial in `w` that remains when a number is substituted for `z`.
pub(crate) fn fibre(rows: &[Poly], z: &Gaussian) -> Poly {
    rows.iter().map(|row| row.eval(z)).collect()
}

/// The derivative with respect to `w`.
pub(crate) fn derivative(rows: &[Poly]) -> Vec<Poly> {
    rows.iter().enumerate().skip(1).map(|(i, row)| row.scale(&Gaussian::real(i))).collect()
}

/// Divides the rows by their content, which is their normalised greatest common divisor, and returns it.
pub fn remove_content(rows: &mut Vec<Poly>, budget: &Budget) -> Result<Poly> {
    let mut shortest: Vec<&Poly> = rows.iter().filter(|row| !row.is_zero()).collect();
    shortest.sort_by_key(|row| row.degree());
    let mut content = match shortest[..] {
        [] => return Ok(Poly::default()),
        [only] => only.normalised(),
        [first, second, ..] => first.gcd(second, budget)?,
    };
    // The gcd of two rows is nearly always that of all, and a division is cheaper than a gcd.
    while content.degree() > 0 {
        let is_long = content.degree() >= PARALLEL_CONTENT_DEGREE;
        match parallel::map(is_long, rows, |row| row.divide(&content).ok_or(row)) {
            Ok(quotients) => {
                *rows = quotients;
                break;
            }
            Err(row) => content = content.gcd(row, budget)?,
        }
    }
    Ok(content)
}

/// Substitutes `z^width` for `w`, where `width` exceeds the degree in `z`.
pub fn flatten(rows: &[Poly], width: usize) -> Poly {
    let mut flat = Vec::new();
    for (i, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_zero()) {
        flat.resize(i * width, Gaussian::default());
        flat.extend_from_slice(row.coefficients());
    }
    flat.into()
}

/// The inverse of [`flatten`].
pub fn unflatten(flat: &Poly, width: usize) -> Vec<Poly> {
    flat.coefficients().chunks(width).map(|row| row.to_vec().into()).collect()
}

/// The quotient, if `b` divides `a`. Proofs rest on this function.
///
/// The flattened polynomials are divided. If the degrees in `z` of `b` and of the quotient add up to less than the
/// width, then their product is determined by its flattening, and so equals `a`.
pub fn divide(a: &[Poly], b: &[Poly]) -> Option<Vec<Poly>> {
    let width = z_degree(a) + 1;
    let spare = z_degree(a).checked_sub(z_degree(b))?;
    let rows = unflatten(&flatten(a, width).divide(&flatten(b, width))?, width);
    (z_degree(&rows) <= spare).then_some(rows)
}

/// One step of Newton interpolation: updates `rows` so that they also take `values` at `z`, and returns whether
/// they changed. The polynomial `nodes` vanishes at the points used so far.
fn interpolate(rows: &mut [Poly], nodes: &mut Poly, z: &Gaussian, values: &[Gaussian]) -> bool {
    let weight = nodes.eval(z).inv().unwrap_or_default();
    let mut changed = false;
    for (row, value) in rows.iter_mut().zip(values) {
        let residual = value - &row.eval(z);
        changed |= !residual.is_zero();
        *row = &*row + &nodes.scale(&(&residual * &weight));
    }
    *nodes = &*nodes * &Poly::linear(z);
    changed
}

/// The quotient of `a` by its greatest common divisor with `b`, or `None` if they have no common factor that
/// involves `w`. Neither may be zero.
///
/// The divisor is interpolated from the gcds of fibres, whose degrees can only be too high, and is proved by
/// exact division. It costs one univariate gcd for each power of `z` in the divisor.
pub(crate) fn cancel(a: &[Poly], b: &[Poly], budget: &Budget) -> Result<Option<Vec<Poly>>> {
    let mut rows = Vec::<Poly>::new();
    let mut nodes = Poly::default();
    let lead = a[a.len() - 1].gcd(&b[b.len() - 1], budget)?;
    let mut z = Gaussian::real(1);
    loop {
        budget.check("the repeated factors of the curve")?;
        z.re += 1;
        let at_a = fibre(a, &z);
        let at_b = fibre(b, &z);
        if at_a.coefficients().len() < a.len() || at_b.coefficients().len() < b.len() {
            continue;
        }
        let common = at_a.gcd(&at_b, budget)?;
        let degree = common.degree();
        if degree == 0 {
            return Ok(None);
        }
        if rows.is_empty() || degree + 1 < rows.len() {
            (rows, nodes) = (vec![Poly::default(); degree + 1], Poly::one());
        } else if degree + 1 > rows.len() {
            continue;
        }
        let common = common.monic().scale(&lead.eval(&z));
        if !interpolate(&mut rows, &mut nodes, &z, common.coefficients()) {
            let mut divisor = rows.clone();
            remove_content(&mut divisor, budget)?;
            if let Some(quotient) = divide(b, &divisor).and_then(|_| divide(a, &divisor)) {
                return Ok(Some(quotient));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_divides_every_row_and_not_only_the_two_shortest() {
        let [a, b, c] = [[1, 1], [2, 1], [3, 1]].map(|row| Poly::from_integers(&row));
        let quotients = vec![b.clone(), Poly::default(), &b * &c, &(&c * &c) * &c];
        let mut rows: Vec<Poly> = quotients.iter().map(|row| row * &a).collect();
        assert_eq!(remove_content(&mut rows, &Budget::default()).unwrap(), a);
        assert_eq!(rows, quotients);
    }

    #[test]
    fn a_quotient_of_the_flattened_polynomials_alone_is_rejected() {
        // With z^2 for w, the polynomial w - z would be a multiple of z.
        let [z, minus_z] = [[0, 1], [0, -1]].map(|row| Poly::from_integers(&row));
        assert_eq!(divide(&[minus_z, Poly::one()], std::slice::from_ref(&z)), None);
        assert_eq!(divide(&[z.clone(), z.clone()], &[z]), Some(vec![Poly::one(); 2]));
    }
}
