//! The leading term of an asymptotic expansion, in closed form.

use crate::asymptotics::Part;
use crate::transfer::{reciprocal_gamma, reduced_gamma};
use mpcore::rug::Rational;
use mpcore::{Algebraic, Ball, Budget, Cause, Centre, Error, Gaussian, Poly, Result};
use newton_polygon::{Basis, ExactSeries, expand};
use singularities::SingularSet;

/// The term `constant / Gamma(gamma) * growth^n * n^exponent`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClosedForm {
    /// The exponential growth factor, with its minimal polynomial over the rationals.
    pub growth: Algebraic,
    /// The algebraic constant, with its minimal polynomial over the rationals.
    pub constant: Algebraic,
    /// The argument of the gamma function, in `(0, 1]`.
    pub gamma: Rational,
    /// The exponent of `n`.
    pub exponent: Rational,
}

/// The leading term of one part of an expansion, for a branch with ramification index `cycle`. The
/// part may belong to any sheet of the branch. Returns `None` if the part is needed to more digits.
///
/// Exact algebra at the singular point gives a polynomial that each number satisfies, and the
/// part's enclosures determine which root it is.
///
/// # Errors
/// [`Error::Invalid`] at an irrational centre, and the errors of [`Basis::exact_series`].
///
/// ```
/// use coefficients::{asymptotics, closed_form, continuation::*};
/// let (curve, centre, budget) = ("w = 1 + z*w + z^2*w^2".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let motzkin = &Certified::default().sweep(&set, &basis, &budget)?.branches[0];
/// let part = &asymptotics(&set, &basis, motzkin, 1, 20, &budget)?.parts[0];
/// let form = closed_form(&set, part, 1, &budget)?.unwrap();
/// assert_eq!(form.constant.radicals(&budget)?.unwrap().over("sqrt(pi)"), "3*sqrt(3)/(2*sqrt(pi))");
/// # Ok::<(), Error>(())
/// ```
pub fn closed_form(
    set: &SingularSet,
    part: &Part,
    cycle: u32,
    budget: &Budget,
) -> Result<Option<ClosedForm>> {
    let refusal = |why: &str| Error::Invalid(format!("a closed form needs {why}"));
    let origin =
        set.centre().exact().ok_or_else(|| refusal("a centre that is a Gaussian rational"))?;
    let lead = part.powers.first().filter(|_| cycle > 0).ok_or_else(|| refusal("a term"))?;
    let point = set.as_algebraic(part.point)?.minimal(budget)?;
    let of_growth = point.polynomial().translate(&origin).reversed().inflated(cycle as usize);

    let alpha = -lead.exponent.clone() - 1u32;
    let (scale, gamma) = reduced_gamma(&-alpha.clone());
    let centre = point.to_gaussian(budget)?.map_or(Centre::Root(point), Centre::Point);
    let local = expand(&set.centre().plane(set.curve()), &centre, budget)?;
    let of_coefficient =
        SingularTerms { local: &local, origin, alpha, cycle }.polynomial(budget)?;
    let of_constant = of_coefficient.dilated(&Gaussian::real(scale.recip()));
    let constant = &lead.coefficient / &reciprocal_gamma(&gamma, lead.coefficient.bits());

    let both =
        root_in(&of_growth, &part.growth, budget)?.zip(root_in(&of_constant, &constant, budget)?);
    let exponent = lead.exponent.clone();
    Ok(both.map(|(growth, constant)| ClosedForm { growth, constant, gamma, exponent }))
}

/// The root of `polynomial` in `ball`, or `None` if the ball is too wide to identify one.
fn root_in(polynomial: &Poly, ball: &Ball, budget: &Budget) -> Result<Option<Algebraic>> {
    let enclosure = |bits: u32| match bits <= 4 * ball.bits() {
        true => Ok(ball.clone()),
        false => Err(Error::Undecided("a closed form".into(), Cause::Precision)),
    };
    match Algebraic::identify(polynomial, &enclosure, budget) {
        Err(Error::Undecided(_, Cause::Precision)) => Ok(None),
        root => root?.minimal(budget).map(Some),
    }
}

/// The terms of exponent `alpha` in the branches at a singular point `s`.
struct SingularTerms<'a> {
    local: &'a Basis,
    /// The centre of the series whose asymptotics are wanted.
    origin: Gaussian,
    alpha: Rational,
    cycle: u32,
}

impl SingularTerms<'_> {
    /// A polynomial that vanishes at `c (-cycle (s - origin))^alpha`, for every such term
    /// `c (z - s)^alpha`, and for every choice of the powers.
    fn polynomial(&self, budget: &Budget) -> Result<Poly> {
        let mut product = Poly::one();
        for (index, branch) in self.local.branches().iter().enumerate() {
            let power = self.alpha.clone() * branch.cycle;
            let place = (power.clone() - branch.first_power()).numer().to_usize();
            if let Some(place) = place.filter(|_| power.is_integer() && branch.is_singular()) {
                let series = self.local.exact_series(index, 0, place + 1, budget)?;
                product = &product * &self.of_term(&series, place, budget)?;
            }
        }
        Ok(product)
    }

    /// That polynomial for the single term at this index of `series`.
    fn of_term(&self, series: &ExactSeries, place: usize, budget: &Budget) -> Result<Poly> {
        let ExactSeries { field, centre, coefficients, .. } = series;
        let numerator = self.alpha.numer().to_i64_wrapping();
        let denominator = self.alpha.denom().to_u64_wrapping();
        let offset = &Poly::constant(self.origin.clone()) - centre;
        let base = offset.scale(&Gaussian::real(self.cycle));
        let base = if numerator < 0 { field.inverse(&base).unwrap_or_default() } else { base };
        let first = field.power(&coefficients[place], denominator);
        let second = field.power(&base, numerator.unsigned_abs());
        let minimal = field.minimal_polynomial(&field.product(&first, &second), budget)?;
        Ok(minimal.inflated(denominator as usize))
    }
}
