//! A number written as a sum of products of radicals.

use crate::Gaussian;
use crate::print::{Expr, digits, rational};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::fmt;

/// Powers of the integers below this bound are taken out of a radicand. It affects only how a number is written.
const TRIAL_DIVISION_BOUND: u32 = 2000;

/// A number written with principal roots, such as `3 - 2*sqrt(2)` or `3*2^(1/3)/4`.
///
/// ```
/// use mpcore::Radicals;
/// let number = Radicals::root(&(27, 4).into(), 2);
/// assert_eq!(number.to_string(), "3*sqrt(3)/2");
/// assert_eq!(number.over("sqrt(pi)"), "3*sqrt(3)/(2*sqrt(pi))");
/// ```
#[derive(Clone, Debug)]
pub struct Radicals(Vec<Product>);

/// A non-zero rational number times a product of radicals.
#[derive(Clone, Debug)]
struct Product {
    scale: Rational,
    factors: Vec<Expr>,
}

/// Returns `(outside, inside)` with `n = outside^k * inside`. The `k`-th power of no small integer divides
/// `inside`, and it is not itself a `k`-th power unless it is 1.
fn take_powers(n: &Integer, k: u32) -> (Integer, Integer) {
    let mut inside = n.clone();
    let mut outside = Integer::from(1);
    for base in 2..TRIAL_DIVISION_BOUND {
        let power = Integer::from(base).pow(k);
        if power > inside {
            break;
        }
        outside *= Integer::from(base).pow(inside.remove_factor_mut(&power));
    }
    match inside.clone().root_rem(Integer::new(), k) {
        (root, rest) if rest == 0 => (outside * root, 1.into()),
        _ => (outside, inside),
    }
}

/// Returns a rational `outside` and an integer `inside` with `x = outside^k * inside`, for a positive `x`.
pub(super) fn split_root(x: &Rational, k: u32) -> (Rational, Integer) {
    let (above, inside_above) = take_powers(x.numer(), k);
    let (below, inside_below) = take_powers(x.denom(), k);
    let (freed, completion) = take_powers(&inside_below.clone().pow(k - 1), k);
    (Rational::from((above * freed, below * inside_below)), inside_above * completion)
}

impl Product {
    /// The product divided by `divisor`, written with a single division.
    fn over(&self, divisor: Expr) -> Expr {
        if self.factors.is_empty() && divisor.is_integer("1") {
            return rational(&self.scale);
        }
        let numerator = self.factors.iter().cloned().fold(digits(self.scale.numer()), Expr::times);
        numerator.over(digits(self.scale.denom()).times(divisor)).with_sign(self.scale < 0)
    }
}

impl From<&Gaussian> for Radicals {
    fn from(x: &Gaussian) -> Self {
        let parts = [(&x.re, vec![]), (&x.im, vec![Expr::Unit])].into_iter();
        let product = |(scale, factors): (&Rational, _)| Product { scale: scale.clone(), factors };
        Self(parts.filter(|part| *part.0 != 0).map(product).collect())
    }
}

impl Radicals {
    /// The principal `k`-th root of a rational.
    pub fn root(x: &Rational, k: u32) -> Self {
        if *x == 0 || k <= 1 {
            return Self::from(&Gaussian::real(x));
        }
        let (scale, mut inside) = split_root(&x.clone().abs(), k);
        let mut degree = k;
        for divisor in (2..k).rev() {
            let (root, rest) = inside.clone().root_rem(Integer::new(), divisor);
            if degree.is_multiple_of(divisor) && rest == 0 {
                (inside, degree) = (root, degree / divisor);
            }
        }
        let root = (inside != 1).then(|| radical(digits(&inside), degree));
        let size = Self(vec![Product { scale, factors: Vec::from_iter(root) }]);
        if *x < 0 { size.turned(&Rational::from((1, k))) } else { size }
    }

    /// The principal `k`-th root of any number.
    pub(super) fn nested_root(&self, k: u32) -> Self {
        let denominator = self.denominator();
        let integral = self.scaled(&denominator.pow(k).into());
        let numerators = integral.0.iter().map(|term| term.scale.numer());
        let outside = take_powers(&numerators.fold(Integer::new(), Integer::gcd), k).0;
        let inside = integral.scaled(&Rational::from((1, outside.clone().pow(k))));
        let scale = Rational::from((outside, self.denominator()));
        Self(vec![Product { scale, factors: vec![radical(inside.expression(), k)] }])
    }

    fn denominator(&self) -> Integer {
        self.0.iter().fold(Integer::from(1), |lcm, term| lcm.lcm(term.scale.denom()))
    }

    fn scaled(&self, by: &Rational) -> Self {
        let term = |term: &Product| Product { scale: term.scale.clone() * by, ..term.clone() };
        Self(self.0.iter().map(term).collect())
    }

    /// The product with `(-1)^half_turns`.
    pub(super) fn turned(&self, half_turns: &Rational) -> Self {
        let (share, whole) = half_turns.clone().fract_floor(Integer::new());
        let unit = match share {
            _ if share == 0 => None,
            _ if *share.denom() == 2 => Some(Expr::Unit),
            _ => Some(Expr::from(-1).pow(rational(&share))),
        };
        let scale = Rational::from(if whole.is_odd() { -1 } else { 1 });
        self.times(&Self(vec![Product { scale, factors: Vec::from_iter(unit) }]))
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0].concat())
    }

    /// The product with `other`, expanded into a sum.
    pub(super) fn times(&self, other: &Self) -> Self {
        let product = |a: &Product, b: &Product| Product {
            scale: a.scale.clone() * &b.scale,
            factors: [&a.factors[..], &b.factors].concat(),
        };
        Self(self.0.iter().flat_map(|a| other.0.iter().map(move |b| product(a, b))).collect())
    }

    pub(super) fn reciprocal(&self) -> Self {
        Self(vec![Product { scale: 1.into(), factors: vec![self.expression().pow((-1).into())] }])
    }

    /// Writes the quotient of this number by `divisor`, which must not need parentheses as a factor.
    pub fn over(&self, divisor: &str) -> String {
        self.quotient(Expr::Verbatim(divisor.into())).to_string()
    }

    /// The quotient of this number by `divisor`, over a common denominator.
    #[doc(hidden)]
    pub fn quotient(&self, divisor: Expr) -> Expr {
        if let [only] = &self.0[..] {
            return only.over(divisor);
        }
        let numerator = self.scaled(&self.denominator().into()).expression().grouped();
        numerator.over(digits(&self.denominator()).times(divisor))
    }

    /// The number as a sum, which starts with a positive real term if it has one.
    #[doc(hidden)]
    pub fn expression(&self) -> Expr {
        let is_leading = |term: &Product| term.scale > 0 && !term.factors.contains(&Expr::Unit);
        let mut terms = Vec::from_iter(self.0.iter().map(|term| term.over(1.into())));
        if let Some(place) = self.0.iter().position(is_leading) {
            terms[..=place].rotate_right(1);
        }
        Expr::sum(terms)
    }
}

fn radical(radicand: Expr, k: u32) -> Expr {
    match k {
        2 => Expr::Call("sqrt", vec![radicand]),
        _ => radicand.pow(rational(&(1, k).into())),
    }
}

/// A sum starts with a positive real term if it has one.
impl fmt::Display for Radicals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expression().fmt(f)
    }
}
