//! Horner's rule in fixed point, on a few machine words. The root finder spends most of its time
//! evaluating, and this is twenty times as fast as [`Ball::horner`].
//!
//! Let `|x|^k < 2^(g_k + 1)`, where `g_k` is the floor of a linear function of `k`. The partial sum that has
//! yet to be multiplied by `x^k` is kept in units of `2^(unit - g_k)`. Every rounding then contributes about
//! `2^unit` to the error of the result, and every partial sum fits the same number of digits, so no step has to
//! track either.

mod horner;

use crate::polynomials::hull::{Vertex, upper_hull};
use crate::{Ball, Gaussian, Mag, Poly};
use horner::{Pass, Point};
use rug::Integer;
use rug::integer::Order;

/// The proof depends on this: a column of products of digits, with its carry, must fit an `i128`,
/// and a digit at any offset in bits must lie within eight bytes.
const DIGIT_BYTES: usize = 7;
pub(super) const DIGIT_BITS: i64 = 8 * DIGIT_BYTES as i64;

/// The proof depends on this limit being below `2^12`. For longer numbers, GMP's products are just as fast.
const MAX_DIGITS: usize = 32;

/// The proof depends on this: the bits after the point of a bound on `log2 |x|`. That bound, times a
/// power below `2^FRACTION_BITS`, fits an `i64`.
const FRACTION_BITS: u32 = 16;

/// The proof depends on this. With a point of `m` digits, the error of one step is less than `2m + 3` units in
/// each part: 2 for each digit whose lowest products are omitted or after which the point is truncated, and 1
/// each for the carry and the coefficient. Its contribution to the result is less than `m * 2^STEP_ERROR_BITS`
/// units.
const STEP_ERROR_BITS: i64 = 4;

/// The proof depends on this: the convex hull of exponents that are smaller than this in absolute value is
/// exact in doubles.
const MAX_EXPONENT: i64 = 1 << 30;

/// Which sum is taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sum {
    /// `p(x)`.
    Value,
    /// `x p'(x)`, whose term `k` is that of `p(x)` times `k`.
    ScaledSlope,
}

/// A polynomial's coefficients, in two's complement.
pub(super) struct Packed {
    /// The most digits that a sum can have.
    digits: usize,
    /// Each coefficient is below 2 to this power in modulus.
    sizes: Vec<i64>,
    /// The hull of those sizes.
    envelope: Envelope,
    /// The hull of the sizes of the radii, and the number of coefficients whose radius is not zero.
    radii: (Envelope, usize),
    /// The real parts, and the imaginary ones unless all are zero. Each has `digits` digits below
    /// its size, rounded down, and then its sign to the end of its stride.
    parts: Vec<Vec<u8>>,
}

/// The bound `g_k`.
#[derive(Clone, Copy)]
struct Growth(i64);

impl Growth {
    fn of(x: &Ball) -> Self {
        Self(x.upper().pow(1 << FRACTION_BITS).exponent())
    }

    #[inline(always)]
    fn at(self, power: usize) -> i64 {
        (self.0 * power as i64) >> FRACTION_BITS
    }
}

/// The upper hull of some coefficients' exponents, on which the largest term at any point lies.
#[derive(Default)]
struct Envelope(Vec<Vertex>);

impl Envelope {
    fn new(exponents: impl Iterator<Item = i64>) -> Self {
        let present =
            exponents.enumerate().filter(|&(_, exponent)| exponent > Mag::ZERO.exponent());
        let vertex = |(power, exponent): (usize, i64)| Vertex {
            power,
            height: exponent.max(-MAX_EXPONENT) as f64,
        };
        Self(upper_hull(present.map(vertex)))
    }

    /// The least `e` with each of those coefficients below `2^(e - g_k)`.
    fn top(&self, growth: Growth) -> Option<i64> {
        self.0.iter().map(|vertex| vertex.height as i64 + growth.at(vertex.power)).max()
    }
}

/// The number of bytes stored for one part of a coefficient. They are whole words, and contain any run of
/// `digits` digits that starts at or below the sign.
fn stride(digits: usize) -> usize {
    (2 * DIGIT_BYTES * digits + 1).next_multiple_of(8)
}

/// `x * 2^by`, rounded down.
fn shifted(x: &Integer, by: i64) -> Integer {
    let limited = by.max(-i64::from(x.significant_bits())) as isize;
    if x.is_zero() { Integer::new() } else { Integer::from(x << limited) }
}

/// The midpoint's parts, each as an integer and the exponent of its unit.
fn integer_parts(x: &Ball) -> [(Integer, i64); 2] {
    let split = |(mantissa, exponent): (Integer, i32)| (mantissa, i64::from(exponent));
    [x.re(), x.im()].map(|part| split(part.to_integer_exp().unwrap_or_default()))
}

