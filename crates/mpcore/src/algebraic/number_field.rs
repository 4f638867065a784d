//! Finite extensions of the Gaussian rationals, each by one primitive element.

use crate::print::Expr;
use crate::tuning::EVALUATION_GUARD_BITS;
use crate::{Algebraic, Ball, Budget, Error, Gaussian, Poly, Radicals, Result};

const WHAT: &str = "the arithmetic of a number field";

/// The field of the Gaussian rationals and one algebraic number, its generator. An element is a [`Poly`] in
/// the generator, of a degree below the field's.
///
/// ```
/// use mpcore::{Algebraic, Budget, NumberField, Poly};
/// let budget = Budget::default();
/// let root = &Algebraic::roots_of(&Poly::from_integers(&[-2, 0, 1]), &budget)?[0];
/// let field = NumberField::new(root, &budget)?;
/// let x = Poly::from_integers(&[1, 1]);
/// assert_eq!(field.inverse(&x), Some(Poly::from_integers(&[-1, 1])));
/// assert_eq!(field.minimal_polynomial(&x, &budget)?.text("x"), "x^2 - 2*x - 1");
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumberField {
    /// The generator, whose polynomial is irreducible.
    generator: Algebraic,
    /// The generator in radicals, if the degree is 2.
    surd: Option<super::radicals::Surd>,
}

/// The result of adjoining one number to a field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extension {
    /// The larger field.
    pub field: NumberField,
    /// The adjoined number, as an element of the larger field.
    pub root: Poly,
    /// The generator of the smaller field, as an element of the larger one.
    generator: Poly,
}

impl Extension {
    /// Maps an element of the smaller field into the larger one.
    pub fn embed(&self, element: &Poly) -> Poly {
        let step = |sum: Poly, c: &Gaussian| {
            &self.field.product(&sum, &self.generator) + &Poly::constant(c.clone())
        };
        crate::horner(element.coefficients(), step)
    }
}

/// The Gaussian rationals.
impl Default for NumberField {
    fn default() -> Self {
        let zero = Algebraic::new(Poly::from_integers(&[0, 1]), Ball::zero(f64::MANTISSA_DIGITS));
        Self { generator: zero, surd: None }
    }
}

fn check_degree(degree: usize) -> Result<()> {
    let most = NumberField::MAX_DEGREE;
    if degree <= most {
        return Ok(());
    }
    Err(Error::Limit(format!("a number field of degree {degree} is past the limit of {most}")))
}

impl NumberField {
    /// The highest degree over the Gaussian rationals.
    pub const MAX_DEGREE: usize = 64;

    /// The field that this number generates.
    pub fn new(number: &Algebraic, budget: &Budget) -> Result<Self> {
        Self::of_root(number.polynomial(), &|bits| number.approximate(bits, budget), budget)
    }

    fn of_root(
        polynomial: &Poly,
        number: &dyn Fn(u32) -> Result<Ball>,
        budget: &Budget,
    ) -> Result<Self> {
        let generator = Algebraic::identify(polynomial, number, budget)?;
        check_degree(generator.polynomial().degree())?;
        Ok(Self { surd: super::radicals::Surd::of(&generator, budget)?, generator })
    }

    /// The generator, with its minimal polynomial over the Gaussian rationals.
    pub fn generator(&self) -> &Algebraic {
        &self.generator
    }

    /// The degree over the Gaussian rationals.
    pub fn degree(&self) -> usize {
        self.generator.polynomial().degree()
    }

    fn reduce(&self, element: Poly) -> Poly {
        if element.degree() < self.degree() {
            return element;
        }
        element.divide_with_remainder(self.generator.polynomial()).unwrap_or_default().1
    }

    /// The product. It costs O(degree²) operations on rationals.
    pub fn product(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(a * b)
    }

    /// The `n`-th power, by repeated squaring.
    pub fn power(&self, x: &Poly, n: u64) -> Poly {
        crate::power(Poly::one(), x, n, |a, b| self.product(a, b))
    }

