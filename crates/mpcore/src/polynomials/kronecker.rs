//! Kronecker substitution: a polynomial over the Gaussian integers is replaced by its value at a large power of
//! two, so that GMP multiplies it as a single number. Proofs rest on this module.
//!
//! Each coefficient occupies a slot of a whole number of 64-bit limbs, as a signed digit. Compare
//! `mul_to_out_kronecker` in the crate `malachite-nz`.

use crate::GaussianInteger;
use rug::integer::Order;
use rug::{Assign, Integer};

/// The proof depends on this: a slot has this many bits beyond those of the two factors and of their length.
/// They hold the sign, and the sums in a complex product.
const SLOT_SPARE_BITS: u32 = 4;

/// The length in bits of the longest part of any coefficient.
pub(super) fn height(polynomial: &[GaussianInteger]) -> u32 {
    polynomial.iter().map(GaussianInteger::bits).max().unwrap_or(0)
}

/// The limbs of a slot that holds any sum of `count` complex products, if the lengths of the two factors of each
/// add up to at most `bits`.
fn slot_limbs(bits: u32, count: usize) -> usize {
    (bits + count.max(1).ilog2() + SLOT_SPARE_BITS).div_ceil(u64::BITS) as usize
}

/// The first `length` coefficients of the product of two polynomials, each divided by `2^shift`. Every real and
/// imaginary part is rounded towards zero, and so has an error below 1.
///
/// It costs one product of integers as long as the whole polynomials if they are real, and up to three otherwise.
/// Passing the same slice twice selects a cheaper squaring.
pub fn product(
    a: &[GaussianInteger],
    b: &[GaussianInteger],
    length: usize,
    shift: u32,
) -> Vec<GaussianInteger> {
    // Zeros at the low end, as in the residual of a Newton step, need not be multiplied.
    let [a_order, b_order] = [a, b].map(|x| x.iter().take_while(|c| c.is_zero()).count());
    let rest = length.saturating_sub(a_order + b_order);
    let [a, b] = [&a[a_order..], &b[b_order..]].map(|x| &x[..x.len().min(rest)]);
    let limbs = slot_limbs(height(a) + height(b), a.len().min(b.len()));
    let value = {
        let packed = pack(a, limbs);
        if std::ptr::eq(a, b) { packed.product(&packed) } else { packed.product(&pack(b, limbs)) }
    };
    let mut product = vec![GaussianInteger::default(); length];
    unpack(&value, limbs, shift, &mut product[length - rest..]);
    product
}

/// The quotient of `a` by `b`, if there is no remainder. The last coefficient of `b` must not be zero, and any
/// quotient over the Gaussian rationals must be known to have integer coefficients.
///
/// If `b` divides `a`, then its value divides that of `a`. The quotient that is read from the values is checked by
/// a product, and the slots are doubled until they are wide enough to give the quotient or to show a remainder.
pub(super) fn quotient(
    a: &[GaussianInteger],
    b: &[GaussianInteger],
) -> Option<Vec<GaussianInteger>> {
    let mut quotient = vec![GaussianInteger::default(); a.len().checked_sub(b.len())? + 1];
    let mut limbs = slot_limbs(height(a).max(height(b)), a.len());
    loop {
        unpack(&pack(a, limbs).divide(&pack(b, limbs))?, limbs, 0, &mut quotient);
        if product(&quotient, b, a.len(), 0) == a {
            return Some(quotient);
        }
        limbs *= 2;
    }
}

/// The value of a polynomial at `2^(64*limbs)`. Each coefficient must fit a slot.
fn pack(polynomial: &[GaussianInteger], limbs: usize) -> GaussianInteger {
    let digits = |part: fn(&GaussianInteger) -> &Integer, is_negative: bool| {
        let mut digits = Vec::new();
        for (k, value) in polynomial.iter().map(part).enumerate() {
            if !value.is_zero() && value.is_negative() == is_negative {
                digits.resize((k + 1) * limbs, 0u64);
                value.write_digits(&mut digits[k * limbs..], Order::Lsf);
            }
        }
        Integer::from_digits(&digits, Order::Lsf)
    };
    let value = |part| digits(part, false) - digits(part, true);
    GaussianInteger { re: value(|c| &c.re), im: value(|c| &c.im) }
}

/// Overwrites `coefficients` with the lowest signed slots of `value`, each divided by `2^shift` and rounded
/// towards zero.
fn unpack(value: &GaussianInteger, limbs: usize, shift: u32, coefficients: &mut [GaussianInteger]) {
    unpack_part(&value.re, limbs, shift, coefficients.iter_mut().map(|c| &mut c.re));
    unpack_part(&value.im, limbs, shift, coefficients.iter_mut().map(|c| &mut c.im));
}

fn unpack_part<'a>(
    packed: &Integer,
    limbs: usize,
    shift: u32,
    values: impl Iterator<Item = &'a mut Integer>,
) {
    let mut digits = packed.to_digits::<u64>(Order::Lsf);
    digits.resize(digits.len().next_multiple_of(limbs) + limbs, 0);
    let mut slots = digits.chunks_mut(limbs);
    let mut borrow = false;
    let mut whole = Integer::new();
    for value in values {
        let Some(slot) = slots.next() else {
            *value = Integer::new();
            continue;
        };
        // A slot with its top bit set stands for a negative number, which borrowed from the next slot.
        let is_negative = slot[limbs - 1] >> 63 == 1;
        if is_negative {
            slot.iter_mut().for_each(|digit| *digit = !*digit);
        }
        whole.assign_digits(slot, Order::Lsf);
        whole += u32::from(is_negative != std::mem::replace(&mut borrow, is_negative));
        value.assign(&whole >> shift);
        if is_negative != packed.is_negative() {
            *value = -std::mem::take(value);
        }
    }
}
