//! Exact polynomials in one variable.

use crate::tuning::FIRST_BITS;
use crate::{Ball, Gaussian, GaussianInteger, horner, powers};
use rug::Integer;
use serde::{Deserialize, Serialize};

/// A polynomial with Gaussian-rational coefficients.
///
/// ```
/// use mpcore::{Budget, Poly};
/// let (a, b) = (Poly::from_integers(&[-1, 1]), Poly::from_integers(&[2, 0, 1]));
/// let parts = (&(&a * &a) * &b).squarefree_parts(&Budget::default())?;
/// assert_eq!(parts, [(b, 1), (a, 2)]);
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(from = "Vec<Gaussian>", into = "Vec<Gaussian>")]
pub struct Poly(Vec<Gaussian>);

/// The polynomial with these coefficients, constant term first.
impl From<Vec<Gaussian>> for Poly {
    fn from(mut coefficients: Vec<Gaussian>) -> Self {
        while coefficients.last().is_some_and(Gaussian::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }
}

impl From<Poly> for Vec<Gaussian> {
    fn from(poly: Poly) -> Self {
        poly.0
    }
}

impl FromIterator<Gaussian> for Poly {
    fn from_iter<I: IntoIterator<Item = Gaussian>>(coefficients: I) -> Self {
        Vec::from_iter(coefficients).into()
    }
}

impl Poly {
    /// The polynomial with these integer coefficients, constant term first.
    pub fn from_integers(coefficients: &[i64]) -> Self {
        coefficients.iter().map(|&c| Gaussian::real(c)).collect()
    }

    /// The constant polynomial 1.
    #[doc(hidden)]
    pub fn one() -> Self {
        Self::from_integers(&[1])
    }

    /// The polynomial `x - root`.
    pub fn linear(root: &Gaussian) -> Self {
        Self(vec![-root, Gaussian::real(1)])
    }

    /// The polynomial of degree 0, or the zero polynomial.
    pub fn constant(value: Gaussian) -> Self {
        vec![value].into()
    }

    /// The coefficient of `x^k`.
    pub fn coefficient(&self, k: usize) -> Gaussian {
        self.0.get(k).cloned().unwrap_or_default()
    }

    /// `p(x^k)`, for a positive `k`.
    pub fn inflated(&self, k: usize) -> Self {
        let mut inflated = vec![Gaussian::default(); self.degree() * k.max(1) + 1];
        for (j, c) in self.0.iter().enumerate() {
            inflated[j * k.max(1)].clone_from(c);
        }
        inflated.into()
    }

    /// `x^degree * p(1/x)`, whose roots are the reciprocals.
    pub fn reversed(&self) -> Self {
        self.0.iter().rev().cloned().collect()
    }

    /// `p(by * x)`.
    pub fn dilated(&self, by: &Gaussian) -> Self {
        let powers = powers(Gaussian::real(1), |power| power * by);
        self.0.iter().zip(powers).map(|(c, power)| c * &power).collect()
    }

    /// The polynomial with the conjugate coefficients.
    #[doc(hidden)]
    pub fn conj(&self) -> Self {
        self.0.iter().map(Gaussian::conj).collect()
    }

    /// The multiple whose leading coefficient is 1.
    pub(crate) fn monic(&self) -> Self {
        self.scale(&self.coefficient(self.degree()).inv().unwrap_or_default())
    }

    /// Multiplies all the polynomials by one constant, so that their coefficients are Gaussian integers without
    /// a common integer factor, and the last non-zero polynomial has a positive leading coefficient.
    pub fn normalised_together(polynomials: &[Self]) -> Vec<Self> {
        let all = || polynomials.iter().flat_map(Self::coefficients);
        let denominator = Gaussian::common_denominator(all());
        let mut rows: Vec<_> =
            polynomials.iter().map(|each| each.numerators(&denominator)).collect();
        if let Some(last) = all().next_back().filter(|last| !last.is_real() || last.re < 0) {
            let rotation = if last.is_real() { Gaussian::real(-1) } else { last.conj() };
            let rotation = GaussianInteger::scaled(&rotation, &rotation.denominator());
            for c in rows.iter_mut().flatten() {
                let unrotated = std::mem::take(c);
                c.add_product(&unrotated, &rotation);
            }
        }
        GaussianInteger::cancel(&mut Integer::new(), rows.iter_mut().flatten().rev());
        rows.into_iter().map(|row| Self::from_numerators(row, &1.into())).collect()
    }

