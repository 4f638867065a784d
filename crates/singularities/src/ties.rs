//! Proofs that singular points lie at exactly the same distance from the centre.
//!
//! Three kinds serve: a symmetry of the exact polynomials that takes one point to another; a
//! squared distance known exactly; and Liouville's bound on how near unequal distances can be.

use crate::exact::{exact_square, inverted_in_circle};
use crate::{Factor, SingularSet, Surd, guess};
use mpcore::rug::Rational;
use mpcore::{Algebraic, Ball, Budget, Centre, Gaussian, Mag, Poly, Result};
use std::collections::HashMap;

/// Tuning only: the most precision that is spent on reaching Liouville's bound.
const MAX_DECISIVE_BITS: f64 = 60_000.0;

/// Tuning only: the highest degree of a factor for which that bound is aimed at.
const MAX_DECISIVE_DEGREE: usize = 16;

/// Tuning only: the bits by which the precision is taken past that bound.
const DECISIVE_SPARE_BITS: f64 = 8.0;

/// No proof depends on this: past this degree Liouville's bound is taken as zero.
const MAX_LIOUVILLE_DEGREE: u64 = 1 << 30;

/// Tuning only: the least precision at which distances that still agree are left as an open tie.
const LEAST_PRECISION_LIMIT: u32 = 2048;

/// Tuning only: what each bit of the curve's and the centre's heights adds to that precision.
const BITS_PER_HEIGHT: u32 = 8;

/// Tuning only: below this precision only symmetries are tried, as they are cheap.
const EXACT_DISTANCE_BITS: u32 = 256;

/// Tuning only: from so many points on, one exact distance is cheaper than the symmetries of their pairs.
const MANY_MEMBERS: usize = 24;

/// Tuning only: an angle within `2^-ANGLE_BITS` turns of a fraction suggests a rotation.
const ANGLE_BITS: i64 = 22;

/// Tuning only: the most bits of such a rotation's order.
const ORDER_BITS: u32 = 10;

/// Tuning only: the most bits of a ratio from which a rational unit is guessed.
const MAX_RATIO_BITS: i64 = 1 << 16;

/// A point while it is being given a ring.
pub(crate) struct Member {
    pub index: usize,
    pub offset: Ball,
    pub distance: Ball,
}

impl Member {
    pub fn new(index: usize, offset: Ball) -> Self {
        Self { index, distance: offset.abs(), offset }
    }
}

/// A map of the offsets.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Symmetry {
    /// `x -> unit * x` or `unit * conj(x)`, onto a root of the given factor.
    Rational { unit: Gaussian, reflect: bool, onto: usize },
    /// Every rotation by a root of unity of this order, within one factor.
    Rotation(u32),
    /// The inversion in the circle with this squared radius, within one factor. It keeps the moduli on that
    /// circle alone.
    Inversion(Rational),
}

/// An axis of the plane, as a mirror.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    Real,
    Imaginary,
}

impl Axis {
    pub fn reflect(self, x: &Ball) -> Ball {
        match self {
            Self::Real => x.conj(),
            Self::Imaginary => -&x.conj(),
        }
    }

    /// `true` proves that the centre lies on this axis.
    fn holds(self, centre: &Centre, budget: &Budget) -> bool {
        if let Centre::Root(root) = centre {
            return root.is_own_mirror_image(self == Self::Imaginary, budget).unwrap_or(false);
        }
        centre.exact().is_some_and(|point| match self {
            Self::Real => point.is_real(),
            Self::Imaginary => point.re == 0,
        })
    }
}

/// Classes of members that are proved equally far. Each member is labelled by the first of its class.
struct Partition(Vec<usize>);

impl Partition {
    fn discrete(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn are_joined(&self, i: usize, j: usize) -> bool {
        self.0[i] == self.0[j]
    }

    fn join(&mut self, i: usize, j: usize) {
        let kept = self.0[i].min(self.0[j]);
        let dropped = self.0[i].max(self.0[j]);
        self.0.iter_mut().filter(|label| **label == dropped).for_each(|label| *label = kept);
    }

    fn representatives(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&i| self.0[i] == i)
    }
}

