//! A branch's expansions at the singularities on its circle of convergence.

mod poles;

use crate::paths::anchors::{anchor, locus, on_the_way, reach_inside};
use crate::paths::arrival::{Arrival, LocalBasis};
use crate::paths::carrier::{Carrier, end};
use crate::paths::geometry::Frame;
use crate::tuning::{ROUGH_BITS, SPARE_DIGITS, dominant::*};
use crate::{BranchRadius, Radius};
use certificate::{Anchor, Locus, Place, check_arrival};
use mpcore::{Ball, Budget, Error, Mag, Result, bits_for};
use newton_polygon::{Basis, Series};
use rayon::prelude::*;
use singularities::SingularSet;

/// A singularity of a branch on its circle of convergence, and the branch's expansion there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dominant {
    /// The singular point's index in the [`SingularSet`].
    pub point: usize,
    /// Its position in the branch's own variable `t`, which is a `cycle`-th root of the point's
    /// offset `s` from the centre.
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
/// let curve = "z*w^2 - w + 1".parse()?;
/// let centre = Centre::default();
/// let budget = Budget::default();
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
    let (locus, numbers) = locus(set, budget)?;
    let connection = Connection {
        frame: Frame::new(set, budget)?,
        locus: &locus,
        basis,
        branch,
        orders,
        digits,
        budget,
    };
    let at_limit = |limit: &crate::Limit| {
        set.get(limit.index)?;
        if poles::are_many(set, circle.limited_by.len()) {
            return Ok(vec![connection.at_pole(limit.index)?]);
        }
        connection.expansions(limit.index, numbers[limit.index])
    };
    Ok(circle.limited_by.par_iter().map(at_limit).collect::<Result<Vec<_>>>()?.concat())
}

/// The connection problem between a branch and the local bases at its limiting points.
struct Connection<'a> {
    frame: Frame<'a>,
    locus: &'a Locus,
    basis: &'a Basis,
    branch: &'a BranchRadius,
    orders: u32,
    digits: u32,
    budget: &'a Budget,
}

impl Connection<'_> {
    fn bits(&self) -> u32 {
        bits_for(self.digits) + SPARE_BITS
    }

    /// The expansion of a rational function at the pole with this index.
    fn at_pole(&self, index: usize) -> Result<Dominant> {
        let (set, budget) = (self.frame.set, self.budget);
        let bits = bits_for(self.digits + SPARE_DIGITS);
        let series = poles::series(set, index, self.orders.max(1) as usize, bits, budget)?;
        Ok(Dominant {
            point: index,
            t: set.offset(index, self.bits(), budget)?,
            first_singular_power: series.first_power,
            series,
            proved: self.branch.certified,
        })
    }

    /// The expansions of the sheets that are singular at a point, given by its index in the set and
    /// its number in the locus.
    fn expansions(&self, index: usize, number: usize) -> Result<Vec<Dominant>> {
        let Self { frame, locus, basis, budget, .. } = self;
        let set = frame.set;
        let own = self.branch.label.index;
        let approach = frame.approach_point(index);
        let local =
            LocalBasis::new(locus, number, &set.as_centre(index, budget)?, &approach, budget)?;
        basis.branch(own)?;
        let start =
            on_the_way(set.centre(), reach_inside(set, basis, own), &approach, ROUGH_BITS, budget)?;
        let inner: Vec<Ball> =
            set.points()[..index].iter().map(|point| point.disc.clone()).collect();
        let mut route = frame.route(&start, &approach, &inner);
        route.push(local.z.clone());

        let carrier = Carrier::new(locus.surface(), None, budget);
        let mut found = Vec::new();
        for turns in 0..basis.branches()[own].cycle.into() {
            let mut steps = carrier.carry(&route, &basis.sheet_at(own, &start, turns, budget)?)?;
            let Arrival { index: arrived, anchor: there, narrowing } =
                local.arrival(end(&steps), Mag::ZERO, budget)?;
            steps.extend(narrowing);
            let here = anchor(locus, Place::Centre, basis, own, &start, turns, budget)?;
            let t = check_arrival(&here, &steps, &there, self.bits())?;
            if local.basis.branches()[arrived].is_singular() {
                let (series, first_singular_power) = self.series(index, &local, arrived, &there)?;
                let proved = self.branch.certified && local.basis.is_proved();
                found.push(Dominant { point: index, t, series, first_singular_power, proved });
            }
        }
        if found.is_empty() {
            return Err(Error::Inconsistent(format!(
                "no sheet of {} is singular at its limiting point {}",
                self.branch.label,
                index + 1
            )));
        }
        Ok(found)
    }

    /// The series of branch `arrived` of the local basis on the sheet of `anchor`, in the form of
    /// [`Dominant::series`], and its first singular power.
    fn series(
        &self,
        index: usize,
        local: &LocalBasis,
        arrived: usize,
        anchor: &Anchor,
    ) -> Result<(Series, i64)> {
        let there = &local.basis.branches()[arrived];
        let mut powers = there.head.iter().map(|term| term.exponent);
        let first_singular_power =
            powers.find(|&power| power < 0 || power % i64::from(there.cycle) != 0).unwrap_or(0);
        let terms = (first_singular_power - there.head[0].exponent) as usize
            + self.orders as usize * there.cycle as usize;
        let mut series = local.basis.enclosures(
            arrived,
            terms.max(1),
            self.digits + SPARE_DIGITS,
            self.budget,
        )?;
        // The local variable is `ratio` times the principal root of `1 - z/s`, which has a positive
        // real part inside the ring.
        let s = self.frame.set.offset(index, self.bits(), self.budget)?;
        let near = local.basis.centre().offset(&local.z, self.bits(), self.budget)?;
        let ratio = &anchor.t(self.bits())? / &(&-&near / &s).root(there.cycle);
        for (power, c) in (series.first_power..).zip(&mut series.coefficients) {
            *c = &*c * &ratio.pow(power);
        }
        series.rational = false;
        Ok((series, first_singular_power))
    }
}
