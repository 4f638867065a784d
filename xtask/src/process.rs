//! Running other programs, with errors that say which one failed and why.

use std::ffi::OsStr;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

/// The command that runs `program` with these arguments.
pub fn command(program: impl AsRef<OsStr>, arguments: &[impl AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// Announces `command` and runs it on this terminal.
pub fn run(command: &mut Command) -> Result<()> {
    let line = describe(command);
    eprintln!("$ {line}");
    let status = command.status().with_context(|| format!("cannot start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// Runs `command` silently and returns what it printed. A failure quotes its standard error.
pub fn capture(command: &mut Command) -> Result<Output> {
    let output =
        command.output().with_context(|| format!("cannot start `{}`", describe(command)))?;
    let (status, message) = (output.status, String::from_utf8_lossy(&output.stderr));
    ensure!(status.success(), "`{}` failed ({status}): {}", describe(command), message.trim());
    Ok(output)
}

/// Runs `command` silently and returns its standard output, without the space around it.
pub fn text(command: &mut Command) -> Result<String> {
    Ok(String::from_utf8_lossy(&capture(command)?.stdout).trim().into())
}

/// The command line, with any very long argument, such as a curve, abbreviated.
fn describe(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args()).map(|word| {
        let word = word.to_string_lossy();
        if word.len() > 120 {
            word.chars().take(40).chain(['…']).collect()
        } else {
            word.into_owned()
        }
    });
    words.collect::<Vec<_>>().join(" ")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_failure_gives_the_status_and_the_complaint() {
        let error =
            capture(Command::new("sh").args(["-c", "echo no $((6*7)) >&2; exit 3"])).unwrap_err();
        assert!(error.to_string().ends_with("(exit status: 3): no 42"), "{error}");
    }
}
