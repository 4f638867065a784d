//! The whole `roc` command line on a `Sweeper` that integrates nothing, written against the public API
//! alone. The conclusion of Milioto's paper proposes it.
//!
//! A branch whose radius is at least the distance of a singular point converges on a disc that reaches the point, and
//! the point's own series converge on a disc around it. Where the two overlap, both are summed. The
//! point limits the branch if one of its sheets has the value of a ramified or polar local series.
//!
//! With `-v` it logs the terms that each point took.

use roc_cli::continuation::{Kind, Radii, Radius, Sweeper};
use roc_cli::mpcore::{Ball, Budget, Cause, Error, Gaussian, Mag, Result};
use roc_cli::newton_polygon::{self, Basis, Exactness, Series, SeriesOptions};
use roc_cli::singularities::SingularSet;

/// The most terms of one series.
const MAX_TERMS: usize = 1 << 16;
/// The terms for each sheet, past the head, that are tried first.
const FIRST_TERMS: usize = 8;
/// A sum has found a root within this fraction of that root's distance from the next, as in the paper.
const TOLERANCE: f64 = 0.01;
/// How far the meeting point is from the singular point, as a fraction of the local disc's radius.
const MEETING_SHARE: f64 = 0.5;
/// A series is computed to this many more digits than are needed to separate the roots.
const SPARE_DIGITS: u32 = 10;
/// The precision of the meeting point's offset from the singular point.
const BITS: u32 = 64;

struct Overlap;

impl Sweeper for Overlap {
    fn identity(&self) -> String {
        "overlap 1".into()
    }

    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
        let mut radii = vec![Radius::Infinite; basis.branches().len()];
        let mut live: Vec<Sum> = (0..radii.len()).map(|index| Sum::new(basis, index)).collect();
        for ring in set.rings() {
            let mut limits = vec![Ok(Vec::new()); radii.len()];
            for point in ring.points.clone().filter(|_| !live.is_empty()).collect::<Vec<_>>() {
                let meeting = Meeting::new(set, point, budget);
                for sum in &mut live {
                    let Ok(found) = &mut limits[sum.index] else { continue };
                    match meeting.as_ref().map_err(Error::clone).and_then(|at| at.fate(sum, budget))
                    {
                        Ok(kind) => found.extend(kind.map(|kind| (point, kind))),
                        Err(error) => limits[sum.index] = Err(error),
                    }
                }
            }
            for (radius, limits) in radii.iter_mut().zip(limits) {
                match limits {
                    Ok(none) if none.is_empty() => {}
                    Ok(limits) => *radius = Radius::limited_by(set, &limits, budget)?,
                    Err(Error::Undecided(what, _)) => {
                        *radius = Radius::undecided(ring.distance.lower(), what);
                    }
                    Err(other) => return Err(other),
                }
            }
            live.retain(|sum| matches!(radii[sum.index], Radius::Infinite));
        }
        Radii::new(set, basis, &radii, budget)
    }
}

/// A point in both discs, the roots over it, and what the singular point does to each.
struct Meeting {
    point: usize,
    fibre: Fibre,
    kinds: Vec<Option<Kind>>,
}

impl Meeting {
    fn new(set: &SingularSet, point: usize, budget: &Budget) -> Result<Self> {
        let centre = set.as_centre(point, budget)?;
        let gap = set.points()[point].room * Mag::new(MEETING_SHARE);
        let outward = set.offset(point, BITS, budget)?;
        let step = &(&outward / &outward.abs()) * &real(gap);
        let z = &centre.stand_in(gap.shift(-i64::from(BITS)), budget)?.0 - &step.to_gaussian();

        let plane = set.centre().plane(set.curve());
        let fibre = Fibre::new(plane.fibre(&z, budget)?, z);
        let local = newton_polygon::expand(&plane, &centre, budget)?;
        let mut kinds = vec![None; plane.degree()];
        for (index, branch) in local.branches().iter().enumerate().filter(|(_, b)| b.is_singular())
        {
            let kind = if branch.cycle > 1 { Kind::BranchPoint } else { Kind::Pole };
            for root in Sum::new(&local, index).roots(&fibre, budget)? {
                kinds[root] = Some(kind);
            }
        }
        Ok(Self { point, fibre, kinds })
    }

