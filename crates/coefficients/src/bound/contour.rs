//! A bound on the error of an asymptotic expansion, by Cauchy's integral formula. This module is
//! part of the proof.
//!
//! The contour is a circle just outside the circle of convergence, with a loop around a radial slit
//! from each singularity. The notation is that of the proof in `docs/proofs.md`.

use super::sheets::SheetBound;
use super::{BITS, ball};
use crate::asymptotics::Power;
use crate::transfer::{power, singular_terms};
use crate::tuning;
use continuation::Dominant;
use mpcore::rug::{Float, Integer, Rational};
use mpcore::{Ball, Budget, Error, Mag, Result};
use singularities::SingularSet;

/// The fraction of each radius that is used. The proof needs it to be below 1 for `r` and `eta`,
/// and for `delta` it determines the 4 of [`TAIL_FACTOR`].
const FRACTION: f64 = 0.75;

/// The largest `r`. The proof needs `|1 - e^u| >= r / 2` on the circle `|u| = r / (1 + r)`, which
/// holds up to this value.
const MAX_R: f64 = 0.5;

/// The weight of the two sides of a slit. The proof needs it to exceed `1 / pi`.
const SLIT_WEIGHT: f64 = 0.32;

/// The proof needs `1 / (1 - q^(1/k)) <= TAIL_FACTOR * k` for every `q` up to [`FRACTION`].
const TAIL_FACTOR: f64 = 4.0;

/// For a larger `x`, the proof bounds `e^-x` by `e^-MAX_DECAY`, which is within the range of a
/// ball.
const MAX_DECAY: f64 = 1e7;

/// Bounds on `|a(n) - expansion| / |growth|^n`.
#[derive(Clone, Debug)]
pub(super) struct Contour {
    /// The terms with `beta < gamma` that the expansion omits.
    pub omitted: Vec<Power>,
    /// The exponent and a bound on the coefficient of each term with `beta < gamma` that has a
    /// branch cut.
    cut: Vec<(Rational, Mag)>,
    /// The terms with `beta >= gamma` contribute at most `tail / n^(gamma + 1)`.
    tail: Mag,
    gamma: u32,
    /// The length of the slits, in `x`.
    delta: Mag,
    /// A bound on the function on the outer circle.
    outer: Mag,
}

/// The data from which a contour is constructed.
pub(super) struct ContourData<'a> {
    pub set: &'a SingularSet,
    /// Every singularity of the branch on its circle of convergence, with its series up to `gamma`.
    pub dominant: &'a [Dominant],
    pub cycle: u32,
    pub gamma: u32,
    pub error_exponent: &'a Rational,
    pub budget: &'a Budget,
}

/// A lower bound on `x / (1 + x)`, and so on `log(1 + x)`.
fn below_logarithm(x: Mag) -> Mag {
    (&ball(x) / &(&ball(x) + &Ball::real(1, BITS))).lower()
}

fn factorial(n: &Integer) -> Mag {
    Ball::real(Integer::from(Integer::factorial(n.to_u32_wrapping())), BITS).upper()
}

