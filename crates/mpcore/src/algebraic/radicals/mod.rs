//! Expressions in radicals, for the algebraic numbers that have a short one.
//!
//! Exact algebra lists all the roots of the number's polynomial in radicals. Ball arithmetic then decides which
//! of them is the number.

mod text;

pub use text::Radicals;

use super::minimal::only_one;
use crate::{Algebraic, Ball, Budget, Gaussian, Mag, Poly, Result};
use rug::Rational;

/// `plain + factor * sqrt(radicand)`, with the principal root. A real radicand is a positive integer.
#[derive(Clone, Debug)]
pub(crate) struct Surd {
    plain: Gaussian,
    factor: Gaussian,
    radicand: Gaussian,
}

/// The principal `k`-th root of a number that is known to be real, or known not to be. The result is the whole
/// plane if the ball does not show on which side of the branch cut the number lies.
fn principal_root(x: &Ball, is_real: bool, k: u32) -> Ball {
    let is_clear = is_real || *x.re() > 0 || !x.imaginary_part().may_be_zero();
    match x {
        _ if k == 1 => x.clone(),
        _ if x.may_be_zero() || !is_clear => Ball::zero(x.bits()).widen(Mag::INFINITY),
        _ if is_real => x.real_part().root(k),
        _ => x.root(k),
    }
}

impl Surd {
    fn rational(plain: Gaussian) -> Self {
        Self { plain, factor: Gaussian::default(), radicand: Gaussian::real(1) }
    }

    /// `plain + sqrt(square)` and `plain - sqrt(square)`.
    fn pair(plain: Gaussian, square: &Gaussian) -> [Self; 2] {
        let (factor, radicand) = match square {
            _ if square.is_zero() => (Gaussian::default(), Gaussian::real(1)),
            _ if square.is_real() => {
                let (outside, inside) = text::split_root(&square.re.clone().abs(), 2);
                let unit = if square.re < 0 { Gaussian::new(0, 1) } else { Gaussian::real(1) };
                (unit.scale(&outside), Gaussian::real(inside))
            }
            _ => {
                let denominator = Rational::from(square.denominator());
                (Gaussian::real(denominator.clone().recip()), square.scale(&denominator.square()))
            }
        };
        [factor.clone(), -&factor].map(|factor| match radicand == Gaussian::real(1) {
            true => Self::rational(&plain + &factor),
            false => Self { plain: plain.clone(), factor, radicand: radicand.clone() },
        })
    }

    /// The roots of a polynomial of degree 1 or 2. The list is empty for any other degree.
    fn roots(polynomial: &Poly) -> Vec<Self> {
        match polynomial.monic().coefficients() {
            [constant, _] => vec![Self::rational(-constant)],
            [constant, linear, _] => {
                let mean = linear.scale(&(-1, 2).into());
                let square = &(&mean * &mean) - constant;
                Self::pair(mean, &square).into()
            }
            _ => Vec::new(),
        }
    }

    /// The number, if its polynomial is irreducible of degree 2.
    pub fn of(number: &Algebraic, budget: &Budget) -> Result<Option<Self>> {
        if number.polynomial().degree() != 2 {
            return Ok(None);
        }
        let mut roots = Self::roots(number.polynomial());
        let may_be = |place: usize, bits| {
            Ok(roots[place].ball(bits).overlaps(&number.approximate(bits, budget)?))
        };
        let place = only_one(2, budget, may_be)?;
        Ok(Some(roots.swap_remove(place)))
    }

    /// The value at this number of a polynomial of degree 1.
    pub fn substituted_in(&self, linear: &Poly) -> Self {
        let factor = &self.factor * &linear.coefficient(1);
        Self { plain: linear.eval(&self.plain), factor, radicand: self.radicand.clone() }
    }

    fn is_real(&self) -> bool {
        [&self.plain, &self.factor, &self.radicand].iter().all(|part| part.is_real())
    }

    fn ball(&self, bits: u32) -> Ball {
        let [plain, factor, radicand] =
            [&self.plain, &self.factor, &self.radicand].map(|part| Ball::exact(part, bits));
        &plain + &(&factor * &principal_root(&radicand, self.radicand.is_real(), 2))
    }
}

impl From<&Surd> for Radicals {
    fn from(Surd { plain, factor, radicand }: &Surd) -> Self {
        let root = match radicand.is_real() {
            true => Self::root(&radicand.re, 2),
            false => Self::from(radicand).nested_root(2),
        };
        Self::from(plain).plus(&root.times(&factor.into()))
    }
}

impl Radicals {
    /// `plain + sqrt(square)`, or with a minus sign if `square` is negative: the root is always real.
    #[doc(hidden)]
    pub fn real_surd(plain: &Rational, square: &Rational) -> Self {
        let sign = Rational::from(u8::from(*square < 0));
        Self::from(&Gaussian::real(plain)).plus(&Self::root(&square.clone().abs(), 2).turned(&sign))
    }
}

/// `shift + exp(2*pi*I * turns/degree) * radicand^(1/degree)`.
struct Nested {
    shift: Surd,
    radicand: Surd,
    degree: u32,
    turns: u32,
}

impl Nested {
    fn all(shift: Surd, radicand: Surd, degree: u32) -> impl Iterator<Item = Self> {
        (0..degree).map(move |turns| Self {
            shift: shift.clone(),
            radicand: radicand.clone(),
            degree,
            turns,
        })
    }

