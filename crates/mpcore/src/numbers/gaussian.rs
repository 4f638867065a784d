//! Exact complex numbers with rational parts.

use rug::{Integer, Rational};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;

/// A Gaussian rational `re + im*I`, exact.
///
/// ```
/// use mpcore::Gaussian;
/// let z = Gaussian::new((1, 2), 3);
/// assert_eq!((&z * &z.conj()).to_string(), "37/4");
/// assert_eq!(z.to_string(), "1/2+3*I");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gaussian {
    /// The real part.
    pub re: Rational,
    /// The imaginary part.
    pub im: Rational,
}

impl Gaussian {
    /// The number `re + im*I`.
    pub fn new(re: impl Into<Rational>, im: impl Into<Rational>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// The real number `re`.
    pub fn real(re: impl Into<Rational>) -> Self {
        Self { re: re.into(), im: Rational::new() }
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Whether the imaginary part is zero.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Self {
        Self::new(&self.re, -&self.im)
    }

    /// The squared modulus.
    pub fn norm(&self) -> Rational {
        self.re.clone().square() + self.im.clone().square()
    }

    /// The product with a real number.
    pub fn scale(&self, by: &Rational) -> Self {
        Self::new(&self.re * by, &self.im * by)
    }

    /// Subtracts `a * b` in place, skipping the parts that are zero.
    pub(crate) fn sub_product(&mut self, a: &Self, b: &Self) {
        let product =
            |x: &Rational, y: &Rational| (*x != 0 && *y != 0).then(|| Rational::from(x * y));
        product(&a.re, &b.re).into_iter().for_each(|term| self.re -= term);
        product(&a.im, &b.im).into_iter().for_each(|term| self.re += term);
        let mixed = product(&a.re, &b.im).into_iter().chain(product(&a.im, &b.re));
        mixed.for_each(|term| self.im -= term);
    }

    /// The reciprocal, or `None` for zero.
    pub fn inv(&self) -> Option<Self> {
        (!self.is_zero()).then(|| self.conj().scale(&self.norm().recip()))
    }

    /// The `n`-th power, by repeated squaring.
    pub fn pow(&self, n: u32) -> Self {
        crate::power(Self::real(1), self, n.into(), |a, b| a * b)
    }

    /// The least positive integer that makes both parts integers.
    pub fn denominator(&self) -> Integer {
        Self::common_denominator([self])
    }

    /// The least positive integer whose product with each of these numbers is a Gaussian integer.
    #[doc(hidden)]
    pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Integer {
        let parts = numbers.into_iter().flat_map(|x| [x.re.denom(), x.im.denom()]);
        parts.filter(|&part| *part != 1).fold(Integer::from(1), Integer::lcm)
    }

    /// The length in bits of the longest numerator or denominator.
    pub fn bits(&self) -> u32 {
        let length = |x: &Rational| x.numer().significant_bits().max(x.denom().significant_bits());
        length(&self.re).max(length(&self.im))
    }

    /// Parses exactly the format that `Display` writes.
    fn read(text: &str) -> Option<Self> {
        let Some(body) = text.strip_suffix('I') else {
            return text.parse::<Rational>().ok().map(Self::real);
        };
        let (re, im) = body.split_at(body.rfind(['+', '-']).unwrap_or(0));
        let im = match im {
            "" | "+" => Rational::from(1),
            "-" => Rational::from(-1),
            _ => im.strip_suffix('*')?.parse().ok()?,
        };
        Some(Self { re: if re.is_empty() { Rational::new() } else { re.parse().ok()? }, im })
    }
}

impl std::ops::Add for &Gaussian {
    type Output = Gaussian;
    fn add(self, other: Self) -> Gaussian {
        Gaussian::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl std::ops::Sub for &Gaussian {
    type Output = Gaussian;
    fn sub(self, other: Self) -> Gaussian {
        Gaussian::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl std::ops::Mul for &Gaussian {
    type Output = Gaussian;
    fn mul(self, other: Self) -> Gaussian {
        if other.is_real() {
            return self.scale(&other.re);
        }
        let (a, b) = (self.scale(&other.re), self.scale(&other.im));
        Gaussian { re: a.re - b.im, im: a.im + b.re }
    }
}

impl std::ops::Neg for &Gaussian {
    type Output = Gaussian;
    fn neg(self) -> Gaussian {
        Gaussian::new(-&self.re, -&self.im)
    }
}

/// Writes `14`, `-5/2`, `I` or `1/2+3*I`.
impl fmt::Display for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::print::Expr::from(self).fmt(f)
    }
}

impl Serialize for Gaussian {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Gaussian {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Self::read(&text.replace(' ', "")).ok_or_else(|| {
            de::Error::custom("expected a Gaussian rational such as \"-5/2\" or \"1/2+3*I\"")
        })
    }
}
