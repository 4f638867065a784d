//! The first terms of a branch, and what may be asked of them.

use crate::branch::{Branch, turn};
use crate::lift::Exactness;
use mpcore::rug::Rational;
use mpcore::{Ball, Centre, Error, Gaussian, Result};
use serde::{Deserialize, Serialize};

/// The first terms of a branch, in `t`, where `t^cycle` is the local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Series {
    /// The number of sheets.
    pub cycle: u32,
    /// The power of `t` that the first coefficient belongs to.
    pub first_power: i64,
    /// Balls around the coefficients of the successive powers of `t`.
    pub coefficients: Vec<Ball>,
    /// The same coefficients exactly, where they are Gaussian rationals and [`Exactness`] allows.
    pub exact: Option<Vec<Gaussian>>,
    /// Whether all the branch's coefficients are known to be Gaussian rationals.
    pub rational: bool,
    /// `true` proves that every later coefficient is zero.
    pub terminates: bool,
    /// How many coefficients are enclosed to fewer digits than were asked for; see
    /// [`SeriesOptions::all_digits`].
    pub short_of_digits: usize,
    /// The bits asked for, which a conjugate keeps.
    pub(crate) bits: u32,
    /// For `Display`. A stored series has it from the artifact around it.
    #[serde(skip)]
    pub(crate) centre: Centre,
}

/// What to compute of a branch.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeriesOptions {
    /// The number of coefficients, from the leading one.
    pub terms: usize,
    /// The correct significant digits of each coefficient that can be told from zero.
    pub digits: u32,
    /// When to be exact.
    pub exactness: Exactness,
    /// In a long ramified series, every `cycle`-th coefficient may shrink exponentially beside its
    /// neighbours, so that its digits cost quadratic time. Past some seconds such coefficients are
    /// only enclosed as tightly as their neighbours, unless this is set.
    pub all_digits: bool,
}

impl SeriesOptions {
    /// The most terms that may be asked for.
    pub const MAX_TERMS: usize = 1_000_000;
    /// The most that terms times digits may be.
    pub const MAX_TOTAL_DIGITS: u64 = 200_000_000;

    /// This many terms, to 15 digits, and exactly where that is affordable.
    pub fn new(terms: usize) -> Self {
        Self { terms, digits: 15, exactness: Exactness::default(), all_digits: false }
    }

    /// Sets the digits.
    pub fn with_digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Sets when to be exact.
    pub fn with_exactness(self, exactness: Exactness) -> Self {
        Self { exactness, ..self }
    }

    /// Refuses options that are past those limits.
    pub fn check_limits(&self) -> Result<()> {
        if (1..=Self::MAX_TERMS).contains(&self.terms)
            && self.terms as u64 * u64::from(self.digits) <= Self::MAX_TOTAL_DIGITS
        {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "the limits are 1 to {} terms, and {} digits in all",
            Self::MAX_TERMS,
            Self::MAX_TOTAL_DIGITS
        )))
    }
}

impl Series {
    pub(crate) fn new(branch: &Branch, coefficients: Vec<Ball>, bits: u32) -> Self {
        Self {
            cycle: branch.cycle,
            first_power: branch.first_power(),
            coefficients,
            exact: None,
            rational: false,
            terminates: false,
            short_of_digits: 0,
            bits,
            centre: Centre::default(),
        }
    }

    /// The unramified series with these coefficients, which were wanted to `bits`.
    #[doc(hidden)]
    pub fn laurent(centre: Centre, first_power: i64, coefficients: Vec<Ball>, bits: u32) -> Self {
        let (exact, rational, terminates, short_of_digits) = (None, false, false, 0);
        Self {
            cycle: 1,
            first_power,
            coefficients,
            exact,
            rational,
            terminates,
            short_of_digits,
            bits,
            centre,
        }
    }

    /// Sets the centre, which is not stored with a series and which only `Display` needs.
    pub fn set_centre(&mut self, centre: &Centre) {
        self.centre = centre.clone();
    }

    /// The exponent of the local variable beside coefficient `index`.
    pub fn exponent(&self, index: usize) -> Rational {
        Rational::from((i128::from(self.first_power) + index as i128, self.cycle.max(1)))
    }

    /// The series of another sheet of the cycle: `t` is replaced by `t * exp(2*pi*I*k/cycle)`.
    pub fn conjugate(&self, k: i64) -> Self {
        let cycle = i64::from(self.cycle.max(1));
        let steps = || {
            (self.first_power.rem_euclid(cycle)..)
                .map(|power| power % cycle * k.rem_euclid(cycle) % cycle)
        };
        let stays_exact = |(step, c): (i64, &Gaussian)| {
            (c.is_zero() || 4 * step % cycle == 0)
                .then(|| c * &Gaussian::new(0, 1).pow((4 * step / cycle) as u32))
        };
        Self {
            coefficients: steps()
                .zip(&self.coefficients)
                .map(|(step, c)| {
                    turn(&c.with_bits(c.bits().max(self.bits.min(1 << 20) + 8)), step, self.cycle)
                })
                .collect(),
            exact: self
                .exact
                .as_ref()
                .filter(|_| 4 * k.rem_euclid(cycle) % cycle == 0)
                .and_then(|exact| steps().zip(exact).map(stays_exact).collect()),
            rational: self.rational && 4 * k.rem_euclid(cycle) % cycle == 0,
            centre: self.centre.clone(),
            ..*self
        }
    }

    /// The sum of these terms at `t`. The terms left out are not accounted for.
    pub fn partial_sum(&self, t: &Ball) -> Ball {
        &Ball::horner(&self.coefficients, t) * &t.pow(self.first_power)
    }
}
