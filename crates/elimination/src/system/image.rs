//! The representation modulo one prime, as polynomials in `X` and `t`.
//!
//! With `L` the common denominator of the coefficients of `f`, and `E_v` that of `L·g_v`, both
//! monic in `X`, an image is `L·f`, `L·g_1`, and the pair `E_v·L·g_v`, `E_v` of each unknown but
//! `t`. By Gauss's lemma `L·g_1` is a polynomial.

use super::groebner::{Basis, Trace};
use super::input::{Embedded, System};
use super::quotient::{Degeneracy, Quotient, degeneracy};
use super::representation::{Form, represent};
use super::{Stream, TASK};
use crate::polynomial::past_limit;
use crate::tuning::SAMPLES_PER_TASK;
use mpcore::modular::univariate::{evaluate, multiply};
use mpcore::modular::vector::{dot, product};
use mpcore::modular::{Coset, Field};
use mpcore::{Budget, Error, Result};
use rayon::prelude::*;

/// The highest degree in `X` of a polynomial of the image.
const MAX_DEGREE_IN_X: usize = 500;
/// Enough points for a fraction with two such degrees.
const MAX_POINTS: usize = (2 * MAX_DEGREE_IN_X + 1).next_power_of_two();
/// A polynomial as rows by power of `t`.
type Rows = Vec<Vec<u64>>;

/// The structure of an image, on which all lucky primes agree.
#[derive(PartialEq)]
pub(super) struct Shape {
    pub form: Form,
    /// The number of rows of each polynomial.
    pub heights: Vec<usize>,
}

/// What one prime shows about the system.
pub(super) type Outcome = std::result::Result<Shape, Degeneracy>;

/// The outcome in one field, with the rows of all polynomials in order. It is `None` if the prime, or one of its
/// points, is unlucky.
pub(super) fn image(
    system: &System,
    field: Field,
    budget: &Budget,
) -> Result<Option<(Outcome, Rows)>> {
    let Some(generators) = system.embed(field) else { return Ok(None) };
    let mut generic = field.generic_elements(Stream::Points as u64);
    let (x, radius) = (generic(), generic());
    let basis = Basis::new(system, field, generators.at(field, x), budget)?;
    if let Some(degeneracy) = degeneracy(&basis.supports, system.width()) {
        return Ok(Some((Err(degeneracy), Rows::new())));
    }
    let quotient = Quotient::new(&basis.supports, system.width(), |k| k < system.unknowns, budget)?;
    let algebra = quotient.at(field, &basis.coefficients, budget)?;
    let form = Form::separating(&algebra, system.unknowns, budget)?;
    let control = Sample { x, values: represent(&algebra, &form, budget)? };
    let is_in_form = |k| form.0.get(k).is_some_and(|&c| c != 0);
    let quotient = Quotient::new(&basis.supports, system.width(), is_in_form, budget)?;
    let sampler = Sampler { field, generators, trace: basis.trace, quotient, form };
    let samples = Samples { field, radius, control, all: Vec::new() };
    let Some(polynomials) = sampler.interpolate(samples, budget)? else { return Ok(None) };
    if polynomials.iter().flatten().any(|row| row.len() > MAX_DEGREE_IN_X + 1) {
        return Err(degree_past_limit());
    }
    let shape = Shape { form: sampler.form, heights: polynomials.iter().map(Vec::len).collect() };
    Ok(Some((Ok(shape), polynomials.concat())))
}

fn degree_past_limit() -> Error {
    past_limit("the degree of the solution in the variable", MAX_DEGREE_IN_X)
}

/// The data from which the representation is computed at any lucky value of `X`.
struct Sampler {
    field: Field,
    generators: Embedded,
    trace: Trace,
    quotient: Quotient,
    form: Form,
}

impl Sampler {
    /// The representation at `x`, unless the basis differs there.
    fn sample(&self, x: u64, budget: &Budget) -> Result<Option<Sample>> {
        let generators = self.generators.at(self.field, x);
        let Some(basis) = self.trace.replay(self.field, generators, budget)? else {
            return Ok(None);
        };
        let algebra = self.quotient.at(self.field, &basis, budget)?;
        Ok(Some(Sample { x, values: represent(&algebra, &self.form, budget)? }))
    }