    /// The coefficients, constant term first, without trailing zeros.
    pub fn coefficients(&self) -> &[Gaussian] {
        &self.0
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether every coefficient is real.
    pub fn is_real(&self) -> bool {
        self.0.iter().all(Gaussian::is_real)
    }

    /// Whether every coefficient is a Gaussian integer.
    pub(crate) fn is_integral(&self) -> bool {
        self.0.iter().all(|c| c.re.is_integer() && c.im.is_integer())
    }

    /// The greatest `k` for which this is a power of `x` times a polynomial in `x^k`; 0 if it has
    /// one term at most.
    #[doc(hidden)]
    pub fn stride(&self) -> usize {
        let order = self.order().unwrap_or(0);
        let powers = self.0[order..].iter().enumerate().filter(|(_, c)| !c.is_zero());
        powers.fold(Integer::new(), |stride, (k, _)| stride.gcd_u(k as u32)).to_usize_wrapping()
    }

    /// The polynomial `q` with `p(x) = q(x^k)`, if `k` is positive and divides every exponent.
    #[doc(hidden)]
    pub fn deflated(&self, k: usize) -> Option<Self> {
        let divides = k > 0 && self.0.iter().enumerate().all(|(j, c)| j % k == 0 || c.is_zero());
        divides.then(|| self.0.iter().step_by(k).cloned().collect())
    }

    /// Whether the coefficients prove that the roots are symmetric about the real axis, or about the
    /// `imaginary` one. They must be real, and for the imaginary axis the polynomial must also be even or odd.
    pub fn is_symmetric(&self, imaginary: bool) -> bool {
        self.is_real()
            && (!imaginary || self.0.iter().rev().skip(1).step_by(2).all(Gaussian::is_zero))
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The order of vanishing at 0; `None` for the zero polynomial.
    #[doc(alias = "valuation")]
    pub fn order(&self) -> Option<usize> {
        self.0.iter().position(|c| !c.is_zero())
    }

    /// The length in bits of the longest numerator or denominator.
    pub fn bits(&self) -> u32 {
        self.0.iter().map(Gaussian::bits).max().unwrap_or(0)
    }

    /// The coefficients as balls.
    pub fn to_balls(&self, bits: u32) -> Vec<Ball> {
        self.0.iter().map(|c| Ball::exact(c, bits)).collect()
    }

    /// The value at `x`.
    pub fn eval(&self, x: &Gaussian) -> Gaussian {
        horner(&self.0, |sum, c| &(&sum * x) + c)
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let term = |(k, c): (usize, &Gaussian)| Gaussian::new(&c.re * k, &c.im * k);
        self.0.iter().enumerate().skip(1).map(term).collect()
    }

    /// The product with a number.
    pub fn scale(&self, by: &Gaussian) -> Self {
        self.0.iter().map(|c| c * by).collect()
    }

    /// The Taylor shift `p(x + by)`. Its cost is quadratic in the degree.
    #[doc(alias = "Taylor shift")]
    pub fn translate(&self, by: &Gaussian) -> Self {
        let mut shifted = self.0.clone();
        for done in 0..if by.is_zero() { 0 } else { self.degree() } {
            for k in (done..self.degree()).rev() {
                shifted[k] = &shifted[k] + &(&shifted[k + 1] * by);
            }
        }
        Self(shifted)
    }

    /// The unique constant multiple that has Gaussian-integer coefficients without a common integer factor, and
    /// a positive leading coefficient.
    #[doc(alias = "primitive part")]
    pub fn normalised(&self) -> Self {
        Self::normalised_together(std::slice::from_ref(self)).swap_remove(0)
    }

    /// The quotient and the remainder, unless `divisor` is zero.
    pub(crate) fn divide_with_remainder(&self, divisor: &Self) -> Option<(Self, Self)> {
        let inverse = divisor.0.last()?.inv()?;
        let degree = divisor.degree();
        let mut rest = self.0.clone();
        for top in (degree..rest.len()).rev() {
            if rest[top].is_zero() {
                continue;
            }
            rest[top] = &rest[top] * &inverse;
            let (lower, upper) = rest.split_at_mut(top);
            for (term, c) in lower[top - degree..].iter_mut().zip(&divisor.0) {
                term.sub_product(&upper[0], c);
            }
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Some((quotient.into(), rest.into()))
    }

    /// This polynomial divided by the highest power of `x - root` that divides it.
    pub fn without_root(&self, root: &Gaussian) -> Self {
        if root.is_zero() {
            return self.0[self.order().unwrap_or(0)..].to_vec().into();
        }
        let mut rest = self.clone();
        while rest.degree() > 0
            && Ball::horner(&rest.to_balls(FIRST_BITS), &Ball::exact(root, FIRST_BITS))
                .may_be_zero()
        {
            let Some(quotient) = rest.divide(&Self::linear(root)) else { break };
            rest = quotient;
        }
        rest
    }
}

impl std::ops::Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        let zero = Gaussian::default();
        let length = self.0.len().max(other.0.len());
        (0..length)
            .map(|k| self.0.get(k).unwrap_or(&zero) + other.0.get(k).unwrap_or(&zero))
            .collect()
    }
}

impl std::ops::Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.0.iter().map(|c| -c).collect()
    }
}

impl std::ops::Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        self + &-other
    }
}
