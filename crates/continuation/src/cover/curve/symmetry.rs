//! Proofs that two junctions are equally far from the centre.
//!
//! Let `x` be the offset from the centre. Suppose that the map `(x, w) -> (ζ x, η w)`, possibly
//! after conjugation, preserves the curve, where `ζ` and `η` are roots of unity. It then takes a
//! branch point to another at the same distance. If the image lies in the second junction, it is
//! that junction's point, because the junction has no other. For a pole, only the leading
//! coefficient has to be preserved. The angles are guessed, and the map is then checked exactly.

use crate::tuning::patches::*;
use certificate::local::{Junction, Plane};
use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Poly};
use std::f64::consts::TAU;

/// A root of unity, as a fraction of a turn.
#[derive(Clone, Copy)]
struct Turn {
    numerator: i64,
    denominator: u32,
}

const NO_TURN: Turn = Turn { numerator: 0, denominator: 1 };
const HALF_TURN: Turn = Turn { numerator: 1, denominator: 2 };

impl Turn {
    /// The root of unity that appears to take `from` to `to`.
    fn between(from: &Ball, to: &Ball) -> Option<Self> {
        let angle = (to.to_wide() * from.to_wide().inv()).arg() / TAU;
        (1..=MAX_ORDER).find_map(|denominator| {
            let multiple = angle * f64::from(denominator);
            let is_near = (multiple - multiple.round()).abs() < ANGLE_TOLERANCE;
            is_near.then_some(Self { numerator: multiple.round() as i64, denominator })
        })
    }

    fn times(self, power: usize) -> Rational {
        Rational::from((self.numerator, self.denominator)) * power
    }

    fn apply(self, x: &Ball) -> Ball {
        x * &Ball::root_of_unity(self.numerator, self.denominator, x.bits())
    }
}

/// A curve's rows around the centre.
pub(crate) struct Symmetries<'a> {
    plane: &'a Plane,
    rows: Vec<Poly>,
}

impl<'a> Symmetries<'a> {
    pub fn new(plane: &'a Plane) -> Self {
        let rows = plane.surface().curve().rows().iter();
        Self { plane, rows: rows.map(|row| row.translate(plane.origin())).collect() }
    }

    /// `true` proves that their points are equally far from the centre.
    pub fn relate(&self, from: &Junction, to: &Junction) -> bool {
        from.kind() == to.kind()
            && [false, true].into_iter().any(|mirror| self.maps(from, to, mirror))
    }

    fn maps(&self, from: &Junction, to: &Junction, mirror: bool) -> bool {
        let reflect = |x: Ball| if mirror { x.conj() } else { x };
        let origin = Ball::exact(self.plane.origin(), from.point().bits());
        let x = reflect(&from.point() - &origin);
        let Some(zeta) = Turn::between(&x, &(&to.point() - &origin)) else { return false };
        if !to.disc().contains(&(&zeta.apply(&x) + &origin)) {
            return false;
        }
        let (Some(w), Some(image)) = (from.double_root().map(reflect), to.double_root()) else {
            return keeps(&self.rows[self.rows.len() - 1..], mirror, zeta, NO_TURN);
        };
        let mut turns = Turn::between(&w, &image).into_iter().chain([NO_TURN, HALF_TURN]);
        turns.any(|eta| to.holds(&eta.apply(&w)) && keeps(&self.rows, mirror, zeta, eta))
    }
}

/// Whether `f(ζ x, η w)` is a constant times `f(x, w)`, or with `mirror`, times `f` with its coefficients
/// conjugated.
fn keeps(rows: &[Poly], mirror: bool, zeta: Turn, eta: Turn) -> bool {
    let terms = rows.iter().enumerate().flat_map(|(k, row)| {
        let present = row.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
        present.map(move |(j, c)| (j, k, c))
    });
    let terms: Vec<_> = terms.collect();
    let (first_j, first_k, first) = terms[0];
    terms.iter().all(|&(j, k, c)| {
        let twist = if mirror { twist(&(c * &first.conj())) } else { Some(Rational::new()) };
        let turn = zeta.times(j) - zeta.times(first_j) + eta.times(k) - eta.times(first_k);
        twist.is_some_and(|twist| (turn + twist).is_integer())
    })
}

/// The fraction of a turn that `c / conj(c)` is, if it is a root of unity. `c` is not zero.
fn twist(c: &Gaussian) -> Option<Rational> {
    let conditions = [c.im.is_zero(), c.re == c.im, c.re.is_zero(), c.re == -c.im.clone()];
    conditions.iter().position(|&holds| holds).map(|quarters| Rational::from((quarters, 4)))
}
