//! Tests of the exact answers through the command line.

mod common;

use common::{Sandbox, list, text};
use mpcore::Ball;
use mpcore::rug::{Float, Integer};
use serde_json::{Value, json};

const CATALAN: &str = "(1 - sqrt(1 - 4*x))/(2*x)";
const MOTZKIN: &str = "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)";

fn branch(args: &[&str]) -> Value {
    Sandbox::new().json(args)["branches"][0].take()
}

fn number(value: &Value) -> Float {
    Float::with_val(400, Float::parse(text(value)).unwrap())
}

fn catalan(n: u32) -> Integer {
    Integer::from(2 * n).binomial(n) / (n + 1)
}

#[test]
fn the_equation_and_the_recurrence_of_catalan() {
    let answer = branch(&["recurrence", CATALAN]);
    assert_eq!(answer["equation"]["coefficients"], json!([["2"], ["-2", "10"], ["0", "-1", "4"]]));
    assert_eq!(
        answer["inhomogeneous"],
        json!({"coefficients": [["-1", "2"], ["0", "-1", "4"]], "right_side": ["-1"]})
    );
    assert_eq!(
        answer["recurrence"],
        json!({"coefficients": [["-2", "-4"], ["2", "1"]], "initial": ["1"], "first": 0, "from": 0})
    );
}

#[test]
fn a_claim_is_proved_or_refuted() {
    let verdict = |problem, claim| {
        let run = Sandbox::new().run(&["recurrence", problem, "--check", claim, "--json"]);
        let check = run.json()["branches"][0]["check"].take();
        assert_eq!(run.status, i32::from(check["holds"] == false));
        json!([check["holds"], check["from"], check["fails_at"], check["offset"]])
    };
    assert_eq!(
        verdict(MOTZKIN, "Conjecture: (n+2)*a(n) +(-2*n-1)*a(n-1) +3*(-n+1)*a(n-2)=0."),
        json!([true, 2, null, null])
    );
    assert_eq!(
        verdict(CATALAN, "a(n+1) = (4n+2)/(n+2) a(n), a(0) = 1"),
        json!([true, 0, null, null])
    );
    assert_eq!(
        verdict(CATALAN, "a(n+1) = (4n+2)/(n+2) a(n), a(3) = 6"),
        json!([false, 0, null, null])
    );
    assert_eq!(verdict(CATALAN, "n*a(n) = (4*n-6)*a(n-1)"), json!([false, null, 1, -1]));
    assert_eq!(
        verdict("1/(1-x) + x^40", "a(n) = a(n-1) for n > 0"),
        json!([false, 42, null, null])
    );
    // These first terms and this recurrence give 1, 2, 4, where the series has 1, 1, 2.
    assert_eq!(verdict("(1-x)/(1-2x)", "a(n) = 2*a(n-1), a(0) = 1"), json!([false, 2, null, null]));
    assert_eq!(verdict("(1-x)/(1-2x)", "a(n+1) = 2*a(n), a(1) = 1"), json!([true, 1, null, null]));
    // This recurrence holds for the first 60 terms.
    assert_eq!(
        verdict("1/(1-x) + x^60*sqrt(1-x)", "a(n) = a(n-1)"),
        json!([false, null, 60, null])
    );
    assert_eq!(
        verdict("E.g.f.: 1/sqrt(1-2*x)", "a(n) = (2*n-1)*a(n-1)"),
        json!([true, 1, null, null])
    );
    assert_eq!(verdict("x/(1-x)^2", "a(n) = a(n-1) + 1"), json!([true, 1, null, null]));
    Sandbox::new()
        .run(&["recurrence", CATALAN, "--check", "a(n) = a(n-1)^2"])
        .assert_refused("in the recurrence");
}