/// The prover of ties, with the polynomials that it has formed so far.
pub(crate) struct Ties<'a> {
    pub set: &'a SingularSet,
    pub budget: &'a Budget,
    /// The axes that the centre lies on, and for each factor whether its roots are symmetric about it.
    mirrors: Vec<(Axis, Vec<bool>)>,
    /// The factors in the offset from a rational centre.
    local: HashMap<usize, Poly>,
    /// The part of a factor whose roots a symmetry takes to singular points.
    mapped: HashMap<(usize, Symmetry), Poly>,
}

impl<'a> Ties<'a> {
    pub fn new(set: &'a SingularSet, budget: &'a Budget) -> Self {
        let axes = [Axis::Real, Axis::Imaginary].into_iter();
        let with_factors = |axis: Axis| {
            let is_symmetric =
                |factor: &Factor| factor.polynomial.is_symmetric(axis == Axis::Imaginary);
            (axis, set.factors.iter().map(is_symmetric).collect())
        };
        let mirrors =
            axes.filter(|axis| axis.holds(&set.centre, budget)).map(with_factors).collect();
        Self { set, budget, mirrors, local: HashMap::new(), mapped: HashMap::new() }
    }

    fn local(&mut self, factor: usize) -> Poly {
        let translate = || {
            self.set.factors[factor]
                .polynomial
                .translate(&self.set.centre.exact().unwrap_or_default())
                .normalised()
        };
        self.local.entry(factor).or_insert_with(translate).clone()
    }

    fn factor_of(&self, member: &Member) -> usize {
        self.set.points[member.index].factor
    }

    /// `true` proves that the members are equally far. `run` holds every point that may be as far.
    pub fn all_equal(&mut self, run: &[Member], bits: u32) -> Result<bool> {
        if run.len() >= MANY_MEMBERS && self.are_on_rational_circle(run)? {
            return Ok(true);
        }
        let classes = self.symmetry_classes(run)?;
        let representatives: Vec<&Member> = classes.representatives().map(|i| &run[i]).collect();
        if representatives.len() == 1 {
            return Ok(true);
        }
        if self.set.centre.exact().is_none() || bits < EXACT_DISTANCE_BITS {
            return Ok(false);
        }
        let squares: Vec<Option<Surd>> = representatives
            .iter()
            .map(|member| exact_square(self.set, member.index, self.budget))
            .collect::<Result<_>>()?;
        if squares[0].is_some() && squares.iter().all(|square| *square == squares[0]) {
            return Ok(true);
        }
        let within_bound = |other: &&Member| {
            let gap = &representatives[0].distance.pow(2) - &other.distance.pow(2);
            gap.upper()
                < self.liouville_bound(self.factor_of(representatives[0]), self.factor_of(other))
        };
        Ok(representatives[1..].iter().all(within_bound))
    }

