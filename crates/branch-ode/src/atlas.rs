//! A cache of charts that many steps share.
//!
//! Evaluating a characteristic polynomial in doubles around the origin suffers heavy cancellation,
//! as Wilkinson's polynomial does, but far less around any point near the sheet. The space of
//! `(z, w)` is therefore divided into cells, whose sizes are proportional to their distances from
//! the axes, and the curve is shifted to the centre of each cell that a path enters. A chart
//! depends only on its cell, so neither the number of threads nor the order of the paths changes a
//! step. No proof depends on this module, since the step test is valid with any chart.

use crate::recentred::{DyadicPoint, Recentred};
use crate::{Surface, tuning};
use mpcore::Wide;
use std::sync::{Arc, PoisonError};

/// The point nearest to `x` that has `bits` significant bits, for a variable of this degree.
/// Returns `None` if its exponent is too large.
fn nearest(x: Wide, bits: i64, degree: usize) -> Option<DyadicPoint> {
    if x.is_zero() || bits < 0 {
        return Some(DyadicPoint::ZERO);
    }
    let exponent = x.exponent() - bits;
    let (re, im) = x.scaled(exponent);
    let [re, im] = [re, im].map(|part| part.round() as i32);
    let point = DyadicPoint { re, im, exponent: exponent as i32 };
    (exponent.abs() < tuning::MAX_CELL_SCALE_BITS / degree.max(1) as i64).then_some(point)
}

impl Surface {
    /// The charts of successively narrower cells around a point. Each is computed when the iterator
    /// first reaches it.
    pub(crate) fn charts_around(&self, z: Wide, w: Wide) -> impl Iterator<Item = Arc<Recentred>> {
        let degrees = [self.curve().z_degree(), self.curve().degree()];
        let highest = degrees[0].max(degrees[1]);
        // The cancellation across a cell is proportional to its width times the degree.
        let centre = move |x: Wide, degree: usize, bits: i64| {
            nearest(x, bits - i64::from((highest / degree.max(1)).ilog2()), degree)
        };
        let cell = move |bits| Some([centre(z, degrees[0], bits)?, centre(w, degrees[1], bits)?]);
        tuning::CELL_BITS
            .into_iter()
            .take_while(move |&bits| 1 << bits <= 2 * highest)
            .map_while(cell)
            .map(|cell| self.chart_of(cell))
    }

    fn chart_of(&self, cell @ [z, w]: [DyadicPoint; 2]) -> Arc<Recentred> {
        let (m, n) = (self.curve().z_degree(), self.curve().degree());
        let mut charts = self.atlas.lock().unwrap_or_else(PoisonError::into_inner);
        if charts.len() * (m + 1) * (n + 1) > tuning::MAX_ATLAS_TERMS {
            charts.clear();
        }
        let slot = Arc::clone(charts.entry(cell).or_default());
        drop(charts);
        let cancelled = tuning::CANCELLED_BITS_PER_DEGREE * (m + n) as u32;
        let bits = tuning::FIRST_BITS + cancelled / u64::BITS * u64::BITS;
        let make = || Arc::new(Recentred::at(self.serial, self.curve(), z, w, bits));
        Arc::clone(slot.get_or_init(make))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_share_their_wide_charts_and_lie_in_ever_narrower_cells() {
        let surface = Surface::new(&"w^16 + z^16 + z*w + 1".parse().unwrap());
        let z = Wide::new(0.9, 0.1);
        let around = |re| surface.charts_around(z, Wide::new(re, 0.0)).collect::<Vec<_>>();
        let (one, other) = (around(100.0), around(110.0));
        assert!(Arc::ptr_eq(&one[0], &other[0]) && !Arc::ptr_eq(&one[2], &other[2]));
        let centres: Vec<f64> = other.iter().map(|chart| chart.w.re().to_f64()).collect();
        assert_eq!(centres, [128.0, 112.0, 112.0]);
    }

    #[test]
    fn a_point_with_a_huge_exponent_has_no_chart() {
        let surface = Surface::new(&"w^4 + z^4 + 1".parse().unwrap());
        let one = Wide::new(1.0, 0.0);
        assert_eq!(surface.charts_around(one.shift(-100_000), one).count(), 0);
    }
}
