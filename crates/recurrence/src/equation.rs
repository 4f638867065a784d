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

    /// From `L w = r`, the equation `r (L w)' = r' L w`. If this one is the first dependence among 1, `w`, `w'`
    /// and so on, then the derivatives in it are independent, and so that one's order is the least.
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

    /// From the polynomials beside 1, `w`, `w'` and so on in a sum that is zero.
    fn of_sum(rows: &[Poly]) -> Self {
        let mut coefficients = Poly::normalised_together(rows);
        Self { right_side: -&coefficients.remove(0), coefficients }
    }
}

impl Equations {
    /// The highest degree in `w` of a function's own factor, unless it is a root of a rational function.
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
        // If the constant takes no part in the first dependence, that is the homogeneous equation.
        Ok(match first.right_side.is_zero() {
            true => Self { curve, homogeneous: first, inhomogeneous: None },
            false => {
                Self { curve, homogeneous: first.homogeneous(budget)?, inhomogeneous: Some(first) }
            }
        })
    }

    /// From `top * w^n + bottom = 0`, by the logarithmic derivative.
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
