//! Newton's method on balls, for one root of a polynomial.

use super::Evaluator;
use crate::tuning::NEWTON_GUARD_BITS;
use crate::{Ball, Mag};

/// Shrinks a disc that holds exactly one root of a polynomial, as far as the coefficients allow.
///
/// Newton's method finds a point `x`. A root lies within `n |p(x) / p'(x)|` of it, and is the
/// same root if that disc lies in the old one; otherwise the old disc is returned. Each step costs
/// O(degree) ball operations, and near the root it doubles the accuracy.
///
/// ```
/// use mpcore::{Ball, Mag, Poly, Wide, refine_root};
/// let rough = Wide::new(1.4, 0.0).to_ball().widen(Mag::new(0.1));
/// assert!(refine_root(&Poly::from_integers(&[-2, 0, 1]).to_balls(500), &rough).accuracy() > 480);
/// ```
pub fn refine_root(coefficients: &[Ball], disc: &Ball) -> Ball {
    refine_root_to(&Evaluator::unpacked(coefficients.to_vec()), disc, i64::MAX).disc
}

/// The result of refining a disc.
pub(crate) struct Refined {
    pub disc: Ball,
    /// Whether the iteration ended inside the old disc, at a point where rounding errors hide the value.
    pub lacks_precision: bool,
}

/// Shrinks an isolating disc by Newton's method, and stops once its relative accuracy is `wanted` bits.
pub(crate) fn refine_root_to(polynomial: &Evaluator, disc: &Ball, wanted: i64) -> Refined {
    let bits = i64::from(polynomial.bits());
    let degree_bound = 2 * polynomial.length();
    let mut best = disc.clone();
    let mut x = polynomial.near(disc, disc.accuracy() + NEWTON_GUARD_BITS);
    let mut last_length = Mag::INFINITY;
    while !best.rad().is_zero() {
        let step = polynomial.newton_step(&x);
        let candidate = x.clone().widen(step.inclusion_radius(degree_bound));
        if candidate.rad() < best.rad() && disc.contains(&candidate) {
            best = candidate;
        }
        let length = step.correction.upper();
        if step.residual.may_be_zero() {
            return Refined { disc: best, lacks_precision: disc.overlaps(&x) };
        }
        if best.accuracy() >= wanted
            || length.shift(1) >= last_length
            || length < x.upper().shift(-bits)
        {
            break;
        }
        let settled_bits = x.upper().exponent() - length.exponent();
        x = polynomial.near(&(&x - &step.correction), 2 * settled_bits + NEWTON_GUARD_BITS);
        last_length = length;
    }
    Refined { disc: best, lacks_precision: false }
}
