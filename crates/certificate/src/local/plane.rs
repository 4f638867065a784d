//! A curve around a rational centre, with no list of its singular points.

use crate::tuning::GUARD_BITS;
use crate::{Rejection, Result};
use branch_ode::Surface;
use mpcore::{Ball, Budget, Centre, Curve, Gaussian};

/// A curve, and a centre that is a Gaussian rational or infinity.
pub struct Plane {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    /// The centre in its own plane.
    pub(super) origin: Gaussian,
    surface: Surface,
    pub(crate) budget: Budget,
}

impl Plane {
    /// Prepares the curve for covers. The budget applies to all later checks.
    pub fn new(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Self> {
        let origin = match centre {
            Centre::Point(point) => point.clone(),
            Centre::Infinity => Gaussian::default(),
            _ => return Err(Rejection::Malformed("a cover's centre is irrational")),
        };
        let surface = Surface::new(&centre.plane(curve));
        Ok(Self { curve: curve.clone(), centre: centre.clone(), origin, surface, budget: *budget })
    }

    /// The curve in the centre's plane. The checker accepts only steps that were proved on this
    /// surface.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The centre in that plane.
    pub fn origin(&self) -> &Gaussian {
        &self.origin
    }

    /// Whether the centre is infinity, so that its plane is that of `1/z`.
    pub fn is_inverted(&self) -> bool {
        self.centre == Centre::Infinity
    }

    /// A ball around `z` minus the centre, at a precision that suits the length of that number.
    pub fn offset(&self, z: &Gaussian) -> Ball {
        let offset = z - &self.origin;
        Ball::exact(&offset, offset.bits().saturating_add(GUARD_BITS))
    }
}