impl ContourData<'_> {
    pub fn contour(&self) -> Result<Contour> {
        let Self { set, dominant, cycle, gamma, budget, .. } = *self;
        let radius = set.offset(dominant[0].point, BITS, budget)?.abs();
        let r: Vec<Mag> = dominant.iter().map(|at| self.r(at, &radius)).collect::<Result<_>>()?;
        let sigma = |r: Mag| (&ball(below_logarithm(r)) / &Ball::real(cycle, BITS)).lower();
        let eta = self.gap()?.min(Mag::ONE).mul_down(Mag::new(FRACTION));
        let slits = r.iter().map(|&r| sigma(r).mul_down(Mag::new(FRACTION)));
        let delta = slits.fold(sigma(eta), Mag::min);

        let (outer, inner) = self.bounds_on_circles(delta, &r)?;
        let (omitted, cut, tail) = (Vec::new(), Vec::new(), Mag::ZERO);
        let mut contour = Contour { omitted, cut, tail, gamma, delta, outer };
        for ((at, &r), inner) in dominant.iter().zip(&r).zip(inner) {
            let terms = singular_terms(at, cycle, &gamma.into(), BITS, budget)?;
            let powers = terms.iter().map(Power::of_term);
            contour.omitted.extend(powers.filter(|power| power.exponent <= *self.error_exponent));
            let with_cut = terms.into_iter().filter(|(beta, _)| !beta.is_integer());
            contour.cut.extend(with_cut.map(|(beta, a)| (beta, a.upper())));
            contour.tail = contour.tail + self.tail(at, sigma(r), inner);
        }
        Ok(contour)
    }

    /// The radius, in the variable `1 - z/s`, of a disc that lies well inside the disc of
    /// convergence of the series at the singularity `s`.
    fn r(&self, at: &Dominant, radius: &Ball) -> Result<Mag> {
        let separation = ball(self.set.get(at.point)?.0.room);
        Ok((&separation / radius).lower().mul_down(Mag::new(FRACTION)).min(Mag::new(MAX_R)))
    }

    /// A lower bound on `d / R - 1`, where `R` is the radius of convergence and `d` is the distance
    /// of any point of a later ring.
    fn gap(&self) -> Result<Mag> {
        let Self { set, budget, .. } = *self;
        let own = self.dominant[0].point;
        let ring = set.get(own)?.0.ring;
        let Some(next) = set.rings().get(ring) else { return Ok(Mag::INFINITY) };
        budget.climb(BITS, "the gap to the next ring", |bits| {
            let radius = set.offset(own, bits, budget)?.abs();
            let mut least = Mag::INFINITY;
            for index in next.points.clone() {
                let gap =
                    &(&set.offset(index, bits, budget)?.abs() / &radius) - &Ball::real(1, bits);
                if gap.accuracy() < tuning::RING_GAP_ACCURACY {
                    return Ok(None);
                } else if *gap.re() <= 0 {
                    return Err(Error::Inconsistent("the rings are not in order".into()));
                }
                least = least.min(gap.lower());
            }
            Ok(Some(least))
        })
    }

    /// Upper bounds on all sheets over the outer circle, and over the circle of radius `r` around
    /// each singularity.
    fn bounds_on_circles(&self, delta: Mag, r: &[Mag]) -> Result<(Mag, Vec<Mag>)> {
        let Self { set, budget, .. } = *self;
        let plane = set.centre().plane(set.curve());
        let first_bits = BITS + delta.exponent().unsigned_abs() as u32;
        budget.climb(first_bits, "a bound on the sheets", |bits| {
            let sheets = SheetBound::new(&plane, bits, budget)?;
            let radius = set.offset(self.dominant[0].point, bits, budget)?.abs();
            // The product of a borrowed float is rounded only once, to this precision, at which it
            // is exact.
            let exponent = Float::with_val(BITS + u32::BITS, &delta.to_float() * self.cycle);
            let factor = Ball::around(Float::with_val(bits, exponent.exp_ref()));
            let outer =
                sheets.on_circle(&set.centre().approximate(bits, budget)?, &(&radius * &factor));
            let around = |(at, &r): (&Dominant, &Mag)| {
                budget.check("a bound on the sheets")?;
                Ok(sheets.on_circle(&set.refine(at.point, bits, budget)?, &(&radius * &ball(r))))
            };
            let inner: Vec<Mag> = self.dominant.iter().zip(r).map(around).collect::<Result<_>>()?;
            let are_finite = inner.iter().chain([&outer]).all(|bound| bound.is_finite());
            Ok(are_finite.then_some((outer, inner)))
        })
    }

    /// The contribution of one singularity to [`Contour::tail`], given that `inner` bounds all
    /// sheets on the circle around it.
    fn tail(&self, at: &Dominant, sigma: Mag, inner: Mag) -> Mag {
        let k = at.series.cycle;
        if k == 1 {
            return Mag::ZERO;
        }
        let pole_order = at.series.first_power.min(0).unsigned_abs().div_ceil(k.into());
        let coefficients =
            inner.shift(pole_order as i64) * ball(sigma).pow(-i64::from(self.gamma)).upper();
        let sum = Mag::new(TAIL_FACTOR * f64::from(k));
        Mag::new(SLIT_WEIGHT) * sum * coefficients * factorial(&self.gamma.into())
    }
}

impl Contour {
    /// An `n` from which the bound, divided by the error's power of `n`, is non-increasing. This
    /// refers to the bound without the cut-off at [`MAX_DECAY`], which never exceeds
    /// [`at`](Self::at).
    pub fn monotonic_from(&self) -> Integer {
        let least = (&Ball::real(self.gamma + 1, BITS) / &ball(self.delta)).upper();
        least.to_float().ceil().to_integer().unwrap_or_default()
    }

    /// The bound at a positive `n`.
    pub fn at(&self, n: &Integer) -> Mag {
        let is_monotonic = *n >= self.monotonic_from();
        let n = Ball::real(n, BITS);
        let delta = ball(self.delta);
        let rate = (&n * &delta).lower().min(Mag::new(MAX_DECAY));
        let decay = Ball::around(Float::with_val(BITS, -rate.to_float()).exp()).upper();
        // A bound on the integral of x^beta e^(-n x) from the end of a slit to infinity.
        let past_slit = |beta: &Rational| match beta {
            _ if is_monotonic => power(&delta, &(beta.clone() + 1u32)).upper() * decay,
            _ if *beta < 0 => (&power(&delta, beta) / &n).upper() * decay,
            _ => {
                factorial(beta.clone().ceil().numer()) * power(&n, &(-beta.clone() - 1u32)).upper()
            }
        };
        let size = |term: &Power| term.coefficient.upper() * power(&n, &term.exponent).upper();
        let omitted: Mag = self.omitted.iter().map(size).sum();
        let cut: Mag = self.cut.iter().map(|(beta, size)| *size * past_slit(beta)).sum();
        let tail = self.tail * n.pow(-i64::from(self.gamma) - 1).upper();
        omitted + tail + Mag::new(SLIT_WEIGHT) * cut + self.outer * decay
    }
}
