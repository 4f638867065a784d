//! The questions that can be asked about one curve at one centre.

use crate::answer::{
    AsymptoticsAnswer, AsymptoticsOptions, CheckAnswer, Diagnostics, MonodromyAnswer, PointsAnswer,
    Polygons, Position, RadiusAnswer, RecurrenceAnswer, SeriesAnswer, SeriesRequest, Survey,
    SurveyOptions, ValueAnswer, ValueOptions,
};
use crate::centre::TypedCentre;
use crate::context::Context;
use crate::continued::continued;
use crate::pipeline::Pipeline;
use crate::question;
use crate::select::Selection;
use crate::supplied::Files;
use certificate::Certificate;
use elimination::{Elimination, Problem};
use mpcore::Centre;
use newton_polygon::Basis;
use roc_format::{Result, Subject};
use singularities::SingularSet;

/// Questions about one curve at one centre. Each stage runs at most once, when it is first needed.
///
/// Each question is a method that returns a typed [answer](crate::answer), and may add to the notes of
/// the [subject](Self::subject).
pub struct Inquiry(Context);

impl Inquiry {
    /// An inquiry at the centre `at`, which is an algebraic number, `inf`, or a name such as `s3` for the third
    /// singular point around the origin. It must agree with any [centre that the problem
    /// states](Problem::stated_centre).
    pub fn new(pipeline: Pipeline, problem: impl Into<Problem>, at: &str) -> Result<Self> {
        let problem = problem.into();
        let typed = TypedCentre::read(at.trim(), &pipeline, &problem)?;
        problem.check_centre(&typed.centre, pipeline.budget())?;
        let origin = Centre::default();
        let elimination = if problem.is_fixed_at_origin() && typed.centre != origin {
            continued(&pipeline, pipeline.elimination(&problem, &origin)?, &typed.centre)?
        } else {
            pipeline.elimination(&problem, &typed.centre)?
        };
        Ok(Self(Context::new(pipeline, elimination, typed, Some(problem))))
    }

    /// An inquiry about a problem that has already been turned into a curve, at the centre of that elimination.
    pub fn of_elimination(pipeline: Pipeline, elimination: Elimination) -> Self {
        let typed = TypedCentre { name: "c".into(), ..TypedCentre::default() };
        Self(Context::new(pipeline, elimination, typed, None))
    }

    /// Restricts the answers to one branch, given by its label (`w1.2`), its first terms (`1+z+2*z^2` or
    /// `1,1,2`) or its value at the centre (`1.41`, or `~1.4` for the nearest). `all` selects every
    /// branch of the polynomial, including those that do not solve the problem.
    pub fn with_branch(mut self, branch: impl Into<String>) -> Self {
        self.0.select(Selection::read(&branch.into()));
        self
    }

    /// Uses these files in place of the stages that have not run yet.
    pub fn with_files(mut self, files: Files) -> Self {
        self.0.files = files;
        self.0.replan();
        self
    }

    /// Sets how notes and errors write the name of an option such as `all-digits`.
    pub fn with_option_names(mut self, names: fn(&str) -> String) -> Self {
        self.0.subject.option_names = names;
        self
    }

    /// What the answers are about, with the notes so far.
    pub fn subject(&self) -> Subject {
        let mut subject = self.0.subject.clone();
        subject.notes.extend_from_slice(&self.0.notes());
        subject
    }

    /// The pipeline that runs the stages.
    pub fn pipeline(&self) -> &Pipeline {
        &self.0.pipeline
    }

    /// The curve, and which of its sheets solve the problem.
    pub fn elimination(&self) -> &Elimination {
        &self.0.elimination
    }

    /// The singular points, from their stage or from a file.
    pub fn singular_set(&self) -> Result<&SingularSet> {
        self.0.singular_set()
    }

    /// The branches, from their stage or from a file.
    pub fn basis(&self) -> Result<&Basis> {
        self.0.basis()
    }

    /// The radius of each selected branch, to `digits`.
    ///
    /// If the budget runs out, the answer contains what was decided and says what was not.
    pub fn radius(&self, digits: u32) -> Result<RadiusAnswer> {
        Ok(question::radius::answer(&self.0, digits, false)?.0)
    }

    /// Like [`radius`](Self::radius), but always uses the built-in methods, and also returns a certificate unless no
    /// branch was decided.
    pub fn radius_with_certificate(
        &self,
        digits: u32,
    ) -> Result<(RadiusAnswer, Option<Certificate>)> {
        question::radius::answer(&self.0, digits, true)
    }

    /// Adds to these radii each limiting point's minimal polynomial, and an expression in radicals if a short
    /// one exists. This needs all singular points, even after the local method.
    ///
    /// If the computation exceeds the limits or the budget, the radii are unchanged and the answer is marked as
    /// undecided.
    pub fn with_exact_points(&self, answer: RadiusAnswer) -> Result<RadiusAnswer> {
        question::exact_points::answer(&self.0, answer)
    }

    /// The first terms of each selected branch, or a single term. They come from Newton lifting or from the branch's
    /// recurrence, whichever costs less.
    pub fn series(&self, request: impl Into<SeriesRequest>) -> Result<SeriesAnswer> {
        question::series::answer(&self.0, &request.into())
    }

    /// The singular points, to `digits`. If a branch is selected, each point says whether it limits that branch.
    pub fn singularities(&self, digits: u32) -> Result<PointsAnswer> {
        question::points::answer(&self.0, digits)
    }

    /// The approximate positions of the singular points relative to the centre, in their order. No point is refined.
    pub fn positions(&self) -> Result<Vec<Position>> {
        question::points::positions(&self.0)
    }

    /// The value of each selected branch at a point, inside its disc of convergence or by analytic continuation.
    ///
    /// If one branch cannot be continued along the path, the others still get their values. If it is the only branch,
    /// the result is [`Error::Invalid`](mpcore::Error::Invalid).
    pub fn value(&self, options: &ValueOptions) -> Result<ValueAnswer> {
        question::value::answer(&self.0, options)
    }

    /// The asymptotic expansion of each selected branch's coefficients, with a proved bound on its error.
    pub fn asymptotics(&self, options: &AsymptoticsOptions) -> Result<AsymptoticsAnswer> {
        question::asymptotics::answer(&self.0, options)
    }

    /// The differential equation of least order and the recurrence of each selected branch. `claim` is a conjectured
    /// recurrence as text, which is proved or refuted. For an exponential generating function it is about n!·a(n).
    pub fn recurrence(&self, claim: Option<&str>) -> Result<RecurrenceAnswer> {
        question::recurrence::answer(&self.0, claim)
    }

    /// The permutations of the sheets and the genus of each component, with points to `digits`.
    pub fn monodromy(&self, digits: u32) -> Result<MonodromyAnswer> {
        question::monodromy::answer(&self.0, digits)
    }

    /// Tests the radius of each selected branch against up to `max_terms` coefficients. If `ring` is given, its
    /// radius is tested in place of the computed one.
    pub fn check(&self, ring: Option<usize>, max_terms: usize) -> Result<CheckAnswer> {
        question::check::answer(&self.0, ring, max_terms)
    }

    /// The Newton polygons of all branches.
    pub fn polygons(&self) -> Result<Polygons> {
        question::diagnostics::polygons(&self.0)
    }

    /// A record of how the radii were found. This empties the pipeline's log.
    pub fn diagnostics(&self) -> Result<Diagnostics> {
        question::diagnostics::answer(&self.0)
    }

    /// The radii, and as many other answers as the budget allows.
    pub fn survey(&self, options: &SurveyOptions) -> Result<Survey> {
        question::survey::answer(&self.0, options)
    }
}
