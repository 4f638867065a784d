//! A proved bound on the error of an asymptotic expansion.
//!
//! From some `n` on it comes from Cauchy's integral (`contour`). Below that, the coefficients themselves are
//! enclosed, as far as that is cheap.

mod contour;
mod sheets;

pub(crate) use sheets::Sheets;

use crate::asymptotics::{Asymptotics, Power, check_order, is_proved, transfer};
use crate::transfer::{first_singular_exponent, power, real};
use continuation::{BranchRadius, Dominant, dominant_expansions};
use contour::{Contour, Layout};
use mpcore::rug::{Float, Integer, Rational};
use mpcore::{Ball, Budget, Error, Mag, Result, bits_for};
use newton_polygon::{Basis, Exactness, Series, SeriesOptions};
use singularities::SingularSet;

const WHAT: &str = "the error of an asymptotic expansion";

/// Tuning only: the precision of bounds. The proof needs it to hold a [`Mag`] exactly.
const BITS: u32 = 64;

/// Tuning only: the whole powers of `n` past the error's own that are bounded one by one: at first, and if
/// the start is then past [`LATE_START`], as it is when another point is near.
const HIDDEN_ORDERS: [u32; 2] = [2, 12];
const LATE_START: u32 = 1000;

/// Tuning only: the digits of an expansion that is compared with coefficients, and those more for each order.
const DIGITS: u32 = 30;
const DIGITS_PER_ORDER: u32 = 4;

/// Tuning only: the constant is so many times the first term that is left out.
const SLACK: f64 = 2.0;

/// Tuning only: the halvings of the search for the least start.
const HALVINGS: u32 = 10;

/// No proof depends on this: the most bits of a start.
const MAX_START_BITS: u32 = 1 << 14;

/// Tuning only: the most terms times the degree and the order, to lower the start and for one estimate.
const MAX_START_WORK: u64 = 1 << 15;
const MAX_ESTIMATE_WORK: u64 = 1 << 19;

/// A ball of radius zero.
pub(crate) fn ball(x: Mag) -> Ball {
    Ball::new(Float::with_val(BITS, x.to_float()), Float::new(BITS), Mag::ZERO)
}

/// For every `n >= start`, the error of an expansion is at most `constant * |growth|^n * n^error_exponent`.
/// If the series terminates, the constant is zero.
#[derive(Clone, Debug)]
pub struct ErrorBound {
    start: Integer,
    constant: Mag,
    expansion: Asymptotics,
    /// `None` if the series terminates.
    contour: Option<Contour>,
    /// From here on the contour alone proves the bound.
    contour_start: Integer,
    index: usize,
    order: u32,
}

/// A bound on the error of [`asymptotics`](crate::asymptotics) to this order, on any sheet of the branch. `None` if
/// that expansion is not proved, or the distances in its ring are not proved equal.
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
    let [first, second] = HIDDEN_ORDERS
        .map(|hidden| move || ErrorBound::by_contour(set, basis, branch, [order, hidden], budget));
    let Some(mut bound) = first()? else { return Ok(None) };
    if bound.start > LATE_START
        && let Some(other) = second()?.filter(|other| other.start < bound.start)
    {
        bound = other;
    }
    bound.lower_start(basis, budget)?;
    Ok(Some(bound))
}

/// The expansions at the singularities, and the whole `gamma >= 0` that they all reach.
fn expansions(
    set: &SingularSet,
    basis: &Basis,
    branch: &BranchRadius,
    [order, hidden]: [u32; 2],
    budget: &Budget,
) -> Result<(Vec<Dominant>, u32)> {
    let mut orders = order + hidden + 1;
    loop {
        let dominant = dominant_expansions(set, basis, branch, orders, digits(order), budget)?;
        let least = dominant.iter().map(first_singular_exponent).min().unwrap_or_default();
        let gamma = (least + order + hidden).ceil().numer().to_u32().unwrap_or(0);
        if dominant.iter().all(|at| at.series.exponent(at.series.coefficients.len()) >= gamma) {
            return Ok((dominant, gamma));
        }
        orders *= 2;
    }
}

fn digits(order: u32) -> u32 {
    DIGITS + DIGITS_PER_ORDER * order
}

/// The size of the terms of the highest power that is not zero.
fn leading_size<'a>(powers: impl Iterator<Item = &'a Power> + Clone) -> Option<Mag> {
    let present = powers.clone().filter(|power| !power.coefficient.may_be_zero());
    let top = present.map(|power| &power.exponent).max()?;
    Some(powers.filter(|power| power.exponent >= *top).map(|power| power.coefficient.upper()).sum())
}

