//! From a problem's trees or matrices to its curve, and the sheets that solve it.

use crate::artifact::{Elimination, Sheets};
use crate::germ::{Attempt, Germs, Setback, only};
use crate::matrix::Matrix;
use crate::polynomial::{Polynomial, X, checked_product};
use crate::probe::{Conditions, Observer, Probe};
use crate::tower::{Fraction, Step, Tower, Y};
use crate::translate::{Extent, Translator, Value};
use crate::tuning::{MANY_SHEETS, MAX_FACTORED_EQUATION_SIZE, MAX_FACTORED_SIZE};
use mpcore::{Ball, Budget, Centre, Curve, Error, Gaussian, ParseError, Result};
use notation::{InitialSlope, Node, ProblemSyntax};
use std::collections::BTreeSet;

/// Each statement of a problem as plain text.
pub(crate) fn statements(syntax: &ProblemSyntax) -> Vec<String> {
    let table = &syntax.table;
    let definition =
        |(name, formula): &(_, Node)| format!("{} = {}", table.name(*name), table.print(formula));
    let equation = |(left, right): &(Node, Option<Node>)| {
        format!(
            "{} = {}",
            table.print(left),
            right.as_ref().map_or("0".into(), |own| table.print(own))
        )
    };
    let (own, helpers): (Vec<_>, Vec<_>) =
        syntax.definitions.iter().partition(|own| own.0 == syntax.dependent);
    let alternatives = syntax
        .alternatives
        .iter()
        .map(|own| format!("{} = {}", table.name(syntax.dependent), table.print(own)));
    let initial =
        |(name, value): &(_, Node)| format!("{}(0) = {}", table.name(*name), table.print(value));
    let slope = |own: &InitialSlope| {
        let primes = "'".repeat(own.order as usize);
        format!("{}{primes}(0) = {}", table.name(own.function), table.print(&own.value))
    };
    let start = |(function, terms): &(Node, Vec<Node>)| {
        let terms = Vec::from_iter(terms.iter().map(|term| table.print(term)));
        format!("{} = {} + ...", table.print(function), terms.join(" + ").replace("+ -", "- "))
    };
    let condition =
        |(left, right): &(Node, Node)| format!("{} = {}", table.print(left), table.print(right));
    let equations =
        syntax.equations.iter().map(equation).chain(syntax.conditions.iter().map(condition));
    own.into_iter()
        .map(definition)
        .chain(alternatives)
        .chain(equations)
        .chain(helpers.into_iter().map(definition))
        .chain(syntax.series.iter().map(|own| definition(own) + ", a power series"))
        .chain(syntax.initial_values.iter().map(initial))
        .chain(syntax.initial_slopes.iter().map(slope))
        .chain(syntax.first_terms.iter().map(start))
        .collect()
}

/// `is_named` says whether the options named the dependent variable. If not, eigenvalues get a name.
pub(crate) fn solve(
    syntax: &ProblemSyntax,
    is_named: bool,
    centre: &Centre,
    budget: &Budget,
) -> Result<Elimination> {
    let observer = Observer::new(centre);
    let mut translator = Translator::new(syntax, Tower::new(budget), &observer);
    let independent = syntax.table.name(syntax.independent).to_owned();
    let mut dependent = syntax.table.name(syntax.dependent).to_owned();
    let mut understood = statements(syntax);
    let mut size = None;
    let value = match translator.dependent()? {
        Value::Scalar(value) | Value::WithUnit(value) => value,
        Value::Matrix(matrix) => {
            let formula = understood[0].split_once(" = ").map_or("", |sides| sides.1);
            if !is_named {
                dependent = if independent == "lambda" { "E" } else { "lambda" }.into();
            }
            understood[0] = format!("{dependent} is an eigenvalue of {formula}");
            translator.extent = Extent::Implicit;
            size = Some(matrix.len());
            eigenvalue(&mut translator.tower, &matrix)?
        }
    };
    for alternative in &syntax.alternatives {
        let other = translator.formula(alternative)?;
        let texts = [understood[0].clone(), syntax.table.print(alternative)];
        require_equal(&mut translator, &observer, [&value, &other], texts, alternative.at)?;
    }
    for (left, right) in &syntax.conditions {
        let sides = [&translator.formula(left)?, &translator.formula(right)?];
        let texts = [left, right].map(|side| syntax.table.print(side));
        require_equal(&mut translator, &observer, sides, texts, right.at)?;
    }
    let Translator { tower, extent, mut notes, .. } = translator;
    let curve = Curve::clone(&*observer.curve(&tower, &value)?);
    let plain_degree = plain_degree(&tower, &value);
    let (curve, meant) = match tower.steps.is_empty() || plain_degree.is_some() {
        true => (curve, None),
        false => observer.observe(&tower, |probe| own_part(probe, &value, extent, budget))?,
    };
    let distinct = meant.as_ref().map_or(curve.degree(), |own| own.values.len());
    notes.extend(size.or(plain_degree).and_then(|all| repetition(all, distinct)));
    Ok(Elimination {
        independent,
        dependent,
        understood,
        notes,
        meant,
        ..Elimination::new(curve, centre.clone())
    })
}

