//! Identifies a sheet by the first terms of its Puiseux series.
//!
//! Let `c` be the centre of the series, `m` its cycle, `H(t)` its first terms, and `t0^m = start - c`.
//! On the circle `t = t0 τ`, `|τ| = 1`, expand
//!
//! ```text
//! f(c + t^m, H(t) + v) = G0(τ) + G1(τ) v + G2(τ) v^2 + ...
//! ```
//!
//! If for `|v| = error` one monomial of `G1(τ) v` dominates the sum of all the other terms,
//! Rouché's theorem gives exactly one root `W(t)` within `error` of `H(t)` on the whole circle.
//! This root is single-valued in `t`. If no singular point lies between the circle and `c`, it is a
//! Laurent series, and by Cauchy's estimate its coefficient of `t^k` is within `error / |t0|^k` of
//! that of `H`.

use crate::locus::Location;
use crate::proved_path::Root;
use crate::rejection::require;
use crate::tuning::ROUNDING_BITS;
use crate::{Locus, Place, Rejection, Result};
use mpcore::{Ball, Curve, Gaussian, Mag, horner, powers};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The greatest absolute value of an exponent. The proof depends on it, since it keeps every sum of
/// exponents from overflowing.
pub(crate) const MAX_EXPONENT: u64 = 1 << 24;
/// The proof depends on this: for a ratio within `2^-1` of 1, the principal root is the one nearest
/// to 1.
const LOG2_RATIO_DISTANCE: i64 = -1;
/// How an error message names this computation.
const WHAT: &str = "the first terms of a branch";

/// The truncation of a Puiseux series, with the claim that exactly one sheet stays within `error`
/// of it on the circle around the centre through `start`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
#[doc(alias = "truncation", alias = "singular_part")]
pub struct Head {
    /// The ramification index: the local variable is `t^cycle`.
    pub cycle: u32,
    /// The exponents of `t` in increasing order, with their coefficients as balls of radius zero.
    pub terms: Vec<(i64, Ball)>,
    /// The point at which paths start.
    pub start: Gaussian,
    /// An approximation to `t` at `start`, which selects one sheet of the cycle. Only its midpoint
    /// is used.
    pub t: Ball,
    /// The bound on the distance between the sheet and the sum of the terms.
    pub error: Mag,
    /// The precision of the test.
    pub bits: u32,
}

impl Head {
    /// Creates the claim from its fields.
    pub fn new(
        cycle: u32,
        terms: Vec<(i64, Ball)>,
        start: Gaussian,
        t: Ball,
        error: Mag,
        bits: u32,
    ) -> Self {
        Self { cycle, terms, start, t, error, bits }
    }

    pub(crate) fn check_shape(&self, curve: &Curve) -> Result<()> {
        let is_in_range = (1..=curve.degree()).contains(&(self.cycle as usize))
            && self.terms.iter().all(|term| term.0.unsigned_abs() <= MAX_EXPONENT)
            && self.error.is_finite();
        require(
            is_in_range,
            Rejection::Malformed("a series' cycle, exponent or error is out of range"),
        )?;
        let is_plain = self.terms.is_sorted_by(|a, b| a.0 < b.0)
            && self.terms.iter().all(|term| term.1.rad().is_zero());
        require(
            is_plain,
            Rejection::Malformed(
                "a series' terms are not exact, or their exponents are not increasing",
            ),
        )
    }
}

/// A [`Head`] that has been proved. Only the checker's test constructs one.
#[doc(alias = "initial_condition")]
pub struct Anchor<'a> {
    pub(crate) locus: &'a Locus,
    pub(crate) place: Place,
    pub(crate) head: Head,
    pub(crate) root: Root,
    /// Set if `locus` is a divisor in a reduction.
    pub(crate) origin: Option<Origin<'a>>,
}

/// The series of the whole curve that an anchor on a divisor stands for. Only a
/// [`Reduction`](crate::Reduction) constructs one, after it has checked the division.
pub(crate) struct Origin<'a> {
    pub whole: &'a Locus,
    pub power: u32,
    pub divisors: &'a [Locus],
    /// The index of the anchor's own divisor.
    pub divisor: usize,
    /// The first terms as a series of the whole curve, of which they single out one sheet.
    pub head: Head,
}

/// A Laurent polynomial in `τ`.
type Laurent = BTreeMap<i64, Ball>;

/// An upper bound on the modulus of `p` for `|τ| = 1`.
fn norm(p: &Laurent) -> Mag {
    p.values().map(Ball::upper).sum()
}

impl<'a> Anchor<'a> {
    /// Tests `head` as a series at `place`. Each of its terms costs at most a Taylor shift in `w`.
    pub fn new(locus: &'a Locus, place: Place, head: Head) -> Result<Self> {
        if let Place::Point(number) = place {
            locus.point(number)?;
        }
        head.check_shape(&locus.curve)?;
        let bits = head.bits.min(locus.budget.max_bits());
        let centre = locus.ball(Location::At(place), bits)?;
        let offset = (&Ball::exact(&head.start, bits) - &centre).with_bits(bits);
        let t = root_near(&offset, head.cycle, &head.t)?;
        let is_inside = locus.is_isolated(place, std::slice::from_ref(&head.start), Mag::ZERO)?;
        require(is_inside, Rejection::Head("their circle holds a singular point"))?;

        let series: Laurent = head.terms.iter().map(|(k, c)| (*k, c * &t.pow(*k))).collect();
        check_rouche(locus, on_circle(locus, &centre, &offset, head.cycle), &series, head.error)?;
        let sum = series.values().fold(Ball::zero(bits), |sum, term| &sum + term);
        Ok(Self { locus, place, root: Root::within(sum, head.error), head, origin: None })
    }

