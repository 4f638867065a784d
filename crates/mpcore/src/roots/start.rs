//! The first phase of root isolation: a precision to start at, and one node for each root.

use super::{WHAT, fixed};
use crate::polynomials::hull::{Vertex, upper_hull};
use crate::tuning::{ANGLE_OFFSET, FIRST_ISOLATION_BITS, GOLDEN_ANGLE};
use crate::{Ball, Budget, Cloud, Error, Mag, Result, Wide};
use std::f64::consts::TAU;

/// The proof depends on this: Gershgorin's radii use the leading coefficient as a double, so it must have this
/// relative accuracy in bits.
const LEAD_ACCURACY: i64 = 50;

/// The proof depends on this: at a low precision, the accuracy of the leading coefficient may be this many bits
/// less than the precision.
const LEAD_LOST_BITS: i64 = 8;

/// A polynomial's coefficients, at a precision that makes the leading one accurate.
pub(super) struct Coefficients {
    pub balls: Vec<Ball>,
    pub bits: u32,
}

impl Coefficients {
    pub fn degree(&self) -> usize {
        self.balls.len() - 1
    }
}

/// Raises the precision until the leading coefficient is accurate.
pub(super) fn first_coefficients(
    coefficients: &dyn Fn(u32) -> Result<Vec<Ball>>,
    budget: &Budget,
) -> Result<Coefficients> {
    budget.climb(FIRST_ISOLATION_BITS, WHAT, |bits| {
        let balls = coefficients(bits)?;
        let Some(lead) = balls.last().filter(|lead| !lead.is_zero()) else {
            return Err(Error::Invalid("a polynomial's leading coefficient is zero".into()));
        };
        let is_accurate = lead.accuracy() > LEAD_ACCURACY.min(i64::from(bits) - LEAD_LOST_BITS);
        Ok(is_accurate.then_some(Coefficients { balls, bits }))
    })
}

/// The midpoints of `guesses`, if they are distinct and there is one for each root.
pub(super) fn from_guesses(guesses: &[Ball], degree: usize) -> Option<Cloud> {
    if guesses.len() != degree {
        return None;
    }
    let nodes = Cloud::new(guesses.iter().map(Ball::mid).collect());
    nodes.nearest().iter().flatten().all(|(_, gap)| !gap.is_zero()).then_some(nodes)
}

/// Bini's starting points. Each edge of the Newton polygon gives a circle, with as many nodes as the width of
/// the edge. It costs O(degree).
///
/// See `acb_poly_find_roots` in FLINT's manual.
pub(super) fn from_newton_polygon(coefficients: &[Ball]) -> Cloud {
    let present = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let hull = upper_hull(present.map(|(power, c)| Vertex { power, height: c.upper().log2() }));
    let order_at_zero = hull[0].power;
    let mut points = vec![Ball::zero(64); order_at_zero.min(1)];
    points.extend((1..order_at_zero).map(|k| Wide::new(k as f64, 1.0).to_ball()));
    for side in hull.windows(2) {
        let count = side[1].power - side[0].power;
        let modulus = Mag::exp2((side[0].height - side[1].height) / count as f64);
        let node = |k: usize| {
            let angle =
                TAU * k as f64 / count as f64 + GOLDEN_ANGLE * side[0].power as f64 + ANGLE_OFFSET;
            fixed::round(&Wide::polar(modulus, angle).to_ball(), 1)
        };
        points.extend((0..count).map(node));
    }
    Cloud::new(points)
}
