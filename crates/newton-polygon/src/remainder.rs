//! A proved remainder bound for the singular part of a branch, and the radius within which it
//! holds.

use crate::branch::{Branch, conjugate_head};
use crate::partial_shift::{Majorant, PartialShift};
use crate::resolve::Leaf;
use crate::tuning;
use mpcore::{Ball, Mag};

// Rouché's theorem needs these three fractions of the leading term to add up to less than 1.
/// The fraction that is allowed for the higher powers of `v` at `t = 0`.
const CURVATURE_FRACTION: f64 = 0.15;
/// The fraction that is allowed for the terms in `t` that are free of `v`.
const FREE_FRACTION: f64 = 0.5;
/// The fraction that is allowed for all other terms in `t`.
const MIXED_FRACTION: f64 = 0.25;

/// Approximately the largest `2^x` with `x <= top` at which a condition holds. The condition must
/// also hold for all smaller values.
fn largest(top: f64, holds: impl Fn(Mag) -> bool) -> Option<Mag> {
    let depth = (0..tuning::MAX_SEARCH_DOUBLINGS)
        .map(|k| (1u64 << k) as f64 - 1.0)
        .find(|depth| holds(Mag::exp2(top - depth)))?;
    let (mut low, mut high) = (top - depth, top);
    while high - low > tuning::BISECTION_WIDTH {
        let middle = (low + high) / 2.0;
        *(if holds(Mag::exp2(middle)) { &mut low } else { &mut high }) = middle;
    }
    Some(Mag::exp2(low))
}

/// Whether more divisions would gain little.
fn is_tight(majorant: Majorant) -> bool {
    majorant.tail.shift(tuning::SHIFT_TAIL_BITS) <= majorant.known
}

/// The terms in one power of `t`, as fractions of the leading term at `|t| = 1`.
struct Fractions {
    power: u32,
    /// The term that is free of `v`. It includes the others if the shift did not separate them.
    free: Mag,
    mixed: Mag,
}

/// The circle `|v| = spread` around the root, for the form in `v = u - root`.
struct Circle<'a> {
    root: &'a Ball,
    spread: Mag,
    /// A lower bound on `|g_01|`.
    slope: Mag,
}

impl<'a> Circle<'a> {
    /// Finds a large circle on which the higher powers of `v` in the first row stay within their
    /// fraction. Returns `None` if more precision is needed.
    fn find(first_row: &[Ball], root: &'a Ball) -> Option<Self> {
        let mut shift = PartialShift::new(first_row, root);
        shift.divide_to(2);
        let slope =
            shift.coefficient(1).filter(|c| c.accuracy() >= tuning::MIN_ROOT_ACCURACY)?.lower();
        let top = if root.is_zero() { 0.0 } else { root.upper().log2() };
        loop {
            shift.divide_further();
            let curvature = |spread: Mag| shift.majorant(2, spread).total() * spread / slope;
            let spread = largest(top, |spread| curvature(spread) < Mag::new(CURVATURE_FRACTION))?;
            if is_tight(shift.majorant(2, spread)) {
                return Some(Self { root, spread, slope });
            }
        }
    }

    /// The fractions for the row of `t^power`. The row is shifted only as far as matters for
    /// `|t| <= most`.
    fn fractions(&self, power: u32, row: &[Ball], most: Mag) -> Fractions {
        let Self { root, spread, slope } = *self;
        let weight = most.pow(power.into()) / slope / spread;
        let mut shift = PartialShift::new(row, root);
        let mut whole = shift.majorant(0, spread);
        while !is_tight(whole) && whole.tail * weight > Mag::pow2(-tuning::NEGLIGIBLE_TAIL_BITS) {
            shift.divide_further();
            whole = shift.majorant(0, spread);
        }
        let (free, mixed) = match shift.coefficient(0) {
            Some(constant) => (constant.upper(), shift.majorant(1, spread).total()),
            None => (whole.total(), Mag::ZERO),
        };
        Fractions { power, free: free / slope / spread, mixed: mixed / slope }
    }
}

impl Branch {
    /// The branch of a leaf, with its remainder bound. For every `|t| <= reach`, the regular form
    /// has exactly one root within `spread` of the head's last coefficient. That root is
    /// holomorphic in `t`, and therefore so is the branch, apart from its pole.
    ///
    /// The proof is Rouché's theorem on `|v| = spread`, against the term `g_01 * v` of the form
    /// in `v = u - c`. Here `c` is the true root, so the constant term is zero. Returns `None` if
    /// more precision is needed.
    ///
    /// For degrees `m` and `n` it costs `O(m n)` operations on bounds, and a few synthetic
    /// divisions of the first rows. Only heavy cancellation takes it to `O(m n^2)` ball products.
    pub(crate) fn of_leaf(leaf: &Leaf) -> Option<Self> {
        let (root, form) = (leaf.balls.root(), &leaf.balls.form);
        (root.accuracy() >= tuning::MIN_ROOT_ACCURACY).then_some(())?;
        let circle = Circle::find(form.get(&0)?, root)?;
        if root.rad() >= circle.spread.shift(-tuning::ROOT_RADIUS_BITS) {
            return None;
        }
        // Beyond this radius, one row alone would exceed the leading term.
        let mut most = Mag::INFINITY;
        let mut rows = Vec::new();
        for (&power, row) in form.range(1..) {
            let fractions = circle.fractions(power, row, most);
            most =
                most.min(Mag::exp2(-(fractions.free + fractions.mixed).log2() / f64::from(power)));
            rows.push(fractions);
        }
        let holds = |reach: Mag| {
            let (mut free, mut mixed) = (Mag::ZERO, Mag::ZERO);
            for row in &rows {
                let power = reach.pow(row.power.into());
                (free, mixed) = (free + row.free * power, mixed + row.mixed * power);
            }
            free < Mag::new(FREE_FRACTION) && mixed < Mag::new(MIXED_FRACTION)
        };
        let top = Some(most.log2()).filter(|top| top.is_finite()).unwrap_or(0.0);
        let (reach, spread) = (largest(top, holds)?, circle.spread);
        Some(Self { cycle: leaf.cycle, head: conjugate_head(leaf, 0), reach, spread })
    }
}
