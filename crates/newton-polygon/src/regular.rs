//! The regular form of a branch, in which the recursion on polygons ends and from which Newton
//! lifting starts.

use std::collections::BTreeMap;
use std::sync::Arc;

/// A polynomial in `t` and `u`: for each power of `t` that occurs, the coefficients in `u`.
pub(crate) type Rows<N> = BTreeMap<u32, Vec<N>>;

/// A branch in regular form. It is the sum of the terms of `head`, with the last coefficient
/// replaced by the root `u(t)` of `form(t, u) = 0` that equals it at `t = 0`. That root is simple.
#[derive(Clone)]
pub(crate) struct Regular<N> {
    /// The exponents of `t`, in increasing order, with their coefficients. Only the last
    /// coefficient may be zero.
    pub head: Vec<(i64, N)>,
    pub form: Arc<Rows<N>>,
}

/// The first terms of the root `u(t)` of a regular form.
pub(crate) struct Tail<N> {
    /// The coefficients of the successive powers of `t^stride`. The first is ignored, and any that
    /// are missing are zero.
    pub coefficients: Vec<N>,
    pub stride: usize,
    /// `true` proves that every later coefficient is zero.
    pub terminates: bool,
}

impl<N: Clone> Regular<N> {
    /// The value `u(0)`.
    pub fn root(&self) -> &N {
        &self.head[self.head.len() - 1].1
    }

    /// The first `terms` coefficients of the branch, from that of `t^first_power` on.
    pub fn coefficients(&self, tail: Tail<N>, zero: N, first_power: i64, terms: usize) -> Vec<N> {
        let mut all = vec![zero; terms];
        let last = self.head[self.head.len() - 1].0;
        let later = (last..).step_by(tail.stride).zip(tail.coefficients).skip(1);
        for (exponent, c) in self.head.iter().cloned().chain(later) {
            if let Some(place) = all.get_mut((exponent - first_power) as usize) {
                *place = c;
            }
        }
        all
    }
}
