//! Taylor shifts of many polynomials at once, in plain doubles. This module is part of the proof.
//!
//! Each coefficient has an error bound, and the bounds are shifted by the modulus of the point. The
//! shift does not add its own rounding errors to them: the code that fills the grid must include
//! those [in advance](crate::chart).

use crate::double::DoubleBall;
use crate::scalar::Scalar;
use std::ops::Range;

/// The number of doubles in one vector register. The results do not depend on it.
const LANES: usize = 4;
/// Every error bound starts at this value, and the proof needs it to cover all the underflows of a
/// shift. High degrees use the whole range of a double, so it is far below
/// [`FLOOR`](crate::double::FLOOR).
pub(crate) const UNDERFLOW: f64 = 1e-290;

/// One coefficient of each polynomial of a group, laid out for vector instructions.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
    error: [f64; LANES],
}

/// The cells that each group of consecutive polynomials occupies. A group is as long as its longest
/// polynomial.
pub(crate) struct Layout(Vec<Range<usize>>);

impl Layout {
    /// The layout for polynomials with these numbers of coefficients.
    pub fn new(lengths: &[usize]) -> Self {
        let mut end = 0;
        let place = |group: &[usize]| {
            let start = end;
            end += group.iter().max().unwrap_or(&0);
            start..end
        };
        Self(lengths.chunks(LANES).map(place).collect())
    }
}

/// Polynomials that are stored in groups of [`LANES`], so that one instruction acts on a whole
/// group.
pub(crate) struct Grid<'a> {
    cells: Vec<Lanes>,
    groups: &'a [Range<usize>],
}

impl<'a> Grid<'a> {
    /// A grid of zeros, each with the minimal error bound.
    pub fn new(Layout(groups): &'a Layout) -> Self {
        let empty = Lanes { re: [0.0; LANES], im: [0.0; LANES], error: [UNDERFLOW; LANES] };
        Self { cells: vec![empty; groups.last().map_or(0, |last| last.end)], groups }
    }

    /// The stored coefficients of one polynomial. All later ones are exactly zero.
    #[inline]
    pub fn polynomial(&self, index: usize) -> impl ExactSizeIterator<Item = DoubleBall> {
        let lane = index % LANES;
        self.cells[self.groups[index / LANES].clone()].iter().map(move |cell| DoubleBall {
            re: cell.re[lane],
            im: cell.im[lane],
            rad: cell.error[lane],
        })
    }

    #[inline]
    pub fn set(&mut self, index: usize, power: usize, value: DoubleBall) {
        let cell = &mut self.cells[self.groups[index / LANES].clone()][power];
        let lane = index % LANES;
        (cell.re[lane], cell.im[lane], cell.error[lane]) = (value.re, value.im, value.rad);
    }

    /// Performs this range of the successive synthetic divisions of each polynomial by `t - x`. The
    /// earlier ones must have been done. The first `k` divisions leave `k` coefficients of
    /// `p(x + t)`, followed by the quotient.
    ///
    /// Each division costs `O(length)` operations. Compare FLINT's `gr_poly/taylor_shift_horner.c`.
    pub fn divide(&mut self, x: DoubleBall, divisions: Range<usize>) {
        if x.re == 0.0 && x.im == 0.0 {
            return;
        }
        let x = DoubleBall { rad: x.upper().0, ..x };
        for group in self.groups {
            if let Some(cells) = self.cells[group.clone()].get_mut(divisions.start..) {
                mpcore::widest(
                    #[inline(always)]
                    || divide_group(cells, x, divisions.len()),
                );
            }
        }
    }

    /// For each polynomial, the sum of `(|c_k| + error) radius^(k - first)` from `k = first` on.
    /// Each term is subject to four roundings to nearest, which the caller must allow for.
    pub fn majorants(&self, first: usize, radius: f64) -> Vec<f64> {
        let add = |sum: [f64; LANES], cell: &Lanes| {
            std::array::from_fn(|k| {
                sum[k] * radius + (cell.re[k].abs() + cell.im[k].abs() + cell.error[k])
            })
        };
        let of_group = |group: &Range<usize>| {
            self.cells[group.clone()].iter().skip(first).rev().fold([0.0; LANES], add)
        };
        self.groups.iter().flat_map(of_group).collect()
    }
}

/// Horner's rule modulo `t^divisions`, ordered so that no operation of the inner loop waits for
/// another. The field `rad` of `x` holds its modulus.
#[inline(always)]
fn divide_group(cells: &mut [Lanes], x: DoubleBall, divisions: usize) {
    for start in (0..cells.len().saturating_sub(1)).rev() {
        let end = (cells.len() - 1).min(start.saturating_add(divisions));
        let window = &mut cells[start..=end];
        for i in 1..window.len() {
            let (mut own, above) = (window[i - 1], window[i]);
            for k in 0..LANES {
                own.re[k] += x.re * above.re[k] - x.im * above.im[k];
                own.im[k] += x.re * above.im[k] + x.im * above.re[k];
                own.error[k] += x.rad * above.error[k];
            }
            window[i - 1] = own;
        }
    }
}
