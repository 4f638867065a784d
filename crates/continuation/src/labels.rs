//! The sheets of each branch at the base point, and the paper's order of the branches.

use crate::anchors::within_reach;
use crate::carrier::{Carrier, end};
use crate::route::{Frame, square};
use branch_ode::{Prover, Step, Surface, Tracker};
use mpcore::{Ball, Budget, Error, Gaussian, Poly, Result};
use newton_polygon::Basis;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use singularities::SingularSet;
use std::fmt;

/// The name of a branch, `w<cycle>.<order>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Label {
    /// The number of its sheets.
    pub cycle: u32,
    /// Its number, from 1, among the branches of that cycle. They are ordered by their first
    /// sheets, and sheets by real and then imaginary part at the base point: half the first ring's
    /// radius (or 1, if there is no ring) to the right of the centre.
    pub order: u32,
    /// The branch's index in its [`Basis`].
    pub index: usize,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("w{}.{}", self.cycle, self.order))
    }
}

/// The labels of the branches of `basis`, in order.
///
/// ```
/// use continuation::{Budget, Centre, label, newton_polygon, singularities};
/// let (curve, centre, budget) = ("z*w^3 - w + 1".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let labels = label(&set, &newton_polygon::expand(&curve, &centre, &budget)?, &budget)?;
/// assert_eq!(labels.iter().map(|label| label.to_string()).collect::<Vec<_>>(), ["w1.1", "w2.1"]);
/// # Ok::<(), continuation::Error>(())
/// ```
pub fn label(set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Vec<Label>> {
    crate::check_pair(set, basis)?;
    let mut labels: Vec<Label> = basis
        .branches()
        .iter()
        .enumerate()
        .map(|(index, b)| Label { cycle: b.cycle, order: 1, index })
        .collect();
    labels.sort();
    if labels.windows(2).all(|pair| pair[0].cycle != pair[1].cycle) {
        return Ok(labels);
    }
    let (frame, surface) =
        (Frame::new(set, budget)?, Surface::new(&set.centre().plane(set.curve())));
    let base = base_point(&frame, 53, budget)?;
    let ties = tie(&frame, &Carrier::new(&surface, None, budget), basis, &base)?;
    order(&frame, &surface, &base, &sheets_of(&ties), budget)
}

/// The base point, to `bits`.
pub(crate) fn base_point(frame: &Frame, bits: u32, budget: &Budget) -> Result<Gaussian> {
    let half = match frame.set.points() {
        [] => Ball::integer(1, 53),
        _ => frame.set.offset(0, bits, budget)?.abs().with_bits(bits).shift(-1),
    };
    Ok(&frame.centre + &half.to_gaussian())
}

/// For each branch, the paths that bring its sheets to `base`, each from the end of the last and
/// pinned at its own. Sheet `k` is the series at `t * exp(2*pi*I*k/cycle)`.
///
/// One sheet is carried out from where the first terms single it out, and the rest are found by
/// going around the centre, which also checks the cycle.
pub(crate) fn tie(
    frame: &Frame,
    carrier: &Carrier,
    basis: &Basis,
    base: &Gaussian,
) -> Result<Vec<Vec<Vec<Step>>>> {
    let _span = tracing::debug_span!("tie").entered();
    let around = square(&frame.centre, base);
    let carry = |route: &[Gaussian], sheet: &Ball| {
        let mut steps = carrier.carry(route, sheet)?;
        if route[0] != *base || route.len() > 2 {
            steps.push(carrier.pin(base, end(&steps))?);
        }
        Ok::<_, Error>(steps)
    };
    let paths_of = |index: usize| {
        let start = within_reach(basis, &[index], base, carrier.budget)?;
        let first = basis.sheet_at(index, &start, 0, carrier.budget)?;
        let mut paths = vec![carry(&[start, base.clone()], &first)?];
        while paths.len() < basis.branches()[index].cycle as usize {
            paths.push(carry(&around, end(&paths[paths.len() - 1]))?);
        }
        Ok(paths)
    };
    let ties: Vec<Vec<Vec<Step>>> =
        (0..basis.branches().len()).into_par_iter().map(paths_of).collect::<Result<_>>()?;
    let all: Vec<&Ball> = ties.iter().flatten().map(|steps| end(steps)).collect();
    if (0..all.len()).any(|i| all[..i].iter().any(|other| other.overlaps(all[i]))) {
        return Err(Error::Inconsistent(
            "the cycles of the basis are not those of a loop around the centre".into(),
        ));
    }
    Ok(ties)
}

/// The sheets at the ends of these paths.
pub(crate) fn sheets_of(ties: &[Vec<Vec<Step>>]) -> Vec<Vec<Ball>> {
    ties.iter().map(|paths| paths.iter().map(|steps| end(steps).clone()).collect()).collect()
}

/// Labels the branches by their pinned sheets at `base`.
///
/// Real parts count as equal when they differ by under `2^-200` of the sheets' distance.
pub(crate) fn order(
    frame: &Frame,
    surface: &Surface,
    base: &Gaussian,
    sheets: &[Vec<Ball>],
    budget: &Budget,
) -> Result<Vec<Label>> {
    let symmetric = base.is_real()
        && frame.set.centre().exact().is_some()
        && surface.curve().rows().iter().all(Poly::is_real);
    // Whether `a` comes before `b`; `None` if these balls cannot tell.
    let roughly_before = |a: &Ball, b: &Ball| {
        let difference = (a - b).widen((a.upper() + b.upper()).shift(-30));
        if symmetric && a.conj().overlaps(b) {
            Some(a.im() < b.im())
        } else {
            (!difference.real_part().may_be_zero()).then(|| *difference.re() < 0)
        }
    };
    let before = |a: &Ball, b: &Ball| {
        if let Some(answer) = roughly_before(a, b) {
            return Ok(answer);
        }
        let depth = (a.upper().max(b.upper()).exponent() - (a - b).lower().exponent())
            .clamp(0, 1 << 24) as u32;
        let bits = (300 + depth).min(budget.max_bits().saturating_sub(64).max(53));
        let fine = base_point(frame, bits, budget)?;
        let value = |sheet: &Ball| {
            surface.refine(
                &fine,
                &Prover.carry(surface, &[base.clone(), fine.clone()], sheet, budget)?.value,
                bits,
                budget,
            )
        };
        let difference = &value(a)? - &value(b)?;
        let tied = difference.real_part().lower() < difference.upper().shift(-200);
        Ok::<_, Error>(if tied { *difference.im() < 0 } else { *difference.re() < 0 })
    };
    let mut sorted: Vec<(usize, &Ball)> = Vec::new();
    for (index, own) in sheets.iter().enumerate() {
        let rivals = sheets.iter().filter(|other| other.len() == own.len()).count() > 1;
        let mut first = &own[0];
        for sheet in own[1..].iter().filter(|_| rivals) {
            first = if before(sheet, first)? { sheet } else { first };
        }
        let mut place = sorted.partition_point(|&(other, _)| sheets[other].len() <= own.len());
        while place > 0
            && sheets[sorted[place - 1].0].len() == own.len()
            && before(first, sorted[place - 1].1)?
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
