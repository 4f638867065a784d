//! Measured figures and their targets.

use super::measure::megabytes;
use crate::table;

/// One line of the summary.
pub struct Target {
    work: String,
    measured: String,
    bound: String,
    /// Whether the figure is within its bound.
    pub is_met: bool,
}

/// The condition that a ratio must meet.
pub enum Bound {
    AtMost(f64),
    AtLeast(f64),
}

impl Target {
    /// A time that must stay under `limit` seconds.
    pub fn time(work: &str, seconds: f64, limit: f64) -> Self {
        let (measured, bound) = (table::seconds(seconds), format!("under {limit} s"));
        Self { work: work.into(), measured, bound, is_met: seconds < limit }
    }

    /// A peak memory that must stay under `limit` bytes.
    pub fn memory(work: &str, bytes: f64, limit: f64) -> Self {
        let (measured, bound) = (megabytes(bytes), format!("under {}", megabytes(limit)));
        Self { work: format!("{work}, peak memory"), measured, bound, is_met: bytes < limit }
    }

    /// The ratio of two times.
    pub fn ratio(work: &str, [over, under]: [f64; 2], bound: Bound) -> Self {
        let ratio = over / under;
        let measured = format!("{ratio:.3} = {} / {}", table::seconds(over), table::seconds(under));
        let rounded = |limit: f64| (limit * 100.0).round() / 100.0;
        let (bound, is_met) = match bound {
            Bound::AtMost(limit) => (format!("at most {limit}"), ratio <= limit),
            Bound::AtLeast(limit) => (format!("at least {}", rounded(limit)), ratio >= limit),
        };
        Self { work: work.into(), measured, bound, is_met }
    }

    fn cells(&self) -> Vec<String> {
        let verdict = if self.is_met { "met" } else { "MISSED" };
        table::row(&[&self.work, &self.measured, &self.bound, verdict])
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
            Target::memory("d", 5e8, 1e9),
        ]);
        assert_eq!(lines[1], ["a", "0.250 = 1.00 s / 4.00 s", "at most 0.5", "met"]);
        assert_eq!(lines[2], ["b", "1.500 = 3.00 s / 2.00 s", "at least 1.6", "MISSED"]);
        assert_eq!(lines[3], ["c", "12.0 ms", "under 0.01 s", "MISSED"]);
        assert_eq!(lines[4], ["d, peak memory", "500 MB", "under 1000 MB", "met"]);
    }
}
