//! The `roc` command: all input, output and display.

mod args;
mod asymptotics;
mod check;
mod diagnostics;
mod eval;
mod foreign;
mod housekeeping;
mod inquiry;
mod logging;
mod monodromy;
mod notation;
mod plot;
mod points;
mod radius;
mod select;
mod series;
mod stage;
mod text;
mod verify;

use crate::Pipeline;
use crate::store::StoreError;
use args::{Cli, Command, Global};
use inquiry::Inquiry;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

const UNDECIDED: u8 = 3;
/// More threads gain nothing, and each takes address space for its stack and its heap.
const MAX_THREADS_PER_CORE: usize = 4;

/// Why a command gave no answer.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Mathematics(#[from] mpcore::Error),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("{0}")]
    Input(String),
    #[error("undecided: {0}")]
    Undecided(String),
}

type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    fn status(&self) -> u8 {
        use mpcore::Error::{Invalid, Limit, Parse, Undecided};
        match self {
            Self::Mathematics(Undecided(..)) | Self::Undecided(_) => UNDECIDED,
            Self::Mathematics(Parse(_) | Invalid(_) | Limit(_)) | Self::Input(_) => 2,
            Self::Mathematics(_)
            | Self::Store(StoreError::Write { .. } | StoreError::Unencodable(_)) => 1,
            Self::Store(_) => 2,
        }
    }
}

/// What a command prints, and how it ends.
#[derive(Default)]
struct Answer {
    output: String,
    /// An exit status other than 0, and the line for standard error that explains it.
    shortfall: Option<(u8, String)>,
}

impl From<String> for Answer {
    fn from(output: String) -> Self {
        Self { output, shortfall: None }
    }
}

impl From<serde_json::Value> for Answer {
    fn from(document: serde_json::Value) -> Self {
        format!("{document:#}\n").into()
    }
}

fn dispatch(command: &Command, global: &Global) -> Result<Answer> {
    let inquiry = |question| Inquiry::open(question, global);
    match command {
        Command::Radius(args) => radius::run(&inquiry(&args.question)?, args),
        Command::Verify { file } => verify::run(file, global),
        Command::Series(args) => series::run(&inquiry(&args.question)?, args),
        Command::Singularities(question) => points::run(&inquiry(question)?),
        Command::Eval(args) => eval::run(&inquiry(&args.question)?, args),
        Command::Asymptotics(args) => asymptotics::run(&inquiry(&args.question)?, args),
        Command::Monodromy(question) => monodromy::run(&inquiry(question)?),
        Command::Check(args) => check::run(&inquiry(&args.question)?, args),
        Command::Plot(args) => plot::plot(&inquiry(&args.question)?, args),
        Command::Report(args) => plot::report(&inquiry(&args.question)?, args),
        Command::Stage(stage) => stage::run(stage, global),
        Command::Show { file, output } => stage::show(file, output, global),
        Command::Cache { action } => housekeeping::cache(*action, global),
        Command::Completions { shell } => Ok(housekeeping::completions(*shell)),
    }
}

/// Writes a line to standard error, which may be closed.
fn complain(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Starts the global pool, unless the calling program has set up its own, which then serves.
fn start_threads(wanted: Option<u16>) -> std::result::Result<(), rayon::ThreadPoolBuildError> {
    let mut pool = rayon::ThreadPoolBuilder::new();
    if let Some(wanted) = wanted {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        pool = pool.num_threads(usize::from(wanted).min(MAX_THREADS_PER_CORE * cores));
    }
    match pool.build_global() {
        // Only the system's refusal has a source.
        Err(error) if std::error::Error::source(&error).is_some() => Err(error),
        _ => Ok(()),
    }
}

/// Ends the process if one long operation on huge numbers keeps it from noticing its deadline.
fn start_watchdog(timeout: Duration) {
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(timeout.saturating_add(Duration::from_secs(10)));
        if !ANSWERED.load(std::sync::atomic::Ordering::SeqCst) {
            complain("error: undecided within the time allowed: one step ran far past --timeout");
            std::process::exit(UNDECIDED.into());
        }
    });
}

static ANSWERED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

/// Runs the `roc` command on this process' arguments, and returns its exit status.
pub fn run_command_line() -> ExitCode {
    run_command_line_with(Pipeline::new)
}

/// Runs the `roc` command on a pipeline of your own, which `stages` makes.
///
/// The cache and the budget are set from the command line. `--method paper` and `--certificate` each
/// name a built-in sweep, which then replaces yours. `eval`, `monodromy` and `stage branch-ode` follow
/// their paths with the built-in tracker.
///
/// ```no_run
/// use roc_cli::{Pipeline, continuation::Paper};
///
/// fn main() -> std::process::ExitCode {
///     roc_cli::run_command_line_with(|| Pipeline::new().with_sweeper(Paper))
/// }
/// ```
pub fn run_command_line_with(stages: impl Fn() -> Pipeline + Send + Sync + 'static) -> ExitCode {
    let Cli { command, mut global } = Cli::read();
    global.stages = Some(Box::new(stages));
    let progress = logging::start(global.verbose);
    if let Err(cause) = start_threads(global.threads) {
        progress.finish();
        complain(&format!(
            "error: cannot start the threads: {cause}\n  help: --threads asks for fewer"
        ));
        return ExitCode::FAILURE;
    }
    if !global.timeout.is_zero() {
        start_watchdog(global.timeout);
    }
    // On a thread of the pool, parallel work starts without a hand-over.
    let outcome = rayon::scope(|_| dispatch(&command, &global));
    ANSWERED.store(true, std::sync::atomic::Ordering::SeqCst);
    progress.finish();
    let Answer { output, mut shortfall } = match outcome {
        Ok(answer) => answer,
        Err(Failure::Store(StoreError::Write { cause, .. }))
            if cause.kind() == io::ErrorKind::BrokenPipe =>
        {
            Answer::default()
        }
        Err(failure) => Answer {
            output: String::new(),
            shortfall: Some((failure.status(), failure.to_string())),
        },
    };
    match io::stdout().write_all(output.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            shortfall = Some((1, format!("cannot write the answer: {error}")))
        }
        _ => {}
    }
    let Some((status, reason)) = shortfall else { return ExitCode::SUCCESS };
    complain(&format!("error: {reason}"));
    if status == UNDECIDED {
        complain("  help: --max-precision and --timeout allow more");
    }
    ExitCode::from(status)
}