fn eigenvalue(tower: &mut Tower, matrix: &Matrix) -> Result<Fraction> {
    let unknown = tower.new_variable();
    let zero = tower.characteristic(matrix, &Fraction::variable(unknown))?.numerator;
    tower.solve(unknown, zero).map(|()| Fraction::variable(unknown))
}

/// The note that some of the roots are one function, as the degenerate levels of a matrix are.
fn repetition(all: usize, distinct: usize) -> Option<String> {
    (distinct < all).then(|| {
        format!("kept each repeated root once: {all} roots make {distinct} different sheets")
    })
}

/// The degree of a polynomial in the independent variable, if the value is any root of it, with no condition.
fn plain_degree(tower: &Tower, value: &Fraction) -> Option<usize> {
    let degree = |step: &Step| match step {
        Step::Root(own, relation)
            if *value == Fraction::variable(*own)
                && relation.variables().iter().all(|v| [X, *own].contains(v)) =>
        {
            Some(relation.degree(*own) as usize)
        }
        _ => None,
    };
    let is_free =
        tower.divisors.is_empty() && tower.steps.iter().all(|step| step.variable().is_some());
    tower.steps.iter().find_map(degree).filter(|_| is_free)
}

/// The factors of the value's curve that it lies on, and its sheets of those; `None` if they are all.
fn own_part(
    probe: &Probe,
    value: &Fraction,
    extent: Extent,
    budget: &Budget,
) -> Attempt<(Curve, Option<Sheets>)> {
    let germs = probe.germs(value)?;
    let curve = germs.basis.curve();
    let values = meant(probe, value, extent)?;
    if values.len() == germs.sheets.len() {
        return Ok((curve.clone(), None));
    }
    let has_many_factors = probe.has_equation() && curve.degree() >= MANY_SHEETS;
    let most = if has_many_factors { MAX_FACTORED_EQUATION_SIZE } else { MAX_FACTORED_SIZE };
    let is_factored = curve.degree() * curve.z_degree() <= most;
    let part = is_factored.then(|| factors_through(&germs, &values, budget)).transpose()?;
    let Some(part) = part.flatten() else {
        return Ok((curve.clone(), Some(Sheets::new(germs.point.clone(), values))));
    };
    let own = probe.germs_of_curve(&part)?;
    let values = values
        .iter()
        .map(|value| Ok(own.identify(value)?.value.clone()))
        .collect::<Attempt<Vec<_>>>()?;
    Ok((part, (values.len() < own.sheets.len()).then(|| Sheets::new(own.point.clone(), values))))
}

