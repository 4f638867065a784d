//! The first linear dependence among the derivatives of `w`, modulo one prime.
//!
//! With `D` the resultant, the `k`-th derivative is `V_k / D^k`, where `V_k` is a polynomial in `z` and `w` of a
//! degree below `n` in `w`. `V_(k+1) = D V_k' - k D' V_k + M V_k`, where `M` multiplies the derivative in `w` by
//! `D w'`. By Cramer's rule on Sylvester's matrix, the entries of `M` are polynomials within the bounds on `D`.
//!
//! Every function of `z` is represented by its values on a coset of the roots of unity, and each operation acts
//! on all the points at once.

use mpcore::modular::univariate::{derivative, divide, inverse, multiply, trimmed};
use mpcore::modular::vector::{add_multiple, add_product, product, reciprocals, scaled};
use mpcore::modular::{Coset, Field};
use mpcore::{Budget, Curve, Poly};

/// The name of this computation in error messages.
pub(crate) const WHAT: &str = "the differential equation";

/// The values of a function of `z` at the points of a coset.
type Values = Vec<u64>;

/// The coordinates of a function on the curve, in the powers of `w`.
type Column = Vec<Values>;

/// The first dependence among 1, `w`, `w'` and so on, on an irreducible curve of degree 2 or more.
pub(crate) struct Relation<'a> {
    pub curve: &'a Curve,
    pub resultant: &'a Poly,
}

/// Why a prime gives no image.
pub(crate) enum Setback {
    /// A pivot or the resultant vanishes at one of the points by chance, or the deadline has passed.
    Unlucky,
    /// The polynomials have too high a degree for the coset.
    TooFewPoints,
}

impl Relation<'_> {
    /// The proof depends on this: a bound on the degrees of `D` and of the entries of `M`.
    pub fn degree_bound(&self) -> usize {
        (2 * self.curve.degree() - 1) * self.curve.z_degree()
    }

    /// The polynomial coefficients of the dependence, computed from `size` points. The last of them is monic.
    ///
    /// The dependence is an identity modulo the prime, because it holds at more points than its degree. The
    /// functions before the last are linearly independent modulo the prime, and therefore also over the
    /// rationals.
    pub fn image(
        &self,
        field: Field,
        size: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<u64>>, Setback> {
        let coset = Coset { field, radius: field.generic_elements(0)(), size };
        let derivation = self.derivation(coset).ok_or(Setback::Unlucky)?;
        let mut echelon = Echelon { field, columns: Vec::new() };
        let basis_vector = |k: usize| -> Column {
            let value = |place| field.element((place == k).into());
            (0..self.curve.degree()).map(|place| vec![value(place); size]).collect()
        };
        echelon.add(basis_vector(0))?;
        let mut numerator = basis_vector(1);
        let mut order = 0;
        let weights = loop {
            budget.check(WHAT).map_err(|_| Setback::Unlucky)?;
            if let Some(weights) = echelon.add(numerator.clone())? {
                break weights;
            } else if (order + 1) * derivation.degree >= size {
                return Err(Setback::TooFewPoints);
            }
            numerator = derivation.next(&numerator, order);
            order += 1;
        };
        let fractions = derivation.of_derivatives(weights)?;
        let rows = clear_denominators(coset, &fractions).ok_or(Setback::TooFewPoints)?;
        let longest = rows.iter().map(Vec::len).max().unwrap_or(0);
        (longest + order * derivation.degree <= size).then_some(rows).ok_or(Setback::TooFewPoints)
    }

    fn derivation(&self, coset: Coset) -> Option<Derivation> {
        let field = coset.field;
        let resultant = trimmed(field.embed(self.resultant.coefficients()));
        let small = Coset { size: (self.degree_bound() + 1).next_power_of_two(), ..coset };
        let matrix = self.matrix(small, &resultant)?;
        let longest = matrix.iter().flatten().chain([&resultant]).map(Vec::len).max()?;
        let on_coset =
            |column: &Vec<Vec<u64>>| column.iter().map(|entry| coset.values(entry)).collect();
        Some(Derivation {
            coset,
            degree: longest - 1,
            resultant: coset.values(&resultant),
            slope: coset.values(&derivative(field, &resultant)),
            matrix: matrix.iter().map(on_coset).collect(),
        })
    }

    /// The columns of `M` from the second on, as polynomials. Column `j` is `D j w^(j-1) w'`.
    fn matrix(&self, coset: Coset, resultant: &[u64]) -> Option<Vec<Vec<Vec<u64>>>> {
        let field = coset.field;
        let n = self.curve.degree();
        let rows: Vec<_> =
            self.curve.rows().iter().map(|row| field.embed(row.coefficients())).collect();
        let values: Column = rows.iter().map(|row| coset.values(row)).collect();
        let slopes: Column = rows.iter().map(|row| coset.values(&derivative(field, row))).collect();
        let mut matrix = vec![vec![Vec::new(); n]; n - 1];
        for (point, scale) in coset.values(resultant).into_iter().enumerate() {
            (scale != 0).then_some(())?;
            let [f, f_z] =
                [&values, &slopes].map(|all| Vec::from_iter(all.iter().map(|row| row[point])));
            let over_f_w = inverse(field, &derivative(field, &f), &f)?;
            let mut product = multiply(field, &scaled(field, &f_z, field.neg(scale)), &over_f_w);
            for (j, column) in (1..).zip(&mut matrix) {
                product = divide(field, product, &f).1;
                for (k, entry) in column.iter_mut().enumerate() {
                    entry.push(field.mul(product.get(k).copied().unwrap_or(0), field.element(j)));
                }
                product.insert(0, 0);
            }
        }
        let through =
            |column: Column| column.into_iter().map(|entry| coset.interpolate(entry)).collect();
        Some(matrix.into_iter().map(through).collect())
    }
}

