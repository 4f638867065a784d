//! The differential equations of a branch.

use crate::image::{Relation, WHAT};
use crate::lift::prove;
use crate::tuning::{FIRST_BITS, INSIDE_BITS};
use mpcore::{Ball, Budget, Curve, Error, Gaussian, Mag, Poly, Result, bivariate, refine_root};
use newton_polygon::Basis;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// `sum of coefficients[k](z) * (k-th derivative of w) = right_side(z)`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Equation {
    /// Polynomials with Gaussian-integer coefficients. The last is not zero.
    pub coefficients: Vec<Poly>,
    /// Zero for a homogeneous equation.
    pub right_side: Poly,
}

/// The linear differential equations of least order, over the Gaussian rationals, of an algebraic function.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Equations {
    /// The function's own factor of the curve. All its branches satisfy the equations.
    pub curve: Curve,
    /// The homogeneous one.
    pub homogeneous: Equation,
    /// The inhomogeneous one, if its order is lower. It is then lower by one.
    pub inhomogeneous: Option<Equation>,
}

/// Divides polynomials by their greatest common divisor, and normalises them together.
pub(crate) fn without_common_factor(mut rows: Vec<Poly>, budget: &Budget) -> Result<Vec<Poly>> {
    bivariate::remove_content(&mut rows, budget)?;
    Ok(Poly::normalised_together(&rows))
}

impl Equation {
    /// The order.
    pub fn order(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Turns `L w = r` into the homogeneous equation `r (L w)' = r' L w`. If the former is the first linear
    /// dependence among 1, `w`, `w'` and so on, then the derivatives in it are independent, so the latter has
    /// the least possible order.
    fn homogeneous(&self, budget: &Budget) -> Result<Self> {
        let Self { coefficients, right_side } = self;
        let zero = Poly::default();
        let row = |k: usize| {
            budget.check(WHAT)?;
            let [own, below] = [Some(k), k.checked_sub(1)]
                .map(|k| k.and_then(|k| coefficients.get(k)).unwrap_or(&zero));
            Ok(&(right_side * &(&own.derivative() + below)) - &(&right_side.derivative() * own))
        };
        let rows: Vec<Poly> =
            (0..=coefficients.len()).into_par_iter().map(row).collect::<Result<_>>()?;
        Ok(Self { coefficients: without_common_factor(rows, budget)?, right_side: zero })
    }

    /// The equation that says that a linear combination of 1, `w`, `w'` and so on is zero, given its
    /// coefficients.
    fn of_sum(rows: &[Poly]) -> Self {
        let mut coefficients = Poly::normalised_together(rows);
        Self { right_side: -&coefficients.remove(0), coefficients }
    }
}

impl Equations {
    /// The limit on the degree in `w` of a function's minimal polynomial. It does not apply to a root of a
    /// rational function.
    pub const MAX_DEGREE: usize = 32;

    /// The equations of branch `index`.
    ///
    /// The derivatives of `w` lie in a space of dimension `n` over the rational functions, where `n` is the degree
    /// of its factor. Their first dependence is found modulo primes, and proved by a bound on its coefficients.
    /// This is Cockle's algorithm; see Bostan, Chyzak, Lecerf, Salvy and Schost, "Differential equations for
    /// algebraic functions", ISSAC 2007. With the degree `d` in `z`, each prime costs O(n⁴·d²) word operations.
    ///
    /// # Errors
    /// [`Error::Limit`] past [`MAX_DEGREE`](Self::MAX_DEGREE), or if the equation has too high a degree in `z`.
    pub fn of_branch(basis: &Basis, index: usize, budget: &Budget) -> Result<Self> {
        Self::of_curve(Self::own_factor(basis, index, budget)?, budget)
    }

    /// The factor of the curve that branch `index` satisfies. It is irreducible, unless the curve is a binomial
    /// past [`MAX_DEGREE`](Self::MAX_DEGREE), all of whose branches have one equation of order 1.
    pub fn own_factor(basis: &Basis, index: usize, budget: &Budget) -> Result<Curve> {
        let branch = basis.branch(index)?;
        let curve = basis.curve();
        if curve.is_binomial() && curve.degree() > Self::MAX_DEGREE {
            return Ok(curve.clone());
        }
        let mut factors = curve.factors(budget)?;
        if factors.len() == 1 {
            return Ok(curve.clone());
        }
        let centre = basis.centre();
        let distance = branch.reach.min(Mag::ONE).pow(branch.cycle.into()).shift(-INSIDE_BITS);
        let (near, _) = centre.stand_in(distance.shift(-INSIDE_BITS), budget)?;
        let z = &near + &Ball::integer(1, FIRST_BITS).shift(distance.exponent()).to_gaussian();
        let sheet = basis.sheet_at(index, &z, 0, budget)?;
        // The sheet lies on one factor only, since the point is not singular for it.
        budget.climb(FIRST_BITS, "which factor of the curve a branch belongs to", |bits| {
            let fibre = |curve: &Curve| centre.plane(curve).at(&Ball::exact(&z, bits));
            let w = refine_root(&fibre(curve), &sheet);
            factors.retain(|factor| Ball::horner(&fibre(factor), &w).may_be_zero());
            match &factors[..] {
                [] => Err(Error::Inconsistent("a branch lies on no factor of its curve".into())),
                [only] => Ok(Some(only.clone())),
                _ => Ok(None),
            }
        })
    }

