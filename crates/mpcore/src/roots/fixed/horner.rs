//! The steps of Horner's rule on digits. The parent module chooses the units and bounds the error.

use super::{
    DIGIT_BITS, DIGIT_BYTES, Growth, MAX_DIGITS, Packed, Sum, integer_parts, shifted, stride,
};
use crate::Ball;
use rug::Integer;

const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;

/// The multiplier `x / 2^(g_(k+1) - g_k)` of a step. It takes two values, both of modulus below 2.
pub(super) struct Point {
    /// For each of the two, the digits after the point of both parts, from the highest.
    multipliers: [[[i64; 2]; MAX_DIGITS]; 2],
    /// The number of digits up to the last non-zero one.
    pub digits: usize,
}

impl Point {
    pub fn new(x: &Ball, growth: Growth, digits: usize) -> Self {
        let mut point = Self { multipliers: [[[0; 2]; MAX_DIGITS]; 2], digits: 1 };
        for (part, (mantissa, exponent)) in integer_parts(x).into_iter().enumerate() {
            let unit = growth.at(1) - DIGIT_BITS * digits as i64;
            for (extra, multiplier) in (0..).zip(&mut point.multipliers) {
                let mut rest = shifted(&mantissa, exponent - unit - extra);
                for place in (1..digits).rev() {
                    multiplier[place][part] = rest.to_i64_wrapping() & DIGIT_MASK;
                    rest >>= DIGIT_BITS as u32;
                    if multiplier[place][part] != 0 {
                        point.digits = point.digits.max(place + 1);
                    }
                }
                multiplier[0][part] = rest.to_i64_wrapping();
            }
        }
        point
    }
}

/// One run of Horner's rule over the lowest `terms` terms. The others are each below a unit.
pub(super) struct Pass<'a> {
    pub packed: &'a Packed,
    pub point: &'a Point,
    pub growth: Growth,
    pub unit: i64,
    pub terms: usize,
}

impl Pass<'_> {
    /// The real and imaginary parts of the sum, in units. The common lengths have their own unrolled loops.
    pub fn run(&self, sum: Sum, digits: usize) -> [Integer; 2] {
        let is_usual = sum == Sum::Value && self.point.digits == 1 && self.packed.parts.len() == 1;
        match digits {
            2 if is_usual => self.unrolled::<2>(),
            3 if is_usual => self.unrolled::<3>(),
            4 if is_usual => self.unrolled::<4>(),
            5 if is_usual => self.unrolled::<5>(),
            6 if is_usual => self.unrolled::<6>(),
            7 if is_usual => self.unrolled::<7>(),
            8 if is_usual => self.unrolled::<8>(),
            _ => self.horner::<MAX_DIGITS>(sum, digits, self.point.digits, &self.packed.parts),
        }
    }

    #[inline(never)]
    fn unrolled<const DIGITS: usize>(&self) -> [Integer; 2] {
        self.horner::<DIGITS>(Sum::Value, DIGITS, 1, &self.packed.parts[..1])
    }

    #[inline(always)]
    fn horner<const CAPACITY: usize>(
        &self,
        sum: Sum,
        digits: usize,
        point_digits: usize,
        parts: &[Vec<u8>],
    ) -> [Integer; 2] {
        let Self { packed, point, growth, unit, terms } = *self;
        let kept_bits = DIGIT_BITS * packed.digits as i64;
        let stride = stride(packed.digits);
        let mut total = [[0; 2]; CAPACITY];
        for k in (0..terms).rev() {
            let multiplier =
                &point.multipliers[(growth.at(k + 1) - growth.at(k) - growth.at(1)) as usize];
            let dropped =
                (kept_bits + unit - growth.at(k) - packed.sizes[k]).min(kept_bits) as usize;
            let bytes = |part: usize| {
                Some(&parts.get(part)?[k * stride + dropped / 8..][..DIGIT_BYTES * digits + 1])
            };
            let weight = if sum == Sum::Value { 1 } else { k as i64 };
            let term = Term { bytes: [bytes(0), bytes(1)], shift: dropped % 8, weight };
            multiply_add(&mut total[..digits], &multiplier[..point_digits], &term);
        }
        [0, 1].map(|part| from_digits(total, digits, part))
    }
}

/// The real or imaginary part of a number, from its `digits` digits in increasing order. The last digit carries
/// the sign.
fn from_digits<const CAPACITY: usize>(
    number: [[i64; 2]; CAPACITY],
    digits: usize,
    part: usize,
) -> Integer {
    let empty = Integer::with_capacity(64 * (digits + 1));
    number[..digits]
        .iter()
        .rev()
        .fold(empty, |high, digit| (high << DIGIT_BITS as u32) + digit[part])
}

/// A coefficient in the units of a step, times a weight. Its digits start `shift` bits into `bytes`.
struct Term<'a> {
    bytes: [Option<&'a [u8]>; 2],
    shift: usize,
    weight: i64,
}

impl Term<'_> {
    #[inline(always)]
    fn digit(&self, part: usize, place: usize, has_sign: bool) -> i128 {
        let Some(word) =
            self.bytes[part].and_then(|bytes| bytes[DIGIT_BYTES * place..].first_chunk())
        else {
            return 0;
        };
        let bits = i64::from_le_bytes(*word) >> self.shift;
        product(if has_sign { bits } else { bits & DIGIT_MASK }, self.weight)
    }
}

#[inline(always)]
fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Sets `total` to `total * multiplier + term`. The products that lie wholly below the last place
/// are left out.
#[inline(always)]
fn multiply_add(total: &mut [[i64; 2]], multiplier: &[[i64; 2]], term: &Term) {
    let digits = total.len();
    let mut carry = [0i128; 2];
    for column in 0..digits {
        for place in 0..multiplier.len().min(digits - column) {
            let ([a, b], [c, d]) = (total[column + place], multiplier[place]);
            carry[0] += product(a, c) + product(b, -d);
            carry[1] += product(a, d) + product(b, c);
        }
        for part in 0..2 {
            if column > 0 {
                carry[part] += term.digit(part, column - 1, false);
                total[column - 1][part] = carry[part] as i64 & DIGIT_MASK;
            }
            carry[part] >>= DIGIT_BITS;
        }
    }
    for part in 0..2 {
        total[digits - 1][part] = (carry[part] + term.digit(part, digits - 1, true)) as i64;
    }
}
