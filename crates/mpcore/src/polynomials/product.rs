//! Products and exact quotients of dense polynomials. Proofs rest on this module.
//!
//! Both clear the denominators first, so that no gcd is taken in the inner loop. They then choose between the
//! classical algorithm and [Kronecker substitution](kronecker), by an estimate of the cost of each.

use super::kronecker::{self, height};
use crate::tuning::{CALL_COST, DIVISION_COST, PACKING_COST};
use crate::{Gaussian, GaussianInteger, Poly};
use rug::Integer;

/// The dimensions of a polynomial that determine the cost of multiplying by it.
struct Size {
    length: f64,
    non_zero: f64,
    words: f64,
}

impl Size {
    fn of(polynomial: &[GaussianInteger]) -> Self {
        Self {
            length: polynomial.len() as f64,
            non_zero: polynomial.iter().filter(|c| !c.is_zero()).count() as f64,
            words: f64::from(height(polynomial) + 1) / f64::from(u64::BITS),
        }
    }

    /// The estimated cost of the classical product, divided by that of Kronecker substitution.
    fn gain_by_packing(&self, other: &Self) -> f64 {
        let slot = (self.words + other.words).ceil();
        let classical = CALL_COST + integer_cost(self.words.ceil(), other.words.ceil());
        let packed = integer_cost(self.length * slot, other.length * slot);
        self.non_zero * other.non_zero * classical
            / (packed + PACKING_COST * (self.length + other.length))
    }
}

/// The approximate cost, in word products, of multiplying integers of `a` and `b` words. GMP takes the cheapest of
/// the classical, Toom-Cook and Schönhage-Strassen algorithms.
fn integer_cost(a: f64, b: f64) -> f64 {
    let short = a.min(b);
    a.max(b) * short.min((32.0 * short).sqrt()).min(40.0 * (short + 1.0).log2())
}

/// Adds `factor` times `polynomial` to `sum`, as far as the shorter of the two reaches.
fn add_multiple(
    sum: &mut [GaussianInteger],
    factor: &GaussianInteger,
    polynomial: &[GaussianInteger],
) {
    if !factor.is_zero() {
        let pairs = sum.iter_mut().zip(polynomial).filter(|(_, c)| !c.is_zero());
        pairs.for_each(|(term, c)| term.add_product(factor, c));
    }
}

/// The product of two polynomials over the Gaussian integers, by whichever algorithm is estimated to be cheaper.
pub fn multiply(a: &[GaussianInteger], b: &[GaussianInteger]) -> Vec<GaussianInteger> {
    let length = (a.len() + b.len()).saturating_sub(1);
    if Size::of(a).gain_by_packing(&Size::of(b)) > 1.0 {
        return kronecker::product(a, b, length, 0);
    }
    let mut sum = vec![GaussianInteger::default(); length];
    a.iter().enumerate().for_each(|(k, c)| add_multiple(&mut sum[k..], c, b));
    sum
}

/// The quotient of `a` by `b`, if it has Gaussian integers as coefficients and there is no remainder.
fn long_division(
    mut a: Vec<GaussianInteger>,
    b: &[GaussianInteger],
) -> Option<Vec<GaussianInteger>> {
    let (lead, lower) = b.split_last()?;
    let negated: Vec<_> = lower.iter().map(|c| GaussianInteger::new(-&c.re, -&c.im)).collect();
    for top in (lower.len()..a.len()).rev() {
        let digit = std::mem::take(&mut a[top]).divide(lead)?;
        add_multiple(&mut a[top - lower.len()..], &digit, &negated);
        a[top] = digit;
    }
    let quotient = a.split_off(lower.len().min(a.len()));
    a.iter().all(GaussianInteger::is_zero).then_some(quotient)
}

impl Poly {
    /// The coefficients multiplied by `by`, which must be a multiple of every denominator.
    #[doc(hidden)]
    pub fn numerators(&self, by: &Integer) -> Vec<GaussianInteger> {
        self.coefficients().iter().map(|c| GaussianInteger::scaled(c, by)).collect()
    }

    /// The polynomial with these coefficients, each divided by a positive `denominator`.
    #[doc(hidden)]
    pub fn from_numerators(numerators: Vec<GaussianInteger>, denominator: &Integer) -> Self {
        numerators.into_iter().map(|c| c.over(denominator)).collect()
    }

    /// The quotient, if `divisor` divides this polynomial. Long polynomials are divided in quasi-linear time.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let primitive = divisor.normalised();
        let lead = primitive.coefficients().last()?;
        // By Gauss's lemma, the quotient of an integral polynomial by a primitive one is integral. A complex divisor
        // may still have a content such as 1 + I, but that divides its leading coefficient.
        let mut scale = Gaussian::common_denominator(self.coefficients());
        if !primitive.is_real() {
            scale *= lead.re.numer();
        }
        let (a, b) = (self.numerators(&scale), primitive.numerators(&1.into()));
        let length = (a.len() + 1).saturating_sub(b.len()) as f64;
        let (size, below) = (Size::of(&a), Size::of(&b));
        let words = (size.words - below.words).max(1.0);
        let expected = Size { length, non_zero: length.min(size.non_zero), words };
        let quotient = match expected.gain_by_packing(&below) > DIVISION_COST {
            true => kronecker::quotient(&a, &b)?,
            false => long_division(a, &b)?,
        };
        let quotient = Self::from_numerators(quotient, &scale);
        let ratio = lead * &divisor.coefficients().last()?.inv()?;
        Some(if ratio == Gaussian::real(1) { quotient } else { quotient.scale(&ratio) })
    }
}

