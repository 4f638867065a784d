//! The exact terms of a branch, in their number field.

use crate::arithmetic::{Arithmetic, attempt};
use crate::basis::Basis;
use crate::field::InField;
use crate::lift::{self, Exactness};
use crate::resolve::Wanted;
use crate::series::{Series, SeriesOptions};
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Centre, Error, Gaussian, NumberField, Poly, Result};

/// The exact first terms of one sheet of a branch. They are in powers of `t`, where `t^cycle` is
/// the local variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExactSeries {
    /// A field that contains the centre and all the sheet's coefficients.
    pub field: NumberField,
    /// The centre in its plane, as an element of the field.
    pub centre: Poly,
    /// The power of `t` that the first coefficient belongs to.
    pub first_power: i64,
    /// The coefficients of the successive powers of `t`, as elements of the field.
    pub coefficients: Vec<Poly>,
}

impl Basis {
    /// The first `terms` terms of branch `index`, counted from its leading one, with `t` replaced
    /// by `t * exp(2*pi*I*turns/cycle)`. Irrational terms cost O(terms²·degree) products in their
    /// field.
    ///
    /// # Errors
    /// [`Error::Limit`] if the field's degree exceeds [`NumberField::MAX_DEGREE`].
    ///
    /// ```
    /// use newton_polygon::{Budget, Centre, expand};
    /// let budget = Budget::default();
    /// let basis = expand(&"w^2 = 2*z + z^2".parse()?, &Centre::default(), &budget)?;
    /// let series = basis.exact_series(0, 0, 3, &budget)?;
    /// let terms: Vec<_> = series.coefficients.iter().map(|c| series.field.text(c, "a")).collect();
    /// assert_eq!(terms, ["sqrt(2)", "0", "sqrt(2)/4"]);
    /// # Ok::<(), newton_polygon::Error>(())
    /// ```
    pub fn exact_series(
        &self,
        index: usize,
        turns: i64,
        terms: usize,
        budget: &Budget,
    ) -> Result<ExactSeries> {
        SeriesOptions::new(terms).check_limits()?;
        let lift = |terms| {
            let options = SeriesOptions::new(terms).with_exactness(Exactness::Always);
            Ok::<_, Error>(self.series(&[index], &options, budget)?.swap_remove(0).conjugate(turns))
        };
        // Newton lifting is much faster, and applies if all the numbers are Gaussian rationals.
        if let Some(centre) = self.centre.exact()
            && lift(1)?.rational
            && let Series { exact: Some(exact), first_power, .. } = lift(terms)?
        {
            let coefficients = exact.into_iter().map(Poly::constant).collect();
            let (field, centre) = (NumberField::default(), Poly::constant(centre));
            return Ok(ExactSeries { field, centre, first_power, coefficients });
        }
        self.algebraic_series(index, turns, terms, budget)
    }

    /// All but the last term of the head of branch `index`, as exponents of `t` with their exact
    /// coefficients. Returns `None` unless they are all found to be Gaussian rationals.
    ///
    /// ```
    /// use newton_polygon::{Budget, Centre, expand, mpcore::Gaussian};
    /// let basis = expand(&"(3*w - 1)^2 = 2*z^2".parse()?, &Centre::default(), &Budget::default())?;
    /// assert_eq!(basis.exact_prefix(0, &Budget::default())?, Some(vec![(0, Gaussian::real((1, 3)))]));
    /// # Ok::<(), newton_polygon::Error>(())
    /// ```
    pub fn exact_prefix(
        &self,
        index: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<(i64, Gaussian)>>> {
        let branch = self.branch(index)?;
        if branch.head.len() == 1 {
            return Ok(Some(Vec::new()));
        }
        let run = |bits| self.leaves_at(&[branch], bits, budget);
        let leaves = budget.climb(self.bits, "the first terms of a branch", run)?;
        let (leaf, turns) = branch.find_in(&leaves)?;
        Ok(leaf.prefix.clone().filter(|_| turns == 0))
    }

    /// Computes an exact series one term at a time, in the number field that the recursion builds.
    fn algebraic_series(
        &self,
        index: usize,
        turns: i64,
        terms: usize,
        budget: &Budget,
    ) -> Result<ExactSeries> {
        let branch = self.branch(index)?;
        let wanted = Wanted::Exactly(&[branch.ending()]);
        let found =
            attempt(&self.curve, &self.centre, Arithmetic::Exact, wanted, self.bits, budget)?;
        let leaves = found.unwrap_or_default().leaves;
        let (leaf, own_turns) = branch.find_in(&leaves)?;
        let missing = || Error::Inconsistent("an exact branch has no exact numbers".into());
        let in_tower = leaf.in_tower.as_ref().ok_or_else(missing)?;
        let mut own = in_tower.field(budget)?;
        let unit =
            adjoin_unit(&mut own, Rational::from((own_turns + turns, branch.cycle)), budget)?;
        let regular = in_tower.regular(&own);

        let first_power = branch.first_power();
        let tail = lift::in_field(&own.field, &regular, branch.tail_length(terms), budget)?;
        let plain = regular.coefficients(tail, Poly::default(), first_power, terms);
        let rotated = |(power, c): (i64, &Poly)| {
            let steps = power.rem_euclid(branch.cycle.into()) as u64;
            own.field.product(c, &own.field.power(&unit, steps))
        };
        let coefficients = (first_power..).zip(&plain).map(rotated).collect();
        let rational_centre = match &self.centre {
            Centre::Root(root) => root.to_gaussian(budget)?,
            other => other.exact(),
        };
        // An irrational centre is the tower's first level.
        let centre = rational_centre.map_or_else(|| own.roots[0].clone(), Poly::constant);
        Ok(ExactSeries { field: own.field, centre, first_power, coefficients })
    }
}

/// Adjoins the root of unity `exp(2*pi*I*turns)` to the field, and returns it.
fn adjoin_unit(own: &mut InField, turns: Rational, budget: &Budget) -> Result<Poly> {
    let order = turns.denom().to_u32_wrapping();
    let mut binomial = vec![Poly::default(); order as usize + 1];
    binomial[0] = Poly::constant(Gaussian::real(-1));
    binomial[order as usize] = Poly::constant(Gaussian::real(1));
    let unit = |bits| Ok(Ball::root_of_unity(turns.numer().to_i64_wrapping(), order, bits));
    own.adjoin(&binomial, &unit, budget)?;
    Ok(own.roots[own.roots.len() - 1].clone())
}
