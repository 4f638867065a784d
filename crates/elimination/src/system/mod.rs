//! Systems of polynomial equations with finitely many solutions, which depend on [`X`].
//!
//! The answer is a rational univariate representation, found from images modulo primes:
//!
//! | Module | Job |
//! | --- | --- |
//! | `input` | Checks the system, clears its denominators, and saturates it |
//! | `groebner` | A Gröbner basis at one value of `X`, replayed at the others |
//! | `quotient` | The quotient algebra of that basis |
//! | `representation` | A separating form, and the representation at one value of `X` |
//! | `image` | The representation modulo one prime, by rational interpolation in `X` |
//! | `lift` | Its rational coefficients, from several primes |
//! | `proof` | The exact check |
//!
//! It is proved that each root of the answer gives a solution, and that distinct roots give distinct solutions.
//! It is not proved that no solution is missed. That rests on the modular images, as does the refusal of a
//! system for having no solution or infinitely many; two primes must agree, each with its own Gröbner basis.
//!
//! [`X`]: crate::polynomial::X

mod groebner;
mod image;
mod input;
mod lift;
mod matrix;
mod monomial;
mod proof;
mod quotient;
mod representation;
#[cfg(test)]
mod tests;

use crate::polynomial::{Polynomial, Variable};
use image::Outcome;
use input::System;
use lift::Candidate;
use mpcore::modular::{Lift, Primes};
use mpcore::{Budget, Poly, Result};

/// The limit on the number of primes, and so on the length of the answer's coefficients.
const MAX_PRIMES: usize = 4096;
/// The number of primes that must agree on a statement that is not proved.
const WITNESSES: usize = 2;

/// The name of this computation in error messages.
const TASK: &str = "the solution of the system";

/// The independent sequences of generic field elements, one for each use.
enum Stream {
    Points,
    Forms,
    Weights,
    Proof,
}

/// All solutions, parametrised by a root `t` of one polynomial in `X` and `t`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parametrisation {
    /// That polynomial, as rows by power of `t`. It is squarefree, has no factor in `X` alone, and has degree
    /// at least 1.
    pub rows: Vec<Poly>,
    /// Whether `t` is `unknowns[0]` itself, whose fraction is then `t / 1`. This choice is tried first;
    /// otherwise `t` is a linear form with small coefficients.
    pub is_first: bool,
    /// `unknowns[k] = numerators[k](X, t) / denominators[k](X, t)`, as rows by power of `t`.
    pub numerators: Vec<Vec<Poly>>,
    pub denominators: Vec<Vec<Poly>>,
}

/// Solves `equations = 0` and `nonzero != 0` over the algebraic closure of `Q(i)(X)`.
///
/// Every coefficient of the answer is a Gaussian integer. Each list of rows has at least one, and
/// ends with a zero row only if it is the zero polynomial.
pub(crate) fn solve(
    equations: &[Polynomial],
    nonzero: &[Polynomial],
    unknowns: &[Variable],
    budget: &Budget,
) -> Result<Parametrisation> {
    let system = System::new(equations, nonzero, unknowns)?;
    let mut has_solutions = false;
    let finish = |lift: &Lift<Outcome>| match &lift.tag {
        _ if lift.fields.len() < WITNESSES => Ok(None),
        Err(_) if has_solutions => Ok(None),
        Err(degeneracy) => Err((*degeneracy).into()),
        Ok(shape) => {
            has_solutions = true;
            let polynomials = lift.rationals(&1.into())?;
            let Some(candidate) = polynomials.and_then(|all| Candidate::new(shape, all)) else {
                return Ok(None);
            };
            Ok(proof::holds(&system, &candidate, lift.last_field(), budget)?.then_some(candidate))
        }
    };
    let primes = Primes { most: MAX_PRIMES, ..Primes::new(TASK, system.is_real(), budget) };
    primes.run(|field| image::image(&system, field, budget), finish).map(Parametrisation::from)
}
