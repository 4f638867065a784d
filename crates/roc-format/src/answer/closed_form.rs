//! The leading term of an asymptotic expansion, in closed form.

use super::algebraic::ExactNumber;
use super::numbers::{Enclosure, as_text};
use crate::text::{nth_power, power_of_n};
use coefficients::ClosedForm;
use mpcore::rug::Rational;
use mpcore::{Budget, Radicals, Result, bits_for};
use serde::Serialize;

/// `constant` / Γ(`gamma`) · `growth`^n · n^exponent, with algebraic `constant` and `growth`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LeadingTerm {
    /// Such as `3*sqrt(3)/(2*sqrt(pi)) * 3^n * n^(-3/2)`. Without radicals the constant is `c`, and the growth `g`.
    pub formula: String,
    /// The growth.
    pub growth: ExactNumber,
    /// The constant.
    pub constant: ExactNumber,
    /// The constant's digits.
    pub constant_value: Enclosure,
    /// Above 0, and at most 1.
    #[serde(serialize_with = "as_text")]
    pub gamma: Rational,
}

impl LeadingTerm {
    #[doc(hidden)]
    pub fn new(form: &ClosedForm, digits: u32, budget: &Budget) -> Result<Self> {
        let growth = ExactNumber::new(&form.growth, budget)?;
        let radicals = form.constant.radicals(budget)?;
        let constant = ExactNumber::with_radicals(&form.constant, radicals.as_ref());
        let shown = radicals.filter(|_| constant.radicals.is_some());
        let factors = [
            Some(coefficient(shown, &form.gamma)),
            nth_power(growth.radicals.as_deref().unwrap_or("g")),
            (form.exponent != 0).then(|| power_of_n(&form.exponent)),
        ];
        let factors: Vec<String> = factors.into_iter().flatten().collect();
        let formula = factors.join(" * ");
        Ok(Self {
            formula: formula.strip_prefix("1 * ").unwrap_or(&formula).into(),
            growth,
            constant,
            constant_value: Enclosure::new(
                &form.constant.approximate(bits_for(digits), budget)?,
                digits,
            ),
            gamma: form.gamma.clone(),
        })
    }
}

/// The constant over Γ(`gamma`), as a factor.
fn coefficient(constant: Option<Radicals>, gamma: &Rational) -> String {
    let divisor = match gamma {
        one if *one == 1 => None,
        half if *half.denom() == 2 => Some("sqrt(pi)".to_owned()),
        other => Some(format!("Gamma({other})")),
    };
    match (constant, divisor) {
        (Some(radicals), Some(divisor)) => radicals.over(&divisor),
        (Some(radicals), None) if radicals.to_string().contains(' ') => format!("({radicals})"),
        (Some(radicals), None) => radicals.to_string(),
        (None, Some(divisor)) => format!("c/{divisor}"),
        (None, None) => "c".into(),
    }
}
