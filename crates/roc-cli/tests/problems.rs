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
fn one_function_in_many_phrasings() {
    all_give(
        &["1 + x + 2*x^2 + 5*x^3"],
        &[
            "(1 - sqrt(1 - 4*x))/(2*x)",
            "G.f.: [1-sqrt(1-4x)]/[2x]. - _A. Author_, Jan 01 2020 [corrected by _B. Other_]",
            "Expansion of 2/(1 + (1-4*x)^(1/2)) in powers of x.",
            "a(n) = [x^n] 2/(1 + Q), where Q = sqrt(1-4*x).",
            "Q = sqrt(1-4*x); A = (1-Q)/(2*x)",
            r"A(x) = \frac{1-\sqrt{1-4x}}{2x}",
            "f[x_] := (1 - Sqrt[1 - 4 x])/(2 x)",
            "G.f.: 1 + xc(x)^2, c(x) the g.f. of A000108.",
            "G.f.: 1/(1 - x*C), where C is the Catalan function.",
            "O.g.f.: c(x) = (1-sqrt(1-4*x))/(2*x) (Catalan numbers).",
            "G.f.: 2/(1+sqrt(1-4x)) = (1-sqrt(1-4x))/(2x) = 1 + x + 2*x^2 + ...",
            "(1/x) * Series_Reversion(x - x^2)",
            "1 + serreverse(x/(1+x)^2 + O(x^20))",
            "G.f.: 2/(1 + sqrt(1-4*x)) = 1 + x + 2*x^2 + O(x^3).",
            "A(x) = 2/(1 + sqrt(1-4*x)) = 1 + x + O(x^2)",
            "Vec(2/(1 + sqrt(1-4*x)) + O(x^30))",
            "Expansion of 2/(1 + sqrt(1-4*x)) as x -> 0",
            "Expansion of 2/(1 + sqrt(1-4*x)) in powers of x (see below), for large n.",
            "O(x) = 1 + x*O(x)*E(x); E(x) = 1 + x*E(x)^2 @ --branch 1,1,2",
            "InverseSeries[Series[x - x^2, {x, 0, 9}], x]/x",
            "G.f. A(x) satisfies A(x/(1+x)^2) = 1 + x.",
            "G.f.: -B'(x)*B(x)/(1 + B(x)), where B(t) = sqrt(1-4*t).",
            "diff(-sqrt(1-4*x)/2, x)*(1 - 2*x*c(x))*c(x) where c(x) is the g.f. of A000108",
            "%F A000108 G.f. (with offset 0): 1/(1 - g) where g*(1 - g) = x, g(0) = 0 (cf. A000984).",
            "G.f.: A(x) = Sum_{n>=0} a(n)*x^n = 1 + x*g^2 where g = 1 + x*g^2 is the g.f. of A000108.",
            "G.f.: C/x, where C = x + C^2 is the Catalan function.",
            "G.f.: 1 + x*C(1 + x*C^2), where C is the Catalan function.",
            "G.f.: C(x^2) + x*C(x)^2 - x^2*C(x^2)^2, where C(x) = 1 + x*C(x)^2 is the Catalan function.",
            "G.f. A(x) satisfies:\n(2) A(x) = 1 + x*A(x)^2, A(0) = 1.\n(3) A(x) = 1/(1 - x*A(x)).",
            "(2) A(x) = 1 + x*A(x)^2 @ --branch 1",
            "G.f.: G/x, where G=G(x) is given by G^2 - G + x = 0. @ --branch 1",
            "CoefficientList[Series[2/(1 + Sqrt[1 - 4 x]), {x, 0, 20}], x]",
            "2/(1 + sqrt(1 - 4*x)) = 1 + x + 2*x^2 + ..., 0 < x << 1",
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
        ("sqrt(x^2 + x^3)", "x + 1/2*x^2 - 1/8*x^3 + 1/16*x^4"),
        ("sqrt(x - 1)", "I - 1/2*I*x - 1/8*I*x^2 - 1/16*I*x^3"),
        ("sqrt(-1 + 2*I*x + x^2)", "I + x"),
        ("sqrt(-1 - 2*I*x + x^2)", "-I + x"),
        ("sqrt(x^2) @ --at -1", "1 - (x + 1)"),
        ("sqrt(x^2) @ --at -I", "-I + (x + I)"),
        ("sqrt(x^2 + 2*x + 1) - x @ --at inf", "1"),
        ("1 - sqrt(x)", "1 - x^(1/2)"),
        ("(-8)^(1/3)*x^(1/3)", "(1 + 1.732*I)*x^(1/3)"),
        ("sqrt(1 - 4*x) @ --at s1", "2*I*(x - 1/4)^(1/2)"),
        ("serreverse(x - x^2) @ --at 1/4", "1/2 - I*(x - 1/4)^(1/2)"),
        ("serreverse(x - x^2) @ --at -2", "-1 + 1/3*(x + 2) + 1/27*(x + 2)^2 + 2/243*(x + 2)^3"),
        ("serreverse(x - x^2/(1/250 + 4*I)) @ --at 2*I --terms 1", "(-1.998 + 2*I)"),
        ("serreverse(sqrt(x + x^2)) @ --terms 3", "x^2 - x^4"),
        ("serreverse(x*B'(x)), where B(x) = sqrt(1 + 2*x) @ --terms 2", "x + x^2"),
        ("A(x*F(x)) = F(x), where F(x) is the g.f. of A000108 @ --terms 3", "1 + x + x^2"),
        ("sqrt(I*x - sqrt(2)) @ --terms 1", "1.189*I"),
        ("sqrt(-I*x - sqrt(2)) @ --terms 1", "-1.189*I"),
        ("sqrt(x^2) @ --at I", "I + (x - I)"),
        (
            "A(x) = 1/(1 - 4*g(x)), where g(x) satisfies g(x) = x + g(x)^2, g(0) = 0 @ --terms 2",
            "1 + 4*x",
        ),
        ("sqrt(w) = 1 + z", "1 + 2*z + z^2"),
        ("w = sqrt(w + z)", "1 + z - z^2 + 2*z^3"),
        ("w = a*z @ --set a=1-sqrt(2)", "-0.4142*z"),
    ]);
}

