//! Short inputs with high powers, many roots or many poles.

mod common;

use common::{Sandbox, list, text};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

/// The first branch of an answer, which has to be proved.
fn first_branch(args: &[&str]) -> Value {
    let branch = Sandbox::new().json(args)["branches"][0].clone();
    assert_eq!(branch["certified"], true, "{args:?}");
    branch
}

fn number(value: &Value) -> f64 {
    text(value).parse().unwrap()
}

fn assert_close(found: &Value, expected: f64, case: &str) {
    assert!((number(found) / expected - 1.0).abs() < 1e-9, "{case}: {found} is not {expected}");
}

/// The coefficient of `x^n` in the reciprocal of a product. Each factor is 1 less the sum of some powers of `x`.
fn coefficient(factors: &[Vec<usize>], n: usize) -> f64 {
    let mut series = vec![0.0; n + 1];
    series[0] = 1.0;
    for powers in factors {
        for k in 0..=n {
            let earlier = powers.iter().filter_map(|&power| k.checked_sub(power));
            series[k] += earlier.map(|place| series[place]).sum::<f64>();
        }
    }
    series[n]
}

fn partitions(largest: usize) -> String {
    format!("1/({})", String::from_iter((1..=largest).map(|part| format!("(1-x^{part})"))))
}

#[test]
fn the_whole_expansion_of_a_rational_function_gives_its_coefficients() {
    for (function, factors) in [
        ("1/(1-x^2)^8".into(), vec![vec![2]; 8]),
        ("1/(1-x-x^2)^7".into(), vec![vec![1, 2]; 7]),
        ("1/(1-x)^72".into(), vec![vec![1]; 72]),
        ("1/(1-x^12)^9".into(), vec![vec![12]; 9]),
        (partitions(12), (1..=12).map(|part| vec![part]).collect()),
    ] {
        let order = factors.len().to_string();
        let branch =
            first_branch(&["asymptotics", &function, "--order", &order, "--estimate", "120"]);
        assert_close(&branch["estimate"]["re"], coefficient(&factors, 120), &function);
    }
}

#[test]
fn partitions_into_twenty_parts_grow_as_schur_says() {
    let branch = first_branch(&["asymptotics", &partitions(20)]);
    let leading = &branch["parts"][0]["terms"][0];
    let factorial = |n: u32| (1..=n).map(f64::from).product::<f64>();
    assert_eq!(leading["exponent"], "19");
    assert_close(&leading["re"], 1.0 / (factorial(19) * factorial(20)), "the leading term");
    assert!(branch["error_bound"].is_object());
}

#[test]
fn a_path_arrives_at_a_pole_or_a_zero_of_high_order() {
    Sandbox::new().run(&["eval", "1/(1-x)^72", "--to", "1"]).assert_refused("a pole at 1");
    assert_eq!(first_branch(&["eval", "2+(1-x)^(41/2)", "--to", "1"])["value"]["re"], "2e0");
}

#[test]
fn sums_of_roots_and_decimal_powers_stop_at_their_first_branch_point() {
    for (function, radius) in [
        ("sqrt(1-x)+sqrt(1-2x)+sqrt(1-3x)+sqrt(1-4x)+sqrt(1-5x)", "1/5"),
        ("(1-x)^0.99", "1"),
        ("(1-4*x)^(-0.97)", "1/4"),
        ("(1-2*x)*(1-x-x^2)^0.99", "sqrt(5)/2 - 1/2"),
        ("(1-(1-3*x)^(39/40))/x", "1/3"),
    ] {
        let branch = first_branch(&["radius", function]);
        assert_eq!(branch["exact"], radius, "{function}");
        assert_eq!(branch["limited_by"][0]["kind"], "branch-point", "{function}");
    }
}

#[test]
fn an_equation_with_roots_of_its_unknown_has_the_radius_of_its_system() {
    for (equation, system) in [
        ("A(x) = (1 + x*A(x)^(3/4)/(1-2*x))^4", "B = 1 + x*B^3/(1-2*x)"),
        ("A(x) = (1 + x*A(x)^(5/6)/(1-2*x))^6", "B = 1 + x*B^5/(1-2*x)"),
        ("A(x) = (1 + 9*x*A(x)^4)^(2/3)", "B^3 = 1 + 9*x*B^8"),
        ("A(x) = (1 + x*(A(x)^(1/2)/(1-x))^(3/2))^2", "(1-x)*B^2 = 1 + x*B^3"),
        ("A(x) = (1 + x/(1 - x*A(x)^(4/3)))^3", "B = 1 + x/(1 - x*B^4)"),
        // Two choices of the roots solve this one.
        ("A(x) = 1 + x*A(x)^(1/2)*(1+A(x))^(1/2)", "(B-1)^2 = x^2*B*(1+B)"),
    ] {
        // The last equation has two solutions that start at 1, one for x and one for -x.
        let branch = if system.starts_with("(B-1)") { "w1.2" } else { "~1" };
        let own = first_branch(&["radius", equation, "--branch", "~1"]);
        let plain = first_branch(&["radius", system, "--vars", "x,B", "--branch", branch]);
        assert_close(&own["radius"]["mid"], number(&plain["radius"]["mid"]), equation);
    }
}

#[test]
fn many_poles_on_a_circle_are_one_ring_only_if_they_are_exactly_on_it() {
    let rings = |function: &str| {
        let answer = Sandbox::new().json(&["singularities", function]);
        assert_eq!(answer["certified"], true, "{function}");
        (list(&answer["points"]).len(), answer["rings"].clone())
    };
    assert_eq!(rings(&partitions(10)), (32, 1.into()));
    assert_eq!(rings(&format!("{}/(1+x^8+1/10^30)", partitions(10))), (40, 2.into()));
}

/// Rational functions and radicals with high powers.
fn functions() -> impl Strategy<Value = String> {
    let base = || {
        prop::sample::select(&["1-x", "1+2*x", "1-x^2", "1-x-x^2", "1+x^2", "1-x^3", "2-I*x"][..])
    };
    prop_oneof![
        (base(), 7..40).prop_map(|(a, k)| format!("1/({a})^{k}")),
        (base(), base(), 2..12, 7..20).prop_map(|(a, b, j, k)| format!("x*({a})^{j}/({b})^{k}")),
        (base(), -40..40, 2..5).prop_map(|(a, p, q)| format!("({a})^({p}/{q})")),
        (base(), base(), 4..10).prop_map(|(a, b, k)| format!("sqrt({a})/({b})^{k}")),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::with_cases(12) })]

    #[test]
    fn every_command_answers_on_high_powers(function in functions()) {
        let roc = Sandbox::new();
        for command in [
            "radius --exact", "series", "singularities", "asymptotics --exact --estimate 50", "eval --to 1/5",
            "recurrence", "monodromy", "check", "plot -o plane.svg", "report -o report.html",
        ] {
            let run = roc.run(&Vec::from_iter(command.split(' ').chain([&*function])));
            prop_assert_eq!(run.status, 0, "{} {}: {}", command, function, run.err);
        }
        // This is a singular point of most, so the value may be refused.
        let run = roc.run(&["eval", &function, "--to", "1"]);
        prop_assert!([0, 2].contains(&run.status), "{}: {}", function, run.err);
    }
}