#[test]
fn a_range_and_first_terms_are_checked_from_their_start() {
    const FIBONACCI: &str = "x/(1-x-x^2)";
    const STEP: &str = "w=(1+z^3)/(1-z)";
    let sandbox = Sandbox::new();
    let answer = |problem, claim| sandbox.run(&["recurrence", problem, "--check", claim, "--json"]);
    for (problem, claim, objection) in [
        ("w=7+1/(1-z)", "a(n)=a(n-1)+(n-1)*(n-2)*(a(n-1)-a(n-2)) for n>=1", "hold at n = 1"),
        ("w=7+1/(1-z)", "a(n)=a(n-1)+0*a(n-5), a(0)=8", "hold at n = 1"),
        (FIBONACCI, "a(n) = a(n-1) + a(n-2) for n >= 1", "hold at n = 1"),
        (FIBONACCI, "a(n) = a(n-1) + a(n-2), a(0) = 0, a(5) = 5", "hold at n = 1"),
        ("x/(1-x)^2", "a(n) = a(n-1) + 1 for n >= -5", "hold at n = 0"),
        ("1/(1-x)^2", "a(n) = a(n-1) + 1 for n >= -5", "hold at n = -1"),
        (CATALAN, "a(n+1) = (4n+2)/(n+2) a(n), a(0) = 1, a(-3) = 0", "hold at n = -2"),
        ("E.g.f.: 1/(1-x)", "a(n) = n*a(n-1) for n >= 0", "hold at n = 0"),
        (STEP, "(n-3)*a(n)=(n-3)*a(n-1), a(0)=1", "does not give a(3)"),
        (STEP, "(n-2)*a(n+1)=(n-2)*a(n), a(0)=1, a(4)=2", "does not give a(3)"),
        ("1/(1-x)", "(n-1000)*(a(n) - a(n-1)) = 0, a(0) = 1", "does not give a(1000)"),
        (FIBONACCI, "a(n) = a(n-1) + a(n-2), a(5) = 5", "a(6) without a(4)"),
        ("1/(1-x)", "a(n) = a(n-2), a(1) = 1", "a(2) without a(0)"),
    ] {
        let run = answer(problem, claim);
        let objections = run.json()["branches"][0]["check"]["objections"].to_string();
        assert!(run.status == 1 && objections.contains(objection), "{claim}: {objections}");
    }
    for (problem, claim, note) in [
        (STEP, "(n-3)*a(n)=(n-3)*a(n-1), a(0)=1, a(3)=2", None),
        (STEP, "(n-3)*a(n)=(n-3)*a(n-1) for n >= 1", None),
        (FIBONACCI, "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1, a(5) = 5", None),
        (STEP, "(n-3)*a(n)=(n-3)*a(n-1) for n >= 1, a(0)=1", Some("does not give a(3)")),
        ("1/(1-x-x^2)", "a(n) = a(n-1) + a(n-2) for n >= 1", Some("before a(0) is 0")),
        (MOTZKIN, "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2), a(0) = 1", Some("before a(0)")),
    ] {
        let run = answer(problem, claim);
        let notes = run.json()["notes"].to_string();
        assert_eq!(run.status, 0, "{claim}: {}", run.out);
        assert!(note.map_or(notes == "[]", |note| notes.contains(note)), "{claim}: {notes}");
    }
}

#[test]
fn only_words_that_leave_a_claim_as_it_is_are_skipped() {
    let sandbox = Sandbox::new();
    let run = |frame: &str, recurrence| {
        sandbox.run(&["recurrence", CATALAN, "--check", &frame.replace('@', recurrence)])
    };
    let [right, wrong] = ["-(n+1)*a(n) + (4*n-2)*a(n-1) = 0", "-(n+1)*a(n) + (4*n-3)*a(n-1) = 0"];
    for frame in [
        "Conjectured to be D-finite with recurrence @. - _R. J. Mathar_, Jan 23 2020",
        "Apparently, @.",
        "Apparently: @ for n > 0. (End)",
        "Conjectures from _A. de Name_ and _É. O'Name_, Mar 03 2017: (Start)\n@.\n(End)",
        "It appears that a(n) satisfies a first-order recurrence: @",
        "Recurrence (of order 1): @ (conjectured).",
        "Recurrence (for n>3): @. - A. Name (name(AT)example.org), Sep 1 2004",
        "%F A000108 Empirical: @, with initial condition a(0) = 1. [Corrected by _A. Name_, May 5 2021]",
        "Conjecture: for n >= 1 we have @ - _A. Name_",
        "Conjecture 2: @",
        "rec := @;",
    ] {
        let [proved, refuted] = [right, wrong].map(|recurrence| run(frame, recurrence));
        assert_eq!([proved.status, refuted.status], [0, 1], "{frame}: {}", proved.err);
        assert!(
            proved.out.contains("note: skipped") && refuted.out.contains("fails at"),
            "{frame}"
        );
    }
    for (frame, word) in [
        ("@ for even n", "for"),
        ("Apparently not @", "not"),
        ("@ (mod 7)", "mod"),
        ("@ in n > 1", "in"),
        ("@ up to n = 100", "up"),
        ("@. - _A. Name_, Jan 01 2020, except at n = 3", "except"),
        ("@. - False for odd n", "False"),
        ("Approximately, @", "Approximately"),
    ] {
        run(frame, right).assert_refused(&format!("`{word}` is not read"));
    }
    assert_eq!(run("@. - _A. Name_, Jan 01 2020, a(0) = 2", right).status, 1);
    assert_eq!(run("@ apparently + 1", right).status, 2);
    run("@ is constant", "a(n) - a(n-1)").assert_refused("no equation");
}

