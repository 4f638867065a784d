//! The leading term of an asymptotic expansion, in closed form.

use super::algebraic::ExactNumber;
use super::numbers::{Enclosure, as_text};
use crate::paste::leading_term;
use coefficients::ClosedForm;
use mpcore::rug::Rational;
use mpcore::{Budget, Result, bits_for};
use serde::Serialize;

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
