//! Results kept on disk between runs.
//!
//! An entry is a binary artifact followed by its key. It appears by a rename, so a reader sees all
//! of it or none, and it is checked on every read, so it need not be flushed to the disk.

mod layout;
mod space;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use serde::{Serialize, Serializer};

use self::layout::OwnFile;
use super::file::{MAX_FILE, write_beside};
use super::{Artifact, Encoding, StoreError, decode, encode, payload, read_file};

/// A size-bounded directory of artifacts that any number of threads and processes may share.
///
/// The cache never makes a computation fail. A damaged entry is a miss and a warning; a directory
/// that is full or read-only is one warning. Only the cache's own files are ever removed.
#[derive(Clone, Debug)]
pub struct Cache {
    dir: Option<PathBuf>,
    limit: u64,
    warned: Arc<AtomicBool>,
}

/// What a [`Cache`] holds, or what was removed from it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CacheUsage {
    /// The directory, or `None` if the cache is disabled.
    #[serde(serialize_with = "as_text")]
    pub dir: Option<PathBuf>,
    /// The size limit in bytes.
    pub limit: u64,
    /// The number of entries of each kind.
    pub entries: BTreeMap<String, u64>,
    /// The disk space of each kind, in bytes, with every file rounded up to 4 KiB.
    pub bytes: BTreeMap<String, u64>,
}

impl Cache {
    /// A cache in `dir`, limited to 1 GiB. The directory is made when first written to.
    pub fn new(dir: impl Into<PathBuf>) -> Self {
        Self { dir: Some(dir.into()), ..Self::disabled() }
    }

    /// A cache that keeps nothing and touches no file.
    pub fn disabled() -> Self {
        Self { dir: None, limit: 1 << 30, warned: Arc::default() }
    }

    /// `roc` in `$XDG_CACHE_HOME`, or else in the platform's cache folder: `$HOME/Library/Caches` on
    /// macOS, `%LOCALAPPDATA%` on Windows and `$HOME/.cache` elsewhere. Only absolute paths count.
    pub fn default_dir() -> Option<PathBuf> {
        default_dir_given(std::env::consts::OS, |name| std::env::var_os(name))
    }

    /// Sets the size limit. When it is exceeded, the least recently used entries are removed until a fifth of
    /// it is free.
    #[must_use]
    pub fn with_limit(self, bytes: u64) -> Self {
        Self { limit: bytes, ..self }
    }

    /// What the cache holds.
    ///
    /// # Errors
    ///
    /// If the directory exists and cannot be listed.
    pub fn usage(&self) -> Result<CacheUsage, StoreError> {
        Ok(self.summarise(&self.files()?))
    }

    /// Removes every entry, and returns what was removed.
    ///
    /// # Errors
    ///
    /// If the directory cannot be listed or an entry cannot be removed.
    pub fn clear(&self) -> Result<CacheUsage, StoreError> {
        let files = self.files()?;
        for file in &files {
            layout::remove(&file.path).map_err(StoreError::writing(&file.path))?;
        }
        if let Some(root) = self.root() {
            // Without a tally, the next write counts the entries afresh.
            layout::remove(&root.join(space::TALLY)).map_err(StoreError::writing(&root))?;
        }
        Ok(self.summarise(&files))
    }

    /// Whether anything is kept, and so whether a key is worth computing.
    pub(crate) fn is_enabled(&self) -> bool {
        self.dir.is_some()
    }

    /// The artifact that was put under `key`, if it is there and intact.
    pub(crate) fn get<A: Artifact>(&self, key: &Key) -> Option<A> {
        let key = key.0?;
        let path = layout::entry_path(&self.root()?, A::KIND, &key);
        match read_entry(&path, &key) {
            Ok(artifact) => {
                // A read-only cache still works; its entries just look older.
                let _ = mark_used(&path);
                return Some(artifact);
            }
            Err(StoreError::Read { cause, .. }) if layout::is_absent(&cause) => {}
            Err(error @ StoreError::Read { .. }) => self.warn_once(&error),
            Err(_) => {
                tracing::warn!("the cache entry {} is damaged; computing it again", path.display())
            }
        }
        None
    }

