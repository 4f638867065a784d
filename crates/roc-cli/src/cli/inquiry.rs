//! One question about one curve: its input, and each stage's result on first use.

use super::args::{CurveArgs, Global, Method, Question};
use super::select::{self, Choice};
use super::text::{abridged, centre_text, merged};
use super::{Failure, Result, foreign};
use crate::Pipeline;
use crate::store::Cache;
use certificate::Certificate;
use continuation::{BranchRadius, Paper, Radii, Radius};
use mpcore::{Budget, Centre, Error, Gaussian, Input, ParseOptions, decode_text, limits};
use newton_polygon::Basis;
use serde_json::{Value, json};
use singularities::SingularSet;
use std::cell::{OnceCell, RefCell};
use std::io::Read;
use std::path::Path;
use std::time::Duration;

impl Global {
    pub(super) fn budget(&self) -> Budget {
        let budget = Budget::default().with_max_bits(self.max_precision);
        if self.timeout.is_zero() { budget } else { budget.with_timeout(self.timeout) }
    }

    /// The cache that the options name, whether or not it is to be used.
    pub(super) fn cache(&self) -> Option<Cache> {
        Some(
            Cache::new(self.cache_dir.clone().or_else(Cache::default_dir)?)
                .with_limit(u64::from(self.cache_limit) << 20),
        )
    }

    pub(super) fn pipeline(&self, method: Method, budget: Budget) -> Pipeline {
        let cache = self.cache().filter(|_| !self.no_cache).unwrap_or_else(Cache::disabled);
        let stages = self.stages.as_ref().map_or_else(Pipeline::new, |make| make());
        let pipeline = stages.with_cache(cache).with_budget(budget);
        if method == Method::Paper { pipeline.with_sweeper(Paper) } else { pipeline }
    }
}

/// The number given to an option.
pub(super) fn number(option: &str, text: &str) -> Result<Gaussian> {
    value_of(option, text)
}

fn value_of<T: std::str::FromStr<Err = mpcore::ParseError>>(option: &str, text: &str) -> Result<T> {
    text.parse().map_err(|error| Failure::Input(format!("in {option}: {error}")))
}

fn read_text(path: &Path) -> Result<String> {
    let (mut bytes, most) = (Vec::new(), limits::MAX_INPUT_BYTES as u64 + 1);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| Failure::Input(format!("cannot read {}: {error}", path.display())))?;
    Ok(decode_text(&bytes).map_err(Error::from)?)
}

impl CurveArgs {
    pub(super) fn read(&self, pipeline: &Pipeline, budget: &Budget) -> Result<(Input, Centre)> {
        let mut options = ParseOptions::default();
        if let Some(vars) = &self.vars {
            let pair = vars.split_once(',').ok_or_else(|| {
                Failure::Input(
                    "--vars takes two names, the independent one first: --vars z,w".into(),
                )
            })?;
            options.variables = Some((pair.0.trim().into(), pair.1.trim().into()));
        }
        for setting in &self.set {
            let (name, value) = setting.split_once('=').ok_or_else(|| {
                Failure::Input("--set takes a name and a value: --set a=2".into())
            })?;
            options.parameters.push((name.trim().into(), number("--set", value)?));
        }
        let text = match (&self.curve, &self.file) {
            (Some(flag), _)
                if flag.starts_with("--")
                    && flag[2..].chars().all(|c| c.is_ascii_lowercase() || c == '-') =>
            {
                return Err(Failure::Input(format!("there is no option {flag}; see --help")));
            }
            (_, Some(path)) => read_text(path)?,
            (curve, None) => curve.clone().unwrap_or_default(),
        };
        // However short the timeout, the curve is read, so that the answer can name it.
        let grace = Budget::default().with_timeout(Duration::from_secs(2));
        let parse = |budget: &Budget| match Input::parse(&text, &options, budget) {
            Err(Error::Parse(error)) => Err(error.with_option_names("--vars", "--set").into()),
            outcome => outcome,
        };
        let input = match parse(budget) {
            Err(Error::Undecided(..)) => parse(&grace)?,
            Err(error) if self.file.is_none() && Path::new(&text).is_file() => {
                return Err(Failure::Input(format!(
                    "{error}\n  help: to read the file of that name, put -f before it"
                )));
            }
            result => result?,
        };
        let at = self.at.trim();
        let centre = match at.strip_prefix(['s', '#']).map(str::parse::<usize>) {
            Some(Ok(0)) => {
                return Err(Failure::Input("the singular points are numbered from s1".into()));
            }
            Some(Ok(point)) => pipeline
                .singularities(&input.curve, &Centre::default())?
                .as_centre(point - 1, budget)?,
            _ => value_of("--at", at)?,
        };
        Ok((input, centre))
    }
}

