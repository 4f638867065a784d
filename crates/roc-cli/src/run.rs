//! One run of the `roc` command: its threads, its watchdog and its exit status.

use crate::args::Cli;
use crate::commands::dispatch;
use crate::logging;
use crate::reply::{FAILED, Reply, Shortfall, UNDECIDED, complain};
use roc_pipeline::Pipeline;
use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// More threads gain nothing, and each takes address space for its stack and its heap.
const MAX_THREADS_PER_CORE: usize = 4;
/// How far one step may run past the deadline.
const OVERRUN: Duration = Duration::from_secs(10);

static ANSWERED: AtomicBool = AtomicBool::new(false);

/// The size of the pool: what is wanted, else what rayon's own variable says, else one for each core.
fn thread_count(wanted: Option<u16>) -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let by_variable = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok().filter(|&n| n > 0);
    let wanted = wanted.map(|wanted| usize::from(wanted).min(MAX_THREADS_PER_CORE * cores));
    wanted.or_else(by_variable).unwrap_or(cores)
}

/// Starts the global pool, unless the calling program has set up its own, which then serves.
fn start_threads(wanted: Option<u16>) -> std::result::Result<(), rayon::ThreadPoolBuildError> {
    let count = thread_count(wanted);
    let mut pool = rayon::ThreadPoolBuilder::new().num_threads(count);
    // As a member this thread saves a start, a hand-over and a fresh heap: a tenth of a short run. It
    // is never the only one, or the pool would stand still for a program that goes on after the run.
    if count > 1 && rayon::current_thread_index().is_none() {
        pool = pool.use_current_thread();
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
        std::thread::sleep(timeout.saturating_add(OVERRUN));
        if !ANSWERED.load(Ordering::SeqCst) {
            complain("error: undecided within the time allowed: one step ran far past --timeout");
            std::process::exit(UNDECIDED.into());
        }
    });
}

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
        progress.finish();
        complain(&format!(
            "error: cannot start the threads: {cause}\n  help: --threads asks for fewer"
        ));
        return FAILED;
    }
    if !global.timeout.is_zero() {
        // Starting a thread takes a twentieth of a short run, so an idle one does it.
        let timeout = global.timeout;
        rayon::spawn(move || start_watchdog(timeout));
    }
    // On a thread of the pool, parallel work starts without a hand-over.
    let outcome = rayon::scope(|_| dispatch(&command, &global));
    ANSWERED.store(true, Ordering::SeqCst);
    progress.finish();
    let reply = outcome.unwrap_or_else(Reply::from);
    let Some(Shortfall { status, reason }) = reply.send() else { return 0 };
    complain(&format!("error: {reason}"));
    if status == UNDECIDED {
        complain("  help: --max-precision and --timeout allow more");
    }
    status
}
