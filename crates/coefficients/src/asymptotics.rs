//! The asymptotics of a branch's coefficients, from its expansions at the singularities on its
//! circle of convergence.
//!
//! An algebraic function has finitely many singularities on that circle and has an analytic
//! continuation past all its other points, so Flajolet and Odlyzko's transfer theorem applies term
//! by term. See their "Singularity analysis of generating functions", SIAM J. Discrete Math. 3
//! (1990), 216-240.

use crate::transfer::{first_singular_exponent, power, reciprocal_gamma, singular_terms};
use crate::tuning;
use continuation::{BranchRadius, Circle, Dominant, dominant_expansions};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Error, Result, bits_for};
use newton_polygon::Basis;
use singularities::SingularSet;

/// A growth factor this many turns below the positive real axis is sorted as if it were on it.
const TURN_SLACK: f64 = 1e-12;

/// In the search for a period, a number of turns this close to an integer counts as an integer.
const PERIOD_TOLERANCE: f64 = 1e-10;

/// The longest period that is searched for.
const MAX_PERIOD: u32 = 10_000;

/// An estimate is refused if the power of a growth factor has fewer correct bits than this.
const MIN_ESTIMATE_BITS: i64 = 16;

/// The asymptotic expansion of `a(n)`, the coefficient of `t^n`, where `t^cycle` is the local
/// variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Asymptotics {
    /// The contribution of each singularity on the circle of convergence. There are none if the
    /// series terminates.
    pub parts: Vec<Part>,
    /// The remainder is `O(|growth|^n * n^error_exponent)`. `None` if `a(n)` is zero for all large
    /// `n`.
    pub error_exponent: Option<Rational>,
    /// Whether the expansion is proved. [`error_bound`](crate::error_bound) gives the constant in
    /// the `O`.
    pub proved: bool,
}

/// The singular contribution of one dominant singularity: `growth^n` times a sum of powers of `n`.
#[doc(alias = "singular contribution")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The singular point's index in the [`SingularSet`].
    pub point: usize,
    /// The reciprocal of the singularity, in `t`.
    pub growth: Ball,
    /// The terms, in order of decreasing exponent. The first coefficient is not zero.
    pub powers: Vec<Power>,
}

/// The term `coefficient * n^exponent`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Power {
    /// The exponent of `n`.
    pub exponent: Rational,
    /// An enclosure of the coefficient.
    pub coefficient: Ball,
}

/// The asymptotic expansion of a branch's coefficients, to `digits` digits. It includes every term
/// that is larger than `n^-order` times the leading one.
///
/// Apart from computing the local expansions, it costs O(order²) operations on rationals for each
/// of their terms.
///
/// ```
/// use coefficients::{asymptotics, continuation::*};
/// let curve = "z*w^2 - w + 1".parse()?;
/// let centre = Centre::default();
/// let budget = Budget::default();
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let catalan = &Certified::default().sweep(&set, &basis, &budget)?.branches[0];
/// let expansion = asymptotics(&set, &basis, catalan, 8, 15, &budget)?;
/// assert_eq!(format!("{:.5}", expansion.estimate(10)?), "16796");
/// # Ok::<(), Error>(())
/// ```
pub fn asymptotics(
    set: &SingularSet,
    basis: &Basis,
    branch: &BranchRadius,
    order: u32,
    digits: u32,
    budget: &Budget,
) -> Result<Asymptotics> {
    check_order(order)?;
    let cycle = basis.branch(branch.label.index)?.cycle;
    let wanted = i64::from(bits_for(digits));
    // The contributions to one power of n may cancel, so the accuracy is checked afterwards.
    let first_bits = bits_for(digits + tuning::ASYMPTOTIC_GUARD_DIGITS + order);
    budget.climb(first_bits, "the digits of an asymptotic expansion", |bits| {
        let dominant = dominant_expansions(set, basis, branch, order, bits * 3 / 10, budget)?;
        let proved = is_proved(set, branch, &dominant);
        let expansion = Asymptotics { proved, ..transfer(&dominant, cycle, order, bits, budget)? };
        Ok(expansion.parts.iter().all(|part| part.is_accurate(wanted)).then_some(expansion))
    })
}

pub(crate) fn check_order(order: u32) -> Result<()> {
    let most = Asymptotics::MAX_ORDER;
    if (1..=most).contains(&order) {
        return Ok(());
    }
    Err(Error::Limit(format!("the order {order} is past the limits, 1 to {most}")))
}

