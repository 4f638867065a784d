//! A proved bound on the error of an asymptotic expansion.
//!
//! For large `n` the bound comes from Cauchy's integral formula (see `contour`). For smaller `n`
//! the coefficients themselves are enclosed, as far as that is inexpensive.

mod contour;
mod sheets;

pub(crate) use sheets::SheetBound;

use crate::asymptotics::{Asymptotics, Power, check_order, is_proved, transfer};
use crate::transfer::{first_singular_exponent, power};
use crate::tuning;
use continuation::{BranchRadius, Dominant, dominant_expansions};
use contour::{Contour, ContourData};
use mpcore::rug::{Integer, Rational};
use mpcore::{Ball, Budget, Error, Mag, Result, bits_for};
use newton_polygon::{Basis, Series};
use singularities::SingularSet;

const WHAT: &str = "the error of an asymptotic expansion";

/// The precision of bounds. The proof needs it to represent a [`Mag`] exactly.
const BITS: u32 = 64;

/// The search for the start of a bound gives up at numbers of this many bits.
const MAX_START_BITS: u32 = 1 << 14;

/// Converts `x` exactly to a ball of radius zero.
pub(crate) fn ball(x: Mag) -> Ball {
    Ball::from(x).with_bits(BITS)
}

/// A proved error bound: for every `n >= start`, the error of an expansion is at most
/// `constant * |growth|^n * n^error_exponent`. If the series terminates, the constant is zero.
#[derive(Clone, Debug)]
pub struct ErrorBound {
    start: Integer,
    constant: Mag,
    expansion: Asymptotics,
    /// `None` if the series terminates.
    contour: Option<Contour>,
    /// From this `n` on, the contour integral alone proves the bound.
    contour_start: Integer,
    index: usize,
    order: u32,
}

/// A bound on the error of [`asymptotics`](crate::asymptotics()) to this order, on any sheet of the
/// branch. Returns `None` if that expansion is not proved, or if the points of the limiting ring
/// are not proved to be equidistant.
///
/// ```
/// use coefficients::{asymptotics, continuation::*, error_bound};
/// let (curve, centre, budget) = ("z*w^2 - w + 1".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let catalan = &Certified::default().sweep(&set, &basis, &budget)?.branches[0];
/// let estimate = asymptotics(&set, &basis, catalan, 3, 15, &budget)?.estimate(10)?;
/// let bound = error_bound(&set, &basis, catalan, 3, &budget)?.unwrap();
/// let enclosure = estimate.widen(bound.at(10, &basis, &budget)?);
/// assert!(enclosure.contains(&mpcore::Ball::integer(16796, 64)) && enclosure.rad().to_f64() < 50.0);
/// # Ok::<(), Error>(())
/// ```
pub fn error_bound(
    set: &SingularSet,
    basis: &Basis,
    branch: &BranchRadius,
    order: u32,
    budget: &Budget,
) -> Result<Option<ErrorBound>> {
    check_order(order)?;
    let problem = Problem { set, basis, branch, order, budget };
    let [first, second] = tuning::OMITTED_ORDERS;
    let Some(mut bound) = problem.bound_by_contour(first)? else { return Ok(None) };
    if bound.start > tuning::LATE_START
        && let Some(other) = problem.bound_by_contour(second)?
        && other.start < bound.start
    {
        bound = other;
    }
    bound.lower_start(basis, budget)?;
    Ok(Some(bound))
}

/// The arguments of [`error_bound`].
struct Problem<'a> {
    set: &'a SingularSet,
    basis: &'a Basis,
    branch: &'a BranchRadius,
    order: u32,
    budget: &'a Budget,
}

fn digits(order: u32) -> u32 {
    tuning::COMPARISON_DIGITS + tuning::COMPARISON_DIGITS_PER_ORDER * order
}

/// A bound on the sum of the moduli of the coefficients, down to the highest power that has one
/// proved non-zero.
fn leading_size<'a>(powers: impl Iterator<Item = &'a Power> + Clone) -> Option<Mag> {
    let present = powers.clone().filter(|power| !power.coefficient.may_be_zero());
    let top = present.map(|power| &power.exponent).max()?;
    Some(powers.filter(|power| power.exponent >= *top).map(|power| power.coefficient.upper()).sum())
}

