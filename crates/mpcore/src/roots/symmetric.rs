//! The roots of a polynomial in `z^k`, from those of one `k` times as short.
//!
//! Each `k`-th root of an isolating disc of `q` holds a root of `q(z^k)`. These are as many as its
//! degree, so if they are disjoint each holds exactly one.

use super::validate::SEPARATION_BITS;
use crate::{Ball, Budget, Cloud, Gaussian, Poly, Result};
use rayon::prelude::*;

/// Tuning only: the discs of `q` are smaller by so many bits, and those of `k`, so that their roots
/// are small enough too.
const SPARE_BITS: i64 = 3;

/// Tuning only: the bits beyond a disc's own at which its roots are taken.
const GUARD_BITS: u32 = 8;

/// Tuning only: the fewest discs that are worth a thread.
const DISCS_PER_TASK: usize = 32;

/// A ball around each root of `polynomial`, if it is `q(z^k)` or `z q(z^k)` for some `k > 1`. They
/// may overlap.
pub(super) fn enclose_roots(polynomial: &Poly, budget: &Budget) -> Result<Option<Vec<Ball>>> {
    let order = polynomial.order().unwrap_or(0);
    let stride = polynomial.stride();
    let deflated = || polynomial.without_root(&Gaussian::default()).deflated(stride);
    let Some(deflated) = (order <= 1 && stride >= 2).then(deflated).flatten() else {
        return Ok(None);
    };
    let separation_bits = SEPARATION_BITS + SPARE_BITS + i64::from(stride.ilog2());
    let discs = super::isolate(&|bits| Ok(deflated.to_balls(bits)), &[], separation_bits, budget)?;
    let bits = discs.iter().map(Ball::bits).max().unwrap_or(0) + GUARD_BITS;
    let turn = |k: usize| Ball::root_of_unity(k as i64, stride as u32, bits);
    let turns: Vec<Ball> = (0..stride).map(turn).collect();
    let roots_of = |disc: &Ball| {
        let root = disc.with_bits(disc.bits() + GUARD_BITS).root(stride as u32);
        turns.iter().map(move |turn| &root * &turn.with_bits(root.bits()))
    };
    let mut roots: Vec<Ball> =
        discs.par_iter().with_min_len(DISCS_PER_TASK).flat_map_iter(roots_of).collect();
    roots.extend((order == 1).then(|| Ball::zero(bits)));
    Ok(Some(roots))
}

/// `true` proves that each radius is below `2^-SEPARATION_BITS` of the distance to the next disc.
pub(super) fn are_separated(discs: &[Ball]) -> bool {
    let nearest = Cloud::new(discs.to_vec()).nearest();
    discs.iter().zip(nearest).all(|(disc, nearest)| {
        nearest.is_none_or(|(_, gap)| disc.rad() < gap.shift(-SEPARATION_BITS - 1))
    })
}
