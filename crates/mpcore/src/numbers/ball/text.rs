//! Balls as text: in decimal for output, and in a lossless form for artifacts.

use super::{Ball, rounded};
use crate::Mag;
use crate::numbers::mag::Rounding::Up;
use crate::tuning::READ_BACK_BITS;
use notation::print::Expr;
use rug::float::Round;
use rug::{Float, Integer};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;

/// The number of significant digits to which a radius is rounded up.
const RADIUS_DIGITS: u32 = 2;

/// The number of significant digits that are shown when a format specifies no precision.
const DEFAULT_DIGITS: u32 = 10;

/// A stored midpoint is read to at most this many digits, and the rounding error is added to the radius.
const MAX_STORED_DIGITS: usize = 1 << 24;

/// A ball in decimal. The true value lies within `rad` of `re + im*I` as they are written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Decimal {
    /// The real part, such as `2.5e-1`.
    pub re: String,
    /// The imaginary part.
    pub im: String,
    /// The radius, rounded up.
    pub rad: String,
}

fn scientific(x: &Float, digits: u32, round: Round) -> String {
    let (negative, mantissa, exp) =
        x.to_sign_string_exp_round(10, Some(digits.max(1) as usize), round);
    let Some(exp) = exp else { return if x.is_zero() { "0".into() } else { "inf".into() } };
    let (first, rest) = mantissa.trim_end_matches('0').split_at(1);
    format!(
        "{}{first}{}{rest}e{}",
        if negative { "-" } else { "" },
        if rest.is_empty() { "" } else { "." },
        exp - 1
    )
}

/// Converts a number from the form that [`scientific`] writes to positional form, unless it is very large or very
/// small: `2.5e-1` becomes `0.25`, and `2.5e-40` keeps its exponent. A whole number ends in `.0` if `has_point`.
fn positional(text: &str, has_point: bool) -> Expr {
    let size = text.trim_start_matches('-');
    let (mantissa, exp) = size.split_once('e').unwrap_or((size, "0"));
    let exp = exp.parse::<i64>().unwrap_or(0);
    let digits = mantissa.replace('.', "");
    let whole = (exp + 1).max(0) as usize;
    let decimal = |digits| Expr::Decimal(digits, None);
    let integer = |own| if has_point { decimal(format!("{own}.0")) } else { Expr::Integer(own) };
    let size = match exp {
        -5..0 => decimal(format!("0.{}{digits}", "0".repeat((-exp - 1) as usize))),
        _ if size == "inf" => Expr::name(size),
        0..10 if digits.len() > whole => {
            decimal(format!("{}.{}", &digits[..whole], &digits[whole..]))
        }
        0..6 => integer(format!("{digits:0<whole$}")),
        6..10 if digits.len() == whole => integer(digits),
        _ => Expr::Decimal(mantissa.into(), Some(exp)),
    };
    size.with_sign(text.starts_with('-'))
}

impl Decimal {
    /// The midpoint. If `has_point`, a part that is a whole number is written with a decimal point, so that
    /// another system does not take it to be exact.
    #[doc(hidden)]
    pub fn expression(&self, has_point: bool) -> Expr {
        let real = || positional(&self.re, has_point);
        let imaginary = || positional(&self.im, has_point).times(Expr::Unit);
        match (self.re.as_str(), self.im.as_str()) {
            (_, "0") => real(),
            ("0", _) => imaginary(),
            _ => Expr::Sum(vec![real(), imaginary()]),
        }
    }
}

/// Writes the midpoint, such as `0.25`, `-1.5e-30` or `1 - 2.5*I`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.expression(false).to_string())
    }
}

