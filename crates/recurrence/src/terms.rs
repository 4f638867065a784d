//! The terms of a recurrence: consecutive terms one at a time, or a single distant term by binary splitting.
//!
//! The last few terms are kept as Gaussian integers over one denominator, so that a step needs no long gcd.

use crate::recurrence::Recurrence;
use crate::tuning::{
    BITS_AT_ONCE, BLOCK_DIVISOR, LEAST_SPLIT_INDEX, STEPS_IN_A_LEAF, STEPS_ON_A_THREAD,
    TERMS_AT_ONCE,
};
use mpcore::rug::Integer;
use mpcore::{Budget, Error, Gaussian, GaussianInteger, Poly, Result, horner, parallel};
use rayon::prelude::*;
use std::collections::VecDeque;

const WHAT: &str = "a far term";

/// A recurrence with integers as coefficients.
struct Steps {
    rows: Vec<Vec<GaussianInteger>>,
}

/// `a(n + order) = sum of weights[k] * a(n + k) / denominator`.
struct Step {
    weights: Vec<GaussianInteger>,
    /// Positive.
    denominator: Integer,
}

/// Some consecutive terms.
struct Window {
    /// The index of the first.
    start: i64,
    /// For each coordinate in the number field, that coordinate of each term times the denominator.
    numerators: Vec<VecDeque<GaussianInteger>>,
    denominator: Integer,
}

/// The map from one window to a later one: rows of numerators over one denominator.
struct Transfer {
    rows: Vec<Vec<GaussianInteger>>,
    denominator: Integer,
}

fn dot<'a>(
    a: &[GaussianInteger],
    b: impl IntoIterator<Item = &'a GaussianInteger>,
) -> GaussianInteger {
    let mut sum = GaussianInteger::default();
    a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    sum
}

impl Steps {
    fn new(recurrence: &Recurrence) -> Self {
        Self { rows: recurrence.rows.iter().map(|row| row.numerators(&1.into())).collect() }
    }

    fn order(&self) -> usize {
        self.rows.len() - 1
    }

    fn at(&self, n: i64) -> Step {
        let value = |row: &Vec<GaussianInteger>| {
            horner(row, |sum: GaussianInteger, c| GaussianInteger {
                re: sum.re * n + &c.re,
                im: sum.im * n + &c.im,
            })
        };
        let mut weights: Vec<GaussianInteger> = self.rows.iter().map(value).collect();
        let GaussianInteger { re, im } = weights.pop().unwrap_or_default();
        if im.is_zero() {
            GaussianInteger::parts(&mut weights)
                .for_each(|part| *part *= if re > 0 { -1 } else { 1 });
            return Step { weights, denominator: re.abs() };
        }
        let denominator = re.clone().square() + im.clone().square();
        let factor = GaussianInteger::new(-re, im);
        Step {
            weights: weights.iter().map(|weight| weight.product(&factor)).collect(),
            denominator,
        }
    }

    /// The product of the steps from `start` up to `end`, as a balanced tree.
    fn transfer(&self, start: i64, end: i64, budget: &Budget) -> Result<Transfer> {
        if end - start <= STEPS_IN_A_LEAF {
            let steps = (start..end).map(|n| self.at(n));
            return Ok(steps.fold(Transfer::identity(self.order()), Transfer::then_step));
        }
        budget.check(WHAT)?;
        let middle = start + (end - start) / 2;
        let first = || self.transfer(start, middle, budget);
        let second = || self.transfer(middle, end, budget);
        let is_long = end - start > STEPS_ON_A_THREAD;
        let (first, second) = parallel::join(is_long, first, second);
        Ok(first?.then(&second?, is_long))
    }
}

impl Transfer {
    fn identity(order: usize) -> Self {
        let row = |i| (0..order).map(|j| GaussianInteger::new(u8::from(i == j), 0)).collect();
        Self { rows: (0..order).map(row).collect(), denominator: 1.into() }
    }

