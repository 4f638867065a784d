//! The stages in order, each behind the cache.

use crate::artifacts::{CachedRadii, Expansion, Labels};
use crate::store::{Artifact, Cache, Key};
use crate::tuning::MAX_CACHED_BITS;
use branch_ode::{Path, Prover, Tracker, Transport};
use certificate::Certificate;
use coefficients::Check;
use continuation::{
    BranchRadius, CacheEntry, Certified, CheckedRadii, Effort, Label, Monodromy, Radii, Radius,
    Role, Search, Sweeper, confirm_by,
};
use elimination::{Elimination, Eliminator, Problem, Resultants};
use mpcore::{Budget, Centre, Curve, Error, Result};
use newton_polygon::{Basis, Expander, NewtonPolygon, SeriesOptions};
use recurrence::Equations;
use roc_format::answer::{Method, StageRecord};
use serde::Serialize;
use singularities::{Locator, Resultant, SingularSet};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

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
    /// For these three stages, `None` stands for the built-in one.
    eliminator: Option<Box<dyn Eliminator>>,
    locator: Option<Box<dyn Locator>>,
    expander: Option<Box<dyn Expander>>,
    sweeper: Box<dyn Sweeper>,
    prefers_local_method: bool,
    cache: Cache,
    budget: Budget,
    log: Mutex<Vec<StageRecord>>,
}

/// The result of a sweep: the radii that it claims, and what the checker has proved of them.
pub(crate) struct Swept {
    pub method: Method,
    pub radii: Radii,
    /// The checker's result for the branches that it confirms.
    pub checked: Option<CheckedRadii>,
    /// Whether the radii come from a file or from a third-party sweeper.
    is_foreign: bool,
}

impl Swept {
    /// The result of the built-in sweep.
    pub fn of_checked(checked: CheckedRadii, set: &SingularSet) -> Result<Self> {
        let radii = checked.to_radii(set)?;
        Ok(Self { method: Method::Certified, radii, checked: Some(checked), is_foreign: false })
    }

    /// Whether a radius comes from one of this project's methods or has been confirmed.
    pub fn is_trusted(&self, branch: &BranchRadius) -> bool {
        branch.certified || !self.is_foreign
    }

    /// The radius of a branch, if it [is trusted](Self::is_trusted).
    pub fn trusted_radius(&self, label: Label) -> Option<&Radius> {
        let branch = self.radii.branches.iter().find(|branch| branch.label == label)?;
        self.is_trusted(branch).then_some(&branch.radius)
    }
}

impl Default for Pipeline {
    fn default() -> Self {
        Self::new()
    }
}

/// The identity of all the built-in mathematics, for the results that depend on more than one stage.
fn built_in() -> impl Serialize {
    let sweeper = Certified::default().identity();
    (Resultant.identity(), NewtonPolygon.identity(), sweeper, coefficients::SOURCE_HASH)
}

