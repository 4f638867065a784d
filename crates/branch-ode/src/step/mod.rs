//! The step test, and [`Step`], the value that only this test can construct.
//!
//! Everything in this module is part of the proof, together with `tube`, `expansion`, `model`,
//! `chart`, `grid`, `recentred`, `double` and `scalar`. The caller may choose the starting value,
//! the order, the precision and the length freely.

mod frame;
mod leg;
mod start;

pub(crate) use frame::{Fast, Frame, Precise};
pub use leg::Leg;
pub(crate) use start::{Domain, Enclosure, Scales, ShiftedCurve, StepStart};

use crate::{CONVERSION_BITS, Surface};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Mag};
use std::ops::Range;
use std::sync::Arc;

/// A pinned enclosure has no other root within `2^PIN_SHIFT` radii. The proof needs this to
/// conclude that two pinned enclosures that overlap contain the same root.
const PIN_SHIFT: i64 = 2;

/// A proof that one simple root `w(z)` of `f(z, .)` is holomorphic on a closed disc, which contains
/// a part of a [`Leg`] and its margin. Only the step test can construct one.
///
/// A step is independent of the step before it. The two belong to the same sheet if the later one
/// [`isolates`](Self::isolates) the [`end`](Self::end) of the earlier one.
#[derive(Clone, Debug)]
pub struct Step {
    leg: Arc<Leg>,
    since: Rational,
    until: Rational,
    root: Isolated,
    end: Ball,
}

/// The root at the start of a step, and the order and precision of the test that isolated it.
#[derive(Clone, Debug)]
pub(crate) struct Isolated {
    /// An enclosure of the root.
    pub ball: Ball,
    /// There is a point of `ball` within this distance of which there is no other root.
    isolation: Mag,
    order: u32,
    bits: u32,
}

impl Isolated {
    /// `true` proves that no other root lies in `ball`.
    pub fn isolates(&self, ball: &Ball) -> bool {
        ball.farthest(&self.ball) <= self.isolation
    }
}

impl Step {
    /// The highest order of a step. It limits the cost of a step, and no proof depends on it.
    pub const MAX_ORDER: u32 = 2048;

    /// Runs the test once, in balls of `bits` bits, on the part of `leg` between these fractions of
    /// its length. The tube is centred on the Taylor polynomial of this order that starts at the
    /// midpoint of `near`.
    ///
    /// For degrees `m` and `n` it costs `O(order^3 + m n (m + n))` operations. If majorants do not
    /// prove the step, as happens when sheets stay close together, it expands the test's
    /// polynomials completely. It returns `None` if `budget` has too little time or memory for
    /// that.
    ///
    /// ```
    /// use branch_ode::{Step, Surface, mpcore::{Ball, Budget, Gaussian, Mag}};
    /// let surface = Surface::new(&"w^2 - z".parse()?);
    /// let leg = surface.leg(&Gaussian::real(4), &Gaussian::real(9), Mag::ZERO);
    /// let (near, budget) = (Ball::integer(2, 64), Budget::default());
    /// let step = |until| Step::prove(&surface, &leg, 0.into()..until, &near, 8, 64, &budget);
    /// assert_eq!(step((1, 5).into()).unwrap().end().decimal(4).to_string(), "2.236");
    /// // This disc would contain the branch point.
    /// assert!(step(1.into()).is_none());
    /// # Ok::<(), branch_ode::mpcore::Error>(())
    /// ```
    pub fn prove(
        surface: &Surface,
        leg: &Arc<Leg>,
        fractions: Range<Rational>,
        near: &Ball,
        order: u32,
        bits: u32,
        budget: &Budget,
    ) -> Option<Self> {
        let Range { start: since, end: until } = fractions;
        if order > Self::MAX_ORDER {
            return None;
        }
        let radius = leg.disc_radius(&Ball::real(&until - &since, CONVERSION_BITS));
        let domain = if radius.is_zero() { Domain::Point } else { Domain::Plane };
        let curve = ShiftedCurve::new(surface, leg, since, bits, domain)?;
        let start = curve.start(near, order as usize)?;
        let by_majorants = start.enclose(radius).step(until.clone());
        by_majorants.or_else(|| {
            start.expanded(&start.prediction, radius, budget)?.enclose(radius).step(until)
        })
    }

    /// The segment that the step lies on.
    pub fn leg(&self) -> &Leg {
        &self.leg
    }

    /// The fraction of the segment at which the step starts.
    pub fn since(&self) -> &Rational {
        &self.since
    }

    /// The fraction of the segment at which the step ends.
    pub fn until(&self) -> &Rational {
        &self.until
    }

    /// An enclosure of the root at the start of the step.
    pub fn start(&self) -> &Ball {
        &self.root.ball
    }

    /// An enclosure of the root at the end of the step.
    pub fn end(&self) -> &Ball {
        &self.end
    }

    /// `true` proves that at the step's start no other root lies in `ball`.
    pub fn isolates(&self, ball: &Ball) -> bool {
        self.root.isolates(ball)
    }

    /// `true` proves that [`start`](Self::start) is pinned, and that no other root lies in `sheet`:
    /// see [`Surface::pin`].
    pub(crate) fn pins(&self, sheet: &Ball) -> bool {
        let ball = self.start();
        self.isolates(sheet) && self.isolates(&ball.mid().widen(ball.rad().shift(PIN_SHIFT)))
    }

    /// A disc that contains no other root at the step's start.
    pub fn isolating_disc(&self) -> Option<Ball> {
        let radius = self.root.isolation.sub_down(self.start().rad());
        (!radius.is_zero()).then(|| self.start().mid().widen(radius))
    }

    /// The order of its Taylor polynomial.
    pub fn order(&self) -> u32 {
        self.root.order
    }

    /// A precision at which [`Step::prove`] is likely to prove it again.
    pub fn bits(&self) -> u32 {
        self.root.bits
    }
}
