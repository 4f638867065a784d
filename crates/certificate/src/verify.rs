//! The verification of a [`Certificate`] from nothing else.

use crate::file::{self, Branch, Factor, Junction, Leg, Limit, Patch, Route, Tube};
use crate::local::{self, Core, Cover, Covered, Plane, check_cover};
use crate::locus::{CENTRE, Location};
use crate::rejection::require;
use crate::{
    Anchor, Argument, Certificate, Claim, Head, Locus, Path, Place, Rejection, Result, Singularity,
    Verdict, check_different, check_radius,
};
use branch_ode::{Step, Surface};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Error, Isolation};
use rayon::prelude::*;

/// Tuning only: a step that fails is tried again at twice the precision, this many times in all.
const STEP_TRIES: u32 = 4;
/// Tuning only: the bits of all the numbers of one step together, which bounds its memory.
const MAX_STEP_BITS: usize = 1 << 31;
/// The most `bits` that a certificate may ask for, unless the budget allows more.
const MAX_STATED_BITS: u32 = 1 << 20;
/// Tuning only: the precision that no test exceeds at the first attempt, and its factor from one attempt to the next.
const FIRST_CAP: u32 = 1 << 12;
const CAP_GROWTH: u32 = 4;
/// Tuning only: the certain bits of the points in what [`Certificate::verify`] reports.
const REPORTED_BITS: u32 = 64;

/// A branch of a certificate that is verified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// Its name. That it has this place in the order of the labels is a convention, and not checked.
    pub label: String,
    /// Which branch it is: the one within the head's error of its first terms.
    pub head: Head,
    /// The radius, in the local variable, of the circle on which that holds.
    pub circle: Ball,
    /// Its radius.
    pub radius: Claim,
    /// Points of the centre's plane within the bounds on the radius. The nearest of them, one or more,
    /// are those of its circle at which it is singular.
    pub limited_by: Vec<(Ball, Singularity)>,
}

impl Certificate {
    /// Computes the resultant unless the branches have covers, runs every test again and checks every claim. No step is taken in doubles.
    ///
    /// A proof at any precision is a proof, so a very high one that the file states is used only once lower ones have
    /// failed. The deadline is looked at between steps, not within one.
    pub fn verify(&self, budget: &Budget) -> Result<Vec<Verified>> {
        let (stated, most) = (self.most_bits(), budget.max_bits().max(MAX_STATED_BITS));
        if stated > most {
            let cause = format!("the certificate asks for {stated} bits, past the limit of {most}");
            return Err(Error::Limit(cause).into());
        }
        let caps = std::iter::successors(Some(FIRST_CAP), |cap| cap.checked_mul(CAP_GROWTH));
        let mut lower = caps.take_while(|&cap| cap < stated.min(budget.max_bits()));
        let early = lower.find_map(|cap| self.verify_within(&budget.with_max_bits(cap)).ok());
        early.map_or_else(|| self.verify_within(budget), Ok)
    }

    fn verify_within(&self, budget: &Budget) -> Result<Vec<Verified>> {
        let names: Option<Vec<_>> = self.branches.iter().map(Branch::name).collect();
        let is_ordered =
            names.is_some_and(|names| !names.is_empty() && names.is_sorted_by(|a, b| a < b));
        require(is_ordered, Rejection::Claim("the labels do not rise, or do not fit the cycles"))?;
        if !self.covers.is_empty() {
            return self.verify_covers(budget);
        }
        let factors =
            self.factors.iter().map(|factor| factor.isolate(budget)).collect::<Result<_>>()?;
        let locus = Locus::new(&self.curve, &self.centre, factors, budget)?;
        check_different(&self.each_branch(|_, branch| branch.verify(&locus))?)?;
        self.branches.iter().map(|branch| branch.report(&locus)).collect()
    }

    fn verify_covers(&self, budget: &Budget) -> Result<Vec<Verified>> {
        let is_plain = self.covers.len() == self.branches.len()
            && self.factors.is_empty()
            && self.branches.iter().all(|branch| branch.visits.is_empty());
        require(is_plain, Rejection::Malformed("some branch does not have a cover alone"))?;
        let plane = Plane::new(&self.curve, &self.centre, budget)?;
        let (covered, verified): (Vec<_>, _) = self
            .each_branch(|k, branch| branch.verify_cover(&plane, &self.covers[k]))?
            .into_iter()
            .unzip();
        Covered::check_different(&covered).map(|()| verified)
    }

    fn each_branch<T>(&self, check: impl Fn(usize, &Branch) -> Result<T>) -> Result<Vec<T>> {
        let blaming = |(k, branch): (usize, &Branch)| {
            check(k, branch)
                .map_err(|cause| Rejection::Branch(branch.label.clone(), Box::new(cause)))
        };
        self.branches.iter().enumerate().map(blaming).collect()
    }
}

