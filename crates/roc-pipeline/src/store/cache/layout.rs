//! Where the cache keeps its files, and which files are its own.
//!
//! An entry is `DIR/roc-cache-1/KIND/AB/AB….entry`, named by the 64 hexadecimal digits of its key.

use std::fs::{self, DirEntry};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::store::file::PARTIAL_PREFIX;

/// The one subdirectory in which the cache works.
pub(super) const ROOT: &str = "roc-cache-1";

const SUFFIX: &str = ".entry";

/// A file that the cache wrote.
pub(super) struct OwnFile {
    pub path: PathBuf,
    pub kind: String,
    /// Its [`footprint`].
    pub bytes: u64,
    pub used: SystemTime,
    /// Whether it is still being written, or its writer was killed.
    pub partial: bool,
}

/// The disk space of a file: whole blocks, so that the size limit also bounds the number of files.
pub(super) fn footprint(length: u64) -> u64 {
    length.max(1).next_multiple_of(4096)
}

pub(super) fn entry_path(root: &Path, kind: &str, key: &blake3::Hash) -> PathBuf {
    let kind = kind.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
    let hex = key.to_hex();
    root.join(kind).join(&hex[..2]).join(format!("{hex}{SUFFIX}"))
}

/// Every regular file with the place and name of an entry, whole or partial. Follows no link.
pub(super) fn own_files(root: &Path) -> io::Result<Vec<OwnFile>> {
    let mut files = Vec::new();
    for (kind, directory) in subdirectories(root)? {
        for (_, shard) in subdirectories(&directory)?.iter().filter(|(name, _)| is_hex(name, 2)) {
            for (name, item) in list(shard)? {
                let partial = name.starts_with(PARTIAL_PREFIX);
                let is_own =
                    partial || name.strip_suffix(SUFFIX).is_some_and(|key| is_hex(key, 64));
                // Another process may have removed the file since it was listed.
                if is_own
                    && let Ok(metadata) = item.metadata()
                    && metadata.is_file()
                {
                    let (bytes, used) = (footprint(metadata.len()), metadata.modified()?);
                    let (path, kind) = (item.path(), kind.clone());
                    files.push(OwnFile { path, kind, bytes, used, partial });
                }
            }
        }
    }
    Ok(files)
}

/// Removes a file, unless another process has already done so.
pub(super) fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|cause| if is_absent(&cause) { Ok(()) } else { Err(cause) })
}

pub(super) fn is_absent(cause: &io::Error) -> bool {
    matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn list(directory: &Path) -> io::Result<Vec<(String, DirEntry)>> {
    let named = |item: DirEntry| (item.file_name().to_string_lossy().into_owned(), item);
    match fs::read_dir(directory) {
        Err(cause) if is_absent(&cause) => Ok(Vec::new()),
        items => items?.map(|item| item.map(named)).collect(),
    }
}

fn subdirectories(directory: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    Ok(list(directory)?
        .into_iter()
        .filter(|(_, item)| item.file_type().is_ok_and(|kind| kind.is_dir()))
        .map(|(name, item)| (name, item.path()))
        .collect())
}

fn is_hex(name: &str, digits: usize) -> bool {
    name.len() == digits && name.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
}
