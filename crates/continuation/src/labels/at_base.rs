//! The paper's order of the branches, by the values of their sheets at the base point.

use super::Label;
use crate::paths::base::base_point;
use crate::paths::geometry::Frame;
use crate::tuning::{CLEAR_BITS, COMPARISON_BITS, DOUBLE_BITS, GUARD_BITS, MAX_EXTRA_BITS};
use branch_ode::{Prover, Surface, Tracker};
use mpcore::{Ball, Budget, Gaussian, Poly, Result};

/// Two real parts count as equal if they differ by less than `2^-200` of the distance between the
/// sheets. The labels depend on this convention, but no proof does.
const TIE_BITS: i64 = 200;

/// The order of the sheets at the base point: by real and then imaginary part.
struct SheetOrder<'a> {
    frame: &'a Frame<'a>,
    surface: &'a Surface,
    base: &'a Gaussian,
    /// Whether the complex conjugate of every sheet there is also a sheet.
    is_symmetric: bool,
    budget: &'a Budget,
}

impl SheetOrder<'_> {
    /// Whether `a` comes before `b`, or `None` if these enclosures do not decide it.
    fn roughly_before(&self, a: &Ball, b: &Ball) -> Option<bool> {
        let difference = (a - b).widen((a.upper() + b.upper()).shift(-CLEAR_BITS));
        if self.is_symmetric && a.conj().overlaps(b) {
            Some(a.im() < b.im())
        } else {
            (!difference.real_part().may_be_zero()).then(|| *difference.re() < 0)
        }
    }

    /// Whether `a` comes before `b`. This may need a more accurate base point.
    fn before(&self, a: &Ball, b: &Ball) -> Result<bool> {
        if let Some(answer) = self.roughly_before(a, b) {
            return Ok(answer);
        }
        let Self { frame, surface, base, budget, .. } = *self;
        let cancelled = (a.upper().max(b.upper()).exponent() - (a - b).lower().exponent())
            .clamp(0, MAX_EXTRA_BITS) as u32;
        let most = budget.max_bits().saturating_sub(GUARD_BITS).max(DOUBLE_BITS);
        let bits = (COMPARISON_BITS + cancelled).min(most);
        let fine = base_point(frame, bits, budget)?;
        let value = |sheet: &Ball| {
            let carried = Prover.carry(surface, &[base.clone(), fine.clone()], sheet, budget)?;
            surface.refine(&fine, &carried.value, bits, budget)
        };
        let difference = &value(a)? - &value(b)?;
        let tied = difference.real_part().lower() < difference.upper().shift(-TIE_BITS);
        Ok(if tied { *difference.im() < 0 } else { *difference.re() < 0 })
    }
}

/// Labels the branches by their isolated sheets over `base`. This is an insertion sort, with
/// `O(n^2)` comparisons for `n` sheets.
pub(crate) fn order(
    frame: &Frame,
    surface: &Surface,
    base: &Gaussian,
    sheets: &[Vec<Ball>],
    budget: &Budget,
) -> Result<Vec<Label>> {
    let is_symmetric = base.is_real()
        && frame.set.centre().exact().is_some()
        && surface.curve().rows().iter().all(Poly::is_real);
    let sheet_order = SheetOrder { frame, surface, base, is_symmetric, budget };
    let mut sorted: Vec<(usize, &Ball)> = Vec::new();
    for (index, own) in sheets.iter().enumerate() {
        let shares_cycle = sheets.iter().filter(|other| other.len() == own.len()).count() > 1;
        let mut first = &own[0];
        for sheet in own[1..].iter().filter(|_| shares_cycle) {
            first = if sheet_order.before(sheet, first)? { sheet } else { first };
        }
        let mut place = sorted.partition_point(|&(other, _)| sheets[other].len() <= own.len());
        while place > 0
            && sheets[sorted[place - 1].0].len() == own.len()
            && sheet_order.before(first, sorted[place - 1].1)?
        {
            place -= 1;
        }
        sorted.insert(place, (index, first));
    }
    let mut labels: Vec<Label> = Vec::new();
    for (index, _) in sorted {
        let cycle = sheets[index].len() as u32;
        let order =
            labels.last().filter(|last| last.cycle == cycle).map_or(1, |last| last.order + 1);
        labels.push(Label { cycle, order, index });
    }
    Ok(labels)
}