    /// The reciprocal, by the extended Euclidean algorithm; `None` for zero.
    pub fn inverse(&self, x: &Poly) -> Option<Poly> {
        let mut previous = (self.generator.polynomial().clone(), Poly::default());
        let mut remainder = self.reduce(x.clone());
        let mut cofactor = Poly::one();
        loop {
            let scale = remainder.coefficients().last()?.inv()?;
            (remainder, cofactor) = (remainder.scale(&scale), cofactor.scale(&scale));
            if remainder.degree() == 0 {
                return Some(cofactor);
            }
            let (quotient, next) = previous.0.divide_with_remainder(&remainder)?;
            let next_cofactor = &previous.1 - &(&quotient * &cofactor);
            previous = (remainder, cofactor);
            (remainder, cofactor) = (next, next_cofactor);
        }
    }

    /// An enclosure of an element, with a relative accuracy of at least `bits` unless the element is zero.
    pub fn ball(&self, x: &Poly, bits: u32, budget: &Budget) -> Result<Ball> {
        if x.degree() == 0 {
            return Ok(Ball::exact(&x.coefficient(0), bits + EVALUATION_GUARD_BITS));
        }
        budget.climb(bits + EVALUATION_GUARD_BITS, "the digits of an algebraic number", |working| {
            let generator = self.generator.approximate(working, budget)?.with_bits(working);
            let value = Ball::horner(&x.to_balls(working), &generator);
            Ok((value.accuracy() >= i64::from(bits)).then_some(value))
        })
    }

    /// Writes an element with a square root if the field is quadratic, and as a polynomial in `name` if its
    /// degree is higher.
    pub fn text(&self, x: &Poly, name: &str) -> String {
        self.expression(x, name).to_string()
    }

    /// The tree that [`text`](Self::text) prints.
    #[doc(hidden)]
    pub fn expression(&self, x: &Poly, name: &str) -> Expr {
        match &self.surd {
            _ if x.degree() == 0 => Expr::from(&x.coefficient(0)),
            Some(surd) => Radicals::from(&surd.substituted_in(x)).expression(),
            None => x.expression(&Expr::name(name)),
        }
    }

    /// The minimal polynomial of an element over the Gaussian rationals, [normalised](Poly::normalised). It
    /// costs O(degree³) operations on rationals.
    pub fn minimal_polynomial(&self, x: &Poly, budget: &Budget) -> Result<Poly> {
        let powers = crate::powers(Poly::one(), |power| self.product(power, x));
        Ok(Span::of_powers(powers, budget)?.1.normalised())
    }

    /// Adjoins one root of a monic, squarefree polynomial over this field, whose coefficients are listed from
    /// the constant term. `root` returns an enclosure of that root at any precision.
    pub fn adjoin(
        &self,
        monic: &[Poly],
        root: &dyn Fn(u32) -> Result<Ball>,
        budget: &Budget,
    ) -> Result<Extension> {
        if monic.len() < 2 {
            return Err(Error::Invalid("a constant has no root".into()));
        } else if monic.iter().any(|c| c.degree() > 0) {
            return Algebra { base: self, modulus: monic }.extension(root, budget);
        }
        let own = Self::of_root(&monic.iter().map(|c| c.coefficient(0)).collect(), root, budget)?;
        let x = Poly::from_integers(&[0, 1]);
        if self.degree() == 1 || own.degree() == 1 {
            let [root, generator] = [&own, self].map(|field| field.reduce(x.clone()));
            let field = if own.degree() == 1 { self.clone() } else { own };
            return Ok(Extension { field, root, generator });
        }
        let factor = Vec::from(own.generator.polynomial().monic());
        let modulus: Vec<Poly> = factor.into_iter().map(Poly::constant).collect();
        Algebra { base: self, modulus: &modulus }.extension(root, budget)
    }
}

/// The quotient of the ring of polynomials in `y` over a field by a monic, squarefree polynomial.
struct Algebra<'a> {
    base: &'a NumberField,
    modulus: &'a [Poly],
}

