//! The cache, as separate processes meet it.

mod common;

use common::{Sandbox, list, text};
use roc_cli::branch_ode::Integrator;
use roc_cli::{Pipeline, mpcore::Centre, store::Cache};
use std::fs;
use std::path::{Path, PathBuf};

const CURVE: &str = "w^3 - w + z^2 + z";

/// The stages that a run of `roc radius` had to compute.
fn computed(roc: &Sandbox, more: &[&str]) -> Vec<String> {
    let answer = roc.json(&[&["radius", CURVE, "--diagnostics"], more].concat());
    list(&answer["diagnostics"]["stages"])
        .iter()
        .filter(|stage| stage["reused"] == false)
        .map(|stage| text(&stage["stage"]).into())
        .collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let within = |path: PathBuf| if path.is_dir() { entries(&path) } else { vec![path] };
    let files = fs::read_dir(folder).unwrap().flat_map(|entry| within(entry.unwrap().path()));
    files.filter(|path| path.extension().is_some_and(|ending| ending == "entry")).collect()
}

#[test]
fn only_what_changed_is_recomputed() {
    let roc = Sandbox::new();
    assert_eq!(computed(&roc, &[]), ["singularities", "newton-polygon", "continuation", "digits"]);
    assert!(computed(&roc, &[]).is_empty());
    assert_eq!(computed(&roc, &["--digits", "99"]), ["digits"]);
    assert_eq!(computed(&roc, &["--method", "paper"]), ["continuation", "digits"]);
    assert_eq!(computed(&roc, &["--no-cache"]).len(), 4);
    let log = roc.run(&["series", CURVE, "--terms", "40", "-v"]).err;
    assert!(
        log.contains("stage{name=\"newton-polygon\"}: reused")
            && !log.contains("singularities")
            && log.contains("stage{name=\"series\"}: computed"),
        "{log}"
    );
}

#[test]
fn a_differential_equation_is_found_once_for_all_centres() {
    let roc = Sandbox::new();
    let log = |centre| roc.run(&["recurrence", CURVE, "--at", centre, "-v"]).err;
    assert_eq!(log("0").matches("stage{name=\"equations\"}: computed").count(), 1);
    assert_eq!(log("2").matches("stage{name=\"equations\"}: reused").count(), 1);
}

#[test]
fn cached_and_fresh_answers_are_the_same() {
    let roc = Sandbox::new();
    for args in [
        &["radius", CURVE, "--at", "s1"][..],
        &["series", "w^3 = z + z^2", "--conjugates", "--digits", "50"],
        &["asymptotics", CURVE],
        &["recurrence", CURVE],
        &["radius", CURVE, "--method", "local"],
    ] {
        let fresh = roc.json(&[args, &["--no-cache"]].concat());
        assert_eq!([roc.json(args), roc.json(args)], [fresh.clone(), fresh], "{args:?}");
    }
}

#[test]
fn another_implementation_never_meets_the_old_results() {
    let (folder, curve) = (tempfile::tempdir().unwrap(), CURVE.parse().unwrap());
    let run = |pipeline: Pipeline| {
        let pipeline = pipeline.with_cache(Cache::new(folder.path()));
        let certified =
            pipeline.radii(&curve, &Centre::default(), 10).unwrap().branches[0].certified;
        (pipeline.take_log().iter().map(|stage| stage.reused).collect::<Vec<_>>(), certified)
    };
    assert_eq!(run(Pipeline::new()), (vec![false; 4], true));
    assert_eq!(
        run(Pipeline::new().with_tracker(Integrator::new(10))),
        (vec![true, true, false, false], false)
    );
    assert!(!run(Pipeline::new().with_tracker(Integrator::new(11))).0[2]);
}

#[test]
fn damaged_entries_are_noticed_and_recomputed() {
    let roc = Sandbox::new();
    let answer = roc.json(&["radius", CURVE]);
    for (k, entry) in entries(&roc.path("cache")).iter().enumerate() {
        let mut bytes = fs::read(entry).unwrap();
        let middle = bytes.len() / 2;
        if k % 2 == 0 {
            bytes.truncate(middle)
        } else {
            bytes[middle] ^= 1
        }
        fs::write(entry, bytes).unwrap();
    }
    let run = roc.run(&["radius", CURVE, "--json"]);
    assert_eq!((run.json(), run.err.matches("warning:").count()), (answer, 4));
    assert!(computed(&roc, &[]).is_empty());
}

#[test]
fn many_processes_share_one_cache() {
    let roc = Sandbox::new();
    let run = |k: usize| {
        roc.run(&["radius", "a*z*w^2 - w + 1", "--set", &format!("a={}", k % 3 + 1), "--json"])
    };
    std::thread::scope(|scope| {
        for (k, job) in (0..12).map(|k| (k, scope.spawn(move || run(k)))).collect::<Vec<_>>() {
            let done = job.join().unwrap();
            assert_eq!(
                (text(&done.json()["branches"][0]["exact"]), done.err.as_str()),
                (["1/4", "1/8", "1/12"][k % 3], "")
            );
        }
    });
    assert_eq!(entries(&roc.path("cache")).len(), 12);
}

#[test]
fn a_cache_that_cannot_be_written_costs_only_a_warning() {
    let roc = Sandbox::new();
    fs::write(roc.path("cache"), "a file, not a folder").unwrap();
    let run = roc.run(&["radius", CURVE, "--json"]);
    assert!(
        run.status == 0
            && run.err.contains("warning:")
            && run.json()["branches"][0]["certified"] == true
    );
}

#[test]
fn clearing_touches_only_the_caches_own_files() {
    let roc = Sandbox::new();
    roc.json(&["radius", CURVE]);
    fs::write(roc.path("cache/notes.txt"), "mine").unwrap();
    assert_eq!(roc.json(&["cache"])["entries"]["radii"], 2);
    assert!(roc.run(&["cache", "clear"]).out.starts_with("Removed"));
    assert!(entries(&roc.path("cache")).is_empty() && roc.path("cache/notes.txt").exists());
}

#[test]
fn an_empty_variable_counts_as_not_set() {
    let roc = Sandbox::new();
    let mut command = roc.command(env!("CARGO_BIN_EXE_roc"));
    command.envs([("ROC_CACHE_DIR", ""), ("ROC_CACHE_LIMIT", "")]);
    let output = command.env("XDG_CACHE_HOME", roc.path("usual")).args(["radius", CURVE]).output();
    assert!(output.unwrap().status.success());
    assert!(roc.path("usual/roc").is_dir());
}