/// Short or sparse polynomials are multiplied term by term, and long ones in quasi-linear time.
impl std::ops::Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        match (self.coefficients(), other.coefficients()) {
            ([], _) | (_, []) => return Poly::default(),
            ([constant], _) => return other.scale(constant),
            (_, [constant]) => return self.scale(constant),
            _ => {}
        }
        let scales = [self, other].map(|p| Gaussian::common_denominator(p.coefficients()));
        let (a, b) = (self.numerators(&scales[0]), other.numerators(&scales[1]));
        let product = multiply(&a, if std::ptr::eq(self, other) { &a } else { &b });
        Poly::from_numerators(product, &scales.into_iter().product())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::config;
    use proptest::{collection::vec, prelude::*, sample::select};

    /// Real or complex polynomials, dense or sparse, whose coefficients often just fill a word.
    fn polynomial(denominators: &'static [i64]) -> impl Strategy<Value = Poly> {
        let part = || prop_oneof![any::<i64>(), Just(i64::MAX), Just(i64::MIN), Just(0), -2..3i64];
        let terms = select(&[2usize, 6, 90][..])
            .prop_flat_map(move |most| vec((part(), part(), select(denominators)), 0..most));
        (terms, any::<bool>(), 0..64u32, select(&[1, 1, 1, 5][..])).prop_map(
            |(terms, is_complex, shift, stride)| {
                let coefficient = |(re, im, under): (i64, i64, i64)| {
                    Gaussian::new((re >> shift, under), (im >> shift) * i64::from(is_complex))
                };
                Poly::from_iter(terms.into_iter().map(coefficient)).inflated(stride)
            },
        )
    }

    fn plain_product(a: &Poly, b: &Poly) -> Poly {
        let mut product = vec![Gaussian::default(); a.degree() + b.degree() + 1];
        for (i, x) in a.coefficients().iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (j, y) in b.coefficients().iter().enumerate() {
                product[i + j] = &product[i + j] + &(x * y);
            }
        }
        product.into()
    }

    fn integers(polynomial: &Poly) -> Vec<GaussianInteger> {
        polynomial.numerators(&1.into())
    }

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn products_and_quotients_agree_with_rational_arithmetic(
            [a, b] in [polynomial(&[1, 1, 2, 35]), polynomial(&[1, 6])],
        ) {
            let plain = plain_product(&a, &b);
            prop_assert_eq!(&(&a * &b), &plain);
            prop_assert_eq!(&a * &a, plain_product(&a, &a));
            prop_assert_eq!(plain.divide(&b), (!b.is_zero()).then_some(a));
            if b.degree() > 0 {
                prop_assert_eq!((&plain + &Poly::from_integers(&[1])).divide(&b), None);
            }
        }

        #[test]
        fn a_truncated_product_is_rounded_towards_zero(
            [a, b] in [polynomial(&[1]), polynomial(&[1])],
            length in 0..100usize,
            shift in select(&[0u32, 1, 64, 70][..]),
        ) {
            let (x, y) = (integers(&a), integers(&b));
            for (other, plain) in [(&y, plain_product(&a, &b)), (&x, plain_product(&a, &a))] {
                let unit = Integer::from(1) << shift;
                let mut expected = integers(&plain);
                expected.resize(length, GaussianInteger::default());
                GaussianInteger::parts(&mut expected).for_each(|part| *part /= &unit);
                prop_assert_eq!(kronecker::product(&x, other, length, shift), expected);
            }
        }

        #[test]
        fn both_divisions_find_the_quotient_or_a_remainder([a, b] in [polynomial(&[1]), polynomial(&[1])]) {
            prop_assume!(!a.is_zero() && b.degree() > 0);
            let plain = plain_product(&a, &b);
            let spoiled = &plain + &Poly::from_integers(&[1]);
            for (dividend, expected) in [(plain, Some(integers(&a))), (spoiled, None)] {
                prop_assert_eq!(&kronecker::quotient(&integers(&dividend), &integers(&b)), &expected);
                prop_assert_eq!(long_division(integers(&dividend), &integers(&b)), expected);
            }
        }
    }

    #[test]
    fn a_quotient_may_have_much_longer_coefficients_than_the_dividend() {
        let power = |p: Poly| crate::power(Poly::from_integers(&[1]), &p, 40, plain_product);
        let [ones, linear] = [&[1; 16][..], &[-1, 1]].map(|p| power(Poly::from_integers(p)));
        let dividend = integers(&plain_product(&ones, &linear));
        assert!(height(&integers(&ones)) > height(&dividend) + 100);
        assert_eq!(kronecker::quotient(&dividend, &integers(&linear)), Some(integers(&ones)));
    }

    #[test]
    fn a_divisor_may_have_a_complex_content() {
        let divisor = Poly::from_iter([Gaussian::new(1, 1), Gaussian::real(2)]);
        let dividend = Poly::from_iter([Gaussian::real(1), Gaussian::new(1, -1)]);
        assert_eq!(dividend.divide(&divisor), Some(Poly::constant(Gaussian::new((1, 2), (-1, 2)))));
    }
}
