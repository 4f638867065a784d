//! The disc around the centre on which a branch is proved to stay close to its first terms.
//!
//! Let `a t^e` be the last of the terms, and `P(t)` the sum of the others. In exact arithmetic,
//!
//! ```text
//! f(c + t^m, P(t) + t^e u) = t^k g(t, u),  with g(0, .) not zero.
//! ```
//!
//! If the monomial `v` dominates all other terms of `g(t, a + v)` at `|t| = |t0|` and
//! `|v| = error / |t0|^e`, it does so for every smaller `t`. By Rouché's theorem `g` then has
//! exactly one root `u(t)` within that distance of `a`, and this root is holomorphic on the closed
//! disc.

use super::dominance::{Taylor, U};
use super::plane::Plane;
use crate::anchor::{MAX_EXPONENT, root_near};
use crate::proved_path::Root;
use crate::rejection::require;
use crate::{Head, Rejection, Result};
use mpcore::{Ball, Gaussian};
use std::collections::BTreeMap;

/// A branch that is proved to converge on the closed disc through the `start` of its head. Only the
/// checker's test constructs one.
#[doc(alias = "initial_condition")]
pub struct Core<'a> {
    pub(crate) plane: &'a Plane,
    pub(crate) prefix: Vec<(i64, Gaussian)>,
    pub(crate) head: Head,
    pub(super) root: Root,
}

/// A Laurent polynomial in `t`.
type Laurent = BTreeMap<i64, Gaussian>;

impl<'a> Core<'a> {
    /// Tests the series that starts with the exact terms of `prefix`, and then the one term of `head`.
    /// Each term costs a Taylor shift in `w`.
    pub fn new(plane: &'a Plane, prefix: Vec<(i64, Gaussian)>, head: Head) -> Result<Self> {
        head.check_shape(&plane.curve)?;
        let [(exponent, coefficient)] = &head.terms[..] else {
            return Err(Rejection::Malformed("the head of a cover does not have one term"));
        };
        let exponents = || prefix.iter().map(|term| term.0).chain([*exponent]);
        let is_plain = exponents().is_sorted_by(|a, b| a < b)
            && exponents().all(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
        require(
            is_plain,
            Rejection::Malformed("a prefix's exponents are too large or not increasing"),
        )?;
        let bits = head.bits.min(plane.budget.max_bits());
        let t = root_near(&Ball::exact(&(&head.start - &plane.origin), bits), head.cycle, &head.t)?;

        let rows = substituted(plane, head.cycle, &prefix)?;
        let g = Taylor::new(regular_form(&rows, *exponent, bits), coefficient, &plane.budget)?;
        // If a smaller and a larger disc each contain exactly one root, so does the true disc.
        let spread = &Ball::from(head.error) * &t.pow(-exponent);
        let holds = [spread.lower(), spread.upper()].map(|v| g.is_dominated(U, t.upper(), v));
        require(
            holds == [true; 2],
            Rejection::Head("no sheet, or more than one, may be within their error"),
        )?;
        let mut sum = coefficient * &t.pow(*exponent);
        prefix.iter().for_each(|(k, c)| sum.add_product(&Ball::exact(c, bits), &t.pow(*k)));
        Ok(Self { plane, root: Root::within(sum, head.error), prefix, head })
    }

    /// The head with all its terms, including those of the prefix, which are converted to balls.
    pub(crate) fn whole_head(&self) -> Head {
        let bits = self.head.bits.min(self.plane.budget.max_bits());
        let prefix = self.prefix.iter().map(|(k, c)| (*k, Ball::exact(c, bits)));
        Head { terms: prefix.chain(self.head.terms.iter().cloned()).collect(), ..self.head.clone() }
    }
}

/// The coefficient of each power of `w` in `f(c + t^cycle, prefix + w)`.
fn substituted(plane: &Plane, cycle: u32, prefix: &[(i64, Gaussian)]) -> Result<Vec<Laurent>> {
    let check = || plane.budget.check("the first terms of a branch");
    let mut rows = Vec::new();
    for row in plane.surface().curve().rows() {
        check()?;
        let row = Vec::from(row.translate(&plane.origin));
        rows.push(Laurent::from_iter((0..).step_by(cycle as usize).zip(row)));
    }
    for (power, coefficient) in prefix {
        for done in 0..rows.len() {
            check()?;
            for i in (done..rows.len() - 1).rev() {
                let (lower, upper) = rows.split_at_mut(i + 1);
                for (j, c) in upper[0].iter().filter(|(_, c)| !c.is_zero()) {
                    let sum = lower[i].entry(j + power).or_default();
                    *sum = &*sum + &(c * coefficient);
                }
            }
        }
    }
    Ok(rows)
}

/// The rows of `g`, by their powers of `t`, after `w = t^exponent u`.
fn regular_form(rows: &[Laurent], exponent: i64, bits: u32) -> Vec<(u64, Vec<Ball>)> {
    let mut form = BTreeMap::<i64, Vec<Ball>>::new();
    for (i, row) in rows.iter().enumerate() {
        for (j, c) in row.iter().filter(|(_, c)| !c.is_zero()) {
            let line = form.entry(j + exponent * i as i64).or_default();
            line.resize(i, Ball::zero(bits));
            line.push(Ball::exact(c, bits));
        }
    }
    let lowest = form.keys().next().copied().unwrap_or(0);
    form.into_iter().map(|(power, line)| (power.abs_diff(lowest), line)).collect()
}
