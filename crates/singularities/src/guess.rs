//! Guesses of an exact value from its digits. Nothing here proves anything.

use mpcore::rug::{Integer, Rational};
use mpcore::{Ball, Gaussian};

/// Tuning only: the last bits of a ball that are kept out of the lattice.
const NOISE_BITS: i64 = 4;

/// The first convergent of a real ball's midpoint that lies in the ball, if its denominator has
/// at most `bits` bits. Euclid's algorithm on the midpoint: it takes O(bits) divisions.
pub(crate) fn rational(x: &Ball, bits: u32) -> Option<Rational> {
    let mid = x.to_gaussian().re;
    let rad = x.rad().to_float().to_rational()?;
    let (mut top, mut bottom) = mid.clone().into_numer_denom();
    let mut last = (Integer::from(1), Integer::new());
    let mut before = (Integer::new(), Integer::from(1));
    while bottom != 0 {
        let (quotient, remainder) = top.div_rem_floor(bottom.clone());
        (top, bottom) = (bottom, remainder);
        let next = (before.0 + &quotient * &last.0, before.1 + &quotient * &last.1);
        before = std::mem::replace(&mut last, next);
        if last.1.significant_bits() > bits {
            return None;
        }
        // The convergent misses the midpoint by the remainder over the two denominators.
        let miss = i64::from(bottom.significant_bits())
            - i64::from(last.1.significant_bits() + mid.denom().significant_bits());
        if bottom == 0
            || (miss <= x.rad().exponent() + 2
                && (Rational::from(last.clone()) - &mid).abs() <= rad)
        {
            return Some(last.into());
        }
    }
    None
}

/// Small integers `[c, b, a]` with `a x^2 + b x + c` about zero, for a real ball with `bits`
/// certain bits: the shortest vector of a lattice in three dimensions, by greedy reduction.
///
/// Nguyen and Stehlé, "Low-dimensional lattice basis reduction revisited", give the greedy
/// algorithm a cost quadratic in `bits`. Here its closest vector is only approximated, by rounding.
pub(crate) fn quadratic(x: &Ball, bits: u32) -> Option<[Integer; 3]> {
    let weight = i64::from(bits) - 2 * x.upper().exponent().max(0) - NOISE_BITS;
    let powers = [0, 1, 2].map(|k| x.pow(k).shift(weight).re().to_integer().unwrap_or_default());
    let [c, b, a] = Lattice::new(&powers).shortest();
    let relation = [c, b, a];
    let balls = relation.each_ref().map(|k| Ball::exact(&Gaussian::real(k), x.bits()));
    let small = relation.iter().all(|k| k.significant_bits() < bits / 4);
    (small && relation[2] != 0 && Ball::horner(&balls, x).may_be_zero()).then_some(relation)
}

/// A basis of the lattice of the vectors `(k, k . powers)`, for integers `k`.
struct Lattice {
    /// The `k` of each vector.
    vectors: [[Integer; 3]; 3],
    /// Their inner products, which are kept up to date and not taken anew.
    gram: [[Integer; 3]; 3],
}

impl Lattice {
    fn new(powers: &[Integer; 3]) -> Self {
        let matrix = |entry: &dyn Fn(usize, usize) -> Integer| {
            std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j)))
        };
        Self {
            vectors: matrix(&|i, j| Integer::from(i == j)),
            gram: matrix(&|i, j| Integer::from(i == j) + &powers[i] * &powers[j]),
        }
    }

    /// Takes a multiple of vector `other` from vector `from`.
    fn subtract(&mut self, from: usize, times: &Integer, other: usize) {
        let take = |rows: &mut [[Integer; 3]; 3]| {
            let [own, other] = rows.get_disjoint_mut([from, other]).expect("the vectors differ");
            own.iter_mut().zip(other).for_each(|(x, y)| *x -= times * &*y);
        };
        take(&mut self.vectors);
        take(&mut self.gram);
        for row in &mut self.gram {
            let [own, other] = row.get_disjoint_mut([from, other]).expect("the vectors differ");
            *own -= times * &*other;
        }
    }

    /// Makes vector `from` as short as a multiple of vector `other` can.
    fn reduce(&mut self, from: usize, other: usize) {
        let nearest = self.gram[from][other].div_rem_round_ref(&self.gram[other][other]);
        self.subtract(from, &<(Integer, Integer)>::from(nearest).0, other);
    }

    /// The `k` of a vector that is about the shortest.
    fn shortest(mut self) -> [Integer; 3] {
        let mut by_length = [0, 1, 2];
        loop {
            by_length.sort_by_key(|&k| &self.gram[k][k]);
            let ([a, b, c], gram) = (by_length, &self.gram);
            if Integer::from(&gram[a][b] << 1).cmp_abs(&gram[a][a]).is_gt() {
                self.reduce(b, a);
                continue;
            }
            let minor =
                |k: usize| Integer::from(&gram[a][a] * &gram[b][k]) - &gram[a][b] * &gram[a][k];
            let along_b = minor(c).div_rem_round(minor(b)).0;
            self.subtract(c, &along_b, b);
            self.reduce(c, a);
            if self.gram[c][c] >= self.gram[b][b] {
                return std::mem::take(&mut self.vectors[a]);
            }
        }
    }
}
