//! The point at which a curve is expanded.

use crate::tuning::{EVALUATION_GUARD_BITS, FEW_GUARD_BITS, GUARD_BITS, OFFSET_SPARE_BITS};
use crate::{Algebraic, Ball, Budget, Curve, Error, Gaussian, Mag, Poly, Result};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::fmt;

/// The centre of an expansion.
///
/// All work happens in the centre's *plane*: the `z` plane for a finite centre, and the `1/z`
/// plane, around 0, for infinity.
///
/// ```
/// use mpcore::{Centre, Curve};
/// let curve: Curve = "w^2 - z - 1".parse()?;
/// assert_eq!(Centre::Infinity.plane(&curve).to_string(), "z*w^2 - z - 1");
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Centre {
    /// A Gaussian rational.
    Point(Gaussian),
    /// Infinity; the local variable is `1/z`.
    Infinity,
    /// An algebraic number, such as an irrational singular point.
    Root(Algebraic),
}

/// The origin.
impl Default for Centre {
    fn default() -> Self {
        Self::Point(Gaussian::default())
    }
}

/// Two roots are equal when their polynomials and discs are.
impl PartialEq for Centre {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Point(a), Self::Point(b)) => a == b,
            (Self::Infinity, Self::Infinity) => true,
            (Self::Root(a), Self::Root(b)) => {
                a.polynomial() == b.polynomial() && a.disc() == b.disc()
            }
            _ => false,
        }
    }
}

impl Centre {
    /// Validates a centre that comes from an untrusted source. The polynomial of a root must be squarefree, and
    /// its disc must contain exactly one root, away from the boundary.
    pub fn verify(&self, budget: &Budget) -> Result<()> {
        let Self::Root(root) = self else { return Ok(()) };
        let (polynomial, disc) = (root.polynomial(), root.disc());
        if polynomial.degree() > 0
            && polynomial.gcd(&polynomial.derivative(), budget)?.degree() == 0
        {
            let mut near = Algebraic::roots_of(polynomial, budget)?;
            near.retain(|other| other.disc().overlaps(disc));
            if let [only] = &near[..] {
                let exact = disc.rad().is_zero() && polynomial.eval(&disc.to_gaussian()).is_zero();
                if exact
                    || disc.contains(&only.approximate(
                        disc.accuracy().clamp(0, disc.bits().into()) as u32 + GUARD_BITS,
                        budget,
                    )?)
                {
                    return Ok(());
                }
            }
        }
        Err(Error::Invalid(
            "the centre's disc does not isolate a simple root of its polynomial".into(),
        ))
    }

    /// The local variable as the base of a power: `z`, `(z - 1/4)` or `(1/z)`. An irrational centre is
    /// given to ten digits.
    pub fn local_variable(&self, z: &str) -> String {
        match self {
            Self::Infinity => format!("(1/{z})"),
            Self::Point(point) if point.is_zero() => z.into(),
            Self::Point(point) if point.re != 0 && point.im != 0 => format!("({z} - ({point}))"),
            Self::Point(point) if point.re < 0 || point.im < 0 => format!("({z} + {})", -point),
            Self::Point(point) => format!("({z} - {point})"),
            Self::Root(root) => format!("({z} - ({}))", root.disc()),
        }
    }

