//! A Gröbner basis modulo a prime, by Faugère's F4 with the criteria of Gebauer and Möller.
//!
//! The basis is computed at one value of `X`. Its trace, which consists of the matrices without the rows that
//! reduced to zero, then gives the basis at other values without any operations on monomials.

use super::TASK;
use super::input::System;
use super::matrix::{Matrix, Multiple, Row, Supports, check_entries};
use super::monomial::Monomial;
use mpcore::modular::Field;
use mpcore::{Budget, Result};

/// The coefficients of every polynomial so far, from the generators on.
pub(super) type Coefficients = Vec<Vec<u64>>;

/// The matrices of a computation. Each target makes the next polynomial.
pub(super) struct Trace(Vec<Matrix>);

impl Trace {
    /// Repeats the computation with other coefficients for the generators. Returns `None` at an unlucky point,
    /// where some polynomial has different monomials. Only the reductions that did not give zero are performed.
    pub fn replay(
        &self,
        field: Field,
        mut coefficients: Coefficients,
        budget: &Budget,
    ) -> Result<Option<Coefficients>> {
        for matrix in &self.0 {
            for target in &matrix.targets {
                budget.check(TASK)?;
                let (columns, values) = matrix.reduce(field, target, &coefficients);
                let recorded = columns.first().and_then(|&c| matrix.pivots[c as usize].as_ref());
                let agrees =
                    |row: &Row| row.polynomial == coefficients.len() && row.columns == columns;
                if !recorded.is_some_and(agrees) {
                    return Ok(None);
                }
                coefficients.push(values);
            }
        }
        Ok(Some(coefficients))
    }
}

/// A critical pair, with the least common multiple of its leading monomials.
struct Pair {
    members: [usize; 2],
    lcm: Monomial,
}

/// A Gröbner basis, complete or under construction.
pub(super) struct Basis {
    pub supports: Supports,
    pub coefficients: Coefficients,
    pub trace: Trace,
    pairs: Vec<Pair>,
    /// The generators that are yet to be reduced, with their degrees.
    waiting: Vec<(usize, u32)>,
}

impl Basis {
    /// The basis of the system whose generators have these coefficients.
    pub fn new(
        system: &System,
        field: Field,
        coefficients: Coefficients,
        budget: &Budget,
    ) -> Result<Self> {
        let monomials: Vec<Vec<_>> =
            system.generators().map(|g| g.keys().cloned().collect()).collect();
        let degrees = monomials.iter().map(|g| g.last().map_or(0, Monomial::degree));
        let waiting = degrees.enumerate().collect();
        let supports = Supports { monomials, basis: Vec::new() };
        let trace = Trace(Vec::new());
        let mut basis = Self { supports, coefficients, trace, pairs: Vec::new(), waiting };
        let one = Monomial::one(system.width());
        let mut entries = 0;
        while let Some(targets) = basis.select(&one) {
            entries += basis.reduce(field, &targets, budget)?;
            check_entries(entries)?;
        }
        Ok(basis)
    }

    /// Takes the pairs and generators of least degree, unless the basis is complete.
    fn select(&mut self, one: &Monomial) -> Option<Vec<Multiple>> {
        if self.supports.reducer(one).is_some() {
            return None;
        }
        let degrees = self.pairs.iter().map(|pair| pair.lcm.degree());
        let least = degrees.chain(self.waiting.iter().map(|&(_, degree)| degree)).min()?;
        let generators = self.waiting.extract_if(.., |(_, degree)| *degree == least);
        let mut targets: Vec<_> = generators.map(|(k, _)| (k, one.clone())).collect();
        for pair in self.pairs.extract_if(.., |pair| pair.lcm.degree() == least) {
            targets.extend(pair.members.map(|k| (k, pair.lcm.over(self.supports.lead(k)))));
        }
        targets.sort_by_cached_key(|(k, by)| (self.supports.lead(*k).times(by), *k));
        targets.dedup();
        Some(targets)
    }

    /// Adds the remainders of `targets` to the basis. Returns the entries added to the trace.
    fn reduce(&mut self, field: Field, targets: &[Multiple], budget: &Budget) -> Result<usize> {
        let (mut matrix, monomials) = Matrix::new(&self.supports, targets, Vec::new(), budget)?;
        let mut added = Vec::new();
        for target in std::mem::take(&mut matrix.targets) {
            budget.check(TASK)?;
            let (columns, values) = matrix.reduce(field, &target, &self.coefficients);
            let Some(&lead) = columns.first() else { continue };
            let polynomial = self.coefficients.len();
            let support = columns.iter().map(|&column| monomials[column as usize].clone());
            self.supports.monomials.push(support.collect());
            self.coefficients.push(values);
            matrix.pivots[lead as usize] = Some(Row { polynomial, columns });
            matrix.targets.push(target);
            added.push((lead, polynomial));
        }
        if added.is_empty() {
            return Ok(0);
        }
        // Insert them in decreasing order of leading monomial, so that none is a multiple of an earlier one.
        added.sort_unstable();
        for (_, polynomial) in added {
            budget.check(TASK)?;
            self.insert(polynomial);
        }
        let entries = matrix.entries();
        self.trace.0.push(matrix);
        Ok(entries)
    }

    /// The update of Gebauer and Möller: O(basis² + pairs) operations on monomials.
    fn insert(&mut self, new: usize) {
        let supports = &self.supports;
        let lead = supports.lead(new);
        self.pairs.retain(|Pair { members, lcm }| {
            !lead.divides(lcm) || members.iter().any(|&k| supports.lead(k).lcm(lead) == *lcm)
        });
        let pair = |&k: &usize| Pair { members: [k, new], lcm: supports.lead(k).lcm(lead) };
        let is_coprime = |pair: &Pair| {
            pair.lcm.degree() == lead.degree() + supports.lead(pair.members[0]).degree()
        };
        let mut candidates: Vec<_> = supports.basis.iter().map(pair).collect();
        candidates.sort_by_key(|pair| (pair.lcm.degree(), !is_coprime(pair)));
        let mut minimal = Vec::<Pair>::new();
        for pair in candidates {
            if !minimal.iter().any(|other| other.lcm.divides(&pair.lcm)) {
                minimal.push(pair);
            }
        }
        self.pairs.extend(minimal.into_iter().filter(|pair| !is_coprime(pair)));
        let kept = supports.basis.iter().copied().filter(|&k| !lead.divides(supports.lead(k)));
        self.supports.basis = kept.chain([new]).collect();
    }
}
