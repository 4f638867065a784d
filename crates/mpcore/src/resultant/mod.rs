//! The resultant of a curve and its derivative, by evaluation and interpolation modulo primes.
//!
//! [`symmetry`] rewrites the curve in `z^k`, and [`bounds`] fixes the number of points and primes.
//! Each [`image`] works modulo several [`primes`] at once, in the [`residues`] of vector lanes, and
//! runs [`euclid`] at each point. A [`ProductTree`] puts the images together.
//!
//! This is the one algorithm that does not use [`crate::modular::Field`] for its images: with AVX2, Euclid's algorithm
//! in vectors of doubles takes a quarter of the instructions for each bit of the modulus.
//!
//! FLINT's `fmpz_poly/resultant_modular.c` has the same scheme of primes and bound for one variable.

mod bounds;
mod euclid;
mod image;
mod primes;
mod residues;
mod symmetry;

use crate::modular::ProductTree;
use crate::tuning::COSTLY_ITEMS_PER_TASK;
use crate::{Budget, Error, Gaussian, Mag, Poly, Result};
use bounds::Bounds;
use image::Grid;
use primes::Prime;
use rayon::prelude::*;
use residues::BATCH;
use symmetry::Deflated;

const WHAT: &str = "the resultant";

/// The limit on the a priori bound on the degree of a resultant.
const MAX_RESULTANT_DEGREE: usize = 32_767;

/// The resultant with respect to `w` of `f = sum of rows[i] * w^i` and its derivative. There must be at least
/// two rows, with Gaussian-integer coefficients. The last row must not be zero, and the first two must not both
/// be zero.
///
/// For degree `n` in `w` and a resultant of `d` terms, each prime costs O(d·n·(n + log d))
/// operations on doubles. The number of primes is fixed beforehand, so the result is proved.
pub(crate) fn resultant(rows: &[Poly], budget: &Budget) -> Result<Poly> {
    let (curve, Bounds { powers, bits }) = plan(rows)?;
    let terms = coefficients(&curve.rows, &Grid::new(powers.clone()), bits, budget)?;
    let mut resultant = vec![Gaussian::default(); curve.power_of_z(powers.end - 1) + 1];
    for (power, term) in powers.zip(terms) {
        resultant[curve.power_of_z(power)] = term;
    }
    Ok(resultant.into())
}

/// The deflated curve and the bounds on its resultant, unless the degree could exceed the limit.
fn plan(rows: &[Poly]) -> Result<(Deflated, Bounds)> {
    let curve = Deflated::new(rows);
    let bounds = Bounds::new(&curve.rows);
    let degree = curve.power_of_z(bounds.powers.end - 1);
    if degree > MAX_RESULTANT_DEGREE {
        return Err(Error::Limit(format!(
            "this curve may have {degree} singular points, past the limit of {MAX_RESULTANT_DEGREE}"
        )));
    }
    let bounds = bounds.tightened(&curve.rows);
    Ok((curve, bounds))
}

/// An estimate of the word operations of [`resultant`], which runs Euclid's algorithm once for each term and
/// for each word of the modulus.
pub(crate) fn work(rows: &[Poly]) -> f64 {
    let Ok((_, Bounds { powers, bits })) = plan(rows) else { return f64::INFINITY };
    if bits as f64 > Prime::supply(Grid::new(powers.clone()).order()) {
        return f64::INFINITY;
    }
    let present = rows.iter().filter(|row| !row.is_zero()).count();
    bits as f64 / f64::from(u64::BITS) * (powers.len() * rows.len() * present) as f64
}

/// The coefficients of the resultant for the grid's range of exponents, from a modulus of at least `bits` bits.
fn coefficients(rows: &[Poly], grid: &Grid, bits: i64, budget: &Budget) -> Result<Vec<Gaussian>> {
    let batches = batches(grid, bits, budget)?;
    let image = |batch| image::image(rows, grid, batch, budget);
    let images: Vec<_> = batches.par_iter().map(image).collect::<Result<_>>()?;
    let tree = ProductTree::new(&Vec::from_iter(batches.iter().flatten().map(|prime| prime.p)));
    let real = rows.iter().all(Poly::is_real);
    let coefficient = |k: usize| {
        budget.check(WHAT)?;
        let lift =
            |part: usize| tree.least_integer(|j| images[j / BATCH][part][k][j % BATCH].into());
        Ok(if real { Gaussian::real(lift(0)) } else { Gaussian::new(lift(0), lift(1)) })
    };
    let indices = (0..grid.powers.len()).into_par_iter().with_min_len(COSTLY_ITEMS_PER_TASK);
    indices.map(coefficient).collect()
}

/// Primes that suit `grid`, whose product is at least `2^bits`.
fn batches(grid: &Grid, bits: i64, budget: &Budget) -> Result<Vec<[Prime; BATCH]>> {
    let too_long =
        || Error::Limit("the resultant is past the limit on the size of numbers".to_owned());
    let mut primes = Prime::all(grid.order(), grid.cosets);
    let mut batches = Vec::new();
    let mut product = Mag::ONE;
    while batches.is_empty() || product.exponent() <= bits {
        budget.check(WHAT)?;
        let batch: Vec<Prime> = primes.by_ref().take(BATCH).collect();
        for prime in &batch {
            product = product.mul_down(Mag::new(prime.p as f64));
        }
        batches.push(batch.try_into().map_err(|_| too_long())?);
    }
    Ok(batches)
}
