//! The resultant of one fibre and its derivative, by Euclid's algorithm without divisions.

use super::residues::{BATCH, Moduli, Residues};
use crate::numbers::lanes::in_lanes;

/// A quotient whose division is postponed, so that many quotients can share one inversion.
#[derive(Clone, Copy)]
pub(super) struct Fraction {
    pub numerator: Residues,
    pub denominator: Residues,
}

impl Fraction {
    const ZERO: Self = Self { numerator: Residues::ZERO, denominator: Residues::ONE };
}

/// Two consecutive polynomials of the remainder sequence. Their storage is reused for each fibre.
#[derive(Default)]
pub(super) struct Euclid {
    a: Vec<Residues>,
    b: Vec<Residues>,
}

impl Euclid {
    /// The Sylvester determinant of the polynomial with these coefficients and its derivative.
    /// Costs `3n²/2` products and `n²/2` reductions for degree `n`.
    #[inline(always)]
    pub fn resultant(&mut self, moduli: &Moduli, fibre: &[Residues]) -> Fraction {
        match self.in_step(moduli, fibre) {
            Some(resultant) => resultant,
            None => self.lane_by_lane(moduli, fibre),
        }
    }

    /// Treats each prime separately, for when the degrees in the remainder sequence differ between lanes. With
    /// the same prime in every lane they cannot differ.
    #[cold]
    fn lane_by_lane(&mut self, moduli: &Moduli, fibre: &[Residues]) -> Fraction {
        let mut resultant = Fraction::ZERO;
        for lane in 0..BATCH {
            let copies: Vec<Residues> = fibre.iter().map(|c| Residues::all(c.0[lane])).collect();
            let alone = self.in_step(&moduli.only(lane), &copies).expect("equal lanes agree");
            resultant.numerator.0[lane] = alone.numerator.0[lane];
            resultant.denominator.0[lane] = alone.denominator.0[lane];
        }
        resultant
    }

    /// The resultant in all lanes at once, or `None` if the degree of some remainder differs between lanes.
    ///
    /// For degrees `m` and `n`, and `scale * a = q * b + r`,
    /// `Res(a, b) = (-1)^(m n) * lead(b)^(m - deg r) * Res(b, r) / scale^n`.
    #[inline(always)]
    fn in_step(&mut self, moduli: &Moduli, fibre: &[Residues]) -> Option<Fraction> {
        let Self { a, b } = self;
        a.clear();
        a.extend_from_slice(fibre);
        trim(a)?;
        if a.len() < fibre.len() {
            // Where the leading coefficient vanishes, so does a column of the Sylvester matrix.
            return Some(Fraction::ZERO);
        }
        b.clear();
        for (i, &c) in fibre.iter().enumerate().skip(1) {
            in_lanes();
            b.push(moduli.mul(c, Residues::all(i as f64)));
        }
        let mut numerator = Residues::ONE;
        let mut denominator = Residues::ONE;
        // The product of the scales so far, whose `n`-th power has yet to be multiplied into the denominator.
        let mut scales = Residues::ONE;
        while let Some(&lead) = b.last() {
            let (m, n) = (a.len() - 1, b.len() - 1);
            if n == 0 {
                numerator = moduli.mul(numerator, moduli.pow(lead, m));
                return Some(Fraction { numerator, denominator });
            }
            let scale =
                if m == n + 1 { short_division(moduli, a, b) } else { long_division(moduli, a, b) };
            a.truncate(n);
            trim(a)?;
            scales = moduli.mul(scales, scale);
            denominator = moduli.mul(denominator, moduli.pow(scales, n + 1 - a.len()));
            numerator = moduli.mul(numerator, moduli.pow(lead, m + 1 - a.len()));
            if m * n % 2 == 1 {
                numerator = Residues::ZERO - numerator;
            }
            std::mem::swap(a, b);
        }
        Some(Fraction::ZERO)
    }
}

/// Drops the leading zero coefficients, or returns `None` if their number differs between lanes.
#[inline(always)]
fn trim(polynomial: &mut Vec<Residues>) -> Option<()> {
    while let Some(lead) = polynomial.last() {
        match lead.count(|x| x == 0.0) {
            0 => break,
            BATCH => polynomial.pop(),
            _ => return None,
        };
    }
    Some(())
}

