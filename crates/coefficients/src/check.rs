//! The paper's tests of a radius of convergence, from the coefficients alone. They give evidence,
//! and never a proof.

use crate::trend::{Behaviour, LogModuli};
use crate::truncation::partial_sums;
use crate::tuning;
use mpcore::{Ball, Budget, Error, Mag, Result, Wide, refine_root};
use newton_polygon::{Basis, Series};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use singularities::SingularSet;
use std::f64::consts::{LOG10_2, PI};

/// The number of random points at which a partial sum is compared with the roots of the curve.
const RANDOM_POINTS: usize = 100;

/// The least distance of a random point from the centre, as a fraction of the radius.
const MIN_FRACTION: f64 = 0.01;

/// The width of the range of those fractions.
const FRACTION_RANGE: f64 = 0.98;

/// The evidence that a branch's coefficients give for or against a claimed radius.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// The outcome.
    pub verdict: Verdict,
    /// The number of terms used.
    pub terms: usize,
    /// The claimed radius; `None` for an infinite one.
    pub claimed: Option<Mag>,
    /// The partial sums at a point between the claimed ring and the previous one.
    pub inside: Option<Sums>,
    /// The partial sums at a point between the claimed ring and the next one.
    pub outside: Option<Sums>,
    /// The root test's estimate of the radius, corrected for a power of the index.
    pub root_test: Option<Mag>,
    /// The largest distance of the sum from the nearest root, at 100 seeded random points between
    /// 1% and 99% of the claimed radius.
    pub max_error: Option<Mag>,
    /// The logarithms of the moduli of some coefficients, as pairs
    /// `(exponent of the local variable, log10 |coefficient|)`.
    #[doc(alias = "log moduli")]
    pub sizes: Vec<(f64, f64)>,
}

/// The partial sums at one point, on the positive real axis of `t`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sums {
    /// The point's distance from the centre.
    pub distance: Mag,
    /// Whether the partial sums appear to converge.
    pub behaviour: Behaviour,
    /// Samples of `(number of terms, log10 |partial sum|)`.
    pub samples: Vec<(usize, f64)>,
}

/// The outcome of a [`Check`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The partial sums converge inside the radius and diverge outside it, or the radius is
    /// infinite and the series terminates.
    Confirmed,
    /// With all the terms allowed, the partial sums diverge inside the radius or converge outside
    /// it. A singularity with a very small coefficient can remain undetected for more terms than
    /// that.
    Contradicted,
    /// The terms allowed are too few to decide.
    Inconclusive,
}

/// Tests the claim that branch `index` converges out to ring number `ring`, or everywhere if that
/// is `None`, with up to `max_terms` terms. It uses only the radii of the rings in `set`.
///
/// ```
/// use coefficients::{Verdict, check, continuation::*};
/// let curve = "w^2 = (1-2*z)^2*(1-z)".parse()?;
/// let centre = Centre::default();
/// let budget = Budget::default();
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// assert_eq!(check(&set, &basis, 0, Some(2), 256, &budget)?.verdict, Verdict::Confirmed);
/// assert_eq!(check(&set, &basis, 0, Some(1), 256, &budget)?.verdict, Verdict::Contradicted);
/// # Ok::<(), Error>(())
/// ```
pub fn check(
    set: &SingularSet,
    basis: &Basis,
    index: usize,
    ring: Option<usize>,
    max_terms: usize,
    budget: &Budget,
) -> Result<Check> {
    let claim = ring.map(|ring| Claim::new(set, ring)).transpose()?;
    let branch = basis.branch(index)?;
    let max_terms = max_terms.max(tuning::MIN_CHECK_TERMS);
    // The curve's degree bounds the length of a run of zero terms, during which a series appears to
    // have terminated.
    let head = (branch.head[branch.head.len() - 1].exponent - branch.head[0].exponent) as usize;
    let longest_gap = head + branch.cycle as usize * set.curve().z_degree();
    let mut terms = (2 * tuning::GAP_FACTOR * longest_gap)
        .next_power_of_two()
        .clamp(tuning::CONCLUSIVE_TERMS, tuning::MAX_FIRST_CHECK_TERMS)
        .max(tuning::GAP_FACTOR * head)
        .min(max_terms);
    loop {
        let series = basis.enclosures(index, terms, tuning::CHECK_DIGITS, budget)?;
        let moduli = LogModuli::of(&series.coefficients);
        let trial = Trial { basis, series, moduli, terms, is_last: terms >= max_terms };
        let outcome = match &claim {
            Some(claim) => trial.of_finite_radius(claim, budget)?,
            None => trial.of_infinite_radius(longest_gap),
        };
        if let Some(check) = outcome {
            return Ok(check);
        }
        terms = (2 * terms).min(max_terms);
    }
}

/// A finite radius and the distances at which it is tested, all as logarithms to base 2.
struct Claim {
    radius: f64,
    /// Halfway to the previous ring, but at least half the radius.
    inner: f64,
    /// Halfway to the next ring, but at most twice the radius.
    outer: f64,
}

impl Claim {
    fn new(set: &SingularSet, ring: usize) -> Result<Self> {
        let radius_of = |ring: usize| {
            set.rings().get(ring.wrapping_sub(1)).map(|ring| ring.distance.mid().upper().log2())
        };
        let radius = radius_of(ring).ok_or_else(|| {
            Error::Invalid(format!("there is no ring {ring}: the curve has {}", set.rings().len()))
        })?;
        let halfway_to = |ring: usize| radius_of(ring).map(|other| (other + radius) / 2.0);
        let inner = halfway_to(ring - 1).map_or(radius - 1.0, |x| x.max(radius - 1.0));
        let outer = halfway_to(ring + 1).map_or(radius + 1.0, |x| x.min(radius + 1.0));
        Ok(Self { radius, inner, outer })
    }
}

