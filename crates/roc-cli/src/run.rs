//! One run of the `roc` command: its threads, its watchdog and its exit status.

use crate::args::Cli;
use crate::commands::dispatch;
use crate::logging;
use crate::reply::{FAILED, Reply, UNDECIDED, complain};
use roc_pipeline::Pipeline;
use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// More threads gain nothing, and each takes address space for its stack and its heap.
const MAX_THREADS_PER_CORE: usize = 4;
/// How long one step may run past the deadline before the watchdog ends the process.
const OVERRUN: Duration = Duration::from_secs(10);

static ANSWERED: AtomicBool = AtomicBool::new(false);

/// Starts the global pool, unless the calling program has already set one up.
fn start_threads(wanted: Option<u16>) -> std::result::Result<(), rayon::ThreadPoolBuildError> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // Zero leaves the number to rayon.
    let count = wanted.map_or(0, |wanted| usize::from(wanted).min(MAX_THREADS_PER_CORE * cores));
    match rayon::ThreadPoolBuilder::new().num_threads(count).build_global() {
        // An error has a source only if the operating system refused to start a thread.
        Err(error) if std::error::Error::source(&error).is_some() => Err(error),
        _ => Ok(()),
    }
}

/// Ends the process if one long operation on huge numbers keeps it from noticing its deadline.
fn start_watchdog(timeout: Duration) {
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(timeout.saturating_add(OVERRUN));
        if !ANSWERED.load(Ordering::SeqCst) {
            complain("error: undecided within the time allowed: one step ran far past --timeout");
            std::process::exit(UNDECIDED.into());
        }
    });
}

/// Runs the `roc` command on this process's arguments, and returns its exit status.
pub fn run_command_line() -> ExitCode {
    run_command_line_with(Pipeline::new)
}

/// Runs the `roc` command on your own pipeline, which `stages` builds.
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
    ExitCode::from(run(std::env::args_os(), stages))
}

/// Runs the `roc` command on these arguments, the first of which is its name, for a program that is started through
/// an interpreter. Like the command, it may end the process.
pub fn run_arguments(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    run(arguments, Pipeline::new)
}

fn run(
    arguments: impl IntoIterator<Item = OsString>,
    stages: impl Fn() -> Pipeline + Send + Sync + 'static,
) -> u8 {
    let Cli { command, mut global } = Cli::read(arguments);
    global.stages = Some(Box::new(stages));
    let progress = logging::start(global.verbose);
    if let Err(cause) = start_threads(global.threads) {
        progress.finish_and_clear();
        complain(&format!(
            "error: cannot start the threads: {cause}\n  help: --threads asks for fewer"
        ));
        return FAILED;
    }
    if !global.timeout.is_zero() {
        start_watchdog(global.timeout);
    }
    // The command runs inside the pool, so that each parallel step starts without waking another thread first.
    let outcome = rayon::scope(|_| dispatch(&command, &global));
    ANSWERED.store(true, Ordering::SeqCst);
    progress.finish_and_clear();
    let reply = outcome.unwrap_or_else(Reply::from);
    let Some((status, reason)) = reply.send() else { return 0 };
    complain(&format!("error: {reason}"));
    if status == UNDECIDED {
        complain("  help: --max-precision and --timeout allow more");
    }
    status
}
