//! The step test, and the value that only it can make.
//!
//! Everything here is part of the proof, with `tube`, `model`, `chart`, `double` and `scalar`.
//! Whoever calls it may choose the guess, the order, the precision and the length as it likes.

use crate::Surface;
use crate::chart::{Chart, Scaled};
use crate::double::{Double, FLOOR};
use crate::model::{Model, rows_at};
use crate::scalar::Scalar;
use crate::tube::{Sizes, Tube};
use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Mag, Wide};
use std::sync::Arc;

/// A straight line between exact points, over one [`Surface`]. See [`Surface::leg`].
#[derive(Debug)]
pub struct Leg {
    surface: u64,
    from: Gaussian,
    to: Gaussian,
    margin: Mag,
    direction: Gaussian,
    /// `direction`, to a relative error of `2^-51`.
    rough: Wide,
    /// At least the modulus of `direction`.
    length: Mag,
}

impl Leg {
    pub(crate) fn new(surface: &Surface, from: &Gaussian, to: &Gaussian, margin: Mag) -> Self {
        let direction = to - from;
        let ball = Ball::exact(&direction, 64);
        Self {
            surface: surface.serial,
            from: from.clone(),
            to: to.clone(),
            margin,
            direction,
            rough: ball.to_wide(),
            length: ball.upper(),
        }
    }

    /// Where it starts.
    pub fn from(&self) -> &Gaussian {
        &self.from
    }

    /// Where it ends.
    pub fn to(&self) -> &Gaussian {
        &self.to
    }

    /// Each step's disc also holds every point within this distance of its piece of the line.
    pub fn margin(&self) -> Mag {
        self.margin
    }

    /// Whether it was made by this surface.
    pub fn is_over(&self, surface: &Surface) -> bool {
        self.surface == surface.serial
    }

    /// The point at this share of the way.
    pub(crate) fn at(&self, share: &Rational) -> Gaussian {
        if share.is_zero() { self.from.clone() } else { &self.from + &self.direction.scale(share) }
    }

    pub(crate) fn length(&self) -> Mag {
        self.length
    }

    /// The radius of the disc that a step over this share of the leg has to cover.
    pub(crate) fn reach(&self, share: &Ball) -> Mag {
        share.upper() * self.length + self.margin
    }
}

/// A proof that one simple root `w(z)` of `f(z, .)` is holomorphic on a closed disc, which holds a
/// piece of a [`Leg`] and its margin. Only the step test makes one.
///
/// A step knows nothing of the step before it. They are of one sheet if it
/// [`isolates`](Self::isolates) the other's [`end`](Self::end).
#[derive(Clone, Debug)]
pub struct Step {
    leg: Arc<Leg>,
    since: Rational,
    until: Rational,
    start: Ball,
    /// No other root is this near to a certain point of `start`.
    isolation: Mag,
    end: Ball,
    order: u32,
    bits: u32,
}

impl Step {
    /// The highest order of a step.
    pub const MAX_ORDER: u32 = 2048;

    /// Runs the test once, in balls of `bits`, on the piece of `leg` between these shares of it. The
    /// tube lies around the Taylor polynomial of this order that starts at the midpoint of `near`.
    ///
    /// It costs `O(order^3 + m n (m + n))` operations, for degrees `m` and `n`.
    ///
    /// ```
    /// use branch_ode::{Step, Surface, mpcore::{Ball, Gaussian, Mag}};
    /// let surface = Surface::new(&"w^2 - z".parse()?);
    /// let leg = surface.leg(&Gaussian::real(4), &Gaussian::real(9), Mag::ZERO);
    /// let step = |until| Step::prove(&surface, &leg, 0.into(), until, &Ball::integer(2, 64), 8, 64);
    /// assert_eq!(step((1, 5).into()).unwrap().end().decimal(4).to_string(), "2.236");
    /// // This disc would hold the branch point.
    /// assert!(step(1.into()).is_none());
    /// # Ok::<(), branch_ode::mpcore::Error>(())
    /// ```
    pub fn prove(
        surface: &Surface,
        leg: &Arc<Leg>,
        since: Rational,
        until: Rational,
        near: &Ball,
        order: u32,
        bits: u32,
    ) -> Option<Self> {
        if order > Self::MAX_ORDER {
            return None;
        }
        let reach = leg.reach(&real(&until - &since));
        let fibre = Fibre::new(surface, leg, since, bits, !reach.is_zero())?;
        fibre.outset(near, order as usize)?.enclose(reach).step(until)
    }

