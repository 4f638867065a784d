//! Proofs that singular points lie at exactly the same distance from the centre.
//!
//! There are three kinds of proof: a symmetry of the exact polynomials that maps one point to
//! another, a squared distance that is known exactly, and Liouville's lower bound on the difference
//! of two unequal distances.

use crate::exact::inverted_in_circle;
use crate::{Factor, SingularSet, Surd, guess, tuning};
use mpcore::rug::Rational;
use mpcore::{Algebraic, Ball, Budget, Centre, Gaussian, Mag, Poly, Result};
use std::collections::HashMap;

/// Above this degree, Liouville's bound is replaced by zero, which proves nothing.
const MAX_LIOUVILLE_DEGREE: u64 = 1 << 30;

/// A point that is being assigned to a ring.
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

/// A transformation of the offsets from the centre.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Symmetry {
    /// `x -> unit * x`, or `x -> unit * conj(x)` if `reflect` is set, onto a root of factor `onto`.
    Rational { unit: Gaussian, reflect: bool, onto: usize },
    /// Every rotation by a root of unity of this order, within one factor.
    Rotation(u32),
    /// The inversion in the circle with this squared radius, within one factor. It preserves the
    /// modulus only of the points on that circle.
    Inversion(Rational),
}

/// An axis of reflection.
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
    fn contains(self, centre: &Centre, budget: &Budget) -> bool {
        if let Centre::Root(root) = centre {
            return root.is_own_mirror_image(self == Self::Imaginary, budget).unwrap_or(false);
        }
        centre.exact().is_some_and(|point| match self {
            Self::Real => point.is_real(),
            Self::Imaginary => point.re == 0,
        })
    }
}

/// Merges the classes of members `i` and `j`. Each member is labelled by the index of the first
/// member of its class.
fn join(labels: &mut [usize], i: usize, j: usize) {
    let (kept, dropped) = (labels[i].min(labels[j]), labels[i].max(labels[j]));
    labels.iter_mut().filter(|label| **label == dropped).for_each(|label| *label = kept);
}

