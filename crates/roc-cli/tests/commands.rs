//! What users meet at the command line: options, notations, refusals and exit statuses.

mod common;

use common::{Sandbox, list, text};
use serde_json::Value;
use std::process::Stdio;

const CATALAN: &str = "z*w^2 - w + 1";

#[test]
fn bad_input_gets_status_2_and_its_cause() {
    let roc = Sandbox::new();
    let refusals: [(&[&str], &str); 13] = [
        (&["radius", CATALAN, "--at", "1/0"], "--at"),
        (&["radius", CATALAN, "--at", "s2"], "no singular point number 2"),
        (&["radius", CATALAN, "--vars", "z"], "two names"),
        (&["radius", CATALAN, "--digits", "100001"], "limit"),
        (&["radius", "--jsn"], "no option --jsn"),
        (&["radius", "-f", "absent.txt"], "absent.txt"),
        (&["radius", "w^300*z^300 + w^299 + z^299 + w*z + 1"], "limit"),
        (&["series", CATALAN, "--terms", "1000001"], "limits"),
        (&["series", CATALAN, "--branch", "2+z"], "w1.2  z^(-1) - 1"),
        (&["series", "w^2 - 2*w + 1 - z^2", "--branch", "1"], "several branches"),
        (&["asymptotics", CATALAN, "--order", "0"], "limits"),
        (&["eval", CATALAN, "--branch", "1", "--to", "1"], "branch point 0.25"),
        (&["check", CATALAN, "--ring", "2"], "no ring 2"),
    ];
    refusals.iter().for_each(|(args, cause)| roc.run(args).assert_refused(cause));
}

#[test]
fn a_branch_is_picked_by_label_terms_or_value() {
    let roc = Sandbox::new();
    let pick = |at: &str, branch: &str| {
        let answer =
            roc.json(&["series", "(w^2 - 2 - z)*(w^2 - z^3)", "--at", at, "--branch", branch]);
        (
            text(&answer["branches"][0]["label"]).to_owned(),
            answer["branches"][0]["sheet"].as_i64().unwrap(),
        )
    };
    for (at, branch, label, sheet) in [
        ("0", "w1,2", "w1.2", 0),
        ("0", "-1.41", "w1.1", 0),
        ("0", "~1", "w1.2", 0),
        ("0", "1.414+0.35*z", "w1.2", 0),
        ("0", "-z^(3/2)", "w2.1", 1),
        ("1", "1+3/2*(z-1)", "w1.3", 0),
        ("inf", "z^(3/2)", "w2.1", 0),
    ] {
        assert_eq!(pick(at, branch), (label.into(), sheet), "{branch}");
    }
    assert_eq!(
        roc.json(&["monodromy", "(w - 5)*(w^2 - z^3 - 1)", "--branch", "1"])["components"][0]["genus"],
        1
    );
    assert_eq!(
        roc.json(&["radius", CATALAN, "--branch", "1, 1, 2, 5"])["branches"][0]["label"],
        "w1.1"
    );
    roc.run(&["radius", CATALAN, "--branch", "1.1"]).assert_refused("no branch matches");
    assert_eq!(
        roc.json(&["singularities", CATALAN, "--branch", "1"])["points"][0]["stops"][0],
        "w1.1"
    );
}

#[test]
fn the_sheets_of_the_monodromy_are_numbered_by_value() {
    let roc = Sandbox::new();
    let sheets = |curve, digits| {
        let answer = roc.json(&["monodromy", curve, "--digits", digits]);
        let parts = |own: &Value| ["re", "im"].map(|part| text(&own[part]).parse::<f64>().unwrap());
        list(&answer["sheets"]).iter().map(parts).collect::<Vec<_>>()
    };
    for curve in ["w^3 - w + z", "w^5 - z*w + I", "w^6 - 1 + z^2", "(w^2 + 1 + z)*(w - 7)*w"] {
        let values = sheets(curve, "10");
        assert!(values.len() > 2 && values.is_sorted(), "{curve}: {values:?}");
    }
    // The real parts differ past the digits that are shown.
    for digits in ["3", "50"] {
        assert_eq!(sheets("(w - 1 - I)*(w - 1 - 10^-40 + I)", digits), [[1., 1.], [1., -1.]]);
    }
}

