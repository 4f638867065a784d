//! The project's Python code: a virtual environment with its requirements, its lints and the wheel.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::{self, Metadata};
use crate::{process, setup};

/// The folders that contain Python code.
const SOURCES: [&str; 2] = ["crates", "xtask"];

const PIP_INSTALL: [&str; 4] = ["-m", "pip", "install", "--quiet"];
const MANIFEST: &str = "crates/roc-python/Cargo.toml";
const PYPROJECT: &str = "crates/roc-python/pyproject.toml";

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
    process::run(Command::new(&python).args(PIP_INSTALL).arg("-r").arg(&requirements))?;
    fs::write(&record, wanted).with_context(|| format!("cannot write {}", record.display()))?;
    Ok(python)
}

/// Runs ruff on all the Python code, and mypy on all of it except the tests.
pub fn lint(python: &Path) -> Result<()> {
    let caches = Metadata::read()?.target_directory.join("python");
    let mypy = ["mypy", "--strict", "--exclude", "/tests/"];
    for tool in [&["ruff", "check"][..], &["ruff", "format", "--check"], &mypy] {
        let mut command = workspace::in_root(python, &["-m"]);
        command.env("RUFF_CACHE_DIR", caches.join("ruff"));
        command.env("MYPY_CACHE_DIR", caches.join("mypy"));
        process::run(command.args(tool).args(SOURCES))?;
    }
    Ok(())
}

/// Builds the wheel in release mode, and installs it in the environment.
pub fn install_wheel(python: &Path) -> Result<()> {
    setup::require(&setup::BUILD_TOOLS)?;
    let folder = Metadata::read()?.target_directory.join("wheels");
    if folder.exists() {
        fs::remove_dir_all(&folder)
            .with_context(|| format!("cannot empty {}", folder.display()))?;
    }
    let build = ["build", "--release", "--locked", "--manifest-path", MANIFEST, "--interpreter"];
    let mut maturin = workspace::in_root(python.with_file_name("maturin"), &build);
    process::run(maturin.arg(python).arg("--out").arg(&folder))?;
    let options = ["--force-reinstall", "--no-index", "roc", "--find-links"];
    process::run(Command::new(python).args(PIP_INSTALL).args(options).arg(&folder))
}

/// Runs the current tests and those of the last release on the installed wheel.
pub fn test(python: &Path) -> Result<()> {
    let options = ["-m", "pytest", "--quiet", "-p", "no:cacheprovider", "-c", PYPROJECT];
    let pytest = |more: &[&str]| process::run(workspace::in_root(python, &options).args(more));
    pytest(&["crates/roc-python/tests"])?;
    // That release's test of Ctrl-C never ends in a background job, which ignores the signal.
    pytest(&["released/0.3.0-2/python", "-k", "not ctrl_c"])
}
