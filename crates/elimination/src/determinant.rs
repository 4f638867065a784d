//! Determinants of matrices of polynomials, from their images modulo primes.
//!
//! One variable in which all entries are linear is kept as the variable of a matrix pencil. Kronecker
//! substitution packs the other variables into one, and the pencil is evaluated at roots of unity in that
//! variable. The product of the primes exceeds Hadamard's bound, so the result is exact. With `d` packed terms
//! and size `n`, each prime costs O(d·n³) word operations.

use crate::polynomial::{Monomial, Polynomial, Variable, past_limit, power_in, with_power};
use crate::tuning::MAX_DIRECT_TERMS;
use mpcore::modular::{Coset, Field, Matrix, PRIME_BITS, Primes, TWO_ADICITY};
use mpcore::rug::{Integer, Rational};
use mpcore::{Ball, Budget, Gaussian, Mag, Poly, Result};
use std::collections::BTreeSet;

/// The limit on the estimated word operations of a determinant, which amounts to a few minutes.
const MAX_WORK: f64 = 2e11;
/// The limit on the memory, in words, of the values of the entries or of the coefficients of the result.
const MAX_WORDS: f64 = 1e8;
/// The number of images that the estimate of memory allows for, beyond one for each prime.
const WORKING_IMAGES: usize = 8;
/// The proof depends on this: the modulus has this many bits beyond the bound on the coefficients, to allow for
/// their signs and for the rounding of a square root.
const SPARE_BITS: i64 = 3;
const WHAT: &str = "a determinant";

/// The determinant of a square matrix.
pub(crate) fn determinant(matrix: &[Vec<Polynomial>], budget: &Budget) -> Result<Polynomial> {
    let mut denominator = Integer::from(1);
    let integral = |row: &Vec<Polynomial>| {
        let common =
            Gaussian::common_denominator(row.iter().flat_map(Polynomial::terms).map(|term| term.1));
        denominator *= &common;
        let scale = Gaussian::real(common);
        row.iter().map(|entry| entry.scale(&scale)).collect()
    };
    let matrix: Vec<Vec<Polynomial>> = matrix.iter().map(integral).collect();
    let packing = Packing::of(&matrix);
    let primes = (hadamard_bits(&matrix) / i64::from(PRIME_BITS) + 1) as usize;
    packing.check_limits(&matrix, primes)?;
    let packed = Packed::new(&matrix, &packing);
    let coefficients = packed.coefficients(primes, budget)?;
    Ok(packing.unpack(&coefficients).scale(&Gaussian::real(Rational::from((1, denominator)))))
}

/// The bits of a modulus that determines the determinant. Hadamard's bound, where every variable has
/// modulus 1, bounds each coefficient.
fn hadamard_bits(matrix: &[Vec<Polynomial>]) -> i64 {
    let size = |entry: &Polynomial| entry.terms().map(|term| Ball::exact(term.1, 53).upper()).sum();
    let squared_length =
        |row: &Vec<Polynomial>| row.iter().map(|entry| Mag::pow(size(entry), 2)).sum();
    let squared =
        matrix.iter().map(squared_length).fold(Mag::ONE, |all, own: Mag| all * own.max(Mag::ONE));
    squared.exponent() / 2 + SPARE_BITS
}

/// The substitution that turns the matrix into a pencil whose entries are polynomials in one variable.
struct Packing {
    pencil: Option<Variable>,
    /// The other variables, each with one more than a bound on the determinant's degree in it.
    radices: Vec<(Variable, usize)>,
}

