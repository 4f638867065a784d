//! Proofs that singular points lie at exactly the same distance from the centre.
//!
//! Three kinds serve: a symmetry of the exact polynomials that takes one point to another; a
//! squared distance known exactly; and Liouville's bound on how near unequal distances can be.

use crate::exact::exact_square;
use crate::{SingularSet, Surd, guess};
use mpcore::rug::Rational;
use mpcore::{Algebraic, Ball, Budget, Centre, Gaussian, Mag, Poly, Result};
use std::collections::HashMap;

/// The most precision that is spent on reaching Liouville's bound.
const MAX_DECISIVE_BITS: f64 = 60_000.0;
/// Tuning only: the least precision at which distances that still agree are left as an open tie.
const LEAST_PATIENCE: u32 = 2048;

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

/// A map of the offsets that keeps their moduli.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Symmetry {
    /// `x -> unit * x` or `unit * conj(x)`, onto a root of the given factor.
    Rational { unit: Gaussian, reflect: bool, onto: usize },
    /// Every rotation by a root of unity of this order, within one factor.
    Rotation(u32),
}

pub(crate) struct Ties<'a> {
    pub set: &'a SingularSet,
    pub budget: &'a Budget,
    /// The axes that the centre lies on: `false` for the real one, `true` for the imaginary.
    mirrors: Vec<bool>,
    /// The factors in the offset from a rational centre.
    local: HashMap<usize, Poly>,
    /// The part of a factor whose roots a symmetry takes to singular points.
    mapped: HashMap<(usize, Symmetry), Poly>,
}

impl<'a> Ties<'a> {
    pub fn new(set: &'a SingularSet, budget: &'a Budget) -> Self {
        let on_axis = |&imaginary: &bool| match &set.centre {
            Centre::Root(root) => root.is_own_mirror_image(imaginary, budget).unwrap_or(false),
            centre => centre
                .exact()
                .is_some_and(|point| if imaginary { point.re == 0 } else { point.is_real() }),
        };
        let mirrors = [false, true].into_iter().filter(on_axis).collect();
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
        let mut class: Vec<usize> = (0..run.len()).collect();
        let merge = |class: &mut [usize], i: usize, j: usize| {
            let (keep, drop) = (class[i].min(class[j]), class[i].max(class[j]));
            class.iter_mut().filter(|c| **c == drop).for_each(|c| *c = keep);
        };
        for &imaginary in &self.mirrors {
            for (i, member) in run.iter().enumerate() {
                let image = if imaginary { -&member.offset.conj() } else { member.offset.conj() };
                if self.set.factors[self.factor_of(member)].polynomial.is_symmetric(imaginary)
                    && let Some(j) = only_overlap(run, &image)
                {
                    merge(&mut class, i, j);
                }
            }
        }
        if self.set.centre.exact().is_some() {
            for i in 0..run.len() {
                self.budget.check("which singular points share a ring")?;
                for j in i + 1..run.len() {
                    if class[i] != class[j] && self.symmetric(run, i, j)? {
                        merge(&mut class, i, j);
                    }
                }
            }
        }
        let leaders: Vec<&Member> =
            (0..run.len()).filter(|&i| class[i] == i).map(|i| &run[i]).collect();
        if leaders.len() == 1 || self.set.centre.exact().is_none() || bits < 256 {
            return Ok(leaders.len() == 1);
        }
        let squares: Vec<Option<Surd>> = leaders
            .iter()
            .map(|member| exact_square(self.set, member.index, self.budget))
            .collect::<Result<_>>()?;
        if squares[0].is_some() && squares.iter().all(|square| *square == squares[0]) {
            return Ok(true);
        }
        let within_bound = |other: &&Member| {
            let gap = &leaders[0].distance.pow(2) - &other.distance.pow(2);
            gap.upper() < self.least_gap(self.factor_of(leaders[0]), self.factor_of(other))
        };
        Ok(leaders[1..].iter().all(within_bound))
    }

