//! The resultant modulo one batch of primes, interpolated from its values.
//!
//! The points are a few cosets `s^j <r>` of a group of roots of unity, so that their number barely exceeds the
//! number of terms of the resultant. A transform on coset `j` gives the resultant modulo `z^size - s^(j size)`,
//! and Newton interpolation in `z^size` combines the cosets.

use super::WHAT;
use super::euclid::{Euclid, Fraction};
use super::primes::Prime;
use super::residues::{BATCH, Moduli, Residues};
use crate::numbers::lanes::{Reals, in_lanes, widest};
use crate::tuning::MAX_COSETS;
use crate::{Budget, Gaussian, Poly, Result};
use std::ops::Range;

/// The evaluation points that determine a polynomial with exponents in the range `powers`.
pub(super) struct Grid {
    pub powers: Range<usize>,
    /// The number of points in a coset, which is a power of two.
    size: usize,
    pub cosets: usize,
}

impl Grid {
    pub fn new(powers: Range<usize>) -> Self {
        let size = powers.len().div_ceil(MAX_COSETS).next_power_of_two();
        Self { cosets: powers.len().div_ceil(size), size, powers }
    }

    /// The order of a root of unity that gives both the cosets and `I`.
    pub fn order(&self) -> usize {
        self.size.max(4)
    }
}

/// One part of each coefficient, modulo each prime of a batch.
type Part = Vec<[i32; BATCH]>;

/// The resultant's coefficients modulo a batch of primes: their real parts, and their imaginary parts unless the curve
/// is real.
pub(super) fn image(
    rows: &[Poly],
    grid: &Grid,
    primes: &[Prime; BATCH],
    budget: &Budget,
) -> Result<Vec<Part>> {
    let moduli = Moduli::new(primes);
    let residues = |of: fn(Prime) -> u64| moduli.reduce(Reals(primes.map(|p| of(p) as f64)));
    let root = residues(|prime| prime.root);
    let cosets = Cosets::new(moduli, grid, root, residues(|prime| prime.shift));
    let image = |unit| {
        let rows: Vec<Row> = rows.iter().map(|row| embed(&moduli, row, unit)).collect();
        widest(
            #[inline(always)]
            || cosets.resultant(&rows, budget),
        )
    };
    let narrow = |x: Residues| x.0.map(|residue| residue as i32);
    let unit = moduli.pow(root, grid.order() / 4);
    let plus = image(unit)?;
    if rows.iter().all(Poly::is_real) {
        return Ok(vec![plus.into_iter().map(narrow).collect()]);
    }
    let minus = image(Residues::ZERO - unit)?;
    let part = |sign: f64, divisor: Residues| {
        let scale = moduli.inv(divisor + divisor);
        let combine = |(&a, &b)| narrow(moduli.mul(a + Residues::all(sign) * b, scale));
        plus.iter().zip(&minus).map(combine).collect()
    };
    Ok(vec![part(1.0, Residues::ONE), part(-1.0, unit)])
}

/// The terms of a row that are not zero, each with its power of `z`.
type Row = Vec<(usize, Residues)>;

/// The image of a row of Gaussian integers when `I` is sent to `unit`.
fn embed(moduli: &Moduli, row: &Poly, unit: Residues) -> Row {
    let image = |c: &Gaussian| {
        let re = moduli.integer(c.re.numer());
        if c.is_real() { re } else { moduli.reduce(re + unit * moduli.integer(c.im.numer())) }
    };
    let terms = row.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
    terms.map(|(power, c)| (power, image(c))).collect()
}

/// A grid modulo a batch of primes.
struct Cosets<'a> {
    moduli: Moduli,
    grid: &'a Grid,
    /// The powers of the root of unity whose order is the size of a coset.
    roots: Vec<Residues>,
    /// The first point of each coset.
    shifts: Vec<Residues>,
}

impl<'a> Cosets<'a> {
    fn new(moduli: Moduli, grid: &'a Grid, root: Residues, shift: Residues) -> Self {
        let root = moduli.pow(root, grid.order() / grid.size);
        let roots = moduli.progression(Residues::ONE, root, grid.size);
        Self { moduli, grid, roots, shifts: moduli.progression(Residues::ONE, shift, grid.cosets) }
    }

    /// The coefficients of the resultant for the grid's range of exponents.
    #[inline(always)]
    fn resultant(&self, rows: &[Row], budget: &Budget) -> Result<Vec<Residues>> {
        let mut values = self.values(rows, budget)?;
        self.interpolate_each(&mut values);
        self.join(&mut values);
        values.truncate(self.grid.powers.len());
        Ok(values)
    }

