//! A bound on all the sheets of a curve over a circle. This is part of the proof.

use mpcore::{Algebraic, Ball, Budget, Curve, Error, Mag, Result};

/// Tuning only: a circle is bounded in so many arcs.
const ARCS: u32 = 32;

/// The proof depends on this: it is above `pi`, so that discs of this radius over [`ARCS`] cover the unit circle.
const HALF_CIRCUMFERENCE: f64 = 3.15;

/// The curve, with its leading coefficient in factors.
pub(crate) struct Sheets {
    /// The coefficients of the powers of `w` but the highest.
    rows: Vec<Vec<Ball>>,
    /// At most the size of the highest's own leading coefficient.
    lead: Mag,
    /// Its roots, each with its multiplicity.
    poles: Vec<(Ball, usize)>,
}

impl Sheets {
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

    /// At least `|w|` on every sheet, over each circle whose centre and radius lie in these balls. It is infinite
    /// if the balls do not keep the circle off the roots of the leading coefficient.
    pub fn on_circle(&self, centre: &Ball, radius: &Ball) -> Mag {
        let radial = |(pole, _): &(Ball, usize)| (&(pole - centre).abs() - radius).lower();
        let clearances: Vec<Mag> = self.poles.iter().map(radial).collect();
        let width = radius.upper() * Mag::new(HALF_CIRCUMFERENCE / f64::from(ARCS));
        let on_arc = |k: u32| {
            let arc = (centre + &(radius * &Ball::root_of_unity(k.into(), ARCS, radius.bits())))
                .widen(width);
            let mut lead = self.lead;
            for ((pole, multiplicity), &clearance) in self.poles.iter().zip(&clearances) {
                let distance = clearance.max((&arc - pole).lower());
                lead = (0..*multiplicity).fold(lead, |lead, _| lead.mul_down(distance));
            }
            self.fujiwara(&arc, lead)
        };
        (0..ARCS).map(on_arc).max().unwrap_or(Mag::INFINITY)
    }

    /// Fujiwara's bound: every root is within twice the greatest `|a_(n-k) / a_n|^(1/k)`.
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
