//! Problems with their options in one string, and the first terms that they give.

use super::Sandbox;

/// A problem, then optionally ` @ ` and options.
pub fn arguments<'a>(command: &'a str, case: &'a str) -> Vec<&'a str> {
    let (problem, options) = case.split_once(" @ ").unwrap_or((case, ""));
    [command, problem].into_iter().chain(options.split_whitespace()).collect()
}

/// The first terms of each branch of the answer, as the text shows them.
pub fn series(roc: &Sandbox, case: &str) -> Vec<String> {
    let terms: &[&str] = if case.contains("--terms") { &[] } else { &["--terms", "4"] };
    let run = roc.run(&[&arguments("series", case)[..], terms, &["--digits", "4"]].concat());
    assert_eq!(run.status, 0, "{case}: {}", run.err);
    let is_series =
        |line: &&str| line.starts_with('w') && line[1..].starts_with(|c: char| c.is_ascii_digit());
    let terms = |line: &str| Some(line.split_once(" = ")?.1.split(" + O(").next()?.to_owned());
    run.out.lines().filter(is_series).filter_map(terms).collect()
}

pub fn all_give(wanted: &[&str], cases: &[&str]) {
    let roc = Sandbox::new();
    cases.iter().for_each(|case| assert_eq!(series(&roc, case), wanted, "{case}"));
}

pub fn each_gives(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(case, wanted)| all_give(&[wanted], &[case]));
}

/// Each case is refused, with a message that holds its cause.
pub fn each_is_refused(cases: &[(&str, &str)]) {
    let roc = Sandbox::new();
    for (case, cause) in cases {
        let run = roc.run(&arguments("radius", case));
        assert!(run.status == 2 && run.err.contains(cause), "{case}: {}{}", run.out, run.err);
    }
}
