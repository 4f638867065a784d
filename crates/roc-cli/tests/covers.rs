//! Honest and forged certificates of the local method, before both checkers.

mod checkers;
mod common;

use checkers::{Checker, Forgery, assert_rejected, for_both_checkers, items, legs, verdict};
use checkers::{assert_precision_is_bounded, check};
use common::{Sandbox, list, text, workspace};
use roc_cli::continuation::{Budget, Effort, certify_locally, label_at_centre};
use roc_cli::newton_polygon::expand;
use roc_cli::store::{Encoding, encode};
use serde_json::{Value, json};
use std::fs;

/// `w = 1/(±sqrt(1 - z) - 1/2)`. `w1.1` passes 3/4 and stops at 1; `w1.2` has a pole at 3/4.
const POLE: &str = "(w/2 + 1)^2 - (1-z)*w^2";
/// `w1.1` is limited by two conjugate points.
const PAIR: &str = "w^3 - w + z^2 + z";
/// One cycle of two sheets, of which one has a pole at 1.
const RAMIFIED: &str = "(w - 1)^2 - z*w^2";
/// Two levels that start at 1/3.
const DEGENERATE: &str = "[[1/3, z, z], [z, 1/3, 0], [z, 0, 2]]";

const HONEST: [&[&str]; 9] = [
    &["1/(1 - z - z^2)"],
    &[POLE],
    &[PAIR, "--digits", "70"],
    &[RAMIFIED],
    &[DEGENERATE],
    &["w^2 - z*(1 - z)"],
    &["z*w^3 - w + 1", "--at", "inf"],
    &["w^3 - 3*w + z^2*w - I*z", "--at", "1/3+I/2", "--branch", "w1.2"],
    &["[[z, 10^-9], [10^-9, 1]]", "--branch", "w1.1"],
];

fn certificate(roc: &Sandbox, curve: &str) -> Value {
    let answer = roc.json(&["radius", curve, "--method", "local", "--certificate", "honest.json"]);
    assert_eq!(answer["method"], "local");
    roc.json(&["show", "honest.json"])
}

/// The patch of a branch's first limit.
fn limiting_patch(data: &mut Value, branch: usize) -> &mut Value {
    let patch = data["branches"][branch]["limited_by"][0]["point"].as_u64().unwrap();
    &mut data["covers"][branch]["patches"][patch as usize]
}

fn bidisc(data: &mut Value, branch: usize) -> &mut Value {
    &mut limiting_patch(data, branch)["junction"]["bidisc"]
}

fn keep_branch(data: &mut Value, branch: usize) {
    for field in ["branches", "covers"] {
        data[field] = json!([data[field][branch]]);
    }
}

/// The branch with the pole goes around 1, and is then covered as the other one. Every step is true.
fn change_sheets_outside(data: &mut Value) {
    let own = data["branches"][1].clone();
    keep_branch(data, 0);
    let branch = &mut data["branches"][0];
    let last = list(&own["paths"][0]["legs"]).last().unwrap();
    let base = text(&last["to"]);
    let around = legs(POLE, &[base, "2-I", "2+I", base], &last["steps"][0]["w"]);
    branch["label"] = own["label"].clone();
    branch["head"] = own["head"].clone();
    branch["paths"][0] = own["paths"][0].clone();
    items(&mut branch["paths"][1]["legs"]).splice(..0, around);
}