    /// The leg.
    pub fn leg(&self) -> &Leg {
        &self.leg
    }

    /// The share of the leg at which it starts.
    pub fn since(&self) -> &Rational {
        &self.since
    }

    /// The share of the leg at which it ends.
    pub fn until(&self) -> &Rational {
        &self.until
    }

    /// A ball around the root at its start.
    pub fn start(&self) -> &Ball {
        &self.start
    }

    /// A ball around the root at its end.
    pub fn end(&self) -> &Ball {
        &self.end
    }

    /// `true` proves that at the step's start no other root lies in `ball`.
    pub fn isolates(&self, ball: &Ball) -> bool {
        ball.farthest(&self.start) <= self.isolation
    }

    /// `true` proves that [`start`](Self::start) is pinned, and that no other root lies in `sheet`: see
    /// [`Surface::pin`].
    pub(crate) fn pins(&self, sheet: &Ball) -> bool {
        self.isolates(sheet) && self.isolates(&self.start.mid().widen(self.start.rad().shift(2)))
    }

    /// A disc that holds no other root at the step's start.
    pub fn isolating_disc(&self) -> Option<Ball> {
        let radius = Some(self.isolation.sub_down(self.start.rad())).filter(|r| !r.is_zero())?;
        Some(self.start.mid().widen(radius))
    }

    /// The order of its Taylor polynomial.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// A precision at which [`Step::prove`] is likely to prove it again.
    pub fn bits(&self) -> u32 {
        self.bits
    }
}

fn real(x: impl Into<Rational>) -> Ball {
    Ball::exact(&Gaussian::real(x), 64)
}

/// How a model's variables stand to the curve's: `z` moves by `2^z_unit` times the model's `t`, and
/// `w` by `2^w_unit` times its `u`.
pub(crate) trait Frame {
    type Number: Scalar;
    fn z_unit(&self) -> i64;
    fn w_unit(&self) -> i64;
    /// A ball around the `t` that lies this share of the leg ahead. `rough` is the share to 64 bits.
    fn t(&self, leg: &Leg, share: &Rational, rough: &Ball) -> Self::Number;
    /// A ball around the `w` of every point within `radius` of `u`.
    fn w(&self, u: &Self::Number, radius: Mag) -> Ball;
}

/// A frame in multiple precision, with units of 1.
pub(crate) struct Precise {
    z: Gaussian,
    w: Ball,
    model: Model<Ball>,
}

impl Frame for Precise {
    type Number = Ball;

    fn z_unit(&self) -> i64 {
        0
    }

    fn w_unit(&self) -> i64 {
        0
    }

    fn t(&self, leg: &Leg, share: &Rational, _: &Ball) -> Ball {
        Ball::exact(&leg.direction.scale(share), self.w.bits())
    }

    fn w(&self, u: &Ball, radius: Mag) -> Ball {
        (&self.w + u).widen(radius)
    }
}

/// A frame in doubles. `centre` is its `u = 0`, in its units and from the chart's `origin`.
pub(crate) struct Fast<'a> {
    z_unit: i64,
    w_unit: i64,
    centre: Double,
    origin: Option<&'a Ball>,
}

/// A proof depends on this: [`Double::to_wide`] is exact for a smaller number, but for [`FLOOR`].
const LARGEST_DOUBLE: f64 = 1e100;

impl Frame for Fast<'_> {
    type Number = Double;

    fn z_unit(&self) -> i64 {
        self.z_unit
    }

    fn w_unit(&self) -> i64 {
        self.w_unit
    }

    fn t(&self, leg: &Leg, _: &Rational, rough: &Ball) -> Double {
        Double::from_wide(rough.to_wide() * leg.rough, self.z_unit)
    }

    fn w(&self, u: &Double, radius: Mag) -> Ball {
        let mut sum = Double { rad: radius.to_f64(), ..self.centre };
        if u.re != 0.0 || u.im != 0.0 || u.rad != 0.0 {
            sum.add_product(u, &Double { re: 1.0, im: 0.0, rad: 0.0 });
        }
        if !(0.0..LARGEST_DOUBLE).contains(&sum.upper().0) {
            return Ball::zero(53).widen(Mag::INFINITY);
        }
        let radius = (Mag::new(sum.rad) + Mag::new(FLOOR)).shift(self.w_unit);
        let w = sum.to_wide().shift(self.w_unit).to_ball().widen(radius);
        let Some(origin) = self.origin else { return w };
        let depth = (origin.upper().exponent() - radius.exponent()).clamp(0, 1 << 26);
        &w.with_bits(depth as u32 + 64) + origin
    }
}

