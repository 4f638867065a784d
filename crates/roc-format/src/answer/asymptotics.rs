//! The asymptotic growth of each branch's coefficients.

use super::algebraic::ExactNumber;
use super::factorial::FactorialGrowth;
use super::numbers::{Enclosure, Estimate, UpperBound, as_optional_text, as_text};
use crate::growth::leading_term;
use coefficients::{Asymptotics, ClosedForm, ErrorBound, Part, Power};
use continuation::Label;
use mpcore::rug::{Integer, Rational};
use mpcore::{Ball, Budget, Mag, Result, bits_for};
use serde::Serialize;

/// The options of an asymptotic expansion.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AsymptoticsOptions {
    /// Every term larger than n^-`order` times the leading one is kept.
    pub order: u32,
    /// An n at which to enclose the coefficient.
    pub estimate: Option<u64>,
    /// The significant digits.
    pub digits: u32,
    /// Whether the leading terms are also given in closed form.
    pub is_exact: bool,
}

impl AsymptoticsOptions {
    /// The options for this order and these digits, with no estimate and no closed form.
    pub fn new(order: u32, digits: u32) -> Self {
        Self { order, estimate: None, digits, is_exact: false }
    }
}

/// The asymptotic expansion of the n-th coefficient of each chosen branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AsymptoticsAnswer {
    /// Every term larger than n^-`order` times the leading one is kept.
    pub order: u32,
    /// The branches, in the order of their labels.
    pub branches: Vec<BranchAsymptotics>,
    /// The estimate of the branch, if there is exactly one.
    estimate: Option<Estimate>,
}

/// The expansion of a(n), the coefficient of the local variable's power n/cycle.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BranchAsymptotics {
    /// The label of the branch.
    #[serde(serialize_with = "as_text")]
    pub label: Label,
    cycle: u32,
    /// The number of the sheet within the branch.
    pub sheet: i64,
    /// Whether the expansion is proved.
    pub certified: bool,
    /// The contribution of each singularity on the circle of convergence; none if the series terminates.
    pub parts: Vec<AsymptoticPart>,
    /// The remainder is O(|growth|^n · n^`error_exponent`). `None` if the series terminates.
    #[serde(serialize_with = "as_optional_text")]
    pub error_exponent: Option<Rational>,
    /// An explicit bound on the remainder, if one was proved.
    pub error_bound: Option<RemainderBound>,
    /// The period in n with which the dominant points repeat, if they do.
    pub period: Option<u32>,
    /// The sum of these terms at the n asked for.
    pub estimate: Option<Estimate>,
    /// The growth of n!·a(n), for an exponential generating function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub egf: Option<FactorialGrowth>,
}

/// For every n from `start` on, the error is at most `constant` · |growth|^n · n^error_exponent. This bound applies to
/// the exact numbers of the expansion, which its balls enclose, and not to their rounded digits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RemainderBound {
    /// The first n for which the bound holds, which is positive.
    #[serde(serialize_with = "as_text")]
    pub start: Integer,
    /// The constant of the bound, which is zero if the series terminates.
    pub constant: UpperBound,
}

/// `growth`^n times a sum of powers of n.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AsymptoticPart {
    /// The number of the singular point, from 1.
    pub point: usize,
    /// The reciprocal of the singularity.
    pub growth: Enclosure,
    /// The terms, by decreasing exponent. The first coefficient is not zero.
    pub terms: Vec<AsymptoticTerm>,
    /// The first term in closed form, if that was requested and is within the limits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<LeadingTerm>,
}

/// `coefficient` · n^`exponent`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AsymptoticTerm {
    /// The exponent of n.
    #[serde(serialize_with = "as_text")]
    pub exponent: Rational,
    /// The coefficient.
    #[serde(flatten)]
    pub coefficient: Enclosure,
}

impl AsymptoticPart {
    fn of(part: &Part, digits: u32) -> Self {
        let term = |power: &Power| AsymptoticTerm {
            exponent: power.exponent.clone(),
            coefficient: Enclosure::new(&power.coefficient, digits),
        };
        Self {
            point: part.point + 1,
            growth: Enclosure::new(&part.growth, digits),
            terms: part.powers.iter().map(term).collect(),
            exact: None,
        }
    }
}

impl AsymptoticsAnswer {
    #[doc(hidden)]
    pub fn new(order: u32, branches: Vec<BranchAsymptotics>) -> Self {
        let estimate = if let [only] = &branches[..] { only.estimate.clone() } else { None };
        Self { order, branches, estimate }
    }
}

impl BranchAsymptotics {
    /// `estimate` holds an index n, the sum of the terms at n, and a bound on the error of that sum.
    #[doc(hidden)]
    pub fn new(
        (label, sheet): (Label, i64),
        expansion: Asymptotics,
        bound: Option<ErrorBound>,
        estimate: Option<(u64, Ball, Option<Mag>)>,
        is_exponential: bool,
        digits: u32,
    ) -> Self {
        let egf = || FactorialGrowth::of(&expansion.parts, estimate.as_ref(), digits);
        Self {
            egf: (is_exponential && label.cycle == 1).then(egf),
            label,
            cycle: label.cycle,
            sheet,
            certified: expansion.proved,
            parts: expansion.parts.iter().map(|part| AsymptoticPart::of(part, digits)).collect(),
            period: expansion.period(),
            error_exponent: expansion.error_exponent,
            error_bound: bound.map(|bound| RemainderBound {
                start: bound.start().clone(),
                constant: UpperBound(bound.constant()),
            }),
            estimate: estimate.map(|(_, value, error)| Estimate::new(&value, error, digits)),
        }
    }
}

/// The leading term `constant` / Γ(`gamma`) · `growth`^n · n^exponent, whose `constant` and `growth` are
/// algebraic numbers.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LeadingTerm {
    /// The term as text, such as `3*sqrt(3)/(2*sqrt(pi)) * 3^n * n^(-3/2)`. The constant is written as `c`, and
    /// the growth rate as `g`, if it has no short form in radicals.
    pub formula: String,
    /// The exponential growth rate.
    pub growth: ExactNumber,
    /// The algebraic part of the constant factor.
    pub constant: ExactNumber,
    /// An enclosure of `constant`.
    pub constant_value: Enclosure,
    /// The argument of the gamma function, which is greater than 0 and at most 1.
    #[serde(serialize_with = "as_text")]
    pub gamma: Rational,
}

impl LeadingTerm {
    #[doc(hidden)]
    pub fn new(form: &ClosedForm, digits: u32, budget: &Budget) -> Result<Self> {
        let (growth, rate) = ExactNumber::with_radicals(&form.growth, budget)?;
        let (constant, factor) = ExactNumber::with_radicals(&form.constant, budget)?;
        let value = form.constant.approximate(bits_for(digits), budget)?;
        Ok(Self {
            formula: leading_term([factor, rate], &form.gamma, &form.exponent),
            growth,
            constant,
            constant_value: Enclosure::new(&value, digits),
            gamma: form.gamma.clone(),
        })
    }
}
