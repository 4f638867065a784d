//! The fields in which the recursion on polygons works, and polynomial arithmetic over them.

mod primitive;
mod threshold;
mod tower;

pub(crate) use primitive::InField;
pub(crate) use threshold::Threshold;
pub(crate) use tower::{InTower, Tower};

use crate::regular::Regular;
use mpcore::{Ball, Budget, Gaussian, Result};

/// Squarefree polynomials, each with its multiplicity.
type Parts<N> = Vec<(Vec<N>, usize)>;

/// A subfield of the complex numbers that has a zero test.
pub(crate) trait Field: Clone {
    type Number: Clone;

    fn constant(&self, x: &Gaussian) -> Self::Number;
    fn add(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    /// The reciprocal of a number that is not zero.
    fn inv(&self, x: &Self::Number) -> Result<Self::Number>;
    fn is_zero(&self, x: &Self::Number) -> Result<bool>;
    /// Whether `is_zero` would return `true` without proof.
    fn is_doubtful(&self, _: &Self::Number) -> bool {
        false
    }
    /// Whether the number is represented as zero. A number with another representation may still be
    /// zero.
    fn is_syntactic_zero(x: &Self::Number) -> bool;
    /// The number, if it is represented as a Gaussian rational.
    fn gaussian(x: &Self::Number) -> Option<&Gaussian>;
    fn ball(&self, x: &Self::Number, bits: u32) -> Ball;
    /// Adjoins the root of the squarefree `polynomial` that `disc` isolates. Returns the extension
    /// and that root.
    fn adjoin(&self, polynomial: &[Self::Number], disc: &Ball) -> Result<(Self, Self::Number)>;
    /// The budget within which enclosures of this field's numbers can be refined.
    fn budget(&self) -> Budget;

    /// Refines the isolating `discs` of some roots of a polynomial towards `bits` bits, if doing so
    /// for all at once costs less than doing it for each later.
    fn refined(&self, _: &[Self::Number], discs: Vec<Ball>, _bits: u32) -> Vec<Ball> {
        discs
    }

    /// A branch together with the definition of its numbers, if those are exact.
    fn export(&self, _: Regular<Self::Number>) -> Option<InTower> {
        None
    }

    fn integer(&self, n: i64) -> Self::Number {
        self.constant(&Gaussian::real(n))
    }

    fn neg(&self, x: &Self::Number) -> Self::Number {
        self.mul(x, &self.integer(-1))
    }

    fn balls(&self, polynomial: &[Self::Number], bits: u32) -> Vec<Ball> {
        polynomial.iter().map(|c| self.ball(c, bits)).collect()
    }

    /// The Taylor shift, which replaces the coefficients of `p(u)` by those of `p(by + u)` in
    /// O(degree²) field operations.
    fn translate(&self, polynomial: &mut [Self::Number], by: &Self::Number) -> Result<()> {
        let last = polynomial.iter().rposition(|c| !Self::is_syntactic_zero(c));
        let last = last.filter(|_| !Self::is_syntactic_zero(by)).unwrap_or(0);
        for done in 0..last {
            self.budget().check("the Newton polygon")?;
            for k in (done..last).rev() {
                polynomial[k] = self.add(&polynomial[k], &self.mul(&polynomial[k + 1], by));
            }
        }
        Ok(())
    }

    /// Drops the leading coefficients that are zero.
    fn trim(&self, polynomial: &mut Vec<Self::Number>) -> Result<()> {
        while polynomial.last().map_or(Ok(false), |c| self.is_zero(c))? {
            polynomial.pop();
        }
        Ok(())
    }

    /// Divides a trimmed polynomial by its leading coefficient.
    fn monic(&self, polynomial: &[Self::Number]) -> Result<Vec<Self::Number>> {
        let Some((lead, rest)) = polynomial.split_last() else { return Ok(Vec::new()) };
        let inverse = if rest.is_empty() { self.integer(1) } else { self.inv(lead)? };
        let divided = |c: &Self::Number| {
            if Self::is_syntactic_zero(c) { c.clone() } else { self.mul(c, &inverse) }
        };
        Ok(rest.iter().map(divided).chain([self.integer(1)]).collect())
    }

    /// Divides `rest` by a monic polynomial. Returns the quotient, and leaves the untrimmed
    /// remainder in `rest`.
    fn divide(&self, rest: &mut Vec<Self::Number>, divisor: &[Self::Number]) -> Vec<Self::Number> {
        let degree = divisor.len() - 1;
        for top in (degree..rest.len()).rev() {
            let factor = self.neg(&rest[top]);
            let terms = rest[top - degree..top].iter_mut().zip(divisor);
            for (own, c) in terms.filter(|(_, c)| !Self::is_syntactic_zero(c)) {
                *own = self.add(own, &self.mul(&factor, c));
            }
        }
        rest.split_off(degree.min(rest.len()))
    }

    /// The monic greatest common divisor of a monic polynomial and another, by Euclid's algorithm
    /// in O(degree²) field operations.
    fn gcd(&self, a: &[Self::Number], b: &[Self::Number]) -> Result<Vec<Self::Number>> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        self.trim(&mut b)?;
        while !b.is_empty() {
            self.budget().check("the roots of a characteristic equation")?;
            b = self.monic(&b)?;
            self.divide(&mut a, &b);
            self.trim(&mut a)?;
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }

    /// The squarefree parts of a trimmed polynomial, with their multiplicities.
    fn squarefree_parts(&self, polynomial: &[Self::Number]) -> Result<Parts<Self::Number>>;
}

/// Squarefree decomposition by Euclid's algorithm. Each gcd with the derivative lowers every
/// multiplicity by one, and the parts are quotients of the results.
fn euclidean_parts<F: Field>(field: &F, polynomial: &[F::Number]) -> Result<Parts<F::Number>> {
    let mut rest = field.monic(polynomial)?;
    let mut at_least = Vec::new();
    while rest.len() > 1 {
        let derivative: Vec<_> =
            (1..).zip(&rest[1..]).map(|(k, c)| field.mul(c, &field.integer(k))).collect();
        let repeated = field.gcd(&rest, &derivative)?;
        at_least.push(field.divide(&mut rest, &repeated));
        rest = repeated;
    }
    at_least.push(vec![field.integer(1)]);
    let parts = (1..).zip(at_least.windows(2)).filter(|(_, pair)| pair[0].len() > pair[1].len());
    let quotient = |pair: &[Vec<_>]| field.divide(&mut pair[0].clone(), &pair[1]);
    Ok(parts.map(|(multiplicity, pair)| (quotient(pair), multiplicity)).collect())
}
