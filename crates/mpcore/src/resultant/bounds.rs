//! Bounds on the exponents and the coefficients of the resultant. The proof that it is exact depends on both.

use crate::polynomials::hull::{Vertex, upper_hull};
use crate::tuning::LEAST_CENTRED_SIZE;
use crate::{Ball, Gaussian, Mag, Poly, bivariate};
use std::ops::Range;

/// The proof depends on this: the modulus has this many bits beyond the bound on the coefficients, to allow for
/// their signs and for the rounding of a square root.
const SPARE_BITS: i64 = 3;

/// The a priori bounds on a resultant.
pub(super) struct Bounds {
    /// The powers of `z` that it can have.
    pub powers: Range<usize>,
    /// The bits of a modulus that determines it.
    pub bits: i64,
}

impl Bounds {
    pub fn new(rows: &[Poly]) -> Self {
        Self { powers: powers(rows), bits: modulus_bits(rows) }
    }

    /// Adding a constant to `w` does not change the resultant. So the bounds for the curve with its sheets
    /// centred also hold, and for a curve such as `z*(1 + w)^n - w` they are much smaller. It costs O(n·terms).
    pub fn tightened(self, rows: &[Poly]) -> Self {
        let is_expensive = rows.len() * self.powers.len() >= LEAST_CENTRED_SIZE;
        let Some(centre) = is_expensive.then(|| centre_of_sheets(rows)).flatten() else {
            return self;
        };
        let other = Self::new(&translate_sheets(rows, &centre));
        let powers =
            self.powers.start.max(other.powers.start)..self.powers.end.min(other.powers.end);
        Self { powers, bits: self.bits.min(other.bits) }
    }
}

/// The mean of the sheets for large `z`, if that is a Gaussian integer other than 0.
fn centre_of_sheets(rows: &[Poly]) -> Option<Gaussian> {
    let [.., next, lead] = rows else { return None };
    let sum = -&(next.coefficients().last()? * &lead.coefficients().last()?.inv()?);
    let mean = sum.scale(&(1, rows.len() - 1).into());
    (next.degree() == lead.degree() && mean.denominator() == 1).then_some(mean)
}

/// The rows of `f(z, w + by)`.
fn translate_sheets(rows: &[Poly], by: &Gaussian) -> Vec<Poly> {
    let column = |j| Poly::from_iter(rows.iter().map(|row| row.coefficient(j))).translate(by);
    let columns: Vec<Poly> = (0..=bivariate::z_degree(rows)).map(column).collect();
    (0..rows.len()).map(|i| columns.iter().map(|column| column.coefficient(i)).collect()).collect()
}

fn powers(rows: &[Poly]) -> Range<usize> {
    let degree = degree_bound(rows, |row| row.degree() as f64);
    let order = -degree_bound(rows, |row| -(row.order().unwrap_or(0) as f64));
    order as usize..degree as usize + 1
}

/// A bound on the degree of the resultant, from the degrees of the non-zero rows. Given their negated
/// valuations at 0 instead, it returns a bound on the negated valuation.
///
/// The resultant is `a_n^(2n - 1)` times the squared differences of the sheets. A difference has at
/// most the degree of the larger sheet, and those degrees are the slopes of the Newton polygon `h`.
/// That sums to `h(n) + 2 (h(1) + ... + h(n - 1))`, an integer.
fn degree_bound(rows: &[Poly], degree: impl Fn(&Poly) -> f64) -> f64 {
    let present = rows.iter().enumerate().filter(|(_, row)| !row.is_zero());
    let hull = upper_hull(present.map(|(power, row)| Vertex { power, height: degree(row) }));
    let trapezium = |side: &[Vertex]| {
        (side[1].power - side[0].power) as f64 * (side[0].height + side[1].height)
    };
    let twice_area: f64 = hull.windows(2).map(trapezium).sum();
    if hull[0].power == 0 { twice_area - hull[0].height } else { twice_area + hull[0].height }
}

/// The bits of a modulus that determines the resultant.
///
/// Hadamard's bound on the Sylvester determinant over `|z| = 1` bounds every coefficient. Putting
/// `2^s w` for `w` multiplies the resultant by `2^(s n²)`, so every `s` gives a bound. They are
/// convex in `s`, and the least is found by descent.
fn modulus_bits(rows: &[Poly]) -> i64 {
    let norms: Vec<Mag> =
        rows.iter().map(|row| row.to_balls(53).iter().map(Ball::upper).sum()).collect();
    let bits = |scale: i64| hadamard_bits(&norms, scale);
    let longest = norms.iter().map(|norm| norm.exponent()).fold(1, i64::max);
    let mut scale = 0;
    for step in (0..=longest.ilog2()).rev().map(|level| 1 << level) {
        let choices = [scale, scale - step, scale + step];
        scale = choices.into_iter().min_by_key(|&choice| bits(choice)).unwrap_or(scale);
    }
    bits(scale) + SPARE_BITS
}

/// Approximately the binary logarithm of Hadamard's bound after `w` is scaled by `2^scale`, given a bound on
/// each row over `|z| = 1`.
fn hadamard_bits(norms: &[Mag], scale: i64) -> i64 {
    let n = norms.len() as i64 - 1;
    let scaled = || (0..).zip(norms).map(|(i, norm)| (i, norm.shift(i * scale)));
    let of_curve: Mag = scaled().map(|(_, norm)| norm.pow(2)).sum();
    let of_derivative: Mag = scaled().map(|(i, norm)| (norm * Mag::new(i as f64)).pow(2)).sum();
    (of_curve.pow(n as u64 - 1) * of_derivative.pow(n as u64)).exponent() / 2 - scale * n * n
}
