//! What a command prints, and how it ends.

use crate::output::{Output, inert};
use roc_pipeline::Failure;
use serde::Serialize;
use std::io::{self, Write};

/// The exit status of any failure that has no status of its own.
pub(crate) const FAILED: u8 = 1;
pub(crate) const BAD_INPUT: u8 = 2;
pub(crate) const UNDECIDED: u8 = 3;

type Writer = Box<dyn FnOnce(&mut Output) -> io::Result<()> + Send>;

/// An exit status other than 0, and the line for standard error that explains it.
type Shortfall = (u8, String);

#[derive(Default)]
pub(crate) struct Reply {
    output: Option<Writer>,
    shortfall: Option<Shortfall>,
}

impl Reply {
    /// Output that is produced as it is written, and so is never held in memory in full.
    pub fn stream(write: impl FnOnce(&mut Output) -> io::Result<()> + Send + 'static) -> Self {
        Self { output: Some(Box::new(write)), shortfall: None }
    }

    pub fn text(text: String) -> Self {
        Self::stream(move |output| output.write_all(text.as_bytes()))
    }

    pub fn json(document: impl Serialize + Send + 'static) -> Self {
        Self::stream(move |output| {
            serde_json::to_writer_pretty(&mut *output, &document)?;
            writeln!(output)
        })
    }

    /// Sets the exit status to `status` if `reason` is given.
    pub fn falling_short(self, status: u8, reason: Option<String>) -> Self {
        Self { shortfall: reason.map(|reason| (status, reason)), ..self }
    }

    /// Writes to standard output. A closed pipe does not count as a failure.
    pub fn send(self) -> Option<Shortfall> {
        let Some(write) = self.output else { return self.shortfall };
        let mut output = Output::open();
        match write(&mut output).and_then(|()| output.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Some((FAILED, format!("cannot write the answer: {error}")))
            }
            _ => self.shortfall,
        }
    }
}

impl From<Failure> for Reply {
    fn from(failure: Failure) -> Self {
        use roc_pipeline::store::StoreError::Write;
        let status = match &failure {
            Failure::Store(Write { cause, .. }) if cause.kind() == io::ErrorKind::BrokenPipe => {
                return Self::default();
            }
            failure if failure.is_undecided() => UNDECIDED,
            failure if failure.is_bad_input() => BAD_INPUT,
            _ => FAILED,
        };
        Self::default().falling_short(status, Some(failure.to_string()))
    }
}

/// Writes a line to standard error, which may be closed.
pub(crate) fn complain(line: &str) {
    let _ = writeln!(io::stderr(), "{}", inert(line));
}