/// Leaves the remainder of `scale * a` by `b` in the low coefficients of `a`, and returns `scale`,
/// a power of the leading coefficient of `b`. Costs O(deg b · deg quotient) products.
#[inline(always)]
fn long_division(moduli: &Moduli, a: &mut [Residues], b: &[Residues]) -> Residues {
    let n = b.len() - 1;
    let mut scale = Residues::ONE;
    for offset in (0..a.len() - n).rev() {
        a[offset] = moduli.mul(a[offset], scale);
        let top = a[offset + n];
        if top.count(|x| x != 0.0) > 0 {
            for k in 0..n {
                in_lanes();
                a[offset + k] = moduli.reduce(a[offset + k] * b[n] - top * b[k]);
            }
            scale = moduli.mul(scale, b[n]);
        }
    }
    scale
}

/// The pseudo-division of `a` by `b` in the usual case of a linear quotient. It has the result of
/// [`long_division`], but needs only one reduction for each coefficient.
#[inline(always)]
fn short_division(moduli: &Moduli, a: &mut [Residues], b: &[Residues]) -> Residues {
    let n = b.len() - 1;
    let scale = moduli.mul(b[n], b[n]);
    let linear = moduli.mul(b[n], a[n + 1]);
    let constant = moduli.reduce(b[n] * a[n] - a[n + 1] * b[n - 1]);
    a[0] = moduli.reduce(a[0] * scale - constant * b[0]);
    for k in 1..n {
        in_lanes();
        a[k] = moduli.reduce(a[k] * scale - linear * b[k - 1] - constant * b[k]);
    }
    scale
}

#[cfg(test)]
mod tests {
    use super::super::primes::Prime;
    use super::*;
    use crate::{testing::config, widest};
    use proptest::{collection::vec, prelude::*};

    /// The Sylvester determinant modulo `p`, by Gaussian elimination.
    fn sylvester(f: &[i64], p: i64) -> i64 {
        let n = f.len() - 1;
        let slope: Vec<i64> = (1..=n).map(|k| f[k] * k as i64).collect();
        let row = |g: &[i64], offset: usize| {
            let mut row = vec![0; offset];
            row.extend(g.iter().rev().map(|c| c.rem_euclid(p)));
            row.resize(2 * n - 1, 0);
            row
        };
        let mut rows: Vec<_> =
            (0..n - 1).map(|k| row(f, k)).chain((0..n).map(|k| row(&slope, k))).collect();
        let mut determinant = 1;
        for k in 0..rows.len() {
            let Some(place) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return 0 };
            rows.swap(k, place);
            let pivot = rows[k].clone();
            determinant = determinant * if place == k { pivot[k] } else { -pivot[k] } % p;
            let inverse = crate::modular::inverse(pivot[k], p);
            for row in &mut rows[k + 1..] {
                let factor = row[k] * inverse % p;
                row.iter_mut().zip(&pivot).for_each(|(x, y)| *x = (*x - factor * y) % p);
            }
        }
        determinant
    }

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn each_lane_gets_its_determinant_whether_or_not_the_degrees_keep_in_step(
            shared in vec(prop_oneof![2 => Just(0), 1 => -2..3i64, 1 => -30_000_000..30_000_000i64], 2..14),
            odd_one in proptest::option::of((0..BATCH, 0..14usize, 0..2i64)),
        ) {
            let mut primes = Prime::all(4, 1);
            let primes = std::array::from_fn(|_| primes.next().unwrap());
            let moduli = Moduli::new(&primes);
            let mut fibre: Vec<Residues> = shared.iter().map(|&c| Residues::all(c as f64)).collect();
            if let Some((lane, place, value)) = odd_one {
                fibre[place % shared.len()].0[lane] = value as f64;
            }
            let fraction = widest(#[inline(always)] || Euclid::default().resultant(&moduli, &fibre));
            let fast = moduli.mul(fraction.numerator, moduli.inv(fraction.denominator));
            for (lane, prime) in primes.iter().enumerate() {
                let f: Vec<i64> = fibre.iter().map(|c| c.0[lane] as i64).collect();
                let p = prime.p as i64;
                prop_assert_eq!((fast.0[lane] as i64 - sylvester(&f, p)) % p, 0);
            }
        }
    }
}
