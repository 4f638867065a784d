//! The lift in fixed point: midpoints first, and one proof of the error at the end.

use super::fixed::Fixed;
use super::{Form, columns, improve_inverse, lengths, spread_out, stride};
use crate::anchor;
use crate::basis::Branch;
use crate::resolve::Regular;
use mpcore::{Ball, Budget, Error, Mag, Result, Wide};

/// A little under the largest binary exponent of a [`Ball`]. A coefficient that is lost out here is
/// not brought back by more precision. No proof depends on this.
const EDGE_OF_RANGE: f64 = 4.9e8;

/// The iteration in `T = t / step` and `V = v / 2^unit`, chosen to keep the coefficients level.
struct Lift {
    /// The form's columns, divided by its slope at the origin.
    columns: Vec<Vec<Ball>>,
    step: Ball,
    unit: i64,
    v: Fixed,
    q: Fixed,
    bits: u32,
}

/// Balls around `length` coefficients of `u(t) - u(0)`, and whether the rest are zero. `None` asks
/// for more precision.
///
/// A `bold` lift takes terms that are too small to see for a sign that its scale is too small. They
/// may be zeros instead, so the two kinds should be tried in turn.
pub(crate) fn with_balls(
    regular: &Regular<Ball>,
    branch: &Branch,
    length: usize,
    point: u32,
    bold: bool,
    budget: &Budget,
) -> Result<Option<(Vec<Ball>, bool)>> {
    let (rows, zero) = (anchor::centred(regular), Ball::zero(53));
    if rows.values().all(|row| row[0].is_zero()) {
        return Ok(Some((vec![zero; length], true)));
    }
    let stride = stride(&rows);
    let (count, inverse) = (length.div_ceil(stride as usize), rows[&0][1].inv());
    let mut columns = columns(&rows, stride, count, &zero, Ball::is_zero);
    columns.iter_mut().flatten().filter(|c| !c.is_zero()).for_each(|c| *c = &*c * &inverse);
    let possible = possible_powers(&columns, count);
    let root = &regular.head[regular.head.len() - 1].1;
    let (lean, phase) =
        make_real(&mut columns, root).unwrap_or([1, 1].map(|one| Ball::integer(one, 2)).into());
    // The proof's own step squares the error, so the steps before it need only half the bits.
    let rough = point.min(point / 2 + 3 * count.ilog2() + 16);
    let step = Wide::polar(branch.reach.pow(stride.into()), 0.0).to_ball();
    let mut lift = Lift {
        columns,
        step,
        unit: (branch.spread / lean.lower()).exponent(),
        v: Fixed::zero(1, rough),
        q: Fixed::one(rough),
        bits: inverse.bits(),
    };
    for length in lengths(count) {
        // A large change of scale magnifies the rounding errors, so the step is then repeated.
        for _ in 0..if length <= 16 { 64 } else { 3 } {
            lift.form().step(&mut lift.v, &mut lift.q, length, budget)?;
            if length == count && length > 16 || lift.level(&possible, bold) < 16.0 {
                break;
            }
        }
    }
    [&mut lift.v, &mut lift.q].into_iter().for_each(|series| series.pad(point));
    let Some((v, error)) = lift.prove(budget)? else { return Ok(None) };
    let (back, mut scale) = (
        (&lift.step.with_bits(point + 32) * &phase).with_bits(point + 32).inv(),
        lean.with_bits(point + 32).shift(lift.unit),
    );
    let (unit, growth) = (scale.upper().log2(), back.upper().log2());
    let unscale = |k: usize| {
        let scaled = if possible[k] { v.ball(k, point + 32).widen(error) } else { zero.clone() };
        let c = if possible[k] { &scaled * &scale } else { zero.clone() };
        scale = &scale * &back;
        let is_lost = c.may_be_zero() && !scaled.may_be_zero();
        if is_lost && (unit + k as f64 * growth).abs() > EDGE_OF_RANGE {
            return Err(Error::Limit(format!(
                "after about {} terms the coefficients leave the range of 10^-150000000 to 10^150000000; \
                 ask for fewer, or rescale the independent variable",
                k * stride as usize
            )));
        }
        Ok(c)
    };
    let coefficients = (0..count).map(unscale).collect::<Result<Vec<Ball>>>()?;
    Ok(Some((spread_out(coefficients.into_iter(), stride, length, zero), false)))
}

/// Looks for `v = lean * V` and `t = phase * T` that make the form real, as they do for a ramified
/// branch of a real curve with no real conjugate. Real series multiply three times as fast.
fn make_real(columns: &mut Vec<Vec<Ball>>, root: &Ball) -> Option<(Ball, Ball)> {
    let is_real =
        |columns: &[Vec<Ball>]| columns.iter().flatten().all(|c| c.imaginary_part().may_be_zero());
    let (first, c) = columns[0]
        .iter()
        .enumerate()
        .find(|(_, c)| !c.may_be_zero())
        .filter(|(first, _)| *first <= 32)?;
    if is_real(columns) || root.may_be_zero() {
        return None;
    }
    let direction = root / c;
    let principal = (&direction / &direction.abs()).root(first as u32);
    let turned = |phase: &Ball| -> Option<Vec<Vec<Ball>>> {
        let entry = |k: i64, (j, c): (i64, &Ball)| {
            let turned =
                if c.is_zero() { c.clone() } else { &(c * &root.pow(k - 1)) * &phase.pow(j) };
            turned.imaginary_part().may_be_zero().then_some(turned)
        };
        (0..)
            .zip(columns.iter())
            .map(|(k, column)| (0..).zip(column).map(|pair| entry(k, pair)).collect())
            .collect()
    };
    let mut phases = (0..first as i64)
        .map(|k| &principal * &Ball::root_of_unity(k, 2 * first as u32, root.bits()));
    let (real, phase) = phases.find_map(|phase| Some((turned(&phase)?, phase)))?;
    *columns = real;
    Some((root.clone(), phase))
}

