//! The paper's method: series and integrated values are matched to the fibre within a tolerance.

use crate::labels::{base_point, order};
use crate::route::{Frame, exact};
use crate::sweep::{ExactValues, Probe, Report, sweep};
use crate::{Comparison, Kind, Label, Radii, Sweeper};
use branch_ode::{Integrator, Surface, Tracker};
use mpcore::{Ball, Budget, Cause, Cloud, Error, Gaussian, Mag, Result, Wide, bits_for};
use newton_polygon::{
    Basis, Exactness, Expander, NewtonPolygon, Series, SeriesOptions, expand_numerically,
};
use rayon::prelude::*;
use singularities::SingularSet;
use std::ops::Range;

/// The method as published. It decides by thresholds, so its results are never certified.
///
/// Where the paper asks its user for more, the terms of a series are doubled up to
/// [`Paper::MAX_TERMS`], and the digits of the integration up to [`Paper::MAX_DIGITS`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Paper;

impl Paper {
    /// The most terms of a series that are tried.
    pub const MAX_TERMS: usize = 16_384;
    /// The most digits that the integration is asked for.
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
        let (frame, surface) =
            (Frame::new(set, budget)?, Surface::new(&set.centre().plane(set.curve())));
        let (base, mut series) =
            (base_point(&frame, 53, budget)?, vec![None; basis.branches().len()]);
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
            bits: 53,
            budget,
        };
        let radii = sweep(set, &labels, &mut probe, budget)?;
        let radii = ExactValues::find(set, &radii, budget).added_to(radii);
        Ok(Radii { steps: probe.steps, bits: probe.bits, ..radii })
    }
}

/// The roots over one point, and the paper's tolerance `p_min / 100` for matching them.
struct Fibre {
    z: Gaussian,
    roots: Vec<Ball>,
    tolerance: Mag,
}

impl Fibre {
    fn new(surface: &Surface, z: &Gaussian, budget: &Budget) -> Result<Self> {
        let roots = surface.curve().fibre(z, budget)?;
        let least =
            Cloud::new(roots.clone()).nearest().into_iter().flatten().map(|(_, gap)| gap).min();
        let mut fibre = Self {
            z: z.clone(),
            roots,
            tolerance: least.unwrap_or(Mag::INFINITY) * Mag::new(0.01),
        };
        // A lone root's disc may be wider than the closest pair's distance.
        let (bits, fine) = (bits_for(fibre.digits()), fibre.tolerance.shift(-10));
        for root in fibre.roots.iter_mut().filter(|root| root.rad() > fine) {
            *root = surface.refine(z, root, bits, budget)?;
        }
        Ok(fibre)
    }

    fn matching(&self, value: &Ball) -> Option<usize> {
        self.roots.iter().position(|root| (&root.mid() - value).upper() < self.tolerance)
    }

    /// The digits that tell the roots apart, with some to spare.
    fn digits(&self) -> u32 {
        let largest = self.roots.iter().map(Ball::upper).max().unwrap_or(Mag::ONE);
        ((largest.log2() - self.tolerance.log2()) * std::f64::consts::LOG10_2) as u32 + 8
    }

