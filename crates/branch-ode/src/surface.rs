//! A curve that is prepared for continuation along many paths.

use crate::CONVERSION_BITS;
use crate::chart::Chart;
use crate::recentred::{DyadicPoint, Recentred};
use crate::tuning;
use mpcore::{Ball, Curve};
use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

/// The chart of each cell that has been entered so far, by the `z` and `w` of the cell's centre. A
/// slot is filled by the first thread that needs it.
type Atlas = Mutex<HashMap<[DyadicPoint; 2], Arc<OnceLock<Arc<Recentred>>>>>;

/// The Riemann surface of a curve: the curve, with its coefficients converted once for all the
/// paths that will be followed on it.
#[doc(alias = "riemann_surface")]
pub struct Surface {
    curve: Curve,
    pub(crate) chart: Chart,
    pub(crate) atlas: Atlas,
    /// The order of the steps in doubles.
    pub(crate) fast_order: usize,
    /// A number that distinguishes this surface's segments from those of every other surface.
    pub(crate) serial: u64,
}

impl Surface {
    /// Prepares `curve`.
    pub fn new(curve: &Curve) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let rows: Vec<Vec<Ball>> =
            curve.rows().iter().map(|row| row.to_balls(CONVERSION_BITS)).collect();
        let terms: usize = rows.iter().map(Vec::len).sum();
        let fast_order = tuning::MIN_FAST_ORDER
            + 2 * (terms / tuning::TERMS_PER_ORDER + 1).ilog2().min(tuning::MAX_ORDER_INCREASES)
                as usize;
        let serial = MADE.fetch_add(1, Relaxed);
        let (chart, atlas) = (Chart::new(&rows), Atlas::default());
        Self { curve: curve.clone(), chart, atlas, fast_order, serial }
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }
}
