//! Represents the solutions of a tower by their values at one test point just to the right of the
//! centre.
//!
//! On any solution, each element of the tower is a sheet of its [eliminant](Tower::eliminant). The
//! test point is so near the centre that the sheets of each eliminant are distinct on the segment
//! between them. A value at the point therefore determines the Puiseux series of the element.

use crate::arithmetic::division_by_zero;
use crate::eliminant::undetermined;
use crate::germ::{Attempt, Germs, Inconclusive, only, right_of};
use crate::polynomial::{Polynomial, Variable, X, past_limit};
use crate::tower::{Fraction, Radical, Step, Tower};
use crate::tuning::{FIRST_PROBE_BITS, FIRST_PROBE_EXPONENT, FIRST_PROBE_FRACTION};
use mpcore::limits::MAX_DEGREE;
use mpcore::{Ball, Cause, Centre, Curve, Error, Gaussian, Mag};
use newton_polygon::{Basis, expand};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;
use std::rc::Rc;

type Result<T, E = Error> = std::result::Result<T, E>;

const WHAT: &str = "which branch solves the problem";

/// The value of each variable at the test point, indexed by the variable.
pub(crate) type Solution = Vec<Ball>;

struct Memo<K, V>(RefCell<HashMap<K, Rc<V>>>);

impl<K: Clone + Eq + Hash, V> Memo<K, V> {
    fn new() -> Self {
        Self(RefCell::default())
    }

    fn get<E>(&self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<Rc<V>, E> {
        if let Some(known) = self.0.borrow().get(key) {
            return Ok(known.clone());
        }
        let made = Rc::new(make()?);
        self.0.borrow_mut().insert(key.clone(), made.clone());
        Ok(made)
    }
}

/// Evaluates a tower near a centre, and caches the results that do not depend on the test point.
pub(crate) struct Observer<'a> {
    pub centre: &'a Centre,
    annihilators: Memo<Polynomial, Vec<Polynomial>>,
    curves: Memo<Fraction, Curve>,
    bases: Memo<Fraction, Basis>,
}

impl<'a> Observer<'a> {
    pub fn new(centre: &'a Centre) -> Self {
        Self { centre, annihilators: Memo::new(), curves: Memo::new(), bases: Memo::new() }
    }

    /// A curve of which `value` is a sheet on every solution.
    pub fn curve(&self, tower: &Tower, value: &Fraction) -> Result<Rc<Curve>> {
        self.curves.get(value, || match &tower.eliminant(value)?[..] {
            // The denominator vanishes on every conjugate.
            [] | [_] => Err(division_by_zero()),
            rows => Curve::from_rows(rows.to_vec(), tower.budget),
        })
    }

    /// Runs `look` at ever nearer test points and at ever higher precision, until it gives an
    /// answer.
    pub fn observe<T>(&self, tower: &Tower, look: impl Fn(&Probe) -> Attempt<T>) -> Result<T> {
        let budget = tower.budget;
        let mut bits = FIRST_PROBE_BITS.min(budget.max_bits());
        let mut exponent = FIRST_PROBE_EXPONENT;
        let mut fraction = FIRST_PROBE_FRACTION;
        loop {
            let distance = Mag::pow2(exponent);
            let point = right_of(self.centre, exponent, (fraction, 1024).into(), budget)?;
            match look(&Probe { tower, observer: self, point, distance, bits, germs: Memo::new() })
            {
                Ok(answer) => return Ok(answer),
                Err(Inconclusive::Failed(error)) => return Err(error),
                Err(Inconclusive::TooFar(safe))
                    if -safe.exponent() > i64::from(budget.max_bits()) =>
                {
                    return Err(Error::Undecided(WHAT.into(), Cause::Precision));
                }
                Err(Inconclusive::TooFar(safe)) => exponent = safe.exponent() - 2,
                Err(Inconclusive::Precision) => {
                    bits = budget.raise(bits, WHAT)?;
                    fraction += 2;
                }
            }
        }
    }
}

/// One attempt to evaluate a tower, at one test point and one precision.
pub(crate) struct Probe<'a> {
    tower: &'a Tower<'a>,
    observer: &'a Observer<'a>,
    /// The test point, in the centre's plane.
    point: Gaussian,
    /// An upper bound on the distance of the test point from the centre.
    distance: Mag,
    bits: u32,
    germs: Memo<Fraction, Germs>,
}