impl Packed {
    /// Converts these coefficients, for sums that are accurate to `bits` bits below their largest term. Returns
    /// `None` if they are too many, too long or not finite.
    pub fn of_balls(balls: &[Ball], bits: u32) -> Option<Self> {
        let sizes: Vec<i64> = balls.iter().map(|ball| ball.upper().exponent()).collect();
        let mut packed = Self::new(sizes, bits, balls.iter().all(|c| c.im().is_zero()))?;
        for (power, ball) in balls.iter().enumerate() {
            let [re, im] = integer_parts(ball);
            packed.push(power, [(&re.0, re.1), (&im.0, im.1)]);
        }
        let radii = || balls.iter().map(Ball::rad);
        let inexact = radii().filter(|radius| !radius.is_zero()).count();
        packed.radii = (Envelope::new(radii().map(Mag::exponent)), inexact);
        Some(packed)
    }

    /// Converts the coefficients of an exact polynomial, like [`Self::of_balls`]. Integers are read directly.
    pub fn of_poly(polynomial: &Poly, bits: u32) -> Option<Self> {
        let coefficients = polynomial.coefficients();
        if !polynomial.is_integral() {
            return Self::of_balls(&polynomial.to_balls(bits), bits);
        }
        let size =
            |c: &Gaussian| if c.is_zero() { Mag::ZERO.exponent() } else { i64::from(c.bits()) + 1 };
        let mut packed =
            Self::new(coefficients.iter().map(size).collect(), bits, polynomial.is_real())?;
        for (power, c) in coefficients.iter().enumerate() {
            packed.push(power, [(c.re.numer(), 0), (c.im.numer(), 0)]);
        }
        Some(packed)
    }

    /// An empty list with capacity for coefficients of these sizes.
    fn new(sizes: Vec<i64>, bits: u32, real: bool) -> Option<Self> {
        let count = sizes.len();
        let digits = digits_for(bits.into(), count);
        let in_range = |&size: &i64| size == Mag::ZERO.exponent() || size.abs() < MAX_EXPONENT;
        let fits = digits <= MAX_DIGITS && count < 1 << FRACTION_BITS && sizes.iter().all(in_range);
        let part = |_| Vec::with_capacity(count * stride(digits));
        fits.then(|| Self {
            digits,
            envelope: Envelope::new(sizes.iter().copied()),
            sizes,
            radii: Default::default(),
            parts: (0..if real { 1 } else { 2 }).map(part).collect(),
        })
    }

    /// Appends the coefficient of this power, whose parts are integers times powers of two.
    fn push(&mut self, power: usize, parts: [(&Integer, i64); 2]) {
        let unit = self.sizes[power] - DIGIT_BITS * self.digits as i64;
        let mut words = [0u64; 2 * MAX_DIGITS];
        let words = &mut words[..stride(self.digits) / 8];
        for (bytes, (mantissa, exponent)) in self.parts.iter_mut().zip(parts) {
            let fixed = shifted(mantissa, exponent - unit).keep_bits(64 * words.len() as u32);
            fixed.write_digits(words, Order::Lsf);
            words.iter().for_each(|word| bytes.extend(word.to_le_bytes()));
        }
    }

    /// A bound on each term at `x`, which is not zero.
    pub fn largest_term(&self, x: &Ball) -> Mag {
        self.envelope.top(Growth::of(x)).map_or(Mag::ZERO, |top| Mag::pow2(top + 1))
    }

    /// An enclosure of `sum` at the midpoint of `x`, which must be exact and non-zero. It uses the fewest
    /// digits that keep the rounding error below `tolerance`, or all that are stored if those do not suffice.
    /// It costs O(degree · digits · the point's digits) word products.
    pub fn evaluate(&self, sum: Sum, x: &Ball, tolerance: Mag) -> Ball {
        let count = self.sizes.len();
        let growth = Growth::of(x);
        let weight_bits = if sum == Sum::Value { 0 } else { length(count) };
        let top = self.envelope.top(growth).unwrap_or(0) + weight_bits;
        // The error also grows with the point's digits, which are not known yet.
        let bits = top - tolerance.exponent() + length(MAX_DIGITS);
        let digits = digits_for(bits, count).min(self.digits);
        // A partial sum has under `count` terms, each below `2^(top - g_k + 1)`.
        let unit = top + length(count) + 1 - DIGIT_BITS * digits as i64;
        let matters = |k: &usize| self.sizes[*k] + growth.at(*k) > unit;
        let terms = (0..count).rfind(matters).map_or(0, |last| last + 1);
        let point = Point::new(x, growth, digits);
        let pass = Pass { packed: self, point: &point, growth, unit, terms };
        let [re, im] = pass.run(sum, digits);
        let rounding = Mag::new(point.digits as f64).shift(unit + STEP_ERROR_BITS);
        let (radii, inexact) = &self.radii;
        let radius = radii.top(growth).map_or(Mag::ZERO, |top| Mag::pow2(top + 1));
        let error = rounding * Mag::new(count as f64) + radius * Mag::new(*inexact as f64);
        Ball::dyadic(&re, &im, unit, 64 * digits as u32).widen(error.shift(weight_bits))
    }
}

