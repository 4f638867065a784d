//! Rouillier's rational univariate representation, at one value of `X` modulo one prime.
//!
//! Let `f` have the distinct values of a form `t` at the solutions as its simple roots, and let
//! `g_v(T)` be the polynomial part of `f(T) · sum of Tr(v·t^j) / T^(j+1)`. Where `t` separates the
//! solutions, `v = g_v(t) / g_1(t)` at each. Multiplicities cancel, so the ideal need not be
//! radical; where it is, `g_1 = f'`.

use super::quotient::Algebra;
use super::{Stream, TASK};
use mpcore::modular::Field;
use mpcore::modular::univariate::{derivative, divide, gcd, monic};
use mpcore::modular::vector::{add_multiple, dot};
use mpcore::{Budget, Result};

/// The coefficient of each unknown in `t`. The first is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Form(pub Vec<u64>);

impl Form {
    /// The first unknown alone.
    pub fn first(unknowns: usize) -> Self {
        Self((0..unknowns).map(|k| u64::from(k == 0)).collect())
    }

    pub fn is_first(&self) -> bool {
        self.0[1..].iter().all(|&c| c == 0)
    }

    /// The unknowns that are not `t` itself.
    pub fn others(&self) -> std::ops::Range<usize> {
        usize::from(self.is_first())..self.0.len()
    }

    /// A form that separates the solutions. Each unknown in turn takes the least coefficient that
    /// gives as many values as a generic one; fewer than `D²` fail, for dimension `D`.
    pub fn separating(algebra: &Algebra, unknowns: usize, budget: &Budget) -> Result<Self> {
        let trace = algebra.trace();
        let count = |form: &Self| -> Result<usize> {
            let traces = power_traces(algebra, trace.clone(), form, budget)?;
            Ok(eliminant(algebra.field, &traces).len() - 1)
        };
        let mut generic = algebra.field.generic_elements(Stream::Forms as u64);
        let mut form = Self::first(unknowns);
        let mut values = count(&form)?;
        for unknown in 1..unknowns {
            if values == algebra.dimension() {
                break;
            }
            form.0[unknown] = generic();
            let most = count(&form)?;
            form.0[unknown] = 0;
            while values < most {
                form.0[unknown] += 1;
                values = count(&form)?;
            }
        }
        Ok(form)
    }
}

/// The monic `f`, then `g_1`, then `g_v` for each unknown `v` that is not `t`. Each `g` has as many
/// coefficients as `f` has roots. Costs O(D³) products for each unknown in the form.
pub(super) fn represent(algebra: &Algebra, form: &Form, budget: &Budget) -> Result<Vec<Vec<u64>>> {
    let field = algebra.field;
    let traces = power_traces(algebra, algebra.trace(), form, budget)?;
    let f = eliminant(field, &traces);
    let numerator = |series: Vec<u64>| (1..f.len()).map(|k| dot(field, &f[k..], &series)).collect();
    let of_unknown = |v| numerator(traces.iter().map(|t| algebra.on_unknown(t, v)).collect());
    let g_1 = numerator(traces.iter().map(|trace| trace[0]).collect());
    Ok([f.clone(), g_1].into_iter().chain(form.others().map(of_unknown)).collect())
}

/// The functionals `a -> Tr(a·t^j)`, for `j` up to the dimension.
fn power_traces(
    algebra: &Algebra,
    trace: Vec<u64>,
    form: &Form,
    budget: &Budget,
) -> Result<Vec<Vec<u64>>> {
    let field = algebra.field;
    let mut traces = vec![trace];
    for j in 0..algebra.dimension() {
        budget.check(TASK)?;
        let mut next = vec![0; algebra.dimension()];
        for (unknown, &c) in form.0.iter().enumerate().filter(|(_, c)| **c != 0) {
            add_multiple(field, &mut next, field.element(c), &algebra.compose(&traces[j], unknown));
        }
        traces.push(next);
    }
    Ok(traces)
}

/// The squarefree part of the characteristic polynomial of `t`, by Newton's identities: O(D²).
fn eliminant(field: Field, traces: &[Vec<u64>]) -> Vec<u64> {
    let power_sums: Vec<u64> = traces[1..].iter().map(|trace| trace[0]).collect();
    let mut characteristic = vec![field.element(1)];
    for k in 1..traces.len() as u64 {
        let sum = dot(field, &characteristic, &power_sums);
        characteristic.insert(0, field.mul(field.neg(sum), field.inv(field.element(k))));
    }
    let repeated = gcd(field, characteristic.clone(), derivative(field, &characteristic));
    monic(field, &divide(field, characteristic, &repeated).0)
}
