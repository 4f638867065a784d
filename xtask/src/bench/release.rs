//! An earlier release, built from the git history, against which speed-ups are measured on the same
//! machine.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process;
use crate::workspace::{self, Metadata};

/// The name of the release in tables.
pub const NAME: &str = "release 0.3.0";

const COMMIT: &str = "a6d1e9bc4a95cebd36d84bf9a0be6a177c8b72d0";

/// The path of the release's `roc`, which is built once and then kept in the target directory.
/// Returns `None` if the history lacks the commit, as in a shallow clone or an unpacked archive.
pub fn roc() -> Result<Option<PathBuf>> {
    let directory = Metadata::read()?.target_directory.join(format!("roc-{}", &COMMIT[..7]));
    let target = directory.join("target");
    let binary = workspace::roc_in(&target);
    if binary.exists() {
        return Ok(Some(binary));
    }
    let git = |arguments: &[&str]| workspace::in_root("git", arguments);
    if process::capture(&mut git(&["cat-file", "-e", COMMIT])).is_err() {
        return Ok(None);
    }
    fs::create_dir_all(&directory)
        .with_context(|| format!("cannot create {}", directory.display()))?;
    let archive = directory.join("sources.tar");
    process::run(git(&["archive", COMMIT, "--output"]).arg(&archive))?;
    process::run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&directory))?;
    let build = ["build", "--release", "--locked", "--package", "roc-cli", "--bin", "roc"];
    process::run(workspace::cargo(&build).arg("--target-dir").arg(target).current_dir(directory))?;
    Ok(Some(binary))
}
