//! Newton lifting in fixed point. The iteration works on midpoints, and one proof at the end bounds
//! the error.

use super::fixed::Fixed;
use super::{Form, check_memory, columns, improve_inverse, lengths, stride};
use crate::branch::Branch;
use crate::regular::{Regular, Rows, Tail};
use crate::tuning;
use mpcore::{Ball, Budget, Error, Mag, Result, Wide, powers};

/// Slightly less than the largest binary exponent of a [`Ball`]. More precision cannot recover a
/// coefficient that is lost beyond it. No proof depends on this.
const EDGE_OF_RANGE: f64 = 4.9e8;

/// The state of the iteration in `T = t / t_scale` and `V = v / 2^v_exponent`. The scales are
/// chosen to keep the coefficients of similar size.
struct Lift {
    /// The form's columns, divided by its derivative in `v` at the origin.
    columns: Vec<Vec<Ball>>,
    /// For each term that is to be computed, whether it can be non-zero.
    possible: Vec<bool>,
    t_scale: Ball,
    v_exponent: i64,
    v: Fixed,
    q: Fixed,
    bits: u32,
}

/// An enclosure of the series `u(t) - u(0)` modulo `t^length`. Returns `None` if more precision
/// is needed.
///
/// With `assume_underflow`, terms that vanish in the fixed point are taken as a sign that the scale
/// is too small. They may be true zeros instead, so the caller should try both settings in turn.
pub(crate) fn with_balls(
    regular: &Regular<Ball>,
    branch: &Branch,
    length: usize,
    point: u32,
    assume_underflow: bool,
    budget: &Budget,
) -> Result<Option<Tail<Ball>>> {
    let root = regular.root();
    if regular.form.range(1..).all(|(_, row)| Ball::horner(row, root).is_zero()) {
        return Ok(Some(Tail { coefficients: Vec::new(), stride: 1, terminates: true }));
    }
    let stride = stride(&regular.form);
    let count = length.div_ceil(stride);
    let rows = centred(regular, length, count + 1);
    let inverse = rows[&0][1].inv();
    let mut columns = columns(&rows, stride, count, &Ball::zero(53), Ball::is_zero);
    columns.iter_mut().flatten().filter(|c| !c.is_zero()).for_each(|c| *c = &*c * &inverse);
    let possible = possible_powers(&columns, count);
    let identity = || Rotation { v_factor: Ball::integer(1, 2), phase: Ball::integer(1, 2) };
    let rotation = make_real(&mut columns, root).unwrap_or_else(identity);
    let parts = if is_real(&columns) { 1 } else { 2 };
    check_memory(count, f64::from(point), columns.len(), parts, budget)?;
    // The final step, which includes the proof, squares the error, so the steps before it need only
    // half the bits.
    let guard = tuning::GUARD_BITS_PER_DOUBLING * count.ilog2() + tuning::HALF_PRECISION_GUARD_BITS;
    let half_precision = point.min(point / 2 + guard);
    let mut lift = Lift {
        columns,
        possible,
        t_scale: Wide::polar(branch.reach.pow(stride as u64), 0.0).to_ball(),
        v_exponent: (branch.spread / rotation.v_factor.lower()).exponent(),
        v: Fixed::zero(1, half_precision),
        q: Fixed::one(half_precision),
        bits: inverse.bits(),
    };
    lift.iterate(assume_underflow, budget)?;
    lift.v.pad(point);
    lift.q.pad(point);
    let Some(enclosure) = lift.prove(budget)? else { return Ok(None) };
    let coefficients = lift.unscale(&enclosure, &rotation, stride)?;
    Ok(Some(Tail { coefficients, stride, terminates: false }))
}

/// The form in `v = u - c`, where `c` is the true root, modulo `t^length` and `v^powers`. Its
/// constant term is exactly zero.
fn centred(regular: &Regular<Ball>, length: usize, powers: usize) -> Rows<Ball> {
    let root = regular.root();
    let centre = |(&j, row): (&u32, &Vec<Ball>)| {
        let mut row = row.clone();
        Ball::taylor_shift(&mut row, root, powers);
        row.truncate(powers);
        if j == 0 {
            row[0] = Ball::zero(root.bits());
        }
        (j, row)
    };
    regular.form.iter().take_while(|&(&j, _)| (j as usize) < length).map(centre).collect()
}

/// The substitution `v = v_factor * V`, `t = phase * T`.
struct Rotation {
    v_factor: Ball,
    phase: Ball,
}

/// Whether every coefficient may be real.
fn is_real(columns: &[Vec<Ball>]) -> bool {
    columns.iter().flatten().all(|c| c.imaginary_part().may_be_zero())
}

