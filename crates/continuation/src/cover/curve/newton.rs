//! Approximate singular points, found by Newton's method on `f = f_w = 0` or on the leading
//! coefficient.

use crate::tuning::{GUARD_BITS, patches::*};
use certificate::Singularity;
use mpcore::{Ball, Budget, Curve, Mag, Result};

/// How an error message names this computation.
const WHAT: &str = "the place of a singular point";

/// The precision at which the curve is first expanded around a point.
pub(super) fn first_bits(curve: &Curve) -> u32 {
    2 * GUARD_BITS + BITS_PER_DEGREE * (curve.degree() + curve.z_degree()) as u32
}

/// An approximate simple branch point or pole.
#[derive(Clone)]
pub(crate) struct Guess {
    pub kind: Singularity,
    pub z: Ball,
    /// The double root, or zero for a pole.
    pub w: Ball,
    /// With `x` the offset from `z`, the sheets are near `w ± sqrt(constant * x)`, or `constant / x`.
    pub constant: Ball,
}

/// The result of Newton's method.
pub(super) enum Outcome {
    /// It converged quickly, to a simple point.
    Simple(Guess),
    /// It converged slowly, as it does to a point where sheets cross or where more than two meet.
    Multiple(Guess),
    /// It left its range, or did not converge.
    Lost,
}

/// The rows of a curve and their derivatives, at one precision.
struct Rows {
    values: Vec<Vec<Ball>>,
    slopes: Vec<Vec<Ball>>,
}

/// What Newton's method subtracts.
struct Correction {
    z: Ball,
    w: Ball,
    constant: Ball,
}

impl Rows {
    /// The rows that are needed for this kind of point. For a pole these are the last two.
    fn new(curve: &Curve, kind: Singularity, bits: u32) -> Self {
        let first = if kind == Singularity::Pole { curve.degree() - 1 } else { 0 };
        let values: Vec<_> = curve.rows()[first..].iter().map(|row| row.to_balls(bits)).collect();
        Self { slopes: values.iter().map(|row| Ball::derivative(row)).collect(), values }
    }

    /// One Newton correction, which costs two evaluations of the curve.
    fn correction(&self, Guess { kind, z, w, .. }: &Guess) -> Correction {
        let at_z = |rows: &[Vec<Ball>]| Vec::from_iter(rows.iter().map(|row| Ball::horner(row, z)));
        let [mut f, mut f_z] = [at_z(&self.values), at_z(&self.slopes)];
        if *kind == Singularity::Pole {
            return Correction { z: &f[1] / &f_z[1], w: w.clone(), constant: &-&f[0] / &f_z[1] };
        }
        Ball::taylor_shift(&mut f, w, 3);
        Ball::taylor_shift(&mut f_z, w, 2);
        let f_ww = f[2].shift(1);
        let determinant = &(&f_z[0] * &f_ww) - &(&f[1] * &f_z[1]);
        Correction {
            z: &(&(&f[0] * &f_ww) - &(&f[1] * &f[1])) / &determinant,
            w: &(&(&f_z[0] * &f[1]) - &(&f_z[1] * &f[0])) / &determinant,
            constant: &-&f_z[0] / &f[2],
        }
    }
}

impl Guess {
    /// The starting guesses from a point of the curve, one for each kind of singularity that the
    /// curve can have.
    pub fn from_point(curve: &Curve, z: &Ball, w: &Ball) -> impl Iterator<Item = Self> {
        let zero = Ball::zero(z.bits());
        let guess = |kind, w: &Ball| Self { kind, z: z.mid(), w: w.mid(), constant: zero.clone() };
        let has_poles = curve.rows()[curve.degree()].degree() > 0;
        let branch_point = (curve.degree() > 1).then(|| guess(Singularity::BranchPoint, w));
        branch_point.into_iter().chain(has_poles.then(|| guess(Singularity::Pole, &zero)))
    }

    fn with_bits(&self, bits: u32) -> Self {
        Self { z: self.z.with_bits(bits).mid(), w: self.w.with_bits(bits).mid(), ..self.clone() }
    }

    /// Runs Newton's method until the guess is within about `tolerance` of a point in `range`.
    pub(super) fn converged(
        &self,
        curve: &Curve,
        range: &Ball,
        tolerance: Mag,
        bits: u32,
        budget: &Budget,
    ) -> Result<Outcome> {
        let most_bits = bits.saturating_mul(1 << MAX_DOUBLINGS).min(budget.max_bits());
        let mut guess = self.with_bits(bits.min(most_bits));
        let mut rows = Rows::new(curve, self.kind, guess.z.bits());
        let mut last = Mag::ZERO;
        for _ in 0..MAX_ITERATIONS {
            budget.check(WHAT)?;
            let Correction { z, w, constant } = rows.correction(&guess);
            let is_sharp = z.accuracy() >= LEAST_ACCURACY || z.is_zero();
            let is_done = z.upper() <= tolerance && z.upper() <= last.shift(-QUADRATIC_BITS);
            if is_sharp || is_done {
                guess =
                    Self { z: (&guess.z - &z).mid(), w: (&guess.w - &w).mid(), constant, ..guess };
            }
            if is_done || !range.contains(&guess.z) {
                return Ok(if is_done { Outcome::Simple(guess) } else { Outcome::Lost });
            }
            last = z.upper();
            if !is_sharp {
                if guess.z.bits() >= most_bits {
                    break;
                }
                guess = guess.with_bits((2 * guess.z.bits()).min(most_bits));
                rows = Rows::new(curve, self.kind, guess.z.bits());
            }
        }
        Ok(if last < range.rad().shift(-SETTLED_BITS) {
            Outcome::Multiple(guess)
        } else {
            Outcome::Lost
        })
    }

    /// Whether the sheet with this value over `z` seems to be singular at the point.
    pub fn fits(&self, z: &Ball, w: &Ball) -> bool {
        let x = z - &self.z;
        let found =
            if self.kind == Singularity::Pole { w * &x } else { &(w - &self.w).pow(2) / &x };
        found.farthest(&self.constant) < self.constant.upper() * Mag::new(FIT_SHARE)
    }

    /// How far the sheets are from `w` at this distance from the point. For a pole this applies to
    /// their reciprocals.
    pub fn spread_at(&self, distance: Mag) -> Mag {
        match self.kind {
            Singularity::Pole => distance / self.constant.upper(),
            _ => Mag::exp2((self.constant.upper() * distance).log2() / 2.0),
        }
    }
}
