//! Computes the curve of a parsed problem or a matrix pencil, and the sheets that solve it.

use crate::artifact::Elimination;
use crate::matrix::Matrix;
use crate::polynomial::{Polynomial, X};
use crate::probe::{Conditions, Observer};
use crate::select::select;
use crate::tower::{Fraction, Step, Tower, Y};
use crate::translate::{Extent, Translator, Value};
use mpcore::{Budget, Centre, Curve, Error, Gaussian, ParseError, Result};
use notation::ProblemSyntax;

/// Eliminates a parsed problem. `is_named` says whether the options named the dependent variable.
/// If they did not, the eigenvalue of a matrix gets a default name.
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
    let mut understood = syntax.statements();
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
        false => observer.observe(&tower, |probe| select(probe, &value, extent, budget))?,
    };
    let distinct = meant.as_ref().map_or(curve.degree(), |own| own.values.len());
    notes.extend(size.or(plain_degree).and_then(|all| repetition(all, distinct)));
    let bare = Elimination::new(curve, centre.clone());
    Ok(Elimination { independent, dependent, understood, notes, meant, ..bare })
}

fn eigenvalue(tower: &mut Tower, matrix: &Matrix) -> Result<Fraction> {
    let unknown = tower.new_variable();
    let zero = tower.characteristic(matrix, &Fraction::variable(unknown))?.numerator;
    tower.solve(unknown, zero).map(|()| Fraction::variable(unknown))
}

/// A note that some roots coincide identically, as the degenerate levels of a matrix do.
fn repetition(all: usize, distinct: usize) -> Option<String> {
    (distinct < all).then(|| {
        format!("kept each repeated root once: {all} roots make {distinct} different sheets")
    })
}

/// If `value` is an arbitrary root of one polynomial over the independent variable, with no further
/// condition, returns the degree of that polynomial.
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

/// Keeps the solutions on which two functions are equal. If the problem has just one solution and
/// they differ, it is refused with the texts of both and the position `at` of the second.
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
    Err(ParseError::new(cause, "keep only the correct formula").at(at).into())
}

/// The curve `det(H0 + z·V - w·M) = 0`. The three matrices must have the same size.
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
