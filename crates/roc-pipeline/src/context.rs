//! What all questions about one curve and centre share: the inputs, the route, the stages' results and the notes.

use crate::artifacts::Labels;
use crate::centre::{TypedCentre, around_origin, selector};
use crate::pipeline::{Pipeline, Swept};
use crate::plan::{Cost, Route};
use crate::select::{Choice, Selection};
use crate::supplied::{self, About, Files};
use continuation::{BranchRadius, CheckedRadii, Radius};
use elimination::{Elimination, Problem};
use mpcore::{Budget, Centre, Curve, Error, Mag};
use newton_polygon::Basis;
use recurrence::Equations;
use roc_format::text::{list, roughly};
use roc_format::{Failure, Result, Subject};
use singularities::SingularSet;
use std::fmt::Display;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// The end of the note that explains why the local method was not used.
const FALLBACK: &str = "; all singular points are used";

pub(crate) struct Context {
    pub pipeline: Pipeline,
    pub elimination: Elimination,
    /// The subject without the notes that the answers add.
    pub subject: Subject,
    pub selection: Selection,
    pub files: Files,
    pub cost: Cost,
    pub route: Route,
    pub memo: Memo,
    problem: Option<Problem>,
    /// One unit in the last place of a centre that was typed as a decimal.
    last_place: Option<Mag>,
    notes: Mutex<Vec<String>>,
}

/// The results that have been computed so far.
#[derive(Default)]
pub(crate) struct Memo {
    pub set: OnceLock<SingularSet>,
    basis: OnceLock<Basis>,
    /// The labels in the order of the sheets at the centre, and whether they are known to be the true labels.
    pub labels_at_centre: OnceLock<Labels>,
    pub choices: OnceLock<Vec<Choice>>,
    pub all_radii: OnceLock<Swept>,
    pub chosen_radii: OnceLock<Swept>,
    /// The result of the local method, if that gave the answer.
    pub local_radii: OnceLock<CheckedRadii>,
    /// The differential equations of some of the curve's factors.
    equations: Mutex<Vec<Arc<Equations>>>,
}

