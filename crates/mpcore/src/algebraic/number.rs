//! One root of an exact polynomial.

use crate::roots::{Evaluator, refine_root_to};
use crate::tuning::{
    EARLY_GAIN, FIRST_BITS, GUARD_BITS, MAX_HALVINGS, MIRROR_BITS, REFINEMENT_SPARE_BITS,
};
use crate::{Ball, Budget, Error, Gaussian, Mag, Poly, Result, isolate_roots};
use rug::Rational;
use serde::{Deserialize, Serialize};

/// The proof that no rational root is missed depends on this: the root times the leading coefficient is known
/// to this many bits after the binary point before it is rounded to an integer.
const FRACTION_BITS: u32 = 16;

/// This limit keeps the number of bits before the binary point within a `u32`.
const MAX_INTEGER_BITS: i64 = 1 << 24;

/// An algebraic number: a squarefree polynomial, and a disc that holds exactly one of its roots.
///
/// ```
/// use mpcore::{Algebraic, Budget, Poly};
/// let budget = Budget::default();
/// let root = &Algebraic::roots_of(&Poly::from_integers(&[-2, 0, 1]), &budget)?[0];
/// assert_eq!(format!("{:.25}", root.approximate(100, &budget)?.abs()), "1.414213562373095048801689");
/// assert!(root.is_root_of(&Poly::from_integers(&[-4, 0, 0, 0, 1]), &budget)?);
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Algebraic {
    polynomial: Poly,
    disc: Ball,
}

impl Algebraic {
    /// The root of the squarefree `polynomial` in `disc`. The caller must ensure that there is exactly one, as
    /// there is in each disc that [`isolate_roots`] returns.
    pub fn new(polynomial: Poly, disc: Ball) -> Self {
        Self { polynomial, disc }
    }

    /// Every root of a squarefree polynomial.
    pub fn roots_of(polynomial: &Poly, budget: &Budget) -> Result<Vec<Self>> {
        let discs = isolate_roots(&|bits| Ok(polynomial.to_balls(bits)), budget)?;
        Ok(discs.into_iter().map(|disc| Self::new(polynomial.clone(), disc)).collect())
    }

    /// The polynomial. It need not be irreducible.
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// The isolating disc.
    pub fn disc(&self) -> &Ball {
        &self.disc
    }

    /// An enclosure of the number with a relative accuracy of at least `bits`. Its midpoint is real if the
    /// number [is proved real](Self::is_real).
    pub fn approximate(&self, bits: u32, budget: &Budget) -> Result<Ball> {
        let ball = self.polynomial.narrow_root(&self.disc, bits, budget)?;
        Ok(if !ball.im().is_zero() && self.is_real(budget)? { ball.real_part() } else { ball })
    }

    /// Whether the number is proved to be real.
    pub fn is_real(&self, budget: &Budget) -> Result<bool> {
        self.is_own_mirror_image(false, budget)
    }

    /// Whether the number is proved to lie on the real axis, or on the `imaginary` one. The proof is that its
    /// reflection in that axis is also a root, and lies in the same isolating disc.
    pub fn is_own_mirror_image(&self, imaginary: bool, budget: &Budget) -> Result<bool> {
        let mirror = |x: &Ball| if imaginary { -&x.conj() } else { x.conj() };
        if !self.polynomial.is_symmetric(imaginary) || !self.disc.overlaps(&mirror(&self.disc)) {
            return Ok(false);
        }
        let bits = self.disc.accuracy().clamp(0, self.disc.bits().into()) as u32 + MIRROR_BITS;
        Ok(self.disc.contains(&mirror(&self.polynomial.narrow_root(&self.disc, bits, budget)?)))
    }

    /// Whether the imaginary part is `y`, decided exactly: whether the number is its own mirror
    /// image in the line at that height.
    pub(crate) fn has_imaginary_part(&self, y: &Rational, budget: &Budget) -> Result<bool> {
        let twice = Gaussian::new(0, y.clone() * 2);
        if !self.is_root_of(&self.polynomial.conj().translate(&-&twice), budget)? {
            return Ok(false);
        }
        // The image is a root too, so it is this number if it lies in the isolating disc.
        budget.climb(FIRST_BITS, "whether a point is level with the centre", |bits| {
            let x = self.approximate(bits, budget)?;
            if x.rad().is_zero() {
                return Ok(Some(x.to_gaussian().im == *y));
            }
            let image = &x.conj() + &Ball::exact(&twice, x.bits().max(bits));
            Ok(if image.overlaps(&x) {
                self.disc.contains(&image).then_some(true)
            } else {
                Some(false)
            })
        })
    }

