//! `--branch`: one branch by its label, its first terms or its value at the centre.

use super::inquiry::{Inquiry, number};
use super::{Failure, Result};
use continuation::Label;
use mpcore::rug::Rational;
use mpcore::{Ball, Centre, Gaussian, Mag, parse_terms};
use newton_polygon::{Series, SeriesOptions};

/// The most terms that are compared.
const MAX_TERMS: usize = 20_000;

/// A branch, and which conjugate of its series was meant.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub label: Label,
    pub turns: i64,
}

/// The cycle and perhaps the order in `w1.2`, `w1,2`, `w_{1,2}` or `w3`.
fn as_label(text: &str) -> Option<(u32, Option<u32>)> {
    let numbers = text.strip_prefix('w')?.trim_matches(['_', '{', '}']);
    match numbers.split_once(['.', ',']) {
        Some((cycle, order)) => Some((cycle.parse().ok()?, Some(order.trim().parse().ok()?))),
        None => Some((numbers.parse().ok()?, None)),
    }
}

pub(super) fn pick(inquiry: &Inquiry, labels: &[Label], text: &str) -> Result<Choice> {
    let text = text.trim();
    let matches = if let Some((cycle, order)) = as_label(text) {
        let named = labels
            .iter()
            .filter(|label| label.cycle == cycle && order.is_none_or(|order| order == label.order));
        named.map(|&label| Choice { label, turns: 0 }).collect()
    } else if let Some(value) = text.strip_prefix(['~', '≈']) {
        nearest(inquiry, labels, &number("--branch", value)?)?
    } else if text.matches(',').count() >= 2 {
        // A list of coefficients, from the constant one.
        let coefficients = text.trim_matches(['[', ']', '.', ',', ' ']).split(',');
        let terms: Vec<String> = coefficients
            .enumerate()
            .map(|(k, c)| format!("({c})*{}^{k}", inquiry.local_variable()))
            .collect();
        by_terms(inquiry, labels, &terms.join(" + "))?
    } else {
        by_terms(inquiry, labels, text)?
    };
    let (problem, candidates) = match matches[..] {
        [only] => return Ok(only),
        [] => ("no branch matches", labels.to_vec()),
        _ => ("several branches match", matches.iter().map(|choice| choice.label).collect()),
    };
    let list: String = candidates
        .iter()
        .map(|label| Ok(format!("\n  {label}  {}", first_terms(inquiry, label)?)))
        .collect::<Result<_>>()?;
    Err(Failure::Input(format!(
        "{problem} --branch {}; give a label or the first terms of one of these:{list}",
        text.escape_debug()
    )))
}

fn series(inquiry: &Inquiry, label: &Label, terms: usize, digits: u32) -> Result<Series> {
    let options = SeriesOptions::new(terms).with_digits(digits);
    Ok(inquiry
        .blaming_input(inquiry.pipeline.series(inquiry.basis()?, &[label.index], &options))?
        .series
        .swap_remove(0))
}

/// Enough terms to tell a branch from the others.
fn first_terms(inquiry: &Inquiry, label: &Label) -> Result<String> {
    let head = &inquiry.basis()?.branch(label.index)?.head;
    let terms = (head[head.len() - 1].exponent - head[0].exponent).clamp(0, 200) as usize + 3;
    Ok(series(inquiry, label, terms, 7)?.to_text(&inquiry.local_variable(), 7))
}

/// The branches whose value at the centre is nearest, or less than twice as far.
fn nearest(inquiry: &Inquiry, labels: &[Label], value: &Gaussian) -> Result<Vec<Choice>> {
    let (basis, value) = (inquiry.basis()?, Ball::exact(value, 128 + value.bits()));
    let distance = |label: &Label| match &basis.branches()[label.index].head[0] {
        first if first.exponent < 0 => Mag::INFINITY,
        first if first.exponent > 0 => value.upper(),
        first => (&first.coefficient - &value).upper(),
    };
    let least = labels.iter().map(distance).min().unwrap_or(Mag::ZERO);
    Ok(labels
        .iter()
        .filter(|label| least.is_finite() && distance(label) <= least.shift(1))
        .map(|&label| Choice { label, turns: 0 })
        .collect())
}

fn by_terms(inquiry: &Inquiry, labels: &[Label], text: &str) -> Result<Vec<Choice>> {
    let refuse = |error| Failure::Input(format!("in --branch: {error}"));
    let (variable, centre) = match (&inquiry.centre, inquiry.centre.exact()) {
        (Centre::Root(_), _) | (_, None) => ("t", Gaussian::default()),
        (_, Some(centre)) => (inquiry.input.independent.as_str(), centre),
    };
    let text = if variable == "t" && inquiry.centre.exact().is_none() {
        text.replace(' ', "").replace(&inquiry.local_variable().replace(' ', ""), "(t)")
    } else {
        text.into()
    };
    let mut typed = parse_terms(&text, variable, &centre).map_err(refuse)?;
    if inquiry.centre == Centre::Infinity {
        typed = typed.into_iter().rev().map(|(exponent, c)| (-exponent, c)).collect();
    }
    let Some((last, _)) = typed.last() else { return Ok(Vec::new()) };
    let digits = 30 + typed.iter().map(|(_, c)| c.bits()).max().unwrap_or(0);
    let (mut exact, mut approximate) = (Vec::new(), Vec::new());
    for &label in labels {
        let span =
            (last.clone() - inquiry.basis()?.branch(label.index)?.leading_exponent()) * label.cycle;
        let terms = if span < 0 {
            1
        } else {
            span.floor().numer().to_usize().unwrap_or(usize::MAX).saturating_add(1)
        };
        if terms > MAX_TERMS {
            return Err(Failure::Input(format!(
                "--branch reaches past the limit of {MAX_TERMS} terms"
            )));
        }
        let series = series(inquiry, &label, terms, digits)?;
        let find = |rounded: bool| {
            (0..label.cycle.into())
                .find(|&turns| agrees(&series.conjugate(turns), &typed, rounded))
                .map(|turns| Choice { label, turns })
        };
        exact.extend(find(false));
        approximate.extend(find(true).filter(|_| text.contains('.')));
    }
    Ok(if exact.is_empty() { approximate } else { exact })
}

/// Whether the series has the typed terms, and no others up to the last of them. If they are
/// `rounded`, each may be off by less than one in its last decimal place.
fn agrees(series: &Series, typed: &[(Rational, Gaussian)], rounded: bool) -> bool {
    let same = |c: &Ball, value: &Gaussian| {
        let places = (1..60)
            .find(|&places| value.scale(&Gaussian::real(10).pow(places).re).denominator() == 1);
        let slack = places
            .filter(|_| rounded)
            .map_or(Mag::ZERO, |places| Mag::new(0.1).pow(places.into()) * Mag::new(0.999));
        c.overlaps(&Ball::exact(value, c.bits() + value.bits()).widen(slack))
    };
    let mut unmatched = typed.to_vec();
    for (index, c) in series.coefficients.iter().enumerate() {
        let exponent = series.exponent(index);
        let fits = match unmatched.iter().position(|term| term.0 == exponent) {
            Some(place) => same(c, &unmatched.remove(place).1),
            None => c.may_be_zero() || typed.last().is_some_and(|last| exponent > last.0),
        };
        if !fits {
            return false;
        }
    }
    unmatched.iter().all(|(_, value)| value.is_zero())
}
