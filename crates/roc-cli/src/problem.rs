//! From the options and files that state a problem to an inquiry about it.

use crate::args::CurveArgs;
use elimination::{Options, Problem};
use mpcore::{Budget, Error, limits};
use notation::{MAX_MATRIX_BYTES, decode, matrix_file};
use roc_pipeline::{Failure, Inquiry, Pipeline, Result, supplied};
use std::io::Read;
use std::path::Path;
use std::time::Duration;

/// However short the timeout, a curve has this long to be read, so that the answer can name it.
const GRACE: Duration = Duration::from_secs(2);

/// The bytes of a file, up to one more than `most`.
fn read(path: &Path, most: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = most as u64 + 1;
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| Failure::Input(format!("cannot read {}: {error}", path.display())))?;
    Ok(bytes)
}

fn is_like_an_option(text: &str) -> bool {
    text.strip_prefix("--")
        .is_some_and(|name| name.chars().all(|c| c.is_ascii_lowercase() || c == '-'))
}

/// The same refusal, with our flags in its advice.
fn with_flags(error: Error) -> Error {
    match error {
        Error::Parse(error) => error
            .with_option_names("--vars", "--set")
            .with_skip_option_name("--skip-remarks")
            .into(),
        other => other,
    }
}

impl CurveArgs {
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

    fn parse(&self, text: &str, budget: &Budget) -> Result<Problem> {
        let options = self.options()?;
        let parse = |budget: &Budget| Problem::parse(text, &options, budget).map_err(with_flags);
        match parse(budget) {
            Err(Error::Undecided(..)) => Ok(parse(&Budget::default().with_timeout(GRACE))?),
            Err(error) if self.file.is_none() && Path::new(text).is_file() => Err(Failure::Input(
                format!("{error}\n  help: to read the file of that name, put -f before it"),
            )),
            result => Ok(result?),
        }
    }

    fn read_pencil(&self) -> Result<Problem> {
        let names: Vec<String> =
            self.pencil.iter().map(|path| path.display().to_string()).collect();
        let mut files = Vec::new();
        for (path, name) in self.pencil.iter().zip(&names) {
            let matrix = matrix_file(&read(path, MAX_MATRIX_BYTES)?);
            files.push((&**name, matrix.map_err(|error| Failure::of_file(path, error))?));
        }
        Ok(Problem::pencil(&files, &self.options()?).map_err(with_flags)?)
    }

    fn problem(&self, budget: &Budget) -> Result<Problem> {
        match (&self.curve, &self.file) {
            (Some(flag), _) if is_like_an_option(flag) => {
                Err(Failure::Input(format!("there is no option {flag}; see --help")))
            }
            (Some(text), _) => self.parse(text, budget),
            (None, Some(path)) => {
                let decoded = decode(&read(path, limits::MAX_INPUT_BYTES)?).map_err(Error::from)?;
                Ok(decoded
                    .note
                    .into_iter()
                    .fold(self.parse(&decoded.text, budget)?, Problem::with_note))
            }
            (None, None) => self.read_pencil(),
        }
    }

    pub fn open(&self, pipeline: Pipeline) -> Result<Inquiry> {
        let inquiry = match &self.elimination {
            Some(path) => {
                let mut supplied = supplied::elimination(path, pipeline.budget())?;
                supplied.is_exponential |= self.egf;
                Ok(Inquiry::of_elimination(pipeline, supplied))
            }
            None => self.problem(pipeline.budget()).and_then(|problem| {
                let at = self.at.as_deref().or(problem.stated_centre()).unwrap_or("0").to_owned();
                Inquiry::new(pipeline, problem, &at)
            }),
        };
        match inquiry {
            Err(Failure::Centre(error)) => {
                let place = if self.at.is_some() { "--at" } else { "the problem's centre" };
                Err(Failure::Input(format!("in {place}: {}", with_flags(error))))
            }
            Err(Failure::Mathematics(error)) => Err(with_flags(error).into()),
            inquiry => Ok(inquiry?.with_option_names(|name| format!("--{name}"))),
        }
    }
}
