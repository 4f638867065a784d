//! Macaulay matrices: the rows are multiples of polynomials, and the columns are monomials in decreasing order.
//!
//! A matrix stores no coefficients, so it can be used for every value of `X`.

use super::TASK;
use super::monomial::Monomial;
use crate::polynomial::past_limit;
use mpcore::modular::{Field, vector};
use mpcore::{Budget, Result};
use std::collections::HashMap;

/// The limit on the number of columns of one matrix.
const MAX_COLUMNS: usize = 100_000;
/// The limit on the number of entries of one matrix, and of all the matrices in a trace.
const MAX_ENTRIES: usize = 50_000_000;

/// A polynomial, by its number, times a monomial.
pub(super) type Multiple = (usize, Monomial);

/// A multiple of a polynomial, by the column of each of its terms.
pub(super) struct Row {
    pub polynomial: usize,
    pub columns: Vec<u32>,
}

/// The monomials of numbered polynomials.
pub(super) struct Supports {
    /// In a polynomial that is not a generator, the greatest monomial is the first.
    pub monomials: Vec<Vec<Monomial>>,
    /// The monic polynomials that reduce others. No leading monomial divides another.
    pub basis: Vec<usize>,
}

impl Supports {
    pub fn lead(&self, polynomial: usize) -> &Monomial {
        &self.monomials[polynomial][0]
    }

    /// The shortest polynomial of the basis whose leading monomial divides this one.
    pub fn reducer(&self, monomial: &Monomial) -> Option<usize> {
        let divisors = self.basis.iter().copied().filter(|&k| self.lead(k).divides(monomial));
        divisors.min_by_key(|&k| self.monomials[k].len())
    }
}

pub(super) struct Matrix {
    /// For each column, the monic row that starts there.
    pub pivots: Vec<Option<Row>>,
    /// The rows to be reduced.
    pub targets: Vec<Row>,
}

impl Matrix {
    /// The matrix that reduces `targets` and has `seeds` among its columns, and the monomial of each
    /// column. This is the symbolic preprocessing of F4; an entry costs one look-up.
    pub fn new(
        supports: &Supports,
        targets: &[Multiple],
        seeds: Vec<Monomial>,
        budget: &Budget,
    ) -> Result<(Self, Vec<Monomial>)> {
        let mut columns = Columns::default();
        for seed in seeds {
            columns.place(seed);
        }
        let targets = targets.iter().map(|multiple| columns.row(supports, multiple, budget));
        let targets = targets.collect::<Result<_>>()?;
        let mut pivots = Vec::new();
        while let Some(monomial) = columns.monomials.get(pivots.len()) {
            let multiple = supports.reducer(monomial).map(|k| (k, monomial.over(supports.lead(k))));
            pivots.push(multiple.map(|m| columns.row(supports, &m, budget)).transpose()?);
        }
        Ok(Self::sorted(columns.monomials, pivots, targets))
    }

    fn sorted(
        monomials: Vec<Monomial>,
        pivots: Vec<Option<Row>>,
        mut targets: Vec<Row>,
    ) -> (Self, Vec<Monomial>) {
        let mut order: Vec<_> = monomials.into_iter().zip(pivots).enumerate().collect();
        order.sort_unstable_by(|(_, a), (_, b)| b.0.cmp(&a.0));
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, (old, _))| places[*old] = place);
        let (monomials, mut pivots): (_, Vec<_>) = order.into_iter().map(|(_, c)| c).unzip();
        for row in pivots.iter_mut().flatten().chain(&mut targets) {
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        (Self { pivots, targets }, monomials)
    }

    pub fn entries(&self) -> usize {
        self.pivots.iter().flatten().chain(&self.targets).map(|row| row.columns.len()).sum()
    }

    /// The columns and coefficients of the monic remainder of `target`, reduced by those pivots whose
    /// polynomials are already in `coefficients`. It costs one product for each entry of the pivots that are
    /// used.
    pub fn reduce(
        &self,
        field: Field,
        target: &Row,
        coefficients: &[Vec<u64>],
    ) -> (Vec<u32>, Vec<u64>) {
        let mut dense = vec![0; self.pivots.len()];
        let add = |dense: &mut [u64], row: &Row, factor| {
            for (&column, &c) in row.columns.iter().zip(&coefficients[row.polynomial]) {
                let entry = &mut dense[column as usize];
                *entry = field.add(*entry, field.mul(factor, c));
            }
        };
        add(&mut dense, target, field.element(1));
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for (column, pivot) in self.pivots.iter().enumerate() {
            match (dense[column], pivot) {
                (0, _) => {}
                (c, Some(row)) if row.polynomial < coefficients.len() => {
                    add(&mut dense, row, field.neg(c));
                }
                (c, _) => {
                    columns.push(column as u32);
                    values.push(c);
                }
            }
        }
        let inverse = values.first().map_or(0, |&lead| field.inv(lead));
        (columns, vector::scaled(field, &values, inverse))
    }
}

/// Refuses more entries than the limit.
pub(super) fn check_entries(entries: usize) -> Result<()> {
    if entries > MAX_ENTRIES {
        return Err(past_limit("the size of a Gröbner basis", format!("{MAX_ENTRIES} terms")));
    }
    Ok(())
}

/// The monomials of a matrix, in the order they are met.
#[derive(Default)]
struct Columns {
    monomials: Vec<Monomial>,
    places: HashMap<Monomial, u32>,
    entries: usize,
}

impl Columns {
    fn place(&mut self, monomial: Monomial) -> u32 {
        *self.places.entry(monomial).or_insert_with_key(|monomial| {
            self.monomials.push(monomial.clone());
            self.monomials.len() as u32 - 1
        })
    }

    fn row(&mut self, supports: &Supports, multiple: &Multiple, budget: &Budget) -> Result<Row> {
        let (polynomial, ref factor) = *multiple;
        budget.check(TASK)?;
        self.entries += supports.monomials[polynomial].len();
        check_entries(self.entries)?;
        if self.monomials.len() > MAX_COLUMNS {
            let bound = format!("{MAX_COLUMNS} monomials");
            return Err(past_limit("the size of a Gröbner basis", bound));
        }
        let columns = supports.monomials[polynomial].iter().map(|m| self.place(m.times(factor)));
        Ok(Row { polynomial, columns: columns.collect() })
    }
}
