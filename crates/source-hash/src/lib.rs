//! Hashes a crate's sources in its build script. A stage puts the hash in its cache key, so that a
//! result cached before the stage was edited is never reused.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// Sets two environment variables for the crate being built.
///
/// `SOURCE_HASH` is a hash of the Rust files in `src`, without the files and folders directly in `src`
/// that are named in `except`. `EXCLUDED_SOURCE_HASH` is a hash of those that are left out, for the
/// stages that do depend on them.
///
/// ```no_run
/// // In build.rs:
/// source_hash::export(&[])?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn export(except: &[&str]) -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    for (variable, is_excluded) in [("SOURCE_HASH", false), ("EXCLUDED_SOURCE_HASH", true)] {
        let hash = hash(Path::new("src"), &|name| except.contains(&name) == is_excluded)?;
        println!("cargo::rustc-env={variable}={hash:016x}");
    }
    Ok(())
}

/// Hashes the Rust files in those entries of `folder` whose names satisfy `is_included`.
fn hash(folder: &Path, is_included: &dyn Fn(&str) -> bool) -> io::Result<u64> {
    let mut entries: Vec<_> = fs::read_dir(folder)?.collect::<io::Result<_>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut hasher = DefaultHasher::new();
    for entry in entries {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        // Editors leave hidden files beside the sources, and some of those are dangling links.
        if name.starts_with('.') || !is_included(&name) {
            continue;
        }
        if path.is_dir() {
            hash(&path, &|_| true)?.hash(&mut hasher);
        } else if path.is_file() && name.ends_with(".rs") {
            fs::read(path)?.hash(&mut hasher);
        }
    }
    Ok(hasher.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_source_file_changes_exactly_one_of_the_two_hashes() {
        let folder = tempfile::tempdir().unwrap();
        let after_writing = |name: &str, text: &str| {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
            [false, true]
                .map(|side| hash(folder.path(), &|name| (name == "parse") == side).unwrap())
        };
        let first = after_writing("ball/mod.rs", "one");
        #[cfg(unix)]
        for lock in [".#lib.rs", "dangling.rs"] {
            std::os::unix::fs::symlink("nowhere", folder.path().join(lock)).unwrap();
        }
        for other in ["lib.rs~", ".lib.rs.swp"] {
            assert_eq!(after_writing(other, "words"), first, "{other}");
        }
        let second = after_writing("parse/error.rs", "words");
        assert!(second[0] == first[0] && second[1] != first[1]);
        let third = after_writing("ball/mod.rs", "two");
        assert!(third[0] != second[0] && third[1] == second[1]);
    }
}
