//! The coordinates of a model, in multiple precision and in doubles.

use super::Leg;
use crate::DOUBLE_BITS;
use crate::double::{DoubleBall, FLOOR};
use crate::model::Model;
use crate::recentred::Recentred;
use crate::scalar::Scalar;
use crate::tuning;
use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Mag};
use std::sync::Arc;

/// The relation between a model's variables and the curve's: `z` changes by `2^z_unit` times the
/// model's `t`, and `w` changes by `2^w_unit` times its `u`.
pub(crate) trait Frame {
    type Number: Scalar;
    fn z_unit(&self) -> i64;
    fn w_unit(&self) -> i64;
    /// An enclosure of the `t` that lies this fraction of the segment ahead. `rounded` is the
    /// fraction to 64 bits.
    fn t(&self, leg: &Leg, fraction: &Rational, rounded: &Ball) -> Self::Number;
    /// An enclosure of the `w` of every point within `radius` of `u`.
    fn w(&self, u: &Self::Number, radius: Mag) -> Ball;
}

/// A frame in multiple precision, with units of 1.
#[derive(Clone)]
pub(crate) struct Precise {
    pub(super) z: Gaussian,
    pub(super) w: Ball,
    pub(super) model: Arc<Model<Ball>>,
}

impl Frame for Precise {
    type Number = Ball;

    fn z_unit(&self) -> i64 {
        0
    }

    fn w_unit(&self) -> i64 {
        0
    }

    fn t(&self, leg: &Leg, fraction: &Rational, _: &Ball) -> Ball {
        Ball::exact(&leg.direction.scale(fraction), self.w.bits())
    }

    fn w(&self, u: &Ball, radius: Mag) -> Ball {
        (&self.w + u).widen(radius)
    }
}

/// A frame in doubles. `centre` is the point `u = 0`, in the frame's units and relative to the
/// centre of the `chart`.
pub(crate) struct Fast {
    pub(super) z_unit: i64,
    pub(super) w_unit: i64,
    pub(super) centre: DoubleBall,
    /// `None` stands for the surface's own chart.
    pub(super) chart: Option<Arc<Recentred>>,
}

/// The proof needs [`DoubleBall::to_wide`] to be exact, up to [`FLOOR`], for every number smaller
/// than this.
const LARGEST_DOUBLE: f64 = 1e100;

impl Frame for Fast {
    type Number = DoubleBall;

    fn z_unit(&self) -> i64 {
        self.z_unit
    }

    fn w_unit(&self) -> i64 {
        self.w_unit
    }

    fn t(&self, leg: &Leg, _: &Rational, rounded: &Ball) -> DoubleBall {
        DoubleBall::from_wide(rounded.to_wide() * leg.rounded_direction, self.z_unit)
    }

    fn w(&self, u: &DoubleBall, radius: Mag) -> Ball {
        let mut sum = DoubleBall { rad: radius.to_f64(), ..self.centre };
        if u.re != 0.0 || u.im != 0.0 || u.rad != 0.0 {
            sum.add_product(u, &u.integer(1));
        }
        if !(0.0..LARGEST_DOUBLE).contains(&sum.upper().0) {
            return Ball::zero(DOUBLE_BITS).widen(Mag::INFINITY);
        }
        let radius = (Mag::new(sum.rad) + Mag::new(FLOOR)).shift(self.w_unit);
        let w = sum.to_wide().shift(self.w_unit).to_ball().widen(radius);
        let Some(origin) = self.chart.as_ref().map(|own| &own.w) else { return w };
        let extra_bits =
            (origin.upper().exponent() - radius.exponent()).clamp(0, tuning::MAX_VALUE_BITS);
        &w.with_bits(extra_bits as u32 + tuning::VALUE_GUARD_BITS) + origin
    }
}