#[test]
fn series_paste_into_other_systems() {
    let roc = Sandbox::new();
    let expected = [
        ("sage", "x^(1/2) - 1/2*I*x^(3/2) + O(x^2)"),
        ("maple", "x^(1/2) - 1/2*I*x^(3/2) + O(x^2)"),
        ("sympy", "x**(Rational(1, 2)) - Rational(1, 2)*I*x**(Rational(3, 2)) + O(x**2, (x, 0))"),
        ("mathematica", "x^(1/2) - 1/2*I*x^(3/2) + O[x]^(2)"),
        ("latex", r"x^{1/2} - \frac{1}{2} i x^{3/2} + O(x^{2})"),
    ];
    for (format, line) in expected {
        assert_eq!(
            roc.run(&["series", "y^2 = x - I*x^2", "--terms", "3", "--format", format]).out.trim(),
            line
        );
    }
    let tiny = roc.run(&["series", "w^2 = 2*z/10^40", "--digits", "3", "--format", "mathematica"]);
    assert_eq!(tiny.out.trim(), "1.41*^-20*z^(1/2)");
    let rounded = roc.run(&[
        "series",
        "(1-λ)*w^2 = (1-λ)*(2*10^18+λ)",
        "--terms",
        "1",
        "--branch",
        "w1.2",
        "--format",
        "sympy",
    ]);
    assert_eq!(rounded.out.trim(), "Float('1414213562.0') + O(lamda, (lamda, 0))");
    assert!(rounded.err.contains("note: removed the factor"));
}

#[test]
fn a_series_for_mathematica_keeps_its_error_term() {
    let roc = Sandbox::new();
    for (problem, centre, terms, line) in [
        ("1/(z*sqrt(1-z))", "0", "1", "SeriesData[z, 0, {1}, -1, 0, 1]"),
        ("1/(z*sqrt(1-z))", "0", "2", "SeriesData[z, 0, {1, 1/2}, -1, 1, 1]"),
        ("1/(z*sqrt(1-z))", "0", "3", "z^(-1) + 1/2 + 3/8*z + O[z]^(2)"),
        ("sqrt(z+z^2)/z^3", "0", "3", "SeriesData[z, 0, {1, 0, 1/2}, -5, -2, 2]"),
        ("1/(1-z)", "-1", "2", "SeriesData[z, (-1), {1/2, 1/4}, 0, 2, 1]"),
        ("z^2/(z-1)", "inf", "1", "SeriesData[z, Infinity, {1}, -1, 0, 1]"),
        ("z^2/(z-1)", "inf", "2", "z + 1 + O[z, Infinity]^(1)"),
    ] {
        let at = format!("--at={centre}");
        let run = roc.run(&["series", problem, &at, "--terms", terms, "--format", "mathematica"]);
        assert_eq!(run.out.trim(), line);
    }
}

#[test]
fn a_reserved_name_is_not_pasted() {
    let roc = Sandbox::new();
    let paste = |command, format, [z, w]: [&str; 2]| {
        let (curve, names) = (format!("{w}*(1 - {z}) = 1"), format!("{z},{w}"));
        let terms = if command == "series" { "--terms=2" } else { "--at=0" };
        roc.run(&[command, &curve, "--vars", &names, terms, "--format", format])
    };
    for (format, names, line, is_renamed) in [
        ("mathematica", ["E", "w"], "1 + z + O[z]^(2)", true),
        ("mathematica", ["Gamma", "z"], "1 + x + O[x]^(2)", true),
        ("mathematica", ["E_1", "w"], "1 + E1 + O[E1]^(2)", false),
        ("maple", ["gamma", "w"], "1 + z + O(z^2)", true),
        ("maple", ["beta", "D"], "1 + beta + O(beta^2)", false),
        ("sage", ["e", "w"], "1 + z + O(z^2)", true),
        ("sympy", ["S", "w"], "1 + Symbol('S') + O(Symbol('S')**2, (Symbol('S'), 0))", false),
        ("latex", ["Beta", "w"], "1 + Beta + O(Beta^{2})", false),
    ] {
        let run = paste("series", format, names);
        assert_eq!((run.out.trim(), run.err.contains("is written")), (line, is_renamed));
    }
    for (format, names, part, note) in [
        ("maple", ["gamma", "D"], "diff(w(z), z$1)", "`D` is written `w`"),
        ("mathematica", ["x_1", "x1"], "w[x1]", "`x1` is written `w`"),
        ("sympy", ["E", "in"], "w, a = symbols('w a'", "`in` is written `w`"),
        ("sage", ["var", "w"], "z, n = var('z n')", "`var` is written `z`"),
    ] {
        let run = paste("recurrence", format, names);
        assert!(run.out.contains(part) && run.err.contains(note), "{}{}", run.out, run.err);
    }
}