impl ErrorBound {
    fn by_contour(
        set: &SingularSet,
        basis: &Basis,
        branch: &BranchRadius,
        [order, hidden]: [u32; 2],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        check_order(order)?;
        let index = branch.label.index;
        let cycle = basis.branch(index)?.cycle;
        let (dominant, gamma) = expansions(set, basis, branch, [order, hidden], budget)?;
        let ring = dominant.first().map(|at| set.get(at.point)).transpose()?.map(|own| own.0.ring);
        let is_tie_open = ring.is_some_and(|ring| set.rings()[ring - 1].agree_to_digits.is_some());
        if !is_proved(set, branch, &dominant) || is_tie_open {
            return Ok(None);
        }
        let expansion = transfer(&dominant, cycle, order, bits_for(digits(order)), budget)?;
        // A root of the curve grows at most like the power of the local variable that is its degree.
        let start = Integer::from(basis.curve().z_degree()) * cycle + 1u32;
        let mut bound = Self {
            contour_start: start.clone(),
            start,
            constant: Mag::ZERO,
            expansion,
            contour: None,
            index,
            order,
        };
        if let Some(error_exponent) = &bound.expansion.error_exponent {
            let contour = Layout { set, dominant: &dominant, cycle, gamma, error_exponent, budget }
                .contour()?;
            let shown = bound.expansion.parts.iter().flat_map(|part| &part.powers);
            let size = leading_size(contour.hidden.iter())
                .or_else(|| leading_size(shown))
                .unwrap_or(Mag::ONE);
            bound.constant = size * Mag::new(SLACK);
            bound.start = least_start(&contour, bound.constant, error_exponent, budget)?;
            bound.contour_start.clone_from(&bound.start);
            bound.contour = Some(contour);
        }
        Ok(Some(bound))
    }

    /// The least `n` for which the bound is claimed. It is positive.
    pub fn start(&self) -> &Integer {
        &self.start
    }

    /// The constant.
    pub fn constant(&self) -> Mag {
        self.constant
    }

    /// A bound on the error at any positive `n`, for the basis that this bound was made from. Before the
    /// start it may be larger than the coefficient.
    pub fn at(&self, n: u64, basis: &Basis, budget: &Budget) -> Result<Mag> {
        self.expansion.estimate(n)?;
        let is_cheap = self.is_affordable(n, basis, MAX_ESTIMATE_WORK);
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

    /// `|growth|^n`, for an `n` that the expansion can be estimated at.
    fn growth(&self, n: u64) -> Ball {
        self.expansion.parts.first().map_or(real(1, BITS), |part| part.growth.abs().pow(n as i64))
    }

    /// The coefficients up to `a(n)`.
    fn series(&self, n: u64, basis: &Basis, budget: &Budget) -> Result<Series> {
        let terms = (n as i64 + 1 - basis.branch(self.index)?.first_power()).max(1) as usize;
        let options = SeriesOptions::new(terms)
            .with_digits(digits(self.order))
            .with_exactness(Exactness::Never);
        Ok(basis.series(&[self.index], &options, budget)?.swap_remove(0))
    }

    /// At least the error at `n`, from the coefficient itself.
    fn error(&self, n: u64, series: &Series) -> Result<Mag> {
        let estimate = self.expansion.estimate(n)?;
        let Ok(place) = usize::try_from(n as i64 - series.first_power) else {
            return Ok(estimate.upper());
        };
        let missing = || Error::Inconsistent("a series is shorter than was asked".into());
        Ok((series.coefficients.get(place).ok_or_else(missing)? - &estimate).upper())
    }

    /// Goes down from the start for as long as the coefficients keep to the bound.
    fn lower_start(&mut self, basis: &Basis, budget: &Budget) -> Result<()> {
        let start =
            self.start.to_u64().filter(|&start| self.is_affordable(start, basis, MAX_START_WORK));
        let Some(start) = start else { return Ok(()) };
        let series = self.series(start, basis, budget)?;
        let exponent = self.expansion.error_exponent.clone().unwrap_or_default();
        for n in (1..start).rev() {
            budget.check(WHAT)?;
            let scale = &self.growth(n) * &power(&real(n, BITS), &exponent);
            if self.error(n, &series)? > self.constant.mul_down(scale.lower()) {
                break;
            }
            self.start = n.into();
        }
        Ok(())
    }
}

/// A small `n` from which the contour proves the constant.
fn least_start(
    contour: &Contour,
    constant: Mag,
    exponent: &Rational,
    budget: &Budget,
) -> Result<Integer> {
    let holds =
        |n: &Integer| contour.at(n) <= constant.mul_down(power(&real(n, BITS), exponent).lower());
    let mut low = contour.settled();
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
    for _ in 0..HALVINGS {
        let middle = Integer::from(&low + &high) / 2;
        if holds(&middle) { high = middle } else { low = middle }
    }
    Ok(high)
}

#[cfg(test)]
mod tests {
    use super::*;
    use continuation::{Centre, Certified, Sweeper};

    /// The contour's own bound, which `at` and the start would hide behind the coefficients.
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
                let bound =
                    ErrorBound::by_contour(&set, &basis, branch, order, &budget).unwrap().unwrap();
                let contour = bound.contour.as_ref().unwrap();
                let series = bound.series(1500, &basis, &budget).unwrap();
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
