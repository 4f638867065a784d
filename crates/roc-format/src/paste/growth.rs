//! An asymptotic expansion, in plain text or in LaTeX.

use super::notation::Notation::{self, Latex, Text};
use crate::Subject;
use crate::answer::{
    AsymptoticPart, AsymptoticTerm, AsymptoticsOptions, BranchAsymptotics, Estimate,
    FactorialGrowth, FactorialPart,
};
use crate::growth::{nth_power, power_of_n, product};
use crate::text::status;
use continuation::Label;
use mpcore::Ball;
use mpcore::print::{Expr, SIGNS, Writer, rational};

/// Writes the expansion of a branch in plain text. `options` are those with which it was computed.
pub fn asymptotics(
    subject: &Subject,
    branch: &BranchAsymptotics,
    options: &AsymptoticsOptions,
) -> String {
    let AsymptoticsOptions { estimate, digits, .. } = *options;
    let mut text =
        coefficient_heading(subject, ["a", "n"], branch.label, branch.sheet, branch.certified);
    let line = |(n, own)| format!("  these terms give a({n}) = {}\n", estimate_text(own));
    text.extend([expansion(branch, digits), closed_forms(branch)]);
    text.extend(estimate.zip(branch.estimate.as_ref()).map(line));
    text.extend(branch.egf.as_ref().map(|own| factorial_growth(own, estimate, digits)));
    text
}

/// Writes the expansion of a branch and its error in LaTeX, with one formula on each line.
pub fn asymptotics_in_latex(branch: &BranchAsymptotics, digits: u32) -> String {
    let bound = branch.error_bound.as_ref();
    let range = bound.map_or("n \\gg 0".into(), |own| format!("n \\ge {}", own.start));
    let Some(size) = error_size(branch, digits, Latex) else {
        return format!("a_n = 0, \\quad {range}\n");
    };
    let parts = branch.parts.iter().map(|part| part_expression(part, digits, Latex));
    let sum: String = Latex.summands(parts, ["\n\\qquad + ", "\n\\qquad - "]).collect();
    let error = match bound.map(|own| Latex.write(&own.constant.decimal().expression(false))) {
        Some(c) => {
            format!("|\\text{{error before rounding}}| \\le {c} \\cdot {size}, \\quad {range}")
        }
        None => format!("\\text{{error}} = O({size})"),
    };
    format!("a_n \\sim {sum}\n{error}\n")
}

/// The line that says which coefficients the sequence `a` with index `n` stands for.
pub(super) fn coefficient_heading(
    subject: &Subject,
    [a, n]: [&str; 2],
    label: Label,
    sheet: i64,
    certified: bool,
) -> String {
    let sheet = if sheet == 0 { String::new() } else { format!(", sheet {sheet}") };
    let exponent = Expr::name(n).over(i64::from(label.cycle).into());
    let power = Expr::Verbatim(subject.local_variable()).pow(exponent);
    format!("{label}{sheet}: {a}({n}) is the coefficient of {power}  ({})\n", status(certified))
}

fn estimate_text(estimate: &Estimate) -> String {
    match estimate.bound {
        Some(bound) => format!("{}, to within {bound}", estimate.value),
        None => format!("{}, with no bound on the error", estimate.value),
    }
}

/// The leading term of each dominant part in closed form, with the definitions of its letters.
fn closed_forms(branch: &BranchAsymptotics) -> String {
    let highest = branch.parts.first().map(|part| &part.terms[0].exponent);
    let leading = branch.parts.iter().filter(|part| Some(&part.terms[0].exponent) == highest);
    let mut text = String::new();
    for (place, part) in leading.enumerate() {
        let Some(exact) = &part.exact else { continue };
        let lead = if place == 0 { "leading term:" } else { "and:" };
        text += &format!("  {lead:>13} {}\n", exact.formula);
        for (name, number, value) in
            [("c", &exact.constant, &exact.constant_value), ("g", &exact.growth, &part.growth)]
        {
            if number.radicals.is_none() {
                let minimal = number.polynomial.text(name);
                text += &format!("    where {name} = {value} is a root of {minimal}\n");
            }
        }
    }
    text
}