#[test]
fn what_is_pasted_keeps_within_what_sage_and_python_read() {
    let paste = |format, curve, more: &[&str]| {
        let run = Sandbox::new().run(&[&["series", curve, "--format", format], more].concat());
        run.out.trim().to_owned()
    };
    assert_eq!(paste("sage", "z*w*(1-z)-1", &["--terms=1"]), "z^(-1) + O(z^0)");
    let about = |centre| paste("sage", "w*(1-z)-1", &["--terms=1", "--at", centre]);
    assert_eq!(about("inf"), "-z^(-1) + SR(z^(-2)).Order()");
    assert_eq!(about("2"), "-1 + SR((z - 2)).Order()");
    let long = paste("sympy", "w*(1+(1+I)*z)-1", &["--terms=300"]);
    assert!(long.starts_with("Add(1, (-1-I)*z, 2*I*z**2, (2-2*I)*z**3, - 4*z**4, "), "{long}");
    assert!(long.ends_with(", O(z**300, (z, 0)))"), "{long}");
    let power_of_two = format!("0x1{}", "0".repeat(4000));
    assert_eq!(paste("sympy", "w - 2^16000", &[]), power_of_two);
    assert_eq!(paste("sympy", "w - 1/2^16000", &[]), format!("Rational(1, {power_of_two})"));
    let root = paste("sympy", "w^2 - 2", &["--digits=5000", "--branch=w1.2"]);
    assert!(root.starts_with("(0x") && root.ends_with("*Integer(10)**(0 - 4999)).evalf(5000)"));
}

#[test]
fn an_estimate_that_the_next_ring_spoils_says_so() {
    let notes = |n| {
        Sandbox::new().json(&["asymptotics", "w*(1-z)*(1-1.001*z) = 1", "--estimate", n])["notes"]
            .to_string()
    };
    assert!(notes("100").contains("far off") && notes("100000") == "[]");
}

#[test]
fn a_thousand_digits_of_a_radius() {
    let answer = Sandbox::new().json(&["radius", "w^2 = z^2 - 2", "--digits", "1000"]);
    let radius =
        roc_cli::mpcore::parse_number(text(&answer["branches"][0]["radius"]["mid"])).unwrap();
    assert!((radius.norm() - 2u32).abs() < roc_cli::mpcore::parse_number("10^-998").unwrap().re);
    assert_eq!(answer["branches"][0]["exact"], "sqrt(2)");
}

#[test]
fn a_spent_budget_gives_status_3_with_a_lower_bound() {
    let roc = Sandbox::new();
    let tied =
        roc.run(&["radius", "(w^2-1+z)*((w-5)^2-1-10^-40-z)", "--max-precision", "100", "--json"]);
    let branch = &tied.json()["branches"][0];
    assert!(
        tied.status == 3
            && tied.err.contains("equally far")
            && branch["certified"] == false
            && branch["radius"].is_null()
    );
    assert!((0.99..=1.0).contains(&text(&branch["lower_bound"]).parse::<f64>().unwrap()));
    let late = roc.run(&["radius", CATALAN, "--timeout", "1e-9", "--json"]);
    assert!(late.status == 3 && late.err.contains("time allowed"));
    assert!((0.01..=0.25).contains(&text(&late.json()["lower_bound"]).parse::<f64>().unwrap()));
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let (roc, file) = (Sandbox::new(), common::workspace().join("testdata/bench/dense-10.txt"));
    for command in ["radius", "monodromy"] {
        let with = |threads| {
            roc.json(&[command, "-f", file.to_str().unwrap(), "--no-cache", "--threads", threads])
        };
        assert_eq!(with("1"), with("3"));
    }
}