    /// The combination of its rows with these weights.
    fn combination(&self, weights: &[GaussianInteger]) -> Vec<GaussianInteger> {
        (0..self.rows.len()).map(|j| dot(weights, self.rows.iter().map(|row| &row[j]))).collect()
    }

    fn then_step(mut self, step: Step) -> Self {
        let last = self.combination(&step.weights);
        self.rows.remove(0);
        GaussianInteger::parts(self.rows.iter_mut().flatten())
            .for_each(|part| *part *= &step.denominator);
        self.rows.push(last);
        Self { rows: self.rows, denominator: self.denominator * step.denominator }
    }

    fn then(&self, later: &Self, is_long: bool) -> Self {
        let rows = parallel::map(is_long, &later.rows, |weights| self.combination(weights));
        Self { rows, denominator: Integer::from(&self.denominator * &later.denominator) }
    }
}

impl Window {
    /// The window that holds the last initial values.
    fn new(recurrence: &Recurrence) -> Self {
        let terms = &recurrence.initial[recurrence.initial.len() - recurrence.order()..];
        let denominator = Gaussian::common_denominator(terms.iter().flat_map(Poly::coefficients));
        let coordinate = |k| {
            terms
                .iter()
                .map(|term| GaussianInteger::scaled(&term.coefficient(k), &denominator))
                .collect()
        };
        let numerators = (0..recurrence.field.degree()).map(coordinate).collect();
        Self { start: recurrence.holds_from(), numerators, denominator }
    }

    /// Advances by one index, and returns the numerators of the new term.
    fn step(&mut self, steps: &Steps) -> Vec<GaussianInteger> {
        let Step { weights, mut denominator } = steps.at(self.start);
        let mut next: Vec<_> = self.numerators.iter().map(|terms| dot(&weights, terms)).collect();
        GaussianInteger::cancel(&mut denominator, &mut next);
        if denominator != 1 {
            let kept = self.numerators.iter_mut().flat_map(|terms| terms.iter_mut().skip(1));
            GaussianInteger::parts(kept)
                .chain([&mut self.denominator])
                .for_each(|part| *part *= &denominator);
        }
        for (terms, next) in self.numerators.iter_mut().zip(&next) {
            terms.push_back(next.clone());
            terms.pop_front();
        }
        self.start += 1;
        next
    }

    /// Advances until the first term of the window has index `end`.
    fn leap(&mut self, steps: &Steps, end: i64, budget: &Budget) -> Result<()> {
        let transfer = steps.transfer(self.start, end, budget)?;
        for terms in &mut self.numerators {
            *terms = transfer.rows.par_iter().map(|weights| dot(weights, &*terms)).collect();
        }
        self.denominator *= transfer.denominator;
        GaussianInteger::cancel(&mut self.denominator, self.numerators.iter_mut().flatten());
        self.start = end;
        Ok(())
    }
}

impl Recurrence {
    /// The limit on the index that [`term`](Self::term) accepts.
    pub const MAX_INDEX: i64 = 100_000_000;