    /// The resultant at each point, coset by coset, in the order of [`Self::transform`].
    #[inline(always)]
    fn values(&self, rows: &[Row], budget: &Budget) -> Result<Vec<Residues>> {
        let moduli = &self.moduli;
        let mut fibres = vec![Residues::ZERO; self.grid.size * rows.len()];
        let mut euclid = Euclid::default();
        let mut values = Vec::with_capacity(self.grid.size * self.grid.cosets);
        let mut denominators = Vec::with_capacity(values.capacity());
        for &shift in &self.shifts {
            budget.check(WHAT)?;
            self.evaluate(rows, shift, &mut fibres);
            for fibre in fibres.chunks_exact(rows.len()) {
                let Fraction { numerator, denominator } = euclid.resultant(moduli, fibre);
                values.push(numerator);
                denominators.push(denominator);
            }
        }
        moduli.invert_all(&mut denominators);
        for (value, inverse) in values.iter_mut().zip(denominators) {
            in_lanes();
            *value = moduli.mul(*value, inverse);
        }
        Ok(values)
    }

    /// Writes the fibre over each point of one coset. The entries for zero rows are left unchanged.
    #[inline(always)]
    fn evaluate(&self, rows: &[Row], shift: Residues, fibres: &mut [Residues]) {
        let moduli = &self.moduli;
        let z_degree = rows.iter().flat_map(|row| row.last()).map(|term| term.0).max().unwrap_or(0);
        let powers = moduli.progression(Residues::ONE, shift, z_degree + 1);
        let mut values = vec![Residues::ZERO; self.grid.size];
        for (i, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            values.fill(Residues::ZERO);
            for &(power, c) in row {
                let folded = &mut values[power & (self.grid.size - 1)];
                *folded = moduli.reduce(*folded + c * powers[power]);
            }
            self.transform(&mut values);
            for (fibre, &value) in fibres.chunks_exact_mut(rows.len()).zip(&values) {
                fibre[i] = value;
            }
        }
    }

    /// Replaces coefficients by the values at the roots of unity, in bit-reversed order. The
    /// number-theoretic transform, by decimation in frequency: it costs O(size log size) products.
    #[inline(always)]
    fn transform(&self, values: &mut [Residues]) {
        let moduli = &self.moduli;
        for level in (0..values.len().ilog2()).rev() {
            let half = 1 << level;
            let stride = values.len() >> (level + 1);
            for block in values.chunks_exact_mut(2 * half) {
                for k in 0..half {
                    in_lanes();
                    let (a, b) = (block[k], block[half + k]);
                    block[k] = moduli.reduce(a + b);
                    block[half + k] = moduli.mul(a - b, self.roots[k * stride]);
                }
            }
        }
    }

    /// Replaces the values on each coset by the remainder, modulo the polynomial that vanishes on that coset,
    /// of the resultant divided by its lowest power of `z`.
    #[inline(always)]
    fn interpolate_each(&self, values: &mut [Residues]) {
        let moduli = &self.moduli;
        let size = self.grid.size;
        let lowest = self.grid.powers.start;
        let reversed = |k: usize| k.reverse_bits().unbounded_shr(usize::BITS - size.ilog2());
        let mut inverse_shifts = self.shifts.clone();
        moduli.invert_all(&mut inverse_shifts);
        let inverse_size = moduli.inv(Residues::all(size as f64));
        for (coset, inverse) in values.chunks_exact_mut(size).zip(inverse_shifts) {
            // A second transform gives the coefficients back, times `size` and in reverse.
            let mut folded: Vec<Residues> = (0..size).map(|k| coset[reversed(k)]).collect();
            self.transform(&mut folded);
            let mut scale = moduli.mul(inverse_size, moduli.pow(inverse, lowest));
            for (power, coefficient) in (lowest..).zip(coset) {
                *coefficient = moduli.mul(folded[reversed(power.wrapping_neg() % size)], scale);
                scale = moduli.mul(scale, inverse);
            }
        }
    }

    /// Replaces the remainders for all cosets by the coefficients of the resultant, by Newton's divided
    /// differences in `z^size`. It costs O(cosets²·size) products.
    #[inline(always)]
    fn join(&self, values: &mut [Residues]) {
        let moduli = &self.moduli;
        let Grid { size, cosets, .. } = *self.grid;
        let nodes: Vec<Residues> = self.shifts.iter().map(|&s| moduli.pow(s, size)).collect();
        let pairs = || (1..cosets).flat_map(|gap| (gap..cosets).rev().map(move |j| (j, j - gap)));
        let mut weights: Vec<Residues> = pairs().map(|(j, i)| nodes[j] - nodes[i]).collect();
        moduli.invert_all(&mut weights);
        for ((j, _), weight) in pairs().zip(weights) {
            for k in j * size..(j + 1) * size {
                in_lanes();
                values[k] = moduli.mul(values[k] - values[k - size], weight);
            }
        }
        for j in (0..cosets - 1).rev() {
            for k in j * size..values.len() - size {
                in_lanes();
                values[k] = moduli.reduce(values[k] - nodes[j] * values[k + size]);
            }
        }
    }
}
