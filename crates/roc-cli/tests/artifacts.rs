//! Stages from files, saved formats, and artifacts that cannot be trusted.

mod common;

use common::{Sandbox, list, workspace};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use std::fs;

const CURVE: &str = "z*w^3 - w + 1 + z^2";
const KINDS: [&str; 12] = [
    "elimination",
    "points",
    "singularities",
    "basis",
    "series",
    "equations",
    "path",
    "transport",
    "radii",
    "monodromy",
    "certificate",
    "cover",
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
fn the_equations_stage_gives_the_equations_of_a_branchs_own_factor() {
    let roc = Sandbox::new();
    let saved = roc.json(&["show", &sample("equations.roc")]);
    assert_eq!(roc.json(&["stage", "equations", &sample("basis.roc")]), saved);

    let reducible = "(w - 2)*(w^2 - 1 + 4*z)";
    assert_eq!(roc.run(&["stage", "newton-polygon", reducible, "-o", "b.roc"]).status, 0);
    let stage = |index| roc.run(&["stage", "equations", "b.roc", "--index", index]);
    let mut texts = ["0", "1", "2"].map(|index| stage(index).out);
    texts.sort();
    assert!(texts[0].starts_with("w - 2 = 0") && texts[1] == texts[2], "{texts:?}");
    // The square root of 1 - 4*z satisfies (4*z - 1)*w' - 2*w = 0.
    assert!(texts[1].ends_with("w is 0\nk  c(k)\n0  -2\n1  4*z - 1\n"), "{}", texts[1]);
    stage("3").assert_refused("branch");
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
fn supplied_radii_are_certified_only_where_the_checker_confirms_them() {
    let roc = Sandbox::new();
    let certified = |command: &str, file: &str| -> Vec<bool> {
        let answer = roc.json(&[command, CURVE, "--radii", file]);
        list(&answer["branches"]).iter().map(|branch| branch["certified"] == true).collect()
    };
    for command in ["radius", "asymptotics"] {
        assert_eq!(certified(command, &sample("radii.json")), [true, true]);
    }
    let endless = edited(&roc, "radii", |data| data["branches"][0]["radius"] = json!("infinite"));
    assert_eq!(certified("radius", endless), [false, true]);
    assert_eq!(certified("asymptotics", endless), [false, true]);
    let text = roc.run(&["radius", CURVE, "--radii", endless]).out;
    assert!(text.contains("does not confirm the supplied radius of w1.1,"), "{text}");
    let pole = edited(&roc, "radii", |data| {
        data["branches"][1]["radius"]["finite"]["limited_by"][0]["kind"] = json!("pole");
    });
    assert_eq!(certified("radius", pole), [true, false]);
}

#[test]
fn nothing_else_in_supplied_radii_is_taken_on_trust() {
    let roc = Sandbox::new();
    let table = |args: &[&str]| {
        roc.json(&[&["radius", CURVE, "--diagnostics"], args].concat())["diagnostics"]["continuation"].clone()
    };
    let untabled = edited(&roc, "radii", |data| data["table"] = json!([]));
    assert_eq!(table(&["--radii", untabled]), table(&[]));
    let renamed = edited(&roc, "radii", |data| data["branches"][0]["label"]["order"] = json!(2));
    roc.run(&["series", CURVE, "--radii", renamed]).assert_refused("labels");
    let boast = json!({"undecided": {"at_least": "100", "reason": ""}});
    let boasting = edited(&roc, "radii", |data| data["branches"][0]["radius"] = boast);
    let answer = roc.run(&["radius", CURVE, "--radii", boasting, "--json"]).json();
    assert!(answer["branches"][0]["lower_bound"].as_str().unwrap().parse::<f64>().unwrap() < 1.0);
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

/// Replaces one value, which the choices lead to, by a surprising one of its own type.
fn mutate(value: &mut Value, choices: &[Index]) {
    let Some((choice, rest)) = choices.split_first() else { return };
    let goes_deeper = rest.last().is_some_and(|last| last.index(5) > 0);
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let place = choice.index(fields.len());
            mutate(fields.values_mut().nth(place).unwrap(), rest);
        }
        Value::Array(items) if !items.is_empty() && goes_deeper => {
            mutate(choice.get_mut(items), &rest[..rest.len() - 1]);
        }
        Value::Array(items) => items.truncate(choice.index(2)),
        Value::String(_) => {
            *value = json!(choice.get(&["0", "-1", "inf", "1e900", "1*2^-9000", "w", "1/3"]));
        }
        _ => {
            let numbers = json!([0, 1, 7, -3, u32::MAX, i64::MAX, u64::MAX]);
            *value = choice.get(list(&numbers)).clone();
        }
    }
}

#[test]
fn no_mutated_artifact_causes_a_panic() {
    let roc = Sandbox::new();
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::with_cases(270)
    };
    proptest!(config, |(kind in select(&KINDS[..]), choices in any::<[Index; 24]>())| {
        let file = edited(&roc, kind, |data| mutate(data, &choices));
        let used = match kind {
            "points" | "singularities" => vec!["radius", CURVE, "--singularities", file],
            "basis" => vec!["asymptotics", CURVE, "--basis", file],
            "radii" => vec!["radius", CURVE, "--diagnostics", "--radii", file],
            "elimination" => vec!["radius", "--elimination", file],
            "path" => vec!["stage", "branch-ode", file],
            "certificate" => vec!["verify", file],
            _ => vec!["show", file, "--json"],
        };
        for args in [vec!["show", file], used] {
            let run = roc.run(&[&args[..], &["--max-precision", "512"]].concat());
            let is_rejection = run.status == 1 && args[0] == "verify";
            let content = fs::read_to_string(roc.path(file)).unwrap();
            let is_orderly = [0, 2, 3].contains(&run.status) || is_rejection;
            prop_assert!(is_orderly, "{args:?}: {}\n{content}", run.err);
        }
    });
}

