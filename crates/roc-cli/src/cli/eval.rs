//! `roc eval`.

use super::args::EvalArgs;
use super::inquiry::{Inquiry, number};
use super::select::Choice;
use super::text::{complex_json, count, roughly, status};
use super::{Answer, Failure, Result};
use coefficients::{Truncation, terms_needed};
use continuation::{BranchRadius, Radius, Value, evaluate};
use mpcore::{Ball, Centre, Error, Gaussian, Mag, bits_for};
use serde_json::json;
use std::f64::consts::LOG10_2;

struct Evaluation {
    value: Value,
    turns: i64,
    /// Whether the point is inside the disc; `None` if it cannot be told from the circle.
    inside: Option<bool>,
    /// The terms that reach an error, and that error.
    truncation: Option<(Truncation, Mag)>,
}

/// The local variable at `z`; `None` where it is infinite.
fn local(inquiry: &Inquiry, z: &Gaussian, bits: u32) -> Result<Option<Ball>> {
    let z = if inquiry.centre == Centre::Infinity { z.inv() } else { Some(z.clone()) };
    Ok(z.map(|z| inquiry.centre.offset(&z, bits, &inquiry.budget)).transpose()?)
}

fn compute(
    inquiry: &Inquiry,
    args: &EvalArgs,
    path: &[Gaussian],
    choice: Choice,
    branch: &BranchRadius,
) -> Result<Evaluation> {
    let (set, basis, budget, digits) =
        (inquiry.set()?, inquiry.basis()?, &inquiry.budget, inquiry.digits(15));
    let (label, to) = (choice.label, &path[path.len() - 1]);
    let turns = (choice.turns + i64::from(args.sheet.unwrap_or(0))).rem_euclid(label.cycle.into());
    let at = |digits: u32| {
        inquiry.blaming_input(evaluate(set, basis, label.index, turns, path, digits, budget))
    };
    let value = at(digits)?;
    let ratio = match (&branch.radius, local(inquiry, to, 256)?) {
        (Radius::Finite(circle), Some(offset)) => {
            Some((&offset / &set.offset(circle.limited_by[0].index, 256, budget)?).abs())
        }
        (Radius::Infinite, Some(_)) => Some(Ball::zero(53)),
        _ => None,
    };
    let margin = ratio.as_ref().map(|ratio| ratio - &Ball::integer(1, 2));
    let inside = margin.filter(|margin| !margin.may_be_zero()).map(|margin| *margin.re() < 0);
    let Some(ratio) = ratio.filter(|_| inside == Some(true) && path.len() == 1) else {
        return Ok(Evaluation { value, turns, inside, truncation: None });
    };

    let size = if value.value.is_zero() { Mag::ONE } else { value.value.upper() };
    let error = match &args.error {
        Some(text) => Some(number("--error", text)?)
            .filter(|error| error.is_real() && error.re > 0)
            .map(|error| Ball::exact(&error, 64).lower()),
        None => Some(
            Ball::exact(&Gaussian::real((1, 10)), 64)
                .pow(i64::from(digits) - 1 - (size.log2() * LOG10_2).floor() as i64)
                .lower(),
        ),
    };
    let error = error
        .ok_or_else(|| Failure::Input("--error takes a positive number, such as 1e-20".into()))?;
    let finer = ((size.log2() - error.log2()) * LOG10_2).clamp(0.0, 1e5) as u32 + 10;
    let truncation =
        match local(inquiry, to, bits_for(finer) + 64)?.filter(|offset| !offset.is_zero()) {
            Some(offset) => {
                let t = &offset.root(label.cycle)
                    * &Ball::root_of_unity(turns, label.cycle, offset.bits());
                Some((
                    terms_needed(
                        basis,
                        label.index,
                        &t,
                        &at(finer)?.value,
                        ratio.upper(),
                        error,
                        budget,
                    )?,
                    error,
                ))
            }
            None => None,
        };
    Ok(Evaluation { value, turns, inside, truncation })
}

