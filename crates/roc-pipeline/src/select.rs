//! Selects one branch by its label, its first terms or its value at the centre.

use crate::pipeline::Pipeline;
use crate::{Failure, Result, Subject};
use continuation::Label;
use mpcore::rug::{Integer, Rational};
use mpcore::{Ball, Centre, Gaussian, Mag, parse_terms};
use newton_polygon::{Basis, Series, SeriesOptions};
use std::collections::BTreeMap;

/// The most terms that are compared.
const MAX_TERMS: usize = 20_000;
/// A series is computed to this many more digits than the terms that it is compared with.
const SPARE_DIGITS: u32 = 30;
/// The digits of a candidate's terms in a message.
const SHOWN_DIGITS: u32 = 7;
/// The most terms of a candidate that a message shows in order to distinguish it.
const MAX_SHOWN_SPAN: i64 = 200;

/// How many terms after the leading one a list may start. The small bound is tried first.
const LATEST_STARTS: [i64; 2] = [16, 1000];
/// The most decimal places that a rounded term is taken to have.
const MAX_PLACES: u32 = 60;

/// Which branches the user has asked for.
#[derive(PartialEq)]
pub(crate) enum Selection {
    /// The branches that solve the problem.
    Solutions,
    /// Every branch of the polynomial.
    All,
    /// The branch that this text describes.
    One(String),
}

impl Selection {
    pub fn read(text: &str) -> Self {
        if text.trim() == "all" { Self::All } else { Self::One(text.trim().into()) }
    }

    /// The description of the branch, if just one is selected.
    pub fn text(&self) -> Option<&str> {
        if let Self::One(text) = self { Some(text) } else { None }
    }
}

/// A branch and one of its sheets, which is the conjugate of its series after `turns` turns around the centre.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub label: Label,
    pub turns: i64,
}

/// The ramification index and, if it is given, the order in a label such as `w1.2`, `w1,2`, `w_{1,2}` or `w3`.
pub(crate) fn as_label(text: &str) -> Option<(u32, Option<u32>)> {
    let numbers = text.strip_prefix('w')?.trim_matches(['_', '{', '}']);
    match numbers.split_once(['.', ',']) {
        Some((cycle, order)) => Some((cycle.parse().ok()?, Some(order.trim().parse().ok()?))),
        None => Some((numbers.parse().ok()?, None)),
    }
}

/// The branches to choose from.
pub(crate) struct Candidates<'a> {
    pub pipeline: &'a Pipeline,
    pub subject: &'a Subject,
    pub basis: &'a Basis,
    /// In the order of their labels.
    pub sheets: &'a [Choice],
}