impl Packing {
    fn of(matrix: &[Vec<Polynomial>]) -> Self {
        let entries = || matrix.iter().flatten();
        let radix = |variable: Variable| {
            let degree = |i: usize, j: usize| matrix[i][j].degree(variable) as usize;
            let lines = || 0..matrix.len();
            let by_rows: usize = lines().filter_map(|i| lines().map(|j| degree(i, j)).max()).sum();
            let by_columns = lines().filter_map(|j| lines().map(|i| degree(i, j)).max()).sum();
            (variable, by_rows.min(by_columns) + 1)
        };
        let variables: BTreeSet<Variable> = entries().flat_map(Polynomial::variables).collect();
        let mut radices: Vec<_> = variables.into_iter().map(radix).collect();
        let linear = radices.iter().filter(|own| entries().all(|entry| entry.degree(own.0) <= 1));
        // A tie goes to the last variable, which in an eigenvalue problem occurs only on the diagonal.
        let pencil = linear.max_by_key(|own| own.1).map(|own| own.0);
        radices.retain(|own| Some(own.0) != pencil);
        Self { pencil, radices }
    }

    fn check_limits(&self, matrix: &[Vec<Polynomial>], primes: usize) -> Result<()> {
        let size = matrix.len() as f64;
        let terms: f64 = self.radices.iter().map(|own| own.1 as f64).product();
        let long = matrix.iter().flatten().filter(|entry| entry.terms().len() > MAX_DIRECT_TERMS);
        let words =
            2.0 * terms * (long.count() as f64).max(size * (primes + WORKING_IMAGES) as f64);
        if terms > f64::from(1 << TWO_ADICITY) || words > MAX_WORDS {
            Err(past_limit("the size of a determinant", format!("{MAX_WORDS:e} words")))
        } else if terms * primes as f64 * size.powi(3) > MAX_WORK {
            Err(past_limit("the work of a determinant", format!("{MAX_WORK:e} operations")))
        } else {
            Ok(())
        }
    }

    fn points(&self) -> usize {
        self.radices.iter().map(|own| own.1).product::<usize>().next_power_of_two()
    }

    fn exponent(&self, monomial: &[u32]) -> usize {
        let digit = |sum: usize, &(variable, radix): &(Variable, usize)| {
            sum * radix + power_in(monomial, variable) as usize
        };
        mpcore::horner(&self.radices, digit)
    }

    /// The polynomial whose coefficient of each power of the pencil's variable is packed in one of these rows.
    fn unpack(&self, rows: &[Poly]) -> Polynomial {
        let term = |(packed, c): (&Monomial, &Gaussian)| {
            let mut monomial =
                self.pencil.map_or(Vec::new(), |own| with_power(&[], own, power_in(packed, 1)));
            let mut rest = power_in(packed, 0) as usize;
            for &(variable, radix) in &self.radices {
                monomial = with_power(&monomial, variable, (rest % radix) as u32);
                rest /= radix;
            }
            (monomial, c.clone())
        };
        Polynomial::from_rows(rows, 1).terms().map(term).collect()
    }
}

/// A non-zero entry of the constant or the linear part of the pencil.
struct Entry {
    part: usize,
    row: usize,
    column: usize,
    exponents: Vec<usize>,
    coefficients: Vec<Gaussian>,
}

/// An entry in one field.
enum Image {
    Coefficients(Vec<u64>),
    Values(Vec<u64>),
}

struct Packed {
    size: usize,
    points: usize,
    /// The number of powers of the pencil's variable in the determinant.
    powers: usize,
    entries: Vec<Entry>,
}

impl Packed {
    fn new(matrix: &[Vec<Polynomial>], packing: &Packing) -> Self {
        let mut entries = Vec::new();
        for (row, line) in matrix.iter().enumerate() {
            for (column, entry) in line.iter().enumerate() {
                let parts =
                    packing.pencil.map_or(vec![entry.clone()], |own| entry.coefficients(own));
                for (part, own) in parts.iter().enumerate().filter(|(_, own)| !own.is_zero()) {
                    let exponents = own.terms().map(|term| packing.exponent(term.0)).collect();
                    let coefficients = own.terms().map(|term| term.1.clone()).collect();
                    entries.push(Entry { part, row, column, exponents, coefficients });
                }
            }
        }
        let powers = if packing.pencil.is_some() { matrix.len() + 1 } else { 1 };
        Self { size: matrix.len(), points: packing.points(), powers, entries }
    }

