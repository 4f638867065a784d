//! The paper's method: series and integrated values are matched to the fibre within a tolerance.
//!
//! See D. C. Milioto, *An algorithm for determining the radii of convergence of algebraic power
//! series*, section 5, whose names `z_s` and `z_e` are kept.

mod matching;

use crate::labels::at_base::order;
use crate::paths::base::base_point;
use crate::paths::geometry::{Frame, dyadic};
use crate::radii::exact::with_exact_values;
use crate::radii::rings::{Probe, Report, sweep};
use crate::tuning::{DOUBLE_BITS, paper::*};
use crate::{Comparison, Kind, Label, Radii, Role, Sweeper};
use branch_ode::{Carried, Integrator, Surface, Tracker};
use matching::Fibre;
use mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result, Wide, bits_for};
use newton_polygon::{Basis, Expander, NewtonPolygon, Series, expand_numerically};
use rayon::prelude::*;
use singularities::SingularSet;
use std::ops::Range;

/// The method as published. It decides by thresholds, so its results are never certified.
///
/// Where the paper has its user increase a parameter, this implementation doubles the terms of a
/// series up to [`Paper::MAX_TERMS`], and the digits of the integration up to
/// [`Paper::MAX_DIGITS`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Paper;

impl Paper {
    /// The greatest number of terms of a series that are tried.
    pub const MAX_TERMS: usize = MAX_TERMS;
    /// The greatest number of digits to which the differential equation is integrated.
    pub const MAX_DIGITS: u32 = 192;
}

impl Sweeper for Paper {
    fn identity(&self) -> String {
        format!(
            "paper {} {} {}",
            crate::source_hash(),
            Integrator::default().identity(),
            NewtonPolygon.identity()
        )
    }

    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
        crate::check_pair(set, basis)?;
        let frame = Frame::new(set, budget)?;
        let surface = Surface::new(&set.centre().plane(set.curve()));
        let base = base_point(&frame, DOUBLE_BITS, budget)?;
        let mut series = vec![None; basis.branches().len()];
        let fibre = Fibre::new(&surface, &base, budget)?;
        let matched =
            fibre.match_series(basis, &Vec::from_iter(0..series.len()), &mut series, budget)?;
        let pin = |roots: &Vec<usize>| {
            roots.iter().map(|&root| surface.pin(&base, &fibre.roots[root], budget)).collect()
        };
        let labels = order(
            &frame,
            &surface,
            &base,
            &matched.iter().map(pin).collect::<Result<Vec<_>>>()?,
            budget,
        )?;
        let start = frame.offset(&base).abs();
        let mut probe = Radial {
            frame,
            surface,
            basis,
            labels: &labels,
            series,
            start,
            steps: 0,
            bits: DOUBLE_BITS,
            budget,
        };
        let radii = sweep(set, &labels, &mut probe, true, budget)?;
        let radii = with_exact_values(radii, set, budget);
        Ok(Radii { steps: probe.steps, bits: probe.bits, ..radii })
    }

    fn role(&self) -> Role {
        Role::Paper
    }
}

/// The probe that integrates along the ray from the centre to each singular point.
struct Radial<'a> {
    frame: Frame<'a>,
    surface: Surface,
    basis: &'a Basis,
    labels: &'a [Label],
    series: Vec<Option<Series>>,
    /// The distance of `z_s` from the centre.
    start: Mag,
    steps: usize,
    bits: u32,
    budget: &'a Budget,
}

/// A sheet at `z_e`.
struct Integrated {
    /// The root that it matches.
    root: usize,
    carried: Carried,
}

/// The basis at a singular point, matched to the roots at `z_e`.
struct LocalMatch {
    basis: Basis,
    /// For each root, how its sheet is singular, if it is.
    kinds: Vec<Option<Kind>>,
}

