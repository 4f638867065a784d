//! Resultants and greatest common divisors, from their images modulo primes.

mod field;

use crate::{Ball, Budget, Error, Gaussian, Mag, Poly, Result};
use field::Field;
use rayon::prelude::*;
use rug::Integer;

/// The real and imaginary parts, interleaved, of the Gaussian integers whose images `image`
/// gives for each square root of -1. `None` if it gives none, or two of different lengths.
fn parts(field: Field, real: bool, image: impl Fn(u64) -> Option<Vec<u64>>) -> Option<Vec<u64>> {
    let unit = field.root_of_unity(4);
    let plus = image(unit)?;
    if real {
        return Some(plus.into_iter().flat_map(|x| [x, 0]).collect());
    }
    let minus = image(field.sub(0, unit)).filter(|minus| minus.len() == plus.len())?;
    let (half, turn) = (field.inv(field.element(2)), field.inv(field.add(unit, unit)));
    let split = |(a, b)| [field.mul(field.add(a, b), half), field.mul(field.sub(a, b), turn)];
    Some(plus.into_iter().zip(minus).flat_map(split).collect())
}

/// Integers of least size with given residues, built up prime by prime.
struct Remainders {
    values: Vec<Integer>,
    modulus: Integer,
}

impl Remainders {
    fn new(count: usize) -> Self {
        Self { values: vec![Integer::new(); count], modulus: 1.into() }
    }

    /// Takes in one more prime, and says whether any value changed.
    fn absorb(&mut self, field: Field, images: &[u64]) -> bool {
        let inverse = field.inv(field.integer(&self.modulus));
        let mut changed = false;
        for (value, &image) in self.values.iter_mut().zip(images) {
            let digit = field.residue(field.mul(field.sub(image, field.integer(value)), inverse));
            let digit =
                if digit > field.p / 2 { digit as i64 - field.p as i64 } else { digit as i64 };
            if digit != 0 {
                *value += &self.modulus * digit;
                changed = true;
            }
        }
        self.modulus *= field.p;
        changed
    }

    fn to_poly(&self) -> Poly {
        self.values.chunks(2).map(|pair| Gaussian::new(&pair[0], &pair[1])).collect()
    }
}

/// The gcd of two normalised polynomials, and the first divided by it.
///
/// Modulo a prime that keeps both leading coefficients the gcd can only gain in degree, so a
/// common divisor of an image's degree is the greatest.
pub(crate) fn gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<(Poly, Poly)> {
    let one = Poly::from_integers(&[1]);
    let (Some(lead_a), Some(lead_b)) = (a.coefficients().last(), b.coefficients().last()) else {
        return Ok(if a.is_zero() { (b.clone(), Poly::default()) } else { (a.clone(), one) });
    };
    let lead = lead_a.re.numer().clone().gcd(lead_b.re.numer());
    let mut lifted = Remainders::new(0);
    for field in Field::all() {
        budget.check("a greatest common divisor")?;
        let image = parts(field, a.is_real() && b.is_real(), |unit| {
            let (mut x, mut y) =
                (field.embed(a.coefficients(), unit), field.embed(b.coefficients(), unit));
            (x.last() != Some(&0) && y.last() != Some(&0)).then_some(())?;
            field.euclid(&mut x, &mut y);
            let scale = field.mul(field.integer(&lead), field.inv(*x.last()?));
            Some(x.into_iter().map(|c| field.mul(c, scale)).collect())
        });
        let Some(image) = image else { continue };
        if image.len() == 2 {
            return Ok((one, a.clone()));
        }
        if lifted.values.is_empty() || image.len() < lifted.values.len() {
            lifted = Remainders::new(image.len());
        }
        if image.len() == lifted.values.len() && !lifted.absorb(field, &image) {
            let divisor = lifted.to_poly().normalised();
            if let Some(quotient) = b.divide(&divisor).and_then(|_| a.divide(&divisor)) {
                return Ok((divisor, quotient.normalised()));
            }
        }
    }
    Err(Error::Limit("a greatest common divisor is past the limit on the size of numbers".into()))
}

/// The most that the degree bound of a resultant may be.
const MAX_RESULTANT_DEGREE: usize = 32_767;