pub(super) struct Inquiry<'a> {
    pub question: &'a Question,
    pub global: &'a Global,
    pub input: Input,
    pub centre: Centre,
    pub pipeline: Pipeline,
    pub budget: Budget,
    notes: RefCell<Vec<String>>,
    set: OnceCell<SingularSet>,
    basis: OnceCell<Basis>,
    radii: OnceCell<Radii>,
}

fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl<'a> Inquiry<'a> {
    pub fn open(question: &'a Question, global: &'a Global) -> Result<Self> {
        let budget = global.budget();
        let pipeline = global.pipeline(question.method, budget);
        let (input, centre) = question.curve.read(&pipeline, &budget)?;
        let notes = RefCell::new(input.notes.clone());
        Ok(Self {
            question,
            global,
            input,
            centre,
            pipeline,
            budget,
            notes,
            set: OnceCell::new(),
            basis: OnceCell::new(),
            radii: OnceCell::new(),
        })
    }

    /// Adds a remark to the head of the output.
    pub fn note(&self, note: impl Into<String>) {
        self.notes.borrow_mut().push(note.into());
    }

    pub fn notes(&self) -> Vec<String> {
        self.notes.borrow().clone()
    }

    pub fn digits(&self, default: u32) -> u32 {
        self.global.digits.unwrap_or(default)
    }

    pub fn set(&self) -> Result<&SingularSet> {
        once(&self.set, || match &self.question.singularities {
            Some(path) => {
                foreign::singular_set(path, Some((&self.input.curve, &self.centre)), &self.budget)
            }
            None => Ok(self.pipeline.singularities(&self.input.curve, &self.centre)?),
        })
    }

    /// The singular points, if they have been found already.
    pub fn known_set(&self) -> Option<&SingularSet> {
        self.set.get()
    }

    pub fn basis(&self) -> Result<&Basis> {
        once(&self.basis, || {
            let (basis, doubt) = match &self.question.basis {
                Some(path) => (
                    foreign::basis(path, Some((&self.input.curve, &self.centre)), &self.pipeline)?,
                    "the supplied basis was not verified",
                ),
                None => (
                    self.pipeline.basis(&self.input.curve, &self.centre)?,
                    "at this irrational centre some terms were taken for zero numerically",
                ),
            };
            if !basis.is_proved() {
                self.note(format!("{doubt}, so nothing that rests on it is proved"));
            }
            Ok(basis)
        })
    }

    /// The radii, to a few digits.
    pub fn radii(&self) -> Result<&Radii> {
        once(&self.radii, || {
            let (set, basis) = (self.set()?, self.basis()?);
            let Some(path) = &self.question.radii else {
                return self.blaming_input(self.pipeline.sweep(set, basis));
            };
            self.note(
                "the supplied radii were not verified, so nothing that rests on them is proved",
            );
            foreign::radii(path, set, basis)
        })
    }

    /// Finds the radii together with their certificate.
    pub fn certify(&self, digits: u32) -> Result<Certificate> {
        let (radii, certificate) =
            self.blaming_input(self.pipeline.certify(self.set()?, self.basis()?, digits))?;
        self.radii.get_or_init(|| radii);
        Ok(certificate)
    }

    /// A failed consistency check is bad input if a supplied artifact may be its cause.
    pub fn blaming_input<T>(&self, result: mpcore::Result<T>) -> Result<T> {
        match (result, self.question.basis.as_ref().or(self.question.radii.as_ref())) {
            (Err(Error::Inconsistent(what)), Some(path)) => {
                Err(Failure::Input(format!("{} does not fit the curve: {what}", path.display())))
            }
            (result, _) => Ok(result?),
        }
    }

    /// The branch that `--branch` picks, or else all, in the order of their labels.
    pub fn branches(&self) -> Result<Vec<Choice>> {
        let labels = match self.radii.get() {
            Some(radii) => radii.branches.iter().map(|branch| branch.label).collect(),
            None => self.blaming_input(self.pipeline.labels(self.set()?, self.basis()?))?,
        };
        match &self.question.branch {
            Some(text) => Ok(vec![select::pick(self, &labels, text)?]),
            None => Ok(labels.into_iter().map(|label| Choice { label, turns: 0 }).collect()),
        }
    }

    /// The same branches, each with its radius to a few digits.
    pub fn branches_with_radii(&self) -> Result<Vec<(Choice, &BranchRadius)>> {
        let radii = &self.radii()?.branches;
        Ok(self
            .branches()?
            .into_iter()
            .filter_map(|choice| {
                Some((choice, radii.iter().find(|branch| branch.label == choice.label)?))
            })
            .collect())
    }

    /// The same, or an error if one of the radii is undecided.
    pub fn decided_branches(&self) -> Result<Vec<(Choice, &BranchRadius)>> {
        let branches = self.branches_with_radii()?;
        for (choice, branch) in &branches {
            if let Radius::Undecided { reason, .. } = &branch.radius {
                return Err(Failure::Undecided(format!(
                    "the radius of {}: {reason}",
                    choice.label
                )));
            }
        }
        Ok(branches)
    }

    /// The local variable as the base of a power: `z`, `(z - 1/4)`, `(1/z)` or `(z - s)`.
    pub fn local_variable(&self) -> String {
        let z = &self.input.independent;
        match &self.centre {
            Centre::Infinity => format!("(1/{z})"),
            Centre::Point(point) if point.is_zero() => z.clone(),
            Centre::Point(point) if point.re != 0 && point.im != 0 => format!("({z} - ({point}))"),
            Centre::Point(point) if point.re < 0 || point.im < 0 => format!("({z} + {})", -point),
            Centre::Point(point) => format!("({z} - {point})"),
            _ => format!("({z} - {})", self.centre_name()),
        }
    }

    fn centre_name(&self) -> String {
        format!("s{}", self.question.curve.at.trim().trim_start_matches(['s', '#']))
    }

    fn centre_text(&self) -> String {
        centre_text(&self.centre, self.digits(15))
    }

    /// The curve as it was understood, which variable is which, and the notes so far.
    pub fn heading(&self) -> String {
        self.heading_with(&abridged(&self.input.text()))
    }

    /// The same with the whole of a long curve, for a page or a picture that stands alone.
    pub fn full_heading(&self) -> String {
        self.heading_with(&self.input.text())
    }

    fn heading_with(&self, curve: &str) -> String {
        let Input { independent: z, dependent: w, .. } = &self.input;
        let name = if matches!(self.centre, Centre::Root(_)) {
            format!("{} = ", self.centre_name())
        } else {
            String::new()
        };
        let notes: String =
            self.notes.borrow().iter().map(|note| format!("note: {note}\n")).collect();
        format!(
            "{curve} = 0\n{w} as a function of {z}, at {z} = {name}{}\n{notes}\n",
            self.centre_text()
        )
    }

    /// A JSON document: the same as the heading, then the fields of `body`.
    pub fn document(&self, body: Value) -> Value {
        let variables =
            json!({ "independent": self.input.independent, "dependent": self.input.dependent });
        merged(
            json!({ "schema": 1, "curve": self.input.text(), "variables": variables, "centre": self.centre_text(), "notes": *self.notes.borrow() }),
            body,
        )
    }
}
