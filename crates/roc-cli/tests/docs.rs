//! Runs the `console` blocks of the documents and compares what they show with the real output.
//! `UPDATE_DOCS=1` rewrites them instead. One of them needs PARI/GP.

#![cfg(unix)]

mod common;

use common::{Sandbox, workspace};
use std::fs;
use std::path::Path;

/// The page with the output of each `$` line of its `console` blocks, and how many there are.
fn replay(page: &str) -> (String, usize) {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(workspace().join("crates"), sandbox.path("crates")).unwrap();
    let path = format!(
        "{}:{}",
        Path::new(env!("CARGO_BIN_EXE_roc")).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (mut replayed, mut inside, mut commands) = (String::new(), false, 0);
    for line in page.lines() {
        inside = if line.starts_with("```") { line == "```console" } else { inside };
        let command = line.strip_prefix("$ ").filter(|_| inside);
        if !inside || line.starts_with("```") || command.is_some() {
            replayed += &format!("{line}\n");
        }
        if let Some(command) = command {
            let output = sandbox
                .command("sh")
                .env("PATH", &path)
                .args(["-c", &format!("exec 2>&1; {command}")])
                .output()
                .unwrap();
            replayed += &String::from_utf8_lossy(&output.stdout);
            commands += 1;
        }
    }
    (replayed, commands)
}

#[test]
fn the_documents_show_real_output() {
    let docs = fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut total = 0;
    for file in docs.filter(|file| file.is_file()).chain([workspace().join("README.md")]) {
        let page = fs::read_to_string(&file).unwrap();
        let (replayed, commands) = replay(&page);
        total += commands;
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&file, replayed).unwrap();
        } else {
            assert!(
                page == replayed,
                "{} is out of date; it should read:\n{replayed}",
                file.display()
            );
        }
    }
    assert!(total > 10);
}
