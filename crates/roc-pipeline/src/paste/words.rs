//! Numbers, names and polynomials in another system's notation.

use super::notation::Notation;
use super::python;
use crate::answer::Generator;
use mpcore::Poly;
use mpcore::rug::Rational;
use newton_polygon::Summands;

/// Rewrites each number in `text`: a run of digits with any point, exponent or denominator.
pub(super) fn map_numbers(text: &str, rewrite: impl Fn(&str) -> String) -> String {
    let mut out = String::new();
    let mut rest = text;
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
pub(super) fn numbers(text: &str, notation: Notation) -> String {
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

/// The Greek letters that LaTeX has a command for.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
                     sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon \
                     Phi Psi Omega";

/// Whether a name is in a list with spaces, in just that case.
pub(super) fn is_listed(name: &str, list: &str) -> bool {
    list.split_whitespace().any(|own| own == name)
}

/// A variable's name as another system spells it.
pub(super) fn name(variable: &str, notation: Notation) -> String {
    let (stem, subscript) = variable.split_once('_').unwrap_or((variable, ""));
    match notation {
        Notation::Mathematica => variable.replace('_', ""),
        Notation::Sage | Notation::Sympy if variable == "lambda" => "lamda".into(),
        Notation::Latex => {
            let slash = if is_listed(stem, GREEK) { "\\" } else { "" };
            if subscript.is_empty() {
                format!("{slash}{stem}")
            } else {
                format!("{slash}{stem}_{{{subscript}}}")
            }
        }
        _ => variable.into(),
    }
}

/// Rewrites each `sqrt(x)` as `x` between `open` and `close`.
fn with_roots(text: &str, [open, close]: [&str; 2]) -> String {
    let mut out = String::new();
    let mut are_roots = Vec::new();
    for c in text.chars() {
        match c {
            '(' if out.ends_with("sqrt") => {
                are_roots.push(true);
                out.replace_range(out.len() - "sqrt".len().., open);
            }
            ')' if are_roots.pop() == Some(true) => out += close,
            _ => {
                are_roots.extend((c == '(').then_some(false));
                out.push(c);
            }
        }
    }
    out
}

/// Rewrites each `^12` as `^{12}`.
fn with_braced_exponents(text: &str) -> String {
    let braced = |piece: &str| {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        format!("^{{{}}}{rest}", &piece[..piece.len() - rest.len()])
    };
    let mut pieces = text.split('^');
    pieces.next().map(String::from).into_iter().chain(pieces.map(braced)).collect()
}

/// An exact number in plain text, which may have square roots or powers of a generator, in another notation.
pub(super) fn exact(text: &str, generator: Option<&Generator>, notation: Notation) -> String {
    let text = numbers(text, notation);
    let text = match notation {
        Notation::Mathematica => with_roots(&text, ["Sqrt[", "]"]),
        Notation::Latex => with_braced_exponents(&with_roots(&text, ["\\sqrt{", "}"])),
        Notation::Sympy => text.replace('^', "**"),
        _ => text,
    };
    match generator {
        Some(Generator { name: own, .. }) if notation == Notation::Latex => with_name(&text, own),
        _ => text,
    }
}

/// Puts a generator's LaTeX in place of its plain name, which is also in `\frac`.
fn with_name(text: &str, own: &str) -> String {
    if own.len() == 1 { text.into() } else { text.replace(own, &name(own, Notation::Latex)) }
}

/// The sign of a product.
pub(super) fn times(notation: Notation) -> &'static str {
    if notation == Notation::Latex { " " } else { "*" }
}

/// A power of something that needs no brackets.
pub(super) fn power(base: &str, exponent: &Rational, notation: Notation) -> String {
    let raise = if notation == Notation::Sympy { "**" } else { "^" };
    match notation {
        _ if *exponent == 0 => "1".into(),
        _ if *exponent == 1 => base.into(),
        Notation::Latex => format!("{base}^{{{exponent}}}"),
        _ if exponent.is_integer() && *exponent > 0 => format!("{base}{raise}{exponent}"),
        _ => format!("{base}{raise}({})", numbers(&exponent.to_string(), notation)),
    }
}

/// The pieces of a sum, one after another. Each but the first starts with its sign.
pub(super) fn sum(
    summands: impl Iterator<Item = String>,
    notation: Notation,
) -> impl Iterator<Item = String> {
    let brackets = match notation {
        Notation::Sympy => Some(["Add(", ")"]),
        Notation::Sage => Some(["sum([", "])"]),
        _ => None,
    };
    python::sum(summands, brackets)
}

/// A polynomial, from its highest power down.
pub(super) fn polynomial(polynomial: &Poly, variable: &str, notation: Notation) -> String {
    let terms = polynomial.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
    let term = |size: &str, exponent: &Rational| match size {
        _ if *exponent == 0 => numbers(size, notation),
        "1" => power(variable, exponent, notation),
        _ => [&numbers(size, notation), times(notation), &power(variable, exponent, notation)]
            .concat(),
    };
    let summands = Summands::new(terms.map(|(k, c)| (k.into(), c.to_string())), None);
    sum(summands.written(term, |_| String::new()), notation).collect()
}

/// The line that defines a generator.
pub fn definition(generator: &Generator, notation: Notation) -> String {
    let own = name(&generator.name, notation);
    let value = numbers(&generator.value.to_string(), notation);
    let minimal = |variable: &str| polynomial(&generator.exact.polynomial, variable, notation);
    let digits = generator.value.digits;
    match notation {
        Notation::Maple => format!("{own} := RootOf({}, {value}):", minimal("_Z")),
        Notation::Mathematica => {
            format!(
                "{own} = First[Nearest[\\[FormalX] /. Solve[{} == 0, \\[FormalX]], {value}]];",
                minimal("\\[FormalX]")
            )
        }
        Notation::Sage => format!(
            "{own} = min((lambda t: {})(polygen(QQ)).roots(QQbar, multiplicities=False), \
             key=lambda r: abs(r.n(digits={digits}) - ({value})))",
            minimal("t")
        ),
        Notation::Sympy => format!(
            "{own} = min(Poly((lambda t: {})(Symbol('t'))).all_roots(), key=lambda r: abs(r.n({digits}) - ({value})))",
            minimal("t")
        ),
        Notation::Latex => format!("{own} \\approx {value}, \\quad {} = 0", minimal(&own)),
        _ => format!("where {own} = {value} is a root of {}", minimal(&own)),
    }
}
