//! Keeps the cache within its limit without listing it on every write.
//!
//! A small file holds a running tally of the space used. Only when that passes the limit does one
//! process list the entries, remove the least recently used down to four fifths of the limit and
//! correct the tally. So the amortised cost of a write does not grow with the number of entries.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::time::Duration;

use super::layout::{self, OwnFile};

pub(super) const TALLY: &str = "tally";
const EVICTION_LOCK: &str = "eviction-lock";

/// The age after which a partial file is assumed to have been abandoned.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// Adds `bytes` to the tally and returns it, or `None` if it is absent or damaged.
pub(super) fn charge(root: &Path, bytes: u64) -> io::Result<Option<u64>> {
    update_tally(root, |tally| tally.map(|tally| tally.saturating_add(bytes)))
}

/// Counts the entries and, if they exceed `limit`, removes the oldest other than `newest`.
pub(super) fn evict(root: &Path, limit: u64, newest: &Path) -> io::Result<()> {
    let lock = open(&root.join(EVICTION_LOCK))?;
    if is_held_elsewhere(&lock) {
        return Ok(());
    }
    // A tally that is lost restarts at the limit, so that it stays too high if this run is killed.
    let before = update_tally(root, |tally| tally.or(Some(limit)))?.unwrap_or(limit);
    let mut files = layout::own_files(root)?;
    files.sort_unstable_by_key(|file| file.used);
    let mut total: u64 = files.iter().map(|file| file.bytes).sum();
    // Space is freed even if the tally was merely too high; otherwise a nearly full cache would be listed every time.
    let goal = if before > limit || total > limit { limit - limit / 5 } else { limit };
    for file in &files {
        if is_abandoned(file) {
            tracing::warn!("removing {}, left by an interrupted run", file.path.display());
        } else if total <= goal || file.partial || file.path == newest {
            continue;
        }
        layout::remove(&file.path)?;
        total -= file.bytes;
    }
    let charged_since = |tally: Option<u64>| tally.map_or(0, |now| now.saturating_sub(before));
    update_tally(root, |tally| Some(total.saturating_add(charged_since(tally)))).map(drop)
}

fn is_abandoned(file: &OwnFile) -> bool {
    file.partial && file.used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
}

/// Applies `change` to the tally, which is stored beside its complement so that damage shows.
fn update_tally(
    root: &Path,
    change: impl FnOnce(Option<u64>) -> Option<u64>,
) -> io::Result<Option<u64>> {
    let mut file = open(&root.join(TALLY))?;
    // A suspended process must not stall the others, and the next eviction corrects a lost update.
    for _ in 0..1000 {
        if !is_held_elsewhere(&file) {
            break;
        }
        std::thread::sleep(Duration::from_micros(100));
    }
    let mut stored = [[0; 8]; 2];
    let complete = file.read_exact(stored.as_flattened_mut()).is_ok();
    let [tally, complement] = stored.map(u64::from_le_bytes);
    let changed = change((complete && tally == !complement).then_some(tally));
    if let Some(tally) = changed {
        file.rewind()?;
        file.write_all([tally, !tally].map(u64::to_le_bytes).as_flattened())?;
    }
    Ok(changed)
}

fn open(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Tries to lock `file` until it is closed. A file system without locks counts as granting them.
fn is_held_elsewhere(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}
