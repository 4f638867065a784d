//! The workspace as cargo sees it.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::{process, setup};

/// The part of `cargo metadata` that the tasks need.
#[derive(Deserialize)]
pub struct Metadata {
    /// The build directory, as `CARGO_TARGET_DIR` and cargo's configuration determine it.
    pub target_directory: PathBuf,
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    targets: Vec<Target>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

impl Metadata {
    /// Runs `cargo metadata`.
    pub fn read() -> Result<Self> {
        let output =
            process::capture(&mut cargo(&["metadata", "--no-deps", "--format-version", "1"]))?;
        serde_json::from_slice(&output.stdout).context("cannot read the output of `cargo metadata`")
    }

    /// The name of every example.
    pub fn examples(&self) -> impl Iterator<Item = &str> {
        let targets = self.packages.iter().flat_map(|package| &package.targets);
        targets.filter(|target| target.kind == ["example"]).map(|target| target.name.as_str())
    }
}

/// The top directory of the checkout.
pub fn root() -> PathBuf {
    // Cargo's value at run time takes precedence, because the checkout may have moved since the
    // build.
    let xtask =
        env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).parent().map_or_else(PathBuf::new, Path::to_owned)
}

/// A cargo command that runs in the top directory.
pub fn cargo(arguments: &[&str]) -> Command {
    in_root(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), arguments)
}

/// A command that runs `program` in the top directory, with an environment in which it may run
/// cargo.
pub fn in_root(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = process::command(program, arguments);
    command.current_dir(root());
    // A relative target directory is relative to the user's working directory.
    if let Some(Ok(target)) = env::var_os("CARGO_TARGET_DIR").map(std::path::absolute) {
        command.env("CARGO_TARGET_DIR", target);
    }
    // These variables describe xtask itself. Build scripts that watch them would be run again
    // needlessly.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    command
}

/// Builds `roc` in release mode, after installing what the build needs, and returns its path.
pub fn build_roc() -> Result<PathBuf> {
    setup::require(&setup::BUILD_TOOLS)?;
    process::run(&mut cargo(&["build", "--release", "--package", "roc-cli", "--bin", "roc"]))?;
    Ok(roc_in(&Metadata::read()?.target_directory))
}

/// The path of the release build of `roc` in a target directory.
pub fn roc_in(target: &Path) -> PathBuf {
    target.join("release").join(format!("roc{}", env::consts::EXE_SUFFIX))
}
