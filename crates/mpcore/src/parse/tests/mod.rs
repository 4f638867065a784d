mod accepted;
mod limits;
mod properties;
mod refused;
mod values;

use super::{Equation, ParseError, ParseOptions, equation, parse_number, print};

/// Parses a case: a curve, then optionally ` @ ` and options such as `t,x a=2`.
fn read(case: &str) -> Result<Equation, ParseError> {
    let (text, flags) = case.split_once(" @ ").unwrap_or((case, ""));
    let mut options = ParseOptions::default();
    for flag in flags.split_whitespace() {
        match flag.split_once('=') {
            Some((name, value)) => {
                options.parameters.push((name.into(), parse_number(value).unwrap()))
            }
            None => options.variables = flag.split_once(',').map(|(z, w)| (z.into(), w.into())),
        }
    }
    equation(text, &options).map_err(|error| error.with_option_names("--vars", "--set"))
}

/// The curve as printed, or the error.
fn reading(case: &str) -> Result<String, String> {
    read(case)
        .map(|curve| print(&curve.numerator, &curve.independent, &curve.dependent))
        .map_err(|e| e.to_string())
}

/// Runs every case, and reports all that fail together.
fn check<'a>(
    cases: impl IntoIterator<Item = (&'a str, &'a str)>,
    holds: fn(&Result<String, String>, &str) -> bool,
) {
    let failure = |(case, wanted)| {
        let got = reading(case);
        (!holds(&got, wanted)).then(|| format!("{case:?}: wanted {wanted:?}, got {got:?}"))
    };
    let failures: Vec<_> = cases.into_iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
