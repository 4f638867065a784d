//! A local model of the curve at one of its points, and the Taylor step of the differential
//! equation there. The model is part of the proof, but the step is only a prediction.

use crate::double::DoubleBall;
use crate::scalar::Scalar;
use mpcore::{Ball, Mag};

/// The polynomial `g(t, u) = f(z + t, w + u)`, up to constant factors in `g`, `t` and `u`.
pub(crate) struct Model<T> {
    /// The coefficient of `u^k t^j` is at `k * width + j`.
    pub coefficients: Vec<T>,
    pub width: usize,
    /// The model is valid where `|u|` is at most this. If that is finite, the last power of `u`
    /// also represents all the higher ones: its coefficients depend on `u`, and stay within their
    /// balls.
    pub u_radius: Mag,
}

impl<T: Scalar> Model<T> {
    /// The degree in `u`, at least 1.
    pub fn degree(&self) -> usize {
        self.coefficients.len() / self.width - 1
    }

    /// The coefficients in `t` of `u^k`.
    #[inline]
    pub fn column(&self, k: usize) -> &[T] {
        &self.coefficients[k * self.width..(k + 1) * self.width]
    }

    /// The Taylor polynomial `p`, with `p(0) = 0`, of the solution of `du/dt = -g_t / g_u`. It is
    /// only a prediction: its coefficients have radius zero, and are not claimed to be correct.
    ///
    /// It costs `O(order^2 min(order, n))` operations, for the degree `n` in `u`.
    pub fn predict(&self, order: usize) -> Vec<T> {
        let slope = &self.column(1)[0];
        let size = order + 1;
        let zero = slope.zero();
        let highest = self.degree().min(order);
        // The coefficient of t^j in p^k is at k * size + j.
        let mut powers = vec![zero.clone(); (highest + 1).max(2) * size];
        for j in 1..=order {
            for k in 2..=highest.min(j) {
                let mut sum = zero.clone();
                for i in 1..=j + 1 - k {
                    sum.add_guess(&powers[size + i], &powers[(k - 1) * size + j - i]);
                }
                powers[k * size + j] = sum;
            }
            // Along the solution g is constant, which determines the next coefficient.
            let mut sum = self.column(0).get(j).unwrap_or(&zero).clone();
            for k in 1..=highest.min(j) {
                let power = powers[k * size + k..=k * size + j].iter().rev();
                self.column(k).iter().zip(power).for_each(|(g, power)| sum.add_guess(g, power));
            }
            powers[size + j] = sum.minus_quotient(slope);
        }
        powers.truncate(2 * size);
        powers.split_off(size)
    }
}

impl Model<DoubleBall> {
    /// An estimate of the part of the step test's margin that the error of the constant term alone
    /// uses up.
    pub fn least_rounding(&self) -> Mag {
        let size = |k: usize| self.coefficients.get(k * self.width).map_or(0.0, |c| c.upper().0);
        Mag::new(self.coefficients[0].rad / size(1) * (size(2) / size(1)))
    }
}

impl Model<Ball> {
    /// The model at `w` of the polynomials in `t` that multiply each power of `w`. Only the first
    /// `wanted` powers of `u` are kept. It takes one Taylor shift for each power of `t`, or
    /// `O(m n min(n, wanted))` operations for degrees `m` in `t` and `n` in `w`.
    pub fn centred_at(rows: &[Vec<Ball>], w: &Ball, wanted: usize) -> Self {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let zero = Ball::zero(w.bits());
        let mut coefficients = vec![zero.clone(); rows.len().min(wanted) * width];
        for j in 0..width {
            let mut line: Vec<Ball> =
                rows.iter().map(|row| row.get(j).unwrap_or(&zero).clone()).collect();
            Ball::taylor_shift(&mut line, w, wanted);
            let places = coefficients.iter_mut().skip(j).step_by(width);
            places.zip(line).for_each(|(place, c)| *place = c);
        }
        Self { coefficients, width, u_radius: Mag::INFINITY }
    }

    /// An estimate of the distance to the nearest other sheet, or `None` if there is no other.
    pub fn root_separation(&self) -> Option<Mag> {
        let slope = self.column(1)[0].upper().log2();
        let distances = (2..=self.degree())
            .map(|k| (slope - self.column(k)[0].upper().log2()) / (k - 1) as f64);
        distances.filter(|x| x.is_finite()).reduce(f64::min).map(Mag::exp2)
    }
}

/// The curve's rows as polynomials in `t = z - at`, truncated to `wanted` terms. It takes one
/// Taylor shift for each row, or `O(n m min(m, wanted))` operations for degrees `m` in `z` and `n`
/// in `w`.
pub(crate) fn rows_at(curve: &mpcore::Curve, at: &Ball, wanted: usize) -> Vec<Vec<Ball>> {
    let shift = |row: &mpcore::Poly| {
        let mut row = row.to_balls(at.bits());
        Ball::taylor_shift(&mut row, at, wanted);
        row.resize(row.len().clamp(1, wanted), Ball::zero(at.bits()));
        row
    };
    curve.rows().iter().map(shift).collect()
}
