//! Exact arithmetic in a tower of algebraic extensions of the Gaussian rationals.
//!
//! Each level adjoins one complex number: the root of a squarefree polynomial in an isolating disc.
//! The polynomial is never factored. When a gcd splits it, the disc determines which factor to
//! keep. This technique is known as dynamic evaluation. The cost of a product, in operations on
//! Gaussian rationals, is at least the square of the tower's degree.

use super::{Field, Parts, Threshold, euclidean_parts};
use crate::regular::Regular;
use crate::tuning;
use mpcore::{
    Algebraic, Ball, Budget, Centre, Gaussian, GaussianInteger, Poly, Result, refine_root,
};
use rayon::prelude::*;
use std::cell::RefCell;

const WHAT: &str = "whether a coefficient of the Newton polygon is zero";

#[derive(Clone)]
pub(crate) enum Number {
    Base(Gaussian),
    /// A polynomial of positive degree in the root of this level, with coefficients in the levels
    /// below.
    Over(usize, Vec<Number>),
}

#[derive(Clone)]
pub(super) struct Level {
    /// The monic polynomial of which this level adjoins a root.
    pub modulus: Vec<Number>,
    disc: Ball,
    /// The precision at which `disc` was last refined, or its number of correct bits if it has
    /// never been refined.
    bits: u32,
}

#[derive(Clone)]
pub(crate) struct Tower {
    levels: RefCell<Vec<Level>>,
    budget: Budget,
}

/// A branch whose numbers lie in a tower.
pub(crate) struct InTower {
    pub(super) levels: Vec<Level>,
    pub(super) regular: Regular<Number>,
}

impl Number {
    fn level(&self) -> Option<usize> {
        match self {
            Self::Base(_) => None,
            Self::Over(level, _) => Some(*level),
        }
    }

