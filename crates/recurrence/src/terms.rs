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

const WHAT: &str = "a far term";

/// The coefficients of a recurrence, as polynomials over the Gaussian integers.
struct Steps(Vec<Vec<GaussianInteger>>);

/// As many consecutive terms as the order of the recurrence, over one positive denominator.
///
/// Each row holds the coordinates of one term. They refer either to the basis of the number field, or to the terms of
/// an earlier window, in which case this is the matrix that maps that window to this one.
struct Window {
    rows: Vec<Vec<GaussianInteger>>,
    denominator: Integer,
}

impl Steps {
    fn new(recurrence: &Recurrence) -> Self {
        Self(recurrence.rows.iter().map(|row| row.numerators(&1.into())).collect())
    }

    /// The weights and the positive denominator in `a(n + order) = sum of weights[k] * a(n + k) / denominator`.
    fn at(&self, n: i64) -> (Vec<GaussianInteger>, Integer) {
        let multiply_add = |sum: GaussianInteger, c: &GaussianInteger| {
            GaussianInteger::new(sum.re * n + &c.re, sum.im * n + &c.im)
        };
        let mut weights: Vec<_> = self.0.iter().map(|row| horner(row, multiply_add)).collect();
        let GaussianInteger { re, im } = weights.pop().unwrap_or_default();
        if im.is_zero() {
            let sign = if re > 0 { -1 } else { 1 };
            GaussianInteger::parts(&mut weights).for_each(|part| *part *= sign);
            return (weights, re.abs());
        }
        let denominator = re.clone().square() + im.clone().square();
        let factor = GaussianInteger::new(-re, im);
        (weights.iter().map(|weight| weight.product(&factor)).collect(), denominator)
    }

    /// The matrix that maps the window at index `start` to that at `end`, as a balanced product of steps.
    fn transfer(&self, start: i64, end: i64, budget: &Budget) -> Result<Window> {
        if end - start <= STEPS_IN_A_LEAF {
            let mut matrix = Window::identity(self.0.len() - 1);
            (start..end).for_each(|n| matrix.step(self, n));
            return Ok(matrix);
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

impl Window {
    /// The window that holds the last initial values. Its first index is [`Recurrence::holds_from`].
    fn new(recurrence: &Recurrence) -> Self {
        let terms = &recurrence.initial[recurrence.initial.len() - recurrence.order()..];
        let denominator = Gaussian::common_denominator(terms.iter().flat_map(Poly::coefficients));
        let mut rows: Vec<_> = terms.iter().map(|term| term.numerators(&denominator)).collect();
        rows.iter_mut()
            .for_each(|row| row.resize_with(recurrence.field.degree(), Default::default));
        Self { rows, denominator }
    }

    fn identity(order: usize) -> Self {
        let row = |i| (0..order).map(|j| GaussianInteger::new(u8::from(i == j), 0)).collect();
        Self { rows: (0..order).map(row).collect(), denominator: 1.into() }
    }

    /// The linear combination of the rows with these weights.
    fn combination(&self, weights: &[GaussianInteger]) -> Vec<GaussianInteger> {
        let mut sum = vec![GaussianInteger::default(); self.rows.first().map_or(0, Vec::len)];
        for (weight, row) in weights.iter().zip(&self.rows) {
            sum.iter_mut().zip(row).for_each(|(sum, x)| sum.add_product(weight, x));
        }
        sum
    }

    /// Advances the window whose first index is `n` by one term.
    fn step(&mut self, steps: &Steps, n: i64) {
        let (weights, mut denominator) = steps.at(n);
        let mut next = self.combination(&weights);
        GaussianInteger::cancel(&mut denominator, &mut next);
        if denominator != 1 {
            let kept = GaussianInteger::parts(self.rows.iter_mut().skip(1).flatten());
            kept.chain([&mut self.denominator]).for_each(|part| *part *= &denominator);
        }
        self.rows.push(next);
        self.rows.remove(0);
    }

    /// The window to which the matrix `transfer` maps this one.
    fn then(&self, transfer: &Self, is_long: bool) -> Self {
        let rows = parallel::map(is_long, &transfer.rows, |weights| self.combination(weights));
        Self { rows, denominator: Integer::from(&self.denominator * &transfer.denominator) }
    }

    /// The numerators and the denominator of the last term. A recurrence of order 0 gives only zeros.
    fn last(&self) -> (Vec<GaussianInteger>, Integer) {
        (self.rows.last().cloned().unwrap_or_default(), self.denominator.clone())
    }
}

fn in_lowest_terms((numerators, denominator): (Vec<GaussianInteger>, Integer)) -> Poly {
    Poly::from_numerators(numerators, &denominator)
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
        let (mut n, mut count) = (self.holds_from(), 1);
        let batch = move || {
            let mut fractions = Vec::new();
            let mut bits = 0;
            while fractions.len() < count && bits < BITS_AT_ONCE {
                window.step(&steps, n);
                n += 1;
                let next = window.last();
                bits += next.0.iter().map(|x| u64::from(x.bits())).sum::<u64>();
                fractions.push(next);
            }
            count = TERMS_AT_ONCE.min(2 * count);
            fractions.into_par_iter().map(in_lowest_terms).collect::<Vec<_>>()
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
        let (mut start, last) = (self.holds_from(), n - self.order() as i64);
        while start <= last {
            budget.check(WHAT)?;
            if start < least_split || start == last {
                window.step(&steps, start);
                start += 1;
                continue;
            }
            self.check_memory(&window, start, n, budget)?;
            let end = last.min(start + start / BLOCK_DIVISOR + 1);
            window = window.then(&steps.transfer(start, end, budget)?, true);
            GaussianInteger::cancel(&mut window.denominator, window.rows.iter_mut().flatten());
            start = end;
        }
        Ok(in_lowest_terms(window.last()))
    }

    /// Returns an error early if, extrapolating from the terms so far, the last block would not fit in memory.
    fn check_memory(&self, window: &Window, start: i64, n: i64, budget: &Budget) -> Result<()> {
        /// A product of matrices is estimated to need this many times the memory of one matrix.
        const COPIES: f64 = 8.0;
        let numerators = window.rows.iter().flatten().map(GaussianInteger::bits);
        let longest = numerators.fold(window.denominator.significant_bits(), u32::max);
        let term_bits = f64::from(longest) * n as f64 / start.max(1) as f64;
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
