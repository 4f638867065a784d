//! Formulas, reversions, systems, matrices and surds, through the command line.

mod common;

use common::problems::{all_give, arguments, each_gives, each_is_refused, series};
use common::{Sandbox, cases, list, text, workspace};
use serde_json::Value;

#[test]
fn the_stored_problems_have_their_radii_and_terms() {
    let roc = Sandbox::new();
    for case in [cases("problems.json"), cases("readings.json")].concat() {
        let options = case.get("args").map_or(&[][..], list).iter().map(text);
        let question: Vec<&str> = [text(&case["typed"])].into_iter().chain(options).collect();
        let ask = |command: &[&str]| roc.run(&[command, &question, &["--json"]].concat());
        let run = ask(&["radius"]);
        if let Some(cause) = case.get("refusal_mentions") {
            run.assert_refused(text(cause));
            continue;
        } else if run.status == 2 && case["may_refuse"] == true {
            continue;
        }
        let sorted = |all: Vec<&Value>| {
            let mut all: Vec<f64> = all.into_iter().map(|own| text(own).parse().unwrap()).collect();
            all.sort_by(f64::total_cmp);
            all
        };
        let answer = run.json();
        let found =
            sorted(list(&answer["branches"]).iter().map(|own| &own["radius"]["mid"]).collect());
        let wanted = sorted(list(&case["radii"]).iter().collect());
        assert_eq!(found.len(), wanted.len(), "{question:?}");
        assert!(found.iter().zip(wanted).all(|(a, b)| (a / b - 1.0).abs() < 1e-13), "{question:?}");
        assert!(
            list(&answer["branches"]).iter().all(|own| own["certified"] == true),
            "{question:?}"
        );
        if let Some(wanted) = case.get("coefficients") {
            let answer = ask(&["series", "--terms", "8"]).json();
            let terms = list(&answer["branches"][0]["terms"]);
            for (power, wanted) in
                (case["first_exponent"].as_i64().unwrap()..).zip(list(wanted)).take(8)
            {
                let term = terms.iter().find(|term| text(&term["exponent"]).parse() == Ok(power));
                assert_eq!(term.map_or("0", |term| text(&term["exact"])), wanted, "{question:?}");
            }
        }
    }
}

#[test]
fn degenerate_levels_are_listed_once_with_a_note() {
    let roc = Sandbox::new();
    let notes = |case| {
        roc.run(&[&arguments("radius", case)[..], &["--json"]].concat()).json()["notes"].to_string()
    };
    for case in [
        "diag(1 + z, 1 + z, 2)",
        "diag(1 + sqrt(2)*z, 1 + sqrt(2)*z, 2)",
        "det(diag(z, z, 2) - w*eye(3))",
    ] {
        assert!(notes(case).contains("3 roots make 2 different sheets"), "{case}");
    }
    assert_eq!(notes("diag(1 + z, 1 - z, 2)"), "[]");
}

#[test]
fn the_conjugates_of_an_equation_are_left_out_unless_asked_for() {
    let roc = Sandbox::new();
    let curve = "w^2 = z^3 + sqrt(2)*z + 1";
    let monodromy = roc.json(&["monodromy", curve]);
    assert_eq!(list(&monodromy["sheets"]).len(), 2);
    assert_eq!(list(&monodromy["permutations"]).len(), 4);
    assert_eq!(
        monodromy["components"],
        serde_json::json!([{"degree": 2, "genus": 1, "sheets": [1, 2]}])
    );
    assert_eq!(list(&roc.json(&["monodromy", curve, "--branch", "all"])["components"]).len(), 2);
    assert_eq!(series(&roc, "sqrt(1 + x)^2 - sqrt(x^2 + 2) @ --branch all").len(), 2);
    roc.run(&["series", "sqrt(1 - x)", "--branch", "-1"]).assert_refused("no branch matches");
}

#[test]
fn an_exponential_generating_function_shows_its_own_terms() {
    let roc = Sandbox::new();
    let formula = "E.g.f.: 1/sqrt(1 - 2*x).";
    let terms = roc.json(&["series", formula, "--terms", "5"]);
    let terms = list(&terms["branches"][0]["terms"]);
    assert_eq!(
        terms.iter().map(|term| text(&term["egf"])).collect::<Vec<_>>(),
        ["1", "1", "3", "15", "105"]
    );
    assert_eq!(terms[2]["exact"], "3/2");
    // The odd double factorials: sqrt(2)·(2n/e)^n, and 39!! = 3.1983e23.
    let growth = roc.run(&["asymptotics", formula, "--estimate", "20", "--digits", "5"]).out;
    assert!(growth.contains("n!*a(n) ~ 1.4142 * 0.73576^n * n^n"), "{growth}");
    assert!(growth.contains("20!*a(20) = 3.1983e23"), "{growth}");
}

#[test]
fn a_decimal_centre_beside_a_singular_point_gets_a_note() {
    let roc = Sandbox::new();
    let notes = |at: &str| roc.json(&["radius", "w^3 - w + z", "--at", at])["notes"].to_string();
    assert!(notes("0.3849").contains("--at s2 selects") && notes("-3.85e-1").contains("--at s1"));
    assert_eq!(notes("0.3800"), "[]");
    let points = roc.json(&["singularities", "w^3 - w + z", "--at", "1"]);
    assert_eq!(
        list(&points["points"]).iter().map(|own| text(&own["at"])).collect::<Vec<_>>(),
        ["s2", "s1"]
    );
}

