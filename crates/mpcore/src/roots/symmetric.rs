//! The roots of a polynomial `q(z^k)`, computed from the roots of `q`.
//!
//! Each `k`-th root of an isolating disc of `q` contains a root of `q(z^k)`. The number of these enclosures
//! equals the degree, so if they are disjoint then each contains exactly one root.

use super::validate::SEPARATION_BITS;
use crate::tuning::{COSTLY_ITEMS_PER_TASK, DEFLATION_SPARE_BITS, FEW_GUARD_BITS};
use crate::{Ball, Budget, Cloud, Gaussian, Poly, Result};
use rayon::prelude::*;

/// A ball around each root of `polynomial`, if it is `q(z^k)` or `z q(z^k)` for some `k > 1`. They
/// may overlap.
pub(super) fn enclose_roots(polynomial: &Poly, budget: &Budget) -> Result<Option<Vec<Ball>>> {
    let order = polynomial.order().unwrap_or(0);
    let stride = polynomial.stride();
    let deflated = || polynomial.without_root(&Gaussian::default()).deflated(stride);
    let Some(deflated) = (order <= 1 && stride >= 2).then(deflated).flatten() else {
        return Ok(None);
    };
    let separation_bits = SEPARATION_BITS + DEFLATION_SPARE_BITS + i64::from(stride.ilog2());
    let discs = super::isolate(&|bits| Ok(deflated.to_balls(bits)), &[], separation_bits, budget)?;
    let bits = discs.iter().map(Ball::bits).max().unwrap_or(0) + FEW_GUARD_BITS;
    let turn = |k: usize| Ball::root_of_unity(k as i64, stride as u32, bits);
    let turns: Vec<Ball> = (0..stride).map(turn).collect();
    let roots_of = |disc: &Ball| {
        let root = disc.with_bits(disc.bits() + FEW_GUARD_BITS).root(stride as u32);
        turns.iter().map(move |turn| &root * &turn.with_bits(root.bits()))
    };
    let mut roots: Vec<Ball> =
        discs.par_iter().with_min_len(COSTLY_ITEMS_PER_TASK).flat_map_iter(roots_of).collect();
    roots.extend((order == 1).then(|| Ball::zero(bits)));
    Ok(Some(roots))
}

/// Whether each radius is proved to be below `2^-SEPARATION_BITS` times the distance to the nearest other disc.
pub(super) fn are_separated(discs: &[Ball]) -> bool {
    let nearest = Cloud::new(discs.to_vec()).nearest();
    discs.iter().zip(nearest).all(|(disc, nearest)| {
        nearest.is_none_or(|(_, gap)| disc.rad() < gap.shift(-SEPARATION_BITS - 1))
    })
}
