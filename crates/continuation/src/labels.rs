//! The paper's order of the branches.

use crate::base::base_point;
use crate::precision::{DOUBLE_BITS, GUARD_BITS};
use crate::route::Frame;
use branch_ode::{Prover, Surface, Tracker};
use mpcore::{Ball, Budget, Gaussian, Poly, Result};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Tuning only: sheets whose real parts differ by `2^-30` of their size are ordered without refining.
const CLEAR_BITS: i64 = 30;
/// No proof depends on this, but the labels do: real parts count as equal when they differ by under
/// `2^-200` of the sheets' distance.
const TIE_BITS: i64 = 200;
/// Tuning only: the bits of their distance to which other sheets are refined, well over [`TIE_BITS`].
const COMPARISON_BITS: u32 = 300;
/// Tuning only: the most bits that two sheets get for being far larger than their distance.
const MAX_CANCELLED_BITS: i64 = 1 << 24;

/// The name of a branch, `w<cycle>.<order>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Label {
    /// The number of its sheets.
    pub cycle: u32,
    /// Its number, from 1, among the branches of that cycle. They are ordered by their first
    /// sheets, and sheets by real and then imaginary part at the base point: half the first ring's
    /// radius (or 1, if there is no ring) to the right of the centre.
    pub order: u32,
    /// The branch's index in its [`Basis`](newton_polygon::Basis).
    pub index: usize,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("w{}.{}", self.cycle, self.order))
    }
}

/// The order of the sheets at the base point: by real and then imaginary part.
struct SheetOrder<'a> {
    frame: &'a Frame<'a>,
    surface: &'a Surface,
    base: &'a Gaussian,
    /// Whether the conjugate of a sheet there is one too.
    is_symmetric: bool,
    budget: &'a Budget,
}

impl SheetOrder<'_> {
    /// Whether `a` comes before `b`; `None` if these balls cannot tell.
    fn roughly_before(&self, a: &Ball, b: &Ball) -> Option<bool> {
        let difference = (a - b).widen((a.upper() + b.upper()).shift(-CLEAR_BITS));
        if self.is_symmetric && a.conj().overlaps(b) {
            Some(a.im() < b.im())
        } else {
            (!difference.real_part().may_be_zero()).then(|| *difference.re() < 0)
        }
    }

    /// Whether `a` comes before `b`, which may take a sharper base point.
    fn before(&self, a: &Ball, b: &Ball) -> Result<bool> {
        if let Some(answer) = self.roughly_before(a, b) {
            return Ok(answer);
        }
        let Self { frame, surface, base, budget, .. } = *self;
        let cancelled = (a.upper().max(b.upper()).exponent() - (a - b).lower().exponent())
            .clamp(0, MAX_CANCELLED_BITS) as u32;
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

/// Labels the branches by their pinned sheets at `base`. It is an insertion sort: `O(n^2)` comparisons
/// for `n` sheets.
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