/// The curve's coefficients in doubles around an exact point near a sheet. Moving there in multiple
/// precision takes the cancellation out of the steps that follow.
pub(crate) struct Recentred {
    surface: u64,
    chart: Chart,
    z: Gaussian,
    w: Ball,
    bits: u32,
}

/// The sizes of the last step, by which doubles are scaled. Any will do for the proof.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    pub z: Mag,
    pub w: Mag,
}

/// The curve's rows as polynomials in the offset from a point of a leg.
pub(crate) struct Fibre<'a> {
    leg: &'a Arc<Leg>,
    since: Rational,
    z: Gaussian,
    pub rows: Vec<Vec<Ball>>,
    bits: u32,
    /// Whether the rows are whole. If not, they are only their constant terms.
    moves: bool,
}

impl<'a> Fibre<'a> {
    /// `None` if the leg is over another surface.
    pub fn new(
        surface: &Surface,
        leg: &'a Arc<Leg>,
        since: Rational,
        bits: u32,
        moves: bool,
    ) -> Option<Self> {
        leg.is_over(surface).then_some(())?;
        let z = leg.at(&since);
        let terms = if moves { usize::MAX } else { 1 };
        let rows = rows_at(surface.curve(), &Ball::exact(&z, bits), terms);
        Some(Self { leg, since, z, rows, bits, moves })
    }

    /// The start of a step on the root near the midpoint of `near`.
    pub fn outset(self, near: &Ball, order: usize) -> Option<Outset<'a, Precise>> {
        let w = near.with_bits(self.bits).mid();
        let model = Model::centred_at(&self.rows, &w, usize::MAX);
        let prediction = model.predict(order);
        let sizes = Sizes::new(&model, &prediction);
        let frame = Precise { z: self.z, w, model };
        let outset = Outset::new(self.leg, self.since, frame, prediction, sizes, self.bits)?;
        Some(Outset { moves: self.moves, ..outset })
    }
}

/// A model at the start of a step, with one root proved to be alone near its centre.
pub(crate) struct Outset<'a, F: Frame> {
    leg: &'a Arc<Leg>,
    since: Rational,
    pub frame: F,
    prediction: Vec<F::Number>,
    pub sizes: Sizes<<F::Number as Scalar>::Bound>,
    /// The tightest tube at the start.
    pub tight: Tube,
    start: Ball,
    isolation: Mag,
    bits: u32,
    moves: bool,
}

impl Outset<'_, Precise> {
    /// The model in doubles, for the steps that follow; and roughly the distance to the next sheet.
    pub fn recentred(&self) -> (Recentred, Mag) {
        let Precise { z, w, model } = &self.frame;
        assert!(self.moves, "a chart needs every power of t");
        let columns: Vec<&[Ball]> = model.coefficients.chunks(model.width).collect();
        let chart = Chart::new(&columns);
        (
            Recentred {
                surface: self.leg.surface,
                chart,
                z: z.clone(),
                w: w.clone(),
                bits: self.bits,
            },
            model.gap().unwrap_or(w.upper()),
        )
    }
}

