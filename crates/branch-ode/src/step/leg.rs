//! A straight segment of a path.

use crate::{CONVERSION_BITS, Surface};
use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Mag, Wide};
use std::sync::Arc;

/// A line segment between exact points, which belongs to one [`Surface`]. See [`Surface::leg`].
#[derive(Debug)]
#[doc(alias = "segment")]
pub struct Leg {
    pub(super) surface: u64,
    from: Gaussian,
    to: Gaussian,
    margin: Mag,
    pub(super) direction: Gaussian,
    /// `direction`, to a relative error of `2^-51`.
    pub(super) rounded_direction: Wide,
    /// An upper bound on the modulus of `direction`.
    length: Mag,
}

impl Leg {
    fn new(surface: u64, from: Gaussian, to: Gaussian, margin: Mag) -> Self {
        let direction = &to - &from;
        let ball = Ball::exact(&direction, CONVERSION_BITS);
        let (rounded_direction, length) = (ball.to_wide(), ball.upper());
        Self { surface, from, to, margin, direction, rounded_direction, length }
    }

    /// The start of the segment.
    pub fn from(&self) -> &Gaussian {
        &self.from
    }

    /// The end of the segment.
    pub fn to(&self) -> &Gaussian {
        &self.to
    }

    /// Each step's disc also contains every point within this distance of the step's part of the
    /// segment.
    pub fn margin(&self) -> Mag {
        self.margin
    }

    /// Whether the segment was made by this surface.
    pub fn is_over(&self, surface: &Surface) -> bool {
        self.surface == surface.serial
    }

    /// The point at this fraction of the segment.
    pub(crate) fn at(&self, fraction: &Rational) -> Gaussian {
        if fraction.is_zero() {
            self.from.clone()
        } else {
            &self.from + &self.direction.scale(fraction)
        }
    }

    /// The segment of length zero at this fraction of this one, with the given margin.
    pub(super) fn point(&self, fraction: &Rational, margin: Mag) -> Self {
        let z = self.at(fraction);
        Self::new(self.surface, z.clone(), z, margin)
    }

    pub(crate) fn length(&self) -> Mag {
        self.length
    }

    /// The radius of the disc that a step over this fraction of the segment must cover.
    pub(crate) fn disc_radius(&self, fraction: &Ball) -> Mag {
        fraction.upper() * self.length + self.margin
    }
}

impl Surface {
    /// The segment from `from` to `to`, for [steps](crate::Step) with this margin.
    pub fn leg(&self, from: &Gaussian, to: &Gaussian, margin: Mag) -> Arc<Leg> {
        Arc::new(Leg::new(self.serial, from.clone(), to.clone(), margin))
    }
}
