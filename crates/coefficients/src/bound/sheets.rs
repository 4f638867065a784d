//! An upper bound on all the sheets of a curve over a circle. This module is part of the proof.

use crate::tuning;
use mpcore::{Algebraic, Ball, Budget, Curve, Error, Mag, Result};

/// The proof needs this to exceed `pi`, so that `n` equally spaced discs of radius
/// `HALF_CIRCUMFERENCE / n` cover the unit circle.
const HALF_CIRCUMFERENCE: f64 = 3.15;

/// A curve whose leading coefficient in `w` is factored, so that it can be bounded from below.
pub(crate) struct SheetBound {
    /// The coefficients of all powers of `w` except the highest.
    rows: Vec<Vec<Ball>>,
    /// A lower bound on the modulus of the leading coefficient's own leading coefficient in `z`.
    lead: Mag,
    /// The roots of the leading coefficient, each with its multiplicity.
    poles: Vec<(Ball, usize)>,
}

impl SheetBound {
    pub fn new(curve: &Curve, bits: u32, budget: &Budget) -> Result<Self> {
        let (top, rows) =
            curve.rows().split_last().ok_or_else(|| Error::Invalid("a curve is empty".into()))?;
        let mut poles = Vec::new();
        for (part, multiplicity) in top.squarefree_parts(budget)? {
            for root in Algebraic::roots_of(&part, budget)? {
                poles.push((root.approximate(bits, budget)?, multiplicity));
            }
        }
        let lead = Ball::exact(&top.coefficient(top.degree()), bits).lower();
        Ok(Self { rows: rows.iter().map(|row| row.to_balls(bits)).collect(), lead, poles })
    }

    /// An upper bound on `|w|` for every sheet, over every circle whose centre and radius lie in
    /// these balls. It is infinite if such a circle may pass through a root of the leading
    /// coefficient.
    pub fn on_circle(&self, centre: &Ball, radius: &Ball) -> Mag {
        let radial = |(pole, _): &(Ball, usize)| (&(pole - centre).abs() - radius).lower();
        let distances: Vec<Mag> = self.poles.iter().map(radial).collect();
        let width = radius.upper() * Mag::new(HALF_CIRCUMFERENCE / f64::from(tuning::CIRCLE_ARCS));
        let on_arc = |k: u32| {
            let direction = Ball::root_of_unity(k.into(), tuning::CIRCLE_ARCS, radius.bits());
            let arc = (centre + &(radius * &direction)).widen(width);
            let mut lead = self.lead;
            for ((pole, multiplicity), &from_circle) in self.poles.iter().zip(&distances) {
                let distance = from_circle.max((&arc - pole).lower());
                lead = (0..*multiplicity).fold(lead, |lead, _| lead.mul_down(distance));
            }
            self.fujiwara(&arc, lead)
        };
        (0..tuning::CIRCLE_ARCS).map(on_arc).max().unwrap_or(Mag::INFINITY)
    }

    /// Fujiwara's bound: the modulus of every root is at most twice the largest
    /// `|a_(n-k) / a_n|^(1/k)`.
    fn fujiwara(&self, z: &Ball, lead: Mag) -> Mag {
        if lead.is_zero() {
            return Mag::INFINITY;
        }
        let root = |(k, row): (u32, &Vec<Ball>)| {
            let quotient = Ball::horner(row, z).upper() / lead;
            if quotient.is_finite() { super::ball(quotient).root(k).upper() } else { quotient }
        };
        (1..).zip(self.rows.iter().rev()).map(root).max().unwrap_or(Mag::ZERO).shift(1)
    }
}