#[test]
fn a_root_that_follows_from_others_adds_no_degree() {
    let roc = Sandbox::new();
    for (formula, curve) in [
        ("sqrt(1-x)*sqrt(1-2*x) - sqrt(1-3*x+2*x^2) + sqrt(1+x)", "w^2 - x - 1"),
        ("sqrt(2-x+2*sqrt(1-x)) + sqrt(1-x)", "w^2 - 2*w + 4*x - 3"),
        ("sqrt(2)*sqrt(3*x)*sqrt(6) + sqrt(x)", "w^2 - 49*x"),
        ("((1-x)^2)^(1/3) + (1-x)^(2/3)", "w^3 - 8*x^2 + 16*x - 8"),
        (
            "[[0, sqrt(2)*z, 0], [sqrt(2)*z, 1, sqrt(3)*z], [0, sqrt(3)*z, 2]]",
            "lambda^3 - 3*lambda^2 - 5*z^2*lambda + 2*lambda + 4*z^2",
        ),
    ] {
        assert_eq!(roc.json(&["series", formula])["curve"], curve);
    }
}

#[test]
fn one_matrix_in_many_spellings() {
    let files = ["h.csv", "v.mtx"];
    let levels = ["1 - z^2", "2 + z^2"];
    all_give(
        &levels,
        &[
            "[[1, z], [z, 2]]",
            "M = Matrix([[1, z], [z, 2]])\nM.eigenvals()",
            "A := Matrix([[1, z], [z, 2]]): Eigenvalues(A);",
            "Eigenvalues[{{1, I z}, {-I z, 2}}]",
            "H := <<1|z>, <z|2>>;",
            "Matrix(2, 2, [1, z, z, 2])",
            "[1, z; z, 2]",
            "matrix(QQ[z], [[1, z], [z, 2]])",
            "np.array([[1, 1j*z], [-1j*z, 2]])",
            r"H = \begin{bmatrix} 1 & z \\ z & 2 \\ \end{bmatrix}",
            r"\begin{vmatrix} 1-E & z \\ z & 2-E \end{vmatrix} = 0",
            r"\det(H - \lambda I) = 0, \quad H = \left(\begin{array}{cc} 1 & z \\ z & 2 \end{array}\right)",
            "H0 = diag(1, 2); V = [[0, 1], [1, 0]]; H0 + z*V",
            "[[1, a*z], [z/a, 2]] @ --set a=2^(1/3)",
        ],
    );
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
fn what_has_two_readings_or_none_is_refused() {
    each_is_refused(&[
        ("G.f.: (1-sqrt(1-4x))/2x", "1/(2*z)"),
        ("(1-4*x)^-1/2 + sqrt(x)", "x^(1/2)"),
        ("G.f.: 1/sqrt(1-4x) = 1/sqrt(1+4x)", "differ"),
        ("G.f.: sqrt(1-4x), divided by 1-x.", "`divided by 1-x` is not understood"),
        ("G.f.: sqrt(1-4x)\n(1-x)", "second formula"),
        ("y = sqrt(1-x)\ny = sqrt(1+x)", "second formula"),
        ("G.f.: sqrt(1-x) + 0,5", "comma between digits"),
        ("G.f.: 1/(2-g) where g is the g.f. of A999999.", "no definition"),
        ("(1 + x*F(x))/(1-x), where F(x) is the g.f. of A999999", "no definition"),
        ("1 - x*c(x), where c(x) is the g.f. of A999999", "no definition"),
        ("A(x) = 1 + x + O(x^2)", "leaves terms"),
        ("sqrt(1-x) + O(x)", "terms are left out"),
        ("1 + x + x^2 + O(x^3)", "terms are left out"),
        ("Reversion of x - x^2 + O(x^5)", "terms are left out"),
        (
            "Expansion of x/(1-x)^2, in powers of x/(1-x).",
            "`in powers of x/(1-x)` is not understood",
        ),
        (
            "Expansion of sqrt(1-x) in powers of y where y = x/(1-x)",
            "`in powers of y` is not understood",
        ),
        ("sqrt(1-4*x).subs(x, x**2)", "method"),
        ("Matrix([[1,t],[t,2]]).inv()", "method"),
        ("G.f.: sqrt(1-4*x) with x -> x/(1-x).", "`with x -> x/(1-x)` is not understood"),
        ("serreverse(-2*x + sqrt(x^2 + x^3))", "sign open"),
        ("serreverse(x + sqrt(x^2 + x^3))", "sign open"),
        ("serreverse(x + x^3) @ --at I", "branch point"),
        ("A(x/(1+x)) = 1 + x*B(x), where B(x) = A(x)^2", "not algebraic"),
        ("B'(x), where B(x) = RootOf((_Z^2 - x - 1)^2*(_Z - x^2))", "multiple root"),
        ("sqrt((w - z)^2) = w - z", "whatever its unknown"),
        (r"w = sqrt(1+x) + \sum_{k=1}^{30} (1/RootOf(_Z^2-k-x))^0", "limit"),
        ("G.f.: x*c(x^2)", "no definition"),
        ("G.f.: c(x), where c(x) is the g.f. of A000108 shifted left.", "no definition"),
        ("1 + C(x^2), where C = sqrt(1-x)", "ambiguous"),
        ("A(1 - x) = sqrt(1 + x) @ --vars x,A", "ambiguous"),
        ("w2 = z^3 + sqrt(2)*w", "ambiguous"),
        ("x*reversion of x - x^2", "how far"),
        ("G.f.: 1/(1 - x*y - sqrt(1-x))", "--set y="),
        ("[[a, z], [z, 2]]", "--set a="),
        ("[[1, z], [z, 2]] + z", "eye(2)"),
        ("[[1, z, 0], [z, 2]]", "not square"),
        ("A(x) = sqrt(1+x) + x*A(x^2)", "not algebraic"),
        ("G.f. A(x) satisfies A'(x) = 1 + A(x)^2.", "not algebraic"),
        ("sqrt(1-x)^sqrt(2)", "not algebraic"),
        ("1/(sqrt(x^2) - x)", "division by zero"),
        ("sqrt(w) = z - 1", "no function satisfies"),
        ("serreverse(x^2 + x^3)", "no one reversion"),
        ("serreverse(x - x^2) @ --at 1", "branch point"),
        ("(1-x)^(1/1000)", "limit"),
        ("(1-x)^(1/23) + (1+x)^(1/29)", "limit"),
        ("A = B + x; B = A - x", "whatever its unknown"),
        ("sqrt(1-x) @ --set a=2", "does not use"),
        ("w^2 - z @ --at RootOf(_Z^2-2)", "--at"),
    ]);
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
