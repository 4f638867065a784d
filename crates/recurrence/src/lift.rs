//! The exact dependence among the derivatives, reconstructed from its modular images and proved.
//!
//! If the `q_k` are polynomials over the Gaussian integers, then so is `sum of q_k V_k D^(order - k)`. This sum vanishes
//! modulo each prime at which the `q_k` are a multiple of the image. It is therefore zero once the product of those
//! primes exceeds a bound on its coefficients.

use crate::image::{Relation, Setback, WHAT};
use crate::tuning::FIRST_POINTS;
use mpcore::modular::{Field, Lift, Primes};
use mpcore::rug::Integer;
use mpcore::{Budget, Error, Gaussian, Poly, Result};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The limit on the number of evaluation points.
const MAX_POINTS: usize = 1 << 15;

/// The limit on the number of values of the matrix `M` at all those points.
const MAX_ENTRIES: usize = 1 << 24;

/// An image is estimated to need this many times the memory of those values.
const COPIES: f64 = 3.0;

/// The polynomials of the dependence, with Gaussian-integer coefficients.
pub(crate) fn prove(relation: &Relation, budget: &Budget) -> Result<Vec<Poly>> {
    // The first prime finds how many points are needed, and the later ones start from that number.
    let points = AtomicUsize::new(FIRST_POINTS);
    let image = |field: Field| loop {
        let size = points.load(Relaxed);
        check_size(relation, size, budget)?;
        match relation.image(field, size, budget) {
            Ok(rows) => return Ok(Some((rows.len().saturating_sub(2), rows))),
            Err(Setback::Unlucky) => return Ok(None),
            Err(Setback::TooFewPoints) => points.fetch_max(2 * size, Relaxed),
        };
    };
    let is_real = relation.curve.rows().iter().all(Poly::is_real);
    let primes = Primes { is_parallel: true, ..Primes::new(WHAT, is_real, budget) };
    primes.run(image, |lift| proved(relation, lift))
}

/// The dependence, if these images prove it. Their tag is its order.
fn proved(relation: &Relation, lift: &Lift<usize>) -> Result<Option<Vec<Poly>>> {
    let order = lift.tag;
    let modulus_bits = u64::from(lift.modulus().significant_bits());
    let derivative_bits = order as u64 * bits_per_derivative(relation, order);
    if modulus_bits <= derivative_bits {
        return Ok(None);
    }
    let Some(fractions) = lift.rationals(&1.into())? else { return Ok(None) };
    let scale =
        Gaussian::real(Gaussian::common_denominator(fractions.iter().flat_map(Poly::coefficients)));
    let rows: Vec<Poly> = fractions.iter().map(|row| row.scale(&scale)).collect();
    let is_proved = modulus_bits > norm_bits(&rows) + derivative_bits;
    tracing::debug!(primes = lift.fields.len(), is_proved, "reconstructed");
    Ok(is_proved.then_some(rows))
}

/// The length in bits of the norm of some polynomials over the Gaussian integers. The norm is the sum of the absolute
/// values of the real and imaginary parts of all their coefficients.
fn norm_bits(rows: &[Poly]) -> u64 {
    let parts = rows.iter().flat_map(Poly::coefficients).flat_map(|c| [c.re.numer(), c.im.numer()]);
    parts.fold(Integer::new(), |sum, part| sum + &*part.as_abs()).significant_bits().into()
}

/// A bound on the bits that each derivative adds to the [norm](norm_bits) of `V_k`. The proof depends on it.
///
/// `D` and the entries of `M` are determinants, so their norms are at most `H = n^(n+1) d |f|^(2n-1)`. From `V_k` to
/// `V_(k+1)` the norm grows by a factor of at most `H (2 k degree + n)`.
fn bits_per_derivative(relation: &Relation, order: usize) -> u64 {
    let curve = relation.curve;
    let n = curve.degree();
    let bits = |x: usize| u64::from(usize::BITS - x.leading_zeros());
    (n as u64 + 1) * bits(n)
        + bits(curve.z_degree())
        + (2 * n as u64 - 1) * norm_bits(curve.rows())
        + bits(2 * order * relation.degree_bound() + n)
}

/// Refuses an image with this many points if it would exceed a limit or the memory allowed.
fn check_size(relation: &Relation, size: usize, budget: &Budget) -> Result<()> {
    let entries = relation.curve.degree().pow(2) * size;
    if size > MAX_POINTS || entries > MAX_ENTRIES {
        return Err(Error::Limit(format!(
            "the degree of the differential equation is past the limit, which for this function is about {}",
            size / 4
        )));
    }
    let bytes = COPIES * (entries * size_of::<u64>()) as f64;
    budget.shared_by(rayon::current_num_threads()).check_memory(bytes, 0.0, WHAT)
}