/// Refuses the result of a replaced stage if it is about another curve or centre than the stage was given.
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
            prefers_local_method: false,
            cache: Cache::disabled(),
            budget: Budget::default(),
            log: Mutex::default(),
        }
    }

    /// Replaces the stage that turns a problem into a curve. The curve is the question that the other stages
    /// answer, so it cannot be checked, and the answers carry a note that says so.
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

    /// Replaces the sweep over the rings. The radii of a third-party sweeper are certified only where the
    /// checker [confirms](continuation::confirm) them.
    pub fn with_sweeper(self, sweeper: impl Sweeper + 'static) -> Self {
        Self { sweeper: Box::new(sweeper), ..self }
    }

    /// Replaces the sweep by the built-in sweep with another tracker.
    pub fn with_tracker(self, tracker: impl Tracker + 'static) -> Self {
        self.with_sweeper(Certified::with_tracker(tracker))
    }

    /// Makes an [`Inquiry`](crate::Inquiry) try the [local method](continuation::local_radii) for a radius
    /// first, however small the curve is.
    pub fn with_local_method(self) -> Self {
        Self { prefers_local_method: true, ..self }
    }

    pub(crate) fn prefers_local_method(&self) -> bool {
        self.prefers_local_method
    }

    pub(crate) fn has_built_in_sweeper(&self) -> bool {
        self.sweeper.role() == Role::BuiltIn
    }

    pub(crate) fn has_own_locator(&self) -> bool {
        self.locator.is_some()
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
        match self.sweeper.role() {
            Role::BuiltIn | Role::OwnTracker => Method::Certified,
            Role::Paper => Method::Paper,
            _ => Method::Own,
        }
    }

    /// The records of the stages that have run since the last call.
    pub fn take_log(&self) -> Vec<StageRecord> {
        std::mem::take(&mut self.log())
    }

    fn log(&self) -> MutexGuard<'_, Vec<StageRecord>> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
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
            let parts = (stage, env!("CARGO_PKG_VERSION"), self.budget.max_bits(), inputs);
            let key = self.cache.is_enabled().then(|| Key::of(&parts));
            let cached = key.as_ref().and_then(|key| self.cache.get(key));
            let reused = cached.is_some();
            let artifact = cached.map_or_else(compute, Ok)?;
            if let Some(key) = key.filter(|_| !reused && complete(&artifact)) {
                self.cache.put(&key, &artifact);
            }
            Ok((artifact, reused))
        })
    }

    /// Runs and logs a stage. `work` returns the result and whether it came from the cache.
    fn timed<T>(&self, stage: &'static str, work: impl FnOnce() -> Result<(T, bool)>) -> Result<T> {
        let _span = tracing::info_span!("stage", name = stage).entered();
        let start = Instant::now();
        let (result, reused) = work()?;
        tracing::info!("{}", if reused { "reused from the cache" } else { "computed" });
        self.log().push(StageRecord::new(stage, start.elapsed().as_secs_f64(), reused));
        Ok(result)
    }

    /// The radius of every branch, to `digits`. This runs all the stages in turn.
    pub fn radii(&self, curve: &Curve, centre: &Centre, digits: u32) -> Result<Radii> {
        let set = self.singularities(curve, centre)?;
        self.refined_sweep(&set, &self.basis(curve, centre)?, digits)
    }

    /// Sweeps, and refines to `digits`. Each certified radius is refined by the checker itself.
    #[doc(hidden)]
    pub fn refined_sweep(&self, set: &SingularSet, basis: &Basis, digits: u32) -> Result<Radii> {
        let Swept { mut radii, checked, .. } = self.checked_sweep(set, basis)?;
        if radii.branches.iter().any(|branch| !branch.certified) {
            radii = self.refine(&radii, set, digits)?;
        }
        let Some(checked) = checked else { return Ok(radii) };
        let proved = self.refine_checked(&checked, digits)?.to_radii(set)?.branches;
        radii.branches.retain(|branch| proved.iter().all(|own| own.label != branch.label));
        radii.branches.extend(proved);
        radii.branches.sort_by_key(|branch| branch.label);
        Ok(radii)
    }

    /// The curve of a problem, and the sheets that solve it at `centre`. A problem that is typed as a curve
    /// skips this stage.
    pub fn elimination(&self, problem: &Problem, centre: &Centre) -> Result<Elimination> {
        if problem.as_curve().is_some() {
            return Ok(problem.annotate(Resultants.eliminate(problem, centre, &self.budget)?));
        }
        let stage = self.eliminator.as_deref().unwrap_or(&Resultants);
        // The built-in identity covers the reader and the evaluation of its trees, on which any eliminator depends.
        let identity = (self.eliminator.as_ref().map(|own| own.identity()), Resultants.identity());
        let inputs = (identity, problem.statements(), centre);
        let eliminate = || stage.eliminate(problem, centre, &self.budget);
        let mut found = self.run("elimination", inputs, |_| true, eliminate)?;
        if self.eliminator.is_some() {
            check_about("eliminator", (&found.curve, &found.centre), (&found.curve, centre))?;
            let note = "that the curve and its branches are this problem's is not verified";
            found.notes.push(note.into());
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

    /// Finds the singular points and the branches in parallel, and logs them in that order. Third-party stages run one
    /// after the other.
    pub(crate) fn side_by_side<S: Send, B: Send>(
        &self,
        locate: impl FnOnce() -> roc_format::Result<S> + Send,
        expand: impl FnOnce() -> roc_format::Result<B> + Send,
    ) -> roc_format::Result<(S, B)> {
        if self.locator.is_some() || self.expander.is_some() {
            return Ok((locate()?, expand()?));
        }
        let earlier = self.log().len();
        let (set, basis) = rayon::join(locate, expand);
        let is_later = |run: &StageRecord| run.stage != "singularities";
        self.log().get_mut(earlier..).unwrap_or_default().sort_by_key(is_later);
        Ok((set?, basis?))
    }

    /// Which singular points limit which branch.
    pub fn sweep(&self, set: &SingularSet, basis: &Basis) -> Result<Radii> {
        Ok(self.checked_sweep(set, basis)?.radii)
    }

    /// Runs the pipeline's sweeper. A radius is certified only if the checker has proved it, whatever the
    /// sweeper claims.
    pub(crate) fn checked_sweep(&self, set: &SingularSet, basis: &Basis) -> Result<Swept> {
        if self.has_built_in_sweeper() {
            return Swept::of_checked(self.prove(Search::Sweep(set), basis, None)?, set);
        }
        let method = self.method();
        let inputs = (self.sweeper.identity(), method, built_in(), set, basis);
        let sweep = || self.sweeper.sweep(set, basis, &self.budget);
        let radii = self.run("continuation", inputs, Radii::is_complete, sweep)?;
        let is_foreign = method == Method::Own;
        if is_foreign || radii.branches.iter().any(|branch| branch.certified) {
            return Ok(Swept { is_foreign, ..self.confirm(radii, set, basis)? });
        }
        Ok(Swept { method, radii, checked: None, is_foreign })
    }

    /// Compares radii from a file or from another sweeper with those that the checker proves.
    pub(crate) fn confirm(&self, radii: Radii, set: &SingularSet, basis: &Basis) -> Result<Swept> {
        let mut checked = match self.prove(Search::Sweep(set), basis, None) {
            Err(Error::Undecided(..)) => None,
            checked => Some(checked?),
        };
        let radii = confirm_by(radii, checked.as_ref(), set, basis, &self.budget)?;
        if let Some(checked) = &mut checked {
            checked.retain(|label| {
                radii.branches.iter().any(|each| each.label == label && each.certified)
            });
        }
        Ok(Swept { method: self.method(), radii, checked, is_foreign: true })
    }

    /// The name and the budget of a search's stage. A brief local search leaves half of the time for a sweep.
    fn stage_of(&self, search: Search) -> (&'static str, Budget) {
        match search {
            Search::Sweep(_) => ("continuation", self.budget),
            Search::Cover { effort: Effort::Brief, .. } => {
                ("local", self.budget.with_half_the_time())
            }
            _ => ("local", self.budget),
        }
    }

    /// Like [`run`](Self::run), for a result of the checker.
    fn run_checker(
        &self,
        stage: &'static str,
        inputs: impl Serialize,
        compute: impl FnOnce() -> Result<CheckedRadii>,
    ) -> Result<CheckedRadii> {
        let is_complete = |CachedRadii(CacheEntry(radii)): &CachedRadii| radii.is_complete();
        let compute = || compute().map(CacheEntry).map(CachedRadii);
        Ok(self.run(stage, ("checked", built_in(), inputs), is_complete, compute)?.0.0)
    }

    /// Proves the radii of the branches with these labels, or of all branches, by a built-in method.
    pub(crate) fn prove(
        &self,
        search: Search,
        basis: &Basis,
        labels: Option<&[Label]>,
    ) -> Result<CheckedRadii> {
        let (stage, budget) = self.stage_of(search);
        let prove = || search.prove(basis, labels, &budget);
        match search {
            Search::Sweep(set) => self.run_checker(stage, (set, basis, labels), prove),
            Search::Cover { digits, .. } => self.run_checker(stage, (digits, basis, labels), prove),
            _ => self.timed(stage, || Ok((prove()?, false))),
        }
    }

    /// Like [`prove`](Self::prove), but also returns a certificate whose bounds have `digits`. It is never cached.
    pub(crate) fn prove_with_certificate(
        &self,
        search: Search,
        basis: &Basis,
        labels: Option<&[Label]>,
        digits: u32,
    ) -> Result<(CheckedRadii, Certificate)> {
        let (stage, budget) = self.stage_of(search);
        self.timed(stage, || Ok((search.certify(basis, labels, digits, &budget)?, false)))
    }

    /// Runs the built-in sweep, and also returns a certificate whose bounds have `digits`. It is never cached.
    pub fn certify(
        &self,
        set: &SingularSet,
        basis: &Basis,
        digits: u32,
    ) -> Result<(Radii, Certificate)> {
        let (checked, certificate) =
            self.prove_with_certificate(Search::Sweep(set), basis, None, digits)?;
        Ok((checked.to_radii(set)?, certificate))
    }

    /// Has the checker refine its radii and limiting points to `digits`.
    pub(crate) fn refine_checked(&self, radii: &CheckedRadii, digits: u32) -> Result<CheckedRadii> {
        self.run_checker("digits", (radii, digits), || radii.clone().refine(digits, &self.budget))
    }

    /// The radii and limiting points to `digits`.
    pub fn refine(&self, radii: &Radii, set: &SingularSet, digits: u32) -> Result<Radii> {
        self.run("digits", (built_in(), radii, set, digits), Radii::is_complete, || {
            radii.clone().refine(set, digits, &self.budget)
        })
    }

    /// The terms of the branches with these indices.
    pub fn series(
        &self,
        basis: &Basis,
        branches: &[usize],
        options: &SeriesOptions,
    ) -> Result<Expansion> {
        let inputs = (NewtonPolygon.identity(), basis, branches, options);
        let is_small = |expansion: &Expansion| expansion.bits() <= MAX_CACHED_BITS;
        self.run("series", inputs, is_small, || {
            Ok(Expansion {
                curve: basis.curve().clone(),
                centre: basis.centre().clone(),
                branches: branches.to_vec(),
                series: basis.series(branches, options, &self.budget)?,
                proved: basis.is_proved(),
            })
        })
    }

    /// The differential equations of least order of a factor of a curve, such as [`Equations::own_factor`] returns.
    pub fn equations(&self, factor: &Curve) -> Result<Equations> {
        let inputs = (recurrence::SOURCE_HASH, mpcore::SOURCE_HASH, factor);
        self.run(
            "equations",
            inputs,
            |_| true,
            || Equations::of_curve(factor.clone(), &self.budget),
        )
    }

    /// The labels of the branches, and whether they are known to be the true labels. With the singular points they are.
    pub(crate) fn labels(&self, set: Option<&SingularSet>, basis: &Basis) -> Result<Labels> {
        let find = || match set {
            Some(set) => Ok(Labels(continuation::label(set, basis, &self.budget)?, true)),
            None => continuation::label_at_centre(basis, &self.budget)
                .map(|(labels, are_true)| Labels(labels, are_true)),
        };
        self.run("labels", (built_in(), set, basis), |_| true, find)
    }

    /// The sheets at the end of a path, to `digits`.
    pub fn transport(&self, path: &Path, tracker: &dyn Tracker, digits: u32) -> Result<Transport> {
        let inputs = (tracker.identity(), Prover.identity(), path, digits);
        self.run("branch-ode", inputs, |_| true, || path.follow(tracker, digits, &self.budget))
    }

    pub(crate) fn monodromy(&self, set: &SingularSet, digits: u32) -> Result<Monodromy> {
        let find = || continuation::monodromy(set, digits, &self.budget);
        self.run("monodromy", (built_in(), set, digits), |_| true, find)
    }

    pub(crate) fn check(
        &self,
        set: &SingularSet,
        basis: &Basis,
        index: usize,
        ring: Option<usize>,
        max_terms: usize,
    ) -> Result<Check> {
        let test = || coefficients::check(set, basis, index, ring, max_terms, &self.budget);
        self.run("check", (built_in(), set, basis, index, ring, max_terms), |_| true, test)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use elimination::Options;

    #[test]
    fn a_cached_elimination_is_keyed_by_the_sources_of_the_parser() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::new(folder.path());
        let (budget, centre) = (Budget::default(), Centre::default());
        let problem = Problem::parse("sqrt(1 - 4*x)", &Options::default(), &budget).unwrap();
        Pipeline::new().with_cache(cache.clone()).elimination(&problem, &centre).unwrap();
        let is_cached = |identity: String| {
            let inputs = ((None::<String>, identity), problem.statements(), &centre);
            let key = ("elimination", env!("CARGO_PKG_VERSION"), budget.max_bits(), inputs);
            cache.get::<Elimination>(&Key::of(&key)).is_some()
        };
        assert!(is_cached(Resultants.identity()));
        for hash in [elimination::notation::SOURCE_HASH, mpcore::evaluate::SOURCE_HASH] {
            assert!(!is_cached(Resultants.identity().replace(hash, "changed")));
        }
    }
}
