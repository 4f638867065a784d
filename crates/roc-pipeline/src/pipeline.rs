//! The stages in order, each behind the cache.

use crate::artifacts::{Expansion, Labels};
use crate::cost::Cost;
use crate::store::{Artifact, Cache, Key};
use crate::{Method, StageRecord};
use branch_ode::{Path, Prover, Tracker, Transport};
use certificate::Certificate;
use coefficients::Check;
use continuation::{
    Certified, Effort, Label, LocalRadii, LocalRadius, Monodromy, Paper, Radii, Sweeper, confirm,
};
use elimination::{Elimination, Eliminator, Problem, Resultants};
use mpcore::{Budget, Centre, Curve, Error, Result};
use newton_polygon::{Basis, Expander, NewtonPolygon, SeriesOptions};
use serde::Serialize;
use singularities::{Locator, Resultant, SingularSet};
use std::any::Any;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// Tuning only: a larger series is not cached, as it is stored and read with no check of the memory.
const MAX_CACHED_BITS: u64 = 1 << 27;

/// The stages, a cache and a budget.
///
/// Each result is cached under its inputs, its options and the identity of the stage that made it.
///
/// ```
/// use roc_pipeline::{Pipeline, continuation::Paper, mpcore::Centre, store::Cache};
/// let folder = tempfile::tempdir()?;
/// let pipeline = Pipeline::new().with_sweeper(Paper).with_cache(Cache::new(folder.path()));
/// let curve = "w^3 - w + z".parse()?;
/// pipeline.radii(&curve, &Centre::default(), 20)?;
/// assert!(pipeline.take_log().iter().all(|stage| !stage.reused));
/// pipeline.radii(&curve, &Centre::default(), 20)?;
/// assert!(pipeline.take_log().iter().all(|stage| stage.reused));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Pipeline {
    /// `None` for the built-in stage, here and below.
    eliminator: Option<Box<dyn Eliminator>>,
    locator: Option<Box<dyn Locator>>,
    expander: Option<Box<dyn Expander>>,
    sweeper: Box<dyn Sweeper>,
    method: Method,
    /// Whether the sweeper is the one that a new pipeline has.
    has_default_sweeper: bool,
    prefers_local_method: bool,
    cache: Cache,
    budget: Budget,
    log: Mutex<Vec<StageRecord>>,
}

impl Default for Pipeline {
    fn default() -> Self {
        Self::new()
    }
}

/// The identity of all the built-in mathematics, for the results that no one trait stands behind.
fn built_in() -> [String; 4] {
    [
        Resultant.identity(),
        NewtonPolygon.identity(),
        Certified::default().identity(),
        coefficients::SOURCE_HASH.into(),
    ]
}

/// Refuses the result of a swapped stage that is not about the curve and centre it was given.
fn check_about(stage: &str, found: (&Curve, &Centre), wanted: (&Curve, &Centre)) -> Result<()> {
    if found == wanted {
        return Ok(());
    }
    Err(Error::Inconsistent(format!("the {stage} answered for another curve or centre")))
}

impl Pipeline {
    /// The built-in stages, which prove their results, with no cache and the default budget.
    pub fn new() -> Self {
        Self {
            eliminator: None,
            locator: None,
            expander: None,
            sweeper: Box::new(Certified::default()),
            method: Method::Certified,
            has_default_sweeper: true,
            prefers_local_method: false,
            cache: Cache::disabled(),
            budget: Budget::default(),
            log: Mutex::default(),
        }
    }

    /// Replaces the stage that turns a problem into a curve. That is the question which the other stages
    /// answer, so no checker sees it, and a note says so.
    pub fn with_eliminator(self, eliminator: impl Eliminator + 'static) -> Self {
        Self { eliminator: Some(Box::new(eliminator)), ..self }
    }

    /// Replaces the stage that finds the singular points. What it returns is [verified](SingularSet::verified).
    pub fn with_locator(self, locator: impl Locator + 'static) -> Self {
        Self { locator: Some(Box::new(locator)), ..self }
    }

    /// Replaces the stage that finds the branches. What it returns is [verified](Basis::verified).
    pub fn with_expander(self, expander: impl Expander + 'static) -> Self {
        Self { expander: Some(Box::new(expander)), ..self }
    }

