//! An asymptotic expansion, in text or LaTeX.

use super::notation::Notation::{self, Latex, Text};
use super::words::numbers;
use crate::Subject;
use crate::answer::{
    AsymptoticPart, AsymptoticsOptions, BranchAsymptotics, Estimate, FactorialGrowth, FactorialPart,
};
use crate::text::{nth_power, power_of_n, status};
use continuation::Label;
use mpcore::Ball;
use mpcore::rug::Rational;

/// The lines of a branch's expansion, which was found with these options.
pub fn asymptotics(
    subject: &Subject,
    branch: &BranchAsymptotics,
    options: &AsymptoticsOptions,
) -> String {
    let AsymptoticsOptions { estimate, digits, .. } = *options;
    let heading =
        coefficient_heading(subject, ["a", "n"], branch.label, branch.sheet, branch.certified);
    let egf = branch.egf.as_ref().map(|own| factorial_growth(own, estimate, digits));
    let line = |(n, own)| format!("  these terms give a({n}) = {}\n", estimate_text(own));
    let more: String =
        [estimate.zip(branch.estimate.as_ref()).map(line), egf].into_iter().flatten().collect();
    heading + &expansion(branch, digits) + &closed_forms(branch) + &more
}

/// The expansion and its error, as a formula on each line.
pub fn asymptotics_in_latex(branch: &BranchAsymptotics, digits: u32) -> String {
    let range = branch.error_bound.as_ref().map(|own| format!("n \\ge {}", own.start));
    let Some(size) = error_size(branch, digits, Latex) else {
        return format!("a_n = 0, \\quad {}\n", range.unwrap_or("n \\gg 0".into()));
    };
    let parts = sum("a_n", branch.parts.iter().map(|part| part_text(part, digits, Latex)));
    let error = match branch.error_bound.as_ref().zip(range) {
        Some((own, range)) => {
            let constant = numbers(&own.constant.to_string(), Latex);
            format!(
                "|\\text{{error before rounding}}| \\le {constant} \\cdot {size}, \\quad {range}"
            )
        }
        None => format!("\\text{{error}} = O({size})"),
    };
    format!(
        "{}\n{error}\n",
        parts.replacen('~', "\\sim", 1).trim().replace("\n      ", "\n\\qquad ")
    )
}

/// The line that says what the sequence `a` of the index `n` is.
pub(super) fn coefficient_heading(
    subject: &Subject,
    [a, n]: [&str; 2],
    label: Label,
    sheet: i64,
    certified: bool,
) -> String {
    let sheet = if sheet == 0 { String::new() } else { format!(", sheet {sheet}") };
    let exponent = if label.cycle == 1 { n.into() } else { format!("({n}/{})", label.cycle) };
    let base = subject.local_variable();
    format!(
        "{label}{sheet}: {a}({n}) is the coefficient of {base}^{exponent}  ({})\n",
        status(certified)
    )
}

fn estimate_text(estimate: &Estimate) -> String {
    match estimate.bound {
        Some(bound) => format!("{}, to within {bound}", estimate.value),
        None => format!("{}, with no bound on the error", estimate.value),
    }
}

/// The leading term of each part exactly, and what its letters stand for.
fn closed_forms(branch: &BranchAsymptotics) -> String {
    let line = |(place, part): (usize, &AsymptoticPart)| {
        let exact = part.exact.as_ref()?;
        let mut text = format!(
            "  {:>13} {}\n",
            if place == 0 { "leading term:" } else { "and:" },
            exact.formula
        );
        for (name, number, value) in
            [("c", &exact.constant, &exact.constant_value), ("g", &exact.growth, &part.growth)]
        {
            if number.radicals.is_none() {
                text += &format!(
                    "    where {name} = {value} is a root of {}\n",
                    number.polynomial.text(name)
                );
            }
        }
        Some(text)
    };
    let highest = branch.parts.first().map(|part| &part.terms[0].exponent);
    let leading = branch.parts.iter().filter(|part| Some(&part.terms[0].exponent) == highest);
    leading.enumerate().filter_map(line).collect()
}

/// A product, less its sign.
struct Signed {
    is_negative: bool,
    size: String,
}

/// A number as a factor, in brackets if it is a sum.
fn signed(x: &Ball, digits: u32, notation: Notation) -> Signed {
    let text = x.decimal(digits).to_string();
    let (is_negative, size) = match text.strip_prefix('-') {
        _ if text.contains(' ') => (false, format!("({text})")),
        Some(size) => (true, size.into()),
        None => (false, text),
    };
    Signed { is_negative, size: numbers(&size, notation) }
}

