//! Runs `roc verify` and the Python checker.
//!
//! The second needs an interpreter with python-flint, named by `ROC_PYTHON`. `cargo xtask test` sets
//! one up and runs the ignored tests too.

use crate::common::{Run, Sandbox, workspace};
use roc_cli::branch_ode::{Prover, Step, Surface};
use roc_cli::mpcore::{Ball, Budget, Gaussian, Mag, parse_number};
use serde_json::{Value, json};
use std::fs;

#[derive(Clone, Copy)]
pub enum Checker {
    Rust,
    Python,
}

/// One run of a checker on a file.
pub fn check(roc: &Sandbox, checker: Checker, file: &str) -> Run {
    let Checker::Python = checker else { return roc.run(&["verify", file]) };
    let python = std::env::var("ROC_PYTHON").expect("ROC_PYTHON names a Python with python-flint");
    let script = workspace().join("crates/certificate/checker/verify.py");
    let run = Run::of(roc.command(&python).arg(script).arg(file));
    assert!(!run.err.contains("Traceback"), "{}", run.err);
    run
}

/// The exit status and the complaint.
pub fn verdict(roc: &Sandbox, checker: Checker, file: &str) -> (i32, String) {
    let run = check(roc, checker, file);
    (run.status, run.err)
}

/// Requires that a stated precision, at each of these places, is refused past the limit and costs nothing below it.
pub fn assert_precision_is_bounded(roc: &Sandbox, checker: Checker, file: &Value, places: &[&str]) {
    const LIMIT: u32 = 1 << 20;
    for place in places {
        let with_bits = |bits: u32| {
            let mut file = file.clone();
            *file["data"].pointer_mut(place).expect(place) = json!(bits);
            fs::write(roc.path("bits.json"), file.to_string()).unwrap();
            check(roc, checker, "bits.json")
        };
        assert_eq!(with_bits(LIMIT).status, 0, "{place}");
        with_bits(LIMIT + 1).assert_refused("bits, past the limit");
        with_bits(u32::MAX).assert_refused("bits, past the limit");
    }
}

pub fn items(value: &mut Value) -> &mut Vec<Value> {
    value.as_array_mut().unwrap()
}

/// True steps along `route`, as a certificate's legs.
pub fn legs(curve: &str, route: &[&str], sheet: &Value) -> Vec<Value> {
    let surface = Surface::new(&curve.parse().unwrap());
    let route: Vec<Gaussian> = route.iter().map(|z| parse_number(z).unwrap()).collect();
    let sheet: Ball = serde_json::from_value(sheet.clone()).unwrap();
    let steps = Prover.steps(&surface, &route, Mag::ZERO, &sheet, &Budget::default()).unwrap();
    let step = |step: &Step| json!({ "until": step.until().to_string(), "w": step.start().mid(), "order": step.order(), "bits": step.bits() });
    let leg = |steps: &[Step]| {
        let leg = steps[0].leg();
        json!({ "from": leg.from(), "to": leg.to(), "margin": "0", "steps": steps.iter().map(step).collect::<Vec<_>>() })
    };
    steps.split_inclusive(|step| *step.until() == 1).map(leg).collect()
}

/// What is forged, on which curve, and words of `roc verify`'s complaint.
pub type Forgery = (&'static str, &'static str, fn(&mut Value), &'static str);

/// Requires that each forgery of the `honest` certificate of its curve is rejected, and by `roc verify` for
/// the right reason.
pub fn assert_rejected(
    checker: Checker,
    forgeries: &[Forgery],
    honest: fn(&Sandbox, &str) -> Value,
) {
    let roc = Sandbox::new();
    let mut failures = Vec::new();
    for (name, curve, forge, words) in forgeries {
        let mut file = honest(&roc, curve);
        forge(&mut file["data"]);
        fs::write(roc.path("forged.json"), file.to_string()).unwrap();
        let (status, complaint) = verdict(&roc, checker, "forged.json");
        if status != 1 || matches!(checker, Checker::Rust) && !complaint.contains(words) {
            failures.push(format!("{name}: status {status}, {complaint}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

macro_rules! for_both_checkers {
    ($($test:ident),*) => {
        mod roc_verify {
            $(#[test]
            fn $test() {
                super::$test(super::Checker::Rust);
            })*
        }

        mod verify_py {
            $(#[test]
            #[ignore = "needs python-flint"]
            fn $test() {
                super::$test(super::Checker::Python);
            })*
        }
    };
}

pub(crate) use for_both_checkers;
