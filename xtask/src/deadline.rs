//! A deadline for each test program, so that none can hang. Cargo starts the programs through
//! `cargo xtask with-deadline`.

use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::workspace::cargo;

/// This is many times what the slowest program takes on a slow machine.
const DEADLINE: Duration = Duration::from_secs(30 * 60);
/// The interval at which a program is checked for having finished.
const POLLING_PERIOD: Duration = Duration::from_millis(10);

/// `cargo test --workspace` with these further arguments, and a deadline for each program.
pub fn cargo_test(arguments: &[&str]) -> Result<Command> {
    let own = std::env::current_exe().context("cannot find this program")?;
    // A JSON list of strings is also valid TOML.
    let runner = serde_json::to_string(&(own, "with-deadline"))?;
    let setting = format!("target.'cfg(all())'.runner = {runner}");
    Ok(cargo(&[&["test", "--workspace", "--config", &setting], arguments].concat()))
}

/// Runs a program with its arguments, and kills it at the deadline.
pub fn run(words: &[OsString]) -> Result<()> {
    let (program, arguments) = words.split_first().context("there is no program to run")?;
    run_within(Command::new(program).args(arguments), DEADLINE)
}

fn run_within(command: &mut Command, limit: Duration) -> Result<()> {
    let name = command.get_program().display().to_string();
    let child = command.stdin(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("cannot start {name}"))?;
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "{name} failed ({status})");
            return Ok(());
        }
        std::thread::sleep(POLLING_PERIOD);
    }
    child.kill().and_then(|()| child.wait())?;
    bail!("{name} was killed because it had not finished after {} s", limit.as_secs())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_program_is_ended_at_its_deadline_and_else_keeps_its_outcome() {
        let outcome = |script, limit| run_within(Command::new("sh").args(["-c", script]), limit);
        let endless = outcome("exec sleep 100000", POLLING_PERIOD).unwrap_err();
        assert!(endless.to_string().contains("had not finished"), "{endless}");
        assert!(outcome("exit 3", DEADLINE).unwrap_err().to_string().contains("status: 3"));
        assert!(outcome("exit 0", DEADLINE).is_ok());
    }
}