/// Proves ties, and caches the polynomials that it forms.
pub(crate) struct Ties<'a> {
    pub set: &'a SingularSet,
    pub budget: &'a Budget,
    /// The axes that the centre lies on, and for each factor whether its roots are symmetric about
    /// it.
    mirrors: Vec<(Axis, Vec<bool>)>,
    /// The factors as polynomials in the offset from a rational centre.
    local: HashMap<usize, Poly>,
    /// For a factor and a symmetry, the divisor of the factor whose roots the symmetry maps to
    /// singular points.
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
            axes.filter(|axis| axis.contains(&set.centre, budget)).map(with_factors).collect();
        Self { set, budget, mirrors, local: HashMap::new(), mapped: HashMap::new() }
    }

    fn local(&mut self, factor: usize) -> Poly {
        let centre = self.set.centre.exact().unwrap_or_default();
        let translate = || self.set.factors[factor].polynomial.translate(&centre).normalised();
        self.local.entry(factor).or_insert_with(translate).clone()
    }

    fn factor_of(&self, member: &Member) -> usize {
        self.set.points[member.index].factor
    }

    /// `true` proves that the members are equidistant from the centre. `run` must contain every
    /// point that may be at that distance.
    pub fn all_equal(&mut self, run: &[Member], bits: u32) -> Result<bool> {
        if run.len() >= tuning::MANY_TIED_POINTS && self.are_on_rational_circle(run)? {
            return Ok(true);
        }
        let representatives = self.representatives(run)?;
        if representatives.len() == 1 {
            return Ok(true);
        }
        if self.set.centre.exact().is_none() || bits < tuning::EXACT_DISTANCE_BITS {
            return Ok(false);
        }
        let squares: Vec<Option<Surd>> = representatives
            .iter()
            .map(|member| self.set.exact_square(member.index, self.budget))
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

    /// `true` proves that the members have the same rational squared distance, because the
    /// inversion in that circle maps each to a root that is closer to it than any other root. It
    /// costs one gcd for each factor.
    fn are_on_rational_circle(&mut self, run: &[Member]) -> Result<bool> {
        let square = self.set.exact_square(run[0].index, self.budget)?;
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

    /// The first member of each class of those that proved symmetries map to each other. It tries
    /// O(members²) pairs.
    fn representatives<'r>(&mut self, run: &'r [Member]) -> Result<Vec<&'r Member>> {
        let mut labels = Vec::from_iter(0..run.len());
        for (axis, is_symmetric) in &self.mirrors {
            for (i, member) in run.iter().enumerate() {
                if is_symmetric[self.factor_of(member)]
                    && let Some(j) = only_overlap(run, &axis.reflect(&member.offset))
                {
                    join(&mut labels, i, j);
                }
            }
        }
        if self.set.centre.exact().is_some() {
            for i in 0..run.len() {
                self.budget.check("which singular points share a ring")?;
                for j in i + 1..run.len() {
                    if labels[i] != labels[j] && self.symmetric(run, i, j)? {
                        join(&mut labels, i, j);
                    }
                }
            }
        }
        Ok((0..run.len()).filter(|&i| labels[i] == i).map(|i| &run[i]).collect())
    }

    /// Guesses a symmetry that maps member `i` to member `j`, and returns whether it was proved.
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

    /// The divisor of a factor whose roots `symmetry` maps to singular points.
    fn mapped_part(&mut self, factor: usize, symmetry: &Symmetry) -> Result<Poly> {
        let own = self.local(factor);
        match symmetry {
            Symmetry::Rational { unit, reflect, onto } => {
                let rotated = self.local(*onto).dilated(unit);
                own.gcd(&if *reflect { rotated.conj() } else { rotated }, self.budget)
            }
            Symmetry::Inversion(square) => {
                let square = Surd::new(square.clone(), Rational::new());
                own.gcd(&inverted_in_circle(&own, &square), self.budget)
            }
            // The gcd of the sections, which each keep every `order`-th term, is invariant under
            // the rotations.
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

    /// A lower bound on the difference of two unequal squared distances of roots of these factors.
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
            return Mag::ZERO;
        }
        Mag::pow2(-(house.pow(degree - 1) * scale).exponent())
    }

    /// The precision at which to stop trying to separate the distances of the run.
    ///
    /// The distance from a root to a rational number can be as small as the reciprocal of its
    /// polynomial's height to the power of its degree. Around an irrational centre, most true ties
    /// cannot be proved by any rule here, so that much precision would be wasted.
    pub fn precision_limit(&self, run: &[Member]) -> u32 {
        let usual = usual_precision_limit(self.set);
        let Some(centre) = self.set.centre.exact() else { return usual };
        let depth = |member: &Member| {
            let factor = &self.set.factors[self.factor_of(member)].polynomial;
            2.0 * factor.degree() as f64 * f64::from(factor.bits() + centre.bits())
        };
        usual.max(run.iter().map(depth).fold(0.0, f64::max).min(tuning::MAX_LIOUVILLE_BITS) as u32)
    }

    /// The precision at which [`Self::liouville_bound`] decides the run, if that is affordable.
    pub fn liouville_bits(&mut self, run: &[Member]) -> Option<u32> {
        self.set.centre.exact()?;
        let mut factors: Vec<usize> = run.iter().map(|member| self.factor_of(member)).collect();
        factors.dedup();
        let degrees = factors.iter().map(|&factor| self.set.factors[factor].polynomial.degree());
        (degrees.max()? <= tuning::MAX_LIOUVILLE_FACTOR_DEGREE).then_some(())?;
        let gap = factors.iter().map(|&factor| self.liouville_bound(factors[0], factor)).min()?;
        let bits =
            2.0 * run[0].distance.upper().log2() - gap.log2() + f64::from(tuning::SPARE_BITS);
        (bits < tuning::MAX_LIOUVILLE_BITS.min(f64::from(self.budget.max_bits() / 4)))
            .then_some(bits as u32)
    }
}

/// The least precision at which the comparison of distances that still agree is abandoned.
pub(crate) fn usual_precision_limit(set: &SingularSet) -> u32 {
    let centre_bits = set.centre.exact().map_or(0, |centre| centre.bits());
    tuning::MIN_TIE_BITS + tuning::BITS_PER_HEIGHT * (set.curve.bits() + centre_bits)
}

/// The symmetries that appear to map `from` to `to`, which is a root of factor `onto`. Each is
/// returned with the image of `from` under it.
fn guess_symmetries(from: &Ball, to: &Ball, onto: usize) -> Vec<(Symmetry, Ball)> {
    let mut guesses = Vec::new();
    let turns =
        Rational::from_f64((to / from).to_wide().arg() / std::f64::consts::TAU).unwrap_or_default();
    let turns = Ball::real(turns, 64).widen(Mag::pow2(-tuning::ROTATION_ANGLE_BITS));
    if let Some(turns) = guess::rational(&turns, tuning::ROTATION_ORDER_BITS)
        && let Some(k) = turns.numer().to_i64()
        && let Some(order) = turns.denom().to_u32()
    {
        let image = from * &Ball::root_of_unity(k, order, from.bits());
        guesses.push((Symmetry::Rotation(order), image));
    }
    for (reflect, source) in [(false, from.clone()), (true, from.conj())] {
        let ratio = to / &source;
        let bits = (ratio.accuracy().clamp(0, tuning::MAX_RATIO_BITS) / 3) as u32;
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

/// The member that `image` overlaps, if there is exactly one.
fn only_overlap(run: &[Member], image: &Ball) -> Option<usize> {
    mpcore::only((0..run.len()).filter(|&k| run[k].offset.overlaps(image)))
}
