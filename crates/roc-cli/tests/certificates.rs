//! Honest and forged certificates, before `roc verify` and before the Python checker.

mod checkers;
mod common;

use checkers::assert_precision_is_bounded;
use checkers::{Checker, Forgery, assert_rejected, for_both_checkers, items, legs, verdict};
use common::{Sandbox, list, text, workspace};
use roc_cli::mpcore::{Ball, parse_number};
use serde_json::{Value, json};
use std::fs;

/// `w = 1/(±sqrt(1 - z) - 1/2)`. `w1.1` passes 3/4 and stops at 1; `w1.2` has a pole at 3/4.
const POLE: &str = "(w/2 + 1)^2 - (1-z)*w^2";
/// Two cycles of two sheets. Of `w2.2`, one sheet has a pole at 9/16.
const RAMIFIED: &str = "z*w^4 - (w^2 - (w/2 + 1)^2)^2";

const HONEST: [&[&str]; 12] = [
    &[POLE],
    &[RAMIFIED, "--digits", "60"],
    &["z*w^3 - w + 1", "--branch", "w2.1"],
    &["z*w^3 - w + 1", "--at", "inf"],
    &["w^3 - 3*w + z^2*w - I*z", "--at", "1/3+I/2"],
    &["w^2*(w+2) - (z^5-z-1)", "--at", "s1"],
    &["(w - z^2 - 1)*(w^2 - 2 + z)"],
    &["(1 - z - z^2)*w - 1"],
    &["w^2 - z^3"],
    &["w^2 - (1-z)^2*(1 + 1/10^25 - z)"],
    &["w^2 - (z-1)*(z+1+1/10^40)"],
    &["(w^2-z-1)^2 = 10^-12"],
];

fn certificate(roc: &Sandbox, curve: &str) -> Value {
    roc.json(&["radius", curve, "--certificate", "honest.json"]);
    serde_json::from_slice(&fs::read(roc.path("honest.json")).unwrap()).unwrap()
}

/// Leaves only the branch with the pole, and gives it the other's claim, visits and paths from the base point on.
fn borrow_the_others_argument(data: &mut Value) {
    let own = items(&mut data["branches"]).remove(1);
    let forged = &mut data["branches"][0];
    forged["label"] = own["label"].clone();
    forged["head"] = own["head"].clone();
    forged["paths"][0] = own["paths"][0].clone();
}

/// Every step is true, and the pole is passed on the other sheet, by way of a loop around 1.
fn leave_the_ring(data: &mut Value) {
    let first_leg = data["branches"][1]["paths"][1]["legs"][0].clone();
    let base = text(&first_leg["from"]);
    let around = legs(POLE, &[base, "2-I", "2+I", base], &first_leg["steps"][0]["w"]);
    borrow_the_others_argument(data);
    for path in
        items(&mut data["branches"][0]["paths"]).iter_mut().filter(|path| path["after"] == 0)
    {
        items(&mut path["legs"]).splice(..0, around.clone());
    }
}

/// The path of the first landing at a branch's last visit.
fn last_landing(branch: &mut Value) -> &mut Value {
    let landing = &list(&branch["visits"]).last().unwrap()["landings"][0];
    let path = landing.as_object().unwrap().values().next().unwrap()["path"].as_u64().unwrap();
    &mut branch["paths"][path as usize]
}

/// Replaces the loop around 1 by a true one from the same port through these corners.
fn loop_through(data: &mut Value, corners: &[&str]) {
    let path = last_landing(&mut data["branches"][0]);
    let first = path["legs"][0].clone();
    let route = [&[text(&first["from"])], corners, &[text(&first["from"])]].concat();
    path["legs"] = json!(legs(POLE, &route, &first["steps"][0]["w"]));
}

