//! Measured figures and their targets.

use super::measure::{Measurement, megabytes};
use crate::table;

/// One line of the summary.
pub struct Target {
    work: String,
    /// For a ratio, the two times that it compares.
    detail: String,
    value: f64,
    bound: Bound,
}

/// The condition that a figure must meet.
#[derive(Clone, Copy)]
pub enum Bound {
    /// Less than this many seconds.
    Seconds(f64),
    /// Less than this many bytes.
    Bytes(f64),
    /// A ratio of at most this.
    AtMost(f64),
    /// A ratio of at least this.
    AtLeast(f64),
}

impl Target {
    /// A time that must stay under `limit` seconds.
    pub fn time(work: &str, seconds: f64, limit: f64) -> Self {
        let bound = Bound::Seconds(limit);
        Self { work: work.into(), detail: String::new(), value: seconds, bound }
    }

    /// A peak memory that must stay under `limit` bytes.
    fn memory(work: &str, measured: &Measurement, limit: f64) -> Self {
        let work = format!("{work}, peak memory");
        Self { work, detail: String::new(), value: measured.memory, bound: Bound::Bytes(limit) }
    }

    /// This target, followed by one on the peak memory of the run if there is a `limit`.
    pub fn with_memory(self, work: &str, measured: &Measurement, limit: Option<f64>) -> Vec<Self> {
        [self].into_iter().chain(limit.map(|limit| Self::memory(work, measured, limit))).collect()
    }

    /// The ratio of two times.
    pub fn ratio(work: &str, [over, under]: [f64; 2], bound: Bound) -> Self {
        let detail = format!("{} / {}", table::seconds(over), table::seconds(under));
        Self { work: work.into(), detail, value: over / under, bound }
    }

    /// Whether the figure is within its bound.
    pub fn is_met(&self) -> bool {
        match self.bound {
            Bound::Seconds(limit) | Bound::Bytes(limit) => self.value < limit,
            Bound::AtMost(limit) => self.value <= limit,
            Bound::AtLeast(limit) => self.value >= limit,
        }
    }

    fn cells(&self) -> Vec<String> {
        let ratio = format!("{:.3} = {}", self.value, self.detail);
        let (measured, target) = match self.bound {
            Bound::Seconds(limit) => (table::seconds(self.value), format!("under {limit} s")),
            Bound::Bytes(limit) => (megabytes(self.value), format!("under {}", megabytes(limit))),
            Bound::AtMost(limit) => (ratio, format!("at most {limit}")),
            Bound::AtLeast(limit) => {
                (ratio, format!("at least {}", (limit * 100.0).round() / 100.0))
            }
        };
        table::row(&[&self.work, &measured, &target, if self.is_met() { "met" } else { "MISSED" }])
    }
}

/// The table of all targets.
pub fn summary(targets: &[Target]) -> Vec<Vec<String>> {
    let head = table::row(&["work", "measured", "target"]);
    [head].into_iter().chain(targets.iter().map(Target::cells)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bound_points_the_right_way() {
        let lines = summary(&[
            Target::ratio("a", [1.0, 4.0], Bound::AtMost(0.5)),
            Target::ratio("b", [3.0, 2.0], Bound::AtLeast(1.6)),
            Target::time("c", 0.012, 0.01),
            Target::memory(
                "d",
                &Measurement { seconds: 0.0, memory: 5e8, output: Vec::new() },
                1e9,
            ),
        ]);
        assert_eq!(lines[1], ["a", "0.250 = 1.00 s / 4.00 s", "at most 0.5", "met"]);
        assert_eq!(lines[2], ["b", "1.500 = 3.00 s / 2.00 s", "at least 1.6", "MISSED"]);
        assert_eq!(lines[3], ["c", "12.0 ms", "under 0.01 s", "MISSED"]);
        assert_eq!(lines[4], ["d, peak memory", "500 MB", "under 1000 MB", "met"]);
    }
}
