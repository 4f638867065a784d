//! Sparse polynomials in several variables.

use crate::{Ball, Budget, Gaussian, Poly, Result, bivariate};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// A variable, identified by its position in a monomial.
pub type Variable = usize;

/// The independent variable.
pub const X: Variable = 0;

/// The approximate memory of a term in bytes, apart from its digits.
const TERM_BYTES: usize = 240;

/// The exponent of each variable, without trailing zeros.
pub type Monomial = Vec<u32>;

/// A polynomial with Gaussian-rational coefficients, none of them zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, Gaussian>);

/// The power of `variable` in a monomial.
pub fn power_in(monomial: &[u32], variable: Variable) -> u32 {
    monomial.get(variable).copied().unwrap_or(0)
}

/// The monomial with the exponent of `variable` replaced by `power`.
pub fn with_power(monomial: &[u32], variable: Variable, power: u32) -> Monomial {
    let mut changed = monomial.to_vec();
    changed.resize(changed.len().max(variable + 1), 0);
    changed[variable] = power;
    changed
}

/// Adds the terms in place. A monomial may end with zeros.
impl Extend<(Monomial, Gaussian)> for Polynomial {
    fn extend<I: IntoIterator<Item = (Monomial, Gaussian)>>(&mut self, terms: I) {
        for (mut monomial, c) in terms.into_iter().filter(|(_, c)| !c.is_zero()) {
            while monomial.pop_if(|power| *power == 0).is_some() {}
            match self.0.entry(monomial) {
                Entry::Vacant(entry) => _ = entry.insert(c),
                Entry::Occupied(mut entry) => {
                    entry.get_mut().re += c.re;
                    entry.get_mut().im += c.im;
                    if entry.get().is_zero() {
                        entry.remove();
                    }
                }
            }
        }
    }
}

/// Sums the terms. A monomial may end with zeros.
impl FromIterator<(Monomial, Gaussian)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Gaussian)>>(terms: I) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}

impl From<Gaussian> for Polynomial {
    fn from(number: Gaussian) -> Self {
        [(Monomial::new(), number)].into_iter().collect()
    }
}

impl Polynomial {
    /// The constant polynomial 1.
    pub fn one() -> Self {
        Gaussian::real(1).into()
    }

    /// The polynomial that is this variable.
    pub fn variable(variable: Variable) -> Self {
        Self::one().shifted(variable, 1)
    }

    /// The sum of `rows[k](X) * variable^k`.
    pub fn from_rows(rows: &[Poly], variable: Variable) -> Self {
        let row = |(k, row): (u32, _)| {
            let terms = (0..).zip(Poly::coefficients(row));
            terms.map(move |(j, c)| (with_power(&[j], variable, k), c.clone()))
        };
        (0..).zip(rows).flat_map(row).collect()
    }

    /// The inverse of [`from_rows`](Self::from_rows). No variable may occur except [`X`] and `variable`.
    pub fn to_rows(&self, variable: Variable) -> Vec<Poly> {
        self.coefficients(variable).iter().map(Self::to_poly).collect()
    }

    /// This polynomial in dense form. No variable may occur except [`X`].
    pub fn to_poly(&self) -> Poly {
        let mut dense = vec![Gaussian::default(); self.degree(X) as usize + 1];
        self.terms().for_each(|(monomial, c)| dense[power_in(monomial, X) as usize] = c.clone());
        dense.into()
    }

    /// The non-zero terms, in lexicographic order of their monomials.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Gaussian)> + Clone {
        self.0.iter()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value of a constant polynomial, and `None` for any other.
    pub fn as_number(&self) -> Option<Gaussian> {
        let is_constant = self.0.keys().all(Vec::is_empty);
        is_constant.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, variable: Variable) -> u32 {
        self.0.keys().map(|monomial| power_in(monomial, variable)).max().unwrap_or(0)
    }

    /// The variables that occur.
    pub fn variables(&self) -> BTreeSet<Variable> {
        let present = |monomial: &Monomial| -> Vec<Variable> {
            (0..monomial.len()).filter(|&variable| monomial[variable] > 0).collect()
        };
        self.0.keys().flat_map(present).collect()
    }

    /// The length of the longest numerator or denominator.
    pub fn bits(&self) -> u32 {
        self.0.values().map(Gaussian::bits).max().unwrap_or(0)
    }

    /// An estimate of the memory in bytes, extrapolated from one term.
    pub fn rough_bytes(&self) -> usize {
        self.0.len() * (TERM_BYTES + self.0.values().next().map_or(0, |c| c.bits() as usize / 4))
    }

