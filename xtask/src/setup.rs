//! Finds the programs that a task needs, and installs those that are missing.

use std::env;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, anyhow, bail, ensure};

use crate::process;

/// A program, and the package that provides it.
#[derive(Clone, Copy)]
pub struct Tool {
    program: &'static str,
    purpose: &'static str,
    package: &'static str,
    /// The package managers that call the package something else, and what they call it.
    renamed: &'static [(&'static str, &'static str)],
}

/// What the build of GMP and MPFR needs.
pub const BUILD_TOOLS: [Tool; 4] = [
    Tool { program: "m4", purpose: "building GMP", package: "m4", renamed: &[] },
    Tool { program: "diff", purpose: "building GMP", package: "diffutils", renamed: &[] },
    Tool { program: "make", purpose: "building GMP", package: "make", renamed: &[] },
    Tool {
        program: "cc",
        purpose: "building GMP",
        package: "gcc",
        renamed: &[("apt-get", "build-essential"), ("apk", "build-base")],
    },
];

/// PARI/GP.
pub const PARI: Tool = Tool {
    program: "gp",
    purpose: "an example and the benchmark's baseline",
    package: "pari-gp",
    renamed: &[("pacman", "pari"), ("apk", "pari"), ("brew", "pari")],
};

/// MPSolve.
pub const MPSOLVE: Tool = Tool {
    program: "mpsolve",
    purpose: "the benchmark's baseline",
    package: "mpsolve",
    renamed: &[],
};

/// The `time` program, not the shell's keyword.
pub const TIME: Tool =
    Tool { program: "time", purpose: "measuring peak memory", package: "time", renamed: &[] };

/// Python.
pub const PYTHON: Tool = Tool {
    program: "python3",
    purpose: "the Python module, the second checker and the benchmark's comparison with FLINT",
    package: "python3",
    renamed: &[("apt-get", "python3-venv"), ("pacman", "python"), ("brew", "python")],
};

/// Each package manager, with the arguments that make it install without asking.
const MANAGERS: [(&str, &str); 6] = [
    ("apt-get", "install -y --no-install-recommends"),
    ("dnf", "install -y"),
    ("pacman", "-S --needed --noconfirm"),
    ("apk", "add"),
    ("zypper", "--non-interactive install"),
    ("brew", "install"),
];

/// Makes sure that every tool is on the `PATH`, or says exactly how to put it there.
pub fn require(tools: &[Tool]) -> Result<()> {
    let missing: Vec<Tool> =
        tools.iter().copied().filter(|tool| !is_installed(tool.program)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    for tool in &missing {
        eprintln!("`{}` is missing; it is needed for {}.", tool.program, tool.purpose);
    }
    install(&missing)?;
    for Tool { program, .. } in missing {
        ensure!(is_installed(program), "`{program}` was installed but is not on the PATH");
    }
    Ok(())
}

/// Installs the packages of `tools`, whether or not their programs are there.
pub fn install(tools: &[Tool]) -> Result<()> {
    let Some(manager) = MANAGERS.into_iter().find(|(name, _)| is_installed(name)) else {
        let packages: Vec<_> = tools.iter().map(|tool| tool.package).collect();
        bail!("found no known package manager; install {} and try again", packages.join(", "));
    };
    let commands = commands(manager, tools);
    let needs_root = manager.0 != "brew" && !is_root();
    let use_sudo = needs_root && is_installed("sudo");
    let advice = advice(&commands, needs_root, use_sudo);
    ensure!(use_sudo || !needs_root, "cannot install without root or sudo; {advice}");

    let run = |line: &String| {
        let mut command = Command::new(if use_sudo { "sudo" } else { "env" });
        if use_sudo && !std::io::stdin().is_terminal() {
            // Nobody is there to type a password.
            command.arg("-n");
        }
        process::run(command.args(line.split(' ')).env("DEBIAN_FRONTEND", "noninteractive"))
    };
    let mut outcome = Ok(());
    for line in &commands {
        // Only the last command's outcome counts, because one unreachable source makes
        // `apt-get update` fail even when the packages can be installed.
        outcome = run(line);
    }
    outcome.map_err(|error| anyhow!("{error:#}; {advice}"))
}

fn commands((manager, install): (&str, &str), tools: &[Tool]) -> Vec<String> {
    let package = |tool: &Tool| {
        tool.renamed.iter().find(|pair| pair.0 == manager).map_or(tool.package, |pair| pair.1)
    };
    let packages: Vec<_> = tools.iter().map(package).collect();
    let update = (manager == "apt-get").then(|| "apt-get update".to_owned());
    update.into_iter().chain([format!("{manager} {install} {}", packages.join(" "))]).collect()
}

fn advice(commands: &[String], needs_root: bool, use_sudo: bool) -> String {
    let prefix = if use_sudo { "sudo " } else { "" };
    let lines: Vec<_> = commands.iter().map(|line| format!("{prefix}{line}")).collect();
    let who = if needs_root && !use_sudo { " as root" } else { "" };
    format!("run this{who}:\n    {}", lines.join(" && "))
}

fn is_installed(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    let holds_it = |directory: PathBuf| directory.join(&file).is_file();
    env::var_os("PATH").is_some_and(|path| env::split_paths(&path).any(holds_it))
}

fn is_root() -> bool {
    process::text(Command::new("id").arg("-u")).is_ok_and(|user| user == "0")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_advice_is_the_exact_command() {
        let tools = [BUILD_TOOLS[0], PARI];
        assert_eq!(
            advice(&commands(MANAGERS[0], &tools), true, true),
            "run this:\n    sudo apt-get update && sudo apt-get install -y --no-install-recommends m4 pari-gp"
        );
        assert_eq!(
            advice(&commands(MANAGERS[2], &tools), true, false),
            "run this as root:\n    pacman -S --needed --noconfirm m4 pari"
        );
        assert_eq!(
            advice(&commands(MANAGERS[5], &tools), false, false),
            "run this:\n    brew install m4 pari"
        );
    }

    #[test]
    fn an_absent_program_is_noticed() {
        assert!(!is_installed("no-such-program-as-this"));
        #[cfg(unix)]
        assert!(is_installed("sh"));
    }
}