impl Problem<'_> {
    /// The expansions at the singularities, and an integer exponent `gamma >= 0` that they all
    /// reach. It lies `omitted` orders beyond the asymptotic expansion.
    fn expansions(&self, omitted: u32) -> Result<(Vec<Dominant>, u32)> {
        let Self { set, basis, branch, order, budget } = *self;
        let mut orders = order + omitted + 1;
        loop {
            let dominant = dominant_expansions(set, basis, branch, orders, digits(order), budget)?;
            let least = dominant.iter().map(first_singular_exponent).min().unwrap_or_default();
            let gamma = (least + order + omitted).ceil().numer().to_u32().unwrap_or(0);
            if dominant.iter().all(|at| at.series.exponent(at.series.coefficients.len()) >= gamma) {
                return Ok((dominant, gamma));
            }
            orders *= 2;
        }
    }

    /// The bound that the contour integral proves, with `omitted` orders bounded term by term.
    fn bound_by_contour(&self, omitted: u32) -> Result<Option<ErrorBound>> {
        let Self { set, basis, branch, order, budget } = *self;
        let index = branch.label.index;
        let cycle = basis.branch(index)?.cycle;
        let (dominant, gamma) = self.expansions(omitted)?;
        let ring = dominant.first().map(|at| set.get(at.point)).transpose()?.map(|own| own.0.ring);
        let is_tie_open = ring.is_some_and(|ring| set.rings()[ring - 1].agree_to_digits.is_some());
        if !is_proved(set, branch, &dominant) || is_tie_open {
            return Ok(None);
        }
        let expansion = transfer(&dominant, cycle, order, bits_for(digits(order)), budget)?;
        let (start, constant, contour) = if let Some(error_exponent) = &expansion.error_exponent {
            let data =
                ContourData { set, dominant: &dominant, cycle, gamma, error_exponent, budget };
            let contour = data.contour()?;
            let shown = expansion.parts.iter().flat_map(|part| &part.powers);
            let size = leading_size(contour.omitted.iter()).or_else(|| leading_size(shown));
            let constant = size.unwrap_or(Mag::ONE) * Mag::new(tuning::ERROR_CONSTANT_FACTOR);
            (least_start(&contour, constant, error_exponent, budget)?, constant, Some(contour))
        } else {
            (power_past_last_term(basis, cycle).into(), Mag::ZERO, None)
        };
        let contour_start = Integer::clone(&start);
        Ok(Some(ErrorBound { start, constant, expansion, contour, contour_start, index, order }))
    }
}

/// A power of `t` from which on a terminating series with this ramification index has no terms.
/// No root of the curve grows faster than the local variable to the curve's degree in `z`.
pub(crate) fn power_past_last_term(basis: &Basis, cycle: u32) -> i64 {
    basis.curve().z_degree() as i64 * i64::from(cycle) + 1
}

impl ErrorBound {
    /// The least `n` for which the bound is claimed. It is positive.
    pub fn start(&self) -> &Integer {
        &self.start
    }

    /// The constant factor of the bound.
    pub fn constant(&self) -> Mag {
        self.constant
    }

    /// A bound on the error at any positive `n`. `basis` must be the one from which this bound was
    /// made. For `n` below the start, the bound may exceed the coefficient itself.
    pub fn at(&self, n: u64, basis: &Basis, budget: &Budget) -> Result<Mag> {
        self.expansion.estimate(n)?;
        let is_cheap = self.is_affordable(n, basis, tuning::MAX_ESTIMATE_WORK);
        match &self.contour {
            None if self.start <= n => Ok(Mag::ZERO),
            Some(contour) if self.contour_start <= n || !is_cheap => {
                Ok(contour.at(&n.into()) * self.growth(n).upper())
            }
            _ => self.error(n, &self.series(n, basis, budget)?),
        }
    }

    fn is_affordable(&self, n: u64, basis: &Basis, most: u64) -> bool {
        n.saturating_mul(basis.curve().degree() as u64 * u64::from(self.order)) <= most
    }

    /// An enclosure of `|growth|^n`, for an `n` at which the expansion can be evaluated.
    fn growth(&self, n: u64) -> Ball {
        let first = self.expansion.parts.first();
        first.map_or(Ball::real(1, BITS), |part| part.growth.abs().pow(n as i64))
    }

    /// The coefficients up to `a(n)`.
    fn series(&self, n: u64, basis: &Basis, budget: &Budget) -> Result<Series> {
        let terms = (n as i64 + 1 - basis.branch(self.index)?.first_power()).max(1) as usize;
        basis.enclosures(self.index, terms, digits(self.order), budget)
    }