    /// Adds another polynomial in place.
    pub fn accumulate(&mut self, other: Self) {
        self.extend(other.0);
    }

    /// The least positive integer whose product with each coefficient is a Gaussian integer.
    pub fn denominator(&self) -> rug::Integer {
        Gaussian::common_denominator(self.0.values())
    }

    /// The coefficient of each power of `variable`, from the lowest.
    pub fn coefficients(&self, variable: Variable) -> Vec<Self> {
        let mut parts = vec![Vec::new(); self.degree(variable) as usize + 1];
        for (monomial, c) in self.terms() {
            let term = (with_power(monomial, variable, 0), c.clone());
            parts[power_in(monomial, variable) as usize].push(term);
        }
        parts.into_iter().map(Self::from_iter).collect()
    }

    /// The product with a number.
    pub fn scale(&self, by: &Gaussian) -> Self {
        self.terms().map(|(monomial, c)| (monomial.clone(), c * by)).collect()
    }

    /// The product with `variable^power`.
    pub fn shifted(&self, variable: Variable, power: u32) -> Self {
        let raised =
            |monomial| with_power(monomial, variable, power_in(monomial, variable) + power);
        self.terms().map(|(monomial, c)| (raised(monomial), c.clone())).collect()
    }

    /// Removes the terms that `variable^power` divides, and returns their quotient by it.
    pub fn split_off(&mut self, variable: Variable, power: u32) -> Self {
        let lowered = |m: &Monomial| with_power(m, variable, power_in(m, variable) - power);
        let (low, high) = std::mem::take(&mut self.0)
            .into_iter()
            .partition(|(m, _)| power_in(m, variable) < power);
        self.0 = low;
        high.into_iter().map(|(m, c)| (lowered(&m), c)).collect()
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: Variable) -> Self {
        let lowered = |(monomial, c): (&Monomial, &Gaussian)| {
            let power = power_in(monomial, variable);
            Some((with_power(monomial, variable, power.checked_sub(1)?), c.scale(&power.into())))
        };
        self.terms().filter_map(lowered).collect()
    }

    /// The quotient by the greatest factor that involves only `variable`.
    pub fn without_factor_in(&self, variable: Variable, budget: &Budget) -> Result<Self> {
        let mut parts = BTreeMap::<Monomial, Vec<Gaussian>>::new();
        for (monomial, c) in self.terms() {
            // The terms that differ only in this variable come in increasing powers of it.
            let part = parts.entry(with_power(monomial, variable, 0)).or_default();
            part.resize(power_in(monomial, variable) as usize, Gaussian::default());
            part.push(c.clone());
        }
        let (monomials, mut rows): (Vec<_>, Vec<Poly>) =
            parts.into_iter().map(|(m, part)| (m, part.into())).unzip();
        bivariate::remove_content(&mut rows, budget)?;
        let terms = |(monomial, row): (Monomial, Poly)| {
            (0..)
                .zip(Vec::from(row))
                .map(move |(power, c)| (with_power(&monomial, variable, power), c))
        };
        Ok(monomials.into_iter().zip(rows).flat_map(terms).collect())
    }

    /// An enclosure of the value when each variable `k` is `values[k]`. The values of absent variables are not
    /// read.
    pub fn value(&self, values: &[Ball], bits: u32) -> Ball {
        let mut powers = BTreeMap::<(Variable, u32), Ball>::new();
        let mut sum = Ball::zero(bits);
        for (monomial, c) in self.terms() {
            let mut term = Ball::exact(c, bits);
            for (variable, &power) in monomial.iter().enumerate().filter(|(_, power)| **power > 0) {
                let raise = || values[variable].pow(power.into());
                term = &term * &*powers.entry((variable, power)).or_insert_with(raise);
            }
            sum = &sum + &term;
        }
        sum
    }
}

impl std::ops::Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        let mut sum = self.clone();
        sum.accumulate(other.clone());
        sum
    }
}

impl std::ops::Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.scale(&Gaussian::real(-1))
    }
}

impl std::ops::Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

/// The term-by-term product.
impl std::ops::Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        let product = |(a, c): (&Monomial, &Gaussian), (b, d): (&Monomial, &Gaussian)| {
            let powers = (0..a.len().max(b.len())).map(|k| power_in(a, k) + power_in(b, k));
            (powers.collect(), c * d)
        };
        self.terms().flat_map(|a| other.terms().map(move |b| product(a, b))).collect()
    }
}