/// Searches for a rotation that makes the form real, and applies it. One exists for a ramified
/// branch of a real curve that has no real conjugate. Real series can be multiplied three times as
/// fast.
fn make_real(columns: &mut Vec<Vec<Ball>>, root: &Ball) -> Option<Rotation> {
    let (first, c) = columns[0].iter().enumerate().find(|(_, c)| !c.may_be_zero())?;
    if first > tuning::MAX_PHASES || is_real(columns) || root.may_be_zero() {
        return None;
    }
    let direction = root / c;
    let principal = (&direction / &direction.abs()).root(first as u32);
    let rotated = |phase: &Ball| -> Option<Vec<Vec<Ball>>> {
        let entry = |k: i64, (j, c): (i64, &Ball)| {
            let rotated =
                if c.is_zero() { c.clone() } else { &(c * &root.pow(k - 1)) * &phase.pow(j) };
            rotated.imaginary_part().may_be_zero().then_some(rotated)
        };
        (0..)
            .zip(columns.iter())
            .map(|(k, column)| (0..).zip(column).map(|pair| entry(k, pair)).collect())
            .collect()
    };
    let mut phases = (0..first as i64)
        .map(|k| &principal * &Ball::root_of_unity(k, 2 * first as u32, root.bits()));
    let (real, phase) = phases.find_map(|phase| Some((rotated(&phase)?, phase)))?;
    *columns = real;
    Some(Rotation { v_factor: root.clone(), phase })
}

/// Which powers of `t` can occur in `v`. Each is the power of a term that is free of `v`, plus any
/// number of powers that occur in the form.
fn possible_powers(columns: &[Vec<Ball>], count: usize) -> Vec<bool> {
    let present = |column: &[Ball], j: usize| column.get(j).is_some_and(|c| !c.is_zero());
    let longest = columns.iter().map(Vec::len).max().unwrap_or(0);
    let steps: Vec<usize> =
        (1..longest).filter(|&j| columns.iter().any(|column| present(column, j))).collect();
    let mut possible = vec![false; count];
    for k in 1..count {
        possible[k] = present(&columns[0], k) || steps.iter().any(|&j| j < k && possible[k - j]);
    }
    possible
}

/// The bits per term by which a series can be scaled up before its last term of more than `floor`
/// bits exceeds its first such term by `floor / 2` bits. Without this limit, the search for the
/// later terms of a polynomial would destroy the accuracy of its early ones.
fn headroom(series: &Fixed, floor: u32) -> f64 {
    let mut seen = (0..series.len()).filter(|&k| series.bits_at(k) > floor);
    let (Some(first), Some(last)) = (seen.next(), seen.next_back()) else { return f64::INFINITY };
    let lead = f64::from(series.bits_at(last)) - f64::from(series.bits_at(first));
    (f64::from(floor / 2) - lead).max(0.0) / (last - first) as f64
}

/// The growth of a series, in bits per term. If its later terms have fallen below the rounding
/// error and `assume_underflow` is set, the result is a guess that assumes fast decay.
fn growth_rate(series: &Fixed, possible: &[bool], assume_underflow: bool) -> Option<f64> {
    let length = series.len();
    let floor = series.point / 2;
    let peak = |from: usize, to: usize| {
        (from..to).map(|k| (series.bits_at(k), k)).filter(|&(bits, _)| bits > floor).max()
    };
    let (early_bits, early) = peak(length / 4, length / 2).or(peak(0, length / 2))?;
    if let Some((late_bits, late)) = peak(length - length / 4, length).or(peak(length / 2, length))
    {
        let terms = (length as f64 / 2.0).max((late - early) as f64);
        return Some((f64::from(late_bits) - f64::from(early_bits)) / terms);
    }
    (assume_underflow
        && length > tuning::UNDERFLOW_LENGTH
        && possible[length / 2..length].contains(&true))
    .then(|| -(f64::from(floor) / length as f64).min(headroom(series, floor)))
}