const FORGERIES: &[Forgery] = &[
    ("a path that leaves its ring", POLE, leave_the_ring, "leaves the ring"),
    (
        "a skipped point",
        POLE,
        |data| drop(items(&mut data["branches"][0]["visits"]).remove(0)),
        "0.75 is skipped",
    ),
    (
        "a skipped limit",
        POLE,
        |data| {
            let branch = &mut data["branches"][0];
            items(&mut branch["visits"]).pop();
            branch["limited_by"] = json!([]);
            branch["radius"] = json!("inf");
        },
        "1 is skipped",
    ),
    (
        "a skipped sheet",
        RAMIFIED,
        |data| drop(items(&mut data["branches"][0]["visits"][0]["landings"]).pop()),
        "sheet is skipped",
    ),
    (
        "one sheet for two",
        RAMIFIED,
        |data| {
            let landings = &mut data["branches"][0]["visits"][0]["landings"];
            landings[1] = landings[0].clone();
        },
        "sheet is skipped",
    ),
    ("a jump between paths", POLE, borrow_the_others_argument, "jumps"),
    (
        "a jump within a path",
        POLE,
        |data| {
            // The loop around 1 ends on the other sheet, so a second turn would start with a jump.
            let legs = items(&mut last_landing(&mut data["branches"][0])["legs"]);
            legs.push(legs[0].clone());
        },
        "jumps",
    ),
    ("a missing factor", POLE, |data| drop(items(&mut data["factors"]).pop()), "missing"),
    ("a missing root", POLE, |data| drop(items(&mut data["factors"][0]["roots"]).pop()), "missing"),
    (
        "one root listed for two",
        POLE,
        |data| {
            let factors = items(&mut data["factors"]);
            let first = factors[0]["roots"][0].clone();
            *items(&mut factors.last_mut().unwrap()["roots"]).last_mut().unwrap() = first;
        },
        "misplaced",
    ),
    (
        "a step too long",
        POLE,
        |data| {
            let steps = items(&mut last_landing(&mut data["branches"][0])["legs"][0]["steps"]);
            steps.truncate(1);
            steps[0]["until"] = json!("1");
        },
        "too long",
    ),
    (
        "a leg not walked to its end",
        POLE,
        |data| drop(items(&mut last_landing(&mut data["branches"][0])["legs"][1]["steps"]).pop()),
        "does not start where",
    ),
    (
        "a leg left out",
        POLE,
        |data| drop(items(&mut last_landing(&mut data["branches"][0])["legs"]).remove(1)),
        "does not start where",
    ),
    (
        "a changed curve",
        POLE,
        |data| data["curve"] = json!(format!("{} + z", text(&data["curve"]))),
        "resultant",
    ),
    (
        "a changed curve with the same singular points",
        POLE,
        |data| data["curve"] = json!(text(&data["curve"]).replace('w', "(w+7)")),
        "first terms",
    ),
    ("a changed centre", POLE, |data| data["centre"] = json!({ "point": "1/5" }), "first terms"),
    (
        "another branch's first terms",
        POLE,
        |data| data["branches"][0]["head"]["terms"] = data["branches"][1]["head"]["terms"].clone(),
        "w1.1",
    ),
    (
        "a blurred term",
        POLE,
        |data| data["branches"][0]["head"]["terms"][0][1]["rad"] = json!("10"),
        "not exact",
    ),
    (
        "terms that cancel",
        POLE,
        |data| {
            let term = |re: &str| json!([0, { "re": re, "im": "0", "rad": "0" }]);
            items(&mut data["branches"][0]["head"]["terms"]).extend([term("1024"), term("-1024")]);
        },
        "not increasing",
    ),
    (
        "a shorter cycle",
        RAMIFIED,
        |data| {
            items(&mut data["branches"]).truncate(1);
            let branch = &mut data["branches"][0];
            branch["label"] = json!("w1.1");
            branch["head"]["cycle"] = json!(1);
            branch["head"]["t"] =
                json!(Ball::exact(&parse_number(text(&branch["head"]["start"])).unwrap(), 64));
            items(&mut branch["sheets"]).pop();
            items(&mut branch["visits"])
                .iter_mut()
                .for_each(|visit| drop(items(&mut visit["landings"]).pop()));
        },
        "first terms",
    ),
    (
        "one branch under two labels",
        POLE,
        |data| {
            data["branches"][1] = data["branches"][0].clone();
            data["branches"][1]["label"] = json!("w1.2");
        },
        "counted twice",
    ),
    (
        "a loop beside its point",
        POLE,
        |data| loop_through(data, &["0.95-0.1*I", "0.97+0.1*I"]),
        "once around",
    ),
    (
        "a loop twice around",
        POLE,
        |data| {
            let turn = ["1-I/20", "1.05", "1+I/20"];
            loop_through(data, &[&turn[..], &["0.95"], &turn].concat());
        },
        "once around",
    ),
    (
        "a loop around two points",
        POLE,
        |data| loop_through(data, &["1.2-I/2", "1.2+I/2", "0.5"]),
        "neighbourhood",
    ),
    (
        "a landing that stops short",
        POLE,
        |data| {
            // The way to the port of 1 is passed off as a landing on it.
            let branch = &mut data["branches"][0];
            let way = last_landing(branch)["after"].clone();
            *items(&mut branch["visits"]).last_mut().map(|visit| &mut visit["landings"]).unwrap() =
                json!([{ "straight": { "path": way } }]);
            branch["limited_by"] = json!([]);
            branch["radius"] = json!("inf");
        },
        "straight landing",
    ),
    (
        "a pole passed with a loop alone",
        POLE,
        |data| {
            let landing = &mut data["branches"][1]["visits"][0]["landings"][0];
            *landing = json!({ "loop": { "path": landing["parted"]["path"] } });
        },
        "may have a pole",
    ),
    (
        "a modulus above a pole",
        POLE,
        |data| {
            data["branches"][1]["visits"][0]["landings"][0]["parted"]["modulus"] = json!("1*2^90")
        },
        "does not separate",
    ),
    (
        "another kind",
        POLE,
        |data| data["branches"][0]["limited_by"][0]["kind"] = json!("pole"),
        "limiting points",
    ),
    ("an infinite radius", POLE, |data| data["branches"][0]["radius"] = json!("inf"), "finite"),
    (
        "a finite radius",
        "w^2 - z^3",
        |data| data["branches"][0]["radius"] = json!({ "lower": "1", "upper": "2" }),
        "infinite",
    ),
    (
        "a larger radius",
        POLE,
        |data| data["branches"][1]["radius"] = json!({ "lower": "0.7501", "upper": "2" }),
        "lower bound",
    ),
    (
        "a smaller radius",
        POLE,
        |data| data["branches"][1]["radius"] = json!({ "lower": "0", "upper": "0.7499" }),
        "upper bound",
    ),
];

