//! Powers and Horner's rule in any ring, whose operations the caller supplies.

use std::convert::Infallible;

/// Computes `base^exponent` by repeated squaring, with O(log exponent) calls of `multiply`.
#[inline(always)]
pub fn power<T>(one: T, base: &T, exponent: u64, mut multiply: impl FnMut(&T, &T) -> T) -> T {
    let Ok(power) = try_power(one, base, exponent, |a, b| Ok::<T, Infallible>(multiply(a, b)));
    power
}

/// Computes `base^exponent` by repeated squaring, and stops at the first product that fails.
#[inline(always)]
pub fn try_power<T, E>(
    one: T,
    base: &T,
    exponent: u64,
    mut multiply: impl FnMut(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    let mut power = one;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base)?;
        }
    }
    Ok(power)
}

/// The endless sequence `first`, `first * x`, `first * x²` and so on, where `times_x` multiplies by `x`.
pub fn powers<T>(first: T, mut times_x: impl FnMut(&T) -> T) -> impl Iterator<Item = T> {
    std::iter::successors(Some(first), move |power| Some(times_x(power)))
}

/// Evaluates a polynomial by Horner's rule. The coefficients start with the constant term, and
/// `multiply_add(sum, c)` returns `sum * x + c`.
#[inline(always)]
pub fn horner<T: Default, C>(
    coefficients: impl IntoIterator<Item = C, IntoIter: DoubleEndedIterator>,
    multiply_add: impl FnMut(T, C) -> T,
) -> T {
    coefficients.into_iter().rfold(T::default(), multiply_add)
}