impl<'a> Outset<'a, Fast<'a>> {
    /// The start of a step in doubles, on the root near `sheet`: from the surface's own chart, or from
    /// one that was `recentred` on it.
    pub fn fast(
        surface: &'a Surface,
        recentred: Option<&'a Recentred>,
        leg: &'a Arc<Leg>,
        since: &Rational,
        sheet: &Ball,
        order: usize,
        scales: Scales,
    ) -> Option<Self> {
        if !leg.is_over(surface) || recentred.is_some_and(|own| own.surface != leg.surface) {
            return None;
        }
        let z = leg.at(since);
        let (chart, z, w) = match recentred {
            Some(own) => (&own.chart, &z - &own.z, (sheet - &own.w).to_wide()),
            None => (&surface.chart, z, sheet.to_wide()),
        };
        let z = Ball::exact(&z, 64).to_wide();
        let unit = |sizes: [Mag; 3]| {
            let size = Some(sizes[0].max(sizes[1])).filter(|size| !size.is_zero());
            (size.unwrap_or(sizes[2]) * Mag::new(std::f64::consts::FRAC_1_SQRT_2)).exponent()
        };
        let whole = Some(leg.length + leg.margin).filter(|length| !length.is_zero());
        let z_unit = unit([z.abs(), scales.z.shift(1), whole.unwrap_or(Mag::ONE)]);
        let w_unit = unit([w.abs(), scales.w, Mag::ONE]);
        let in_range = |unit: i64| unit.abs() < 1 << 30;
        if !in_range(z_unit) || !in_range(w_unit) || !z.is_zero() && z.exponent() < z_unit - 400 {
            return None;
        }
        let Scaled { model, z_unit, w_unit, centre } = chart.model(z, w, z_unit, w_unit, scales.z);
        let prediction = model.predict(order);
        let sizes = Sizes::new(&model, &prediction);
        let frame = Fast { z_unit, w_unit, centre, origin: recentred.map(|own| &own.w) };
        let bits = recentred.map_or(64, |own| own.bits + 64);
        Self::new(leg, since.clone(), frame, prediction, sizes, bits)
    }
}

impl<'a, F: Frame> Outset<'a, F> {
    fn new(
        leg: &'a Arc<Leg>,
        since: Rational,
        frame: F,
        prediction: Vec<F::Number>,
        sizes: Sizes<<F::Number as Scalar>::Bound>,
        bits: u32,
    ) -> Option<Self> {
        let tight = Some(sizes.at_start(Mag::ZERO)).filter(Tube::holds)?;
        // The discs around the centre that hold exactly one root all hold the same one.
        let isolation = sizes.isolation().max(tight.radius).shift(frame.w_unit());
        let start = frame.w(&prediction[0].zero(), tight.root_distance());
        Some(Self {
            leg,
            since,
            frame,
            prediction,
            sizes,
            tight,
            start,
            isolation,
            bits,
            moves: true,
        })
    }

    /// A ball around the root.
    pub fn start(&self) -> &Ball {
        &self.start
    }

    /// `true` proves that no other root lies in `ball`.
    pub fn isolates(&self, ball: &Ball) -> bool {
        ball.farthest(&self.start) <= self.isolation
    }

    /// The test over the disc of this radius in `z`.
    pub fn enclose(&self, length: Mag) -> Enclosure<'_, F> {
        let tube = if length.is_zero() {
            self.tight
        } else {
            self.sizes.over(length.shift(-self.frame.z_unit()))
        };
        Enclosure { outset: self, length, tube }
    }
}

/// The outcome of the test over one disc.
pub(crate) struct Enclosure<'a, F: Frame> {
    outset: &'a Outset<'a, F>,
    length: Mag,
    tube: Tube,
}

impl<F: Frame> Enclosure<'_, F> {
    pub fn length(&self) -> Mag {
        self.length
    }

    pub fn tube(&self) -> &Tube {
        &self.tube
    }

    /// The step up to this share of the leg, if the test holds and its disc reaches that far.
    pub fn step(&self, until: Rational) -> Option<Step> {
        let Outset { leg, since, frame, prediction, .. } = self.outset;
        let advance = Rational::from(&until - since);
        let rough = real(&advance);
        let is_modelled = self.outset.moves || self.length.is_zero();
        if !self.tube.holds() || !is_modelled || leg.reach(&rough) > self.length {
            return None;
        }
        let end = if self.length.is_zero() {
            self.outset.start.clone()
        } else {
            let t = frame.t(leg, &advance, &rough);
            let motion = prediction.iter().rev().fold(t.zero(), |sum, c| {
                let mut next = c.clone();
                next.add_product(&sum, &t);
                next
            });
            frame.w(&motion, self.tube.root_distance())
        };
        Some(Step {
            leg: Arc::clone(leg),
            since: since.clone(),
            until,
            start: self.outset.start.clone(),
            isolation: self.outset.isolation,
            end,
            order: prediction.len() as u32 - 1,
            bits: self.outset.bits,
        })
    }
}