    /// The endless sequence of terms, from the [first index](Self::first_index) on. Each term costs `order`
    /// products of a long number by a short one, and a gcd unless all terms so far are integers. Only a few
    /// hundred terms are held in memory.
    pub fn terms(&self) -> impl Iterator<Item = Poly> + Send + '_ {
        let steps = Steps::new(self);
        let mut window = Window::new(self);
        let mut count = 1;
        let batch = move || {
            let mut fractions = Vec::new();
            let mut bits = 0;
            while fractions.len() < count && bits < BITS_AT_ONCE {
                let next = window.step(&steps);
                bits += next.iter().map(|x| u64::from(x.bits())).sum::<u64>();
                fractions.push((next, window.denominator.clone()));
            }
            count = TERMS_AT_ONCE.min(2 * count);
            fractions
                .into_par_iter()
                .map(|(next, denominator)| Poly::from_numerators(next, &denominator))
                .collect::<Vec<_>>()
        };
        self.initial.iter().cloned().chain(std::iter::repeat_with(batch).flatten())
    }

    /// The term `a(n)`. For large `n` it is found by binary splitting, in O(order³·M(n log n)·log n) bit
    /// operations, where `M` is the cost of a product.
    ///
    /// # Errors
    /// [`Error::Limit`] past [`MAX_INDEX`](Self::MAX_INDEX).
    pub fn term(&self, n: i64, budget: &Budget) -> Result<Poly> {
        if n > Self::MAX_INDEX {
            return Err(Error::Limit(format!(
                "the term {n} is past the limit of {}",
                Self::MAX_INDEX
            )));
        }
        let Ok(place) = usize::try_from(n.saturating_sub(self.first)) else {
            return Ok(Poly::default());
        };
        match self.initial.get(place) {
            Some(term) => Ok(term.clone()),
            None if self.order() == 0 => Ok(Poly::default()),
            None => self.later_term(n, LEAST_SPLIT_INDEX * (self.order() as i64).pow(2), budget),
        }
    }

    /// A term beyond the initial values, computed by single steps up to the index `least_split` and by blocks
    /// of steps from there.
    fn later_term(&self, n: i64, least_split: i64, budget: &Budget) -> Result<Poly> {
        let steps = Steps::new(self);
        let mut window = Window::new(self);
        let last = n - self.order() as i64;
        while window.start < last {
            budget.check(WHAT)?;
            if window.start < least_split {
                window.step(&steps);
                continue;
            }
            self.check_memory(&window, n, budget)?;
            window.leap(
                &steps,
                last.min(window.start + window.start / BLOCK_DIVISOR + 1),
                budget,
            )?;
        }
        let numerators = window.step(&steps);
        Ok(Poly::from_numerators(numerators, &window.denominator))
    }

    /// Returns an error early if, extrapolating from the terms so far, the last block would not fit in memory.
    fn check_memory(&self, window: &Window, n: i64, budget: &Budget) -> Result<()> {
        /// A product of matrices is estimated to need this many times the memory of one matrix.
        const COPIES: f64 = 8.0;
        let numerators = window.numerators.iter().flatten().flat_map(|x| [&x.re, &x.im]);
        let longest = numerators.chain([&window.denominator]).map(Integer::significant_bits).max();
        let term_bits = f64::from(longest.unwrap_or(0)) * n as f64 / window.start.max(1) as f64;
        let step_bits =
            |row: &Poly| f64::from(row.bits()) + row.degree() as f64 * (n as f64).log2();
        let block_bits =
            self.rows.iter().map(step_bits).fold(0.0, f64::max) * (n / BLOCK_DIVISOR) as f64;
        if term_bits + block_bits > f64::from(u32::MAX / 2) {
            return Err(Error::Limit(format!("the term {n} is past the limit of 2^31 bits")));
        }
        let bytes = COPIES * (self.rows.len().pow(2) as f64) * (term_bits + block_bits) / 8.0;
        budget.check_memory(bytes, 0.0, WHAT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{CATALAN, recurrence};

    #[test]
    fn blocks_and_single_steps_agree() {
        let budget = Budget::default();
        for curve in ["w = 1 + z*w + z^2*w^2", "(2 + I)*w^3 - w + z/3", "w^2 = 2 - z - I*z^2"] {
            let recurrence = recurrence(curve);
            let expected = recurrence.terms().nth(1201).unwrap();
            assert!(!expected.is_zero() && recurrence.first_index() == 0);
            assert_eq!(recurrence.later_term(1201, 0, &budget).unwrap(), expected, "{curve}");
        }
    }

    #[test]
    fn a_distant_catalan_number_is_a_binomial_coefficient() {
        let (catalan, budget) = (recurrence(CATALAN), Budget::default());
        let expected = Gaussian::real(Integer::from(20_000).binomial(10_000) / 10_001);
        assert_eq!(catalan.term(10_000, &budget).unwrap(), Poly::constant(expected));
        assert!(catalan.term(-1, &budget).unwrap().is_zero());
        assert!(matches!(catalan.term(Recurrence::MAX_INDEX + 1, &budget), Err(Error::Limit(_))));
    }
}