impl Probe<'_> {
    /// The sheets of the curve of `value`.
    pub fn germs(&self, value: &Fraction) -> Attempt<Rc<Germs>> {
        let Self { tower, observer, .. } = self;
        let find = || expand(&*observer.curve(tower, value)?, observer.centre, tower.budget);
        self.germs.get(value, || {
            let basis = observer.bases.get(value, find)?;
            Germs::within(Basis::clone(&basis), &self.point, self.distance, self.bits, tower.budget)
        })
    }

    /// Whether radicals of an unknown were eliminated from its equation.
    pub fn has_equation(&self) -> bool {
        self.tower.steps.iter().any(|step| matches!(step, Step::Equation(_)))
    }

    /// The sheets of an arbitrary curve at the test point.
    pub fn germs_of_curve(&self, curve: &Curve) -> Attempt<Germs> {
        let budget = self.tower.budget;
        let basis = expand(curve, self.observer.centre, budget)?;
        Germs::within(basis, &self.point, self.distance, self.bits, budget)
    }

    /// The solutions of the steps that define the `wanted` variables, subject to the given
    /// conditions.
    pub fn solutions(
        &self,
        mut wanted: BTreeSet<Variable>,
        conditions: Conditions,
    ) -> Attempt<Vec<Solution>> {
        let steps = &self.tower.steps;
        let is_imposed = |step: &&Step| conditions == Conditions::All && step.variable().is_none();
        let divisors = if conditions == Conditions::All { &self.tower.divisors[..] } else { &[] };
        wanted.extend(steps.iter().filter(is_imposed).flat_map(Step::uses));
        wanted.extend(divisors.iter().flat_map(Polynomial::variables));
        let wanted = self.tower.closure(wanted);
        check_solutions(steps, &wanted)?;
        let mut start = vec![Ball::zero(self.bits); wanted.last().map_or(0, |&last| last) + 1];
        let at_infinity = *self.observer.centre == Centre::Infinity;
        let x = self.point.inv().filter(|_| at_infinity).unwrap_or_else(|| self.point.clone());
        start[X] = Ball::exact(&x, self.bits);
        let mut solutions = vec![start];
        let is_wanted = |step: &&Step| step.variable().is_some_and(|own| wanted.contains(&own));
        let mut known = BTreeSet::from([X]);
        let mut divisors = Vec::from_iter(divisors);
        for step in steps.iter().filter(|step| is_wanted(step) || is_imposed(step)) {
            self.tower.budget.check(WHAT)?;
            // A solution on which a divisor vanishes may leave the later steps undetermined.
            let due = divisors.extract_if(.., |divisor| divisor.variables().is_subset(&known));
            let defined = self.where_defined(solutions, &Vec::from_iter(due))?;
            let extended = defined.into_iter().map(|solution| self.extend(solution, step));
            solutions = extended.collect::<Attempt<Vec<_>>>()?.concat();
            known.extend(step.variable());
        }
        self.where_defined(solutions, &divisors)
    }

    /// The solutions on which none of the divisors vanishes.
    fn where_defined(
        &self,
        solutions: Vec<Solution>,
        divisors: &[&Polynomial],
    ) -> Attempt<Vec<Solution>> {
        let mut defined = Vec::new();
        for solution in solutions {
            let zeros = divisors.iter().map(|divisor| self.is_zero(divisor, &solution));
            if !zeros.collect::<Attempt<Vec<bool>>>()?.contains(&true) {
                defined.push(solution);
            }
        }
        Ok(defined)
    }

    /// Extends a solution by one step, which may split it into several solutions or exclude it.
    fn extend(&self, solution: Solution, step: &Step) -> Attempt<Vec<Solution>> {
        let holds = match step {
            Step::Radical(radical) => {
                let values = self.radical(radical, &solution)?;
                return Ok(with_each(&solution, radical.variable, values));
            }
            Step::Root(variable, relation) => {
                let values = self.roots(*variable, relation, &solution)?;
                return Ok(with_each(&solution, *variable, values));
            }
            Step::Equation(polynomial) => self.is_zero(polynomial, &solution)?,
            Step::Vanishes(value) => {
                self.valuation_sign(value, &solution)?.is_some_and(Ordering::is_gt)
            }
            Step::Bounded(value) => {
                self.valuation_sign(value, &solution)?.is_some_and(Ordering::is_ge)
            }
            Step::Reverts(variable, radicands) => {
                self.check_reversion(*variable, radicands, &solution).map(|()| true)?
            }
            Step::Differentiable([of, slope]) => {
                if self.value(of, &solution)?.is_some() && self.value(slope, &solution)?.is_none() {
                    let cause = "a derivative is taken of a multiple root: remove the repeated factor from its equation";
                    return Err(Error::Invalid(cause.into()).into());
                }
                true
            }
            Step::Numbered(variable, number) => self.has_number(*variable, *number, &solution)?,
            Step::Agrees(variable, degree, value) => match self.value(value, &solution)? {
                Some(value) => is_same_conjugate(&solution[*variable], &value, *degree)?,
                None => false,
            },
        };
        Ok(Vec::from_iter(holds.then_some(solution)))
    }

    /// Whether a polynomial vanishes identically on a solution.
    ///
    /// Its annihilating polynomial is written as `w^k·q(w)`. If `q` is non-zero at the polynomial's
    /// value, then the polynomial is the root `w = 0`.
    pub fn is_zero(&self, polynomial: &Polynomial, solution: &Solution) -> Attempt<bool> {
        let value = polynomial.value(solution, self.bits);
        if !value.may_be_zero() || polynomial.is_zero() {
            return Ok(polynomial.is_zero());
        } else if self.tower.is_relation(polynomial) {
            return Ok(true);
        }
        let coefficients =
            self.observer.annihilators.get(polynomial, || self.tower.annihilator(polynomial))?;
        let vanishes = |c: &Polynomial| match c.variables().iter().all(|&own| own == X) {
            true => Ok(c.is_zero()),
            false => self.is_zero(c, solution),
        };
        let mut k = 0;
        while k < coefficients.len() && vanishes(&coefficients[k])? {
            k += 1;
        }
        let q: Vec<Ball> = coefficients[k..].iter().map(|c| c.value(solution, self.bits)).collect();
        if k > 0 && !q.is_empty() && !Ball::horner(&q, &value).may_be_zero() {
            return Ok(true);
        }
        Err(Inconclusive::Precision)
    }

    /// The value of a fraction, or `None` if its denominator is zero.
    pub fn value(&self, of: &Fraction, solution: &Solution) -> Attempt<Option<Ball>> {
        let mut value = of.numerator.value(solution, self.bits);
        for (factor, power) in &of.denominator {
            if self.is_zero(factor, solution)? {
                return Ok(None);
            }
            value = &value * &factor.value(solution, self.bits).pow(-i64::from(*power));
        }
        Ok(Some(value))
    }

    /// The sign of a fraction's valuation at the centre, or `None` if its denominator is zero.
    fn valuation_sign(&self, of: &Fraction, solution: &Solution) -> Attempt<Option<Ordering>> {
        let Some(value) = self.value(of, solution)? else { return Ok(None) };
        let germs = self.germs(of)?;
        Ok(Some(germs.valuation_sign(germs.identify(&value)?)))
    }

    /// Checks the choice of the radicals inside a reversion `u`. They must be principal for small
    /// positive `u`, but were chosen as principal for small positive `x`. The two choices agree if
    /// `u` is positive there, or if the limit of each radicand is off the branch cut.
    fn check_reversion(
        &self,
        u: Variable,
        radicands: &[Fraction],
        solution: &Solution,
    ) -> Attempt<()> {
        let mut is_off_cut = true;
        for radicand in radicands {
            let Some(value) = self.value(radicand, solution)? else { return Ok(()) };
            let germs = self.germs(radicand)?;
            is_off_cut &= germs.starts_off_cut(germs.identify(&value)?);
        }
        let germs = self.germs(&Fraction::variable(u))?;
        if is_off_cut || germs.is_positive(germs.identify(&solution[u])?, self.tower.budget)? {
            return Ok(());
        }
        let cause = "a root in a reversion has a radicand that is zero or negative at 0, which \
            leaves its sign open; move the vanishing or negative factor out of the root";
        Err(Error::Invalid(cause.into()).into())
    }

    /// Whether a variable is the `number`-th real root in increasing order. Real sheets are
    /// distinct all the way to the centre, so their order does not change.
    fn has_number(&self, variable: Variable, number: u32, solution: &Solution) -> Attempt<bool> {
        let Some(Step::Root(_, relation)) = self.tower.step_of(variable) else { return Ok(false) };
        let roots = self.roots(variable, relation, solution)?;
        let germs = self.germs(&Fraction::variable(variable))?;
        let mut real = Vec::new();
        for root in &roots {
            real.extend(germs.is_real(germs.identify(root)?, self.tower.budget)?.then_some(root));
        }
        real.sort_by(|a, b| a.re().total_cmp(b.re()));
        if real.windows(2).any(|pair| pair[0].real_part().overlaps(&pair[1].real_part())) {
            return Err(Inconclusive::Precision);
        }
        let is_squarefree = roots.len() == relation.degree(variable) as usize;
        let Some(wanted) = real.get(number as usize - 1).filter(|_| is_squarefree) else {
            let cause = "`Root` is read only for a real root of a polynomial with no repeated root; \
                         give the equation, and choose the branch by its first terms";
            return Err(Error::Invalid(cause.into()).into());
        };
        Ok(germs.index_of(wanted)? == germs.index_of(&solution[variable])?)
    }

    fn radical(&self, radical: &Radical, solution: &Solution) -> Attempt<Option<Ball>> {
        let Some(radicand) = self.value(&radical.radicand, solution)? else { return Ok(None) };
        let root = if radical.radicand.as_number().is_some() {
            // The midpoint is on the same side of the negative axis as the number.
            radicand.root(radical.degree)
        } else {
            let germs = self.germs(&radical.radicand)?;
            germs.principal_root(germs.identify(&radicand)?, radical.degree, self.tower.budget)?
        };
        Ok(Some(&root * &radical.scale.value(solution, self.bits)))
    }

    /// The distinct roots in `variable` of its relation, on a solution of the steps before it.
    fn roots(
        &self,
        variable: Variable,
        relation: &Polynomial,
        solution: &Solution,
    ) -> Attempt<Vec<Ball>> {
        let parts = relation.coefficients(variable);
        let values: Vec<Ball> = parts.iter().map(|part| part.value(solution, self.bits)).collect();
        if let ([constant, slope], [above, below]) = (&parts[..], &values[..]) {
            return match self.is_zero(slope, solution)? {
                false => Ok(vec![&-above / below]),
                true if self.is_zero(constant, solution)? => Err(undetermined().into()),
                true => Ok(Vec::new()),
            };
        }
        if values.iter().all(Ball::may_be_zero) {
            let zeros = parts.iter().map(|part| self.is_zero(part, solution));
            zeros.collect::<Attempt<Vec<bool>>>()?;
            return Err(undetermined().into());
        }
        let germs = self.germs(&Fraction::variable(variable))?;
        let mut roots = Vec::new();
        for sheet in
            germs.sheets.iter().filter(|sheet| Ball::horner(&values, &sheet.value).may_be_zero())
        {
            // The disc contains a root, and every root is a sheet.
            let disc = sheet.value.clone().widen(distance_to_root(&values, &sheet.value));
            only(&germs.sheets, |other| other.value.overlaps(&disc))?;
            roots.push(sheet.value.clone());
        }
        Ok(roots)
    }
}

