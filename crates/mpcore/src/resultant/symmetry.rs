//! Curves whose resultant is a power of `z` times a polynomial in `z^k`.
//!
//! Let the differences of the exponents `(i, j)` of the terms `w^i z^j` span the lattice with the
//! basis `(a, b)`, `(0, k)`. Then `f(z, w) = z^c F(z^k, z^(b/a) w)` for a polynomial `F`, and the
//! resultant of `f` is `z^((2n - 1) c + n² b/a)` times that of `F` at `z^k`. So the curve itself
//! need not be one in `z^k`: `w^3 - z*w + 1` has `k = 3`.

use crate::{Gaussian, Poly};

/// The curve `F`, and how the powers in its resultant become those in the resultant of `f`.
pub(super) struct Deflated {
    pub rows: Vec<Poly>,
    stride: i64,
    offset: i64,
}

impl Deflated {
    /// Costs O(terms).
    pub fn new(rows: &[Poly]) -> Self {
        let n = rows.len() as i64 - 1;
        let corner = rows[rows.len() - 1].degree() as i64;
        let from_corner = |(i, j, _)| (n - i, corner - j);
        let Lattice { a, b, k } = Lattice::spanned_by(terms(rows).map(from_corner));
        let level = |i: i64, j: i64| (j - corner + b * ((n - i) / a)) / k;
        let lowest = terms(rows).map(|(i, j, _)| level(i, j)).min().unwrap_or(0);
        let mut deflated = vec![Vec::new(); rows.len()];
        for (i, j, coefficient) in terms(rows) {
            let row = &mut deflated[i as usize];
            row.resize((level(i, j) - lowest) as usize, Gaussian::default());
            row.push(coefficient.clone());
        }
        // One of the first two rows has a term, so `a` divides `n` or `n - 1`.
        let offset = (2 * n - 1) * (corner + k * lowest) - b * (n * (n - 1) / a);
        Self { rows: deflated.into_iter().map(Poly::from).collect(), stride: k, offset }
    }

    /// The exponent in the resultant of `f` that corresponds to this exponent in the resultant of `F`.
    pub fn power_of_z(&self, power: usize) -> usize {
        (self.offset + self.stride * power as i64) as usize
    }
}

/// The power of `w`, the power of `z` and the coefficient of each term.
fn terms(rows: &[Poly]) -> impl Iterator<Item = (i64, i64, &Gaussian)> {
    let of_row = |(i, row)| (0..).zip(Poly::coefficients(row)).map(move |(j, c)| (i, j, c));
    (0..).zip(rows).flat_map(of_row).filter(|(_, _, c)| !c.is_zero())
}

/// The lattice with the basis `(a, b)`, `(0, k)`, where `a` and `k` are positive.
struct Lattice {
    a: i64,
    b: i64,
    k: i64,
}

impl Lattice {
    /// The Hermite normal form of the lattice spanned by vectors whose first coordinates are non-negative. If
    /// its rank is less than two, a unit vector is added.
    fn spanned_by(vectors: impl Iterator<Item = (i64, i64)>) -> Self {
        let (mut a, mut b, mut k) = (0, 0, 0);
        for (mut x, mut y) in vectors {
            while x != 0 {
                (a, b, x, y) = (x, y, a % x, b - a / x * y);
            }
            while y != 0 {
                (k, y) = (y.abs(), k % y);
            }
            if k != 0 {
                b %= k;
            }
        }
        Self { a: a.max(1), b, k: k.max(1) }
    }
}
