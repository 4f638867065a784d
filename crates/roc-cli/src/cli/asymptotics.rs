//! `roc asymptotics`.

use super::args::AsymptoticsArgs;
use super::inquiry::Inquiry;
use super::text::{complex_json, merged, roughly, status};
use super::{Answer, Result};
use coefficients::{Asymptotics, Part, asymptotics};
use mpcore::rug::Rational;
use mpcore::{Ball, Mag};
use serde_json::json;

fn power_of_n(exponent: &Rational) -> String {
    match exponent {
        one if *one == 1 => "n".into(),
        whole if whole.is_integer() && *whole > 0 => format!("n^{whole}"),
        other => format!("n^({other})"),
    }
}

/// A number as a factor: whether it is negated, and the rest, in brackets if it is a sum.
fn signed(x: &Ball, digits: u32) -> (bool, String) {
    let text = x.decimal(digits).to_string();
    match text.strip_prefix('-') {
        _ if text.contains(' ') => (false, format!("({text})")),
        Some(size) => (true, size.into()),
        None => (false, text),
    }
}

fn base(growth: &Ball, digits: u32) -> Option<String> {
    let text = growth.decimal(digits).to_string();
    (text != "1").then(|| {
        if text.chars().all(|c| c.is_ascii_digit() || c == '.') {
            format!("{text}^n")
        } else {
            format!("({text})^n")
        }
    })
}

/// `0.5641895835 * 4^n * n^(-3/2) * (1 - 1.125/n + ...)`, and whether it is negated.
fn part_text(part: &Part, digits: u32) -> (bool, String) {
    let lead = &part.powers[0];
    let (negative, constant) = signed(&lead.coefficient, digits);
    let mut bracket = String::new();
    for term in part.powers[1..].iter().filter(|term| !term.coefficient.may_be_zero()) {
        let (negative, size) = signed(&(&term.coefficient / &lead.coefficient), digits);
        bracket += &format!(
            " {} {size}/{}",
            if negative { "-" } else { "+" },
            power_of_n(&(lead.exponent.clone() - &term.exponent))
        );
    }
    let power = (lead.exponent != 0).then(|| power_of_n(&lead.exponent));
    let factors = [
        Some(constant),
        base(&part.growth, digits),
        power,
        (!bracket.is_empty()).then(|| format!("(1{bracket} + ...)")),
    ];
    (negative, factors.into_iter().flatten().collect::<Vec<_>>().join(" * "))
}

fn describe(expansion: &Asymptotics, digits: u32) -> String {
    let Some((first, error)) = expansion.parts.first().zip(expansion.error_exponent.as_ref())
    else {
        return "  a(n) = 0 for all large n: the series terminates\n".into();
    };
    let mut text = String::new();
    for (negative, part) in expansion.parts.iter().map(|part| part_text(part, digits)) {
        let start =
            if text.is_empty() { ["  a(n) ~ ", "  a(n) ~ -"] } else { ["       + ", "       - "] };
        text += &format!("{}{part}\n", start[usize::from(negative)]);
    }
    let size: Vec<String> =
        base(&first.growth.abs(), digits).into_iter().chain([power_of_n(error)]).collect();
    text += &format!("  with an error of O({})\n", size.join(" * "));
    text.extend(
        expansion
            .period()
            .filter(|&period| period > 1)
            .map(|period| format!("  the dominant points repeat with period {period} in n\n")),
    );
    text
}

pub(super) fn run(inquiry: &Inquiry, args: &AsymptoticsArgs) -> Result<Answer> {
    let (digits, mut text, mut branches) = (inquiry.digits(10), String::new(), Vec::new());
    // The n-th power of the growth costs as many digits as n has.
    let working = digits + args.estimate.map_or(0, |n| n.max(1).ilog10() + 1);
    for (choice, branch) in inquiry.decided_branches()? {
        let label = choice.label;
        let mut expansion = inquiry.blaming_input(asymptotics(
            inquiry.set()?,
            inquiry.basis()?,
            branch,
            args.order,
            working,
            &inquiry.budget,
        ))?;
        for part in &mut expansion.parts {
            part.growth =
                &part.growth * &Ball::root_of_unity(choice.turns, label.cycle, part.growth.bits());
        }
        let estimate = args.estimate.map(|n| expansion.estimate(n)).transpose()?;
        let sheet =
            if choice.turns == 0 { String::new() } else { format!(", sheet {}", choice.turns) };
        let exponent = if label.cycle == 1 { "n".into() } else { format!("(n/{})", label.cycle) };
        text += &format!(
            "{label}{sheet}: a(n) is the coefficient of {}^{exponent}  ({})\n",
            inquiry.local_variable(),
            status(expansion.proved)
        );
        text += &describe(&expansion, digits);
        text.extend(args.estimate.zip(estimate.as_ref()).map(|(n, value)| {
            format!(
                "  these terms give a({n}) = {}, with no bound on the error\n",
                value.decimal(digits)
            )
        }));
        let rings = inquiry.set()?.rings();
        let next = branch
            .radius
            .circle()
            .and_then(|circle| Some((&circle.radius / &rings.get(circle.ring)?.distance).upper()));
        let weight = args
            .estimate
            .zip(next)
            .map(|(n, ratio)| Mag::exp2(ratio.log2() * n as f64 / f64::from(label.cycle)));
        if let Some(weight) = weight.filter(|&weight| weight > Mag::new(1e-6)) {
            inquiry.note(format!("the estimate for {label} may be far off: the next ring is so near that at this n its points have only faded to {}", roughly(weight, 2)));
        }
        let parts = expansion.parts.iter().map(|part| {
            let terms = part.powers.iter().map(|term| merged(json!({ "exponent": term.exponent.to_string() }), complex_json(&term.coefficient, digits)));
            json!({ "point": part.point + 1, "growth": complex_json(&part.growth, digits), "terms": terms.collect::<Vec<_>>() })
        });
        branches.push(json!({ "label": label.to_string(), "cycle": label.cycle, "sheet": choice.turns, "certified": expansion.proved, "parts": parts.collect::<Vec<_>>(),
                              "error_exponent": expansion.error_exponent.as_ref().map(ToString::to_string), "period": expansion.period(),
                              "estimate": estimate.map(|value| complex_json(&value, digits)) }));
    }
    if !inquiry.global.json {
        return Ok((inquiry.heading() + &text).into());
    }
    let estimate = if let [only] = &branches[..] { only["estimate"].clone() } else { json!(null) };
    Ok(inquiry
        .document(json!({ "order": args.order, "branches": branches, "estimate": estimate }))
        .into())
}