    /// Replaces the sweep over the rings. The radii of a sweeper from elsewhere are certified where the
    /// checker [confirms](continuation::confirm) them.
    pub fn with_sweeper(self, sweeper: impl Sweeper + 'static) -> Self {
        // By its type, which unlike its identity no other sweeper can take on.
        let method = match &sweeper as &dyn Any {
            any if any.is::<Certified>() => Method::Certified,
            any if any.is::<Paper>() => Method::Paper,
            _ => Method::Own,
        };
        Self { sweeper: Box::new(sweeper), method, has_default_sweeper: false, ..self }
    }

    /// Replaces the sweep by the default one on another tracker.
    pub fn with_tracker(self, tracker: impl Tracker + 'static) -> Self {
        self.with_sweeper(Certified::with_tracker(tracker))
    }

    /// Has an [`Inquiry`](crate::Inquiry) try the [local method](continuation::local_radii) for a radius
    /// first, however small the curve is.
    pub fn with_local_method(self) -> Self {
        Self { prefers_local_method: true, ..self }
    }

    pub(crate) fn prefers_local_method(&self) -> bool {
        self.prefers_local_method
    }

    /// Whether the singular points and the radii are left to the built-in stages.
    pub(crate) fn is_built_in(&self) -> bool {
        self.has_default_sweeper && self.locator.is_none()
    }

    /// Sets the cache.
    pub fn with_cache(self, cache: Cache) -> Self {
        Self { cache, ..self }
    }