    /// Doubles the number of samples until they determine the image. Returns `None` if a point is unlucky,
    /// which is so rare that the prime is simply abandoned.
    fn interpolate(&self, mut samples: Samples, budget: &Budget) -> Result<Option<Vec<Rows>>> {
        let degree = samples.control.values[0].len();
        while samples.all.len() < MAX_POINTS {
            let points = samples.next_points().into_par_iter().with_min_len(SAMPLES_PER_TASK);
            let new: Vec<_> = points.map(|x| self.sample(x, budget)).collect::<Result<_>>()?;
            let lucky = |sample: Option<Sample>| sample.filter(|s| s.values[0].len() == degree);
            let Some(new) = new.into_iter().map(lucky).collect() else { return Ok(None) };
            samples.extend(new);
            if let Some(polynomials) = samples.polynomials(budget)? {
                return Ok(Some(polynomials));
            }
        }
        Err(degree_past_limit())
    }
}

/// The value of [`represent`] at `X = x`.
struct Sample {
    x: u64,
    values: Vec<Vec<u64>>,
}

/// The samples at `radius` times each power of a root of unity, and a control sample elsewhere that tests an
/// interpolant.
struct Samples {
    field: Field,
    radius: u64,
    control: Sample,
    all: Vec<Sample>,
}

impl Samples {
    /// The points that double the order of the root.
    fn next_points(&self) -> Vec<u64> {
        if self.all.is_empty() {
            return vec![self.radius];
        }
        let root = self.field.root_of_unity(2 * self.all.len());
        self.all.iter().map(|sample| self.field.mul(sample.x, root)).collect()
    }

    fn extend(&mut self, new: Vec<Sample>) {
        let mut old = std::mem::take(&mut self.all).into_iter();
        self.all =
            new.into_iter().flat_map(|sample| old.next().into_iter().chain([sample])).collect();
    }

    /// The polynomials of the image, if there are enough samples.
    fn polynomials(&self, budget: &Budget) -> Result<Option<Vec<Rows>>> {
        let Some(common) = self.denominator(0, &[self.field.element(1)]) else { return Ok(None) };
        let mut polynomials = Vec::new();
        for place in 0..self.control.values.len() {
            budget.check(TASK)?;
            let Some(own) = self.denominator(place, &common) else { return Ok(None) };
            polynomials.push(self.numerators(place, &multiply(self.field, &common, &own)));
            // The first two are `f` and `g_1`, which need no more than the common denominator.
            if place >= 2 {
                polynomials.push(vec![own]);
            }
        }
        Ok(Some(polynomials))
    }

    /// The monic denominator of `factor` times the polynomial at `place`, which is that of a generic
    /// combination of its coefficients. Cauchy interpolation: the extended Euclidean algorithm runs
    /// until its fraction has the control value, in O(n²) products for `n` samples.
    fn denominator(&self, place: usize, factor: &[u64]) -> Option<Vec<u64>> {
        let field = self.field;
        let weights = std::iter::repeat_with(field.generic_elements(Stream::Weights as u64));
        let weights: Vec<u64> = weights.take(self.control.values[place].len()).collect();
        let value = |s: &Sample| {
            field.mul(evaluate(field, factor, s.x), dot(field, &weights, &s.values[place]))
        };
        let (x, control) = (self.control.x, value(&self.control));
        let has_control_value = |remainder: &[u64], cofactor: &[u64]| {
            evaluate(field, remainder, x) == field.mul(control, evaluate(field, cofactor, x))
        };
        self.coset().denominator(self.all.iter().map(value).collect(), has_control_value)
    }

    /// The polynomial at `place` times a multiple of its denominator.
    fn numerators(&self, place: usize, denominator: &[u64]) -> Rows {
        let coset = self.coset();
        let factors = coset.values(denominator);
        let row = |k: usize| {
            let values: Vec<u64> = self.all.iter().map(|sample| sample.values[place][k]).collect();
            coset.interpolate(product(self.field, &values, &factors))
        };
        (0..self.control.values[place].len()).map(row).collect()
    }

    fn coset(&self) -> Coset {
        Coset { field: self.field, radius: self.radius, size: self.all.len() }
    }
}
