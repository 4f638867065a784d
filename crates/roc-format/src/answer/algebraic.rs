//! The algebraic numbers of an answer.

use super::numbers::{Enclosure, as_row};
use mpcore::{Algebraic, Budget, Mag, NumberField, Poly, Radicals, Result, bits_for};
use serde::Serialize;

/// The most characters of an expression in radicals.
const LONGEST_RADICALS: usize = 100;

/// Tuning only: a generator is shown to so many bits past its distance from the nearest conjugate.
const SEPARATION_BITS: i64 = 12;

/// What tells an algebraic number exactly, beside its digits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ExactNumber {
    /// Its minimal polynomial over the rationals, in coprime integers with a positive leading one.
    #[serde(serialize_with = "as_row")]
    pub polynomial: Poly,
    /// The number in principal radicals, where a short expression was found.
    pub radicals: Option<String>,
}

/// The number in whose powers the exact terms of a series are written.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Generator {
    /// What the terms call it.
    pub name: String,
    /// Its value, to enough digits to tell it from the other roots of its polynomial.
    #[serde(flatten)]
    pub value: Enclosure,
    /// Its polynomial.
    #[serde(flatten)]
    pub exact: ExactNumber,
}

impl ExactNumber {
    /// Of a number that has its minimal polynomial.
    #[doc(hidden)]
    pub fn new(minimal: &Algebraic, budget: &Budget) -> Result<Self> {
        Ok(Self::with_radicals(minimal, minimal.radicals(budget)?.as_ref()))
    }

    /// The same, where its radicals have been looked for.
    pub(super) fn with_radicals(minimal: &Algebraic, radicals: Option<&Radicals>) -> Self {
        let radicals =
            radicals.map(Radicals::to_string).filter(|text| text.len() <= LONGEST_RADICALS);
        Self { polynomial: minimal.polynomial().clone(), radicals }
    }
}

impl Generator {
    /// `None` up to the degree 2, where the terms are written with a square root.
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

/// The significant digits that tell each root of a squarefree polynomial from the others.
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
