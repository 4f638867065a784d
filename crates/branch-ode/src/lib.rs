#![doc = include_str!("../README.md")]

mod atlas;
mod chart;
mod double;
mod expansion;
mod fibre;
mod grid;
mod integrator;
mod model;
mod newton;
mod path;
mod prover;
mod recentred;
mod scalar;
mod step;
mod step_size;
mod stepper;
mod surface;
mod tube;
mod tuning;

pub use integrator::Integrator;
pub use mpcore;
pub use path::{Path, Transport};
pub use prover::Prover;
pub use step::{Leg, Step};
pub use surface::Surface;

use mpcore::{Ball, Budget, Gaussian, Result};

/// The precision of a double, which is the least that a ball is given.
const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;
/// The precision through which exact numbers are converted to doubles. The proof needs the result
/// to have a relative error below `2^-51`.
const CONVERSION_BITS: u32 = 64;
/// The limit on the binary exponent of a unit. The proof needs it to keep every sum of multiples of
/// such exponents from overflowing.
const MAX_UNIT_EXPONENT: i64 = 1 << 30;

/// The stage that continues one sheet analytically along a path. [`Prover`] and [`Integrator`] are
/// built in.
pub trait Tracker: Send + Sync {
    /// A name for this implementation and its options. It must change whenever the results may
    /// change.
    fn identity(&self) -> String;

    /// Whether every answer is proved. A result that depends on a tracker that returns `false` is
    /// never certified.
    fn is_rigorous(&self) -> bool {
        false
    }

    /// Analytic continuation: tracks the root of `f(route[0], .)` in `sheet` along the polyline
    /// with the vertices `route`. The polyline must not pass through a point where that sheet is
    /// singular or crosses another.
    ///
    /// The value returned is far nearer to the continued root than to any other.
    #[doc(alias = "analytic_continuation", alias = "track")]
    fn carry(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Carried>;

    /// An optional shortcut. `true` asserts that the sheet, continued along the straight line from
    /// `from` to the centre of `disc`, is holomorphic on the whole of `disc`. `false` asserts
    /// nothing.
    fn covers(
        &self,
        surface: &Surface,
        from: &Gaussian,
        sheet: &Ball,
        disc: &Ball,
        budget: &Budget,
    ) -> Result<bool> {
        let _ = (surface, from, sheet, disc, budget);
        Ok(false)
    }
}

/// The continued value of a sheet at the end of a path, and the work that it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "continued_value")]
pub struct Carried {
    /// The value. If the tracker is rigorous, this ball contains the root.
    pub value: Ball,
    /// The number of steps taken.
    pub steps: usize,
    /// The highest precision used, in bits.
    pub bits: u32,
}

impl Carried {
    /// A value that was reached in this many steps.
    pub fn new(value: Ball, steps: usize) -> Self {
        Self { bits: value.bits(), value, steps }
    }
}

/// A configuration of property tests that gives the same cases on every run.
#[cfg(test)]
fn seeded(seed: u64, cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(seed);
    proptest::test_runner::Config {
        rng_seed,
        failure_persistence: None,
        cases,
        ..Default::default()
    }
}