fn accepts_the_honest(checker: Checker) {
    let roc = Sandbox::new();
    for (question, file) in HONEST.into_iter().zip(["proof.json", "proof.roc"].into_iter().cycle())
    {
        let answer = roc.json(&[&["radius", "--certificate", file], question].concat());
        let labels = |branches: &Value| {
            list(branches).iter().map(|branch| branch["label"].clone()).collect::<Value>()
        };
        assert_eq!(
            labels(&roc.json(&["show", file])["data"]["branches"]),
            labels(&answer["branches"])
        );
        assert_eq!(answer, roc.json(&[&["radius"], question].concat()));
        assert_eq!(verdict(&roc, checker, file), (0, String::new()), "{question:?}");
    }
    for encoding in ["json", "roc"] {
        let sample = workspace().join(format!("testdata/formats/1/certificate.{encoding}"));
        assert_eq!(verdict(&roc, checker, sample.to_str().unwrap()).0, 0);
    }
}

fn accepts_a_lower_bound(checker: Checker) {
    let (roc, curve) =
        (Sandbox::new(), "(w^2 - 1 + 4*z)*((w-9)^2 - 1 + z)*((w-20)^2 - 1 - 10^-60 - z)");
    let run = roc.run(&["radius", curve, "--max-precision", "192", "--certificate", "part.json"]);
    assert_eq!((run.status, verdict(&roc, checker, "part.json").0), (3, 0));
    let mut file = roc.json(&["show", "part.json"]);
    let radius = &mut file["data"]["branches"][5]["radius"];
    assert!(text(&radius["lower"]).starts_with("9.999") && radius["upper"] == "inf", "{radius}");
    radius["lower"] = json!("1.001");
    fs::write(roc.path("part.json"), file.to_string()).unwrap();
    assert_eq!(verdict(&roc, checker, "part.json").0, 1);
}

