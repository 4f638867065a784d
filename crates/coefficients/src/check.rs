//! The paper's tests of a radius, from the coefficients alone. They are evidence, never proof.

use mpcore::{Ball, Budget, Error, Mag, Result, Wide, refine_root};
use newton_polygon::{Basis, Exactness, Series, SeriesOptions};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use singularities::SingularSet;
use std::f64::consts::{LOG10_2, PI};

/// The bits by which the terms must have risen or fallen before that counts as a trend.
const CLEAR: f64 = 3.0;
/// The most samples kept for a picture.
const SAMPLES: usize = 400;

/// What a branch's coefficients say of a claimed radius.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// The outcome.
    pub verdict: Verdict,
    /// The number of terms used.
    pub terms: usize,
    /// The claimed radius; `None` for an infinite one.
    pub claimed: Option<Mag>,
    /// The partial sums between the claimed ring and the one before.
    pub inside: Option<Sums>,
    /// The partial sums between the claimed ring and the next.
    pub outside: Option<Sums>,
    /// The root test's estimate of the radius, corrected for a power of the index.
    pub root_test: Option<Mag>,
    /// The largest distance of the sum from the nearest root, at 100 seeded random points between
    /// 1% and 99% of the claimed radius.
    pub max_error: Option<Mag>,
    /// Samples of `(exponent of the local variable, log10 |coefficient|)`.
    pub sizes: Vec<(f64, f64)>,
}

/// The partial sums at one point, on the positive real axis of `t`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sums {
    /// The point's distance from the centre.
    pub distance: Mag,
    /// What they seem to do.
    pub behaviour: Behaviour,
    /// Samples of `(number of terms, log10 |partial sum|)`.
    pub samples: Vec<(usize, f64)>,
}

/// The trend of a sequence of partial sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Behaviour {
    /// The terms fall faster than a power.
    Converges,
    /// The terms rise faster than a power.
    Diverges,
    /// Neither is clear.
    Unclear,
}

/// The outcome of a [`Check`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The sums converge inside and diverge outside; or the series ends, as an infinite radius asks.
    Confirmed,
    /// With all the terms allowed, they diverge inside or converge outside. A singularity of very
    /// small weight can stay hidden for more terms than that.
    Contradicted,
    /// The terms allowed do not tell.
    Inconclusive,
}

/// Tests the claim that branch `index` converges out to ring number `ring`, or everywhere, with up
/// to `max_terms` terms. Of `set` it uses only the radii of the rings.
///
/// ```
/// use coefficients::{Verdict, check, continuation::*};
/// let (curve, centre, budget) = ("w^2 = (1-2*z)^2*(1-z)".parse()?, Centre::default(), Budget::default());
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
    let radius = |ring: usize| {
        set.rings().get(ring.wrapping_sub(1)).map(|ring| ring.distance.mid().upper().log2())
    };
    let missing = |ring| {
        Error::Invalid(format!("there is no ring {ring}: the curve has {}", set.rings().len()))
    };
    let claimed = ring.map(|ring| radius(ring).ok_or_else(|| missing(ring))).transpose()?;
    let (branch, max_terms) = (basis.branch(index)?, max_terms.max(16));
    let cycle = f64::from(branch.cycle);
    // A series may look finished, or not begun, for as long as the curve's degree allows.
    let head = (branch.head[branch.head.len() - 1].exponent - branch.head[0].exponent) as usize;
    let span = head + branch.cycle as usize * set.curve().z_degree();
    let mut terms = (8 * span).next_power_of_two().clamp(128, 1024).max(4 * head).min(max_terms);
    loop {
        let options = SeriesOptions::new(terms).with_digits(20).with_exactness(Exactness::Never);
        let series = basis.series(&[index], &options, budget)?.swap_remove(0);
        let sizes: Vec<f64> = series.coefficients.iter().map(|c| c.lower().log2()).collect();
        let Some((ring, at)) = ring.zip(claimed) else {
            let verdict = match sizes[terms / 2..].iter().all(|size| !size.is_finite()) {
                _ if series.terminates => Verdict::Confirmed,
                _ if terms < 4 * span && terms < max_terms => {
                    terms = (2 * terms).min(max_terms);
                    continue;
                }
                _ if terms < 4 * span => Verdict::Inconclusive,
                true => Verdict::Confirmed,
                false => Verdict::Contradicted,
            };
            return Ok(summary(verdict, &series, &sizes));
        };
        let inner = radius(ring - 1).map_or(at - 1.0, |before| ((before + at) / 2.0).max(at - 1.0));
        let outer = radius(ring + 1).map_or(at + 1.0, |after| ((after + at) / 2.0).min(at + 1.0));
        let (inside, outside) =
            (behaviour(&sizes, inner / cycle), behaviour(&sizes, outer / cycle));
        let wrong = inside == Behaviour::Diverges || outside == Behaviour::Converges;
        let verdict = match (inside, outside) {
            (Behaviour::Converges, Behaviour::Diverges) => Verdict::Confirmed,
            _ if terms < max_terms => {
                terms = (2 * terms).min(max_terms);
                continue;
            }
            _ if wrong && terms >= 128 => Verdict::Contradicted,
            _ => Verdict::Inconclusive,
        };
        let sums = |distance: f64, behaviour| Sums {
            distance: Mag::exp2(distance),
            behaviour,
            samples: partial_sums(&series, distance / cycle),
        };
        let (inside, outside) = (Some(sums(inner, inside)), Some(sums(outer, outside)));
        let (claimed, max_error) =
            (Some(Mag::exp2(at)), Some(max_error(basis, &series, at, budget)?));
        return Ok(Check {
            claimed,
            inside,
            outside,
            max_error,
            ..summary(verdict, &series, &sizes)
        });
    }
}

