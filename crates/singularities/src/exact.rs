//! Distances that are rational or quadratic: guessed from digits, then proved.

use crate::{SingularSet, Surd, guess};
use mpcore::rug::Rational;
use mpcore::{Algebraic, Ball, Budget, Gaussian, Poly, Result};

/// Tuning only: the least precision of a guess.
const GUESS_BITS: u32 = 192;

/// Tuning only: the highest precision of a guess.
const MAX_GUESS_BITS: u32 = 1 << 15;

/// Tuning only: the further bits of a guess for each bit of the factor's height.
const BITS_PER_HEIGHT: u32 = 8;

/// Tuning only: above this degree a factor's height adds no bits.
const MAX_HEIGHT_DEGREE: usize = 12;

/// Tuning only: lattice reduction is the dear part, so only factors up to this degree get
/// [`LATTICE_BITS`] of it.
const MAX_LATTICE_DEGREE: usize = 4;

/// Tuning only: the highest precision of a lattice reduction.
const LATTICE_BITS: u32 = 4096;

/// Tuning only: the bits that the offset has beyond those of the guess.
const SPARE_BITS: u32 = 8;

/// Tuning only: the bits to spare in the proof of a guess.
const GUARD_BITS: u32 = 64;

/// The squared distance of a point from a rational centre, if it is found to be a [`Surd`].
///
/// A guess `q` is proved thus: if `q / conj(s)` is a root of the factor too, and nearer to `s`
/// than any other root is, then it is `s`.
pub(crate) fn exact_square(
    set: &SingularSet,
    index: usize,
    budget: &Budget,
) -> Result<Option<Surd>> {
    let factor = set.get(index)?.1;
    let Some(centre) = set.centre.exact() else { return Ok(None) };
    let degree = factor.polynomial.degree();
    let height =
        if degree > MAX_HEIGHT_DEGREE { 0 } else { factor.polynomial.bits() + 2 * centre.bits() };
    let bits =
        (GUESS_BITS + BITS_PER_HEIGHT * height).min(MAX_GUESS_BITS).min(budget.max_bits() / 2);
    let offset = set.offset(index, bits + SPARE_BITS, budget)?;
    let square = offset.with_bits(bits + SPARE_BITS).abs().pow(2);
    let Some(q) = guess_surd(&square, bits, degree) else { return Ok(None) };

    let local = factor.polynomial.translate(&centre);
    let disc = set.local_disc(index);
    let proof_bits = 2 * bits + GUARD_BITS;
    let inverse_point = |q: &Surd| &q.to_ball(proof_bits) / &offset.conj();
    if !disc.contains(&inverse_point(&q)) {
        return Ok(None);
    }
    // The norm may vanish on account of the conjugate of q alone.
    if q.signed_square != 0
        && Ball::horner(&local.to_balls(proof_bits), &inverse_point(&q.conjugate())).may_be_zero()
    {
        return Ok(None);
    }
    let inverted = inverted_in_circle(&local, &q);
    Ok(Algebraic::new(local, disc).is_root_of(&inverted, budget)?.then_some(q))
}

/// A rational or quadratic number that has the `bits` leading bits of `square`, which comes from a
/// factor of this degree.
fn guess_surd(square: &Ball, bits: u32, degree: usize) -> Option<Surd> {
    if let Some(q) = guess::rational(square, bits / 3).filter(|q| *q != 0) {
        return Some(Surd::new(q, Rational::new()));
    }
    let bits = bits.min(if degree <= MAX_LATTICE_DEGREE { LATTICE_BITS } else { GUESS_BITS });
    let [c, b, a] = guess::quadratic(&square.with_bits(bits + SPARE_BITS), bits)?;
    let middle = Rational::from((-b, 2 * a.clone()));
    let radicand = Some(middle.clone().square() - Rational::from((c, a))).filter(|d| *d > 0)?;
    Some(Surd::new(middle.clone(), if *square.re() > middle { radicand } else { -radicand }))
}

/// `x^n conj(F)(q/x)`, whose roots are those of `F` inverted in the circle `|x|^2 = q`. For an
/// irrational `q` it is multiplied by its conjugate, to have Gaussian-rational coefficients.
pub(crate) fn inverted_in_circle(polynomial: &Poly, q: &Surd) -> Poly {
    // It is plain + sqrt(d) * surd, where q = a +- sqrt(d).
    let d = q.signed_square.clone().abs();
    let mut power = (Rational::from(1), Rational::new());
    let mut plain = Vec::new();
    let mut surd = Vec::new();
    for c in polynomial.coefficients() {
        plain.push(c.conj().scale(&power.0));
        surd.push(c.conj().scale(&power.1));
        power =
            (power.0.clone() * &q.rational + power.1.clone() * &d, power.0 + power.1 * &q.rational);
    }
    let plain: Poly = plain.into_iter().rev().collect();
    let surd: Poly = surd.into_iter().rev().collect();
    if d == 0 { plain } else { &(&plain * &plain) + &(&surd * &surd).scale(&Gaussian::real(-d)) }
}

impl SingularSet {
    /// The exact distance of point `index` from a rational centre, where it is found to be
    /// rational or quadratic. A value is proved by exact arithmetic; `None` proves nothing.
    ///
    /// ```
    /// use mpcore::{Budget, Centre};
    /// let budget = Budget::default();
    /// let set = singularities::locate(&"(1-z)*w - z*w^2 - 1".parse()?, &Centre::default(), &budget)?;
    /// assert_eq!(set.exact_distance(0, &budget)?.unwrap().to_string(), "3 - 2*sqrt(2)");
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn exact_distance(&self, index: usize, budget: &Budget) -> Result<Option<Surd>> {
        Ok(exact_square(self, index, budget)?.and_then(|square| square.sqrt()))
    }
}