    /// The roots that the sheets of each of `branches` give here. `series` keeps the terms found
    /// to be needed, by branch.
    fn match_series(
        &self,
        basis: &Basis,
        branches: &[usize],
        series: &mut [Option<Series>],
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>> {
        let (digits, mut pending) = (self.digits(), Vec::new());
        let offset = basis.centre().offset(&self.z, bits_for(digits) + 64, budget)?;
        let roots_of = |series: &Series| -> Option<Vec<usize>> {
            let t = offset.root(series.cycle);
            let value = |k: u32| {
                series.partial_sum(&(&t * &Ball::root_of_unity(k.into(), series.cycle, t.bits())))
            };
            let roots: Vec<usize> =
                (0..series.cycle).map(|k| self.matching(&value(k))).collect::<Option<_>>()?;
            (1..roots.len()).all(|k| !roots[..k].contains(&roots[k])).then_some(roots)
        };
        pending.extend(series.iter_mut().enumerate().filter(|(index, _)| branches.contains(index)));
        let grow = |(index, series): (usize, &mut Option<Series>)| loop {
            if let Some(roots) = series.as_ref().and_then(roots_of) {
                return Ok((index, roots));
            }
            // Enough terms to pass the head, and then to make each sheet's tail small.
            let branch = basis.branch(index)?;
            let head =
                (branch.head[branch.head.len() - 1].exponent - branch.head[0].exponent) as usize;
            let terms = series
                .as_ref()
                .map_or(head + 16 * branch.cycle as usize, |series| 2 * series.coefficients.len());
            if terms > Paper::MAX_TERMS {
                return Err(Error::Undecided(
                    format!("a series' value, with the limit of {} terms", Paper::MAX_TERMS),
                    Cause::Precision,
                ));
            }
            let options = SeriesOptions::new(terms)
                .with_digits(digits + terms.ilog2())
                .with_exactness(Exactness::Never);
            *series = basis.series(&[index], &options, budget)?.pop();
        };
        let mut found: Vec<(usize, Vec<usize>)> =
            pending.into_par_iter().map(grow).collect::<Result<_>>()?;
        found.sort_by_key(|(index, _)| branches.iter().position(|branch| branch == index));
        Ok(found.into_iter().map(|(_, roots)| roots).collect())
    }
}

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

impl Radial<'_> {
    fn compare(&mut self, index: usize, live: &[usize]) -> Result<Report> {
        let (set, surface, budget) = (self.frame.set, &self.surface, self.budget);
        let (point, factor) = set.get(index)?;
        let z_s = &self.frame.centre + &exact(Wide::polar(self.start, self.frame.angle(index)));
        let z_e = self.frame.beside(index, point.room.shift(-1), 0.0);
        let (start, end) = (Fibre::new(surface, &z_s, budget)?, Fibre::new(surface, &z_e, budget)?);
        let indices: Vec<usize> = live.iter().map(|&branch| self.labels[branch].index).collect();
        let sheets = start.match_series(self.basis, &indices, &mut self.series, budget)?;

        let nearer: Vec<Ball> =
            set.points()[..index].iter().map(|point| point.disc.clone()).collect();
        let route = self.frame.route(&z_s, &z_e, &nearer);
        let integrate = |&root: &usize| {
            for digits in std::iter::successors(Some(12), |digits| Some(2 * digits))
                .take_while(|&digits| digits <= Paper::MAX_DIGITS)
            {
                let carried =
                    Integrator::new(digits).carry(surface, &route, &start.roots[root], budget)?;
                if let Some(arrived) = end.matching(&carried.value) {
                    return Ok((arrived, carried));
                }
            }
            Err(Error::Undecided(
                format!("an integrated value, with the limit of {} digits", Paper::MAX_DIGITS),
                Cause::Precision,
            ))
        };
        let barriers = || {
            let local = expand_numerically(
                surface.curve(),
                &set.as_centre(index, budget)?,
                factor.multiplicity,
                256,
                budget,
            )?;
            let singular: Vec<usize> = (0..local.branches().len())
                .filter(|&k| local.branches()[k].is_singular())
                .collect();
            let mut kinds = vec![None; end.roots.len()];
            for roots in end.match_series(
                &local,
                &singular,
                &mut vec![None; local.branches().len()],
                budget,
            )? {
                roots.iter().for_each(|&root| {
                    kinds[root] = Some(if roots.len() > 1 { Kind::BranchPoint } else { Kind::Pole })
                });
            }
            Ok::<_, Error>((kinds, local))
        };
        let arrivals = || {
            sheets
                .par_iter()
                .map(|roots| roots.par_iter().map(integrate).collect())
                .collect::<Vec<Result<Vec<_>>>>()
        };
        let (barriers, arrivals) = rayon::join(barriers, arrivals);
        let (kinds, local) = barriers?;

        let mut report = Report::new(index, Vec::new());
        report.visit.dropped = local.dropped().to_vec();
        for (&branch, arrival) in live.iter().zip(arrivals) {
            for (root, carried) in arrival.iter().flatten() {
                (self.steps, self.bits) =
                    (self.steps + carried.steps, self.bits.max(carried.bits).max(local.bits()));
                let actual =
                    surface.refine(&z_e, &end.roots[*root], bits_for(end.digits() + 16), budget)?;
                report.visit.comparisons.push(Comparison {
                    branch,
                    integrated: carried.value.clone(),
                    actual,
                    tolerance: end.tolerance,
                });
            }
            report.fates.push(
                arrival.map(|sheets| sheets.iter().filter_map(|&(root, _)| kinds[root]).max()),
            );
        }
        Ok(report)
    }
}

impl Probe for Radial<'_> {
    fn batch(&self, _: usize) -> usize {
        1
    }

    fn visit(&mut self, points: Range<usize>, live: &[usize]) -> Vec<Report> {
        points
            .map(|index| {
                self.compare(index, live)
                    .unwrap_or_else(|error| Report::new(index, vec![Err(error); live.len()]))
            })
            .collect()
    }
}
