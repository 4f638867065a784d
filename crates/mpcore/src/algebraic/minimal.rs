//! Minimal polynomials: the irreducible factor that has a given root.

use crate::tuning::FIRST_BITS;
use crate::{Algebraic, Ball, Budget, Error, Poly, Result};

const WHAT: &str = "which factor of a polynomial has a root";

/// The index of the true alternative among `count`, of which the caller knows that exactly one is true. The
/// precision is increased until `may_hold` has excluded all the others.
pub(crate) fn only_one(
    count: usize,
    budget: &Budget,
    mut may_hold: impl FnMut(usize, u32) -> Result<bool>,
) -> Result<usize> {
    let mut left: Vec<usize> = (0..count).collect();
    budget.climb(FIRST_BITS, WHAT, |bits| {
        for place in std::mem::take(&mut left) {
            left.extend(may_hold(place, bits)?.then_some(place));
        }
        match left[..] {
            [] => Err(Error::Inconsistent("a number is no root of its polynomial".into())),
            [only] => Ok(Some(only)),
            _ => Ok(None),
        }
    })
}

/// The one of these coprime polynomials that vanishes at a number.
fn vanishing(
    mut factors: Vec<Poly>,
    number: &dyn Fn(u32) -> Result<Ball>,
    budget: &Budget,
) -> Result<Poly> {
    let may_vanish = |place: usize, bits: u32| {
        Ok(Ball::horner(&factors[place].to_balls(bits), &number(bits)?).may_be_zero())
    };
    let place = only_one(factors.len(), budget, may_vanish)?;
    Ok(factors.swap_remove(place))
}

impl Algebraic {
    /// This number as a root of its minimal polynomial over the rationals, which has coprime integer
    /// coefficients and a positive leading coefficient. See [`Poly::factors`] for the cost.
    ///
    /// ```
    /// use mpcore::{Algebraic, Budget, Poly};
    /// let budget = Budget::default();
    /// let roots = Algebraic::roots_of(&Poly::from_integers(&[-2, 0, -1, 0, 1]), &budget)?;
    /// let real = roots.iter().find(|root| root.is_real(&budget).unwrap()).unwrap();
    /// assert_eq!(real.minimal(&budget)?.polynomial().text("x"), "x^2 - 2");
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn minimal(&self, budget: &Budget) -> Result<Self> {
        Ok(Self::all_minimal(std::slice::from_ref(self), budget)?.swap_remove(0))
    }

    /// Applies [`minimal`](Self::minimal) to each number. A polynomial that several numbers share is factored
    /// only once.
    pub fn all_minimal(numbers: &[Self], budget: &Budget) -> Result<Vec<Self>> {
        let mut known = std::collections::HashMap::new();
        let mut minimal = Vec::new();
        for number in numbers {
            let own = number.polynomial();
            if !known.contains_key(own) {
                known.insert(own, own.rational_factors(budget)?);
            }
            let ball = |bits| number.approximate(bits, budget);
            let factor = vanishing(known[own].clone(), &ball, budget)?;
            // A disc that isolates a root of a real polynomial also isolates it as a root of any factor.
            minimal.push(match own.is_real() {
                true => Self::new(factor, number.disc().clone()),
                false => Self::among_roots(&factor, &ball, budget)?,
            });
        }
        Ok(minimal)
    }

    /// The root of `polynomial` that `number` encloses at each precision, with its minimal polynomial over the
    /// Gaussian rationals. The caller must ensure that the number is a root.
    pub fn identify(
        polynomial: &Poly,
        number: &dyn Fn(u32) -> Result<Ball>,
        budget: &Budget,
    ) -> Result<Self> {
        let factor = vanishing(polynomial.factors(budget)?, number, budget)?;
        Self::among_roots(&factor, number, budget)
    }

    fn among_roots(
        squarefree: &Poly,
        number: &dyn Fn(u32) -> Result<Ball>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut roots = Self::roots_of(squarefree, budget)?;
        let mut latest = (0, Ball::zero(FIRST_BITS));
        let may_be = |place: usize, bits: u32| {
            if latest.0 != bits {
                latest = (bits, number(bits)?);
            }
            let root = &roots[place];
            Ok(root.disc().overlaps(&latest.1)
                && root.approximate(bits, budget)?.overlaps(&latest.1))
        };
        let place = only_one(squarefree.degree(), budget, may_be)?;
        Ok(roots.swap_remove(place))
    }
}