    /// The equations of an [`own_factor`](Self::own_factor).
    pub fn of_curve(curve: Curve, budget: &Budget) -> Result<Self> {
        let _span = tracing::debug_span!("differential equation").entered();
        if curve.is_binomial() {
            return Self::of_binomial(curve, budget);
        } else if curve.degree() > Self::MAX_DEGREE {
            return Err(Error::Limit(format!(
                "the differential equation of a function of degree {} is past the limit of {}",
                curve.degree(),
                Self::MAX_DEGREE
            )));
        }
        let resultant = curve.resultant(budget)?;
        let first =
            Equation::of_sum(&prove(&Relation { curve: &curve, resultant: &resultant }, budget)?);
        // If the first dependence does not involve the constant 1, then it is already the homogeneous equation.
        Ok(match first.right_side.is_zero() {
            true => Self { curve, homogeneous: first, inhomogeneous: None },
            false => {
                Self { curve, homogeneous: first.homogeneous(budget)?, inhomogeneous: Some(first) }
            }
        })
    }

    /// The equations of the curve `top * w^n + bottom = 0`, from the logarithmic derivative of `w`.
    fn of_binomial(curve: Curve, budget: &Budget) -> Result<Self> {
        let n = curve.degree();
        let [bottom, top] = [0, n].map(|k| &curve.rows()[k]);
        let rows = match bottom.is_zero() {
            true => vec![Poly::default(), top.clone()],
            false => vec![
                Poly::default(),
                &(bottom * &top.derivative()) - &(&bottom.derivative() * top),
                (bottom * top).scale(&Gaussian::real(n)),
            ],
        };
        let homogeneous = Equation::of_sum(&without_common_factor(rows, budget)?);
        let inhomogeneous = (n == 1 && !bottom.is_zero()).then(|| Equation::of_sum(curve.rows()));
        Ok(Self { curve, homogeneous, inhomogeneous })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{CATALAN, basis};
    use mpcore::modular::Field;

    fn equations(curve: &str) -> Result<Equations> {
        Equations::of_curve(curve.parse()?, &Budget::default())
    }

    /// The solution of `w = 1 + z*w*(a + b*w^2)` modulo `z^length`, by fixed-point iteration.
    fn series(a: &Gaussian, b: &Gaussian, length: usize) -> Poly {
        (0..length).fold(Poly::default(), |w, _| {
            let tail = &w.scale(a) + &(&(&w * &w) * &w).scale(b);
            [Gaussian::real(1)].into_iter().chain(Vec::from(tail)).take(length).collect()
        })
    }

    #[test]
    fn the_catalan_equations_are_the_known_ones() {
        let found = equations(CATALAN).unwrap();
        let texts = |equation: &Equation| {
            Vec::from_iter(
                equation.coefficients.iter().chain([&equation.right_side]).map(|row| row.text("z")),
            )
        };
        assert_eq!(texts(&found.inhomogeneous.unwrap()), ["2*z - 1", "4*z^2 - z", "-1"]);
        assert_eq!(texts(&found.homogeneous), ["2", "10*z - 2", "4*z^2 - z", "0"]);
    }

    /// A coefficient that is the first prime makes that prime unlucky.
    #[test]
    fn the_equations_annihilate_the_series_for_long_complex_and_unlucky_coefficients() {
        const LENGTH: usize = 24;
        let prime = Field::all().next().unwrap().p.to_string();
        for [a, b] in
            [["1", "1"], ["10^40 + 1", "-3/7"], ["2 + I", "10^20*I"], [&prime, "1"], ["1", &prime]]
        {
            let found = equations(&format!("w = 1 + z*w*({a} + ({b})*w^2)")).unwrap();
            let w = series(&a.parse().unwrap(), &b.parse().unwrap(), LENGTH);
            assert_eq!(found.homogeneous.order(), 2, "{a}, {b}");
            for equation in found.inhomogeneous.iter().chain([&found.homogeneous]) {
                let terms = mpcore::powers(w.clone(), Poly::derivative).zip(&equation.coefficients);
                let residual =
                    terms.fold(-&equation.right_side, |sum, (w, row)| &sum + &(&w * row));
                assert!(residual.order().unwrap() >= LENGTH - equation.order(), "{a}, {b}");
            }
        }
    }

    #[test]
    fn the_equation_is_that_of_the_branch_alone() {
        let basis = basis("(w^3 - w + z)*(w*(1 - z) - 2)", "0");
        let orders = |index| {
            let found = Equations::of_branch(&basis, index, &Budget::default()).unwrap();
            (found.curve.degree(), found.homogeneous.order())
        };
        let mut found: Vec<_> = (0..4).map(orders).collect();
        found.sort_unstable();
        assert_eq!(found, [(1, 1), (3, 2), (3, 2), (3, 2)]);
    }

    #[test]
    fn only_a_binomial_may_exceed_the_limit_on_the_degree() {
        let rows = equations("w^100 = 1 + z").unwrap().homogeneous.coefficients;
        assert_eq!(rows, [&[-1][..], &[100, 100]].map(Poly::from_integers));
        assert!(matches!(equations("w^33 - w + z"), Err(Error::Limit(_))));
    }

    #[test]
    fn a_deadline_is_obeyed() {
        let curve: Curve = "w^5 - w + z".parse().unwrap();
        curve.resultant(&Budget::default()).unwrap();
        let expired = Budget::default().with_timeout(std::time::Duration::ZERO);
        assert!(Equations::of_curve(curve, &expired).unwrap_err().to_string().contains(WHAT));
    }
}