    /// Guesses a symmetry that takes member `i` to member `j`, and proves it.
    fn symmetric(&mut self, run: &[Member], i: usize, j: usize) -> Result<bool> {
        let (from, to, onto) = (&run[i].offset, &run[j].offset, self.factor_of(&run[j]));
        let mut guesses = Vec::new();
        let turns = Rational::from_f64((to / from).to_wide().arg() / std::f64::consts::TAU)
            .unwrap_or_default();
        let turns =
            guess::rational(&Ball::exact(&Gaussian::real(turns), 64).widen(Mag::pow2(-22)), 10);
        if let Some((k, order)) =
            turns.and_then(|turns| Some((turns.numer().to_i64()?, turns.denom().to_u32()?)))
        {
            guesses.push((
                Symmetry::Rotation(order),
                from * &Ball::root_of_unity(k, order, from.bits()),
            ));
        }
        for (reflect, source) in [(false, from.clone()), (true, from.conj())] {
            let ratio = to / &source;
            let part = |part: Ball| {
                guess::rational(&part, (ratio.accuracy().clamp(0, 1 << 16) / 3) as u32)
            };
            let unit = part(ratio.real_part())
                .zip(part(ratio.imaginary_part()))
                .map(|(re, im)| Gaussian::new(re, im));
            if let Some(unit) = unit.filter(|unit| unit.norm() == 1) {
                let image = &source * &Ball::exact(&unit, source.bits());
                guesses.push((Symmetry::Rational { unit, reflect, onto }, image));
            }
        }
        for (symmetry, image) in guesses {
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
            let own = self.local(key.0);
            let part = match &key.1 {
                Symmetry::Rational { unit, reflect, onto } => {
                    let turned =
                        (0..).zip(Vec::from(self.local(*onto))).map(|(k, c)| &c * &unit.pow(k));
                    own.gcd(
                        &turned.map(|c| if *reflect { c.conj() } else { c }).collect(),
                        self.budget,
                    )?
                }
                // The gcd of the sums of every `order`-th term is invariant under the rotations.
                &Symmetry::Rotation(order) => {
                    (0..order).try_fold(own.clone(), |part, residue| {
                        let keep = |(k, c): (u32, &Gaussian)| {
                            if k % order == residue { c.clone() } else { Gaussian::default() }
                        };
                        if part.degree() == 0 {
                            Ok(part)
                        } else {
                            part.gcd(
                                &(0..).zip(own.coefficients()).map(keep).collect(),
                                self.budget,
                            )
                        }
                    })?
                }
            };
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

    /// A bound that two unequal squared distances, of roots of these factors, differ by at least.
    ///
    /// Their difference times `scale` is an algebraic integer of degree at most `(d1 * d2)^2` over
    /// the Gaussian rationals, its conjugates are at most `house`, and its norm is at least 1.
    fn least_gap(&mut self, first: usize, second: usize) -> Mag {
        let (mut scale, mut degree) = (Mag::ONE, 1u64);
        for factor in [first, second] {
            let local = self.local(factor);
            scale = scale * Ball::exact(&local.coefficients()[local.degree()], 53).upper().pow(2);
            degree *= (local.degree() as u64).pow(2);
        }
        let centre = Ball::exact(&self.set.centre.exact().unwrap_or_default(), 64);
        let roots = self.set.points.iter().filter(|point| [first, second].contains(&point.factor));
        let reach = roots.map(|point| (&point.disc - &centre).upper()).fold(Mag::ONE, Mag::max);
        let house = scale * reach.pow(2).shift(1);
        if degree > 1 << 30 {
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
    pub fn patience(&self, run: &[Member]) -> u32 {
        let centre_bits = self.set.centre.exact().map(|centre| centre.bits());
        let usual = LEAST_PATIENCE + 8 * (self.set.curve.bits() + centre_bits.unwrap_or(0));
        let Some(centre_bits) = centre_bits else { return usual };
        let depth = |member: &Member| {
            let factor = &self.set.factors[self.factor_of(member)].polynomial;
            2.0 * factor.degree() as f64 * f64::from(factor.bits() + centre_bits)
        };
        usual.max(run.iter().map(depth).fold(0.0, f64::max).min(MAX_DECISIVE_BITS) as u32)
    }

    /// The precision at which [`Self::least_gap`] decides the run, if that is affordable.
    pub fn decisive_bits(&mut self, run: &[Member]) -> Option<u32> {
        self.set.centre.exact()?;
        let mut factors: Vec<usize> = run.iter().map(|member| self.factor_of(member)).collect();
        factors.dedup();
        if factors.iter().any(|&factor| self.set.factors[factor].polynomial.degree() > 16) {
            return None;
        }
        let gap = factors.iter().map(|&factor| self.least_gap(factors[0], factor)).min()?;
        let bits = 2.0 * run[0].distance.upper().log2() - gap.log2() + 8.0;
        (bits < MAX_DECISIVE_BITS.min(f64::from(self.budget.max_bits() / 4))).then_some(bits as u32)
    }
}

/// The one member that `image` meets, if there is just one.
fn only_overlap(run: &[Member], image: &Ball) -> Option<usize> {
    let mut near = (0..run.len()).filter(|&k| run[k].offset.overlaps(image));
    near.next().filter(|_| near.next().is_none())
}
