//! The trend of the terms of a series, estimated from the moduli of its coefficients. Each test
//! costs O(terms) operations on doubles, and none of them proves anything.

use crate::tuning;
use mpcore::Ball;
use serde::{Deserialize, Serialize};

/// The trend of a sequence of partial sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Behaviour {
    /// The terms decrease faster than any power of their index.
    Converges,
    /// The terms increase faster than any power of their index.
    Diverges,
    /// Neither is clear.
    Unclear,
}

/// The binary logarithm of a lower bound on each coefficient's modulus. It is minus infinity if the
/// coefficient may be zero.
pub(crate) struct LogModuli(Vec<f64>);

/// The growth of the largest term, in bits.
struct Growth {
    /// The growth from the second quarter of the series to the last quarter.
    total: f64,
    /// `total`, minus the same quantity for the first half of the series. A power of the index
    /// contributes nothing to this difference.
    exponential: f64,
}

impl LogModuli {
    pub fn of(coefficients: &[Ball]) -> Self {
        Self(coefficients.iter().map(|c| c.lower().log2()).collect())
    }

    /// Whether every coefficient from `start` on may be zero.
    pub fn vanish_from(&self, start: usize) -> bool {
        self.0[start..].iter().all(|log| !log.is_finite())
    }

    /// The first finite logarithm, with its index, in each of up to `most` blocks.
    pub fn samples(&self, most: usize) -> impl Iterator<Item = (usize, f64)> {
        let block = self.0.len().div_ceil(most);
        self.0.chunks(block).enumerate().filter_map(move |(number, logs)| {
            let k = logs.iter().position(|log| log.is_finite())?;
            Some((number * block + k, logs[k]))
        })
    }

    /// The growth of the terms at `|t| = 2^log_t`.
    fn growth(&self, log_t: f64) -> Growth {
        let peak = |from: usize, to: usize| {
            (from..to).map(|k| self.0[k] + log_t * k as f64).fold(f64::NEG_INFINITY, f64::max)
        };
        let over = |n: usize| peak(3 * n / 4, n) - peak(n / 4, n / 2);
        let total = over(self.0.len());
        Growth { total, exponential: total - over(self.0.len() / 2) }
    }

    /// The apparent behaviour of the partial sums at `|t| = 2^log_t`.
    pub fn behaviour(&self, log_t: f64) -> Behaviour {
        let Growth { total, exponential } = self.growth(log_t);
        if self.vanish_from(self.0.len() / tuning::TERMINATION_DIVISOR) {
            Behaviour::Converges
        } else if !(total + exponential).is_finite() {
            Behaviour::Unclear
        } else if total > tuning::TREND_BITS && exponential > tuning::TREND_BITS / 2.0 {
            Behaviour::Diverges
        } else if total < -tuning::TREND_BITS && exponential < -tuning::TREND_BITS / 2.0 {
            Behaviour::Converges
        } else {
            Behaviour::Unclear
        }
    }

    /// Cauchy's root test: `log2` of the `|t|` at which the terms neither increase nor decrease
    /// faster than a power of their index.
    pub fn root_test(&self) -> Option<f64> {
        let last = self.0.iter().rposition(|log| log.is_finite())?;
        // The exponential growth is measured over a quarter of the terms.
        let correct =
            |log_t: f64, _| log_t - self.growth(log_t).exponential * 4.0 / self.0.len() as f64;
        let estimate =
            (0..tuning::ROOT_TEST_CORRECTIONS).fold(-self.0[last] / last as f64, correct);
        estimate.is_finite().then_some(estimate)
    }
}