const FORGERIES: &[Forgery] = &[
    ("a way that leaves the disc", POLE, change_sheets_outside, "leaves the ring"),
    (
        "a way that leaves the disc, for a lower bound",
        POLE,
        |data| {
            change_sheets_outside(data);
            limiting_patch(data, 0)["junction"].take();
            data["branches"][0]["limited_by"] = json!([]);
            data["branches"][0]["radius"] = json!({ "lower": "0.9", "upper": "inf" });
        },
        "do not cover",
    ),
    (
        "a hole in the cover",
        POLE,
        |data| {
            let patches = items(&mut data["covers"][0]["patches"]);
            let first = patches[0].clone();
            let plain = patches.iter_mut().filter(|patch| patch["junction"].is_null());
            plain.step_by(2).for_each(|patch| *patch = first.clone());
        },
        "do not cover",
    ),
    (
        "one of two limits left out",
        PAIR,
        |data| {
            limiting_patch(data, 0)["junction"].take();
            items(&mut data["branches"][0]["limited_by"]).remove(0);
        },
        "do not cover",
    ),
    (
        "one of two limits not listed",
        PAIR,
        |data| drop(items(&mut data["branches"][0]["limited_by"]).pop()),
        "limiting points",
    ),
    (
        "a wider margin",
        POLE,
        |data| data["branches"][0]["paths"][2]["legs"][0]["margin"] = json!("2"),
        "too long",
    ),
    ("a wider junction", PAIR, |data| bidisc(data, 0)["radius"] = json!("1*2^-1"), "its test"),
    ("a wider spread", PAIR, |data| bidisc(data, 0)["spread"] = json!("4"), "its test"),
    ("a wider pole", POLE, |data| bidisc(data, 1)["radius"] = json!("1*2^-1"), "its test"),
    (
        "a moved junction",
        POLE,
        |data| limiting_patch(data, 0)["junction"]["site"]["z"]["re"] = json!("1048577*2^-20"),
        "its test",
    ),
    (
        "a moved pole",
        POLE,
        |data| limiting_patch(data, 1)["junction"]["site"]["z"]["im"] = json!("1*2^-20"),
        "its test",
    ),
    (
        "another sheet's pole",
        POLE,
        |data| {
            // The regular sheet is brought to where the other one landed.
            let junction = limiting_patch(data, 1)["junction"].clone();
            let path = limiting_patch(data, 1)["paths"][0].as_u64().unwrap() as usize;
            let to = data["branches"][1]["paths"][path]["legs"][0]["to"].clone();
            data["branches"][0]["radius"] = data["branches"][1]["radius"].clone();
            keep_branch(data, 0);
            let base = data["branches"][0]["paths"][2]["legs"][0].clone();
            let way = legs(POLE, &[text(&base["to"]), text(&to)], &base["steps"][0]["w"]);
            let paths = items(&mut data["branches"][0]["paths"]);
            paths.push(json!({ "after": 2, "legs": way }));
            let patch = json!({ "paths": [paths.len() - 1], "junction": junction });
            let patches = items(&mut data["covers"][0]["patches"]);
            patches.push(patch);
            let point = patches.len() - 1;
            data["branches"][0]["limited_by"] = json!([{ "point": point, "kind": "pole" }]);
        },
        "neither a junction's",
    ),
    (
        "a junction far from its patch",
        POLE,
        |data| limiting_patch(data, 0)["paths"] = json!([2]),
        "misses its patch",
    ),
    (
        "a passing sheet without a margin",
        RAMIFIED,
        |data| {
            for path in list(&limiting_patch(data, 0)["paths"].clone()) {
                let path = &mut data["branches"][0]["paths"][path.as_u64().unwrap() as usize];
                path["legs"][0]["margin"] = json!("1*2^-40");
            }
        },
        "neither a junction's",
    ),
    (
        "a skipped sheet",
        RAMIFIED,
        |data| drop(items(&mut data["covers"][0]["patches"][3]["paths"]).pop()),
        "sheet is skipped",
    ),
    (
        "one sheet for two",
        RAMIFIED,
        |data| {
            let paths = &mut data["covers"][0]["patches"][3]["paths"];
            paths[1] = paths[0].clone();
        },
        "sheet is skipped",
    ),
    (
        "a prefix that is only nearly right",
        DEGENERATE,
        |data| {
            data["covers"][0]["prefix"][0][1] =
                json!(format!("{}/1{}", "3".repeat(40), "0".repeat(40)))
        },
        "first terms",
    ),
    (
        "a pair of branch points hidden in the core",
        DEGENERATE,
        |data| data["curve"] = json!(format!("{} + 1/10^60", text(&data["curve"]))),
        "first terms",
    ),
    (
        "one branch under two labels",
        POLE,
        |data| {
            data["branches"][1] = data["branches"][0].clone();
            data["covers"][1] = data["covers"][0].clone();
            data["branches"][1]["label"] = json!("w1.2");
        },
        "counted twice",
    ),
    ("a missing cover", POLE, |data| drop(items(&mut data["covers"]).pop()), "cover alone"),
    ("no cover", POLE, |data| data["covers"] = json!([]), "cover alone"),
    (
        "no cover and no method",
        POLE,
        |data| (data["covers"], data["method"]) = (json!([]), Value::Null),
        "missing",
    ),
    (
        "another kind",
        POLE,
        |data| data["branches"][0]["limited_by"][0]["kind"] = json!("pole"),
        "limiting points",
    ),
    ("an infinite radius", POLE, |data| data["branches"][0]["radius"] = json!("inf"), "finite"),
    (
        "a larger radius",
        POLE,
        |data| data["branches"][1]["radius"] = json!({ "lower": "0.7501", "upper": "2" }),
        "between the bounds",
    ),
    (
        "a smaller radius",
        POLE,
        |data| data["branches"][1]["radius"] = json!({ "lower": "0", "upper": "0.7499" }),
        "between the bounds",
    ),
    (
        "a lower bound past a junction",
        POLE,
        |data| {
            data["branches"][1]["limited_by"] = json!([]);
            data["branches"][1]["radius"] = json!({ "lower": "0.7501", "upper": "inf" });
        },
        "lower bound",
    ),
];