/// The JSON pointers of the first string, null or empty list at each kind of place.
fn places_for_text(value: &Value, pointer: &str) -> Vec<String> {
    let below = |key: &str, own| places_for_text(own, &format!("{pointer}/{key}"));
    match value {
        Value::Object(fields) => fields.iter().flat_map(|(key, own)| below(key, own)).collect(),
        Value::Array(items) if !items.is_empty() => below("0", &items[0]),
        Value::Number(_) | Value::Bool(_) => Vec::new(),
        _ => vec![pointer.into()],
    }
}

#[test]
fn text_from_a_file_does_not_control_the_terminal() {
    const ESCAPES: &str = "a\u{1b}[2J\u{9b}\u{202e}\u{7f}\r\nforged";
    let roc = Sandbox::new();
    let assert_inert = |arguments: &[&str], place: &str| {
        let run = roc.run(arguments);
        let all = run.out.clone() + &run.err;
        let is_active = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
        assert!(!all.contains(is_active) && !all.contains("\nforged"), "{place}: {all:?}");
        run
    };
    for kind in KINDS {
        let document = roc.json(&["show", &sample(&format!("{kind}.json"))]);
        for place in places_for_text(&document["data"], "") {
            let file = edited(&roc, kind, |data| {
                let own = data.pointer_mut(&place).unwrap();
                *own = if own.is_array() { json!([ESCAPES]) } else { json!(ESCAPES) };
            });
            assert_inert(&["show", file], &format!("{kind}{place}"));
        }
    }
    let file = edited(&roc, "elimination", |data| data["notes"] = json!([ESCAPES]));
    assert_eq!(assert_inert(&["show", file, "--json"], "JSON").json()["data"]["notes"][0], ESCAPES);
    assert_inert(&["show", "\u{1b}[2J"], "a file's name").assert_refused("cannot read \\u001b[2J");
}
