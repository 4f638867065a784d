//! The verification of a [`Certificate`], which needs no other input.

use crate::file::{self, Branch, Factor, Junction, Leg, Limit, Method, Patch, Route, Tube};
use crate::local::{self, Core, Cover, Covered, Plane, check_cover};
use crate::locus::{CENTRE, Location};
use crate::radius::check_distinct_branches;
use crate::rejection::require;
use crate::tuning::{CAP_GROWTH, FIRST_CAP, MAX_STEP_BITS, REPORTED_BITS, STEP_TRIES};
use crate::{
    Anchor, Argument, Certificate, Claim, Head, Locus, Path, Place, Reduction, Rejection, Result,
    Singularity, Verdict, check_radius,
};
use branch_ode::{Step, Surface};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Centre, Curve, Error, Isolation};
use rayon::prelude::*;

/// The most `bits` that a certificate may ask for, unless the budget allows more.
const MAX_STATED_BITS: u32 = 1 << 20;

/// A verified branch of a certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// Its label. The order of the labels is a convention, and is not checked.
    pub label: String,
    /// The first terms that identify it: it is the only sheet within the head's error of them.
    pub head: Head,
    /// The radius, in the local variable, of the circle on which that holds.
    pub circle: Ball,
    /// Its radius.
    pub radius: Claim,
    /// Points of the centre's plane whose distances lie between the bounds on the radius. The
    /// nearest of them are exactly the singularities on its circle of convergence.
    pub limited_by: Vec<(Ball, Singularity)>,
}

impl Certificate {
    /// Runs every test again and checks every claim. The resultant is computed unless the branches
    /// have covers. No step is proved in double precision.
    ///
    /// A test that succeeds is a proof at any precision, so a very high precision that the file
    /// states is used only after lower ones have failed. The deadline is checked between steps, and
    /// not within one.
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
        require(
            is_ordered,
            Rejection::Claim("the labels must be increasing, and must fit the cycles"),
        )?;
        if let Method::Cover(covers) = &self.method {
            return self.verify_covers(covers, budget);
        }
        let locus = locus(&self.curve, &self.centre, &self.factors, budget)?;
        let verdicts = match &self.method {
            Method::Reduction(reduction) => self.verify_reduced(&locus, reduction)?,
            _ => self.each_branch(|_, branch| {
                branch.verify(&locus, Anchor::new(&locus, Place::Centre, branch.head.clone())?)
            })?,
        };
        check_distinct_branches(&verdicts)?;
        self.branches.iter().map(|branch| branch.report(&locus)).collect()
    }

    fn verify_reduced(&self, whole: &Locus, stated: &file::Reduction) -> Result<Vec<Verdict>> {
        let file::Reduction { power, divisors, divisor_of } = stated;
        let fits = divisor_of.len() == self.branches.len();
        require(fits, Rejection::Malformed("the reduction does not fit the branches"))?;
        Reduction::check_degrees(&self.curve, *power, divisors.iter().map(|own| &own.curve))?;
        let centre = Reduction::centre_of_divisors(&self.centre);
        let divisors =
            divisors.iter().map(|own| locus(&own.curve, &centre, &own.factors, &whole.budget));
        let reduction = Reduction::new(whole, *power, divisors.collect::<Result<_>>()?)?;
        self.each_branch(|k, branch| {
            branch.verify(whole, reduction.anchor(divisor_of[k], branch.head.clone())?)
        })
    }

    fn verify_covers(&self, covers: &[file::Cover], budget: &Budget) -> Result<Vec<Verified>> {
        let is_plain = covers.len() == self.branches.len()
            && self.factors.is_empty()
            && self.branches.iter().all(|branch| branch.visits.is_empty());
        require(is_plain, Rejection::Malformed("some branch does not have a cover alone"))?;
        let plane = Plane::new(&self.curve, &self.centre, budget)?;
        let (covered, verified): (Vec<_>, _) = self
            .each_branch(|k, branch| branch.verify_cover(&plane, &covers[k]))?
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

fn locus(curve: &Curve, centre: &Centre, factors: &[Factor], budget: &Budget) -> Result<Locus> {
    let factors = factors.iter().map(|factor| factor.isolate(budget)).collect::<Result<_>>()?;
    Locus::new(curve, centre, factors, budget)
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
    /// The cycle and the order that the label states, if it fits the head.
    fn name(&self) -> Option<(u32, u32)> {
        let order = self.label.strip_prefix(&format!("w{}.", self.head.cycle))?;
        let is_plain = !order.starts_with(['0', '+']);
        Some((self.head.cycle, order.parse().ok().filter(|_| is_plain)?))
    }

    fn verify(&self, locus: &Locus, anchor: Anchor) -> Result<Verdict> {
        let paths = self.replay(anchor.locus.surface(), &locus.budget)?;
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
        require(claimed == proved, Rejection::Claim("the limiting points differ from those listed"))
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
                require(until.is_real(), Rejection::Malformed("a fraction of a leg is not real"))?;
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
