//! Short vectors of doubles, laid out so that the compiler uses SIMD instructions for them.

use crate::Wide;
use std::ops::{Add, Mul, Sub};

/// The number of complex doubles in a vector. It is the same on every machine, because approximations depend on
/// it and the output must not.
pub(crate) const LANES: usize = 4;

/// A double in each of `N` lanes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(32))]
pub(crate) struct Reals<const N: usize>(pub [f64; N]);

impl<const N: usize> Reals<N> {
    pub const ZERO: Self = Self([0.0; N]);
    pub const ONE: Self = Self([1.0; N]);

    /// A vector with `x` in every lane.
    #[inline(always)]
    pub fn all(x: f64) -> Self {
        Self([x; N])
    }

    /// Applies `operation` lane by lane.
    #[inline(always)]
    pub fn zip(mut self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..N {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    /// The number of lanes that pass `test`.
    #[inline(always)]
    pub fn count(self, test: impl Fn(f64) -> bool) -> usize {
        let mut count = 0;
        for lane in 0..N {
            count += usize::from(test(self.0[lane]));
        }
        count
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<const N: usize> $operator for Reals<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul);

/// A complex double in each lane. The caller must avoid overflow and underflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Complexes {
    pub re: Reals<LANES>,
    pub im: Reals<LANES>,
}

impl Complexes {
    pub const ONE: Self = Self { re: Reals::ONE, im: Reals::ZERO };

    /// The squared moduli.
    #[inline(always)]
    pub fn norm(self) -> Reals<LANES> {
        self.re * self.re + self.im * self.im
    }

    /// The sum of the absolute values of the real and imaginary parts.
    #[inline(always)]
    pub fn size(self) -> Reals<LANES> {
        self.re.zip(self.im, |re, im| re.abs() + im.abs())
    }
}

/// Complex numbers in double precision: a vector of plain doubles if the range of the data allows it, and
/// otherwise one [`Wide`].
pub(crate) trait Vector:
    Copy + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    const LANES: usize;
    /// A vector with `x` in every lane.
    fn all(x: Wide) -> Self;
    fn get(&self, lane: usize) -> Wide;
    fn set(&mut self, lane: usize, x: Wide);
    fn inv(self) -> Self;
    /// Adds roughly the modulus of `term`.
    fn add_size(self, term: Self) -> Self;

    fn total(&self) -> Wide {
        (1..Self::LANES).fold(self.get(0), |sum, lane| sum + self.get(lane))
    }
}

impl Vector for Wide {
    const LANES: usize = 1;
    fn all(x: Wide) -> Self {
        x
    }
    fn get(&self, _: usize) -> Wide {
        *self
    }
    fn set(&mut self, _: usize, x: Wide) {
        *self = x;
    }
    fn inv(self) -> Self {
        Wide::inv(self)
    }
    fn add_size(self, term: Self) -> Self {
        if term.is_zero() { self } else { self + Wide::new(1.0, 0.0).shift(term.exponent()) }
    }
}

impl Vector for Complexes {
    const LANES: usize = LANES;
    #[inline(always)]
    fn all(x: Wide) -> Self {
        let (re, im) = x.scaled(0);
        Self { re: Reals::all(re), im: Reals::all(im) }
    }
    #[inline(always)]
    fn get(&self, lane: usize) -> Wide {
        Wide::new(self.re.0[lane], self.im.0[lane])
    }
    #[inline(always)]
    fn set(&mut self, lane: usize, x: Wide) {
        (self.re.0[lane], self.im.0[lane]) = x.scaled(0);
    }
    #[inline(always)]
    fn inv(self) -> Self {
        let scale = Reals::ONE.zip(self.norm(), |one, norm| one / norm);
        Self { re: self.re * scale, im: Reals::ZERO - self.im * scale }
    }
    #[inline(always)]
    fn add_size(self, term: Self) -> Self {
        Self { re: self.re + term.size(), im: self.im }
    }
    fn total(&self) -> Wide {
        Wide::new(self.re.0.iter().sum(), self.im.0.iter().sum())
    }
}

impl Add for Complexes {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complexes {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complexes {
    type Output = Self;
    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        Self { re: self.re * b.re - self.im * b.im, im: self.re * b.im + self.im * b.re }
    }
}

/// Calls `kernel`, compiled for AVX2 if this processor has it. The compiler neither fuses nor
/// reorders operations on doubles, so the results are the same to the bit on any machine.
///
/// Only inlined code uses the wider instructions, so mark the closure and everything that it calls
/// `#[inline(always)]`. The `FnOnce` bound matters: without it, the closure is called through a shim that is not inlined.
#[inline(always)]
pub fn widest<T>(kernel: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(kernel)
}

/// Marks the body of a loop that already works on vectors. It has no effect at run time, but stops the compiler
/// from also vectorising across iterations, which needs shuffles and triples the running time.
#[inline(always)]
pub(crate) fn in_lanes() {
    std::hint::black_box(());
}