#[test]
fn the_papers_diagnostics_are_given_on_request() {
    let answer =
        Sandbox::new().json(&["radius", "w^3 - w + z^2 + z", "--method", "paper", "--diagnostics"]);
    let (first, tree) = (&answer["diagnostics"]["continuation"][0], &answer["diagnostics"]["tree"]);
    assert_eq!((list(&first["integration"]).len(), list(&first["continues"]).len()), (3, 1));
    assert!(
        !list(&first["dropped"]).is_empty()
            && tree["polygons"][0]["sides"][1]["root_separation"] == "2"
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let roc = Sandbox::new();
    let mut command = roc.command(env!("CARGO_BIN_EXE_roc"));
    let mut child = command
        .args(["series", CATALAN, "--terms", "900"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn files_may_be_utf16_and_shells_get_completions() {
    let roc = Sandbox::new();
    std::fs::write(
        roc.path("curve.txt"),
        "\u{feff}z·w² − w\r\n + 1\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    )
    .unwrap();
    assert_eq!(roc.json(&["radius", "-f", "curve.txt"])["curve"], CATALAN);
    assert!(roc.run(&["completions", "bash"]).out.contains("--max-precision"));
}

#[cfg(target_os = "linux")]
#[test]
fn too_many_threads_for_the_address_space_are_no_panic() {
    let script = r#"ulimit -v 2000000; exec "$0" radius 'w^2-z-1' --threads 1024"#;
    let roc = Sandbox::new();
    let output =
        roc.command("sh").args(["-c", script, env!("CARGO_BIN_EXE_roc")]).output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    // On very many cores even four threads for each do not fit.
    let refused = output.status.code() == Some(1) && complaint.contains("cannot start the threads");
    assert!(output.status.success() || refused, "{complaint}");
}

#[test]
fn a_long_curve_is_abridged_above_a_table_and_whole_in_json() {
    let (roc, curve) = (Sandbox::new(), "w = (1+(1+I)*z)^40");
    let whole = roc.json(&["radius", curve])["curve"].as_str().unwrap().to_owned();
    let out = roc.run(&["radius", curve]).out;
    let (start, rest) = out.lines().next().unwrap().split_once(" + [").unwrap();
    let (hidden, end) = rest.strip_suffix(" = 0").unwrap().split_once(" more terms]").unwrap();
    assert!(whole.starts_with(start) && whole.ends_with(end) && start.len() + end.len() <= 120);
    let shown = (start.to_owned() + end).split(' ').step_by(2).count();
    assert_eq!(shown + hidden.parse::<usize>().unwrap(), 42);
    // Terms are never cut.
    let long_number = roc.run(&["radius", "w - 10^300*z"]).out;
    assert!(long_number.contains(&"0".repeat(300)));
}

#[cfg(target_os = "linux")]
#[test]
fn a_series_that_cannot_fit_in_memory_is_refused() {
    let roc = Sandbox::new();
    let capped = |curve: &str, terms: &str| {
        let mut shell = roc.command("sh");
        shell.args(["-c", r#"ulimit -v 2000000 && exec "$@""#, "sh", env!("CARGO_BIN_EXE_roc")]);
        shell.args(["series", curve, "--digits", "200", "--threads", "2"]);
        shell.args(["--terms", terms]).output().unwrap()
    };
    for curve in ["z*w^2-w+1", "w^8-2"] {
        let refused = capped(curve, "1000000");
        assert_eq!(refused.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&refused.stderr).contains("MB of memory"));
        assert!(capped(curve, "100").status.success());
    }
}