    /// Sets the budget, which all later calls share.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The budget.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// How the radii are found.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The stages run since the last call.
    pub fn take_log(&self) -> Vec<StageRecord> {
        std::mem::take(&mut self.log.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Runs a stage unless the cache has its result. Only a `complete` result is kept.
    fn run<A: Artifact>(
        &self,
        stage: &'static str,
        inputs: impl Serialize,
        complete: fn(&A) -> bool,
        compute: impl FnOnce() -> Result<A>,
    ) -> Result<A> {
        self.timed(stage, || {
            let key = self.cache.is_enabled().then(|| {
                Key::of(&(stage, env!("CARGO_PKG_VERSION"), self.budget.max_bits(), inputs))
            });
            let cached = key.as_ref().and_then(|key| self.cache.get(key));
            let reused = cached.is_some();
            let artifact = cached.map_or_else(compute, Ok)?;
            if let Some(key) = key.filter(|_| !reused && complete(&artifact)) {
                self.cache.put(&key, &artifact);
            }
            Ok((artifact, reused))
        })
    }

    /// Logs a stage's work, which gives its result and whether that was reused.
    fn timed<T>(&self, stage: &'static str, work: impl FnOnce() -> Result<(T, bool)>) -> Result<T> {
        let _span = tracing::info_span!("stage", name = stage).entered();
        let start = Instant::now();
        let (result, reused) = work()?;
        tracing::info!("{}", if reused { "reused from the cache" } else { "computed" });
        let record = StageRecord::new(stage, start.elapsed().as_secs_f64(), reused);
        self.log.lock().unwrap_or_else(PoisonError::into_inner).push(record);
        Ok(result)
    }

    /// The radius of every branch, to `digits`: all the stages in turn.
    pub fn radii(&self, curve: &Curve, centre: &Centre, digits: u32) -> Result<Radii> {
        let set = self.singularities(curve, centre)?;
        self.refine(&self.sweep(&set, &self.basis(curve, centre)?)?, &set, digits)
    }

    /// The curve of a problem, and the sheets that are meant at `centre`. One typed as a curve needs no stage.
    pub fn elimination(&self, problem: &Problem, centre: &Centre) -> Result<Elimination> {
        if problem.as_curve().is_some() {
            return Ok(problem.annotate(Resultants.eliminate(problem, centre, &self.budget)?));
        }
        let stage = self.eliminator.as_deref().unwrap_or(&Resultants);
        let inputs = (self.eliminator.is_some(), stage.identity(), problem.statements(), centre);
        let eliminate = || stage.eliminate(problem, centre, &self.budget);
        let mut found = self.run("elimination", inputs, |_| true, eliminate)?;
        if self.eliminator.is_some() {
            check_about("eliminator", (&found.curve, &found.centre), (&found.curve, centre))?;
            found
                .notes
                .push("that the curve and its branches are this problem's is not verified".into());
        }
        Ok(problem.annotate(found))
    }

    /// The singular points.
    pub fn singularities(&self, curve: &Curve, centre: &Centre) -> Result<SingularSet> {
        let complete = |set: &SingularSet| !set.rings().iter().any(|ring| ring.undecided);
        let identity = (self.locator.as_ref().map(|own| own.identity()), Resultant.identity());
        self.run("singularities", (identity, curve, centre), complete, || {
            let Some(own) = &self.locator else {
                return Resultant.locate(curve, centre, &self.budget);
            };
            let set = own.locate(curve, centre, &self.budget)?;
            check_about("locator", (set.curve(), set.centre()), (curve, centre))?;
            set.verified(&self.budget)
        })
    }

    /// The branches.
    pub fn basis(&self, curve: &Curve, centre: &Centre) -> Result<Basis> {
        let identity = (self.expander.as_ref().map(|own| own.identity()), NewtonPolygon.identity());
        let expand = || {
            let Some(own) = &self.expander else {
                return NewtonPolygon.expand(curve, centre, &self.budget);
            };
            let basis = own.expand(curve, centre, &self.budget)?;
            check_about("expander", (basis.curve(), basis.centre()), (curve, centre))?;
            basis.verified(&self.budget)
        };
        self.run("newton-polygon", (identity, curve, centre), |_| true, expand)
    }

    /// Does the work for the singular points and that for the branches side by side, and logs it in that
    /// order. Stages from elsewhere run in turn.
    pub(crate) fn side_by_side<S: Send, B: Send, E: Send>(
        &self,
        locate: impl FnOnce() -> std::result::Result<S, E> + Send,
        expand: impl FnOnce() -> std::result::Result<B, E> + Send,
    ) -> std::result::Result<(S, B), E> {
        if self.locator.is_some() || self.expander.is_some() {
            return Ok((locate()?, expand()?));
        }
        let log = || self.log.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = log().len();
        let (set, basis) = rayon::join(locate, expand);
        log()
            .get_mut(earlier..)
            .unwrap_or_default()
            .sort_by_key(|run| run.stage != "singularities");
        Ok((set?, basis?))
    }

    /// Which singular point stops which branch.
    pub fn sweep(&self, set: &SingularSet, basis: &Basis) -> Result<Radii> {
        let identity = (self.sweeper.identity(), self.method, built_in());
        // Radii that are not confirmed may be so with more time.
        let complete: fn(&Radii) -> bool = match self.method {
            Method::Own => |radii| radii.branches.iter().all(|branch| branch.certified),
            _ => Radii::is_complete,
        };
        self.run("continuation", (identity, set, basis), complete, || {
            let radii = self.sweeper.sweep(set, basis, &self.budget)?;
            match self.method {
                Method::Own => confirm(radii, set, basis, &self.budget),
                _ => Ok(radii),
            }
        })
    }

    /// The built-in sweep, with a certificate whose bounds have `digits`. It is never cached.
    pub fn certify(
        &self,
        set: &SingularSet,
        basis: &Basis,
        digits: u32,
    ) -> Result<(Radii, Certificate)> {
        self.timed("continuation", || {
            Ok((continuation::certify(set, basis, digits, &self.budget)?, false))
        })
    }

    /// The built-in sweep, for these branches alone.
    pub(crate) fn sweep_branches(
        &self,
        set: &SingularSet,
        basis: &Basis,
        labels: &[Label],
    ) -> Result<Radii> {
        let sweep = || continuation::sweep_branches(set, basis, labels, &self.budget);
        self.run("continuation", (built_in(), set, basis, labels), Radii::is_complete, sweep)
    }

    pub(crate) fn certify_branches(
        &self,
        set: &SingularSet,
        basis: &Basis,
        labels: &[Label],
        digits: u32,
    ) -> Result<(Radii, Certificate)> {
        let certify = || continuation::certify_branches(set, basis, labels, digits, &self.budget);
        self.timed("continuation", || Ok((certify()?, false)))
    }

    /// Where the singular points are cheap, the local method gives up soon and leaves time for them.
    fn local_limits(&self, cost: Cost) -> (Effort, Budget) {
        match cost {
            Cost::Short => (Effort::Brief, self.budget.with_half_the_time()),
            _ => (Effort::Thorough, self.budget),
        }
    }

    pub(crate) fn local_radii(
        &self,
        basis: &Basis,
        labels: &[Label],
        digits: u32,
        cost: Cost,
    ) -> Result<LocalRadii> {
        let complete = |radii: &LocalRadii| {
            radii.branches.iter().all(|(_, radius)| matches!(radius, LocalRadius::Finite { .. }))
        };
        let (effort, budget) = self.local_limits(cost);
        let cover = || continuation::local_radii(basis, labels, digits, effort, &budget);
        self.run("local", (built_in(), basis, labels, digits), complete, cover)
    }

    pub(crate) fn certify_locally(
        &self,
        basis: &Basis,
        labels: &[Label],
        digits: u32,
        cost: Cost,
    ) -> Result<(LocalRadii, Certificate)> {
        let (effort, budget) = self.local_limits(cost);
        let certify = || continuation::certify_locally(basis, labels, digits, effort, &budget);
        self.timed("local", || Ok((certify()?, false)))
    }

    /// The radii and limiting points to `digits`.
    pub fn refine(&self, radii: &Radii, set: &SingularSet, digits: u32) -> Result<Radii> {
        self.run("digits", (built_in(), radii, set, digits), Radii::is_complete, || {
            radii.clone().refine(set, digits, &self.budget)
        })
    }

    /// Terms of the branches with these indices.
    pub fn series(
        &self,
        basis: &Basis,
        branches: &[usize],
        options: &SeriesOptions,
    ) -> Result<Expansion> {
        self.run(
            "series",
            (NewtonPolygon.identity(), basis, branches, options),
            |expansion: &Expansion| expansion.bits() <= MAX_CACHED_BITS,
            || {
                Ok(Expansion {
                    curve: basis.curve().clone(),
                    centre: basis.centre().clone(),
                    branches: branches.to_vec(),
                    series: basis.series(branches, options, &self.budget)?,
                    proved: basis.is_proved(),
                })
            },
        )
    }

    pub(crate) fn labels(&self, set: &SingularSet, basis: &Basis) -> Result<Vec<Label>> {
        let label = || Ok(Labels(continuation::label(set, basis, &self.budget)?, true));
        Ok(self.run("labels", (built_in(), set, basis), |_| true, label)?.0)
    }

    pub(crate) fn labels_at_centre(&self, basis: &Basis) -> Result<(Vec<Label>, bool)> {
        let label = || {
            let (labels, are_true) = continuation::label_at_centre(basis, &self.budget)?;
            Ok(Labels(labels, are_true))
        };
        let Labels(labels, are_true) = self.run("labels", (built_in(), basis), |_| true, label)?;
        Ok((labels, are_true))
    }

    /// The sheets at the end of a path, to `digits`.
    pub fn transport(&self, path: &Path, tracker: &dyn Tracker, digits: u32) -> Result<Transport> {
        self.run(
            "branch-ode",
            (tracker.identity(), Prover.identity(), path, digits),
            |_| true,
            || path.follow(tracker, digits, &self.budget),
        )
    }

    pub(crate) fn monodromy(&self, set: &SingularSet, digits: u32) -> Result<Monodromy> {
        self.run(
            "monodromy",
            (built_in(), set, digits),
            |_| true,
            || continuation::monodromy(set, digits, &self.budget),
        )
    }

    pub(crate) fn check(
        &self,
        set: &SingularSet,
        basis: &Basis,
        index: usize,
        ring: Option<usize>,
        max_terms: usize,
    ) -> Result<Check> {
        let inputs = (built_in(), set, basis, index, ring, max_terms);
        self.run(
            "check",
            inputs,
            |_| true,
            || coefficients::check(set, basis, index, ring, max_terms, &self.budget),
        )
    }
}
