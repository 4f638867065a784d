//! Common factors of polynomials in two variables, held as rows: row `i` multiplies `w^i`.

use crate::{Budget, Gaussian, Poly, Result};

fn z_degree(rows: &[Poly]) -> usize {
    rows.iter().map(Poly::degree).max().unwrap_or(0)
}

/// The derivative in `w`.
pub(crate) fn derivative(rows: &[Poly]) -> Vec<Poly> {
    rows.iter().enumerate().skip(1).map(|(i, row)| row.scale(&Gaussian::real(i))).collect()
}

/// Divides out the factor in `z` alone, and returns it.
pub(crate) fn remove_content(rows: &mut [Poly], budget: &Budget) -> Result<Poly> {
    let mut content = Poly::default();
    for row in rows.iter().filter(|row| !row.is_zero()) {
        content = if row.degree() == 0 { row.normalised() } else { content.gcd(row, budget)? };
        if content.degree() == 0 {
            return Ok(content);
        }
    }
    for row in rows {
        *row = row.divide(&content).unwrap_or_default();
    }
    Ok(content)
}

/// The quotient, if `b` divides `a`, by Kronecker's substitution of a high power of `z` for `w`.
pub(crate) fn divide(a: &[Poly], b: &[Poly]) -> Option<Vec<Poly>> {
    let stride = z_degree(a) + 1;
    let zero = Gaussian::default();
    let spare = z_degree(a).checked_sub(z_degree(b))?;
    let pack = |rows: &[Poly]| -> Poly {
        let padded =
            |row| Poly::coefficients(row).iter().chain(std::iter::repeat(&zero)).take(stride);
        rows.iter().flat_map(padded).cloned().collect()
    };
    let quotient = pack(a).divide(&pack(b))?;
    let rows: Vec<Poly> =
        quotient.coefficients().chunks(stride).map(|row| row.to_vec().into()).collect();
    (z_degree(&rows) <= spare).then_some(rows)
}

/// One step of Newton's interpolation: makes `rows` take `values` at `z` too, and says whether that
/// changed them. `nodes` vanishes at the points so far.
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

/// `a` divided by its greatest common divisor with `b`, or `None` if they share no factor that
/// involves `w`. Neither is zero.
///
/// The divisor is interpolated from the gcds of fibres, which can only be too high in degree,
/// and proved by exact division. It costs one univariate gcd for each power of `z` in the divisor.
pub(crate) fn cancel(a: &[Poly], b: &[Poly], budget: &Budget) -> Result<Option<Vec<Poly>>> {
    let fibre =
        |rows: &[Poly], z: &Gaussian| -> Poly { rows.iter().map(|row| row.eval(z)).collect() };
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
            (rows, nodes) = (vec![Poly::default(); degree + 1], Poly::from_integers(&[1]));
        } else if degree + 1 > rows.len() {
            continue;
        }
        let common = common
            .scale(&(&lead.eval(&z) * &common.coefficients()[degree].inv().unwrap_or_default()));
        if !interpolate(&mut rows, &mut nodes, &z, common.coefficients()) {
            let mut divisor = rows.clone();
            remove_content(&mut divisor, budget)?;
            if let Some(quotient) = divide(b, &divisor).and_then(|_| divide(a, &divisor)) {
                return Ok(Some(quotient));
            }
        }
    }
}