fn describe(inquiry: &Inquiry, path: &[Gaussian], choice: Choice, each: &Evaluation) -> String {
    let (label, to) = (choice.label, &path[path.len() - 1]);
    let mut text = format!(
        "{label}({to}) = {}  ({})\n",
        each.value.value.decimal(inquiry.digits(15)),
        status(each.value.proved)
    );
    let corners: Vec<String> = path[..path.len() - 1].iter().map(ToString::to_string).collect();
    let way = if corners.is_empty() {
        "straight from the centre".into()
    } else {
        format!("from the centre by way of {}", corners.join(", "))
    };
    let place = match each.inside {
        Some(true) => "inside the disc of convergence",
        Some(false) => "outside the disc of convergence",
        None => "on the circle of convergence, or not told from it",
    };
    text += &format!("  continued {way}; the point is {place}\n");
    if label.cycle > 1 {
        let turn = if each.turns == 0 {
            String::new()
        } else {
            format!(" times exp(2*pi*I*{}/{})", each.turns, label.cycle)
        };
        text += &format!(
            "  sheet {}: it leaves the centre with the principal {}^(1/{}){turn}\n",
            each.turns,
            inquiry.local_variable(),
            label.cycle
        );
    }
    text.extend(each.value.passed.iter().map(|point| {
        format!("  passes the singular point {point}, where this sheet is single-valued\n")
    }));
    if let Some((needed, error)) = &each.truncation {
        let (about, how) =
            if needed.proved { ("", "") } else { ("about ", " (estimated from the radius)") };
        text += &format!(
            "  the series is within {} of it after {about}{}{how}\n",
            roughly(*error, 3),
            count(needed.terms, "term")
        );
    }
    text
}

fn hint(refusal: &str) -> String {
    let help = if refusal.contains("path") {
        "\n  help: each --via Z adds a corner to the path"
    } else {
        ""
    };
    format!("{refusal}{help}")
}

pub(super) fn run(inquiry: &Inquiry, args: &EvalArgs) -> Result<Answer> {
    if args.to.strip_prefix(['s', '#']).is_some_and(|rest| rest.parse::<usize>().is_ok()) {
        return Err(Failure::Input(format!(
            "--to takes a Gaussian rational; `roc series --at {}` gives the values at that singular point",
            args.to
        )));
    }
    let corners = args.via.iter().map(|text| number("--via", text));
    let path: Vec<Gaussian> = corners.chain([number("--to", &args.to)]).collect::<Result<_>>()?;
    let (mut text, mut branches, mut refusal) = (String::new(), Vec::new(), None);
    let chosen = inquiry.branches_with_radii()?;
    for &(choice, branch) in &chosen {
        let label = choice.label.to_string();
        match compute(inquiry, args, &path, choice, branch) {
            Ok(each) => {
                text += &describe(inquiry, &path, choice, &each);
                let truncation = each.truncation.map(|(needed, error)| json!({ "terms": needed.terms, "error": roughly(error, 3), "proved": needed.proved && each.value.proved }));
                branches.push(json!({ "label": label, "cycle": choice.label.cycle, "sheet": each.turns, "value": complex_json(&each.value.value, inquiry.digits(15)),
                                      "certified": each.value.proved, "inside": each.inside, "truncation": truncation,
                                      "passes": each.value.passed.iter().map(|point| complex_json(point, 15)).collect::<Vec<_>>() }));
            }
            // One branch's refusal does not cost the others their values.
            Err(Failure::Mathematics(Error::Invalid(cause))) if chosen.len() > 1 => {
                text += &format!("{label}: {cause}\n");
                branches.push(json!({ "label": label, "cycle": choice.label.cycle, "value": null, "certified": false, "refused": cause }));
                refusal.get_or_insert((2, hint(&format!("{label}: {cause}"))));
            }
            Err(Failure::Mathematics(Error::Invalid(cause))) => {
                return Err(Failure::Input(hint(&cause)));
            }
            Err(other) => return Err(other),
        }
    }
    let answer: Answer = if inquiry.global.json {
        inquiry.document(json!({ "path": path, "branches": branches })).into()
    } else {
        (inquiry.heading() + &text).into()
    };
    Ok(Answer { shortfall: refusal, ..answer })
}