#[test]
fn the_stage_runs_alone_and_is_cached() {
    let roc = Sandbox::new();
    let formula = "1/(1/2 - sqrt(1 - 4*x))";
    assert_eq!(roc.run(&["stage", "elimination", formula, "-o", "e.json"]).status, 0);
    assert_eq!(roc.json(&["radius", "--elimination", "e.json"])["branches"][0]["exact"], "3/16");
    let stages = roc.json(&["radius", formula, "--diagnostics"])["diagnostics"]["stages"].clone();
    assert!(stages[0]["stage"] == "elimination" && stages[0]["reused"] == true, "{stages}");
    let sample = workspace().join("testdata/formats/1/elimination.roc");
    let answer = roc.json(&["series", "--elimination", sample.to_str().unwrap()]);
    let first_terms = list(&answer["branches"]).iter().map(|own| text(&own["terms"][0]["exact"]));
    assert_eq!(first_terms.collect::<Vec<_>>(), ["1", "1"]);
}

#[test]
fn a_file_in_windows_1252_is_read() {
    let roc = Sandbox::new();
    std::fs::write(roc.path("f.txt"), b"# Schr\xf6der\r\nsqrt(1 - x)\r\n").unwrap();
    let notes = roc.json(&["radius", "-f", "f.txt"])["notes"].to_string();
    assert!(notes.contains("Windows-1252") && notes.contains("Schröder"), "{notes}");
}

#[test]
fn first_terms_select_a_branch_in_every_phrasing() {
    all_give(
        &["1 + x + 2*x^2 + 5*x^3"],
        &[
            "O(x) = 1 + x*O(x)*E(x); E(x) = 1 + x*E(x)^2 @ --branch 1,1,2",
            "(2) A(x) = 1 + x*A(x)^2 @ --branch 1",
            "G.f.: G/x, where G=G(x) is given by G^2 - G + x = 0. @ --branch 1",
            "RootOf(x*_Z^2 - _Z + 1) @ --branch 1,1,2",
            "G.f. G=G(x) satisfies G = 1 + xG + xG(G-1). @ --branch 2,5,14",
            "G.f. A(x) satisfies 0 = f(x, A(x)) where f(u, v) = u*v^2 - v + 1. @ --branch 1,1,2",
            "A = 1 + x*B*A; B = 1 + x*C^2; C = 1 + x*A*C @ --branch 1,1,2,5",
            "{A == 1 + x A B, B == 1 + x B^2} @ --branch 1,1,2",
            "E.g.f. A(x) satisfies A(x) = 1 + x*A(x)^2. @ --branch 1,1,4,30",
            "y = 1 + x*y^2 @ --egf --branch 4,30,336",
        ],
    );
}

#[test]
fn roots_are_principal_just_to_the_right_of_the_centre() {
    each_gives(&[
        ("sqrt(x^2) @ --at -1", "1 - (x + 1)"),
        ("sqrt(x^2) @ --at -I", "-I + (x + I)"),
        ("sqrt(x^2 + 2*x + 1) - x @ --at inf", "1"),
        ("sqrt(1 - 4*x) @ --at s1", "2*I*(x - 1/4)^(1/2)"),
        ("serreverse(x - x^2) @ --at 1/4", "1/2 - I*(x - 1/4)^(1/2)"),
        ("serreverse(x - x^2) @ --at -2", "-1 + 1/3*(x + 2) + 1/27*(x + 2)^2 + 2/243*(x + 2)^3"),
        ("serreverse(x - x^2/(1/250 + 4*I)) @ --at 2*I --terms 1", "(-1.998 + 2*I)"),
        ("sqrt(x^2) @ --at I", "I + (x - I)"),
    ]);
}

#[test]
fn a_pencil_is_read_from_files() {
    let files = ["h.csv", "v.mtx"];
    let levels = ["1 - z^2", "2 + z^2"];
    let roc = Sandbox::new();
    let market = "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 1.0\n";
    for (name, content) in files.iter().zip(["\u{feff}Levels\r\n1,0;0\r\n0;2,0\r\n", market]) {
        std::fs::write(roc.path(name), content).unwrap();
    }
    assert_eq!(series(&roc, "--pencil @ h.csv v.mtx"), levels);
    assert_eq!(
        series(&roc, "--pencil @ v.mtx v.mtx h.csv"),
        ["-0.7071 - 0.7071*z", "0.7071 + 0.7071*z"]
    );
    assert!(roc.run(&["radius", "--pencil", files[0], files[1]]).out.contains("Levels"));
    std::fs::write(roc.path("three.csv"), "1,0,0\n0,2,0\n0,0,3\n").unwrap();
    roc.run(&["radius", "--pencil", files[0], "three.csv"]).assert_refused("three.csv has 3 rows");
}

#[test]
fn a_centre_without_one_meaning_is_refused() {
    each_is_refused(&[
        ("serreverse(x + x^3) @ --at I", "branch point"),
        ("serreverse(x - x^2) @ --at 1", "branch point"),
        ("w^2 - z @ --at RootOf(_Z^2-2)", "--at"),
    ]);
}