    /// The kind of singularity that the branch has at the point, if it has one.
    fn fate(&self, sum: &mut Sum, budget: &Budget) -> Result<Option<Kind>> {
        if self.kinds.iter().all(Option::is_none) {
            return Ok(None);
        }
        let roots = sum.roots(&self.fibre, budget)?;
        tracing::info!(point = self.point + 1, branch = sum.index, terms = sum.terms(), "overlap");
        Ok(roots.into_iter().filter_map(|root| self.kinds[root]).max())
    }
}

/// The roots over `z`, each as the disc in which a sum counts as that root.
struct Fibre {
    z: Gaussian,
    discs: Vec<Ball>,
    digits: u32,
}

impl Fibre {
    fn new(roots: Vec<Ball>, z: Gaussian) -> Self {
        let disc = |(k, root): (usize, &Ball)| {
            let others = roots.iter().enumerate().filter(|(other, _)| *other != k);
            let gap = others.map(|(_, other)| (root - other).upper()).min();
            root.clone().widen(gap.unwrap_or(Mag::INFINITY) * Mag::new(TOLERANCE))
        };
        let discs: Vec<Ball> = roots.iter().enumerate().map(disc).collect();
        let bits = discs.iter().map(Ball::accuracy).max().unwrap_or(0).max(0);
        Self { z, discs, digits: (bits as f64 * std::f64::consts::LOG10_2) as u32 + SPARE_DIGITS }
    }
}

/// One branch's series, with as many terms as have been needed so far.
struct Sum<'a> {
    basis: &'a Basis,
    index: usize,
    series: Option<Series>,
}

impl<'a> Sum<'a> {
    fn new(basis: &'a Basis, index: usize) -> Self {
        Self { basis, index, series: None }
    }

    fn terms(&self) -> usize {
        self.series.as_ref().map_or(0, |series| series.coefficients.len())
    }

    /// The root that each sheet sums to. The terms are doubled until every sheet has found one.
    fn roots(&mut self, fibre: &Fibre, budget: &Budget) -> Result<Vec<usize>> {
        let branch = self.basis.branch(self.index)?;
        let bits = roc_cli::mpcore::bits_for(fibre.digits) + BITS;
        let t = self.basis.centre().offset(&fibre.z, bits, budget)?.root(branch.cycle);
        let root = |series: &Series, sheet: u32| {
            let sum =
                series.partial_sum(&(&t * &Ball::root_of_unity(sheet.into(), branch.cycle, bits)));
            fibre.discs.iter().position(|disc| disc.contains(&sum))
        };
        let head = branch.head[branch.head.len() - 1].exponent - branch.head[0].exponent;
        loop {
            let all = |series| (0..branch.cycle).map(|sheet| root(series, sheet)).collect();
            if let Some(roots) = self.series.as_ref().and_then(all) {
                return Ok(roots);
            }
            let terms = (2 * self.terms()).max(head as usize + FIRST_TERMS * branch.cycle as usize);
            if terms > MAX_TERMS {
                let what = format!("a sum in the overlap, with the limit of {MAX_TERMS} terms");
                return Err(Error::Undecided(what, Cause::Precision));
            }
            let options = SeriesOptions::new(terms).with_digits(fibre.digits);
            let options = options.with_exactness(Exactness::Never);
            self.series = self.basis.series(&[self.index], &options, budget)?.pop();
        }
    }
}

fn real(size: Mag) -> Ball {
    Ball::new(size.to_float(), Mag::ZERO.to_float(), Mag::ZERO)
}

fn main() -> std::process::ExitCode {
    roc_cli::run_command_line_with(|| roc_cli::Pipeline::new().with_sweeper(Overlap))
}
