//! What a front end asks for. The command and the Python module both fill in a [`Request`], which makes the pipeline
//! and the inquiry.

use crate::inquiry::Inquiry;
use crate::memory::available_bytes;
use crate::pipeline::Pipeline;
use crate::store::Cache;
use crate::supplied::{self, Files};
use continuation::Paper;
use elimination::notation::{decode, matrix_file};
use elimination::{Options, Problem};
use mpcore::{Budget, Error, Gaussian};
use roc_format::answer::Method;
use roc_format::{Failure, Result};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Where a problem is stated.
pub enum Source<'a> {
    /// The problem as text.
    Text(&'a str),
    /// The contents of a text file, in any encoding that the reader recognises.
    TextFile(&'a [u8]),
    /// The name and the contents of each matrix file of a pencil.
    Pencil(Vec<(&'a str, &'a [u8])>),
    /// An elimination artifact, which also fixes the variables and the centre.
    Elimination(&'a Path),
}

/// How a front end writes the names of options in messages.
#[derive(Clone, Copy)]
pub struct OptionNames {
    /// The option that names the variables.
    pub variables: &'static str,
    /// The option that sets parameters.
    pub parameters: &'static str,
    /// The option that skips text which is not understood.
    pub skip_remarks: &'static str,
    /// Translates the name that any other option has on the command line.
    pub other: fn(&str) -> String,
}

/// The options of one run, apart from the problem and the question.
pub struct Request {
    /// How the problem is read, and the centre. By default that is the centre that the problem states, or else 0.
    pub options: Options,
    /// The argument of [`Inquiry::with_branch`].
    pub branch: Option<String>,
    /// The artifacts that replace stages.
    pub files: Files,
    /// The method. [`Method::Certified`] leaves the pipeline's sweeper as it is.
    pub method: Method,
    /// The folder of the cache, or `None` for no cache.
    pub cache_dir: Option<PathBuf>,
    /// The size limit of the cache in MiB.
    pub cache_limit: u32,
    /// The budget, such as [`Request::budget`] makes.
    pub budget: Budget,
    /// If the budget runs out while the problem is read, reading gets this much more time, so that an answer
    /// can name it.
    pub reading_grace: Option<Duration>,
    /// How messages refer to options.
    pub names: OptionNames,
}

/// Parses the number that was given to an option.
pub fn number(option: &str, text: &str) -> Result<Gaussian> {
    text.parse().map_err(|error| Failure::Input(format!("in {option}: {error}")))
}

impl Request {
    /// A budget with these limits and the memory that is available. Its clock starts now.
    pub fn budget(max_bits: u32, timeout: Option<Duration>) -> Budget {
        let memory = available_bytes().unwrap_or(u64::MAX);
        let budget = Budget::default().with_max_bits(max_bits).with_max_bytes(memory);
        timeout.into_iter().fold(budget, Budget::with_timeout)
    }

    /// The cache.
    pub fn cache(&self) -> Cache {
        let cache = self.cache_dir.clone().map_or_else(Cache::disabled, Cache::new);
        cache.with_limit(u64::from(self.cache_limit) << 20)
    }

    /// Gives these stages the cache, the budget and the method.
    pub fn pipeline(&self, stages: Pipeline) -> Pipeline {
        let pipeline = stages.with_cache(self.cache()).with_budget(self.budget);
        match self.method {
            Method::Paper => pipeline.with_sweeper(Paper),
            Method::Local => pipeline.with_local_method(),
            _ => pipeline,
        }
    }

    /// Reads a problem without solving it.
    pub fn problem(&self, source: &Source) -> Result<Problem> {
        let problem = match source {
            Source::Text(text) => self.parse(text),
            Source::TextFile(bytes) => {
                let decoded = decode(bytes).map_err(Error::from)?;
                let problem = self.parse(&decoded.text);
                problem.map(|problem| decoded.note.into_iter().fold(problem, Problem::with_note))
            }
            Source::Pencil(files) => {
                let mut matrices = Vec::new();
                for &(name, bytes) in files {
                    let refusal = |error| Failure::of_file(name.as_ref(), error);
                    matrices.push((name, matrix_file(bytes).map_err(refusal)?));
                }
                Problem::pencil(&matrices, &self.options)
            }
            Source::Elimination(path) => {
                return Err(Failure::of_file(path, "it holds a curve, not a problem"));
            }
        };
        Ok(problem.map_err(|error| self.with_names(error))?)
    }

    /// An inquiry about a problem, on these stages.
    pub fn inquiry(&self, source: &Source, stages: Pipeline) -> Result<Inquiry> {
        let pipeline = self.pipeline(stages);
        let inquiry = if let Source::Elimination(path) = source {
            let mut elimination = supplied::elimination(path, &self.budget)?;
            elimination.is_exponential |= self.options.is_exponential;
            Inquiry::of_elimination(pipeline, elimination)
        } else {
            let problem = self.problem(source)?;
            let stated = self.options.centre.as_deref().or(problem.stated_centre());
            let at = stated.unwrap_or("0").to_owned();
            Inquiry::new(pipeline, problem, &at).map_err(|failure| match failure {
                Failure::Mathematics(error) => self.with_names(error).into(),
                Failure::Centre(error) => Failure::Centre(self.with_names(error)),
                other => other,
            })?
        };
        let inquiry = inquiry.with_option_names(self.names.other).with_files(self.files.clone());
        Ok(self.branch.iter().fold(inquiry, Inquiry::with_branch))
    }

    fn parse(&self, text: &str) -> mpcore::Result<Problem> {
        match (Problem::parse(text, &self.options, &self.budget), self.reading_grace) {
            (Err(Error::Undecided(..)), Some(grace)) => {
                Problem::parse(text, &self.options, &Budget::default().with_timeout(grace))
            }
            (outcome, _) => outcome,
        }
    }

    /// Makes the advice in a parse error use the front end's names for options.
    fn with_names(&self, error: Error) -> Error {
        let Error::Parse(error) = error else { return error };
        let OptionNames { variables, parameters, skip_remarks, .. } = self.names;
        error.with_option_names(variables, parameters).with_skip_option_name(skip_remarks).into()
    }
}
