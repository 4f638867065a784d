//! Bounded reads and atomic writes.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{StoreError, binary, json};

/// The largest artifact file, in bytes.
pub(super) const MAX_FILE: u64 = 1 << 30;

/// The largest file that does not start as an artifact, so that an endless device costs little.
const MAX_OTHER_FILE: u64 = 16 << 20;

/// The prefix of a file's name while it is being written.
pub(super) const PARTIAL_PREFIX: &str = ".roc-partial-";

/// The contents of a file, pipe or device: up to 1 GiB of an artifact, 16 MiB of anything else.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, StoreError> {
    let file = File::open(path).map_err(StoreError::reading(path))?;
    let stated = file.metadata().map_or(0, |metadata| metadata.len());
    read_within(file, stated, path, MAX_OTHER_FILE, MAX_FILE)
}

/// Reads a source whose `stated` size may be too low, as that of a pipe is.
fn read_within(
    mut source: impl Read,
    stated: u64,
    path: &Path,
    other_limit: u64,
    artifact_limit: u64,
) -> Result<Vec<u8>, StoreError> {
    let too_large = |limit| StoreError::TooLarge { path: path.to_owned(), limit };
    if stated > artifact_limit {
        return Err(too_large(artifact_limit));
    }
    let mut bytes = Vec::with_capacity(stated.min(other_limit) as usize);
    for limit in [other_limit, artifact_limit] {
        let mut allowed = source.by_ref().take(limit + 1 - bytes.len() as u64);
        allowed.read_to_end(&mut bytes).map_err(StoreError::reading(path))?;
        if bytes.len() as u64 <= limit {
            return Ok(bytes);
        }
        if !binary::recognises(&bytes) && !json::recognises(&bytes) {
            return Err(too_large(limit));
        }
    }
    Err(too_large(artifact_limit))
}

/// Writes `bytes` so that `path` holds either all of them or what it held before.
///
/// A replaced file keeps its permissions and the symbolic links to it. A pipe, a device or an open
/// descriptor such as `/dev/stdout` is written directly.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> Result<(), StoreError> {
    let write = || {
        let Some(target) = replaceable(path)? else {
            return File::options().append(true).open(path)?.write_all(bytes);
        };
        let partial = write_beside(&target, bytes)?;
        if let Ok(old) = fs::metadata(&target) {
            partial.as_file().set_permissions(old.permissions())?;
        }
        partial.as_file().sync_all()?;
        partial.persist(&target)?;
        Ok(())
    };
    write().map_err(StoreError::writing(path))
}

/// A temporary file that holds `bytes`, ready to be renamed to `target`.
pub(super) fn write_beside(target: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // Opened here, since a temporary file would otherwise be private to its owner.
    let mut partial = tempfile::Builder::new()
        .prefix(PARTIAL_PREFIX)
        .make_in(directory_of(target), |path| File::create_new(path))?;
    partial.as_file_mut().write_all(bytes)?;
    Ok(partial)
}

/// The regular or absent file to which `path` leads, or `None` if it leads to anything else.
fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let kind = match fs::symlink_metadata(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Some(path)),
            found => found?.file_type(),
        };
        let directory = fs::canonicalize(directory_of(&path))?;
        // A descriptor may lead to a regular file, which a rename would disconnect from the descriptor's holder.
        let is_descriptor = directory.starts_with("/proc") || directory.starts_with("/dev/fd");
        if is_descriptor || !kind.is_symlink() {
            return Ok((kind.is_file() && !is_descriptor).then_some(path));
        }
        path = directory.join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refused_at(result: Result<Vec<u8>, StoreError>) -> u64 {
        match result.map(|bytes| bytes.len()) {
            Err(StoreError::TooLarge { limit, .. }) => limit,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn endless_sources_are_cut_off() {
        let path = Path::new("pipe");
        assert_eq!(refused_at(read_within(io::repeat(0), 0, path, 10, 100)), 10);
        assert_eq!(refused_at(read_within(io::repeat(b'{'), 0, path, 10, 100)), 100);
        assert_eq!(read_within(io::repeat(b'{').take(100), 0, path, 10, 100).unwrap().len(), 100);
        #[cfg(unix)]
        assert_eq!(refused_at(read_file(Path::new("/dev/zero"))), MAX_OTHER_FILE);
    }

    #[test]
    fn a_huge_file_is_refused_by_its_size() {
        let file = NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_FILE + 1).unwrap();
        assert_eq!(refused_at(read_file(file.path())), MAX_FILE);
    }

    #[test]
    fn a_write_replaces_the_file_whole_and_leaves_nothing_else() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("out");
        write_atomic(&path, b"the old text").unwrap();
        let reader = File::open(&path).unwrap();
        write_atomic(&path, b"new").unwrap();
        assert_eq!(read_file(&path).unwrap(), b"new");
        assert_eq!(io::read_to_string(reader).unwrap(), "the old text");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }

    #[test]
    fn errors_name_the_file() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("absent").join("out");
        for error in [write_atomic(&path, b"").unwrap_err(), read_file(&path).unwrap_err()] {
            assert!(error.to_string().contains(path.to_str().unwrap()), "{error}");
        }
        assert!(matches!(write_atomic(dir.path(), b""), Err(StoreError::Write { .. })));
    }

    #[cfg(unix)]
    #[test]
    fn permissions_are_ordinary_and_links_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let dir = tempfile::tempdir().unwrap();
        let [plain, atomic, link] = ["plain", "atomic", "link"].map(|name| dir.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        fs::write(&plain, b"").unwrap();
        write_atomic(&atomic, b"").unwrap();
        assert_eq!(mode(&atomic), mode(&plain));

        fs::set_permissions(&atomic, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("atomic", &link).unwrap();
        write_atomic(&link, b"through").unwrap();
        assert!(link.is_symlink());
        assert_eq!((fs::read(&atomic).unwrap(), mode(&atomic)), (b"through".to_vec(), 0o640));
    }

    #[cfg(unix)]
    #[test]
    fn descriptors_are_written_directly() {
        use std::os::fd::AsRawFd;
        let (reader, writer) = io::pipe().unwrap();
        write_atomic(Path::new(&format!("/dev/fd/{}", writer.as_raw_fd())), b"piped").unwrap();
        drop(writer);
        assert_eq!(
            read_file(Path::new(&format!("/dev/fd/{}", reader.as_raw_fd()))).unwrap(),
            b"piped"
        );

        // As `/dev/stdout` is when the shell sends it to a file.
        let dir = tempfile::tempdir().unwrap();
        let [log, stdout] = ["log", "stdout"].map(|name| dir.path().join(name));
        let mut file = File::create(&log).unwrap();
        file.write_all(b"first ").unwrap();
        std::os::unix::fs::symlink(format!("/dev/fd/{}", file.as_raw_fd()), &stdout).unwrap();
        write_atomic(&stdout, b"second").unwrap();
        assert_eq!(fs::read(&log).unwrap(), b"first second");
    }
}
