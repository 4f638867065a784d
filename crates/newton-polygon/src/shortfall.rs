//! Measures how many digits the coefficients of a lift lack, and estimates the precision that would
//! supply them.

use crate::tuning;
use mpcore::Ball;

pub(crate) struct Shortfall {
    /// The number of coefficients that may or may not be zero.
    pub doubtful: usize,
    /// The number of coefficients that are non-zero but lack digits.
    pub inaccurate: usize,
    /// The additional bits that should give every coefficient its digits, except those that may
    /// still be zero.
    pub bits: u32,
    /// Whether each coefficient of either kind is less than `cycle` places from a coefficient that
    /// has all its digits, and so is far smaller than that one. This happens where the sheets of a
    /// cycle are permuted among themselves at a singular point, so that their sum has a larger
    /// radius of convergence than they do.
    pub negligible: bool,
}

impl Shortfall {
    pub fn of(coefficients: &[Ball], cycle: u32, wanted: u32) -> Self {
        let lack = |k: usize| i64::from(wanted) - coefficients[k].accuracy();
        let short = Vec::from_iter((0..coefficients.len()).filter(|&k| lack(k) > 0));
        let (doubtful, inaccurate): (Vec<usize>, Vec<usize>) =
            short.iter().partition(|&&k| coefficients[k].may_be_zero());
        let worst = inaccurate.iter().map(|&k| (lack(k), k)).max();
        // Coefficients that decay into the rounding error do so at a steady rate, from where they
        // first lack digits.
        let bits = worst.map_or(0.0, |(lack, at)| {
            let (first, last) = (inaccurate[0], short[short.len() - 1]);
            let is_decaying = inaccurate.len() >= tuning::MIN_DECAYING_TERMS
                && at > first
                && last > at
                && doubtful.len() >= 2;
            lack as f64
                * if is_decaying { (last - first) as f64 / (at - first) as f64 } else { 1.0 }
        });
        let is_dominated = |&k: &usize| {
            let end = coefficients.len().min(k + cycle as usize);
            let mut near = k.saturating_sub(cycle as usize - 1)..end;
            near.any(|other| lack(other) <= 0 && !coefficients[other].is_zero())
        };
        Self {
            doubtful: doubtful.len(),
            inaccurate: inaccurate.len(),
            bits: bits as u32,
            negligible: short.iter().all(is_dominated),
        }
    }

    /// Slightly more than [`bits`](Self::bits), so that one more lift is usually sufficient.
    pub fn bits_with_margin(&self) -> u32 {
        self.bits.saturating_add(self.bits / 16 + 24)
    }
}