/// Transfers the expansions at these singularities to the coefficients of a branch with
/// ramification index `cycle`. The result is not marked as proved.
pub(crate) fn transfer(
    dominant: &[Dominant],
    cycle: u32,
    order: u32,
    bits: u32,
    budget: &Budget,
) -> Result<Asymptotics> {
    let Some(end) = dominant.iter().map(first_singular_exponent).min().map(|least| least + order)
    else {
        return Ok(Asymptotics { parts: Vec::new(), error_exponent: None, proved: false });
    };
    let mut parts = Vec::new();
    for at in dominant {
        let terms = singular_terms(at, cycle, &end, bits, budget)?;
        let powers: Vec<Power> = terms.iter().map(Power::of_term).collect();
        if !powers.is_empty() {
            parts.push(Part { point: at.point, growth: at.t.inv(), powers });
        }
    }
    parts.sort_by(|a, b| {
        b.powers[0].exponent.cmp(&a.powers[0].exponent).then(a.argument().total_cmp(&b.argument()))
    });
    Ok(Asymptotics { parts, error_exponent: Some(-end - 1u32), proved: false })
}

impl Power {
    /// The contribution to `a(n)` of the singular term with this exponent and coefficient.
    pub(crate) fn of_term((beta, coefficient): (&Rational, &Ball)) -> Self {
        let over_gamma = reciprocal_gamma(&-beta.clone(), coefficient.bits());
        Self { exponent: -beta.clone() - 1u32, coefficient: coefficient * &over_gamma }
    }
}

/// Whether the radius and the local expansions are proved, and the limiting points are proved to be
/// equidistant. Points whose distances only nearly agree would have different growth rates.
pub(crate) fn is_proved(set: &SingularSet, branch: &BranchRadius, dominant: &[Dominant]) -> bool {
    let has_one_rate = |circle: &Circle| {
        let ring = set.rings().get(circle.ring.wrapping_sub(1));
        circle.limited_by.len() == 1 || ring.is_some_and(|ring| ring.agree_to_digits.is_none())
    };
    branch.certified
        && branch.radius.circle().is_none_or(has_one_rate)
        && dominant.iter().all(|at| at.proved)
}

impl Part {
    /// Whether the first coefficient is proved non-zero, and every coefficient that is proved
    /// non-zero has `bits` correct bits.
    fn is_accurate(&self, bits: i64) -> bool {
        let suffices = |c: &Ball| c.may_be_zero() || c.accuracy() >= bits;
        !self.powers[0].coefficient.may_be_zero()
            && self.powers.iter().all(|power| suffices(&power.coefficient))
    }

    /// The argument of the growth factor, as a fraction of a full turn in `[0, 1)`.
    fn argument(&self) -> f64 {
        (self.growth.to_wide().arg() / std::f64::consts::TAU + TURN_SLACK).rem_euclid(1.0)
    }
}

impl Asymptotics {
    /// The highest order that may be asked for.
    pub const MAX_ORDER: u32 = 200;

    /// The sum of the terms at this `n`. The ball accounts for rounding, but not for the omitted
    /// terms.
    pub fn estimate(&self, n: u64) -> Result<Ball> {
        let exponent = i64::try_from(n)
            .ok()
            .filter(|&n| n > 0)
            .ok_or_else(|| Error::Invalid("an estimate needs n from 1 to 2^63 - 1".into()))?;
        let mut sum = Ball::zero(53);
        for part in &self.parts {
            let growth = part.growth.pow(exponent);
            if growth.accuracy() < MIN_ESTIMATE_BITS {
                return Err(Error::Limit(format!(
                    "the coefficient for n = {n} is past the limit on the size of numbers, 10^(10^8)"
                )));
            }
            for term in &part.powers {
                let power_of_n = power(&Ball::real(n, growth.bits()), &term.exponent);
                sum = &sum + &(&(&term.coefficient * &power_of_n) * &growth);
            }
        }
        Ok(sum)
    }

    /// The least `p` up to 10,000 for which all the `growth^p` appear to be equal. The coefficients
    /// then follow one expansion in each residue class modulo `p`. The period is determined
    /// numerically, and is not proved.
    pub fn period(&self) -> Option<u32> {
        let first = self.parts.first()?.argument();
        let whole = |x: f64| (x - x.round()).abs() < PERIOD_TOLERANCE;
        (1..=MAX_PERIOD).find(|&p| {
            self.parts.iter().all(|part| whole((part.argument() - first) * f64::from(p)))
        })
    }
}