    /// The curve in this centre's plane.
    pub fn plane<'a>(&self, curve: &'a Curve) -> Cow<'a, Curve> {
        if matches!(self, Self::Infinity) {
            Cow::Owned(curve.inverted())
        } else {
            Cow::Borrowed(curve)
        }
    }

    /// The centre in its plane, unless it is given as a root.
    pub fn exact(&self) -> Option<Gaussian> {
        match self {
            Self::Point(point) => Some(point.clone()),
            Self::Infinity => Some(Gaussian::default()),
            Self::Root(_) => None,
        }
    }

    /// An enclosure of the centre in its plane, with a relative accuracy of about `bits`.
    pub fn approximate(&self, bits: u32, budget: &Budget) -> Result<Ball> {
        match self {
            Self::Root(root) => root.approximate(bits, budget),
            _ => Ok(Ball::exact(&self.exact().unwrap_or_default(), bits)),
        }
    }

    /// An enclosure of `z` minus the centre, with a relative accuracy of at least `bits`. The two must differ.
    ///
    /// Its midpoint is on the same side of the negative real axis as the true offset, or on the axis
    /// if that is. So [`Ball::root`] of it holds the offset's principal root.
    pub fn offset(&self, z: &Gaussian, bits: u32, budget: &Budget) -> Result<Ball> {
        let Self::Root(root) = self else {
            return Ok(Ball::exact(
                &(z - &self.exact().unwrap_or_default()),
                bits + OFFSET_SPARE_BITS,
            ));
        };
        budget.climb(
            bits + EVALUATION_GUARD_BITS,
            "the direction of a point from the centre",
            |working| {
                let offset = &Ball::exact(z, working) - &root.approximate(working, budget)?;
                if offset.accuracy() < i64::from(bits.max(2)) {
                    return Ok(None);
                }
                if *offset.re() > 0 || !offset.imaginary_part().may_be_zero() {
                    return Ok(Some(offset));
                }
                Ok(root.has_imaginary_part(&z.im, budget)?.then(|| offset.real_part()))
            },
        )
    }

    /// The root of `polynomial` that `disc` isolates, minus the centre, with a relative accuracy of at least
    /// `bits`.
    #[doc(hidden)]
    pub fn root_offset(
        &self,
        polynomial: &Poly,
        disc: &Ball,
        bits: u32,
        budget: &Budget,
    ) -> Result<Ball> {
        let what = "the distance of a singular point from the centre";
        budget.climb(bits + OFFSET_SPARE_BITS, what, |working| {
            let offset = &polynomial.narrow_root(disc, working, budget)?
                - &self.approximate(working + GUARD_BITS, budget)?;
            Ok((offset.accuracy() >= i64::from(bits) && !offset.is_zero()).then_some(offset))
        })
    }

    /// For the root of `polynomial` that `disc` isolates in the centre's plane, returns its position in the `z`
    /// plane and its distance from the centre in the local variable. Both have a relative accuracy of at least
    /// `bits`.
    #[doc(hidden)]
    pub fn measure(
        &self,
        polynomial: &Poly,
        disc: &Ball,
        bits: u32,
        budget: &Budget,
    ) -> Result<(Ball, Ball)> {
        let point = polynomial.narrow_root(disc, bits + OFFSET_SPARE_BITS, budget)?;
        let distance = self.root_offset(polynomial, &point, bits, budget)?.abs();
        let inverted = || point.with_bits(point.bits() + FEW_GUARD_BITS).inv();
        Ok((if *self == Self::Infinity { inverted() } else { point }, distance))
    }

    /// A Gaussian rational that approximates the centre, and a bound on its distance from the centre. The bound
    /// is zero unless the centre is a root, and is then less than `error`.
    pub fn stand_in(&self, error: Mag, budget: &Budget) -> Result<(Gaussian, Mag)> {
        let Self::Root(root) = self else {
            return Ok((self.exact().unwrap_or_default(), Mag::ZERO));
        };
        let bits = (root.disc().upper().exponent() - error.exponent()).clamp(0, 1 << 27) as u32 + 2;
        let ball = root.approximate(bits, budget)?;
        Ok((ball.to_gaussian(), ball.rad()))
    }
}

/// Reads a Gaussian rational, or `inf`, `infinity`, `oo` or `∞`. A decimal is taken exactly, so no text
/// gives a [`Centre::Root`].
///
/// ```
/// use mpcore::Centre;
/// assert_eq!("Infinity".parse::<Centre>()?, Centre::Infinity);
/// assert_eq!("0.5 + I".parse::<Centre>()?, Centre::Point("(1 + 2*I)/2".parse()?));
/// assert!("sqrt(2)".parse::<Centre>().is_err());
/// # Ok::<(), mpcore::ParseError>(())
/// ```
impl std::str::FromStr for Centre {
    type Err = crate::ParseError;
    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        match text.trim().to_lowercase().as_str() {
            "inf" | "infinity" | "oo" | "∞" => Ok(Self::Infinity),
            _ => text.parse().map(Self::Point),
        }
    }
}

impl fmt::Display for Centre {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(point) => write!(f, "{point}"),
            Self::Infinity => f.write_str("inf"),
            Self::Root(root) => write!(f, "{}", root.disc()),
        }
    }
}
