//! A radius as a certificate states it, and its comparison with what the checker proves.

use crate::local::Obstacle;
use crate::local::tiling::is_less;
use crate::locus::{CENTRE, Location};
use crate::rejection::require;
use crate::tuning::GUARD_BITS;
use crate::{Locus, Place, Rejection, Result, Verdict};
use mpcore::{Ball, Gaussian, Mag, parse_number};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// How a file spells an infinite radius.
const INFINITE: &str = "inf";

/// A radius of convergence, in the local variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The series converges everywhere.
    Infinite,
    /// The radius lies strictly between two decimals.
    #[non_exhaustive]
    Between {
        /// The lower bound.
        lower: String,
        /// The upper bound; `None` claims no bound, not even that the radius is finite.
        upper: Option<String>,
    },
}

impl Claim {
    pub(crate) fn check(&self, locus: &Locus, verdict: &Verdict) -> Result<()> {
        let limits = || verdict.limits.iter().map(|&(point, _)| point);
        if !matches!(self, Self::Between { upper: None, .. })
            && let Some(&point) = verdict.open.first()
        {
            return Err(Rejection::SkippedPoint(locus.name(Place::Point(point))));
        }
        let Self::Between { lower, upper } = self else {
            return require(limits().next().is_none(), Rejection::Claim("the radius is finite"));
        };
        // The distance of a point from the centre, minus the bound.
        let excess = |point: usize, bound: &Gaussian, bits: u32| {
            let offset = locus.offset(Location::At(Place::Point(point)), CENTRE, bits)?;
            Ok(&offset.with_bits(offset.bits().max(bits)).abs()
                - &Ball::exact(bound, offset.bits() + bits))
        };
        let lower = decimal(lower)?;
        for point in limits().chain(verdict.open.iter().copied()) {
            let is_beyond = locus.is_positive(|bits| excess(point, &lower, bits))?;
            require(is_beyond, Rejection::Claim("the radius may be less than its lower bound"))?;
        }
        let Some(upper) = upper else {
            return require(
                limits().next().is_none(),
                Rejection::Claim("limiting points need an upper bound"),
            );
        };
        let upper = decimal(upper)?;
        require(limits().next().is_some(), Rejection::Claim("the radius is infinite"))?;
        for point in limits() {
            let is_within = locus.is_positive(|bits| Ok(-&excess(point, &upper, bits)?))?;
            require(is_within, Rejection::Claim("a limiting point is beyond the upper bound"))?;
        }
        Ok(())
    }

    /// If only a lower bound is claimed, the distance up to which a cover must extend.
    pub(crate) fn bound_alone(&self) -> Result<Option<Mag>> {
        match self {
            Self::Between { lower, upper: None } => {
                let lower = Gaussian::real(decimal(lower)?.re.max(0.into()));
                Ok(Some(Ball::exact(&lower, GUARD_BITS).upper()))
            }
            _ => Ok(None),
        }
    }

    /// Checks the claim against the limiting points of a cover that extends as far as
    /// [`Self::bound_alone`] requires.
    pub(crate) fn check_covered(&self, limits: &[Obstacle]) -> Result<()> {
        let Self::Between { lower, upper } = self else {
            return Err(Rejection::Claim("the radius is finite"));
        };
        let Some(upper) = upper else { return Ok(()) };
        let [lower, upper] = [decimal(lower)?, decimal(upper)?];
        let is_between = |limit: &Obstacle| {
            let ball = |bound| Ball::exact(bound, limit.distance.bits() + GUARD_BITS);
            is_less(&ball(&lower), &limit.distance) && is_less(&limit.distance, &ball(&upper))
        };
        require(
            limits.iter().all(is_between),
            Rejection::Claim("a limiting point may not be between the bounds"),
        )
    }
}

/// Reads a number such as `2.5e-1`, and no other expression.
fn decimal(text: &str) -> Result<Gaussian> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let mantissa = mantissa.strip_prefix('-').unwrap_or(mantissa);
    let is_plain = mantissa.splitn(2, '.').all(is_digits)
        && is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
    let number = is_plain.then(|| parse_number(text).ok()).flatten();
    number.ok_or(Rejection::Malformed("a bound is not a decimal"))
}

/// The binary form, in which an infinite radius has `"inf"` for both bounds.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
struct Bounds {
    lower: String,
    upper: String,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected \"inf\", or a radius' \"lower\" and \"upper\" bounds")]
enum Written {
    Word(String),
    Bounds(Bounds),
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Claim {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Claim".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({ "oneOf": [{ "const": INFINITE }, generator.subschema_for::<Bounds>()] })
    }
}

impl Serialize for Claim {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (lower, upper) = match self {
            Self::Infinite if serializer.is_human_readable() => {
                return serializer.serialize_str(INFINITE);
            }
            Self::Infinite => (INFINITE, INFINITE),
            Self::Between { lower, upper } => (&**lower, upper.as_deref().unwrap_or(INFINITE)),
        };
        Bounds { lower: lower.into(), upper: upper.into() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Claim {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let is_text = deserializer.is_human_readable();
        let written = if is_text {
            Written::deserialize(deserializer)?
        } else {
            Written::Bounds(Bounds::deserialize(deserializer)?)
        };
        match written {
            Written::Word(word) if word == INFINITE => Ok(Self::Infinite),
            Written::Word(_) => Err(de::Error::custom("a radius that is not \"inf\" has bounds")),
            Written::Bounds(Bounds { lower, upper }) if lower == INFINITE && upper == INFINITE => {
                Ok(Self::Infinite)
            }
            Written::Bounds(Bounds { lower, upper }) => {
                Ok(Self::Between { lower, upper: Some(upper).filter(|upper| upper != INFINITE) })
            }
        }
    }
}
