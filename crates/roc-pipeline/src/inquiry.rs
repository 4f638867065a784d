//! One curve at one centre, and each stage's result on first use.

use crate::Method;
use crate::Subject;
use crate::centre::{Typed, around_origin, selectors};
use crate::continued::continued;
use crate::cost::Cost;
use crate::pipeline::Pipeline;
use crate::select::Choice;
use crate::supplied::{self, About, Files};
use crate::text::{list, roughly};
use crate::{Failure, Result};
use certificate::Certificate;
use continuation::{BranchRadius, Label, LocalRadii, Radii, Radius};
use elimination::{Elimination, Problem};
use mpcore::{Budget, Centre, Curve, Error, Mag};
use newton_polygon::Basis;
use recurrence::Equations;
use singularities::SingularSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// Questions about one curve at one centre. Each stage runs at most once, when it is first needed.
///
/// Each question is a method that gives a typed [answer](crate::answer), and may add to the notes of
/// the [subject](Self::subject).
pub struct Inquiry {
    pipeline: Pipeline,
    problem: Option<Problem>,
    elimination: Elimination,
    /// One unit of the last digit of a centre that was typed as a decimal.
    last_place: Option<Mag>,
    pub(crate) subject: Subject,
    pub(crate) branch: Option<String>,
    files: Files,
    notes: Mutex<Vec<String>>,
    set: OnceLock<SingularSet>,
    basis: OnceLock<Basis>,
    radii: OnceLock<Radii>,
    /// The radii of just the chosen branches.
    chosen_radii: OnceLock<Radii>,
    local: OnceLock<LocalRadii>,
    cost: OnceLock<Cost>,
    pub(crate) labels_at_centre: OnceLock<(Vec<Label>, bool)>,
    pub(crate) choices: OnceLock<Vec<Choice>>,
    /// The differential equations of the curve's factors, as far as they have been found.
    equations: Mutex<Vec<Arc<Equations>>>,
    has_fallen_back: AtomicBool,
    /// Whether the radii are those of a certificate, whatever the pipeline's sweeper.
    is_certifying: AtomicBool,
}

