//! Runs the binary in a folder of its own.

#![allow(dead_code, reason = "each test file uses its own share")]

pub mod problems;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("no JSON, status {}: {}", self.status, self.err))
    }

    pub fn assert_refused(&self, cause: &str) {
        assert!(
            self.status == 2 && self.err.contains(cause),
            "status {}, wanted {cause:?}: {}",
            self.status,
            self.err
        );
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A program that runs here, with the cache here too.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("ROC_CACHE_DIR", self.path("cache"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        Run::of(self.command(env!("CARGO_BIN_EXE_roc")).args(args))
    }

    /// The JSON of a command that has to succeed.
    pub fn json(&self, args: &[&str]) -> Value {
        let run = self.run(&[args, &["--json"]].concat());
        assert_eq!(run.status, 0, "{args:?}: {}", run.err);
        run.json()
    }
}

pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn cases(name: &str) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(workspace().join("testdata").join(name)).unwrap())
        .unwrap()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string"))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}
