//! The quotient algebra of an ideal with finitely many zeros, on its standard monomials.

use super::TASK;
use super::matrix::{Matrix, Supports};
use super::monomial::Monomial;
use crate::polynomial::past_limit;
use mpcore::modular::Field;
use mpcore::modular::vector::{add_multiple, dot};
use mpcore::{Budget, Error, Result};

/// The limit on the number of solutions, counted with multiplicity.
const MAX_SOLUTIONS: usize = 256;

/// Why a system has no parametrisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Degeneracy {
    NoSolution,
    InfinitelyMany,
}

impl From<Degeneracy> for Error {
    fn from(degeneracy: Degeneracy) -> Self {
        let reason = match degeneracy {
            Degeneracy::NoSolution => "the system has no solution",
            Degeneracy::InfinitelyMany => {
                "the system does not determine its unknowns: it has infinitely many solutions"
            }
        };
        Self::Invalid(reason.into())
    }
}

/// Whether the leading monomials of a Gröbner basis show no zero, or infinitely many.
pub(super) fn degeneracy(supports: &Supports, width: usize) -> Option<Degeneracy> {
    let leads = || supports.basis.iter().map(|&k| supports.lead(k));
    let is_bounded = |unknown: usize| leads().any(|lead| lead.powers()[unknown] == lead.degree());
    if leads().any(|lead| lead.degree() == 0) {
        Some(Degeneracy::NoSolution)
    } else {
        (!(0..width).all(is_bounded)).then_some(Degeneracy::InfinitelyMany)
    }
}

/// The standard monomials, as a tree with 1 at its root.
struct Staircase {
    monomials: Vec<Monomial>,
    /// For each monomial but the first, an earlier one and the unknown that multiplies it.
    parents: Vec<(usize, usize)>,
}

impl Staircase {
    fn new(supports: &Supports, width: usize) -> Result<Self> {
        let (mut monomials, mut parents) = (vec![Monomial::one(width)], Vec::new());
        let mut next = 0;
        while let Some(parent) = monomials.get(next).cloned() {
            let last = parent.powers().iter().rposition(|&power| power > 0).unwrap_or(0);
            for unknown in last..width {
                let child = parent.raised(unknown);
                if supports.reducer(&child).is_none() {
                    monomials.push(child);
                    parents.push((next, unknown));
                }
            }
            if monomials.len() > MAX_SOLUTIONS {
                return Err(past_limit("the number of solutions of the system", MAX_SOLUTIONS));
            }
            next += 1;
        }
        Ok(Self { monomials, parents })
    }
}

/// The structure of the quotient algebra, which is the same at every lucky value of `X`.
pub(super) struct Quotient {
    staircase: Staircase,
    matrix: Matrix,
    /// The column of each standard monomial.
    standard: Vec<usize>,
    /// For each unknown, the columns of its products with the standard monomials. Unless the unknown is a
    /// multiplier, only its product with 1 is listed.
    products: Vec<Vec<usize>>,
}

impl Quotient {
    /// The structure that supports multiplication by the unknowns of the staircase, and by those for which
    /// `is_multiplier` holds.
    pub fn new(
        supports: &Supports,
        width: usize,
        is_multiplier: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        let staircase = Staircase::new(supports, width)?;
        let products = |unknown: usize| -> Vec<Monomial> {
            let all = is_multiplier(unknown) || staircase.parents.iter().any(|p| p.1 == unknown);
            let count = if all { staircase.monomials.len() } else { 1 };
            staircase.monomials[..count].iter().map(|m| m.raised(unknown)).collect()
        };
        let products: Vec<_> = (0..width).map(products).collect();
        let seeds = products.iter().flatten().chain(&staircase.monomials).cloned().collect();
        let (matrix, monomials) = Matrix::new(supports, &[], seeds, budget)?;
        let columns = |list: &Vec<Monomial>| -> Vec<usize> {
            list.iter().map(|m| monomials.partition_point(|other| other > m)).collect()
        };
        let (standard, products) =
            (columns(&staircase.monomials), products.iter().map(columns).collect());
        Ok(Self { staircase, matrix, standard, products })
    }

    /// The algebra of the basis with these coefficients, by back substitution: for dimension `D`,
    /// at most `D` products for each entry of the matrix.
    pub fn at(
        &self,
        field: Field,
        coefficients: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<Algebra<'_>> {
        let mut forms = vec![NormalForm::Standard(0); self.matrix.pivots.len()];
        self.standard.iter().enumerate().for_each(|(k, &c)| forms[c] = NormalForm::Standard(k));
        for (column, pivot) in self.matrix.pivots.iter().enumerate().rev() {
            let Some(row) = pivot else { continue };
            budget.check(TASK)?;
            let mut sum = vec![0; self.standard.len()];
            for (&other, &c) in row.columns.iter().zip(&coefficients[row.polynomial]).skip(1) {
                match &forms[other as usize] {
                    NormalForm::Standard(k) => sum[*k] = field.sub(sum[*k], c),
                    NormalForm::Dense(form) => add_multiple(field, &mut sum, field.neg(c), form),
                }
            }
            forms[column] = NormalForm::Dense(sum);
        }
        Ok(Algebra { field, quotient: self, forms })
    }
}

#[derive(Clone)]
enum NormalForm {
    /// A standard monomial, by its place.
    Standard(usize),
    Dense(Vec<u64>),
}

/// The algebra at one value of `X`. A functional is given by its values on the standard monomials.
pub(super) struct Algebra<'a> {
    pub field: Field,
    quotient: &'a Quotient,
    /// The normal form of each column.
    forms: Vec<NormalForm>,
}

impl Algebra<'_> {
    pub fn dimension(&self) -> usize {
        self.quotient.standard.len()
    }

    fn apply(&self, functional: &[u64], column: usize) -> u64 {
        match &self.forms[column] {
            NormalForm::Standard(k) => functional[*k],
            NormalForm::Dense(form) => dot(self.field, functional, form),
        }
    }

    /// The value of a functional on an unknown.
    pub fn on_unknown(&self, functional: &[u64], unknown: usize) -> u64 {
        self.apply(functional, self.quotient.products[unknown][0])
    }

    /// The functional `a -> functional(unknown·a)`, for a multiplier: O(D²) products.
    pub fn compose(&self, functional: &[u64], unknown: usize) -> Vec<u64> {
        self.quotient.products[unknown].iter().map(|&c| self.apply(functional, c)).collect()
    }

    /// The trace of multiplication: `a -> sum over standard b of (the coefficient of b in b·a)`.
    /// Horner's rule down the staircase takes O(D³) products.
    pub fn trace(&self) -> Vec<u64> {
        let (one, dimension) = (self.field.element(1), self.dimension());
        let unit = |k| (0..dimension).map(|j| if j == k { one } else { 0 }).collect();
        let mut sums: Vec<Vec<u64>> = (0..dimension).map(unit).collect();
        for (k, &(parent, unknown)) in self.quotient.staircase.parents.iter().enumerate().rev() {
            let term = self.compose(&sums[k + 1], unknown);
            add_multiple(self.field, &mut sums[parent], one, &term);
        }
        sums.swap_remove(0)
    }
}