pub(crate) fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl Inquiry {
    /// An inquiry at the centre `at`: an algebraic number, `inf`, or `s3` for the third singular point
    /// around the origin. It has to agree with any [centre that the problem states](Problem::stated_centre).
    pub fn new(pipeline: Pipeline, problem: impl Into<Problem>, at: &str) -> Result<Self> {
        let problem = problem.into();
        let typed = Typed::read(at.trim(), &pipeline, &problem)?;
        problem.check_centre(&typed.centre, pipeline.budget())?;
        let origin = Centre::default();
        let elimination = if problem.is_fixed_at_origin() && typed.centre != origin {
            continued(&pipeline, pipeline.elimination(&problem, &origin)?, &typed.centre)?
        } else {
            pipeline.elimination(&problem, &typed.centre)?
        };
        Ok(Self::with_centre(pipeline, elimination, typed, Some(problem)))
    }

    /// An inquiry about a problem that has been turned into a curve already, at its centre.
    pub fn of_elimination(pipeline: Pipeline, elimination: Elimination) -> Self {
        let typed =
            Typed { centre: elimination.centre.clone(), name: "c".into(), last_place: None };
        Self::with_centre(pipeline, elimination, typed, None)
    }

    fn with_centre(
        pipeline: Pipeline,
        elimination: Elimination,
        typed: Typed,
        problem: Option<Problem>,
    ) -> Self {
        Self {
            pipeline,
            problem,
            last_place: typed.last_place,
            subject: Subject::new(&elimination, typed.name),
            elimination,
            branch: None,
            files: Files::default(),
            notes: Mutex::default(),
            set: OnceLock::new(),
            basis: OnceLock::new(),
            radii: OnceLock::new(),
            chosen_radii: OnceLock::new(),
            local: OnceLock::new(),
            cost: OnceLock::new(),
            labels_at_centre: OnceLock::new(),
            choices: OnceLock::new(),
            equations: Mutex::default(),
            has_fallen_back: AtomicBool::new(false),
            is_certifying: AtomicBool::new(false),
        }
    }

    /// Answers for one branch alone, given by its label (`w1.2`), its first terms (`1+z+2*z^2` or
    /// `1,1,2`) or its value at the centre (`1.41`, or `~1.4` for the nearest). `all` gives every
    /// branch of the polynomial, and not just those that the problem means.
    pub fn with_branch(self, branch: impl Into<String>) -> Self {
        Self { branch: Some(branch.into()), ..self }
    }

    /// Takes these files in place of stages that have not run yet.
    pub fn with_files(self, files: Files) -> Self {
        Self { files, ..self }
    }

    /// Sets how notes and errors write an option such as `all-digits`.
    pub fn with_option_names(mut self, names: fn(&str) -> String) -> Self {
        self.subject.option_names = names;
        self
    }

    /// What the answers are about, with the notes so far.
    pub fn subject(&self) -> Subject {
        let mut subject = self.subject.clone();
        subject.notes.extend(self.notes().iter().cloned());
        subject
    }

    /// The pipeline.
    pub fn pipeline(&self) -> &Pipeline {
        &self.pipeline
    }

    /// The curve, and which of its sheets are meant.
    pub fn elimination(&self) -> &Elimination {
        &self.elimination
    }

    /// The singular points, as their stage or a file gives them.
    pub fn singular_set(&self) -> Result<&SingularSet> {
        once(&self.set, || {
            let set = match &self.files.singularities {
                Some(path) => supplied::singular_set(path, self.about(), self.budget())?,
                None => self.pipeline.singularities(self.curve(), self.centre())?,
            };
            self.note_near_miss(&set).map(|()| set)
        })
    }

    /// What selects each of the first `count` singular points as the centre.
    pub(crate) fn selectors(&self, set: &SingularSet, count: usize) -> Result<Vec<Option<String>>> {
        let origin = match &self.problem {
            Some(problem) => around_origin(&self.pipeline, problem)?,
            None => self.pipeline.singularities(self.curve(), &Centre::default())?,
        };
        Ok(selectors(set, count, &origin))
    }

    /// Notes a decimal centre that may have been meant as a singular point.
    fn note_near_miss(&self, set: &SingularSet) -> Result<()> {
        let is_near = |ring: &&singularities::Ring| {
            self.last_place.is_some_and(|unit| ring.distance.upper() < unit)
        };
        if let Some(ring) = set.rings().first().filter(is_near).filter(|_| set.centre_order() == 0)
            && let Some(Some(selector)) = self.selectors(set, 1)?.pop()
        {
            self.note(format!(
                "the centre is not singular, but is {} from a singular point, within its own last digit; \
                 {} {selector} selects that point",
                roughly(ring.distance.upper(), 2),
                self.option("at")
            ));
        }
        Ok(())
    }

    /// The branches, as their stage or a file gives them.
    pub fn basis(&self) -> Result<&Basis> {
        once(&self.basis, || {
            let basis = match &self.files.basis {
                Some(path) => supplied::basis(path, self.about(), self.budget())?,
                None => self.pipeline.basis(self.curve(), self.centre())?,
            };
            if !basis.is_proved() {
                self.note(
                    "at this irrational centre some terms were taken for zero numerically, so \
                     nothing that rests on them is proved",
                );
            }
            Ok(basis)
        })
    }

    /// The differential equations of a factor of the curve.
    pub(crate) fn equations(&self, factor: Curve) -> Result<Arc<Equations>> {
        let known = || self.equations.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(equations) = known().iter().find(|own| own.curve == factor) {
            return Ok(equations.clone());
        }
        let equations = Arc::new(Equations::of_curve(factor, self.budget())?);
        known().push(equations.clone());
        Ok(equations)
    }

    fn notes(&self) -> MutexGuard<'_, Vec<String>> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a remark to the subject, unless it is there.
    pub(crate) fn note(&self, note: impl Into<String>) {
        let note = note.into();
        let mut notes = self.notes();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// A part of an answer that the rest can do without. Past a limit or the budget, a note says what is lacking.
    pub(crate) fn or_note<T>(&self, part: Result<T>, lack: &str) -> Result<Option<T>> {
        match part {
            Err(Failure::Mathematics(error @ (Error::Limit(_) | Error::Undecided(..)))) => {
                self.note(format!("{lack}: {error}"));
                Ok(None)
            }
            part => part.map(Some),
        }
    }

    pub(crate) fn option(&self, name: &str) -> String {
        self.subject.option(name)
    }

    pub(crate) fn local_variable(&self) -> String {
        self.subject.local_variable()
    }

    pub(crate) fn curve(&self) -> &Curve {
        &self.elimination.curve
    }

    pub(crate) fn centre(&self) -> &Centre {
        self.subject.centre()
    }

    pub(crate) fn budget(&self) -> &Budget {
        self.pipeline.budget()
    }

    fn about(&self) -> About<'_> {
        Some((self.curve(), self.centre()))
    }

    /// How the radii were found.
    pub(crate) fn method(&self) -> Method {
        if self.is_certifying.load(Ordering::Relaxed) {
            Method::Certified
        } else {
            self.pipeline.method()
        }
    }

    /// How long the singular points take to find.
    pub(crate) fn cost(&self) -> Cost {
        *self.cost.get_or_init(|| Cost::of(&self.centre().plane(self.curve())))
    }

    /// Whether the singular points and the radii are left to the built-in stages.
    pub(crate) fn is_built_in(&self) -> bool {
        self.pipeline.is_built_in()
            && self.files.singularities.is_none()
            && self.files.radii.is_none()
    }

    /// Whether the singular points have to be looked at even for an answer that does not need them.
    pub(crate) fn wants_singular_set(&self) -> bool {
        self.files.singularities.is_some()
            || self.last_place.is_some() && self.cost() == Cost::Short
    }

    /// Whether the radii of all branches are at hand.
    pub(crate) fn has_radii(&self) -> bool {
        self.radii.get().is_some() || self.files.radii.is_some()
    }

    /// Notes why the local method is not used, unless that has been said.
    pub(crate) fn fall_back(&self, why: String) {
        if !self.has_fallen_back.swap(true, Ordering::Relaxed) {
            self.note(why);
        }
    }

    /// Records that the answer is the local method's.
    pub(crate) fn keep_local(&self, radii: LocalRadii) {
        self.local.get_or_init(|| radii);
    }

    /// What the local method found, if that was the answer.
    pub(crate) fn local(&self) -> Option<&LocalRadii> {
        self.local.get()
    }

    /// The singular points, if they have been found already.
    pub(crate) fn known_set(&self) -> Option<&SingularSet> {
        self.set.get()
    }

    /// The radii of all branches, to a few digits.
    pub(crate) fn radii(&self) -> Result<&Radii> {
        once(&self.radii, || {
            let (set, basis) = self.set_and_basis()?;
            let radii = match &self.files.radii {
                Some(path) => supplied::radii(path, set, basis, self.budget())?,
                None => self.pipeline.sweep(set, basis)?,
            };
            if self.has_supplied_radii() && basis.is_proved() {
                self.note_unconfirmed(&radii);
            }
            Ok(radii)
        })
    }

    /// Radii that include those of the chosen branches.
    pub(crate) fn chosen_radii(&self) -> Result<&Radii> {
        if let Some(radii) = self.chosen_radii.get() {
            return Ok(radii);
        }
        let Some(labels) = self.labels_to_sweep()?.filter(|_| self.is_built_in()) else {
            return self.radii();
        };
        once(&self.chosen_radii, || {
            let (set, basis) = self.set_and_basis()?;
            Ok(self.pipeline.sweep_branches(set, basis, &labels)?)
        })
    }

    /// The labels of the chosen branches; `None` if all are to be swept, or have been.
    fn labels_to_sweep(&self) -> Result<Option<Vec<Label>>> {
        if self.has_radii() || !self.has_chosen_branch() {
            return Ok(None);
        }
        self.singular_set()?;
        Ok(Some(self.choices()?.iter().map(|choice| choice.label).collect()))
    }

    /// What a sweep starts from.
    fn set_and_basis(&self) -> Result<(&SingularSet, &Basis)> {
        if self.pipeline.prefers_local_method() {
            let why = "the local method gives the radii alone, from the built-in stages";
            self.fall_back(format!("{why}; all singular points are used"));
        }
        // A resultant past the limits is refused at once, and a large one keeps every core busy.
        if self.cost() > Cost::Short {
            return Ok((self.singular_set()?, self.basis()?));
        }
        self.pipeline.side_by_side(|| self.singular_set(), || self.basis())
    }

    fn has_supplied_radii(&self) -> bool {
        self.files.radii.is_some() || self.method() == Method::Own
    }

    /// Whether a radius is a built-in method's, or else confirmed.
    pub(crate) fn is_trusted(&self, branch: &BranchRadius) -> bool {
        branch.certified || !self.has_supplied_radii()
    }

    fn note_unconfirmed(&self, radii: &Radii) {
        let is_claim = |branch: &&BranchRadius| !matches!(branch.radius, Radius::Undecided { .. });
        let doubtful = radii.branches.iter().filter(is_claim).filter(|branch| !branch.certified);
        let labels = list(doubtful.map(|branch| branch.label));
        if !labels.is_empty() {
            self.note(format!(
                "the checker does not confirm the supplied radius of {labels}, which may be wrong"
            ));
        }
    }

    /// Finds the radii by the built-in sweep, and gives the proof for the chosen branches, with bounds
    /// to `digits`. Later answers rest on the same radii.
    pub(crate) fn certificate(&self, digits: u32) -> Result<Certificate> {
        let labels = self.labels_to_sweep()?;
        let (set, basis) = self.set_and_basis()?;
        let (radii, mut certificate) = match &labels {
            Some(labels) => self.pipeline.certify_branches(set, basis, labels, digits)?,
            None => self.pipeline.certify(set, basis, digits)?,
        };
        let kept = if labels.is_some() { &self.chosen_radii } else { &self.radii };
        if kept.set(radii).is_ok() {
            self.is_certifying.store(true, Ordering::Relaxed);
            if self.pipeline.method() != Method::Certified {
                self.note("the certificate and these radii are from the built-in sweep");
            }
        }
        let chosen: Vec<String> =
            self.choices()?.iter().map(|each| each.label.to_string()).collect();
        certificate.retain(|label| chosen.iter().any(|other| other == label));
        Ok(certificate)
    }

    /// A failed consistency check is bad input if supplied radii may be its cause.
    pub(crate) fn blaming_input<T>(
        &self,
        result: std::result::Result<T, impl Into<Failure>>,
    ) -> Result<T> {
        match (result.map_err(Into::into), &self.files.radii) {
            (Err(Failure::Mathematics(Error::Inconsistent(what))), Some(path)) => {
                Err(Failure::Input(format!("{} does not fit the curve: {what}", path.display())))
            }
            (result, _) => result,
        }
    }
}
