//! The errors of a computation, and the budget that limits its precision, time and memory.

use notation::ParseError;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The result of a computation that may be refused or left undecided.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a curve or a number.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// The request is invalid as it stands.
    #[error("{0}")]
    Invalid(String),
    /// The request exceeds a documented limit.
    #[error("{0}")]
    Limit(String),
    /// The [`Budget`] ran out. The text names what stayed undecided.
    #[error("undecided within the {1}: {0}")]
    Undecided(String, Cause),
    /// Two computations that must agree did not: a defect in a stage or in an artifact.
    #[error("consistency check failed: {0}")]
    Inconsistent(String),
}

/// The part of a [`Budget`] that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// More bits were needed.
    #[error("precision allowed")]
    Precision,
    /// The deadline passed.
    #[error("time allowed")]
    Time,
}

/// The limits on the precision, time and memory that a computation may use before it answers "undecided".
///
/// ```
/// use mpcore::Budget;
/// let budget = Budget::default().with_max_bits(200);
/// assert_eq!(budget.raise(128, "a sign").unwrap(), 200);
/// assert!(budget.raise(200, "a sign").is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    max_bits: u32,
    deadline: Option<Instant>,
    interrupt: Option<&'static AtomicBool>,
    max_bytes: u64,
    /// How many pieces of work share those bytes.
    shares: usize,
}

/// 2^20 bits, no deadline and any memory.
impl Default for Budget {
    fn default() -> Self {
        Self { max_bits: 1 << 20, deadline: None, interrupt: None, max_bytes: u64::MAX, shares: 1 }
    }
}

impl Budget {
    /// Caps the working precision, at no less than a double's 53 bits and no more than 2^26.
    pub fn with_max_bits(self, bits: u32) -> Self {
        Self { max_bits: bits.clamp(53, 1 << 26), ..self }
    }

    /// Sets the deadline to `timeout` from now.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// Sets a flag through which another thread can cancel the work. Setting the flag acts like reaching the
    /// deadline.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering};
    /// static STOP: AtomicBool = AtomicBool::new(false);
    /// let budget = mpcore::Budget::default().with_interrupt(&STOP);
    /// assert!(budget.check("a sign").is_ok());
    /// STOP.store(true, Ordering::Relaxed);
    /// assert!(budget.check("a sign").is_err());
    /// ```
    pub fn with_interrupt(self, flag: &'static AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// The budget for a first attempt, which leaves half of the remaining time for later work.
    pub fn with_half_the_time(self) -> Self {
        let halfway = |end: Instant| end - end.saturating_duration_since(Instant::now()) / 2;
        Self { deadline: self.deadline.map(halfway), ..self }
    }

    /// Sets the memory limit. It applies to work that can estimate its size in advance.
    pub fn with_max_bytes(self, max_bytes: u64) -> Self {
        Self { max_bytes, ..self }
    }

    /// The budget of one among `count` pieces of work whose results are all kept.
    pub fn shared_by(self, count: usize) -> Self {
        Self { shares: self.shares.saturating_mul(count.max(1)), ..self }
    }

    /// Returns an error that names `what`, unless there is enough memory. The work needs about `working` bytes
    /// while it runs, possibly on every thread at once, and `kept` bytes for its result.
    pub fn check_memory(&self, working: f64, kept: f64, what: &str) -> Result<()> {
        let running = self.shares.min(rayon::current_num_threads());
        let needed = running as f64 * working.max(kept) + (self.shares - running) as f64 * kept;
        if needed <= self.max_bytes as f64 {
            return Ok(());
        }
        let [needed, free] = [needed, self.max_bytes as f64].map(|bytes| bytes / 1e6);
        Err(Error::Limit(format!(
            "{what} would take about {needed:.0} MB of memory, past the limit of {free:.0} MB"
        )))
    }

    /// The cap on the working precision.
    pub fn max_bits(&self) -> u32 {
        self.max_bits
    }

    /// Fails, naming `what`, once the deadline has passed.
    pub fn check(&self, what: &str) -> Result<()> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late || self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Undecided(what.into(), Cause::Time));
        }
        Ok(())
    }

    /// The precision to try after `bits` did not settle `what`: twice as much, within the cap.
    pub fn raise(&self, bits: u32, what: &str) -> Result<u32> {
        self.check(what)?;
        if bits >= self.max_bits {
            return Err(Error::Undecided(what.into(), Cause::Precision));
        }
        Ok(bits.max(32).saturating_mul(2).min(self.max_bits))
    }

    /// Calls `attempt` at increasing precision, starting from `bits`, until it returns an answer.
    #[doc(alias = "adaptive precision")]
    pub fn climb<T>(
        &self,
        bits: u32,
        what: &str,
        mut attempt: impl FnMut(u32) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut bits = bits.min(self.max_bits);
        loop {
            if let Some(answer) = attempt(bits)? {
                return Ok(answer);
            }
            bits = self.raise(bits, what)?;
        }
    }
}