    /// An upper bound on the error at `n`, computed from the coefficient itself.
    fn error(&self, n: u64, series: &Series) -> Result<Mag> {
        let estimate = self.expansion.estimate(n)?;
        let Ok(place) = usize::try_from(n as i64 - series.first_power) else {
            return Ok(estimate.upper());
        };
        let missing = || Error::Inconsistent("a series is shorter than was requested".into());
        Ok((series.coefficients.get(place).ok_or_else(missing)? - &estimate).upper())
    }

    /// Lowers the start for as long as the computed coefficients satisfy the bound.
    fn lower_start(&mut self, basis: &Basis, budget: &Budget) -> Result<()> {
        let is_cheap = |&start: &u64| self.is_affordable(start, basis, tuning::MAX_START_WORK);
        let Some(start) = self.start.to_u64().filter(is_cheap) else { return Ok(()) };
        let series = self.series(start, basis, budget)?;
        let exponent = self.expansion.error_exponent.clone().unwrap_or_default();
        for n in (1..start).rev() {
            budget.check(WHAT)?;
            let scale = &self.growth(n) * &power(&Ball::real(n, BITS), &exponent);
            if self.error(n, &series)? > self.constant.mul_down(scale.lower()) {
                break;
            }
            self.start = n.into();
        }
        Ok(())
    }
}

/// A small `n` from which the contour integral proves the bound with this constant.
fn least_start(
    contour: &Contour,
    constant: Mag,
    exponent: &Rational,
    budget: &Budget,
) -> Result<Integer> {
    let holds = |n: &Integer| {
        contour.at(n) <= constant.mul_down(power(&Ball::real(n, BITS), exponent).lower())
    };
    let mut low = contour.monotonic_from();
    let mut high = low.clone();
    while !holds(&high) {
        budget.check(WHAT)?;
        if high.significant_bits() > MAX_START_BITS {
            return Err(Error::Limit(format!(
                "the start of the error bound is past the limit of 2^{MAX_START_BITS}"
            )));
        }
        low.clone_from(&high);
        high *= 2;
    }
    for _ in 0..tuning::START_BISECTIONS {
        let middle = Integer::from(&low + &high) / 2;
        if holds(&middle) { high = middle } else { low = middle }
    }
    Ok(high)
}

#[cfg(test)]
mod tests {
    use super::*;
    use continuation::{Centre, Certified, Sweeper};

    /// Tests the bound of the contour itself, which `at` and the start would replace by the
    /// computed coefficients.
    #[test]
    fn the_contour_bounds_the_error_at_every_n() {
        let budget = Budget::default();
        let curves = [
            "z*w^2 - w + 1",
            "w^3 = 1 - z^2",
            "w^2*(1 - 4*z)^3 = z",
            "(1 - z)^2*(1 + z + z^2)*w = 1",
            "w^3 - w + z*I",
            "z*w^3 - w + 1",
            "(w^2 - 1 + z)*(21 - 20*z)^2 = 2*w*(21 - 20*z) - 1",
            "(w - z^3)^2 = (1 - z)^7*(2 + z)",
        ];
        let cases = |text| [(text, [1, 2]), (text, [4, 2]), (text, [2, 12])];
        for (text, order) in curves.into_iter().flat_map(cases) {
            let (curve, centre) = (text.parse().unwrap(), Centre::default());
            let set = singularities::locate(&curve, &centre, &budget).unwrap();
            let basis = newton_polygon::expand(&curve, &centre, &budget).unwrap();
            for branch in &Certified::default().sweep(&set, &basis, &budget).unwrap().branches {
                let (set, basis, budget) = (&set, &basis, &budget);
                let problem = Problem { set, basis, branch, order: order[0], budget };
                let bound = problem.bound_by_contour(order[1]).unwrap().unwrap();
                let contour = bound.contour.as_ref().unwrap();
                let series = bound.series(1500, basis, budget).unwrap();
                for n in (1..40).chain((40..=1500).step_by(73)) {
                    let error = bound.error(n, &series).unwrap();
                    let rounding = bound.growth(n).upper().shift(-80);
                    let allowed = contour.at(&n.into()) * bound.growth(n).upper() + rounding;
                    assert!(
                        error <= allowed,
                        "{text}, {}, orders {order:?}, n = {n}",
                        branch.label
                    );
                }
            }
        }
    }
}
