//! The sheets of each branch at the base point, and the paper's order of the branches.

use crate::route::{Frame, power_below, square};
use branch_ode::{Prover, Surface, Tracker};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Poly, Result};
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
    order(&frame, &surface, &base, &tie(&frame, &surface, &Prover, basis, &base, budget)?, budget)
}

/// The base point, to `bits`.
pub(crate) fn base_point(frame: &Frame, bits: u32, budget: &Budget) -> Result<Gaussian> {
    let half = match frame.set.points() {
        [] => Ball::integer(1, 53),
        _ => frame.set.offset(0, bits, budget)?.abs().with_bits(bits).shift(-1),
    };
    Ok(&frame.centre + &half.to_gaussian())
}

/// A distance from the centre within which the first terms of these branches single out their sheets.
pub(crate) fn reach(basis: &Basis, branches: &[usize]) -> Mag {
    let reach =
        |&index: &usize| basis.branches()[index].reach.pow(basis.branches()[index].cycle.into());
    branches.iter().map(reach).min().unwrap_or(Mag::INFINITY) * Mag::new(0.99)
}

/// A point well within `reach` of the centre on the way to `towards`, or `towards` itself; and how
/// far it may be off that line, which is under `2^-bits` of `reach`.
pub(crate) fn on_the_way(
    centre: &Centre,
    reach: Mag,
    towards: &Gaussian,
    bits: u32,
    budget: &Budget,
) -> Result<(Gaussian, Mag)> {
    let (reach, distance) = (reach * Mag::new(0.9), centre.offset(towards, 32, budget)?.upper());
    if distance < reach {
        return Ok((towards.clone(), Mag::ZERO));
    }
    let (centre, blur) = centre.stand_in(reach.shift(-i64::from(bits)), budget)?;
    Ok((&centre + &(towards - &centre).scale(&power_below(reach / distance)), blur))
}

/// The same point, for these branches, where its exact direction does not matter.
pub(crate) fn within_reach(
    basis: &Basis,
    branches: &[usize],
    towards: &Gaussian,
    budget: &Budget,
) -> Result<Gaussian> {
    Ok(on_the_way(basis.centre(), reach(basis, branches), towards, 64, budget)?.0)
}

/// For each branch, its sheets at `base`, pinned: sheet `k` is the series at `t * exp(2*pi*I*k/cycle)`.
///
/// One sheet is carried out from where the first terms single it out, and the rest are found by
/// going around the centre, which also checks the cycle.
pub(crate) fn tie(
    frame: &Frame,
    surface: &Surface,
    tracker: &dyn Tracker,
    basis: &Basis,
    base: &Gaussian,
    budget: &Budget,
) -> Result<Vec<Vec<Ball>>> {
    let _span = tracing::debug_span!("tie").entered();
    let around = square(&frame.centre, base);
    let sheets_of = |index: usize| {
        let (cycle, start) =
            (basis.branches()[index].cycle as usize, within_reach(basis, &[index], base, budget)?);
        let carry = |route: &[Gaussian], sheet: &Ball| {
            surface.pin(base, &tracker.carry(surface, route, sheet, budget)?.value, budget)
        };
        let mut sheets = vec![carry(
            &[start.clone(), base.clone()],
            &basis.sheet_at(index, &start, 0, budget)?,
        )?];
        while sheets.len() < cycle {
            sheets.push(carry(&around, &sheets[sheets.len() - 1])?);
        }
        Ok(sheets)
    };
    let sheets: Vec<Vec<Ball>> =
        (0..basis.branches().len()).into_par_iter().map(sheets_of).collect::<Result<_>>()?;
    let all: Vec<&Ball> = sheets.iter().flatten().collect();
    if (0..all.len()).any(|i| all[..i].iter().any(|other| other.overlaps(all[i]))) {
        return Err(Error::Inconsistent(
            "the cycles of the basis are not those of a loop around the centre".into(),
        ));
    }
    Ok(sheets)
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