    /// The coefficients of the number as a polynomial in the root of `level`, which must not be
    /// below its own level.
    fn at(&self, level: usize) -> &[Self] {
        match self {
            Self::Over(own, coefficients) if *own == level => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    fn over(level: usize, mut coefficients: Vec<Self>) -> Self {
        while coefficients.last().is_some_and(Tower::is_syntactic_zero) {
            coefficients.pop();
        }
        match coefficients.len() {
            0 | 1 => coefficients.pop().unwrap_or(Self::Base(Gaussian::default())),
            _ => Self::Over(level, coefficients),
        }
    }
}

fn from_poly(polynomial: Poly) -> Vec<Number> {
    Vec::from(polynomial).into_iter().map(Number::Base).collect()
}

fn as_poly(polynomial: &[Number]) -> Option<Poly> {
    polynomial.iter().map(|c| Tower::gaussian(c).cloned()).collect()
}

/// `false` proves that the monic polynomial has no Gaussian-rational root in `disc`. Multiplied by
/// the common denominator of the coefficients, such a root would be a Gaussian integer.
fn may_have_gaussian_root(monic: &Poly, disc: &Ball) -> bool {
    let common = Gaussian::common_denominator(monic.coefficients());
    let scaled = disc * &Ball::real(common, disc.bits());
    scaled.overlaps(&GaussianInteger::nearest(&scaled).to_ball(0, scaled.bits()))
}

impl Tower {
    /// The smallest tower that contains the centre, and the centre as one of its numbers.
    pub fn with_centre(centre: &Centre, budget: &Budget) -> Result<(Self, Number)> {
        let base = Self::of_levels(&[], budget);
        let Centre::Root(root) = centre else {
            return Ok((base, Number::Base(centre.exact().unwrap_or_default())));
        };
        root.approximate(32, budget)?;
        base.adjoin(&from_poly(root.polynomial().clone()), root.disc())
    }

    pub(super) fn of_levels(levels: &[Level], budget: &Budget) -> Self {
        Self { levels: levels.to_vec().into(), budget: *budget }
    }

    fn modulus(&self, level: usize) -> Vec<Number> {
        self.levels.borrow()[level].modulus.clone()
    }

    pub(super) fn root(&self, level: usize, bits: u32) -> Ball {
        if self.levels.borrow()[level].bits < bits {
            let balls = self.balls(&self.modulus(level), bits);
            let entry = &mut self.levels.borrow_mut()[level];
            entry.disc = refine_root(&balls, &entry.disc);
            entry.bits = bits;
        }
        self.levels.borrow()[level].disc.with_bits(bits)
    }

    /// An enclosure of the value of a polynomial at the root of `level`.
    fn evaluate(&self, polynomial: &[Number], level: usize, bits: u32) -> Ball {
        Ball::horner(&self.balls(polynomial, bits), &self.root(level, bits))
    }

    /// Splits the modulus by its gcd with `polynomial`, and keeps the factor that vanishes at the
    /// level's root. Returns whether that factor is the gcd.
    fn split(&self, level: usize, polynomial: &[Number]) -> Result<bool> {
        let mut modulus = self.modulus(level);
        let common = self.gcd(&modulus, polynomial)?;
        let rest = self.divide(&mut modulus, &common);
        let vanishes = self.budget.climb(tuning::FIRST_BITS, WHAT, |bits| {
            let excludes = |factor| !self.evaluate(factor, level, bits).may_be_zero();
            Ok(if excludes(&rest) { Some(true) } else { excludes(&common).then_some(false) })
        })?;
        self.levels.borrow_mut()[level].modulus = if vanishes { common } else { rest };
        Ok(vanishes)
    }
}

impl Field for Tower {
    type Number = Number;

    fn constant(&self, x: &Gaussian) -> Number {
        Number::Base(x.clone())
    }

    fn add(&self, a: &Number, b: &Number) -> Number {
        if let (Number::Base(a), Number::Base(b)) = (a, b) {
            return Number::Base(a + b);
        }
        let level = a.level().max(b.level()).unwrap_or(0);
        let (a, b) = (a.at(level), b.at(level));
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let mut sum = long.to_vec();
        sum.iter_mut().zip(short).for_each(|(x, y)| *x = self.add(x, y));
        Number::over(level, sum)
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        if let (Number::Base(a), Number::Base(b)) = (a, b) {
            return Number::Base(a * b);
        }
        let level = a.level().max(b.level()).unwrap_or(0);
        let (a, b) = (a.at(level), b.at(level));
        let mut product = vec![self.integer(0); a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate().filter(|(_, x)| !Self::is_syntactic_zero(x)) {
            for (j, y) in b.iter().enumerate().filter(|(_, y)| !Self::is_syntactic_zero(y)) {
                product[i + j] = self.add(&product[i + j], &self.mul(x, y));
            }
        }
        self.divide(&mut product, &self.levels.borrow()[level].modulus);
        Number::over(level, product)
    }

    fn inv(&self, x: &Number) -> Result<Number> {
        let (level, coefficients) = match x {
            Number::Base(x) => return Ok(Number::Base(x.inv().unwrap_or_default())),
            Number::Over(level, coefficients) => (*level, coefficients),
        };
        // This is the extended Euclidean algorithm. Its invariants are `a = cofactor_a * x` and
        // `b = cofactor_b * x` at the level's root.
        let (mut a, mut b) = (self.modulus(level), coefficients.clone());
        let mut cofactor_a = self.integer(0);
        let mut cofactor_b = self.integer(1);
        self.trim(&mut b)?;
        while let Some(lead) = b.last() {
            self.budget.check(WHAT)?;
            let inverse = self.inv(lead)?;
            cofactor_b = self.mul(&cofactor_b, &inverse);
            if b.len() == 1 {
                return Ok(cofactor_b);
            }
            b.pop();
            b = b.iter().map(|c| self.mul(c, &inverse)).chain([self.integer(1)]).collect();
            let quotient = Number::over(level, self.divide(&mut a, &b));
            cofactor_a = self.add(&cofactor_a, &self.neg(&self.mul(&quotient, &cofactor_b)));
            self.trim(&mut a)?;
            (a, b, cofactor_a, cofactor_b) = (b, a, cofactor_b, cofactor_a);
        }
        // The modulus has a common factor with `x`. That factor does not vanish at the root, so it
        // can be removed.
        if self.split(level, coefficients)? {
            return Err(mpcore::Error::Inconsistent("a leading coefficient is zero".into()));
        }
        self.inv(x)
    }

    fn is_zero(&self, x: &Number) -> Result<bool> {
        match x {
            Number::Base(x) => Ok(x.is_zero()),
            Number::Over(level, coefficients) => Ok(self.ball(x, tuning::FIRST_BITS).may_be_zero()
                && self.split(*level, coefficients)?),
        }
    }

    fn is_syntactic_zero(x: &Number) -> bool {
        matches!(x, Number::Base(x) if x.is_zero())
    }

    fn gaussian(x: &Number) -> Option<&Gaussian> {
        if let Number::Base(x) = x { Some(x) } else { None }
    }

    fn ball(&self, x: &Number, bits: u32) -> Ball {
        match x {
            Number::Base(x) => Ball::exact(x, bits),
            Number::Over(level, coefficients) => self.evaluate(coefficients, *level, bits),
        }
    }

    fn adjoin(&self, polynomial: &[Number], disc: &Ball) -> Result<(Self, Number)> {
        let modulus = self.monic(polynomial)?;
        if let [constant, _] = &modulus[..] {
            return Ok((self.clone(), self.neg(constant)));
        }
        if as_poly(&modulus).is_some_and(|monic| may_have_gaussian_root(&monic, disc))
            && let Some(exact) = as_poly(polynomial)
            && let Some(root) = Algebraic::new(exact, disc.clone()).to_gaussian(&self.budget)?
        {
            return Ok((self.clone(), Number::Base(root)));
        }
        let mut levels = self.levels.borrow().clone();
        let root = Number::Over(levels.len(), vec![self.integer(0), self.integer(1)]);
        let bits = disc.accuracy().clamp(0, disc.bits().into()) as u32;
        levels.push(Level { modulus, disc: disc.clone(), bits });
        Ok((Self { levels: levels.into(), budget: self.budget }, root))
    }

    fn budget(&self) -> Budget {
        self.budget
    }

    fn export(&self, regular: Regular<Number>) -> Option<InTower> {
        Some(InTower { levels: self.levels.borrow().clone(), regular })
    }

    fn refined(&self, polynomial: &[Number], discs: Vec<Ball>, bits: u32) -> Vec<Ball> {
        let is_large = |exact: &Poly| exact.degree() >= tuning::MIN_SHARED_DEGREE;
        let Some(exact) = as_poly(polynomial).filter(is_large) else { return discs };
        let balls = exact.to_balls(bits + tuning::GUARD_BITS);
        let budget = &self.budget;
        let narrow =
            |disc: Ball| if budget.check(WHAT).is_ok() { refine_root(&balls, &disc) } else { disc };
        discs.into_par_iter().map(narrow).collect()
    }

    fn squarefree_parts(&self, polynomial: &[Number]) -> Result<Parts<Number>> {
        if let Some(exact) = as_poly(polynomial) {
            let parts = exact.squarefree_parts(&self.budget)?.into_iter();
            return Ok(parts.map(|(part, multiplicity)| (from_poly(part), multiplicity)).collect());
        }
        // Ball arithmetic proves a polynomial squarefree if Euclid's algorithm never meets a ball
        // that may be zero.
        let numeric = Threshold::new(tuning::SQUAREFREE_BITS, false, &self.budget);
        let balls = self.balls(polynomial, tuning::SQUAREFREE_BITS);
        if balls.last().is_some_and(|lead| !lead.may_be_zero())
            && numeric.gcd(&numeric.monic(&balls)?, &Ball::derivative(&balls))?.len() == 1
            && numeric.dropped().is_empty()
        {
            return Ok(vec![(polynomial.to_vec(), 1)]);
        }
        euclidean_parts(self, polynomial)
    }
}