/// The powers of `t` that can occur in `v`: one from a term free of `v`, plus any from the form.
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

/// The bits per term by which a series can be scaled up before its last term of over `floor` bits
/// outweighs its first by half as many. Without this limit, the search for the later terms of a
/// polynomial would drown its early ones.
fn headroom(series: &Fixed, floor: u32) -> f64 {
    let mut seen = (0..series.len()).filter(|&k| series.bits_at(k) > floor);
    let (Some(first), Some(last)) = (seen.next(), seen.next_back()) else { return f64::INFINITY };
    let lead = f64::from(series.bits_at(last)) - f64::from(series.bits_at(first));
    (f64::from(floor / 2) - lead).max(0.0) / (last - first) as f64
}

impl Lift {
    fn form(&self) -> Form {
        let (step, longest) =
            (self.step.with_bits(self.bits), self.columns.iter().map(Vec::len).max().unwrap_or(0));
        let powers: Vec<Ball> =
            std::iter::successors(Some(Ball::integer(1, self.bits)), |power| Some(power * &step))
                .take(longest)
                .collect();
        let scale = |(k, column): (i64, &Vec<Ball>)| {
            let balls: Vec<Ball> = column
                .iter()
                .zip(&powers)
                .map(|(c, power)| (c * power).shift(self.unit * (k - 1)))
                .collect();
            Fixed::from_balls(&balls, self.v.point)
        };
        Form((0..).zip(&self.columns).map(scale).collect())
    }

    /// Rescales by the growth seen so far, and returns by how many bits the last term changed.
    /// Any scale gives true balls; a good one gives tight ones.
    fn level(&mut self, possible: &[bool], bold: bool) -> f64 {
        let point = self.v.point;
        // Bits per term; a guess on the fast side if the later terms have sunk below the rounding.
        let growth = |series: &Fixed| {
            let (length, floor) = (series.len(), point / 2);
            let peak = |from: usize, to: usize| {
                (from..to).map(|k| (series.bits_at(k), k)).filter(|peak| peak.0 > floor).max()
            };
            let early = peak(length / 4, length / 2).or(peak(0, length / 2))?;
            match peak(length - length / 4, length).or(peak(length / 2, length)) {
                Some(late) => Some(
                    (f64::from(late.0) - f64::from(early.0))
                        / (length as f64 / 2.0).max((late.1 - early.1) as f64),
                ),
                None => (bold && length > 4 && possible[length / 2..length].contains(&true))
                    .then(|| -(f64::from(floor) / length as f64).min(headroom(series, floor))),
            }
        };
        let Some(own) = growth(&self.v) else { return 0.0 };
        let length = self.v.len() as f64;
        let per_term = (-growth(&self.q).map_or(own, |other| own.max(other)))
            .min(f64::from(point) / 3.0 / length);
        let ratio = Wide::polar(Mag::exp2(per_term), 0.0).to_ball().with_bits(point + 32);
        let step = (&self.step * &ratio).with_bits(53).mid();
        let ratio = &step.with_bits(point + 32) / &self.step;
        let rescale = |series: &Fixed| -> Vec<Ball> {
            let powers = std::iter::successors(Some(Ball::integer(1, point + 32)), |power| {
                Some((power * &ratio).mid())
            });
            (0..series.len())
                .zip(powers)
                .map(|(k, power)| (&series.ball(k, series.bits_at(k).max(point)) * &power).mid())
                .collect()
        };
        let (v, q) = (rescale(&self.v), rescale(&self.q));
        let norm: Mag = v.iter().map(Ball::upper).sum();
        let shift =
            if norm < Mag::pow2(-i64::from(point) / 2) { 0 } else { norm.log2().round() as i64 };
        self.v =
            Fixed::from_balls(&v.iter().map(|c| c.shift(-shift)).collect::<Vec<_>>(), point).mid();
        (self.q, self.step, self.unit) =
            (Fixed::from_balls(&q, point).mid(), step, self.unit + shift);
        (per_term * length).abs()
    }

    /// A last step, with a bound on the error of every coefficient.
    ///
    /// Among series modulo `T^length` without constant term, `x -> x - q g(x)` contracts the ball
    /// of radius `2 |q g(v)|` around `v` by a factor below 1/2. Its fixed point is the root, and the
    /// image of `v` is nearer to it by that factor.
    fn prove(&self, budget: &Budget) -> Result<Option<(Fixed, Mag)>> {
        let (form, length) = (self.form(), self.v.len());
        let [value, slope] = form.evaluate(&self.v, length, length, budget)?;
        let q = improve_inverse(&self.q, &slope);
        let (correction, excess) =
            (q.mul(&value, length), slope.mul(&q, length).sub(&Fixed::one(q.point)));
        let radius = (correction.norm() + correction.error).shift(1);
        let reach = self.v.norm() + radius;
        let bend = |(k, column): (usize, &Fixed)| {
            Mag::new((k * (k - 1)) as f64)
                * (column.norm() + column.error)
                * reach.pow(k as u64 - 2)
        };
        let curvature: Mag = form.0.iter().enumerate().skip(2).map(bend).sum();
        let contraction = excess.norm() + excess.error + q.norm() * curvature * radius;
        Ok((contraction < Mag::pow2(-1))
            .then(|| (correction.taken_from(&self.v), correction.error + contraction * radius)))
    }
}
