//! `cargo xtask test`: everything that must pass before a change is merged.

use anyhow::Result;

use crate::workspace::{Metadata, cargo};
use crate::{deadline, process, python, setup, testcases};

/// The examples that implement the whole `roc` command line, and so must pass the paper's cases.
const COMMAND_LINES: [&str; 2] = ["own_expander", "overlap_sweeper"];

/// Runs the checks from the cheapest up, and stops at the first that fails.
pub fn run() -> Result<()> {
    setup::require(&[&setup::BUILD_TOOLS[..], &[setup::PARI]].concat())?;
    let interpreter = python::environment()?;
    python::lint(&interpreter)?;
    process::run(&mut cargo(&["fmt", "--all", "--check"]))?;
    let clippy = ["clippy", "--workspace", "--all-targets", "--features", "roc-python/python"];
    process::run(cargo(&clippy).args(["--", "-D", "warnings"]))?;
    // This builds without the features that dev-dependencies switch on.
    process::run(&mut cargo(&["check", "--workspace"]))?;
    process::run(cargo(&["doc", "--workspace", "--no-deps"]).env("RUSTDOCFLAGS", "-D warnings"))?;
    process::run(&mut deadline::cargo_test(&[])?)?;
    // The tests of the Python checker are ignored by default, because they need python-flint.
    let ignored = ["--tests", "--", "--ignored", "verify_py"];
    process::run(deadline::cargo_test(&ignored)?.env("ROC_PYTHON", &interpreter))?;
    // `cargo test` has built the examples. Running one through its package alone would build GMP
    // again, with GMP's own tests.
    let metadata = Metadata::read()?;
    for example in metadata.examples() {
        let program = metadata.target_directory.join("debug/examples").join(example);
        if COMMAND_LINES.iter().any(|name| example.ends_with(name)) {
            testcases::run(&testcases::Options::on(program))?;
        } else {
            deadline::run(&[program.into()])?;
        }
    }
    python::install_wheel(&interpreter)?;
    python::test(&interpreter)?;
    // The wheel's command is a release build, so it is used instead of building another.
    testcases::run(&testcases::Options::on(interpreter.with_file_name("roc")))
}