fn rounded(x: &Ball, digits: u32) -> Expr {
    x.decimal(digits).expression(false)
}

/// What one singularity contributes, such as `0.5641895835 * 4^n * n^(-3/2) * (1 - 1.125/n + ...)`.
fn part_expression(part: &AsymptoticPart, digits: u32, notation: Notation) -> Expr {
    let lead = &part.terms[0];
    let correction = |term: &AsymptoticTerm| {
        let ratio = &term.coefficient.ball / &lead.coefficient.ball;
        let (is_negative, size) = rounded(&ratio, digits).split_sign();
        let power = power_of_n(&(lead.exponent.clone() - &term.exponent));
        Expr::Fraction([size, power].into()).with_sign(is_negative)
    };
    let later = part.terms[1..].iter().filter(|term| !term.coefficient.ball.may_be_zero());
    let sum = Expr::sum([1.into()].into_iter().chain(later.map(correction)));
    let corrections = match notation {
        _ if sum.is_integer("1") => sum,
        Latex => Expr::Verbatim(format!("\\left({} + \\cdots\\right)", Latex.write(&sum))),
        _ => Expr::Verbatim(format!("({sum} + ...)")),
    };
    let growth = nth_power(rounded(&part.growth.ball, digits));
    let constant = rounded(&lead.coefficient.ball, digits);
    product(constant, [growth, power_of_n(&lead.exponent), corrections])
}

/// The order of the error, such as `4^n * n^(-9/2)`, or `None` if the series terminates.
fn error_size(branch: &BranchAsymptotics, digits: u32, notation: Notation) -> Option<String> {
    let growth = nth_power(rounded(&branch.parts.first()?.growth.ball.abs(), digits));
    let power = match branch.error_exponent.as_ref()? {
        zero if *zero == 0 => {
            Expr::Verbatim(if notation == Latex { "n^{0}" } else { "n^(0)" }.into())
        }
        exponent => power_of_n(exponent),
    };
    Some(notation.write(&if growth.is_integer("1") { power } else { product(growth, [power]) }))
}

/// Writes `name ~` and then the sum of the parts, each on a line of its own.
fn sum(name: &str, parts: impl ExactSizeIterator<Item = Expr>) -> String {
    if parts.len() == 0 {
        return String::new();
    }
    let [plus, minus] = SIGNS.map(|sign| format!("\n  {}{sign}", " ".repeat(name.len())));
    format!("  {name} ~ {}\n", String::from_iter(Text.summands(parts, [&plus, &minus])))
}

fn factorial_growth(growth: &FactorialGrowth, n: Option<u64>, digits: u32) -> String {
    let part = |part: &FactorialPart| {
        let shift = (part.exponent != 0).then(|| rational(&part.exponent));
        let power = Expr::name("n").pow(Expr::sum([Expr::name("n")].into_iter().chain(shift)));
        let growth = nth_power(rounded(&part.growth.ball, digits));
        product(rounded(&part.coefficient.ball, digits), [growth, power])
    };
    let line = |(n, value)| format!("  and so {n}!*a({n}) = {}\n", estimate_text(value));
    let estimate = n.zip(growth.estimate.as_ref()).map(line);
    estimate.unwrap_or_default() + &sum("n!*a(n)", growth.parts.iter().map(part))
}

fn expansion(branch: &BranchAsymptotics, digits: u32) -> String {
    let bound = branch.error_bound.as_ref();
    let range = bound.map_or("all large n".into(), |own| format!("n >= {}", own.start));
    let Some(size) = error_size(branch, digits, Text) else {
        return format!("  a(n) = 0 for {range}: the series terminates\n");
    };
    let mut text = sum("a(n)", branch.parts.iter().map(|part| part_expression(part, digits, Text)));
    text += &match bound.map(|own| own.constant) {
        Some(c) => {
            format!("  with an error, before rounding, of at most {c} * {size} for {range}\n")
        }
        None => format!("  with an error of O({size})\n"),
    };
    if let Some(period) = branch.period.filter(|&period| period > 1) {
        text += &format!("  the dominant points repeat with period {period} in n\n");
    }
    text
}