#[test]
fn the_line_for_the_oeis_is_read_back_as_true() {
    for problem in [
        MOTZKIN,
        "Reversion of x - x^2 - x^5",
        "E.g.f.: (1-3*x)^(1/3)/(1-x)",
        "1/(x*sqrt(1 - I*x))",
    ] {
        let sandbox = Sandbox::new();
        let lines = sandbox.run(&["recurrence", problem, "--format", "oeis"]).out;
        let check = sandbox.run(&["recurrence", problem, "--check", lines.lines().last().unwrap()]);
        assert_eq!(check.status, 0, "{lines}{}{}", check.out, check.err);
    }
}

#[test]
fn many_terms_and_one_far_term_are_the_same_numbers() {
    let many = branch(&["series", CATALAN, "--terms", "3001"]);
    assert_eq!(text(&many["terms"][3000]["exact"]), catalan(3000).to_string());
    for n in [0, 7, 3000, 50_000] {
        let one = branch(&["series", CATALAN, "--term", &n.to_string()]);
        let [term] = list(&one["terms"]) else { panic!("{one}") };
        assert_eq!([&term["exponent"], &term["exact"]], [&n.to_string(), &catalan(n).to_string()]);
    }
    let term = |exponent| {
        branch(&["series", "sqrt(x + x^2)/x^2", "--term", exponent])["terms"][0]["exact"].take()
    };
    assert_eq!([term("-3/2"), term("1/2"), term("1"), term("-9")], ["1", "-1/8", "0", "0"]);
    Sandbox::new().run(&["series", CATALAN, "--term", "10^30"]).assert_refused("past the limit");
}

#[test]
fn irrational_terms_are_given_in_their_field() {
    let surds = branch(&["series", "sqrt(2 + x)", "--exact", "--terms", "2"]);
    assert_eq!(
        [&surds["terms"][0]["algebraic"], &surds["terms"][1]["algebraic"]],
        ["sqrt(2)", "sqrt(2)/4"]
    );
    let arguments =
        ["series", "w^3 - w = 1 + z", "--branch", "1.32", "--terms", "400", "--digits", "30"];
    let [exact, decimal] = [&["--exact"][..], &[]].map(|more| branch(&[&arguments, more].concat()));
    assert_eq!(exact["generator"]["polynomial"], json!(["-1", "-1", "0", "1"]));
    assert_eq!(exact["terms"][0]["algebraic"], "a");
    let [ours, theirs] = [exact, decimal].map(|each| number(&each["terms"][399]["re"]));
    assert!((ours / theirs - 1u32).abs() < 1e-28);
}

#[test]
fn a_limiting_point_has_its_minimal_polynomial() {
    let point = |more: &[&str]| {
        let limit = branch(&[&["radius", "--exact"], more].concat())["limited_by"][0].take();
        json!([limit["polynomial"], limit["radicals"]])
    };
    let delannoy = "1/sqrt((1 - 6*x + x^2)*(1 - x))";
    assert_eq!(point(&[delannoy]), json!([["1", "-6", "1"], "3 - 2*sqrt(2)"]));
    assert_eq!(
        point(&["w^2 = z^2 - 4*z + 2", "--at", "inf"]),
        json!([["2", "-4", "1"], "2 + sqrt(2)"])
    );
    assert_eq!(
        point(&["w^2 - w = z - z^5", "--branch", "0", "--method", "local"]),
        json!([["-1", "-4", "0", "0", "0", "4"], null])
    );
}

