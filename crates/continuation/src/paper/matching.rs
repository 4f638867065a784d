//! The paper's matching of approximate values to the roots over a point. It proves nothing.

use crate::tuning::{GUARD_BITS, SPARE_DIGITS, paper::*};
use branch_ode::Surface;
use mpcore::{Ball, Budget, Cause, Cloud, Error, Gaussian, Mag, Result, bits_for};
use newton_polygon::{Basis, Series};
use rayon::prelude::*;

/// The roots over one point, and the paper's tolerance `p_min / 100` for matching them.
pub(crate) struct Fibre {
    pub z: Gaussian,
    pub roots: Vec<Ball>,
    pub tolerance: Mag,
}

impl Fibre {
    pub fn new(surface: &Surface, z: &Gaussian, budget: &Budget) -> Result<Self> {
        let roots = surface.curve().fibre(z, budget)?;
        let least =
            Cloud::new(roots.clone()).nearest().into_iter().flatten().map(|(_, gap)| gap).min();
        let mut fibre = Self {
            z: z.clone(),
            roots,
            tolerance: least.unwrap_or(Mag::INFINITY) * Mag::new(TOLERANCE_SHARE),
        };
        // A lone root's disc may be wider than the closest pair's distance.
        let bits = bits_for(fibre.digits());
        let fine = fibre.tolerance.shift(-ROOT_SPARE_BITS);
        for root in fibre.roots.iter_mut().filter(|root| root.rad() > fine) {
            *root = surface.refine(z, root, bits, budget)?;
        }
        Ok(fibre)
    }

    pub fn matching(&self, value: &Ball) -> Option<usize> {
        self.roots.iter().position(|root| (&root.mid() - value).upper() < self.tolerance)
    }

    /// The number of digits that distinguishes the roots, with a margin.
    pub fn digits(&self) -> u32 {
        let largest = self.roots.iter().map(Ball::upper).max().unwrap_or(Mag::ONE);
        ((largest.log2() - self.tolerance.log2()) * std::f64::consts::LOG10_2) as u32 + SPARE_DIGITS
    }

    /// The roots that match the sheets of each of `branches`. `series` retains, for each branch, as
    /// many terms as were needed.
    pub fn match_series(
        &self,
        basis: &Basis,
        branches: &[usize],
        series: &mut [Option<Series>],
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>> {
        let digits = self.digits();
        let offset = basis.centre().offset(&self.z, bits_for(digits) + GUARD_BITS, budget)?;
        let roots_of = |series: &Series| -> Option<Vec<usize>> {
            let t = offset.root(series.cycle);
            let value = |k: u32| {
                series.partial_sum(&(&t * &Ball::root_of_unity(k.into(), series.cycle, t.bits())))
            };
            let roots: Vec<usize> =
                (0..series.cycle).map(|k| self.matching(&value(k))).collect::<Option<_>>()?;
            (1..roots.len()).all(|k| !roots[..k].contains(&roots[k])).then_some(roots)
        };
        let pending: Vec<_> =
            series.iter_mut().enumerate().filter(|(index, _)| branches.contains(index)).collect();
        let grow = |(index, series): (usize, &mut Option<Series>)| loop {
            if let Some(roots) = series.as_ref().and_then(roots_of) {
                return Ok((index, roots));
            }
            // Start with more terms than the head has, and double them until each sheet's tail is
            // small.
            let branch = basis.branch(index)?;
            let head =
                (branch.head[branch.head.len() - 1].exponent - branch.head[0].exponent) as usize;
            let terms =
                series.as_ref().map_or(head + FIRST_ORDERS * branch.cycle as usize, |series| {
                    2 * series.coefficients.len()
                });
            if terms > MAX_TERMS {
                return Err(Error::Undecided(
                    format!("a series' value, with the limit of {} terms", MAX_TERMS),
                    Cause::Precision,
                ));
            }
            *series = Some(basis.enclosures(index, terms, digits + terms.ilog2(), budget)?);
        };
        let mut found: Vec<(usize, Vec<usize>)> =
            pending.into_par_iter().map(grow).collect::<Result<_>>()?;
        found.sort_by_key(|(index, _)| branches.iter().position(|branch| branch == index));
        Ok(found.into_iter().map(|(_, roots)| roots).collect())
    }
}