    /// Keeps `artifact` under `key`, unless it alone is larger than the limit.
    pub(crate) fn put<A: Artifact>(&self, key: &Key, artifact: &A) {
        let (Some(root), Some(key)) = (self.root(), key.0) else { return };
        let stored = encode(artifact, Encoding::Binary).and_then(|mut bytes| {
            bytes.extend(key.as_bytes());
            let path = layout::entry_path(&root, A::KIND, &key);
            self.write_entry(&root, &path, &bytes).map_err(StoreError::writing(&root))
        });
        if let Err(error) = stored {
            self.warn_once(&error);
        }
    }

    fn write_entry(&self, root: &Path, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let size = layout::footprint(bytes.len() as u64);
        if size > self.limit.min(MAX_FILE) {
            tracing::debug!("a result of {size} bytes is too large for the cache");
            return Ok(());
        }
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        // The tally is raised first, so that a killed run leaves the tally too high and never too low.
        let tally = space::charge(root, size)?;
        match write_beside(path, bytes)?.persist(path) {
            // Another process cleared the cache meanwhile.
            Err(failed) if layout::is_absent(&failed.error) => return Ok(()),
            persisted => drop(persisted?),
        }
        if tally.is_none_or(|tally| tally > self.limit) {
            space::evict(root, self.limit, path)?;
        }
        Ok(())
    }

    fn warn_once(&self, error: &StoreError) {
        if !self.warned.swap(true, Ordering::Relaxed) {
            tracing::warn!("results are not being cached: {error}");
        }
    }

    fn root(&self) -> Option<PathBuf> {
        self.dir.as_ref().map(|dir| dir.join(layout::ROOT))
    }

    fn files(&self) -> Result<Vec<OwnFile>, StoreError> {
        let Some(root) = self.root() else { return Ok(Vec::new()) };
        layout::own_files(&root).map_err(StoreError::reading(&root))
    }

    fn summarise(&self, files: &[OwnFile]) -> CacheUsage {
        let (mut entries, mut bytes) = (BTreeMap::new(), BTreeMap::new());
        for file in files {
            *entries.entry(file.kind.clone()).or_default() += u64::from(!file.partial);
            *bytes.entry(file.kind.clone()).or_default() += file.bytes;
        }
        CacheUsage { dir: self.dir.clone(), limit: self.limit, entries, bytes }
    }
}

fn read_entry<A: Artifact>(path: &Path, key: &blake3::Hash) -> Result<A, StoreError> {
    decode(read_file(path)?.strip_suffix(key.as_bytes()).ok_or(StoreError::Altered)?)
}

fn mark_used(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.set_modified(SystemTime::now())
}

fn default_dir_given(os: &str, variable: impl Fn(&str) -> Option<OsString>) -> Option<PathBuf> {
    let absolute = |name| variable(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let in_home = |folder| absolute("HOME").map(|home| home.join(folder));
    let of_platform = match os {
        "macos" => in_home("Library/Caches"),
        "windows" => absolute("LOCALAPPDATA").or_else(|| in_home(".cache")),
        _ => in_home(".cache").or_else(|| absolute("LOCALAPPDATA")),
    };
    Some(absolute("XDG_CACHE_HOME").or(of_platform)?.join("roc"))
}

/// Serde refuses a path that is not UTF-8, which is no reason to withhold the figures.
fn as_text<S: Serializer>(dir: &Option<PathBuf>, serializer: S) -> Result<S::Ok, S::Error> {
    dir.as_ref().map(|dir| dir.to_string_lossy()).serialize(serializer)
}

/// The digest of everything on which a result depends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key(Option<blake3::Hash>);

impl Key {
    /// BLAKE3 of the binary encoding of `parts`.
    ///
    /// Parts that cannot be encoded give a key under which nothing is kept or found, since a digest
    /// of only some of them could collide with the key of another result.
    pub(crate) fn of(parts: &impl Serialize) -> Self {
        let mut hasher = blake3::Hasher::new();
        let written = payload::write(parts, &mut hasher);
        if let Err(error) = &written {
            tracing::warn!("a result will not be cached: {error}");
        }
        Self(written.ok().map(|()| hasher.finalize()))
    }
}
