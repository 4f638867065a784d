//! Certificates whose paths run on divisors of the curve, and the tag that names a certificate's method.

#[allow(dead_code, reason = "the other tests of certificates use the rest")]
mod checkers;
mod common;

use checkers::{Checker, Forgery, assert_rejected, for_both_checkers, items, verdict};
use common::{Sandbox, list, text, workspace};
use serde_json::{Value, json};
use std::fs;

/// The sheets are `±sqrt(z + 1 ± 10^-8)`. `w1.1` and `w1.4` lie on one factor, and the others on another.
const CLOSE: &str = "(w^2-z-1)^2 = 10^-16";
/// A curve in `z^3`. Four branches have the radius 1/2, and `w1.5` has the radius 3.
const CUBIC: &str = "(w^4 - 1 + 8*z^3)*((w - 2)*(1 - z^3/27) - z^3)";

const HONEST: [&[&str]; 7] = [
    &[CLOSE],
    &[CUBIC],
    &[CLOSE, "--branch", "w1.2"],
    &["(w^2-z-1)^2 = 10^-400"],
    &["(z^3*w^4 - z^3 + 8)*((w - 2)*(z^3 - 1/27) - 1)", "--at", "inf"],
    &["(w^2 - z^2 - 2)*(w - 5)*(w - 5 - 10^-9)", "--at", "sqrt(-2)"],
    &["(w^2 - z^3*(1 - 8*z^3))*(w^3 - w*z^6 + 3*z^3 - 2)"],
];

fn certificate(roc: &Sandbox, curve: &str) -> Value {
    roc.json(&["radius", curve, "--certificate", "honest.json"]);
    serde_json::from_slice(&fs::read(roc.path("honest.json")).unwrap()).unwrap()
}

/// Lists the divisor of the first branch twice, and uses the copy to count that branch twice.
fn repeat_a_divisor(data: &mut Value) {
    let own = data["reduction"]["divisor_of"][0].as_u64().unwrap() as usize;
    let divisor = data["reduction"]["divisors"][own].clone();
    data["reduction"] = json!({ "power": 1, "divisors": [divisor, divisor], "divisor_of": [0, 1] });
    let mut copy = data["branches"][0].clone();
    copy["label"] = json!("w1.2");
    data["branches"] = json!([data["branches"][0], copy]);
}