impl Radial<'_> {
    /// Integrates the remaining branches towards point `index`, and compares their sheets with
    /// those that are singular there.
    fn compare(&mut self, index: usize, live: &[usize]) -> Result<Report> {
        let set = self.frame.set;
        let budget = self.budget;
        let point = set.get(index)?.0;
        let z_s = &self.frame.centre + &dyadic(Wide::polar(self.start, self.frame.angle(index)));
        let z_e = self.frame.beside(index, point.room.shift(-1), 0.0);
        let start = Fibre::new(&self.surface, &z_s, budget)?;
        let end = Fibre::new(&self.surface, &z_e, budget)?;
        let indices: Vec<usize> = live.iter().map(|&branch| self.labels[branch].index).collect();
        let sheets = start.match_series(self.basis, &indices, &mut self.series, budget)?;

        let nearer: Vec<Ball> =
            set.points()[..index].iter().map(|point| point.disc.clone()).collect();
        let route = self.frame.route(&z_s, &z_e, &nearer);
        let integrate = |&root: &usize| self.integrate(&route, &start.roots[root], &end);
        let arrivals =
            || sheets.par_iter().map(|roots| roots.par_iter().map(integrate).collect()).collect();
        let (local, arrivals) = rayon::join(|| self.match_local(index, &end), arrivals);
        self.report(index, live, arrivals, &local?, &end)
    }

    /// Integrates `sheet` along `route`, to more and more digits until it matches a root of `end`.
    fn integrate(&self, route: &[Gaussian], sheet: &Ball, end: &Fibre) -> Result<Integrated> {
        for digits in std::iter::successors(Some(FIRST_DIGITS), |digits| Some(2 * digits))
            .take_while(|&digits| digits <= Paper::MAX_DIGITS)
        {
            let carried =
                Integrator::new(digits).carry(&self.surface, route, sheet, self.budget)?;
            if let Some(root) = end.matching(&carried.value) {
                return Ok(Integrated { root, carried });
            }
        }
        Err(Error::Undecided(
            format!("an integrated value, with the limit of {} digits", Paper::MAX_DIGITS),
            Cause::Precision,
        ))
    }

    /// Finds the roots of `end` that are on the singular branches at point `index`.
    fn match_local(&self, index: usize, end: &Fibre) -> Result<LocalMatch> {
        let set = self.frame.set;
        let multiplicity = set.get(index)?.1.multiplicity;
        let centre = set.as_centre(index, self.budget)?;
        let basis = expand_numerically(
            self.surface.curve(),
            &centre,
            multiplicity,
            LOCAL_BITS,
            self.budget,
        )?;
        let count = basis.branches().len();
        let singular: Vec<usize> =
            (0..count).filter(|&k| basis.branches()[k].is_singular()).collect();
        let mut kinds = vec![None; end.roots.len()];
        for roots in end.match_series(&basis, &singular, &mut vec![None; count], self.budget)? {
            let kind = if roots.len() > 1 { Kind::BranchPoint } else { Kind::Pole };
            roots.iter().for_each(|&root| kinds[root] = Some(kind));
        }
        Ok(LocalMatch { basis, kinds })
    }

    /// Reads the singularity of each remaining branch from the arrivals of its sheets, and counts
    /// the work.
    fn report(
        &mut self,
        index: usize,
        live: &[usize],
        arrivals: Vec<Result<Vec<Integrated>>>,
        local: &LocalMatch,
        end: &Fibre,
    ) -> Result<Report> {
        let mut report = Report::new(index, Vec::new());
        report.visit.dropped = local.basis.dropped().to_vec();
        for (&branch, arrival) in live.iter().zip(arrivals) {
            for Integrated { root, carried } in arrival.iter().flatten() {
                self.steps += carried.steps;
                self.bits = self.bits.max(carried.bits).max(local.basis.bits());
                let bits = bits_for(end.digits() + COMPARISON_DIGITS);
                let actual = self.surface.refine(&end.z, &end.roots[*root], bits, self.budget)?;
                report.visit.comparisons.push(Comparison {
                    branch,
                    integrated: carried.value.clone(),
                    actual,
                    tolerance: end.tolerance,
                });
            }
            report.singularities.push(
                arrival
                    .map(|sheets| sheets.iter().filter_map(|sheet| local.kinds[sheet.root]).max()),
            );
        }
        Ok(report)
    }
}

impl Probe for Radial<'_> {
    const BATCH: usize = 1;

    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report> {
        points
            .map(|index| {
                self.compare(index, live)
                    .unwrap_or_else(|error| Report::new(index, vec![Err(error); live.len()]))
            })
            .collect()
    }
}