/// A bound on the resultant's degree, from the degree of each row that is not zero. From their
/// negated orders at 0 it gives a bound on its negated order.
///
/// Give `w` the weight `p/q` beside `z`. If `f` and `f_w` have weighted degrees `a` and `b`, their
/// resultant has at most `(n - 1) a + n b - n (n - 1) p/q`. Several weights are tried.
fn degree_bound(rows: &[Poly], degree: impl Fn(&Poly) -> i64) -> i64 {
    let (n, present) = (rows.len() as i64 - 1, (0..).zip(rows).filter(|(_, row)| !row.is_zero()));
    let corners: Vec<(i64, i64)> = present.map(|(i, row)| (i, degree(row))).collect();
    let bound = |(p, q): (i64, i64)| {
        let weights = |lost: i64| {
            corners.iter().filter(|c| c.0 >= lost).map(|(i, j)| q * j + p * (i - lost)).max()
        };
        ((n - 1) * weights(0).unwrap_or(0) + n * weights(1).unwrap_or(0) - n * (n - 1) * p)
            .div_euclid(q)
    };
    let top = corners[corners.len() - 1].1;
    let weights = corners.iter().filter(|c| c.0 < n).map(|(i, j)| (j - top, n - i)).chain([(1, 1)]);
    weights.map(bound).fold(bound((0, 1)), i64::min)
}

/// The resultant in `w` of `f = sum of rows[i] * w^i` and its derivative. The rows have
/// Gaussian-integer coefficients; there are at least two, and the last is not zero.
pub(crate) fn resultant(rows: &[Poly], budget: &Budget) -> Result<Poly> {
    let n = rows.len() - 1;
    let degree = degree_bound(rows, |row| row.degree() as i64).max(0) as usize;
    let order = (-degree_bound(rows, |row| -(row.order().unwrap_or(0) as i64)))
        .clamp(0, degree as i64) as usize;
    if degree > MAX_RESULTANT_DEGREE {
        return Err(Error::Limit(format!(
            "this curve may have {degree} singular points, past the limit of {MAX_RESULTANT_DEGREE}"
        )));
    }
    // Hadamard's bound on the Sylvester determinant over |z| = 1 bounds every coefficient.
    let sizes: Vec<Mag> =
        rows.iter().map(|row| row.to_balls(53).iter().map(Ball::upper).sum()).collect();
    let plain: Mag = sizes.iter().map(|size| size.pow(2)).sum();
    let derived: Mag =
        sizes.iter().enumerate().map(|(i, &size)| (size * Mag::new(i as f64)).pow(2)).sum();
    let bits = (plain.pow(n as u64 - 1) * derived.pow(n as u64)).exponent() / 2 + 3;
    let (real, points) = (rows.iter().all(Poly::is_real), (degree - order + 1).next_power_of_two());
    let (mut lifted, mut fields) = (Remainders::new(2 * points), Field::all());
    while i64::from(lifted.modulus.significant_bits()) <= bits {
        let missing = (bits - i64::from(lifted.modulus.significant_bits())) as usize / 61 + 1;
        let batch: Vec<Field> = fields.by_ref().take(missing.min(32)).collect();
        let image = |&field: &Field| {
            budget.check("the resultant")?;
            Ok(parts(field, real, |unit| Some(resultant_image(field, rows, unit, points))))
        };
        let images: Vec<_> = batch.par_iter().map(image).collect::<Result<_>>()?;
        for (field, image) in batch.into_iter().zip(images) {
            if let Some(image) = image {
                lifted.absorb(field, &image);
            }
        }
    }
    // The images are modulo z^points - 1, where the powers from `order` on stay apart.
    let folded = Vec::from(lifted.to_poly());
    let unfold =
        |k: usize| folded.get(k % points).filter(|_| k >= order).cloned().unwrap_or_default();
    Ok((0..=degree).map(unfold).collect())
}

/// The resultant's coefficients in one field, interpolated from its values at roots of unity.
fn resultant_image(field: Field, rows: &[Poly], unit: u64, points: usize) -> Vec<u64> {
    let root = field.root_of_unity(points);
    let evaluate = |row: &Poly| {
        let mut values = vec![0; points];
        for (k, c) in field.embed(row.coefficients(), unit).into_iter().enumerate() {
            values[k % points] = field.add(values[k % points], c);
        }
        if !row.is_zero() {
            field.transform(&mut values, root);
        }
        values
    };
    let rows: Vec<Vec<u64>> = rows.iter().map(evaluate).collect();
    let counts: Vec<u64> = (1..rows.len() as u64).map(|i| field.element(i)).collect();
    let (mut f, mut slope, scale) =
        (Vec::new(), Vec::new(), field.inv(field.element(points as u64)));
    let value = |point: usize| {
        f.clear();
        f.extend(rows.iter().map(|row| row[point]));
        slope.clear();
        slope.extend(f[1..].iter().zip(&counts).map(|(&c, &i)| field.mul(c, i)));
        // Where the leading coefficient vanishes, so does a column of the Sylvester matrix.
        if f.last() == Some(&0) { 0 } else { field.mul(field.euclid(&mut f, &mut slope), scale) }
    };
    let mut values: Vec<u64> = (0..points).map(value).collect();
    field.transform(&mut values, field.inv(root));
    values
}