fn base(growth: &Ball, digits: u32, notation: Notation) -> Option<String> {
    nth_power(&growth.decimal(digits).to_string()).map(|text| numbers(&text, notation))
}

fn power(exponent: &Rational, notation: Notation) -> String {
    if notation == Latex && *exponent != 1 {
        format!("n^{{{exponent}}}")
    } else {
        power_of_n(exponent)
    }
}

fn product(factors: impl IntoIterator<Item = Option<String>>, notation: Notation) -> String {
    factors.into_iter().flatten().collect::<Vec<_>>().join(if notation == Latex {
        " \\cdot "
    } else {
        " * "
    })
}

/// `0.5641895835 * 4^n * n^(-3/2) * (1 - 1.125/n + ...)`.
fn part_text(part: &AsymptoticPart, digits: u32, notation: Notation) -> Signed {
    let lead = &part.terms[0];
    let constant = signed(&lead.coefficient.ball, digits, notation);
    let mut bracket = String::new();
    for term in part.terms[1..].iter().filter(|term| !term.coefficient.ball.may_be_zero()) {
        let ratio = &term.coefficient.ball / &lead.coefficient.ball;
        let Signed { is_negative, size } = signed(&ratio, digits, notation);
        let power = power(&(lead.exponent.clone() - &term.exponent), notation);
        bracket += if is_negative { " - " } else { " + " };
        bracket += &if notation == Latex {
            format!("\\frac{{{size}}}{{{power}}}")
        } else {
            format!("{size}/{power}")
        };
    }
    let series = if notation == Latex {
        format!("\\left(1{bracket} + \\cdots\\right)")
    } else {
        format!("(1{bracket} + ...)")
    };
    let factors = [
        Some(constant.size),
        base(&part.growth.ball, digits, notation),
        (lead.exponent != 0).then(|| power(&lead.exponent, notation)),
        (!bracket.is_empty()).then_some(series),
    ];
    Signed { size: product(factors, notation), ..constant }
}

/// `4^n * n^(-9/2)`; `None` if the series terminates.
fn error_size(branch: &BranchAsymptotics, digits: u32, notation: Notation) -> Option<String> {
    let growth = base(&branch.parts.first()?.growth.ball.abs(), digits, notation);
    Some(product([growth, Some(power(branch.error_exponent.as_ref()?, notation))], notation))
}

/// `name ~` and then a line for each part.
fn sum(name: &str, parts: impl Iterator<Item = Signed>) -> String {
    let line = |(place, Signed { is_negative, size }): (usize, Signed)| match (place, is_negative) {
        (0, false) => format!("  {name} ~ {size}\n"),
        (0, true) => format!("  {name} ~ -{size}\n"),
        _ => format!(
            "  {:width$} {} {size}\n",
            "",
            if is_negative { '-' } else { '+' },
            width = name.len()
        ),
    };
    parts.enumerate().map(line).collect()
}

fn factorial_growth(growth: &FactorialGrowth, n: Option<u64>, digits: u32) -> String {
    let part = |part: &FactorialPart| {
        let constant = signed(&part.coefficient.ball, digits, Text);
        let power = match &part.exponent {
            zero if *zero == 0 => "n^n".into(),
            negative if *negative < 0 => format!("n^(n - {})", -negative.clone()),
            positive => format!("n^(n + {positive})"),
        };
        let factors = [Some(constant.size), base(&part.growth.ball, digits, Text), Some(power)];
        Signed { size: product(factors, Text), ..constant }
    };
    let estimate = n
        .zip(growth.estimate.as_ref())
        .map(|(n, value)| format!("  and so {n}!*a({n}) = {}\n", estimate_text(value)));
    estimate.unwrap_or_default() + &sum("n!*a(n)", growth.parts.iter().map(part))
}

fn expansion(branch: &BranchAsymptotics, digits: u32) -> String {
    let Some(size) = error_size(branch, digits, Text) else {
        let range = branch
            .error_bound
            .as_ref()
            .map_or("all large n".into(), |own| format!("n >= {}", own.start));
        return format!("  a(n) = 0 for {range}: the series terminates\n");
    };
    let mut text = sum("a(n)", branch.parts.iter().map(|part| part_text(part, digits, Text)));
    text += &match &branch.error_bound {
        Some(own) => {
            format!(
                "  with an error, before rounding, of at most {} * {size} for n >= {}\n",
                own.constant, own.start
            )
        }
        None => format!("  with an error of O({size})\n"),
    };
    if let Some(period) = branch.period.filter(|&period| period > 1) {
        text += &format!("  the dominant points repeat with period {period} in n\n");
    }
    text
}
