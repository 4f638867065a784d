//! Distances that are rational or quadratic irrationals. They are guessed from their digits and
//! then proved.

use crate::{SingularSet, Surd, guess, tuning};
use mpcore::rug::Rational;
use mpcore::{Algebraic, Ball, Budget, Gaussian, Poly, Result};

/// A rational or quadratic number that agrees with `square` in its leading `bits` bits. `degree` is
/// that of the factor from which `square` comes.
fn guess_surd(square: &Ball, bits: u32, degree: usize, budget: &Budget) -> Result<Option<Surd>> {
    if let Some(q) = guess::rational(square, bits / 3).filter(|q| *q != 0) {
        return Ok(Some(Surd::new(q, Rational::new())));
    }
    let bits = bits.min(if degree <= tuning::MAX_LATTICE_DEGREE {
        tuning::MAX_LATTICE_BITS
    } else {
        tuning::MIN_GUESS_BITS
    });
    let relation = guess::quadratic(&square.with_bits(bits + tuning::SPARE_BITS), bits, budget)?;
    Ok(relation.and_then(|[c, b, a]| {
        let middle = Rational::from((-b, 2 * a.clone()));
        let radicand = Some(middle.clone().square() - Rational::from((c, a))).filter(|d| *d > 0)?;
        Some(Surd::new(middle.clone(), if *square.re() > middle { radicand } else { -radicand }))
    }))
}

/// `x^n conj(F)(q/x)`, whose roots are those of `F` inverted in the circle `|x|^2 = q`. For an
/// irrational `q` it is multiplied by its conjugate, to have Gaussian-rational coefficients.
pub(crate) fn inverted_in_circle(polynomial: &Poly, q: &Surd) -> Poly {
    // With q = a +- sqrt(d), the polynomial is plain + sqrt(d) * surd.
    let d = q.signed_square.clone().abs();
    let times_q = |(x, y): &(Rational, Rational)| {
        (x.clone() * &q.rational + y.clone() * &d, y.clone() * &q.rational + x)
    };
    let terms = polynomial.conj();
    let terms = terms.coefficients().iter().zip(mpcore::powers((1.into(), 0.into()), times_q));
    let parts: (Vec<_>, Vec<_>) = terms.map(|(c, (x, y))| (c.scale(&x), c.scale(&y))).unzip();
    let [plain, surd] = [parts.0, parts.1].map(|part| Poly::from_iter(part.into_iter().rev()));
    if d == 0 { plain } else { &(&plain * &plain) + &(&surd * &surd).scale(&Gaussian::real(-d)) }
}

impl SingularSet {
    /// The exact distance of point `index` from a rational centre, if it is found to be rational or
    /// a quadratic irrational. A value is proved by exact arithmetic, but `None` proves nothing.
    ///
    /// ```
    /// use mpcore::{Budget, Centre};
    /// let budget = Budget::default();
    /// let set = singularities::locate(&"(1-z)*w - z*w^2 - 1".parse()?, &Centre::default(), &budget)?;
    /// assert_eq!(set.exact_distance(0, &budget)?.unwrap().to_string(), "3 - 2*sqrt(2)");
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn exact_distance(&self, index: usize, budget: &Budget) -> Result<Option<Surd>> {
        Ok(self.exact_square(index, budget)?.and_then(|square| square.sqrt()))
    }

    /// The squared distance of a point from a rational centre, if it is found to be a [`Surd`].
    ///
    /// A guess `q` for the point `s` is proved as follows. If `q / conj(s)` is also a root of the
    /// factor, and is closer to `s` than any other root is, then it equals `s`.
    pub(crate) fn exact_square(&self, index: usize, budget: &Budget) -> Result<Option<Surd>> {
        let factor = self.get(index)?.1;
        let Some(centre) = self.centre.exact() else { return Ok(None) };
        let degree = factor.polynomial.degree();
        let height = if degree > tuning::MAX_HEIGHT_DEGREE {
            0
        } else {
            factor.polynomial.bits() + 2 * centre.bits()
        };
        let bits = (tuning::MIN_GUESS_BITS + tuning::BITS_PER_HEIGHT * height)
            .min(tuning::MAX_GUESS_BITS)
            .min(budget.max_bits() / 2);
        let offset = self.offset(index, bits + tuning::SPARE_BITS, budget)?;
        let square = offset.with_bits(bits + tuning::SPARE_BITS).abs().pow(2);
        let Some(q) = guess_surd(&square, bits, degree, budget)? else { return Ok(None) };

        let local = factor.polynomial.translate(&centre);
        let disc = self.local_disc(index);
        let proof_bits = 2 * bits + tuning::GUARD_BITS;
        let inverse_point = |q: &Surd| &q.to_ball(proof_bits) / &offset.conj();
        if !disc.contains(&inverse_point(&q)) {
            return Ok(None);
        }
        // The product over both conjugates of q could vanish because of the other conjugate alone.
        if q.signed_square != 0
            && Ball::horner(&local.to_balls(proof_bits), &inverse_point(&q.conjugate()))
                .may_be_zero()
        {
            return Ok(None);
        }
        let inverted = inverted_in_circle(&local, &q);
        Ok(Algebraic::new(local, disc).is_root_of(&inverted, budget)?.then_some(q))
    }
}
