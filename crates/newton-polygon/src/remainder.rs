//! Where a branch's first terms are proved to single out one sheet.

use crate::partial_shift::{Majorant, PartialShift};
use crate::resolve::Regular;
use mpcore::{Ball, Mag};

// Rouché's theorem needs the three shares of the leading term to add up to less than 1.
/// The share that the higher powers of `v` may take at `t = 0`.
const CURVATURE_SHARE: f64 = 0.15;
/// The share of the terms in `t` that are free of `v`.
const FREE_SHARE: f64 = 0.5;
/// The share of all other terms in `t`.
const MIXED_SHARE: f64 = 0.25;
/// Tuning only: the certain bits of the root and the slope, below which more precision is asked for.
const LEAST_ACCURACY: i64 = 32;
/// Tuning only: the root's ball has to be under `2^-ROOT_BITS` of the spread.
const ROOT_BITS: i64 = 16;
/// Tuning only: a bisection on binary logarithms stops at this width, which is 5%.
const BISECTION_WIDTH: f64 = 0.07;
/// Tuning only: a search gives up after doubling its depth this often.
const MAX_DOUBLINGS: u32 = 40;
/// Tuning only: a shift stops once its tail is under `2^-TAIL_BITS` of its known terms.
const TAIL_BITS: i64 = 2;
/// Tuning only: or once the tail takes under `2^-NEGLIGIBLE_BITS` of the leading term.
const NEGLIGIBLE_BITS: i64 = 9;

/// For every `|t| <= reach`, the regular form has exactly one root within `spread` of the head's
/// last coefficient. That root is holomorphic in `t`, and so is the branch's.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub reach: Mag,
    pub spread: Mag,
}

/// The largest `2^x`, `x <= top`, at which a condition holds that stays true below.
fn largest(top: f64, holds: impl Fn(Mag) -> bool) -> Option<Mag> {
    let depth = (0..MAX_DOUBLINGS)
        .map(|k| (1u64 << k) as f64 - 1.0)
        .find(|depth| holds(Mag::exp2(top - depth)))?;
    let (mut low, mut high) = (top - depth, top);
    while high - low > BISECTION_WIDTH {
        let middle = (low + high) / 2.0;
        *(if holds(Mag::exp2(middle)) { &mut low } else { &mut high }) = middle;
    }
    Some(Mag::exp2(low))
}

/// Whether more divisions would gain little.
fn is_tight(majorant: Majorant) -> bool {
    majorant.tail.shift(TAIL_BITS) <= majorant.known
}

/// The next number of divisions to try: half as many again.
fn more_divisions(shift: &PartialShift) -> usize {
    shift.divisions() + shift.divisions() / 2 + 1
}

/// The terms in one power of `t`, as shares of the leading term at `|t| = 1`.
struct Shares {
    power: u32,
    /// The term free of `v`, and with it the others if they were not told apart.
    free: Mag,
    mixed: Mag,
}

/// The circle `|v| = spread` around the root, for the form in `v = u - root`.
struct Circle<'a> {
    root: &'a Ball,
    spread: Mag,
    /// At most `|g_01|`.
    slope: Mag,
}

impl<'a> Circle<'a> {
    /// A wide one on which the higher powers of `v` in the first row keep to their share. `None` asks
    /// for more precision.
    fn find(first_row: &[Ball], root: &'a Ball) -> Option<Self> {
        let mut shift = PartialShift::new(first_row, root);
        shift.divide_to(2);
        let slope = shift.coefficient(1).filter(|c| c.accuracy() >= LEAST_ACCURACY)?.lower();
        let top = if root.is_zero() { 0.0 } else { root.upper().log2() };
        loop {
            shift.divide_to(more_divisions(&shift));
            let curvature = |spread: Mag| shift.majorant(2, spread).total() * spread / slope;
            let spread = largest(top, |spread| curvature(spread) < Mag::new(CURVATURE_SHARE))?;
            if is_tight(shift.majorant(2, spread)) {
                return Some(Self { root, spread, slope });
            }
        }
    }

    /// The shares of the row of `t^power`, which is shifted only as far as matters for `|t| <= most`.
    fn shares(&self, power: u32, row: &[Ball], most: Mag) -> Shares {
        let Self { root, spread, slope } = *self;
        let weight = most.pow(power.into()) / slope / spread;
        let mut shift = PartialShift::new(row, root);
        let mut whole = shift.majorant(0, spread);
        while !is_tight(whole) && whole.tail * weight > Mag::pow2(-NEGLIGIBLE_BITS) {
            shift.divide_to(more_divisions(&shift));
            whole = shift.majorant(0, spread);
        }
        let (free, mixed) = match shift.coefficient(0) {
            Some(constant) => (constant.upper(), shift.majorant(1, spread).total()),
            None => (whole.total(), Mag::ZERO),
        };
        Shares { power, free: free / slope / spread, mixed: mixed / slope }
    }
}

impl Anchor {
    /// Rouché's theorem on `|v| = spread`, against the term `g_01 * v` of the form in `v = u - c`, where
    /// `c` is the true root, so that the constant term is zero. `None` asks for more precision.
    ///
    /// For degrees `m` and `n` it costs `O(m n)` operations on bounds, and a few synthetic divisions of
    /// the first rows. Only heavy cancellation takes it to `O(m n^2)` ball products.
    pub fn find(regular: &Regular<Ball>) -> Option<Self> {
        let root = Some(regular.root()).filter(|root| root.accuracy() >= LEAST_ACCURACY)?;
        let circle = Circle::find(regular.form.get(&0)?, root)?;
        if root.rad() >= circle.spread.shift(-ROOT_BITS) {
            return None;
        }
        // Where one row alone would outweigh the leading term.
        let mut most = Mag::INFINITY;
        let mut rows = Vec::new();
        for (&power, row) in regular.form.range(1..) {
            let shares = circle.shares(power, row, most);
            most = most.min(Mag::exp2(-(shares.free + shares.mixed).log2() / f64::from(power)));
            rows.push(shares);
        }
        let holds = |reach: Mag| {
            let (mut free, mut mixed) = (Mag::ZERO, Mag::ZERO);
            for row in &rows {
                let power = reach.pow(row.power.into());
                (free, mixed) = (free + row.free * power, mixed + row.mixed * power);
            }
            free < Mag::new(FREE_SHARE) && mixed < Mag::new(MIXED_SHARE)
        };
        let top = Some(most.log2()).filter(|top| top.is_finite()).unwrap_or(0.0);
        Some(Self { reach: largest(top, holds)?, spread: circle.spread })
    }
}