impl Lift {
    /// Runs Newton's steps on midpoints, up to as many terms as `possible` has, and rescales
    /// between them.
    fn iterate(&mut self, assume_underflow: bool, budget: &Budget) -> Result<()> {
        let count = self.possible.len();
        for length in lengths(count) {
            let is_short = length <= tuning::SHORT_LENGTH;
            // A large change of scale magnifies the rounding errors, so the step is then repeated.
            for _ in 0..if is_short { tuning::SHORT_TRIES } else { tuning::LONG_TRIES } {
                self.form().step(&mut self.v, &mut self.q, length, budget)?;
                if length == count && !is_short
                    || self.balance(assume_underflow) < tuning::SCALE_TOLERANCE_BITS
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The form in `T` and `V`, in fixed point.
    fn form(&self) -> Form {
        let step = self.t_scale.with_bits(self.bits);
        let longest = self.columns.iter().map(Vec::len).max().unwrap_or(0);
        let scales =
            Vec::from_iter(powers(Ball::integer(1, self.bits), |x| x * &step).take(longest));
        let scale = |(k, column): (i64, &Vec<Ball>)| {
            let scaled = |(c, scale): (&Ball, _)| (c * scale).shift(self.v_exponent * (k - 1));
            let balls: Vec<Ball> = column.iter().zip(&scales).map(scaled).collect();
            Fixed::from_balls(&balls, self.v.point)
        };
        Form((0..).zip(&self.columns).map(scale).collect())
    }

    /// Rescales according to the growth observed so far, and returns the number of bits by which
    /// the last term changed. Every scale gives valid enclosures, and a good one gives tight ones.
    fn balance(&mut self, assume_underflow: bool) -> f64 {
        let growth = |series| growth_rate(series, &self.possible, assume_underflow);
        let Some(own) = growth(&self.v) else { return 0.0 };
        let length = self.v.len() as f64;
        let per_term = (-growth(&self.q).map_or(own, |other| own.max(other)))
            .min(f64::from(self.v.point) / tuning::RESCALING_DIVISOR / length);
        self.rescale(per_term);
        (per_term * length).abs()
    }

    /// Multiplies the scale of `t` by about `2^per_term`, and brings the norm of `V` near 1.
    fn rescale(&mut self, per_term: f64) {
        let point = self.v.point;
        let bits = point + tuning::GUARD_BITS;
        let ratio = Wide::polar(Mag::exp2(per_term), 0.0).to_ball().with_bits(bits);
        let t_scale = (&self.t_scale * &ratio).with_bits(f64::MANTISSA_DIGITS).mid();
        let ratio = &t_scale.with_bits(bits) / &self.t_scale;
        let rescale = |series: &Fixed| -> Vec<Ball> {
            let scales = powers(Ball::integer(1, bits), |x| (x * &ratio).mid());
            let scaled =
                |(k, scale)| (&series.ball(k, series.bits_at(k).max(point)) * &scale).mid();
            (0..series.len()).zip(scales).map(scaled).collect()
        };
        let v = rescale(&self.v);
        let q = rescale(&self.q);
        let norm: Mag = v.iter().map(Ball::upper).sum();
        let shift =
            if norm < Mag::pow2(-i64::from(point) / 2) { 0 } else { norm.log2().round() as i64 };
        self.v =
            Fixed::from_balls(&v.iter().map(|c| c.shift(-shift)).collect::<Vec<_>>(), point).mid();
        self.q = Fixed::from_balls(&q, point).mid();
        self.t_scale = t_scale;
        self.v_exponent += shift;
    }

    /// Performs a final step, and bounds the error of every coefficient.
    ///
    /// On the series modulo `T^length` without constant term, the map `x -> x - q g(x)` contracts
    /// the ball of radius `2 |q g(v)|` around `v` by a factor of less than 1/2. Its fixed point is
    /// the root, and the image of `v` is closer to it by that factor. Returns `None` if the
    /// contraction cannot be proved.
    fn prove(&self, budget: &Budget) -> Result<Option<Fixed>> {
        let form = self.form();
        let length = self.v.len();
        let [value, derivative] = form.evaluate(&self.v, length, length, budget)?;
        let q = improve_inverse(&self.q, &derivative);
        let correction = q.mul(&value, length);
        let residual = derivative.mul(&q, length).sub(&Fixed::one(q.point));
        let radius = (correction.norm() + correction.error).shift(1);
        let v_bound = self.v.norm() + radius;
        let term_bound = |(k, column): (usize, &Fixed)| {
            Mag::new((k * (k - 1)) as f64)
                * (column.norm() + column.error)
                * v_bound.pow(k as u64 - 2)
        };
        let second_derivative: Mag = form.0.iter().enumerate().skip(2).map(term_bound).sum();
        let contraction = residual.norm() + residual.error + q.norm() * second_derivative * radius;
        let error = correction.error + contraction * radius;
        let root = || Fixed { error, ..correction.subtracted_from(&self.v) };
        Ok((contraction < Mag::pow2(-1)).then(root))
    }

    /// Converts the coefficients of `V` in `T` to those of `v` in `t^stride`.
    fn unscale(&self, enclosure: &Fixed, rotation: &Rotation, stride: usize) -> Result<Vec<Ball>> {
        let bits = self.v.point + tuning::GUARD_BITS;
        let ratio = (&self.t_scale.with_bits(bits) * &rotation.phase).with_bits(bits).inv();
        let mut scale = rotation.v_factor.with_bits(bits).shift(self.v_exponent);
        let log_first = scale.upper().log2();
        let log_ratio = ratio.upper().log2();
        let mut coefficients = vec![Ball::zero(53); self.possible.len()];
        for (k, c) in coefficients.iter_mut().enumerate() {
            if self.possible[k] {
                let scaled = enclosure.ball(k, bits).widen(enclosure.error);
                *c = &scaled * &scale;
                let is_lost = c.may_be_zero() && !scaled.may_be_zero();
                if is_lost && (log_first + k as f64 * log_ratio).abs() > EDGE_OF_RANGE {
                    return Err(out_of_range(k * stride));
                }
            }
            scale = &scale * &ratio;
        }
        Ok(coefficients)
    }
}

fn out_of_range(terms: usize) -> Error {
    Error::Limit(format!(
        "after about {terms} terms the coefficients leave the range of 10^-150000000 to 10^150000000; \
         ask for fewer, or rescale the independent variable"
    ))
}