fn rejects_the_forged(checker: Checker) {
    assert_rejected(checker, FORGERIES, certificate);
}

fn refuses_what_is_no_certificate(checker: Checker) {
    let roc = Sandbox::new();
    let mut headless = certificate(&roc, POLE);
    headless["data"]["branches"][0]["head"].take();
    let radii = fs::read_to_string(workspace().join("testdata/formats/1/radii.json")).unwrap();
    for content in [String::new(), POLE.into(), "{}".into(), radii, headless.to_string()] {
        fs::write(roc.path("other"), &content).unwrap();
        assert_eq!(verdict(&roc, checker, "other").0, 2, "{content:.80}");
    }
    assert_eq!(verdict(&roc, checker, "absent").0, 2);
}

fn bounds_the_precision(checker: Checker) {
    let roc = Sandbox::new();
    let file = certificate(&roc, "(1-4*z)*w^2 + (3-z)*w - 1");
    let places = [
        "/branches/0/head/bits",
        "/branches/0/paths/0/legs/0/steps/0/bits",
        "/branches/0/visits/0/landings/0/parted/bits",
    ];
    assert_precision_is_bounded(&roc, checker, &file, &places);
}

for_both_checkers!(
    bounds_the_precision,
    accepts_the_honest,
    accepts_a_lower_bound,
    rejects_the_forged,
    refuses_what_is_no_certificate
);

#[test]
fn what_proves_nothing_writes_no_certificate() {
    let roc = Sandbox::new();
    roc.run(&["radius", POLE, "--method", "paper", "--certificate", "c.json"])
        .assert_refused("proves nothing");
    assert!(!roc.path("c.json").exists());
}

#[test]
fn what_is_printed_as_verified_is_no_more_than_was_proved() {
    let roc = Sandbox::new();
    let verify = |file: &Value| {
        fs::write(roc.path("odd.json"), file.to_string()).unwrap();
        roc.run(&["verify", "odd.json", "--json"])
    };
    // The centre is -100, in a disc around 0.
    roc.json(&["radius", "(1-z)*w-1", "--at=-100", "--certificate", "c.json"]);
    let mut wide = roc.json(&["show", "c.json"]);
    let disc = json!({ "re": "0", "im": "0", "rad": "128" });
    wide["data"]["centre"] = json!({ "root": { "polynomial": ["100", "1"], "disc": disc } });
    assert_eq!(verify(&wide).json()["centre"], "-100");

    let mut loose = certificate(&roc, "(1-z)*w-1");
    loose["data"]["branches"][0]["head"]["terms"][0][1]["re"] = json!("-7");
    loose["data"]["branches"][0]["head"]["error"] = json!("200");
    assert_eq!(verify(&loose).json()["branches"][0]["within"], "2.1e2");
    let mut rounded = loose.clone();
    rounded["data"]["branches"][0]["head"]["terms"][0][1]["re"] = json!("0.1");
    assert!(verify(&rounded).err.contains("not exact"));
    loose["data"]["branches"][0]["radius"]["lower"] = json!("9e9*0");
    assert!(verify(&loose).err.contains("not a decimal"));
}