impl Factor {
    fn isolate(&self, budget: &Budget) -> Result<(Isolation, usize)> {
        let Self { polynomial, roots, multiplicity } = self;
        let fits = !roots.is_empty()
            && roots.len() == polynomial.degree()
            && polynomial.gcd(&polynomial.derivative(), budget)?.degree() == 0;
        require(
            fits,
            Rejection::Points("a factor does not have as many simple roots as are listed"),
        )?;
        let isolation = Isolation::new(polynomial, roots, budget)?;
        let are_roots =
            isolation.discs().iter().zip(roots).all(|(disc, root)| disc.overlaps(&root.mid()));
        require(are_roots, Rejection::Points("a listed point is not near a root of its factor"))?;
        Ok((isolation, *multiplicity))
    }
}

impl Branch {
    /// The cycle and the order in the label, if that fits the head.
    fn name(&self) -> Option<(u32, u32)> {
        let order = self.label.strip_prefix(&format!("w{}.", self.head.cycle))?;
        let is_plain = !order.starts_with(['0', '+']);
        Some((self.head.cycle, order.parse().ok().filter(|_| is_plain)?))
    }

    fn verify(&self, locus: &Locus) -> Result<Verdict> {
        let anchor = Anchor::new(locus, Place::Centre, self.head.clone())?;
        let paths = self.replay(locus.surface(), &locus.budget)?;
        let verdict =
            check_radius(&Argument::new(anchor, paths, self.sheets.clone(), self.visits.clone()))?;
        self.check_limits(verdict.limits.clone())?;
        self.radius.check(locus, &verdict)?;
        Ok(verdict)
    }

    fn verify_cover(&self, plane: &Plane, own: &file::Cover) -> Result<(Covered, Verified)> {
        let core = Core::new(plane, own.prefix.clone(), self.head.clone())?;
        let head = core.whole_head();
        let patch = |Patch { paths, junction }: &Patch| {
            let prove =
                |Junction { site, bidisc }: &Junction| local::Junction::new(plane, site, [*bidisc]);
            Ok(local::Patch::new(paths.clone(), junction.as_ref().map(prove).transpose()?))
        };
        let patches = own.patches.iter().map(patch).collect::<Result<_>>()?;
        let paths = self.replay(plane.surface(), &plane.budget)?;
        let up_to = self.radius.bound_alone()?;
        let covered = check_cover(&Cover::new(core, paths, self.sheets.clone(), patches, up_to))?;
        let limits = covered.limits();
        self.check_limits(limits.iter().map(|limit| (limit.patch, limit.kind)).collect())?;
        self.radius.check_covered(limits)?;
        let verified = Verified {
            label: self.label.clone(),
            circle: plane.offset(&head.start).abs(),
            head,
            radius: self.radius.clone(),
            limited_by: limits.iter().map(|limit| (limit.point.clone(), limit.kind)).collect(),
        };
        Ok((covered, verified))
    }

    fn replay(&self, surface: &Surface, budget: &Budget) -> Result<Vec<Path>> {
        let paths: Vec<_> =
            self.paths.par_iter().map(|route| route.replay(surface, budget)).collect();
        paths.into_iter().collect()
    }

    fn check_limits(&self, mut proved: Vec<(usize, Singularity)>) -> Result<()> {
        let mut claimed: Vec<_> =
            self.limited_by.iter().map(|limit| (limit.point, limit.kind)).collect();
        claimed.sort_unstable();
        proved.sort_unstable();
        require(claimed == proved, Rejection::Claim("the limiting points are others"))
    }

    fn report(&self, locus: &Locus) -> Result<Verified> {
        let place = |limit: &Limit| {
            Ok((locus.ball(Location::At(locus.point(limit.point)?), REPORTED_BITS)?, limit.kind))
        };
        Ok(Verified {
            label: self.label.clone(),
            head: self.head.clone(),
            circle: locus
                .sharp_offset(Location::Exactly(&self.head.start), CENTRE, REPORTED_BITS)?
                .abs(),
            radius: self.radius.clone(),
            limited_by: self.limited_by.iter().map(place).collect::<Result<_>>()?,
        })
    }
}

impl Route {
    fn replay(&self, surface: &Surface, budget: &Budget) -> Result<Path> {
        let curve = surface.curve();
        let mut steps = Vec::new();
        for Leg { from, to, margin, steps: tubes } in &self.legs {
            let leg = surface.leg(from, to, *margin);
            let mut since = Rational::new();
            for Tube { until, w, order, bits } in tubes {
                require(until.is_real(), Rejection::Malformed("a share of a leg is not real"))?;
                let numbers = (*order as usize + curve.z_degree() + 1) * (curve.degree() + 1);
                let most = budget.max_bits().min((MAX_STEP_BITS / numbers) as u32);
                let prove = |doublings: u32| {
                    let bits = bits.saturating_mul(1 << doublings).min(most);
                    let shares = since.clone()..until.re.clone();
                    let prove = |()| Step::prove(surface, &leg, shares, w, *order, bits, budget);
                    budget.check("a step along a path").map(prove).transpose()
                };
                let step = (0..STEP_TRIES).find_map(prove);
                budget.check("a step along a path")?;
                steps.push(step.ok_or(Rejection::Step)??);
                since.clone_from(&until.re);
            }
            require(since == 1, Rejection::Gap)?;
        }
        Ok(Path::new(self.after, steps))
    }
}
