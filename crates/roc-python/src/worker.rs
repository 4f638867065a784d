//! Runs work on other threads without the GIL. Ctrl-C interrupts it, and a panic becomes an error.

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a signal may wait to be noticed.
const SIGNAL_PERIOD: Duration = Duration::from_millis(50);

/// A thread pool that serves one call at a time. In a shared pool, a short call could get stuck under a long one.
struct Worker {
    pool: ThreadPool,
    interrupt: &'static AtomicBool,
    /// The process that owns these threads. A forked child does not have them.
    process: u32,
}

/// The idle workers. The mutex is locked only while the GIL is held, so it is never locked during a fork.
static IDLE: Mutex<Vec<Worker>> = Mutex::new(Vec::new());

fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Worker>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Worker {
    fn take(py: Python<'_>) -> PyResult<Self> {
        let process = std::process::id();
        let mut idle = idle(py);
        // Dropping a pool would wake threads that a fork has left behind.
        idle.extract_if(.., |worker| worker.process != process).for_each(std::mem::forget);
        if let Some(worker) = idle.pop() {
            return Ok(worker);
        }
        let refusal = |cause| PyOSError::new_err(format!("cannot start the threads: {cause}"));
        let pool = ThreadPoolBuilder::new().build().map_err(refusal)?;
        Ok(Self { pool, interrupt: Box::leak(Box::default()), process })
    }
}

/// The result of `work`, or the message of its panic.
pub(crate) fn catching<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        format!(
            "a defect in roc: {}",
            text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic")
        )
    })
}

/// Waits for `work`. If a signal's handler raises, so does this at once, and the flag tells the work to end.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&'static AtomicBool) -> T + Send + 'static,
) -> PyResult<Result<T, String>> {
    let worker = Worker::take(py)?;
    let interrupt = worker.interrupt;
    let (sender, mut receiver) = channel();
    // After an interruption the receiver is gone, so a failure to send is ignored.
    worker.pool.spawn(move || drop(sender.send(catching(|| work(interrupt)))));
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(SIGNAL_PERIOD)) {
            Ok(outcome) => {
                idle(py).push(worker);
                return Ok(outcome);
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(Err("the work was lost".into())),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| interrupt.store(true, Ordering::Relaxed))?;
            }
        }
    }
}
