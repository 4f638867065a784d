//! `cargo xtask test`: everything that must pass before a change is merged.

use anyhow::Result;

use crate::workspace::{Metadata, cargo};
use crate::{process, python, setup, testcases};

/// Runs the checks from the cheapest up, and stops at the first that fails.
pub fn run() -> Result<()> {
    setup::require(&[&setup::BUILD_TOOLS[..], &[setup::PARI]].concat())?;
    let interpreter = python::environment()?;
    python::lint(&interpreter)?;
    process::run(&mut cargo(&["fmt", "--all", "--check"]))?;
    process::run(&mut cargo(&["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))?;
    // Without the features that dev-dependencies switch on.
    process::run(&mut cargo(&["check", "--workspace"]))?;
    process::run(cargo(&["doc", "--workspace", "--no-deps"]).env("RUSTDOCFLAGS", "-D warnings"))?;
    process::run(&mut cargo(&["test", "--workspace"]))?;
    // The tests of the Python checker.
    let ignored = ["test", "--workspace", "--test", "certificates", "--", "--ignored"];
    process::run(cargo(&ignored).env("ROC_PYTHON", &interpreter))?;
    for (package, example) in Metadata::read()?.examples() {
        process::run(&mut cargo(&["run", "--package", package, "--example", example]))?;
    }
    testcases::run(&testcases::Options::default())
}
