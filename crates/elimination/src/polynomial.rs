//! Sparse polynomials in several variables.

use mpcore::rug::Integer;
use mpcore::{Ball, Budget, Error, Gaussian, Poly, Result};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// A variable, by its place in a monomial.
pub(crate) type Variable = usize;

/// The independent variable.
pub(crate) const X: Variable = 0;

/// The highest degree in one variable on the way to a curve.
const MAX_DEGREE: u32 = 20_000;
/// The most that the numbers of terms of two factors may multiply to.
const MAX_TERM_PRODUCTS: usize = 4_000_000;
/// The most that those products times the bits of a coefficient may be.
const MAX_PRODUCT_BITS: f64 = 2e9;
/// The longest numerator or denominator on the way to a curve.
const MAX_BITS: u32 = 1 << 20;

/// The memory of a term, apart from its digits.
const TERM_BYTES: usize = 240;

/// The power of each variable, with no zero at the end.
pub(crate) type Monomial = Vec<u32>;

/// A polynomial with Gaussian-rational coefficients, none of them zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Gaussian>);

/// The power of `variable` in a monomial.
pub(crate) fn power_in(monomial: &[u32], variable: Variable) -> u32 {
    monomial.get(variable).copied().unwrap_or(0)
}

/// The monomial with this power of `variable` in place of its own.
pub(crate) fn with_power(monomial: &[u32], variable: Variable, power: u32) -> Monomial {
    let mut changed = monomial.to_vec();
    changed.resize(changed.len().max(variable + 1), 0);
    changed[variable] = power;
    changed
}

/// Sums the terms. A monomial may end with zeros.
impl FromIterator<(Monomial, Gaussian)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Gaussian)>>(terms: I) -> Self {
        let mut sum = BTreeMap::<Monomial, Gaussian>::new();
        for (mut monomial, coefficient) in terms {
            while monomial.pop_if(|power| *power == 0).is_some() {}
            let own = sum.entry(monomial).or_default();
            own.re += coefficient.re;
            own.im += coefficient.im;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(sum)
    }
}

impl From<Gaussian> for Polynomial {
    fn from(number: Gaussian) -> Self {
        [(Monomial::new(), number)].into_iter().collect()
    }
}

impl Polynomial {
    pub fn one() -> Self {
        Gaussian::real(1).into()
    }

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

    /// The inverse of [`from_rows`](Self::from_rows), where no third variable occurs.
    pub fn to_rows(&self, variable: Variable) -> Vec<Poly> {
        self.coefficients(variable).iter().map(Self::to_poly).collect()
    }

    /// The polynomial, where no variable but [`X`] occurs.
    pub fn to_poly(&self) -> Poly {
        let mut dense = vec![Gaussian::default(); self.degree(X) as usize + 1];
        self.terms().for_each(|(monomial, c)| dense[power_in(monomial, X) as usize] = c.clone());
        dense.into()
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Gaussian)> + Clone {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_number(&self) -> Option<Gaussian> {
        let is_constant = self.0.keys().all(Vec::is_empty);
        is_constant.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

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

    /// About its memory, judged by one term.
    pub fn rough_bytes(&self) -> usize {
        self.0.len() * (TERM_BYTES + self.0.values().next().map_or(0, |c| c.bits() as usize / 4))
    }

    /// Adds another polynomial in place.
    pub fn accumulate(&mut self, other: Self) {
        for (monomial, c) in other.0 {
            match self.0.entry(monomial) {
                Entry::Vacant(place) => _ = place.insert(c),
                Entry::Occupied(mut place) => {
                    *place.get_mut() = place.get() + &c;
                    if place.get().is_zero() {
                        place.remove();
                    }
                }
            }
        }
    }

    /// The least positive integer that makes every coefficient a Gaussian integer.
    pub fn denominator(&self) -> Integer {
        self.0.values().fold(Integer::from(1), |common, c| common.lcm(&c.denominator()))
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

    pub fn scale(&self, by: &Gaussian) -> Self {
        self.terms().map(|(monomial, c)| (monomial.clone(), c * by)).collect()
    }

    /// The product with `variable^power`.
    pub fn shifted(&self, variable: Variable, power: u32) -> Self {
        let raised =
            |monomial| with_power(monomial, variable, power_in(monomial, variable) + power);
        self.terms().map(|(monomial, c)| (raised(monomial), c.clone())).collect()
    }

    pub fn derivative(&self, variable: Variable) -> Self {
        let lowered = |(monomial, c): (&Monomial, &Gaussian)| {
            let power = power_in(monomial, variable);
            Some((with_power(monomial, variable, power.checked_sub(1)?), c.scale(&power.into())))
        };
        self.terms().filter_map(lowered).collect()
    }

    /// The quotient by its greatest factor in `variable` alone.
    pub fn without_factor_in(&self, variable: Variable, budget: &Budget) -> Result<Self> {
        let mut parts = BTreeMap::<Monomial, Vec<Gaussian>>::new();
        let zeros = vec![Gaussian::default(); self.degree(variable) as usize + 1];
        for (monomial, c) in self.terms() {
            let part =
                parts.entry(with_power(monomial, variable, 0)).or_insert_with(|| zeros.clone());
            part[power_in(monomial, variable) as usize] = c.clone();
        }
        let parts: Vec<(Monomial, Poly)> =
            parts.into_iter().map(|(m, part)| (m, part.into())).collect();
        let common =
            parts.iter().try_fold(Poly::default(), |common, (_, part)| common.gcd(part, budget))?;
        if common.degree() == 0 {
            return Ok(self.clone());
        }
        let divided = |(monomial, part): (Monomial, Poly)| {
            let quotient = Vec::from(part.divide(&common).unwrap_or_default());
            (0..).zip(quotient).map(move |(power, c)| (with_power(&monomial, variable, power), c))
        };
        Ok(parts.into_iter().flat_map(divided).collect())
    }

    /// The schoolbook product, unless its size is past the limits.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        budget.check("the polynomial of the problem")?;
        let count = self.0.len() * other.0.len();
        let bits = self.bits() + other.bits();
        let highest = |p: &Self| p.0.keys().flatten().copied().max().unwrap_or(0);
        if highest(self) + highest(other) > MAX_DEGREE {
            return Err(past_limit("a degree", MAX_DEGREE));
        } else if bits > MAX_BITS {
            return Err(past_limit("the bits of a number", MAX_BITS));
        } else if count > MAX_TERM_PRODUCTS || count as f64 * f64::from(bits) > MAX_PRODUCT_BITS {
            return Err(past_limit("the size of a product", format!("{MAX_TERM_PRODUCTS} terms")));
        }
        let product = |(a, c): (&Monomial, &Gaussian), (b, d): (&Monomial, &Gaussian)| {
            let powers = (0..a.len().max(b.len())).map(|k| power_in(a, k) + power_in(b, k));
            (powers.collect(), c * d)
        };
        Ok(self.terms().flat_map(|a| other.terms().map(move |b| product(a, b))).collect())
    }

    /// The value where each variable has the value at its place. Those that do not occur are not read.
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

/// The refusal of `what`, met on the way to a curve, for being past `bound`.
pub(crate) fn past_limit(what: &str, bound: impl std::fmt::Display) -> Error {
    Error::Limit(format!("in the elimination, {what} is past the limit of {bound}"))
}

impl std::ops::Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        self.terms()
            .chain(other.terms())
            .map(|(monomial, c)| (monomial.clone(), c.clone()))
            .collect()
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