/// A test with one number of terms.
struct Trial<'a> {
    basis: &'a Basis,
    series: Series,
    moduli: LogModuli,
    terms: usize,
    /// Whether no more terms are allowed.
    is_last: bool,
}

impl Trial<'_> {
    /// Tests that the series terminates. Returns `None` if more terms are needed.
    fn of_infinite_radius(&self, longest_gap: usize) -> Option<Check> {
        let verdict = if self.series.terminates {
            Verdict::Confirmed
        } else if self.terms < tuning::GAP_FACTOR * longest_gap {
            self.is_last.then_some(Verdict::Inconclusive)?
        } else if self.moduli.vanish_from(self.terms / 2) {
            Verdict::Confirmed
        } else {
            Verdict::Contradicted
        };
        Some(self.summary(verdict))
    }

    /// Tests that the partial sums converge inside the radius and diverge outside it. Returns
    /// `None` if more terms are needed.
    fn of_finite_radius(&self, claim: &Claim, budget: &Budget) -> Result<Option<Check>> {
        let cycle = f64::from(self.series.cycle);
        let inside = self.moduli.behaviour(claim.inner / cycle);
        let outside = self.moduli.behaviour(claim.outer / cycle);
        let is_wrong = inside == Behaviour::Diverges || outside == Behaviour::Converges;
        let verdict = match (inside, outside) {
            (Behaviour::Converges, Behaviour::Diverges) => Verdict::Confirmed,
            _ if !self.is_last => return Ok(None),
            _ if is_wrong && self.terms >= tuning::CONCLUSIVE_TERMS => Verdict::Contradicted,
            _ => Verdict::Inconclusive,
        };
        let sums = |distance: f64, behaviour| Sums {
            distance: Mag::exp2(distance),
            behaviour,
            samples: sampled_sums(&self.series, distance / cycle),
        };
        Ok(Some(Check {
            claimed: Some(Mag::exp2(claim.radius)),
            inside: Some(sums(claim.inner, inside)),
            outside: Some(sums(claim.outer, outside)),
            max_error: Some(max_error(self.basis, &self.series, claim.radius, budget)?),
            ..self.summary(verdict)
        }))
    }

    /// The verdict, together with the results that do not depend on the claim.
    fn summary(&self, verdict: Verdict) -> Check {
        let cycle = f64::from(self.series.cycle);
        let sample = |(k, log): (usize, f64)| (self.series.exponent(k).to_f64(), log * LOG10_2);
        Check {
            verdict,
            terms: self.series.coefficients.len(),
            claimed: None,
            inside: None,
            outside: None,
            root_test: self.moduli.root_test().map(|log_t| Mag::exp2(log_t * cycle)),
            max_error: None,
            sizes: self.moduli.samples(tuning::PLOT_SAMPLES).map(sample).collect(),
        }
    }
}

/// Samples of the partial sums at `t = 2^log_t`.
fn sampled_sums(series: &Series, log_t: f64) -> Vec<(usize, f64)> {
    let t = Wide::polar(Mag::exp2(log_t), 0.0).to_ball();
    let block = series.coefficients.len().div_ceil(tuning::PLOT_SAMPLES);
    let sample = |(k, sum): (usize, Ball)| {
        (!sum.may_be_zero()).then(|| (k + 1, sum.upper().log2() * LOG10_2))
    };
    let sums = partial_sums(series, &t, Ball::zero(tuning::PARTIAL_SUM_BITS));
    sums.enumerate().step_by(block).filter_map(sample).collect()
}

/// The largest distance of the sum from the nearest root, at random points within `2^radius`.
fn max_error(basis: &Basis, series: &Series, radius: f64, budget: &Budget) -> Result<Mag> {
    let mut rng = fastrand::Rng::with_seed(0);
    let plane = basis.centre().plane(basis.curve());
    let draw = |_| {
        let modulus = Mag::exp2(radius) * Mag::new(MIN_FRACTION + FRACTION_RANGE * rng.f64());
        Wide::polar(modulus, PI * (2.0 * rng.f64() - 1.0))
    };
    let points: Vec<Wide> = (0..RANDOM_POINTS).map(draw).collect();
    let bits = tuning::FIBRE_GUARD_BITS + basis.bits() + basis.curve().bits();
    let rounded = basis.centre().approximate(bits, budget)?.to_gaussian();
    let centre = basis.centre().exact().unwrap_or(rounded);
    let error = |offset: &Wide| {
        let z = &centre + &offset.to_ball().to_gaussian();
        let t = basis.centre().offset(&z, tuning::PARTIAL_SUM_BITS, budget)?.root(series.cycle);
        let sum = series.partial_sum(&t).mid();
        let nearest = plane.fibre(&z, budget)?.into_iter().min_by_key(|root| (root - &sum).upper());
        Ok(nearest.map_or(Mag::ZERO, |root| {
            (&refine_root(&plane.at(&Ball::exact(&z, bits)), &root) - &sum).upper()
        }))
    };
    points.par_iter().map(error).try_reduce(|| Mag::ZERO, |a, b| Ok(a.max(b)))
}