    /// The roots of an irreducible, real polynomial, if they have this form.
    fn roots(polynomial: &Poly) -> Option<Vec<Self>> {
        let degree = polynomial.degree();
        let mean = polynomial.monic().coefficient(degree - 1).scale(&(-1, degree).into());
        let centred = polynomial.translate(&mean);
        let stride = centred.stride().max(1);
        let all = |radicand| Self::all(Surd::rational(mean.clone()), radicand, stride as u32);
        let roots = Surd::roots(&centred.deflated(stride)?).into_iter().flat_map(all).collect();
        Some(roots).filter(|roots: &Vec<Self>| roots.len() == degree)
    }

    /// The roots of an irreducible quartic that splits over a quadratic field, by Descartes's method.
    fn quartic_roots(polynomial: &Poly, budget: &Budget) -> Result<Option<Vec<Self>>> {
        if polynomial.degree() != 4 {
            return Ok(None);
        }
        let mean = polynomial.monic().coefficient(3).scale(&(-1, 4).into());
        let depressed = polynomial.monic().translate(&mean);
        let [r, q, p] = [0, 1, 2].map(|k| depressed.coefficient(k).re);
        let resolvent = [-q.clone().square(), p.clone().square() - r * 4, p.clone() * 2, 1.into()];
        let factors = Poly::from_iter(resolvent.map(Gaussian::real)).factors(budget)?;
        let linear = factors.iter().find(|factor| factor.degree() == 1 && factor.is_real());
        let square = linear.map(|factor| -factor.monic().coefficient(0).re).filter(|s| *s != 0);
        let Some(square) = square else { return Ok(None) };
        // With s² = square, the roots are mean + s/2 ± sqrt(-s²/4 - p/2 - q/(2s)).
        let line = |constant: Rational, slope: Rational| {
            Poly::from_iter([constant, slope].map(Gaussian::real))
        };
        let shift = line(mean.re, (1, 2).into());
        let radicand = line(-square.clone() / 4 - p / 2, -q / 2 / &square);
        let both = Surd::pair(Gaussian::default(), &Gaussian::real(square));
        let roots = |s: &Surd| Self::all(s.substituted_in(&shift), s.substituted_in(&radicand), 2);
        Ok(Some(both.iter().flat_map(roots).collect()))
    }

    fn ball(&self, bits: u32) -> Ball {
        let root = principal_root(&self.radicand.ball(bits), self.radicand.is_real(), self.degree);
        &self.shift.ball(bits)
            + &(&root * &Ball::root_of_unity(self.turns.into(), self.degree, bits))
    }

    fn radicals(&self, budget: &Budget) -> Result<Radicals> {
        let Self { shift, radicand, degree, turns } = self;
        let is_negative = radicand.is_real()
            && budget.climb(f64::MANTISSA_DIGITS, "the sign of a radicand", |bits| {
                let value = radicand.ball(bits);
                Ok((!value.may_be_zero()).then(|| *value.re() < 0))
            })?;
        let size =
            radicand.substituted_in(&Poly::from_integers(&[0, if is_negative { -1 } else { 1 }]));
        let root = match size.factor.is_zero() && size.plain.is_real() {
            true => Radicals::root(&size.plain.re, *degree),
            false => Radicals::from(&size).nested_root(*degree),
        };
        let half_turns = Rational::from((2 * turns + u32::from(is_negative), *degree));
        Ok(Radicals::from(shift).plus(&root.turned(&half_turns)))
    }
}

impl Algebraic {
    /// The number in radicals, if it or its reciprocal is `a + u·b^(1/k)`, where `a` and `b` have degree at
    /// most 2 and `u` is a root of unity. A returned expression is proved; `None` does not prove that there is
    /// none.
    ///
    /// ```
    /// use mpcore::{Algebraic, Budget, Poly};
    /// let budget = Budget::default();
    /// let roots = Algebraic::roots_of(&Poly::from_integers(&[-4, 0, 0, 27]), &budget)?;
    /// let real = roots.iter().find(|root| root.is_real(&budget).unwrap()).unwrap();
    /// assert_eq!(real.radicals(&budget)?.unwrap().to_string(), "4^(1/3)/3");
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn radicals(&self, budget: &Budget) -> Result<Option<Radicals>> {
        let minimal = self.minimal(budget)?;
        let polynomial = minimal.polynomial();
        if let [only] = &Surd::roots(polynomial)[..] {
            return Ok(Some(only.into()));
        }
        let direct = match Nested::roots(polynomial) {
            None => Nested::quartic_roots(polynomial, budget)?,
            found => found,
        };
        let is_inverted = direct.is_none();
        let Some(roots) = direct.or_else(|| Nested::roots(&polynomial.reversed())) else {
            return Ok(None);
        };
        let may_be = |place: usize, bits| {
            let number = minimal.approximate(bits, budget)?;
            Ok(roots[place].ball(bits).overlaps(&if is_inverted { number.inv() } else { number }))
        };
        let radicals = roots[only_one(roots.len(), budget, may_be)?].radicals(budget)?;
        Ok(Some(if is_inverted { radicals.reciprocal() } else { radicals }))
    }
}