const FORGERIES: &[Forgery] = &[
    (
        "a curve with the same singular points that is no divisor",
        CLOSE,
        |data| {
            let curve = &mut data["reduction"]["divisors"][0]["curve"];
            *curve = json!(text(curve).replace('w', "(w+7)"));
        },
        "does not divide",
    ),
    (
        "a divisor whose degrees would make the division enormous",
        CUBIC,
        |data| data["reduction"]["divisors"][0]["curve"] = json!("z - w^400 - w^37 - w - 1"),
        "does not divide",
    ),
    ("one divisor listed twice", CLOSE, repeat_a_divisor, "does not divide"),
    (
        "one branch under two labels",
        CLOSE,
        |data| {
            data["branches"][3] = data["branches"][0].clone();
            data["branches"][3]["label"] = json!("w1.4");
        },
        "counted twice",
    ),
    (
        "the first terms of one factor with the paths of the other",
        CLOSE,
        |data| data["branches"][0]["head"] = data["branches"][1]["head"].clone(),
        "first terms",
    ),
    (
        "first terms that single out a sheet only on its own factor",
        CLOSE,
        |data| data["branches"][0]["head"]["error"] = json!("1*2^-4"),
        "first terms",
    ),
    (
        "the limiting point of the other factor",
        CLOSE,
        |data| {
            for field in ["limited_by", "radius"] {
                data["branches"][0][field] = data["branches"][1][field].clone();
            }
        },
        "limiting points",
    ),
    ("no such divisor", CLOSE, |data| data["reduction"]["divisor_of"][0] = json!(2), "divisor"),
    ("a branch with no divisor", CLOSE, |data| data["reduction"]["divisor_of"] = json!([]), "fit"),
    ("a higher power", CUBIC, |data| data["reduction"]["power"] = json!(6), "does not divide"),
    ("no power", CUBIC, |data| data["reduction"]["power"] = json!(1), "does not divide"),
    ("the power 0", CUBIC, |data| data["reduction"]["power"] = json!(0), "does not divide"),
    (
        "a power at another centre",
        CUBIC,
        |data| data["centre"] = json!({ "point": "1/100" }),
        "centre",
    ),
    (
        "an exponent that the power does not divide",
        CUBIC,
        |data| {
            let tiny = json!([1, { "re": "1*2^-90", "im": "0", "rad": "0" }]);
            items(&mut data["branches"][0]["head"]["terms"]).insert(1, tiny);
        },
        "must divide their exponents",
    ),
    (
        "a missing root of a limiting point",
        CUBIC,
        |data| drop(items(&mut data["branches"][0]["limited_by"]).pop()),
        "limiting points",
    ),
    (
        "the radius in the cube of z",
        CUBIC,
        |data| data["branches"][0]["radius"] = json!({ "lower": "0.12", "upper": "0.13" }),
        "upper bound",
    ),
    (
        "a negative upper bound",
        CUBIC,
        |data| data["branches"][0]["radius"] = json!({ "lower": "0", "upper": "-1" }),
        "upper bound",
    ),
    (
        "a skipped point of the divisor",
        CUBIC,
        |data| drop(items(&mut data["branches"][4]["visits"]).remove(0)),
        "is skipped",
    ),
    (
        "a missing singular point of the divisor",
        CUBIC,
        |data| drop(items(&mut data["reduction"]["divisors"][0]["factors"]).pop()),
        "missing",
    ),
];

fn accepts_the_honest(checker: Checker) {
    let roc = Sandbox::new();
    for (question, file) in HONEST.into_iter().zip(["proof.json", "proof.roc"].into_iter().cycle())
    {
        let answer = roc.json(&[&["radius", "--certificate", file], question].concat());
        let data = &roc.json(&["show", file])["data"];
        assert_eq!(data["method"], "reduction", "{question:?}");
        assert_eq!(list(&data["branches"]).len(), list(&answer["branches"]).len());
        assert_eq!(verdict(&roc, checker, file), (0, String::new()), "{question:?}");
    }
}

fn rejects_the_forged(checker: Checker) {
    assert_rejected(checker, FORGERIES, certificate);
}

fn reads_the_samples_of_each_method(checker: Checker) {
    let roc = Sandbox::new();
    for method in ["sweep", "cover", "reduction"] {
        let [json, binary] = ["json", "roc"].map(|encoding| {
            let path = workspace().join(format!("testdata/formats/1/tagged-{method}.{encoding}"));
            path.display().to_string()
        });
        let saved: Value = serde_json::from_slice(&fs::read(&json).unwrap()).unwrap();
        assert_eq!(saved["data"]["method"], method);
        assert_eq!(roc.json(&["show", &binary]), saved);
        assert_eq!((verdict(&roc, checker, &json).0, verdict(&roc, checker, &binary).0), (0, 0));
    }
}

fn refuses_a_tag_that_does_not_fit(checker: Checker) {
    let roc = Sandbox::new();
    let reduced = certificate(&roc, CLOSE);
    let swept = certificate(&roc, "w^2 = 1 - z");
    let tags = [(&reduced, "sweep"), (&reduced, "cover"), (&swept, "reduction"), (&swept, "other")];
    for (file, tag) in tags {
        let mut file = file.clone();
        file["data"]["method"] = json!(tag);
        fs::write(roc.path("tagged.json"), file.to_string()).unwrap();
        assert_eq!(verdict(&roc, checker, "tagged.json").0, 2, "{tag}");
    }
}

for_both_checkers!(
    accepts_the_honest,
    rejects_the_forged,
    reads_the_samples_of_each_method,
    refuses_a_tag_that_does_not_fit
);
