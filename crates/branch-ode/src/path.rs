//! The artifacts of this stage: a path to follow, and the values at its end.

use crate::{Surface, Tracker};
use mpcore::{Ball, Budget, Curve, Error, Gaussian, Result, bits_for};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// A polyline, and the sheets to continue along it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Path {
    /// The curve.
    pub curve: Curve,
    /// The vertices, which are exact.
    pub route: Vec<Gaussian>,
    /// Each sheet's value at the first vertex, which must be far nearer to that sheet than to any
    /// other. An empty list stands for all sheets.
    #[serde(default)]
    pub sheets: Vec<Ball>,
}

/// The lifts of a [`Path`] to the curve, given by the values of its sheets at both ends.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
#[doc(alias = "lifts")]
pub struct Transport {
    /// The path, with an enclosure of each sheet that was continued.
    pub path: Path,
    /// An enclosure of each sheet at the last vertex.
    pub sheets: Vec<Ball>,
    /// Whether the values at the last vertex are proved to be the continuations of those at the
    /// first.
    pub proved: bool,
    /// The total number of steps taken for all sheets.
    pub steps: usize,
}

impl Path {
    /// A path for these sheets, or for all sheets if `sheets` is empty.
    pub fn new(curve: Curve, route: Vec<Gaussian>, sheets: Vec<Ball>) -> Self {
        Self { curve, route, sheets }
    }

    /// Continues the sheets in parallel, and returns their values at the last vertex to `digits`
    /// digits.
    ///
    /// ```
    /// use branch_ode::{Path, Prover};
    /// use mpcore::{Ball, Budget, Gaussian};
    /// let square = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)].map(|(re, im)| Gaussian::new(re, im));
    /// let path = Path::new("w^2 - z".parse()?, square.to_vec(), vec![Ball::integer(1, 53)]);
    /// let transport = path.follow(&Prover, 20, &Budget::default())?;
    /// assert!(transport.proved && transport.sheets[0].contains(&Ball::integer(-1, 53)));
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn follow(&self, tracker: &dyn Tracker, digits: u32, budget: &Budget) -> Result<Transport> {
        let (Some(start), Some(end)) = (self.route.first(), self.route.last()) else {
            return Err(Error::Invalid("a path needs at least one vertex".into()));
        };
        if self.sheets.is_empty() && self.curve.resultant(budget)?.eval(start).is_zero() {
            return Err(Error::Invalid(format!("the path starts at the singular point {start}")));
        }
        let surface = Surface::new(&self.curve);
        let guesses = if self.sheets.is_empty() {
            self.curve.fibre(start, budget)?
        } else {
            self.sheets.clone()
        };
        let carry = |guess: &Ball| {
            let first = surface.pin(start, guess, budget)?;
            let carried = tracker.carry(&surface, &self.route, &first, budget)?;
            let last = surface.refine(end, &carried.value, bits_for(digits), budget)?;
            Ok(((first, last), carried.steps))
        };
        let followed = guesses.par_iter().map(carry).collect::<Result<Vec<_>>>()?;
        let steps = followed.iter().map(|(_, steps)| steps).sum();
        let (firsts, sheets) = followed.into_iter().map(|(ends, _)| ends).unzip();
        let path = Self { sheets: firsts, ..self.clone() };
        Ok(Transport { path, sheets, proved: tracker.is_rigorous(), steps })
    }
}