    /// `true` proves that the members have one rational squared distance: the inversion in that circle takes each
    /// to a root that is nearer to it than any other. It costs one gcd for each factor.
    fn are_on_rational_circle(&mut self, run: &[Member]) -> Result<bool> {
        let square = exact_square(self.set, run[0].index, self.budget)?;
        let Some(square) = square.filter(|square| square.signed_square == 0) else {
            return Ok(false);
        };
        for member in run {
            let disc = self.set.local_disc(member.index);
            let offset = self.set.offset(member.index, disc.bits(), self.budget)?;
            let image = &square.to_ball(disc.bits()) / &offset.conj();
            let inversion = Symmetry::Inversion(square.rational.clone());
            if !disc.contains(&image) || !self.maps_to_singular_point(member, inversion)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Joins the members that a proved symmetry takes to each other. Tries O(members²) pairs.
    fn symmetry_classes(&mut self, run: &[Member]) -> Result<Partition> {
        let mut classes = Partition::discrete(run.len());
        for (axis, is_symmetric) in &self.mirrors {
            for (i, member) in run.iter().enumerate() {
                if is_symmetric[self.factor_of(member)]
                    && let Some(j) = only_overlap(run, &axis.reflect(&member.offset))
                {
                    classes.join(i, j);
                }
            }
        }
        if self.set.centre.exact().is_some() {
            for i in 0..run.len() {
                self.budget.check("which singular points share a ring")?;
                for j in i + 1..run.len() {
                    if !classes.are_joined(i, j) && self.symmetric(run, i, j)? {
                        classes.join(i, j);
                    }
                }
            }
        }
        Ok(classes)
    }

    /// Guesses a symmetry that takes member `i` to member `j`, and proves it.
    fn symmetric(&mut self, run: &[Member], i: usize, j: usize) -> Result<bool> {
        let onto = self.factor_of(&run[j]);
        for (symmetry, image) in guess_symmetries(&run[i].offset, &run[j].offset, onto) {
            if only_overlap(run, &image) == Some(j)
                && self.maps_to_singular_point(&run[i], symmetry)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn maps_to_singular_point(&mut self, member: &Member, symmetry: Symmetry) -> Result<bool> {
        let key = (self.factor_of(member), symmetry);
        if !self.mapped.contains_key(&key) {
            let part = self.mapped_part(key.0, &key.1)?;
            self.mapped.insert(key.clone(), part);
        }
        match self.mapped[&key].degree() {
            0 => Ok(false),
            all if all == self.set.factors[key.0].polynomial.degree() => Ok(true),
            _ => {
                let disc = self.set.local_disc(member.index);
                Algebraic::new(self.local(key.0), disc).is_root_of(&self.mapped[&key], self.budget)
            }
        }
    }

    /// The part of a factor whose roots `symmetry` takes to singular points.
    fn mapped_part(&mut self, factor: usize, symmetry: &Symmetry) -> Result<Poly> {
        let own = self.local(factor);
        match symmetry {
            Symmetry::Rational { unit, reflect, onto } => {
                let rotated =
                    (0..).zip(Vec::from(self.local(*onto))).map(|(k, c)| &c * &unit.pow(k));
                own.gcd(
                    &rotated.map(|c| if *reflect { c.conj() } else { c }).collect(),
                    self.budget,
                )
            }
            Symmetry::Inversion(square) => {
                let square = Surd::new(square.clone(), Rational::new());
                own.gcd(&inverted_in_circle(&own, &square), self.budget)
            }
            // The gcd of the sums of every `order`-th term is invariant under the rotations.
            &Symmetry::Rotation(order) => (0..order).try_fold(own.clone(), |part, residue| {
                if part.degree() == 0 {
                    return Ok(part);
                }
                let keep = |(k, c): (u32, &Gaussian)| {
                    if k % order == residue { c.clone() } else { Gaussian::default() }
                };
                part.gcd(&(0..).zip(own.coefficients()).map(keep).collect(), self.budget)
            }),
        }
    }

    /// A bound that two unequal squared distances, of roots of these factors, differ by at least.
    ///
    /// Their difference times `scale` is an algebraic integer of degree at most `(d1 * d2)^2` over
    /// the Gaussian rationals, its conjugates are at most `house`, and its norm is at least 1.
    fn liouville_bound(&mut self, first: usize, second: usize) -> Mag {
        let mut scale = Mag::ONE;
        let mut degree = 1u64;
        for factor in [first, second] {
            let local = self.local(factor);
            scale = scale * Ball::exact(&local.coefficients()[local.degree()], 53).upper().pow(2);
            degree *= (local.degree() as u64).pow(2);
        }
        let centre = Ball::exact(&self.set.centre.exact().unwrap_or_default(), 64);
        let roots = self.set.points.iter().filter(|point| [first, second].contains(&point.factor));
        let root_bound =
            roots.map(|point| (&point.disc - &centre).upper()).fold(Mag::ONE, Mag::max);
        let house = scale * root_bound.pow(2).shift(1);
        if degree > MAX_LIOUVILLE_DEGREE {
            Mag::ZERO
        } else {
            Mag::pow2(-(house.pow(degree - 1) * scale).exponent())
        }
    }

    /// The precision at which to stop trying to tell the distances of the run apart.
    ///
    /// A root can lie as near to a rational number as its polynomial's height to the power of its
    /// degree. Around an irrational centre most true ties are beyond every rule here, so that depth
    /// would be paid for nothing.
    pub fn precision_limit(&self, run: &[Member]) -> u32 {
        let centre_bits = self.set.centre.exact().map(|centre| centre.bits());
        let usual = usual_precision_limit(self.set);
        let Some(centre_bits) = centre_bits else { return usual };
        let depth = |member: &Member| {
            let factor = &self.set.factors[self.factor_of(member)].polynomial;
            2.0 * factor.degree() as f64 * f64::from(factor.bits() + centre_bits)
        };
        usual.max(run.iter().map(depth).fold(0.0, f64::max).min(MAX_DECISIVE_BITS) as u32)
    }

    /// The precision at which [`Self::liouville_bound`] decides the run, if that is affordable.
    pub fn decisive_bits(&mut self, run: &[Member]) -> Option<u32> {
        self.set.centre.exact()?;
        let mut factors: Vec<usize> = run.iter().map(|member| self.factor_of(member)).collect();
        factors.dedup();
        if factors
            .iter()
            .any(|&factor| self.set.factors[factor].polynomial.degree() > MAX_DECISIVE_DEGREE)
        {
            return None;
        }
        let gap = factors.iter().map(|&factor| self.liouville_bound(factors[0], factor)).min()?;
        let bits = 2.0 * run[0].distance.upper().log2() - gap.log2() + DECISIVE_SPARE_BITS;
        (bits < MAX_DECISIVE_BITS.min(f64::from(self.budget.max_bits() / 4))).then_some(bits as u32)
    }
}

/// The least precision at which distances that still agree are no longer compared.
pub(crate) fn usual_precision_limit(set: &SingularSet) -> u32 {
    let centre_bits = set.centre.exact().map_or(0, |centre| centre.bits());
    LEAST_PRECISION_LIMIT + BITS_PER_HEIGHT * (set.curve.bits() + centre_bits)
}

/// The symmetries that seem to take `from` to `to`, a root of factor `onto`, each with the image of
/// `from` under it.
fn guess_symmetries(from: &Ball, to: &Ball, onto: usize) -> Vec<(Symmetry, Ball)> {
    let mut guesses = Vec::new();
    let turns =
        Rational::from_f64((to / from).to_wide().arg() / std::f64::consts::TAU).unwrap_or_default();
    let turns = Ball::exact(&Gaussian::real(turns), 64).widen(Mag::pow2(-ANGLE_BITS));
    if let Some(turns) = guess::rational(&turns, ORDER_BITS)
        && let Some(k) = turns.numer().to_i64()
        && let Some(order) = turns.denom().to_u32()
    {
        let image = from * &Ball::root_of_unity(k, order, from.bits());
        guesses.push((Symmetry::Rotation(order), image));
    }
    for (reflect, source) in [(false, from.clone()), (true, from.conj())] {
        let ratio = to / &source;
        let bits = (ratio.accuracy().clamp(0, MAX_RATIO_BITS) / 3) as u32;
        let unit = guess::rational(&ratio.real_part(), bits)
            .zip(guess::rational(&ratio.imaginary_part(), bits))
            .map(|(re, im)| Gaussian::new(re, im));
        if let Some(unit) = unit.filter(|unit| unit.norm() == 1) {
            let image = &source * &Ball::exact(&unit, source.bits());
            guesses.push((Symmetry::Rational { unit, reflect, onto }, image));
        }
    }
    guesses
}

/// The one member that `image` meets, if there is just one.
fn only_overlap(run: &[Member], image: &Ball) -> Option<usize> {
    let mut near = (0..run.len()).filter(|&k| run[k].offset.overlaps(image));
    near.next().filter(|_| near.next().is_none())
}
