//! The reference cases of `testdata/`, through the command line.

mod common;

use common::{Sandbox, cases, list, text};
use roc_cli::mpcore::rug::Rational;
use roc_cli::mpcore::{Gaussian, parse_number};
use serde_json::Value;

fn real(value: &Value) -> Rational {
    parse_number(text(value)).unwrap().re
}

/// Whether the two agree to `digits`.
fn close(got: &Gaussian, wanted: &Gaussian, digits: u32) -> bool {
    (got - wanted).norm() <= wanted.norm() * Gaussian::real((1, 100)).pow(digits).re
}

fn point(value: &Value) -> Gaussian {
    Gaussian::new(real(&value["re"]), real(&value["im"]))
}

fn assert_radii(case: &Value, method: &str) {
    let (name, at) = (text(&case["name"]), format!("--at={}", text(&case["at"])));
    let answer = Sandbox::new().json(&[
        "radius",
        text(&case["curve"]),
        &at,
        "--digits",
        "30",
        "--method",
        method,
    ]);
    assert_eq!(list(&answer["branches"]).len(), list(&case["branches"]).len(), "{name}");
    for (got, wanted) in list(&answer["branches"]).iter().zip(list(&case["branches"])) {
        assert_eq!(
            ["cycle", "order", "ring"].map(|key| &got[key]),
            ["cycle", "order", "ring"].map(|key| &wanted[key]),
            "{name}"
        );
        assert_eq!(got["certified"], method == "certified", "{name}");
        if wanted["radius"] == "inf" {
            assert_eq!(got["radius"], "inf", "{name}");
        } else {
            assert!(
                close(
                    &Gaussian::real(real(&got["radius"]["mid"])),
                    &Gaussian::real(real(&wanted["radius"])),
                    29
                ),
                "{name}"
            );
        }
        let found = |limit: &Value| {
            list(&got["limited_by"])
                .iter()
                .any(|own| own["kind"] == limit["kind"] && close(&point(own), &point(limit), 28))
        };
        assert!(
            list(&got["limited_by"]).len() == list(&wanted["limited_by"]).len()
                && list(&wanted["limited_by"]).iter().all(found),
            "{name}"
        );
    }
}

#[test]
fn classical_and_hard_curves_are_certified() {
    cases("curves.json").iter().for_each(|case| assert_radii(case, "certified"));
}

#[test]
fn the_papers_method_agrees_on_them() {
    cases("curves.json").iter().for_each(|case| assert_radii(case, "paper"));
}

#[test]
fn genera_are_the_published_ones() {
    for case in cases("curves.json").iter().filter(|case| case["genera"].is_array()) {
        let answer = Sandbox::new().json(&["monodromy", text(&case["curve"])]);
        assert_eq!(
            list(&answer["components"]).iter().map(|each| each["genus"].clone()).collect::<Value>(),
            case["genera"],
            "{}",
            case["name"]
        );
    }
}

#[test]
fn far_coefficients_are_exact_and_estimated() {
    for case in cases("coefficients.json") {
        let (roc, curve, branch) = (Sandbox::new(), text(&case["curve"]), text(&case["branch"]));
        let series = roc.json(&["series", curve, "--branch", branch, "--terms", "502"]);
        let term = list(&series["branches"][0]["terms"])
            .iter()
            .find(|term| term["exponent"] == "501")
            .unwrap();
        assert_eq!(term["exact"], case["coefficient"], "{curve}");
        let estimate = point(
            &roc.json(&["asymptotics", curve, "--branch", branch, "--estimate", "501"])["estimate"],
        );
        assert!(close(&estimate, &Gaussian::real(real(&case["coefficient"])), 5), "{curve}");
    }
}

#[test]
fn typed_curves_read_as_their_clean_form_or_are_refused() {
    let roc = Sandbox::new();
    for case in cases("spellings.json") {
        std::fs::write(roc.path("curve.txt"), text(&case["typed"])).unwrap();
        let mut args = vec!["radius", "-f", "curve.txt", "--json"];
        args.extend(case["args"].as_array().into_iter().flatten().map(text));
        let run = roc.run(&args);
        match case["refusal_mentions"].as_str() {
            Some(cause) => run.assert_refused(cause),
            None => assert_eq!(
                run.json()["branches"],
                roc.json(&["radius", text(&case["same_as"])])["branches"],
                "{}",
                case["name"]
            ),
        }
    }
}