/// Each expression in radicals is read back as a formula, whose value must be the point.
#[test]
fn radicals_have_the_value_of_their_point() {
    let sandbox = Sandbox::new();
    for polynomial in [
        "z^2+z+1",
        "27*z^3-4",
        "z^4-10*z^2+1",
        "z^4+1",
        "z^4-2*z^2+3",
        "(z-1)^3+2",
        "z^6+z^3-1",
        "z^2-I",
        "z^5+3",
    ] {
        let answer = sandbox.json(&["radius", &format!("w*({polynomial}) = 1"), "--exact"]);
        for limit in list(&answer["branches"][0]["limited_by"]) {
            let formula = format!("A(x) = {} + x", text(&limit["radicals"]));
            let value = &sandbox.json(&["series", &formula, "--terms", "1", "--digits", "15"])["branches"]
                [0]["terms"][0];
            let ball = |own: &Value| {
                Ball::new(number(&own["re"]), number(&own["im"]), mpcore::Mag::new(1e-12))
            };
            assert!(ball(limit).overlaps(&ball(value)), "{polynomial}: {formula}");
        }
    }
}

#[test]
fn the_leading_term_in_closed_form() {
    let formula = |problem| {
        branch(&["asymptotics", problem, "--exact"])["parts"][0]["exact"]["formula"].take()
    };
    assert_eq!(formula(MOTZKIN), "3*sqrt(3)/(2*sqrt(pi)) * 3^n * n^(-3/2)");
    assert_eq!(formula(CATALAN), "1/sqrt(pi) * 4^n * n^(-3/2)");
    assert_eq!(formula("1/(1-2*x)^3"), "1/2 * 2^n * n^2");
    assert_eq!(formula("(1-x)^(1/3)"), "-1/(3*Gamma(2/3)) * n^(-4/3)");
    assert_eq!(formula("x/(1-x-x^2)"), "sqrt(5)/5 * (1/2 + sqrt(5)/2)^n");
}

#[test]
fn an_estimate_encloses_the_coefficient_as_it_is_printed() {
    for (n, digits) in [(1, "10"), (30, "2"), (5000, "3"), (5000, "40")] {
        let answer = Sandbox::new().json(&[
            "asymptotics",
            CATALAN,
            "--estimate",
            &n.to_string(),
            "--digits",
            digits,
        ]);
        let error = (number(&answer["estimate"]["re"]) - catalan(n)).abs();
        let bound = number(&answer["estimate"]["bound"]);
        assert!(error <= bound && bound < error * 4, "{n}: {}", answer["estimate"]);
    }
}

#[test]
fn a_near_pole_delays_the_start_no_longer_than_it_must() {
    // (20/21)^n falls below 0.105*n^(-5/2), the margin that the constant leaves, at n = 346.
    let answer = branch(&["asymptotics", "1/(1 - 20*x/21) - sqrt(1 - x)", "--order", "1"]);
    assert_eq!(answer["error_bound"], json!({"start": "346", "constant": "2.2e-1"}));
    let polynomial = branch(&["asymptotics", "w = 1 + z", "--estimate", "30"]);
    assert_eq!(polynomial["estimate"]["bound"], "0");
}

#[test]
fn an_expansion_that_is_not_proved_has_no_bound() {
    let answer = branch(&["asymptotics", CATALAN, "--estimate", "100", "--method", "paper"]);
    assert_eq!(
        json!([answer["certified"], answer["error_bound"], answer["estimate"]["bound"]]),
        json!([false, null, null])
    );
}

#[test]
fn a_formula_keeps_only_its_own_factor() {
    let answer = Sandbox::new().json(&["radius", "sqrt(3 + x + 2*sqrt(2 + x))"]);
    assert_eq!(answer["curve"], "w^2 - 2*w - x - 1");
}
