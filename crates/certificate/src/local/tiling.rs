//! The part of the proof by a cover that does not depend on how its patches are proved.
//!
//! Each patch is given as the [`Region`] that it clears. The check finds the nearest singular point
//! among them, and subdivides the plane into squares until each square is shown to lie in the core,
//! in one region, or beyond that point. All points are offsets from the centre.

use crate::rejection::require;
use crate::tuning::{GUARD_BITS, MAX_DEPTH, SQUARES_PER_REGION};
use crate::{Rejection, Result};
use mpcore::{Ball, Budget, Mag, Wide};
use std::rc::Rc;

/// The proof depends on this: it exceeds the distance from a square's centre to its corners, in
/// half sides.
const HALF_DIAGONAL: f64 = 1.4143;

/// What a patch proves: at the points of `disc` that are farther from the centre than `beyond`, the
/// series is not singular on its circle of convergence, except at the patch's own singular point.
#[derive(Clone)]
pub struct Region {
    /// The disc.
    pub disc: Ball,
    /// The greatest distance reached by the paths to the patch, or `None` if they stay in the core.
    pub beyond: Option<Ball>,
    /// The distance of the patch's singular point, if it has one.
    pub singular: Option<Ball>,
}

impl Region {
    /// `true` proves that the paths to the patch stay nearer to the centre than `distance`.
    pub fn is_reached_within(&self, distance: &Ball) -> bool {
        self.beyond.as_ref().is_none_or(|paths| is_less(paths, distance))
    }

    /// `true` proves that the region contains `ball`, whose moduli lie in `distance`.
    pub fn contains(&self, ball: &Ball, distance: &Ball) -> bool {
        self.disc.contains(ball) && self.is_reached_within(distance)
    }
}

/// `true` proves that the real part of `a` is less than that of `b`.
pub fn is_less(a: &Ball, b: &Ball) -> bool {
    let excess = (b - a).real_part();
    *excess.re() > 0 && !excess.may_be_zero()
}

/// Checks that the regions cover everything outside a core of radius `core`, as far as their nearest
/// singular point. Returns the indices of the regions whose singular point may be the nearest.
///
/// With `up_to`, they must instead cover everything up to that distance, and have no singular point
/// within it. The result is then empty.
pub fn check_tiling(
    regions: &[Region],
    core: Mag,
    up_to: Option<Mag>,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let singular = || (0..regions.len()).filter_map(|k| Some((k, regions[k].singular.as_ref()?)));
    require(
        singular().all(|(k, distance)| regions[k].is_reached_within(distance)),
        Rejection::Strays("the ring of the point that it leads to"),
    )?;
    let nearest = singular().map(|own| own.1).min_by(|a, b| a.re().total_cmp(b.re()));
    let outer = up_to.map(Ball::from).or(nearest.cloned());
    let outer = outer.ok_or(Rejection::Claim("no junction limits the branch"))?;
    let limits = Vec::from_iter(singular().filter(|own| !is_less(&outer, own.1)).map(|own| own.0));
    require(
        limits.is_empty() == up_to.is_some(),
        Rejection::Claim("the radius may be less than its lower bound"),
    )?;
    check_covered(regions, core, &outer, budget).map(|()| limits)
}

struct Square {
    /// A ball around its middle.
    middle: Ball,
    half_side: Mag,
    depth: u32,
    /// The regions that may meet it.
    regions: Rc<Vec<usize>>,
}

impl Square {
    fn quarters(&self, regions: &Rc<Vec<usize>>) -> [Self; 4] {
        let depth = self.depth + 1;
        let half_side = self.half_side.shift(-1);
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(|(re, im)| {
            let arm = Wide::new(re, im).shift(half_side.exponent() - 1).to_ball();
            let middle = &self.middle.with_bits(depth + GUARD_BITS) + &arm;
            Self { middle, half_side, depth, regions: Rc::clone(regions) }
        })
    }
}

/// Requires that every point which is farther from the centre than `inner`, and at most as far as
/// `outer`, lies in a region.
fn check_covered(regions: &[Region], inner: Mag, outer: &Ball, budget: &Budget) -> Result<()> {
    require(outer.upper().is_finite(), Rejection::Uncovered)?;
    let mut squares = vec![Square {
        middle: Ball::zero(GUARD_BITS),
        half_side: Mag::pow2(outer.upper().max(inner).exponent()),
        depth: 0,
        regions: Rc::new((0..regions.len()).collect()),
    }];
    for _ in 0..SQUARES_PER_REGION * (regions.len() + 1) {
        let Some(square) = squares.pop() else { return Ok(()) };
        budget.check("whether the patches cover the disc")?;
        let ball = square.middle.clone().widen(square.half_side * Mag::new(HALF_DIAGONAL));
        let distance = ball.abs();
        if ball.upper() <= inner || is_less(outer, &distance) {
            continue;
        }
        let near = square.regions.iter().copied().filter(|&k| regions[k].disc.overlaps(&ball));
        let near: Vec<usize> = near.collect();
        if !near.iter().any(|&k| regions[k].contains(&ball, &distance)) {
            let is_gap = near.is_empty() && ball.lower() > inner && is_less(&distance, outer);
            require(!is_gap && square.depth < MAX_DEPTH, Rejection::Uncovered)?;
            squares.extend(square.quarters(&Rc::new(near)));
        }
    }
    Err(Rejection::Uncovered)
}
