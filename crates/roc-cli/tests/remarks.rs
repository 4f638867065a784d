//! What an answer says beside its main claim: a count of terms, and the nearest singular point.

mod common;

use common::{Sandbox, list};
use serde_json::{Value, json};

fn evaluation(args: &[&str]) -> Value {
    Sandbox::new().json(&[&["eval"], args].concat())["branches"][0].clone()
}

#[test]
fn a_count_of_terms_stays_true_past_a_gap() {
    for (function, terms) in [
        ("w=1/(1-z/100)+z^100-z^101*2", 102),
        ("w=sqrt(1-z/100)+z^60-z^62*4", 63),
        ("w=1+z^100-z^101*2", 102),
    ] {
        let truncation = &evaluation(&[function, "--to", "1/2", "--error", "1e-40"])["truncation"];
        assert_eq!(*truncation, json!({"terms": terms, "error": "1e-40", "proved": true}));
    }
}

#[test]
fn a_count_that_is_too_expensive_to_sum_is_an_upper_bound() {
    let answer = evaluation(&["1/(1-x)^100", "--to", "0.99"]);
    let truncation = &answer["truncation"];
    assert_eq!((&answer["value"]["re"], &truncation["error"]), (&json!("1e200"), &json!("1e186")));
    assert_eq!((&truncation["proved"], &truncation["upper_bound"]), (&json!(true), &json!(true)));
    // The terms over their sum, which are those of a negative binomial distribution.
    let next = |&(n, term): &(f64, f64)| Some((n + 1.0, term * 0.99 * (n + 100.0) / (n + 1.0)));
    let terms = std::iter::successors(Some((0.0, 1e-200)), next).map(|(_, term)| term);
    let tail = |from: usize| terms.clone().take(60_000).skip(from).sum::<f64>();
    let count = truncation["terms"].as_u64().unwrap() as usize;
    assert!(tail(count) < 1e-14 && tail(count * 3 / 4) > 1e-14, "{count}");
}

#[test]
fn a_count_that_runs_out_of_precision_leaves_the_value() {
    let args = ["eval", "sqrt(2-x)", "--to", "1/3", "--error", "1e-500", "--max-precision", "512"];
    let answer = Sandbox::new().json(&args);
    let branch = &answer["branches"][0];
    assert_eq!(branch["value"]["re"], "1.29099444873581e0");
    assert!(branch["truncation"].is_null() && answer["notes"].to_string().contains("not counted"));
}

fn nearest(curve: &str) -> Value {
    let answer = Sandbox::new().json(&["singularities", curve]);
    list(&answer["points"]).iter().map(|point| point["nearest"].clone()).collect()
}

#[test]
fn the_nearest_point_wins_by_any_margin() {
    for margin in ["1/10^8", "1/10^16", "1/10^80", "1/10^700"] {
        assert_eq!(nearest(&format!("w^2-(z-10)*(z-11)*(z-9-{margin})")), json!([2, 1, 2]));
        assert_eq!(nearest(&format!("w^2-(z-10)*(z-11)*(z-9+{margin})")), json!([2, 3, 2]));
        assert_eq!(nearest(&format!("w^2-(z-1)*(z-2+{margin})")), json!([2, 1]));
        assert_eq!(nearest(&format!("w^2-(z-1)*(z-2-{margin})")), json!([null, 1]));
    }
}

#[test]
fn a_point_beside_a_mirror_image_is_not_taken_for_it() {
    // The nearest to 10 is the point just below 10 + I.
    let curve = "w^2-(z-10)*((z-10)^2+1)*(z-10-I+I/10^30)";
    let answer = Sandbox::new().json(&["singularities", curve, "--digits", "40"]);
    let points = list(&answer["points"]);
    let neighbour = &points[points[0]["nearest"].as_u64().unwrap() as usize - 1];
    assert_eq!(neighbour["im"], format!("9.{}e-1", "9".repeat(29)));
}