/// `D`, `D'` and `M` on a coset.
struct Derivation {
    coset: Coset,
    /// The highest of their degrees. The degree of `V_k` is at most `k` times this.
    degree: usize,
    resultant: Values,
    slope: Values,
    matrix: Vec<Column>,
}

impl Derivation {
    /// `V_(order + 1)`, from `V_order`, whose degree is below the number of points.
    fn next(&self, numerator: &Column, order: usize) -> Column {
        let Self { coset, resultant, slope, matrix, .. } = self;
        let field = coset.field;
        let scaled_slope = scaled(field, slope, field.neg(field.element(order as u64)));
        let coordinate = |(k, own): (usize, &Values)| {
            let own_slope = coset.values(&derivative(field, &coset.interpolate(own.clone())));
            let mut sum = product(field, resultant, &own_slope);
            add_product(field, &mut sum, &scaled_slope, own);
            for (column, other) in matrix.iter().zip(&numerator[1..]) {
                add_product(field, &mut sum, &column[k], other);
            }
            sum
        };
        numerator.iter().enumerate().map(coordinate).collect()
    }

    /// Converts the weights of a dependence among the `V_k` into those of one among the derivatives. The last
    /// weight is 1.
    fn of_derivatives(&self, mut weights: Column) -> Result<Column, Setback> {
        let field = self.coset.field;
        let over_resultant = reciprocals(field, &self.resultant).ok_or(Setback::Unlucky)?;
        let mut scale = vec![field.element(1); self.coset.size];
        for (place, weight) in weights.iter_mut().enumerate().rev() {
            *weight = product(field, weight, &scale);
            if place > 1 {
                scale = product(field, &scale, &over_resultant);
            }
        }
        Ok(weights)
    }
}

/// Gaussian elimination at all points at once.
struct Echelon {
    field: Field,
    columns: Vec<Reduced>,
}

/// A combination of the columns so far that is 1 at its pivot, and 0 at the pivots before it.
struct Reduced {
    pivot: usize,
    column: Column,
    weights: Column,
}

impl Echelon {
    /// Adds a column. If it depends on the earlier columns at every point, returns the weights of a vanishing
    /// linear combination, in which the new column has weight 1.
    fn add(&mut self, mut column: Column) -> Result<Option<Column>, Setback> {
        let field = self.field;
        let size = column[0].len();
        let mut weights = vec![vec![0; size]; self.columns.len()];
        weights.push(vec![field.element(1); size]);
        for earlier in &self.columns {
            let factor = Vec::from_iter(column[earlier.pivot].iter().map(|&x| field.neg(x)));
            let pairs = column
                .iter_mut()
                .zip(&earlier.column)
                .chain(weights.iter_mut().zip(&earlier.weights));
            pairs.for_each(|(own, other)| add_product(field, own, &factor, other));
        }
        let Some(pivot) = column.iter().position(|entry| entry.iter().any(|&value| value != 0))
        else {
            return Ok(Some(weights));
        };
        let scale = reciprocals(field, &column[pivot]).ok_or(Setback::Unlucky)?;
        column.iter_mut().chain(&mut weights).for_each(|own| *own = product(field, own, &scale));
        self.columns.push(Reduced { pivot, column, weights });
        Ok(None)
    }
}

/// Multiplies rational functions, given by their values, by their monic common denominator, and returns the
/// resulting polynomials. That denominator is found by Cauchy interpolation of a generic linear combination.
fn clear_denominators(coset: Coset, fractions: &Column) -> Option<Vec<Vec<u64>>> {
    let field = coset.field;
    let mut draw = field.generic_elements(1);
    let mut combination = vec![0; coset.size];
    fractions.iter().for_each(|own| add_multiple(field, &mut combination, draw(), own));
    let is_short = |remainder: &[u64], _: &[u64]| 2 * remainder.len() <= coset.size;
    let denominator = coset.values(&coset.denominator(combination, is_short)?);
    Some(fractions.iter().map(|own| coset.interpolate(product(field, own, &denominator))).collect())
}
