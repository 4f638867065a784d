//! Turns the command line's options into a [`Request`], and opens the files that state a problem.

use crate::args::{CurveArgs, Global, Question};
use crate::reply::Reply;
use elimination::Options;
use mpcore::{Budget, limits};
use notation::MAX_MATRIX_BYTES;
use roc_pipeline::request::{OptionNames, Request, Source};
use roc_pipeline::store::Cache;
use roc_pipeline::{Failure, Inquiry, Method, Pipeline, Result, Subject};
use serde::Serialize;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// However short the timeout is, this much time is allowed for reading a curve, so that the answer can name it.
const READING_GRACE: Duration = Duration::from_secs(2);

const FLAGS: OptionNames = OptionNames {
    variables: "--vars",
    parameters: "--set",
    skip_remarks: "--skip-remarks",
    other: |name| format!("--{name}"),
};

impl Global {
    pub fn budget(&self) -> Budget {
        Request::budget(self.max_precision, Some(self.timeout).filter(|time| !time.is_zero()))
    }

    /// The cache's folder, even if `--no-cache` is given.
    pub fn cache_folder(&self) -> Option<PathBuf> {
        self.cache_dir.clone().or_else(Cache::default_dir)
    }

    /// A request with the general options.
    pub fn request(&self, method: Method) -> Request {
        Request {
            options: Options::default(),
            branch: None,
            files: Default::default(),
            method,
            cache_dir: self.cache_folder().filter(|_| !self.no_cache),
            cache_limit: self.cache_limit,
            budget: self.budget(),
            reading_grace: Some(READING_GRACE),
            names: FLAGS,
        }
    }

    /// The stages that the calling program has chosen, or else the built-in ones.
    pub fn stages(&self) -> Pipeline {
        self.stages.as_ref().map_or_else(Pipeline::new, |make| make())
    }

    pub fn digits_or(&self, default: u32) -> u32 {
        self.digits.unwrap_or(default)
    }

    /// The subject, with the notes of the answers so far.
    pub fn subject(&self, inquiry: &Inquiry) -> Subject {
        self.digits.into_iter().fold(inquiry.subject(), Subject::with_digits)
    }

    /// An answer as JSON, or else the heading followed by what `text` writes.
    pub fn reply<A: Serialize + Send + 'static>(
        &self,
        inquiry: &Inquiry,
        answer: A,
        text: impl FnOnce(&Subject, &A) -> String,
    ) -> Reply {
        let subject = self.subject(inquiry);
        if self.json {
            Reply::json(subject.document(answer))
        } else {
            Reply::text(subject.heading() + &text(&subject, &answer))
        }
    }
}

/// Reads at most `limit` + 1 bytes of a file, so that the parser can see that it is too long.
fn read(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), limit as u64 + 1);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| Failure::Input(format!("cannot read {}: {error}", path.display())))?;
    Ok(bytes)
}

fn is_like_an_option(text: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_lowercase() || c == '-');
    text.strip_prefix("--").is_some_and(is_name)
}

impl Question {
    pub fn open(&self, global: &Global) -> Result<Inquiry> {
        let mut request = Request { branch: self.branch.clone(), ..global.request(self.method) };
        request.files.singularities.clone_from(&self.singularities);
        request.files.basis.clone_from(&self.basis);
        request.files.radii.clone_from(&self.radii);
        self.curve.open(request, global)
    }
}

impl CurveArgs {
    pub fn open(&self, request: Request, global: &Global) -> Result<Inquiry> {
        let request = Request { options: self.options()?, ..request };
        let open = |source: Source| {
            request.inquiry(&source, global.stages()).map_err(|failure| self.explained(failure))
        };
        match (&self.curve, &self.file, &self.elimination) {
            (Some(flag), ..) if is_like_an_option(flag) => {
                Err(Failure::Input(format!("there is no option {flag}; see --help")))
            }
            (Some(text), ..) => open(Source::Text(text)),
            (_, Some(path), _) => open(Source::TextFile(&read(path, limits::MAX_INPUT_BYTES)?)),
            (.., Some(path)) => open(Source::Elimination(path)),
            _ => {
                let file = |path: &PathBuf| {
                    Ok((path.display().to_string(), read(path, MAX_MATRIX_BYTES)?))
                };
                let files: Vec<_> = self.pencil.iter().map(file).collect::<Result<_>>()?;
                open(Source::Pencil(
                    files.iter().map(|(name, bytes)| (&**name, &**bytes)).collect(),
                ))
            }
        }
    }

    fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        if let Some(vars) = &self.vars {
            let usage = "--vars takes two names, the independent one first: --vars z,w";
            let (z, w) = vars.split_once(',').ok_or(Failure::Input(usage.into()))?;
            options.variables = Some((z.trim().into(), w.trim().into()));
        }
        for setting in &self.set {
            let usage = "--set takes a name and a value: --set a=2";
            let (name, value) = setting.split_once('=').ok_or(Failure::Input(usage.into()))?;
            options.parameters.push((name.trim().into(), value.into()));
        }
        options.centre.clone_from(&self.at);
        options.skip_remarks = self.skip_remarks;
        options.is_exponential = self.egf;
        Ok(options)
    }

    /// Says where a bad centre was given, and suggests `-f` if the problem's text is the name of a file.
    fn explained(&self, failure: Failure) -> Failure {
        let is_file_name = self.curve.as_ref().is_some_and(|text| Path::new(text).is_file());
        Failure::Input(match failure {
            Failure::Centre(error) if self.at.is_some() => format!("in --at: {error}"),
            Failure::Centre(error) => format!("in the problem's centre: {error}"),
            _ if is_file_name && failure.is_bad_input() => {
                format!("{failure}\n  help: to read the file of that name, put -f before it")
            }
            other => return other,
        })
    }
}
