//! The terms n!·a(n) of an exponential generating function.

use super::numbers::{Enclosure, Estimate, as_text};
use crate::tuning::GUARD_BITS;
use coefficients::Part;
use mpcore::rug::float::Constant;
use mpcore::rug::{Float, Integer, Rational};
use mpcore::{Ball, Mag, bits_for};
use serde::Serialize;

/// The growth of n!·a(n).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FactorialGrowth {
    /// The leading term of each singularity on the circle, by Stirling's formula.
    pub parts: Vec<FactorialPart>,
    /// n! times the estimate of a(n).
    pub estimate: Option<Estimate>,
}

/// `coefficient` · `growth`^n · n^(n + `exponent`).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FactorialPart {
    /// The growth rate of a(n), divided by e.
    pub growth: Enclosure,
    /// The exponent of a(n), plus 1/2.
    #[serde(serialize_with = "as_text")]
    pub exponent: Rational,
    /// The coefficient of a(n), times sqrt(2π).
    #[serde(flatten)]
    pub coefficient: Enclosure,
}

fn factorial(n: u64, digits: u32) -> Option<Ball> {
    let argument = Float::with_val(u64::BITS + 1, n) + 1u32;
    let value = Float::with_val(bits_for(digits) + GUARD_BITS, argument.gamma_ref());
    value.is_finite().then(|| Ball::around(value))
}

/// n!·`coefficient` as text, if `exponent` is a non-negative integer n. If `exact` is given, it writes the exact
/// product when it is passed n!.
pub(super) fn times_factorial(
    exponent: &Rational,
    coefficient: &Ball,
    exact: Option<impl FnOnce(Integer) -> String>,
    digits: u32,
) -> Option<String> {
    let n = exponent.numer().to_u32().filter(|_| exponent.is_integer())?;
    Some(match exact {
        Some(exact) => exact(Integer::factorial(n).into()),
        None => (coefficient * &factorial(n.into(), digits)?).decimal(digits).to_string(),
    })
}

impl FactorialGrowth {
    /// `estimate` holds an index n, the estimate of a(n) and a bound on its error. It is omitted if its product with n!
    /// overflows a ball.
    pub(super) fn of(
        parts: &[Part],
        estimate: Option<&(u64, Ball, Option<Mag>)>,
        digits: u32,
    ) -> Self {
        let bits = bits_for(digits) + GUARD_BITS;
        let e = Ball::around(Float::with_val(bits, 1).exp());
        let root = Ball::around(Float::with_val(bits, Constant::Pi)).shift(1).root(2);
        let part = |part: &Part| {
            let lead = part.powers.first()?;
            Some(FactorialPart {
                growth: Enclosure::new(&(&part.growth / &e), digits),
                exponent: lead.exponent.clone() + Rational::from((1, 2)),
                coefficient: Enclosure::new(&(&lead.coefficient * &root), digits),
            })
        };
        let scaled = |(n, value, error): &(u64, Ball, Option<Mag>)| {
            let factorial = factorial(*n, digits)?;
            let product =
                Some(value * &factorial).filter(|own| own.rad().to_float().is_finite())?;
            Some(Estimate::new(&product, error.map(|error| error * factorial.upper()), digits))
        };
        let estimate = estimate.and_then(scaled);
        Self { parts: parts.iter().filter_map(part).collect(), estimate }
    }
}
