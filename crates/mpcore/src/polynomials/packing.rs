//! Kronecker's substitution: a list of integers as the signed digits of one. This is part of the proof of a series.

use rug::integer::Order;
use rug::{Assign, Integer};

/// The sum of `values[k] * 2^(64*limbs*k)`.
pub fn pack(values: &[Integer], limbs: usize) -> Integer {
    let mut sides = [false, true].map(|negative| {
        let present =
            values.iter().rposition(|value| *value != 0 && value.is_negative() == negative);
        vec![0u64; present.map_or(0, |last| (last + 1) * limbs)]
    });
    for (k, value) in values.iter().enumerate().filter(|(_, value)| **value != 0) {
        value.write_digits(
            &mut sides[usize::from(value.is_negative())][k * limbs..(k + 1) * limbs],
            Order::Lsf,
        );
    }
    let [plus, minus] = sides.map(|digits| Integer::from_digits(&digits, Order::Lsf));
    plus - minus
}

/// The first `length` signed slots of a packed integer, each divided by `2^point` and rounded by
/// less than 1.
pub fn unpack(packed: &Integer, limbs: usize, length: usize, point: u32) -> Vec<Integer> {
    let mut values = vec![Integer::new(); length];
    let mut borrow = false;
    let digits = packed.to_digits::<u64>(Order::Lsf);
    let mut slot = vec![0u64; limbs];
    let mut whole = Integer::new();
    for (value, chunk) in values.iter_mut().zip(digits.chunks(limbs).chain([&[][..]])) {
        slot.fill(0);
        slot[..chunk.len()].copy_from_slice(chunk);
        // A slot with its top bit set stands for a negative number, which borrowed from the next.
        let negative = slot[limbs - 1] >> 63 == 1;
        if negative {
            slot.iter_mut().for_each(|digit| *digit = !*digit);
        }
        whole.assign_digits(&slot, Order::Lsf);
        whole += u32::from(negative != std::mem::replace(&mut borrow, negative));
        value.assign(&whole >> point);
        if negative != packed.is_negative() {
            *value = -std::mem::take(value);
        }
    }
    values
}

/// The square of `re + im*I`, in two products at most.
pub fn complex_square((re, im): (Integer, Integer)) -> (Integer, Integer) {
    if im == 0 {
        return (re.square(), im);
    }
    rayon::join(|| (re.clone() + &im) * (re.clone() - &im), || (re.clone() * &im) << 1u32)
}

/// The product of two Gaussian integers, in three products at most, by Karatsuba's identity.
pub fn complex_product(
    (a_re, a_im): (Integer, Integer),
    (b_re, b_im): (Integer, Integer),
) -> (Integer, Integer) {
    if a_im == 0 || b_im == 0 {
        return (Integer::from(&a_re * &b_re), a_re * b_im + a_im * b_re);
    }
    let cross = || (a_re.clone() + &a_im) * (b_re.clone() + &b_im);
    let (cross, (reals, imaginaries)) =
        rayon::join(cross, || rayon::join(|| a_re.clone() * &b_re, || a_im.clone() * &b_im));
    (reals.clone() - &imaginaries, cross - reals - imaginaries)
}
