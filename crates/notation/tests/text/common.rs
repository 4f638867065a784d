//! Cases that hold their options, as in `w^2 - a*z @ --set a=2`.

use notation::{CurveSyntax, ParseError, ProblemSyntax, Remarks};

/// A text, then optionally ` @ ` and options: variables such as `t,x`, parameters such as `a=2`, and
/// `--skip-remarks`. The words `--vars` and `--set` may be left out.
pub struct Case<'a> {
    pub text: &'a str,
    variables: Option<(&'a str, &'a str)>,
    pub parameters: Vec<(&'a str, &'a str)>,
    remarks: Remarks,
}

impl<'a> Case<'a> {
    pub fn new(case: &'a str) -> Self {
        let (text, options) = case.split_once(" @ ").unwrap_or((case, ""));
        Self {
            text,
            variables: options.split(' ').find_map(|word| word.split_once(',')),
            parameters: options.split(' ').filter_map(|word| word.split_once('=')).collect(),
            remarks: if options.contains("--skip-remarks") {
                Remarks::Skip
            } else {
                Remarks::Refuse
            },
        }
    }
}

fn with_flags(error: ParseError) -> ParseError {
    error.with_option_names("--vars", "--set").with_skip_option_name("--skip-remarks")
}

pub fn read(case: &str) -> Result<ProblemSyntax, ParseError> {
    let Case { text, variables, parameters, remarks } = Case::new(case);
    notation::problem_with(text, variables, &parameters, remarks).map_err(with_flags)
}

pub fn read_curve(case: &str) -> Result<CurveSyntax, ParseError> {
    let Case { text, variables, parameters, .. } = Case::new(case);
    let names: Vec<&str> = parameters.iter().map(|own| own.0).collect();
    notation::curve(text, variables, &names).map_err(with_flags)
}

/// Asserts that each case is refused with a message that contains the text beside it. All the failures are
/// reported together.
pub fn assert_each_fails<T>(cases: &[(&str, &str)], read: fn(&str) -> Result<T, ParseError>) {
    let failure = |(case, cause): &(&str, &str)| {
        let message = read(case).err().map(|error| error.to_string());
        let is_expected = message.as_ref().is_some_and(|own| own.contains(cause));
        (!is_expected).then(|| format!("{case:?}: wanted {cause:?}, got {message:?}"))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

pub fn each_is_refused(cases: &[(&str, &str)]) {
    assert_each_fails(cases, read);
}

pub fn all_are_refused(cause: &str, cases: &[&str]) {
    each_is_refused(&Vec::from_iter(cases.iter().map(|&case| (case, cause))));
}

/// Asserts that each case is read, and that its first statement is the one beside it.
pub fn each_starts_with(cases: &[(&str, &str)]) {
    for (case, wanted) in cases {
        let syntax = read(case).unwrap_or_else(|error| panic!("{case}: {error}"));
        assert_eq!(syntax.statements()[0], *wanted, "{case}");
    }
}
