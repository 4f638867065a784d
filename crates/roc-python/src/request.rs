//! What Python asks, and the inquiry that it opens.

use notation::{decode, matrix_file};
use pyo3::pybacked::PyBackedBytes;
use roc_pipeline::continuation::Paper;
use roc_pipeline::elimination::{Options, Problem};
use roc_pipeline::mpcore::{Budget, Error};
use roc_pipeline::paste::Notation;
use roc_pipeline::store::Cache;
use roc_pipeline::{Failure, Inquiry, Pipeline, Result, available_bytes};
use roc_plot::{Kind, Scale};
use serde::Deserialize;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// The name and the contents of a file.
pub(crate) type File = (String, PyBackedBytes);

#[derive(Deserialize)]
pub(crate) struct Request {
    /// The problem. Without it, one file holds its text, and more hold a pencil.
    pub text: Option<String>,
    variables: Option<(String, String)>,
    parameters: Vec<(String, String)>,
    egf: bool,
    /// The pickles of earlier releases lack it.
    #[serde(default)]
    skip_remarks: bool,
    at: String,
    branch: Option<String>,
    method: Method,
    pub digits: u32,
    timeout: Option<f64>,
    max_precision: u32,
    cache: CacheChoice,
    /// In MiB.
    cache_limit: u32,
    pub question: Question,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Method {
    Certified,
    Local,
    Paper,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum CacheChoice {
    /// Whether to use the command's own.
    Usual(bool),
    Folder(PathBuf),
}

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
pub(crate) enum Question {
    /// Just the statements and the centre that they state, with no elimination.
    Read,
    Subject,
    Radius {
        exact: bool,
    },
    Certificate,
    /// Whether the text is a valid certificate.
    Verify,
    Series {
        terms: usize,
        only: Option<String>,
        exact: Option<bool>,
        notation: Option<Notation>,
    },
    Value {
        to: String,
        via: Vec<String>,
        sheet: i32,
    },
    Asymptotics {
        order: u32,
        estimate: Option<u64>,
        exact: bool,
    },
    Recurrence {
        claim: Option<String>,
        notation: Notation,
    },
    Singularities,
    Monodromy,
    Plot {
        kind: Kind,
        scale: Scale,
        max_terms: usize,
    },
}

/// The same refusal, with Python's arguments in its advice.
fn with_arguments(failure: impl Into<Failure>) -> Failure {
    let renamed = |error| match error {
        Error::Parse(error) => {
            let error = error.with_option_names("`variables`", "`parameters`");
            error.with_skip_option_name("`skip_remarks=True`").into()
        }
        other => other,
    };
    match failure.into() {
        Failure::Mathematics(error) => renamed(error).into(),
        Failure::Centre(error) => Failure::Centre(renamed(error)),
        other => other,
    }
}

/// An option of the command line, as Python has it.
fn argument(name: &str) -> String {
    match name {
        "exact" | "all-digits" => "`exact=True`".into(),
        "at" => "`at` =".into(),
        other => format!("`{other}`"),
    }
}

impl Request {
    pub fn budget(&self, interrupt: &'static AtomicBool) -> Budget {
        let budget = Budget::default()
            .with_max_bits(self.max_precision)
            .with_max_bytes(available_bytes().unwrap_or(u64::MAX))
            .with_interrupt(interrupt);
        let timeout = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        timeout.into_iter().fold(budget, Budget::with_timeout)
    }

    pub fn problem(&self, files: &[File], budget: &Budget) -> Result<Problem> {
        let mut options = Options::default();
        options.variables.clone_from(&self.variables);
        options.parameters.clone_from(&self.parameters);
        options.centre = Some(self.at.clone());
        options.is_exponential = self.egf;
        options.skip_remarks = self.skip_remarks;
        let parse = |text: &str| Problem::parse(text, &options, budget).map_err(with_arguments);
        match (&self.text, files) {
            (Some(text), _) => parse(text),
            (None, [(_, bytes)]) => {
                let decoded = decode(bytes).map_err(Error::from)?;
                Ok(decoded.note.into_iter().fold(parse(&decoded.text)?, Problem::with_note))
            }
            (None, _) => {
                let mut matrices = Vec::new();
                for (name, bytes) in files {
                    let matrix = matrix_file(bytes)
                        .map_err(|error| Failure::of_file(name.as_ref(), error))?;
                    matrices.push((name.as_str(), matrix));
                }
                Problem::pencil(&matrices, &options).map_err(with_arguments)
            }
        }
    }

    fn pipeline(&self, budget: Budget) -> Pipeline {
        let folder = match &self.cache {
            CacheChoice::Usual(is_used) => Cache::default_dir().filter(|_| *is_used),
            CacheChoice::Folder(folder) => Some(folder.clone()),
        };
        let cache = |folder| Cache::new(folder).with_limit(u64::from(self.cache_limit) << 20);
        let pipeline = Pipeline::new()
            .with_cache(folder.map_or_else(Cache::disabled, cache))
            .with_budget(budget);
        match self.method {
            Method::Certified => pipeline,
            Method::Local => pipeline.with_local_method(),
            Method::Paper => pipeline.with_sweeper(Paper),
        }
    }

    pub fn open(&self, files: &[File], budget: Budget) -> Result<Inquiry> {
        let problem = self.problem(files, &budget)?;
        let inquiry =
            Inquiry::new(self.pipeline(budget), problem, &self.at).map_err(with_arguments)?;
        Ok(self.branch.iter().fold(inquiry.with_option_names(argument), Inquiry::with_branch))
    }
}