/// The value in `cell`, which is computed on first use. A failure is not remembered.
pub(crate) fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl Context {
    pub fn new(
        pipeline: Pipeline,
        elimination: Elimination,
        typed: TypedCentre,
        problem: Option<Problem>,
    ) -> Self {
        let cost = Cost::of(&elimination.centre.plane(&elimination.curve));
        Self {
            route: Route::choose(&pipeline, &Files::default(), false, cost),
            subject: Subject::new(&elimination, typed.name),
            pipeline,
            elimination,
            selection: Selection::Solutions,
            files: Files::default(),
            cost,
            memo: Memo::default(),
            problem,
            last_place: typed.last_place,
            notes: Mutex::default(),
        }
    }

    /// Changes the selection, and discards the results that depend on it.
    pub fn select(&mut self, selection: Selection) {
        self.selection = selection;
        (self.memo.choices, self.memo.chosen_radii, self.memo.local_radii) = Default::default();
        self.replan();
    }

    /// Chooses the route again after the selection or the files have changed.
    pub fn replan(&mut self) {
        let is_one_branch = self.selection.text().is_some();
        self.route = Route::choose(&self.pipeline, &self.files, is_one_branch, self.cost);
    }

    pub fn curve(&self) -> &Curve {
        &self.elimination.curve
    }

    pub fn centre(&self) -> &Centre {
        &self.elimination.centre
    }

    pub fn budget(&self) -> &Budget {
        self.pipeline.budget()
    }

    fn about(&self) -> About<'_> {
        Some((self.curve(), self.centre()))
    }

    pub fn notes(&self) -> MutexGuard<'_, Vec<String>> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a note to the subject, unless it is there already.
    pub fn note(&self, note: impl Into<String>) {
        let (note, mut notes) = (note.into(), self.notes());
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Notes why the local method is not used. Only the first reason is kept.
    pub fn note_fallback(&self, reason: impl Display) {
        if !self.notes().iter().any(|note| note.ends_with(FALLBACK)) {
            self.note(format!("{reason}{FALLBACK}"));
        }
    }

    /// An optional part of an answer. If it exceeds a limit or the budget, it is omitted and `omission` is noted.
    pub fn or_note<T>(&self, part: Result<T>, omission: &str) -> Result<Option<T>> {
        match part {
            Err(Failure::Mathematics(error @ (Error::Limit(_) | Error::Undecided(..)))) => {
                self.note(format!("{omission}: {error}"));
                Ok(None)
            }
            part => part.map(Some),
        }
    }

    /// Reports a failed consistency check as bad input if a file of radii may have caused it.
    pub fn blaming_input<T>(&self, result: mpcore::Result<T>) -> Result<T> {
        match (result, &self.route) {
            (Err(Error::Inconsistent(what)), Route::File(path)) => {
                Err(Failure::Input(format!("{} does not fit the curve: {what}", path.display())))
            }
            (result, _) => Ok(result?),
        }
    }

    pub fn singular_set(&self) -> Result<&SingularSet> {
        once(&self.memo.set, || {
            let set = match &self.files.singularities {
                Some(path) => supplied::singular_set(path, self.about(), self.budget())?,
                None => self.pipeline.singularities(self.curve(), self.centre())?,
            };
            self.note_near_miss(&set).map(|()| set)
        })
    }

    /// Whether the singular points must be examined even for an answer that does not need them: either to verify a file
    /// of them, or to see whether a decimal centre approximates one.
    pub fn wants_singular_set(&self) -> bool {
        self.files.singularities.is_some() || self.last_place.is_some() && self.cost == Cost::Short
    }

    /// For each of the first `count` singular points, the text that selects it as the centre.
    pub fn selectors(&self, set: &SingularSet, count: usize) -> Result<Vec<Option<String>>> {
        let origin = match &self.problem {
            Some(problem) => around_origin(&self.pipeline, problem)?,
            None => self.pipeline.singularities(self.curve(), &Centre::default())?,
        };
        Ok(set
            .points()
            .iter()
            .take(count)
            .map(|point| selector(&point.disc, set, &origin))
            .collect())
    }

    /// Notes a decimal centre that was probably intended to be a singular point.
    fn note_near_miss(&self, set: &SingularSet) -> Result<()> {
        if let (Some(ring), Some(unit), 0) =
            (set.rings().first(), self.last_place, set.centre_order())
            && ring.distance.upper() < unit
            && let Some(Some(selector)) = self.selectors(set, 1)?.pop()
        {
            self.note(format!(
                "the centre is not singular, but is {} from a singular point, which is less than a unit in its last digit; \
                 {} {selector} selects that point",
                roughly(ring.distance.upper(), 2),
                self.subject.option("at")
            ));
        }
        Ok(())
    }

    pub fn basis(&self) -> Result<&Basis> {
        once(&self.memo.basis, || {
            let basis = match &self.files.basis {
                Some(path) => supplied::basis(path, self.about(), self.budget())?,
                None => self.pipeline.basis(self.curve(), self.centre())?,
            };
            if !basis.is_proved() {
                self.note(
                    "at this irrational centre some terms were taken for zero numerically, so \
                     nothing that depends on them is proved",
                );
            }
            Ok(basis)
        })
    }

    /// The differential equations of a factor of the curve.
    pub fn equations(&self, factor: &Curve) -> Result<Arc<Equations>> {
        let known = || self.memo.equations.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(equations) = known().iter().find(|equations| equations.curve == *factor) {
            return Ok(equations.clone());
        }
        let equations = Arc::new(self.pipeline.equations(factor)?);
        known().push(equations.clone());
        Ok(equations)
    }

    /// The two inputs of a sweep.
    pub fn set_and_basis(&self) -> Result<(&SingularSet, &Basis)> {
        if self.pipeline.prefers_local_method() {
            self.note_fallback(
                "the local method gives the radii alone, and needs the built-in stages",
            );
        }
        // A resultant that exceeds the limits is refused at once, and a large one keeps every core busy.
        if self.cost > Cost::Short {
            return Ok((self.singular_set()?, self.basis()?));
        }
        self.pipeline.side_by_side(|| self.singular_set(), || self.basis())
    }

    /// Whether the radii of all branches have been computed already or come from a file.
    pub fn has_all_radii(&self) -> bool {
        self.memo.all_radii.get().is_some() || matches!(self.route, Route::File(_))
    }

    /// The radii of all branches, to a few digits.
    pub fn all_radii(&self) -> Result<&Swept> {
        once(&self.memo.all_radii, || {
            let (set, basis) = self.set_and_basis()?;
            let swept = match &self.route {
                Route::File(path) => supplied::radii(path, set, basis, &self.pipeline)?,
                _ => self.pipeline.checked_sweep(set, basis)?,
            };
            let is_doubtful = |branch: &&BranchRadius| {
                !swept.is_trusted(branch) && !matches!(branch.radius, Radius::Undecided { .. })
            };
            let labels =
                list(swept.radii.branches.iter().filter(is_doubtful).map(|branch| branch.label));
            if basis.is_proved() && !labels.is_empty() {
                self.note(format!(
                    "the checker does not confirm the supplied radius of {labels}, which may be wrong"
                ));
            }
            Ok(swept)
        })
    }
}