impl Ball {
    /// Rounds the real and the imaginary part to `digits` significant digits, or to fewer if the radius
    /// leaves fewer of them certain. A part that is no larger than the radius is written as zero.
    ///
    /// ```
    /// use mpcore::{Ball, Gaussian};
    /// let text = Ball::exact(&Gaussian::new((1, 3), -2), 64).decimal(4);
    /// assert_eq!((&*text.re, &*text.im, &*text.rad), ("3.333e-1", "-2e0", "3.4e-5"));
    /// assert_eq!(text.to_string(), "0.3333 - 2*I");
    /// ```
    pub fn decimal(&self, digits: u32) -> Decimal {
        let part = |x: &Float| {
            let size = Mag::of_float(x, Up);
            if size <= self.rad {
                return ("0".to_string(), size);
            }
            let certain = ((size.log2() - self.rad.log2()) * std::f64::consts::LOG10_2).ceil();
            let digits = digits.min(certain as u32);
            let text = scientific(x, digits, Round::Nearest);
            let (written, error) = read(&text, crate::bits_for(digits) + READ_BACK_BITS)
                .unwrap_or((x.clone(), Mag::INFINITY));
            let (gap, rounding) = rounded(f64::MANTISSA_DIGITS, &written - x);
            (text, Mag::of_float(&gap, Up) + rounding + error)
        };
        let (re, re_error) = part(&self.re);
        let (im, im_error) = part(&self.im);
        Decimal {
            re,
            im,
            rad: scientific(&(self.rad + re_error + im_error).to_float(), RADIUS_DIGITS, Round::Up),
        }
    }
}

/// Writes the midpoint. The format's precision is the number of significant digits, which is ten by default.
impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.decimal(f.precision().map_or(DEFAULT_DIGITS, |digits| digits as u32)).to_string(),
        )
    }
}

/// The largest binary exponent that a stored number may have. The proofs rely on exponents staying in range.
const MAX_STORED: i32 = super::MAX_EXPONENT as i32;

/// Writes `x` exactly, as `m` or `m*2^e` with integers `m` and `e`.
fn lossless(x: &Float) -> String {
    let Some((mantissa, exp)) = x.to_integer_exp() else { return "inf".into() };
    let Some(zeros) = mantissa.find_one(0) else { return "0".into() };
    match (mantissa >> zeros, i64::from(exp) + i64::from(zeros)) {
        (odd, exp @ 0..=32) => (odd << exp as u32).to_string(),
        (odd, exp) => format!("{odd}*2^{exp}"),
    }
}

/// Reads `m*2^e` or a decimal number at a precision of `bits`, and also returns a bound on the rounding error.
fn read(text: &str, bits: u32) -> Option<(Float, Mag)> {
    let (x, error) = match text.split_once("*2^") {
        Some((mantissa, exp)) => {
            let exp =
                exp.parse::<i32>().ok().filter(|exp| (-MAX_STORED..MAX_STORED).contains(exp))?;
            let (x, error) = rounded(bits, mantissa.parse::<Integer>().ok()?);
            (x << exp, error.shift(exp.into()))
        }
        None => rounded(bits, Float::parse(text).ok()?),
    };
    (x.is_finite() && x.get_exp().is_none_or(|exp| exp.abs() < MAX_STORED)).then_some((x, error))
}

/// The disc of radius `rad` around `re` + i·`im`. Each part is `m*2^e` with integers m and e, or a decimal.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Stored {
    re: String,
    im: String,
    rad: Mag,
}

/// Stores the exact midpoint and radius. The precision is not stored: a ball that is read back
/// gets enough bits to represent its midpoint.
impl Serialize for Ball {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored { re: lossless(&self.re), im: lossless(&self.im), rad: self.rad }
            .serialize(serializer)
    }
}

const EXPECTED: &str = "expected a number such as \"-1.25e-3\" or \"5*2^-12\"";

impl<'de> Deserialize<'de> for Ball {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { re, im, rad } = Stored::deserialize(deserializer)?;
        let bits = crate::bits_for(re.len().max(im.len()).min(MAX_STORED_DIGITS) as u32).max(64);
        let part = |text: &str| {
            read(&text.replace(' ', ""), bits).ok_or_else(|| de::Error::custom(EXPECTED))
        };
        Ok(Self::of_parts(part(&re)?, part(&im)?, rad))
    }
}

impl Serialize for Mag {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&lossless(&self.to_float()))
    }
}

/// A decimal that cannot be represented exactly is rounded up.
impl<'de> Deserialize<'de> for Mag {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?.replace(' ', "");
        match read(&text, f64::MANTISSA_DIGITS) {
            Some((x, error)) if x >= 0 => Ok(Self::of_float(&x, Up) + error),
            None if text == "inf" => Ok(Self::INFINITY),
            _ => Err(de::Error::custom(format!("{EXPECTED}, not negative"))),
        }
    }
}