    /// The packed determinant, by powers of the pencil's variable, from its images modulo `count` primes.
    fn coefficients(&self, count: usize, budget: &Budget) -> Result<Vec<Poly>> {
        let is_real =
            self.entries.iter().flat_map(|entry| &entry.coefficients).all(Gaussian::is_real);
        // All images have the same shape and none is skipped, so the first lift has all the primes.
        let primes =
            Primes { first: count, is_parallel: true, ..Primes::new(WHAT, is_real, budget) };
        primes.run(|field| Ok(Some(((), self.image(field, budget)?))), |lift| lift.integers(0))
    }

    /// The packed determinant in one field. Each row has one coefficient for each point.
    fn image(&self, field: Field, budget: &Budget) -> Result<Vec<Vec<u64>>> {
        let coset = Coset { field, radius: field.element(1), size: self.points };
        let roots: Vec<u64> =
            field.powers(field.root_of_unity(self.points)).take(self.points).collect();
        let images: Vec<Image> = self.entries.iter().map(|own| own.image(coset)).collect();
        let mut rows = vec![vec![0; self.points]; self.powers];
        for point in 0..self.points {
            budget.check(WHAT)?;
            let mut parts = [(); 2].map(|()| Matrix::zero(field, self.size));
            for (entry, image) in self.entries.iter().zip(&images) {
                parts[entry.part].rows[entry.row][entry.column] =
                    entry.value(image, field, &roots, point);
            }
            let [constant, linear] = parts;
            rows.iter_mut().zip(constant.pencil(&linear)).for_each(|(row, c)| row[point] = c);
        }
        for row in &mut rows {
            *row = coset.interpolate(std::mem::take(row));
            row.resize(self.points, 0);
        }
        Ok(rows)
    }
}

impl Entry {
    fn image(&self, coset: Coset) -> Image {
        let coefficients = coset.field.embed(&self.coefficients);
        if coefficients.len() <= MAX_DIRECT_TERMS {
            return Image::Coefficients(coefficients);
        }
        let mut dense = vec![0; coset.size];
        self.exponents.iter().zip(coefficients).for_each(|(&exponent, c)| dense[exponent] = c);
        Image::Values(coset.values(&dense))
    }

    /// The value at one point, given all the points in `roots`.
    fn value(&self, image: &Image, field: Field, roots: &[u64], point: usize) -> u64 {
        match image {
            Image::Values(values) => values[point],
            Image::Coefficients(all) => {
                self.exponents.iter().zip(all).fold(0, |sum, (exponent, &c)| {
                    field.add(sum, field.mul(c, roots[exponent * point % roots.len()]))
                })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Laplace's expansion along the first row.
    fn by_minors(matrix: &[Vec<Polynomial>]) -> Polynomial {
        let Some((first, rest)) = matrix.split_first() else { return Polynomial::one() };
        first.iter().enumerate().fold(Polynomial::default(), |sum, (k, entry)| {
            let minor: Vec<_> =
                rest.iter().map(|row| [&row[..k], &row[k + 1..]].concat()).collect();
            let term = entry * &by_minors(&minor);
            if k % 2 == 0 { &sum + &term } else { &sum - &term }
        })
    }

    fn matrices() -> impl Strategy<Value = Vec<Vec<Polynomial>>> {
        (1..5usize, 1..3u32, prop_oneof![Just(3usize), Just(30)]).prop_flat_map(
            |(size, top, terms)| {
                let term = (0..6u32, 0..=top, 0..2u32, -9..9, -1..2, 1..4).prop_map(
                    |(a, b, c, re, im, under)| {
                        (vec![a, b, 0, c * a % 3], Gaussian::new((re, under), im))
                    },
                );
                let entry = prop::collection::vec(term, 0..terms).prop_map(Polynomial::from_iter);
                prop::collection::vec(prop::collection::vec(entry, size), size)
            },
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(60) })]
        #[test]
        fn it_is_the_expansion_by_minors(matrix in matrices()) {
            prop_assert_eq!(determinant(&matrix, &Budget::default()).unwrap(), by_minors(&matrix));
        }
    }
}