fn summary(verdict: Verdict, series: &Series, sizes: &[f64]) -> Check {
    let (terms, block) = (sizes.len(), sizes.len().div_ceil(SAMPLES));
    let root_test = root_test(sizes).map(|slope| Mag::exp2(slope * f64::from(series.cycle)));
    let present = |start: usize| (start..terms.min(start + block)).find(|&k| sizes[k].is_finite());
    let sizes = (0..terms)
        .step_by(block)
        .filter_map(present)
        .map(|k| (series.exponent(k).to_f64(), sizes[k] * LOG10_2))
        .collect();
    Check {
        verdict,
        terms,
        claimed: None,
        inside: None,
        outside: None,
        root_test,
        max_error: None,
        sizes,
    }
}

/// By how many bits the largest term at `|t| = 2^slope` rises from the second quarter of the
/// series to the last, and by how many more than it does in the first half of the series. A power
/// of the index adds to the first figure only.
fn rise(sizes: &[f64], slope: f64) -> (f64, f64) {
    let peak = |from: usize, to: usize| {
        (from..to).map(|k| sizes[k] + slope * k as f64).fold(f64::NEG_INFINITY, f64::max)
    };
    let over = |n: usize| peak(3 * n / 4, n) - peak(n / 4, n / 2);
    (over(sizes.len()), over(sizes.len()) - over(sizes.len() / 2))
}

fn behaviour(sizes: &[f64], slope: f64) -> Behaviour {
    match rise(sizes, slope) {
        _ if sizes[sizes.len() / 8..].iter().all(|size| !size.is_finite()) => Behaviour::Converges,
        (whole, beyond_power) if !(whole + beyond_power).is_finite() => Behaviour::Unclear,
        (whole, beyond_power) if whole > CLEAR && beyond_power > CLEAR / 2.0 => Behaviour::Diverges,
        (whole, beyond_power) if whole < -CLEAR && beyond_power < -CLEAR / 2.0 => {
            Behaviour::Converges
        }
        _ => Behaviour::Unclear,
    }
}

/// `log2` of the `|t|` at which the terms neither rise nor fall faster than a power.
fn root_test(sizes: &[f64]) -> Option<f64> {
    let last = sizes.iter().rposition(|size| size.is_finite())?;
    let correct = |slope: f64, _| slope - rise(sizes, slope).1 * 4.0 / sizes.len() as f64;
    Some((0..4).fold(-sizes[last] / last as f64, correct)).filter(|slope| slope.is_finite())
}

fn partial_sums(series: &Series, slope: f64) -> Vec<(usize, f64)> {
    let (t, block) =
        (Wide::polar(Mag::exp2(slope), 0.0).to_ball(), series.coefficients.len().div_ceil(SAMPLES));
    let (mut sum, mut power, mut samples) =
        (Ball::zero(128), t.pow(series.first_power), Vec::new());
    for (k, c) in series.coefficients.iter().enumerate() {
        sum.add_product(c, &power);
        power = &power * &t;
        samples.extend(
            (k % block == 0 && !sum.may_be_zero()).then(|| (k + 1, sum.upper().log2() * LOG10_2)),
        );
    }
    samples
}

fn max_error(basis: &Basis, series: &Series, radius: f64, budget: &Budget) -> Result<Mag> {
    let (mut rng, plane) = (fastrand::Rng::with_seed(0), basis.centre().plane(basis.curve()));
    let mut draw = || {
        Wide::polar(
            Mag::exp2(radius) * Mag::new(0.01 + 0.98 * rng.f64()),
            PI * (2.0 * rng.f64() - 1.0),
        )
    };
    let points: Vec<Wide> = (0..100).map(|_| draw()).collect();
    let bits = 192 + basis.bits() + basis.curve().bits();
    let centre = basis.centre().approximate(bits, budget)?.to_gaussian();
    let error = |offset: &Wide| {
        let z = &basis.centre().exact().unwrap_or_else(|| centre.clone())
            + &offset.to_ball().to_gaussian();
        let sum =
            series.partial_sum(&basis.centre().offset(&z, 128, budget)?.root(series.cycle)).mid();
        let nearest = plane.fibre(&z, budget)?.into_iter().min_by_key(|root| (root - &sum).upper());
        Ok(nearest.map_or(Mag::ZERO, |root| {
            (&refine_root(&plane.at(&Ball::exact(&z, bits)), &root) - &sum).upper()
        }))
    };
    Ok(points
        .par_iter()
        .map(error)
        .collect::<Result<Vec<Mag>>>()?
        .into_iter()
        .max()
        .unwrap_or(Mag::ZERO))
}
