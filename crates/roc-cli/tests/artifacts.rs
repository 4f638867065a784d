//! Stages from files, saved formats, and artifacts that cannot be trusted.

mod common;

use common::{Sandbox, list, workspace};
use serde_json::{Value, json};
use std::fs;

const CURVE: &str = "z*w^3 - w + 1 + z^2";
const KINDS: [&str; 9] = [
    "points",
    "singularities",
    "basis",
    "series",
    "path",
    "transport",
    "radii",
    "monodromy",
    "certificate",
];

fn sample(name: &str) -> String {
    workspace().join("testdata/formats/1").join(name).display().to_string()
}

/// Writes a sample, changed, and returns its name.
fn edited(roc: &Sandbox, kind: &str, edit: impl FnOnce(&mut Value)) -> &'static str {
    let mut document: Value =
        serde_json::from_slice(&fs::read(sample(&format!("{kind}.json"))).unwrap()).unwrap();
    edit(&mut document["data"]);
    fs::write(roc.path("edited.json"), document.to_string()).unwrap();
    "edited.json"
}

#[test]
fn files_of_format_1_open_whole_in_both_encodings() {
    let roc = Sandbox::new();
    for kind in KINDS {
        let (binary, text) = (sample(&format!("{kind}.roc")), sample(&format!("{kind}.json")));
        assert_eq!(
            roc.json(&["show", &binary]),
            serde_json::from_slice::<Value>(&fs::read(&text).unwrap()).unwrap(),
            "{kind}"
        );
        assert_eq!(roc.run(&["show", &text, "-o", "back.roc"]).status, 0);
        assert_eq!(fs::read(roc.path("back.roc")).unwrap(), fs::read(&binary).unwrap(), "{kind}");
        assert!(roc.run(&["show", &binary]).out.contains("z*w^3 - w + z^2 + 1"), "{kind}");
    }
}

#[test]
fn stages_run_one_by_one_give_the_pipelines_certified_answer() {
    let roc = Sandbox::new();
    for args in [
        &["singularities", CURVE, "-o", "s.json"][..],
        &["newton-polygon", CURVE, "-o", "b.roc"],
        &["continuation", "s.json", "b.roc", "-o", "r.roc"],
    ] {
        assert_eq!(roc.run(&[&["stage", "--no-cache"], args].concat()).status, 0);
    }
    assert!(
        list(&roc.json(&["show", "r.roc"])["data"]["branches"])
            .iter()
            .all(|branch| branch["certified"] == true)
    );
    let direct = roc.json(&["radius", CURVE]);
    assert_eq!(
        roc.json(&["radius", CURVE, "--singularities", "s.json", "--basis", "b.roc"]),
        direct
    );
    assert_eq!(roc.json(&["radius", CURVE, "--singularities", &sample("points.roc")]), direct);
    assert_eq!(
        roc.json(&["stage", "series", "b.roc", "--terms", "3"])["data"]["series"][0]["exact"],
        json!(["1", "1", "4"])
    );
    assert_eq!(roc.json(&["stage", "branch-ode", &sample("path.json")])["data"]["proved"], true);
}

#[test]
fn an_artifact_for_something_else_is_refused() {
    let roc = Sandbox::new();
    for (option, file) in [
        ("--singularities", "points.json"),
        ("--singularities", "singularities.roc"),
        ("--basis", "basis.json"),
        ("--radii", "radii.roc"),
    ] {
        roc.run(&["radius", "w^2 - z - 1", option, &sample(file)]).assert_refused("another curve");
        roc.run(&["radius", CURVE, "--at", "1", option, &sample(file)])
            .assert_refused("another centre");
    }
    roc.run(&["radius", CURVE, "--basis", &sample("radii.roc")]).assert_refused("kind");
    let missing = edited(&roc, "points", |data| drop(data["points"].as_array_mut().unwrap().pop()));
    roc.run(&["radius", CURVE, "--singularities", missing]).assert_refused("missing");
    let moved =
        edited(&roc, "singularities", |data| data["points"][0]["disc"]["re"] = json!("0.14"));
    roc.run(&["radius", CURVE, "--singularities", moved]).assert_refused("misplaced");
}

#[test]
fn nothing_that_rests_on_unverified_input_is_certified() {
    let roc = Sandbox::new();
    let basis = edited(&roc, "basis", |data| data["branches"][0]["reach"] = json!("0.001"));
    for (option, file) in [("--basis", basis), ("--radii", &sample("radii.json"))] {
        for command in ["radius", "asymptotics"] {
            assert!(
                list(&roc.json(&[command, CURVE, option, file])["branches"])
                    .iter()
                    .all(|branch| branch["certified"] == false)
            );
        }
    }
}

#[test]
fn damaged_and_newer_files_get_a_clear_error() {
    let (roc, whole) = (Sandbox::new(), fs::read(sample("basis.roc")).unwrap());
    let altered = [&whole[..whole.len() - 1], &[!whole[whole.len() - 1]]].concat();
    let newer = br#"{"format": "roc-artifact", "version": 2, "kind": "basis", "data": {}}"#;
    for (bytes, cause) in [
        (&whole[..200], "truncated"),
        (&altered, "altered"),
        (newer, "newer"),
        (b"w^2 - z", "not a roc artifact"),
    ] {
        fs::write(roc.path("file"), bytes).unwrap();
        roc.run(&["show", "file"]).assert_refused(cause);
    }
}

/// Replaces one value somewhere in the document by a surprising one of its own type.
fn mutate(value: &mut Value, rng: &mut fastrand::Rng) {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let place = rng.usize(..fields.len());
            mutate(fields.values_mut().nth(place).unwrap(), rng);
        }
        Value::Array(items) if !items.is_empty() && rng.u8(..5) > 0 => {
            let place = rng.usize(..items.len());
            mutate(&mut items[place], rng);
        }
        Value::Array(items) => items.truncate(rng.usize(..2)),
        Value::String(_) => {
            *value = json!(["0", "-1", "inf", "1e900", "1*2^-9000", "w", "1/3"][rng.usize(..7)])
        }
        _ => {
            *value = [
                json!(0),
                json!(1),
                json!(7),
                json!(-3),
                json!(u32::MAX),
                json!(i64::MAX),
                json!(u64::MAX),
            ][rng.usize(..7)]
            .clone()
        }
    }
}

#[test]
fn no_mutated_artifact_causes_a_panic() {
    let (roc, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(8));
    for kind in KINDS.repeat(30) {
        let file = edited(&roc, kind, |data| mutate(data, &mut rng));
        let used = match kind {
            "points" | "singularities" => vec!["radius", CURVE, "--singularities", file],
            "basis" => vec!["asymptotics", CURVE, "--basis", file],
            "radii" => vec!["radius", CURVE, "--diagnostics", "--radii", file],
            "path" => vec!["stage", "branch-ode", file],
            "certificate" => vec!["verify", file],
            _ => vec!["show", file, "--json"],
        };
        for args in [vec!["show", file], used] {
            let run = roc.run(&[&args[..], &["--max-precision", "512"]].concat());
            assert!(
                [0, 2, 3].contains(&run.status) || run.status == 1 && args[0] == "verify",
                "{args:?}: {}\n{}",
                run.err,
                fs::read_to_string(roc.path(file)).unwrap()
            );
        }
    }
}
