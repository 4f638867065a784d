//! The first terms of a branch, and the options for computing them.

use crate::branch::{Branch, rotate};
use crate::lift::Exactness;
use crate::tuning;
use mpcore::rug::Rational;
use mpcore::{Ball, Centre, Error, Gaussian, Result};
use serde::{Deserialize, Serialize};

/// A cap on the precision to which a conjugate is padded, since `Series::bits` may come from a
/// file.
const MAX_CONJUGATE_BITS: u32 = 1 << 20;

/// The first terms of a branch, in powers of `t`, where `t^cycle` is the local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Series {
    /// The ramification index, which is the number of sheets.
    pub cycle: u32,
    /// The power of `t` that the first coefficient belongs to.
    pub first_power: i64,
    /// Enclosures of the coefficients of the successive powers of `t`.
    pub coefficients: Vec<Ball>,
    /// The exact coefficients, if they are Gaussian rationals and the [`Exactness`] option allows
    /// them.
    pub exact: Option<Vec<Gaussian>>,
    /// Whether all the branch's coefficients are known to be Gaussian rationals.
    pub rational: bool,
    /// `true` proves that every later coefficient is zero.
    pub terminates: bool,
    /// The number of coefficients that are enclosed to fewer digits than were requested; see
    /// [`SeriesOptions::all_digits`].
    pub short_of_digits: usize,
    /// The precision that was requested, which a conjugate keeps.
    pub(crate) bits: u32,
    /// The centre, for `Display`. A stored series gets it from the artifact that contains it.
    #[serde(skip)]
    pub(crate) centre: Centre,
}

/// The options for computing the series of a branch.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeriesOptions {
    /// The number of coefficients, counted from the leading one.
    pub terms: usize,
    /// The correct significant digits of each coefficient that can be proved non-zero.
    pub digits: u32,
    /// When to compute exact coefficients.
    pub exactness: Exactness,
    /// In a long ramified series, every `cycle`-th coefficient may be exponentially smaller than
    /// its neighbours, so that computing its digits takes quadratic time. If that would exceed a
    /// few seconds, such coefficients are enclosed only to the absolute accuracy of their
    /// neighbours, unless this option is set.
    pub all_digits: bool,
}

impl SeriesOptions {
    /// The largest number of terms that may be requested.
    pub const MAX_TERMS: usize = 1_000_000;
    /// The limit on the number of terms times the number of digits.
    pub const MAX_TOTAL_DIGITS: u64 = 200_000_000;

    /// The options for this many terms, to 15 digits, and exact where that is affordable.
    pub fn new(terms: usize) -> Self {
        Self { terms, digits: 15, exactness: Exactness::default(), all_digits: false }
    }

    /// Sets the digits.
    pub fn with_digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Sets when to compute exact coefficients.
    pub fn with_exactness(self, exactness: Exactness) -> Self {
        Self { exactness, ..self }
    }

    /// Refuses options that exceed [`MAX_TERMS`](Self::MAX_TERMS) or
    /// [`MAX_TOTAL_DIGITS`](Self::MAX_TOTAL_DIGITS).
    pub fn check_limits(&self) -> Result<()> {
        let (terms, digits) = (Self::MAX_TERMS, Self::MAX_TOTAL_DIGITS);
        if (1..=terms).contains(&self.terms) && self.terms as u64 * u64::from(self.digits) <= digits
        {
            return Ok(());
        }
        Err(Error::Limit(format!("the limits are 1 to {terms} terms, and {digits} digits in all")))
    }
}

impl Series {
    pub(crate) fn new(branch: &Branch, coefficients: Vec<Ball>, bits: u32) -> Self {
        let series = Self::laurent(Centre::default(), branch.first_power(), coefficients, bits);
        Self { cycle: branch.cycle, ..series }
    }

    /// The unramified series with these coefficients, for which `bits` bits were requested.
    #[doc(hidden)]
    pub fn laurent(centre: Centre, first_power: i64, coefficients: Vec<Ball>, bits: u32) -> Self {
        Self {
            cycle: 1,
            first_power,
            coefficients,
            exact: None,
            rational: false,
            terminates: false,
            short_of_digits: 0,
            bits,
            centre,
        }
    }

    /// Sets the centre, which is not stored with a series and which only `Display` needs.
    pub fn set_centre(&mut self, centre: &Centre) {
        self.centre = centre.clone();
    }

    /// The exponent of the local variable that coefficient `index` multiplies.
    pub fn exponent(&self, index: usize) -> Rational {
        Rational::from((i128::from(self.first_power) + index as i128, self.cycle.max(1)))
    }

    /// The series of another sheet of the cycle, in which `t` is replaced by
    /// `t * exp(2*pi*I*k/cycle)`.
    pub fn conjugate(&self, k: i64) -> Self {
        let cycle = i64::from(self.cycle.max(1));
        let steps = || {
            (self.first_power.rem_euclid(cycle)..)
                .map(|power| power % cycle * k.rem_euclid(cycle) % cycle)
        };
        // A multiple of a quarter turn keeps the coefficients Gaussian rationals.
        let is_gaussian = 4 * k.rem_euclid(cycle) % cycle == 0;
        let exact =
            |(step, c): (i64, &Gaussian)| c * &Gaussian::new(0, 1).pow((4 * step / cycle) as u32);
        let bits = self.bits.min(MAX_CONJUGATE_BITS) + tuning::SPARE_BITS;
        let ball =
            |(step, c): (i64, &Ball)| rotate(&c.with_bits(c.bits().max(bits)), step, self.cycle);
        let terms = self.exact.as_ref().filter(|_| is_gaussian);
        Self {
            coefficients: steps().zip(&self.coefficients).map(ball).collect(),
            exact: terms.map(|terms| steps().zip(terms).map(exact).collect()),
            rational: self.rational && is_gaussian,
            centre: self.centre.clone(),
            ..*self
        }
    }

    /// The sum of these terms at `t`. The result does not account for the omitted terms.
    pub fn partial_sum(&self, t: &Ball) -> Ball {
        &Ball::horner(&self.coefficients, t) * &t.pow(self.first_power)
    }
}