    /// The claim that has been proved.
    pub fn head(&self) -> &Head {
        &self.head
    }

    /// The first terms on the curve that the verdict is about, which differs in a reduction.
    pub(crate) fn original_head(&self) -> &Head {
        self.origin.as_ref().map_or(&self.head, |origin| &origin.head)
    }

    /// The value of `t` at the start, to about `bits`.
    pub fn t(&self, bits: u32) -> Result<Ball> {
        let start = Location::Exactly(&self.head.start);
        let offset = self.locus.sharp_offset(start, Location::At(self.place), bits)?;
        root_near(&offset, self.head.cycle, &self.head.t)
    }
}

/// The `m`-th root of `x` that is nearest to the midpoint of `guess`, which must be close to it.
pub(crate) fn root_near(x: &Ball, m: u32, guess: &Ball) -> Result<Ball> {
    let guess = guess.with_bits(x.bits().max(guess.bits())).mid();
    require(x.accuracy() > ROUNDING_BITS, Rejection::Rounding)?;
    let ratio = x / &guess.pow(m.into());
    let is_near = ratio.farthest(&Ball::integer(1, 2)) < Mag::pow2(LOG2_RATIO_DISTANCE);
    require(is_near, Rejection::Head("t is not near a root of the local variable"))?;
    Ok(&guess * &ratio.root(m))
}

/// The coefficient of each power of `w` in `f(centre + offset τ^cycle, w)`.
fn on_circle(locus: &Locus, centre: &Ball, offset: &Ball, cycle: u32) -> Vec<Laurent> {
    let curve = locus.surface().curve();
    let powers = powers(Ball::integer(1, offset.bits()), |x| x * offset);
    let powers: Vec<Ball> = powers.take(curve.z_degree() + 1).collect();
    let expand = |row: &mpcore::Poly| {
        let mut row = row.to_balls(offset.bits());
        Ball::taylor_shift(&mut row, centre, usize::MAX);
        let terms = (0..).zip(row.iter().zip(&powers)).filter(|(_, (c, _))| !c.is_zero());
        terms.map(|(j, (c, power))| (j * i64::from(cycle), c * power)).collect()
    };
    curve.rows().iter().map(expand).collect()
}

/// One synthetic division by `w - coefficient τ^power`, of the polynomial whose coefficients are
/// `rows[k..]`. It leaves the remainder in `rows[k]` and the quotient above.
fn divide(rows: &mut [Laurent], k: usize, (power, coefficient): (&i64, &Ball)) {
    for i in (k..rows.len() - 1).rev() {
        let (lower, upper) = rows.split_at_mut(i + 1);
        for (j, c) in &upper[0] {
            let sum = lower[i].entry(j + power).or_insert_with(|| Ball::zero(coefficient.bits()));
            sum.add_product(c, coefficient);
        }
    }
}

/// Rouché's test. For the degree `n` in `w`, each term costs `O(n^2)` products of a row and a monomial.
///
/// It shifts `w` by each term of the series in turn, and the last shift stops as soon as the test
/// is decided. After division `k` of that shift, `rows[k]` is `Gk`, and each higher row is the
/// coefficient of `v^(k+1)` times a power of the sum of `v` and the last term.
fn check_rouche(locus: &Locus, mut rows: Vec<Laurent>, series: &Laurent, error: Mag) -> Result<()> {
    let mut terms = series.iter();
    let last = terms.next_back().ok_or(Rejection::Malformed("a series has no term"))?;
    for term in terms {
        locus.budget.check(WHAT)?;
        (0..rows.len()).for_each(|k| divide(&mut rows, k, term));
    }
    let largest_w = last.1.upper() + error;
    let mut leading = Mag::ZERO;
    let mut others = Mag::ZERO;
    let mut rounding = Mag::ZERO;
    for k in 0..rows.len() {
        locus.budget.check(WHAT)?;
        divide(&mut rows, k, last);
        let weight = error.pow(k as u64);
        rounding = rounding + weight * rows[k].values().map(Ball::rad).sum();
        if k == 1 {
            let largest = rows[1].iter().max_by_key(|(_, c)| c.lower()).map(|(power, _)| *power);
            let monomial = largest.and_then(|power| rows[1].remove(&power));
            leading = monomial.map_or(Mag::ZERO, |c| (&c * &Ball::from(error)).lower());
        }
        others = others + weight * norm(&rows[k]);
        let rest = horner(&rows[k + 1..], |sum: Mag, row| sum * largest_w + norm(row));
        if others + weight * error * rest < leading {
            return Ok(());
        }
        if k > 0 && others >= leading {
            break;
        }
    }
    Err(if rounding.shift(ROUNDING_BITS) >= leading {
        Rejection::Rounding
    } else {
        Rejection::Head("no sheet, or more than one, may be within their error")
    })
}
