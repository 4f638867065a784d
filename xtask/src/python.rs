//! The project's Python: an environment with what it needs, and its lints.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::{self, Metadata};
use crate::{process, setup};

/// The folders that hold Python.
const SOURCES: [&str; 2] = ["crates", "xtask"];

/// An interpreter with the packages of `xtask/requirements.txt`, set up in the target directory.
pub fn environment() -> Result<PathBuf> {
    setup::require(&[setup::PYTHON])?;
    let folder = Metadata::read()?.target_directory.join("python");
    let python = folder.join(if cfg!(windows) { "Scripts" } else { "bin" }).join("python");
    let requirements = workspace::root().join("xtask").join("requirements.txt");
    let wanted = fs::read(&requirements).context("cannot read xtask/requirements.txt")?;
    let record = folder.join("requirements.txt");
    let runs = || process::capture(Command::new(&python).args(["-c", "import flint"])).is_ok();
    if fs::read(&record).is_ok_and(|installed| installed == wanted) && runs() {
        return Ok(python);
    }
    let create =
        || process::run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&folder));
    if create().is_err() {
        // Debian packages the venv module apart from the interpreter.
        setup::install(&[setup::PYTHON])?;
        create()?;
    }
    process::run(
        Command::new(&python).args(["-m", "pip", "install", "--quiet", "-r"]).arg(&requirements),
    )?;
    fs::write(&record, wanted).with_context(|| format!("cannot write {}", record.display()))?;
    Ok(python)
}

/// Runs ruff and mypy on all of it.
pub fn lint(python: &Path) -> Result<()> {
    let caches = Metadata::read()?.target_directory.join("python");
    for tool in [&["ruff", "check"][..], &["ruff", "format", "--check"], &["mypy", "--strict"]] {
        let mut command = Command::new(python);
        command.current_dir(workspace::root()).arg("-m").args(tool).args(SOURCES);
        process::run(
            command
                .env("RUFF_CACHE_DIR", caches.join("ruff"))
                .env("MYPY_CACHE_DIR", caches.join("mypy")),
        )?;
    }
    Ok(())
}