/// The length of a count in bits.
fn length(count: usize) -> i64 {
    (usize::BITS - count.leading_zeros()).into()
}

/// The number of digits that leave `bits` accurate bits below the largest of `count` terms, after carries and
/// roundings.
fn digits_for(bits: i64, count: usize) -> usize {
    let all_bits = bits.max(1) + 2 * length(count) + 1 + STEP_ERROR_BITS;
    (all_bits as usize).div_ceil(DIGIT_BITS as usize).max(2)
}

/// The nearest point to `x` that has at most the given number of digits. The cost of a step is proportional to
/// that number.
pub(super) fn round(x: &Ball, digits: u32) -> Ball {
    if x.is_zero() {
        return x.clone();
    }
    let bits = digits * DIGIT_BITS as u32;
    // The last bit is left free, since a step may multiply by half of the point.
    let unit = x.to_wide().exponent() + 1 - i64::from(bits);
    let nearest =
        |(mantissa, exponent): (Integer, i64)| (shifted(&mantissa, exponent - unit + 1) + 1) >> 1;
    let [re, im] = integer_parts(x).map(nearest);
    Ball::dyadic(&re, &im, unit, bits.next_multiple_of(64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Wide;
    use crate::testing::config;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    /// A polynomial and a point, with binary exponents of up to about `range` in size.
    fn polynomial_and_point(range: i32) -> impl Strategy<Value = (Poly, Ball)> {
        let part = || {
            (prop_oneof![1 => Just(0), 2 => any::<i64>()], -range..range)
                .prop_map(|(numerator, exp)| rug::Rational::from((numerator, 3)) << exp)
        };
        let polynomial = (vec((part(), part()), 0..40), any::<[bool; 2]>()).prop_map(
            |(lower, [real, integral])| {
                let coefficient =
                    |(re, im)| if real { Gaussian::real(re) } else { Gaussian::new(re, im) };
                let p: Poly =
                    lower.into_iter().map(coefficient).chain([Gaussian::real(-1)]).collect();
                if integral { p.normalised() } else { p }
            },
        );
        let part = || prop_oneof![4 => -0.5..0.5, 1 => select(&[1e-40, 0.5, -0.5][..])];
        let point = (part(), part(), -2..3i64, select(&[1, 1, 1, 2, 5, 20][..])).prop_map(
            move |(re, im, scale, digits)| {
                let x = Wide::new(re, im).shift(scale * i64::from(range)).to_ball();
                round(&if digits == 1 { x } else { &x / &Ball::integer(3, 2000) }, digits)
            },
        );
        (polynomial, point)
    }

    fn terms(p: &Poly, x: &Ball) -> Mag {
        p.to_balls(64).iter().rev().fold(Mag::ZERO, |sum, c| sum * x.upper() + c.upper())
    }

    proptest! {
        #![proptest_config(config(400))]

        #[test]
        fn the_fast_value_contains_the_plain_one_and_is_about_as_tight(
            (p, x) in select(&[1, 40, 3000][..]).prop_flat_map(polynomial_and_point),
            bits in select(&[128u32, 256, 512][..]),
        ) {
            let packed = Packed::of_poly(&p, bits).unwrap();
            let fast = packed.evaluate(Sum::Value, &x, Mag::ZERO);
            prop_assert!(fast.contains(&Ball::horner(&p.to_balls(4096), &x)));
            prop_assert!(fast.rad() < terms(&p, &x).shift(16 - i64::from(bits)));
            let slope = &Ball::horner(&p.derivative().to_balls(4096), &x) * &x;
            prop_assert!(packed.evaluate(Sum::ScaledSlope, &x, Mag::ZERO).contains(&slope));
        }

        #[test]
        fn fewer_digits_keep_to_the_tolerance(
            (p, x) in select(&[1, 40][..]).prop_flat_map(polynomial_and_point),
            bits in 1..440i64,
        ) {
            let tolerance = terms(&p, &x).shift(-bits);
            let fast = Packed::of_poly(&p, 512).unwrap().evaluate(Sum::Value, &x, tolerance);
            prop_assert!(fast.contains(&Ball::horner(&p.to_balls(4096), &x)));
            prop_assert!(fast.rad() < tolerance);
        }
    }

    #[test]
    fn terms_that_all_have_one_sign_and_size_do_not_overflow() {
        for count in [1, 2, 3, 127, 128, 1023] {
            for sign in [1, -1] {
                let p = Poly::from_integers(&vec![sign * i64::MAX; count]);
                for x in [1.0, 1.0 - f64::EPSILON, 1.0001].map(|x| Wide::new(x, 0.0).to_ball()) {
                    let packed = Packed::of_balls(&p.to_balls(64), 64).unwrap();
                    let plain = Ball::horner(&p.to_balls(4096), &x);
                    assert!(packed.evaluate(Sum::Value, &x, Mag::ZERO).contains(&plain));
                }
            }
        }
    }
}
