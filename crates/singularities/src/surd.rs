//! Real quadratic surds.

use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Radicals};
use std::fmt;

/// A real number `a + b*sqrt(d)` with rational `a` and `b`. It prints as `1/4`, `sqrt(3)/18` or
/// `3 - 2*sqrt(2)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Surd {
    pub(crate) rational: Rational,
    /// The number `b * |b| * d`. Its absolute value is either zero or not a square.
    pub(crate) signed_square: Rational,
}

fn rational_root(x: &Rational) -> Option<Rational> {
    let square = x.numer().is_perfect_square() && x.denom().is_perfect_square();
    square.then(|| (x.numer().clone().sqrt(), x.denom().clone().sqrt()).into())
}

impl Surd {
    pub(crate) fn new(rational: Rational, signed_square: Rational) -> Self {
        match rational_root(&signed_square.clone().abs()) {
            Some(root) => Self {
                rational: rational + root * signed_square.signum(),
                signed_square: Rational::new(),
            },
            None => Self { rational, signed_square },
        }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { rational: self.rational.clone(), signed_square: -self.signed_square.clone() }
    }

    pub(crate) fn to_ball(&self, bits: u32) -> Ball {
        let ball = |x: Rational| Ball::exact(&Gaussian::real(x), bits);
        let whole = ball(self.rational.clone());
        let root = ball(self.signed_square.clone().abs()).root(2);
        if self.signed_square < 0 { &whole - &root } else { &whole + &root }
    }

    /// The positive square root of a positive surd, if that root is itself a quadratic surd.
    pub(crate) fn sqrt(&self) -> Option<Self> {
        if self.signed_square == 0 {
            return Some(Self::new(Rational::new(), self.rational.clone()));
        }
        // The root is sqrt(p) ± sqrt(q), where p, q = (a ± sqrt(a² - b²d))/2.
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
        Radicals::real_surd(&self.rational, &self.signed_square).fmt(f)
    }
}
