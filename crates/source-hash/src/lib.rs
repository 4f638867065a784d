//! For build scripts: a hash of a crate's sources, so that a cached result is never taken for that
//! of an edited stage.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// Sets `SOURCE_HASH` for the crate being built, to a hash of the Rust files in its `src`. The files
/// and folders named in `except`, on which no cached result depends, are left out.
///
/// ```no_run
/// // In build.rs:
/// source_hash::export(&[])?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn export(except: &[&str]) -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-env=SOURCE_HASH={:016x}", hash(Path::new("src"), except)?);
    Ok(())
}

fn hash(folder: &Path, except: &[&str]) -> io::Result<u64> {
    let mut entries: Vec<_> = fs::read_dir(folder)?.collect::<io::Result<_>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut hasher = DefaultHasher::new();
    for entry in entries {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        // Editors leave hidden files beside the sources, some of them links that lead nowhere.
        if name.starts_with('.') || except.contains(&name.as_str()) {
            continue;
        }
        if path.is_dir() {
            hash(&path, &[])?.hash(&mut hasher);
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
    fn only_the_sources_that_matter_change_the_hash() {
        let folder = tempfile::tempdir().unwrap();
        let after_writing = |name: &str, text: &str| {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
            hash(folder.path(), &["parse"]).unwrap()
        };
        let first = after_writing("ball/mod.rs", "one");
        #[cfg(unix)]
        for lock in [".#lib.rs", "dangling.rs"] {
            std::os::unix::fs::symlink("nowhere", folder.path().join(lock)).unwrap();
        }
        for other in ["parse/error.rs", "lib.rs~", ".lib.rs.swp"] {
            assert_eq!(after_writing(other, "words"), first, "{other}");
        }
        assert_ne!(after_writing("ball/mod.rs", "two"), first);
    }
}