impl Algebra<'_> {
    /// For all but finitely many `k`, the element `y + k·generator` generates the algebra. Linear algebra then
    /// gives its minimal polynomial, and expresses `y` and the generator in terms of it. The field is defined
    /// by the irreducible factor that vanishes at the chosen root.
    fn extension(&self, root: &dyn Fn(u32) -> Result<Ball>, budget: &Budget) -> Result<Extension> {
        let dimension = self.base.degree() * (self.modulus.len() - 1);
        check_degree(dimension.div_ceil(2))?;
        let mut one = vec![Poly::default(); self.modulus.len() - 1];
        one[0] = Poly::one();
        let mut k = 0;
        let (span, polynomial) = loop {
            let powers = crate::powers(one.clone(), |x| self.times(x, k));
            let (span, polynomial) = Span::of_powers(powers.map(|x| self.flat(&x)), budget)?;
            if polynomial.degree() == dimension {
                break (span, polynomial);
            } else if k > (dimension * dimension) as i64 {
                return Err(Error::Invalid("a polynomial has a repeated root".into()));
            }
            k += 1;
        };
        let primitive = |bits| {
            let generator = self.base.generator.approximate(bits, budget)?;
            Ok(&root(bits)? + &(&generator * &Ball::integer(k, bits)))
        };
        let field = NumberField::of_root(&polynomial, &primitive, budget)?;
        let [root, generator] = [self.flat(&self.times(&one, 0)), Poly::from_integers(&[0, 1])]
            .map(|x| field.reduce(span.reduce(x).1));
        Ok(Extension { field, root, generator })
    }

    /// The product with `y + k·generator`.
    fn times(&self, x: &[Poly], k: i64) -> Vec<Poly> {
        let multiple = Poly::from_integers(&[0, k]);
        let top = &x[x.len() - 1];
        let coefficient = |j: usize| {
            let own = &(&x[j] * &multiple) - &(top * &self.modulus[j]);
            self.base.reduce(if j == 0 { own } else { &own + &x[j - 1] })
        };
        (0..x.len()).map(coefficient).collect()
    }

    /// The coordinates over the Gaussian rationals.
    fn flat(&self, x: &[Poly]) -> Poly {
        x.iter().flat_map(|c| (0..self.base.degree()).map(|k| c.coefficient(k))).collect()
    }
}

/// The span of some powers of one element, in echelon form. Each basis vector is stored as a monic polynomial,
/// under its degree, together with the polynomial that expresses it in those powers.
#[derive(Default)]
struct Span(std::collections::BTreeMap<usize, (Poly, Poly)>);

impl Span {
    /// The span of the powers up to the first that depends on those before it, and that dependence.
    fn of_powers(powers: impl Iterator<Item = Poly>, budget: &Budget) -> Result<(Self, Poly)> {
        let mut span = Self::default();
        for (k, power) in powers.enumerate() {
            budget.check(WHAT)?;
            let (rest, combination) = span.reduce(power);
            let monomial = std::iter::repeat_n(0, k).chain([1]).map(Gaussian::real).collect();
            let relation = &monomial - &combination;
            let Some(scale) = rest.coefficient(rest.degree()).inv() else {
                return Ok((span, relation));
            };
            span.0.insert(rest.degree(), (rest.scale(&scale), relation.scale(&scale)));
        }
        Err(Error::Inconsistent("the powers of an algebraic number are independent".into()))
    }

    /// Reduces a vector modulo the span. Returns the remainder, and the polynomial that expresses what was
    /// subtracted.
    fn reduce(&self, mut vector: Poly) -> (Poly, Poly) {
        let mut combination = Poly::default();
        for (&degree, (row, own)) in self.0.iter().rev() {
            let c = vector.coefficient(degree);
            if !c.is_zero() {
                vector = &vector - &row.scale(&c);
                combination = &combination + &own.scale(&c);
            }
        }
        (vector, combination)
    }
}
