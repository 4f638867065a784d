//! The message that Python sends, and the [`Request`] that it stands for.

use pyo3::pybacked::PyBackedBytes;
use roc_pipeline::Method;
use roc_pipeline::elimination::Options;
use roc_pipeline::paste::Notation;
use roc_pipeline::request::{OptionNames, Request, Source};
use roc_pipeline::store::Cache;
use roc_plot::{Kind, Scale};
use serde::Deserialize;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// The name and the contents of a file.
pub(crate) type File = (String, PyBackedBytes);

#[derive(Deserialize)]
pub(crate) struct Message {
    /// The problem. If it is absent, a single file holds its text, or several files hold a pencil.
    text: Option<String>,
    variables: Option<(String, String)>,
    parameters: Vec<(String, String)>,
    egf: bool,
    /// Pickles from earlier releases do not have this field.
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
#[serde(untagged)]
enum CacheChoice {
    /// Whether to use the command's default cache.
    Usual(bool),
    Folder(PathBuf),
}

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
pub(crate) enum Question {
    /// Only the statements and the centre that they state, without elimination.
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

const ARGUMENTS: OptionNames = OptionNames {
    variables: "`variables`",
    parameters: "`parameters`",
    skip_remarks: "`skip_remarks=True`",
    other: |name| match name {
        "exact" | "all-digits" => "`exact=True`".into(),
        "at" => "`at` =".into(),
        other => format!("`{other}`"),
    },
};

impl Message {
    pub fn request(&self, interrupt: &'static AtomicBool) -> Request {
        let mut options = Options::default();
        options.variables.clone_from(&self.variables);
        options.parameters.clone_from(&self.parameters);
        options.centre = Some(self.at.clone());
        options.is_exponential = self.egf;
        options.skip_remarks = self.skip_remarks;
        let timeout = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Request {
            options,
            branch: self.branch.clone(),
            files: Default::default(),
            method: self.method,
            cache_dir: match &self.cache {
                CacheChoice::Usual(is_used) => Cache::default_dir().filter(|_| *is_used),
                CacheChoice::Folder(folder) => Some(folder.clone()),
            },
            cache_limit: self.cache_limit,
            budget: Request::budget(self.max_precision, timeout).with_interrupt(interrupt),
            reading_grace: None,
            names: ARGUMENTS,
        }
    }

    pub fn source<'a>(&'a self, files: &'a [File]) -> Source<'a> {
        match (&self.text, files) {
            (Some(text), _) => Source::Text(text),
            (None, [(_, bytes)]) => Source::TextFile(bytes),
            _ => Source::Pencil(files.iter().map(|(name, bytes)| (&**name, &**bytes)).collect()),
        }
    }
}
