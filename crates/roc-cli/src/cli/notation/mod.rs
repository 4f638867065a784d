//! A series as an expression to paste into another system.

mod python;

use super::Result;
use super::args::Notation;
use super::inquiry::Inquiry;
use mpcore::rug::Rational;
use mpcore::{Centre, bits_for};
use newton_polygon::Series;

/// Rewrites each number in `text`: a run of digits with any point, exponent or denominator.
fn map_numbers(text: &str, rewrite: impl Fn(&str) -> String) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let bytes = &rest.as_bytes()[start..];
        let belongs = |k: usize| {
            matches!(bytes[k], b'0'..=b'9' | b'.' | b'/' | b'e')
                || bytes[k] == b'-' && bytes[k - 1] == b'e'
        };
        let end = start + (1..bytes.len()).find(|&k| !belongs(k)).unwrap_or(bytes.len());
        out += &(rest[..start].to_owned() + &rewrite(&rest[start..end]));
        rest = &rest[end..];
    }
    out + rest
}

/// Numbers written in plain text, with `I`, in another notation.
fn numbers(text: &str, notation: Notation) -> String {
    let number = |number: &str| match (notation, number.split_once('/'), number.split_once('e')) {
        (Notation::Sympy, ..) => python::sympy_number(number),
        (Notation::Mathematica, _, Some((mantissa, exponent))) => {
            format!("{mantissa}{}*^{exponent}", if mantissa.contains('.') { "" } else { "." })
        }
        (Notation::Latex, Some((top, bottom)), _) => format!("\\frac{{{top}}}{{{bottom}}}"),
        (Notation::Latex, _, Some((mantissa, exponent))) => {
            format!("{mantissa} \\times 10^{{{exponent}}}")
        }
        _ => number.into(),
    };
    let text = map_numbers(text, number);
    if notation == Notation::Latex { text.replace('*', " ").replace('I', "i") } else { text }
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
                     sigma tau upsilon phi chi psi omega";

/// A variable's name as another system can read it.
fn name(variable: &str, notation: Notation) -> String {
    let (stem, subscript) = variable.split_once('_').unwrap_or((variable, ""));
    match notation {
        Notation::Mathematica => variable.replace('_', ""),
        Notation::Sage | Notation::Sympy if variable == "lambda" => "lamda".into(),
        Notation::Latex => {
            let slash = if GREEK.split_whitespace().any(|letter| letter.eq_ignore_ascii_case(stem))
            {
                "\\"
            } else {
                ""
            };
            if subscript.is_empty() {
                format!("{slash}{stem}")
            } else {
                format!("{slash}{stem}_{{{subscript}}}")
            }
        }
        _ => variable.into(),
    }
}

/// A series as one expression of another system.
pub(super) fn paste(
    inquiry: &Inquiry,
    series: &Series,
    notation: Notation,
    digits: u32,
) -> Result<String> {
    let variable = &name(&inquiry.input.independent, notation);
    let at_infinity = inquiry.centre == Centre::Infinity;
    let centre = match inquiry.centre.exact() {
        Some(point) => point.to_string(),
        None => inquiry
            .centre
            .approximate(bits_for(digits), &inquiry.budget)?
            .decimal(digits)
            .to_string(),
    };
    let centre = numbers(
        &if centre.contains(['+', '-']) { format!("({centre})") } else { centre },
        notation,
    );
    let base = if centre == "0" { variable.clone() } else { format!("({variable} - {centre})") };
    let power = |exponent: &Rational| {
        // On the negative axis a root of 1/z is not the reciprocal of that root of z.
        let (base, exponent) = match (at_infinity, exponent.is_integer()) {
            (true, true) => (base.clone(), -exponent.clone()),
            (true, false) => (format!("(1/{base})"), exponent.clone()),
            (false, _) => (base.clone(), exponent.clone()),
        };
        let raise = if notation == Notation::Sympy { "**" } else { "^" };
        match notation {
            _ if exponent == 0 => "1".to_string(),
            _ if exponent == 1 => base.clone(),
            Notation::Latex => format!("{base}^{{{exponent}}}"),
            _ if exponent.is_integer() && exponent > 0 => format!("{base}{raise}{exponent}"),
            _ => format!("{base}{raise}({})", numbers(&exponent.to_string(), notation)),
        }
    };
    let term = |size: &str, exponent: &Rational| {
        // A rounded number keeps its point, so that it is not taken for an integer.
        let rounded = |number: &str| {
            if number.contains(['.', 'e']) { number.into() } else { format!("{number}.0") }
        };
        let size = if series.exact.is_some() {
            size.into()
        } else {
            map_numbers(if size == "I" { "1*I" } else { size }, rounded)
        };
        match size.as_str() {
            _ if *exponent == 0 => numbers(&size, notation),
            "1" => power(exponent),
            _ => format!(
                "{}{}{}",
                numbers(&size, notation),
                if notation == Notation::Latex { " " } else { "*" },
                power(exponent)
            ),
        }
    };
    let rest = |exponent: &Rational| match notation {
        Notation::Mathematica => {
            let point = if at_infinity {
                ", Infinity".into()
            } else if centre == "0" {
                String::new()
            } else {
                format!(", {centre}")
            };
            format!("O[{variable}{point}]^({exponent})")
        }
        Notation::Sympy => format!(
            "O({}, ({variable}, {}))",
            power(exponent),
            if at_infinity { "oo" } else { &centre }
        ),
        // Sage's `O` belongs to rings of series at 0. Elsewhere it would swallow the terms before it.
        Notation::Sage if at_infinity || centre != "0" => {
            format!("SR({}).Order()", power(exponent))
        }
        Notation::Sage if *exponent == 0 => format!("O({variable}^0)"),
        _ => format!("O({})", power(exponent)),
    };
    let sum = series.write(digits, term, rest);
    Ok(match notation {
        Notation::Sympy => python::flat_sum(sum, "Add(", ")"),
        Notation::Sage => python::flat_sum(sum, "sum([", "])"),
        _ => sum,
    })
}