impl Candidates<'_> {
    /// The one branch that `text` describes.
    pub fn pick(&self, text: &str) -> Result<Choice> {
        let matches = first_of_each(self.matching(text)?);
        let (problem, candidates) = match matches[..] {
            [only] => return Ok(only),
            [] => ("no branch matches", first_of_each(self.sheets.to_vec())),
            _ => ("several branches match", matches),
        };
        let lifted = self.lifted(&candidates, |label| self.terms_shown(label), SHOWN_DIGITS)?;
        let line = |(sheets, series): &(&[Choice], Series)| {
            let Choice { label, turns } = sheets[0];
            let variable = self.subject.local_variable();
            format!("\n  {label}  {}", series.conjugate(turns).to_text(&variable, SHOWN_DIGITS))
        };
        let list: String = lifted.iter().map(line).collect();
        Err(Failure::Input(format!(
            "{problem} {} {}; give a label or the first terms of one of these:{list}",
            self.subject.option("branch"),
            text.escape_debug()
        )))
    }

    fn matching(&self, text: &str) -> Result<Vec<Choice>> {
        if let Some((cycle, order)) = as_label(text) {
            let is_named = |own: &Choice| {
                own.label.cycle == cycle && order.is_none_or(|order| order == own.label.order)
            };
            Ok(self.sheets.iter().copied().filter(is_named).collect())
        } else if let Some(value) = text.strip_prefix(['~', '≈']) {
            Ok(self.nearest(&value.parse().map_err(|error| self.refusal(error))?))
        } else if text.matches(',').count() >= 2 {
            self.by_list(text.trim_matches(['[', ']', '{', '}', '.', ',', ' ', '…']))
        } else {
            self.by_terms(&self.read_terms(text)?, text.contains('.'))
        }
    }

    fn refusal(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::Input(format!("in {}: {cause}", self.subject.option("branch")))
    }

    /// The sheets of each branch, with as many terms of its series as `terms` says. Branches with equally many
    /// terms are lifted together.
    fn lifted<'s>(
        &self,
        sheets: &'s [Choice],
        terms: impl Fn(&Label) -> Result<usize>,
        digits: u32,
    ) -> Result<Vec<(&'s [Choice], Series)>> {
        let mut by_length = BTreeMap::<usize, Vec<&[Choice]>>::new();
        for own in sheets.chunk_by(|a, b| a.label == b.label) {
            by_length.entry(terms(&own[0].label)?).or_default().push(own);
        }
        let mut lifted = Vec::new();
        for (terms, branches) in by_length {
            let indices: Vec<usize> = branches.iter().map(|own| own[0].label.index).collect();
            let options = SeriesOptions::new(terms).with_digits(digits);
            let series = self.pipeline.series(self.basis, &indices, &options)?.series;
            lifted.extend(branches.into_iter().zip(series));
        }
        lifted.sort_by_key(|(own, _)| own[0].label);
        Ok(lifted)
    }

    /// Enough terms to distinguish a branch from the others.
    fn terms_shown(&self, label: &Label) -> Result<usize> {
        let head = &self.basis.branch(label.index)?.head;
        let span = (head[head.len() - 1].exponent - head[0].exponent).clamp(0, MAX_SHOWN_SPAN);
        Ok(span as usize + 3)
    }

    /// A quick filter, which is `false` if the leading term contradicts the typed terms even when those are rounded.
    fn may_start_with(&self, label: &Label, typed: &[(Rational, Gaussian)]) -> bool {
        let branch = &self.basis.branches()[label.index];
        let first = &branch.head[0].coefficient;
        let leading = branch.leading_exponent();
        let is_zero_before = |(power, c): &(Rational, Gaussian)| *power >= leading || c.is_zero();
        let given = typed.iter().find(|(power, _)| *power == leading);
        branch.cycle > 1
            || first.may_be_zero()
            || typed.iter().all(is_zero_before)
                && given.is_none_or(|(_, c)| is_same(first, c, true))
    }

    /// The branches whose value at the centre is nearest to `value`, or at most twice as far as the nearest.
    fn nearest(&self, value: &Gaussian) -> Vec<Choice> {
        let value = Ball::exact(value, 128 + value.bits());
        let distance = |label: &Label| match &self.basis.branches()[label.index].head[0] {
            first if first.exponent < 0 => Mag::INFINITY,
            first if first.exponent > 0 => value.upper(),
            first => (&first.coefficient - &value).upper(),
        };
        let least = self.sheets.iter().map(|own| distance(&own.label)).min().unwrap_or(Mag::ZERO);
        let is_near = |own: &Choice| least.is_finite() && distance(&own.label) <= least.shift(1);
        self.sheets.iter().copied().filter(is_near).collect()
    }

    /// The terms in `text`, by their exponents of the local variable.
    fn read_terms(&self, text: &str) -> Result<Vec<(Rational, Gaussian)>> {
        let typed = match self.subject.centre().exact() {
            Some(centre) => parse_terms(text, &self.subject.variables.independent, &centre),
            None => {
                let base = self.subject.local_variable().replace(' ', "");
                parse_terms(&text.replace(' ', "").replace(&base, "(t)"), "t", &Gaussian::default())
            }
        };
        let typed = typed.map_err(|error| self.refusal(error))?;
        Ok(match self.subject.centre() {
            Centre::Infinity => typed.into_iter().rev().map(|(power, c)| (-power, c)).collect(),
            _ => typed,
        })
    }

    /// The number of terms of a branch up to the exponent `last`.
    fn terms_up_to(&self, label: &Label, last: &Rational) -> Result<usize> {
        let span = (last - self.basis.branch(label.index)?.leading_exponent()) * label.cycle;
        let steps = span.max(Rational::new()).floor().numer().to_usize();
        steps.filter(|&steps| steps < MAX_TERMS).map(|steps| steps + 1).ok_or_else(|| {
            let option = self.subject.option("branch");
            Failure::Input(format!("{option} reaches past the limit of {MAX_TERMS} terms"))
        })
    }

    /// The sheets with these terms, or else, if they `may_be_rounded`, with terms that round to them.
    fn by_terms(
        &self,
        typed: &[(Rational, Gaussian)],
        may_be_rounded: bool,
    ) -> Result<Vec<Choice>> {
        let Some((last, _)) = typed.last() else { return Ok(Vec::new()) };
        let digits = SPARE_DIGITS + typed.iter().map(|(_, c)| c.bits()).max().unwrap_or(0);
        let mut exact = Vec::new();
        let mut approximate = Vec::new();
        let likely = self.sheets.iter().filter(|own| self.may_start_with(&own.label, typed));
        let likely: Vec<Choice> = likely.copied().collect();
        for (sheets, series) in
            self.lifted(&likely, |label| self.terms_up_to(label, last), digits)?
        {
            let find = |rounded| {
                sheets.iter().find(|own| agrees(&series.conjugate(own.turns), typed, rounded))
            };
            exact.extend(find(false));
            approximate.extend(find(true).filter(|_| may_be_rounded));
        }
        Ok(if exact.is_empty() { approximate } else { exact })
    }

    /// The terms that a list gives if it starts at the power `first`.
    fn listed(&self, list: &[Gaussian], first: i64) -> Vec<(Rational, Gaussian)> {
        let term = |(power, c): (i64, &Gaussian)| match u32::try_from(power) {
            Ok(n) if self.subject.is_exponential => {
                (n.into(), c.scale(&Rational::from((1, Integer::from(Integer::factorial(n))))))
            }
            _ => (power.into(), c.clone()),
        };
        (first..).zip(list).map(term).collect()
    }

    /// The sheets with these consecutive coefficients, starting from the constant term or, failing that, from
    /// any other term.
    fn by_list(&self, text: &str) -> Result<Vec<Choice>> {
        let entry = |entry: &str| entry.parse().map_err(|error| self.refusal(error));
        let list: Vec<Gaussian> = text.split(',').map(entry).collect::<Result<_>>()?;
        let mut found = self.by_terms(&self.listed(&list, 0), text.contains('.'))?;
        let digits = SPARE_DIGITS + list.iter().map(Gaussian::bits).max().unwrap_or(0);
        for latest in LATEST_STARTS {
            if !found.is_empty() {
                break;
            }
            let starts = |label: &Label| {
                let leading = self.basis.branches()[label.index].leading_exponent().floor();
                let leading = leading.numer().to_i64().unwrap_or(0);
                leading.min(0)..=leading + latest
            };
            let terms = |label: &Label| {
                self.terms_up_to(label, &Rational::from(starts(label).end() + list.len() as i64))
            };
            for (sheets, series) in self.lifted(self.sheets, terms, digits)? {
                let starts = starts(&sheets[0].label);
                found.extend(sheets.iter().filter(|own| {
                    let series = series.conjugate(own.turns);
                    starts.clone().any(|first| has_terms(&series, &self.listed(&list, first)))
                }));
            }
        }
        Ok(found)
    }
}