/// Refuses a tower that has more solutions than the largest permitted number of sheets.
fn check_solutions(steps: &[Step], wanted: &BTreeSet<Variable>) -> Result<()> {
    let choices = steps.iter().map(|step| match step {
        Step::Root(variable, relation) if wanted.contains(variable) => relation.degree(*variable),
        _ => 1,
    });
    if choices.fold(1, u32::saturating_mul) > MAX_DEGREE {
        return Err(past_limit("the number of solutions", MAX_DEGREE));
    }
    Ok(())
}

/// Which conditions a solution has to meet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Conditions {
    None,
    /// The conditions of all the steps must hold, and no divisor may vanish.
    All,
}

fn with_each(
    solution: &Solution,
    variable: Variable,
    values: impl IntoIterator<Item = Ball>,
) -> Vec<Solution> {
    let with = |value| {
        let mut own = solution.clone();
        own[variable] = value;
        own
    };
    values.into_iter().map(with).collect()
}

/// Whether two `degree`-th roots of the same number are equal. Distinct roots differ by at least
/// `4/degree` times their modulus.
pub(crate) fn is_same_conjugate(a: &Ball, b: &Ball, degree: u32) -> Attempt<bool> {
    if !a.overlaps(b) {
        Ok(false)
    } else if a.is_zero() || (a - b).upper() * Mag::new(degree.into()) < a.lower() {
        Ok(true)
    } else {
        Err(Inconclusive::Precision)
    }
}

/// An upper bound on the distance from `x` to the nearest root. If the Taylor coefficients at `x`
/// are `a_k`, then the `a_k/a_0` are, up to sign, the elementary symmetric functions of the
/// reciprocals of the `n` roots relative to `x`. The distance is therefore at most
/// `n·|a_0/a_k|^(1/k)` for every `k`.
fn distance_to_root(coefficients: &[Ball], x: &Ball) -> Mag {
    let mut taylor = coefficients.to_vec();
    Ball::taylor_shift(&mut taylor, x, coefficients.len());
    let bound = |(k, c): (i64, &Ball)| match taylor[0].upper() / c.lower() {
        ratio if ratio.is_zero() || !ratio.is_finite() => ratio,
        ratio => Mag::pow2((ratio.exponent() + 1).div_euclid(k) + 1),
    };
    let known = (0..).zip(&taylor).skip(1).filter(|(_, c)| !c.may_be_zero());
    known
        .map(bound)
        .min()
        .map_or(Mag::INFINITY, |least| least * Mag::new(coefficients.len() as f64))
}