fn accepts_the_honest(checker: Checker) {
    let roc = Sandbox::new();
    for (question, file) in HONEST.into_iter().zip(["proof.json", "proof.roc"].into_iter().cycle())
    {
        let local = [&["radius", "--method", "local"], question].concat();
        let answer = roc.json(&[&local[..], &["--certificate", file]].concat());
        assert_eq!(answer["method"], "local", "{question:?}");
        assert_eq!(answer, roc.json(&local));
        assert_eq!(verdict(&roc, checker, file), (0, String::new()), "{question:?}");
    }
    for encoding in ["json", "roc"] {
        let sample = workspace().join(format!("testdata/formats/1/cover.{encoding}"));
        assert_eq!(verdict(&roc, checker, sample.to_str().unwrap()).0, 0);
    }
}

fn accepts_a_lower_bound(checker: Checker) {
    // The sheet that starts at 1 crosses the other at 1/2.
    let (roc, budget) = (Sandbox::new(), Budget::default());
    let curve = "(w - 2)*(w - 1 - 2*z)".parse().unwrap();
    let basis = expand(&curve, &Default::default(), &budget).unwrap();
    let labels = label_at_centre(&basis, &budget).unwrap().0;
    let (_, proof) = certify_locally(&basis, &labels[..1], 20, Effort::Thorough, &budget).unwrap();
    fs::write(roc.path("part.json"), encode(&proof, Encoding::Json).unwrap()).unwrap();
    assert_eq!(verdict(&roc, checker, "part.json").0, 0);
    let mut file = roc.json(&["show", "part.json"]);
    let radius = &mut file["data"]["branches"][0]["radius"];
    assert!(text(&radius["lower"]).starts_with("4.8") && radius["upper"] == "inf", "{radius}");
    radius["lower"] = json!("0.51");
    fs::write(roc.path("part.json"), file.to_string()).unwrap();
    assert_eq!(verdict(&roc, checker, "part.json").0, 1);
}

fn rejects_the_forged(checker: Checker) {
    assert_rejected(checker, FORGERIES, certificate);
}

fn bounds_the_precision(checker: Checker) {
    let roc = Sandbox::new();
    let file = certificate(&roc, "1/(1 - z)");
    let patch = &file["data"]["branches"][0]["limited_by"][0]["point"];
    let site = format!("/covers/0/patches/{patch}/junction/site/bits");
    assert_precision_is_bounded(&roc, checker, &file, &["/branches/0/head/bits", &site]);
}

/// The junction is 1.7e-4 away from the branch point 1/4, and claims an error of 2^-10.
fn prints_only_certain_digits(checker: Checker) {
    let file = workspace().join("testdata/certificates/wide-junction.json");
    let run = check(&Sandbox::new(), checker, file.to_str().unwrap());
    assert!(run.status == 0 && run.out.contains("point at 0.25\n"), "{}{}", run.out, run.err);
}

for_both_checkers!(
    accepts_the_honest,
    accepts_a_lower_bound,
    rejects_the_forged,
    bounds_the_precision,
    prints_only_certain_digits
);