/// The first sheet of each branch.
pub(crate) fn first_of_each(mut sheets: Vec<Choice>) -> Vec<Choice> {
    sheets.dedup_by_key(|sheet| sheet.label);
    sheets
}

/// Whether a coefficient may equal this value. A `rounded` value may be wrong by less than one unit in its
/// last decimal place.
fn is_same(c: &Ball, value: &Gaussian, rounded: bool) -> bool {
    let is_whole =
        |&places: &u32| value.scale(&Gaussian::real(10).pow(places).re).denominator() == 1;
    let places = if rounded { (1..MAX_PLACES).find(is_whole) } else { None };
    let slack =
        places.map_or(Mag::ZERO, |places| Mag::new(0.1).pow(places.into()) * Mag::new(0.999));
    c.overlaps(&Ball::exact(value, c.bits() + value.bits()).widen(slack))
}

/// Whether the series has these terms, whose exponents are integers. Its other terms are ignored.
fn has_terms(series: &Series, terms: &[(Rational, Gaussian)]) -> bool {
    terms.iter().all(|(exponent, value)| {
        let place = Rational::from(exponent * series.cycle) - series.first_power;
        match place.numer().to_usize() {
            Some(place) => series.coefficients.get(place).is_some_and(|c| is_same(c, value, false)),
            None => value.is_zero(),
        }
    })
}

/// Whether the series has the typed terms, and no others up to the last of them.
fn agrees(series: &Series, typed: &[(Rational, Gaussian)], rounded: bool) -> bool {
    let mut unmatched = typed.to_vec();
    for (index, c) in series.coefficients.iter().enumerate() {
        let exponent = series.exponent(index);
        let fits = match unmatched.iter().position(|term| term.0 == exponent) {
            Some(place) => is_same(c, &unmatched.remove(place).1, rounded),
            None => c.may_be_zero() || typed.last().is_some_and(|last| exponent > last.0),
        };
        if !fits {
            return false;
        }
    }
    unmatched.iter().all(|(_, value)| value.is_zero())
}