    /// Whether `other` vanishes at this number, decided exactly.
    pub fn is_root_of(&self, other: &Poly, budget: &Budget) -> Result<bool> {
        let (common, rest) = self.polynomial.split(other, budget)?;
        if common.degree() == 0 || rest.degree() == 0 {
            return Ok(common.degree() > 0);
        }
        // The number is a root of exactly one of the two.
        budget.climb(FIRST_BITS, "whether a point is a root of a polynomial", |bits| {
            let x = self.approximate(bits, budget)?;
            let excludes = |p: &Poly| !Ball::horner(&p.to_balls(bits), &x).may_be_zero();
            Ok(if excludes(&rest) { Some(true) } else { excludes(&common).then_some(false) })
        })
    }

    /// The number itself, if it is a Gaussian rational.
    pub fn to_gaussian(&self, budget: &Budget) -> Result<Option<Gaussian>> {
        // A rational root times the leading coefficient is a Gaussian integer.
        let polynomial = self.polynomial.normalised();
        let Some(lead) = polynomial.coefficients().last() else { return Ok(None) };
        let bits = lead.bits()
            + self.disc.upper().exponent().clamp(0, MAX_INTEGER_BITS) as u32
            + FRACTION_BITS;
        // This approximation only serves an exact computation, so the cap on the working precision does not
        // apply.
        let budget = &budget.with_max_bits(budget.max_bits().max(bits.saturating_mul(8)));
        let x = self.approximate(bits, budget)?;
        let scaled = x.to_gaussian().scale(&lead.re);
        let guess = Gaussian::new(scaled.re.round() / &lead.re, scaled.im.round() / &lead.re);
        let near = Ball::exact(&guess, 2 * x.bits() + GUARD_BITS);
        let found = x.overlaps(&near) && polynomial.eval(&guess).is_zero();
        Ok((found && self.is_root_of(&Poly::linear(&guess), budget)?).then_some(guess))
    }
}

impl Poly {
    /// An enclosure, with a relative accuracy of at least `bits`, of the root that `disc` isolates.
    #[doc(alias = "root refinement")]
    pub fn narrow_root(&self, disc: &Ball, bits: u32, budget: &Budget) -> Result<Ball> {
        if disc.may_be_zero() && self.order() != Some(0) && disc.contains(&Ball::zero(53)) {
            return Ok(Ball::zero(bits));
        }
        if self.degree() == 0 || disc.rad() == Mag::INFINITY {
            return Err(Error::Invalid("a disc does not isolate a root of its polynomial".into()));
        }
        let mut root = disc.clone();
        budget.climb(bits.saturating_add(GUARD_BITS), "the digits of a singular point", |working| {
            if root.accuracy() < i64::from(bits) {
                // Newton's method doubles the accuracy at each step, so the early steps can use a low
                // precision.
                let known = root.accuracy().max(FIRST_BITS.into()) as u32;
                let schedule =
                    (1..=MAX_HALVINGS).rev().map(|halvings| (working >> halvings) + GUARD_BITS);
                for early in schedule.filter(|&early| early > EARLY_GAIN * known) {
                    root = refine_root_to(&Evaluator::of_poly(self, early), &root, i64::MAX).disc;
                }
                let values = Evaluator::of_poly(self, working);
                let refined =
                    refine_root_to(&values, &root, i64::from(bits) + REFINEMENT_SPARE_BITS);
                root = refined.disc;
                let is_stuck = root.accuracy() < i64::from(bits) && !refined.lacks_precision;
                if is_stuck && !Ball::horner(values.balls(), &root).may_be_zero() {
                    return Err(Error::Invalid("a disc holds no root of its polynomial".into()));
                }
            }
            Ok((root.accuracy() >= i64::from(bits)).then(|| root.with_bits(root.bits().max(bits))))
        })
    }
}
