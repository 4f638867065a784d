//! The numbers of an answer. Each keeps its value, and knows the digits to which it is shown.

use crate::text::roughly;
use mpcore::rug::Float;
use mpcore::rug::float::Round;
use mpcore::{Ball, Decimal, Mag, Poly};
use serde::{Serialize, Serializer};
use std::fmt::{self, Display};

/// The digits of a [`LowerBound`].
const BOUND_DIGITS: usize = 6;

/// A complex number. In JSON it is within `rad` of `re` + i·`im`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enclosure {
    /// A ball that contains the number.
    pub ball: Ball,
    /// The significant digits shown.
    pub digits: u32,
}

/// A real number. In JSON it is within `rad` of `mid`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interval {
    /// A ball that contains the number.
    pub ball: Ball,
    /// The significant digits shown.
    pub digits: u32,
}

/// An approximate size, shown to a few digits.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Size {
    /// The size.
    pub value: Mag,
    /// The significant digits shown.
    pub digits: u32,
}

/// A lower bound, which is shown rounded down.
#[derive(Clone, Copy, Debug)]
pub struct LowerBound(pub Mag);

/// An upper bound, which is shown rounded up.
#[derive(Clone, Copy, Debug)]
pub struct UpperBound(pub Mag);

/// The estimate of one coefficient by an asymptotic expansion.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The sum of the expansion's terms.
    #[serde(flatten)]
    pub value: Enclosure,
    /// A proved bound on the distance from the coefficient to the printed value, and to every point of its ball.
    pub bound: Option<UpperBound>,
}

impl Estimate {
    /// `error` bounds the distance of the coefficient from the number in `ball`.
    pub(super) fn new(ball: &Ball, error: Option<Mag>, digits: u32) -> Self {
        let read = |text| Float::with_val_round(f64::MANTISSA_DIGITS, text, Round::Up).0;
        let shown = Float::parse(ball.decimal(digits).rad).map(read);
        let rounding = shown
            .map_or(Mag::INFINITY, |rad: Float| Ball::new(rad, Float::new(1), Mag::ZERO).upper());
        let bound = error
            .map(|error| error + rounding + ball.rad())
            .filter(|sum| sum.to_float().is_finite());
        Self { value: Enclosure::new(ball, digits), bound: bound.map(UpperBound) }
    }
}

impl UpperBound {
    pub(crate) fn decimal(self) -> Decimal {
        let mut decimal = Ball::zero(f64::MANTISSA_DIGITS).widen(self.0).decimal(1);
        decimal.re.clone_from(&decimal.rad);
        decimal
    }
}

impl Enclosure {
    pub(super) fn new(ball: &Ball, digits: u32) -> Self {
        Self { ball: ball.clone(), digits }
    }
}

impl Interval {
    pub(super) fn new(ball: &Ball, digits: u32) -> Self {
        Self { ball: ball.clone(), digits }
    }
}

impl Size {
    pub(super) fn new(value: Mag, digits: u32) -> Self {
        Self { value, digits }
    }
}

/// Writes the midpoint, to the format's precision in significant digits if it has one.
fn write_ball(ball: &Ball, digits: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(&ball.decimal(f.precision().map_or(digits, |digits| digits as u32)).to_string())
}

impl Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_ball(&self.ball, self.digits, f)
    }
}

impl Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_ball(&self.ball, self.digits, f)
    }
}

impl Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&roughly(self.value, self.digits))
    }
}

impl Display for LowerBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.to_float().to_string_radix_round(10, Some(BOUND_DIGITS), Round::Down))
    }
}

impl Display for UpperBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decimal().fmt(f)
    }
}

impl Serialize for UpperBound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.decimal().rad)
    }
}

impl Serialize for Enclosure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.ball.decimal(self.digits).serialize(serializer)
    }
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Decimal { re, rad, .. } = self.ball.real_part().decimal(self.digits);
        serializer.collect_map([("mid", re), ("rad", rad)])
    }
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for LowerBound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Serializes a label or a rational number as its text.
pub(super) fn as_text<S: Serializer>(
    value: &impl Display,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

/// Serializes an optional value as its text, or as null.
pub(super) fn as_optional_text<S: Serializer>(
    value: &Option<impl Display>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

/// Serializes a list of values as their texts.
pub(super) fn as_texts<S: Serializer>(
    values: &[impl Display],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(values.iter().map(ToString::to_string))
}

/// Serializes a value that is absent because it is infinite as `"inf"`.
pub(super) fn or_infinite<S: Serializer>(
    value: &Option<impl Serialize>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match value {
        Some(value) => value.serialize(serializer),
        None => serializer.serialize_str("inf"),
    }
}

/// A polynomial's coefficients as text, from the constant term.
fn row(polynomial: &Poly) -> Vec<String> {
    (0..=polynomial.degree()).map(|k| polynomial.coefficient(k).to_string()).collect()
}

/// Serializes a polynomial as its coefficients, from the constant term.
pub(super) fn as_row<S: Serializer>(polynomial: &Poly, serializer: S) -> Result<S::Ok, S::Error> {
    row(polynomial).serialize(serializer)
}

/// Serializes a list of polynomials, each as its coefficients.
pub(super) fn as_rows<S: Serializer>(rows: &[Poly], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rows.iter().map(row))
}
