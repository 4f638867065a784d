//! Which Puiseux series at a singular point a sheet arrives on.

use crate::labels::within_reach;
use crate::landing::Carrier;
use crate::route::Frame;
use crate::{BranchRadius, Radius};
use branch_ode::Prover;
use mpcore::{Ball, Budget, Error, Gaussian, Result, bits_for};
use newton_polygon::{Basis, Exactness, Series, SeriesOptions, expand};
use rayon::prelude::*;
use singularities::SingularSet;

/// Some branches of the basis at a singular point, with their sheets at one point near it.
pub(crate) struct Local {
    pub basis: Basis,
    /// The point, on the way from the port to the singular point.
    pub z: Gaussian,
    /// A branch's index, the turns of its local variable, and the pinned sheet.
    sheets: Vec<(usize, u32, Ball)>,
}

impl Local {
    pub fn new(
        carrier: &Carrier,
        basis: Basis,
        branches: &[usize],
        port: &Gaussian,
    ) -> Result<Self> {
        let (z, mut sheets) = (within_reach(&basis, branches, port, carrier.budget)?, Vec::new());
        for (index, turns) in branches
            .iter()
            .flat_map(|&index| (0..basis.branches()[index].cycle).map(move |turns| (index, turns)))
        {
            sheets.push((
                index,
                turns,
                carrier.pin(&z, &basis.sheet_at(index, &z, turns.into(), carrier.budget)?)?,
            ));
        }
        Ok(Self { basis, z, sheets })
    }

    /// The branch and turns of `sheet`, given at `port`; `None` if it is on none of these branches.
    pub fn identify(
        &self,
        carrier: &Carrier,
        port: &Gaussian,
        sheet: &Ball,
    ) -> Result<Option<(usize, u32)>> {
        let sheet =
            carrier.pin(&self.z, &carrier.carry(&[port.clone(), self.z.clone()], sheet)?)?;
        Ok(self.sheets.iter().find(|own| own.2.overlaps(&sheet)).map(|own| (own.0, own.1)))
    }
}

/// A singularity of a branch on its circle of convergence, and the branch's expansion there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dominant {
    /// The singular point's index in the [`SingularSet`].
    pub point: usize,
    /// Where it lies in the branch's own variable `t`: a `cycle`-th root of the point's offset `s`
    /// from the centre.
    pub t: Ball,
    /// The branch near there, as a series in the principal power `(1 - t^cycle / s)^(1/e)`, where
    /// `e` is the cycle of this series.
    pub series: Series,
    /// The least power of that variable which is not holomorphic. Its coefficient is not zero.
    pub first_singular_power: i64,
    /// Whether the expansion is proved.
    pub proved: bool,
}

/// The expansions of a branch at every singularity on its circle of convergence, each to `digits`
/// and for `orders` whole powers of `1 - t^cycle / s` past its first singular term.
///
/// ```
/// use continuation::*;
/// let (curve, centre, budget) = ("z*w^2 - w + 1".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let catalan = &Certified::default().sweep(&set, &basis, &budget)?.branches[0];
/// let at_quarter = &dominant_expansions(&set, &basis, catalan, 1, 10, &budget)?[0];
/// assert_eq!(at_quarter.series.to_text("y", 10), "2 - 2*y^(1/2) + 2*y + O(y^(3/2))");
/// # Ok::<(), Error>(())
/// ```
pub fn dominant_expansions(
    set: &SingularSet,
    basis: &Basis,
    branch: &BranchRadius,
    orders: u32,
    digits: u32,
    budget: &Budget,
) -> Result<Vec<Dominant>> {
    crate::check_pair(set, basis)?;
    let circle = match &branch.radius {
        Radius::Finite(circle) => circle,
        Radius::Infinite => return Ok(Vec::new()),
        Radius::Undecided { .. } => {
            return Err(Error::Invalid(format!("the radius of {} is undecided", branch.label)));
        }
    };
    let (frame, carrier) = (Frame::new(set, budget)?, Carrier::new(set, &Prover, budget));
    let (own, bits) = (branch.label.index, bits_for(digits) + 32);
    let cycle = basis.branch(own)?.cycle;
    let at_limit = |index: usize| {
        let centre = set.as_centre(index, budget)?;
        let (port, local) = (frame.port(index), expand(carrier.surface.curve(), &centre, budget)?);
        let singular: Vec<usize> =
            (0..local.branches().len()).filter(|&k| local.branches()[k].is_singular()).collect();
        let local = Local::new(&carrier, local, &singular, &port)?;
        let start = within_reach(basis, &[own], &port, budget)?;
        let inner: Vec<Ball> =
            set.points()[..index].iter().map(|point| point.disc.clone()).collect();
        let route = frame.route(&start, &port, &inner);

        // The route does not wind, so the root of s that continues the start's is found by a ratio.
        let (s, from_centre) =
            (set.offset(index, bits, budget)?, set.centre().offset(&start, bits, budget)?);
        let t = &from_centre.root(cycle) * &(&s / &from_centre).root(cycle);
        let near = centre.offset(&local.z, bits, budget)?;
        let mut found = Vec::new();
        for turns in 0..cycle {
            let sheet =
                carrier.carry(&route, &basis.sheet_at(own, &start, turns.into(), budget)?)?;
            let Some((arrived, local_turns)) = local.identify(&carrier, &port, &sheet)? else {
                continue;
            };
            let there = &local.basis.branches()[arrived];
            let (e, powers) = (there.cycle, || there.head.iter().map(|term| term.exponent));
            let first_singular_power =
                powers().find(|&power| power < 0 || power % i64::from(e) != 0).unwrap_or(0);
            let terms = (first_singular_power - there.head[0].exponent) as usize
                + orders as usize * e as usize;
            let options = SeriesOptions::new(terms.max(1))
                .with_digits(digits + 8)
                .with_exactness(Exactness::Never);
            let mut series = local.basis.series(&[arrived], &options, budget)?.swap_remove(0);
            // The local variable is `ratio` times the principal root of 1 - z/s.
            let ratio = &(&near.root(e) * &Ball::root_of_unity(local_turns.into(), e, bits))
                / &(&-&near / &s).root(e);
            for (power, c) in (series.first_power..).zip(&mut series.coefficients) {
                *c = &*c * &ratio.pow(power);
            }
            series.rational = false;
            let (t, proved) = (
                &t * &Ball::root_of_unity(turns.into(), cycle, bits),
                branch.certified && local.basis.is_proved(),
            );
            found.push(Dominant { point: index, t, series, first_singular_power, proved });
        }
        if found.is_empty() {
            return Err(Error::Inconsistent(format!(
                "no sheet of {} is singular at its limiting point {}",
                branch.label,
                index + 1
            )));
        }
        Ok(found)
    };
    Ok(circle
        .limited_by
        .par_iter()
        .map(|limit| at_limit(limit.index))
        .collect::<Result<Vec<_>>>()?
        .concat())
}
