//! Distances that are rational or quadratic: guessed from digits, then proved.

use crate::{SingularSet, guess};
use mpcore::rug::{Integer, Rational};
use mpcore::{Algebraic, Ball, Budget, Gaussian, Poly, Result};
use std::fmt;

/// A real number `a + b*sqrt(d)` with rational `a` and `b`. It prints as `1/4`, `sqrt(3)/18` or
/// `3 - 2*sqrt(2)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Surd {
    rational: Rational,
    /// `b * |b| * d`, which is not a square in size unless it is zero.
    signed_square: Rational,
}

fn rational_root(x: &Rational) -> Option<Rational> {
    let square = x.numer().is_perfect_square() && x.denom().is_perfect_square();
    square.then(|| (x.numer().clone().sqrt(), x.denom().clone().sqrt()).into())
}

impl Surd {
    fn new(rational: Rational, signed_square: Rational) -> Self {
        match rational_root(&signed_square.clone().abs()) {
            Some(root) => Self {
                rational: rational + root * signed_square.signum(),
                signed_square: Rational::new(),
            },
            None => Self { rational, signed_square },
        }
    }

    fn conjugate(&self) -> Self {
        Self { rational: self.rational.clone(), signed_square: -self.signed_square.clone() }
    }

    fn to_ball(&self, bits: u32) -> Ball {
        let ball = |x: Rational| Ball::exact(&Gaussian::real(x), bits);
        let (whole, root) =
            (ball(self.rational.clone()), ball(self.signed_square.clone().abs()).root(2));
        if self.signed_square < 0 { &whole - &root } else { &whole + &root }
    }

    /// The positive square root of a positive number, if it is of this form too.
    fn sqrt(&self) -> Option<Self> {
        if self.signed_square == 0 {
            return Some(Self::new(Rational::new(), self.rational.clone()));
        }
        // The root is sqrt(p) +- sqrt(q), with p >= q the half sum and difference below.
        let norm =
            rational_root(&(self.rational.clone().square() - self.signed_square.clone().abs()))?;
        let (p, q): (Rational, Rational) =
            ((self.rational.clone() + &norm) / 2, (self.rational.clone() - &norm) / 2);
        let sign = self.signed_square.clone().signum();
        match (rational_root(&p), rational_root(&q)) {
            (Some(root), _) => Some(Self::new(root, q * sign)),
            (_, root) => Some(Self::new(root? * sign, p)),
        }
    }
}

impl fmt::Display for Surd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.signed_square == 0 {
            return write!(f, "{}", self.rational);
        }
        // sqrt(n/m) = sqrt(n*m)/m, with the squares of small numbers taken out.
        let (mut inside, mut outside) = (Integer::from(1), Rational::from(1));
        for (part, power) in [(self.signed_square.numer(), 1), (self.signed_square.denom(), -1)] {
            let (mut rest, mut root) = (part.clone().abs(), Integer::from(1));
            for k in 2..2000u32 {
                while rest.is_divisible_u(k * k) {
                    (rest, root) = (rest / (k * k), root * k);
                }
            }
            if rest.is_perfect_square() {
                (rest, root) = (1.into(), root * rest.sqrt());
            }
            outside = if power == 1 { outside * root } else { outside / root / &rest };
            inside *= rest;
        }
        let times =
            if *outside.numer() == 1 { String::new() } else { format!("{}*", outside.numer()) };
        let over =
            if *outside.denom() == 1 { String::new() } else { format!("/{}", outside.denom()) };
        let root = format!("{times}sqrt({inside}){over}");
        match (self.rational.cmp0(), self.signed_square < 0) {
            (_, true) => write!(f, "{} - {root}", self.rational),
            (std::cmp::Ordering::Equal, _) => f.write_str(&root),
            (std::cmp::Ordering::Less, _) => write!(f, "{root} - {}", self.rational.clone().abs()),
            _ => write!(f, "{} + {root}", self.rational),
        }
    }
}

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
    let height = if factor.polynomial.degree() > 12 {
        0
    } else {
        factor.polynomial.bits() + 2 * centre.bits()
    };
    let bits = (192 + 8 * height).min(1 << 15).min(budget.max_bits() / 2);
    let offset = set.offset(index, bits + 8, budget)?;
    let square = offset.with_bits(bits + 8).abs().pow(2);
    let guess = guess::rational(&square, bits / 3)
        .filter(|q| *q != 0)
        .map(|q| Surd::new(q, Rational::new()))
        .or_else(|| {
            // Lattice reduction is the dear part, so only small factors get many bits of it.
            let bits = bits.min(if factor.polynomial.degree() <= 4 { 4096 } else { 192 });
            let [c, b, a] = guess::quadratic(&square.with_bits(bits + 8), bits)?;
            let middle = Rational::from((-b, 2 * a.clone()));
            let spread = Some(middle.clone().square() - Rational::from((c, a)))
                .filter(|spread| *spread > 0)?;
            Some(Surd::new(middle.clone(), if *square.re() > middle { spread } else { -spread }))
        });
    let Some(q) = guess else { return Ok(None) };

    let local = factor.polynomial.translate(&centre);
    let (disc, wide) = (set.local_disc(index), 2 * bits + 64);
    let mirror = |q: &Surd| &q.to_ball(wide) / &offset.conj();
    if !disc.contains(&mirror(&q)) {
        return Ok(None);
    }
    // x^n conj(F)(q/x) = plain + sqrt(d) * surd, where q = a +- sqrt(d).
    let (d, mut power) = (q.signed_square.clone().abs(), (Rational::from(1), Rational::new()));
    let (mut plain, mut surd) = (Vec::new(), Vec::new());
    for c in local.coefficients() {
        plain.push(c.conj().scale(&power.0));
        surd.push(c.conj().scale(&power.1));
        power =
            (power.0.clone() * &q.rational + power.1.clone() * &d, power.0 + power.1 * &q.rational);
    }
    let (plain, surd): (Poly, Poly) =
        (plain.into_iter().rev().collect(), surd.into_iter().rev().collect());
    let norm = if d == 0 {
        plain
    } else if Ball::horner(&local.to_balls(wide), &mirror(&q.conjugate())).may_be_zero() {
        // The norm may vanish on account of the conjugate of q alone.
        return Ok(None);
    } else {
        &(&plain * &plain) + &(&surd * &surd).scale(&Gaussian::real(-d))
    };
    Ok(Algebraic::new(local, disc).is_root_of(&norm, budget)?.then_some(q))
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
