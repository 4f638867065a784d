//! The algebraic numbers that occur in answers.

use super::numbers::{Enclosure, as_row};
use crate::tuning::SEPARATION_BITS;
use mpcore::{Algebraic, Budget, Mag, NumberField, Poly, Radicals, Result, bits_for};
use serde::Serialize;

/// An expression in radicals is shown only if it has at most this many characters.
const LONGEST_RADICALS: usize = 100;

/// The exact description of an algebraic number. Its digits, which are given separately, identify the root.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ExactNumber {
    /// Its minimal polynomial over the rationals, with coprime integer coefficients and a positive leading one.
    #[serde(serialize_with = "as_row")]
    pub polynomial: Poly,
    /// The number in principal radicals, if a short expression was found.
    pub radicals: Option<String>,
}

/// The generator of the number field in which the exact terms of a series lie. They are polynomials in it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Generator {
    /// The name by which the terms refer to it.
    pub name: String,
    /// Its value, to enough digits to distinguish it from the other roots of its polynomial.
    #[serde(flatten)]
    pub value: Enclosure,
    /// Its minimal polynomial, and its form in radicals.
    #[serde(flatten)]
    pub exact: ExactNumber,
}

impl ExactNumber {
    /// Describes a number whose polynomial is already minimal.
    #[doc(hidden)]
    pub fn new(minimal: &Algebraic, budget: &Budget) -> Result<Self> {
        Ok(Self::with_radicals(minimal, budget)?.0)
    }

    /// Like `new`, and also returns the radicals if they are short enough to be shown.
    pub(super) fn with_radicals(
        minimal: &Algebraic,
        budget: &Budget,
    ) -> Result<(Self, Option<Radicals>)> {
        let found = minimal.radicals(budget)?.map(|own| (own.to_string(), own));
        let (radicals, own) = found.filter(|(text, _)| text.len() <= LONGEST_RADICALS).unzip();
        Ok((Self { polynomial: minimal.polynomial().clone(), radicals }, own))
    }
}

impl Generator {
    /// The generator of `field`, or `None` if its degree is at most 2, since a square root then suffices.
    pub(super) fn of(
        field: &NumberField,
        name: &str,
        digits: u32,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        if field.degree() <= 2 {
            return Ok(None);
        }
        let minimal = field.generator().minimal(budget)?;
        let digits = digits.max(separating_digits(minimal.polynomial(), budget)?);
        let value = Enclosure::new(&minimal.approximate(bits_for(digits), budget)?, digits);
        Ok(Some(Self { name: name.into(), value, exact: ExactNumber::new(&minimal, budget)? }))
    }
}

/// A number of significant digits that distinguishes the roots of a squarefree polynomial from each other.
fn separating_digits(polynomial: &Poly, budget: &Budget) -> Result<u32> {
    let roots = Algebraic::roots_of(polynomial, budget)?;
    budget.climb(f64::MANTISSA_DIGITS, "the gaps between conjugates", |bits| {
        let balls: Vec<_> =
            roots.iter().map(|root| root.approximate(bits, budget)).collect::<Result<_>>()?;
        let gaps = balls.iter().enumerate().flat_map(|(place, own)| {
            balls[..place].iter().map(move |other| (&(own - other) / own).lower())
        });
        let least = gaps.min().unwrap_or(Mag::ONE);
        let digits = || {
            ((SEPARATION_BITS - least.exponent()).max(0) as f64 * std::f64::consts::LOG10_2).ceil()
        };
        Ok((!least.is_zero()).then(|| digits() as u32))
    })
}