/// The product of the curve's factors that have one of these sheets. `None` if that is the curve, or if it is
/// past the limits of factoring.
fn factors_through(germs: &Germs, values: &[Ball], budget: &Budget) -> Attempt<Option<Curve>> {
    let curve = germs.basis.curve();
    let factors = match curve.factors(budget) {
        Err(Error::Limit(_)) => return Ok(None),
        factors => factors?,
    };
    let has = |factor: &Curve, value: &Ball| {
        let fibre = germs.basis.centre().plane(factor).at(&Ball::exact(&germs.point, value.bits()));
        Ball::horner(&fibre, value).may_be_zero()
    };
    let place = |value| only(0..factors.len(), |&place| has(&factors[place], value));
    let places = values.iter().map(place).collect::<Attempt<BTreeSet<usize>>>()?;
    if places.len() == factors.len() {
        return Ok(None);
    }
    let one = Polynomial::one();
    let product = places.iter().try_fold(one, |product, &place| {
        checked_product(&product, &Polynomial::from_rows(factors[place].rows(), Y), budget)
    })?;
    Ok(Some(Curve::from_rows(product.to_rows(Y), budget)?))
}

/// The values of the sheets of the value's curve that it is on some solution.
fn meant(probe: &Probe, value: &Fraction, extent: Extent) -> Attempt<Vec<Ball>> {
    let germs = probe.germs(value)?;
    let mut places = Vec::new();
    for solution in probe.solutions(value.variables(), Conditions::All)? {
        if let Some(value) = probe.value(value, &solution)? {
            let sheet = germs.identify(&value)?;
            places.extend(germs.sheets.iter().position(|own| std::ptr::eq(own, sheet)));
        }
    }
    let refusal = match (extent, places.len()) {
        (Extent::Explicit, 0) => {
            "division by zero: a denominator vanishes with these principal roots"
        }
        (Extent::Reversion, 0 | 2..) => {
            "there is no one reversion: what is reverted has to vanish at 0, with a slope that does not, \
             and its radicands may not"
        }
        (Extent::Implicit, 0) => {
            "no function satisfies this as it is written, with principal roots and any first terms that it states"
        }
        _ => "",
    };
    if !refusal.is_empty() {
        return Err(Setback::Failed(Error::Invalid(refusal.into())));
    }
    places.sort_unstable();
    places.dedup();
    Ok(places.iter().map(|&place| germs.sheets[place].value.clone()).collect())
}

/// Keeps the solutions on which two functions are equal. A problem with one solution is refused if they are not,
/// with their texts and the place of the second.
fn require_equal(
    translator: &mut Translator,
    observer: &Observer,
    [a, b]: [&Fraction; 2],
    [first, second]: [String; 2],
    at: u32,
) -> Result<()> {
    let tower = &mut translator.tower;
    let excess = tower.difference(a, b)?.numerator;
    if translator.extent == Extent::Implicit {
        tower.steps.extend((!excess.is_zero()).then_some(Step::Equation(excess)));
        return Ok(());
    }
    let is_equal = observer.observe(tower, |probe| {
        let solutions = probe.solutions(excess.variables(), Conditions::All)?;
        solutions
            .iter()
            .try_fold(true, |all, solution| Ok(all && probe.is_zero(&excess, solution)?))
    })?;
    if is_equal {
        return Ok(());
    }
    let cause = format!("a second formula differs from the first: {first}, and {second}");
    Err(ParseError::new(cause, "give the one that is meant").at(at).into())
}

/// The curve `det(H0 + z·V - w·M) = 0`, of matrices of one size.
pub(crate) fn pencil(
    matrices: &[Vec<Vec<Gaussian>>; 3],
    centre: &Centre,
    budget: &Budget,
) -> Result<Elimination> {
    let [h0, v, m] = matrices;
    let entry = |i: usize, j: usize| {
        let terms =
            [(vec![], h0[i][j].clone()), (vec![1], v[i][j].clone()), (vec![0, 1], -&m[i][j])];
        Polynomial::from_iter(terms)
    };
    let lines = || 0..h0.len();
    let matrix: Vec<Vec<Polynomial>> =
        lines().map(|i| lines().map(|j| entry(i, j)).collect()).collect();
    match crate::determinant::determinant(&matrix, budget)?.to_rows(Y) {
        rows if rows.len() > 1 => {
            let degree = rows.len() - 1;
            let curve = Curve::from_rows(rows, budget)?;
            let notes = Vec::from_iter(repetition(degree, curve.degree()));
            Ok(Elimination { notes, ..Elimination::new(curve, centre.clone()) })
        }
        _ => Err(Error::Invalid(
            "the pencil has no eigenvalues: its determinant does not involve w".into(),
        )),
    }
}
